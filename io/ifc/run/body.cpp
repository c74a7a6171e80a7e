#include "io/ifc/run/body.h"

#include <algorithm>
#include <array>

#include "io/ifc/shapes/items.h"
#include "io/step/syntax.h"
#include "kernel/core/sort.h"

namespace netbody::ifc {
namespace {

Purpose purpose_named(std::string_view identifier) {
  static constexpr std::array<std::pair<std::string_view, Purpose>, 17> kIdentifiers{
      {{"Body", Purpose::Body},
       {"Axis", Purpose::Other},
       {"Box", Purpose::Other},
       {"FootPrint", Purpose::Other},
       {"Body-FallBack", Purpose::Fallback},
       {"Facetation", Purpose::Fallback},
       {"Mesh", Purpose::Mesh},
       {"Reference", Purpose::Reference},
       {"Annotation", Purpose::Other},
       {"Boundary", Purpose::Other},
       {"Clearance", Purpose::Other},
       {"CoG", Purpose::Other},
       {"Lighting", Purpose::Other},
       {"Plan", Purpose::Other},
       {"Profile", Purpose::Other},
       {"Surface", Purpose::Surface},
       {"Survey", Purpose::Other}}};
  for (const auto& [word, purpose] : kIdentifiers) {
    if (step::same_word(identifier, word)) return purpose;
  }
  return Purpose::Unnamed;
}

/// Looks through only the first mapped item of each level, and takes a deep nest for a solid.
bool holds_solids(const Instance& representation, int depth = 0) {
  constexpr int kDeepest = 8;
  bool follow = true;
  for (const Value member : representation[Attr::Items].list()) {
    const Instance item = member.instance();
    if (!item.is_a(Class::IfcMappedItem)) {
      if (!is_drawing(item)) return true;
    } else if (std::exchange(follow, false)) {
      const Instance map = item[Attr::MappingSource].instance(Class::IfcRepresentationMap);
      const Instance mapped = map[Attr::MappedRepresentation].instance(Class::IfcRepresentation);
      if (depth == kDeepest || holds_solids(mapped, depth + 1)) return true;
    }
  }
  return false;
}

bool holds_sectioned_surface(const Instance& representation) {
  return std::ranges::any_of(representation[Attr::Items].list(), [&](const Value& item) {
    const std::optional<Instance> known =
        item.kind() == step::Kind::Reference ? representation.file().find(item.id()) : std::nullopt;
    return known && known->is_a(Class::IfcSectionedSurface);
  });
}

Purpose purpose_of(const Instance& representation) {
  const Purpose named = purpose_named(representation[Attr::RepresentationIdentifier].string());
  // Any other 'Surface' is an analytical model, or the face of a body that stands elsewhere.
  if (named == Purpose::Surface && !holds_sectioned_surface(representation)) return Purpose::Other;
  if (named != Purpose::Unnamed) return named;
  if (!holds_solids(representation)) return Purpose::Other;
  const Value context = representation[Attr::ContextOfItems];
  const Purpose by_context = purpose_named(context ? context.instance().label(Attr::ContextIdentifier) : "");
  // Some exporters call the whole model's context 'Plan', so only these two say anything.
  return by_context == Purpose::Reference || by_context == Purpose::Mesh ? by_context : Purpose::Unnamed;
}

/// Whether it is made for a drawing, for which it may be cut off or simplified.
bool is_for_drawing(const Instance& representation) {
  constexpr std::array<std::string_view, 6> kViews{"PLAN_VIEW",      "REFLECTED_PLAN_VIEW", "SECTION_VIEW",
                                                   "ELEVATION_VIEW", "GRAPH_VIEW",          "SKETCH_VIEW"};
  try {
    const Value view = representation[Attr::ContextOfItems].instance()[Attr::TargetView];
    return std::ranges::any_of(kViews, [&](std::string_view name) { return view.is(name); });
  } catch (const step::Error&) {
    return false;  // A shape does not need its context.
  }
}

/// Bodies in different contexts are alternatives, such as levels of detail: keeps the first that has solids.
void keep_one_context(std::vector<Instance>& representations) {
  const auto context_of = [](const Instance& representation) {
    return representation[Attr::ContextOfItems].text();
  };
  auto first = std::ranges::find_if(representations, [](const Instance& one) { return holds_solids(one); });
  const std::string_view context =
      context_of(first == representations.end() ? representations.front() : *first);
  std::erase_if(representations, [&](const Instance& one) { return context_of(one) != context; });
  compact_sort(representations, {}, &Instance::id);
  representations.erase(std::ranges::unique(representations, {}, &Instance::id).begin(),
                        representations.end());
}

struct Candidate {
  Instance representation;
  Purpose purpose;
};

/// Those that may be a body or a 'Reference'. Sets `damage` if any representation cannot be read.
std::vector<Candidate> candidates_of(const Instance& product, std::string& damage) {
  std::vector<Candidate> candidates;
  const Value shape = product[Attr::Representation];
  if (!shape) return candidates;
  for (const Value member : shape.instance(Class::IfcProductRepresentation)[Attr::Representations].list()) {
    try {
      const Instance representation = member.instance(Class::IfcRepresentation);
      const Purpose purpose = purpose_of(representation);
      if (purpose != Purpose::Other) candidates.push_back({representation, purpose});
    } catch (const step::Error& error) {
      damage = error.what();
    }
  }
  const auto for_drawing = [](const Candidate& one) { return is_for_drawing(one.representation); };
  const auto for_model = [&](const Candidate& one) {
    return one.purpose > Purpose::Reference && !for_drawing(one) && holds_solids(one.representation);
  };
  if (candidates.size() > 1 && std::ranges::any_of(candidates, for_drawing) &&
      std::ranges::any_of(candidates, for_model))
    std::erase_if(candidates, for_drawing);
  return candidates;
}

Body body_of(const std::vector<Candidate>& candidates, Purpose purpose) {
  Body body{purpose};
  for (const Candidate& one : candidates) {
    if (one.purpose == purpose) body.representations.push_back(one.representation);
  }
  if (body.representations.size() > 1) keep_one_context(body.representations);
  return body;
}

}  // namespace

Body find_body(const Instance& product) {
  std::string damage;
  const std::vector<Candidate> candidates = candidates_of(product, damage);
  const Purpose best =
      candidates.empty() ? Purpose::Other : std::ranges::max(candidates, {}, &Candidate::purpose).purpose;
  if (!damage.empty() && best != Purpose::Body) throw step::Error(damage);
  return body_of(candidates, best);
}

Body find_fallback(const Instance& product) {
  try {
    std::string damage;
    const std::vector<Candidate> candidates = candidates_of(product, damage);
    const auto has = [&](Purpose purpose) {
      return std::ranges::count(candidates, purpose, &Candidate::purpose) != 0;
    };
    if (!has(Purpose::Fallback) || (!has(Purpose::Body) && damage.empty())) return {};
    return body_of(candidates, Purpose::Fallback);
  } catch (const step::Error&) {
    return {};
  }
}

}  // namespace netbody::ifc
