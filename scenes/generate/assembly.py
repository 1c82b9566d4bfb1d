"""The part tree. Adding the same object more than once makes instances of one product."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from cadquery import Location, Workplane

from .palette import Colour


@dataclass(frozen=True, eq=False)
class Part:
    name: str
    colour: Colour
    body: Workplane


@dataclass(frozen=True)
class Instance:
    name: str
    product: Part | Assembly
    location: Location


@dataclass(eq=False)
class Assembly:
    name: str
    _instances: list[Instance] = field(default_factory=list, init=False)

    def add(self, product: Part | Assembly, location: Location | None = None, name: str | None = None) -> None:
        self._instances.append(Instance(name or product.name, product, location or Location()))

    def instances(self) -> Iterator[Instance]:
        """Yield the children, numbering those that share a name."""
        totals = Counter(instance.name for instance in self._instances)
        seen: Counter[str] = Counter()
        for instance in self._instances:
            seen[instance.name] += 1
            name = f"{instance.name} {seen[instance.name]}" if totals[instance.name] > 1 else instance.name
            yield Instance(name, instance.product, instance.location)


def at(x: float = 0, y: float = 0, z: float = 0, *, rx: float = 0, ry: float = 0, rz: float = 0) -> Location:
    """Turn about x, then y, then z (degrees), then move."""
    return Location(x, y, z, rx, ry, rz)
