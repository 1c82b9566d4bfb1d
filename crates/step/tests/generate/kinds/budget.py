"""Faces that tempt a mesher to subdivide without end."""

from collections.abc import Iterator
from math import hypot, pi, tau

from .. import nurbs
from ..case import Case, new_body, sheet_case, solid_case
from ..measure import Measure, about_z
from ..nurbs import LINEAR, Basis
from ..space import ORIGIN, WORLD, Vec, X, Y, Z


def crease() -> Case:
    body, across = new_body("budget-creased-spline"), Y * 30
    profile = [ORIGIN, Vec(15, 0, 20), X * 45]
    basis = Basis(1, (2, 1, 2), (0.0, 1 / 3, 1.0))
    surface = nurbs.surface(body, basis, LINEAR, [[point, point + across] for point in profile])
    far = [point + across for point in reversed(profile)]
    face = body.face(surface, body.polygon(*profile, *far))
    measure = Measure((hypot(15, 20) + hypot(30, 20)) * across.y, None, profile + far)
    return sheet_case(body, [face], "A spline with a sharp crease, across which normals never agree.", measure)


def stalled() -> Case:
    body, across = new_body("budget-uneven-spline"), Y * 30
    basis = Basis(3, (4, 1, 4), (0.0, 1e-6, 1.0))
    surface = nurbs.surface(body, basis, LINEAR, [[X * x, X * x + across] for x in (0, 0, 30, 40, 40)])
    face = body.face(surface, body.polygon(ORIGIN, X * 40, X * 40 + across, across))
    measure = Measure(40 * across.y, None, [ORIGIN, X * 40 + across], Vec(20, 15, 0))
    return sheet_case(body, [face], "A flat spline with a tiny knot span and no derivative at its ends.", measure)


def wire_ring() -> Case:
    body, major, minor = new_body("budget-thin-torus"), 50.0, 0.5
    face = body.face(body.torus(WORLD, major, minor), X * major + Z * minor)
    measure = Measure(
        tau**2 * major * minor, tau * pi * major * minor**2, about_z(major + minor, -minor, minor), ORIGIN
    )
    return solid_case(body, [face], "A whole torus a hundred times as long in u as in v.", measure)


def cases() -> Iterator[Case]:
    yield crease()
    yield stalled()
    yield wire_ring()
