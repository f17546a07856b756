"""Figures as PDF files for pdflatex."""

from dataclasses import replace
from functools import cache

from fontTools.ttLib import TTFont

from calcreport.report.figures import Picture
from calcreport.report.figures.lettering import Face, Run, font_file
from calcreport.report.fonts import stand_in


def picture_pdf(picture: Picture) -> bytes:
    """A figure's PDF has no fallback font, so a character that its own font lacks gets a stand-in."""
    labels = tuple(
        label._replace(lettering=label.lettering._replace(runs=tuple(map(_printable, label.lettering.runs))))
        for label in picture.labels
    )
    return replace(picture, labels=labels).pdf()


def _printable(run: Run) -> Run:
    known = _code_points(run.face)
    return run._replace(text="".join(char if ord(char) in known else stand_in(char) for char in run.text))


@cache
def _code_points(face: Face) -> frozenset[int]:
    with TTFont(font_file(face), lazy=True) as font:
        return frozenset(font.getBestCmap())
