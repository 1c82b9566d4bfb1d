"""The roller chain and its sprockets.

They are laid out in the chain's own frame: the roller sprocket at the origin, the motor sprocket on +x.
"""

from dataclasses import dataclass
from itertools import pairwise
from math import acos, asin, atan2, degrees, pi, sin

from ..assembly import Assembly, Part, at
from ..palette import Colour
from ..solids import Point2, cut, fuse, lever_y, polar, rod_y, side_view
from .layout import CHAIN_Y, MOTOR_Z, ROLLER_Z, SHAFT_DIAMETER

PITCH = 25.4
LINKS = 58
CHAIN_ROLLER_DIAMETER = 15


@dataclass(frozen=True)
class Sprocket:
    name: str
    teeth: int

    @property
    def radius(self) -> float:
        return PITCH / 2 / sin(pi / self.teeth)

    @property
    def tooth_angle(self) -> float:
        return 360 / self.teeth


LARGE = Sprocket("Roller sprocket", 21)
SMALL = Sprocket("Motor sprocket", 13)


def _runs(distance: float) -> tuple[float, float, float, float]:
    """The angle at which the chain meets the sprockets, then the links on the large one, a span and the small one."""
    contact = acos((LARGE.radius - SMALL.radius) / distance)
    angle = degrees(contact)
    return angle, (360 - 2 * angle) / LARGE.tooth_angle, distance * sin(contact) / PITCH, 2 * angle / SMALL.tooth_angle


def _centre_distance() -> float:
    """The distance at which a whole number of links closes the loop."""
    distance = LINKS * PITCH / 2
    for _ in range(10):
        _, large, span, small = _runs(distance)
        distance += (LINKS - large - 2 * span - small) * PITCH / 2
    return distance


CENTRE_DISTANCE = _centre_distance()
_SLOPE = 180 - degrees(asin((ROLLER_Z - MOTOR_Z) / CENTRE_DISTANCE))
CHAIN_FRAME = at(0, CHAIN_Y, ROLLER_Z, ry=_SLOPE)
MOTOR_X = polar(CENTRE_DISTANCE, _SLOPE)[0]


def chain_drive() -> Assembly:
    angle, large, span, _ = _runs(CENTRE_DISTANCE)
    small_phase = -angle - (large + span) * SMALL.tooth_angle
    result = Assembly("Chain drive")
    result.add(_sprocket(LARGE), CHAIN_FRAME * at(ry=-angle))
    result.add(_sprocket(SMALL), CHAIN_FRAME * at(CENTRE_DISTANCE, ry=-small_phase))
    result.add(_chain(), CHAIN_FRAME)
    return result


def _pin(index: int) -> Point2:
    """A pin's position, counting anticlockwise from where the chain runs onto the large sprocket."""
    angle, large, span, small = _runs(CENTRE_DISTANCE)
    motor = (CENTRE_DISTANCE, 0)
    if index < large:
        return polar(LARGE.radius, angle + index * LARGE.tooth_angle)
    if index < large + span:
        return polar((index - large) * PITCH, 90 - angle, polar(LARGE.radius, -angle))
    if index < large + span + small:
        return polar(SMALL.radius, -angle + (index - large - span) * SMALL.tooth_angle, motor)
    return polar((index - large - span - small) * PITCH, 90 + angle, polar(SMALL.radius, angle, motor))


def _chain() -> Assembly:
    links = (
        _link("Inner link", Colour.BLACK, gap=16, pin_diameter=CHAIN_ROLLER_DIAMETER, pin_length=16),
        _link("Outer link", Colour.DARK_STEEL, gap=22, pin_diameter=8, pin_length=32),
    )
    chain = Assembly("Chain")
    pins = [_pin(index % LINKS) for index in range(LINKS + 1)]
    for index, ((x, z), (next_x, next_z)) in enumerate(pairwise(pins)):
        chain.add(links[index % 2], at(x, 0, z, ry=-degrees(atan2(next_z - z, next_x - x))))
    return chain


def _link(name: str, colour: Colour, gap: float, pin_diameter: float, pin_length: float) -> Part:
    plates = [lever_y(20, 20, PITCH, (side * gap / 2, side * (gap / 2 + 3))) for side in (-1, 1)]
    pins = [rod_y(pin_diameter, (-pin_length / 2, pin_length / 2), x) for x in (0, PITCH)]
    return Part(name, colour, fuse(*plates, *pins))


def _sprocket(sprocket: Sprocket) -> Part:
    """A sprocket with a gap between two teeth on +x."""
    radius, step = sprocket.radius, sprocket.tooth_angle
    seat = CHAIN_ROLLER_DIAMETER / 2 + 0.3
    outline = side_view(7).moveTo(*polar(radius + 8, -0.43 * step))
    for tooth in range(sprocket.teeth):
        angle = tooth * step
        centre = polar(radius, angle)
        if tooth > 0:
            outline = outline.lineTo(*polar(radius + 8, angle - 0.43 * step))
        outline = (
            outline.lineTo(*polar(seat, angle - 110, centre))
            .threePointArc(polar(seat, angle + 180, centre), polar(seat, angle + 110, centre))
            .lineTo(*polar(radius + 8, angle + 0.43 * step))
        )
    wheel = fuse(outline.close().extrude(14), rod_y(62, (-24, 14)).edges().chamfer(2))
    return Part(sprocket.name, Colour.STEEL, cut(wheel, rod_y(SHAFT_DIAMETER, (-24, 14))))
