"""The soil pressure under a rigid rectangular base that takes no tension. The origin is the base's centre."""

from functools import lru_cache
from math import sqrt
from typing import NamedTuple

from rccheck.checks.solver_calls import call_solver
from rccheck.core.arithmetic import maximum
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.section import CrackedSection, solve_stress_planes

_GAUSS_POINTS = ((0.5 - sqrt(0.15), 5 / 18), (0.5, 8 / 18), (0.5 + sqrt(0.15), 5 / 18))
_UPLIFT_PANEL_COUNT = 8
OUTSIDE_BASE_MESSAGE = Message("the resultant lies outside the base, so the footing overturns")


class PressurePlane(NamedTuple):
    """The gross pressure, which is the positive part of a plane. x runs along the length."""

    at_centre: float
    gradient_x: float
    gradient_y: float
    has_uplift: bool

    def calculate_peak(self, length: float, width: float) -> float:
        return self.at_centre + abs(self.gradient_x) * length / 2 + abs(self.gradient_y) * width / 2


@lru_cache(maxsize=1)
def _get_unit_base() -> CrackedSection:
    """Return a square base of side 1, to which any rectangle scales."""
    return CrackedSection([[(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)]], (), 1.0)


def solve_pressure_plane(N: float, M: float, M_cross: float, length: float, width: float) -> PressurePlane:
    """Return the pressure under ``N``, whose resultant ``M`` and ``M_cross`` move toward positive x and y."""
    if N <= 0 or (2 * abs(M) >= N * length) | (2 * abs(M_cross) >= N * width):
        raise MethodNotApplicableError(OUTSIDE_BASE_MESSAGE)
    mean, ex, ey = N / (length * width), M / (N * length), M_cross / (N * width)
    if abs(ex) + abs(ey) <= 1 / 6:
        return PressurePlane(mean, 12 * mean * ex / length, 12 * mean * ey / width, False)
    if (plane := call_solver(solve_stress_planes, _get_unit_base(), 1.0, ey, ex)) is None:
        raise MethodNotApplicableError(OUTSIDE_BASE_MESSAGE)
    return PressurePlane(mean * plane[0], mean * plane[1] / length, mean * plane[2] / width, True)


def integrate_overhang(
    at_start: float, gradient: float, half_range: float, length: float, *, has_uplift: bool
) -> tuple[float, float]:
    """Return the force and the moment about its start, per unit width, of the pressure under an overhang of ``length``.

    On the centre line the plane is ``at_start`` + ``gradient`` × s. At the two sides it differs by ± ``half_range``.
    """
    if not has_uplift:
        return (at_start + gradient * length / 2) * length, (at_start / 2 + gradient * length / 3) * length**2
    force = moment = 0.0
    step = length / _UPLIFT_PANEL_COUNT
    for panel in range(_UPLIFT_PANEL_COUNT):
        for offset, weight in _GAUSS_POINTS:
            s = (panel + offset) * step
            a, b = at_start + gradient * s - half_range, at_start + gradient * s + half_range
            mean = (maximum(a, 0.0) + maximum(b, 0.0)) ** 2 / (2 * (abs(a) + abs(b)) + 1e-30)
            force, moment = force + weight * step * mean, moment + weight * step * mean * s
    return force, moment
