"""A connection's loads, held by column so that a formula runs over all of them at once."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict

Floats = NDArray[np.float64]


class Load(BaseModel):
    """One factored combination, as the slab applies it to the column."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    name: str
    V: float
    Mx: float = 0.0
    My: float = 0.0
    Vg: float | None = None
    w: float = 0.0


@dataclass(frozen=True)
class LoadSource:
    """Where an imported load came from, and the sums that gave it, in plain text."""

    place: str
    working: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Loads:
    """Read-only columns of equal length. `Vg` equals `V` wherever it was not given."""

    names: tuple[str, ...]
    V: Floats
    Mx: Floats
    My: Floats
    Vg: Floats
    w: Floats

    @classmethod
    def of(cls, loads: Iterable[Load]) -> "Loads":
        rows = list(loads)
        table = np.array([(q.V, q.Mx, q.My, q.V if q.Vg is None else q.Vg, q.w) for q in rows]).reshape(-1, 5)
        table.flags.writeable = False
        return cls(tuple(q.name for q in rows), *table.T)

    def source(self, index: int) -> LoadSource | None:
        """None for a load typed in the deck."""
        return None

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, i: int) -> Load:
        return Load(name=self.names[i], V=self.V[i], Mx=self.Mx[i], My=self.My[i], Vg=self.Vg[i], w=self.w[i])

    def __iter__(self) -> Iterator[Load]:
        return (self[i] for i in range(len(self)))
