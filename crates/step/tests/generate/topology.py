"""Edges, loops, faces and shells.

Callers give every loop with the face on its left, seen from the side that the face's normal points to. Loops must
join up, and a closed shell must use each edge once in each direction; both are checked here.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import tau

from .geometry import Geometry
from .part21 import DERIVED, File, Ref
from .space import Frame, Vec, polar
from .units import MM, Units


@dataclass(frozen=True)
class Edge:
    """One use of an EDGE_CURVE; `-edge` is the use that runs the other way."""

    ref: Ref
    start: Vec
    end: Vec
    forward: bool = True

    def __neg__(self) -> Edge:
        return Edge(self.ref, self.end, self.start, not self.forward)


Loop = Sequence[Edge] | Vec


@dataclass(frozen=True)
class Style:
    """Ways to write the same shape. The first four each flip one flag and reverse what the flag refers to."""

    flip_curves: bool = False
    flip_edges: bool = False
    flip_bounds: bool = False
    flip_planes: bool = False
    inside_out: bool = False
    face_keyword: str = "ADVANCED_FACE"


PLAIN = Style()


def reverse(loop: Sequence[Edge]) -> list[Edge]:
    return [-edge for edge in reversed(loop)]


class Brep(Geometry):
    """Writes one body; vertices and straight edges at the same place are shared."""

    def __init__(self, file: File, units: Units = MM, style: Style = PLAIN) -> None:
        super().__init__(file, units)
        self.style = style
        self._vertices: dict[Vec, Ref] = {}
        self._segments: dict[tuple[Vec, Vec], Edge] = {}
        self._edges_of_face: dict[Ref, list[Edge]] = {}

    def vertex(self, point: Vec) -> Ref:
        key = point.rounded()
        if key not in self._vertices:
            self._vertices[key] = self.add("VERTEX_POINT", "", self.point(point))
        return self._vertices[key]

    def edge(self, curve: Ref, start: Vec, end: Vec, same_sense: bool = True) -> Edge:
        ref = self.add("EDGE_CURVE", "", self.vertex(start), self.vertex(end), curve, same_sense)
        return Edge(ref, start.rounded(), end.rounded())

    def _styled_edge(self, forward: Callable[[], Ref], backward: Callable[[], Ref], start: Vec, end: Vec) -> Edge:
        curve = forward() if self.style.flip_curves == self.style.flip_edges else backward()
        if self.style.flip_edges:
            return -self.edge(curve, end, start, not self.style.flip_curves)
        return self.edge(curve, start, end, not self.style.flip_curves)

    def segment(self, start: Vec, end: Vec) -> Edge:
        key = (start.rounded(), end.rounded())
        if key not in self._segments:
            edge = self._styled_edge(lambda: self.line(start, end), lambda: self.line(end, start), start, end)
            self._segments[key] = edge
            self._segments[key[1], key[0]] = -edge
        return self._segments[key]

    def path(self, *points: Vec) -> list[Edge]:
        return [self.segment(start, end) for start, end in pairwise(points)]

    def polygon(self, *points: Vec) -> list[Edge]:
        return self.path(*points, points[0])

    def arc(self, frame: Frame, radius: float, start: float, end: float) -> Edge:
        """Anticlockwise about the frame's z, between two angles from its x."""
        return self._styled_edge(
            lambda: self.circle(frame, radius),
            lambda: self.circle(frame.flipped(), radius),
            frame.point(polar(radius, start)),
            frame.point(polar(radius, end)),
        )

    def rim(self, frame: Frame, radius: float, start: float = 0) -> Edge:
        return self.arc(frame, radius, start, start + tau)

    def _bound(self, loop: Loop, keyword: str) -> Ref:
        if isinstance(loop, Vec):
            return self.add("FACE_BOUND", "", self.add("VERTEX_LOOP", "", self.vertex(loop)), True)
        if any(loop[index - 1].end != edge.start for index, edge in enumerate(loop)):
            raise ValueError(f"{self.file.name}: a loop does not join up")
        edges = reverse(loop) if self.style.flip_bounds != self.style.inside_out else loop
        uses = [self.add("ORIENTED_EDGE", "", DERIVED, DERIVED, edge.ref, edge.forward) for edge in edges]
        return self.add(keyword, "", self.add("EDGE_LOOP", "", uses), not self.style.flip_bounds)

    def face(self, surface: Ref, *loops: Loop, same_sense: bool = True, labelled: bool = False) -> Ref:
        """A face's only loop, or the first if `labelled`, is written as its outer bound."""
        outer = "FACE_OUTER_BOUND" if labelled or len(loops) == 1 else "FACE_BOUND"
        bounds = [self._bound(loop, "FACE_BOUND" if index else outer) for index, loop in enumerate(loops)]
        face = self.add(self.style.face_keyword, "", bounds, surface, same_sense != self.style.inside_out)
        self._edges_of_face[face] = [edge for loop in loops if not isinstance(loop, Vec) for edge in loop]
        return face

    def flat(self, normal: Vec, *loops: Sequence[Edge], labelled: bool = True) -> Ref:
        frame = Frame.facing(loops[0][0].start, -normal if self.style.flip_planes else normal)
        return self.face(self.plane(frame), *loops, same_sense=not self.style.flip_planes, labelled=labelled)

    def closed_shell(self, faces: Sequence[Ref]) -> Ref:
        uses = Counter((edge.ref, edge.forward) for face in faces for edge in self._edges_of_face[face])
        if any(count != 1 or uses[ref, not forward] != 1 for (ref, forward), count in uses.items()):
            raise ValueError(f"{self.file.name}: a shell does not use each edge once each way")
        return self.add("CLOSED_SHELL", "", faces)

    def solid(self, faces: Sequence[Ref]) -> Ref:
        return self.add("MANIFOLD_SOLID_BREP", "", self.closed_shell(faces))

    def sheet(self, faces: Sequence[Ref]) -> Ref:
        return self.add("SHELL_BASED_SURFACE_MODEL", "", [self.add("OPEN_SHELL", "", faces)])
