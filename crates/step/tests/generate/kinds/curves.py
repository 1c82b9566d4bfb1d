"""Edges on conics, polylines, and trimmed and composite curves."""

from collections.abc import Iterator
from math import acosh, atan2, pi, sin, sqrt, tau

from ..case import Case, new_body, sheet_case, solid_case
from ..measure import Measure, about_z
from ..part21 import Raw, Ref, Value, record
from ..shapes import HEIGHT, RADIUS, band
from ..space import ORIGIN, WORLD, Frame, Vec, X, Y, Z, polar
from ..topology import Brep, Edge
from ..units import DEGREES, MM, Units

SEMI_ANGLE = atan2(RADIUS, HEIGHT)


def ellipses() -> Iterator[Case]:
    body, rise = new_body("edge-ellipse"), 15.0
    slope, centre = Vec(RADIUS, 0, rise), Z * HEIGHT
    frame = Frame(centre, slope.cross(Y).unit(), slope.unit())
    lower = body.rim(WORLD, RADIUS)
    upper = body.edge(body.placed("ELLIPSE", frame, slope.length(), RADIUS), centre + slope, centre + slope)
    wall = body.face(body.cylinder(WORLD, RADIUS), *band(lower, upper))
    faces = [wall, body.flat(-Z, [-lower]), body.flat(frame.z, [upper])]
    area = tau * RADIUS * HEIGHT + pi * RADIUS * (RADIUS + slope.length())
    measure = Measure(area, pi * RADIUS**2 * HEIGHT, about_z(RADIUS, 0, HEIGHT + rise))
    yield solid_case(body, faces, "A cylinder cut at a slant, along an ELLIPSE.", measure)

    body, a, b, start, end = new_body("edge-ellipse-arc"), 15.0, 40.0, 1.0, 5.0
    ends = [Vec(point.x * a, point.y * b, 0) for point in (polar(1, start), polar(1, end))]
    arc = body.edge(body.placed("ELLIPSE", WORLD, a, b), ends[0], ends[1])
    face = body.flat(Z, [arc, *body.path(arc.end, ORIGIN, arc.start)])
    measure = Measure(a * b * (end - start) / 2, None, [Vec(-a, -b, 0), Vec(ends[0].x, b, 0)])
    yield sheet_case(body, [face], "A sector of an ellipse whose first semi-axis is the shorter.", measure)


def cone_offcut(body: Brep, base: Edge, cut: Edge, normal: Vec) -> list[Ref]:
    """A piece of the cone that stands on z = 0 with its apex up; `cut` leads from the end of `base` to its start."""
    chord = body.segment(base.start, base.end)
    return [
        body.face(body.cone(WORLD.flipped(), RADIUS, SEMI_ANGLE), [base, cut]),
        body.flat(-Z, [-base, chord]),
        body.flat(normal, [-cut, -chord]),
    ]


def parabola() -> Case:
    body, tip = new_body("edge-parabola"), Vec(RADIUS / 2, 0, HEIGHT / 2)
    base = body.arc(WORLD, RADIUS, -pi / 2, pi / 2)
    frame = Frame(tip, tip.cross(Y).unit(), -tip.unit())
    curve = body.placed("PARABOLA", frame, RADIUS**2 / (4 * tip.length()))
    faces = cone_offcut(body, base, body.edge(curve, base.end, base.start, frame.y.y < 0), frame.z)
    floor, section, shadow = pi * RADIUS**2 / 2, 4 / 3 * RADIUS * tip.length(), 4 / 3 * RADIUS * tip.x
    # A cone's area is that of its shadow over sin(semi-angle); the volume is a difference of pyramids from the apex.
    area = floor + section + (floor - shadow) / sin(SEMI_ANGLE)
    volume = (floor * HEIGHT - section * HEIGHT * frame.z.z) / 3
    measure = Measure(area, volume, [base.start, base.end, X * RADIUS, tip])
    return solid_case(body, faces, "The piece cut from a cone along a PARABOLA.", measure)


def hyperbola() -> Case:
    body, offset = new_body("edge-hyperbola"), 8.0
    half_chord, semi_axis = sqrt(RADIUS**2 - offset**2), offset * HEIGHT / RADIUS
    angle = atan2(half_chord, offset)
    base = body.arc(WORLD, RADIUS, -angle, angle)
    frame = Frame(Vec(offset, 0, HEIGHT), -X, -Z)
    curve = body.placed("HYPERBOLA", frame, semi_axis, offset)
    faces = cone_offcut(body, base, body.edge(curve, base.end, base.start, frame.y.y < 0), -X)
    floor = RADIUS**2 * angle - offset * half_chord
    section = HEIGHT * half_chord - semi_axis * offset * acosh(HEIGHT / semi_axis)
    extremes = [base.start, base.end, X * RADIUS, frame.point(X * semi_axis)]
    measure = Measure(floor + section + floor / sin(SEMI_ANGLE), (floor * HEIGHT - section * offset) / 3, extremes)
    return solid_case(body, faces, "The piece cut from a cone along a HYPERBOLA.", measure)


def polyline() -> Case:
    body, a, b = new_body("edge-polyline"), X * 40, Y * 30
    step = body.edge(body.polyline(a, Vec(40, 10, 0), Vec(10, 10, 0), Vec(10, 30, 0), b), a, b)
    corner = body.edge(body.polyline(a, ORIGIN, b), b, a, same_sense=False)
    measure = Measure(40 * 10 + 10 * 20, None, [a, b])
    return sheet_case(body, [body.flat(Z, [step, corner])], "An L bounded by two POLYLINEs, one reversed.", measure)


def trim(body: Brep, curve: Ref, start: float | Vec, end: float | Vec, sense: bool = True) -> Ref:
    ends: list[Value] = [
        [body.point(at) if isinstance(at, Vec) else record("PARAMETER_VALUE", at)] for at in (start, end)
    ]
    master = Raw(".CARTESIAN." if isinstance(start, Vec) else ".PARAMETER.")
    return body.add("TRIMMED_CURVE", "", curve, *ends, sense, master)


def trimmed(stem: str, about: str, units: Units) -> Case:
    body, east, south = new_body(stem, units), X * RADIUS, Y * -RADIUS
    clockwise = trim(body, body.circle(WORLD, RADIUS), units.angle(3 * pi / 2), 0.0, sense=False)
    outward = trim(body, body.add("LINE", "", body.point(-east), body.vector(X * 4)), RADIUS / 4, RADIUS / 2)
    loop = [
        body.edge(clockwise, east, south, same_sense=False),
        body.edge(trim(body, body.line(south, ORIGIN), south, ORIGIN), south, ORIGIN),
        body.edge(outward, ORIGIN, east),
    ]
    return sheet_case(body, [body.flat(Z, loop)], about, Measure(0.75 * pi * RADIUS**2, None, about_z(RADIUS, 0, 0)))


def composite() -> Case:
    body, length, radius = new_body("edge-composite", DEGREES), 40.0, 15.0
    start, along = Y * -radius, X * length
    pieces = [
        (trim(body, body.line(start, start + along), 0.0, length), True),
        (trim(body, body.circle(Frame(along), radius), 270.0, 90.0), True),
        (body.polyline(-start, along - start), False),
        (trim(body, body.circle(WORLD, radius), start, -start, sense=False), False),
    ]
    segments = [body.add("COMPOSITE_CURVE_SEGMENT", Raw(".CONTINUOUS."), sense, curve) for curve, sense in pieces]
    edge = body.edge(body.add("COMPOSITE_CURVE", "", segments, False), start, start)
    extremes = [Vec(-radius, -radius, 0), Vec(length + radius, radius, 0)]
    measure = Measure(2 * radius * length + pi * radius**2, None, extremes, along * 0.5)
    about = "A slot bounded by one COMPOSITE_CURVE, in degrees, with two reversed segments."
    return sheet_case(body, [body.flat(Z, [edge])], about, measure)


def cases() -> Iterator[Case]:
    yield from ellipses()
    yield parabola()
    yield hyperbola()
    yield polyline()
    yield trimmed("edge-trimmed", "A sector bounded by TRIMMED_CURVEs, by parameter, by point and reversed.", MM)
    yield trimmed("edge-trimmed-degrees", "The same sector with its circle trimmed in degrees.", DEGREES)
    yield composite()
