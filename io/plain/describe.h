// Results as plain values, under the keys of the JSON and the columns of the CSV that docs/formats.md
// defines.
#pragma once

#include <netbody/audit.h>

#include "io/plain/value.h"

namespace netbody::plain {

/// The standard's names for the six quantities, in the order of values_of().
inline constexpr std::array<std::string_view, 6> kQuantityNames{"GrossVolume",
                                                                "NetVolume",
                                                                "GrossSurfaceArea",
                                                                "NetSurfaceArea",
                                                                "SurfaceGenusBeforeFeatures",
                                                                "SurfaceGenusAfterFeatures"};

std::optional<double> value_of(const BaseQuantities& base, BaseQuantity quantity);

Object describe(const ModelInfo& info);
Object describe(const Listing& listing);
Object describe(const Finding& finding);
Object describe(const TreeNode& node);
Object describe(const MapConversion& map);

/// The ancestors of the selected elements. Throws std::runtime_error.
std::vector<TreeNode> tree_of(const Model& model, const Selection& selection);

/// By set, and then by name.
Object describe(const std::vector<Property>& properties);

/// An element of the JSON. `options` are those that it was resolved with.
Object describe(const Record& record, const ModelOptions& options);

/// `host`, and its `frame`, column by column.
Object describe_host(const HostedFeature& feature);

/// A row of the CSV. The cells that list volumes are objects here, by the feature's id or the material's
/// name.
Object row_of(const Record& record, const ModelOptions& options);

/// The last members of describe(), which are not single values: the takeoff, the added columns, the
/// junctions, the notes and the features.
void add_particulars(Object& object, const Record& record, const ModelOptions& options);

/// The last cells of row_of(), which only some options give.
void add_optional_cells(Object& row, const Record& record, const ModelOptions& options);

}  // namespace netbody::plain
