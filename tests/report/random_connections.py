"""Checked connections for the figure, schedule and workbook tests, from the plain to the awkward."""

import json
import random
import tempfile
from functools import cache
from pathlib import Path

import calcreport
from calcreport.errors import CalcreportError

STANDARDS = [
    ("ACI 318-19", "SI"),
    ("ACI 318-19", "US"),
    ("ACI 318-14", "US"),
    ("CSA A23.3-14", "SI"),
    ("AS 3600:2018", "SI"),
]
AWKWARD_TEXTS = ["R&D #2 50% <b>", "{{7*7}}", "\\input", "=C_1$", "Zoë Łukasz", "$x^2$"]


def checked(*connections, code="ACI 318-19", units="SI"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "deck.json"
        path.write_text(json.dumps({"code": code, "units": units, "connections": connections}), "utf-8")
        return calcreport.check(calcreport.load(path))


def plain_connection(id="A1", V=500, **keys):
    return {
        "id": id,
        "column": {"cx": 400, "cy": 400},
        "slab": {"h": 250, "d": 200, "fc": 30},
        "loads": [{"name": "ULS", "V": V}],
        **keys,
    }


def studs(**keys):
    return {
        "type": "studs",
        "diameter": 12.7,
        "fy": 350,
        "s0": 80,
        "s": 100,
        "rails": 8,
        "per_rail": 6,
        **keys,
    }


@cache
def random_result(code, units, count):
    """The same connections on every run. Those that the program refuses are drawn again."""
    chance = random.Random(f"{code} {units}")
    accepted = []
    for _ in range(5 * count):
        connection = _random_connection(chance, f"C{len(accepted) + 1}", code, units)
        try:
            checked(connection, code=code, units=units)
        except CalcreportError:
            continue
        accepted.append(connection)
        if len(accepted) == count:
            return checked(*accepted, code=code, units=units)
    raise AssertionError("nearly every random connection was refused")


def _random_connection(chance, id, code, units):
    us, australian = units == "US", code.startswith("AS")

    def length(*millimetres):
        return chance.choice(millimetres) / (25 if us else 1)

    def sometimes(share):
        return chance.random() < share

    h = length(180, 250, 400)
    d = 0.8 * h
    cx, cy = length(200, 400, 650, 1500), length(200, 400, 650, 1500)
    connection = {
        "id": id,
        "column": {"cx": cx, "cy": cy},
        "slab": {"h": h, "d": d, "fc": 4500 if us else 32},
    }
    if sometimes(0.25):
        cx = cy = length(300, 500, 900)
        connection["column"] = {"diameter": cx}
    sides = [chance.choice(pair) for pair in (("west", "east"), ("north", "south")) if sometimes(0.4)]
    if sides:
        connection["edges"] = {side: length(0, 0, 40, 150, 600, 2500, 12000) for side in sides}
    if sometimes(0.25):
        size = {"bx": cx + length(500, 2000, 4000), "by": cy + length(500, 2000, 4000)}
        connection["drop"] = {**size, "h": 1.5 * h, "d": d + 0.5 * h}
    if australian and sides and sometimes(0.5):
        connection["spandrel"] = {"width": length(300, 450), "depth": 2 * h}
    connection["openings"] = openings = []
    for _ in range(chance.choice((0, 0, 1, 2, 5))):
        bx, by = length(100, 300, 800, 3000), length(100, 300, 800)
        size = {"diameter": by} if sometimes(0.3) else {"bx": bx, "by": by}
        x = (cx + size.get("bx", by)) / 2 + length(100, 400, 1200, 15000)
        y = length(-1500, -600, 0, 250, 900)
        x *= 1 if "west" in sides else -1 if "east" in sides else chance.choice((1, -1))
        y = (abs(y) + by) * (1 if "south" in sides else -1) if {"north", "south"} & {*sides} else y
        openings.append({"x": x, "y": y, **size})

    force = (2 * (cx + cy) + 4 * d) * d * (200 if us else 1.35) / 1000 / (1 + 0.6 * len(sides))
    moment = force * d / (12 if us else 1000)
    connection["loads"] = [
        {
            "name": name,
            "V": round(force * chance.uniform(0.4, 1.1), 1),
            **{key: round(moment * chance.choice((0, 0.3, -0.5, 1.5)), 1) for key in ("Mx", "My")},
        }
        for name in chance.sample(["1.2D+1.6L", "Wind " * 20, *AWKWARD_TEXTS], 2)
    ]
    if sometimes(0.4):
        kind = chance.choice(("studs", "stirrups"))
        counts = ("rails", "per_rail") if kind == "studs" else ("legs", "lines")
        given = dict(zip(counts, (chance.choice((8, 11, 16)), chance.choice((2, 6, 14))), strict=True))
        sizes = {"diameter": length(12.5), "fy": 50000 if us else 350, "s0": 0.4 * d, "s": d / 2}
        connection["reinforcement"] = {"type": "fitments"} if australian else {"type": kind, **sizes, **given}
    elif not australian and sometimes(0.3):
        connection["top_bars"] = {"size": length(16), "fy": 60000 if us else 400}
    return connection
