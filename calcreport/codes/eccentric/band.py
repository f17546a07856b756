"""The band of slab that carries a moment to the column in flexure."""

from dataclasses import dataclass

from calcreport.codes.eccentric.fractions import Fractions, flexural_fraction
from calcreport.codes.eccentric.joint import Joint
from calcreport.geometry.primitives import AXES, ENDS
from calcreport.trace.clause import ASSUMPTION, DESIGN, GEOMETRY, STATICS, Clause
from calcreport.trace.expression import Expr, ceil, greatest, least, measured, sqrt
from calcreport.trace.operations import Mask, Value, anywhere
from calcreport.trace.recorder import Calc, Quantity
from calcreport.trace.units import NONE

_SPREAD = 1.5  # thicknesses, each side of the column


@dataclass(frozen=True)
class Band:
    width: Quantity
    depth: Quantity
    compressed_width: Quantity


def record_heading(calc: Calc, i: int) -> None:
    calc.heading(f"Flexural transfer of $M_{AXES[1 - i]}$, by the bars along {AXES[i]}")


def record_width(calc: Calc, joint: Joint, i: int, symbol: str) -> Quantity:
    """For the bars along axis i."""
    given, across = joint.given, 1 - i
    size = joint.size[across]
    spread = _SPREAD * given.h
    if given.drop and not joint.case.uplift:
        spread = least(_SPREAD * given.drop.h, (given.drop.size[across] - size) / 2 + spread)
    width: Expr = size
    free = [side for side in ENDS[across] if side in given.overhangs]
    for side in free:
        overhang: Expr = given.overhangs[side]
        if size is not given.size[across]:
            overhang = overhang + (given.size[across] - size) / 2
        width = width + least(spread, overhang)
    if len(free) < 2:
        width = width + (spread if free else 2 * spread)
    return calc.step("b_slab", "Transfer width", symbol, width, joint.units.length, joint.rules.clauses.band)


def record_band(calc: Calc, joint: Joint, i: int, width: Quantity, drop_clause: Clause) -> Band:
    given, length = joint.given, joint.units.length
    if given.drop is None or joint.case.uplift:
        return Band(width, given.d, width)
    counted = least(given.drop.d, given.d + (given.drop.size[i] - given.size[i]) / 2 / 4)
    title = "Depth in flexure: the drop adds at most a quarter of its reach from the face"
    depth = calc.step("d_flexure", title, "d_f", counted, length, drop_clause)
    cut = joint.case.site.drop
    assert cut
    under = least(width, measured((cut.by, cut.bx)[i]))
    return Band(
        width, depth, calc.step("b_compressed", "Width in compression, within the drop", "b_c", under, length, GEOMETRY)
    )


def flexural_share(joint: Joint, fractions: Fractions, i: int) -> Expr:
    """γf on the x and y axes, with no raise."""
    if fractions.theta is None:
        return 1 - fractions.along[i]
    extents = joint.at_column.extents
    return flexural_fraction(extents[i] / extents[1 - i])


def steel_for(moment: Expr, band: Band, block: Expr, steel: Expr) -> Expr:
    """The exact area for a moment, given the stresses in the block and in the steel, both as factored."""
    b, d = band.compressed_width, band.depth
    squared = d**2 - 2 * moment / (block * b)
    return block * b / steel * (d - sqrt(greatest(squared, 0) if anywhere(squared.value < 0) else squared))


def bars_needed(calc: Calc, joint: Joint, area: Quantity) -> Value:
    count = greatest(ceil(area / joint.given.others["bar_area"]), 1)
    return calc.step("count_required", "Bars needed", "n_{req}", count, NONE, STATICS).value


def record_count(calc: Calc, i: int, count: Quantity | int) -> Quantity:
    """The deck's own count, or the one that the program chose."""
    if isinstance(count, Quantity):
        return calc.step("count", "Bars given", "n", count, NONE, STATICS)
    return calc.step("count", f"Bars along {AXES[i]}, enough for every load", "n", count, NONE, DESIGN)


def sags(joint: Joint, i: int) -> Mask:
    """The loads whose moment along axis i puts the bottom face in tension at a free edge."""
    low, high = (side in joint.at_column.section.open_sides for side in ENDS[i])
    towards_high = joint.moments[i].value * (1, -1)[i]
    return (low & (towards_high < 0)) | (high & (towards_high > 0))


def flag_bottom_steel(calc: Calc, joint: Joint, i: int) -> None:
    if not joint.at_column.section.is_open_along(i):
        return
    sagging = calc.only(sags(joint, i))
    about = AXES[1 - i]
    reason = f"$M_{about}$ puts the bottom face in tension at the free edge."
    sagging.skip("bottom", f"Bottom steel along {AXES[i]}", reason, ASSUMPTION, "flexure")
    sagging.warn(f"M{about} puts the bottom face in tension at the free edge. The bottom steel is not checked.")


def leave_unchecked(calc: Calc, joint: Joint, i: int, moment: Quantity, width: Quantity, clause: Clause) -> None:
    units = joint.units
    reason = f"No top bars given. Carry up to «moment» {units.moment} in «width» {units.length}."
    calc.skip(
        "strength",
        f"Flexural transfer along {AXES[i]}",
        reason,
        clause,
        "flexure",
        moment=moment.value.max(),
        width=width,
    )
