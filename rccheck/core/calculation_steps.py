"""Data types for the recorded steps of a calculation."""

from typing import NamedTuple

from rccheck.core.units import QuantityType


class Expr(NamedTuple):
    """A node of a formula's expression tree, with its evaluated value.

    ``op`` is ``symbol``, ``number``, one of ``+ - * / **``, ``neg``, or the name of a function in
    ``rccheck.core.arithmetic``.
    """

    op: str
    value: float
    args: tuple[Expr, ...] = ()
    name: str = ""


class Step(NamedTuple):
    """One calculation step, in base units. ``formula`` is None for an input or a solved value."""

    name: str
    value: float
    quantity_type: QuantityType
    formula: Expr | None = None
    note: str = ""
    """The comment printed beside the step: a string literal, or a ``Message`` if it has arguments or tags."""
