"""The section along one rail, one line of stirrups, or one strip of fitments."""

from calcreport.geometry.primitives import OPPOSITE, Rectangle, Side, towards
from calcreport.report.figures.dimensions import Span, Station
from calcreport.report.figures.elevation import Elevation
from calcreport.report.figures.key import entry, key_below
from calcreport.report.figures.lettering import length_text, lettered
from calcreport.report.figures.picture import Picture
from calcreport.report.figures.scene import bounding
from calcreport.report.figures.steel_plan import (
    HEAD,
    fitment_places,
    layout_of,
    longest_rail,
    spacings_text,
    strip_side,
)
from calcreport.report.figures.style import Pen
from calcreport.report.figures.viewport import extent, reach
from calcreport.result.drawing import Drawing, Layout
from calcreport.trace.units import UnitSystem


def rail_section(drawing: Drawing, units: UnitSystem) -> Picture:
    layout = layout_of(drawing)
    side, places = _bars_cut(drawing, layout)
    cut = _elevation(drawing, side, places)
    cover = layout.cover if layout.cover is not None else 0.6 * (drawing.h - drawing.d)
    key = cut.draw_sections()
    if places:
        (_draw_studs if layout.type == "studs" else _draw_links)(cut, layout, places, cover)
        _dimension_lengths(cut, layout, places)
    _dimension_heights(cut, layout, places, cover)
    steel = f"{layout.type.capitalize()} Ø{length_text(layout.diameter)}"
    if layout.y1:
        steel += f", closed, larger side {length_text(layout.y1)}"
    if layout.cover is not None:
        steel += f", cover {length_text(layout.cover)} above and below"
    key.append(entry(None, f"{steel}. Cut at the {side} face; dimensions in {units.length}."))
    key_below(cut.scene, key, 130)
    return cut.scene.picture(f"Section along the {layout.type} at the {side} face, to scale")


def _bars_cut(drawing: Drawing, layout: Layout) -> tuple[Side, list[float]]:
    """The face to cut at, and the distance of each stud or link from the column centre."""
    if layout.strips:
        return strip_side(layout.strips[0], drawing), fitment_places(layout.strips[0], drawing)
    if not layout.rails:
        return "east", []
    rail = longest_rail(list(layout.rails))
    return rail.face, [towards(rail.face, stud) for stud in rail.studs]


def _elevation(drawing: Drawing, side: Side, places: list[float]) -> Elevation:
    face = reach(bounding(drawing.column.polygon), side)
    sections = [reach(extent(section), side) for section in drawing.sections if section.key != "drop"]
    end = min(max([face, *sections, *places]) + 0.7 * drawing.h, drawing.edges.get(side, float("inf")))
    start = max(0.0, face - 1.5 * drawing.h)
    return Elevation(drawing, side, start, end, 125, 30, along_spandrel=_in_spandrel(drawing, side))


def _in_spandrel(drawing: Drawing, side: Side) -> bool:
    return any(edge not in (side, OPPOSITE[side]) for edge in drawing.spandrels)


def _draw_studs(cut: Elevation, layout: Layout, places: list[float], cover: float) -> None:
    """Heads at the top, on a rail that rests on chairs. It steps up where it leaves a drop."""
    shank, plate = layout.diameter, 0.5 * layout.diameter

    def solid(centre: float, width: float, top: float, bottom: float) -> None:
        corners = cut.at(centre - width / 2, bottom), cut.at(centre + width / 2, top)
        cut.scene.polygon(Pen.SOLID, Rectangle(*corners[0], *corners[1]).polygon)

    levels: dict[float, list[float]] = {}
    for place in places:
        bottom = cut.thickness(place) - cover
        solid(place, shank, cover, bottom)
        solid(place, HEAD * shank, cover, cover + plate)
        levels.setdefault(bottom, []).append(place)
    for bottom, row in levels.items():
        start = row[0] - (layout.s0 if row[0] == places[0] else HEAD * shank / 2)
        end = row[-1] + (layout.s0 if row[-1] == places[-1] else HEAD * shank / 2)
        solid((start + end) / 2, end - start, bottom - plate, bottom)


def _draw_links(cut: Elevation, layout: Layout, places: list[float], cover: float) -> None:
    """Each closed link is seen edge on, round the bars that anchor it."""
    inside = cover + 1.5 * layout.diameter
    for place in places:
        cut.scene.line(Pen.HEAVY, cut.at(place, cover), cut.at(place, cut.thickness(place) - cover))
    end = min(places[-1] + layout.s / 2, cut.end)
    cut.scene.line(Pen.MEDIUM, cut.at(cut.start, inside), cut.at(end, inside))
    for thickness in dict.fromkeys(map(cut.thickness, places)):
        last = max(place for place in places if cut.thickness(place) == thickness)
        tip = end if last == places[-1] else last
        cut.scene.line(Pen.MEDIUM, cut.at(cut.start, thickness - inside), cut.at(tip, thickness - inside))


def _dimension_lengths(cut: Elevation, layout: Layout, places: list[float]) -> None:
    face = places[0] - layout.s0 if layout.rails else cut.face
    marks, texts = [face, places[0]], [length_text(places[0] - face)]
    if len(places) > 1:
        marks.append(places[-1])
        texts.append(spacings_text(len(places) - 1, layout.s))
    for section in cut.drawing.sections:
        if section.key == "outer":
            beyond = [place for place in cut.crossings(section) if place > places[-1]]
            marks += beyond
            texts += [length_text(place - places[-1]) for place in beyond]
    stations = [Station(mark * cut.scale, 0.8) for mark in marks]
    cut.lanes("north").chain(stations, [Span(lettered(text)) for text in texts])
    if layout.rail_length and len(places) == layout.lines:
        ends = [
            Station(x * cut.scale, -cut.thickness(x) * cut.scale) for x in (face, face + layout.rail_length)
        ]
        cut.lanes("south").dimension(
            ends[0], ends[1], lettered(f"rail length {length_text(layout.rail_length)}")
        )


def _dimension_heights(cut: Elevation, layout: Layout, places: list[float], cover: float) -> None:
    left, right = cut.lanes("west"), cut.lanes("east")
    if places and layout.height:
        cut.depth(
            left if cut.deepest > cut.thickness(cut.end) or layout.height_beyond_drop else right,
            "",
            cover,
            cover + layout.height,
            places[0] if cut.deepest > cut.thickness(cut.end) or layout.height_beyond_drop else places[-1],
        )
    if places and layout.height_beyond_drop and cut.thickness(places[-1]) < cut.deepest:
        cut.depth(right, "", cover, cover + layout.height_beyond_drop, places[-1])
    symbol = cut.drawing.thickness_symbol
    cut.depth(right, symbol, 0, cut.thickness(cut.end), cut.end)
    if cut.deepest > cut.thickness(cut.end):
        cut.depth(left, symbol, 0, cut.deepest, cut.face)
