"""Periodic faces with and without seams."""

from collections.abc import Iterator
from dataclasses import replace
from math import pi, sin, tau

from ..case import Case, new_body, solid_case
from ..measure import Measure, about_z, centroid
from ..shapes import HEIGHT, RADIUS, band, drum, of_cylinder, rims
from ..space import TILTED, WORLD, Frame, Vec, X, Z, polar
from ..topology import reverse


def plain(stem: str, about: str, frame: Frame, starts: tuple[float, float], seam: bool) -> Case:
    body = new_body(stem)
    lower, upper = body.rim(frame, RADIUS, starts[0]), body.rim(frame.raised(HEIGHT), RADIUS, starts[1])
    seam_edge = body.segment(lower.start, upper.start) if seam else None
    faces = drum(body, body.cylinder(frame, RADIUS), lower, upper, seam_edge, frame.z)
    return solid_case(body, faces, about, of_cylinder(frame))


def halves() -> Case:
    body = new_body("cylinder-two-halves")
    surface = body.cylinder(WORLD, RADIUS)
    spans = [(-pi / 2, pi / 2), (pi / 2, 3 * pi / 2)]
    lower, upper = ([body.arc(WORLD.raised(z), RADIUS, *span) for span in spans] for z in (0, HEIGHT))
    faces = [
        body.face(surface, [a, body.segment(a.end, b.end), -b, body.segment(b.start, a.start)])
        for a, b in zip(lower, upper, strict=True)
    ]
    faces += [body.flat(-Z, reverse(lower)), body.flat(Z, upper)]
    return solid_case(body, faces, "A cylinder wall in two halves, one of which spans u = 0.", of_cylinder())


def tube() -> Case:
    body, bore = new_body("cylinder-tube"), 12.0
    (lower, upper), (bore_lower, bore_upper) = rims(body), rims(body, bore)
    faces = [
        body.face(body.cylinder(WORLD, RADIUS), *band(lower, upper)),
        body.face(body.cylinder(WORLD, bore), *band(-bore_lower, -bore_upper), same_sense=False),
        body.flat(-Z, [-lower], [bore_lower]),
        body.flat(Z, [upper], [-bore_upper]),
    ]
    ring = pi * (RADIUS**2 - bore**2)
    measure = replace(of_cylinder(), area=tau * (RADIUS + bore) * HEIGHT + 2 * ring, volume=ring * HEIGHT)
    return solid_case(body, faces, "A tube with no seams, whose bore has same_sense false.", measure)


def pocket(stem: str, about: str, seam: bool) -> Case:
    body = new_body(stem)
    floor, half, low, high = 12.0, pi / 6, 10.0, 30.0
    lower, upper = rims(body)
    spans = [(-half, 0.0), (0.0, half)] if seam else [(-half, half)]
    sill, lintel = ([body.arc(WORLD.raised(z), RADIUS, *span) for span in spans] for z in (low, high))
    floor_low, floor_high = (body.arc(WORLD.raised(z), floor, -half, half) for z in (low, high))
    left, right = body.segment(sill[0].start, lintel[0].start), body.segment(sill[-1].end, lintel[-1].end)
    if seam:
        below, above = body.segment(lower.start, sill[0].end), body.segment(lintel[0].end, upper.start)
        loops = [[lower, below, -sill[0], left, lintel[0], above, -upper, -above, lintel[1], -right, -sill[1], -below]]
    else:
        loops = [[left, *lintel, -right, *reverse(sill)], *band(lower, upper)]
    a, b, c, d = floor_low.start, floor_low.end, floor_high.end, floor_high.start
    faces = [
        body.face(body.cylinder(WORLD, RADIUS), *loops),
        body.face(body.cylinder(WORLD, floor), [floor_low, body.segment(b, c), -floor_high, body.segment(d, a)]),
        body.flat(Z, [*sill, body.segment(right.start, b), -floor_low, body.segment(a, left.start)]),
        body.flat(-Z, [floor_high, body.segment(c, right.end), *reverse(lintel), body.segment(left.end, d)]),
        body.flat(polar(1, pi / 2 - half), body.polygon(left.start, a, d, left.end)),
        body.flat(polar(1, half - pi / 2), body.polygon(b, right.start, right.end, c)),
        body.flat(-Z, [-lower]),
        body.flat(Z, [upper]),
    ]
    height, middle, sector = high - low, Z * ((low + high) / 2), half * (RADIUS**2 - floor**2)
    pieces: list[tuple[float, Vec]] = [
        (of_cylinder().area, Z * (HEIGHT / 2)),
        (-2 * half * RADIUS * height, middle + X * (RADIUS * sin(half) / half)),
        (2 * half * floor * height, middle + X * (floor * sin(half) / half)),
        (2 * sector, middle + X * (2 / 3 * sin(half) * (RADIUS**3 - floor**3) / sector)),
        *(((RADIUS - floor) * height, middle + polar((RADIUS + floor) / 2, angle)) for angle in (-half, half)),
    ]
    volume = pi * RADIUS**2 * HEIGHT - sector * height
    measure = Measure(sum(area for area, _ in pieces), volume, about_z(RADIUS, 0, HEIGHT), centroid(*pieces))
    return solid_case(body, faces, about, measure)


def cases() -> Iterator[Case]:
    yield plain("cylinder-no-seam", "A cylinder wall between two circles, with no seam edge.", WORLD, (0, 0), False)
    yield plain(
        "cylinder-no-seam-tilted", "A tilted seamless wall whose circles start at unlike angles.", TILTED, (1, 4), False
    )
    yield plain("cylinder-seam", "A cylinder wall with a seam edge at u = 0.", WORLD, (0, 0), True)
    yield plain("cylinder-seam-elsewhere", "A tilted cylinder wall with its seam edge at u = 2.", TILTED, (2, 2), True)
    yield halves()
    yield tube()
    yield pocket("cylinder-hole-across-seam", "A seamless wall whose first loop is a hole across u = 0.", False)
    yield pocket("cylinder-hole-splits-seam", "A wall whose seam edge is cut in two by a hole.", True)
