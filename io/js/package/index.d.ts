// Net bodies and quantities of IFC elements. Lengths are metres, and the world's z is up.
//
// Results have the keys of the command's CSV and JSON, and `null` is a value that cannot be trusted. They are
// plain data: they outlive their model, and can be posted from a worker.

/**
 * Opens a STEP file, plain or zipped. Rejects if it cannot be read as a whole; local damage spoils only the
 * elements that depend on it. Options given here hold for every call on the model that does not set its own.
 */
export function open(bytes: ArrayBufferView | ArrayBuffer | BlobLike, options?: OpenOptions): Promise<Model>;

/**
 * The host, joined with its projections, less its voids. Features are numbered from 1, voids first. Rejects on
 * arrays that are no mesh; a mesh that is no solid shows in the status.
 */
export function cut(host: Host, voids?: Operand[], options?: GeometryOptions & { projections?: Operand[] }): Promise<Element>;

/** Loads the module ahead of time, or from another place than beside this file. Calling it is optional. */
export function init(source?: ModuleSource): Promise<void>;

/**
 * An address as a string or a URL, the module's bytes, or a WebAssembly.Module. These types name nothing that only a
 * browser or only Node has.
 */
export type ModuleSource = string | object;

/** A Blob or a File. */
export interface BlobLike {
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** Each call works on the calling thread, so use a worker in a page. Each throws an Error if it cannot be done. */
export interface Model {
  readonly info: Info;
  /** The elements that `records` would give, without resolving them. */
  list(options?: Options): Listing[];
  /** A row for each selected element, in order of id. */
  records(options?: Options): Row[];
  /** The same elements with their meshes, resolved a few at a time as they are asked for. */
  elements(options?: Options): Generator<Element, void, undefined>;
  /** One element, by instance number or GlobalId. Calls with equal options share their caches. */
  resolve(key: number | string, options?: Options): Element;
  /** An opening or a projection, by its instance number, in the frame of its host. `cut` takes its parts as they are. */
  feature(id: number, options?: Options): HostedFeature;
  /** The ancestors of the selected elements, in order of id. */
  tree(options?: Options): TreeNode[];
  /**
   * The section through the selected elements, in order of id. The first call resolves them and keeps their bodies, so
   * that further calls with the same options are quick enough for a slider.
   */
  section(plane: Plane, options?: Options): ElementSection[];
  /** An object's properties and stored quantities, with those of its type, by set and then by name. */
  properties(key: number | string): Record<string, Record<string, PropertyValue>>;
  /** A takeoff's totals by the columns of `groupBy`, or else one of all elements. */
  totals(options?: Options): Total[];
  /** Breaches of the rules on voids, and stored quantities that are wrong. */
  check(options?: Options): Finding[];
  /** A file as the command writes it. 'ifc' is the model with its quantities; 'report' is the HTML report's data. */
  write(format: 'ifc' | 'csv' | 'json' | 'xlsx' | 'glb' | 'obj' | 'svg' | 'report', options?: Options): Uint8Array;
  /** Lets go of the model's memory. */
  close(): void;
}

export interface GeometryOptions {
  /** 'nef' sends every boolean through Nef polyhedra: the same result, far more slowly. */
  engine?: 'auto' | 'nef';
  /** Faces within it of each other are one face. By default the model's own precision. */
  tolerance?: number;
  /** Facets on a full circle, at least 8. */
  circleSegments?: number;
  /** Gives each void the volume that it alone takes. */
  perFeature?: boolean;
  /** Cubic metres. A void that alone takes less is not deducted. */
  minVoid?: number;
  /** Measures the union of an element's items instead of their sum. */
  fuseItems?: boolean;
  /** Takes the standard's reading, and leaves approximate values blank. */
  strict?: boolean;
  /** Fills `Element.gross`. */
  gross?: boolean;
  /** Fills `Part.face_features`. */
  faceFeatures?: boolean;
  /** Degrees. Faces that meet at less than this are shaded as one surface, with no edge between them. */
  creaseAngle?: number;
  /** Fills `Mesh.edges`. */
  edges?: boolean;
  /** Past one of these limits, an item or a feature is refused with a note. */
  maxShapeDepth?: number;
  maxTriangles?: number;
  maxNefTriangles?: number;
  maxWork?: number;
}

export interface Options extends GeometryOptions {
  /** A class takes its subtypes along. By default every IfcElement; spaces and sites only by name. */
  include?: string | string[];
  exclude?: string | string[];
  onlyVoided?: boolean;
  /** Adds base quantities, materials and weights. The next two imply it. */
  takeoff?: boolean;
  /** kg/m³ by material, or the content of such a CSV file. */
  densities?: Record<string, number> | string | ArrayBufferView | ArrayBuffer;
  /** Square metres. The areas by rule deduct only larger openings. */
  minOpeningArea?: number;
  /** Added to rows and elements: 'SET.PROPERTY', '*.PROPERTY', 'ObjectType', 'Classification' or 'ClassificationName'. */
  columns?: string | string[];
  /** For `totals` and `write`: built-in columns such as 'storey', or any that `columns` takes. It implies a takeoff. */
  groupBy?: string | string[];
  /** Adds what the selected elements share, and where they touch. The next two imply it. */
  junctions?: boolean;
  /** The first of these classes keeps what two elements share. */
  priority?: string | string[];
  /** Gives each element its own body as its `parts`, wherever that is known. */
  ownBodies?: boolean;
  /** For `write`: adds the findings to the JSON and the report. */
  check?: boolean;
  /** The share by which a stored quantity may be off; 0.01 by default. */
  threshold?: number;
  /** For `write('ifc')` with a takeoff: replaces the exporter's base quantities. */
  replaceQuantities?: boolean;
  /** For `write`: places the bodies by the model's map conversion. */
  onMap?: boolean;
  /** For `write('glb')`: names the nodes by their GlobalId. */
  globalIdNames?: boolean;
  /** For `write('svg')`: the height of the plans above each storey; 1.2 m by default. */
  section?: number;
  /** For `write`: what the output calls the model's file. */
  name?: string;
  /** Called after each element. An exception from it cancels the call, and passes through. */
  progress?: (done: number, total: number) => void;
}

export interface OpenOptions extends Options {
  /** Bytes that this model may take, up to the 4 GiB that WebAssembly allows. */
  maxMemory?: number;
  maxUnpackedBytes?: number;
  maxListDepth?: number;
}

export type Status = 'ok' | 'repaired' | 'empty' | 'open' | 'partial' | 'failed';

export interface Note {
  /** A fixed name, such as 'open_surface'. */
  code: string;
  instance: number | null;
  text: string;
  /** A repair has one meaning, a reading overrules the standard, and an approximate value may miss the bounds. */
  kind: 'fault' | 'repair' | 'reading' | 'approximate' | 'remark';
}

export interface Info {
  schema: string;
  /** Metres in one of the file's units of length. */
  length_unit: number;
  tolerance: number;
  /** Where the world lies on a map. `matrix`, column by column, takes the world in metres to the map in metres. */
  map_conversion: { crs: string; origin: number[]; x_axis: number[]; scale: number; factors: number[]; matrix: number[] } | null;
  /** What was assumed about the file as a whole. */
  notes: string[];
  coded_notes: Note[];
}

export interface Entity {
  /** The instance number. */
  id: number;
  global_id: string;
  class: string;
  name: string;
}

export interface Named extends Entity {
  storey: string;
  type: string;
  material: string;
}

export interface InTree {
  /** The whole that aggregates it, or else what contains it. */
  parent: number | null;
  /** The opening that it fills. */
  fills?: number;
}

export interface Listing extends Named, InTree {}

export interface TreeNode extends Entity {
  parent: number | null;
  /** Of a storey, as the model states it. */
  elevation?: number | null;
  /** Of a storey, its z in the world. */
  level?: number | null;
}

/** Qto_BodyGeometryValidation. */
export interface Measured extends Named {
  status: Status;
  engine: 'none' | 'clip' | 'nef';
  GrossVolume: number | null;
  NetVolume: number | null;
  GrossSurfaceArea: number | null;
  NetSurfaceArea: number | null;
  SurfaceGenusBeforeFeatures: number | null;
  SurfaceGenusAfterFeatures: number | null;
}

export interface Row extends Measured {
  /** How many apply to it. */
  features: number;
  notes: string;
  /** By the feature's id, with `perFeature`. */
  feature_volumes?: Record<string, number | null>;
  /** With a takeoff, as are the columns such as 'base.NetSideArea'. */
  material_volumes?: Record<string, number | null>;
  [column: `base.${string}`]: number | null | undefined;
  /** With `junctions`, such as 'junctions.OwnVolume'. */
  [column: `junctions.${string}`]: number | null | undefined;
  /** Those that `columns` adds. */
  [column: `${string}.${string}`]: PropertyValue | undefined;
  ObjectType?: string | null;
  Classification?: string | null;
  ClassificationName?: string | null;
}

/** Lengths, areas, volumes and masses are in SI units. Several values and a range are one string. */
export type PropertyValue = string | number | boolean | null;

export interface JunctionQuantities {
  /** Of the own body: the net body, less what other elements keep. */
  OwnVolume: number | null;
  ContactArea: number | null;
  FreeSideArea: number | null;
  FreeSoffitArea: number | null;
  FreeTopArea: number | null;
}

export interface Junctions extends JunctionQuantities {
  /** In order of id. */
  neighbours: Neighbour[];
}

export interface Neighbour {
  id: number;
  /** Cubic metres that the two net bodies share. */
  overlap: number | null;
  /** Square metres where the two own bodies touch. */
  contact: number | null;
  /** In the list of a space, these three divide `contact`. */
  wall?: number;
  floor?: number;
  ceiling?: number;
}

/** It has the junctions' quantities with `junctions`, unless it is by material. */
export interface Total extends Partial<JunctionQuantities> {
  /** The group's value in each column. */
  by: Record<string, PropertyValue>;
  elements: number;
  GrossVolume: number | null;
  NetVolume: number | null;
  NetArea: number | null;
  NetWeight: number | null;
  Length: number | null;
  /** With `minOpeningArea`. */
  AreaByRule?: number | null;
  /** For each sum that lacks some elements or layers, how many. */
  left_out: Partial<Record<string, number>>;
}

/** By the standard's names. One that is not defined for the shape is absent. */
export type BaseQuantities = Partial<Record<string, number>>;

export interface Material {
  name: string;
  thickness: number | null;
  air_gap: boolean;
  density: number | null;
  GrossVolume: number | null;
  NetVolume: number | null;
  NetArea: number | null;
  GrossWeight: number | null;
  NetWeight: number | null;
}

export interface Feature extends Entity {
  kind: 'void' | 'projection';
  outcome: 'cut' | 'missed' | 'skipped' | 'failed';
  /** With `perFeature`. */
  volume?: number | null;
  /** Why it failed or was skipped. */
  reason?: Note;
  /** With a takeoff, what this void takes. */
  base?: BaseQuantities;
}

export interface Element extends Measured, InTree {
  /** Of its placement, in the world. */
  origin: number[] | null;
  notes: string[];
  coded_notes: Note[];
  features: Feature[];
  /** The net body: the best there is, whatever the status. */
  parts: Part[];
  gross?: Part[];
  /** These three come with a takeoff. The division 'shares' is only an estimate. */
  base?: BaseQuantities;
  division?: 'none' | 'whole' | 'bands' | 'items' | 'shares' | 'profiles';
  materials?: Material[];
  /** Set if it has only lengths and areas, since its parts have rows of their own. */
  of_parts?: true;
  /** With `columns`. */
  columns?: Record<string, PropertyValue>;
  /** With `junctions`. It is null if the element has no trusted net body, or is not selected. */
  junctions?: Junctions | null;
}

/** The matrices of its parts map into the frame of its host, and not into the world. */
export interface HostedFeature extends Element {
  host: number;
  /** Column by column, from the host's frame to the world. */
  frame: number[];
}

/** A section shows what lies just in front of the plane, on the side of its normal. */
export interface Plane {
  point: ArrayLike<number>;
  /** Up, by default. */
  normal?: ArrayLike<number>;
}

/** `positions` and `indices` fill the loops, and face along the normal. */
export interface Cap extends Surface {
  /** x, y and z for each corner. Seen from in front, outer loops run counter-clockwise and holes clockwise. */
  loops: Float64Array[];
  area: number;
}

export interface ElementCap extends Cap {
  item: number;
  colour: number[];
}

/** Coordinates are those of the world. */
export interface ElementSection {
  id: number;
  /** One for each item that the plane cuts. */
  caps: ElementCap[];
  /** The same area again, divided among the layers of its material, if it has several. */
  layers: (ElementCap & { material: string; air_gap: boolean })[];
  /** Where the plane cuts a surface that encloses nothing. */
  lines: Float64Array[];
}

/** An item of a body. One whose faces differ in colour comes as a part for each. */
export interface Part {
  /** Within one iteration, parts of the same shape have the same object here. Upload it once. */
  mesh: Mesh;
  /** Column by column, from the mesh to the world. It may scale, and never mirrors. */
  matrix: number[];
  /** Red, green and blue in sRGB, and opacity, each from 0 to 1. */
  colour: number[];
  /** Whether the colour is the file's, and not one that suits the class. */
  styled: boolean;
  /** The instance number of the solid that it comes from. */
  item: number;
  /** For each triangle, the id of the feature that made it, or 0 if it is the host's own. */
  face_features?: Float64Array;
}

export interface Mesh {
  /** From 0, in the order in which the iteration first meets them. */
  id: number;
  /** x, y and z for each vertex, from the mesh's centre, so that floats stay accurate at map coordinates. */
  positions: Float32Array;
  /** The file's own, or else flat on planes and smooth on curves. */
  normals: Float32Array;
  /** Three for each triangle, counter-clockwise seen from outside. */
  indices: Uint32Array;
  /** With `edges`, two positions for each edge that a drawing shows. */
  edges: Float32Array;
}

export interface Operand {
  /** x, y and z for each vertex. */
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
  /** Column by column. Maps the host into the world, and a feature into the host's frame. */
  matrix?: ArrayLike<number>;
  /** x, y and z for each vertex. With them `cut` keeps a smooth surface smooth. */
  normals?: ArrayLike<number>;
}

export interface Host extends Operand {
  /** If given, the features' matrices are relative to this frame, and not to `matrix`. See `HostedFeature`. */
  frame?: ArrayLike<number>;
}

export interface Finding {
  id: number;
  global_id: string;
  rule: string;
  message: string;
}

/**
 * A set of points in space that flat faces bound. It is exact, has no tolerance, and never changes. Each call works on
 * the calling thread, and throws an Error if it cannot be done.
 */
export class Solid {
  private constructor();
  /**
   * The points round which a closed mesh winds a positive number of times, so its triangles may cross. Rejects on an
   * open mesh, and on a number that is not finite. `id` names the solid in what `traced` gives.
   */
  static from(mesh: Operand, options?: SolidOptions & { id?: number }): Promise<Solid>;
  readonly volume: number;
  readonly area: number;
  /** Summed over the shells. */
  readonly genus: number;
  /** Closed and facing outward, with each vertex rounded. `from` takes it back. */
  mesh(): Surface;
  /** The same surface, divided where its faces come from different solids. */
  traced(options?: SolidOptions): TracedSurface;
  /** Empty if the plane misses it. */
  section(plane: Plane): Cap;
  /** `matrix` has 16 numbers, column by column. This is the one operation that rounds. */
  transformed(matrix: ArrayLike<number>, options?: SolidOptions): Solid;
  /** Lets go of its memory now, which otherwise waits for the garbage collector. */
  close(): void;
}

export function union(solids: Iterable<Solid>, options?: SolidOptions): Solid;
export function difference(solid: Solid, cutters: Iterable<Solid>, options?: SolidOptions): Solid;
export function intersection(solids: Iterable<Solid>, options?: SolidOptions): Solid;

export interface SolidOptions {
  /** Steps that the call may take, of some nanoseconds each. */
  maxWork?: number;
  /** Asked about once a millisecond. The call throws once it returns true. */
  cancelled?: () => boolean;
}

export interface Surface {
  positions: Float64Array;
  indices: Uint32Array;
}

export interface TracedSurface extends Surface {
  /** For each triangle, the id of the solid on whose surface it lies. */
  solids: Float64Array;
  /** For each triangle, the one of that solid's mesh that holds its centre. */
  sources: Uint32Array;
}
