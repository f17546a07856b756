"""CSA A23.3 against hand calculations. The published example is in test_validation.py."""

from math import pi, sqrt

from pytest import approx

from tests.connections import CORNER, CSA, PLAIN, check_one, failing, named, step

K = 0.65 * sqrt(30)


def test_the_overhang_cap_the_size_factor_and_the_cap_on_root_fc():
    deep = {"column": {"cx": 500, "cy": 700}, "slab": {"h": 400, "d": 350, "fc": 70}}
    values = check_one(CSA, deep, edges={"east": 500}, V=900).values
    assert values["b0"] == 2 * (500 + 175 + 350) + 1050
    assert values["vc"] == approx(0.38 * 0.65 * 8 * 1300 / 1350)


def test_a_round_column_keeps_its_circle():
    values = check_one(CSA, PLAIN, column={"diameter": 400}, V=300, My=40).values
    assert values["b0"] == approx(pi * 600, rel=5e-4)
    assert values["vu"] == approx(300e3 / (pi * 600 * 200) + 0.4 * 40e6 / (pi * 300**2 * 200), rel=2e-3)


def test_prestress_gives_no_benefit_and_says_so():
    result = check_one(CSA, PLAIN, prestress={"fpc": 2}, V=300)
    assert result.values["vc"] == approx(0.38 * K)
    assert "no benefit" in result.warnings[0]


def test_the_one_way_check_is_advice_until_it_is_asked_for():
    result = check_one(CSA, CORNER, V=160, Mx=180, My=60)
    assert (result.status, named(result, "one_way.shear").status) == ("fail", "advice")
    assert any("corner_one_way" in warning for warning in result.warnings)


def test_the_one_way_check_decides_load_by_load():
    loads = [{"name": "moment", "V": 160, "Mx": 180, "My": 60}, {"name": "shear", "V": 200, "Mx": 31.1, "My": 32.1}]
    result = check_one(CSA, CORNER, options={"corner_one_way": True}, loads=loads)
    assert (named(result, "one_way.shear").load, named(result, "shear").load) == ("moment", "shear")
    assert result.utilisation == approx(160 / (230 / 1180 * K * 244))


def test_a_fixed_beta():
    result = check_one(CSA, CORNER, options={"corner_beta": "0.21"}, V=160)
    assert result.values["one_way.V_resist"] == approx(0.21 * K * 244)


def test_the_one_way_check_does_not_decide_above_60_mpa():
    strong = {"h": 250, "d": 200, "fc": 65}
    assert check_one(CSA, CORNER, slab=strong, options={"corner_one_way": True}, V=160, Mx=180, My=60).status == "fail"


def test_the_band_takes_the_whole_moment_across_an_edge_and_its_share_along_it():
    result = check_one(
        CSA, PLAIN, edges={"west": 0}, top_bars={"size": "15M", "fy": 400, "count_x": 4}, V=100, Mx=30, My=60
    )
    assert (result.values["flexure_x.b_slab"], result.values["flexure_y.b_slab"]) == (1120, 760)
    assert step(result, "flexure_y.M") == approx(30 / (1 + 2 / 3 * sqrt(6 / 5)))
    a = 0.85 * 800 * 400 / (0.805 * 0.65 * 30 * 1120)
    check = named(result, "flexure_x.strength")
    assert (check.demand, check.capacity) == approx((60, 0.85 * 800 * 400 * (200 - a / 2) / 1e6))
    assert failing(result) == {"flexure_x.strength"}


def test_a_pass_by_the_one_way_check_alone_gives_the_two_way_ratio():
    result = check_one(CSA, CORNER, options={"corner_one_way": True, "gamma_v": "aci421"}, V=160, Mx=180, My=60)
    assert "two-way ratio is 2.15" in result.warnings[0]


def test_an_outer_section_that_takes_none_of_a_moment_says_so():
    def warnings(per_rail):
        studs = {"type": "studs", "diameter": 12.7, "fy": 300, "s0": 80, "s": 150, "rails": 5, "per_rail": per_rail}
        return " ".join(check_one(CSA, CORNER, reinforcement=studs, V=320, Mx=50, My=20).warnings)

    assert "none of the moment about y′" in warnings(7)
    assert not warnings(6)
