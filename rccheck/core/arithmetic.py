"""Floats that record their expression tree, and the functions that formulas use instead of ``math``.

Formulas are written with Python's arithmetic operators. With ``float`` operands there is no tracing overhead. With
``TracedFloat`` operands, each operation also extends the expression tree, so the printed calculation steps always match
the code. With ``Column`` operands, they calculate many rows at once. The built-in ``min``, ``max`` and ``float`` and
the ``math`` functions would discard the tree and split the rows, so formulas use this module's functions instead.
"""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, Self, cast

import numpy as np

from rccheck.core.calculation_steps import Expr
from rccheck.core.columns import Column, get_array


def _make_operator(op: str, operation: Callable[[float, float], float], *, reflected: bool = False) -> Any:
    def apply_operator(self: float, other: object) -> Any:
        if not isinstance(other, int | float):
            return NotImplemented
        left, right = (other, self) if reflected else (self, other)
        value = operation(float(left), float(right))
        return TracedFloat(Expr(op, value, (get_expression(left), get_expression(right))))

    return apply_operator


class TracedFloat(float):
    """A float that carries the expression tree from which it was calculated."""

    __slots__ = ("expr",)
    expr: Expr

    def __new__(cls, expr: Expr) -> Self:
        number = super().__new__(cls, expr.value)
        number.expr = expr
        return number

    __add__, __radd__ = _make_operator("+", operator.add), _make_operator("+", operator.add, reflected=True)
    __sub__, __rsub__ = _make_operator("-", operator.sub), _make_operator("-", operator.sub, reflected=True)
    __mul__, __rmul__ = _make_operator("*", operator.mul), _make_operator("*", operator.mul, reflected=True)
    __truediv__ = _make_operator("/", operator.truediv)
    __rtruediv__ = _make_operator("/", operator.truediv, reflected=True)
    __pow__, __rpow__ = _make_operator("**", math.pow), _make_operator("**", math.pow, reflected=True)

    def __neg__(self) -> float:
        return _trace_call("neg", -float(self), (self,))

    def __abs__(self) -> float:
        return _trace_call("abs", abs(float(self)), (self,))


def get_expression(value: float) -> Expr:
    """Return the expression tree of ``value``, or a constant node for an untraced float."""
    return value.expr if isinstance(value, TracedFloat) else Expr("number", float(value))


def _trace_call(op: str, result: float, args: Sequence[float]) -> float:
    for arg in args:
        if type(arg) is TracedFloat:
            return TracedFloat(Expr(op, float(result), tuple(map(get_expression, args))))
    return result


def to_number(value: float) -> float:
    """Return ``value`` without its expression tree."""
    return value if type(value) is Column else float(value)  # type: ignore[comparison-overlap]


def _make_reduction(
    op: str, function: Callable[[Sequence[float]], float], array_function: np.ufunc
) -> Callable[..., float]:
    def reduce_values(*values: float) -> float:
        if Column in map(type, values):
            return cast(float, Column(reduce(array_function, map(get_array, values))))
        return _trace_call(op, function(values), values)

    return reduce_values


minimum = _make_reduction("min", min, np.minimum)
maximum = _make_reduction("max", max, np.maximum)


def clamp(value: float, low: float, high: float) -> float:
    return minimum(maximum(value, low), high)


def sum_terms(values: Sequence[float]) -> float:
    """Sum ``values`` without the leading ``0 +`` that the built-in ``sum`` would record."""
    return sum(values[1:], values[0]) if values else 0.0


def _make_traced_function(
    op: str, function: Callable[[float], float], array_function: np.ufunc
) -> Callable[[float], float]:
    """Wrap the unary ``function`` so that a call on a ``TracedFloat`` is recorded as a node named ``op``."""

    def apply_function(value: Any) -> Any:
        if type(value) is float:
            return function(value)
        if type(value) is Column:
            return Column(array_function(value.array))
        return _trace_call(op, function(value), (value,))

    return apply_function


sqrt = _make_traced_function("sqrt", math.sqrt, np.sqrt)
cbrt = _make_traced_function("cbrt", math.cbrt, np.cbrt)
ln = _make_traced_function("ln", math.log, np.log)
sin = _make_traced_function("sin", math.sin, np.sin)
cos = _make_traced_function("cos", math.cos, np.cos)
atan = _make_traced_function("atan", math.atan, np.arctan)


def hypot(*values: float) -> float:
    """Return the Euclidean norm of ``values``."""
    return sqrt(sum_terms([value**2 for value in values]))
