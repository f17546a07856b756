"""Closed fitments in the torsion strips or spandrels, one direction at a time."""

from typing import NamedTuple

from calcreport.codes.as3600 import clauses as as3600
from calcreport.codes.as3600.perimeter import KN, MM, Strength
from calcreport.codes.case import Case
from calcreport.codes.common.inputs import Inputs
from calcreport.geometry.primitives import AXES
from calcreport.trace.clause import ASSUMPTION, GEOMETRY
from calcreport.trace.expression import PI, Expr, greatest, least, lift, sqrt, where
from calcreport.trace.numbers import TOLERANCE
from calcreport.trace.recorder import Calc, Quantity
from calcreport.trace.units import NONE, SI

CLASS_N_YIELD = 500  # MPa
_NEGLIGIBLE_COST = 0.01
_SMALL_FITMENT = 0.6  # of the larger side of the strip


class Strip(NamedTuple):
    """The torsion strip or spandrel that works for the moment along one axis."""

    width: Quantity
    depth: Quantity
    is_spandrel: bool


def strip_for(case: Case, given: Inputs, strength: Strength, i: int) -> Strip:
    if case.connection.spandrel and strength.perimeter.section.is_open_along(i):
        return Strip(given.others["spandrel_width"], given.others["spandrel_depth"], True)
    return Strip(strength.perimeter.a[i], given.thickness_with(strength.perimeter.dom), False)


def strength_along(calc: Calc, case: Case, given: Inputs, strength: Strength, i: int) -> Expr:
    """Records what minimum fitments would give. Returns the strength with the fitments that there are."""
    axis, strip = AXES[i], strip_for(case, given, strength, i)
    calc.heading(f"Fitments in the {'spandrel' if strip.is_spandrel else 'torsion strip'}, for the moment along {axis}")
    with_minimum = _with_minimum(calc, given, strength, strip, i)
    y1 = given.others.get("layout.y1")
    larger = greatest(strip.width, strip.depth)
    if y1 is None:
        y1 = calc.step(
            f"y1_{axis}", "Larger dimension of a fitment, at its greatest", f"y_{{1,{axis}}}", larger, MM, ASSUMPTION
        )
    elif y1.value < _SMALL_FITMENT * larger.value:
        calc.warn(
            f"y1 is small beside the strip for the moment along {axis}, of «size» mm. A fitment should enclose it.",
            size=larger,
        )
    fy = least(given.others["layout.fy"], CLASS_N_YIELD) if case.layout else lift(CLASS_N_YIELD)
    title = "Minimum fitments, as $A_{sw}$/$s$"
    minimum = calc.step(
        f"Asw_s_min_{axis}", title, f"a_{{min,{axis}}}", 0.2 * y1 / fy, SI.area_per_length, as3600.MINIMUM_FITMENTS
    )
    if case.layout is None:
        return strength.phi_Vu[i]
    return _with_fitments(calc, given, strength, strip, i, with_minimum, minimum)


def _with_minimum(calc: Calc, given: Inputs, strength: Strength, strip: Strip, i: int) -> Quantity:
    axis, a, moment = (AXES[i], strength.perimeter.a[i], strength.perimeter.u * strength.moments[i] * SI.per_lever)
    if strip.is_spandrel:
        clause, base = (
            as3600.EQ_SPANDREL,
            1.2 * strength.phi_Vuo * (strip.depth / given.thickness_with(strength.perimeter.dom)),
        )
        ratio = moment / (2 * strength.V * a * strip.width)
    else:
        clause, base = as3600.EQ_STRIP, 1.2 * strength.phi_Vuo
        ratio = moment / (2 * strength.V * a**2)
    cost = calc.step(f"k_min_{axis}", "Eccentricity ratio with fitments", f"k_{{f,{axis}}}", ratio, NONE, clause)
    return calc.step(
        f"phi_Vu_min_{axis}", "Strength with minimum fitments", f"φ V_{{u,min,{axis}}}", base / (1 + cost), KN, clause
    )


def _with_fitments(
    calc: Calc, given: Inputs, strength: Strength, strip: Strip, i: int, with_minimum: Quantity, minimum: Quantity
) -> Expr:
    axis, plain, s = AXES[i], strength.phi_Vu[i], given.others["layout.s"]
    area = PI * given.others["layout.diameter"] ** 2 / (4 * s)
    provided = calc.step(
        f"Asw_s_{axis}", "Fitments provided, as $A_{sw}$/$s$ of one leg", "a_{sw}", area, SI.area_per_length, GEOMETRY
    )
    widest = calc.step(
        f"s_max_{axis}", "Greatest spacing", f"s_{{max,{axis}}}", least(300, strip.depth), MM, as3600.SPACING
    )
    helps = plain.value < (1 - _NEGLIGIBLE_COST) * strength.phi_Vuo.value
    needed = bool((helps & (strength.V.value > plain.value * (1 + TOLERANCE))).any())
    reason = "No load needs fitments in this direction. They count only where they comply."
    rules = (
        calc.check(
            f"minimum_{axis}",
            f"Minimum fitments, moment along {axis}",
            minimum,
            provided,
            as3600.MINIMUM_FITMENTS,
            "detailing",
            advice=not needed,
            reason=reason,
        ),
        calc.check(
            f"spacing_{axis}",
            f"Fitment spacing, moment along {axis}",
            s,
            widest,
            as3600.SPACING,
            "detailing",
            advice=not needed,
            reason=reason,
        ),
    )
    if any(rule.failing for rule in rules):
        calc.note("These fitments do not comply, so they are not counted in this direction.", as3600.WITH_MOMENT)
        return plain
    calc.only(~helps).note("The moment costs under 1%, so fitments add nothing in this direction.", ASSUMPTION)
    calc = calc.only(helps)
    more = calc.step(
        f"phi_Vu_more_{axis}",
        "Strength with the fitments provided",
        f"φ V_{{u,sw,{axis}}}",
        with_minimum * sqrt(provided / minimum),
        KN,
        as3600.EQ_MORE_FITMENTS,
    )
    sides = least(strip.width, strip.depth) / greatest(strip.width, strip.depth)
    most = calc.step(
        f"phi_Vu_max_{axis}",
        "Upper limit",
        f"φ V_{{u,max,{axis}}}",
        3 * with_minimum * sqrt(sides),
        KN,
        as3600.EQ_VU_MAX,
    )
    best = calc.step(
        f"phi_Vu_fitments_{axis}",
        "Strength: fitments never lower it",
        f"φ V_{{u,f,{axis}}}",
        greatest(least(more, most), plain),
        KN,
        as3600.WITH_MOMENT,
    )
    return where(helps, best, plain)
