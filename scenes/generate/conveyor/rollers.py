"""The drive and tail rollers with their bearings, and the idlers between them."""

from functools import cache
from itertools import product

from cadquery import Workplane

from ..assembly import Assembly, Part, at
from ..fasteners import bolt, hexagon, nut
from ..palette import Colour
from ..solids import Span, box, centred, cut, fuse, rod_x, rod_y, rod_z
from .layout import (
    CARRYING_IDLER_XS,
    CARRYING_IDLER_Z,
    CHAIN_Y,
    FRAME_BOTTOM,
    IDLER_DIAMETER,
    RETURN_IDLER_XS,
    RETURN_IDLER_Z,
    ROLLER_LENGTH,
    ROLLER_Z,
    SHAFT_DIAMETER,
    SIDES,
    TAIL_ROLLER_DIAMETER,
    WEB_INSIDE,
    WEB_OUTSIDE,
    Revision,
)

SHAFT_END = WEB_OUTSIDE + 48
BEARING_SIZE = 104


def drive_end(revision: Revision) -> Assembly:
    result = Assembly("Drive end")
    roller = _roller(revision.drive_roller_diameter, shaft=(CHAIN_Y - 28, SHAFT_END))
    result.add(Part("Drive roller", Colour.STEEL, roller), at(z=ROLLER_Z))
    for side, turn in SIDES.items():
        result.add(_flange_bearing(), at(z=ROLLER_Z) * turn * at(y=-WEB_OUTSIDE), f"Drive bearing {side}")
    return result


def tail_end(revision: Revision) -> Assembly:
    result = Assembly("Tail end")
    centre = at(revision.tail_x, 0, ROLLER_Z)
    result.add(Part("Tail roller", Colour.STEEL, _roller(TAIL_ROLLER_DIAMETER, centred(2 * SHAFT_END))), centre)
    for side, turn in {"right": at(), "left": at(rx=180)}.items():
        on_web = centre * turn * at(y=-WEB_OUTSIDE)
        result.add(_flange_bearing(), on_web, f"Tail bearing {side}")
        result.add(_take_up(), on_web, f"Take-up {side}")
    return result


def idlers() -> Assembly:
    tube = rod_y(IDLER_DIAMETER, centred(ROLLER_LENGTH)).edges().chamfer(2)
    idler = Part("Idler roller", Colour.STEEL, fuse(tube, rod_y(14, centred(2 * WEB_INSIDE))))
    drop = FRAME_BOTTOM - RETURN_IDLER_Z
    angle = fuse(
        box(centred(60), (0, -5), (-22, drop)).edges("|Y and <Z").fillet(18),
        box(centred(60), (0, -45), (drop - 5, drop)),
    )
    hanger = Part("Idler hanger", Colour.FRAME_GREY, angle)

    result = Assembly("Idlers")
    for name, xs, z in (
        ("Carrying idler", CARRYING_IDLER_XS, CARRYING_IDLER_Z),
        ("Return idler", RETURN_IDLER_XS, RETURN_IDLER_Z),
    ):
        for x in xs:
            result.add(idler, at(x, 0, z), name)
            for turn in SIDES.values():
                result.add(bolt(6), at(x, 0, z) * turn * at(y=-WEB_OUTSIDE, rx=90))
    for x, turn in product(RETURN_IDLER_XS, SIDES.values()):
        result.add(hanger, at(x, 0, RETURN_IDLER_Z) * turn * at(y=-WEB_INSIDE))
    return result


def _roller(diameter: float, shaft: Span) -> Workplane:
    half = ROLLER_LENGTH / 2
    recesses = [rod_y(diameter - 24, (end * half, end * (half - 10))) for end in (-1, 1)]
    drum = cut(rod_y(diameter, (-half, half)).edges().chamfer(3), *recesses)
    return fuse(drum, rod_y(SHAFT_DIAMETER, shaft).edges().chamfer(2))


@cache
def _flange_bearing() -> Assembly:
    flange = box(centred(BEARING_SIZE), (0, -14), centred(BEARING_SIZE)).edges("|Y").fillet(14)
    housing = cut(fuse(flange, rod_y(80, (-14, -32)).faces("<Y").fillet(7)), rod_y(52, (0, -32)))
    insert = cut(rod_y(52, (0, -42)).faces("<Y").chamfer(2), rod_y(SHAFT_DIAMETER, (0, -42)))
    bearing = Assembly("Flange bearing")
    bearing.add(Part("Bearing housing", Colour.BLUE_GREY, housing))
    bearing.add(Part("Bearing insert", Colour.DARK_STEEL, insert))
    for x, z in product((-38, 38), repeat=2):
        bearing.add(bolt(10), at(x, -14, z, rx=90))
    return bearing


@cache
def _take_up() -> Assembly:
    """A screw through a block on the web, which pushes the tail bearing outwards."""
    screw_y, length = -18, 190
    head = BEARING_SIZE / 2 + length
    block = cut(box((150, 175), (0, -38), centred(60)).edges("|X and <Y").chamfer(8), rod_x(16, (150, 175), screw_y))
    screw = fuse(hexagon(16, 10), rod_z(16, (-length, 0)))
    take_up = Assembly("Take-up")
    take_up.add(Part("Take-up block", Colour.DARK_STEEL, block))
    take_up.add(Part("Take-up screw", Colour.STEEL, screw), at(head, screw_y, ry=90))
    take_up.add(nut(16), at(175, screw_y, ry=90))
    take_up.add(nut(16), at(150, screw_y, ry=-90))
    return take_up
