"""The load that bears inside a section, and so never crosses it."""

from calcreport.codes.case import Case
from calcreport.codes.common.inputs import Inputs
from calcreport.codes.refusal import Refusal
from calcreport.geometry.polygons import area, common_area
from calcreport.geometry.section import Section
from calcreport.trace.clause import GEOMETRY, STATICS
from calcreport.trace.expression import greatest, measured, where
from calcreport.trace.recorder import Calc, Quantity

_UNUSUAL_SHARE = 0.25


def net_shear(calc: Calc, case: Case, given: Inputs, section: Section) -> Quantity:
    """The direct shear on a section."""
    V, units = given.V, case.units
    if given.w is None:
        return V
    if case.uplift:
        calc.note("The area load is not deducted under uplift.", STATICS)
        return V
    holes = sum(common_area(opening.polygon, section.outline) for opening in case.site.openings)
    slab = measured(area(section.outline))
    if holes > 0:
        slab = greatest(slab - measured(holes), 0)
    enclosed = calc.step("A_enclosed", "Area inside, less any openings", "A_{in}", slab, units.area, GEOMETRY)
    bearing = V.value > 0
    inside = where(bearing, given.w * enclosed / units.per_area_load, 0)
    if (swallowed := bearing & (inside.value >= V.value)).any():
        name = case.load_name(int(swallowed.argmax()))
        raise Refusal("loads", f"under load {name}, w × the area inside a section is all of V. Check w and its unit")
    calc.only(inside.value > _UNUSUAL_SHARE * V.value).warn(
        "the area load inside a section, «inside» " + units.force + ", is over a quarter of V. Check w.", inside=inside
    )
    return calc.step("V_net", "Shear that crosses the section", "V_{net}", V - inside, units.force, STATICS)
