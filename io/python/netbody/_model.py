"""An IFC model: open it, then resolve one element or all of them."""

import builtins
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import Any, Unpack

from numpy.typing import ArrayLike

from . import _core
from ._options import ElementOptions, ModelOptions, OpenOptions, Selection, checked, names_of
from ._results import (
    Element,
    Finding,
    HostedFeature,
    Listing,
    MapConversion,
    Note,
    PropertyValue,
    Record,
    Total,
    TreeNode,
    element_from,
    notes_from,
)
from ._sections import ElementSection, plane_of, section_from

Progress = Callable[[int, int], object]


class Model:
    """What open() and from_bytes() return. Any number of threads may use it at once."""

    schema: str  # As the file's header names it.
    length_unit: float  # Metres in one of the file's units of length.
    tolerance: float  # Metres: the file's Precision, held between 0.01 mm and 0.5 mm.
    notes: tuple[str, ...]  # What was assumed about the file as a whole.
    coded_notes: tuple[Note, ...]  # The same, with their codes.
    map_conversion: MapConversion | None

    def __init__(self, model: _core.Model) -> None:
        self._model = model
        self._sliced: tuple[dict[str, object], _core.Slicer] | None = None
        info = model.info()
        self.schema, self.length_unit, self.tolerance = info["schema"], info["length_unit"], info["tolerance"]
        self.notes, self.coded_notes = tuple(info["notes"]), notes_from(info)
        self.map_conversion = info["map_conversion"]

    def list(self, **options: Unpack[Selection]) -> builtins.list[Listing]:
        """The elements that records() would give, without resolving them."""
        return list(self._model.list(checked(options, Selection)))

    def records(
        self, *, progress: Progress | None = None, **options: Unpack[ModelOptions]
    ) -> builtins.list[Record]:
        """A row for each selected element, in order of id, as pandas.DataFrame takes them.

        `progress` is called with how many candidates are done, and their total. An exception from it
        cancels the run. Raises Error on a class that no schema has.
        """
        return list(self._results(_core.Job.RECORDS, checked(options, ModelOptions), progress))

    def elements(
        self, *, progress: Progress | None = None, **options: Unpack[ModelOptions]
    ) -> Iterator[Element]:
        """Like records(), but with meshes, and resolved as they are read. Dropping the iterator cancels."""
        return map(element_from, self._results(_core.Job.ELEMENTS, checked(options, ModelOptions), progress))

    def resolve(self, key: int | str, **options: Unpack[ElementOptions]) -> Element:
        """One element, by instance number or GlobalId. Raises Error if there is none such with a body."""
        return element_from(self._model.resolve(key, checked(options, ElementOptions)))

    def feature(self, id: int, **options: Unpack[ElementOptions]) -> HostedFeature:
        """An opening or a projection in the frame of its host. netbody.resolve() takes its mesh as it is."""
        fields = self._model.feature(id, checked(options, ElementOptions))
        return HostedFeature(element_from(fields["element"]), fields["host"], fields["frame"].T)

    def tree(self, **options: Unpack[Selection]) -> builtins.list[TreeNode]:
        """The ancestors of the selected elements, in order of id."""
        return list(self._model.tree(checked(options, Selection)))

    def section(
        self, point: ArrayLike, normal: ArrayLike = (0, 0, 1), **options: Unpack[ModelOptions]
    ) -> builtins.list[ElementSection]:
        """The section through the selected elements, in order of id.

        The first call resolves them and keeps their bodies, so further calls with the same options are quick.
        """
        given, sliced = checked(options, ModelOptions), self._sliced
        if sliced is None or sliced[0] != given:
            sliced = self._sliced = given, self._model.slicer(given)
        return [section_from(fields) for fields in sliced[1].section(plane_of(point, normal))]

    def properties(self, key: int | str) -> dict[str, dict[str, PropertyValue]]:
        """An object's properties and stored quantities, with those of its type, by set and then by name.

        It need not have a body. Raises Error if there is none with that instance number or GlobalId.
        """
        return self._model.properties(key)

    def totals(
        self,
        group_by: str | Sequence[str] = (),
        *,
        progress: Progress | None = None,
        **options: Unpack[ModelOptions],
    ) -> builtins.list[Total]:
        """A takeoff's totals by built-in columns such as "storey", or by any that `columns` takes."""
        given = {**checked(options, ModelOptions), "takeoff": True, "group_by": names_of(group_by)}
        return self._finished(_core.Job.TOTALS, given, progress).totals()

    def check(
        self, *, threshold: float = 0.01, progress: Progress | None = None, **options: Unpack[ModelOptions]
    ) -> builtins.list[Finding]:
        """Breaches of the rules on voids, and stored quantities that are off by more than `threshold`."""
        given = {**checked(options, ModelOptions), "threshold": threshold}
        return [Finding(**finding) for finding in self._finished(_core.Job.CHECK, given, progress).findings()]

    def to_ifc(
        self,
        *,
        replace_quantities: bool = False,
        progress: Progress | None = None,
        **options: Unpack[ModelOptions],
    ) -> bytes:
        """The file with the quantities in it. By default an exporter's base quantities stay."""
        given = {**checked(options, ModelOptions), "replace_quantities": replace_quantities}
        return self._finished(_core.Job.WRITE_BACK, given, progress).written()

    def _results(
        self, job: _core.Job, options: dict[str, object], progress: Progress | None
    ) -> Iterator[Any]:
        yield from _drain(_core.Stream(self._model, job, options), progress)

    def _finished(
        self, job: _core.Job, options: dict[str, object], progress: Progress | None
    ) -> _core.Stream:
        stream = _core.Stream(self._model, job, options)
        for _ in _drain(stream, progress):
            pass
        return stream


def _drain(stream: _core.Stream, progress: Progress | None) -> Iterator[Any]:
    with closing(stream):
        last = False
        while not last:
            batch, last = stream.take()
            for result, done, total in batch:
                if progress is not None:
                    progress(done, total)
                yield result


def open(path: str | os.PathLike[str], **options: Unpack[OpenOptions]) -> Model:
    """Opens a STEP file, plain or zipped, which must not change while the model is in use.

    Raises Error if the file cannot be read as a whole. Local damage spoils only the elements that depend
    on it, and shows in their status.
    """
    return Model(_core.open_path(path, checked(options, OpenOptions)))


def from_bytes(data: bytes, **options: Unpack[OpenOptions]) -> Model:
    """Like open(), from the bytes of such a file."""
    return Model(_core.open_bytes(data, checked(options, OpenOptions)))
