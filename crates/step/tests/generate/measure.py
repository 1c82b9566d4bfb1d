"""Known sizes of shapes, and how they move and add up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import product

from .space import ORIGIN, WORLD, Frame, Vec


@dataclass(frozen=True)
class Measure:
    area: float
    volume: float | None = None
    extremes: Sequence[Vec] = ()
    """Points whose bounds are the shape's. To survive `placed` they must include its convex hull's corners."""
    centroid: Vec | None = None

    def placed(self, target: Frame, datum: Frame = WORLD) -> Measure:
        return replace(
            self,
            extremes=[target.point(datum.local(point)) for point in self.extremes],
            centroid=target.point(datum.local(self.centroid)) if self.centroid else None,
        )


def centroid(*pieces: tuple[float, Vec]) -> Vec:
    """Of pieces given by area and centroid; a negative area takes a piece away."""
    return sum((point * area for area, point in pieces), ORIGIN) * (1 / sum(area for area, _ in pieces))


def total(measures: Iterable[Measure]) -> Measure:
    parts = list(measures)
    volumes = [part.volume for part in parts if part.volume is not None]
    pieces = [(part.area, part.centroid) for part in parts if part.centroid]
    return Measure(
        sum(part.area for part in parts),
        sum(volumes) if len(volumes) == len(parts) else None,
        [point for part in parts for point in part.extremes] if all(part.extremes for part in parts) else (),
        centroid(*pieces) if len(pieces) == len(parts) else None,
    )


def of_box(size: Vec, corner: Vec = ORIGIN) -> Measure:
    corners = [corner + Vec(*offset) for offset in product((0, size.x), (0, size.y), (0, size.z))]
    area = 2 * (size.x * size.y + size.y * size.z + size.z * size.x)
    return Measure(area, size.x * size.y * size.z, corners, corner + size * 0.5)


def about_z(radius: float, bottom: float, top: float) -> list[Vec]:
    """The extremes of a shape that is turned about z."""
    return [Vec(-radius, -radius, bottom), Vec(radius, radius, top)]
