"""The result as a table for the terminal."""

from collections.abc import Iterator, Sequence

from calcreport.result.model import ConnectionResult, Remedy, Result
from calcreport.result.wording import describe_layout, describe_top_bars
from calcreport.trace.entries import Check
from calcreport.trace.notation import plain
from calcreport.trace.numbers import format_pair, format_ratio

_HEADERS = ("Connection", "Position", "Governing load", "Demand", "Capacity", "Ratio", "Verdict")
_NUMBER_COLUMNS = (3, 4, 5)


def summary_text(result: Result, *, remedies: bool) -> str:
    deck, connections = result.deck, result.connections
    failing = [each for each in connections if each.status == "fail"]
    lines = [", ".join(filter(None, (deck.project.name, deck.code, f"{deck.units} units"))), ""]
    lines += _aligned([_HEADERS, *map(_row, connections)])
    for each in connections:
        if details := list(_details(each, each.remedies if remedies else ())):
            lines += ["", each.connection.label, *details]
    lines += ["", f"{len(failing)} of {len(connections)} fail." if failing else f"All {len(connections)} pass."]
    if designed := sum(each.designed for each in connections):
        lines[-1] += f" {designed} pass with the reinforcement shown."
    if unchecked := sum(any(check.status == "not checked" for check in each.checks) for each in connections):
        lines.append(
            f"Flexural transfer is left to the engineer at {unchecked}: the sheets give the moments and widths."
        )
    return "\n".join(lines)


def _row(result: ConnectionResult) -> tuple[str, ...]:
    check = result.governing
    sides = (f"{number} {check.unit}" for number in format_pair(check.demand or 0, check.capacity or 0))
    return (
        result.connection.label,
        result.position,
        result.governing_load,
        *sides,
        format_ratio(result.utilisation),
        result.verdict,
    )


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if i in _NUMBER_COLUMNS else cell.ljust(width)
            for i, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield "  ".join(cells).rstrip()


def _details(each: ConnectionResult, remedies: Sequence[Remedy]) -> Iterator[str]:
    if each.reinforcement:
        yield f"  reinforcement: {describe_layout(each.reinforcement, each.units)}"
    if each.designed and (bars := describe_top_bars(each.values, each.units)):
        yield f"  top bars: {bars}"
    yield from (f"  fails: {_failure(check)}" for check in each.checks if check.status == "fail")
    yield from (f"  warning: {warning}" for warning in each.warnings)
    width = max((len(remedy.name) for remedy in remedies), default=0)
    for heading, works in (("would pass with any one of:", True), ("would not pass with:", False)):
        if chosen := [remedy for remedy in remedies if (remedy.change is not None) == works]:
            yield f"  {heading}"
            yield from (f"    {remedy.name:{width}}  {remedy.text}" for remedy in chosen)


def _failure(check: Check) -> str:
    if check.demand is None or check.capacity is None:
        return f"{plain(check.name)}. {plain(check.reason)}"
    demand, capacity = (f"{number} {check.unit}".rstrip() for number in format_pair(check.demand, check.capacity))
    return f"{plain(check.name)}, {demand} against {capacity} ({check.clause})"
