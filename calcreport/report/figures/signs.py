"""The sign convention: positive actions, as the slab applies them to the column."""

from calcreport.geometry.primitives import Point, Rectangle
from calcreport.report.figures.elevation import break_line
from calcreport.report.figures.lettering import Lettering, lettered
from calcreport.report.figures.picture import Picture
from calcreport.report.figures.scene import ABOVE, BELOW, LEFT, RIGHT, Scene, polar
from calcreport.report.figures.style import Pen
from calcreport.trace.notation import Prose

_PITCH = 57.0  # mm between the three views
_CAPTION = -20.0


def sign_sketch(shear_symbol: str) -> Picture:
    scene = Scene()
    _draw_plan(scene)
    _draw_elevation(scene, _PITCH, shear_symbol, "M_y", ("west", "east"), raised=1)
    _draw_elevation(scene, 2 * _PITCH, shear_symbol, "M_x", ("south", "north"), raised=-1)
    return scene.picture(
        "Signs: x east, y north, z up. Shear is positive when the slab bears down on the column. "
        "Positive My raises the stress on the east face, and positive Mx on the south face."
    )


def _text(prose: str) -> Lettering:
    return lettered(Prose(prose))


def _caption(scene: Scene, x: float, title: str, line: str) -> None:
    box = scene.write(lettered(title, bold=True), (x, _CAPTION), BELOW)
    scene.write(_text(line), (x, box.south - 0.7), BELOW)


def _draw_plan(scene: Scene) -> None:
    scene.polygon(Pen.SLAB, Rectangle(-15, -15, 15, 15).polygon)
    scene.polygon(Pen.COLUMN, Rectangle.sized(8, 8).polygon)
    for angle in (0, 90):
        scene.arrow(polar((0, 0), -15, angle), polar((0, 0), 19, angle), Pen.AXIS)
        for tip in (11.0, 13.0):
            scene.arrow((0, 0), polar((0, 0), tip, angle), Pen.HEAVY, 2.6)
    scene.write(_text("$x$ (east)"), (19.6, 0), LEFT)
    scene.write(_text("$y$ (north)"), (0, 19.4), ABOVE)
    scene.write(_text("+$M_x$"), (10, -1.6), BELOW)
    scene.write(_text("+$M_y$"), (-1.6, 10), RIGHT)
    _caption(scene, 0, "Plan", "Right-handed moment vectors; $z$ is up")


def _draw_elevation(scene: Scene, x: float, shear: str, moment: str, sides: tuple[str, str], raised: int) -> None:
    """`raised` is 1 if the moment presses down on the right, and -1 if on the left."""
    scene.polygon(Pen.SLAB, Rectangle.sized(40, 5, x, 0).polygon)
    scene.polygon(Pen.SHADE, Rectangle(x - 4, -16, x + 4, 2.5).polygon)
    scene.line(Pen.MEDIUM, (x - 20, 2.5), (x + 20, 2.5))
    break_line(scene, (x - 4, -16), (x + 4, -16))
    for sign, side in zip((-1, 1), sides, strict=True):
        scene.line(Pen.MEDIUM, (x + sign * 20, -2.5), (x + sign * 4, -2.5), (x + sign * 4, -16))
        break_line(scene, (x + sign * 20, 2.5), (x + sign * 20, -2.5))
        scene.write(lettered(side), (x + sign * 17, 3.8), ABOVE)
        scene.line(Pen.LIMIT, (x + sign * 7, 2.5), (x + sign * 7, -2.5))
        length = 10 if sign == raised else 4
        scene.arrow((x + sign * 7, -3.2), (x + sign * 7, -3.2 - length), Pen.MEDIUM)
        align = LEFT if sign > 0 else RIGHT
        scene.write(lettered("more stress" if sign == raised else "less"), (x + sign * 8.4, -3.2 - length / 2), align)
    scene.arrow((x, 18), (x, 2.7), Pen.HEAVY, 2.6)
    scene.write(_text(f"+${shear}$"), (x, 18.6), ABOVE)
    arc: list[Point] = [polar((x, 2.5), 9, 90 + raised * angle) for angle in range(65, -51, -5)]
    scene.line(Pen.HEAVY, *arc)
    scene.arrow(arc[-1], polar((x, 2.5), 9, 90 - raised * 68), Pen.HEAVY, 2.6)
    scene.write(_text(f"+${moment}$"), (x + raised * 7, 11.5), LEFT if raised > 0 else RIGHT)
    face = sides[raised > 0]
    looking = "north" if raised > 0 else "west"
    _caption(scene, x, f"Looking {looking}", f"+${moment}$ raises the stress on the {face} face")
