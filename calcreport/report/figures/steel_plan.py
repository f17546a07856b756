"""The plan of the shear reinforcement, for setting it out."""

from collections.abc import Iterator
from itertools import pairwise

from calcreport.geometry.primitives import NORMAL, SIDES, Point, Rectangle, Side, towards
from calcreport.report.figures.dimensions import LANE
from calcreport.report.figures.key import KeyEntry, entry, hollow_mark, key_below, solid_mark
from calcreport.report.figures.lettering import length_text
from calcreport.report.figures.picture import Picture
from calcreport.report.figures.scene import bounding, middle
from calcreport.report.figures.slab_plan import PlanLanes, SlabPlan
from calcreport.report.figures.style import FULL_WIDTH, Pen
from calcreport.report.figures.viewport import extent, fitted, reach, window_on
from calcreport.result.drawing import Drawing, Layout, Rail
from calcreport.trace.units import UnitSystem

HEAD = 10**0.5  # stud diameters: a head has ten times the area of the shank


def layout_of(drawing: Drawing) -> Layout:
    if drawing.layout is None:
        raise ValueError("this connection has no reinforcement to draw")
    return drawing.layout


def longest_rail(rails: list[Rail]) -> Rail:
    return max(rails, key=lambda rail: (len(rail.studs), rail.counts))


def spacings_text(count: int, spacing: float) -> str:
    return f"{count} × {length_text(spacing)} = " * (count > 1) + length_text(count * spacing)


def strip_side(strip: Rectangle, drawing: Drawing) -> Side:
    """The face of the column that a torsion strip runs out from."""
    column = bounding(drawing.column.polygon)
    return max(SIDES, key=lambda side: reach(strip, side) - reach(column, side))


def fitment_places(strip: Rectangle, drawing: Drawing) -> list[float]:
    """Distances from the column centre, with the first fitment half a spacing from the face."""
    side, spacing = strip_side(strip, drawing), layout_of(drawing).s
    first = reach(bounding(drawing.column.polygon), side) + spacing / 2
    return [first + i * spacing for i in range(max(1, int((reach(strip, side) - first) / spacing) + 1))]


def reinforcement_plan(drawing: Drawing, units: UnitSystem) -> Picture:
    layout = layout_of(drawing)
    window = window_on(drawing, openings_within=1.5)
    most_studs = max((len(rail.studs) for rail in layout.rails), default=0)
    height = 125 if drawing.drop or most_studs > 8 else 95
    sheet = SlabPlan(drawing, fitted(window, FULL_WIDTH - 6 * LANE - 22, height))
    _draw_rails(sheet, layout)
    for strip in layout.strips:
        _draw_strip(sheet, strip)
    for lanes in (sheet.lanes("south"), sheet.lanes("west")):
        _dimension_gaps(lanes, layout)
        _dimension_spacings(lanes, drawing, layout)
        if drawing.edges.keys() & lanes.ends or not layout.rails:
            lanes.column_and_edges()
        if drawing.drop:
            lanes.across(drawing.drop)
        for section in drawing.sections:
            if section.key == "outer":
                lanes.across(extent(section))
    sheet.number_openings()
    key = (*_key(layout, units), *sheet.key(), *sheet.opening_notes(), sheet.units_note(units))
    key_below(sheet.scene, key, 130, compass=True)
    return sheet.scene.picture(f"Plan of the {layout.type}, to scale")


def _draw_rails(sheet: SlabPlan, layout: Layout) -> None:
    scene, view = sheet.scene, sheet.view
    true_size = layout.diameter * (HEAD if layout.type == "studs" else 1) * view.scale
    size = round(max(true_size, min(1.2, 0.7 * layout.s * view.scale), 0.7), 1)
    for rail in layout.rails:
        if not rail.studs:
            continue
        (nx, ny), (x0, y0), (x1, y1) = NORMAL[rail.face], rail.studs[0], rail.studs[-1]
        # A rail that is cut short may end at an edge or an opening, so nothing is drawn past its last stud.
        tail = layout.s0 * (len(rail.studs) == layout.lines and layout.type == "studs")
        ends = view((x0 - nx * layout.s0, y0 - ny * layout.s0)), view((x1 + nx * tail, y1 + ny * tail))
        scene.line(Pen.MEDIUM if layout.type == "studs" else Pen.THIN, *ends)
        for stud in rail.studs:
            scene.dot(view(stud), size, hollow=not rail.counts)
    if layout.type == "stirrups":
        for side in SIDES:
            rails = sorted((rail.studs for rail in layout.rails if rail.face == side and rail.studs))
            for one, next_one in pairwise(rails):
                for legs in zip(one, next_one, strict=False):
                    scene.line(Pen.MEDIUM, *view.all(legs))


def _draw_strip(sheet: SlabPlan, strip: Rectangle) -> None:
    side = strip_side(strip, sheet.drawing)
    sheet.scene.polygon(Pen.HIDDEN, sheet.view.all(strip.polygon))
    (nx, ny), (x, y) = NORMAL[side], middle(strip)
    half = min(layout_of(sheet.drawing).y1 or float("inf"), strip.by if nx else strip.bx) / 2
    for distance in fitment_places(strip, sheet.drawing):
        ends = [(nx * distance, y + off) if nx else (x + off, ny * distance) for off in (-half, half)]
        sheet.scene.line(Pen.MEDIUM, *sheet.view.all(ends))
        for end in ends:
            sheet.scene.dot(sheet.view(end), 0.8)


def _dimension_gaps(lanes: PlanLanes, layout: Layout) -> None:
    """Between the rails of the face that looks towards these lanes, or else of the face opposite."""
    across = [rail for rail in layout.rails if rail.studs and rail.face not in lanes.ends]
    rails = [rail for rail in across if rail.face == lanes.side] or across
    tips: list[tuple[float, Point]] = sorted(
        (towards(lanes.ends[1], rail.studs[0]), rail.studs[-1]) for rail in rails
    )
    if len(tips) < 2:
        return
    gaps = [length_text(b - a) for (a, _), (b, _) in pairwise(tips)]
    if len(gaps) > 1 and len(set(gaps)) == 1:
        tips, gaps = [tips[0], tips[-1]], [f"{len(gaps)} × {gaps[0]}"]
    lanes.chain([lanes.station(along, bounding([tip])) for along, tip in tips], gaps)


def _dimension_spacings(lanes: PlanLanes, drawing: Drawing, layout: Layout) -> None:
    """One chain: out along the rails on one side, across the column, and out along those on the other."""
    column = bounding(drawing.column.polygon)
    places = [(getattr(column, end), column) for end in lanes.ends]
    texts = [length_text(places[1][0] - places[0][0])]
    for end in lanes.ends:
        if rails := [rail for rail in layout.rails if rail.face == end and rail.studs]:
            rails.sort(key=lambda rail: -towards(lanes.side, rail.studs[0]))
            studs = longest_rail(rails).studs
            first, last = (towards(lanes.ends[1], stud) for stud in (studs[0], studs[-1]))
            beyond = [(first, bounding(studs), length_text(abs(first - getattr(column, end))))]
            if len(studs) > 1:
                beyond.append((last, bounding(studs), spacings_text(len(studs) - 1, layout.s)))
            for along, box, text in beyond:
                index = 0 if end == lanes.ends[0] else len(places)
                places.insert(index, (along, box))
                texts.insert(index, text)
    if len(texts) > 1:
        lanes.chain([lanes.station(along, box) for along, box in places], texts)


def _key(layout: Layout, units: UnitSystem) -> Iterator[KeyEntry]:
    bar = f"Ø{length_text(layout.diameter)} {units.length}"
    if layout.type == "fitments":
        yield entry(Pen.MEDIUM, f"Closed fitments {bar} at {length_text(layout.s)}")
        yield entry(Pen.HIDDEN, "Start of the strip; the fitments continue along it")
        return
    total = sum(len(rail.studs) for rail in layout.rails)
    if layout.type == "studs":
        yield entry(
            solid_mark, f"{total} studs {bar} on {sum(bool(rail.studs) for rail in layout.rails)} rails"
        )
    else:
        yield entry(solid_mark, f"{total} stirrup legs {bar} in {layout.lines} lines")
    if not all(rail.counts for rail in layout.rails):
        yield entry(hollow_mark, "Not counted: in an opening’s shadow, or cut short")
