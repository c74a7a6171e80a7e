// An element's items and features as meshes in the host's frame, all from one table of facets.
#pragma once

#include <netbody/resolve.h>

#include "kernel/resolve/item_builder.h"

namespace netbody::resolution {

/// One solid item of a feature.
struct Tool {
  boolean::Csg csg;
  std::size_t feature;
  std::size_t base = 0;  ///< For a projection, the item to which it is joined.
};

/// What is to be meshed. All that it refers to must outlive the operands.
struct Job {
  const Element& element;
  const Options& options;
  TriangleBudget budget;  ///< As it stands before the job.
  /// If not empty, just these shapes are meshed, each by itself, and `to_host` maps them. Otherwise the
  /// element's items and features are, to be cut by each other.
  std::span<const ShapePtr> only = {};
  Transform to_host = Transform::Identity();
  BrepCache* breps = nullptr;  ///< It saves time, and changes no result.
};

struct Operands {
  std::vector<Item> host;
  std::vector<Tool> projections;
  std::vector<Tool> voids;  ///< In the order of their features.
  /// With Options::keep_operands, each item of a feature with that feature's index, usable or not.
  std::vector<std::pair<Item, std::size_t>> feature_items;
  std::vector<FeatureResult> features;  ///< Failed or skipped, or else missed so far. Empty with Job::only.
  std::vector<Note> notes;
  bool fused = false;     ///< Whether several items were made one.
  TriangleBudget budget;  ///< As it stands afterwards.
  /// If not, the table has been told how the facets must line up, and the job has to be meshed again.
  bool facets_agree = true;

  bool applies(const Feature& feature, const Item& item) const {
    return feature.only_items.empty() || fused || std::ranges::count(feature.only_items, item.source) != 0;
  }
};

/// Throws GeometryError past the limit on triangles or on work.
Operands mesh_operands(const Job& job, FacetTable& table, MeshedBreps& breps, WorkBudget& work);

/// The solids of a feature that mesh_operands() does not mesh, with facets of their own. Half-spaces end
/// beyond `bounds`. Throws GeometryError if one of them cannot be used.
std::vector<boolean::Csg> mesh_alone(const Job& job, const Feature& feature, const Box& bounds,
                                     WorkBudget& work);

/// The results before any work, or, with a `failure`, after all of it has failed.
std::vector<FeatureResult> unapplied_features(const Element& element,
                                              const std::optional<Note>& failure = {});

/// Marks a feature as failed, and adds the note that takes away the net quantities.
void fail_feature(FeatureResult& feature, Note cause, std::vector<Note>& notes);

}  // namespace netbody::resolution
