"""Surfaces that are made from a curve or another surface: swept, offset and trimmed."""

from collections.abc import Iterator
from math import asinh, hypot, pi, sqrt, tau

from .. import nurbs
from ..case import Case, new_body, part_case, solid_case
from ..measure import Measure, about_z
from ..shapes import HEIGHT, RADIUS, band, drum, meridian, of_cylinder, rims
from ..space import ORIGIN, WORLD, Frame, Vec, X, Y, Z
from ..units import DEGREES, INCH, MM, Units
from . import cones, spheres, tori


def revolved_lines() -> Iterator[Case]:
    body, top = new_body("revolution-line"), 35.0
    lower, upper = body.rim(WORLD, RADIUS), body.rim(WORLD.raised(HEIGHT), top)
    faces = drum(body, body.revolution(body.line(lower.start, upper.start), WORLD), lower, upper)
    yield solid_case(body, faces, "A frustum as an unbounded line revolved, with no seam.", cones.of_frustum(top))

    body, waist, slope, z = new_body("revolution-skew-line"), 15.0, 0.8, 25.0
    radius = hypot(waist, slope * z)
    lower, upper = body.rim(WORLD.raised(-z), radius), body.rim(WORLD.raised(z), radius)
    surface = body.revolution(body.line(X * waist, Vec(waist, slope, 1)), WORLD)
    # The wall's area is 2 pi times the integral of sqrt(waist^2 + (k z)^2).
    k = slope * hypot(1, slope)
    area = tau * (z * hypot(waist, k * z) + waist**2 / k * asinh(k * z / waist)) + tau * radius**2
    measure = Measure(area, tau * (waist**2 * z + slope**2 * z**3 / 3), about_z(radius, -z, z), ORIGIN)
    about = "A hyperboloid as a revolved line that is not in a plane with the axis."
    yield solid_case(body, drum(body, surface, lower, upper), about, measure)


def revolved_curves() -> Iterator[Case]:
    body = new_body("revolution-circle")
    surface = body.revolution(body.circle(meridian(X * tori.MAJOR), tori.MINOR), WORLD)
    yield solid_case(body, [body.face(surface, tori.seams(body))], "A torus as a revolved circle.", tori.TORUS)

    body = new_body("revolution-spline")
    rim = body.rim(WORLD.raised(HEIGHT), RADIUS)
    profile = nurbs.curve(body, nurbs.QUADRATIC, [ORIGIN, X * (RADIUS / 2), rim.start])
    faces = [body.face(body.revolution(profile, WORLD), [-rim]), body.flat(Z, [rim])]
    area = pi * RADIUS * (hypot(RADIUS, 2 * HEIGHT) ** 3 - RADIUS**3) / (6 * HEIGHT**2) + pi * RADIUS**2
    measure = Measure(area, pi * RADIUS**2 * HEIGHT / 2, about_z(RADIUS, 0, HEIGHT))
    yield solid_case(body, faces, "A paraboloid as a revolved spline that starts on the axis.", measure)


def extruded() -> Iterator[Case]:
    body = new_body("extrusion-circle")
    lower, upper = rims(body)
    surface = body.extrusion(body.circle(WORLD, RADIUS), Z * 7)
    faces = drum(body, surface, lower, upper, body.segment(lower.start, upper.start))
    yield solid_case(body, faces, "A cylinder as a circle extruded by a vector of length 7.", of_cylinder())

    body, rise = new_body("extrusion-oblique"), 15.0
    tip = Vec(RADIUS, 0, rise)
    normal = tip.cross(Y).unit()
    curves = [body.placed("ELLIPSE", Frame(Z * z, normal, tip.unit()), tip.length(), RADIUS) for z in (0, HEIGHT)]
    lower, upper = (body.edge(curve, tip + Z * z, tip + Z * z) for curve, z in zip(curves, (0, HEIGHT), strict=True))
    faces = drum(body, body.extrusion(curves[0], Z), lower, upper, axis=normal)
    area = tau * RADIUS * (HEIGHT + tip.length())
    measure = Measure(area, of_cylinder().volume, about_z(RADIUS, -rise, HEIGHT + rise), Z * (HEIGHT / 2))
    yield solid_case(body, faces, "An ellipse extruded at a slant to its plane, with no seam.", measure)


def offsets() -> Iterator[Case]:
    body = new_body("offset-cylinder", INCH)
    lower, upper = rims(body)
    five = body.units.length(5)
    wall = body.add("OFFSET_SURFACE", "", body.cylinder(WORLD, RADIUS - 5), five, False)
    top = body.add("OFFSET_SURFACE", "", body.plane(WORLD.raised(HEIGHT + 5)), -five, False)
    faces = [body.face(wall, *band(lower, upper)), body.face(top, [upper]), body.flat(-Z, [-lower])]
    yield solid_case(body, faces, "An inch cylinder with an offset wall and an offset top.", of_cylinder())

    body = new_body("offset-spline")
    lower, upper = rims(body)
    basis = nurbs.wall(body, nurbs.CIRCLE, nurbs.circle_points(RADIUS + 5), HEIGHT)
    wall = body.add("OFFSET_SURFACE", "", basis, -5.0, False)
    faces = drum(body, wall, lower, upper, body.segment(lower.start, upper.start))
    yield solid_case(body, faces, "A cylinder as a rational spline that is offset inward.", of_cylinder())

    body = new_body("offset-sphere")
    rim = body.rim(WORLD, spheres.RADIUS)
    dome = body.add("OFFSET_SURFACE", "", body.sphere(WORLD, spheres.RADIUS - 10), 10.0, False)
    faces = [body.face(dome, [rim]), body.flat(-Z, [-rim])]
    yield solid_case(body, faces, "A hemisphere as an offset sphere, pole included.", spheres.of_cap(Z, pi / 2))


def trimmed(stem: str, about: str, units: Units, u_sense: bool) -> Case:
    body = new_body(stem, units)
    lower, upper = (body.arc(WORLD.raised(z), RADIUS, 0, pi) for z in (0, HEIGHT))
    u_range = [0.0, units.angle(pi)][:: 1 if u_sense else -1]
    basis = body.cylinder(WORLD, RADIUS)
    wall = body.add("RECTANGULAR_TRIMMED_SURFACE", "", basis, *u_range, 0.0, HEIGHT, u_sense, True)
    loop = [lower, body.segment(lower.end, upper.end), -upper, body.segment(upper.start, lower.start)]
    faces = [
        body.face(wall, loop, same_sense=u_sense),
        body.flat(-Z, [-lower, body.segment(lower.start, lower.end)]),
        body.flat(Z, [upper, body.segment(upper.end, upper.start)]),
        body.flat(-Y, body.polygon(lower.end, lower.start, upper.start, upper.end)),
    ]
    extremes = [X * -RADIUS, Vec(RADIUS, RADIUS, HEIGHT)]
    measure = Measure(of_cylinder().area / 2 + 2 * RADIUS * HEIGHT, pi * RADIUS**2 * HEIGHT / 2, extremes)
    return solid_case(body, faces, about, measure)


def trimmed_without_face() -> Case:
    body = new_body("trimmed-surface-without-face", DEGREES)
    patch = body.add(
        "RECTANGULAR_TRIMMED_SURFACE", "", body.cylinder(WORLD, RADIUS), 0.0, 45.0, 0.0, HEIGHT, True, True
    )
    side = RADIUS * sqrt(0.5)
    measure = Measure(pi / 4 * RADIUS * HEIGHT, None, [X * side, Vec(RADIUS, side, HEIGHT)])
    about = "A RECTANGULAR_TRIMMED_SURFACE, in degrees, that stands in a GEOMETRIC_SET with no face."
    keyword = "GEOMETRICALLY_BOUNDED_SURFACE_SHAPE_REPRESENTATION"
    return part_case(body, [body.add("GEOMETRIC_SET", "", [patch])], about, measure, keyword)


def cases() -> Iterator[Case]:
    yield from revolved_lines()
    yield from revolved_curves()
    yield from extruded()
    yield from offsets()
    yield trimmed("trimmed-surface", "Half a cylinder on a RECTANGULAR_TRIMMED_SURFACE.", MM, True)
    yield trimmed("trimmed-surface-reversed", "The same in degrees, with usense reversing the normal.", DEGREES, False)
    yield trimmed_without_face()
