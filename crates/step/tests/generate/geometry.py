"""Analytic curves and surfaces of ISO 10303-42, given in millimetres and radians and written in any units."""

from .part21 import File, Ref
from .space import Frame, Vec
from .units import MM, Units


class Geometry:
    def __init__(self, file: File, units: Units = MM) -> None:
        self.file = file
        self.units = units
        self.add = file.add

    def coordinates(self, point: Vec) -> list[float]:
        return [self.units.length(value) for value in point]

    def point(self, point: Vec) -> Ref:
        return self.add("CARTESIAN_POINT", "", self.coordinates(point))

    def direction(self, direction: Vec) -> Ref:
        return self.add("DIRECTION", "", list(direction.unit()))

    def vector(self, vector: Vec) -> Ref:
        return self.add("VECTOR", "", self.direction(vector), self.units.length(vector.length()))

    def placement(self, frame: Frame) -> Ref:
        origin = self.point(frame.origin)
        return self.add("AXIS2_PLACEMENT_3D", "", origin, self.direction(frame.z), self.direction(frame.x))

    def placed(self, keyword: str, frame: Frame, *lengths: float) -> Ref:
        """Any conic or elementary surface that is defined by a placement and lengths."""
        return self.add(keyword, "", self.placement(frame), *map(self.units.length, lengths))

    def line(self, start: Vec, end: Vec) -> Ref:
        return self.add("LINE", "", self.point(start), self.vector((end - start).unit()))

    def polyline(self, *points: Vec) -> Ref:
        return self.add("POLYLINE", "", [self.point(point) for point in points])

    def circle(self, frame: Frame, radius: float) -> Ref:
        return self.placed("CIRCLE", frame, radius)

    def plane(self, frame: Frame) -> Ref:
        return self.placed("PLANE", frame)

    def cylinder(self, frame: Frame, radius: float) -> Ref:
        return self.placed("CYLINDRICAL_SURFACE", frame, radius)

    def cone(self, frame: Frame, radius: float, semi_angle: float) -> Ref:
        placement = self.placement(frame)
        return self.add("CONICAL_SURFACE", "", placement, self.units.length(radius), self.units.angle(semi_angle))

    def sphere(self, frame: Frame, radius: float) -> Ref:
        return self.placed("SPHERICAL_SURFACE", frame, radius)

    def torus(self, frame: Frame, major: float, minor: float) -> Ref:
        return self.placed("TOROIDAL_SURFACE", frame, major, minor)

    def revolution(self, curve: Ref, axis: Frame) -> Ref:
        """The normal points away from the axis where the curve climbs along it."""
        placement = self.add("AXIS1_PLACEMENT", "", self.point(axis.origin), self.direction(axis.z))
        return self.add("SURFACE_OF_REVOLUTION", "", curve, placement)

    def extrusion(self, curve: Ref, vector: Vec) -> Ref:
        """The normal is the curve's tangent crossed with the vector."""
        return self.add("SURFACE_OF_LINEAR_EXTRUSION", "", curve, self.vector(vector))
