"""Assemblies that are split over files, each in a folder of its own."""

from collections.abc import Iterator

from ..case import Case
from ..geometry import Geometry
from ..measure import of_box, total
from ..part21 import File, Schema, record
from ..product import GENERAL, Product, assembly, product
from ..shapes import BLOCK, box_part
from ..space import TILTED, Vec
from ..units import INCH, MM, Units
from .assemblies import PIN, TIPPED, TURNED


def reference(file: File, name: str, path: str) -> Product:
    """A product with no body, whose shape is in the file at `path`."""
    stub = product(Geometry(file), name, [], GENERAL)
    document = file.add("DOCUMENT_FILE", path, "", "", file.add("DOCUMENT_TYPE", "geometry"), "", None)
    file.add("DOCUMENT_REPRESENTATION_TYPE", "digital", document)
    role = file.add("IDENTIFICATION_ROLE", "external document id and location", None)
    source = file.add("EXTERNAL_SOURCE", record("IDENTIFIER", ""))
    file.add("APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT", path, role, source, [document])
    applied = file.add("APPLIED_DOCUMENT_REFERENCE", document, "", [stub.definition])
    file.add("ROLE_ASSOCIATION", file.add("OBJECT_ROLE", "mandatory", None), applied)
    definition = file.add("PROPERTY_DEFINITION", "external definition", "", document)
    file.add("PROPERTY_DEFINITION_REPRESENTATION", definition, stub.representation)
    return stub


def part_file(name: str, size: Vec, units: Units = MM) -> bytes:
    file = File(f"{name}.step", Schema.AP203)
    box_part(file, name, size, units)
    return file.to_bytes()


def root_file(pin_path: str, schema: Schema = Schema.AP214) -> bytes:
    file = File("assembly.step", schema)
    block, pin = reference(file, "block", "block.step"), reference(file, "pin", pin_path)
    assembly(file, "machine", [(block, TILTED), (pin, TURNED), (pin, TIPPED)])
    return file.to_bytes()


def nested() -> Case:
    root, arm = File("assembly.step", Schema.AP242), File("arm.step", Schema.AP214)
    assembly(arm, "arm", [(reference(arm, "block", "block.step"), TILTED), (reference(arm, "pin", "pin.step"), TURNED)])
    stub = reference(root, "arm", "arm.step")
    assembly(root, "machine", [(stub, TIPPED), (stub, TURNED)])
    of_arm = total([of_box(BLOCK).placed(TILTED), of_box(PIN).placed(TURNED)])
    siblings = {"arm": arm.to_bytes(), "block": part_file("block", BLOCK), "pin": part_file("pin", PIN, INCH)}
    return Case(
        "external-nested/assembly.step",
        root.to_bytes(),
        "An assembly over three levels of files, one of them in inches.",
        total([of_arm.placed(TIPPED), of_arm.placed(TURNED)]),
        ["block", "pin"],
        4,
        siblings={f"external-nested/{name}.step": data for name, data in siblings.items()},
    )


def cases() -> Iterator[Case]:
    block, pin, of_block = part_file("block", BLOCK), part_file("pin", PIN), of_box(BLOCK).placed(TILTED)
    yield nested()
    yield Case(
        "external-letter-case/assembly.step",
        root_file("PIN.STEP"),
        "An assembly that names one of its siblings in another letter case.",
        total([of_block, of_box(PIN).placed(TURNED), of_box(PIN).placed(TIPPED)]),
        ["block", "pin"],
        3,
        siblings={"external-letter-case/block.step": block, "external-letter-case/Pin.step": pin},
    )
    yield Case(
        "external-missing/assembly.step",
        root_file("absent.step", Schema.AP242),
        "An assembly with one sibling missing, which is named while the rest is read.",
        of_block,
        ["block"],
        problem_words=["absent.step"],
        siblings={"external-missing/block.step": block},
    )
    yield Case(
        "external-outside/model/assembly.step",
        root_file("../outside.step"),
        "An assembly that points to a file above its folder, which exists but must be named and not read.",
        of_block,
        ["block"],
        problem_words=["outside.step"],
        siblings={"external-outside/model/block.step": block, "external-outside/outside.step": pin},
    )
