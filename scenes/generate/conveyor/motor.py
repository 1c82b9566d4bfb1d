"""The geared motor and the bracket it hangs in under the frame."""

from itertools import product

from cadquery import Workplane

from ..assembly import Assembly, Part, at
from ..fasteners import bolt
from ..palette import Colour
from ..solids import box, centred, cut, fuse, polar, rod_x, rod_y
from .chain import MOTOR_X
from .layout import CHAIN_Y, FLANGE_CENTRE, FLANGE_EDGE, FRAME_BOTTOM, MOTOR_Z, SHAFT_DIAMETER

# All relative to the motor's axis, which runs along y.
FOOT_Z = -115
HANGER_X = 135
CABLE_GLAND = (-68, 20, 122)


def drive_unit() -> Assembly:
    on_axis = at(MOTOR_X, 0, MOTOR_Z)
    result = Assembly("Drive unit")
    result.add(_bracket(), on_axis)
    result.add(_geared_motor(), on_axis)
    return result


def _bracket() -> Part:
    plate = box(centred(2 * HANGER_X + 40), centred(2 * FLANGE_EDGE - 10), (FOOT_Z - 10, FOOT_Z))
    hangers = [
        box(centred(40, x), centred(40, y), (FOOT_Z, FRAME_BOTTOM - MOTOR_Z)).edges("|Z").fillet(5)
        for x, y in product((-HANGER_X, HANGER_X), (-FLANGE_CENTRE, FLANGE_CENTRE))
    ]
    return Part("Motor bracket", Colour.FRAME_GREY, fuse(plate.edges("|Z").fillet(5), *hangers))


def _geared_motor() -> Assembly:
    shaft = rod_y(SHAFT_DIAMETER, (CHAIN_Y - 28, -300)).faces("<Y").chamfer(2)
    motor = Assembly("Geared motor")
    motor.add(Part("Gearbox", Colour.BLUE_GREY, _gearbox()))
    motor.add(Part("Output shaft", Colour.STEEL, shaft))
    motor.add(Part("Motor housing", Colour.BLUE_GREY, _finned_housing()))
    motor.add(Part("Fan cowl", Colour.DARK_STEEL, _fan_cowl()))
    motor.add(Part("Terminal box", Colour.BLUE_GREY, _terminal_box()))
    for x, y in product((-93, 93), (-255, -145)):
        motor.add(bolt(10), at(x, y, FOOT_Z + 16))
    for angle in range(30, 360, 60):
        across, up = polar(54, angle)
        motor.add(bolt(6), at(across, -290, up, rx=90))
    return motor


def _gearbox() -> Workplane:
    case = box(centred(156), (-280, -120), (FOOT_Z + 8, 88)).edges("|Y and >Z").fillet(45).faces("|Y").chamfer(5)
    feet = box(centred(218), (-275, -125), (FOOT_Z, FOOT_Z + 16)).edges("|Z").fillet(12)
    return fuse(case, feet, rod_y(130, (-280, -290)), rod_y(70, (-290, -300)), rod_y(150, (-120, -95)))


def _finned_housing() -> Workplane:
    fin = box((70, 92), (-70, 115), centred(4))
    fins = [fin.rotate((0, 0, 0), (0, 1, 0), angle) for angle in range(-45, 226, 15)]
    plinth = box(centred(84), (-25, 65), (55, 92))
    return fuse(rod_y(150, (-80, 125)), rod_y(196, (-95, -80)).edges().chamfer(3), plinth, *fins)


def _fan_cowl() -> Workplane:
    shell = cut(rod_y(192, (115, 215)).faces(">Y").fillet(24), rod_y(188, (115, 213)).faces(">Y").fillet(22))
    half_widths = {z: (66**2 - z**2) ** 0.5 for z in range(-54, 55, 18)}
    return cut(shell, *(box((-x, x), (210, 215), centred(9, z)) for z, x in half_widths.items()))


def _terminal_box() -> Workplane:
    x, y, z = CABLE_GLAND
    case = box(centred(100), centred(104, y), (92, 144)).edges("|Z").fillet(10)
    lid = box(centred(106), centred(110, y), (144, 156)).edges("|Z").fillet(13).faces(">Z").chamfer(4)
    return fuse(case, lid, rod_x(26, (x, -50), y, z))
