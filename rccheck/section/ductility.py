"""The upper bound on the curvature ductility of a section whose first yield is governed by the concrete.

Near the squash load the yield curvature tends to zero faster than the ultimate curvature, so their ratio increases
although the section becomes more brittle.
"""

from functools import lru_cache
from typing import NamedTuple

from rccheck.section.analysis import calculate_axial_limits, solve_key_point_arrays
from rccheck.section.geometry import Section
from rccheck.section.results import KeyPoints
from rccheck.section.roots import SolverError, find_root

_AXIAL_STEP_COUNT = 40  # Steps of N from zero to the squash load.


class DuctilityUpperBound(NamedTuple):
    """The curvature ductility under the axial force ``N``, used as an upper bound for larger axial forces.

    ``is_balanced`` is true if ``N`` is the balanced force, at which the bars yield exactly at the ultimate point.
    """

    ductility: float
    N: float
    is_balanced: bool


def find_ductility_upper_bound(section: Section, N: float) -> DuctilityUpperBound | None:
    """Return the minimum curvature ductility of ``section`` over the candidate axial forces below ``N``.

    The candidates are the balanced force and sampled compressive forces for which the concrete governs first yield.
    Returns None if no candidate is below ``N``.
    """
    return min((bound for bound in _calculate_upper_bounds(section) if bound.N < N), default=None)


@lru_cache(maxsize=16)
def _calculate_upper_bounds(section: Section) -> list[DuctilityUpperBound]:
    tension, squash = calculate_axial_limits(section)
    steps = (squash * step / _AXIAL_STEP_COUNT for step in range(_AXIAL_STEP_COUNT))
    forces = [-0.9 * tension, -0.5 * tension, *steps]
    solved = solve_key_point_arrays([section], [0] * len(forces), forces)
    steels = [(-bar.depth, bar.steel or section.steel) for bar in section.bars]
    height, yield_strain = min((height, steel.yield_strain) for height, steel in steels)
    yield_strain = min(yield_strain, *(steel.fracture_strain for _, steel in steels))

    def solve_points(N: float) -> KeyPoints:
        arrays, row = (solved, forces.index(N)) if N in forces else (solve_key_point_arrays([section], [0], N), 0)
        if (points := arrays.get_row(row)) is None:
            raise SolverError("no equilibrium was found for an axial force within the section's limits")
        return points

    def calculate_excess_strain(points: KeyPoints) -> float:
        end = points.ultimate
        return -end.curvature * height - end.top_strain - yield_strain

    bounds: list[DuctilityUpperBound] = []

    def add_bound(points: KeyPoints, N: float, is_balanced: bool) -> None:
        if points.first_yield.curvature > 0:
            bounds.append(DuctilityUpperBound(points.ultimate.curvature / points.first_yield.curvature, N, is_balanced))

    last_yielding_N, balanced_N = None, None
    for N in forces:
        try:
            points = solve_points(N)
        except SolverError:
            if balanced_N is None:
                raise
            continue
        if calculate_excess_strain(points) > 0:
            last_yielding_N = N
        elif balanced_N is None and last_yielding_N is not None:
            balanced_N = find_root(
                lambda force: calculate_excess_strain(solve_points(force)), last_yielding_N, N, 1e-6 * squash
            )
            add_bound(solve_points(balanced_N), balanced_N, True)
        # Axial compression does delay bar fracture, so a curve that ends in fracture gives no upper bound.
        if N >= 0 and points.yield_by == "concrete" and points.ultimate_by != "bar fracture":
            add_bound(points, N, False)
    return bounds
