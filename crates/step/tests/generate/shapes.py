"""Faces of the plain shapes that many cases share."""

from collections.abc import Sequence
from math import pi, sqrt

from .measure import Measure
from .part21 import File, Raw, Ref
from .product import Product, product
from .space import ORIGIN, WORLD, Frame, Vec, X, Y, Z
from .topology import Brep, Edge
from .units import MM, Units

BLOCK = Vec(40, 30, 20)
RADIUS, HEIGHT = 20.0, 50.0


def prism_polygons(outline: Sequence[Vec], height: float) -> list[list[Vec]]:
    """Bottom, top, then the sides, each anticlockwise from outside; the outline is anticlockwise about z."""
    up = Z * height
    sides = [[a, b, b + up, a + up] for a, b in zip(outline, [*outline[1:], outline[0]], strict=True)]
    return [list(reversed(outline)), [point + up for point in outline], *sides]


def box_polygons(size: Vec = BLOCK, corner: Vec = ORIGIN) -> list[list[Vec]]:
    """In the order -z, +z, -y, +x, +y, -x."""
    along, across = X * size.x, Y * size.y
    return prism_polygons([corner, corner + along, corner + along + across, corner + across], size.z)


def normal_of(polygon: Sequence[Vec]) -> Vec:
    return sum((polygon[index - 1].cross(point) for index, point in enumerate(polygon)), ORIGIN).unit()


def polyhedron(body: Brep, polygons: Sequence[Sequence[Vec]]) -> list[Ref]:
    return [body.flat(normal_of(polygon), body.polygon(*polygon)) for polygon in polygons]


def box(body: Brep, size: Vec = BLOCK, corner: Vec = ORIGIN) -> list[Ref]:
    return polyhedron(body, box_polygons(size, corner))


def box_part(file: File, name: str | Raw, size: Vec = BLOCK, units: Units = MM, datum: Frame = WORLD) -> Product:
    body = Brep(file, units)
    return product(body, name, [body.solid(box(body, size))], datum=datum)


def band(lower: Edge, upper: Edge, seam: Edge | None = None) -> list[list[Edge]]:
    """The loops of an outward face between two anticlockwise rims; a seam runs from the lower to the upper."""
    return [[lower, seam, -upper, -seam]] if seam else [[lower], [-upper]]


def drum(body: Brep, wall: Ref, lower: Edge, upper: Edge, seam: Edge | None = None, axis: Vec = Z) -> list[Ref]:
    """The wall, the bottom and the top."""
    return [body.face(wall, *band(lower, upper, seam)), body.flat(-axis, [-lower]), body.flat(axis, [upper])]


def rims(body: Brep, radius: float = RADIUS, frame: Frame = WORLD) -> tuple[Edge, Edge]:
    return body.rim(frame, radius), body.rim(frame.raised(HEIGHT), radius)


def of_cylinder(frame: Frame = WORLD) -> Measure:
    reach = Vec(*(RADIUS * sqrt(1 - component**2) for component in frame.z))
    extremes = [frame.raised(z).origin + reach * sign for z in (0, HEIGHT) for sign in (-1, 1)]
    area = 2 * pi * RADIUS * (RADIUS + HEIGHT)
    return Measure(area, pi * RADIUS**2 * HEIGHT, extremes, frame.raised(HEIGHT / 2).origin)


def meridian(centre: Vec, outward: Vec = X) -> Frame:
    """The frame of a circle that starts outward from z and climbs, as v does on a sphere or a torus."""
    return Frame(centre, outward.cross(Z), outward)
