"""Geometry that is slightly wrong, as exporters write it. The expected values are those of the intended shape."""

from collections.abc import Iterator
from math import pi, tau

from ..case import Case, new_body, sheet_case, solid_case
from ..measure import Measure, of_box
from ..part21 import Raw, Ref, record
from ..shapes import BLOCK, HEIGHT, RADIUS, band, box_polygons, drum, of_cylinder, polyhedron, prism_polygons, rims
from ..space import ORIGIN, WORLD, Frame, Vec, X, Y, Z
from ..topology import Brep

Uv = tuple[float, float]


def pcurve(body: Brep, surface: Ref, start: Uv, direction: Uv) -> Ref:
    vector = body.add("VECTOR", "", body.add("DIRECTION", "", direction), 1.0)
    line = body.add("LINE", "", body.add("CARTESIAN_POINT", "", start), vector)
    context = body.file.add_complex(
        record("GEOMETRIC_REPRESENTATION_CONTEXT", 2),
        record("PARAMETRIC_REPRESENTATION_CONTEXT"),
        record("REPRESENTATION_CONTEXT", "", "2D"),
    )
    return body.add("PCURVE", "", surface, body.add("DEFINITIONAL_REPRESENTATION", "", [line], context))


def with_pcurves(stem: str, about: str, wrong: bool) -> Case:
    body = new_body(stem)
    wall, master = body.cylinder(WORLD, RADIUS), Raw(".PCURVE_S1.")
    edges = []
    for z in (0.0, HEIGHT):
        trace = pcurve(body, wall, (1.0, z / 2 + 5), (-1.0, 0.0)) if wrong else pcurve(body, wall, (0.0, z), (1.0, 0.0))
        curve = body.add("SURFACE_CURVE", "", body.circle(WORLD.raised(z), RADIUS), [trace], master)
        edges.append(body.edge(curve, Vec(RADIUS, 0, z), Vec(RADIUS, 0, z)))
    lower, upper = edges
    traces = [pcurve(body, wall, (u, 0.0), (0.0, 1.0)) for u in ((pi, 2.0) if wrong else (tau, 0.0))]
    curve = body.add("SEAM_CURVE", "", body.line(lower.start, upper.start), traces, master)
    faces = drum(body, wall, lower, upper, body.edge(curve, lower.start, upper.start))
    return solid_case(body, faces, about, of_cylinder())


def edges_off_surface() -> Case:
    body, gap = new_body("edges-off-surface"), 0.01
    lower, upper = body.rim(WORLD.raised(gap), RADIUS + gap), body.rim(WORLD.raised(HEIGHT + gap), RADIUS - gap)
    faces = [
        body.face(body.cylinder(WORLD, RADIUS), *band(lower, upper, body.segment(lower.start, upper.start))),
        body.face(body.plane(WORLD.flipped()), [-lower]),
        body.face(body.plane(WORLD.raised(HEIGHT)), [upper]),
    ]
    return solid_case(body, faces, "A cylinder whose circles lie 0.01 off both of their surfaces.", of_cylinder())


def vertices_off_edges() -> Case:
    body = new_body("vertices-off-edges")
    starts = {0.0: Vec(RADIUS + 0.01, 0, 0), HEIGHT: Vec(RADIUS, 0.01, HEIGHT + 0.01)}
    lower, upper = (body.edge(body.circle(WORLD.raised(z), RADIUS), start, start) for z, start in starts.items())
    seam = body.edge(body.line(X * RADIUS, X * RADIUS + Z), lower.start, upper.start)
    faces = [
        body.face(body.cylinder(WORLD, RADIUS), *band(lower, upper, seam)),
        body.face(body.plane(WORLD.flipped()), [-lower]),
        body.face(body.plane(WORLD.raised(HEIGHT)), [upper]),
    ]
    return solid_case(body, faces, "A cylinder whose vertices lie 0.01 off their curves.", of_cylinder())


def slivers() -> Iterator[Case]:
    body = new_body("sliver-flat")
    bottom, (a, b, c, d), *sides = box_polygons()
    near = (a + c) * 0.5 + Vec(-3, 4, 0) * 0.0002
    faces = polyhedron(body, [bottom, [a, b, c], [a, c, near], [a, near, c, d], *sides])
    yield solid_case(body, faces, "A block whose top includes a triangle 50 long and 0.001 wide.", of_box(BLOCK))

    body = new_body("sliver-ring")
    (lower, upper), middle = rims(body), body.rim(WORLD.raised(HEIGHT - 0.001), RADIUS, 1)
    wall = body.cylinder(WORLD, RADIUS)
    faces = [body.face(wall, *band(lower, middle)), body.face(wall, *band(middle, upper))]
    faces += [body.flat(-Z, [-lower]), body.flat(Z, [upper])]
    yield solid_case(body, faces, "A cylinder whose wall includes a band 0.001 high.", of_cylinder())


def crossings() -> Iterator[Case]:
    body, corner = new_body("boundary-crosses-itself"), X * BLOCK.x
    outline = [ORIGIN, corner + X * 0.005, corner - Y * 0.005, corner + Y * BLOCK.y, Y * BLOCK.y]
    faces = polyhedron(body, prism_polygons(outline, BLOCK.z))
    yield solid_case(body, faces, "A block whose outline makes a loop 0.005 across at one corner.", of_box(BLOCK))

    body, radius = new_body("hole-crosses-boundary"), 10.0
    hole = body.rim(Frame(Vec(20, radius - 0.005, 0)), radius, -pi / 2)
    face = body.flat(Z, body.polygon(*reversed(box_polygons()[0])), [-hole])
    measure = Measure(BLOCK.x * BLOCK.y - pi * radius**2, None, [ORIGIN, Vec(BLOCK.x, BLOCK.y, 0)])
    about = "A sheet whose round hole reaches 0.005 beyond its outline."
    yield sheet_case(body, [face], about, measure)


def cases() -> Iterator[Case]:
    yield with_pcurves("pcurves-right", "A cylinder whose edges are SURFACE_CURVEs and a SEAM_CURVE.", False)
    yield with_pcurves("pcurves-wrong", "A cylinder with right 3D curves and pcurves that lie elsewhere.", True)
    yield edges_off_surface()
    yield vertices_off_edges()
    yield from slivers()
    yield from crossings()
