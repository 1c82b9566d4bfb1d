"""The turntable that carries workpieces in from the loading opening, and the table the robot sets them down on."""

from functools import cache
from itertools import product

from ..assembly import Assembly, Part, at
from ..fasteners import bolt
from ..palette import Colour
from ..solids import box, centred, cut, fuse, polar, rod_x, rod_z
from .layout import FIXTURE_RADIUS, TURNTABLE_TOP

STAND_TOP = 660
TABLE_TOP = 750


def turntable() -> Assembly:
    underside = TURNTABLE_TOP - 25
    stand = fuse(
        box(centred(560), centred(560), (0, 20)).edges("|Z").fillet(30),
        box(centred(280), centred(280), (20, STAND_TOP - 20)).edges("|Z").fillet(24),
        box(centred(420), centred(420), (STAND_TOP - 20, STAND_TOP)).edges("|Z").fillet(20),
    )
    gear = box(centred(360), centred(360), (STAND_TOP, underside - 35)).edges("|Z").fillet(50).faces(">Z").chamfer(8)
    axis_z = STAND_TOP + 68
    motor = fuse(rod_x(120, (180, 200), z=axis_z), rod_x(104, (200, 420), z=axis_z).faces(">X").fillet(14))
    disc = fuse(rod_z(1000, (underside, TURNTABLE_TOP)).edges().chamfer(3), rod_z(280, (underside - 35, underside)))

    table = Assembly("Rotating table")
    table.add(Part("Turntable plate", Colour.STEEL, disc))
    for name, turn in (("Robot side", 0), ("Loading side", 180)):
        station = at(rz=turn) * at(0, FIXTURE_RADIUS, TURNTABLE_TOP)
        table.add(_fixture(), station, f"{name} fixture")
        table.add(_workpiece(), station * at(z=40), f"{name} workpiece")

    result = Assembly("Turntable")
    result.add(Part("Turntable stand", Colour.FRAME_GREY, stand))
    result.add(Part("Indexing gear", Colour.BLUE_GREY, gear))
    result.add(Part("Turntable motor", Colour.BLUE_GREY, motor))
    result.add(table)
    for x, y in product((-235, 235), repeat=2):
        result.add(bolt(20), at(x, y, 20))
    return result


def parts_table() -> Assembly:
    underside = TABLE_TOP - 20
    legs = [box(centred(40, x), centred(40, y), (0, underside)) for x, y in product((-210, 210), (-360, 360))]
    ring = cut(box(centred(460), centred(760), (0, 40)), box(centred(380), centred(680), (0, 40)))
    rails = [ring.translate((0, 0, z)) for z in (180, underside - 40)]
    top = box(centred(520), centred(820), (underside, TABLE_TOP)).edges("|Z").fillet(20)
    result = Assembly("Parts table")
    result.add(Part("Table frame", Colour.FRAME_GREY, fuse(*legs, *rails)))
    result.add(Part("Table top", Colour.ALUMINIUM, top))
    for x, y in ((-120, 250), (120, 250), (-120, 0), (120, 0), (120, -250)):
        result.add(_workpiece(), at(x, y, TABLE_TOP))
    return result


@cache
def _fixture() -> Assembly:
    plate = fuse(box(centred(340), centred(220), (0, 20)).edges("|Z").chamfer(15), rod_z(140, (20, 40)))
    claw = fuse(box((95, 140), centred(36), (20, 58)), box((66, 140), centred(36), (58, 74)).edges("|Y").chamfer(4))
    clamp = Part("Fixture clamp", Colour.BLUE_GREY, claw)
    fixture = Assembly("Fixture")
    fixture.add(Part("Fixture plate", Colour.DARK_STEEL, plate))
    for turn in (0, 180):
        fixture.add(clamp, at(rz=turn))
        fixture.add(bolt(12), at(rz=turn) * at(116, 0, 74))
    for x, y in product((-145, 145), (-85, 85)):
        fixture.add(bolt(10), at(x, y, 20))
    return fixture


@cache
def _workpiece() -> Part:
    """A flanged hub."""
    hub = fuse(rod_z(170, (0, 18)), rod_z(96, (18, 110)).faces(">Z").chamfer(4))
    holes = [rod_z(14, (0, 18), *polar(68, angle)) for angle in range(45, 360, 90)]
    return Part("Workpiece", Colour.ALUMINIUM, cut(hub, rod_z(56, (0, 110)), *holes))
