"""Inputs of Machida's formula, and the registry of ductility methods."""

from typing import Any, NamedTuple

from rccheck.formulas.method import MethodRegistry


class DuctilityInputs(NamedTuple):
    """Inputs of Machida's formula, for a cantilever under reversed loading.

    ``a_over_d`` is the hinge span divided by the effective depth ``d``.
    """

    d: float
    a_over_d: float
    pt: float
    pw: float
    fc: float
    fy: float
    sigma_0: float
    aggregate: float = 20.0
    cycles: float = 10
    has_side_bars: bool = True


METHODS: MethodRegistry[Any] = MethodRegistry("ductility")
"""The ductility methods. ``machida`` takes ``DuctilityInputs``; the others take ``ChordRotationInputs``."""
