"""Placements, reuse and mixed units."""

from collections.abc import Iterator

from ..case import Case, new_file
from ..geometry import Geometry
from ..measure import of_box, total
from ..part21 import File
from ..product import BREP, GENERAL, Product, assembly, attach, product, usage_shape
from ..shapes import BLOCK, box, box_part
from ..space import TILTED, WORLD, Frame, Vec, X, Y, Z
from ..topology import Brep
from ..units import INCH, METRE, MM, Units

# None of these is its own inverse, and no two commute.
DATUM = Frame(Vec(5, 10, -15), X, Y)
TURNED = Frame(Vec(70, 10, 0), Z, Y)
TIPPED = Frame(Vec(-20, 90, 40), -Y, Z)
PIN = Vec(10, 15, 50)


def mixed_units() -> Iterator[Case]:
    file, inches = new_file("units-mixed"), Vec(1, 2, 0.5) * 25.4
    parts = [("inch", inches, INCH, TURNED), ("metre", BLOCK, METRE, TIPPED), ("millimetre", PIN, MM, TILTED)]
    assembly(file, "mixed", [(box_part(file, name, size, units, DATUM), frame) for name, size, units, frame in parts])
    measure = total(of_box(size).placed(frame, DATUM) for _, size, _, frame in parts)
    about = "Inch and metre parts in a millimetre assembly, each held by a placement in its own units."
    yield Case(file.name, file.to_bytes(), about, measure, [name for name, *_ in parts], 3)

    file = new_file("units-nested")
    inner = assembly(file, "inch assembly", [(box_part(file, "block", datum=DATUM), TURNED)], INCH)
    assembly(file, "metre assembly", [(inner.product, TIPPED)], METRE)
    measure = of_box(BLOCK).placed(TURNED, DATUM).placed(TIPPED)
    about = "A millimetre part in an inch assembly in a metre assembly."
    yield Case(file.name, file.to_bytes(), about, measure, ["block"])


def nested_reuse() -> Case:
    file = new_file("assembly-nested-reuse")
    block, pin = box_part(file, "block"), box_part(file, "pin", PIN)
    arm = assembly(file, "arm", [(block, WORLD), (pin, TURNED), (pin, TIPPED)]).product
    pair = assembly(file, "pair", [(arm, TILTED), (arm, TURNED.raised(100))]).product
    assembly(file, "machine", [(pair, TIPPED), (pair, WORLD.raised(-200)), (pin, TILTED)])
    of_arm = total([of_box(BLOCK), of_box(PIN).placed(TURNED), of_box(PIN).placed(TIPPED)])
    of_pair = total([of_arm.placed(TILTED), of_arm.placed(TURNED.raised(100))])
    measure = total([of_pair.placed(TIPPED), of_pair.placed(WORLD.raised(-200)), of_box(PIN).placed(TILTED)])
    about = "Two parts placed thirteen times, through three levels of reused assemblies."
    return Case(file.name, file.to_bytes(), about, measure, ["block", "pin"], 13)


def either_way(stem: str, about: str, swap_representations: bool, swap_placements: bool) -> Case:
    file = new_file(stem)
    block = box_part(file, "block", datum=DATUM)
    assembly(file, "frame", [(block, TILTED), (block, TURNED)], MM, swap_representations, swap_placements)
    measure = total(of_box(BLOCK).placed(frame, DATUM) for frame in (TILTED, TURNED))
    return Case(file.name, file.to_bytes(), about, measure, ["block"], 2)


def linked_bodies() -> Case:
    file, parts = new_file("assembly-linked-bodies"), []
    for name, size, owner_first in (("block", BLOCK, True), ("pin", PIN, False)):
        body = Brep(file)
        parts.append(product(body, name, [], GENERAL))
        attach(file, parts[-1], BREP, [body.solid(box(body, size))], owner_first)
    assembly(file, "frame", [(parts[0], TILTED), (parts[1], TURNED)])
    measure = total([of_box(BLOCK).placed(TILTED), of_box(PIN).placed(TURNED)])
    about = "Two parts whose solids hang on a plain SHAPE_REPRESENTATION_RELATIONSHIP, written each way round."
    return Case(file.name, file.to_bytes(), about, measure, ["block", "pin"], 2)


def mapped_assembly(file: File, name: str, child: Product, frames: list[Frame]) -> Product:
    source = file.add("REPRESENTATION_MAP", child.datum, child.representation)
    items = [file.add("MAPPED_ITEM", "", source, Geometry(file).placement(frame)) for frame in frames]
    parent = product(Geometry(file), name, items, GENERAL)
    for number, item in enumerate(items, 1):
        placed = file.add(GENERAL, "", [item], parent.context)
        file.add("SHAPE_DEFINITION_REPRESENTATION", usage_shape(file, parent, child, number), placed)
    return parent


def mapped(stem: str, about: str, units: Units) -> Case:
    file, inner, outer = new_file(stem), [TILTED, TURNED], [TIPPED, WORLD.raised(-100)]
    pair = mapped_assembly(file, "pair", box_part(file, "block", BLOCK, units, DATUM), inner)
    mapped_assembly(file, "machine", pair, outer)
    measure = total(of_box(BLOCK).placed(a, DATUM).placed(b) for a in inner for b in outer)
    return Case(file.name, file.to_bytes(), about, measure, ["block"], 4)


def mapped_within_part() -> Case:
    file, frames = new_file("mapped-item-within-part"), [TILTED, TURNED]
    body = Brep(file)
    datum = body.placement(DATUM)
    shape = file.add(BREP, "", [datum, body.solid(box(body))], MM.context(file))
    source = file.add("REPRESENTATION_MAP", datum, shape)
    product(body, "pattern", [file.add("MAPPED_ITEM", "", source, body.placement(frame)) for frame in frames])
    measure = total(of_box(BLOCK).placed(frame, DATUM) for frame in frames)
    about = "One part that maps a solid, which belongs to no product, twice."
    return Case(file.name, file.to_bytes(), about, measure, occurrences=None)


def cases() -> Iterator[Case]:
    yield from mixed_units()
    yield nested_reuse()
    yield either_way("assembly-child-first", "The child's representation and placement come first.", False, False)
    yield either_way("assembly-parent-first", "The parent's representation and placement come first.", True, True)
    yield either_way("assembly-placements-swapped", "Only the two placements are the wrong way round.", False, True)
    yield either_way("assembly-relationship-swapped", "Only the representations are the wrong way round.", True, False)
    yield linked_bodies()
    yield mapped("mapped-item-assembly", "Two levels of assembly placed by MAPPED_ITEM.", MM)
    yield mapped("mapped-item-inch", "An inch part placed by MAPPED_ITEM in millimetre assemblies.", INCH)
    yield mapped_within_part()
