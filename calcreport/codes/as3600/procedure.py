"""The AS 3600 check of one case, in the order of a hand calculation."""

from functools import partial

from calcreport.codes.as3600 import clauses as as3600
from calcreport.codes.as3600.fitments import strength_along, strip_for
from calcreport.codes.as3600.perimeter import KN, MPA, Strength, record_perimeter, record_strength
from calcreport.codes.case import Case
from calcreport.codes.common.dimensions import column_aspect, drop_aspect
from calcreport.codes.common.inputs import Inputs, Notation, record_inputs
from calcreport.codes.common.sections import depth_at_column, opening_drawings
from calcreport.codes.refusal import Refusal
from calcreport.codes.standard import Run
from calcreport.deck.models import Fitments
from calcreport.geometry.polygons import extent
from calcreport.geometry.primitives import AXES, ENDS, SIDES, Rectangle
from calcreport.geometry.section import Section
from calcreport.result.drawing import Drawing, Layout, SectionDrawing
from calcreport.trace.clause import ASSUMPTION
from calcreport.trace.expression import Expr, least
from calcreport.trace.recorder import Calc
from calcreport.trace.units import NONE

_NOTATION = Notation(V="V*", Mx="M*_x", My="M*_y", h="D_s", d="d_{om}", fy="f_{sy.f}", fpc="σ_{cp}")
_DRAWN_STRIP = 4  # spacings


def check(case: Case) -> Run:
    calc = Calc()
    given = record_inputs(calc, case, _NOTATION, lightweight=False)
    calc.heading("Critical shear perimeter at the column")
    perimeter = record_perimeter(calc, case, given, case.site.column, given.size, depth_at_column(calc, case, given))
    _note_position(calc, case, given, perimeter.section)

    calc.heading("Strength with no fitments")
    calc.step("phi", "Capacity reduction factor", "φ", 0.7, NONE, as3600.PHI)
    strength = record_strength(calc, case, given, perimeter, column_aspect(given), _precompression(calc, case, given))
    along = [strength_along(calc, case, given, strength, i) for i in (0, 1)]
    calc.heading("Check at the column")
    lower = _check_lower(calc, "Shear at the column", strength, along[0], along[1])
    calc.only((strength.phi_Vuo.value < strength.V.value) & (strength.V.value <= lower.value)).warn(
        "V* is over φVuo, so the connection passes only while both moments act. With either at 0, "
        "fitments add nothing and it fails."
    )
    if case.layout is None:
        _note_minimum_fitments(calc)

    sections = [perimeter.section]
    if given.drop and case.site.drop:
        beyond = calc.scoped("drop")
        beyond.heading("Critical shear perimeter beyond the drop")
        outer = record_perimeter(beyond, case, given, case.site.drop, given.drop.size, given.d, perimeter)
        if case.layout or case.connection.prestress:
            beyond.note("Neither fitments nor prestress are counted at this perimeter.", ASSUMPTION)
        outer_strength = record_strength(beyond, case, given, outer, drop_aspect(given), None)
        _check_lower(beyond, "Shear beyond the drop", outer_strength, *outer_strength.phi_Vu)
        sections.append(outer.section)
    return Run(case, calc.trace, tuple(sections), partial(_drawing, case, given, strength, sections))


def _precompression(calc: Calc, case: Case, given: Inputs) -> Expr | None:
    if case.uplift or case.connection.prestress is None:
        return None
    if "fpc" in given.others:
        return given.others["fpc"]
    if not (given.others["fpc_x"].value and given.others["fpc_y"].value):
        calc.warn("prestress adds nothing to the strength, since it acts in one direction only.")
        return None
    mean = (given.others["fpc_x"] + given.others["fpc_y"]) / 2
    return calc.step("fpc_mean", "Mean precompression", "σ_{cp}", mean, MPA, as3600.NO_MOMENT)


def _check_lower(calc: Calc, name: str, strength: Strength, along_x: Expr, along_y: Expr) -> Expr:
    lower = calc.step(
        "phi_Vu", "Strength: the lower of the two directions", "φ V_u", least(along_x, along_y), KN, as3600.WITH_MOMENT
    )
    for axis, governs in zip(AXES, (along_x.value < along_y.value, along_y.value < along_x.value), strict=True):
        calc.only(governs).note(f"Direction {axis} governs. Each direction is taken on its own.", ASSUMPTION)
    calc.check("shear", name, strength.V, lower, as3600.PUNCHING)
    return lower


def _note_minimum_fitments(calc: Calc) -> None:
    steps = calc.trace.quantities
    lower = least(steps["phi_Vu_min_x"], steps["phi_Vu_min_y"])
    title = "For comparison: the lower strength with minimum fitments in both strips"
    both_ways = (steps["Mv_x"].value > 0) & (steps["Mv_y"].value > 0)
    calc.only(both_ways).step("phi_Vu_min", title, "φ V_{u,min}", lower, KN, as3600.WITH_MOMENT)
    calc.note("There are no fitments here, so the strengths with fitments do not count.", as3600.WITH_MOMENT)


def _note_position(calc: Calc, case: Case, given: Inputs, section: Section) -> None:
    spandrel = case.connection.spandrel
    if not section.open_sides:
        if spandrel:
            raise Refusal("spandrel", "a spandrel runs along a free edge, and this perimeter is closed all round")
        calc.note("The minimum moment at an interior support is the designer's to apply.", as3600.MINIMUM_MOMENT)
    for ends, moment, name in zip(ENDS, (given.My, given.Mx), ("My", "Mx"), strict=True):
        for side in set(ends) & set(section.open_sides):
            calc.only(moment.value == 0).warn(
                f"{name} is 0, though a column at the {side} edge usually takes a moment across it."
            )
    if spandrel and case.layout is None:
        calc.warn("the spandrel is not counted, since it has no fitments.")
    elif spandrel and len(section.open_sides) == 2:
        calc.warn("a spandrel of this size is taken to run along both free edges.")


def _drawing(case: Case, given: Inputs, strength: Strength, sections: list[Section]) -> Drawing:
    spandrel, layout = case.connection.spandrel, None
    if isinstance(fitments := case.layout, Fitments):
        assert fitments.diameter and fitments.fy and fitments.s
        strips = _strips(case, given, strength, _DRAWN_STRIP * fitments.s)
        layout = Layout(
            "fitments", fitments.diameter, fitments.fy, fitments.s, fitments.s / 2, y1=fitments.y1, strips=strips
        )
    return Drawing(
        column=case.site.column,
        equivalent_column=None,
        edges=case.site.edges,
        h=given.h.value,
        d=given.d.value,
        sections=tuple(
            SectionDrawing("drop" if i else "column", each.pieces, each.lost, each.d) for i, each in enumerate(sections)
        ),
        openings=opening_drawings(case, sections),
        drop=case.site.drop,
        drop_h=given.drop.h.value if given.drop else None,
        spandrels=sections[0].open_sides if spandrel else (),
        spandrel_size=(spandrel.width, spandrel.depth) if spandrel else None,
        layout=layout,
        perimeter_symbol="u",
        depth_symbol=_NOTATION.d,
        thickness_symbol=_NOTATION.h,
    )


def _strips(case: Case, given: Inputs, strength: Strength, length: float) -> tuple[Rectangle, ...]:
    """A strip runs square to the direction of its moment, from each face that is not open."""
    section, column = strength.perimeter.section, case.site.column.polygon
    strips = []
    for i, (low, high) in enumerate(ENDS):
        reach = {side: extent(section.outline, side) for side in SIDES}
        if (strip := strip_for(case, given, strength, i)).is_spandrel:
            free, inner = (low, high) if low in section.open_sides else (high, low)
            reach[inner] = strip.width.value - reach[free]
        for face, back in (ENDS[1 - i], ENDS[1 - i][::-1]):
            if face not in section.open_sides:
                start = extent(column, face)
                ends = reach | {back: -start, face: min(start + length, case.site.edges.get(face, start + length))}
                strips.append(Rectangle(-ends["west"], -ends["south"], ends["east"], ends["north"]))
    return tuple(strips)
