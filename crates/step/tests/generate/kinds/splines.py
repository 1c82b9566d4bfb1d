"""B-spline faces: rational, closed, unclamped, and with implied knots."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import asinh, pi, sqrt

from .. import nurbs
from ..case import Case, new_body, solid_case
from ..measure import Measure, about_z
from ..nurbs import CIRCLE, HALF_CIRCLE, Basis, circle_points
from ..part21 import Ref
from ..shapes import HEIGHT, RADIUS, drum, of_cylinder
from ..space import WORLD, Vec, X, Y, Z
from ..topology import Brep, Edge
from . import spheres

# The polynomial outlines are made of the parabolic arc with control points (R, 0), (R, R), (0, R), turned about z.
ARC_LENGTH = RADIUS * (1 + asinh(1) / sqrt(2))
ARC_SECTOR = 5 / 6 * RADIUS**2
EAST, NORTH = X * RADIUS, Y * RADIUS
SQUARE = [EAST - NORTH, EAST + NORTH, NORTH - EAST, -EAST - NORTH]


def outlines(body: Brep, basis: Basis, points: Sequence[Vec], start: Vec, end: Vec) -> list[Edge]:
    """The same curve at the bottom and at the top."""
    return [
        body.edge(nurbs.curve(body, basis, [point + up for point in points]), start + up, end + up)
        for up in (Z * 0, Z * HEIGHT)
    ]


def closed(stem: str, about: str, basis: Basis, points: Sequence[Vec], seam: bool, measure: Measure) -> Case:
    body = new_body(stem)
    lower, upper = outlines(body, basis, points, EAST, EAST)
    seam_edge = body.segment(lower.start, upper.start) if seam else None
    return solid_case(
        body, drum(body, nurbs.wall(body, basis, points, HEIGHT), lower, upper, seam_edge), about, measure
    )


def rational_cylinders() -> Iterator[Case]:
    points, measure = circle_points(RADIUS), of_cylinder()
    yield closed("spline-cylinder-seam", "A rational spline cylinder with a seam.", CIRCLE, points, True, measure)
    yield closed("spline-cylinder-no-seam", "A rational spline cylinder with no seam.", CIRCLE, points, False, measure)

    body = new_body("spline-cylinder-rims-elsewhere")
    lower, upper = body.rim(WORLD, RADIUS, 2), body.rim(WORLD.raised(HEIGHT), RADIUS, 4)
    faces = drum(body, nurbs.wall(body, CIRCLE, points, HEIGHT), lower, upper)
    yield solid_case(body, faces, "A closed spline wall whose circles start away from where it closes.", measure)


def sphere_profile() -> list[Vec]:
    return [Vec(point.y, 0, -point.x) for point in circle_points(spheres.RADIUS)[:5]]


def sphere_surface(body: Brep) -> Ref:
    parallels = [circle_points(point.x, point.z) for point in sphere_profile()]
    return nurbs.surface(body, CIRCLE, HALF_CIRCLE, list(zip(*parallels, strict=True)))


def rational_spheres() -> Iterator[Case]:
    body, profile = new_body("spline-sphere-seam"), sphere_profile()
    seam = body.edge(nurbs.curve(body, HALF_CIRCLE, profile), profile[0], profile[-1])
    face = body.face(sphere_surface(body), [seam, -seam])
    yield solid_case(body, [face], "A rational spline sphere with a seam from pole to pole.", spheres.SPHERE)

    body = new_body("spline-sphere-no-seam")
    face = body.face(sphere_surface(body), profile[0])
    yield solid_case(body, [face], "A rational spline sphere bounded by a VERTEX_LOOP.", spheres.SPHERE)

    body = new_body("spline-hemisphere")
    rim = body.rim(WORLD, spheres.RADIUS)
    faces = [body.face(sphere_surface(body), [rim]), body.flat(-Z, [-rim])]
    yield solid_case(body, faces, "Half a rational spline sphere, with no seam.", spheres.of_cap(Z, pi / 2))


def unclamped() -> Iterator[Case]:
    points = SQUARE + SQUARE[:2]
    area = 4 * ARC_LENGTH * HEIGHT + 8 * ARC_SECTOR
    measure = Measure(area, 4 * ARC_SECTOR * HEIGHT, about_z(RADIUS, 0, HEIGHT), Z * (HEIGHT / 2))
    periodic = Basis(2, [1] * 9, [knot / 4 for knot in range(-2, 7)], closed=True)
    uniform = Basis(2, closed=True, form="UNIFORM")
    yield closed("spline-periodic", "Unclamped periodic splines, with no seam.", periodic, points, False, measure)
    yield closed("spline-periodic-seam", "Unclamped periodic splines, with a seam.", periodic, points, True, measure)
    yield closed("spline-uniform", "A UNIFORM_SURFACE between UNIFORM_CURVEs.", uniform, points, True, measure)


def arch(stem: str, about: str, basis: Basis, points: Sequence[Vec], length: float, section: float) -> Case:
    """A prism on a curve that runs anticlockwise from +x, and its chord."""
    body, chord = new_body(stem), points[0] - points[-1]
    lower, upper = outlines(body, basis, points, points[0], points[-1])
    loop = [lower, body.segment(lower.end, upper.end), -upper, body.segment(upper.start, lower.start)]
    faces = [
        body.face(nurbs.wall(body, basis, points, HEIGHT), loop),
        body.flat(-Z, [-lower, body.segment(lower.start, lower.end)]),
        body.flat(Z, [upper, body.segment(upper.end, upper.start)]),
        body.flat(chord.cross(Z), body.polygon(lower.end, lower.start, upper.start, upper.end)),
    ]
    area = (length + chord.length()) * HEIGHT + 2 * section
    return solid_case(body, faces, about, Measure(area, section * HEIGHT, [EAST, NORTH, upper.end]))


def implied_knots() -> Iterator[Case]:
    bezier, quasi = Basis(2, form="BEZIER"), Basis(2, form="QUASI_UNIFORM")
    quarter, triangle = [EAST, SQUARE[1], NORTH], RADIUS**2 / 2
    about = "A BEZIER_SURFACE between BEZIER_CURVEs."
    yield arch("spline-bezier", about, bezier, quarter, ARC_LENGTH, ARC_SECTOR - triangle)
    about, points = "Bezier curves and a Bezier surface of two pieces each.", [*quarter, SQUARE[2], -EAST]
    yield arch("spline-bezier-two-pieces", about, bezier, points, 2 * ARC_LENGTH, 2 * ARC_SECTOR)
    about, rational = "Rational Bezier complex entities.", replace(bezier, weights=CIRCLE.weights[:3])
    yield arch("spline-bezier-rational", about, rational, quarter, pi * RADIUS / 2, pi * RADIUS**2 / 4 - triangle)
    about, points = "A QUASI_UNIFORM_SURFACE between QUASI_UNIFORM_CURVEs.", [EAST, SQUARE[1], SQUARE[2], -EAST]
    yield arch("spline-quasi-uniform", about, quasi, points, 2 * ARC_LENGTH, 2 * ARC_SECTOR)


def cases() -> Iterator[Case]:
    yield from rational_cylinders()
    yield from rational_spheres()
    yield from unclamped()
    yield from implied_knots()
