#!/usr/bin/env python3
"""Writes names.h and tables.inc, from the lists in the folder `entities`.

The folder holds IFC2X3.tsv, IFC4.tsv and IFC4X3.tsv. Each has a heading and then one row for each entity:
its name, its supertype, and all its explicit attributes in order, inherited ones first. The names
are those of buildingSMART's IFC2X3 TC1, IFC4 ADD2 TC1 and a late build of IFC4X3. IFC4X1.tsv has only
the entities of alignments that IFC4X3 withdrew or changed.
"""

import argparse
import csv
import textwrap
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

# Each schema, in the order of schema::Version, with those that it borrows missing classes from.
LENDERS = {"IFC2X3": ("IFC4", "IFC4X3"), "IFC4": ("IFC4X3", "IFC2X3"), "IFC4X3": ("IFC4", "IFC2X3")}

# Classes that IFC4X3 renamed. Either name stands for the same subtypes in every schema.
RENAMED = (("IfcBuildingElement", "IfcBuiltElement"), ("IfcBuildingElementType", "IfcBuiltElementType"))

# Elements of IFC4X3's release candidates that its final edition dropped, with their supertypes.
WITHDRAWN = {
    "IfcPlant": "IfcGeographicElement",
    "IfcSolidStratum": "IfcGeotechnicalStratum",
    "IfcVoidStratum": "IfcGeotechnicalStratum",
    "IfcWaterStratum": "IfcGeotechnicalStratum",
}

BANNER = "// Written by generate.py from the entity lists of the IFC schemas. Do not edit.\n"


@dataclass(frozen=True)
class Entity:
    supertype: str
    attributes: tuple[str, ...]


Schema = dict[str, Entity]


def read_schema(path: Path) -> Schema:
    with path.open(newline="", encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        return {row["entity"]: Entity(row["supertype"], tuple(row["attributes"].split())) for row in rows}


def subtype_ranges(schema: Schema, own: Schema) -> dict[str, tuple[int, int]]:
    """Numbers the classes depth first, so that a class and its subtypes form one half-open range."""
    synonyms = {new: old for pair in RENAMED for new, old in (pair, pair[::-1]) if new not in own}
    children = defaultdict(list)
    for name, entity in sorted(schema.items()):
        if name not in synonyms:
            children[synonyms.get(entity.supertype, entity.supertype)].append(name)
    ranges: dict[str, tuple[int, int]] = {}

    def number(name: str, first: int) -> int:
        end = first + 1
        for child in children[name]:
            end = number(child, end)
        ranges[name] = (first, end)
        return end

    number("", 0)
    return ranges | {name: ranges[synonym] for name, synonym in synonyms.items()}


def wrapped(items: Iterable[str]) -> str:
    return textwrap.fill(", ".join(items) + ",", 110, initial_indent="  ", subsequent_indent="  ") + "\n"


def names_header(classes: list[str], attributes: list[str]) -> str:
    return (
        f"{BANNER}#pragma once\n\n#include <cstddef>\n#include <cstdint>\n\n"
        "namespace netbody::schema {\n\n// clang-format off\n"
        "/// Every entity of any of the schemas.\n"
        f"enum class Class : std::uint16_t {{\n{wrapped(['Unknown', *classes])}}};\n\n"
        "/// Every name of an explicit attribute.\n"
        f"enum class Attr : std::uint16_t {{\n{wrapped(attributes)}}};\n// clang-format on\n\n"
        f"inline constexpr std::size_t kClassCount = {len(classes) + 1};\n\n"
        "}  // namespace netbody::schema\n"
    )


def tables(schemas: dict[str, Schema], interim: Schema, classes: list[str], attributes: list[str]) -> str:
    class_number = {name: i for i, name in enumerate(["", *classes])}
    attribute_number = {name: i for i, name in enumerate(attributes)}
    starts: dict[tuple[str, ...], int] = {(): 0}
    pool: list[int] = []
    layouts = ""
    for version, (near, far) in LENDERS.items():
        own = schemas[version]
        # IFC4X1 and IFC4X2 are read as IFC4, so there their own form goes before that of IFC4X3.
        schema = interim | schemas[far] | schemas[near] | (interim if version == "IFC4" else {}) | own
        ranges = subtype_ranges(schema, own)
        rows = ["{0,1,0,0,0,false}"]
        for name in classes:
            entity = schema[name]
            if entity.attributes not in starts:
                starts[entity.attributes] = len(pool)
                pool += [attribute_number[attribute] for attribute in entity.attributes]
            fields = (*ranges[name], class_number[entity.supertype], starts[entity.attributes])
            rows.append(
                f"{{{','.join(map(str, fields))},{len(entity.attributes)},{str(name in own).lower()}}}"
            )
        layouts += f"{{  // {version}\n{wrapped(rows)}}},\n"

    pool += [0] * 3  # Schema::position() reads four at a time.

    def strings(table: str, names: list[str]) -> str:
        quoted = wrapped(f'"{name}"' for name in names)
        return f"constexpr char {table}[][{max(map(len, names)) + 1}] = {{\n{quoted}}};\n"

    return "\n".join(
        (
            BANNER,
            strings("kClassNames", ["", *classes]),
            strings("kAttributeNames", attributes),
            f"constexpr std::uint16_t kAttributeLists[] = {{\n{wrapped(map(str, pool))}}};\n",
            f"constexpr Layout kLayouts[][kClassCount] = {{\n{layouts}}};\n",
        )
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    here = Path(__file__).parent
    parser.add_argument("--output", type=Path, default=here, help="a folder; by default that of this script")
    output = parser.parse_args().output
    schemas = {version: read_schema(here / "entities" / f"{version}.tsv") for version in LENDERS}
    newest = schemas["IFC4X3"]
    newest |= {name: Entity(above, newest[above].attributes) for name, above in WITHDRAWN.items()}
    interim = read_schema(here / "entities/IFC4X1.tsv")
    everything = [*schemas.values(), interim]
    classes = sorted({name for schema in everything for name in schema})
    attributes = sorted({a for schema in everything for e in schema.values() for a in e.attributes})
    (output / "names.h").write_text(names_header(classes, attributes), encoding="utf-8")
    (output / "tables.inc").write_text(tables(schemas, interim, classes, attributes), encoding="utf-8")


if __name__ == "__main__":
    main()
