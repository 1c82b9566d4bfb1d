"""Points, directions and rigid frames, in millimetres and radians."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, sin, sqrt


@dataclass(frozen=True)
class Vec:
    x: float
    y: float
    z: float

    def __iter__(self) -> Iterator[float]:
        return iter((self.x, self.y, self.z))

    def __add__(self, other: Vec) -> Vec:
        return Vec(self.x + other.x, self.y + other.y, self.z + other.z)

    def __sub__(self, other: Vec) -> Vec:
        return self + -other

    def __neg__(self) -> Vec:
        return self * -1

    def __mul__(self, factor: float) -> Vec:
        return Vec(self.x * factor, self.y * factor, self.z * factor)

    def dot(self, other: Vec) -> float:
        return self.x * other.x + self.y * other.y + self.z * other.z

    def cross(self, other: Vec) -> Vec:
        return Vec(
            self.y * other.z - self.z * other.y,
            self.z * other.x - self.x * other.z,
            self.x * other.y - self.y * other.x,
        )

    def length(self) -> float:
        return sqrt(self.dot(self))

    def unit(self) -> Vec:
        return self * (1 / self.length())

    def rounded(self) -> Vec:
        """Makes the same point compare equal however it was computed."""
        return Vec(*(round(value, 9) + 0.0 for value in self))


ORIGIN, X, Y, Z = Vec(0, 0, 0), Vec(1, 0, 0), Vec(0, 1, 0), Vec(0, 0, 1)


def polar(radius: float, angle: float, z: float = 0) -> Vec:
    return Vec(radius * cos(angle), radius * sin(angle), z)


@dataclass(frozen=True)
class Frame:
    """Right-handed; `z` and `x` are perpendicular unit vectors."""

    origin: Vec = ORIGIN
    z: Vec = Z
    x: Vec = X

    @staticmethod
    def facing(origin: Vec, normal: Vec) -> Frame:
        z = normal.unit()
        return Frame(origin, z, (Y if abs(z.y) < 0.9 else X).cross(z).unit())

    @property
    def y(self) -> Vec:
        return self.z.cross(self.x)

    def direction(self, local: Vec) -> Vec:
        return self.x * local.x + self.y * local.y + self.z * local.z

    def point(self, local: Vec) -> Vec:
        return self.origin + self.direction(local)

    def local(self, point: Vec) -> Vec:
        offset = point - self.origin
        return Vec(offset.dot(self.x), offset.dot(self.y), offset.dot(self.z))

    def frame(self, local: Frame) -> Frame:
        return Frame(self.point(local.origin), self.direction(local.z), self.direction(local.x))

    def raised(self, height: float) -> Frame:
        return Frame(self.origin + self.z * height, self.z, self.x)

    def flipped(self) -> Frame:
        return Frame(self.origin, -self.z, self.x)


WORLD = Frame()
TILTED = Frame(Vec(10, -20, 30), Vec(2, 3, 6) * (1 / 7), Vec(3, -6, 2) * (1 / 7))
