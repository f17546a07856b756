"""The key plan of one level: where each connection is, and how it fares."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import product

import numpy as np

from calcreport.geometry.primitives import Point, Rectangle
from calcreport.report.figures.key import entry, key_below
from calcreport.report.figures.lettering import length_text, lettered, line_height, shortened
from calcreport.report.figures.picture import Picture
from calcreport.report.figures.ranking import VERDICT_NAMES, ratio_text, star_note, verdict_pen, worst_first
from calcreport.report.figures.scene import ABOVE, Scene, bounding, label_box
from calcreport.report.figures.style import FULL_WIDTH, Pen
from calcreport.result.model import ConnectionResult
from calcreport.trace.units import UnitSystem

_ROOM = (FULL_WIDTH - 42, 160.0)  # mm for the columns, leaving a border for their labels
_NAME_WIDTH = 17.0
_BAY = 22.0  # mm between neighbours, where there is room


def key_plan(connections: Sequence[ConnectionResult], units: UnitSystem) -> Picture:
    placed = [(each, (place.x, place.y)) for each in worst_first(connections) if (place := each.connection.at)]
    floor = bounding(point for _, point in placed)
    spacing = _usual_spacing([point for _, point in placed])
    fits = (room / size for room, size in zip(_ROOM, (floor.bx, floor.by), strict=True) if size)
    scale = min([_BAY / spacing, *fits])
    size = min(2.6, max(1.0, spacing * scale / 3))
    on_paper = [(each, ((x - floor.west) * scale, (y - floor.south) * scale)) for each, (x, y) in placed]

    scene = Scene()
    _draw_grid(scene, [at for _, at in on_paper])
    for connection, at in on_paper:
        _draw_column(scene, at, verdict_pen(connection), size)
        scene.reserve(Rectangle.sized(size, size, *at))
    unnamed = [each for each, at in on_paper if not _name(scene, each, at, size)]
    if floor.bx or floor.by:
        _draw_scale_bar(scene, scale, units)

    used = {verdict_pen(each) for each, _ in placed}
    key = [entry(partial(_draw_column, pen=pen, size=2.2), name) for pen, name in VERDICT_NAMES.items() if pen in used]
    key.append(entry(None, "Figures are shear demand / capacity. Columns are not drawn to scale."))
    key += star_note(each for each, _ in placed)
    if unnamed:
        failing = sum(each.status == "fail" for each in unnamed)
        key.append(entry(None, f"No room to name {len(unnamed)}, of which {failing} fail: see the summary."))
    key_below(scene, key, 120, compass=True)
    level = placed[0][0].level
    return scene.picture(f"Key plan of level {level}" if level else "Key plan")


def _usual_spacing(points: list[Point]) -> float:
    """The median distance to the nearest neighbour."""
    places = np.unique([complex(*point) for point in points])
    if len(places) < 2:
        return 1.0
    return float(np.median([np.partition(abs(places - place), 1)[1] for place in places]))


def _draw_grid(scene: Scene, points: list[Point]) -> None:
    """Faint lines join the columns that stand in line."""
    for axis in (0, 1):
        lines: dict[float, list[Point]] = {}
        for point in points:
            lines.setdefault(round(point[axis], 1), []).append(point)
        for line in lines.values():
            if len(line) > 1:
                scene.line(Pen.FAINT, min(line, key=lambda p: p[1 - axis]), max(line, key=lambda p: p[1 - axis]))


def _draw_column(scene: Scene, at: Point, pen: Pen, size: float) -> None:
    scene.polygon(pen, Rectangle.sized(size, size, *at).polygon)
    if pen is Pen.SOLID:
        scene.polygon(Pen.MEDIUM, Rectangle.sized(size + 1, size + 1, *at).polygon)


def _name(scene: Scene, connection: ConnectionResult, at: Point, size: float) -> bool:
    """The id over the ratio, or failing that the id alone, at whichever corner of the column has room."""
    name = lettered(shortened(connection.id, _NAME_WIDTH, bold=True), bold=True)
    ratio = lettered(ratio_text(connection), bold=connection.status == "fail")
    pitch, gap = line_height() + 0.31, size / 2 + 0.7
    for lines, (east, north) in product(((name, ratio), (name,)), ((1, 1), (1, -1), (-1, 1), (-1, -1))):
        top = at[1] + (len(lines) * pitch + 0.2 if north > 0 else -0.5)
        boxes = [
            label_box(line, (at[0] + east * gap, top - i * pitch), ((1 - east) / 2, 1)) for i, line in enumerate(lines)
        ]
        if all(map(scene.is_free, boxes)):
            for line, box in zip(lines, boxes, strict=True):
                scene.put(line, box)
            return True
    return False


def _draw_scale_bar(scene: Scene, scale: float, units: UnitSystem) -> None:
    unit, per_unit = ("m", 1000) if units.name == "SI" else ("ft", 12)
    most = 35 / scale / per_unit
    decade = 10 ** math.floor(math.log10(most))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= most * (1 + 1e-9))
    y, end = scene.bounds.south - 6, length * per_unit * scale
    scene.line(Pen.MEDIUM, (0, y + 1), (0, y), (end, y), (end, y + 1))
    scene.write(lettered(f"{length_text(length)} {unit}"), (end / 2, y + 0.4), ABOVE)
