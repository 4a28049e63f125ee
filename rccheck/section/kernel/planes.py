"""Strain planes at which a fibre reaches its limit, for concrete that does not soften.

At each angle these planes range from uniform tension to uniform compression. A `position` t from −1 to 1 puts the
neutral axis at t / (1 − |t|) times the section depth, and the strains are scaled until the first limit is reached.
"""

from math import inf, isnan, nan, pi
from typing import NamedTuple

from rccheck.section.kernel.integration import calculate_reduction_factor, integrate_stresses, rotate_section
from rccheck.section.kernel.records import (
    BEYOND_AXIAL_CAPACITY,
    ELASTIC,
    NO_CONVERGENCE,
    SOLVED,
    Floats,
    MutableFloats,
    Section,
)

PLANE_TOLERANCE = 1e-10  # On the axial force, as a fraction of the nominal squash load.
# The tolerance once the bracket has closed. It covers the quadrature error of a circle at its axial limit.
_CLOSED_BRACKET_TOLERANCE = 1e-7
_MAX_ITERATIONS = 200
_TRANSITION_STEP_COUNT = 16  # Steps across the range in which the reduction factor varies.
PLANE_SIZE = 9  # The number of values that `store_plane` writes.


class Plane(NamedTuple):
    """A limit plane with its factored forces. The moments are about the section's own axes."""

    position: float
    top_strain: float
    curvature: float
    factor: float
    N: float
    M: float
    M_cross: float
    slope: float  # dN / d(position)
    limit_index: int


NO_PLANE = Plane(nan, nan, nan, nan, nan, nan, nan, nan, 0)


def calculate_limit_plane(section: Section, position: float) -> Plane:
    header, workspace = section.header, section.workspace
    top, reciprocal = workspace.top, 1.0 / (workspace.top - workspace.bottom)
    gradient, utilization, limit_index = (1.0 - abs(position)) * reciprocal, -inf, 0
    for index in range(workspace.limit_count):
        ratio = (position - gradient * (top - workspace.limit_heights[index])) / workspace.limit_strains[index]
        if ratio > utilization:
            utilization, limit_index = ratio, index
    scale = 1.0 / utilization
    top_strain, curvature = position * scale, gradient * scale
    forces = integrate_stresses(section, top_strain - curvature * top, curvature)
    bar_tension = curvature * (top - workspace.lowest_bar) - top_strain
    factor = calculate_reduction_factor(header, bar_tension)

    # The rates are derivatives with respect to `position`.
    gradient_rate = -reciprocal if position > 0.0 else reciprocal
    limit_depth = top - workspace.limit_heights[limit_index]
    utilization_rate = (1.0 - gradient_rate * limit_depth) / workspace.limit_strains[limit_index]
    top_rate = (1.0 - top_strain * utilization_rate) * scale
    curvature_rate = (gradient_rate - curvature * utilization_rate) * scale
    slope = factor * (forces.EA * (top_rate - curvature_rate * top) + forces.ES * curvature_rate)
    if header.compression_strain < bar_tension < header.tension_strain:
        factor_rise = header.tension_factor - header.compression_factor
        tension_rate = curvature_rate * (top - workspace.lowest_bar) - top_rate
        slope += forces.N * tension_rate * factor_rise / (header.tension_strain - header.compression_strain)
    M = factor * (forces.M * workspace.cosine - forces.M_cross * workspace.sine)
    M_cross = factor * (forces.M * workspace.sine + forces.M_cross * workspace.cosine)
    return Plane(position, top_strain, curvature, factor, factor * forces.N, M, M_cross, slope, limit_index)


def estimate_position(section: Section, N: float) -> float:
    workspace = section.workspace
    depth_ratio = 1.1 * (N - workspace.min_force) / (workspace.max_force - workspace.min_force)
    return depth_ratio / (1.0 + depth_ratio)


def solve_limit_plane(section: Section, N: float, position: float, low: float, tolerance: float) -> Plane:
    """Solve for the plane that carries `N`, between the positions `low` and 1, starting at `position`.

    Newton's method, with bisection where a step leaves the bracket or the steps do not shrink.
    """
    high, step, previous_step, force_scale = 1.0, 2.0, 2.0, section.workspace.force_scale
    for _ in range(_MAX_ITERATIONS):
        plane = calculate_limit_plane(section, position)
        residual = plane.N - N
        if abs(residual) <= force_scale * (tolerance if high - low > 1e-14 else _CLOSED_BRACKET_TOLERANCE):
            return plane
        low, high = (position, high) if residual < 0.0 else (low, position)
        newton_step = residual / max(plane.slope, 1e-100)
        is_usable = low < position - newton_step < high and abs(newton_step) <= 0.5 * abs(previous_step)
        previous_step, step = step, (newton_step if is_usable else position - 0.5 * (low + high))
        position -= step
    return NO_PLANE


def select_weakest_plane(section: Section, N: float, plane: Plane) -> Plane:
    """Return the plane with the minimum moment among those that carry `N`, given that `plane` is one of them.

    The reduction factor falls as the position increases, so the factored force can reach `N` more than once. The
    eccentricity also falls, so the last such position has the minimum moment.
    """
    header, workspace = section.header, section.workspace
    bar_depth, crushing_strain = workspace.top - workspace.lowest_bar, workspace.limit_strains[0]
    if N <= 0.0 or not plane.factor > header.compression_factor:
        return plane
    nominal_force, low = N / plane.factor, nan
    for step in range(_TRANSITION_STEP_COUNT + 1):
        fraction = step / _TRANSITION_STEP_COUNT
        strain = header.tension_strain + (header.compression_strain - header.tension_strain) * fraction
        axis_depth = bar_depth * crushing_strain / (crushing_strain + strain)
        position = axis_depth / (axis_depth + workspace.top - workspace.bottom)
        # The nominal force increases with the position, so its last value is a lower bound.
        if position > plane.position and calculate_reduction_factor(header, strain) * nominal_force <= N * (1 + 1e-12):
            sample = calculate_limit_plane(section, position)
            nominal_force, low = sample.N / sample.factor, (position if sample.N < N else low)
    return plane if isnan(low) else solve_limit_plane(section, N, low, low, PLANE_TOLERANCE)


def get_axial_margin(section: Section) -> float:
    """Return the distance from an axial limit within which the moment contour is treated as a point."""
    return (1e-10 if section.materials[0].law == ELASTIC else 1e-6) * section.workspace.force_scale


def is_within_axial_limits(section: Section, N: float) -> bool:
    margin = get_axial_margin(section)
    return section.workspace.min_force + margin < N < section.workspace.max_force - margin


def store_plane(section: Section, angle: float, plane: Plane, outputs: MutableFloats) -> None:
    """Write the fields of `MomentCapacities` after its status. The section must be rotated to `angle`."""
    header, workspace = section.header, section.workspace
    outputs[0], outputs[1], outputs[2] = plane.M, plane.M_cross, (angle + pi) % (2.0 * pi) - pi
    outputs[3], outputs[4] = plane.top_strain, plane.curvature
    outputs[5] = workspace.top + header.origin_x * workspace.sine + header.origin_y * workspace.cosine
    outputs[6] = plane.curvature * (workspace.top - workspace.lowest_bar) - plane.top_strain
    outputs[7] = plane.factor
    outputs[8] = plane.top_strain - plane.curvature * (workspace.top - workspace.highest_bar)


def get_force_limits_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Write the factored capacities in tension and in compression, both positive."""
    outputs[0], outputs[1] = -section.workspace.min_force, section.workspace.max_force
    return SOLVED


def store_moment_capacity(section: Section, N: float, angle: float, outputs: MutableFloats) -> int:
    if not is_within_axial_limits(section, N):
        return BEYOND_AXIAL_CAPACITY
    rotate_section(section, angle)
    plane = select_weakest_plane(
        section, N, solve_limit_plane(section, N, estimate_position(section, N), -1.0, PLANE_TOLERANCE)
    )
    store_plane(section, angle, plane, outputs)
    return NO_CONVERGENCE if isnan(plane.N) else SOLVED


def solve_moment_capacity_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Solve for the limit plane under (N, angle)."""
    return store_moment_capacity(section, inputs[0], inputs[1], outputs)
