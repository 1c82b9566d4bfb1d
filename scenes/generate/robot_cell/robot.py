"""A six-axis robot on its pedestal, posed above the turntable's inner fixture.

Each link is modelled around its own joint, reaching along +x, and is placed by chaining the joints.
"""

from itertools import product
from math import atan2, degrees

from cadquery import Workplane

from ..assembly import Assembly, Part, at
from ..fasteners import bolt
from ..palette import Colour
from ..solids import box, centred, cut, fuse, lever_y, prism_y, rod_x, rod_y, rod_z
from .layout import FIXTURE_RADIUS, PEDESTAL_HEIGHT, ROBOT_X, ROBOT_Y, TURNTABLE_Y

BASE_HEIGHT = 200
SHOULDER_X, SHOULDER_Z = 150, 250
LOWER_ARM_LENGTH = 650
ELBOW_OFFSET = 100
UPPER_ARM_LENGTH = 240
FOREARM_LENGTH = 440
WRIST_LENGTH = 90
FLANGE_LENGTH = 20

# The pose in degrees. The wrist takes up the rest of a right angle, so that the gripper points straight down.
HEADING = degrees(atan2(TURNTABLE_Y + FIXTURE_RADIUS - ROBOT_Y, -ROBOT_X))
LOWER_ARM_RISE = 75
UPPER_ARM_FALL = 15


def robot() -> Assembly:
    base = at(ROBOT_X, ROBOT_Y, PEDESTAL_HEIGHT)
    axis_1 = base * at(z=BASE_HEIGHT, rz=HEADING)
    axis_2 = axis_1 * at(SHOULDER_X, 0, SHOULDER_Z, ry=-LOWER_ARM_RISE)
    axis_3 = axis_2 * at(LOWER_ARM_LENGTH, ry=LOWER_ARM_RISE + UPPER_ARM_FALL)
    axis_4 = axis_3 * at(UPPER_ARM_LENGTH, 0, ELBOW_OFFSET)
    axis_5 = axis_4 * at(FOREARM_LENGTH, ry=90 - UPPER_ARM_FALL)
    axis_6 = axis_5 * at(WRIST_LENGTH, rx=HEADING)

    result = Assembly("Robot")
    result.add(Part("Robot base", Colour.DARK_STEEL, _base()), base)
    result.add(Part("Carousel", Colour.BLUE_GREY, _carousel()), axis_1)
    result.add(Part("Lower arm", Colour.LIGHT_GREY, _lower_arm()), axis_2)
    result.add(Part("Upper arm", Colour.BLUE_GREY, _upper_arm()), axis_3)
    result.add(Part("Forearm", Colour.LIGHT_GREY, _forearm()), axis_4)
    result.add(Part("Wrist", Colour.BLUE_GREY, _wrist()), axis_5)
    result.add(Part("Tool flange", Colour.STEEL, rod_x(64, (0, FLANGE_LENGTH)).faces(">X").chamfer(2)), axis_6)
    result.add(_gripper(), axis_6 * at(FLANGE_LENGTH))

    motor = Part("Servo motor", Colour.BLACK, _servo_motor())
    result.add(motor, axis_1 * at(-105, 0, 60), "Axis 1 motor")
    result.add(motor, axis_1 * at(SHOULDER_X, -110, SHOULDER_Z, rx=90), "Axis 2 motor")
    result.add(motor, axis_3 * at(y=-90, rx=90), "Axis 3 motor")
    result.add(motor, axis_3 * at(-130, 0, ELBOW_OFFSET, ry=-90), "Wrist motor")
    for x, y in product((-175, 175), repeat=2):
        result.add(bolt(20), base * at(x, y, 30))
    return result


def pedestal() -> Assembly:
    top = PEDESTAL_HEIGHT - 25
    gusset = prism_y([(150, 25), (310, 25), (310, 50), (185, top), (150, top)], centred(16))
    body = fuse(
        box(centred(660), centred(660), (0, 25)).edges("|Z").chamfer(40),
        rod_z(330, (25, top)),
        box(centred(460), centred(460), (top, PEDESTAL_HEIGHT)).edges("|Z").chamfer(25),
        *(gusset.rotate((0, 0, 0), (0, 0, 1), angle) for angle in range(0, 360, 90)),
    )
    result = Assembly("Robot pedestal")
    result.add(Part("Pedestal", Colour.FRAME_GREY, body))
    for x, y in product((-265, 265), repeat=2):
        result.add(bolt(20), at(x, y, 25))
    return result


def _base() -> Workplane:
    plate = box(centred(420), centred(420), (0, 30)).edges("|Z").fillet(35)
    connectors = box((-225, 0), centred(170), (30, 140)).edges("|X and >Z").fillet(15)
    return fuse(plate, rod_z(370, (30, 170)).faces(">Z").chamfer(20), rod_z(320, (170, BASE_HEIGHT)), connectors)


def _carousel() -> Workplane:
    cheek = prism_y([(-35, 50), (130, 50), (255, 185), (150, 250), (45, 320), (-35, 150)], (-100, 60))
    shoulder = rod_y(270, (-110, 80), SHOULDER_X, SHOULDER_Z).edges().chamfer(8)
    return fuse(rod_z(370, (0, 60)).faces(">Z").fillet(14), cheek.faces("|Y").chamfer(8), shoulder)


def _lower_arm() -> Workplane:
    beam = lever_y(220, 160, LOWER_ARM_LENGTH, (95, 190)).faces("|Y").fillet(18)
    shoulder = rod_y(250, (80, 205)).faces(">Y").fillet(16)
    elbow = rod_y(190, (80, 200), LOWER_ARM_LENGTH).faces(">Y").fillet(14)
    pocket = lever_y(110, 80, 290, (178, 190)).translate((205, 0, 0))
    recesses = rod_y(150, (197, 205)), rod_y(110, (192, 200), LOWER_ARM_LENGTH)
    return cut(fuse(beam, shoulder, elbow), pocket, *recesses)


def _upper_arm() -> Workplane:
    housing = box((-130, 170), centred(146), centred(156, ELBOW_OFFSET)).edges().fillet(22)
    nose = rod_x(140, (170 - 22, UPPER_ARM_LENGTH), z=ELBOW_OFFSET).faces(">X").chamfer(5)
    return fuse(rod_y(200, (-90, 80)).edges().chamfer(6), housing, nose)


def _forearm() -> Workplane:
    fork = lever_y(116, 100, 130, centred(140)).faces("|Y").fillet(10).translate((FOREARM_LENGTH - 130, 0, 0))
    fork = cut(fork, box(centred(140, FOREARM_LENGTH), centred(84), centred(140)))
    bearing_caps = [rod_y(70, (side * 70, side * 76), FOREARM_LENGTH) for side in (-1, 1)]
    tube = rod_x(92, (0, FOREARM_LENGTH - 130))
    return fuse(rod_x(124, (0, 60)).faces(">X").chamfer(14), tube, fork, *bearing_caps)


def _wrist() -> Workplane:
    return fuse(rod_y(104, centred(84)).edges().chamfer(3), rod_x(74, (0, WRIST_LENGTH)).faces(">X").chamfer(3))


def _gripper() -> Assembly:
    body = fuse(rod_x(84, (0, 14)), box((14, 84), centred(170), centred(70)).edges().chamfer(5))
    finger = fuse(box((84, 104), (35, 82), centred(40)), box((104, 175), (62, 82), centred(32)).faces(">X").chamfer(5))
    jaw = Part("Gripper jaw", Colour.DARK_STEEL, finger)
    gripper = Assembly("Gripper")
    gripper.add(Part("Gripper body", Colour.ALUMINIUM, body))
    for turn in (0, 180):
        gripper.add(jaw, at(rx=turn))
    return gripper


def _servo_motor() -> Workplane:
    flange = box(centred(100), centred(100), (0, 14)).edges("|Z").chamfer(8)
    stator = box(centred(92), centred(92), (14, 135)).edges("|Z").chamfer(16)
    plug = box((-62, -40), centred(30), (95, 125))
    return fuse(flange, stator, rod_z(78, (135, 170)).faces(">Z").fillet(8), plug)
