"""Net bodies and quantities of IFC elements, and exact booleans on meshes.

    records = netbody.open("house.ifc").records()

Lengths are metres. All the work is done with the GIL released, and every result but a Solid can be pickled.
"""

from ._arrays import resolve
from ._core import Error
from ._core import version as __version__
from ._model import Model, from_bytes, open
from ._options import ElementOptions, GeometryOptions, ModelOptions, OpenOptions, Selection
from ._results import (
    Body,
    Element,
    Feature,
    Finding,
    HostedFeature,
    Junctions,
    Listing,
    MapConversion,
    Material,
    Mesh,
    Neighbour,
    Note,
    Part,
    PropertyValue,
    Quantities,
    Record,
    Takeoff,
    Total,
    TreeNode,
)
from ._sections import Cap, ElementSection
from ._solid import Solid, SolidOptions, TracedMesh, difference, intersection, union

__all__ = [
    "Body",
    "Cap",
    "Element",
    "ElementOptions",
    "ElementSection",
    "Error",
    "Feature",
    "Finding",
    "GeometryOptions",
    "HostedFeature",
    "Junctions",
    "Listing",
    "MapConversion",
    "Material",
    "Mesh",
    "Model",
    "ModelOptions",
    "Neighbour",
    "Note",
    "OpenOptions",
    "Part",
    "PropertyValue",
    "Quantities",
    "Record",
    "Selection",
    "Solid",
    "SolidOptions",
    "Takeoff",
    "Total",
    "TracedMesh",
    "TreeNode",
    "__version__",
    "difference",
    "from_bytes",
    "intersection",
    "open",
    "resolve",
    "union",
]
