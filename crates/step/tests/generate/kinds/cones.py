"""Apices, and angles in degrees."""

from collections.abc import Iterator
from math import atan2, hypot, pi, tau

from ..case import Case, new_body, solid_case
from ..measure import Measure, about_z, centroid
from ..shapes import HEIGHT, RADIUS, band, drum, rims
from ..space import ORIGIN, WORLD, Vec, Y, Z
from ..topology import Loop
from ..units import DEGREES, MM, Units

SEMI_ANGLE = atan2(RADIUS, HEIGHT)
WALL, DISC = pi * RADIUS * hypot(RADIUS, HEIGHT), pi * RADIUS**2
TOP = WORLD.raised(HEIGHT)
CONE = Measure(
    WALL + DISC,
    DISC * HEIGHT / 3,
    about_z(RADIUS, 0, HEIGHT),
    centroid((WALL, Z * (2 * HEIGHT / 3)), (DISC, Z * HEIGHT)),
)


def pointed(stem: str, about: str, apex: str, placed_at_apex: bool = False, units: Units = MM) -> Case:
    body = new_body(stem, units)
    rim = body.rim(TOP, RADIUS)
    loops: list[Loop] = [[-rim]]
    if apex == "vertex":
        loops.append(ORIGIN)
    elif apex == "seam":
        seam = body.segment(ORIGIN, rim.start)
        loops = [[seam, -rim, -seam]]
    surface = body.cone(WORLD, 0, SEMI_ANGLE) if placed_at_apex else body.cone(TOP, RADIUS, SEMI_ANGLE)
    return solid_case(body, [body.face(surface, *loops), body.flat(Z, [rim])], about, CONE)


def half() -> Case:
    body = new_body("cone-half")
    arc = body.arc(TOP, RADIUS, 0, pi)
    faces = [
        body.face(body.cone(TOP, RADIUS, SEMI_ANGLE), [-arc, *body.path(arc.start, ORIGIN, arc.end)]),
        body.flat(Z, [arc, body.segment(arc.end, arc.start)]),
        body.flat(-Y, body.polygon(ORIGIN, arc.start, arc.end)),
    ]
    extremes = [Vec(-RADIUS, 0, 0), Vec(RADIUS, RADIUS, HEIGHT)]
    measure = Measure(CONE.area / 2 + RADIUS * HEIGHT, DISC * HEIGHT / 6, extremes)
    return solid_case(body, faces, "Half a cone, whose boundary passes through the apex.", measure)


def drilled() -> Case:
    body, radius, depth = new_body("cone-drill-point"), 15.0, 10.0
    (lower, upper), mouth = rims(body), body.rim(TOP, radius)
    faces = [
        body.face(body.cylinder(WORLD, RADIUS), *band(lower, upper)),
        body.face(body.cone(TOP, radius, atan2(radius, depth)), [mouth], same_sense=False),
        body.flat(-Z, [-lower]),
        body.flat(Z, [upper], [-mouth]),
    ]
    area = tau * RADIUS * HEIGHT + 2 * DISC + pi * radius * (hypot(radius, depth) - radius)
    measure = Measure(area, DISC * HEIGHT - pi * radius**2 * depth / 3, about_z(RADIUS, 0, HEIGHT))
    return solid_case(body, faces, "A conical hollow, with same_sense false and no loop at its apex.", measure)


def frustum(stem: str, about: str, top: float) -> Case:
    body = new_body(stem, DEGREES)
    surface = body.cone(WORLD, RADIUS, atan2(top - RADIUS, HEIGHT))
    faces = drum(body, surface, body.rim(WORLD, RADIUS), body.rim(TOP, top))
    return solid_case(body, faces, about, of_frustum(top))


def of_frustum(top: float) -> Measure:
    area = pi * (RADIUS + top) * hypot(top - RADIUS, HEIGHT) + DISC + pi * top**2
    return Measure(area, pi * HEIGHT * (RADIUS**2 + RADIUS * top + top**2) / 3, about_z(top, 0, HEIGHT))


def cases() -> Iterator[Case]:
    yield pointed("cone-vertex-loop", "A cone with a VERTEX_LOOP at its apex.", "vertex")
    yield pointed("cone-no-apex-loop", "A cone bounded by its rim alone.", "none")
    yield pointed("cone-seam-to-apex", "A cone with a seam edge that runs to its apex.", "seam")
    yield pointed("cone-zero-radius", "A cone that is placed at its apex, with radius 0.", "vertex", True)
    yield pointed("cone-degrees", "A pointed cone whose angle is in degrees.", "none", units=DEGREES)
    yield frustum("cone-degrees-frustum", "A frustum whose angle is in degrees.", 35.0)
    yield frustum("cone-degrees-draft", "A draft of 1.15 degrees, which would also pass for radians.", 21.0)
    yield half()
    yield drilled()
