// The questions that a Cut answers, each as a pass of its loop. A pass that meets a declined answer just
// leaves it out: the loop will amend that item, and discard the tally.
#include <algorithm>

#include "kernel/mesh/components.h"
#include "kernel/resolve/cut.h"

namespace netbody::resolution {

using boolean::Csg;
using boolean::CutResult;
using boolean::ExactSolid;
using boolean::ItemCut;

/// Throws GeometryError if the item, or one that its projections reach into, cannot enter a boolean.
ItemCut& Cut::cut_of(std::size_t item) {
  Meeting& meeting = stage_->meetings[item];
  if (meeting.cut != nullptr) return *meeting.cut;
  const std::vector<Item>& host = stage_->operands->host;
  verify(host[item]);
  // A projection adds only what no other item holds.
  std::vector<Csg> additions, cutters;
  for (const Tool* projection : meeting.projections) {
    std::vector<Csg> operands{projection->csg};
    for (const Item& other : host) {
      if (&other == &host[item] || other.kind != Item::Kind::Solid ||
          !other.csg.box.intersects(projection->csg.box))
        continue;
      verify(other);
      operands.push_back(other.csg);
    }
    additions.push_back(Csg::combine(Operator::Difference, std::move(operands)));
  }
  cutters.reserve(meeting.voids.size());
  for (const Tool* tool : meeting.voids) cutters.push_back(tool->csg);
  meeting.cut = &stage_->cuts.emplace_back(host[item].csg, std::move(additions), std::move(cutters),
                                           job_.options, work_, times_);
  return *meeting.cut;
}

// The body.

Tally Cut::body(const std::set<std::size_t>& left_out, Facets facets) {
  const auto pass = [&] {
    const Operands& operands = *stage_->operands;
    Tally tally{.notes = operands.notes, .features = operands.features};
    tally.pieces.reserve(operands.host.size());
    for (std::size_t i = 0; i < operands.host.size(); ++i) {
      const bool meets = i < stage_->meetings.size() &&
                         stage_->meetings[i].projections.size() + stage_->meetings[i].voids.size() > 0;
      meets ? add_cut_item(i, left_out, tally) : add_uncut(operands.host[i], tally);
    }
    return tally;
  };
  return settle(std::cref(pass), facets);
}

/// On failure the item counts as uncut, and its features fail.
void Cut::add_cut_item(std::size_t index, const std::set<std::size_t>& left_out, Tally& tally) {
  const Item& item = stage_->operands->host[index];
  const Meeting& meeting = stage_->meetings[index];
  // In the order of the ItemCut's trees, after its host.
  std::vector<const Tool*> tools = meeting.projections;
  tools.insert(tools.end(), meeting.voids.begin(), meeting.voids.end());
  std::vector<bool> applied;
  applied.reserve(meeting.voids.size());
  for (const Tool* tool : meeting.voids) applied.push_back(!left_out.contains(tool->feature));

  try {
    ItemCut& cut = cut_of(index);
    const CutResult* result = cut.result(applied);
    if (result == nullptr) return;
    tally.add(item, *result, job_.options, work_, times_);
    tally.record_path(cut);
    if (!job_.options.per_feature) cut.release();  // No further question is to come.
    for (std::size_t i = 0, projections = meeting.projections.size(); i < tools.size(); ++i) {
      Outcome& outcome = tally.features[tools[i]->feature].outcome;
      if (outcome == Outcome::Missed && (i < projections || result->hits[i - projections]))
        outcome = Outcome::Cut;
    }
    if (!result->traced) return;
    const auto makers = std::make_shared<std::vector<Id>>();
    for (const std::size_t tree : result->makers)
      makers->push_back(tree == 0 ? 0 : tally.features[tools[tree - 1]->feature].id);
    tally.pieces.back().net.mesh = tally.pieces.back().net.solid = result->traced;
    tally.pieces.back().net.features = makers;
  } catch (const GeometryError& error) {
    Note cause = about("item", item.id, error.note());
    cause.text.insert(0, "not applied to ");
    add_uncut(item, tally);
    for (const Tool* tool : tools) {
      if (!left_out.contains(tool->feature)) fail_feature(tally.features[tool->feature], cause, tally.notes);
    }
  }
}

/// An item that is a tree still takes a boolean. On failure it adds a fault, and shows the tree's first leaf.
void Cut::add_uncut(const Item& item, Tally& tally) {
  if (item.csg.mesh) return tally.add(item, {item.csg.mesh, item.csg.mesh}, job_.options, work_, times_);
  ItemCut*& cut = stage_->trees[&item];
  if (cut == nullptr) cut = &add(item.csg, {});
  try {
    if (const CutResult* result = cut->result({})) tally.add(item, *result, job_.options, work_, times_);
    tally.record_path(*cut);
    cut->release();
  } catch (const GeometryError& error) {
    tally.notes.push_back(about("item", item.id, error.note()));
    Item doubtful = item;
    doubtful.kind = Item::Kind::Doubtful;
    doubtful.csg = Csg::leaf(*item.csg.base());
    add_uncut(doubtful, tally);
  }
}

// The shares of the voids.

Tally Cut::shares(bool with_projections) {
  const auto pass = [&] {
    const Operands& operands = *stage_->operands;
    Tally tally{.features = operands.features};
    std::vector<VoidShare> shares(tally.features.size());
    // Each run of tools from one feature is one void, as this item sees it.
    for (std::size_t item = 0; item < stage_->meetings.size(); ++item) {
      const std::vector<const Tool*>& tools = stage_->meetings[item].voids;
      for (auto first = tools.begin(), last = first; first != tools.end(); first = last) {
        const std::size_t feature = (*first)->feature;
        last = std::find_if(first, tools.end(), [&](const Tool* tool) { return tool->feature != feature; });
        if (tally.features[feature].outcome == Outcome::Missed)
          add_share(item, {first, last}, with_projections, shares[feature], tally);
      }
    }
    const bool host_is_sound = std::ranges::none_of(operands.notes, is_fault);
    for (std::size_t i = 0; i < shares.size(); ++i) {
      if (tally.features[i].kind != FeatureKind::Void || tally.features[i].outcome != Outcome::Missed)
        continue;
      if (!host_is_sound) shares[i].failure = GeometryError("an item of its host cannot be used").note();
      tally.add(i, std::move(shares[i]));
    }
    return tally;
  };
  return settle(std::cref(pass), Facets::AsNeeded);
}

/// `tools` lie within the voids of the item's Meeting.
void Cut::add_share(std::size_t index, std::span<const Tool* const> tools, bool with_projections,
                    VoidShare& share, Tally& tally) {
  const Item& item = stage_->operands->host[index];
  const auto reaches_item = [&](const Tool* tool) { return tool->csg.box.intersects(item.csg.box); };
  if (share.failure || (!with_projections && std::ranges::none_of(tools, reaches_item))) return;
  try {
    ItemCut& cut = cut_of(index);
    const boolean::MeshPtr known =
        cut.share_on_grid(tools.data() - stage_->meetings[index].voids.data(), tools.size());
    const std::optional<boolean::MeshPtr> common = known ? known : cut.ask([&] {
      std::vector<ExactSolid> solids;
      solids.reserve(tools.size());
      for (const Tool* const& tool : tools)
        solids.push_back(cut.cutter(&tool - stage_->meetings[index].voids.data()));
      return cut.mesh_of(
          (with_projections ? cut.with_additions() : cut.host()).within(ExactSolid::union_of(solids)));
    });
    if (!common) return;
    tally.record_path(cut);
    tally.cut.triangles += (*common)->triangles.size();
    share.volume += mesh::volume(**common);
    share.error.add(measure::faceting_error(**common, job_.options.tolerance, work_));
    if (job_.options.keep_operands && !(*common)->triangles.empty())
      share.taken.push_back({.mesh = *common, .style = item.style, .item = item.id});
  } catch (const GeometryError& error) {
    share.failure = error.note();
  }
}

// What is only shown or measured, and has no part in the element's status.

std::vector<std::vector<Part>> Cut::feature_shapes() {
  std::vector<std::vector<Part>> shapes;
  const auto pass = [&] {
    shapes.assign(job_.element.features.size(), {});
    for (const auto& [item, feature] : stage_->operands->feature_items) {
      Tally own;
      add_uncut(item, own);
      if (!own.pieces.empty()) shapes[feature].push_back(std::move(own.pieces[0].gross));
    }
    return Tally();
  };
  settle(std::cref(pass), Facets::AsTheyAre);
  return shapes;
}

boolean::MeshPtr Cut::united(std::optional<std::size_t> taken_by) {
  std::vector<Csg> items, tools;
  for (const Item& item : operands().host) {
    if (item.kind != Item::Kind::Solid ||
        (taken_by && !operands().applies(job_.element.features[*taken_by], item)))
      continue;
    verify(item);
    items.push_back(item.csg);
  }
  for (const Tool& tool : operands().voids) {
    if (tool.feature == taken_by) tools.push_back(tool.csg);
  }
  if (items.empty() || (taken_by && tools.empty())) throw GeometryError("it has no solid to unite", kNoBody);
  if (taken_by) tools = {Csg::combine(Operator::Union, std::move(tools))};

  const std::vector<bool> none(tools.size(), false);
  ItemCut& cut = add(Csg::combine(Operator::Union, std::move(items)), std::move(tools));
  boolean::MeshPtr mesh;
  ask(cut, none,
      [&] { mesh = taken_by ? cut.mesh_of(cut.host().within(cut.cutter(0))) : cut.result(none)->gross; });
  cut.release();
  return mesh;
}

}  // namespace netbody::resolution
