"""The section through the slab at the column."""

from calcreport.geometry.primitives import EPSILON, OPPOSITE, Circle, Side
from calcreport.report.figures.dimensions import Span, Station
from calcreport.report.figures.elevation import COLUMN_STUB, Elevation
from calcreport.report.figures.key import entry, key_below
from calcreport.report.figures.lettering import length_text, lettered
from calcreport.report.figures.picture import Picture
from calcreport.report.figures.scene import bounding
from calcreport.report.figures.style import HALF_WIDTH, Pen
from calcreport.report.figures.viewport import extent, reach
from calcreport.result.drawing import Drawing
from calcreport.trace.units import UnitSystem


def slab_section(drawing: Drawing, units: UnitSystem) -> Picture:
    side = _direction(drawing)
    thickened = bool(drawing.drop or drawing.spandrels)
    start, end = -_shown(drawing, OPPOSITE[side]), _shown(drawing, side)
    cut = Elevation(drawing, side, start, end, 60 if thickened else 70, 22 if thickened else 15)
    key = cut.draw_sections()
    inset = 0.8 / cut.scale
    cut.scene.line(Pen.HEAVY, *(cut.at(x, drawing.h - drawing.d) for x in (start + inset, end - inset)))
    _dimension_widths(cut)
    _dimension_depths(cut)
    view = f"Cut {OPPOSITE[side]} to {side}; dimensions in {units.length}."
    key += [entry(Pen.HEAVY, "Top bars"), entry(None, view + " Openings not shown." * bool(drawing.openings))]
    key_below(cut.scene, key, HALF_WIDTH)
    return cut.scene.picture("Section through the slab at the column, to scale", HALF_WIDTH)


def _direction(drawing: Drawing) -> Side:
    """Across a spandrel, or else across the nearest free edge."""
    column = bounding(drawing.column.polygon)
    sides = drawing.spandrels or tuple(drawing.edges)
    closest = min(sides, key=lambda side: drawing.edges[side] - reach(column, side), default="east")
    return "north" if closest in ("north", "south") else "east"


def _shown(drawing: Drawing, side: Side) -> float:
    needed = max(reach(extent(section), side) for section in drawing.sections)
    edge = drawing.edges.get(side)
    return edge if edge is not None and edge <= needed + 3 * drawing.h else needed + 1.5 * drawing.h


def _dimension_widths(cut: Elevation) -> None:
    drawing, scale = cut.drawing, cut.scale
    # Under ACI the section of a round column is set out from the square of equal area.
    face = drawing.equivalent_column.east if drawing.equivalent_column else cut.face
    places = sorted({-face, face, *cut.crossings(drawing.sections[0])})
    texts = [length_text(b - a) for a, b in zip(places, places[1:], strict=False)]
    if isinstance(drawing.column, Circle):
        i = places.index(-face)
        texts[i] = f"{texts[i]} (square)" if drawing.equivalent_column else f"Ø{texts[i]}"
    stations = [Station(x * scale, COLUMN_STUB if abs(x) == cut.face else 0.8) for x in places]
    cut.lanes("north").chain(stations, [Span(lettered(text)) for text in texts])

    below = cut.lanes("south")
    for sign, side in ((-1, OPPOSITE[cut.side]), (1, cut.side)):
        edge = drawing.edges.get(side, 0)
        if cut.face + EPSILON < edge and cut.start <= sign * edge <= cut.end:
            ends = [
                Station(x * scale, -cut.thickness(x) * scale - 0.8)
                for x in sorted((sign * cut.face, sign * edge))
            ]
            below.dimension(ends[0], ends[1], lettered(length_text(edge - cut.face)))
    if drawing.drop:
        near, far = -reach(drawing.drop, OPPOSITE[cut.side]), reach(drawing.drop, cut.side)
        ends = [Station(x * scale, -cut.thickness(x) * scale - 0.8) for x in (near, far)]
        below.dimension(ends[0], ends[1], lettered(f"{length_text(far - near)} drop"))


def _dimension_depths(cut: Elevation) -> None:
    drawing = cut.drawing
    left, right = cut.lanes("west"), cut.lanes("east")
    # The slab's own depths go at an end where it is not thickened, if there is one.
    plain, other, end = (
        (right, left, cut.end) if cut.thickness(cut.end) == drawing.h else (left, right, cut.start)
    )
    bars = drawing.h - drawing.d
    cut.depth(plain, drawing.depth_symbol, bars, drawing.h, end)
    cut.depth(
        plain if cut.deepest > drawing.h else other,
        drawing.thickness_symbol,
        0,
        drawing.h,
        end if cut.deepest > drawing.h or plain is left else cut.start,
    )
    if drawing.drop and drawing.drop_h:
        cut.depth(other, drawing.depth_symbol, drawing.drop_h - drawing.sections[0].d, drawing.drop_h, 0)
        cut.depth(other, drawing.thickness_symbol, 0, drawing.drop_h, 0)
    if drawing.spandrel_size and cut.deepest == drawing.spandrel_size[1]:
        cut.depth(other, "", 0, cut.deepest, cut.start if other is left else cut.end)
