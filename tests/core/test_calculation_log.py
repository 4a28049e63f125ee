import pickle

import pytest

from rccheck.core.arithmetic import get_expression, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE, RATIO, make_formula_unit


def evaluate_formula(log):
    a, b = log.record_input("a", 9.0), log.record_input("b", 2.0)
    return log.record_result("c", minimum(1 - sqrt(a) / b**2, 5), FORCE)


def format_expression(expr):
    if expr.args:
        return f"{expr.op}({', '.join(map(format_expression, expr.args))})"
    return expr.name or f"{expr.value:g}"


def test_formula_is_traced_only_with_explain():
    untraced, traced = CalculationLog(), CalculationLog(explain=True)
    assert evaluate_formula(untraced) == evaluate_formula(traced) == 0.25
    assert (type(evaluate_formula(untraced)), untraced.steps) == (float, None)
    assert format_expression(traced.steps[-1].formula) == "min(-(1, /(sqrt(a), **(b, 2))), 5)"
    assert untraced.values == traced.values == {"c": 0.00025}
    assert get_expression(evaluate_formula(traced)).name == "c"


def test_optional_bound_warns_and_can_be_disabled():
    log = CalculationLog()
    assert log.apply_optional_bound("pw", 0.015, RATIO, high=0.012) == 0.012
    assert log.warnings == ["limit: pw = 1.5% is limited to 1.2%"]
    assert CalculationLog(limits=False).apply_optional_bound("pw", 0.015, RATIO, high=0.012) == 0.015


@pytest.mark.parametrize(("value", "is_in_range"), [(3, True), (0.3 / 0.1, True), (2.999, False), (6.001, False)])
def test_validity_range_tolerates_round_off(value, is_in_range):
    log = CalculationLog()
    log.check_validity_range("a/d", value, low=3, high=6)
    assert log.in_range is is_in_range


def test_branch_does_not_modify_parent_log():
    parent = CalculationLog(explain=True)
    branch = parent.create_branch()
    branch.mark_out_of_range("x")
    evaluate_formula(branch)
    assert (parent.in_range, parent.warnings, parent.values, parent.steps) == (True, [], {}, [])


def test_quantity_types_survive_pickle_round_trip():
    assert pickle.loads(pickle.dumps(RATIO)) is RATIO
    assert pickle.loads(pickle.dumps(make_formula_unit("cm"))) == make_formula_unit("cm")
