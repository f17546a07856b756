"""The least of a standard's limits on vc."""

from collections.abc import Sequence

from calcreport.trace.clause import Clause
from calcreport.trace.expression import least
from calcreport.trace.recorder import Calc, Quantity


def least_limit(calc: Calc, key: str, limits: Sequence[Quantity], clause: Clause) -> Quantity:
    governing = min(limits, key=lambda limit: limit.value)
    title = f"Strength: {governing.title.lower()} governs"
    return calc.step(key, title, "v_c", least(*limits), governing.unit, clause)
