"""Triangles written directly, as AP242 allows."""

from collections.abc import Iterator, Sequence

from ..case import Case, part_case
from ..measure import Measure, of_box
from ..part21 import File, Raw, Ref, Schema, record
from ..product import attach, product
from ..shapes import BLOCK, box, box_polygons, normal_of
from ..space import ORIGIN, Vec, X, Y, Z
from ..topology import Brep
from ..units import INCH, MM, Units

TESSELLATED = "TESSELLATED_SHAPE_REPRESENTATION"
QUAD = [[1, 2, 3], [1, 3, 4]]
BOTTOM, TOP = box_polygons()[0][::-1], box_polygons()[1]
CORNERS = BOTTOM + TOP


def new_body(stem: str, units: Units = MM) -> Brep:
    return Brep(File(f"{stem}.step", Schema.AP242), units)


def coordinates(body: Brep, points: Sequence[Vec]) -> Ref:
    return body.add("COORDINATES_LIST", "", len(points), [body.coordinates(point) for point in points])


def indexed_faces(body: Brep, links: Sequence[Ref | None] = (None,) * 6) -> list[Ref]:
    """The block's faces, which pick their points from one list by pnindex and have a normal for each."""
    shared, faces = coordinates(body, CORNERS), []
    for polygon, link in zip(box_polygons(), links, strict=True):
        pnindex = [CORNERS.index(point) + 1 for point in polygon]
        faces.append(body.add("TRIANGULATED_FACE", "", shared, 4, [list(normal_of(polygon))] * 4, link, pnindex, QUAD))
    return faces


def solid_case(body: Brep, faces: Sequence[Ref], about: str) -> Case:
    return part_case(body, [body.add("TESSELLATED_SOLID", "", faces, None)], about, of_box(BLOCK), TESSELLATED)


def triangulated() -> Iterator[Case]:
    body = new_body("tessellated-faces")
    faces = [
        body.add("TRIANGULATED_FACE", "", coordinates(body, polygon), 4, [list(normal_of(polygon))], None, [], QUAD)
        for polygon in box_polygons()
    ]
    yield solid_case(body, faces, "TRIANGULATED_FACEs, each with its own points, one normal and no pnindex.")

    body = new_body("tessellated-pnindex", INCH)
    yield solid_case(body, indexed_faces(body), "TRIANGULATED_FACEs in inches that share their points by pnindex.")


def strips_and_fans() -> Iterator[Case]:
    strip, fans = [5, 1, 6, 2, 7, 3, 8, 4, 5, 1], [[1, 4, 3, 2], [5, 6, 7, 8]]
    body = new_body("tessellated-strips-and-fans")
    shared = coordinates(body, CORNERS)
    faces = [
        body.add("COMPLEX_TRIANGULATED_FACE", "", shared, 8, [], None, [], [strip], []),
        body.add("COMPLEX_TRIANGULATED_FACE", "", shared, 8, [], None, [], [], fans),
    ]
    yield solid_case(body, faces, "COMPLEX_TRIANGULATED_FACEs with no normals: a strip for the sides, and two fans.")

    body = new_body("tessellated-strips-pnindex")
    shared, pnindex = coordinates(body, [Z * 100, *reversed(CORNERS)]), list(range(9, 1, -1))
    face = body.add("COMPLEX_TRIANGULATED_FACE", "", shared, 8, [], None, pnindex, [strip[:6], strip[4:]], fans)
    yield solid_case(body, [face], "Strips and fans in one face, through a pnindex that leaves one far point unused.")


def sheets() -> Iterator[Case]:
    measure = Measure(BLOCK.x * BLOCK.y, None, TOP, (TOP[0] + TOP[2]) * 0.5)
    body = new_body("tessellated-shell")
    face = body.add("TRIANGULATED_FACE", "", coordinates(body, TOP), 4, [], None, [], QUAD)
    shell = body.add("TESSELLATED_SHELL", "", [face], None)
    yield part_case(body, [shell], "A TESSELLATED_SHELL of one rectangle.", measure, TESSELLATED)

    body = new_body("tessellated-surface-set")
    surfaces = body.add("TRIANGULATED_SURFACE_SET", "", coordinates(body, TOP), 4, [], [], QUAD)
    yield part_case(body, [surfaces], "A TRIANGULATED_SURFACE_SET of one rectangle.", measure, TESSELLATED)


def beside_solid() -> Iterator[Case]:
    body = new_body("tessellated-beside-brep")
    faces = box(body)
    solid = body.solid(faces)
    part = product(body, "block", [solid])
    attach(body.file, part, TESSELLATED, [body.add("TESSELLATED_SOLID", "", indexed_faces(body, faces), solid)])
    about = "One block written both exactly and as triangles, which counts once."
    yield Case(body.file.name, body.file.to_bytes(), about, of_box(BLOCK), ["block"])

    body = new_body("pmi-beside-solid")
    part = product(body, "block", [body.solid(box(body))])
    points = coordinates(body, [Z * 60, Z * 60 + X * 10, Z * 60 + Y * 10, ORIGIN])
    arrow = body.add("COMPLEX_TRIANGULATED_SURFACE_SET", "", points, 3, [], [1, 2, 3], [[1, 2, 3]], [])
    drawing = body.add(
        "TESSELLATED_GEOMETRIC_SET", "", [arrow, body.add("TESSELLATED_CURVE_SET", "", points, [[1, 4]])]
    )
    style = body.add("PRESENTATION_STYLE_ASSIGNMENT", [record("NULL_STYLE", Raw(".NULL."))])
    note = body.add("TESSELLATED_ANNOTATION_OCCURRENCE", "note", [style], drawing)
    model = body.add("DRAUGHTING_MODEL", "", [body.add("DRAUGHTING_CALLOUT", "note", [note])], part.context)
    body.add("MECHANICAL_DESIGN_AND_DRAUGHTING_RELATIONSHIP", "", "", model, part.representation)
    about = "A block beside a tessellated annotation, which adds nothing to its mesh."
    yield Case(body.file.name, body.file.to_bytes(), about, of_box(BLOCK), ["block"])


def cases() -> Iterator[Case]:
    yield from triangulated()
    yield from strips_and_fans()
    yield from sheets()
    yield from beside_solid()
