"""How numbers are printed."""

import math

DIGITS = 4
EXACT = 10  # enough digits to echo an input or a coefficient as it was typed
TOLERANCE = 1e-9  # a ratio fails when it is over 1 by more than this


def format_number(value: float, digits: int = DIGITS) -> str:
    """Significant digits: 1.400 is rounded, and 1.4 is exact. Very large and small numbers read `1.220e10`."""
    if value == 0:
        return "0"
    scientific = f"{value:.{digits - 1}e}"
    mantissa, _, power = scientific.partition("e")
    exponent = int(power)
    fixed = -5 < exponent < 6
    text = f"{value:.{max(0, digits - 1 - exponent)}f}" if fixed else mantissa
    if "." in text and (digits >= EXACT or math.isclose(float(text if fixed else scientific), value, rel_tol=1e-11)):
        text = text.rstrip("0").rstrip(".")
    return text if fixed else f"{text}e{exponent}"


def format_ratio(ratio: float) -> str:
    """Two decimals, and more where two would hide which side of 1 the ratio is on, or show it as 0."""
    if 0 < ratio < 0.005:
        return format_number(ratio, 1)
    decimals = 2
    while abs(ratio - 1) > TOLERANCE and round(ratio, decimals) == 1:
        decimals += 1
    return f"{ratio:.{decimals}f}"


def format_pair(demand: float, capacity: float) -> tuple[str, str]:
    """Both sides of a check, with enough digits to tell them apart when the demand is the greater."""
    digits = DIGITS
    if demand > capacity * (1 + TOLERANCE):
        while digits < 12 and float(format_number(demand, digits)) == float(format_number(capacity, digits)):
            digits += 1
    return format_number(demand, digits), format_number(capacity, digits)
