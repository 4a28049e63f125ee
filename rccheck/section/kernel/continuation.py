"""Continuation along the equilibrium branch, from zero curvature to the first limit or a 20% loss of moment."""

from math import copysign, inf, isnan

from rccheck.section.kernel.axial import EQUILIBRIUM_TOLERANCE, MAX_NEWTON_STEPS
from rccheck.section.kernel.branch import (
    CURVATURE,
    FOLD_GAP,
    MAX_INSERTED_POINTS,
    MOMENT,
    STEP_START,
    Measure,
    Point,
    calculate_slope,
    calculate_value,
    find_nearest_point,
    get_point,
    insert_extrema,
    make_strain_measure,
    set_point,
    solve_crossing,
    solve_point,
)
from rccheck.section.kernel.records import (
    BUCKLING,
    CRUSHING,
    ELASTIC_PLASTIC,
    FRACTURE,
    MOMENT_LOSS,
    NO_MATERIAL,
    SPALLING_STRAIN,
    Section,
)

NO_CAUSE = -1
_STRENGTH_LOSS_RATIO = 0.2
_MAX_STEP_RATIO = 0.4  # The maximum step, as a fraction of the reference strain.
# The step factor while the bottom face is also near or beyond its peak strain and could regain strength.
_STEP_REDUCTION = 0.03
_MAX_STEPS = 5000
_MIN_STEP = 1e-9  # A branch ends where the reference strain cannot be increased by this amount.
# NewRC concrete has no crushing strain. A single bar layer on the neutral axis never fractures either, so the moment
# could persist indefinitely; the concrete is therefore treated as crushed at this strain.
_FALLBACK_CRUSHING_STRAIN = 0.25


def extend_path(
    section: Section, count: int, point: Point, measure: Measure, peak: float, stops_at_loss: bool
) -> tuple[int, float, bool]:
    """Append `point`, preceded by the extrema of `measure`, to the path that ends before the index `count`.

    `peak` is the running maximum of `measure`. If `stops_at_loss`, the path ends where `measure` has fallen 20% below
    it. Return the new `count` (-1 on failure), the new `peak`, and whether the loss was reached.
    """
    workspace = section.workspace
    rounding = 100.0 * measure.moment * EQUILIBRIUM_TOLERANCE * workspace.force_scale * workspace.top
    rounding = rounding if stops_at_loss else inf
    if count + MAX_INSERTED_POINTS > STEP_START or isnan(point.strain):
        return -1, peak, False
    threshold = peak - max(_STRENGTH_LOSS_RATIO * abs(peak), rounding)
    end = insert_extrema(section, get_point(workspace, count - 1), point, measure, threshold, peak, count)
    for index in range(count, end):
        point = get_point(workspace, index)
        value = calculate_value(measure, point)
        if value < threshold:
            point = solve_crossing(section, get_point(workspace, index - 1), point, measure, threshold)
            set_point(workspace, index, point)
            return (-1 if isnan(point.strain) else index + 1), peak, True
        if value > peak:
            peak, threshold = value, value - max(_STRENGTH_LOSS_RATIO * abs(value), rounding)
    return end, peak, False


def _limit_step(section: Section, last: Point, step: float) -> tuple[float, float]:
    """Shorten `step` so that it skips no feature of the concrete laws.

    Also return the maximum deviation of the curvature from its prediction; a larger one indicates another branch.
    """
    materials, workspace = section.materials, section.workspace
    first_peak = min(materials[0].reference_strain, materials[section.header.concrete_count - 1].reference_strain)
    depth, next_strain, max_deviation = workspace.reference_height - workspace.bottom, inf, inf
    for strain in (materials[0].zero_stress_strain, first_peak, 0.5 * first_peak):
        if strain > last.strain + _MIN_STEP:
            next_strain = strain
    step = min(step, next_strain - last.strain)
    if next_strain > first_peak:  # Below the first peak strain nothing softens, so the branch is unique.
        factor = _STEP_REDUCTION if last.strain - last.curvature * depth > 0.8 * first_peak else 1.0
        step = min(step, factor * _MAX_STEP_RATIO * last.strain)
        max_deviation = factor * 0.2 * (last.curvature + first_peak / depth)
    for bar in section.bars:
        if bar.displaced_index == NO_MATERIAL:
            continue
        # The stress of displaced brittle concrete falls to zero so quickly that it causes a local extremum.
        peak, end = materials[bar.displaced_index].reference_strain, materials[bar.displaced_index].zero_stress_strain
        if end < 3.0 * peak:
            measure = make_strain_measure(workspace, bar.y, 1.0)
            rate, strain = calculate_slope(measure, last), calculate_value(measure, last)
            if rate > 0.0 and strain < end:
                step = min(step, (max(peak - strain, 0.0) + (end - peak) / 3.0) / rate)
    return step, max_deviation


def _stop_at_yield_transition(section: Section, a: Point, b: Point) -> Point:
    """Return the point just after the first bar enters or leaves its yield plateau after `a`, or else `b`.

    Two such transitions in one step could conceal a local extremum.
    """
    for bar in section.bars:
        steel = section.materials[bar.material_index]
        if steel.law != ELASTIC_PLASTIC:
            continue
        measure = make_strain_measure(section.workspace, bar.y, min(steel.yield_strain, steel.limit_strain))
        for transition in (-1.0, 1.0):
            start, end = calculate_value(measure, a), calculate_value(measure, b)
            overshoot = transition + copysign(1e-5, end - start)
            if min(start, end) < min(transition, overshoot) and max(transition, overshoot) < max(start, end):
                point = solve_crossing(section, a, b, measure, overshoot)
                if isnan(point.strain):
                    return point
                b = point if point.strain > a.strain + FOLD_GAP else b
    return b


def _stop_at_limit(section: Section, a: Point, b: Point) -> tuple[Point, int]:
    """Return the first point after `a` at which a strain limit is reached, and its cause; or `b` and NO_CAUSE."""
    header, workspace, cause = section.header, section.workspace, NO_CAUSE
    max_crushing_strain = max(_FALLBACK_CRUSHING_STRAIN, 2.0 * workspace.fracture_strain)
    for index in range(workspace.limit_count + (1 if header.restraint == 0.0 else 0)):
        if index == workspace.limit_count:
            height, strain, limit_cause = workspace.top, SPALLING_STRAIN, BUCKLING
        else:
            height, strain, limit_cause = workspace.limit_heights[index], workspace.limit_strains[index], FRACTURE
        if index < header.concrete_count:
            strain, limit_cause = min(strain, max_crushing_strain), CRUSHING
        measure = make_strain_measure(workspace, height, strain)
        if calculate_value(measure, b) >= 1.0:
            b = a if calculate_value(measure, a) >= 1.0 else solve_crossing(section, a, b, measure, 1.0)
            cause = limit_cause
    return b, cause


def trace_branch(section: Section) -> tuple[int, int]:
    """Extend the path from its first point, the origin.

    Return the point count (-1 on failure) and the cause of the end, which is NO_CAUSE if the branch itself ends.
    """
    workspace = section.workspace
    last = get_point(workspace, 0)
    count, peak, step, quadratic_term = 1, last.moment, inf, 0.0
    for _ in range(_MAX_STEPS):
        is_fold, end = step < _MIN_STEP, -1
        if is_fold:  # The branch may continue from a smaller curvature and regain strength.
            point = find_nearest_point(section, last.strain + FOLD_GAP, last.curvature, 0.999 * last.curvature)
            if isnan(point.strain):
                return count, NO_CAUSE
            set_point(workspace, STEP_START, point)
            end = STEP_START + 1
        else:
            step, max_deviation = _limit_step(section, last, step)
            guess = last.curvature + step * (last.curvature_slope + step * quadratic_term)
            point = solve_point(section, last.strain + step, guess, MAX_NEWTON_STEPS)
            if abs(point.curvature - guess) <= max_deviation:
                if max_deviation < inf:
                    point = _stop_at_yield_transition(section, last, point)
                if point.strain > last.strain:
                    end = insert_extrema(section, last, point, CURVATURE, inf, -inf, STEP_START)
        if end < 0:
            step, quadratic_term = 0.5 * step, 0.0
            continue
        for index in range(STEP_START, end):
            next_point, cause = _stop_at_limit(section, get_point(workspace, count - 1), get_point(workspace, index))
            count, peak, has_loss = extend_path(section, count, next_point, MOMENT, peak, True)
            if count < 0 or has_loss or cause != NO_CAUSE:
                return count, (MOMENT_LOSS if has_loss else cause)
        actual_step, quadratic_term = point.strain - last.strain, 0.0
        if not is_fold and actual_step > 0.99 * step:  # A step that a corner shortened predicts nothing.
            quadratic_term = (point.curvature_slope - (point.curvature - last.curvature) / actual_step) / actual_step
        last, step = point, (0.01 * abs(point.strain) if is_fold else 2.0 * step)
    return -1, NO_CAUSE
