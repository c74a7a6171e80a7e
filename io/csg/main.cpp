// netbody-csg: combines the meshes in some files, and prints the measures of the result.
#include <netbody/model.h>
#include <netbody/threads.h>

#include <CLI/CLI.hpp>
#include <fstream>

#include "io/export/output.h"
#include "io/export/text.h"
#include "io/mesh_files/mesh_files.h"
#include "io/plain/options.h"
#include "io/platform/paths.h"
#include "io/platform/process.h"
#include "kernel/core/stopwatch.h"

namespace netbody::csg {
namespace {

using plain::value_or_throw;

constexpr int kError = 2;
constexpr const char* kExamples = R"(Examples:
  netbody-csg difference block.stl drill.obj -o part.obj  the first, less all the others
  netbody-csg union *.off --format json
  netbody-csg union tangled.stl -o clean.off              one mesh, without its overlaps

Exit status: 0 done; 2 wrong usage, a file that cannot be read or written, or an operation that failed.)";

struct Request {
  std::string operation;
  std::vector<std::string> files;
  std::string output;
  std::string format = "text";
  unsigned threads = 0;
  std::uint64_t work = SolidOptions().work;
};

void say(std::string_view message) { fmt::print(stderr, "netbody-csg: {}\n", output::printable(message)); }

/// Runs `step`, and puts the file's name in front of what it throws.
auto about(const std::string& file, const auto& step) {
  try {
    return step();
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(file + ": " + error.what());
  }
}

const mesh_files::Format& format_of(const std::string& file) {
  const std::string ending = CLI::detail::to_lower(platform::text_of(platform::path_of(file).extension()));
  const auto* found = std::ranges::find(mesh_files::kFormats, ending, &mesh_files::Format::ending);
  if (found == mesh_files::kFormats.end())
    throw std::runtime_error(file + ": the name must end in .obj, .off or .stl");
  return *found;
}

std::string bytes_of(const std::string& file) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(platform::path_of(file), error);
  if (error) throw std::runtime_error(error.message());
  std::string bytes(size, '\0');
  if (!std::ifstream(platform::path_of(file), std::ios::binary).read(bytes.data(), std::ssize(bytes)))
    throw std::runtime_error("it cannot be read");
  return bytes;
}

/// A mesh that faces inward all over encloses nothing as it stands, which is never what its file means.
Solid solid_of(Mesh& mesh, const std::string& file, const SolidOptions& options) {
  Solid solid = value_or_throw(Solid::from_mesh(mesh, 0, options));
  if (mesh.triangles.empty() || solid.volume() > 0) return solid;
  for (Triangle& triangle : mesh.triangles) std::swap(triangle[1], triangle[2]);
  solid = value_or_throw(Solid::from_mesh(mesh, 0, options));
  say(file + (solid.volume() > 0 ? ": it faced inward, and was turned" : ": it encloses nothing"));
  return solid;
}

Solid combined(std::string_view operation, std::span<const Solid> solids, const SolidOptions& options) {
  if (operation == "difference") return value_or_throw(difference_of(solids[0], solids.subspan(1), options));
  return value_or_throw(operation == "union" ? union_of(solids, options) : intersection_of(solids, options));
}

void print_measures(const Solid& solid, double seconds, bool as_json) {
  output::Output out;
  const std::array<std::pair<std::string_view, double>, 5> values{
      {{"volume", solid.volume()},
       {"area", solid.area()},
       {"genus", solid.genus()},
       {"triangles", static_cast<double>(solid.mesh().triangles.size())},
       {"seconds", seconds}}};
  for (const auto& entry : values) {
    const auto& [name, value] = entry;
    as_json ? out.print("{}\"{}\": {}", &entry == values.data() ? "{" : ", ", name, value)
            : out.print("{:<10}{}\n", name, value);
  }
  if (as_json) out.write("}\n");
  out.flush();
}

void run(const Request& request) {
  // The output is opened first, so that a wrong path is reported before any work is done.
  const mesh_files::Format* written = request.output.empty() ? nullptr : &format_of(request.output);
  std::optional<output::Output> out;
  if (written != nullptr) out.emplace(request.output);
  std::vector<Mesh> meshes;
  for (const std::string& file : request.files) {
    const mesh_files::Format& format = format_of(file);
    meshes.push_back(about(file, [&] { return value_or_throw(triangulated(format.read(bytes_of(file)))); }));
  }

  const Stopwatch stopwatch;
  const SolidOptions options{.work = request.work, .parallel = on_threads(request.threads)};
  std::vector<Solid> solids;
  solids.reserve(meshes.size());
  for (std::size_t i = 0; i < meshes.size(); ++i)
    solids.push_back(about(request.files[i], [&] { return solid_of(meshes[i], request.files[i], options); }));
  const Solid result = combined(request.operation, solids, options);
  const Mesh& mesh = result.mesh();
  const double seconds = stopwatch.seconds();

  if (out) {
    out->write(written->write(mesh));
    out->flush();
    out->complete();
    out->publish();
  }
  print_measures(result, seconds, request.format == "json");
}

int parse_and_run(std::vector<std::string> words) {
  Request request;
  CLI::App app("Exact booleans on closed meshes. Prints the measures of the result.", "netbody-csg");
  app.footer(kExamples);
  app.set_version_flag("--version", fmt::format("netbody-csg {}", version()));
  app.add_option("operation", request.operation)
      ->required()
      ->check(CLI::IsMember({"union", "difference", "intersection"}));
  app.add_option("files", request.files, "Meshes as .obj, .off or .stl")->required();
  app.add_option("-o,--output", request.output, "Write the result as .obj, .off or .stl")
      ->option_text("FILE");
  app.add_option("--format", request.format, "How the measures are printed")
      ->check(CLI::IsMember({"text", "json"}));
  app.add_option("--threads", request.threads, "The most threads (default: one for each core)")
      ->option_text("N");
  app.add_option("--max-work", request.work,
                 fmt::format("Steps for each mesh, and for the operation (default: {})", request.work))
      ->option_text("N")
      ->check(CLI::PositiveNumber);
  try {
    app.parse(std::vector(words.rbegin(), words.rend() - 1));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kError;
  }
  run(request);
  return 0;
}

}  // namespace
}  // namespace netbody::csg

int main(int argc, char** argv) {
  try {
    return netbody::csg::parse_and_run(netbody::platform::prepare_process(argc, argv));
  } catch (const std::bad_alloc&) {
    std::fputs("netbody-csg: out of memory\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "netbody-csg: %s\n", netbody::output::printable(error.what()).c_str());
  }
  return netbody::csg::kError;
}
