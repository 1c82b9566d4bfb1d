"""The whole conveyor."""

from ..assembly import Assembly
from .belt import belt
from .chain import chain_drive
from .electrics import electrics
from .frame import frame, side_guides
from .guards import guards
from .layout import Revision
from .motor import drive_unit
from .rollers import drive_end, idlers, tail_end


def conveyor(revision: Revision) -> Assembly:
    machine = Assembly("Belt conveyor")
    machine.add(frame(revision))
    machine.add(belt(revision))
    machine.add(drive_end(revision))
    machine.add(tail_end(revision))
    machine.add(idlers())
    machine.add(side_guides())
    machine.add(drive_unit())
    machine.add(chain_drive())
    machine.add(guards(revision))
    machine.add(electrics())
    return machine
