"""The access door, in a bay's frame. What swings is one sub-assembly; what stays on the posts is beside it."""

from ..assembly import Assembly, Part, at
from ..palette import Colour
from ..solids import bent_rod, box, centred, cut, fuse, rod_y, rod_z
from .fence import PANEL_GAP, tube_frame, wire_mesh
from .layout import FENCE_BOTTOM, FENCE_TOP, POST_SIZE, SHORT_BAY

TUBE = 40
POST_FACE = (SHORT_BAY - POST_SIZE) / 2
DOOR_EDGE = POST_FACE - PANEL_GAP
HINGE_X, HINGE_Y = POST_FACE - PANEL_GAP / 2, -48
HINGE_ZS = (400, 1100, 1800)
PIN_DIAMETER = 14
HANDLE_Z = 1100
INTERLOCK_Z = 1350


def access_door() -> Assembly:
    pin = fuse(rod_z(PIN_DIAMETER, (-62, 56)), rod_z(24, (56, 64)).faces(">Z").chamfer(3))
    hinge = Assembly("Hinge")
    hinge.add(_hinge_leaf("Hinge post leaf", reach=60, face=-POST_SIZE / 2, bottom=-56))
    hinge.add(Part("Hinge pin", Colour.ALUMINIUM, pin))

    result = Assembly("Access door")
    result.add(_door())
    for z in HINGE_ZS:
        result.add(hinge, at(HINGE_X, HINGE_Y, z))
    result.add(_interlock_switch(), at(-SHORT_BAY / 2, -POST_SIZE / 2, INTERLOCK_Z))
    return result


def _door() -> Assembly:
    x, z = centred(2 * (DOOR_EDGE - TUBE)), (FENCE_BOTTOM + TUBE, FENCE_TOP - TUBE)
    face = -TUBE / 2
    stile = TUBE / 2 - DOOR_EDGE
    rail = box(x, (face, -4), centred(60, HANDLE_Z))
    handle = bent_rod(18, [(0, 0, -90), (0, -60, -90), (0, -60, 90), (0, 0, 90)], 24)
    actuator = fuse(
        box(centred(32, stile), (face, -54), centred(56)).edges("|Y").fillet(4),
        box((stile, -SHORT_BAY / 2), (-48, -52), centred(22)),
    )
    leaf = _hinge_leaf("Hinge door leaf", reach=-43, face=face, bottom=0)

    door = Assembly("Door")
    door.add(Part("Door frame", Colour.GUARD_YELLOW, fuse(tube_frame(x, z, TUBE), rail)))
    door.add(Part("Door mesh", Colour.DARK_STEEL, wire_mesh(x, z)))
    door.add(Part("Door handle", Colour.BLACK, handle), at(stile, face, HANDLE_Z))
    door.add(Part("Interlock actuator", Colour.STEEL, actuator), at(z=INTERLOCK_Z))
    for height in HINGE_ZS:
        door.add(leaf, at(HINGE_X, HINGE_Y, height))
    return door


def _hinge_leaf(name: str, reach: float, face: float, bottom: float) -> Part:
    """A knuckle on the z axis, with a plate that reaches along x and lies on the surface at y = face."""
    z = (bottom, bottom + 56)
    surface = face - HINGE_Y
    web = box((0, 12 if reach > 0 else -12), (0, surface), z)
    body = fuse(rod_z(28, z), web, box((0, reach), (surface - 6, surface), z))
    return Part(name, Colour.DARK_STEEL, cut(body, rod_z(PIN_DIAMETER, z)))


def _interlock_switch() -> Part:
    body = box(centred(46), (0, -44), (-170, -24)).edges("|Y").fillet(5).faces("<Y").chamfer(2)
    head = cut(box(centred(40), (0, -40), (-24, 24)).edges("|Y").chamfer(3), box((-2, 20), (-17, -40), centred(24)))
    release = rod_y(16, (-44, -48), z=-60)
    return Part("Interlock switch", Colour.BLACK, fuse(body, head, release, rod_z(20, (-195, -170), y=-22)))
