"""Values by dotted key, each with its place: the form in which decks, defaults and schedule rows meet."""

from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

from calcreport.deck.places import Where


class Mark(Enum):
    MAPPING = auto()
    LIST = auto()
    FAULTY = auto()  # already reported, so nothing more is said about it


class Entry(NamedTuple):
    value: object  # None removes a default
    where: Where


Layer = dict[str, Entry]  # a holder comes before what it holds; the empty key is the whole

# A connection that sets the key on the left inherits none of those on the right.
_DISPLACES = {
    "slab.h": ("slab.d",),
    "drop.h": ("drop.d",),
    "slab.d": ("slab.cover", "slab.bar"),
    "slab.cover": ("slab.d",),
    "slab.bar": ("slab.d",),
    "column.diameter": ("column.cx", "column.cy"),
    "column.cx": ("column.diameter",),
    "column.cy": ("column.diameter",),
    "position": ("edges",),
    **{f"edges.{side}": ("position",) for side in ("west", "east", "north", "south")},
}


@lru_cache(maxsize=1024)
def holders(key: str) -> tuple[str, ...]:
    """`a.b.c` gives `a`, `a.b` and `a.b.c`."""
    parts = key.split(".")
    return tuple(".".join(parts[:length]) for length in range(1, len(parts) + 1))


def value_in(layer: Layer, key: str) -> object:
    return layer[key].value if key in layer else None


def with_defaults(own: Layer, defaults: Layer) -> Layer:
    if not defaults:
        return own
    blocked = {key for key, entry in own.items() if entry.value is not Mark.MAPPING}
    for key in own.keys() & _DISPLACES.keys():
        if own[key].value is not None:
            blocked.update(_DISPLACES[key])
    kinds = {value_in(layer, "reinforcement.type") for layer in (own, defaults)}
    if len(kinds - {None}) > 1:
        blocked.add("reinforcement")
    return {key: entry for key, entry in defaults.items() if blocked.isdisjoint(holders(key))} | own


def nested(layer: Layer) -> dict[str, Any]:
    """Plain mappings and lists, without what is null or faulty."""
    built: dict[str, Any] = {"": {}}
    for key, (value, _) in layer.items():
        parent, _, name = key.rpartition(".")
        if not key or value is None or parent not in built:
            continue
        holder = built[parent]
        if value is Mark.MAPPING or value is Mark.LIST:
            value = built[key] = {} if value is Mark.MAPPING else []
        if isinstance(holder, list):
            holder.append(value)  # even a faulty one, so that the later ones keep their numbers
        elif value is not Mark.FAULTY:
            holder[name] = value
    whole: dict[str, Any] = built[""]
    return whole
