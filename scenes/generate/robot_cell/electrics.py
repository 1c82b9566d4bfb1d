"""The control cabinet, its floor duct to the robot, and the light curtain across the loading opening."""

from ..assembly import Assembly, Part, at
from ..palette import Colour
from ..solids import box, centred, cut, fuse, rod_z
from ..switches import door_lock, emergency_stop, main_switch, push_button
from .layout import FENCE_TOP, HALF_WIDTH, LONG_BAY, OPENING_BOTTOM, POST_SIZE, ROBOT_X, ROBOT_Y

CABINET_X, CABINET_BACK = -1250, -HALF_WIDTH - 100
CABINET_WIDTH, CABINET_DEPTH = 600, 400
PLINTH_TOP, CABINET_TOP = 100, 1400


def control_cabinet() -> Assembly:
    width, front = CABINET_WIDTH, -CABINET_DEPTH - 20
    plinth = box(centred(width - 20), (0, 20 - CABINET_DEPTH), (0, PLINTH_TOP))
    outside = box(centred(width), (0, -CABINET_DEPTH), (PLINTH_TOP, CABINET_TOP)).edges("|Y").fillet(6)
    inside = box(centred(width - 50), (-2, -CABINET_DEPTH), (PLINTH_TOP + 25, CABINET_TOP - 25))
    door = box(centred(width - 20), (-CABINET_DEPTH, front), (PLINTH_TOP + 10, CABINET_TOP - 10)).faces("<Y").chamfer(4)
    louvres = [box(centred(190), (-6, -12), centred(10, z)) for z in range(-80, 81, 20)]
    vent = cut(box(centred(230), (0, -12), centred(220)).edges("|Y").fillet(10), *louvres)
    screen = cut(
        box(centred(260), (0, -10), centred(190)).edges("|Y").fillet(8), box(centred(224), (-7, -10), centred(154))
    )

    cabinet = Assembly("Control cabinet")
    cabinet.add(Part("Cabinet plinth", Colour.DARK_STEEL, plinth))
    cabinet.add(Part("Cabinet housing", Colour.LIGHT_GREY, cut(outside, inside)))
    cabinet.add(Part("Cabinet door", Colour.LIGHT_GREY, door))
    cabinet.add(Part("Cabinet vent", Colour.ALUMINIUM, vent), at(0, front, 320))
    cabinet.add(Part("Operator screen", Colour.DARK_STEEL, screen), at(-70, front, 1220))
    cabinet.add(door_lock(), at(255, front, 750))
    cabinet.add(main_switch(), at(170, front, 1040))
    cabinet.add(push_button("Start button", Colour.WHITE), at(-160, front, 1040))
    cabinet.add(push_button("Stop button", Colour.BLACK), at(-70, front, 1040))
    cabinet.add(push_button("Reset button", Colour.BLUE_GREY), at(20, front, 1040))
    cabinet.add(emergency_stop(), at(170, front, 1220))
    return cabinet


def floor_duct() -> Part:
    duct = fuse(
        box(centred(120, CABINET_X), (CABINET_BACK, ROBOT_Y + 60), (0, 60)),
        box((CABINET_X, ROBOT_X - 330), centred(120, ROBOT_Y), (0, 60)),
    )
    return Part("Floor cable duct", Colour.STEEL, duct.faces(">Z").chamfer(10))


def light_curtain() -> Assembly:
    """Two sticks on the outer faces of the opening's posts, their windows facing each other."""
    bottom, top = OPENING_BOTTOM - 20, FENCE_TOP - 50
    window = box((16, 20), centred(18), (bottom + 25, top - 25))
    profile = cut(box(centred(40), centred(44), (bottom, top)).edges("|Z").fillet(7), window)
    holder = fuse(box(centred(48), centred(64), (0, 22)).edges("|Z").fillet(4), rod_z(16, (22, 34)))
    housing = Part("Light curtain housing", Colour.ALUMINIUM, profile)
    lens = Part("Light curtain window", Colour.BLACK, window)
    bracket = Part("Light curtain bracket", Colour.BLACK, holder)

    stick = Assembly("Light curtain stick")
    stick.add(housing)
    stick.add(lens)
    stick.add(bracket, at(z=bottom, rx=180))
    stick.add(bracket, at(z=top))
    y = -HALF_WIDTH - POST_SIZE / 2 - 32
    result = Assembly("Light curtain")
    result.add(stick, at(-LONG_BAY / 2, y), "Light curtain sender")
    result.add(stick, at(LONG_BAY / 2, y, rz=180), "Light curtain receiver")
    return result
