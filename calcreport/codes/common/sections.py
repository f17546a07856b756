"""Choosing each critical section, and recording why it has that form."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import partial

from calcreport.codes.case import Case
from calcreport.codes.common.inputs import Inputs
from calcreport.codes.refusal import Refusal
from calcreport.geometry.inertia import is_straight
from calcreport.geometry.primitives import EPSILON, OPPOSITE, Circle, Polygon, Side
from calcreport.geometry.section import Core, Section, Surroundings, candidates, leaves_slab, section_round
from calcreport.geometry.shadows import shadow_of
from calcreport.result.drawing import OpeningDrawing
from calcreport.result.model import Position
from calcreport.trace.clause import ASSUMPTION, Clause
from calcreport.trace.entries import Note, Table
from calcreport.trace.expression import least
from calcreport.trace.notation import Prose
from calcreport.trace.numbers import format_number
from calcreport.trace.recorder import Calc, Quantity

POSITIONS: tuple[Position, ...] = ("interior", "edge", "corner")  # by the number of open sides


@dataclass(frozen=True)
class OpeningRule:
    """An opening counts when its distance is under its limit."""

    measure: Callable[[int, Polygon], tuple[float, float]]  # (opening, section's outline) → distance, limit
    text: str
    clause: Clause


def choose_section(
    calc: Calc,
    case: Case,
    core: Core,
    d: float,
    rule: OpeningRule,
    clause: Clause,
    *,
    inner: Section | None = None,
    longest_legs: Mapping[Side, float] | None = None,
) -> Section:
    """The section at the column, or with `inner` a further one."""
    site = case.site

    def counting(outline: Polygon) -> tuple[int, ...]:
        measured = (rule.measure(i, outline) for i in range(len(site.openings)))
        return tuple(i for i, (distance, limit) in enumerate(measured) if distance < limit - EPSILON)

    around = Surroundings(site.edges, site.openings, counting)
    reasons = _always_open(case, core, d, inner)
    forms = candidates(core, d, reasons, around)
    section = forms[0]
    _refuse_one_way(section, inner)
    if longest_legs and section.open_sides:
        ends = {side: min(site.edges[side], longest_legs[side]) for side in section.open_sides}
        section = section_round(core, d, ends, around)
    _refuse_degenerate(section, inner)
    calc.show(lambda _: Note(Prose(_account(forms, reasons, case.units.length)), clause))
    if site.openings:
        calc.note(rule.text, rule.clause)
        calc.show(partial(_openings_table, case, section, rule))
    return section


def depth_at_column(calc: Calc, case: Case, given: Inputs) -> Quantity:
    drop = given.drop
    if drop is None:
        return given.d
    if case.uplift:
        calc.note("Under uplift the drop is on the tension side, so its extra depth is not counted.", ASSUMPTION)
        return given.d
    projection = least(*((B - c) / 2 for B, c in zip(drop.size, given.size, strict=True)))
    if drop.d.value <= given.d.value + projection.value:
        return drop.d
    calc.warn(
        "the drop reaches only «reach» from the column face, which is less than the depth it adds. "
        "No more extra depth than that is counted.",
        reach=projection,
    )
    title = "Depth counted: no more is added than the drop reaches from the face"
    return calc.step("d_counted", title, "d_{col}", given.d + projection, case.units.length, ASSUMPTION)


def opening_drawings(case: Case, sections: Collection[Section]) -> tuple[OpeningDrawing, ...]:
    return tuple(
        OpeningDrawing(shape, any(i in section.openings for section in sections), shadow_of(shape))
        for i, shape in enumerate(case.site.openings)
    )


def _always_open(case: Case, core: Core, d: float, inner: Section | None) -> dict[Side, str]:
    reasons = dict.fromkeys(leaves_slab(core, d, case.site.edges), "a closed section would leave the slab there")
    if inner:
        return reasons | dict.fromkeys(inner.open_sides, "the section at the column is open there")
    within = case.connection.options.open_within
    if within is None:
        return reasons
    near = [side for side, overhang in case.site.overhangs.items() if overhang < within]
    return dict.fromkeys(near, "it has less slab than the option open_within") | reasons


def _which(inner: Section | None) -> str:
    return "the section beyond the drop or the shear reinforcement" if inner else "the critical section"


def _refuse_one_way(section: Section, inner: Section | None) -> None:
    if any(OPPOSITE[side] in section.open_sides for side in section.open_sides):
        raise Refusal(
            "edges",
            f"{_which(inner)} is open on opposite sides ({', '.join(section.open_sides)}), so the slab does not "
            "act two ways here. Check it for one-way shear",
        )


def _refuse_degenerate(section: Section, inner: Section | None) -> None:
    if not section.pieces:
        raise Refusal("openings", f"the openings leave no perimeter on {_which(inner)}")
    if section.lost and is_straight(section.pieces):
        raise Refusal(
            "openings",
            f"the openings leave {_which(inner)} as one straight line, which cannot act two ways. "
            "Check it for one-way shear",
        )


def _account(forms: list[Section], reasons: Mapping[Side, str], unit: str) -> str:
    chosen = forms[0]
    sentences = [f"The {side} side is open: {reasons[side]}." for side in chosen.open_sides if side in reasons]
    if len(forms) > 1:
        lengths = (
            f"{'open to the ' + ' and '.join(form.open_sides) if form.open_sides else 'closed'}, "
            f"{format_number(form.length)} {unit}"
            for form in forms
        )
        sentences.append(f"The shortest form is used: {'; '.join(lengths)}.")
    kind = ("closed, as at an interior column", "that of an edge column", "that of a corner column")
    return " ".join((*sentences, f"The section is {kind[len(chosen.open_sides)]}."))


def _openings_table(case: Case, section: Section, rule: OpeningRule, load: int) -> Table:
    rows = []
    for i, (given, shape) in enumerate(zip(case.connection.openings, case.site.openings, strict=True)):
        distance, limit = rule.measure(i, section.outline)
        size = f"Ø {shape.diameter:g}" if isinstance(shape, Circle) else f"{given.bx:g} × {given.by:g}"
        unlimited = limit == float("inf")
        verdict = "no: too far" if i not in section.openings else "yes: column strip" if unlimited else "yes"
        numbers = (f"{given.x:g}", f"{given.y:g}", size, format_number(max(distance, 0)))
        rows.append((str(i + 1), *numbers, "none" if unlimited else format_number(limit), verdict))
    headers = ("Opening", Prose("$x$"), Prose("$y$"), "Size", "Distance", "Limit", "Counts")
    units = ("", *(case.units.length,) * 5, "")
    return Table("openings", "Openings", headers, units, tuple(rows), text_columns=(0, 6))
