"""The posts and mesh panels. A bay is modelled along x around its middle, with the outside of the cell at -y."""

from functools import cache
from itertools import product

from cadquery import Compound, Workplane

from ..assembly import Assembly, Part, at
from ..fasteners import bolt
from ..palette import Colour
from ..solids import Span, box, centred, cut, fuse
from .layout import FENCE_BOTTOM, FENCE_TOP, HALF_LENGTH, HALF_WIDTH, LONG_BAY, OPENING_BOTTOM, POST_SIZE, SHORT_BAY

PANEL_GAP = 10
WIRE = 4
WIRE_PITCH_ACROSS = 60
WIRE_PITCH_UP = 120


def fence() -> Assembly:
    result = Assembly("Fence")
    posts = [(x * LONG_BAY, y) for x, y in product((-1.5, -0.5, 0.5, 1.5), (-HALF_WIDTH, HALF_WIDTH))]
    posts += [(x, y * SHORT_BAY) for x, y in product((-HALF_LENGTH, HALF_LENGTH), (-0.5, 0.5))]
    for x, y in posts:
        result.add(_post(), at(x, y))

    wide = _panel("Wide panel", LONG_BAY, FENCE_TOP)
    narrow = _panel("Narrow panel", SHORT_BAY, FENCE_TOP)
    for bay in (-1, 1):
        result.add(wide, at(bay * LONG_BAY, -HALF_WIDTH), "Front panel")
    for bay in (-1, 0, 1):
        result.add(wide, at(bay * LONG_BAY, HALF_WIDTH, rz=180), "Rear panel")
    for bay in (-1, 0, 1):
        result.add(narrow, at(-HALF_LENGTH, bay * SHORT_BAY, rz=-90), "Left panel")
    for bay in (-1, 1):
        result.add(narrow, at(HALF_LENGTH, bay * SHORT_BAY, rz=90), "Right panel")

    result.add(_panel("Panel below loading opening", LONG_BAY, OPENING_BOTTOM), at(y=-HALF_WIDTH))
    lintel = box(centred(LONG_BAY - POST_SIZE), centred(40), (FENCE_TOP - 60, FENCE_TOP)).edges("|X").fillet(5)
    result.add(Part("Loading opening lintel", Colour.GUARD_YELLOW, lintel), at(y=-HALF_WIDTH))
    return result


def tube_frame(x: Span, z: Span, tube: float) -> Workplane:
    """A rectangle of square tube around the given opening."""
    outside = box((x[0] - tube, x[1] + tube), centred(tube), (z[0] - tube, z[1] + tube))
    return cut(outside.edges("|Y").fillet(4), box(x, centred(tube), z))


def wire_mesh(x: Span, z: Span) -> Workplane:
    """Two layers of wires. They stay separate solids, because fusing every crossing multiplies the faces."""
    wires = [box(centred(WIRE, place), (-WIRE, 0), z) for place in _spread(x, WIRE_PITCH_ACROSS)]
    wires += [box(x, (0, WIRE), centred(WIRE, place)) for place in _spread(z, WIRE_PITCH_UP)]
    return Workplane(obj=Compound.makeCompound(wire.findSolid() for wire in wires))


def _spread(span: Span, pitch: float) -> list[float]:
    low, high = span
    gaps = round((high - low) / pitch)
    return [low + (high - low) * index / gaps for index in range(1, gaps)]


def _panel(name: str, bay: float, top: float) -> Assembly:
    tube = 25
    edge = (bay - POST_SIZE) / 2 - PANEL_GAP
    x, z = (tube - edge, edge - tube), (FENCE_BOTTOM + tube, top - tube)
    panel = Assembly(name)
    panel.add(Part(f"{name} frame", Colour.DARK_STEEL, tube_frame(x, z, tube)))
    panel.add(Part(f"{name} mesh", Colour.DARK_STEEL, wire_mesh(x, z)))
    for turn, height in product((0, 180), (FENCE_BOTTOM + 150, top - 150)):
        panel.add(_clamp(), at(rz=turn) * at(edge, 0, height))
    return panel


@cache
def _clamp() -> Part:
    jaws = cut(box((-22, PANEL_GAP), centred(35), centred(40)), box((-22, 0), centred(25), centred(40)))
    return Part("Panel clamp", Colour.ALUMINIUM, jaws)


@cache
def _post() -> Assembly:
    top = FENCE_TOP + 30
    tube = box(centred(POST_SIZE), centred(POST_SIZE), (10, top)).edges("|Z").fillet(6)
    plate = box(centred(150), centred(150), (0, 10)).edges("|Z").fillet(12)
    cap = box(centred(POST_SIZE), centred(POST_SIZE), (top, top + 8)).edges("|Z").fillet(6).faces(">Z").chamfer(3)
    post = Assembly("Fence post")
    post.add(Part("Post", Colour.GUARD_YELLOW, fuse(tube, plate)))
    post.add(Part("Post cap", Colour.BLACK, cap))
    for x, y in product((-53, 53), repeat=2):
        post.add(bolt(12), at(x, y, 10))
    return post
