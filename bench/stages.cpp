// Google Benchmark cases for each stage. Usage: netbody_stages [--benchmark_OPTION ...] [MODEL]
// The cases for indexing read MODEL.
#include "kernel/measure/measures.h"
#include "kernel/tessellate/tessellate.h"

#include <benchmark/benchmark.h>
#include <netbody/model.h>

namespace netbody {
namespace {

Shape box(const Vec3& low, const Vec3& size) {
  const Polyline outline{{{0, 0, 0}, {size.x(), 0, 0}, {size.x(), size.y(), 0}, {0, size.y(), 0}, {0, 0, 0}}};
  return {Extrusion{{{{outline}}}, {0, 0, size.z()}}, Transform(Eigen::Translation3d(low))};
}

Arc circle(const Vec3& centre, double radius, const Vec3& y = Vec3::UnitY()) {
  return {centre, radius * Vec3::UnitX(), radius * y, 0, kFullTurn};
}

/// A box with a row of flush openings.
Element wall(std::int64_t openings) {
  Element element{.items = {share(box({0, 0, 0}, {2.0 * openings + 1, 0.3, 3}))}};
  for (std::int64_t i = 0; i < openings; ++i) {
    element.features.push_back({.items = {share(box({1 + 2.0 * i, 0, 1}, {1, 0.3, 1.2}))}});
  }
  return element;
}

/// A closed tube of 64 by 64 quadrilaterals.
Shape faceted_ring() {
  constexpr std::uint32_t kSteps = 64;
  Faceted faceted;
  const auto index = [](std::uint32_t i, std::uint32_t j) { return i % kSteps * kSteps + j % kSteps; };
  for (std::uint32_t i = 0; i < kSteps; ++i) {
    for (std::uint32_t j = 0; j < kSteps; ++j) {
      const double around = kFullTurn * j / kSteps;
      const Eigen::AngleAxisd turn(kFullTurn * i / kSteps, Vec3::UnitZ());
      faceted.points.emplace_back(turn * Vec3(3 + std::cos(around), 0, std::sin(around)));
      faceted.corners.insert(faceted.corners.end(),
                             {index(i, j), index(i + 1, j), index(i + 1, j + 1), index(i, j + 1)});
      faceted.loop_ends.push_back(faceted.corners.size());
      faceted.face_ends.push_back(faceted.loop_ends.size());
    }
  }
  return {std::move(faceted)};
}

Shape curved_ring() {
  return {AdvancedBrep{.faces = {{.surface = RevolvedSurface{{circle({0.2, 0, 0}, 0.05, Vec3::UnitZ())}}}}}};
}

Shape perforated_plate() {
  Shape plate = box({0, 0, 0}, {10, 10, 0.01});
  Region& region = std::get<Extrusion>(plate.geometry).profile[0];
  for (int x = 0; x < 10; ++x) {
    for (int y = 0; y < 10; ++y) region.holes.push_back({circle({x + 0.5, y + 0.5, 0}, 0.1)});
  }
  return plate;
}

void indexing(benchmark::State& state, const std::string& path) {
  for ([[maybe_unused]] const auto iteration : state) {
    const Result<Model> model = Model::open(path, {.threads = static_cast<unsigned>(state.range())});
    if (!model) {
      state.SkipWithError(model.error().c_str());
      break;
    }
    state.SetBytesProcessed(state.bytes_processed() + static_cast<std::int64_t>(model->info().bytes));
  }
}

/// Resolves a chain from its end, and a sibling of that end in its frame.
void placement_chain(benchmark::State& state) {
  const Transform step(Eigen::Translation3d(1, 2, 3) * Eigen::AngleAxisd(0.1, Vec3::UnitZ()));
  const auto depth = static_cast<Id>(state.range());
  for ([[maybe_unused]] const auto iteration : state) {
    const PlacementResolver resolver([&](Id id) -> Result<LocalPlacement> {
      return LocalPlacement{id > 1 ? std::optional(std::min(id, depth) - 1) : std::nullopt, step};
    });
    const Placement host = *resolver.resolve(depth);
    benchmark::DoNotOptimize(host.world());
    benchmark::DoNotOptimize(resolver.resolve(depth + 1)->relative_to(host));
  }
}
BENCHMARK(placement_chain)->ArgName("depth")->Arg(4)->Arg(100)->Arg(100'000);

void meshing(benchmark::State& state, const Shape& item) {
  for ([[maybe_unused]] const auto iteration : state) {
    TriangleBudget budget(Limits().triangles);
    FacetTable table;
    benchmark::DoNotOptimize(
        tessellation::tessellate(item, item.position, {}, budget, table, table.start_shape(), false));
  }
}
BENCHMARK_CAPTURE(meshing, box, box({0, 0, 0}, {1, 2, 3}));
BENCHMARK_CAPTURE(meshing, plate_with_100_holes, perforated_plate());
BENCHMARK_CAPTURE(meshing, swept_disk, Shape{SweptDisk{{circle({0, 0, 0}, 0.2)}, 0.05}});
BENCHMARK_CAPTURE(meshing, faceted_torus, faceted_ring());
BENCHMARK_CAPTURE(meshing, advanced_torus, curved_ring());

/// Resolves a wall, and counts only the time of one stage.
void cut_wall(benchmark::State& state, double StageTimes::* stage, Engine engine) {
  const Element element = wall(state.range());
  const EnginePath expected = engine == Engine::Nef ? EnginePath::Nef : EnginePath::Clip;
  for ([[maybe_unused]] const auto iteration : state) {
    const NetBody body = resolve(element, {.engine = engine});
    if (body.status != Status::Ok || body.engine != expected) {
      state.SkipWithError("the wall was not cut by the engine that is measured");
      break;
    }
    state.SetIterationTime(body.times.*stage);
  }
}

void snapping(benchmark::State& state) { cut_wall(state, &StageTimes::snapping, Engine::Auto); }
void clipping(benchmark::State& state) { cut_wall(state, &StageTimes::clipping, Engine::Auto); }
void nef(benchmark::State& state) { cut_wall(state, &StageTimes::nef, Engine::Nef); }
BENCHMARK(snapping)->UseManualTime()->ArgName("openings")->Arg(1)->Arg(20)->Arg(1000);
BENCHMARK(clipping)->UseManualTime()->ArgName("openings")->Arg(1)->Arg(20)->Arg(1000);
BENCHMARK(nef)->UseManualTime()->ArgName("openings")->Arg(1)->Arg(4)->Arg(20)->Arg(100)->Arg(1000);

void measuring(benchmark::State& state) {
  const HalfEdgeMesh mesh = mesh::linked({merge(resolve(wall(state.range())).net)});
  for ([[maybe_unused]] const auto iteration : state) {
    benchmark::DoNotOptimize(mesh::volume(mesh) + mesh::area(mesh) + measure::genus(mesh));
  }
}
BENCHMARK(measuring)->ArgName("openings")->Arg(1)->Arg(20)->Arg(1000);

}  // namespace
}  // namespace netbody

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  const bool has_model = argc == 2 && argv[1][0] != '-';
  if (!has_model && benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  if (has_model) {
    benchmark::RegisterBenchmark("indexing", netbody::indexing, std::string(argv[1]))
        ->UseRealTime()
        ->ArgName("threads")
        ->Arg(1)
        ->Arg(2);
  }
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
