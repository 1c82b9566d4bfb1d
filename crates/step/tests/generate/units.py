"""Units, and the representation context that declares them."""

from dataclasses import dataclass
from math import pi

from .part21 import DERIVED, File, Raw, Ref, record

MM_PER = {"MILLIMETRE": 1.0, "METRE": 1000.0, "INCH": 25.4}


@dataclass(frozen=True)
class Units:
    length_name: str = "MILLIMETRE"
    degrees: bool = False

    def length(self, mm: float) -> float:
        return mm / MM_PER[self.length_name]

    def angle(self, radians: float) -> float:
        return radians * (180 / pi if self.degrees else 1.0)

    def context(self, file: File) -> Ref:
        length = _si_unit(file, "LENGTH", None if self.length_name == "METRE" else Raw(".MILLI."), "METRE")
        if self.length_name == "INCH":
            length = _converted_unit(file, "LENGTH", "INCH", MM_PER["INCH"], length)
        angle = _si_unit(file, "PLANE_ANGLE", None, "RADIAN")
        if self.degrees:
            angle = _converted_unit(file, "PLANE_ANGLE", "DEGREE", pi / 180, angle)
        solid_angle = _si_unit(file, "SOLID_ANGLE", None, "STERADIAN")
        accuracy = record("LENGTH_MEASURE", self.length(1e-6))
        uncertainty = file.add("UNCERTAINTY_MEASURE_WITH_UNIT", accuracy, length, "distance_accuracy_value", "")
        return file.add_complex(
            record("GEOMETRIC_REPRESENTATION_CONTEXT", 3),
            record("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT", [uncertainty]),
            record("GLOBAL_UNIT_ASSIGNED_CONTEXT", [length, angle, solid_angle]),
            record("REPRESENTATION_CONTEXT", "", "3D"),
        )


MM, METRE, INCH, DEGREES = Units(), Units("METRE"), Units("INCH"), Units(degrees=True)


def _si_unit(file: File, kind: str, prefix: Raw | None, name: str) -> Ref:
    return file.add_complex(
        record(f"{kind}_UNIT"), record("NAMED_UNIT", DERIVED), record("SI_UNIT", prefix, Raw(f".{name}."))
    )


def _converted_unit(file: File, kind: str, name: str, factor: float, base: Ref) -> Ref:
    measure = file.add(f"{kind}_MEASURE_WITH_UNIT", record(f"{kind}_MEASURE", factor), base)
    exponents = file.add("DIMENSIONAL_EXPONENTS", float(kind == "LENGTH"), *[0.0] * 6)
    return file.add_complex(
        record("CONVERSION_BASED_UNIT", name, measure), record(f"{kind}_UNIT"), record("NAMED_UNIT", exponents)
    )
