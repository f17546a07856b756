"""The warnings on a connection."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from calcreport.codes.refusal import Refusal
from calcreport.codes.standard import Run
from calcreport.deck.models import Connection
from calcreport.engine.assessment import Assessor
from calcreport.engine.changes import changed
from calcreport.engine.governing import Governing
from calcreport.trace.numbers import format_ratio

_NEAR_EDGE = 5  # times d


def warnings_of(assessor: Assessor, connection: Connection, runs: Sequence[Run]) -> Iterator[str]:
    for run in runs:
        for caution in run.trace.warnings:
            loads = np.flatnonzero(np.broadcast_to(caution.when, run.case.rows.shape))
            rows = np.unique(run.case.rows[loads])
            text = caution.text(int(loads[0]))
            if len(rows) == len(connection.loads):
                starts_with_key = not text.partition(" ")[0].isalpha()
                yield text if starts_with_key else text[0].upper() + text[1:]
            else:
                more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
                yield f"Load {run.case.load_name(int(loads[0]))}{more}: {text}"
    yield from _near_edges(assessor, connection, runs[0])


def _near_edges(assessor: Assessor, connection: Connection, run: Run) -> Iterator[str]:
    """Offices differ on when a set-back column is an edge column, so the other answer is given too."""
    section = run.sections[0]
    near = {
        side: gap
        for side, gap in run.case.site.overhangs.items()
        if side not in section.open_sides and gap < _NEAR_EDGE * section.d
    }
    if not near:
        return
    within = math.floor(max(near.values())) + 1.0
    plain = connection.model_copy(update={"reinforcement": None})
    try:
        opened = assessor.assess(changed(plain, {"options": {"open_within": within}}))
        ratio = Governing(opened.runs).utilisation
        outcome = f"the ratio{' with no shear reinforcement' if run.case.layout else ''} would be {format_ratio(ratio)}"
    except Refusal as refusal:
        outcome = f"it could not be checked: {refusal.message}"
    yield (
        f"The section is closed on the {' and '.join(near)} side, with a free edge within {_NEAR_EDGE}d. "
        f"Open there, {outcome}. Set open_within: {within:g} to check it that way."
    )
