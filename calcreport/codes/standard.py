"""What a standard gives the engine."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from calcreport.codes.case import Case
from calcreport.codes.refusal import Refusal
from calcreport.deck.models import Connection, Reinforcement
from calcreport.geometry.section import Section
from calcreport.result.drawing import Drawing
from calcreport.result.model import Basis, OptionInForce
from calcreport.trace.notation import Prose
from calcreport.trace.operations import anywhere
from calcreport.trace.recorder import Calc, Trace
from calcreport.trace.units import UnitSystem


@dataclass(frozen=True)
class Run:
    case: Case
    trace: Trace
    sections: tuple[Section, ...]  # the one at the column first
    draw: Callable[[], Drawing]
    bar_counts: tuple[int, int] = (0, 0)
    rests_on_designed_bars: bool = False

    def failures(self, *, flexure: bool = True) -> Iterator[str]:
        """The names of the checks that fail under any load."""
        for check in self.trace.comparisons:
            if (flexure or check.kind != "flexure") and anywhere(check.failing & check.decides):
                yield Prose(check.name)
        for finding in self.trace.findings:
            if (flexure or finding.kind != "flexure") and finding.status == "fail":
                yield finding.name


class Design(NamedTuple):
    layout: Reinforcement | None
    reason: str = ""  # why there is none


class Columns(NamedTuple):
    """Keys of the steps that the summary tables show. Those that a connection lacks are left out."""

    section: tuple[str, ...]
    load: tuple[str, ...]
    flexure: tuple[str, ...] = ()


@dataclass(frozen=True)
class Standard:
    name: str
    unit_systems: tuple[str, ...]
    basis: Basis
    columns: Columns
    refusals: Callable[[Connection, UnitSystem], Iterable[Refusal]]  # keys and options that it cannot use
    options: Callable[[Connection], Iterable[OptionInForce]]
    check: Callable[[Case], Run]
    design: Callable[[Sequence[Case], Reinforcement], Design]
    # Writes advice on the slab's depth, given a way to find the least depth that passes.
    sizing: Callable[[Calc, Run, Callable[[], float | None]], None] | None = None
