"""The side frames, cross members, leg stands and side guides."""

from functools import cache

from ..assembly import Assembly, Part, at
from ..fasteners import bolt, nut
from ..palette import Colour
from ..solids import box, centred, cut, fuse, rod, rod_y, rod_z, side_view
from .layout import (
    FLANGE_CENTRE,
    FLANGE_EDGE,
    FRAME_BOTTOM,
    FRAME_OVERHANG,
    FRAME_TOP,
    ROLLER_Z,
    SIDES,
    WEB_INSIDE,
    WEB_OUTSIDE,
    Revision,
)

LEG_BOTTOM = 80


def frame(revision: Revision) -> Assembly:
    result = Assembly("Frame")
    channel = _side_frame(revision)
    result.add(channel, at(z=ROLLER_Z), "Side frame right")
    result.add(channel, at(z=ROLLER_Z, rx=180), "Side frame left")
    tube = box(centred(60), centred(2 * WEB_INSIDE), centred(40)).edges("|Y").fillet(5)
    cross_member = Part("Cross member", Colour.FRAME_GREY, tube)
    for x in (-200, -920, -1290, revision.tail_x + 520):
        result.add(cross_member, at(x, 0, ROLLER_Z))
    result.add(_leg_stand(), at(-110), "Drive end leg stand")
    result.add(_leg_stand(), at(revision.tail_x + 380), "Tail end leg stand")
    return result


def side_guides() -> Assembly:
    rail = box(centred(1440), (-236, -244), (895, 945)).edges("|Y").fillet(12)
    strap = fuse(
        box(centred(40), (-244, -325), (FRAME_TOP + 18, FRAME_TOP + 23)),
        box(centred(40), (-244, -249), (FRAME_TOP + 18, 935)),
        box(centred(40), (-285, -325), (FRAME_TOP, FRAME_TOP + 18)),
    )
    bracket = Part("Guide bracket", Colour.DARK_STEEL, strap)
    guide = Assembly("Side guide")
    guide.add(Part("Guide rail", Colour.LIGHT_GREY, rail))
    for x in (-600, -200, 200, 600):
        guide.add(bracket, at(x))
        guide.add(bolt(8), at(x, -FLANGE_CENTRE, FRAME_TOP + 23))
    result = Assembly("Side guides")
    for side, turn in SIDES.items():
        result.add(guide, at(-1100) * turn, f"Side guide {side}")
    return result


def _side_frame(revision: Revision) -> Part:
    length = (revision.tail_x - FRAME_OVERHANG, FRAME_OVERHANG)
    height = FRAME_TOP - FRAME_BOTTOM
    outside = box(length, (-WEB_INSIDE, -FLANGE_EDGE), centred(height)).edges("|X and >Y").fillet(8)
    inside = box(length, (-WEB_OUTSIDE, -FLANGE_EDGE), centred(height - 10)).edges("|X and >Y").fillet(3)
    take_up_slot = side_view(-WEB_INSIDE).center(revision.tail_x, 0).slot2D(110, 40).extrude(10)
    body = cut(outside, inside, take_up_slot, rod_y(40, (-WEB_INSIDE, -WEB_OUTSIDE)))
    return Part("Side frame", Colour.ALUMINIUM, body)


@cache
def _leg_stand() -> Assembly:
    post = box(centred(50), centred(50), (LEG_BOTTOM, FRAME_BOTTOM - 8)).edges("|Z").fillet(6)
    head = box(centred(130), centred(50), (FRAME_BOTTOM - 8, FRAME_BOTTOM))
    leg = Part("Leg", Colour.FRAME_GREY, fuse(post, head))
    pad = rod_z(90, (0, 18)).faces(">Z").chamfer(10)
    foot = Part("Adjustable foot", Colour.DARK_STEEL, fuse(pad, rod_z(16, (18, LEG_BOTTOM))))
    between_legs = centred(2 * FLANGE_CENTRE - 50)
    tie = Part("Leg cross brace", Colour.FRAME_GREY, box(centred(36), between_legs, centred(36)).edges("|Y").fillet(4))

    stand = Assembly("Leg stand")
    for y in (-FLANGE_CENTRE, FLANGE_CENTRE):
        stand.add(leg, at(y=y))
        stand.add(foot, at(y=y))
        stand.add(nut(16), at(0, y, LEG_BOTTOM, rx=180))
        for x in (-48, 48):
            stand.add(bolt(10), at(x, y, FRAME_BOTTOM + 5))
    for z in (200, 620):
        stand.add(tie, at(z=z))
    diagonal = rod(26, (0, -300, 235), (0, 300, 585)).intersect(box(centred(50), between_legs, (0, 700)))
    stand.add(Part("Leg diagonal brace", Colour.FRAME_GREY, diagonal))
    return stand
