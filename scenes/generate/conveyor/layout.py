"""The dimensions that the conveyor's sub-assemblies share, and those that differ between revisions."""

from dataclasses import dataclass

from ..assembly import at


@dataclass(frozen=True)
class Revision:
    tail_x: float
    drive_roller_diameter: float
    has_nip_guard: bool


REVISION_A = Revision(tail_x=-2200, drive_roller_diameter=160, has_nip_guard=True)
REVISION_B = Revision(tail_x=-2600, drive_roller_diameter=200, has_nip_guard=False)

ROLLER_Z = 800
ROLLER_LENGTH = 540
TAIL_ROLLER_DIAMETER = 160
SHAFT_DIAMETER = 35

BELT_WIDTH = 500
BELT_THICKNESS = 5

IDLER_DIAMETER = 50
CARRYING_IDLER_XS = (-350, -725, -1100, -1475, -1850)
CARRYING_IDLER_Z = ROLLER_Z + (TAIL_ROLLER_DIAMETER - IDLER_DIAMETER) / 2
RETURN_IDLER_XS = (-760, -1500)
RETURN_IDLER_Z = ROLLER_Z - (TAIL_ROLLER_DIAMETER + IDLER_DIAMETER) / 2 - BELT_THICKNESS

# The side frames are channels with their flanges pointing outwards.
FRAME_BOTTOM = 730
FRAME_TOP = 870
FRAME_OVERHANG = 90
WEB_INSIDE = 280
WEB_OUTSIDE = 285
FLANGE_CENTRE = 305
FLANGE_EDGE = 330

CHAIN_Y = -365
MOTOR_Z = 450

# Looking along the belt's travel, the operator's side is the right. Turning a right-hand part gives the left-hand one.
SIDES = {"right": at(), "left": at(rz=180)}
