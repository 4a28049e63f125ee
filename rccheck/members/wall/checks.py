"""Checks of a wall, in report order."""

from collections.abc import Callable
from functools import reduce

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, append_comparisons, evaluate_method
from rccheck.checks.registry import Check, register_checks
from rccheck.core.arithmetic import maximum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.formulas.method import AUTO, Method, MethodMetadata
from rccheck.formulas.wall import FLEXURE_METHODS, SHEAR_METHODS, WallInputs
from rccheck.formulas.wall.auto import DEFAULT_SHEAR_METHOD, calculate_default_strength
from rccheck.formulas.wall.drift import calculate_tested_peak_drift
from rccheck.formulas.wall.flexure import (
    SQUASH,
    calculate_axial_strength,
    calculate_column_centres_moment,
    calculate_superposed_moment,
)
from rccheck.formulas.wall.frame import (
    FRAME_SIZE,
    calculate_frame_shear_strength,
    calculate_frame_strength,
    calculate_size_ratios,
)
from rccheck.formulas.wall.openings import calculate_max_opening_width, find_opening_ratio_error
from rccheck.formulas.wall.shear import calculate_hirosawa_min_strength
from rccheck.members.wall import forces
from rccheck.members.wall.column_forces import (
    LEFT,
    RIGHT,
    apply_left_column_force,
    apply_tension_column_force,
    select_tension_sides,
)
from rccheck.members.wall.context import WallContext
from rccheck.members.wall.geometry import get_geometry
from rccheck.members.wall.out_of_plane import OUT_OF_PLANE_CHECKS
from rccheck.model.loads import Load

_MAX_SLENDERNESS = 15
_SHEAR_CHOICES = (AUTO, *SHEAR_METHODS)


def _select_shear_method(context: WallContext) -> MethodMetadata:
    name = context.settings.select_method(_SHEAR_CHOICES, context.options.shear)
    return SHEAR_METHODS.get(name, DEFAULT_SHEAR_METHOD)


def _calculate_governing_shear(context: WallContext, inputs: WallInputs, log: CalculationLog) -> CapacityResult:
    if (method := _select_shear_method(context)) is not DEFAULT_SHEAR_METHOD:
        return evaluate_method(SHEAR_METHODS[method.name], inputs, log.create_branch())
    try:
        return CapacityResult(*calculate_default_strength(inputs, log))
    except MethodNotApplicableError:
        return evaluate_method(calculate_hirosawa_min_strength, inputs, log.create_branch())


def _select_flexure_method(context: WallContext) -> Method[WallInputs]:
    default_name = "superposed" if context.column.steel_shape else "column-centres"
    return FLEXURE_METHODS[context.settings.select_method(FLEXURE_METHODS, context.options.flexure or default_name)]


def _select_hinge_span(context: WallContext, inputs: WallInputs, log: CalculationLog) -> float:
    """Return the span that converts the flexural strength to a shear force.

    The member's ``shear_span`` is used if given, even if |M/V| is longer, because a shorter span is conservative here.
    Otherwise the span of the shear check is used.
    """
    if context.member.shear_span:
        return log.record_input("ah", context.member.shear_span, LENGTH, "shear_span")
    span = log.values.get("a")
    return log.record_input("a", span, LENGTH) if isinstance(span, float) else inputs.get_shear_span(inputs.D, log)


def _record_failure_mode(context: WallContext, result: CapacityResult, inputs: WallInputs, moment: float) -> None:
    if result.capacity is None:
        return
    log, method = result.log, _select_flexure_method(context)
    span = _select_hinge_span(context, inputs, log)
    moment = log.record_result("Mu", moment, MOMENT, Message("flexural strength, by {method}", method=method.name))
    hinge_shear = log.record_result("Vmu", moment / span, FORCE, "shear at flexural strength")
    log.record_label("mode", "flexure" if hinge_shear <= result.capacity else "shear")
    if result.is_comparison:
        return
    if hinge_shear > result.capacity:
        log.add_warning(
            Message(
                "brittle: the shear strength is {value} of the shear at flexural strength by {method}",
                Tag.BRITTLE,
                value=f"{min(result.capacity / hinge_shear, 0.99):.0%}",
                method=method.name,
            )
        )
    elif method is calculate_superposed_moment:
        # This method neglects the panel: conservative for flexure, but it can conceal a shear failure.
        moment_with_panel = to_number(calculate_column_centres_moment(inputs, CalculationLog(limits=log.limits)))
        if moment_with_panel > result.capacity * span:
            log.add_warning(
                Message(
                    "the wall may be brittle: {method} includes the panel's bars, and at its flexural "
                    "strength of {probable_strength} shear failure occurs first",
                    method=calculate_column_centres_moment.name,
                    probable_strength=MOMENT.format_quantity(moment_with_panel),
                )
            )


def _calculate_max_flexural_strength(context: WallContext, load: Load, inputs: WallInputs) -> float:
    """Return the nominal flexural strength in the stronger direction, which is the more likely to fail in shear."""
    sides = () if load.N_left is None else select_tension_sides(context, load)
    inputs_per_side = [apply_tension_column_force(side, inputs, load, CalculationLog()) for side in sides]
    return max(
        to_number(_select_flexure_method(context)(side_inputs, CalculationLog(limits=context.options.limits)))
        for side_inputs in (inputs, *inputs_per_side)
    )


def evaluate_failure_mode(context: WallContext, load: Load, method: Method[WallInputs]) -> CapacityResult:
    """Return the shear strength by ``method``, with ``Vmu`` and ``mode`` in its log if it has a value."""
    get_geometry(context).require_undivided_panel()
    inputs, log = context.build_inputs(load)
    result = evaluate_method(method, apply_left_column_force(inputs, load, log), log)
    _record_failure_mode(context, result, inputs, _calculate_max_flexural_strength(context, load, inputs))
    return result


def check_shear(context: WallContext, load: Load) -> list[CapacityResult]:
    get_geometry(context).require_undivided_panel()
    inputs, log = context.build_inputs(load)
    symmetric_inputs, inputs = inputs, apply_left_column_force(inputs, load, log)
    implied_shear = forces.record_implied_shear(get_geometry(context), load, log)
    compared_names = context.settings.select_comparison_methods(SHEAR_METHODS, context.options.compare)
    results = append_comparisons(
        _calculate_governing_shear(context, inputs, log),
        (evaluate_method(SHEAR_METHODS[name], inputs, log.create_branch()) for name in compared_names),
    )
    moment = _calculate_max_flexural_strength(context, load, symmetric_inputs)
    for result in results:
        result.demand = implied_shear
        # A round-off shear does not fail a panel with zero shear strength.
        result.is_advisory = not result.capacity and abs(implied_shear or load.V or 0.0) < context.round_off.force
        _record_failure_mode(context, result, symmetric_inputs, moment)
    return results


def _build_solid_panel_inputs(context: WallContext, load: Load) -> tuple[WallInputs, CalculationLog]:
    """Return the inputs and log for a formula that neglects openings and out-of-plane buckling.

    The log has a warning if the panel has openings, and is marked out of range if they are too large. Without the
    default factors no check covers buckling, so it is also marked if the wall is too slender under ``load``.
    """
    inputs, log = context.build_inputs(load)
    concrete_factor, steel_factor = context.material_factors
    inputs = inputs._replace(concrete_factor=concrete_factor, steel_factor=steel_factor)
    if inputs.openings:
        log.add_warning(Message("openings reduce the shear strength only: this is the strength of a solid panel"))
        if reason := find_opening_ratio_error(inputs.openings, inputs.length, inputs.h):
            log.mark_out_of_range(reason)
    if not context.uses_default_factors and is_above(inputs.N, 0.1 * inputs.A * inputs.fc):
        rationale = "under this N; buckling out of the wall's plane is not checked"
        log.check_validity_range(
            "clear_height / column width b", inputs.clear_height / inputs.bc, high=_MAX_SLENDERNESS, rationale=rationale
        )
    return inputs, log


def _check_net_section(
    context: WallContext,
    result: CapacityResult,
    demand: float,
    inputs: WallInputs,
    calculate_strength: Callable[[WallInputs, CalculationLog], float],
) -> None:
    """Reduce ``result`` to the strength of the section through the openings, if ``demand`` exceeds only that.

    The published formulas assume a solid panel.
    """
    if not (inputs.openings and result.capacity):
        return
    opening_width = min(calculate_max_opening_width(inputs.openings), inputs.clear_length)
    net_inputs = inputs._replace(
        pv=inputs.pv * (1 - opening_width / inputs.clear_length), A=inputs.A - inputs.t * opening_width
    )
    strength_ratio = to_number(
        calculate_strength(net_inputs, CalculationLog(limits=result.log.limits)) / result.capacity
    )
    if strength_ratio * result.capacity < abs(demand) * context.options.safety_factor <= result.capacity:
        result.capacity = (
            result.log.record_input("net_ratio", strength_ratio, note="through the openings") * result.capacity
        )
        result.log.add_warning(
            Message(
                "the wall fails at the openings: with their width of {cut} deducted from the panel, {share} "
                "of the solid panel's capacity remains",
                cut=LENGTH.format_quantity(opening_width),
                share=f"{strength_ratio:.0%}",
            )
        )


def _calculate_flexural_strength(
    context: WallContext, load: Load, inputs: WallInputs, base_log: CalculationLog, method: Method[WallInputs]
) -> tuple[CapacityResult, WallInputs]:
    """Return the result of ``method`` and its inputs, for the weakest direction in which ``load`` may bend the wall."""

    def calculate_for_side(side: str) -> tuple[CapacityResult, WallInputs]:
        log = base_log.create_branch()
        side_inputs = apply_tension_column_force(side, inputs, load, log)
        return evaluate_method(method, side_inputs, log), side_inputs

    if load.N_left is None:
        return calculate_for_side(LEFT)
    results_by_side = {side: calculate_for_side(side) for side in (LEFT, RIGHT)}
    # A wall that N alone overturns fails, even if M would restore equilibrium.
    tension_sides = select_tension_sides(context, load)
    sides = [side for side in results_by_side if side in tension_sides or not results_by_side[side][0].capacity]
    result, side_inputs = min((results_by_side[side] for side in sides), key=lambda pair: pair[0].capacity or 0.0)
    if not result.capacity:
        result.log.add_warning(Message("the wall cannot carry N as distributed by N_left, even with no M"))
    return result, side_inputs


def check_flexure(context: WallContext, load: Load) -> list[CapacityResult]:
    get_geometry(context).require_undivided_panel()
    inputs, log = _build_solid_panel_inputs(context, load)
    if (implied_moment := forces.record_implied_moment(get_geometry(context), load, log)) is not None:
        implied_moment = log.record_step("demand", implied_moment, MOMENT, "implied")
    elif load.M is None and load.N_left is not None:
        log.add_warning(Message("the load has no M: this checks only that the wall carries N as distributed by N_left"))
        implied_moment = 0.0
    compared_names = context.settings.select_comparison_methods(FLEXURE_METHODS, context.options.compare)
    method = _select_flexure_method(context)
    governing, governing_inputs = _calculate_flexural_strength(context, load, inputs, log, method)
    results = append_comparisons(
        governing,
        (_calculate_flexural_strength(context, load, inputs, log, FLEXURE_METHODS[name])[0] for name in compared_names),
    )
    for result in results:
        result.demand = implied_moment
    _check_net_section(context, governing, implied_moment or load.M or 0.0, governing_inputs, method)
    return results


def check_axial(context: WallContext, load: Load) -> list[CapacityResult]:
    inputs, log = _build_solid_panel_inputs(context, load)
    result = CapacityResult(SQUASH, calculate_axial_strength(inputs, log), log)
    _check_net_section(context, result, load.N, inputs, calculate_axial_strength)
    return [result]


def check_drift(context: WallContext, load: Load) -> list[CapacityResult]:
    inputs, log = context.build_inputs(load)
    return [evaluate_method(calculate_tested_peak_drift, apply_left_column_force(inputs, load, log), log)]


def check_frame_size(context: WallContext, load: Load) -> list[CapacityResult]:
    max_axial_load = load.member_loads.select_maximum(lambda _, candidate: candidate.N) or load
    inputs, log = context.build_inputs(max_axial_load)
    inputs = apply_left_column_force(inputs, max_axial_load, log)
    ratios = calculate_size_ratios(inputs, log)
    demand = log.record_step("demand", maximum(*ratios.values()), note="recommended / provided")
    if undersized := [dimension for dimension, ratio in ratios.items() if is_above(ratio, 1)]:
        sizes = reduce(lambda first, second: Message("{first}, {second}", first=first, second=second), undersized)
        log.add_warning(
            Message(
                "brittle: the frame is below the recommended size ({sizes}). Such a wall may collapse "
                "at its peak load, so do not add its strength to that of ductile frames",
                Tag.BRITTLE,
                sizes=sizes,
            )
        )
    if inputs.beam:
        calculate_frame_strength(inputs, inputs.beam, log)
    else:
        calculate_frame_shear_strength(inputs, log)
        log.values |= {"frame_flexure": None, "frame_mode": None}
    # Sizes are compared unfactored, so cancel the safety factor that divides every capacity.
    capacity = context.options.safety_factor
    return [CapacityResult(FRAME_SIZE, capacity, log, demand=demand, is_advisory=not context.options.frame_size)]


CONTEXT = WallContext
_CHECKS: tuple[Check[WallContext], ...] = (
    Check(
        definitions.WALL_SHEAR,
        check_shear,
        (DEFAULT_SHEAR_METHOD, *SHEAR_METHODS.values()),
        forces.requires_shear_check,
        method_choices=_SHEAR_CHOICES,
        get_selected_method=_select_shear_method,
        method_key="shear",
        measured_key="V",
        supports_comparison=True,
    ),
    Check(
        definitions.WALL_FLEXURE,
        check_flexure,
        tuple(FLEXURE_METHODS.values()),
        forces.requires_flexure_check,
        method_choices=tuple(FLEXURE_METHODS),
        get_selected_method=_select_flexure_method,
        method_key="flexure",
        measured_key="M",
        supports_comparison=True,
    ),
    Check(definitions.WALL_AXIAL, check_axial, (SQUASH,)),
    *OUT_OF_PLANE_CHECKS,
    Check(
        definitions.WALL_DRIFT,
        check_drift,
        (calculate_tested_peak_drift,),
        measured_key="drift",
    ),
    Check(
        definitions.WALL_FRAME_SIZE,
        check_frame_size,
        (FRAME_SIZE,),
        lambda context, _: bool(context.member.columns) or context.options.frame_size,
    ),
)
register_checks(_CHECKS, "wall")
