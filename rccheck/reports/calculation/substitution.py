"""Substitution of values into formulas, with the fewest digits that reproduce the printed result."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from functools import partial

from rccheck.core import arithmetic
from rccheck.core.calculation_steps import Expr, Step
from rccheck.core.units import CURVATURE, FORCE, MOMENT, RATIO, QuantityType, UnitSystem, format_number
from rccheck.reports.calculation.notation import format_numeral

RESULT_DIGITS = 4
"""Number of significant digits in a printed result, and the minimum number in a substituted value."""
_MAX_DIGITS = 15
_ROUND_OFF_TOLERANCE = 1e-11
_PREFERRED_POWERS = {FORCE.name: 3, MOMENT.name: 6}
"""Preferred exponent of substituted values, by quantity type name.

The mantissa then equals the value in kN or kN·m: 520 kN is printed in N as 520e3, and 620 kN·m in N·mm as 620e6.
"""


def _add_with_cancellation(left: float, right: float) -> float:
    return 0.0 if abs(left + right) < _ROUND_OFF_TOLERANCE * abs(left) else left + right


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": _add_with_cancellation,
    "-": lambda left, right: _add_with_cancellation(left, -right),
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
}


def iter_leaves(expr: Expr) -> Iterator[Expr]:
    if not expr.args:
        yield expr
    for arg in expr.args:
        yield from iter_leaves(arg)


def _evaluate_expr(expr: Expr, get_value: Callable[[Expr], float]) -> float:
    if not expr.args:
        return get_value(expr)
    operation = _OPERATIONS.get(expr.op) or getattr(arithmetic, expr.op)
    return operation(*(_evaluate_expr(arg, get_value) for arg in expr.args))


def get_display_value(step: Step) -> float:
    """Return the value of ``step``, or zero if the terms of its formula cancel to within round-off."""
    if step.formula and abs(step.value) < 1e-3 and not _evaluate_expr(step.formula, lambda leaf: leaf.value):
        return 0.0
    return step.value


def format_value_and_unit(
    value: float, quantity_type: QuantityType, system: UnitSystem = "SI", digits: int = RESULT_DIGITS
) -> tuple[str, str]:
    """Return the number and the unit to print in ``system`` for ``value``, which is in base units."""
    if quantity_type is RATIO:
        return format_number(100 * value, digits), "%"
    value = quantity_type.convert_to(system, value)
    is_small = quantity_type is CURVATURE or 0 < abs(value) < 1e-4
    number = format_numeral(float(f"{value:.{digits}g}")) if is_small else format_number(value, digits)
    return number, quantity_type.get_unit(system)


def build_number_formatter(
    step: Step, quantity_types: Mapping[str, QuantityType], result_digits: int = RESULT_DIGITS
) -> Callable[[Expr], str]:
    """Return a function that formats the values substituted into the formula of ``step``.

    The function uses the fewest digits with which the printed formula evaluates to the printed result, to
    ``result_digits`` significant digits. ``quantity_types`` maps each symbol name to its quantity type.
    """

    def format_leaf(digits: int, leaf: Expr) -> str:
        if leaf.op == "number":
            return format_numeral(leaf.value, max(digits, 6))
        quantity_type = quantity_types.get(leaf.name)
        return format_numeral(leaf.value, digits, _PREFERRED_POWERS.get(quantity_type.name, 0) if quantity_type else 0)

    expected = format_value_and_unit(get_display_value(step), step.quantity_type, digits=result_digits)
    for digits in range(RESULT_DIGITS, _MAX_DIGITS):
        number_formatter = partial(format_leaf, digits)
        if (
            step.formula is None
            or _recalculate_result(step.formula, number_formatter, step.quantity_type, result_digits) == expected
        ):
            return number_formatter
    return partial(format_leaf, _MAX_DIGITS)


def _recalculate_result(
    formula: Expr, number_formatter: Callable[[Expr], str], quantity_type: QuantityType, result_digits: int
) -> tuple[str, str] | None:
    try:
        value = _evaluate_expr(formula, lambda leaf: float(number_formatter(leaf)))
        return format_value_and_unit(value, quantity_type, digits=result_digits)
    except ArithmeticError, ValueError:
        return None
