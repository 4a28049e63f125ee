"""Bracketed root finding."""

from collections.abc import Callable
from math import isfinite

from rccheck.core.messages import Message


class SolverError(ArithmeticError):
    """A root was not bracketed, or a solved point is not in axial equilibrium."""


class UnstableSectionError(SolverError):
    """A section carries the axial force under uniform strain, but no stable curve starts from that state."""


def find_root(f: Callable[[float], float], low: float, high: float, tolerance: float = 0.0) -> float:
    """Find a sign change of ``f`` between ``low`` and ``high`` by Chandrupatla's method.

    The result is accurate to 13 digits, or to ``tolerance`` if that is larger.
    """
    a, b = float(low), float(high)
    fa, fb = float(f(a)), float(f(b))
    if fa == 0 or fb == 0:
        return a if fa == 0 else b
    if not (fa < 0 < fb or fb < 0 < fa):
        raise SolverError(Message("no root is bracketed between {low} and {high}", low=f"{low:g}", high=f"{high:g}"))
    floor, step = max(tolerance / 2, 1e-18 * abs(b - a)), 0.5
    for _ in range(300):
        x = a + step * (b - a)
        fx = float(f(x))
        if not isfinite(fx):
            break
        if (fx > 0) == (fa > 0):
            c, fc = a, fa
        else:
            c, fc, b, fb = b, fb, a, fa
        a, fa = x, fx
        margin = (1e-14 * abs(a) + floor) / abs(b - a)
        if fa == 0 or margin > 0.5:
            return a if abs(fa) < abs(fb) else b
        xi, phi = (a - b) / (c - b), (fa - fb) / (fc - fb)
        step = 0.5
        if phi**2 < xi and (1 - phi) ** 2 < 1 - xi:
            step = fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
        step = min(max(step, margin), 1 - margin)
    raise SolverError(Message("the root between {low} and {high} did not converge", low=f"{low:g}", high=f"{high:g}"))
