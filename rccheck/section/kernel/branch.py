"""Points of the equilibrium branch under the workspace's N, and the events between two of them.

With softening concrete, one curvature can have several equilibrium states, and the curvature can decrease as the cover
spalls. The strain of a reference fibre, normally the top, increases monotonically, so it is the branch's parameter.
Each point has the derivatives of curvature and moment, whose sign changes bracket the extrema.
"""

from math import inf, isnan, nan
from typing import NamedTuple

from rccheck.section.kernel.axial import EQUILIBRIUM_TOLERANCE, MAX_ITERATIONS, step_newton
from rccheck.section.kernel.integration import Resultants, integrate_stresses
from rccheck.section.kernel.records import MAX_POINTS, MAX_SPLITS, POINT_SIZE, Section, Workspace

FOLD_GAP = 1e-8  # The strain increment that is skipped at a fold.
_SAMPLE_COUNT = 400
# The layout of `Workspace.points`: the path, the points of the current step, and the stack of `insert_extrema`.
STACK_START = MAX_POINTS - MAX_SPLITS - 1
MAX_INSERTED_POINTS = 2**MAX_SPLITS
STEP_START = STACK_START - MAX_INSERTED_POINTS


class Point(NamedTuple):
    """An equilibrium state. The slopes are derivatives with respect to `strain`, that of the reference fibre."""

    strain: float
    curvature: float
    moment: float
    curvature_slope: float
    moment_slope: float


class Measure(NamedTuple):
    """The coefficients of a quantity that is linear in the state, such as a fibre strain, the moment or a shear."""

    strain: float
    curvature: float
    moment: float


NO_POINT = Point(nan, nan, nan, nan, nan)
CURVATURE, MOMENT = Measure(0.0, 1.0, 0.0), Measure(0.0, 0.0, 1.0)


def get_point(workspace: Workspace, index: int) -> Point:
    points, i = workspace.points, index * POINT_SIZE
    return Point(points[i], points[i + 1], points[i + 2], points[i + 3], points[i + 4])


def set_point(workspace: Workspace, index: int, point: Point) -> None:
    points, i = workspace.points, index * POINT_SIZE
    points[i], points[i + 1], points[i + 2], points[i + 3], points[i + 4] = point


def make_strain_measure(workspace: Workspace, height: float, unit_strain: float) -> Measure:
    """Return the measure of the strain at `height`, as a multiple of `unit_strain`."""
    return Measure(1.0 / unit_strain, (height - workspace.reference_height) / unit_strain, 0.0)


def calculate_value(measure: Measure, point: Point) -> float:
    return measure.strain * point.strain + measure.curvature * point.curvature + measure.moment * point.moment


def calculate_slope(measure: Measure, point: Point) -> float:
    return measure.strain + measure.curvature * point.curvature_slope + measure.moment * point.moment_slope


def integrate_state(section: Section, strain: float, curvature: float) -> Resultants:
    return integrate_stresses(section, strain - curvature * section.workspace.reference_height, curvature)


def build_point(workspace: Workspace, strain: float, curvature: float, forces: Resultants) -> Point:
    height = workspace.reference_height
    force_slope = height * forces.EA - forces.ES
    slope = forces.EA / force_slope if force_slope > 0.0 else 0.0
    return Point(strain, curvature, forces.M, slope, forces.ES + (forces.EI - height * forces.ES) * slope)


def _spans_fold(a: Point, b: Point) -> bool:
    """Return whether `a` and `b` are on opposite sides of a fold, with no equilibrium states between them."""
    return b.strain - a.strain < 2.0 * FOLD_GAP and b.curvature < 0.999 * a.curvature


def solve_point(section: Section, strain: float, guess: float, max_iterations: int) -> Point:
    """Solve for the point at `strain`, choosing a root where the force decreases with the curvature."""
    workspace = section.workspace
    height, tolerance = workspace.reference_height, EQUILIBRIUM_TOLERANCE * workspace.force_scale
    low, high = 0.0, 4.0 * (abs(strain) + workspace.fracture_strain) / (height - workspace.lowest_bar)
    curvature = max(low, min(high, guess))
    for iteration in range(max_iterations):
        forces = integrate_state(section, strain, curvature)
        deficit, force_slope = workspace.N - forces.N, height * forces.EA - forces.ES
        if force_slope < 0.0 and deficit > 0.0:  # The force still increases, so the root is at a larger curvature.
            deficit = -inf
        if abs(deficit) <= tolerance:
            return build_point(workspace, strain, curvature, forces)
        curvature, low, high = step_newton(curvature, deficit, force_slope, low, high, iteration)
    return NO_POINT


def find_nearest_point(section: Section, strain: float, target_curvature: float, max_curvature: float) -> Point:
    """Scan the curvatures up to `max_curvature` for the point at `strain` that is nearest `target_curvature`.

    This is the fallback for `solve_point`, which can fail when there are several roots.
    """
    workspace, spacing, low, had_force = section.workspace, max_curvature / (_SAMPLE_COUNT - 1), inf, False
    for index in range(_SAMPLE_COUNT):
        has_force = integrate_state(section, strain, index * spacing).N >= workspace.N
        if had_force and not has_force and abs((index - 1) * spacing - target_curvature) < abs(low - target_curvature):
            low = (index - 1) * spacing
        had_force = has_force
    high = low + spacing
    for _ in range(MAX_ITERATIONS if low < inf else 0):
        curvature = 0.5 * (low + high)
        forces = integrate_state(section, strain, curvature)
        if abs(forces.N - workspace.N) <= 1e-3 * EQUILIBRIUM_TOLERANCE * workspace.force_scale:
            return build_point(workspace, strain, curvature, forces)
        low, high = (curvature, high) if forces.N >= workspace.N else (low, curvature)
    return NO_POINT


def solve_intermediate_point(section: Section, a: Point, b: Point, strain: float) -> Point:
    """Solve for the point at `strain` between `a` and `b`, starting from a cubic interpolation."""
    if not a.strain < strain < b.strain:
        return a if strain <= a.strain else b
    step, rise = b.strain - a.strain, b.curvature - a.curvature
    t = (strain - a.strain) / step
    cubic_term = (1.0 - t) * (step * a.curvature_slope - rise) - t * (step * b.curvature_slope - rise)
    guess = a.curvature + t * (rise + (1.0 - t) * cubic_term)
    point = solve_point(section, strain, guess, MAX_ITERATIONS)
    if isnan(point.strain):
        return find_nearest_point(section, strain, guess, 1.5 * max(a.curvature, b.curvature))
    return point


def solve_crossing(section: Section, a: Point, b: Point, measure: Measure, level: float) -> Point:
    """Solve for the point between `a` and `b` where `measure` equals `level`."""
    start, end = calculate_value(measure, a), calculate_value(measure, b)
    if start == level:
        return a
    if _spans_fold(a, b) or abs(end - level) <= 1e-11 * abs(level) or end == start:
        return b
    sign, min_bracket = (1.0 if end > start else -1.0), 1e-9 * (b.strain - a.strain) + 1e-14 * abs(b.strain)
    strain = min(a.strain + (b.strain - a.strain) * (level - start) / (end - start), b.strain)
    for iteration in range(MAX_ITERATIONS):
        point = solve_intermediate_point(section, a, b, strain)
        excess = sign * (calculate_value(measure, point) - level)
        a, b = (point, b) if excess < 0.0 else (a, point)
        # The force residual can mask the last digits of the measure, so a closed bracket has converged.
        if not (abs(excess) > 1e-8 * abs(level) and b.strain - a.strain > min_bracket):
            return point
        strain = step_newton(strain, excess, sign * calculate_slope(measure, point), a.strain, b.strain, iteration)[0]
    return NO_POINT


def _estimate_extremum_strain(a: Point, b: Point, measure: Measure) -> float:
    """Estimate the strain between `a` and `b` where the slope of `measure` changes sign.

    If the end tangents intersect away from the midpoint, the extremum is assumed to be a slope discontinuity at that
    intersection. Otherwise it is the zero of the linearly interpolated slope.
    """
    step, before, after = max(b.strain - a.strain, 1e-30), calculate_slope(measure, a), calculate_slope(measure, b)
    mean = (calculate_value(measure, b) - calculate_value(measure, a)) / step
    intersection = (mean - after) / (before - after)
    is_corner = abs(intersection - 0.5) > 0.1 and 0.0 <= intersection <= 1.0
    return a.strain + step * (intersection if is_corner else before / (before - after))


def _solve_extremum(section: Section, a: Point, b: Point, measure: Measure) -> Point:
    """Solve for the point between `a` and `b` where the slope of `measure` changes sign, perhaps discontinuously."""
    before, tolerance = calculate_slope(measure, a), 1e-6 * (b.strain - a.strain) + 1e-14 * abs(b.strain)
    slope_tolerance, width = 1e-6 * min(abs(before), abs(calculate_slope(measure, b))), inf
    for iteration in range(MAX_ITERATIONS):
        # An estimate stays clear of the ends, so that the bracket closes around a discontinuity.
        strain = max(a.strain + tolerance, min(b.strain - tolerance, _estimate_extremum_strain(a, b, measure)))
        if iteration % 3 == 2:  # Near an inflection the estimates can converge to a point that is no extremum.
            strain = 0.5 * (a.strain + b.strain) if b.strain - a.strain > 0.25 * width else strain
        elif iteration % 3 == 0:
            width = b.strain - a.strain
        point = solve_intermediate_point(section, a, b, strain)
        slope = calculate_slope(measure, point)
        a, b = (point, b) if (slope > 0.0) == (before > 0.0) else (a, point)
        if not abs(slope) > slope_tolerance:
            return point
        if b.strain - a.strain <= 2.0 * tolerance:
            return a if (calculate_value(measure, a) > calculate_value(measure, b)) == (before > 0.0) else b
    return NO_POINT


def insert_extrema(section: Section, a: Point, b: Point, measure: Measure, low: float, high: float, index: int) -> int:
    """Store, from `index` on, the extrema of `measure` after `a`, any subdivision points, and `b`.

    An extremum is not solved if the end slopes show that its value lies between `low` and `high`. Return the index
    after that of `b`, or -1 if a point does not converge.
    """
    workspace = section.workspace
    slopes, budgets = workspace.split_slopes, workspace.split_budgets
    # The stack holds the right ends of the intervals that remain. A solved extremum has a slope of exactly zero.
    before, level = calculate_slope(measure, a), 0
    slopes[0], budgets[0] = calculate_slope(measure, b), (0.0 if _spans_fold(a, b) else float(MAX_SPLITS))
    set_point(workspace, STACK_START, b)
    while level >= 0:
        b, after = get_point(workspace, STACK_START + level), slopes[level]
        step, start, end = b.strain - a.strain, calculate_value(measure, a), calculate_value(measure, b)
        slack = max(abs(step * before - (end - start)), abs(step * after - (end - start)))
        is_within_bounds = low + slack < min(start, end) and max(start, end) < high - slack
        can_split = budgets[level] > 0.0 and slack > 1e-6 * abs(end) and not is_within_bounds
        if can_split and before * after < 0.0:
            middle, slope = _solve_extremum(section, a, b, measure), 0.0
        elif can_split and (before + after) * (step * (before + after) - 3.0 * (end - start)) > 0.0:
            # A cubic through the ends might not be monotonic.
            middle = solve_intermediate_point(section, a, b, a.strain + 0.5 * step)
            slope = calculate_slope(measure, middle)
        else:
            set_point(workspace, index, b)
            a, before, index, level = b, after, index + 1, level - 1
            continue
        if isnan(middle.strain):
            return -1
        budgets[level] -= 1.0
        level += 1
        slopes[level], budgets[level] = slope, budgets[level - 1]
        set_point(workspace, STACK_START + level, middle)
    return index
