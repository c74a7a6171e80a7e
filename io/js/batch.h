// Many results in one reply, since each crossing into JavaScript costs more than a simple element does.
// package/batch.js reads what is written here, in the same order.
#pragma once

#include <netbody/model.h>

#include <unordered_map>

#include "io/plain/meshes.h"

namespace netbody::js {

/// The values of records without their keys, as one flat JSON list.
class Values {
 public:
  /// Those of a row of the CSV.
  void add_row(const Record& record, const ModelOptions& options);

  /// Those of an element of the JSON.
  void add_element(const Record& record, const ModelOptions& options);

  std::size_t count() const { return count_; }  ///< Of records.

  /// Gives the list, and starts a new one.
  std::string take();

 private:
  void add_common(const Record& record);
  void add_text(std::string_view text);
  void add_number(std::optional<double> number);
  /// As null if it is empty.
  void add_members(plain::Object object);

  std::string text_ = "[";
  std::size_t count_ = 0;
};

/// Elements with their meshes. A mesh is sent with the first part that has it, and afterwards by its number.
class Elements {
 public:
  /// `model` is null for plain meshes. It and `options` must outlive this.
  Elements(const Model* model, const ModelOptions& options, bool with_edges)
      : model_(model), options_(options), with_edges_(with_edges) {}

  void add(const Record& record);

  /// Batches start with one element and grow, so that the first is there at once.
  bool is_full() const;

  /// Gives the batch, and starts a new one. The array owns all that it points to.
  plain::Array take();

 private:
  struct Batch {
    std::string values;
    std::vector<double> numbers =
        std::vector<double>(3);  ///< Headed by the count, and the place of `values`.
    std::vector<plain::GpuMesh> meshes;
    std::vector<std::vector<double>> face_features;
    std::size_t triangles = 0;
  };
  struct Sent {
    std::size_t number;
    Vec3 centre;
  };
  struct Shared {
    std::weak_ptr<const Mesh> mesh;  ///< Once it has expired, its address may be another's.
    Sent sent;
  };

  void add_parts(const std::vector<Part>& parts, const Record& record);
  Sent add_mesh(const std::shared_ptr<const Mesh>& mesh);
  void add_colour(Id style, const Record& record);
  template <class T>
  void add_place(const std::vector<T>& array, std::size_t scalars = 1);

  const Model* model_;
  const ModelOptions& options_;
  bool with_edges_;
  Values values_;
  Batch batch_;
  std::size_t room_ = 1;  ///< For elements in this batch.
  std::unordered_map<std::uint64_t, Sent> by_digest_;
  std::unordered_map<const Mesh*, Shared>
      by_address_;  ///< Spares the digest of a mesh that many parts share.
  std::unordered_map<Id, std::optional<Colour>> colours_;  ///< By style.
};

}  // namespace netbody::js
