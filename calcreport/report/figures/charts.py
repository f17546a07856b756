"""A chart that a calculation asks for."""

import math
from itertools import cycle

from calcreport.geometry.primitives import Rectangle
from calcreport.report.figures.graph import Graph, round_ticks
from calcreport.report.figures.key import entry, hollow_mark, key_below, solid_mark
from calcreport.report.figures.lettering import lettered
from calcreport.report.figures.picture import Picture
from calcreport.report.figures.scene import Scene
from calcreport.report.figures.style import Pen
from calcreport.trace.entries import Chart
from calcreport.trace.notation import plain

_WIDTH = 130.0
_PLOT = Rectangle(0, 0, 110, 48)


def chart(chart: Chart) -> Picture:
    plotted = [[p for p in series.points if all(map(math.isfinite, p))] for series in chart.series]
    xs = [x for points in plotted for x, _ in points] + list(chart.band[:2] if chart.band else ())
    x_ticks = round_ticks(xs or [0, 1], 8)
    y_ticks = round_ticks([0, *(1.04 * y for points in plotted for _, y in points)], 6)
    scene = Scene()
    graph = Graph(scene, _PLOT, Rectangle(x_ticks[0], y_ticks[0], x_ticks[-1], y_ticks[-1]))
    graph.draw_y_axis(y_ticks, lettered(chart.y_label))
    graph.draw_x_axis(x_ticks, lettered(chart.x_label))
    for tick in y_ticks[1:]:
        scene.line(Pen.FAINT, graph(x_ticks[0], tick), graph(x_ticks[-1], tick))

    pens = {
        "line": cycle((Pen.HEAVY, Pen.FURTHER_SECTION, Pen.MEDIUM, Pen.SECTION)),
        "limit": cycle((Pen.LIMIT, Pen.LOST, Pen.AXIS, Pen.HIDDEN)),
    }
    marks = cycle((solid_mark, hollow_mark))
    key = []
    for series, points in zip(chart.series, plotted, strict=True):
        places = [graph(*point) for point in points]
        if series.style == "marker" or len(places) < 2:
            key.append(entry(mark := next(marks), series.label))
            for place in places:
                mark(scene, place)
        else:
            key.append(entry(pen := next(pens[series.style]), series.label))
            scene.line(pen, *places)
    if chart.band:
        west, east = (graph(x, 0)[0] for x in chart.band[:2])
        scene.polygon(Pen.SHADE, Rectangle(west, _PLOT.south, max(east, west + 0.4), _PLOT.north).polygon)
        key.append(entry(Pen.SHADE, chart.band[2]))
    key_below(scene, key, 0)
    return scene.picture(plain(chart.caption), _WIDTH)
