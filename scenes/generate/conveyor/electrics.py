"""The control box on the side frame and the wiring from there to the motor."""

from ..assembly import Assembly, Part, at
from ..palette import Colour
from ..solids import bent_rod, box, centred, cut, fuse, rod_z
from ..switches import door_lock, emergency_stop, main_switch, push_button
from .chain import MOTOR_X
from .layout import FLANGE_EDGE, MOTOR_Z
from .motor import CABLE_GLAND, HANGER_X

BOX_X, BOX_Z = -1100, 720
BOX_SIZE = 300
BOX_DEPTH = 130


def electrics() -> Assembly:
    duct_x, duct_y, duct_z = MOTOR_X - HANGER_X - 40, -FLANGE_EDGE - 20, 620
    duct = fuse(
        box((BOX_X + BOX_SIZE / 2, duct_x + 20), centred(40, duct_y), centred(50, duct_z)),
        box(centred(40, duct_x), (duct_y, 60), centred(50, duct_z)),
    )
    x, y, z = MOTOR_X + CABLE_GLAND[0], CABLE_GLAND[1], MOTOR_Z + CABLE_GLAND[2]
    cable = bent_rod(13, [(duct_x, y, duct_z - 25), (duct_x, y, z), (x, y, z)], 18)

    result = Assembly("Electrics")
    result.add(_control_box(), at(BOX_X, -FLANGE_EDGE, BOX_Z))
    result.add(Part("Cable duct", Colour.LIGHT_GREY, duct.edges().chamfer(3)))
    result.add(Part("Motor cable", Colour.BLACK, cable))
    return result


def _control_box() -> Assembly:
    front = -BOX_DEPTH - 14
    outside = box(centred(BOX_SIZE), (0, -BOX_DEPTH), centred(BOX_SIZE)).edges("|Y").fillet(8)
    inside = box(centred(BOX_SIZE - 24), (-2, -BOX_DEPTH), centred(BOX_SIZE - 24))
    door = box(centred(BOX_SIZE - 12), (-BOX_DEPTH, front), centred(BOX_SIZE - 12)).edges("|Y").fillet(6)
    hinge = Part("Control box hinge", Colour.DARK_STEEL, rod_z(10, centred(40)))

    result = Assembly("Control box")
    result.add(Part("Control box housing", Colour.LIGHT_GREY, cut(outside, inside)))
    result.add(Part("Control box door", Colour.LIGHT_GREY, door.faces("<Y").chamfer(3)))
    for z in (-90, 90):
        result.add(hinge, at(1 - BOX_SIZE / 2, -BOX_DEPTH - 5, z))
    result.add(door_lock(), at(120, front, 0))
    result.add(main_switch(), at(-60, front, -65))
    result.add(push_button("Start button", Colour.WHITE), at(-85, front, 65))
    result.add(push_button("Stop button", Colour.BLACK), at(-30, front, 65))
    result.add(emergency_stop(), at(60, front, 65))
    return result
