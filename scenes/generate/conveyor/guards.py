"""The fixed guards over the chain drive and the tail roller."""

from ..assembly import Assembly, Part, at
from ..palette import Colour
from ..solids import box, centred, cut, fuse, lever_y, prism_y, rod_y, side_view
from .chain import CENTRE_DISTANCE, CHAIN_FRAME, LARGE, SMALL
from .layout import CHAIN_Y, FLANGE_EDGE, ROLLER_Z, SHAFT_DIAMETER, WEB_INSIDE, Revision

SHEET = 2


def guards(revision: Revision) -> Assembly:
    result = Assembly("Guards")
    result.add(_chain_guard(), CHAIN_FRAME)
    if revision.has_nip_guard:
        result.add(_nip_guard(), at(revision.tail_x, 0, ROLLER_Z))
    return result


def _chain_guard() -> Part:
    """A case in the chain's frame. Its back rests against the side frame, and leaves no finger's gap round a shaft."""
    back, front = -FLANGE_EDGE - CHAIN_Y, -42
    large, small = 2 * LARGE.radius + 52, 2 * SMALL.radius + 52
    outside = lever_y(large, small, CENTRE_DISTANCE, (back, front)).faces("<Y").fillet(10)
    inside = lever_y(large - 2 * SHEET, small - 2 * SHEET, CENTRE_DISTANCE, (back - SHEET, front + SHEET))
    slots = [
        side_view(front + SHEET).center(x, 0).slot2D(135 - x / 9, 7, 90).extrude(SHEET) for x in range(110, 420, 25)
    ]
    holes = [rod_y(SHAFT_DIAMETER + 6, (back, back - SHEET), x) for x in (0, CENTRE_DISTANCE)]
    case = cut(outside, inside.faces("<Y").fillet(10 - SHEET), *slots, *holes)
    return Part("Chain guard", Colour.GUARD_YELLOW, case)


def _nip_guard() -> Part:
    """A hood around the tail roller that reaches under the return run, where the belt runs onto the roller."""
    outside = [(70, 100), (-55, 100), (-105, 50), (-105, -50), (-55, -100), (250, -100), (250, -60), (70, -60)]
    inside = [(260, 98), (-54, 98), (-103, 49), (-103, -49), (-54, -98), (260, -98)]
    hood = cut(
        prism_y(outside, centred(2 * WEB_INSIDE)),
        prism_y(inside, centred(2 * (WEB_INSIDE - SHEET))),
        side_view(WEB_INSIDE).center(25, 0).slot2D(160, 40).extrude(2 * WEB_INSIDE),
    )
    lip = box((70 - SHEET, 70), centred(2 * WEB_INSIDE), (90, 100))
    return Part("Tail nip guard", Colour.GUARD_YELLOW, fuse(hood, lip))
