"""The wedge that an opening hides from the column centre."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from calcreport.geometry.polygons import cross
from calcreport.geometry.primitives import EPSILON, Circle, Piece, Point, Shape

_SLIVER = 10 * EPSILON


class Shadow(NamedTuple):
    """Anticlockwise from one tangent point to the other."""

    first: Point
    last: Point

    def covers(self, point: Point) -> bool:
        return all(depth > -EPSILON for depth in self._depths(point))

    def span(self, piece: Piece) -> tuple[float, float]:
        """The hidden part of a piece, as fractions of its length. Empty when the first is the greater."""
        low, high = 0.0, 1.0
        for start, end in zip(self._depths(piece.start), self._depths(piece.end), strict=True):
            if start < 0 and end < 0:
                return 1.0, 0.0
            if start < 0:
                low = max(low, start / (start - end))
            elif end < 0:
                high = min(high, start / (start - end))
        return low, high

    def _depths(self, point: Point) -> tuple[float, float]:
        return cross(self.first, point) / math.hypot(*self.first), cross(point, self.last) / math.hypot(*self.last)


def shadow_of(opening: Shape) -> Shadow:
    """The opening must not cover the column centre."""
    if isinstance(opening, Circle):
        distance, bearing = math.hypot(opening.x, opening.y), math.atan2(opening.y, opening.x)
        half = math.asin(opening.diameter / 2 / distance)
        reach = distance * math.cos(half)
        return Shadow(*((reach * math.cos(a), reach * math.sin(a)) for a in (bearing - half, bearing + half)))
    corners = opening.polygon
    x, y = corners[0]

    def bearing_of(corner: Point) -> float:
        return math.atan2(cross((x, y), corner), x * corner[0] + y * corner[1])

    return Shadow(min(corners, key=bearing_of), max(corners, key=bearing_of))


def cut(pieces: Iterable[Piece], shadows: Sequence[Shadow]) -> tuple[tuple[Piece, ...], tuple[Piece, ...]]:
    """What remains and what is lost. Overlapping shadows count once."""
    if not shadows:
        return tuple(pieces), ()
    kept: list[Piece] = []
    lost: list[Piece] = []
    for piece in pieces:
        sliver = _SLIVER / piece.length
        done = 0.0
        for low, high in sorted(shadow.span(piece) for shadow in shadows):
            low = max(low, done)
            if high - low > sliver:
                if low - done > sliver:
                    kept.append(Piece(piece.at(done), piece.at(low)))
                lost.append(Piece(piece.at(low), piece.at(high)))
                done = high
        if 1 - done > sliver:
            kept.append(Piece(piece.at(done), piece.end))
    return tuple(kept), tuple(lost)
