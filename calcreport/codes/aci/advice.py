"""Guidance that is printed and never decides."""

from collections.abc import Callable

import numpy as np

from calcreport.codes.aci.rules import AciRules
from calcreport.codes.eccentric.joint import Joint
from calcreport.codes.standard import Run
from calcreport.trace.clause import DESIGN, GEOMETRY, STATICS, Clause
from calcreport.trace.expression import measured, sqrt
from calcreport.trace.recorder import Calc, Quantity

_ACI_352 = Clause("ACI 352.1R-11", "5.2.1.2(b)")
_RULE_OF_THUMB = Clause("Rule of thumb")


def record_aci352(joint: Joint, rules: AciRules, vc: Quantity) -> None:
    section, units = joint.at_column, joint.units
    open_sides = len(section.section.open_sides)
    if not open_sides:
        return
    calc = joint.calc.scoped("aci352")
    calc.heading("Advice: the limit of ACI 352.1R")
    force = (0.75 if open_sides == 1 else 0.5) * rules.phi * vc * section.b0 * section.d / units.per_force
    limit = calc.step(
        "V_limit", "Shear up to which the guide ignores the moment", "V_{lim}", force, units.force, _ACI_352
    )
    shear = calc.step("V", "Direct shear", "V_d", abs(joint.demand.V), units.force, STATICS)
    covered = "the moment across the edge" if open_sides == 1 else "the moments"
    reason = f"A guide, not the code. To rely on it, flexure must carry all of {covered}."
    calc.check("shear", "Direct shear limit of ACI 352.1R", shear, limit, _ACI_352, advice=True, reason=reason)


def record_sizing(calc: Calc, run: Run, least_depth: Callable[[], float | None]) -> None:
    """The depth at which the direct stress is 3.5λ√f′c, beside the depth that really passes."""
    steps, units, section = run.trace.quantities, run.case.units, run.sections[0]
    calc = calc.scoped("sizing")
    calc.heading("Advice: the depth of the slab")
    V = calc.step(
        "V",
        "Greatest gravity shear",
        "V_{g,max}",
        measured(np.abs(run.case.connection.loads.Vg).max()),
        units.force,
        STATICS,
    )
    stress = units.pick(si=0.29, us=3.5) * steps["lambda"] * sqrt(steps["fc_shear"])
    target = calc.step("stress", "Target stress for a first guess", "v_t", stress, units.stress, _RULE_OF_THUMB)
    growth = (4, 2, 1)[len(section.open_sides)]
    base = sum(piece.length for piece in section.uncut) - growth * section.d
    p = calc.step(
        "perimeter", "Perimeter at the column's faces, run on to any edge", "p", measured(base), units.length, GEOMETRY
    )
    depth = (sqrt(p**2 + 4 * growth * V * units.per_force / target) - p) / (2 * growth)
    calc.step("first_guess", "First guess, with no moment and no openings", "d_1", depth, units.length, _RULE_OF_THUMB)
    if (found := least_depth()) is None:
        calc.note("No depth up to three times the present one passes without shear reinforcement.", DESIGN)
    else:
        calc.step(
            "least",
            "Least depth of the slab that passes in shear, unreinforced",
            "d_{least}",
            found,
            units.length,
            DESIGN,
        )
    calc.note(
        "The target is above the design strength of plain concrete, so the first guess is no check.", _RULE_OF_THUMB
    )
