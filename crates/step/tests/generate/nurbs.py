"""B-spline curves and surfaces, in each of the forms that ISO 10303-42 gives them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, sqrt

from .geometry import Geometry
from .part21 import UNSPECIFIED, Raw, Ref, Value, record
from .space import Vec, Z, polar


@dataclass(frozen=True)
class Basis:
    """`form` is BEZIER, UNIFORM or QUASI_UNIFORM when the knots are implied."""

    degree: int
    multiplicities: Sequence[int] = ()
    knots: Sequence[float] = ()
    weights: Sequence[float] = ()
    closed: bool = False
    form: str = ""


LINEAR = Basis(1, (2, 2), (0.0, 1.0))
QUADRATIC = Basis(2, (3, 3), (0.0, 1.0))
CORNER_WEIGHT = sqrt(0.5)
HALF_CIRCLE = Basis(2, (3, 2, 3), (0.0, 0.5, 1.0), (1.0, CORNER_WEIGHT) * 2 + (1.0,))
CIRCLE = Basis(2, (3, 2, 2, 2, 3), (0.0, 0.25, 0.5, 0.75, 1.0), (1.0, CORNER_WEIGHT) * 4 + (1.0,), closed=True)


def circle_points(radius: float, z: float = 0) -> list[Vec]:
    return [polar(radius / weight, index * pi / 4, z) for index, weight in enumerate(CIRCLE.weights)]


def curve(geometry: Geometry, basis: Basis, points: Sequence[Vec]) -> Ref:
    common: list[Value] = [basis.degree, [geometry.point(point) for point in points], UNSPECIFIED, basis.closed, False]
    knots: list[Value] = [] if basis.form else [basis.multiplicities, basis.knots, UNSPECIFIED]
    return _spline(geometry, "CURVE", basis.form, common, knots, basis.weights)


def surface(geometry: Geometry, u: Basis, v: Basis, points: Sequence[Sequence[Vec]]) -> Ref:
    """`points` is indexed by u, then v."""
    net = [[geometry.point(point) for point in row] for row in points]
    common: list[Value] = [u.degree, v.degree, net, UNSPECIFIED, u.closed, v.closed, False]
    knots: list[Value] = [] if u.form else [u.multiplicities, v.multiplicities, u.knots, v.knots, UNSPECIFIED]
    weights = [[a * b for b in v.weights or [1.0] * len(points[0])] for a in u.weights]
    return _spline(geometry, "SURFACE", u.form, common, knots, weights)


def wall(geometry: Geometry, basis: Basis, points: Sequence[Vec], height: float) -> Ref:
    """The curve swept up z, with its normal to the right of the curve."""
    upward = Basis(1, form=basis.form) if basis.form else LINEAR
    return surface(geometry, basis, upward, [[point, point + Z * height] for point in points])


def _spline(geometry: Geometry, kind: str, form: str, common: list[Value], knots: list[Value], weights: Value) -> Ref:
    keyword = f"{form}_{kind}" if form else f"B_SPLINE_{kind}_WITH_KNOTS"
    if not weights:
        return geometry.add(keyword, "", *common, *knots)
    supertypes: list[Raw] = [record(name) for name in (f"BOUNDED_{kind}", kind, "GEOMETRIC_REPRESENTATION_ITEM")]
    return geometry.file.add_complex(
        *supertypes,
        record(f"B_SPLINE_{kind}", *common),
        record(keyword, *knots),
        record(f"RATIONAL_B_SPLINE_{kind}", weights),
        record("REPRESENTATION_ITEM", ""),
    )
