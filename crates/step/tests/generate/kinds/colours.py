"""Colour, transparency and invisibility, where the most specific style wins."""

from collections.abc import Iterator, Mapping

from ..case import Case, Rgba, new_file
from ..measure import of_box, total
from ..part21 import Raw, Ref, Schema, record
from ..product import GENERAL, Occurrence, Product, assembly, product
from ..shapes import BLOCK, box
from ..space import Frame, X, Y
from ..topology import Brep

ORANGE: Rgba = (255, 102, 0, 255)
TEAL: Rgba = (0, 153, 153, 255)
PLUM: Rgba = (102, 51, 153, 255)
GLASS: Rgba = (153, 204, 255, 153)
PREDEFINED: dict[str, Rgba] = {
    "red": (255, 0, 0, 255),
    "green": (0, 255, 0, 255),
    "blue": (0, 0, 255, 255),
    "yellow": (255, 255, 0, 255),
    "magenta": (255, 0, 255, 255),
    "cyan": (0, 255, 255, 255),
    "black": (0, 0, 0, 255),
    "white": (255, 255, 255, 255),
}
AREA, TOP_AREA, FRONT_AREA = of_box(BLOCK).area, BLOCK.x * BLOCK.y, BLOCK.x * BLOCK.z
TOP, FRONT = 1, 2


def row(count: int) -> list[Frame]:
    return [Frame(X * (50 * index)) for index in range(count)]


class Scene:
    """A file of blocks and the styles on them."""

    def __init__(self, stem: str) -> None:
        self.file = new_file(stem, (Schema.AP214, Schema.AP242))
        self.add = self.file.add
        self.styled: list[Ref] = []
        self.body = Brep(self.file)
        self.faces = box(self.body)
        self.shell = self.body.closed_shell(self.faces)
        self.solid = self.add("MANIFOLD_SOLID_BREP", "", self.shell)

    def further_solid(self, frame: Frame) -> Ref:
        body = Brep(self.file)
        return body.solid(box(body, BLOCK, frame.origin))

    def part(self, *further_solids: Ref) -> Product:
        return product(self.body, "block", [self.solid, *further_solids])

    def usage(self, colour: Rgba | str) -> Ref:
        if isinstance(colour, str):
            ref, alpha = self.add("DRAUGHTING_PRE_DEFINED_COLOUR", colour), 255
        else:
            ref, alpha = self.add("COLOUR_RGB", "", *(channel / 255 for channel in colour[:3])), colour[3]
        fill = self.add("FILL_AREA_STYLE", "", [self.add("FILL_AREA_STYLE_COLOUR", "", ref)])
        styles = [self.add("SURFACE_STYLE_FILL_AREA", fill)]
        if alpha < 255:
            clear = self.add("SURFACE_STYLE_TRANSPARENT", 1 - alpha / 255)
            styles.append(self.add("SURFACE_STYLE_RENDERING_WITH_PROPERTIES", Raw(".NORMAL_SHADING."), ref, [clear]))
        return self.add("SURFACE_STYLE_USAGE", Raw(".BOTH."), self.add("SURFACE_SIDE_STYLE", "", styles))

    def assignment(self, colour: Rgba | str) -> Ref:
        return self.add("PRESENTATION_STYLE_ASSIGNMENT", [self.usage(colour)])

    def style(self, assignment: Ref, item: Ref) -> Ref:
        self.styled.append(self.add("STYLED_ITEM", "color", [assignment], item))
        return self.styled[-1]

    def paint(self, item: Ref, colour: Rgba | str) -> Ref:
        return self.style(self.assignment(colour), item)

    def override(self, item: Ref, colour: Rgba, base: Ref, *path: Occurrence) -> Ref:
        keyword = "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM" if path else "OVER_RIDING_STYLED_ITEM"
        context = [[occurrence.relationship for occurrence in path]] if path else []
        self.styled.append(self.add(keyword, "overriding color", [self.assignment(colour)], item, base, *context))
        return self.styled[-1]

    def case(
        self,
        about: str,
        root: Product,
        frames: list[Frame],
        colours: Mapping[Rgba, float],
        occurrences: int = 1,
        hidden_area: float | None = None,
    ) -> Case:
        self.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION", "", self.styled, root.context)
        measure = total(of_box(BLOCK).placed(frame) for frame in frames)
        return Case(self.file.name, self.file.to_bytes(), about, measure, ["block"], occurrences, colours, hidden_area)


def on_items() -> Iterator[Case]:
    scene = Scene("colour-solid")
    font = scene.add("DRAUGHTING_PRE_DEFINED_CURVE_FONT", "continuous")
    black = scene.add("DRAUGHTING_PRE_DEFINED_COLOUR", "black")
    lines = scene.add("CURVE_STYLE", "", font, record("POSITIVE_LENGTH_MEASURE", 0.1), black)
    scene.style(scene.add("PRESENTATION_STYLE_ASSIGNMENT", [lines, scene.usage(ORANGE)]), scene.solid)
    yield scene.case("A colour on the solid, listed after one for its edges.", scene.part(), row(1), {ORANGE: AREA})

    scene = Scene("colour-shell")
    scene.paint(scene.shell, TEAL)
    scene.paint(scene.solid, ORANGE)
    yield scene.case("A colour on the shell beats one on the solid.", scene.part(), row(1), {TEAL: AREA})

    scene = Scene("colour-face")
    scene.paint(scene.faces[TOP], TEAL)
    scene.paint(scene.solid, ORANGE)
    scene.paint(scene.faces[FRONT], PLUM)
    colours = {ORANGE: AREA - TOP_AREA - FRONT_AREA, TEAL: TOP_AREA, PLUM: FRONT_AREA}
    yield scene.case("Colours on faces beat the solid's, whichever comes first.", scene.part(), row(1), colours)

    scene = Scene("colour-overriding")
    scene.override(scene.faces[TOP], TEAL, scene.paint(scene.solid, ORANGE))
    scene.override(scene.faces[FRONT], PLUM, scene.paint(scene.faces[FRONT], "red"))
    about = "OVER_RIDING_STYLED_ITEMs on faces, over the solid's style and over the face's own."
    yield scene.case(about, scene.part(), row(1), colours)

    scene = Scene("colour-predefined")
    solids = [scene.further_solid(frame) for frame in row(len(PREDEFINED))[1:]]
    for solid, name in zip([scene.solid, *solids], PREDEFINED, strict=True):
        scene.paint(solid, name)
    colours = dict.fromkeys(PREDEFINED.values(), AREA)
    yield scene.case("Eight solids in the eight pre-defined colours.", scene.part(*solids), row(8), colours)

    scene = Scene("colour-transparent")
    scene.paint(scene.solid, GLASS)
    yield scene.case("A solid with transparency 0.4, which is alpha 0.6.", scene.part(), row(1), {GLASS: AREA})


def on_occurrences() -> Iterator[Case]:
    scene = Scene("colour-occurrence-overriding")
    part, base = scene.part(), scene.paint(scene.solid, ORANGE)
    root = assembly(scene.file, "row", [(part, frame) for frame in row(3)])
    scene.override(scene.solid, TEAL, base, root.occurrences[1])
    about = "One of three occurrences is recoloured by CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM."
    yield scene.case(about, root.product, row(3), {ORANGE: 2 * AREA, TEAL: AREA}, 3)

    scene, rows = Scene("colour-occurrence-nested"), [Frame(), Frame(Y * 50)]
    part, base = scene.part(), scene.paint(scene.solid, ORANGE)
    inner = assembly(scene.file, "row", [(part, frame) for frame in row(2)])
    root = assembly(scene.file, "grid", [(inner.product, frame) for frame in rows])
    scene.override(scene.solid, TEAL, base, root.occurrences[1], inner.occurrences[0])
    frames = [outer.frame(frame) for outer in rows for frame in row(2)]
    about = "One of four occurrences is recoloured by a style context that lists its path from the top."
    yield scene.case(about, root.product, frames, {ORANGE: 3 * AREA, TEAL: AREA}, 4)

    scene = Scene("colour-occurrence-by-context")
    part = scene.part()
    scene.paint(scene.solid, ORANGE)
    root = assembly(scene.file, "row", [(part, frame) for frame in row(3)])
    chosen = root.occurrences[1]
    context = scene.add(GENERAL, "", [chosen.placement], root.product.context)
    scene.add("SHAPE_DEFINITION_REPRESENTATION", chosen.shape, context)
    scene.style(scene.add("PRESENTATION_STYLE_BY_CONTEXT", [scene.usage(TEAL)], context), scene.solid)
    about = "One of three occurrences is recoloured by PRESENTATION_STYLE_BY_CONTEXT."
    yield scene.case(about, root.product, row(3), {ORANGE: 2 * AREA, TEAL: AREA}, 3)


def invisible() -> Iterator[Case]:
    scene = Scene("invisible-solid")
    second = scene.further_solid(row(2)[1])
    scene.paint(scene.solid, ORANGE)
    scene.add("INVISIBILITY", [scene.paint(second, TEAL)])
    yield scene.case("The style of one of two solids is invisible.", scene.part(second), row(2), {}, hidden_area=AREA)

    scene = Scene("invisible-layer")
    second = scene.further_solid(row(2)[1])
    scene.paint(scene.solid, ORANGE)
    scene.add("INVISIBILITY", [scene.add("PRESENTATION_LAYER_ASSIGNMENT", "construction", "", [second])])
    yield scene.case("One of two solids is on an invisible layer.", scene.part(second), row(2), {}, hidden_area=AREA)

    scene = Scene("invisible-occurrence")
    part, base = scene.part(), scene.paint(scene.solid, ORANGE)
    root = assembly(scene.file, "row", [(part, frame) for frame in row(3)])
    scene.add("INVISIBILITY", [scene.override(scene.solid, ORANGE, base, root.occurrences[1])])
    yield scene.case("One of three occurrences is invisible.", root.product, row(3), {}, 3, AREA)


def cases() -> Iterator[Case]:
    yield from on_items()
    yield from on_occurrences()
    yield from invisible()
