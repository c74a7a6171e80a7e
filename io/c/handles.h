// What the C interface's opaque handles hold.
#pragma once

#include <netbody.h>
#include <netbody/model.h>

#include <memory>
#include <mutex>
#include <vector>

#include "io/plain/options.h"

namespace netbody::c {

/// The names are views of string literals, which end in a zero.
const char* c_name(auto value) { return name_of(value).data(); }

/// Owns the structs and arrays that a C struct points to.
class Arena {
 public:
  template <class T>
  const T* keep(T value) {
    auto held = std::make_shared<const T>(std::move(value));
    held_.push_back(held);
    return held.get();
  }

  /// An array of what `make` gives for each of `items`. Null if there are none.
  template <class Range, class Make>
  const auto* array(const Range& items, const Make& make) {
    std::vector<decltype(make(*items.begin()))> values;
    values.reserve(items.size());
    for (const auto& item : items) values.push_back(make(item));
    return values.empty() ? nullptr : keep(std::move(values))->data();
  }

 private:
  std::vector<std::shared_ptr<const void>> held_;
};

netbody_value value_of(const PropertyValue& value, Arena& arena);

/// Of one part of the element, as the caller's to free.
const netbody_mesh* owned_mesh(const Mesh& source, const Transform& to_world,
                               const std::optional<Colour>& colour);

/// As the caller's to free. `element` is null for a Solid.
const netbody_section* owned_section(PlaneSection section, const netbody_element* element);

/// Throws std::invalid_argument.
CuttingPlane plane_of(const double* point, const double* normal);

}  // namespace netbody::c

struct netbody_model {
  explicit netbody_model(netbody::Model opened);

  netbody::Model model;
  netbody::plain::Choices extras;  ///< What netbody_options then adds to.
  netbody::c::Arena arena;
  netbody_info info;
};

/// The structs point into the other members, so an element is never copied or moved.
struct netbody_element {
  /// `model` is null for plain meshes.
  netbody_element(const netbody::Model* model, netbody::Record&& resolved);
  netbody_element(const netbody_element&) = delete;
  netbody_element& operator=(const netbody_element&) = delete;

  netbody::Record source;
  std::map<netbody::Id, std::optional<netbody::Colour>> colours;  ///< By style.
  netbody::c::Arena arena;
  netbody_record record;
  netbody_details details;
  const netbody_value* columns;  ///< As many as `source` has.
  const netbody_junctions* junctions;

  /// What is drawn. It is made on first use, since it takes a pass over the meshes.
  struct Drawn {
    std::vector<netbody::Part> parts;
    std::vector<netbody_instance> instances;
  };
  const Drawn& drawn() const;
  netbody::Colour colour_of(netbody::Id style) const;

 private:
  mutable std::once_flag drawn_once_;
  mutable Drawn drawn_;
};
