"""The pens that figures are drawn with. Their weights and greys come from the matplotlib style file."""

from enum import IntEnum, auto
from functools import cache
from typing import NamedTuple

from matplotlib import RcParams, rc_params_from_file
from matplotlib.colors import to_rgb

from calcreport.resources import FIGURE_STYLE

POINTS_PER_MM = 72 / 25.4
HALF_WIDTH = 88.0  # mm: two figures side by side
FULL_WIDTH = 175.0

Colour = tuple[float, float, float]


class Pen(IntEnum):
    """In the order of drawing. All that one pen draws becomes one path, which keeps files small."""

    SLAB = auto()
    SHADE = auto()
    THICKENING = auto()
    OPENING = auto()
    FAINT = auto()
    COLUMN = auto()
    BLANK = auto()
    HAIR = auto()
    THIN = auto()
    HIDDEN = auto()
    AXIS = auto()
    MEDIUM = auto()
    LIMIT = auto()
    LOST = auto()
    FURTHER_SECTION = auto()
    OUTER_SECTION = auto()
    SECTION = auto()
    HEAVY = auto()
    SOLID = auto()
    DOT = auto()
    EYE = auto()  # the white centre of a hollow dot
    BACKING = auto()  # clears the paper behind a label


class Ink(NamedTuple):
    width: float = 0.0  # points
    dashes: tuple[float, ...] | None = None
    fill: Colour | None = None
    colour: Colour = (0.0, 0.0, 0.0)


@cache
def _style() -> RcParams:
    return rc_params_from_file(FIGURE_STYLE, use_default_template=False)


@cache
def font_family() -> str:
    return str(_style()["font.family"][0])


@cache
def font_size() -> float:
    """In millimetres."""
    return float(_style()["font.size"]) / POINTS_PER_MM


@cache
def inks() -> dict[Pen, Ink]:
    style = _style()
    heavy, medium = style["lines.linewidth"], style["patch.linewidth"]
    thin, hair = style["axes.linewidth"], style["grid.linewidth"]
    dashed, dotted = tuple(style["lines.dashed_pattern"]), tuple(style["lines.dotted_pattern"])
    chain = tuple(style["lines.dashdot_pattern"])
    pale, shade = to_rgb(style["axes.facecolor"]), to_rgb(style["legend.facecolor"])
    black, white = to_rgb("black"), to_rgb("white")
    return {
        Pen.SLAB: Ink(fill=pale),
        Pen.SHADE: Ink(fill=shade),
        Pen.THICKENING: Ink(thin, fill=shade),
        Pen.OPENING: Ink(medium, fill=white),
        Pen.FAINT: Ink(hair, colour=to_rgb(style["grid.color"])),
        Pen.COLUMN: Ink(medium, fill=to_rgb(style["patch.facecolor"])),
        Pen.BLANK: Ink(medium, fill=white),
        Pen.HAIR: Ink(hair),
        Pen.THIN: Ink(thin),
        Pen.HIDDEN: Ink(thin, tuple(length / 2 for length in dashed)),
        Pen.AXIS: Ink(thin, chain),
        Pen.MEDIUM: Ink(medium),
        Pen.LIMIT: Ink(medium, dashed),
        Pen.LOST: Ink(medium, dotted),
        Pen.FURTHER_SECTION: Ink(heavy, chain),
        Pen.OUTER_SECTION: Ink(heavy, (2 * dashed[0], dashed[1])),
        Pen.SECTION: Ink(heavy, dashed),
        Pen.HEAVY: Ink(heavy),
        Pen.SOLID: Ink(fill=black),
        Pen.DOT: Ink(),
        Pen.EYE: Ink(colour=white),
        Pen.BACKING: Ink(fill=white),
    }
