"""Given layouts of studs and stirrups, against hand calculations."""

from math import hypot, pi, radians, sqrt, tan

import pytest
from pytest import approx

from calcreport.geometry.polygons import clear_distance
from calcreport.geometry.primitives import Circle, towards
from tests.connections import ACI14, ACI19, CSA, PLAIN, check_one, failing, named, random_results

ROOT_30 = sqrt(30)
STUD = pi * 12.7**2 / 4
STUDS = {"type": "studs", "diameter": 12.7, "fy": 350, "s0": 80, "s": 100, "rails": 8, "per_rail": 8}
STIRRUPS = {"type": "stirrups", "diameter": 10, "fy": 420, "s0": 50, "s": 100, "legs": 16, "lines": 9}
DROP = {"bx": 1600, "by": 1600, "h": 340, "d": 300}


def test_studs_to_aci():
    result = check_one(ACI19, PLAIN, reinforcement={**STUDS, "fy": 500}, V=800)
    vs = 8 * STUD * 420 / (2400 * 100)
    octagon = 1600 + 4 * hypot(780, 780) + 8 * 200 * tan(radians(22.5))
    expected = {
        "vc_reinforced": 0.25 * ROOT_30,
        "vs": vs,
        "v_resist": 0.75 * (0.25 * ROOT_30 + vs),
        "v_ceiling": 0.75 * 0.66 * ROOT_30,
        "outer.b0": octagon,
        "outer.vu": 800e3 / (octagon * 200),
        "outer.v_resist": 0.75 * 0.17 * ROOT_30,
    }
    assert {key: result.values[key] for key in expected} == approx(expected)
    assert result.verdict == "pass"


def test_stirrups_to_csa():
    thick = {"h": 340, "d": 300, "fc": 30}
    values = check_one(CSA, PLAIN, slab=thick, reinforcement=STIRRUPS, V=900).values
    k = 0.65 * ROOT_30
    assert (values["vc_reinforced"], values["v_ceiling"]) == approx((0.19 * k, 0.55 * k))
    assert values["vs"] == approx(0.85 * 16 * pi * 25 * 420 / (2800 * 100))


def test_the_size_factor_reaches_the_zone_and_the_outer_section_in_318_19():
    values = check_one(ACI19, PLAIN, slab={"h": 450, "d": 400, "fc": 30}, reinforcement=STIRRUPS, V=900).values
    vc = 0.17 * sqrt(2 / 2.6) * ROOT_30
    assert (values["vc_reinforced"], values["outer.v_resist"]) == approx((vc, 0.75 * vc))


@pytest.mark.parametrize(
    ("code", "layout", "more", "key"),
    [
        (ACI19, {**STUDS, "s0": 105}, {}, "first_line"),
        (ACI19, {**STUDS, "s": 155}, {}, "spacing"),
        (ACI19, {**STUDS, "s": 105, "rails": 12, "per_rail": 14}, {"V": 1000}, "spacing"),
        (ACI19, {**STUDS, "diameter": 9.5}, {}, "least_steel"),
        (ACI19, {**STUDS, "diameter": 19.1, "rails": 7}, {}, "rails"),
        (ACI19, {**STUDS, "per_rail": 1}, {"V": 200}, "lines"),
        (ACI19, STUDS, {"column": {"cx": 400, "cy": 410}}, "gap"),
        (ACI19, {**STUDS, "per_rail": 4}, {"V": 800}, "outer.shear"),
        (ACI19, {**STIRRUPS, "s": 105}, {}, "spacing"),
        (ACI19, {**STIRRUPS, "diameter": 13}, {}, "diameter"),
        (ACI19, {**STIRRUPS, "diameter": 8, "s": 70}, {"slab": {"h": 180, "d": 145, "fc": 30}}, "depth"),
        (CSA, {**STUDS, "s0": 85}, {}, "first_line"),
        (CSA, {**STUDS, "s0": 65}, {}, "first_line_min"),
        (CSA, {**STUDS, "per_rail": 4}, {}, "extent"),
        (CSA, STIRRUPS, {}, "depth"),
    ],
)
def test_each_rule_fails_a_layout_on_its_own(code, layout, more, key):
    assert failing(check_one(code, PLAIN, reinforcement=layout, **{"V": 400, **more})) == {key}


def test_no_amount_of_steel_passes_the_ceiling():
    heavy = {**STUDS, "diameter": 19.1, "rails": 16, "per_rail": 25}
    result = check_one(ACI19, PLAIN, reinforcement=heavy, V=1320)
    assert "ceiling" in failing(result)
    assert result.utilisation == approx(2.75 / (0.75 * 0.66 * ROOT_30))


def test_a_rail_that_starts_in_a_shadow_adds_nothing():
    # The first stud at (280, 200) is on the line to this opening, which no rail reaches.
    result = check_one(ACI19, PLAIN, openings=[{"x": 700, "y": 500, "diameter": 100}], reinforcement=STUDS, V=400)
    assert result.values["vs"] == approx(7 * STUD * 350 / (result.values["b0"] * 100))


def test_the_outer_section_opens_to_an_edge_that_the_inner_one_does_not_reach():
    result = check_one(ACI19, PLAIN, edges={"west": 1200}, reinforcement=STUDS, V=400)
    assert result.position == "interior"
    assert result.values["outer.b0"] == approx(400 + 2 * hypot(780, 780) + 2 * 1600 + 4 * 200 * tan(radians(22.5)))


def test_the_outer_section_takes_the_drops_depth_only_inside_it():
    inside, outside = (
        check_one(ACI14, PLAIN, drop=DROP, reinforcement={**STUDS, "per_rail": n}, V=500).values for n in (4, 5)
    )
    assert inside["outer.vu"] * inside["outer.b0"] == approx(500e3 / 300)
    assert outside["outer.vu"] * outside["outer.b0"] == approx(500e3 / 200)


def test_rails_that_cross_the_drops_section_reinforce_it_at_the_slabs_spacing():
    layout = {**STUDS, "diameter": 19.1, "s": 200, "rails": 16}
    result = check_one(ACI14, PLAIN, drop=DROP, reinforcement=layout, V=900)
    vs = 16 * pi * 19.1**2 / 4 * 350 / (7200 * 200)
    assert result.values["drop.v_resist"] == approx(0.75 * (0.25 * ROOT_30 + vs))
    assert named(result, "drop.spacing").capacity == 150
    assert failing(result) == {"drop.spacing"}


@pytest.mark.parametrize("code", [ACI19, CSA])
def test_no_stud_stands_in_an_opening_or_off_the_slab(code):
    def with_studs(rng, connection):
        return {**connection, "reinforcement": {**STUDS, "rails": rng.randint(8, 17), "per_rail": 14}}

    shortened = 0
    for _, result in random_results(code, 50, "studs", with_studs, extras=False):
        drawing = result.working.drawing
        for rail in drawing.layout.rails:
            shortened += len(rail.studs) < 14
            assert len(rail.studs) == 14 or not rail.counts
            for stud in rail.studs:
                assert all(towards(side, stud) <= edge + 1e-6 for side, edge in drawing.edges.items())
                assert all(clear_distance(Circle(12.7, *stud), each.shape) > 0 for each in drawing.openings)
    assert shortened > 5


def test_an_added_uplift_load_relaxes_no_limit():
    loads = [{"name": "down", "V": 500}, {"name": "up", "V": -1}]
    assert "first_line_min" in failing(check_one(CSA, PLAIN, drop=DROP, reinforcement=STUDS, loads=loads))


def test_with_studs_the_drift_rule_takes_the_ordinary_vc():
    result = check_one(ACI19, PLAIN, prestress={"fpc": 3}, seismic={"drift": 0.015}, reinforcement=STUDS, V=300, w=10)
    assert named(result, "seismic.drift").capacity == approx(0.035 - 0.625 / (0.75 * 0.33 * ROOT_30) / 20)


def test_a_rail_along_a_flush_edge_is_set_in():
    rails = check_one(ACI19, PLAIN, edges={"west": 0}, reinforcement=STUDS, V=200).working.drawing.layout.rails
    assert min(x for rail in rails for x, _ in rail.studs) == approx(-150)
