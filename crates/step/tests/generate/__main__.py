"""Run as `python -m generate` from `crates/step/tests`."""

import json
from pathlib import Path

from .kinds import (
    assemblies,
    bodies,
    budget,
    colours,
    cones,
    curves,
    cylinders,
    derived_surfaces,
    external,
    flaws,
    lasting_ids,
    orientation,
    spheres,
    splines,
    tessellated,
    text,
    tori,
)

KINDS = (
    assemblies,
    bodies,
    budget,
    colours,
    cones,
    curves,
    cylinders,
    derived_surfaces,
    external,
    flaws,
    lasting_ids,
    orientation,
    spheres,
    splines,
    tessellated,
    text,
    tori,
)
FOLDER = Path(__file__).resolve().parent.parent / "cases"


def main() -> None:
    cases = sorted((case for kind in KINDS for case in kind.cases()), key=lambda case: case.path)
    expected = {case.path: case.expected() for case in cases}
    if len(expected) != len(cases):
        raise ValueError("two cases have the same path")
    for stale in list(FOLDER.rglob("*.step")):
        stale.unlink()
    for case in cases:
        for name, data in {case.path: case.data, **case.siblings}.items():
            path = FOLDER / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
    entries = (f"  {json.dumps(path)}: {json.dumps(entry, ensure_ascii=False)}" for path, entry in expected.items())
    (FOLDER / "expected.json").write_bytes(("{\n" + ",\n".join(entries) + "\n}\n").encode())


if __name__ == "__main__":
    main()
