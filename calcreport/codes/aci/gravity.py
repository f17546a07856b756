"""The stress without moment transfer that the limits on γf and on drift are measured by."""

from calcreport.codes.aci.rules import AciRules
from calcreport.codes.eccentric.stress import Demand
from calcreport.trace.clause import Clause
from calcreport.trace.expression import Expr
from calcreport.trace.recorder import Calc, Quantity


def stress_without_moment(calc: Calc, rules: AciRules, demand: Demand, clause: Clause) -> Quantity:
    """From all of V under 318-19, and from its gravity part under 318-14."""
    given, section, units = rules.given, demand.section, rules.units
    Vg = given.others.get("Vg")
    if rules.edition.is_19 or Vg is None:
        return calc.step(
            "v_gravity", "Stress with no moment transfer", "v_g", abs(demand.v_direct), units.stress, clause
        )
    net: Expr = Vg if demand.V is given.V else Vg - (given.V - demand.V)
    stress = abs(net) * units.per_force / (section.b0 * section.d)
    return calc.step("v_gravity", "Stress from gravity load alone", "v_g", stress, units.stress, clause)
