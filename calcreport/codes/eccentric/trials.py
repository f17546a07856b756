"""The geometry of trial layouts and their outer sections, remembered so that a search can ask often."""

import math
from collections.abc import Sequence

from calcreport.codes.eccentric.further import outer_section
from calcreport.codes.eccentric.joint import Joint
from calcreport.codes.eccentric.steel import Pattern, ground_of
from calcreport.codes.refusal import Refusal
from calcreport.geometry.polygons import extent
from calcreport.geometry.primitives import Polygon
from calcreport.geometry.rails import Fan, fans, last_studs, weakest
from calcreport.trace.recorder import Calc


class Trials:
    """For one case."""

    def __init__(self, joint: Joint) -> None:
        self.joint = joint
        self.ground = ground = ground_of(joint)
        self.obstructed = bool(ground.openings or set(ground.edges) & set(ground.faces))
        drop = joint.case.site.drop
        # How far the rails on each face must reach to cross the drop's section.
        self.crossings: Sequence[float] = [
            extent(drop.polygon, face) + joint.given.d.value / 2 - extent(ground.column.polygon, face)
            for face in ground.faces
            if drop
        ]
        self._fans: dict[tuple[int, float], list[Fan]] = {}
        self._outer: dict[Polygon, float] = {}

    def gap(self, rails: int, s0: float) -> float:
        return self._choices(rails, s0)[0].gap

    def counted(self, pattern: Pattern) -> int:
        if not self.obstructed:
            return pattern.rails
        return sum(self.ground.counts(track, pattern.s0, pattern.reach) for track in self._fan(pattern).tracks)

    def outer_ratio(self, pattern: Pattern) -> float:
        studs = last_studs(self.ground, self._fan(pattern), pattern.s0, pattern.s, pattern.lines)
        if studs not in self._outer:
            try:
                self._outer[studs] = outer_section(Calc(), self.joint, studs).comparison.ratio.max()
            except Refusal:
                self._outer[studs] = math.inf
        return self._outer[studs]

    def _choices(self, rails: int, s0: float) -> list[Fan]:
        if (rails, s0) not in self._fans:
            self._fans[rails, s0] = fans(self.ground, rails, s0)
        return self._fans[rails, s0]

    def _fan(self, pattern: Pattern) -> Fan:
        choices = self._choices(pattern.rails, pattern.s0)
        return weakest(self.ground, choices, pattern.s0, pattern.reach) if self.obstructed else choices[0]
