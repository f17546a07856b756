"""The last chapters: the symbols and the clauses that the sheets used."""

import re
from collections import defaultdict
from collections.abc import Sequence

from calcreport.report.compose.cells import joined, text_column
from calcreport.report.document import Blocks, Column, Grid, Link, SheetNumber, Title, Usage
from calcreport.trace.clause import ASSUMPTION, Clause
from calcreport.trace.notation import Atom

SYMBOLS = Title("Symbols", 1, "symbols")
CLAUSES = Title("Index of clauses", 1, "clauses")


def index_blocks(used: Sequence[Usage]) -> Blocks:
    return SYMBOLS, _symbols(used), CLAUSES, _clauses(used)


def _symbols(used: Sequence[Usage]) -> Grid:
    meanings: dict[tuple[tuple[Atom, ...], str], dict[str, None]] = defaultdict(dict)
    for usage in used:
        for symbol, title, unit in usage.symbols:
            meanings[symbol.atoms, unit][title.partition(": ")[0]] = None  # the rest is about one sheet
    order = sorted(meanings, key=lambda key: ([(a.base.lower(), a.sub, a.base, a.mark) for a in key[0]], key[1]))
    rows = tuple(
        (joined("$", " ".join(map(_written, atoms)), "$"), joined("; ".join(meanings[atoms, unit])), unit)
        for atoms, unit in order
    )
    return Grid((text_column("Symbol"), Column("Meaning", align="left", share=1), text_column("Unit")), rows)


def _written(atom: Atom) -> str:
    return atom.base + atom.mark + (atom.sub and f"_{{{atom.sub}}}")


def _clauses(used: Sequence[Usage]) -> Grid:
    first: dict[Clause, tuple[str, str]] = {}
    for usage in used:
        for clause, title, anchor in usage.clauses:
            if clause.number or clause == ASSUMPTION:
                first.setdefault(clause, (title, anchor))
    columns = (
        text_column("Source", [clause.source for clause in first]),
        text_column("Clause", [clause.number for clause in first]),
        Column("First used for", align="left", share=4),
        Column("Sheet"),
    )
    rows = tuple(
        (clause.source, clause.number, Link(*first[clause]), SheetNumber(first[clause][1]))
        for clause in sorted(first, key=_in_order)
    )
    return Grid(columns, rows)


def _in_order(clause: Clause) -> tuple[str, list[int], str]:
    """As in the standard: 8.4 before 22.6, and a table with the clause of its number."""
    return clause.source, [int(part) for part in re.findall(r"\d+", clause.number)], clause.number
