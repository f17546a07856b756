"""First and second moments of straight pieces, exactly."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from calcreport.geometry.primitives import Piece, Point


class Inertia(NamedTuple):
    Jx: float  # ∫y² dA
    Jy: float  # ∫x² dA
    Jxy: float


def centroid(pieces: Sequence[Piece]) -> Point:
    weighted = [(piece.length, *piece.at(0.5)) for piece in pieces]
    total = sum(length for length, _, _ in weighted)
    return sum(n * x for n, x, _ in weighted) / total, sum(n * y for n, _, y in weighted) / total


def inertia(pieces: Iterable[Piece], about: Point, d: float, *, through_depth: bool) -> Inertia:
    """`through_depth` adds each face's own l·d³/12, along its direction."""
    Jx = Jy = Jxy = 0.0
    for piece in pieces:
        (x0, y0), (x1, y1) = piece
        x, y, dx, dy, length = ((x0 + x1) / 2 - about[0], (y0 + y1) / 2 - about[1], x1 - x0, y1 - y0, piece.length)
        own = (1 + (d / length) ** 2 if through_depth else 1) / 12
        Jx += length * d * (y * y + own * dy * dy)
        Jy += length * d * (x * x + own * dx * dx)
        Jxy += length * d * (x * y + own * dx * dy)
    return Inertia(Jx, Jy, Jxy)


def is_straight(pieces: Sequence[Piece]) -> bool:
    """Whether the pieces lie on one line, and so can resist no moment about it."""
    Jx, Jy, Jxy = inertia(pieces, centroid(pieces), 1, through_depth=False)
    return Jx * Jy - Jxy**2 <= 1e-9 * (Jx + Jy) ** 2
