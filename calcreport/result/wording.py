"""Phrases that the terminal and the report share."""

from collections.abc import Mapping
from typing import Any

from calcreport.trace.numbers import format_number
from calcreport.trace.units import UnitSystem


def describe_layout(layout: Mapping[str, Any], units: UnitSystem) -> str:
    """From the deck's own keys."""
    size = f"{layout['diameter']:g} {units.length}"
    spacing = f"s = {layout['s']:g} {units.length}, fy = {layout['fy']:g} {units.stress}"
    if layout["type"] == "fitments":
        return f"closed fitments of {size}, {spacing}"
    spacing = f"s0 = {layout['s0']:g} {units.length}, {spacing}"
    if layout["type"] == "studs":
        return f"{layout['rails']} rails of {layout['per_rail']} studs of {size}, {spacing}"
    return f"{layout['lines']} lines of {layout['legs']} stirrup legs of {size}, {spacing}"


def describe_top_bars(values: Mapping[str, float], units: UnitSystem) -> str:
    """From a connection's values. Empty where it has none."""
    return "; ".join(
        f"{values[f'flexure_{axis}.count']:g} along {axis}, "
        f"within {format_number(values[f'flexure_{axis}.b_slab'])} {units.length}"
        for axis in "xy"
        if f"flexure_{axis}.count" in values
    )


def verdict_words(status: str, designed: bool) -> str:
    if status == "fail":
        return "FAIL"
    return "pass with the reinforcement shown" if designed else "pass"
