#include "kernel/resolve/tally.h"

#include <algorithm>

#include "kernel/core/stage_timer.h"
#include "kernel/mesh/box_tree.h"

namespace netbody::resolution {
namespace {

using measure::Verdict;

/// Notes of one impact that an element gets, before the rest are only counted.
constexpr std::size_t kMostNotes = 8;
/// Pairs of pieces that the search for an overlap may try, for each piece.
constexpr std::size_t kPairsPerPiece = 64;

/// A sheet as a closed mesh, like all those of an element whose volume is trusted.
std::shared_ptr<const Mesh> two_sided(const Mesh& front) {
  Mesh both = front;
  const std::uint32_t back = mesh::next_label(front);
  for (const auto& [a, b, c] : front.triangles) both.triangles.push_back({a, c, b});
  both.surfaces.resize(both.triangles.size(), back);
  return std::make_shared<const Mesh>(std::move(both));
}

/// The distance is rounded up to whole micrometres.
Note moved_by(double metres) {
  const auto micrometres = static_cast<std::uint64_t>(std::ceil(1e6 * metres));
  return kFaceMoved.saying("a face was moved by up to " + std::to_string(micrometres / 1000) + "." +
                           std::to_string(1000 + micrometres % 1000).substr(1) +
                           " mm, to clear what was thinner than the tolerance");
}

/// Each mesher but that of gridded faces keeps the bounds for a whole shape, so most uncut items are passed
/// over.
void record_facets(const Item& item, const boolean::CutResult& result, const Measures& gross,
                   const Measures& net, double tolerance, WorkBudget& work, CutRecord& record) {
  const auto any_face = [&](bool Deviation::* flag) {
    return std::ranges::any_of(result.gross->curved,
                               [&](const auto& face) { return face.second.deviation.*flag; });
  };
  const bool uncut = result.net == item.csg.mesh, gridded = any_face(&Deviation::gridded);
  if (item.kind == Item::Kind::Doubtful || (uncut && !gridded)) return;
  const measure::FacetingError error = uncut ? measure::error_as_meshed(*result.gross, gross, tolerance)
                                             : measure::faceting_error(*result.gross, tolerance, work);
  record.net_error.add(result.net == result.gross ? error
                                                  : measure::faceting_error(*result.net, tolerance, work));
  record.gross_error.add(error);
  // A doubt between the host's own operands is about both bodies, and it may be one if there are several.
  (item.csg.mesh ? record.net_error : record.gross_error)
      .pierced.insert(result.unsettled.begin(), result.unsettled.end());
  record.gross += gross;
  record.net += net;
  record.gridded |= gridded;
  record.chords |= uncut && any_face(&Deviation::chords);
  record.too_coarse |= result.too_coarse;
  record.triangles += result.evaluations * result.net->triangles.size();
}

bool has(const Tally& tally, Impact impact) {
  return std::ranges::count(tally.notes, impact, &Note::impact) != 0;
}

void summarize(const std::vector<Note>& notes, Impact impact, NetBody& body) {
  const std::ptrdiff_t first = std::ssize(body.coded_notes);
  std::size_t more = 0;
  for (const Note& note : notes) {
    if (note.impact != impact ||
        std::count(body.coded_notes.begin() + first, body.coded_notes.end(), note) != 0)
      continue;
    if (body.coded_notes.size() - first < kMostNotes) {
      add_note(body, note);
    } else {
      ++more;
    }
  }
  if (more > 0)
    add_note(body,
             NoteKind{impact, kMoreNotes.code}.saying(std::to_string(more) + " more notes like the last"));
}

/// Beside a solid, a sheet leaves the volume true. By itself it is an open surface.
void settle_sheets(Tally& tally) {
  const bool has_solid = std::ranges::any_of(tally.pieces, &Piece::solid);
  for (Note& note : tally.notes) {
    if (has_solid && note.code == kSheet.code) note = about("item", note.instance, kSheetBesideSolid.note());
    if (!has_solid && note.code == kFlatSheet.code) note = about("item", note.instance, kOpenSurface.note());
  }
  for (Piece& piece : tally.pieces) {
    if (!has_solid || !piece.flat) continue;
    piece.gross.mesh = piece.net.mesh = two_sided(*piece.gross.mesh);
    piece.gross.pieces = piece.net.pieces = nullptr;
  }
}

Status status_of(const Tally& tally) {
  if (tally.pieces.empty()) return Status::Failed;
  if (has(tally, Impact::NoQuantities) || has(tally, Impact::NoNetQuantities)) return Status::Partial;
  if (has(tally, Impact::NoSurface) || has(tally, Impact::NoNetSurface)) return Status::Partial;
  if (has(tally, Impact::NoVolumes))
    return std::ranges::any_of(tally.pieces, &Piece::solid) ? Status::Partial : Status::Open;
  if (std::ranges::all_of(tally.pieces, [](const Piece& piece) { return piece.net.mesh->triangles.empty(); }))
    return Status::Empty;
  return has(tally, Impact::Repaired) ? Status::Repaired : Status::Ok;
}

Quantities quantities_of(const Tally& tally) {
  if (tally.pieces.empty() || has(tally, Impact::NoQuantities)) return {};
  const bool solid = !has(tally, Impact::NoVolumes);
  const bool cut = !has(tally, Impact::NoNetQuantities);
  const bool surface = !has(tally, Impact::NoSurface);
  const bool net_surface = surface && cut && !has(tally, Impact::NoNetSurface);
  const bool gross = !has(tally, Impact::NoGrossQuantities);
  const auto given = [](bool known, auto value) { return known ? std::optional(value) : std::nullopt; };
  return {given(gross && solid, tally.gross.volume),           given(solid && cut, tally.net.volume),
          given(gross && surface, tally.gross.area),           given(net_surface, tally.net.area),
          given(gross && solid && surface, tally.gross.genus), given(solid && net_surface, tally.net.genus)};
}

}  // namespace

void add_note(NetBody& body, Note note) {
  body.notes.push_back(note.text);
  body.coded_notes.push_back(std::move(note));
}

void Tally::add(const Item& item, const boolean::CutResult& result, const Options& options, WorkBudget& work,
                StageTimes& times) {
  const StageTimer timer(options, times.measuring);
  const boolean::MeshPtr &gross_mesh = result.gross, &net_mesh = result.net;
  const bool solid = item.kind == Item::Kind::Solid;
  const Measures before = measure::measures_of(
      *gross_mesh, solid, gross_mesh == item.csg.mesh ? item.csg.known_extent : std::nullopt);
  const Measures after = net_mesh == gross_mesh ? before : measure::measures_of(*net_mesh, solid);
  record_facets(item, result, before, after, options.tolerance, work, cut);
  gross += before;
  net += after;
  if (result.moved > 0) notes.push_back(about("item", item.id, moved_by(result.moved)));
  if (result.thin_gross) notes.push_back(about("item", item.id, on_gross(kThinRemnant.note())));
  if (result.thin_net && !result.thin_gross) notes.push_back(about("item", item.id, kThinRemnant.note()));
  if (item.sheet == Item::Sheet::TwoSided) {
    notes.push_back(about("item", item.id, kSheet.note()));
    const Part part{.mesh = two_sided(*gross_mesh), .style = item.style, .item = item.id};
    pieces.push_back({part, part, item.csg.box, false});
    return;
  }
  const bool flat = item.sheet == Item::Sheet::Flat;
  if (item.kind == Item::Kind::Surface)
    notes.push_back(about("item", item.id, (flat ? kFlatSheet : kOpenSurface).note()));
  // Filled in its place, since it is large.
  Piece& piece = pieces.emplace_back();
  piece.gross.mesh = gross_mesh;
  piece.net.mesh = piece.net.solid = net_mesh;
  piece.gross.style = piece.net.style = item.style;
  piece.gross.item = piece.net.item = item.id;
  piece.box = item.csg.box;
  piece.solid = solid;
  piece.flat = flat;
}

void Tally::add(std::size_t feature, VoidShare share) {
  FeatureResult& result = features[feature];
  if (share.failure) {
    notes.push_back(about("feature", result.id,
                          kVoidNotMeasured.saying("its volume is unknown: " + share.failure->text)));
    ++cut.unknown_voids;
  } else {
    result.volume = share.volume;
    result.taken = std::move(share.taken);
  }
  if (share.failure || !share.error.by_shape.empty()) cut.voids.emplace_back(feature, std::move(share));
}

void Tally::record_path(const boolean::ItemCut& item_cut) {
  engine = std::max(engine, item_cut.path());
  cut.twins.insert(item_cut.near_misses().twins.begin(), item_cut.near_misses().twins.end());
  if (item_cut.fallback()) notes.push_back(*item_cut.fallback());
}

void Tally::add(Tally&& other) {
  if (pieces.capacity() == 0) {
    pieces = std::move(other.pieces);
  } else {
    std::ranges::move(other.pieces, std::back_inserter(pieces));
  }
  gross += other.gross;
  net += other.net;
  engine = std::max(engine, other.engine);
  note(other.notes);
  amendments += other.amendments;
}

void Tally::add(const Tally& other, const Transform& transform, Id style) {
  const std::size_t batch = pieces.size() + 1;
  pieces.insert(pieces.end(), other.pieces.begin(), other.pieces.end());
  for (Piece& piece : std::span(pieces).last(other.pieces.size())) {
    // Nothing has cut it, so its two parts stand alike.
    piece.gross.transform = piece.net.transform = transform * piece.net.transform;
    for (Part* part : {&piece.gross, &piece.net}) {
      if (part->style == 0) part->style = style;
    }
    if (!piece.box.isEmpty()) piece.box = mapped_box(piece.box, transform);
    piece.batch = batch;
  }
  gross += other.gross;
  net += other.net;
  engine = std::max(engine, other.engine);
  overlap = std::max(overlap, other.overlap);
  note(other.notes);
  amendments += other.amendments;
}

std::vector<Part> Tally::take_parts(Part Piece::* which) {
  std::vector<Part> found;
  found.reserve(pieces.size());
  for (Piece& piece : pieces) {
    if (!(piece.*which).mesh->triangles.empty()) found.push_back(std::move(piece.*which));
  }
  return found;
}

void Tally::find_overlap(const Options& options, WorkBudget& work, StageTimes& times) {
  if (overlap == Verdict::Yes || pieces.size() < 2) return;
  if (pieces.front().batch != 0 && pieces.front().batch == pieces.back().batch) return;
  const StageTimer timer(options, times.measuring);
  const double tolerance = options.tolerance;
  std::vector<Box> boxes;
  boxes.reserve(pieces.size());
  for (const Piece& piece : pieces) boxes.push_back(piece.solid ? piece.box : Box());
  std::vector<std::optional<Mesh>> moved(pieces.size());
  std::vector<std::optional<measure::BoxedMesh>> boxed(pieces.size());
  const auto placed = [&](std::uint32_t i) -> const measure::BoxedMesh& {
    if (boxed[i]) return *boxed[i];
    const Part& part = pieces[i].gross;
    return boxed[i].emplace(pieces[i].batch == 0 ? *part.mesh : moved[i].emplace(merge({&part, 1})));
  };
  std::size_t tries = kPairsPerPiece * pieces.size();
  const auto ends_search = [&](std::uint32_t i, std::uint32_t j) {
    work.spend(1);
    if (pieces[i].batch != 0 && pieces[i].batch == pieces[j].batch) return false;
    if (boxes[i].intersection(boxes[j]).sizes().minCoeff() > tolerance)
      overlap = std::max(overlap, measure::overlap(placed(i), placed(j), tolerance, work));
    if (--tries == 0) overlap = std::max(overlap, Verdict::Abandoned);
    return overlap == Verdict::Yes || tries == 0;
  };
  try {
    mesh::any_box_pair(boxes, boxes, std::cref(ends_search));
  } catch (const GeometryError&) {
    overlap = Verdict::Abandoned;
  }
}

void Tally::conclude(const Options& options, NetBody& body) && {
  if (!std::isfinite(gross.volume + gross.area + net.volume + net.area))
    notes.push_back(GeometryError("its quantities are too large for a number").note());
  settle_sheets(*this);
  for (Note& note : notes) {
    if (options.strict && note.kind == Note::Kind::Approximate && note.impact == Impact::Repaired)
      note.impact = Impact::NoQuantities;
  }
  if (pieces.empty() && !has(*this, Impact::NoQuantities))
    notes.push_back(GeometryError("its body has no items", kNoBody).note());
  if (overlap == Verdict::Yes) notes.push_back(kItemsOverlap.note());
  if (overlap == Verdict::Abandoned)
    notes.push_back(kSearchAbandoned.saying("its items are too tangled to search for an overlap"));
  body.status = status_of(*this);
  body.quantities = quantities_of(*this);
  body.engine = engine;
  body.amendments = amendments;
  if (!features.empty()) body.features = std::move(features);
  body.net = take_parts(&Piece::net);
  if (options.keep_operands) body.gross = take_parts(&Piece::gross);
  for (int impact = 0; impact <= static_cast<int>(Impact::None) && !notes.empty(); ++impact)
    summarize(notes, static_cast<Impact>(impact), body);
}

}  // namespace netbody::resolution
