"""A test case: its files, and its entry in `expected.json`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from zlib import crc32

from .measure import Measure
from .part21 import File, Ref, Schema
from .product import BREP, SURFACES, product
from .space import Vec
from .topology import PLAIN, Brep, Style
from .units import MM, Units

Rgba = tuple[int, int, int, int]


@dataclass(frozen=True)
class Case:
    path: str
    data: bytes
    about: str
    measure: Measure
    """Of every placed occurrence, hidden ones included."""
    names: Sequence[str] = ()
    """Of the parts that have bodies, each once; assemblies are not listed."""
    occurrences: int | None = 1
    colours: Mapping[Rgba, float] = field(default_factory=dict)
    hidden_area: float | None = None
    lasting_ids: Mapping[Ref, str] = field(default_factory=dict)
    problem_ids: Sequence[Ref] = ()
    problem_words: Sequence[str] = ()
    siblings: Mapping[str, bytes] = field(default_factory=dict)
    """Further files by path, which have no entry of their own."""

    def expected(self) -> dict[str, object]:
        measure = self.measure
        axes = list(zip(*measure.extremes, strict=True))
        entry: dict[str, object] = {
            "about": self.about,
            "area_mm2": _number(measure.area),
            "volume_mm3": _number(measure.volume),
            "closed": True if measure.volume is not None else None,
            "bounds_mm": [_point(Vec(*map(pick, axes))) for pick in (min, max)] if axes else None,
            "centroid_mm": _point(measure.centroid) if measure.centroid else None,
            "occurrences": self.occurrences,
            "names": list(self.names),
            "colours": [{"rgba": rgba, "area_mm2": _number(area)} for rgba, area in self.colours.items()],
            "hidden_area_mm2": _number(self.hidden_area),
            "lasting_ids": {str(face.id): uuid for face, uuid in self.lasting_ids.items()},
            "problem_ids": [ref.id for ref in self.problem_ids],
            "problem_words": list(self.problem_words),
        }
        return {key: value for key, value in entry.items() if value not in (None, [], {})}


def _number(value: float | None) -> float | None:
    return None if value is None else round(value, 6) + 0.0


def _point(point: Vec) -> list[float | None]:
    return [_number(value) for value in point]


def new_file(stem: str, schemas: Sequence[Schema] = tuple(Schema)) -> File:
    """Picks the schema by name, so that adding a case leaves the others as they were."""
    return File(f"{stem}.step", schemas[crc32(stem.encode()) % len(schemas)])


def new_body(stem: str, units: Units = MM, style: Style = PLAIN) -> Brep:
    return Brep(new_file(stem), units, style)


def part_case(body: Brep, items: Sequence[Ref], about: str, measure: Measure, keyword: str = BREP) -> Case:
    """One part, named after its file."""
    name = body.file.name.removesuffix(".step")
    product(body, name, items, keyword)
    return Case(body.file.name, body.file.to_bytes(), about, measure, [name])


def solid_case(body: Brep, faces: Sequence[Ref], about: str, measure: Measure) -> Case:
    return part_case(body, [body.solid(faces)], about, measure)


def sheet_case(body: Brep, faces: Sequence[Ref], about: str, measure: Measure) -> Case:
    return part_case(body, [body.sheet(faces)], about, measure, SURFACES)
