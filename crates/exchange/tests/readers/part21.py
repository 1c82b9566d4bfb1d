"""Reads a Part 21 file with steputils, and prints what it holds as JSON."""

import json
import sys
from collections.abc import Iterator

from steputils import p21


def leaves(value: object) -> Iterator[object]:
    if isinstance(value, tuple | list):
        for inner in value:
            yield from leaves(inner)
    else:
        yield value


def main() -> None:
    instances = p21.readfile(sys.argv[1]).data[0].instances
    values = [leaf for instance in instances.values() for leaf in leaves(instance.entity.params)]
    report = {
        "entities": len(instances),
        "dangling": sum(p21.is_reference(value) and value not in instances for value in values),
        "strings": [value for value in values if p21.is_string(value)],
    }
    print(json.dumps(report))


main()
