#include "io/ifc/run/run.h"

#include <algorithm>
#include <set>

#include "io/ifc/model/columns.h"
#include "io/ifc/run/body.h"
#include "io/ifc/run/elements.h"
#include "io/ifc/run/subjects.h"
#include "io/ifc/run/tree.h"
#include "kernel/core/stopwatch.h"

namespace netbody::ifc {
namespace {

/// Each part of a whole with no more voids than this has them all as its features, as programs may expect of
/// the layers of a wall. Finding the near ones would then save nothing.
constexpr std::size_t kFewVoids = 16;

Options geometry_of(const ModelOptions& options, const Document& document) {
  Options geometry = options.geometry;
  geometry.tolerance = options.tolerance.value_or(document.info().tolerance);
  return geometry;
}

std::string name_of_type(const Document& document, Id product) {
  const std::optional<Instance> type = document.file().find(document.relations().types.first(product));
  return type ? type->label(Attr::Name) : std::string();
}

std::string storey_of(const Document& document, Id product) {
  const Relations& relations = document.relations();
  const Id container = relations.containers.first(product);
  const Id place = container != 0 ? container : relations.lineage(product).place;
  for (const Id id : {place, relations.lineage(place).place}) {
    const std::optional<Instance> storey = document.file().find(id);
    if (storey && storey->is_a(Class::IfcBuildingStorey)) return storey->label(Attr::Name);
  }
  return {};
}

std::optional<Vec3> origin_of(const Instance& product, const NetBody& body, const Placements& placements) {
  if (body.status != Status::Failed) return body.placement.translation();
  try {
    return placements.of(product).world().translation();
  } catch (const step::Error&) {
    return std::nullopt;
  }
}

FeatureInfo info_of(const std::optional<Instance>& feature) {
  if (!feature) return {};
  return {feature->label(Attr::GlobalId), std::string(feature->class_name()), feature->label(Attr::Name)};
}

/// Of an element and its features, those whose shape could not be used and that have a fallback.
std::set<Id> find_fallbacks(const Instance& product, const NetBody& body) {
  std::set<Id> found;
  if (body.status != Status::Failed && body.status != Status::Partial && body.status != Status::Open)
    return found;
  const auto consider = [&](const std::optional<Instance>& instance) {
    if (instance && find_fallback(*instance).exists()) found.insert(instance->id());
  };
  if (!body.quantities.gross_volume) {
    consider(product);
    return found;
  }
  for (const FeatureResult& feature : body.features) {
    if (feature.outcome == Outcome::Failed) consider(product.file().find(feature.id));
  }
  return found;
}

/// A takeoff remarks on each void that lies in no hole of the body. One of a whole need not lie in every
/// part.
void drop_notes_on_neighbours_voids(const Relations& relations, Id product, NetBody& body) {
  if (!inherits_voids(relations, product)) return;
  std::erase_if(body.coded_notes, [&](const Note& note) {
    return note.code == kNothingPutBack.code &&
           !std::ranges::binary_search(relations.cutters[product], Association{product, note.instance});
  });
  body.notes.clear();
  std::ranges::transform(body.coded_notes, std::back_inserter(body.notes), &Note::text);
}

std::ptrdiff_t known_quantities(const NetBody& body) {
  return std::ranges::count_if(values_of(body.quantities),
                               [](const auto& value) { return value.has_value(); });
}

}  // namespace

Run::Run(const Document& document, const ModelOptions& options)
    : document_(document),
      options_(&options),
      geometry_(geometry_of(options, document)),
      takeoff_(options.takeoff),
      appearance_(options.details ? &document.appearance() : nullptr),
      placements_(document, geometry_),
      resolver_(geometry_, [this] { return is_cancelled(); }) {
  if (options.takeoff) surveyor_.emplace(geometry_, *options.takeoff, [this] { return is_cancelled(); });
  if (!options.junctions) return;
  ModelOptions watched = options;
  watched.cancelled = [this] { return is_cancelled(); };
  junctions_.emplace(document, watched, geometry_);
}

bool Run::adopt(const ModelOptions& options) {
  if (geometry_of(options, document_) != geometry_ || options.takeoff != takeoff_ ||
      options.details != (appearance_ != nullptr) ||
      !(junctions_ ? junctions_->holds_for(options) : !options.junctions))
    return false;
  options_ = &options;
  return true;
}

bool Run::counts_as_voided(const Instance& product, const Element& element) const {
  const bool unread = std::holds_alternative<Unusable>(element.items.front()->geometry);
  return unread || !element.features.empty() || !document_.relations().projections[product.id()].empty() ||
         inherits_voids(document_.relations(), product.id());
}

std::optional<Listing> Run::list(const Instance& product, bool only_voided) {
  const Id id = product.id();
  if (only_voided && !may_have_features(document_.relations(), id)) return std::nullopt;
  Reader reader(document_, geometry_);
  std::optional<Element> element = outline(product, reader, placements_);
  // One whose shape cannot be read counts as voided, and only reading it tells.
  if (element && only_voided && !counts_as_voided(product, *element)) element = read(product);
  if (!element || (only_voided && !counts_as_voided(product, *element))) return std::nullopt;
  return Listing{id,
                 product.label(Attr::GlobalId),
                 std::string(product.class_name()),
                 product.label(Attr::Name),
                 storey_of(document_, id),
                 name_of_type(document_, id),
                 document_.appearance().material_of(id, document_.relations().types.first(id)).names,
                 parent_of(document_, id),
                 document_.relations().fillings.first(id)};
}

bool Run::is_cancelled() {
  if (!cancelled_ && options_->cancelled && options_->cancelled()) cancelled_ = true;
  return cancelled_;
}

Run::Draft Run::draft(const Instance& product, bool only_voided, MapClaims::Holder* claims) {
  if (only_voided && !may_have_features(document_.relations(), product.id())) return {&product, only_voided};
  const std::optional<Stopwatch> reading = geometry_.timed ? std::make_optional<Stopwatch>() : std::nullopt;
  Reader reader(document_, geometry_);
  return {&product, only_voided, read(product, reader, {}, claims), reader.spent(),
          reading ? reading->seconds() : 0};
}

std::optional<Record> Run::resolve(Draft&& draft) {
  const Instance& product = *draft.product;
  std::optional<Element> element = std::move(draft.element);
  if (!element && surveyor_ && !draft.only_voided) return resolve_by_parts(product);
  if (!element || (draft.only_voided && !counts_as_voided(product, *element))) return std::nullopt;
  Record record{.reading_seconds = draft.seconds};
  measure(product, *element, record);
  if (!geometry_.strict) try_fallbacks(product, record);  // A fallback is approximate.
  label(product, record);
  if (junctions_) junctions_->add_to(record);
  if (appearance_ != nullptr) paint(product, *element, record);
  if (options_->layers) find_layers(product, *element, record);
  return record;
}

// A part of the whole's own form has its own lengths and areas, which must not count twice.
std::optional<Record> Run::resolve_by_parts(const Instance& whole) {
  const Form form = form_of(whole, document_);
  if (form != Form::Wall && form != Form::Slab) return std::nullopt;
  std::optional<Element> element;
  try {
    Reader reader(document_, geometry_);
    ItemReader items(reader, maps_, nullptr);
    element = describe_by_parts(whole, reader, items, placements_, items,
                                [&](const Instance& part) { return form_of(part, document_) == form; });
  } catch (const std::runtime_error& error) {
    element = Element{.items = {unusable(whole.id(), error)}};
  }
  if (!element) return std::nullopt;
  Subject subject = subject_of(whole, document_, geometry_, options_->densities, *element);
  subject.of_parts = true;
  Survey survey = surveyor_->survey(*element, subject);
  Record record{.body = std::move(survey.body)};
  record.takeoff = std::move(survey.takeoff);
  label(whole, record);
  if (appearance_ != nullptr) paint(whole, *element, record);
  return record;
}

void Run::measure(const Instance& product, Element& element, Record& record) {
  if (geometry_.min_void > 0) add_whole_volumes(product.id(), element);
  if (!surveyor_) {
    record.body = resolver_.resolve(element);
    return;
  }
  Subject subject = subject_of(product, document_, geometry_, options_->densities, element);
  if (!subject.overall_size && (subject.form == Form::Door || subject.form == Form::Window)) {
    const std::optional<Instance> opening =
        document_.file().find(document_.relations().fillings.first(product.id()));
    if (opening && opening->is_a(Class::IfcOpeningElement)) subject.opening = read(*opening);
  }
  Survey survey = surveyor_->survey(element, subject);
  record.body = std::move(survey.body);
  drop_notes_on_neighbours_voids(document_.relations(), product.id(), record.body);
  record.takeoff = std::move(survey.takeoff);
}

/// The host's fallback comes first, since only a sound host shows which features are at fault themselves.
void Run::try_fallbacks(const Instance& product, Record& record) {
  std::set<Id> taken;
  for (int round = 0; round < 2 && !is_cancelled(); ++round) {
    std::set<Id> more = find_fallbacks(product, record.body);
    if (std::ranges::includes(taken, more)) return;
    taken.merge(more);
    std::optional<Element> element = read(product, taken);
    if (!element) return;
    Record other{.reading_seconds = record.reading_seconds};
    measure(product, *element, other);
    if (known_quantities(other.body) <= known_quantities(record.body)) return;
    record = std::move(other);
  }
}

std::optional<Element> Run::read(const Instance& product, const std::set<Id>& fallbacks) {
  Reader reader(document_, geometry_);
  return read(product, reader, fallbacks, nullptr);
}

std::optional<Element> Run::read(const Instance& product, Reader& reader, const std::set<Id>& fallbacks,
                                 MapClaims::Holder* claims) {
  try {
    ItemReader items(reader, maps_, appearance_, claims);
    const VoidsNear near_part = [this](Id whole, const Element& part) { return voids_near(whole, part); };
    if (!surveyor_) return describe(product, reader, items, placements_, fallbacks, nullptr, near_part);
    // A reader of its own, so that what is not applied cannot change the element's status.
    Reader aside(document_, geometry_);
    ItemReader uncut(aside, maps_, appearance_);
    return describe(product, reader, items, placements_, fallbacks, &uncut, near_part);
  } catch (const std::exception& error) {
    const Note failure = failure_note(error);
    return Element{.items = {unusable(product.id(), failure.text, failure.code)}};
  }
}

std::vector<Id> Run::voids_near(Id whole, const Element& part) {
  const std::span<const Association> voids = document_.relations().cutters[whole];
  std::vector<Id> ids;
  if (voids.size() <= kFewVoids) {
    std::ranges::transform(voids, std::back_inserter(ids), &Association::to);
    return ids;
  }
  std::shared_ptr<const Vicinity> vicinity = vicinities_.find(whole).value_or(nullptr);
  if (!vicinity) {
    const auto shape_of = [&](std::size_t i) {
      const std::optional<Instance> feature = document_.file().find(voids[i].to);
      const bool is_feature = feature && feature->is_a(Class::IfcFeatureElement);
      return (is_feature ? read(*feature) : std::nullopt).value_or(Element());
    };
    Placement frame;
    try {
      frame = placements_.of(document_.file().get(whole));
    } catch (const step::Error&) {
      frame = Placement();  // Any frame will do, at the price of wider boxes.
    }
    vicinity = vicinities_.insert(
        whole, std::make_shared<const Vicinity>(voids.size(), shape_of, frame, geometry_), voids.size());
  }
  for (const std::uint32_t i : vicinity->features_near(part)) ids.push_back(voids[i].to);
  return ids;
}

// A share that cannot be measured counts as large, since a void that is deducted is the rule.
std::shared_ptr<const Run::Weights> Run::weights_of(Id whole) {
  if (auto known = weights_.find(whole)) return std::move(*known);
  const auto weights = std::make_shared<Weights>();
  std::vector<Id> products{whole};
  std::set<Id> seen{whole};
  for (std::size_t i = 0; i < products.size(); ++i) {
    for (const Association& link : document_.relations().parts[products[i]]) {
      if (seen.insert(link.to).second) products.push_back(link.to);
    }
    const std::optional<Instance> product = document_.file().find(products[i]);
    if (!product || !product->is_a(Class::IfcProduct) || product->is_a(Class::IfcFeatureElement)) continue;
    const std::optional<Element> element = read(*product);
    if (!element) continue;
    const std::vector<std::optional<double>> volumes = resolver_.weigh(*element);
    for (std::size_t k = 0; k < volumes.size(); ++k)
      (*weights)[element->features[k].id] += volumes[k].value_or(HUGE_VAL);
  }
  return weights_.insert(whole, weights, weights->size());
}

/// A void of a whole cuts all its parts, and is weighed once against them all.
void Run::add_whole_volumes(Id product, Element& element) {
  const Relations& relations = document_.relations();
  if (relations.lineage(product).cycle != 0) return;
  for (Id whole = product; whole != 0; whole = relations.lineage(whole).voided_whole) {
    if (relations.parts[whole].empty()) continue;
    const Id type = relations.types.first(whole);
    if (relations.cutters[whole].empty() && relations.type_features[type].empty()) continue;
    const auto is_its_void = [&](Id id) {
      return std::ranges::binary_search(relations.cutters[whole], Association{whole, id}) ||
             std::ranges::binary_search(relations.type_features[type], Association{type, id});
    };
    const std::shared_ptr<const Weights> weights = weights_of(whole);
    for (Feature& feature : element.features) {
      const auto weight = weights->find(feature.id);
      if (is_its_void(feature.id) && weight != weights->end()) feature.whole_volume = weight->second;
    }
  }
}

void Run::label(const Instance& product, Record& record) const {
  record.id = product.id();
  record.global_id = product.label(Attr::GlobalId);
  record.ifc_class = product.class_name();
  record.name = product.label(Attr::Name);
  record.storey = storey_of(document_, record.id);
  record.parent = parent_of(document_, record.id);
  record.fills = document_.relations().fillings.first(record.id);
  record.origin = origin_of(product, record.body, placements_);
  for (const FeatureResult& feature : record.body.features)
    record.features.push_back(info_of(document_.file().find(feature.id)));
  for (const std::string& name : options_->columns)
    record.columns.push_back(column_of(document_, product, name));
  if (appearance_ != nullptr || surveyor_) record.type = name_of_type(document_, record.id);
}

void Run::paint(const Instance& product, Element& element, Record& record) const {
  Appearance::Material material =
      appearance_->material_of(record.id, document_.relations().types.first(record.id));
  record.material = std::move(material.names);
  std::vector<Material> constituents;
  if (material.has_constituents && std::ranges::count(record.body.net, Id{0}, &Part::style) > 0)
    constituents = subject_of(product, document_, geometry_, {}, element).materials;
  const auto style_of = [&](Id item) {
    for (const Material& one : constituents) {
      if (one.style != 0 && std::ranges::count(one.items, item) != 0) return one.style;
    }
    const Id own = material.style != 0 ? material.style : appearance_->style_of_layer(item);
    return own != 0 ? own : appearance_->style_of_layer(element.items.front()->id);
  };
  for (std::vector<Part>* parts : {&record.body.net, &record.body.gross}) {
    for (Part& part : *parts) {
      if (part.style == 0) part.style = style_of(part.item);
    }
  }
}

// Only a takeoff can tell where layers lie, and only an element with several needs one for that.
void Run::find_layers(const Instance& product, Element& element, Record& record) {
  if (record.takeoff) {
    record.layering = record.takeoff->layering;
    return;
  }
  const Subject subject = subject_of(product, document_, geometry_, {}, element);
  if (!subject.usage || subject.materials.size() < 2) return;
  const Surveyor surveyor(geometry_, {}, [this] { return is_cancelled(); });
  record.layering = surveyor.survey(element, subject).takeoff.layering;
}

}  // namespace netbody::ifc
