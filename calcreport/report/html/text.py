"""Text, symbols and numbers as inline HTML. Everything that reaches a page is escaped here."""

from functools import lru_cache
from html import escape

from calcreport.report.formula_layout import is_italic
from calcreport.trace.notation import Atom, split_prose
from calcreport.trace.typeset import Number


def text_html(text: str) -> str:
    return "".join(
        escape(part).replace("\n", "<br>") if isinstance(part, str) else symbol_html(part)
        for part in split_prose(text)
    )


@lru_cache(maxsize=1024)
def symbol_html(atoms: tuple[Atom, ...]) -> str:
    return "".join(map(_atom, atoms))


def _atom(atom: Atom) -> str:
    kind = "" if is_italic(atom.base) else ' class="upright"'
    mark = atom.mark and f"<span>{atom.mark}</span>"
    sub = atom.sub and f"<sub>{escape(atom.sub)}</sub>"
    return f"<var{kind}>{escape(atom.base)}{mark}{sub}</var>"


def number_html(number: Number) -> str:
    return f"{number.text}×10<sup>{number.exponent}</sup>" if number.exponent else number.text
