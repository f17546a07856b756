"""A finished figure, drawn straight on matplotlib's SVG and PDF renderers.

A `Figure` with `Axes` costs ten times as much, and a large package has a thousand figures.
"""

import importlib
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import Any, NamedTuple

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from calcreport.geometry.primitives import Point, Rectangle
from calcreport.report.figures.lettering import SUBSCRIPT_DROP, Lettering, Run, descent, font_file
from calcreport.report.figures.style import POINTS_PER_MM, Pen, font_family, font_size, inks

_FACE_ATTRIBUTES = {"Regular": "", "Italic": ' font-style="italic"', "Bold": ' font-weight="bold"'}


class Stroke(NamedTuple):
    """Everything that one pen draws."""

    pen: Pen
    dot_size: float  # 0 for lines; a dot is a very short line with round ends
    outlines: tuple[tuple[Point, ...], ...]  # one that ends where it starts is closed


class Label(NamedTuple):
    lettering: Lettering
    box: Rectangle
    turned: bool  # reads upwards


@dataclass(frozen=True)
class Picture:
    """Coordinates are millimetres on paper, with y upwards."""

    description: str
    frame: Rectangle
    strokes: tuple[Stroke, ...]
    labels: tuple[Label, ...]

    @property
    def width_mm(self) -> float:
        return self.frame.bx

    @property
    def height_mm(self) -> float:
        return self.frame.by

    def svg(self, id_prefix: str) -> str:
        """An `<svg>` element that stands alone or inline. Its only id starts with `id_prefix`."""
        width, height = self._size
        output = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        self._draw_strokes(_backend("svg").RendererSVG(width, height, output, metadata=no_metadata))
        # The renderer's own head has a style sheet that would leak into the page round it.
        paths = re.sub(r"\s+", " ", "".join(re.findall(r"<path [^>]*>", output.getvalue())))
        title = escape(f"{id_prefix}-title")
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{self.width_mm:.2f}mm" '
            f'height="{self.height_mm:.2f}mm" viewBox="0 0 {width:g} {height:g}" role="img" '
            f'aria-labelledby="{title}"><title id="{title}">{escape(self.description)}</title>'
            f'<g font-family="{font_family()}, Arial, sans-serif" font-size="{_points(font_size()):g}" '
            f'font-style="normal" font-weight="normal">{paths}{"".join(map(self._svg_text, self.labels))}'
            "</g></svg>"
        )

    def pdf(self) -> bytes:
        width, height = self._size
        output = io.BytesIO()
        file = _backend("pdf").PdfFile(output, metadata=dict.fromkeys(("Creator", "Producer", "CreationDate")))
        file.newPage(width / 72, height / 72)
        renderer = _backend("pdf").RendererPdf(file, 72, height / 72, width / 72)
        self._draw_strokes(renderer)
        context = renderer.new_gc()
        for label in self.labels:
            for run, (x, y) in self._placed_runs(label):
                font = FontProperties(fname=font_file(run.face), size=_points(run.size))
                renderer.draw_text(context, x, y, run.text, font, 90 if label.turned else 0)
        renderer.finalize()
        file.finalize()
        file.close()
        return output.getvalue()

    @property
    def _size(self) -> tuple[float, float]:
        return _points(self.width_mm), _points(self.height_mm)

    def _draw_strokes(self, renderer: RendererBase) -> None:
        unchanged = Affine2D()
        for stroke in self.strokes:
            ink = inks()[stroke.pen]
            context = renderer.new_gc()
            context.set_foreground((*ink.colour, 1.0), isRGBA=True)
            context.set_linewidth(_points(stroke.dot_size) or ink.width)
            context.set_joinstyle("miter")
            if stroke.dot_size:
                context.set_capstyle("round")
            if ink.dashes:
                context.set_dashes(0, ink.dashes)
            renderer.draw_path(context, self._path(stroke), unchanged, ink.fill)

    def _path(self, stroke: Stroke) -> Path:
        points: list[Point] = []
        codes = []
        for outline in stroke.outlines:
            closed = len(outline) > 2 and outline[0] == outline[-1]
            points += outline
            codes += [Path.MOVETO, *[Path.LINETO] * (len(outline) - 2)]
            codes.append(Path.CLOSEPOLY if closed else Path.LINETO)
        path = Path(((np.array(points) - (self.frame.west, self.frame.south)) * POINTS_PER_MM).round(1), codes)
        path.should_simplify = False
        return path

    def _placed_runs(self, label: Label) -> Iterator[tuple[Run, Point]]:
        """Each run at its own start, in points. Renderers disagree on anchors and on leading spaces."""
        box, along = label.box, 0.0
        for run in label.lettering.runs:
            indent = Run(" ", *run[1:]).width if run.text.startswith(" ") else 0.0
            rise = descent() - SUBSCRIPT_DROP * font_size() * run.subscript
            if label.turned:
                x, y = box.east - rise, box.south + along + indent
            else:
                x, y = box.west + along + indent, box.south + rise
            if text := run.text.strip(" "):
                yield run._replace(text=text), (_points(x - self.frame.west), _points(y - self.frame.south))
            along += run.width

    def _svg_text(self, label: Label) -> str:
        elements = []
        for run, (x, y) in self._placed_runs(label):
            down = self._size[1] - y
            place = (
                f'x="{-down:.1f}" y="{x:g}" transform="rotate(-90)"' if label.turned else f'x="{x:g}" y="{down:.1f}"'
            )
            size = f' font-size="{_points(run.size):g}"' if run.subscript else ""
            elements.append(f"<text {place}{size}{_FACE_ATTRIBUTES[run.face]}>{escape(run.text)}</text>")
        return "".join(elements)


def _backend(name: str) -> Any:
    """Loaded only for the format that is asked for."""
    return importlib.import_module(f"matplotlib.backends.backend_{name}")


def _points(millimetres: float) -> float:
    return round(millimetres * POINTS_PER_MM, 1)
