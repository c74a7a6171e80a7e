/* netbody's C interface: open an IFC model, then read each element's quantities and meshes. The last part
 * combines plain meshes.
 *
 * Lengths are metres and strings are UTF-8. No call prints, throws or keeps global state. Every handle is
 * immutable, so any number of threads may use one at once. A call that can fail takes a netbody_error,
 * which may be NULL, and returns NULL or false when it does. Each _free and _close accepts NULL.
 *
 * A struct that starts with `size` may gain fields at its end. In one that you fill, set it to the struct's
 * sizeof and all that you do not use to zero. In one that you get, it says how much this library has filled.
 */
#ifndef NETBODY_H
#define NETBODY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility push(default)
#endif

typedef struct netbody_model netbody_model;
typedef struct netbody_element netbody_element;

/** Why a call failed: one line, fit to show to a person. Empty after a call that succeeded. */
typedef struct netbody_error {
  char message[1024];
} netbody_error;

/** Zero is the default of every field, and NULL stands for all defaults. */
typedef struct netbody_options {
  const char* include; /**< Classes, separated by commas; each takes its subtypes along. */
  const char* exclude;
  bool only_voided;
  bool nef;                /**< Send every boolean through Nef polyhedra. The results are the same. */
  bool per_feature;        /**< Fill netbody_feature.volume. */
  bool fuse_items;         /**< Measure the union of an element's items instead of their sum. */
  uint32_t threads;        /**< All cores by default. The results do not depend on it. */
  int32_t circle_segments; /**< Facets on a full circle, at least 8. */
  double tolerance;        /**< Faces within it of each other are one face; the model's own by default. */
  double min_void;         /**< Cubic metres. A void that alone takes less is not deducted. */

  /* Past these two limits a file is refused as it is opened. */
  size_t max_unpacked_bytes;
  size_t max_list_depth;
  /* Past these three an item or a feature is refused, with a note. */
  size_t max_shape_depth;
  size_t max_triangles;
  size_t max_nef_triangles;
} netbody_options;

typedef enum netbody_status {
  NETBODY_STATUS_OK = 0,       /**< Every operand was a solid and every cut was made. */
  NETBODY_STATUS_REPAIRED = 1, /**< The same, after a repair that a note names. */
  NETBODY_STATUS_EMPTY = 2,    /**< The voids remove everything; the net values are 0. */
  NETBODY_STATUS_OPEN = 3,     /**< The body encloses nothing; areas only. */
  NETBODY_STATUS_PARTIAL = 4,  /**< An item or a feature could not be used. */
  NETBODY_STATUS_FAILED = 5    /**< No body could be built; no quantities. */
} netbody_status;

typedef enum netbody_outcome {
  NETBODY_OUTCOME_CUT = 0, /**< The void takes material, or the projection was joined. */
  NETBODY_OUTCOME_MISSED = 1,
  NETBODY_OUTCOME_SKIPPED = 2,
  NETBODY_OUTCOME_FAILED = 3
} netbody_outcome;

typedef struct netbody_feature {
  uint64_t id; /**< The instance number. */
  const char* global_id;
  const char* ifc_class;
  const char* name;
  double volume; /**< Cubic metres that this void alone takes; NaN unless `per_feature` is set. */
  netbody_outcome outcome;
  bool projection;
} netbody_feature;

/** The result for one element. No string is NULL. */
typedef struct netbody_record {
  uint64_t id; /**< The instance number. */
  const char* global_id;
  const char* ifc_class;
  const char* name;
  const char* storey;
  const char* type;
  const char* material;
  netbody_status status;

  /* Qto_BodyGeometryValidation. A volume or area that cannot be trusted is NaN, and such a genus is -1. */
  double gross_volume;
  double net_volume;
  double gross_surface_area;
  double net_surface_area;
  int32_t genus_before_features;
  int32_t genus_after_features;

  const netbody_feature* features;
  size_t feature_count;
  const char* const* notes;
  size_t note_count;
  size_t part_count; /**< One for each item of the net body; see netbody_element_mesh. */
} netbody_record;

/** One part of a net body. Positions are measured from the part's centre, so that floats stay accurate at
 * map coordinates: subtract the camera's position from `transform` before rounding that to floats. */
typedef struct netbody_mesh {
  const float* positions; /**< x, y, z for each vertex. */
  const float* normals;   /**< Likewise, of unit length: flat on planes, smooth on curves. */
  size_t vertex_count;
  const uint32_t* indices; /**< Three for each triangle, counter-clockwise seen from outside. */
  size_t triangle_count;
  const float* edges; /**< Two positions for each edge that a drawing shows. */
  size_t edge_count;
  double transform[16]; /**< Column by column. Maps positions to the world, whose z is up. */
  float colour[4];      /**< Red, green and blue in sRGB, and opacity, from 0 to 1; opaque grey unless
                           `has_colour`. */
  bool has_colour;
} netbody_mesh;

/** As major.minor.patch. */
const char* netbody_version(void);

/** The lower-case name that the command prints; empty for a value that is no status. */
const char* netbody_status_name(netbody_status status);

/** Opens a STEP file, plain or zipped, which must not change while the model is open. Fails if the file
 * cannot be read as a whole; local damage spoils only the elements that depend on it. */
netbody_model* netbody_open(const char* path, const netbody_options* options, netbody_error* error);

/** The same, from the bytes of such a file, which are copied. */
netbody_model* netbody_open_memory(const void* bytes, size_t size, const netbody_options* options,
                                   netbody_error* error);

/** Elements and meshes stay valid after their model is closed. */
void netbody_close(netbody_model* model);

/** Resolves one element, whatever the options select. Fails if the model has no such element with a body.
 * Release the result with netbody_element_free. */
netbody_element* netbody_resolve(const netbody_model* model, uint64_t id, const netbody_options* options,
                                 netbody_error* error);
netbody_element* netbody_resolve_global_id(const netbody_model* model, const char* global_id,
                                           const netbody_options* options, netbody_error* error);
void netbody_element_free(netbody_element* element);

/** Borrows each element in order of id, one call at a time, on any thread. `done` of `total` candidates
 * have been looked at. Returning false cancels the run. */
typedef bool (*netbody_callback)(void* user, const netbody_element* element, size_t done, size_t total);

/** Resolves the selected elements in parallel. Fails on a class that no schema has; a cancelled run has
 * not failed. */
bool netbody_resolve_all(const netbody_model* model, const netbody_options* options,
                         netbody_callback callback, void* user, netbody_error* error);

/** Valid as long as `element` is. NULL if `element` is. */
const netbody_record* netbody_element_record(const netbody_element* element);

/** Builds the mesh of one part. Fails unless `part` is below the record's `part_count`. The mesh outlives
 * the element; release it with netbody_mesh_free. */
const netbody_mesh* netbody_element_mesh(const netbody_element* element, size_t part, netbody_error* error);
void netbody_mesh_free(const netbody_mesh* mesh);

/** Options beyond netbody_options. Zero is the default of every field. */
typedef struct netbody_extras {
  size_t size;
  bool takeoff;            /**< Fill the base quantities and materials of netbody_details. */
  bool gross;              /**< Keep the gross body, for netbody_element_gross_mesh. */
  bool face_features;      /**< For netbody_element_face_features. */
  bool replace_quantities; /**< In netbody_write_ifc, replace the exporter's base quantities. */
  double min_opening_area; /**< Square metres. Asks for a takeoff, with areas that deduct only larger ones. */
  const void* densities;   /**< A CSV file of materials and their kg/m3. Asks for a takeoff. */
  size_t densities_size;
  uint64_t max_work; /**< Steps of work on one element. */
} netbody_extras;

/** Another handle on the same model, on which every call uses a copy of `extras`. Close both handles. */
netbody_model* netbody_with(const netbody_model* model, const netbody_extras* extras, netbody_error* error);

/** Another handle on the same model, on which every call takes the standard's reading and leaves approximate
 * values blank. It keeps the extras of `model`, and netbody_with keeps it strict. Close both handles. */
netbody_model* netbody_strict(const netbody_model* model, netbody_error* error);

typedef struct netbody_note {
  size_t size;
  const char* code;  /**< A fixed name, such as "open_surface". */
  uint64_t instance; /**< The item, feature or instance that `text` names first; 0 for the whole. */
  const char* text;
} netbody_note;

/** "fault", "repair", "reading", "approximate" or "remark". `note` must be one that netbody gave, and not a
 * copy of it. NULL if `note` is. */
const char* netbody_note_kind(const netbody_note* note);

/** Where the model's world lies on a map. netbody_map_matrix gives it as one matrix. */
typedef struct netbody_map_conversion {
  size_t size;
  const char* crs;
  double origin[3];  /**< Eastings, northings and height. */
  double x_axis[2];  /**< The world's x axis on the map. */
  double scale;      /**< As the file states it. */
  double factors[3]; /**< A further scale along each of the world's axes. */
} netbody_map_conversion;

typedef struct netbody_info {
  size_t size;
  const char* schema;
  double length_unit; /**< Metres in one of the file's units of length. */
  double tolerance;
  const netbody_note* const* notes; /**< What was assumed about the file as a whole. */
  size_t note_count;
  const netbody_map_conversion* map_conversion; /**< NULL if the file has none. */
} netbody_info;

/** Valid as long as `model` is. NULL if `model` is. */
const netbody_info* netbody_model_info(const netbody_model* model);

/** A base quantity by the standard's name, such as "NetSideArea". */
typedef struct netbody_quantity {
  const char* name;
  double value;
} netbody_quantity;

/** A layer, a constituent, or the one material of an element. What is unknown is NaN. */
typedef struct netbody_material {
  size_t size;
  const char* name;
  bool air_gap;
  double thickness;
  double density;
  double gross_volume;
  double net_volume;
  double net_area;
  double gross_weight;
  double net_weight;
} netbody_material;

typedef struct netbody_feature_details {
  size_t size;
  const netbody_note* reason;   /**< Why it failed or was skipped; otherwise NULL. */
  const netbody_quantity* base; /**< In a takeoff, what this void takes. */
  size_t base_count;
} netbody_feature_details;

/** What netbody_record has no place for. */
typedef struct netbody_details {
  size_t size;
  const char* engine;               /**< "none", "clip" or "nef". */
  double origin[3];                 /**< Of its placement, in the world. NaN if that is unusable. */
  const netbody_note* const* notes; /**< As many as the record has. */
  const netbody_feature_details* const* features; /**< Likewise. */
  size_t gross_part_count;

  /* The takeoff. A quantity that is not defined for the shape is left out. */
  const netbody_quantity* base;
  size_t base_count;
  const char* division; /**< How the volume was divided among the materials; "shares" is an estimate. */
  const netbody_material* const* materials;
  size_t material_count;
} netbody_details;

/** Valid as long as `element` is. NULL if `element` is. */
const netbody_details* netbody_element_details(const netbody_element* element);

/** As netbody_element_mesh, for a part below the details' `gross_part_count`. */
const netbody_mesh* netbody_element_gross_mesh(const netbody_element* element, size_t part,
                                               netbody_error* error);

/** For each triangle of a part's mesh, the id of the feature that made it, or 0 if it is the host's own. NULL
 * if they all are, or if there is no such part. Valid as long as `element` is. */
const uint64_t* netbody_element_face_features(const netbody_element* element, size_t part);

/** An element as far as it is known without its geometry. */
typedef struct netbody_listing {
  size_t size;
  uint64_t id;
  const char* global_id;
  const char* ifc_class;
  const char* name;
  const char* storey;
  const char* type;
  const char* material;
} netbody_listing;

typedef struct netbody_finding {
  size_t size;
  uint64_t id;
  const char* global_id;
  const char* rule; /**< A fixed name, such as "HasNoSubtraction". */
  const char* message;
} netbody_finding;

/* These borrow what they are given, and are called in order on the caller's thread. */
typedef void (*netbody_listing_callback)(void* user, const netbody_listing* listing);
typedef void (*netbody_finding_callback)(void* user, const netbody_finding* finding);
/** Returning false makes the call fail. */
typedef bool (*netbody_bytes_callback)(void* user, const void* bytes, size_t size);

/** Gives the elements that netbody_resolve_all would, without resolving them. */
bool netbody_list(const netbody_model* model, const netbody_options* options,
                  netbody_listing_callback callback, void* user, netbody_error* error);

/** Gives the breaches of the rules on voids, and the stored quantities that are off by more than `threshold`
 * times the measured ones; 0.01 is usual. This and the next fail with `min_void` or `fuse_items`. */
bool netbody_check(const netbody_model* model, const netbody_options* options, double threshold,
                   netbody_finding_callback callback, void* user, netbody_error* error);

/** Gives the model's text, piece by piece, with the quantities in it. */
bool netbody_write_ifc(const netbody_model* model, const netbody_options* options,
                       netbody_bytes_callback callback, void* user, netbody_error* error);

typedef enum netbody_value_kind {
  NETBODY_VALUE_NONE = 0, /**< It has no value, or one that cannot be read. */
  NETBODY_VALUE_BOOLEAN = 1,
  NETBODY_VALUE_NUMBER = 2,
  NETBODY_VALUE_TEXT = 3 /**< Several values and a range are one text too. */
} netbody_value_kind;

/** The value of a property. Lengths, areas, volumes and masses are in SI units, and other numbers as the file
 * has them. */
typedef struct netbody_value {
  size_t size;
  netbody_value_kind kind;
  double number;    /**< 0 or 1 for a boolean. NaN for a text, or for no value. */
  const char* text; /**< Of any kind, as the CSV spells it. Never NULL. */
} netbody_value;

/** Borrows what it is given, and is called in order on the caller's thread. */
typedef void (*netbody_property_callback)(void* user, const char* set, const char* name,
                                          const netbody_value* value);

/** Gives the properties and stored quantities of an object, then those that it has from its type. Fails if
 * the model has no such instance. */
bool netbody_properties(const netbody_model* model, uint64_t id, netbody_property_callback callback,
                        void* user, netbody_error* error);

/** Another handle on the same model, whose elements have a value for each of `count` names: SET.PROPERTY,
 * ObjectType, Classification, or another that the command's --column takes. They replace the columns of
 * `model`. It keeps all else of `model`, and netbody_with keeps the columns. Close both handles. */
netbody_model* netbody_with_columns(const netbody_model* model, const char* const* names, size_t count,
                                    netbody_error* error);

/** The value for the name at that place. NULL if there is none such. Valid as long as `element` is. */
const netbody_value* netbody_element_column(const netbody_element* element, size_t column);

/** Another handle on the same model, whose elements have junctions among those that the options select.
 * `priority` may be NULL, or has classes, separated by commas, of which the first keeps what two elements
 * share. With `own_bodies` an element's meshes show its own body, wherever that is known. The handle keeps
 * all else of `model`, and netbody_with keeps the junctions. Close both handles. */
netbody_model* netbody_with_junctions(const netbody_model* model, const char* priority, bool own_bodies,
                                      netbody_error* error);

/** An element with which another shares volume or area. What is unknown is NaN. */
typedef struct netbody_neighbour {
  size_t size;
  uint64_t id;
  double overlap; /**< Cubic metres that the two net bodies share. */
  double contact; /**< Square metres where the two own bodies touch. */
  /* In the list of a space, these three divide `contact`. Elsewhere they are NaN. */
  double wall;
  double floor;
  double ceiling;
} netbody_neighbour;

/** The measures of an element's own body: its net body, less what other elements keep. What is unknown is
 * NaN. */
typedef struct netbody_junctions {
  size_t size;
  double own_volume;
  double contact_area;
  double free_side_area;
  double free_soffit_area;
  double free_top_area;
  const netbody_neighbour* const* neighbours; /**< In order of id. */
  size_t neighbour_count;
} netbody_junctions;

/** NULL unless junctions were asked for, and the element is selected and has a trusted net body. Valid as
 * long as `element` is. */
const netbody_junctions* netbody_element_junctions(const netbody_element* element);

/** Fills `matrix` with 16 numbers, column by column, that take the world in metres to the map in metres.
 * False if the model has no map conversion. */
bool netbody_map_matrix(const netbody_model* model, double* matrix);

/** The whole that aggregates the element, or else what contains it, or 0. */
uint64_t netbody_element_parent(const netbody_element* element);

/** The opening that the element fills, or 0. */
uint64_t netbody_element_fills(const netbody_element* element);

/** An ancestor of elements: a project, a site, a building, a storey, a space, or a whole such as a stair. */
typedef struct netbody_tree_node {
  size_t size;
  uint64_t id;
  const char* global_id;
  const char* ifc_class;
  const char* name;
  uint64_t parent;
  double elevation; /**< Of a storey, as the model states it. Otherwise NaN. */
  double level;     /**< Of a storey, its z in the world. Otherwise NaN. */
} netbody_tree_node;

/** Borrows what it is given, and is called in order of id on the caller's thread. */
typedef void (*netbody_tree_callback)(void* user, const netbody_tree_node* node);

/** Gives the ancestors of the selected elements. */
bool netbody_tree(const netbody_model* model, const netbody_options* options, netbody_tree_callback callback,
                  void* user, netbody_error* error);

/** One use of a mesh that many may share. An item whose faces differ in colour has one for each colour. */
typedef struct netbody_instance {
  size_t size;
  uint64_t mesh_id;     /**< Equal for equal meshes, in every element, call and model. */
  uint64_t item;        /**< The instance number of the solid that it comes from. */
  uint64_t style;       /**< Equal for equal styles of one model; 0 if the file gives none. */
  double transform[16]; /**< Column by column. Maps the mesh to the world. It may scale, and never mirrors. */
  float colour[4];      /**< In sRGB: the file's, or else one that suits the element's class. */
} netbody_instance;

/** The instances of the net body, from 0 on. NULL past the last. Valid as long as `element` is. */
const netbody_instance* netbody_element_instance(const netbody_element* element, size_t index);

/** Builds the mesh of that instance, with its transform. Call it once for each `mesh_id`. Release the result
 * with netbody_mesh_free. */
const netbody_mesh* netbody_instance_mesh(const netbody_element* element, size_t index, netbody_error* error);

/** Another handle on the same model. In the meshes of its instances, faces that meet at less than `degrees`
 * are one smooth surface. It keeps all else of `model`, and netbody_with keeps the angle. Close both handles.
 */
netbody_model* netbody_with_crease_angle(const netbody_model* model, double degrees, netbody_error* error);

/** Resolves an opening or a projection so that the transforms of its meshes map into the frame of its host.
 * Fills those of `host` and `frame` that are not NULL: the latter has 16 numbers, column by column, from that
 * frame to the world. Release the result with netbody_element_free. */
netbody_element* netbody_resolve_feature(const netbody_model* model, uint64_t id,
                                         const netbody_options* options, uint64_t* host, double* frame,
                                         netbody_error* error);

/** Points in a row. */
typedef struct netbody_path {
  const double* points; /**< x, y, z for each. */
  size_t count;
} netbody_path;

/** What a plane cuts of one item, or of one layer. */
typedef struct netbody_cap {
  size_t size;
  const netbody_path* loops; /**< Seen from in front, outer ones run counter-clockwise and holes clockwise. */
  size_t loop_count;
  const double* vertices; /**< These and the indices fill the loops, and face along the normal. */
  size_t vertex_count;
  const uint32_t* indices;
  size_t triangle_count;
  double area;
  uint64_t item;
  const char* material; /**< Of a layer. Otherwise empty. */
  float colour[4];      /**< As in netbody_instance. */
} netbody_cap;

typedef struct netbody_section {
  size_t size;
  const netbody_cap* const* caps;
  size_t cap_count;
  /** The same area again, divided among the layers. An element has them if it was resolved with a takeoff. */
  const netbody_cap* const* layers;
  size_t layer_count;
  const netbody_path* lines; /**< Where the plane cuts a surface that encloses nothing. */
  size_t line_count;
} netbody_section;

/** What lies just in front of a plane in the world, on the side of its normal. `point` and `normal` have
 * three numbers each. The result outlives the element; release it with netbody_section_free. */
const netbody_section* netbody_element_section(const netbody_element* element, const double* point,
                                               const double* normal, netbody_error* error);
void netbody_section_free(const netbody_section* section);

/** A mesh that the caller has made. */
typedef struct netbody_operand {
  size_t size;
  const double* vertices; /**< x, y, z for each. */
  size_t vertex_count;
  const uint32_t* indices; /**< Three for each triangle, counter-clockwise seen from outside. */
  size_t triangle_count;
  /** 16 numbers, column by column, or NULL. Maps the host into the world, and a feature into the host's
   * frame. */
  const double* placement;
  bool projection; /**< Whether this feature is joined to the host, not taken from it. */
} netbody_operand;

/** Resolves the first of `count` operands with the others as its features, whose ids are their places. Fails
 * on arrays that are no mesh; a mesh that is no solid shows in the status. `extras` may be NULL, and gives no
 * takeoff here. Release the result with netbody_element_free. */
netbody_element* netbody_cut(const netbody_operand* operands, size_t count, const netbody_options* options,
                             const netbody_extras* extras, netbody_error* error);

/** The same. `normals` has an entry for each operand: NULL, or x, y and z for each of its vertices. A smooth
 * surface then stays smooth in the meshes of the result's instances. */
netbody_element* netbody_cut_with_normals(const netbody_operand* operands, const double* const* normals,
                                          size_t count, const netbody_options* options,
                                          const netbody_extras* extras, netbody_error* error);

/** A set of points in space that flat faces bound. It is exact, has no tolerance, and needs no model. */
typedef struct netbody_solid netbody_solid;

/** Zero is the default of every field, and NULL stands for all defaults. */
typedef struct netbody_solid_options {
  size_t size;
  uint64_t max_work; /**< Steps of work in one call. */
  uint32_t threads;  /**< All cores by default. The results do not depend on it. */
  /** Asked about once a millisecond, on the caller's thread. Returning true makes the call fail. */
  bool (*cancelled)(void* user);
  void* user;
} netbody_solid_options;

/** The points round which a closed mesh winds a positive number of times, so its triangles may cross. Fails
 * on an open mesh, and on a number that is not finite. `id` names it in origins. Release this and the next
 * two results with netbody_solid_free. */
netbody_solid* netbody_solid_create(const netbody_operand* mesh, uint64_t id,
                                    const netbody_solid_options* options, netbody_error* error);

typedef enum netbody_operation {
  NETBODY_UNION = 0,
  NETBODY_DIFFERENCE = 1, /**< The first, less all the others. */
  NETBODY_INTERSECTION = 2
} netbody_operation;

netbody_solid* netbody_solid_combine(netbody_operation operation, const netbody_solid* const* solids,
                                     size_t count, const netbody_solid_options* options,
                                     netbody_error* error);

/** `matrix` has 16 numbers, column by column. This is the one operation that rounds. */
netbody_solid* netbody_solid_transform(const netbody_solid* solid, const double* matrix,
                                       const netbody_solid_options* options, netbody_error* error);
void netbody_solid_free(netbody_solid* solid);

/** Fills those of the three that are not NULL. */
bool netbody_solid_measure(const netbody_solid* solid, double* volume, double* area, int32_t* genus,
                           netbody_error* error);

/** As netbody_element_section. It has one cap, or none. */
const netbody_section* netbody_solid_section(const netbody_solid* solid, const double* point,
                                             const double* normal, netbody_error* error);

typedef struct netbody_origin {
  uint64_t solid;    /**< The id of the solid on whose surface a triangle lies. */
  uint32_t triangle; /**< The triangle of that solid's mesh that holds its centre. */
} netbody_origin;

/** A closed mesh, with each vertex rounded to doubles. */
typedef struct netbody_surface {
  size_t size;
  const double* vertices; /**< x, y, z for each. */
  size_t vertex_count;
  const uint32_t* indices; /**< Three for each triangle, counter-clockwise seen from outside. */
  size_t triangle_count;
  const netbody_origin* origins; /**< One for each triangle; NULL unless it was traced. */
} netbody_surface;

/** With `traced`, it is divided where its faces come from different solids, and has origins. It outlives the
 * solid; release it with netbody_surface_free. */
const netbody_surface* netbody_solid_surface(const netbody_solid* solid, bool traced,
                                             const netbody_solid_options* options, netbody_error* error);
void netbody_surface_free(const netbody_surface* surface);

#if defined(__GNUC__) && !defined(_WIN32)
#pragma GCC visibility pop
#endif

#ifdef __cplusplus
}
#endif

#endif
