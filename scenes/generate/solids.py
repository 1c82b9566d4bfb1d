"""Simple solids, given by the coordinates they span."""

from collections.abc import Sequence
from math import cos, radians, sin

from cadquery import Solid, Vector, Wire, Workplane

Span = tuple[float, float]
Point2 = tuple[float, float]
Point3 = tuple[float, float, float]


def centred(size: float, centre: float = 0) -> Span:
    return centre - size / 2, centre + size / 2


def polar(radius: float, degrees: float, centre: Point2 = (0, 0)) -> Point2:
    return centre[0] + radius * cos(radians(degrees)), centre[1] + radius * sin(radians(degrees))


def box(x: Span, y: Span, z: Span) -> Workplane:
    size = abs(x[1] - x[0]), abs(y[1] - y[0]), abs(z[1] - z[0])
    return Workplane(obj=Solid.makeBox(*size, pnt=(min(x), min(y), min(z))))


def rod(diameter: float, start: Point3, end: Point3) -> Workplane:
    axis = Vector(end) - Vector(start)
    return Workplane(obj=Solid.makeCylinder(diameter / 2, axis.Length, Vector(start), axis))


def rod_x(diameter: float, x: Span, y: float = 0, z: float = 0) -> Workplane:
    return rod(diameter, (min(x), y, z), (max(x), y, z))


def rod_y(diameter: float, y: Span, x: float = 0, z: float = 0) -> Workplane:
    return rod(diameter, (x, min(y), z), (x, max(y), z))


def rod_z(diameter: float, z: Span, x: float = 0, y: float = 0) -> Workplane:
    return rod(diameter, (x, y, min(z)), (x, y, max(z)))


def side_view(y: float) -> Workplane:
    """A sketch plane with x to the right and z up, which extrudes towards -y."""
    return Workplane("XZ", origin=(0, y, 0))


def prism_y(outline: Sequence[Point2], y: Span) -> Workplane:
    return side_view(max(y)).polyline(list(outline)).close().extrude(max(y) - min(y))


def lever_y(diameter: float, end_diameter: float, length: float, y: Span) -> Workplane:
    """The shape a band takes around two circles, one at the origin and one at x = length."""
    radius, end_radius = diameter / 2, end_diameter / 2
    along = (radius - end_radius) / length
    across = (1 - along**2) ** 0.5
    return (
        side_view(max(y))
        .moveTo(radius * along, radius * across)
        .threePointArc((-radius, 0), (radius * along, -radius * across))
        .lineTo(length + end_radius * along, -end_radius * across)
        .threePointArc((length + end_radius, 0), (length + end_radius * along, end_radius * across))
        .close()
        .extrude(max(y) - min(y))
    )


def bent_rod(diameter: float, points: Sequence[Point3], bend_radius: float) -> Workplane:
    """A cable or handle through the points, rounded at each corner."""
    path = Wire.makePolygon(points)
    start = Vector(points[0])
    section = Wire.makeCircle(diameter / 2, start, Vector(points[1]) - start)
    return Workplane(obj=Solid.sweep(section, [], path.fillet(bend_radius)))


def fuse(first: Workplane, *others: Workplane) -> Workplane:
    return Workplane(obj=first.findSolid().fuse(*(other.findSolid() for other in others)).clean())


def cut(body: Workplane, *tools: Workplane) -> Workplane:
    return Workplane(obj=body.findSolid().cut(*(tool.findSolid() for tool in tools)).clean())
