"""Operator controls. Each mounts on a panel at y = 0 and faces -y."""

from functools import cache

from .assembly import Assembly, Part
from .palette import Colour
from .solids import box, centred, fuse, rod_y


@cache
def emergency_stop() -> Assembly:
    collar = fuse(rod_y(68, (0, -2)), rod_y(30, (0, -16)))
    mushroom = fuse(rod_y(20, (-16, -26)), rod_y(46, (-26, -44)).faces("<Y").fillet(11))
    stop = Assembly("Emergency stop")
    stop.add(Part("Emergency stop collar", Colour.GUARD_YELLOW, collar))
    stop.add(Part("Emergency stop button", Colour.STOP_RED, mushroom))
    return stop


@cache
def main_switch() -> Part:
    plate = box(centred(64), (0, -6), centred(64)).edges("|Y").fillet(7)
    grip = box(centred(12), (-6, -34), centred(54)).edges("|Y").fillet(4)
    return Part("Main switch", Colour.DARK_STEEL, fuse(plate, rod_y(46, (-6, -16)), grip))


def push_button(name: str, colour: Colour) -> Part:
    return Part(name, colour, fuse(rod_y(32, (0, -9)).faces("<Y").chamfer(2), rod_y(23, (-9, -15))))


@cache
def door_lock() -> Part:
    return Part("Door lock", Colour.BLACK, fuse(rod_y(22, (0, -5)), box(centred(5), (-5, -14), centred(18))))
