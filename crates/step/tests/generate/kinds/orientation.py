"""The four orientation flags, inverted solids, and the order of loops."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import pi, radians, tau

from ..case import Case, new_body, new_file, part_case, solid_case
from ..measure import Measure, about_z, of_box, total
from ..part21 import DERIVED
from ..product import SURFACES
from ..shapes import BLOCK, HEIGHT, RADIUS, band, box, box_polygons, drum, of_cylinder, polyhedron, rims
from ..space import ORIGIN, WORLD, Frame, Vec, X, Y, Z
from ..topology import Brep, Style
from . import spheres

FLAGS = ("curve", "edge", "bound", "face")
COMBINATIONS = list(product((False, True), repeat=4))


def flipped(flips: tuple[bool, ...]) -> Case:
    """Three quarters of a cylinder, so that an arc taken the wrong way round changes every measure."""
    chosen = [name for name, flip in zip(FLAGS, flips, strict=True) if flip]
    body = new_body("flags-" + ("-".join(chosen) or "none"), style=Style(flips[0], flips[1], flips[2], flips[3]))
    top = Z * HEIGHT
    lower, upper = (body.arc(WORLD.raised(z), RADIUS, 0, 3 * pi / 2) for z in (0, HEIGHT))
    loop = [lower, body.segment(lower.end, upper.end), -upper, body.segment(upper.start, lower.start)]
    # No placement turns a CYLINDRICAL_SURFACE's normal inward, but extruding its circle downward does.
    wall = body.extrusion(body.circle(WORLD, RADIUS), -Z) if flips[3] else body.cylinder(WORLD, RADIUS)
    faces = [
        body.face(wall, loop, same_sense=not flips[3]),
        body.flat(-Z, [-lower, *body.path(lower.start, ORIGIN, lower.end)]),
        body.flat(Z, [upper, *body.path(upper.end, top, upper.start)]),
        body.flat(-Y, body.polygon(ORIGIN, lower.start, upper.start, top)),
        body.flat(X, body.polygon(lower.end, ORIGIN, top, upper.end)),
    ]
    area = 0.75 * of_cylinder().area + 2 * RADIUS * HEIGHT
    measure = Measure(area, 0.75 * pi * RADIUS**2 * HEIGHT, about_z(RADIUS, 0, HEIGHT))
    return solid_case(body, faces, f"A valid solid with these flags flipped: {', '.join(chosen) or 'none'}.", measure)


def flipped_caps() -> Case:
    file, angle = new_file("flags-on-spheres"), radians(40)
    sheets, measures = [], []
    for index, (curve, edge, bound, face) in enumerate(COMBINATIONS):
        body, frame = Brep(file, style=Style(curve, edge, bound)), Frame(X * (10 * index))
        rim = spheres.cap_rim(body, X, angle, frame.origin)
        surface = body.sphere(frame, spheres.RADIUS)
        sheets.append(body.sheet([body.face(surface, [-rim if face else rim], same_sense=not face)]))
        measures.append(spheres.of_cap(X, angle, lid=False).placed(frame))
    about = "Sixteen small spherical caps, one for each combination of the four flags."
    return part_case(Brep(file), sheets, about, total(measures), SURFACES)


def inside_out() -> Iterator[Case]:
    style = Style(inside_out=True)
    body = new_body("inside-out-block", style=style)
    yield solid_case(body, box(body), "A block whose faces all point inward.", of_box(BLOCK))

    body = new_body("inside-out-cylinder", style=style)
    faces = drum(body, body.cylinder(WORLD, RADIUS), *rims(body))
    yield solid_case(body, faces, "A cylinder whose faces all point inward.", of_cylinder())


def oriented_faces() -> Case:
    body = new_body("oriented-face")
    polygons = box_polygons()
    inward = polyhedron(body, [polygon[::-1] for polygon in polygons[:2]])
    faces = [body.add("ORIENTED_FACE", "", DERIVED, face, False) for face in inward] + polyhedron(body, polygons[2:])
    solid = body.add("MANIFOLD_SOLID_BREP", "", body.add("CLOSED_SHELL", "", faces))
    about = "A block with two inward faces that ORIENTED_FACE turns outward."
    return part_case(body, [solid], about, of_box(BLOCK), "SHAPE_REPRESENTATION")


def outer_loop_last() -> Case:
    body, radius = new_body("outer-loop-not-first"), 5.0
    bottom, top, *sides = box_polygons()
    frames = [Frame(Vec(x, 15, 0)) for x in (10, 30)]
    lower, upper = ([body.rim(frame.raised(z), radius) for frame in frames] for z in (0, BLOCK.z))
    faces = [
        body.flat(-Z, [lower[0]], body.polygon(*bottom), [lower[1]], labelled=False),
        body.flat(Z, [-upper[0]], [-upper[1]], body.polygon(*top), labelled=False),
        *polyhedron(body, sides),
    ]
    for frame, a, b in zip(frames, lower, upper, strict=True):
        faces.append(body.face(body.cylinder(frame, radius), *band(-a, -b), same_sense=False))
    area = of_box(BLOCK).area + 2 * tau * radius * (BLOCK.z - radius)
    measure = replace(of_box(BLOCK), area=area, volume=(BLOCK.x * BLOCK.y - 2 * pi * radius**2) * BLOCK.z)
    return solid_case(body, faces, "A drilled block whose outer loops are neither first nor labelled.", measure)


def cases() -> Iterator[Case]:
    yield from map(flipped, COMBINATIONS)
    yield flipped_caps()
    yield from inside_out()
    yield oriented_faces()
    yield outer_loop_last()
