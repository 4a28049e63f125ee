import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from step_verification import evaluate_expression

from rccheck.core.arithmetic import TracedFloat, cbrt, get_expression, maximum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.calculation_steps import Expr
from rccheck.reports.calculation.notation import (
    format_formula,
    format_numeral,
    format_symbol,
    merge_fragments,
    render_formula,
)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("beta_0", "β0"),
        ("sigma_re", "σre"),
        ("tan_theta", "tanθ"),
        ("mu_phi", "μφ"),
        ("fwy′", "fwy′"),
        ("a/d", "a/d"),
        ("a/d′", "(a/d)′"),
        ("Mu", "Mu"),
        ("M_load", "M_load"),
        ("safety_factor", "safety factor"),
    ],
)
def test_symbol_names_are_typeset(name, expected):
    assert format_symbol(name) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (lambda a, b, c: a - (b - c), "a - (b - c)"),
        (lambda a, b, c: a - b - c, "a - b - c"),
        (lambda a, b, c: a / (b * c), "a / (b·c)"),
        (lambda a, b, c: a / b * c, "(a / b)·c"),
        (lambda a, b, c: a * (b / c) * 2, "(a·b / c)·2"),
        (lambda a, b, c: (a + b) * c, "(a + b)·c"),
        (lambda a, b, c: (a**b) ** c, "(a^b)^c"),
        (lambda a, b, c: a**-0.25, "a^(-0.25)"),
        (lambda a, b, c: a ** (2 / 3), "a^(2/3)"),
        (lambda a, b, c: (-a) ** 2 - -b, "(-a)^2 - (-b)"),
        (lambda a, b, c: maximum(abs(a / b), sqrt(c)), "max(|a / b|, √(c))"),
        (lambda a, b, c: math.pi * a / math.sqrt(3), "π·a / √(3)"),
    ],
)
def test_formula_has_only_required_brackets(formula, expected):
    log = CalculationLog(explain=True)
    assert format_formula(get_expression(formula(*(log.record_input(name, 2.0) for name in "abc")))) == expected


def test_quotient_name_is_bracketed_as_divisor():
    span = CalculationLog(explain=True).record_input("a/d", 2.0)
    assert format_formula(get_expression(1.4 / span + span)) == "1.4 / (a/d) + a/d"


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((0.006314019,), "0.006314"),
        ((2026.8,), "2026.8"),
        ((123456.789,), "123457"),
        ((3.40312345e-5,), "34.03e-6"),
        ((520e3, 4, 3), "520e3"),
        ((-6.84561234e8, 5, 6), "-684.56e6"),
        ((-0.0,), "0"),
    ],
)
def test_numerals_use_calculator_notation(arguments, expected):
    assert format_numeral(*arguments) == expected


OPERATIONS = [
    lambda x, y: x + y,
    lambda x, y: x - y,
    lambda x, y: x * y,
    lambda x, y: x / y if abs(y) > 0.01 else -x,
    lambda x, y: x**2 - y,
    lambda x, y: -x * cbrt(y),
    lambda x, y: abs(x) ** -0.5 + y if abs(x) > 0.01 else y,
    maximum,
]
FORMULAS = st.recursive(
    st.sampled_from([-3.0, -0.5, 2.0, 7.0, 4e6]).map(lambda value: TracedFloat(Expr("symbol", value, name="x"))),
    lambda parts: st.builds(lambda apply, x, y: apply(x, y), st.sampled_from(OPERATIONS), parts, parts),
    max_leaves=6,
)


@given(FORMULAS)
def test_rendered_formula_evaluates_to_traced_value(number):
    text = merge_fragments(render_formula(number.expr, number_formatter=lambda leaf: format_numeral(leaf.value))).text
    assert evaluate_expression(text) == pytest.approx(float(number), rel=1e-6, abs=1e-6)
