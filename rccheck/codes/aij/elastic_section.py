"""A cracked elastic section, loaded until the first allowable stress is reached."""

from collections.abc import Iterable, Sequence
from math import cos, sin
from typing import NamedTuple

from rccheck.checks.solver_calls import call_solver
from rccheck.core.arithmetic import maximum
from rccheck.section import CrackedSection, ElasticBar, SolverError, solve_biaxial_capacities, solve_moment_capacities

Point = tuple[float, float]
Ring = Sequence[Point]
_TOLERANCE = 1e-9


class AllowableStressState(NamedTuple):
    """The state of the section under N when one stress reaches its allowable value."""

    M: float
    M_cross: float
    angle: float
    neutral_axis_depth: float | None
    """The distance from the extreme compression fibre to the neutral axis; None under uniform stress."""
    concrete_stress: float
    """The stress at the extreme compression fibre."""
    max_bar_tension: float
    max_bar_compression: float


class ElasticSection:
    """A cracked elastic section with bars, modular ratio ``n`` and allowable concrete stress ``sigma_c``.

    The concrete is either the polygon ``rings`` (outer rings anticlockwise, holes clockwise) or a circle of ``radius``.
    Moments are about the origin.
    """

    def __init__(
        self, rings: Sequence[Ring], bars: Iterable[ElasticBar], n: float, sigma_c: float, radius: float = 0.0
    ) -> None:
        self.rings, self.n, self.sigma_c, self.radius = rings, n, sigma_c, radius
        self.section = CrackedSection(rings, bars, n, sigma_c, radius=radius)
        self.axial_limits = -self.section.axial_limits[0], self.section.axial_limits[1]

    def is_within_axial_limits(self, N: float) -> bool:
        return self.axial_limits[0] < N / (1 - _TOLERANCE) < self.axial_limits[1]

    def _build_state(self, results: list[float] | None) -> AllowableStressState:
        if results is None:
            raise SolverError("no neutral axis gives a moment in the load's direction")
        M, M_cross, angle, top_stress, gradient, _, tension, _, compression, *_ = results
        stresses = maximum(top_stress, 0.0), maximum(self.n * tension, 0.0), maximum(self.n * compression, 0.0)
        return AllowableStressState(M, M_cross, angle, top_stress / gradient if gradient else None, *stresses)

    def solve_state_at_angle(self, N: float, angle: float) -> AllowableStressState:
        """Return the allowable stress state under ``N`` with the neutral axis perpendicular to ``angle``."""
        return self._build_state(call_solver(solve_moment_capacities, self.section, N, angle))

    def solve_pure_bending(self, angle: float) -> tuple[float, float]:
        """Return the neutral axis depth and the second moment of area about that axis, for N = 0."""
        state = self.solve_state_at_angle(0.0, angle)
        moment, depth = state.M * cos(angle) + state.M_cross * sin(angle), state.neutral_axis_depth or 0.0
        return depth, moment * depth / state.concrete_stress

    def solve_state_in_load_direction(self, N: float, M: float, M_cross: float) -> tuple[AllowableStressState, Point]:
        """Return the allowable stress state on the ray through (``M``, ``M_cross``), and the ray's origin.

        The neutral axis is free to rotate. The origin is (0, 0) if ``N`` alone is within the allowable stresses.
        Otherwise it is the pair of moments that, with ``N``, gives a uniform stress.
        """
        results = call_solver(solve_biaxial_capacities, self.section, N, M, M_cross)
        state = self._build_state(results)
        assert results
        return state, (results[-2], results[-1])
