"""Setting out stud rails or stirrup legs round a column."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from calcreport.geometry.polygons import convex_hull
from calcreport.geometry.primitives import (
    EPSILON,
    NORMAL,
    SIDES,
    Circle,
    Piece,
    Point,
    Polygon,
    Rail,
    Rectangle,
    Shape,
    Side,
    towards,
)
from calcreport.geometry.shadows import Shadow


class Track(NamedTuple):
    """Where a rail leaves the column, its direction, and how far it can run."""

    face: Side
    root: Point
    direction: Point
    room: float

    def at(self, distance: float) -> Point:
        return self.root[0] + distance * self.direction[0], self.root[1] + distance * self.direction[1]


@dataclass(frozen=True)
class Ground:
    """What the rails have to fit round."""

    column: Shape
    faces: tuple[Side, ...]  # those that are not open
    edges: Mapping[Side, float]
    openings: Sequence[Shape]
    shadows: Sequence[Shadow]
    clearance: float  # kept between a stud and an opening, or an edge ahead of it

    def counts(self, track: Track, s0: float, reach: float) -> bool:
        first = track.at(s0)
        return reach <= track.room + EPSILON and not any(shadow.covers(first) for shadow in self.shadows)

    def face_width(self, face: Side, s0: float) -> float:
        """What a face's rails share between them, measured along the first line of studs."""
        if isinstance(self.column, Rectangle):
            return self.column.by if face in ("east", "west") else self.column.bx
        return math.pi * (self.column.diameter / 2 + s0) / 2


@dataclass(frozen=True)
class Fan:
    """One way to place a number of rails."""

    tracks: tuple[Track, ...]
    widest: tuple[float, int]  # the width that has the widest gaps, and the number of gaps in it

    @property
    def gap(self) -> float:
        return self.widest[0] / self.widest[1]


def fans(ground: Ground, count: int, s0: float) -> list[Fan]:
    """Two rails to a face, then each further one to the widest gap. Ties give more than one answer."""
    if isinstance(ground.column, Circle):
        return [_radial(ground, ground.column.diameter / 2, count, s0)]
    answers = []
    for share in _shares({face: ground.face_width(face, s0) for face in ground.faces}, count):
        tracks = tuple(
            _track(ground, face, root, NORMAL[face]) for face, n in share.items() for root in _roots(ground, face, n)
        )
        spans = [(ground.face_width(face, s0), max(1, n - 1)) for face, n in share.items()]
        answers.append(Fan(tracks, max(spans, key=lambda span: span[0] / span[1])))
    return answers


def weakest(ground: Ground, choices: Sequence[Fan], s0: float, reach: float) -> Fan:
    """Of equal placings, the one with the fewest rails that count, so that any of them is safe to build."""

    def worth(fan: Fan) -> tuple[int, float]:
        counted = sum(ground.counts(track, s0, reach) for track in fan.tracks)
        return counted, round(sum(min(track.room, reach) for track in fan.tracks), 6)

    return choices[0] if len(choices) == 1 else min(choices, key=worth)


def set_out(ground: Ground, fan: Fan, s0: float, s: float, lines: int) -> tuple[Rail, ...]:
    reach = s0 + (lines - 1) * s
    return tuple(
        Rail(
            track.face,
            tuple(track.at(s0 + i * s) for i in range(_studs_on(track, s0, s, lines))),
            ground.counts(track, s0, reach),
        )
        for track in fan.tracks
    )


def last_studs(ground: Ground, fan: Fan, s0: float, s: float, lines: int) -> Polygon:
    """The polygon through the last stud that each rail really has."""
    ends = [track.at(s0 + (n - 1) * s) for track in fan.tracks if (n := _studs_on(track, s0, s, lines))]
    return convex_hull((*ground.column.polygon, *ends))


def _studs_on(track: Track, s0: float, s: float, lines: int) -> int:
    return max(0, math.floor(min(lines - 1, (track.room - s0 + EPSILON) / s)) + 1)


def _shares(widths: Mapping[Side, float], count: int) -> Iterator[dict[Side, int]]:
    share = dict.fromkeys(widths, 0)
    while count:
        need = {face: (-min(n, 2), round(widths[face] / max(1, n - 1), 6)) for face, n in share.items()}
        tied = [face for face in share if need[face] == max(need.values())]
        if len(tied) > count:
            for chosen in combinations(tied, count):
                yield {face: n + (face in chosen) for face, n in share.items()}
            return
        share.update({face: share[face] + 1 for face in tied})
        count -= len(tied)
    yield share


def _roots(ground: Ground, face: Side, count: int) -> list[Point]:
    k = SIDES.index(face)
    along = Piece(*(ground.column.polygon[(k + step) % 4] for step in (1, 2)))
    if count < 2:
        return [along.at(0.5)] * count
    fractions = [i / (count - 1) for i in range(count)]
    # A rail that would run along a free edge is set in, for its side cover.
    for end, side, inwards in ((0, SIDES[k - 1], 1), (-1, SIDES[(k + 1) % 4], -1)):
        lacking = 2 * ground.clearance - (ground.edges.get(side, math.inf) - towards(side, along[end]))
        fractions[end] += inwards * min(max(0, lacking) / along.length, 0.5 / (count - 1))
    return [along.at(fraction) for fraction in fractions]


def _radial(ground: Ground, radius: float, count: int, s0: float) -> Fan:
    """Evenly round the part of the circle that the section follows."""
    faces = ground.faces
    if len(faces) == len(SIDES):
        quarters, start, gaps = 4, 0, count
    else:
        quarters, gaps = len(faces) - 1, max(1, count - 1)
        start = next(i for i, side in enumerate(SIDES) if side in faces and SIDES[i - 1] not in faces)
    tracks = []
    for i in range(count):
        turn = start + quarters * i / gaps
        x, y = (round(f(turn * math.pi / 2), 15) for f in (math.cos, math.sin))
        tracks.append(_track(ground, SIDES[int(turn + 0.5) % 4], (radius * x, radius * y), (x, y)))
    return Fan(tuple(tracks), (quarters * ground.face_width(faces[0], s0), gaps))


def _track(ground: Ground, face: Side, root: Point, direction: Point) -> Track:
    limits = [
        (edge - ground.clearance - towards(side, root)) / speed
        for side, edge in ground.edges.items()
        if (speed := towards(side, direction)) > EPSILON
    ]
    limits += [_distance_to(opening, ground.clearance, root, direction) for opening in ground.openings]
    return Track(face, root, direction, min(limits, default=math.inf))


def _distance_to(opening: Shape, clearance: float, root: Point, direction: Point) -> float:
    """How far a ray runs before it comes within the clearance of an opening."""
    if isinstance(opening, Circle):
        x, y = opening.x - root[0], opening.y - root[1]
        ahead, aside = x * direction[0] + y * direction[1], x * direction[1] - y * direction[0]
        chord = (opening.diameter / 2 + clearance) ** 2 - aside**2
        return ahead - math.sqrt(chord) if chord > 0 and ahead + math.sqrt(chord) > 0 else math.inf
    enter, leave = 0.0, math.inf
    bounds = ((opening.west, opening.east), (opening.south, opening.north))
    for (low, high), start, speed in zip(bounds, root, direction, strict=True):
        near, far = low - clearance - start, high + clearance - start
        if abs(speed) > EPSILON:
            enter, leave = (max(enter, min(near / speed, far / speed)), min(leave, max(near / speed, far / speed)))
        elif not near < 0 < far:
            return math.inf
    return enter if enter < leave else math.inf
