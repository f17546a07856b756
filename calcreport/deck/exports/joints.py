"""What the two readers of forces have in common: places where a column meets the slab."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from calcreport.deck.exports.cases import Case
from calcreport.deck.loads import Loads
from calcreport.deck.words import listed


class Joint(NamedTuple):
    """A support, or the column under a floor. What the export does not give is empty."""

    storey: str
    label: str
    unique_name: str

    def __str__(self) -> str:
        return f"{self.storey}/{self.label}" if self.storey else self.label


class JointError(Exception):
    """Why one joint's forces cannot be used."""


class Imported(NamedTuple):
    loads: Loads
    notes: list[str]  # for the connection's sheet


class ForceReader(Protocol):
    @property
    def joints(self) -> Iterable[Joint]: ...

    def loads_at(self, joint: Joint, *, is_round: bool) -> Imported:
        """Raises JointError."""


def require_cases(joint: Joint, wanted: Sequence[Case], found: Iterable[Case]) -> None:
    present = set(found)
    if missing := [f"{case.name} {case.bound}".strip() for case in wanted if case not in present]:
        raise JointError(f"the export has no rows for {joint} under {listed(missing)}")


def figure(number: float) -> str:
    """A number in a sum: five figures, a real minus, and brackets round a negative."""
    text = f"{round(number, 6) + 0.0:.{5 if abs(number) < 1e5 else 9}g}"
    text = f"{float(text):f}".rstrip("0").rstrip(".") if "e" in text else text
    return f"(−{text[1:]})" if text.startswith("-") else text


def total(number: float, unit: str) -> str:
    return f"{figure(number).strip('()')} {unit}"


def lever_unit(units: str) -> tuple[str, float]:
    """The length that turns the deck's force into its moment, and how many of the deck's lengths make it."""
    return ("ft", 12) if units == "US" else ("m", 1000)
