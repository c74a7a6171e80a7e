// Binary glTF 2.0. The geometry goes to a scratch file as it comes, since it must follow the JSON that
// describes it; a glTF library would hold it all in memory.
#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <stdexcept>

#include "io/export/json_text.h"
#include "io/export/scene.h"
#include "io/export/text.h"
#include "io/export/writer.h"

namespace netbody::output {
namespace {

// Constants of the glTF specification.
constexpr std::uint32_t kMagic = 0x46546C67;
constexpr std::uint32_t kJsonChunk = 0x4E4F534A;
constexpr std::uint32_t kBinaryChunk = 0x004E4942;
constexpr int kUnsignedShort = 5123;
constexpr int kUnsignedInt = 5125;
constexpr int kFloat = 5126;
constexpr int kVertexBuffer = 34962;
constexpr int kIndexBuffer = 34963;

/// Metres. Single precision still resolves a tenth of a millimetre at this distance from the origin.
constexpr double kFar = 1000;

/// A scale this near to 1 is lost in single precision.
constexpr double kUnseenScale = 1e-8;

std::size_t padding_of(std::uint64_t size) { return (4 - size % 4) % 4; }

/// Files state colours as a screen shows them, in sRGB; glTF's factors are linear.
double linear(double srgb) { return srgb <= 0.04045 ? srgb / 12.92 : std::pow((srgb + 0.055) / 1.055, 2.4); }

/// One of the document's top-level arrays.
class JsonArray {
 public:
  /// Returns the item's index.
  template <class... Args>
  std::size_t add(fmt::format_string<Args...> format, Args&&... args) {
    if (size_ > 0) text_ += ',';
    fmt::format_to(std::back_inserter(text_), format, std::forward<Args>(args)...);
    return size_++;
  }

  /// glTF allows no empty array.
  void print(Output& out, std::string_view key) const {
    if (size_ == 0) return;
    out.print(R"(,"{}":[)", key);
    out.write(text_);
    out.write("]");
  }

 private:
  std::string text_;
  std::size_t size_ = 0;
};

struct Node {
  std::string members;  ///< Its name and extras, as JSON.
  std::optional<Instance> instance;
  /// Only a node without an instance has any, so the frame of each instance is that in the world.
  std::vector<std::size_t> children;
};

/// The point of the model that becomes the scene's origin: its own, unless the elements lie far from it.
/// The median is not led astray by a marker that was left at the map's origin.
Vec3 choose_origin(std::span<const Node> nodes) {
  Vec3 median = Vec3::Zero();
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> values;
    for (const Node& node : nodes) {
      if (node.instance) values.push_back(node.instance->frame.translation()[axis]);
    }
    if (values.empty()) break;
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    median[axis] = std::round(*middle);
  }
  return median.norm() > kFar ? median : Vec3::Zero();
}

void print_node(Output& out, const Node& node, const Vec3& origin) {
  out.print("{{{}", node.members);
  if (node.instance) {
    Eigen::Matrix3d y_up;
    y_up << 1, 0, 0, 0, 0, 1, 0, -1, 0;
    const Transform& frame = node.instance->frame;
    const Vec3 translation = y_up * (frame.translation() - origin);
    const Eigen::Quaterniond rotation = node.instance->rotation(y_up);
    out.print(R"(,"mesh":{},"translation":[{},{},{}],"rotation":[{},{},{},{}])", node.instance->mesh,
              decimal(translation.x()), decimal(translation.y()), decimal(translation.z()),
              decimal(rotation.x()), decimal(rotation.y()), decimal(rotation.z()), decimal(rotation.w()));
    if (const Vec3 scale = node.instance->scale(); !scale.isOnes(kUnseenScale))
      out.print(R"(,"scale":[{},{},{}])", decimal(scale.x()), decimal(scale.y()), decimal(scale.z()));
  }
  if (!node.children.empty()) out.print(R"(,"children":{})", json_text(plain::list_of(node.children)));
  out.write("}");
}

template <class Index>
std::vector<Index> flat_indices(std::span<const Triangle> triangles) {
  std::vector<Index> indices;
  indices.reserve(3 * triangles.size());
  for (const Triangle& triangle : triangles) indices.insert(indices.end(), triangle.begin(), triangle.end());
  return indices;
}

class GlbWriter final : public Writer {
 public:
  GlbWriter(Output& out, const Settings& settings)
      : out_(out),
        settings_(settings),
        binary_(out.destination()),
        library_([this](std::span<const Primitive> primitives) { add_mesh(primitives); }) {}

  void begin_model(const std::string& file, const Model& model) override {
    file_ = json_string(file);
    model_ = &model;
    palette_.emplace(model);
    ids_.clear();
    parents_.clear();
    const std::optional<MapConversion>& map = model.info().map_conversion;
    models_.emplace_back(plain::Object()
                             .add("file", file)
                             .add("map_conversion", map ? plain::describe(*map) : plain::Value()));
  }

  void add(const Record& record) override {
    const NetBody& body = record.body;
    double_sided_ = !body.quantities.net_volume;
    const auto paint = [&](const Part& part) { return palette_.value().finish_of(part.style, record); };
    nodes_.push_back(
        {members_of(record), library_.place(body.net, settings_.view_of(*model_) * body.placement, paint)});
    ids_.push_back(record.id);
    parents_.push_back(record.parent);
  }

  // The ancestors follow the model's elements. One that has a body too gets a second node, for its children.
  void end_model(std::span<const Finding> /*findings*/) override {
    const std::size_t first = nodes_.size() - ids_.size();
    const std::vector<TreeNode> tree = model_->tree(ids_);
    const auto group_of = [&](Id id) -> Node* {
      const auto found = std::ranges::lower_bound(tree, id, {}, &TreeNode::id);
      return found != tree.end() && found->id == id ? &nodes_[first + ids_.size() + (found - tree.begin())]
                                                    : nullptr;
    };
    for (const TreeNode& node : tree) {
      std::string members =
          names_of(node, std::ranges::binary_search(ids_, node.id) ? " with its parts" : "");
      if (node.elevation) members += R"(,"elevation":)" + decimal(*node.elevation);
      nodes_.push_back({members + "}"});
    }
    for (std::size_t i = 0; i < ids_.size() + tree.size(); ++i) {
      Node* own = i < ids_.size() ? group_of(ids_[i]) : nullptr;
      Node* parent =
          own != nullptr ? own : group_of(i < ids_.size() ? parents_[i] : tree[i - ids_.size()].parent);
      (parent != nullptr ? parent->children : roots_).push_back(first + i);
    }
  }

  void finish() override {
    Output json(out_.destination());
    print_document(json);
    json.write(std::string(padding_of(json.size()), ' '));
    const std::uint64_t size = 20 + json.size() + (binary_.size() > 0 ? 8 + binary_.size() : 0);
    if (size > std::numeric_limits<std::uint32_t>::max()) {
      throw std::runtime_error("cannot write " + out_.destination() + ": GLB holds at most 4 GiB");
    }
    write_words({kMagic, 2, static_cast<std::uint32_t>(size)});
    write_chunk(kJsonChunk, json);
    if (binary_.size() > 0) write_chunk(kBinaryChunk, binary_);
  }

 private:
  /// The name, and the start of the extras, of a Record or a TreeNode.
  std::string names_of(const auto& object, std::string_view suffix = {}) const {
    std::string name = settings_.drawing.global_id_names ? object.global_id : object.name;
    if (name.empty()) name = fmt::format("{} #{}", object.ifc_class, object.id);
    return fmt::format(R"("name":{},"extras":{{"id":{},"GlobalId":{},"class":{}{})",
                       json_string(name.append(suffix)), object.id, json_string(object.global_id),
                       json_string(object.ifc_class), settings_.several_models ? R"(,"file":)" + file_ : "");
  }

  std::string members_of(const Record& record) const {
    std::string text =
        names_of(record) +
        fmt::format(R"(,"storey":{},"status":"{}")", json_string(record.storey), name_of(record.body.status));
    const auto values = values_of(record.body.quantities);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (values[i]) text += fmt::format(R"(,"{}":{})", kQuantityNames[i], decimal(*values[i]));
    }
    return text + "}";
  }

  void add_mesh(std::span<const Primitive> primitives) {
    std::vector<std::string> entries;
    for (const Primitive& primitive : primitives) {
      const ShadedMesh shaded = shade(primitive.mesh);
      const std::size_t positions = add_positions(shaded.vertices);
      const std::size_t normals = add_vectors(shaded.normals, "");
      const std::size_t indices = add_indices(shaded);
      entries.push_back(
          fmt::format(R"({{"attributes":{{"POSITION":{},"NORMAL":{}}},"indices":{},"material":{}}})",
                      positions, normals, indices, material_of(primitive.finish)));
    }
    meshes_.add(R"({{"primitives":[{}]}})", join(entries, ","));
  }

  std::size_t add_positions(std::span<const Vec3> points) {
    Box box;
    for (const Vec3& point : points) box.extend(point);
    const std::vector<float> bounds = to_floats(std::array{box.min(), box.max()});
    // Printed as doubles, the bounds equal the stored values at whatever precision they are read.
    const std::vector<double> exact(bounds.begin(), bounds.end());
    return add_vectors(points, fmt::format(R"(,"min":[{},{},{}],"max":[{},{},{}])", exact[0], exact[1],
                                           exact[2], exact[3], exact[4], exact[5]));
  }

  std::size_t add_vectors(std::span<const Vec3> vectors, std::string_view bounds) {
    return accessors_.add(R"({{"bufferView":{},"componentType":{},"count":{},"type":"VEC3"{}}})",
                          add_view(bytes_of(to_floats(vectors)), kVertexBuffer), kFloat, vectors.size(),
                          bounds);
  }

  std::size_t add_indices(const ShadedMesh& mesh) {
    const bool narrow = mesh.vertices.size() < std::numeric_limits<std::uint16_t>::max();
    const std::size_t view =
        narrow ? add_view(bytes_of(flat_indices<std::uint16_t>(mesh.triangles)), kIndexBuffer)
               : add_view(bytes_of(mesh.triangles), kIndexBuffer);
    return accessors_.add(R"({{"bufferView":{},"componentType":{},"count":{},"type":"SCALAR"}})", view,
                          narrow ? kUnsignedShort : kUnsignedInt, 3 * mesh.triangles.size());
  }

  std::size_t add_view(std::string_view bytes, int target) {
    const std::uint64_t offset = binary_.size();
    binary_.write(bytes);
    binary_.write(std::string(padding_of(bytes.size()), '\0'));
    return views_.add(R"({{"buffer":0,"byteOffset":{},"byteLength":{},"target":{}}})", offset, bytes.size(),
                      target);
  }

  std::size_t material_of(const Finish& finish) {
    const Colour& colour = finish.colour;
    const auto [found, is_new] = material_indices_.try_emplace({finish, double_sided_});
    if (is_new) {
      found->second = materials_.add(
          R"({{"name":{},"pbrMetallicRoughness":{{"baseColorFactor":[{:.6g},{:.6g},{:.6g},{:.6g}],"metallicFactor":0,)"
          R"("roughnessFactor":0.8}},"alphaMode":"{}","doubleSided":{}}})",
          json_string(finish.name.empty() ? fmt::format("Colour {}", material_indices_.size()) : finish.name),
          linear(colour[0]), linear(colour[1]), linear(colour[2]), colour[3],
          colour[3] < 1 ? "BLEND" : "OPAQUE", double_sided_);
    }
    return found->second;
  }

  void print_document(Output& json) const {
    const Vec3 origin = choose_origin(nodes_);
    json.print(R"({{"asset":{{"version":"2.0","generator":"netbody {}"}},"scene":0,)", version());
    json.print(R"("scenes":[{{"extras":{{"origin":[{},{},{}],"on_map":{},"models":{}}})", decimal(origin.x()),
               decimal(origin.y()), decimal(origin.z()), settings_.drawing.on_map, json_text(models_));
    if (!roots_.empty()) json.print(R"(,"nodes":{})", json_text(plain::list_of(roots_)));
    json.write("}]");
    for (const Node& node : nodes_) {
      json.write(&node == nodes_.data() ? R"(,"nodes":[)" : ",");
      print_node(json, node, origin);
    }
    if (!nodes_.empty()) json.write("]");
    meshes_.print(json, "meshes");
    materials_.print(json, "materials");
    accessors_.print(json, "accessors");
    views_.print(json, "bufferViews");
    if (binary_.size() > 0) json.print(R"(,"buffers":[{{"byteLength":{}}}])", binary_.size());
    json.write("}");
  }

  void write_words(const std::vector<std::uint32_t>& words) { out_.write(bytes_of(words)); }

  void write_chunk(std::uint32_t type, Output& content) {
    write_words({static_cast<std::uint32_t>(content.size()), type});
    out_.append(content);
  }

  Output& out_;
  const Settings& settings_;
  const Model* model_ = nullptr;
  std::string file_;           ///< As a JSON string.
  bool double_sided_ = false;  ///< Whether the element at hand may show the backs of its triangles.
  Output binary_;
  MeshLibrary library_;
  std::optional<Palette> palette_;
  std::vector<Id> ids_;      ///< Of the present model's elements, which are the last nodes.
  std::vector<Id> parents_;  ///< Beside them.
  plain::List models_;
  std::vector<Node> nodes_;
  std::vector<std::size_t> roots_;
  JsonArray meshes_;
  JsonArray materials_;
  JsonArray accessors_;
  JsonArray views_;
  std::map<std::pair<Finish, bool>, std::size_t> material_indices_;
};

}  // namespace

std::unique_ptr<Writer> glb_writer(Output& out, const Settings& settings) {
  return std::make_unique<GlbWriter>(out, settings);
}

}  // namespace netbody::output
