"""The closed belt loop."""

from math import acos, atan2, degrees, hypot

from cadquery import Workplane

from ..assembly import Part
from ..palette import Colour
from ..solids import Point2, cut, polar, side_view
from .layout import (
    BELT_THICKNESS,
    BELT_WIDTH,
    CARRYING_IDLER_XS,
    RETURN_IDLER_XS,
    ROLLER_Z,
    TAIL_ROLLER_DIAMETER,
    Revision,
)


def belt(revision: Revision) -> Part:
    loop = cut(_enclosed(revision, BELT_THICKNESS), _enclosed(revision, 0))
    return Part("Belt", Colour.BELT, loop.translate((0, 0, ROLLER_Z)))


def _enclosed(revision: Revision, offset: float) -> Workplane:
    """The space inside the belt. It runs level from the tail to the last idlers, then meets the drive roller."""
    tail_radius = TAIL_ROLLER_DIAMETER / 2 + offset
    drive_radius = revision.drive_roller_diameter / 2 + offset
    upper = (CARRYING_IDLER_XS[0], tail_radius)
    lower = (RETURN_IDLER_XS[0], tail_radius)
    leaving_x, leaving_z = _upper_tangent(lower, drive_radius)
    return (
        side_view(BELT_WIDTH / 2)
        .moveTo(revision.tail_x, -tail_radius)
        .threePointArc((revision.tail_x - tail_radius, 0), (revision.tail_x, tail_radius))
        .lineTo(*upper)
        .lineTo(*_upper_tangent(upper, drive_radius))
        .threePointArc((drive_radius, 0), (leaving_x, -leaving_z))
        .lineTo(RETURN_IDLER_XS[0], -tail_radius)
        .close()
        .extrude(BELT_WIDTH)
    )


def _upper_tangent(point: Point2, radius: float) -> Point2:
    """Where a line from a point on the left touches the top of a circle at the origin."""
    x, z = point
    return polar(radius, degrees(atan2(z, x) - acos(radius / hypot(x, z))))
