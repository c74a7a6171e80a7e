#include "kernel/resolve/refinement.h"

#include <algorithm>
#include <ranges>

namespace netbody::resolution {
namespace {

using measure::FacetingError;
using Share = FacetingError::Share;
using Estimate = Refiner::Estimate;
using Factors = Refiner::Factors;

/// The share of a bound that the estimate may reach. It is itself off by a few percent.
constexpr double kAim = 0.9;

constexpr int kMostRefinements = 5;
constexpr double kLargestFactor = 4;  ///< In one refinement.
/// What CutRecord::triangles may be expected to reach in a refinement.
constexpr double kAffordable = 500'000;

/// Where the estimates of a tally stand in their list. One for each of CutRecord::voids follows.
enum Quantity : std::size_t { kGrossVolume, kGrossArea, kNetVolume, kNetArea, kAllVoids, kFirstVoid };

/// `slack` widens the bounds.
std::vector<Estimate> estimates_of(const CutRecord& cut, double tolerance, double slack) {
  std::vector<Estimate> estimates;
  const auto add = [&](const FacetingError& error, double Share::* quantity, double bound, double value) {
    // What is all but gone has nothing but rounding to be measured against.
    const double sensitivity = error.sensitivity.*quantity;
    Estimate estimate{.allowed = slack * bound * value + negligible_length(tolerance) * sensitivity,
                      .vagueness = tolerance * sensitivity,
                      .for_chords = cut.chords ? kChordBound * value : 0};
    for (const auto& [shape, share] : error.by_shape)
      estimate.error += estimate.parts[shape] = share.*quantity;
    if (estimate.error != 0) estimate.excess = std::abs(estimate.error) / estimate.allowed;
    estimates.push_back(std::move(estimate));
  };
  add(cut.gross_error, &Share::volume, kVolumeBound, cut.gross.volume);
  add(cut.gross_error, &Share::area, kAreaBound, cut.gross.area);
  add(cut.net_error, &Share::volume, kVolumeBound, cut.net.volume);
  add(cut.net_error, &Share::area, kAreaBound, cut.net.area);
  // Whoever subtracts the net volume from the gross one gets what the voids take.
  FacetingError taken = cut.gross_error;
  taken.add(cut.net_error, -1);
  add(taken, &Share::volume, kVoidBound, std::abs(cut.gross.volume - cut.net.volume));
  for (const auto& [feature, each] : cut.voids) add(each.error, &Share::volume, kVoidBound, each.volume);
  return estimates;
}

std::ptrdiff_t refusals_in(const Tally& tally) {
  return std::ranges::count_if(tally.notes,
                               [](const Note& note) { return note.impact <= Impact::NoNetQuantities; });
}

}  // namespace

bool Refiner::accept(Tally&& tally) {
  if (tally_) {
    if (refusals_in(tally) > refusals_in(*tally_) || tally.cut.unknown_voids > tally_->cut.unknown_voids)
      return false;
    ++refinements_;
  } else {
    // Meshing alone is cheap, so a B-rep that is large already may still become twice as fine.
    affordable_ = kAffordable + (tally.cut.gridded ? 4.0 * tally.cut.triangles : 0);
  }
  const CutRecord& cut = tally_.emplace(std::move(tally)).cut;
  const bool is_flat =
      cut.gross_error.by_shape.empty() && cut.net_error.by_shape.empty() && cut.voids.empty();
  // Even where the caller has traded the bounds, a gridded face must be as good as other shapes then are.
  const double coarseness = std::max(1.0, 1.0 * Options().circle_segments / options_.circle_segments);
  if (!refines_ || !(promises_bounds(options_) || cut.gridded) || (is_flat && refinements_ == 0)) return true;

  const std::vector<Estimate> coarse =
      std::exchange(estimates_, estimates_of(cut, options_.tolerance, coarseness * coarseness));
  for (std::size_t i = 0; i < estimates_.size() && estimates_.size() == coarse.size(); ++i) {
    // An error that finer facets leave as it was is the file's own, as where edges lie off their surfaces.
    Estimate& estimate = estimates_[i];
    const double size = std::abs(estimate.error), change = std::abs(estimate.error - coarse[i].error);
    if (change >= size / 4 || size > std::max(estimate.vagueness, estimate.for_chords)) continue;
    if (size > std::max(estimate.vagueness, estimate.allowed)) tally_->notes.push_back(kChordEdges.note());
    estimate.excess = size > estimate.vagueness ? 0 : change / estimate.allowed;
  }
  return true;
}

Factors Refiner::wanted_factors() const {
  Factors factors;
  const auto ask = [&](std::uint32_t shape, double factor) {
    factors[shape] = std::max(factors[shape], factor);
  };
  for (const Estimate& estimate : estimates_) {
    if (estimate.excess <= kAim) continue;
    // Errors fall with the square of the step. Aiming at half the bound mostly saves a further cut. A grid
    // grows both ways, and so gets closer steps. Eighths keep a corner on each quarter of a circle.
    const auto [margin, parts] = tally_->cut.gridded ? std::pair(1.4, 8.0) : std::pair(2.0, 2.0);
    const double factor =
        std::min(std::ceil(parts * std::sqrt(margin * estimate.excess)) / parts, kLargestFactor);
    double largest = 0;
    for (const auto& [shape, part] : estimate.parts) largest = std::max(largest, std::abs(part));
    for (const auto& [shape, part] : estimate.parts) {
      if (std::abs(part) >= largest / (factor * factor)) ask(shape, factor);
    }
  }
  // These say only that the facets are too coarse, and not by how much.
  for (const FacetingError* error : {&tally_->cut.gross_error, &tally_->cut.net_error}) {
    for (const std::uint32_t shape : error->straying) {
      if (tally_->cut.too_coarse) ask(shape, kLargestFactor);
    }
    for (const std::uint32_t shape : error->pierced) ask(shape, 2);
  }
  for (const auto& [first, second] : tally_->cut.twins) {
    if (factors.contains(second)) ask(first, factors[second]);
    if (factors.contains(first)) ask(second, factors[first]);
  }
  return factors;
}

std::optional<FacetTable> Refiner::finer_than(const FacetTable& table) {
  if (estimates_.empty() || refinements_ == kMostRefinements) return std::nullopt;
  const Factors factors = wanted_factors();
  if (factors.empty()) return std::nullopt;
  const double largest = std::ranges::max(std::views::values(factors));
  if (static_cast<double>(tally_->cut.triangles) * largest * largest > affordable_) return std::nullopt;
  FacetTable finer = table;
  for (const auto& [shape, factor] : factors) finer.refine(shape, factor);
  return finer;
}

void Refiner::note_misses() {
  const auto note = [&](Quantity quantity, Impact impact, const std::string& name) {
    if (estimates_[quantity].excess > 1)
      tally_->notes.push_back(NoteKind{impact, kInexactFacets.code}.saying(
          std::string(kInexactFacets.clause) + " for its " + name));
  };
  note(kGrossVolume, Impact::NoQuantities, "gross volume");
  // Gridded faces whose area never settles do not meet their edges, and so the solid itself is in doubt.
  note(kGrossArea, tally_->cut.gridded ? Impact::NoQuantities : Impact::NoSurface, "gross area");
  note(kNetVolume, Impact::NoNetQuantities, "net volume");
  note(kNetArea, Impact::NoNetSurface, "net area");
  for (std::size_t i = 0; i < tally_->cut.voids.size(); ++i) {
    FeatureResult& feature = tally_->features[tally_->cut.voids[i].first];
    if (!feature.volume || estimates_[kFirstVoid + i].excess <= 1) continue;
    feature.volume.reset();
    tally_->notes.push_back(
        about("feature", feature.id,
              kVoidNotMeasured.saying("its volume is unknown: " + std::string(kInexactFacets.clause))));
  }
}

Tally Refiner::conclude() && {
  NETBODY_ASSERT(tally_.has_value());
  if (!estimates_.empty()) note_misses();
  if (!tally_->cut.gross_error.pierced.empty()) {
    tally_->notes.push_back(on_gross(kPiercedByFacets.note()));
  } else if (!tally_->cut.net_error.pierced.empty()) {
    tally_->notes.push_back(kPiercedByFacets.note());
  }
  return *std::move(tally_);
}

}  // namespace netbody::resolution
