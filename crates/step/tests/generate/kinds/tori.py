"""Faces that are periodic both ways, and degenerate tori. Areas and volumes are by Pappus's theorems."""

from collections.abc import Iterator
from math import acos, cos, pi, sin, tau

from ..case import Case, new_body, sheet_case, solid_case
from ..measure import Measure, about_z, centroid
from ..part21 import Ref
from ..shapes import band, drum, meridian
from ..space import ORIGIN, WORLD, Frame, Vec, X, Y, Z, polar
from ..topology import Brep, Edge, reverse

MAJOR, MINOR = 30.0, 10.0
TORUS = Measure(tau**2 * MAJOR * MINOR, tau * pi * MAJOR * MINOR**2, about_z(MAJOR + MINOR, -MINOR, MINOR), ORIGIN)
DEGENERATE_MAJOR, DEGENERATE_MINOR = 15.0, 25.0


def seams(body: Brep) -> list[Edge]:
    equator, section = body.rim(WORLD, MAJOR + MINOR), body.rim(meridian(X * MAJOR), MINOR)
    return [equator, section, -equator, -section]


def whole() -> Iterator[Case]:
    body = new_body("torus-vertex-loop")
    face = body.face(body.torus(WORLD, MAJOR, MINOR), X * (MAJOR + MINOR))
    yield solid_case(body, [face], "A whole torus bounded by a VERTEX_LOOP.", TORUS)

    body = new_body("torus-two-seams")
    face = body.face(body.torus(WORLD, MAJOR, MINOR), seams(body))
    yield solid_case(body, [face], "A whole torus with two seam edges.", TORUS)


def crowns(body: Brep) -> tuple[Edge, Edge]:
    return body.rim(WORLD.raised(-MINOR), MAJOR), body.rim(WORLD.raised(MINOR), MAJOR)


def half(stem: str, about: str, outer: bool) -> Case:
    body, sign = new_body(stem), 1 if outer else -1
    lower, upper = crowns(body)
    outside, inside = band(lower, upper), band(-lower, -upper)
    faces = [
        body.face(body.torus(WORLD, MAJOR, MINOR), *(outside if outer else inside)),
        body.face(body.cylinder(WORLD, MAJOR), *(inside if outer else outside), same_sense=not outer),
    ]
    area = tau * MINOR * (pi * MAJOR + sign * 2 * MINOR) + tau * MAJOR * 2 * MINOR
    volume = tau * (MAJOR + sign * 4 * MINOR / (3 * pi)) * pi * MINOR**2 / 2
    extremes = about_z(MAJOR + MINOR if outer else MAJOR, -MINOR, MINOR)
    return solid_case(body, faces, about, Measure(area, volume, extremes, ORIGIN))


def groove() -> Case:
    body = new_body("torus-groove")
    face = body.face(body.torus(WORLD, MAJOR, MINOR), *band(*crowns(body)), same_sense=False)
    measure = Measure(tau * MINOR * (pi * MAJOR - 2 * MINOR), None, about_z(MAJOR, -MINOR, MINOR), ORIGIN)
    about = "The loops of torus-outer-half with same_sense false, which keeps the inner half."
    return sheet_case(body, [face], about, measure)


def elbow(stem: str, about: str, angle: float, low_corner: Vec, seam: bool = False) -> Case:
    body = new_body(stem)
    first, last = (body.rim(meridian(polar(MAJOR, u), polar(1, u)), MINOR) for u in (0, angle))
    loops = [[-first], [last]]
    if seam:
        along = body.arc(WORLD, MAJOR + MINOR, 0, angle)
        loops = [[along, last, -along, -first]]
    faces = [
        body.face(body.torus(WORLD, MAJOR, MINOR), *loops),
        body.flat(-Y, [first]),
        body.flat(polar(1, angle + pi / 2), [-last]),
    ]
    wall, disc = tau * MINOR * MAJOR * angle, pi * MINOR**2
    wall_middle = polar((MAJOR + MINOR**2 / (2 * MAJOR)) * sin(angle / 2) / (angle / 2), angle / 2)
    middle = centroid((wall, wall_middle), (disc, X * MAJOR), (disc, polar(MAJOR, angle)))
    extremes = [low_corner, Vec(MAJOR + MINOR, MAJOR + MINOR, MINOR)]
    return solid_case(body, faces, about, Measure(wall + 2 * disc, disc * MAJOR * angle, extremes, middle))


def degenerate_surface(body: Brep, outer: bool) -> Ref:
    placement = body.placement(WORLD)
    return body.add("DEGENERATE_TOROIDAL_SURFACE", "", placement, DEGENERATE_MAJOR, DEGENERATE_MINOR, outer)


def of_turned_arc(offset: float, angle: float) -> Measure:
    """The arc (offset + r cos t, r sin t) for |t| <= angle, turned about z, with a disc at each end."""
    r, s, c = DEGENERATE_MINOR, sin(angle), cos(angle)
    area = 2 * tau * r * (offset * angle + r * s) + tau * (offset + r * c) ** 2
    volume = tau * r * (offset**2 * s + offset * r * (angle + s * c) + r**2 * (s - s**3 / 3))
    top = r * sin(min(angle, pi / 2))
    return Measure(area, volume, about_z(offset + r, -top, top), ORIGIN)


def degenerate(name: str, outer: bool) -> Iterator[Case]:
    """The normal of both the apple and the lemon points away from the centre of the arc, out of the solid."""
    offset = DEGENERATE_MAJOR if outer else -DEGENERATE_MAJOR
    angle = acos(-offset / DEGENERATE_MINOR)
    measure = of_turned_arc(offset, angle)

    body = new_body(f"torus-{name}")
    face = body.face(degenerate_surface(body, outer), Z * (DEGENERATE_MINOR * sin(angle)))
    yield solid_case(body, [face], f"The whole {name} of a degenerate torus, bounded by a VERTEX_LOOP.", measure)

    body = new_body(f"torus-{name}-seam")
    seam = body.arc(meridian(X * offset), DEGENERATE_MINOR, -angle, angle)
    face = body.face(degenerate_surface(body, outer), [seam, -seam])
    yield solid_case(body, [face], f"The whole {name} of a degenerate torus, with a seam edge.", measure)

    body, angle = new_body(f"torus-{name}-barrel"), 0.6
    radius, z = offset + DEGENERATE_MINOR * cos(angle), DEGENERATE_MINOR * sin(angle)
    lower, upper = body.rim(WORLD.raised(-z), radius), body.rim(WORLD.raised(z), radius)
    faces = drum(body, degenerate_surface(body, outer), lower, upper)
    yield solid_case(body, faces, f"The {name} between two circles.", of_turned_arc(offset, angle))


def corner_fillet(stem: str, about: str, loop_forward: bool, same_sense: bool) -> Case:
    """A quarter of a quarter-round, on top of the wall that it is tangent to."""
    body, radius, height = new_body(stem), MAJOR + MINOR, 20.0
    equator, foot = (body.arc(frame, radius, 0, pi / 2) for frame in (WORLD, WORLD.raised(-height)))
    crown = body.arc(WORLD.raised(MINOR), MAJOR, 0, pi / 2)
    first, last = (body.arc(Frame(way * MAJOR, way.cross(Z), way), MINOR, 0, pi / 2) for way in (X, Y))
    loop = [equator, last, -crown, -first]
    wall = [foot, body.segment(foot.end, equator.end), -equator, body.segment(equator.start, foot.start)]
    faces = [
        body.face(body.torus(WORLD, MAJOR, MINOR), loop if loop_forward else reverse(loop), same_sense=same_sense),
        body.face(body.cylinder(WORLD, radius), wall),
    ]
    area = pi / 2 * (MINOR * (MAJOR * pi / 2 + MINOR) + radius * height)
    return sheet_case(body, faces, about, Measure(area, None, [Z * -height, Vec(radius, radius, MINOR)]))


def cases() -> Iterator[Case]:
    quadrant, around = Vec(0, 0, -MINOR), TORUS.extremes[0]
    yield from whole()
    yield half("torus-outer-half", "The outer half of a torus between its top and bottom circles.", True)
    yield half("torus-inner-half", "The inner half of a torus between the same two circles.", False)
    yield groove()
    yield corner_fillet("torus-patch-wrong-loop", "A fillet whose lone loop runs the wrong way round.", False, True)
    yield corner_fillet("torus-patch-wrong-sense", "A fillet whose same_sense flag is wrong.", True, False)
    yield elbow("torus-elbow", "A quarter-turn elbow between two circles, with no seam.", pi / 2, quadrant)
    yield elbow("torus-elbow-seam", "A quarter-turn elbow with a seam edge.", pi / 2, quadrant, True)
    yield elbow("torus-elbow-long-way", "A three-quarter-turn elbow, with no seam.", 3 * pi / 2, around)
    yield from degenerate("apple", True)
    yield from degenerate("lemon", False)
