"""Which load governs each check, and the connection as a whole."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from calcreport.codes.refusal import Refusal
from calcreport.codes.standard import Run
from calcreport.deck.loads import Floats
from calcreport.trace.entries import Check
from calcreport.trace.notation import Prose
from calcreport.trace.operations import anywhere, element
from calcreport.trace.projection import Projection
from calcreport.trace.recorder import Comparison, Quantity

_SAME = 1e-12


class Spot(NamedTuple):
    """One load of one run."""

    run: int
    load: int


class Worst(NamedTuple):
    rank: tuple[bool, bool, float]  # decides, fails, ratio
    spot: Spot
    comparison: Comparison


def shear_ratios(run: Run) -> Floats:
    """For each load, the greatest ratio of the shear checks that decide."""
    ratios = np.zeros(len(run.case.rows))
    for check in run.trace.comparisons:
        if check.kind == "shear" and check.advice is not True:
            ratios = np.maximum(ratios, np.where(check.decides, check.ratio, 0))
    return ratios


class Governing:
    def __init__(self, runs: Sequence[Run]) -> None:
        self.runs = runs
        self.ratios = [shear_ratios(run) for run in runs]
        if not all(np.isfinite(ratios).all() for ratios in self.ratios):
            raise Refusal(None, "the numbers are too large or too small to calculate with. Check their units")
        peaks = [ratios.max() for ratios in self.ratios]
        run = next(i for i, peak in enumerate(peaks) if peak >= max(peaks) * (1 - _SAME))
        self.spot = Spot(run, int(self.ratios[run].argmax()))
        self.run = runs[run]

    @cached_property
    def worst(self) -> list[Worst]:
        """One for each check. On a tie, the governing load is the one shown."""
        found: dict[str, Worst] = {}
        order = sorted(range(len(self.runs)), key=lambda i: i != self.spot.run)
        for i in order:
            for comparison in self.runs[i].trace.comparisons:
                if anywhere(comparison.when):
                    worst, best = self._worst_of(i, comparison), found.get(comparison.key)
                    if best is None or worst.rank > (*best.rank[:2], best.rank[2] * (1 + _SAME)):
                        found[comparison.key] = worst
        return list(found.values())

    @cached_property
    def other_spots(self) -> list[Spot]:
        return list(dict.fromkeys(worst.spot for worst in self.worst if worst.spot != self.spot))

    def checks(self) -> Iterator[Check]:
        for worst in self.worst:
            yield named_by_section(self.projection(worst.spot).check(worst.comparison))
        # A finding that another case repeats is listed once.
        yield from {(each.key, each.reason): each for run in self.runs for each in run.trace.findings}.values()

    def projection(self, spot: Spot) -> Projection:
        name = self.runs[spot.run].case.load_name(spot.load)
        if spot == self.spot:
            return Projection(spot.load, name)
        suffix = f"@{self.other_spots.index(spot) + 2}"
        return Projection(spot.load, name, lambda step: step.key + (suffix if self.is_repeated(step) else ""))

    def is_repeated(self, step: Quantity) -> bool:
        """Whether a step of another load differs from what the governing load's working shows."""
        shown = self.run.trace.quantities.get(step.key)
        if shown is None or isinstance(step.value, np.ndarray) or isinstance(shown.value, np.ndarray):
            return True
        return bool(shown.value != step.value or not element(shown.when, self.spot.load))

    def _worst_of(self, run: int, check: Comparison) -> Worst:
        decides = check.advice is not True and anywhere(check.decides)
        loads = check.decides if decides else check.when
        preferred = self.spot.load if run == self.spot.run else 0
        if not isinstance(check.ratio, np.ndarray) and not isinstance(loads, np.ndarray):
            load = preferred
        else:
            ratios = np.where(loads, check.ratio, -np.inf) if loads is not True else check.ratio
            load = int(ratios.argmax())
            load = preferred if ratios[preferred] >= ratios[load] else load
        fails = decides and bool(element(check.failing, load))
        return Worst((decides, fails, float(element(check.ratio, load))), Spot(run, load), check)


def named_by_section(check: Check) -> Check:
    """Away from its heading, a check at the drop's section has to say so."""
    if check.key.startswith("drop.") and "drop" not in check.name:
        return replace(check, name=Prose(f"{check.name}, beyond the drop"))
    return check
