"""The values that calls return. They hold nothing of the model, so they pickle and outlive it."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, NotRequired, TypedDict

import numpy as np
from numpy.typing import NDArray

Status = Literal["ok", "repaired", "empty", "open", "partial", "failed"]
EnginePath = Literal["none", "clip", "nef"]
# Lengths, areas, volumes and masses are in SI units. Several values and a range are one string.
PropertyValue = str | bool | int | float | None

# One row of a takeoff, with the columns of the command's CSV. None is a value that cannot be trusted.
# A takeoff adds a key for each base quantity too, such as "base.NetSideArea", and `columns` its own.
# Junctions add theirs, such as "junctions.OwnVolume".
Record = TypedDict(
    "Record",
    {
        "id": int,
        "global_id": str,
        "class": str,
        "name": str,
        "storey": str,
        "status": Status,
        "engine": EnginePath,
        "features": int,
        "GrossVolume": float | None,
        "NetVolume": float | None,
        "GrossSurfaceArea": float | None,
        "NetSurfaceArea": float | None,
        "SurfaceGenusBeforeFeatures": int | None,
        "SurfaceGenusAfterFeatures": int | None,
        "notes": str,
        "type": str,
        "material": str,
        "feature_volumes": NotRequired[dict[str, float | None]],  # By the feature's id, with per_feature.
        "material_volumes": NotRequired[dict[str, float | None]],  # With a takeoff.
    },
)

# An element as far as it is known without its geometry.
Listing = TypedDict(
    "Listing",
    {
        "id": int,
        "global_id": str,
        "class": str,
        "name": str,
        "storey": str,
        "type": str,
        "material": str,
        "parent": int | None,  # The whole that aggregates it, or else what contains it.
        "fills": NotRequired[int],  # The opening that it fills.
    },
)

# An ancestor of elements: a project, a site, a building, a storey, a space, or a whole such as a stair.
TreeNode = TypedDict(
    "TreeNode",
    {
        "id": int,
        "global_id": str,
        "class": str,
        "name": str,
        "parent": int | None,
        "elevation": NotRequired[float | None],  # Of a storey, as the model states it.
        "level": NotRequired[float | None],  # Of a storey, its z in the world.
    },
)


class MapConversion(TypedDict):
    """Where the model's world lies on a map."""

    crs: str
    origin: list[float]  # Eastings, northings and height, in metres.
    x_axis: list[float]  # The world's x axis on the map.
    scale: float  # As the file states it.
    factors: list[float]  # A further scale along each of the world's axes.
    matrix: list[float]  # 16 numbers, column by column, from the world in metres to the map in metres.


class Material(TypedDict):
    """A layer, a constituent, or the one material of an element."""

    name: str
    thickness: float | None
    air_gap: bool
    density: float | None
    GrossVolume: float | None
    NetVolume: float | None
    NetArea: float | None
    GrossWeight: float | None
    NetWeight: float | None


class Total(TypedDict):
    """The sums of one group of elements."""

    by: dict[str, PropertyValue]  # The group's value in each column.
    elements: int
    GrossVolume: float | None
    NetVolume: float | None
    NetArea: float | None
    NetWeight: float | None
    Length: float | None
    AreaByRule: NotRequired[float | None]  # With min_opening_area.
    OwnVolume: NotRequired[float | None]  # These five come with junctions, unless the total is by material.
    ContactArea: NotRequired[float | None]
    FreeSideArea: NotRequired[float | None]
    FreeSoffitArea: NotRequired[float | None]
    FreeTopArea: NotRequired[float | None]
    left_out: dict[str, int]  # For each sum that lacks some elements or layers, how many.


@dataclass(frozen=True)
class Note:
    """One thing that a result says about itself."""

    code: str  # A fixed name, such as "open_surface".
    instance: int | None  # The item, feature or instance that the text names first.
    text: str
    # "fault", "repair", "reading", "approximate" or "remark". Notes are compared without it.
    kind: str = field(default="remark", compare=False)


@dataclass(frozen=True)
class Finding:
    """What a check found."""

    id: int
    global_id: str
    rule: str
    message: str


@dataclass(frozen=True)
class Takeoff:
    """Base quantities by the standard's names. One that is not defined for the shape is absent."""

    base: dict[str, float]
    division: str  # How the volume was divided among the materials; "shares" is only an estimate.
    materials: tuple[Material, ...]
    features: tuple[dict[str, float], ...]  # What each void takes, in the order of Body.features.
    of_parts: bool = False  # It has only lengths and areas, since its parts have rows of their own.


@dataclass(frozen=True)
class Neighbour:
    """An element with which another shares volume or area."""

    id: int
    overlap: float | None  # Cubic metres that the two net bodies share.
    contact: float | None  # Square metres where the two own bodies touch.
    wall: float | None = None  # In the list of a space, these three divide the contact.
    floor: float | None = None
    ceiling: float | None = None


@dataclass(frozen=True)
class Junctions:
    """The measures of an element's own body: its net body, less what other elements keep."""

    own_volume: float | None
    contact_area: float | None
    free_side_area: float | None
    free_soffit_area: float | None
    free_top_area: float | None
    neighbours: tuple[Neighbour, ...]  # In order of id.


class Quantities(NamedTuple):
    """Qto_BodyGeometryValidation, in cubic and square metres. None is a value that cannot be trusted."""

    gross_volume: float | None
    net_volume: float | None
    gross_surface_area: float | None
    net_surface_area: float | None
    genus_before_features: int | None
    genus_after_features: int | None


class Feature(NamedTuple):
    """What became of one void or projection."""

    id: int
    kind: Literal["void", "projection"]
    outcome: Literal["cut", "missed", "skipped", "failed"]
    volume: float | None  # Cubic metres that this void alone takes, if per_feature is set.
    global_id: str
    ifc_class: str
    name: str


@dataclass(frozen=True, eq=False)
class Mesh:
    """Triangles that share their vertices, in a frame of their own."""

    vertices: NDArray[np.float64]  # Shape (n, 3), metres.
    triangles: NDArray[np.uint32]  # Shape (m, 3), counter-clockwise seen from outside.
    placement: NDArray[np.float64] = field(default_factory=lambda: np.eye(4))  # Acts on column vectors.
    # Either of these keeps a smooth surface smooth in the parts that resolve() gives.
    surfaces: NDArray[np.uint32] | None = (
        None  # A label for each triangle; one label is one plane or smooth surface.
    )
    normals: NDArray[np.float64] | None = None  # Shape (n, 3).

    def placed_vertices(self) -> NDArray[np.float64]:
        """The vertices after the placement: in the world's coordinates, for the mesh of a result."""
        placement = np.asarray(self.placement)
        placed: NDArray[np.float64] = self.vertices @ placement[:3, :3].T + placement[:3, 3]
        return placed


@dataclass(frozen=True, eq=False)
class Part:
    """One item of a net body, or those of its faces that have one colour, as a GPU takes it.

    The parts' triangles, in turn, are those of Body.mesh.
    """

    positions: NDArray[np.float32]  # Shape (n, 3), from the part's centre.
    normals: NDArray[np.float32]  # The file's own, or else flat on planes and smooth on curves.
    indices: NDArray[np.uint32]  # Shape (m, 3).
    edges: NDArray[np.float32]  # Two positions for each edge that a drawing shows.
    placement: NDArray[np.float64]  # Into the world. It may scale.
    colour: NDArray[np.float32]  # Red, green and blue in sRGB, and opacity.
    styled: bool  # Whether the colour is the file's, and not one that suits the class.
    item: int


@dataclass(frozen=True, eq=False)
class Body:
    """A host after its features."""

    status: Status
    engine: EnginePath  # The slowest path that it needed.
    quantities: Quantities
    features: tuple[Feature, ...]
    notes: tuple[str, ...]
    mesh: Mesh  # The best there is, whatever the status.
    coded_notes: tuple[Note, ...] = ()
    gross: Mesh | None = None
    face_features: NDArray[np.uint64] | None = None  # For each triangle, the feature that made it, or 0.
    parts: tuple[Part, ...] | None = None


@dataclass(frozen=True, eq=False)
class Element:
    """The result for one element of a model."""

    id: int  # The instance number.
    global_id: str
    ifc_class: str
    name: str
    storey: str
    type: str
    material: str
    body: Body
    takeoff: Takeoff | None = None
    columns: dict[str, PropertyValue] = field(default_factory=dict)
    junctions: Junctions | None = None  # None too if it has no trusted net body.
    parent: int | None = None  # The whole that aggregates it, or else what contains it.
    fills: int | None = None  # The opening that it fills.


@dataclass(frozen=True, eq=False)
class HostedFeature:
    """An opening or a projection, ready to be cut from its host again."""

    element: Element  # The placement of its mesh maps into the host's frame, and not into the world.
    host: int
    frame: NDArray[np.float64]  # From the host's frame to the world.


def notes_from(fields: dict[str, Any]) -> tuple[Note, ...]:
    return tuple(Note(**note) for note in fields["coded_notes"])


def _part_from(part: dict[str, Any]) -> Part:
    placement = part["matrix"].T
    return Part(
        **part["mesh"], placement=placement, colour=part["colour"], styled=part["styled"], item=part["item"]
    )


_QUANTITIES = (
    "GrossVolume",
    "NetVolume",
    "GrossSurfaceArea",
    "NetSurfaceArea",
    "SurfaceGenusBeforeFeatures",
    "SurfaceGenusAfterFeatures",
)
_FEATURE = ("id", "kind", "outcome", "volume", "global_id", "class", "name")


def body_from(fields: dict[str, Any]) -> Body:
    return Body(
        fields["status"],
        fields["engine"],
        Quantities._make(fields[name] for name in _QUANTITIES),
        tuple(Feature._make(feature.get(name) for name in _FEATURE) for feature in fields["features"]),
        tuple(fields["notes"]),
        Mesh(**fields["mesh"]),
        notes_from(fields),
        Mesh(**fields["gross"]) if "gross" in fields else None,
        fields.get("face_features"),
        tuple(map(_part_from, fields["parts"])) if "parts" in fields else None,
    )


def _takeoff_from(fields: dict[str, Any]) -> Takeoff:
    features = tuple(feature.get("base", {}) for feature in fields["features"])
    return Takeoff(
        fields["base"], fields["division"], tuple(fields["materials"]), features, "of_parts" in fields
    )


def _junctions_from(fields: dict[str, Any]) -> Junctions:
    return Junctions(
        fields["OwnVolume"],
        fields["ContactArea"],
        fields["FreeSideArea"],
        fields["FreeSoffitArea"],
        fields["FreeTopArea"],
        tuple(Neighbour(**neighbour) for neighbour in fields["neighbours"]),
    )


def element_from(fields: dict[str, Any]) -> Element:
    return Element(
        fields["id"],
        fields["global_id"],
        fields["class"],
        fields["name"],
        fields["storey"],
        fields["type"],
        fields["material"],
        body_from(fields),
        _takeoff_from(fields) if "base" in fields else None,
        fields.get("columns", {}),
        _junctions_from(fields["junctions"]) if fields.get("junctions") else None,
        fields["parent"],
        fields.get("fills"),
    )
