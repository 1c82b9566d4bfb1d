"""Poles, and the two sides of a loop on a sphere."""

from collections.abc import Iterator
from math import acos, cos, pi, radians, sin, tau

from ..case import Case, new_body, sheet_case, solid_case
from ..measure import Measure, about_z, centroid
from ..part21 import Ref
from ..shapes import drum, meridian
from ..space import ORIGIN, TILTED, WORLD, Frame, Vec, X, Y, Z
from ..topology import Brep, Edge

RADIUS = 25.0
SPHERE = Measure(4 * pi * RADIUS**2, 4 / 3 * pi * RADIUS**3, about_z(RADIUS, -RADIUS, RADIUS), ORIGIN)


def of_cap(axis: Vec, angle: float, lid: bool = True) -> Measure:
    """The part of the sphere within `angle` of `axis`, closed by a disc if it has a lid."""
    height = RADIUS * (1 - cos(angle))
    dome = (tau * RADIUS * height, axis * (RADIUS - height / 2))
    disc = (pi * (RADIUS * sin(angle)) ** 2 if lid else 0, axis * (RADIUS - height))
    extremes = [
        Vec(*(sign * RADIUS * cos(max(0, acos(sign * component) - angle)) for component in axis)) for sign in (-1, 1)
    ]
    volume = pi * height**2 * (3 * RADIUS - height) / 3 if lid else None
    return Measure(dome[0] + disc[0], volume, extremes, centroid(dome, disc))


def cap_rim(body: Brep, axis: Vec, angle: float, centre: Vec = ORIGIN) -> Edge:
    return body.rim(Frame.facing(centre + axis * (RADIUS * cos(angle)), axis), RADIUS * sin(angle), 1)


def whole_face(body: Brep, frame: Frame = WORLD, radius: float = RADIUS) -> Ref:
    return body.face(body.sphere(frame, radius), frame.point(Z * radius))


def whole() -> Iterator[Case]:
    body = new_body("sphere-vertex-loop")
    yield solid_case(body, [whole_face(body)], "A whole sphere with a VERTEX_LOOP at a pole.", SPHERE)

    body = new_body("sphere-vertex-loop-off-pole")
    face = body.face(body.sphere(Frame(ORIGIN, TILTED.z, TILTED.x), RADIUS), X * RADIUS)
    yield solid_case(body, [face], "A whole sphere whose VERTEX_LOOP is not at a pole.", SPHERE)

    body = new_body("sphere-seam")
    seam = body.arc(meridian(ORIGIN), RADIUS, -pi / 2, pi / 2)
    face = body.face(body.sphere(WORLD, RADIUS), [seam, -seam])
    yield solid_case(body, [face], "A whole sphere with a seam edge from pole to pole.", SPHERE)


def cap(stem: str, about: str, axis: Vec, degrees: float, other_side: bool = False) -> Case:
    body, angle = new_body(stem), radians(degrees)
    rim = cap_rim(body, axis, angle)
    if other_side:
        rim, axis, angle = -rim, -axis, pi - angle
    faces = [body.face(body.sphere(WORLD, RADIUS), [rim]), body.flat(-axis, [-rim])]
    return solid_case(body, faces, about, of_cap(axis, angle))


def hollow_side() -> Case:
    body, angle = new_body("sphere-loop-same-sense-false"), radians(40)
    face = body.face(body.sphere(WORLD, RADIUS), [cap_rim(body, X, angle)], same_sense=False)
    about = "The loop of sphere-loop-small-side with same_sense false, which keeps the large side."
    return sheet_case(body, [face], about, of_cap(-X, pi - angle, lid=False))


def hemisphere_with_seam() -> Case:
    body = new_body("hemisphere-seam")
    rim, seam = body.rim(WORLD, RADIUS), body.arc(meridian(ORIGIN), RADIUS, 0, pi / 2)
    faces = [body.face(body.sphere(WORLD, RADIUS), [rim, seam, -seam]), body.flat(-Z, [-rim])]
    return solid_case(body, faces, "A hemisphere with a seam edge to its pole.", of_cap(Z, pi / 2))


def two_hemispheres() -> Case:
    body = new_body("sphere-two-hemispheres")
    a, b = (body.arc(meridian(ORIGIN), RADIUS, start, start + pi) for start in (-pi / 2, pi / 2))
    surface = body.sphere(WORLD, RADIUS)
    faces = [body.face(surface, [a, b]), body.face(surface, [-b, -a])]
    return solid_case(body, faces, "Two hemispheres that share two meridians from pole to pole.", SPHERE)


def octant() -> Case:
    body = new_body("sphere-octant")
    frames = [Frame(ORIGIN, Z, X), Frame(ORIGIN, X, Y), Frame(ORIGIN, Y, Z)]
    arcs = [body.arc(frame, RADIUS, 0, pi / 2) for frame in frames]
    faces = [body.face(body.sphere(WORLD, RADIUS), arcs)]
    for frame, arc in zip(frames, arcs, strict=True):
        faces.append(body.flat(-frame.z, [-arc, *body.path(arc.start, ORIGIN, arc.end)]))
    diagonal, dome, flats = Vec(RADIUS, RADIUS, RADIUS), pi * RADIUS**2 / 2, 3 * pi * RADIUS**2 / 4
    middle = centroid((dome, diagonal * 0.5), (flats, diagonal * (8 / (9 * pi))))
    measure = Measure(dome + flats, pi * RADIUS**3 / 6, [ORIGIN, diagonal], middle)
    return solid_case(body, faces, "An eighth of a ball, with a corner at the pole.", measure)


def zone() -> Case:
    body = new_body("sphere-zone")
    (low, a), (high, b) = (-15.0, 20.0), (20.0, 15.0)
    faces = drum(body, body.sphere(WORLD, RADIUS), body.rim(WORLD.raised(low), a), body.rim(WORLD.raised(high), b))
    height = high - low
    area = tau * RADIUS * height + pi * (a**2 + b**2)
    measure = Measure(area, pi * height * (3 * a**2 + 3 * b**2 + height**2) / 6, about_z(RADIUS, low, high))
    return solid_case(body, faces, "The zone of a sphere between two parallels, with no seam.", measure)


def cases() -> Iterator[Case]:
    leaning = Vec(0.2, 0.3, 0.9).unit()
    yield from whole()
    yield cap("hemisphere-north", "A hemisphere bounded by the equator alone.", Z, 90)
    yield cap("hemisphere-south", "The other side of the equator.", Z, 90, True)
    yield cap("hemisphere-through-poles", "A hemisphere whose one edge runs through both poles.", X, 90)
    yield hemisphere_with_seam()
    yield two_hemispheres()
    yield cap("sphere-cap-off-centre", "A cap whose pole lies inside its loop, off centre.", leaning, 40)
    yield cap("sphere-cap-off-centre-rest", "All of a sphere but the off-centre cap.", leaning, 40, True)
    yield cap("sphere-loop-small-side", "The small side of a loop across u = 0, with neither pole.", X, 40)
    yield cap("sphere-loop-large-side", "The large side of a loop across u = 0, with both poles.", X, 40, True)
    yield hollow_side()
    yield octant()
    yield zone()
