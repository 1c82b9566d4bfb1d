"""The clear-text encoding of ISO 10303-21. Text is held one character to a byte, as Latin-1."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias


@dataclass(frozen=True)
class Ref:
    id: int


@dataclass(frozen=True)
class Raw:
    """Text that is written as it stands."""

    text: str


Value: TypeAlias = Ref | Raw | str | bool | int | float | Sequence["Value"] | None
DERIVED = Raw("*")
UNSPECIFIED = Raw(".UNSPECIFIED.")


class Schema(Enum):
    AP203 = "CONFIG_CONTROL_DESIGN"
    AP214 = "AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }"
    AP242 = "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 1 1 4 }"


def real(value: float) -> str:
    mantissa, _, exponent = f"{0 if abs(value) < 1e-13 else value:.14G}".partition("E")
    return mantissa + ("" if "." in mantissa else ".") + (f"E{exponent}" if exponent else "")


def encode(value: Value) -> str:
    match value:
        case None:
            return "$"
        case Ref():
            return f"#{value.id}"
        case Raw():
            return value.text
        case str():
            return "'" + value.replace("\\", "\\\\").replace("'", "''") + "'"
        case bool():
            return ".T." if value else ".F."
        case int():
            return str(value)
        case float():
            return real(value)
        case _:
            return "(" + ",".join(encode(item) for item in value) + ")"


def record(keyword: str, *values: Value) -> Raw:
    return Raw(keyword + encode(values))


class File:
    def __init__(self, name: str, schema: Schema) -> None:
        self.name = name
        self.schema = schema
        self.anchors: dict[str, Ref] = {}
        self._instances: list[str] = []

    def add_text(self, text: str) -> Ref:
        """Adds an instance whose text includes its closing semicolon, if it is to have one."""
        self._instances.append(text)
        return Ref(len(self._instances))

    def add(self, keyword: str, *values: Value) -> Ref:
        return self.add_text(record(keyword, *values).text + ";")

    def add_complex(self, *records: Raw) -> Ref:
        ordered = sorted((part.text for part in records), key=lambda text: text.partition("(")[0])
        return self.add_text("(" + " ".join(ordered) + ");")

    def to_bytes(self) -> bytes:
        anchors = [f"<{name}>={encode(target)};" for name, target in self.anchors.items()]
        lines = [
            "ISO-10303-21;",
            "HEADER;",
            record("FILE_DESCRIPTION", ["Hazmark test case"], "4;1" if anchors else "2;1").text + ";",
            record("FILE_NAME", self.name, "2000-01-01T00:00:00", [""], [""], "", "", "").text + ";",
            record("FILE_SCHEMA", [self.schema.value]).text + ";",
            "ENDSEC;",
            *(["ANCHOR;", *anchors, "ENDSEC;"] if anchors else []),
            "DATA;",
            *(f"#{number}={text}" for number, text in enumerate(self._instances, 1)),
            "ENDSEC;",
            "END-ISO-10303-21;",
            "",
        ]
        return "\n".join(lines).encode("latin-1")
