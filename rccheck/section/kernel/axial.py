"""A section under uniform strain: its axial capacity, and the strain from which its curve starts."""

from math import inf, nan

from rccheck.section.kernel.integration import calculate_uniform_force
from rccheck.section.kernel.records import (
    MAX_BREAKPOINTS,
    NEW_RC,
    SOLVED,
    SPALLING_STRAIN,
    Floats,
    MutableFloats,
    Section,
)

EQUILIBRIUM_TOLERANCE = 1e-8  # The maximum force residual of a solved point, as a fraction of the nominal squash load.
# Within this fraction of the squash load from a force maximum, rounding error obscures the direction of the curve.
PEAK_MARGIN = 1e-5
_SAMPLE_COUNT = 200
MAX_NEWTON_STEPS, MAX_ITERATIONS = 25, 150


def step_newton(
    x: float, residual: float, slope: float, low: float, high: float, iteration: int
) -> tuple[float, float, float]:
    """Return the next iterate and bracket, for a residual that is negative at `low` and positive at `high`.

    A step is limited to 70% of the bracket to prevent cycling. Bisection is used after MAX_NEWTON_STEPS.
    """
    low, high = (x, high) if residual < 0.0 else (low, x)
    if iteration >= MAX_NEWTON_STEPS:
        return 0.5 * (low + high), low, high
    max_step = 0.7 * (high - low)
    return x - max(-max_step, min(max_step, residual / max(slope, 1e-100))), low, high


def interpolate_buckling_limit(restraint: float, unrestrained: float, restrained: float) -> float:
    """Interpolate a buckling strain or curvature geometrically, for a `restraint` from 0 to 1."""
    if restrained <= unrestrained or restraint == 1.0:
        return restrained
    limit: float = unrestrained ** (1.0 - restraint) * restrained**restraint
    return limit


def _limit_to_corner(strain: float, next_strain: float, corner: float) -> float:
    """Shorten the step from `strain` to `next_strain` so that both sides of the strain `corner` are sampled."""
    side = corner * (1.0 - 1e-9) if corner * (1.0 - 1e-9) > strain else corner * (1.0 + 1e-9)
    return side if strain < side < next_strain else next_strain


def find_force_maximum(section: Section, N: float) -> tuple[float, float, float]:
    """Return two uniform strains that bracket the first to carry `N`, and the force at the upper one.

    The force is sampled for local maxima from the first peak strain to failure. If none reaches `N`, the returned force
    is the greatest of them.
    """
    header, materials, workspace = section.header, section.materials, section.workspace
    failure_strain, strain = workspace.fracture_strain, inf
    for index in range(header.concrete_count):
        failure_strain = min(failure_strain, materials[index].limit_strain)
        if materials[index].law >= NEW_RC:
            strain = min(strain, materials[index].reference_strain)
    failure_strain = interpolate_buckling_limit(header.restraint, SPALLING_STRAIN, failure_strain)
    strain = previous_strain = min(strain, failure_strain)
    low, max_force, was_increasing = -workspace.fracture_strain, -inf, True
    growth = (failure_strain / strain) ** (1.0 / _SAMPLE_COUNT) + 1e-12
    while True:
        force, stiffness = calculate_uniform_force(section, strain)
        if was_increasing and force > N + PEAK_MARGIN * workspace.force_scale:
            return low, strain, force
        if was_increasing and stiffness <= 0.0:
            peak_strain, upper_strain = previous_strain, strain
            while upper_strain - peak_strain > 1e-13 * upper_strain:
                middle = 0.5 * (peak_strain + upper_strain)
                is_increasing = calculate_uniform_force(section, middle)[1] > 0.0
                peak_strain, upper_strain = (middle, upper_strain) if is_increasing else (peak_strain, middle)
            max_force = max(max_force, calculate_uniform_force(section, peak_strain)[0])
            if max_force >= N:
                return low, peak_strain, max_force
            low = peak_strain
        if not strain < failure_strain:
            return low, strain, max(max_force, force)
        previous_strain, was_increasing, strain = strain, stiffness > 0.0, min(growth * strain, failure_strain)
        for index in range(header.concrete_count * MAX_BREAKPOINTS):
            strain = _limit_to_corner(previous_strain, strain, workspace.breakpoints[index])
        for index in range(header.concrete_count, header.material_count):
            strain = _limit_to_corner(previous_strain, strain, materials[index].yield_strain)


def solve_uniform_strain(section: Section, N: float, low: float, high: float) -> float:
    """Solve for the uniform strain between `low` and `high` that carries `N`."""
    strain, tolerance = max(low, min(high, 0.0)), 0.01 * EQUILIBRIUM_TOLERANCE * section.workspace.force_scale
    for iteration in range(MAX_ITERATIONS):
        force, stiffness = calculate_uniform_force(section, strain)
        if abs(force - N) <= tolerance:
            return strain
        strain, low, high = step_newton(strain, force - N, stiffness, low, high, iteration)
    return nan


def calculate_axial_limits_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Write the maximum tension and compression under uniform strain, both positive."""
    outputs[0], outputs[1] = -section.workspace.min_force, find_force_maximum(section, inf)[2]
    return SOLVED
