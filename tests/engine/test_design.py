"""Designed layouts and remedies, tried as a user would try them: by putting them in the deck."""

import itertools

import pytest

from calcreport import InputError
from tests.connections import (
    ACI14,
    ACI19,
    AS,
    CODES,
    CORNER,
    CSA,
    PLAIN,
    check_one,
    failing,
    merged,
    named,
    random_results,
)

COUNTS = {"studs": ("rails", "per_rail"), "stirrups": ("legs", "lines")}


def wanting(steel, **fixed):
    def adapt(rng, connection):
        connection.pop("top_bars", None)
        connection.get("options", {}).pop("gamma_f", None)
        return {**connection, "reinforcement": {"type": steel, **fixed}}

    return adapt


def passes(code, connection, **more):
    try:
        return check_one(code, connection, **more).status == "pass"
    except InputError:
        return False


@pytest.mark.parametrize("code", [ACI19, ACI14, CSA])
@pytest.mark.parametrize("steel", COUNTS)
def test_a_design_passes_as_given_and_fails_with_one_line_fewer(code, steel):
    designs = 0
    for connection, result in random_results(code, 40, steel, wanting(steel), ratio=(0.7, 1.1)):
        if result.reinforcement is None:
            continue
        designs += 1
        layout, lines = dict(result.reinforcement), COUNTS[steel][1]
        again = check_one(code, connection, reinforcement=layout)
        assert (result.designed, again.verdict, again.utilisation) == (True, "pass", result.utilisation)
        assert layout["s"] % 5 == layout["s0"] % 5 == 0
        assert not passes(code, connection, reinforcement={**layout, lines: layout[lines] - 1})
    assert designs >= 3


@pytest.mark.parametrize("code", [ACI19, CSA])
def test_trying_layouts_one_by_one_finds_none_that_the_design_missed(code):
    compared = 0
    for connection, result in random_results(code, 12, "brute", wanting("studs"), extras=False, ratio=(0.9, 1.5)):
        if result.verdict == "pass":
            continue
        found = result.reinforcement
        most = found["rails"] * found["per_rail"] if found else 1000
        d = connection["slab"]["d"]
        s0 = (0.4 if code == CSA else 0.5) * connection.get("drop", connection["slab"])["d"] // 5 * 5
        for rails, lines, s in itertools.product(range(4, 19, 2), range(2, 22, 2), (d / 2, 0.75 * d // 5 * 5)):
            if rails * lines < most:
                layout = {"diameter": 19.1, "fy": 350, "s0": s0, "s": s, "rails": rails, "per_rail": lines}
                assert not passes(code, connection, reinforcement={"type": "studs", **layout}), (connection, layout)
        compared += 1
    assert compared >= 6


def test_among_equal_counts_the_least_steel_and_then_the_widest_spacing():
    # vs = 1.458/0.75 − 1.369 = 0.575 MPa is under the minimum of 0.931, which needs Av/s = 6.385 mm²/mm.
    # The outer section needs 5011 mm, so a reach of 486. Eight rails of four reach 100 + 3s, so s ≥ 130.
    # At that spacing 9.5 mm studs are too small, and 12.7 mm ones are enough up to the limit of 150.
    layout = check_one(ACI19, PLAIN, reinforcement={"type": "studs"}, V=700).reinforcement
    assert dict(layout) == {
        "type": "studs",
        "diameter": 12.7,
        "fy": 350,
        "s0": 100,
        "s": 150,
        "rails": 8,
        "per_rail": 4,
    }


def test_given_values_are_kept():
    layout = check_one(ACI19, PLAIN, reinforcement={"type": "studs", "s": 90, "rails": 12}, V=700).reinforcement
    assert (layout["s"], layout["rails"]) == (90, 12)


def test_nothing_is_designed_where_none_is_needed():
    result = check_one(ACI19, PLAIN, reinforcement={"type": "studs", "s": 90}, V=300)
    assert (result.reinforcement, result.verdict) == (None, "pass")
    assert "not used" in result.warnings[0]


@pytest.mark.parametrize(
    ("wanted", "V", "words"),
    [
        ({"type": "studs"}, 700, "above the ceiling of 2.67 MPa"),
        ({"type": "studs", "s": 200}, 320, "the given s of 200 is over its limit"),
        ({"type": "studs", "per_rail": 3}, 320, "does not reach far enough"),
        ({"type": "stirrups"}, 280, "Thickness for stirrups"),
    ],
)
def test_where_there_is_no_design_the_connection_fails_and_says_why(wanted, V, words):
    result = check_one(CSA, CORNER, reinforcement=wanted, V=V, Mx=50, My=20)
    assert (result.status, result.reinforcement, result.designed) == ("fail", None, False)
    assert words in named(result, "design").reason


def test_the_drift_rule_alone_calls_for_a_design():
    result = check_one(ACI19, PLAIN, seismic={"drift": 0.025}, reinforcement={"type": "studs"}, V=300)
    layout = result.reinforcement
    assert result.values["vs"] >= 0.29 * 30**0.5
    assert layout["s0"] + (layout["per_rail"] - 1) * layout["s"] >= 4 * 240


@pytest.mark.parametrize("code", CODES)
def test_each_remedy_passes_in_the_deck_and_one_step_less_does_not(code):
    steps = {"Slab depth": ("slab", ("h", "d"), 5), "Concrete strength": ("slab", ("fc",), 1)}
    worked = set()
    for connection, result in random_results(code, 14, "remedy", ratio=(0.7, 1.2)):
        before = (result.status, result.utilisation)
        for remedy in result.remedies:
            assert remedy.text
            if remedy.change is None:
                continue
            worked.add(remedy.name)
            mended = merged(connection, remedy.change)
            assert passes(code, mended), (connection, remedy)
            if remedy.name in steps and "drop" not in connection:
                part, keys, step = steps[remedy.name]
                assert not passes(code, merged(mended, {part: {key: mended[part][key] - step for key in keys}}))
        assert (result.status, result.utilisation) == before
    assert {"Slab depth", "Column size", "Drop panel"} <= worked


@pytest.mark.parametrize(
    ("code", "load", "own"),
    [
        (ACI19, {"V": 150, "Mx": 70, "My": 70}, {"Raised γf": True, "Studs": True, "Stirrups": True}),
        (CSA, {"V": 160, "Mx": 180, "My": 60}, {"One-way check": True, "Studs": False, "Stirrups": False}),
        (AS, {"V": 250, "Mx": 70, "My": 70}, {"Fitments": True}),
    ],
)
def test_each_standard_offers_its_own_remedies(code, load, own):
    result = check_one(code, CORNER, **load)
    assert failing(result) == {"shear"}
    assert {remedy.name: remedy.change is not None for remedy in result.remedies[4:]} == own


def test_studs_are_designed_where_the_least_raise_would_overload_the_top_bars():
    given = {
        "column": {"cx": 300, "cy": 300},
        "edges": {"west": 0},
        "options": {"gamma_f": "least"},
        "V": 180,
        "My": 135,
    }
    given["top_bars"] = {"size": 16, "fy": 420, "count_x": 6}
    assert failing(check_one(ACI19, PLAIN, **given)) == {"flexure_x.strength"}
    assert check_one(ACI19, PLAIN, reinforcement={"type": "studs"}, **given).designed
