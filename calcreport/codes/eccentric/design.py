"""Choosing the layout with the fewest studs.

The search holds no rule of its own. It reads its bounds from the checks of a trial run, tries the outer
section with the real formulas, and accepts a layout only when the whole check passes.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import numpy as np

from calcreport.codes.case import Case
from calcreport.codes.eccentric.further import outer_section
from calcreport.codes.eccentric.joint import Joint
from calcreport.codes.eccentric.steel import Pattern, area_of, deck_keys, ground_of, steel_of
from calcreport.codes.refusal import Refusal
from calcreport.codes.standard import Design, Run
from calcreport.deck.loads import Floats
from calcreport.deck.models import Reinforcement
from calcreport.geometry.polygons import extent
from calcreport.geometry.primitives import Polygon
from calcreport.geometry.rails import Fan, fans, last_studs, weakest
from calcreport.trace.expression import lift
from calcreport.trace.notation import plain
from calcreport.trace.numbers import TOLERANCE, format_number
from calcreport.trace.operations import anywhere
from calcreport.trace.recorder import Calc, Comparison

_LONGEST = 25  # times d
_MOST_LINES = 60
_SLACK = 1 + TOLERANCE
# Between two trial lengths d/2 apart that both fail by this much, no length passes.
_HOPELESS = 1.04
_VARIABLES = ("layout.diameter", "layout.s0", "layout.s", "layout.rails", "layout.lines", "gap", "reach", "Av_s")


@dataclass(frozen=True)
class Stock:
    diameters: tuple[float, ...]
    fy: float


@dataclass
class Bounds:
    """What the checks of a trial run ask of any layout."""

    least: dict[str, float] = field(default_factory=lambda: dict.fromkeys(_VARIABLES, 0.0))
    most: dict[str, float] = field(default_factory=lambda: dict.fromkeys(_VARIABLES, math.inf))
    obstacle: str = ""  # a failure that no layout mends

    def read(self, run: Run, *, at_drop: bool) -> None:
        for check in run.trace.comparisons:
            if not anywhere(check.decides) or (check.key.startswith("drop.") and not at_drop):
                continue
            demand, capacity = (side.key.removeprefix("drop.") for side in (check.demand, check.capacity))
            if demand in _VARIABLES:
                self.most[demand] = min(self.most[demand], _deciding(check, check.capacity.value).min())
            elif capacity in _VARIABLES:
                self.least[capacity] = max(self.least[capacity], _deciding(check, check.demand.value).max())
            elif anywhere(check.failing & check.decides) and not _mendable(check, run):
                self.obstacle = self.obstacle or _describe(check)

    def allows(self, variable: str, value: float) -> bool:
        return self.least[variable] <= value * _SLACK and value <= self.most[variable] * _SLACK


class Search:
    def __init__(
        self,
        cases: Sequence[Case],
        wanted: Reinforcement,
        stock: Stock,
        join: Callable[[Case], Joint],
        check: Callable[[Case], Run],
    ) -> None:
        self.cases = cases
        self.check = check
        self.steel = steel_of(wanted)
        self.fixed = dict(zip(Pattern._fields, (getattr(wanted, key) for key in deck_keys(self.steel)), strict=True))
        self.stock = stock
        self.fy = self.fixed["fy"] or stock.fy
        self.units = cases[0].units
        self.joints = [join(case) for case in cases]
        self.grounds = [ground_of(joint) for joint in self.joints]
        self.d = min(joint.at_column.d.value for joint in self.joints)
        self.longest = _LONGEST * self.d
        self.obstructed = any(ground.openings or set(ground.edges) & set(ground.faces) for ground in self.grounds)
        self._fans: dict[tuple[int, int, float], list[Fan]] = {}
        self._outer: dict[tuple[int, Polygon], float] = {}
        self._coarse: dict[tuple[int, float], float] = {}
        self._bounds: dict[tuple[bool, ...], Bounds] = {}
        self._last_failure = ""

    def design(self) -> Design:
        faces = max(len(ground.faces) for ground in self.grounds)
        try:
            bounds = self._probe(Pattern(1, self.fy, self.d / 2, self.d / 2, 8 * faces, 1), at_drop=False)
        except Refusal as refusal:
            return Design(None, refusal.message)
        if reason := bounds.obstacle or self._conflict(bounds):
            return Design(None, reason)
        for s0 in self._first_spacings(bounds):
            for pattern in self._candidates(bounds, s0):
                if self._passes(pattern):
                    return Design(pattern.as_layout(self.steel))
        return Design(None, self._last_failure or "no standard size and spacing that can be built gives enough steel")

    def _conflict(self, bounds: Bounds) -> str:
        for name, key in zip(Pattern._fields, deck_keys(self.steel), strict=True):
            variable, value = f"layout.{name}", self.fixed[name]
            if value is not None and variable in _VARIABLES and not bounds.allows(variable, value):
                too_large = value > bounds.most[variable]
                limit = format_number((bounds.most if too_large else bounds.least)[variable])
                return f"the given {key} of {value:g} is {'over' if too_large else 'under'} its limit of {limit}"
        if not self._diameters(bounds):
            return "the slab is too thin for the smallest size"
        return ""

    def _diameters(self, bounds: Bounds) -> list[float]:
        sizes = [self.fixed["diameter"]] if self.fixed["diameter"] else self.stock.diameters
        return [size for size in sizes if bounds.allows("layout.diameter", size)]

    def _round_lengths(self, name: str, bounds: Bounds, shortest: float) -> list[float]:
        """The longest first."""
        if self.fixed[name]:
            return [self.fixed[name]]
        step, variable = self.units.spacing_step, f"layout.{name}"
        lengths = (float(k * step) for k in range(math.floor(bounds.most[variable] * _SLACK / step), 0, -1))
        allowed = [length for length in lengths if bounds.allows(variable, length)]
        return [length for length in allowed if length >= shortest] or allowed[:1]

    def _first_spacings(self, bounds: Bounds) -> list[float]:
        """The longest gives the most reach. A shorter one can only help by missing an obstacle."""
        lengths = self._round_lengths("s0", bounds, self.units.pick(si=40, us=1.5))
        return lengths[:1] + (lengths[1:][-1:] if self.obstructed else [])

    def _rail_counts(self, bounds: Bounds, s0: float) -> list[int]:
        if self.fixed["rails"]:
            if not bounds.allows("gap", self._gap(self.fixed["rails"], s0)):
                self._last_failure = "the given number on a line leaves a gap over 2d"
                return []
            return [self.fixed["rails"]]
        closest = self.units.pick(si=60, us=2.5)
        counts: list[int] = []
        for rails in count(round(bounds.least["layout.rails"])):
            gap = self._gap(rails, s0)
            if counts and gap < closest:
                break
            if bounds.allows("gap", gap):
                counts.append(rails)
        return counts

    def _candidates(self, bounds: Bounds, s0: float) -> Iterator[Pattern]:
        """By the number of studs, then the least steel, then the widest spacing."""
        counts = self._rail_counts(bounds, s0)
        spacings = self._round_lengths("s", bounds, self.units.pick(si=50, us=2))
        areas = {size: area_of(lift(size)).value for size in self._diameters(bounds)}
        if not counts or not spacings:
            return
        samples = {counts[0], counts[-1]} if self.obstructed else {counts[0]}
        shortest = max(bounds.least["reach"], self._shortest_hopeful(samples, s0))
        line_counts = (
            [self.fixed["lines"]] if self.fixed["lines"] else range(round(bounds.least["layout.lines"]), _MOST_LINES)
        )
        by_studs: dict[int, list[tuple[int, int]]] = {}
        for rails in counts:
            for lines in line_counts:
                if (s0 + (lines - 1) * spacings[0]) * _SLACK >= shortest:
                    by_studs.setdefault(rails * lines, []).append((rails, lines))
        if not by_studs:
            self._last_failure = self._too_short()
        for studs in sorted(by_studs):
            for size, area in areas.items():
                for s in spacings:
                    for rails, lines in by_studs[studs]:
                        reach = s0 + (lines - 1) * s
                        if (
                            shortest <= reach * _SLACK
                            and reach <= self.longest
                            and bounds.allows("Av_s", rails * area / s)
                        ):
                            if self._hopeful(samples, s0, reach):
                                yield Pattern(size, self.fy, s0, s, rails, lines)
                            else:
                                self._last_failure = self._last_failure or self._too_short()

    def _too_short(self) -> str:
        if self.fixed["lines"]:
            return "the given number of lines does not reach far enough"
        return f"the outer section fails at every length up to {_LONGEST}d"

    def _shortest_hopeful(self, samples: Iterable[int], s0: float) -> float:
        stride = self.d / 2
        reaches = (s0 + k * stride for k in range(math.ceil(self.longest / stride)))
        return next((reach for reach in reaches if self._hopeful(samples, s0, reach + stride / 2)), math.inf)

    def _hopeful(self, samples: Iterable[int], s0: float, reach: float) -> bool:
        stride = self.d / 2
        below = math.floor((reach - s0) / stride)
        for k in (below + 1, below):
            if (k, s0) not in self._coarse:
                # Close studs, so that a rail that is cut short still ends near its obstacle.
                trials = (Pattern(1, self.fy, s0, stride / 4, rails, 4 * k + 1) for rails in samples)
                self._coarse[k, s0] = min(map(self._outer_ratio, trials))
            if self._coarse[k, s0] <= _HOPELESS:
                return True
        return False

    def _passes(self, pattern: Pattern) -> bool:
        try:
            bounds = self._bounds_for(pattern)
            per_length = self._fewest_counted(pattern) * area_of(lift(pattern.diameter)).value / pattern.s
            values = {
                "layout.diameter": pattern.diameter,
                "layout.s": pattern.s,
                "reach": pattern.reach,
                "Av_s": per_length,
            }
            values["gap"] = self._gap(pattern.rails, pattern.s0)
            if bounds.obstacle or not all(bounds.allows(*each) for each in values.items()):
                self._last_failure = bounds.obstacle or self._last_failure
                return False
            if self._outer_ratio(pattern) > _SLACK:
                self._last_failure = self._too_short()
                return False
            failure = next((name for run in self._runs(pattern) for name in run.failures(flexure=False)), None)
        except Refusal as refusal:
            self._last_failure = refusal.message
            return False
        if failure:
            self._last_failure = f"every layout tried fails the check “{plain(failure)}”"
        return failure is None

    def _runs(self, pattern: Pattern) -> Iterator[Run]:
        return (self.check(replace(case, layout=pattern.as_layout(self.steel))) for case in self.cases)

    def _probe(self, pattern: Pattern, *, at_drop: bool) -> Bounds:
        """With next to no steel, so that a γf raised by the least that passes is at its highest."""
        bounds = Bounds()
        for run in self._runs(pattern._replace(diameter=1e-3)):
            bounds.read(run, at_drop=at_drop)
        return bounds

    def _bounds_for(self, pattern: Pattern) -> Bounds:
        """They differ only with the faces on which the rails cross the drop's section."""
        crossed = tuple(
            extent(ground.column.polygon, face) + pattern.reach >= extent(drop.polygon, face) + joint.given.d.value / 2
            for joint, ground in zip(self.joints, self.grounds, strict=True)
            if (drop := joint.case.site.drop)
            for face in ground.faces
        )
        if crossed not in self._bounds:
            self._bounds[crossed] = self._probe(pattern, at_drop=True)
        return self._bounds[crossed]

    def _choices(self, k: int, rails: int, s0: float) -> list[Fan]:
        if (k, rails, s0) not in self._fans:
            self._fans[k, rails, s0] = fans(self.grounds[k], rails, s0)
        return self._fans[k, rails, s0]

    def _fan(self, k: int, pattern: Pattern) -> Fan:
        choices = self._choices(k, pattern.rails, pattern.s0)
        return weakest(self.grounds[k], choices, pattern.s0, pattern.reach) if self.obstructed else choices[0]

    def _gap(self, rails: int, s0: float) -> float:
        return max(self._choices(k, rails, s0)[0].gap for k in range(len(self.grounds)))

    def _fewest_counted(self, pattern: Pattern) -> int:
        if not self.obstructed:
            return pattern.rails
        return min(
            sum(ground.counts(track, pattern.s0, pattern.reach) for track in self._fan(k, pattern).tracks)
            for k, ground in enumerate(self.grounds)
        )

    def _outer_ratio(self, pattern: Pattern) -> float:
        worst = 0.0
        for k, joint in enumerate(self.joints):
            studs = last_studs(self.grounds[k], self._fan(k, pattern), pattern.s0, pattern.s, pattern.lines)
            if (k, studs) not in self._outer:
                try:
                    self._outer[k, studs] = outer_section(Calc(), joint, studs).comparison.ratio.max()
                except Refusal:
                    self._outer[k, studs] = math.inf
            worst = max(worst, self._outer[k, studs])
            if worst > _HOPELESS:
                break
        return worst


def _deciding(check: Comparison, value: object) -> Floats:
    values, decides = np.broadcast_arrays(np.atleast_1d(np.asarray(value, float)), check.decides)
    deciding: Floats = values[decides]
    return deciding


def _mendable(check: Comparison, run: Run) -> bool:
    """Flexure is another matter, and shear can be mended wherever the steel bears on it."""
    section = check.key.removesuffix("shear")
    return check.kind == "flexure" or section in ("outer.", "one_way.") or f"{section}vs" in run.trace.quantities


def _describe(check: Comparison) -> str:
    demand, capacity = (_deciding(check, check.demand.value).max(), _deciding(check, check.capacity.value).min())
    demand_text, capacity_text = (f"{format_number(value, 3)} {check.demand.unit}" for value in (demand, capacity))
    if check.key.endswith("ceiling"):
        return f"the stress of {demand_text} is above the ceiling of {capacity_text}"
    return f"“{plain(check.name)}” fails, with {demand_text} against {capacity_text}"
