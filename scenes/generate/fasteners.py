"""Bolts and nuts. Each sits on z = 0 and points up; shanks hidden in their holes are left out."""

from functools import cache

from cadquery import Workplane

from .assembly import Part
from .palette import Colour
from .solids import cut, fuse, rod_z


def hexagon(size: int, height: float) -> Workplane:
    return Workplane().polygon(6, 1.8 * size).extrude(height)


@cache
def bolt(size: int) -> Part:
    washer = rod_z(2.1 * size, (0, 0.2 * size))
    return Part(f"Bolt M{size}", Colour.ALUMINIUM, fuse(washer, hexagon(size, 0.85 * size)))


@cache
def nut(size: int) -> Part:
    return Part(f"Nut M{size}", Colour.ALUMINIUM, cut(hexagon(size, 0.8 * size), rod_z(size, (0, size))))
