"""Running one connection: every orientation and load, with its reinforcement given or designed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from calcreport.codes.case import Case, cases_of
from calcreport.codes.refusal import Refusal
from calcreport.codes.site import geometry_refusals
from calcreport.codes.standard import Run, Standard
from calcreport.deck.models import Connection, Reinforcement
from calcreport.engine.changes import changed
from calcreport.trace.clause import DESIGN
from calcreport.trace.recorder import Calc
from calcreport.trace.units import UnitSystem


@dataclass(frozen=True)
class Assessment:
    runs: Sequence[Run]
    layout: Reinforcement | None
    designed: bool  # the program chose some of the steel that it rests on

    def passes(self, *, flexure: bool = True) -> bool:
        return not any(any(run.failures(flexure=flexure)) for run in self.runs)


@dataclass(frozen=True)
class Assessor:
    standard: Standard
    units: UnitSystem

    def refusals(self, connection: Connection) -> Iterator[Refusal]:
        """All that can be known without calculating."""
        yield from self.standard.refusals(connection, self.units)
        yield from geometry_refusals(connection, self.units.name)
        within, least = connection.options.open_within, connection.slab.depth(self.units.name) / 2
        if within is not None and within < least:
            yield Refusal("options.open_within", f"it cannot be less than d/2, which is {least:g} {self.units.length}")

    def accepts(self, connection: Connection) -> bool:
        return next(self.refusals(connection), None) is None

    def assess(self, connection: Connection, design: Reinforcement | None = None) -> Assessment:
        """`design` is the layout found by an earlier call, which saves searching again."""
        cases, wanted = list(cases_of(connection, self.units)), connection.reinforcement
        if wanted and _is_complete(wanted):
            return self._run(cases, wanted)
        if design:
            return self._run(cases, design)
        if wanted is None:
            return self._run(cases, None)
        outcome = self._design(cases, wanted)
        if connection.options.gamma_f == "least" and not outcome.passes():
            # The raise may have overloaded the top bars, where more shear reinforcement would have done.
            unraised = self.assess(changed(connection, {"options": {"gamma_f": "code"}}))
            if unraised.layout and unraised.passes():
                return self._run(cases, unraised.layout)
        return outcome

    def attempt(self, connection: Connection) -> Assessment | None:
        """For a connection of the program's own making: None where it would be refused."""
        try:
            return self.assess(connection) if self.accepts(connection) else None
        except Refusal:
            return None

    def _design(self, cases: Sequence[Case], wanted: Reinforcement) -> Assessment:
        plain = self._run(cases, None)
        calc = Calc(plain.runs[0].trace)
        if plain.passes(flexure=False):
            if any(value is not None for key, value in wanted if key not in ("type", "fy")):
                calc.warn(f"no {wanted.type} are needed, so the values given for them are not used.")
            return plain
        layout, reason = self.standard.design(cases, wanted)
        if layout:
            return self._run(cases, layout)
        calc.heading(f"Design of the {wanted.type}")
        calc.fail("design", f"Design of the {wanted.type}", f"There is none: {reason}.", DESIGN)
        return plain

    def _run(self, cases: Sequence[Case], layout: Reinforcement | None) -> Assessment:
        runs = [self.standard.check(replace(case, layout=layout) if layout else case) for case in cases]
        # One set of top bars serves every case, and its strain bears on each one's γf.
        while len(counts := {run.bar_counts for run in runs}) > 1:
            most = (max(x for x, _ in counts), max(y for _, y in counts))
            runs = [self.standard.check(replace(run.case, least_bars=most)) for run in runs]
        chosen = layout is not None and layout is not cases[0].connection.reinforcement
        return Assessment(runs, layout, chosen or any(run.rests_on_designed_bars for run in runs))


def _is_complete(layout: Reinforcement) -> bool:
    # Left out, a fitment's y1 takes its safe upper bound in each direction.
    return all(value is not None for key, value in layout if key != "y1")
