import math

import numpy as np
import pytest

from calcreport.trace.clause import STATICS
from calcreport.trace.expression import atan2, ceil, cos, least, sqrt, where
from calcreport.trace.linear import as_spreadsheet
from calcreport.trace.notation import Prose, latex_symbol, plain, split_prose
from calcreport.trace.numbers import format_number, format_pair, format_ratio
from calcreport.trace.projection import Projection
from calcreport.trace.recorder import Calc
from calcreport.trace.typeset import Fence, Fraction, Number, Operator, Power, Root, Symbol, Upright


def recorded(formula, load=0, **inputs):
    calc = Calc()
    given = {name: calc.given(name, name, name, value, "") for name, value in inputs.items()}
    return Projection(load, "U").step(calc.step("r", "Result", "r", formula(**given), "", STATICS))


def text(row):
    def box(each):
        match each:
            case Symbol():
                return "".join(map("".join, each.atoms))
            case Number():
                return each.text + (f"E{each.exponent}" if each.exponent else "")
            case Operator() | Upright():
                return each.text.replace("\u2009", " ")
            case Fraction():
                return f"[{text(each.over)} over {text(each.under)}]"
            case Root():
                return f"√[{text(each.body)}]"
            case Power():
                return f"{text(each.base)}^{each.exponent}"
            case Fence():
                return each.left + text(each.body) + each.right

    return "".join(map(box, row))


@pytest.mark.parametrize(
    ("formula", "value", "python", "symbols", "numbers"),
    [
        (lambda a, b, c: a - (b - c), 0, "2 - (-3 - (-5))", "a−(b−c)", "2−(−3−(−5))"),
        (lambda a, b, c: (a + b) * c, 5, "(2 + (-3))*(-5)", "(a+b) c", "(2+(−3))×(−5)"),
        (lambda a, b, c: a / (b * c), 2 / 15, "2/(-3*(-5))", "[a over b c]", "[2 over −3×(−5)]"),
        (lambda a, b, c: b**2, 9, "(-3)**2", "b^2", "(−3)^2"),
        (lambda a, b, c: -(b**2), -9, "-((-3)**2)", "−b^2", "−(−3)^2"),
        (lambda a, b, c: (a / b) ** 2, 4 / 9, "(2/(-3))**2", "([a over b])^2", "([2 over −3])^2"),
        (lambda a, b, c: 2 * sqrt(a) * 1e6, 2e6 * math.sqrt(2), "2*sqrt(2)*1e6", "2 √[a]×E6", "2×√[2]×E6"),
        (lambda a, b, c: least(a, abs(c)), 2, "min(2, abs(-5))", "min(a,|c|)", "min(2,|−5|)"),
        (lambda a, b, c: cos(a * 30), 0.5, "cos(radians(2*30))", "cos(a×30°)", "cos(2×30°)"),
    ],
)
def test_one_formula_gives_the_value_and_every_line(formula, value, python, symbols, numbers):
    step = recorded(formula, a=2, b=-3, c=-5)
    assert step.value == pytest.approx(value)
    assert step.substituted == python
    assert tuple(map(text, step.lines)) == (symbols, numbers)


def test_a_spreadsheet_gets_its_own_spelling():
    step = recorded(lambda y, x: atan2(y, x) + ceil(-(x**2)), y=1, x=2)
    cells = {"y": "B1", "x": "B2"}
    assert as_spreadsheet(step.formula, cells.get) == "DEGREES(ATAN2(B2, B1)) + ROUNDUP(ROUND(-(B2^2), 9), 0)"


def test_more_digits_are_printed_where_terms_cancel():
    calc = Calc()
    third = calc.step("t", "Third", "t", calc.given("a", "a", "a", 1000, "") / 3, "", STATICS)
    step = Projection(0, "U").step(calc.step("r", "Rest", "r", third - 333.2, "", STATICS))
    assert eval(step.substituted) == pytest.approx(2 / 15, rel=1e-3)


def test_each_load_prints_the_branch_that_it_took():
    def formula(V):
        return where(V.value > 0, 2 * V, 0 - V)

    loads = np.array([3.0, -4.0])
    assert [recorded(formula, load, V=loads).substituted for load in (0, 1)] == ["2*3", "0 - (-4)"]


@pytest.mark.parametrize(("demand", "capacity"), [(math.nan, 1.0), (1.0, -1.0), (1 + 1e-8, 1.0)])
def test_a_check_that_cannot_be_trusted_fails(demand, capacity):
    calc = Calc()
    sides = calc.given("a", "a", "a", demand, ""), calc.given("b", "b", "b", capacity, "")
    assert calc.check("k", "Check", *sides, STATICS).failing


def test_a_key_cannot_be_recorded_twice():
    calc = Calc()
    calc.given("a", "a", "a", 1, "")
    with pytest.raises(KeyError):
        calc.given("a", "a", "a", 2, "")


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (-0.0, "0"),
        (0.00012344, "0.0001234"),
        (1.95, "1.95"),
        (40131.4, "40131"),
        (12203e6, "1.220e10"),
        (9.99996, "10.00"),
        (1.40007, "1.400"),
        (0.1 + 0.2, "0.3"),
    ],
)
def test_numbers(value, printed):
    assert format_number(value) == printed


@pytest.mark.parametrize(
    ("ratio", "printed"),
    [(1.0004, "1.0004"), (0.9999, "0.9999"), (1 + 1e-12, "1.00"), (0.001, "0.001"), (1.117, "1.12")],
)
def test_a_ratio_shows_which_side_of_one_it_is_on(ratio, printed):
    assert format_ratio(ratio) == printed


def test_a_demand_just_over_its_capacity_does_not_print_as_equal():
    assert format_pair(1.35302, 1.353) == ("1.35302", "1.353")


def test_symbols():
    assert latex_symbol("v_{c,β}") == r"v_{c,\beta}"
    assert latex_symbol("φ f′_c") == r"\phi f'_c"
    assert plain(Prose("Raised $γ_f$")) == "Raised γf"
    assert split_prose("costs $5 or $6") == ("costs $5 or $6",)
