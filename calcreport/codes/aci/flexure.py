"""The top bars that carry γf·Msc within b_slab."""

from typing import NamedTuple

import numpy as np

from calcreport.codes.aci.rules import AciRules
from calcreport.codes.eccentric import band as bands
from calcreport.codes.eccentric.joint import Joint
from calcreport.geometry.primitives import AXES
from calcreport.trace.clause import ASSUMPTION, STATICS
from calcreport.trace.expression import Expr, greatest, lift, where
from calcreport.trace.operations import Mask, Value
from calcreport.trace.recorder import Calc, Quantity
from calcreport.trace.units import NONE

_CRUSHING_STRAIN = 0.003
_TENSION_CONTROLLED_PHI = 0.9
_LEAST_STRAIN_IN_14 = 0.004


class StrainLimit(NamedTuple):
    """What a raised γf asks of the bars, and the loads that take the raise."""

    ductile: bool  # the stricter of the two limits
    loads: Mask


class TopBars:
    """The bars along one axis. Making one records the band that they lie in."""

    def __init__(self, calc: Calc, joint: Joint, rules: AciRules, i: int) -> None:
        self.calc = calc
        self.joint = joint
        self.rules = rules
        self.i = i
        self.width = bands.record_width(calc, joint, i, "b_{slab}")
        self.given_count = joint.given.others.get(f"count_{AXES[i]}")

    def moment(self, gamma_f: Expr) -> Quantity:
        share = gamma_f * abs(self.joint.moments[self.i])
        return self.calc.step(
            "M", "Moment carried in flexure", "M_f", share, self.joint.units.moment, self.rules.edition["flexure"]
        )

    def needs_minimum(self) -> Mask:
        """The loads under which 318-19 sets a minimum for punching."""
        rules = self.rules
        if not rules.edition.is_19 or rules.prestress_counts:
            return False
        return abs(self.joint.demand.v_direct.value) > self._minimum_from().value

    def required(self, moment: Quantity) -> tuple[Value, Quantity | None]:
        """The bars that each load needs, and the minimum area where there is one."""
        calc, joint, rules, edition = self.calc, self.joint, self.rules, self.rules.edition
        given, units, fy = joint.given, joint.units, joint.given.others["fy"]
        self.band = bands.record_band(calc, joint, self.i, self.width, edition["drop_in_flexure"])
        area = bands.steel_for(moment * units.per_moment / _TENSION_CONTROLLED_PHI, self.band, 0.85 * given.fc, fy)
        minimum, needs_minimum = None, self.needs_minimum()
        if np.any(needs_minimum):
            clause, v = edition["punching_steel"], abs(joint.demand.v_direct)
            area = calc.step("As_flexure", "Steel for the moment", "A_{s,f}", area, units.area, edition["stress_block"])
            calc.step(
                "v_minimum",
                "Direct stress above which a minimum applies",
                "v_{lim}",
                self._minimum_from(),
                units.stress,
                clause,
            )
            formula = (
                5 * v * self.width * joint.at_column.b0 / (rules.phi * joint.calc.trace.quantities["alpha_s"] * fy)
            )
            minimum = calc.only(needs_minimum).step(
                "As_min", "Minimum for punching", "A_{s,min}", formula, units.area, clause
            )
            area = where(needs_minimum, greatest(area, minimum), area)
        required = calc.step("As_required", "Steel needed", "A_{s,req}", area, units.area, edition["stress_block"])
        return bands.bars_needed(calc, joint, required), minimum

    def strain(self, count: Expr) -> tuple[Quantity, Quantity, Quantity]:
        """With the area of steel and the depth of the stress block."""
        calc, given, units, edition = self.calc, self.joint.given, self.joint.units, self.rules.edition
        As = calc.step("As", "Steel provided", "A_s", count * given.others["bar_area"], units.area, STATICS)
        block = As * given.others["fy"] / (0.85 * given.fc * self.band.compressed_width)
        a = calc.step("a", "Depth of the stress block", "a", block, units.length, edition["stress_block"])
        beta_1 = calc.step("beta_1", "Stress block factor", "β_1", self._beta_1(), NONE, edition["beta_1"])
        c = calc.step("c", "Depth to the neutral axis", "c", a / beta_1, units.length, edition["stress_block"])
        strain = _CRUSHING_STRAIN * (self.band.depth - c) / c
        return calc.step("strain", "Net tensile strain", "ε_t", strain, NONE, edition["strain"]), As, a

    def strain_for_raise(self, yield_strain: Expr, *, ductile: bool) -> Expr:
        if self.rules.edition.is_19:
            return yield_strain + (0.008 if ductile else 0.003)
        return lift(0.010 if ductile else 0.004)

    def yield_strain(self) -> Expr:
        return self.joint.given.others["fy"] / self.joint.units.pick(si=200_000, us=29_000_000)

    def check(self, count: Quantity, moment: Quantity, minimum: Quantity | None, raised: StrainLimit | None) -> None:
        calc, edition, axis = self.calc, self.rules.edition, AXES[self.i]
        strain, As, a = self.strain(count)
        if minimum is not None:
            calc.only(minimum.when).check(
                "minimum", f"Minimum top steel along {axis}", minimum, As, minimum.clause, "flexure"
            )
        name, clause = f"Ductility of the bars along {axis}", edition["least_strain"]
        if strain.value <= 0:
            calc.fail(
                "ductility",
                name,
                "The neutral axis lies below the bars: the band cannot hold this steel.",
                clause,
                "flexure",
            )
            return
        yield_strain = calc.step(
            "yield_strain", "Yield strain", "ε_{ty}", self.yield_strain(), NONE, edition["yield_strain"]
        )
        least_strain = calc.step(
            "strain_min",
            "Least strain in a slab",
            "ε_{min}",
            yield_strain + 0.003 if edition.is_19 else _LEAST_STRAIN_IN_14,
            NONE,
            clause,
        )
        calc.check("ductility", name, least_strain, strain, clause, "flexure")
        if raised:
            pen, clause = calc.only(raised.loads), edition["raised_gamma_f"]
            limit = pen.step(
                "strain_raise",
                "Least strain for a raised $γ_f$",
                "ε_{min,f}",
                self.strain_for_raise(yield_strain, ductile=raised.ductile),
                NONE,
                clause,
            )
            pen.check("raise_strain", f"Strain for a raised $γ_f$ along {axis}", limit, strain, clause, "flexure")
            pen.note("The strain is that of these bars alone. More bars within $b_{slab}$ would lower it.", clause)
        resistance = self.resistance(strain, yield_strain, As, a)
        calc.check("strength", f"Flexural transfer along {axis}", moment, resistance, edition["flexure"], "flexure")

    def resistance(self, strain: Quantity, yield_strain: Expr, As: Quantity, a: Quantity) -> Quantity:
        calc, units, edition = self.calc, self.joint.units, self.rules.edition
        transition = lift(0.003) if edition.is_19 else 0.005 - yield_strain
        factor: Expr | float
        if strain.value >= yield_strain.value + transition.value:
            factor, state = _TENSION_CONTROLLED_PHI, "tension-controlled"
        elif strain.value > yield_strain.value:
            factor, state = 0.65 + 0.25 * (strain - yield_strain) / transition, "in transition"
        else:
            factor, state = 0.65, "compression-controlled"
        phi = calc.step("phi", f"Strength reduction factor, {state}", "φ_f", factor, NONE, edition["phi_flexure"])
        strength = phi * As * self.joint.given.others["fy"] * (self.band.depth - a / 2) / units.per_moment
        return calc.step("M_resist", "Design moment strength", "φ M_n", strength, units.moment, edition["stress_block"])

    def _minimum_from(self) -> Expr:
        return self.rules.phi * self.rules.cracking(self.rules.size_factor_at(self.joint.at_column))

    def _beta_1(self) -> Expr | float:
        fc, units = self.joint.given.fc, self.joint.units
        low, high = units.pick(si=28, us=4000), units.pick(si=55, us=8000)
        if fc.value <= low:
            return 0.85
        return 0.65 if fc.value >= high else 0.85 - 0.05 * (fc - low) / units.pick(si=7, us=1000)


def check_flexure(joint: Joint, rules: AciRules, i: int, gamma_f: Expr, raised: StrainLimit | None) -> int:
    """Returns the number of bars, or 0 where the deck gives no size."""
    calc, edition = joint.calc.scoped(f"flexure_{AXES[i]}"), rules.edition
    bands.record_heading(calc, i)
    clause = edition["raised_gamma_f" if raised else "gamma_f"]
    gamma_f = calc.step("gamma_f", "Share carried in flexure", "γ_f", gamma_f, NONE, clause)
    bars = TopBars(calc, joint, rules, i)
    moment = bars.moment(gamma_f)
    bands.flag_bottom_steel(calc, joint, i)
    if joint.case.connection.top_bars is None:
        bands.leave_unchecked(calc, joint, i, moment, bars.width, edition["flexure"])
        if i == 1 and np.any(needed := bars.needs_minimum()):
            text = "The direct stress is high enough to call for a minimum of top steel each way. It is not checked."
            calc.only(needed).note(text, edition["punching_steel"])
        return 0
    if joint.case.connection.prestress:
        calc.note("The tendons are not counted in flexure.", ASSUMPTION)
    needed, minimum = bars.required(moment)
    chosen: Quantity | int | None = bars.given_count
    if chosen is None:
        chosen = _enough_in_transition(joint, rules, i, max(int(needed.max()), joint.case.least_bars[i]), moment)
    count = bands.record_count(calc, i, chosen)
    bars.check(count, moment, minimum, raised)
    return int(count.value)


def _enough_in_transition(joint: Joint, rules: AciRules, i: int, count: int, moment: Quantity) -> int:
    """The area was found for φ = 0.9. 318-14 allows a little less strain, where φ is lower."""
    for trial in range(count, 2 * count):
        bars = TopBars(Calc(), joint, rules, i)
        bars.required(moment)
        strain, As, a = bars.strain(lift(trial))
        if strain.value < _LEAST_STRAIN_IN_14:
            break
        if bars.resistance(strain, bars.yield_strain(), As, a).value >= moment.value.max():
            return trial
    return count
