"""The keyword arguments that the package's calls take. One that is left out has the library's default."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, TypedDict


class OpenOptions(TypedDict, total=False):
    """Past one of the limits, the file is refused."""

    threads: int  # For indexing; all cores by default.
    max_unpacked_bytes: int  # Of the model inside an archive.
    max_list_depth: int  # Lists within each other in one instance.


class GeometryOptions(TypedDict, total=False):
    """Past one of the limits, an item or a feature is refused with a note."""

    engine: Literal["auto", "nef"]  # "nef" sends every boolean through Nef polyhedra, to the same result.
    tolerance: float | None  # Metres. Faces within it of each other are one face.
    circle_segments: int  # Facets on a full circle, at least 8.
    per_feature: bool  # Fill Feature.volume.
    min_void: float  # Cubic metres. A void that alone takes less is not deducted.
    fuse_items: bool  # Measure the union of an element's items instead of their sum.
    strict: bool  # Take the standard's reading, and leave approximate values blank.
    max_shape_depth: int
    max_triangles: int
    max_nef_triangles: int
    max_work: int
    gross: bool  # Fill Body.gross.
    face_features: bool  # Fill Body.face_features.
    crease_angle: float  # Degrees. In Body.parts, faces that meet at less than this are one smooth surface.
    parts: bool  # Fill Body.parts.


class ElementOptions(GeometryOptions, total=False):
    """Densities and a rule of measurement imply a takeoff."""

    takeoff: bool  # Fill Element.takeoff, and add its columns to a record.
    densities: Mapping[str, float] | str | bytes  # kg/m³ by material, or the content of such a CSV file.
    min_opening_area: float | None  # Square metres. The areas by rule deduct only larger openings.
    # Fill Element.columns, and add them to a record: "SET.PROPERTY", "*.PROPERTY", "ObjectType",
    # "Classification" or "ClassificationName".
    columns: str | Sequence[str]


class Selection(TypedDict, total=False):
    """Which elements get a result. A class takes its subtypes along, and commas may separate classes."""

    include: str | Sequence[str]  # Every IfcElement by default; spaces and sites only by name.
    exclude: str | Sequence[str]
    only_voided: bool


class ModelOptions(ElementOptions, Selection, total=False):
    """For a run over a model. A priority and own bodies imply junctions."""

    junctions: bool  # Fill Element.junctions, and add their columns to a record.
    priority: str | Sequence[str]  # The first of these classes keeps what two elements share.
    own_bodies: bool  # Body.mesh and Body.parts show the own body, wherever that is known.
    threads: int  # All cores by default. The results do not depend on it.


def checked(options: Mapping[str, object], kind: type) -> dict[str, object]:
    """The options as _core takes them. Raises TypeError on one that `kind` does not have."""
    for name in options:
        if name not in kind.__annotations__:
            raise TypeError(f"unknown option {name!r}; the options are {', '.join(kind.__annotations__)}")
    return dict(_plain(name, value) for name, value in options.items())


def names_of(columns: Iterable[str]) -> list[str]:
    return [columns] if isinstance(columns, str) else list(columns)


def _plain(name: str, value: object) -> tuple[str, object]:
    if (
        name in ("include", "exclude", "priority")
        and isinstance(value, Iterable)
        and not isinstance(value, str)
    ):
        return name, ",".join(value)
    if name == "columns" and isinstance(value, Iterable):
        return name, names_of(value)
    if name == "densities" and isinstance(value, Mapping):
        return "density_table", dict(value)
    return name, value
