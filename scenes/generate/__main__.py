"""Write the example machines' STEP files. Run `python -m generate` in the scenes folder."""

from pathlib import Path

from .conveyor.layout import REVISION_A, REVISION_B
from .conveyor.machine import conveyor
from .robot_cell.machine import robot_cell
from .step import write_step

SCENES = Path(__file__).resolve().parent.parent


def main() -> None:
    machines = {
        "conveyor/conveyor-a.step.gz": conveyor(REVISION_A),
        "conveyor/conveyor-b.step.gz": conveyor(REVISION_B),
        "robot-cell/robot-cell.step.gz": robot_cell(),
    }
    for name, machine in machines.items():
        path = SCENES / name
        write_step(machine, path)
        print(f"{name}: {path.stat().st_size // 1000} kB")


if __name__ == "__main__":
    main()
