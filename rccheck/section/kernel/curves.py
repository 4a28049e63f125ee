"""The results that are read from an equilibrium path: key points, curves, peak states and drift capacity."""

from math import isnan, nan

from rccheck.section.kernel.axial import EQUILIBRIUM_TOLERANCE
from rccheck.section.kernel.branch import (
    CURVATURE,
    Measure,
    Point,
    calculate_value,
    get_point,
    integrate_state,
    make_strain_measure,
    set_point,
    solve_crossing,
)
from rccheck.section.kernel.continuation import extend_path
from rccheck.section.kernel.path import (
    find_max_curvature_index,
    get_yield_strains,
    is_monotonic,
    select_max_curvature_point,
    solve_path,
)
from rccheck.section.kernel.records import (
    CONCRETE_YIELD,
    KEY_POINTS_SIZE,
    NO_CONVERGENCE,
    SHEAR_LOSS,
    SOLVED,
    STEEL_YIELD,
    Floats,
    MutableFloats,
    Section,
    Workspace,
)

# A curve step is accepted with a force residual of this fraction of the bars' yield force, or a tenth of it of the
# squash load, if the Newton correction that is then applied is at most _MAX_CORRECTION of the strain across the depth.
_STEP_TOLERANCE, _MAX_CORRECTION = 1e-4, 1e-3
_MAX_STEP_ITERATIONS = 8


def _store_state(workspace: Workspace, point: Point, outputs: MutableFloats, index: int, stride: int) -> None:
    """Write the curvature, the moment and the top strain of `point`."""
    outputs[index], outputs[index + stride] = point.curvature, point.moment
    outputs[index + 2 * stride] = point.strain - point.curvature * (workspace.reference_height - workspace.top)


def _solve_first_yield(section: Section) -> tuple[Point, int]:
    """Return the path's first yield and its cause. If nothing yields, return the ultimate point."""
    workspace, (concrete_strain, steel_strain) = section.workspace, get_yield_strains(section)
    concrete = make_strain_measure(workspace, workspace.top, concrete_strain)
    steel = make_strain_measure(workspace, workspace.lowest_bar, -steel_strain)
    previous = point = get_point(workspace, 0)
    for index in range(workspace.point_count):
        previous, point, has_yielded = point, get_point(workspace, index), False
        for measure in (steel, concrete):
            if calculate_value(measure, point) >= 1.0 - 1e-12:
                point, has_yielded = solve_crossing(section, previous, point, measure, 1.0), True
        if has_yielded:
            break
    cause = STEEL_YIELD if calculate_value(steel, point) > calculate_value(concrete, point) else CONCRETE_YIELD
    point = select_max_curvature_point(workspace, index, point)
    ultimate = get_point(workspace, workspace.point_count - 1)
    return (ultimate if point.curvature > ultimate.curvature else point), cause


def solve_key_points_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Solve for the key points under (N,), and write the fields of `KeyPointArrays` after its status."""
    status = solve_path(section, inputs[0])
    if status != SOLVED:
        return status
    workspace = section.workspace
    first_yield, yield_cause = _solve_first_yield(section)
    peak = ultimate = get_point(workspace, workspace.point_count - 1)
    if not is_monotonic(section):
        for index in range(workspace.point_count - 2, -2, -1):
            point = get_point(workspace, index) if index >= 0 else first_yield
            peak = point if point.moment > peak.moment else peak
    _store_state(workspace, first_yield, outputs, 0, 1)
    _store_state(workspace, peak, outputs, 3, 1)
    _store_state(workspace, ultimate, outputs, 6, 1)
    outputs[9], outputs[10] = workspace.ultimate_cause, yield_cause
    return NO_CONVERGENCE if isnan(first_yield.strain) else SOLVED


def solve_curve_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Write the key points under (N,), then the curvatures, moments and top strains of as many equal steps as fit."""
    status = solve_key_points_row(section, inputs, outputs)
    if status != SOLVED:
        return status
    workspace, size = section.workspace, (len(outputs) - KEY_POINTS_SIZE) // 3
    a = b = get_point(workspace, 0)
    ultimate, depth = get_point(workspace, workspace.point_count - 1), workspace.top - workspace.bottom
    _store_state(workspace, a, outputs, KEY_POINTS_SIZE, size)
    _store_state(workspace, ultimate, outputs, KEY_POINTS_SIZE + size - 1, size)
    tolerance = EQUILIBRIUM_TOLERANCE * workspace.force_scale
    step_tolerance = max(tolerance, _STEP_TOLERANCE * min(workspace.bar_force, 0.1 * workspace.force_scale))
    index, strain, spacing = 0, a.strain, ultimate.curvature / (size - 1)
    rate = previous_rate = 1.0 / a.curvature_slope if a.curvature_slope > 0.0 else 0.0  # d(strain) / d(curvature)
    for step in range(1, size - 1):
        curvature, moment = step * spacing, (nan if spacing > 0.0 else a.moment)
        while b.curvature < curvature:
            index += 1
            a, b = b, get_point(workspace, index)
        # The two-step Adams-Bashforth predictor is usually within the tolerance, so one integration suffices.
        strain, previous_rate = strain + spacing * (1.5 * rate - 0.5 * previous_rate), rate
        for _ in range(_MAX_STEP_ITERATIONS if spacing > 0.0 else 0):
            strain = max(a.strain, min(b.strain, strain))
            forces = integrate_state(section, strain, curvature)
            deficit, flexibility = workspace.N - forces.N, 1.0 / max(forces.EA, 1e-100)
            correction = deficit * flexibility
            if forces.EA > 0.0:
                rate = workspace.reference_height - forces.ES * flexibility
            if abs(deficit) <= step_tolerance and abs(correction) <= _MAX_CORRECTION * curvature * depth:
                strain, moment = strain + correction, forces.M + correction * forces.ES
                break
            if abs(deficit) <= tolerance:
                moment = forces.M
                break
            strain += correction
        if isnan(moment):  # Along the branch, the curvature is always bracketed.
            point = solve_crossing(section, a, b, CURVATURE, curvature)
            if isnan(point.strain):
                return NO_CONVERGENCE
            strain, moment = point.strain, point.moment
        _store_state(workspace, Point(strain, curvature, moment, 0.0, 0.0), outputs, KEY_POINTS_SIZE + step, size)
    return SOLVED


def _follow_measure(section: Section, measure: Measure, stops_at_loss: bool) -> tuple[int, float, bool]:
    """Store a copy of the path after itself, with the extrema of `measure`. Return the values of `extend_path`."""
    workspace, origin = section.workspace, get_point(section.workspace, 0)
    set_point(workspace, workspace.point_count, origin)
    end, peak, has_loss = workspace.point_count + 1, calculate_value(measure, origin), False
    for index in range(1, workspace.point_count):
        end, peak, has_loss = extend_path(section, end, get_point(workspace, index), measure, peak, stops_at_loss)
        if end < 0 or has_loss:
            break
    return end, peak, has_loss


def solve_peak_state_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Write the state that maximizes M − slope × curvature under (N, slope)."""
    status = solve_path(section, inputs[0])
    if status != SOLVED:
        return status
    workspace, measure = section.workspace, Measure(0.0, -inputs[1], 1.0)
    end = _follow_measure(section, measure, False)[0]
    peak, max_curvature = get_point(workspace, 0), 0.0
    for index in range(workspace.point_count, end):
        point = get_point(workspace, index)
        if point.curvature >= max_curvature * (1.0 - 1e-6):  # A section snaps past states of smaller curvature.
            max_curvature = max(max_curvature, point.curvature)
            peak = point if calculate_value(measure, point) > calculate_value(measure, peak) else peak
    _store_state(workspace, peak, outputs, 0, 1)
    return NO_CONVERGENCE if end < 0 else SOLVED


def solve_drift_capacity_row(section: Section, inputs: Floats, outputs: MutableFloats) -> int:
    """Convert (N, span, drift per curvature) of a cantilever to (drift, curvature, peak shear, cause)."""
    status = solve_path(section, inputs[0])
    if status != SOLVED:
        return status
    workspace, shear = section.workspace, Measure(0.0, -inputs[0] * inputs[2], 1.0 / inputs[1])
    end, peak_shear, has_loss = _follow_measure(section, shear, True)
    if end < 0:
        return NO_CONVERGENCE
    index = find_max_curvature_index(workspace, workspace.point_count, end - 1, get_point(workspace, end - 1))
    curvature = get_point(workspace, index).curvature
    outputs[0], outputs[1], outputs[2] = inputs[2] * curvature, curvature, peak_shear
    outputs[3] = SHEAR_LOSS if has_loss else workspace.ultimate_cause
    return SOLVED
