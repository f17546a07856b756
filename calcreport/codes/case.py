"""What one run of a standard's formulas covers: one geometry, and every load that shares it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calcreport.codes.site import Site, sites_of
from calcreport.deck.loads import Floats
from calcreport.deck.models import Connection, Reinforcement
from calcreport.trace.units import UnitSystem

_SIGN_PAIRS = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)])


@dataclass(frozen=True, eq=False)
class Case:
    connection: Connection
    units: UnitSystem
    site: Site
    uplift: bool  # these loads get no benefit from a drop, so their section differs
    rows: NDArray[np.intp]  # each element's row in the connection's loads
    Mx: Floats
    My: Floats
    layout: Reinforcement | None = None  # complete; the connection's own may leave values out
    least_bars: tuple[int, int] = (0, 0)  # top bars that the connection's other cases need

    def load_name(self, load: int) -> str:
        return self.connection.loads.names[int(self.rows[load])]

    def name_with_signs(self, load: int) -> str:
        """Where the signs are not known, one load is four cases that have to be told apart."""
        name = self.load_name(load)
        if self.connection.options.moment_signs == "given":
            return name
        moments = (("Mx", self.Mx[load]), ("My", self.My[load]))
        signs = ", ".join(f"{symbol} {'<' if value < 0 else '>'} 0" for symbol, value in moments if value)
        return f"{name} ({signs})" if signs else name


def cases_of(connection: Connection, units: UnitSystem) -> Iterator[Case]:
    loads = connection.loads
    lifting = loads.V < 0
    for site in sites_of(connection):
        for uplift in (False, True):
            rows = np.flatnonzero(lifting == uplift)
            if not rows.size:
                continue
            Mx, My = loads.Mx[rows], loads.My[rows]
            if connection.options.moment_signs == "any":
                Mx, My = np.outer(Mx, _SIGN_PAIRS[:, 0]).ravel(), np.outer(My, _SIGN_PAIRS[:, 1]).ravel()
                rows = rows.repeat(len(_SIGN_PAIRS))
            yield Case(connection, units, site, uplift, rows, Mx, My)
