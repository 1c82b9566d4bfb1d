"""Bodies other than a plain solid, and what cannot be read."""

from collections.abc import Iterator
from dataclasses import replace
from math import pi

from ..case import Case, new_body, part_case, sheet_case, solid_case
from ..measure import Measure, centroid, of_box, total
from ..part21 import DERIVED, Ref
from ..product import GENERAL, SURFACES, attach, product
from ..shapes import BLOCK, HEIGHT, RADIUS, box, box_polygons, drum, normal_of, of_cylinder, rims
from ..space import ORIGIN, WORLD, Frame, Vec, X, Z
from ..topology import Style
from . import spheres
from .curves import trim


def voids() -> Case:
    body, radius = new_body("brep-with-voids"), 6.0
    size, corner, centre = Vec(10, 10, 10), Vec(5, 5, 5), Vec(28, 15, 10)
    shells = [box(body, size, corner), [spheres.whole_face(body, Frame(centre), radius)]]
    hollows = [body.add("ORIENTED_CLOSED_SHELL", "", DERIVED, body.closed_shell(faces), False) for faces in shells]
    solid = body.add("BREP_WITH_VOIDS", "", body.closed_shell(box(body)), hollows)
    cube = replace(of_box(size, corner), volume=-size.x * size.y * size.z)
    ball = Measure(4 * pi * radius**2, -4 / 3 * pi * radius**3, [centre], centre)
    return part_case(body, [solid], "A block with a cubic and a spherical void.", total([of_box(BLOCK), cube, ball]))


def shells() -> Iterator[Case]:
    body, block, lid = new_body("open-shell"), of_box(BLOCK), BLOCK.x * BLOCK.y
    faces = [body.flat(normal_of(polygon), body.polygon(*polygon)) for polygon in box_polygons()[1:]]
    middle = centroid((block.area, BLOCK * 0.5), (-lid, Vec(BLOCK.x / 2, BLOCK.y / 2, 0)))
    yield sheet_case(body, faces, "A box with no bottom.", Measure(block.area - lid, None, block.extremes, middle))

    body = new_body("closed-shell-as-surface")
    model = body.add("SHELL_BASED_SURFACE_MODEL", "", [body.closed_shell(box(body))])
    yield part_case(body, [model], "A CLOSED_SHELL in a surface model.", block, SURFACES)

    body = new_body("face-surface", style=Style(face_keyword="FACE_SURFACE"))
    solid = body.solid(drum(body, body.cylinder(WORLD, RADIUS), *rims(body)))
    yield part_case(body, [solid], "A cylinder made of FACE_SURFACEs.", of_cylinder(), GENERAL)


def faceted(stem: str, about: str, planes: bool) -> Case:
    body, size, corner = new_body(stem), Vec(10, 10, BLOCK.z), Vec(15, 10, 0)
    outer, hole = box_polygons(), [polygon[::-1] for polygon in box_polygons(size, corner)]
    points = {at: body.point(at) for at in dict.fromkeys(at for polygon in outer + hole for at in polygon)}
    faces: list[Ref] = []
    for loops in [[outer[0], hole[0]], [outer[1], hole[1]], *([side] for side in outer[2:] + hole[2:])]:
        forward, bounds = len(faces) % 2 == 0, []
        for keyword, polygon in zip(("FACE_OUTER_BOUND", "FACE_BOUND"), loops, strict=False):
            loop = body.add("POLY_LOOP", "", [points[at] for at in polygon[:: 1 if forward else -1]])
            bounds.append(body.add(keyword, "", loop, forward))
        frame = Frame.facing(loops[0][0], normal_of(loops[0]))
        faces.append(
            body.add("FACE_SURFACE", "", bounds, body.plane(frame), True) if planes else body.add("FACE", "", bounds)
        )
    solid = body.add("FACETED_BREP", "", body.add("CLOSED_SHELL", "", faces))
    area = of_box(BLOCK).area + 2 * (size.x + size.y) * size.z - 2 * size.x * size.y
    measure = replace(of_box(BLOCK), area=area, volume=(BLOCK.x * BLOCK.y - size.x * size.y) * BLOCK.z)
    return part_case(body, [solid], about, measure, "FACETED_BREP_SHAPE_REPRESENTATION" if planes else GENERAL)


def wireframe() -> Case:
    body = new_body("wireframe-beside-solid")
    part = product(body, "block", [body.solid(box(body))])
    wires = [
        body.polyline(ORIGIN, X * -50, Vec(-50, 80, 0)),
        trim(body, body.circle(WORLD.raised(60), 30), 0.0, pi),
        body.point(Z * 100),
    ]
    items = [body.add("GEOMETRIC_CURVE_SET", "", wires)]
    attach(body.file, part, "GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION", items)
    about = "A block beside curves and a point, which add nothing to its mesh."
    return Case(body.file.name, body.file.to_bytes(), about, of_box(BLOCK), ["block"])


def unknown_surface() -> Case:
    body = new_body("unknown-surface")
    faces = drum(body, body.placed("UNHEARD_OF_SURFACE", WORLD, RADIUS), *rims(body))
    measure = Measure(2 * pi * RADIUS**2, None, of_cylinder().extremes, Z * (HEIGHT / 2))
    about = "A cylinder whose wall has a surface of no known type: its ends are read and the wall is reported."
    return replace(solid_case(body, faces, about, measure), problem_ids=faces[:1])


def cases() -> Iterator[Case]:
    yield voids()
    yield from shells()
    yield faceted("faceted-brep", "A FACETED_BREP with a square hole and every other POLY_LOOP reversed.", True)
    yield faceted("faceted-brep-no-planes", "The same with plain FACEs, whose planes are implied.", False)
    yield wireframe()
    yield unknown_surface()
