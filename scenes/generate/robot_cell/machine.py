"""The whole robot cell."""

from ..assembly import Assembly, at
from .door import access_door
from .electrics import CABINET_BACK, CABINET_X, control_cabinet, floor_duct, light_curtain
from .fence import fence
from .layout import HALF_LENGTH, ROBOT_X, ROBOT_Y, TURNTABLE_Y
from .robot import pedestal, robot
from .workstations import parts_table, turntable


def robot_cell() -> Assembly:
    cell = Assembly("Robot cell")
    cell.add(fence())
    cell.add(access_door(), at(HALF_LENGTH, rz=90))
    cell.add(light_curtain())
    cell.add(pedestal(), at(ROBOT_X, ROBOT_Y))
    cell.add(robot())
    cell.add(turntable(), at(y=TURNTABLE_Y))
    cell.add(parts_table(), at(700, 650))
    cell.add(control_cabinet(), at(CABINET_X, CABINET_BACK))
    cell.add(floor_duct())
    return cell
