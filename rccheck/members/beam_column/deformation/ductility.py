"""Displacement ductility under reversed loading."""

from rccheck.checks.capacity import CapacityResult, evaluate_method, select_governing_result
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, format_number
from rccheck.formulas.chord_rotation import SIZE_EFFECT_THRESHOLD, ChordRotationInputs, calculate_size_factor
from rccheck.formulas.ductility import METHODS, DuctilityInputs
from rccheck.formulas.ductility.auto import (
    CALIBRATED_WITH_SIZE_RANGE,
    DEFAULT,
    calculate_machida_upper_bound,
    find_exceeded_ranges,
)
from rccheck.formulas.ductility.eurocode import calculate_calibrated_ductility
from rccheck.formulas.ductility.machida import calculate_machida_ductility
from rccheck.formulas.ductility.yield_load import calculate_cracked_yield_moment
from rccheck.formulas.method import AUTO, MethodMetadata
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.deformation.chord_rotation import (
    CIRCULAR_SECTION_MESSAGE,
    add_compared_results,
    build_chord_inputs,
    calculate_shear_failure_ratio,
)
from rccheck.members.beam_column.web import build_web_inputs
from rccheck.model.layout import Sign
from rccheck.model.loads import Load

_CALIBRATED_SAFETY_FACTOR = 1.5

REPORTED_METHODS = (DEFAULT, *METHODS.values())


def _select_method_name(context: BeamColumnSectionContext) -> str:
    return context.settings.select_method((AUTO, *METHODS), context.member.checks.ductility.method)


def select_method(context: BeamColumnSectionContext) -> MethodMetadata:
    return METHODS.get(_select_method_name(context), calculate_calibrated_ductility)


def check_ductility(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:

    def check_with_method(name: str) -> CapacityResult:
        return select_governing_result(
            [_check_face(context, sign, load, name) for sign in context.select_bending_signs(load)]
        )

    governing = check_with_method(_select_method_name(context))
    return add_compared_results(context, context.member.checks.ductility, governing, METHODS, check_with_method)


def _check_face(context: BeamColumnSectionContext, sign: Sign, load: Load, method_name: str) -> CapacityResult:
    options = context.member.checks.ductility
    log = context.create_log(options)
    web = build_web_inputs(context, sign, load, log)
    span = context.select_hinge_span(load, log)
    if method_name == AUTO:
        result = _calculate_auto_ductility(context, sign, load, web, span, log)
    elif method_name == calculate_machida_ductility.name:
        result = evaluate_method(calculate_machida_ductility, _build_pier_inputs(context, web, span, log), log)
    else:
        result = evaluate_method(METHODS[method_name], build_chord_inputs(context, sign, load, web, span, log), log)
    log = result.log
    _record_yield_load(context, sign, load.N, to_number(span), log)
    result.min_capacity = 1.0
    result.basis = "mean" if options.safety_factor == 1 else "design"
    if result.method is calculate_calibrated_ductility and options.safety_factor < _CALIBRATED_SAFETY_FACTOR:
        log.add_warning(
            Message(
                "the capacity is a lower bound only with a safety_factor of {calibrated_factor} or more",
                calibrated_factor=_CALIBRATED_SAFETY_FACTOR,
            )
        )
    if method_name == AUTO:
        if context.layout.is_circular and result.method is calculate_machida_ductility:
            log.mark_out_of_range(CIRCULAR_SECTION_MESSAGE)
        _apply_size_factor(result, context.layout.D)
    if (
        result.capacity is not None
        and options.limits
        and calculate_shear_failure_ratio(context, sign, load, span, log) is not None
    ):
        result.capacity = log.record_step("mu", 1.0, note="shear failure precedes flexural yield")
    return result


def _record_yield_load(
    context: BeamColumnSectionContext, sign: Sign, N: float, span: float, log: CalculationLog
) -> None:
    """Record in ``log`` the lateral load at first yield of a cantilever of length ``span``.

    Machida's ductility μ is defined relative to the displacement at this load.
    """
    parabola_context = context if context.member.concrete.model == "parabola" else context.parabola_context
    section = parabola_context.get_analysis(sign, nominal=True).section
    if moment := calculate_cracked_yield_moment(section, context.member.main_bars.steel.fy, N):
        log.record_result("yield_load", moment / span, FORCE, "at first yield, cracked and elastic with n = 15")


def _apply_size_factor(result: CapacityResult, size: float) -> None:
    """Multiply ``result.capacity`` by the size factor if the depth ``size`` exceeds ``SIZE_EFFECT_THRESHOLD``.

    The reduced capacity differs from the published formula's, so ``result.method`` becomes ``DEFAULT`` and the
    formula's name is recorded in the log.
    """
    if result.capacity is not None and is_above(size, SIZE_EFFECT_THRESHOLD):
        log = result.log
        log.record_label("formula", result.method.name)
        result.capacity = log.record_step("mu_D", calculate_size_factor(size, log) * result.capacity)
        result.method = DEFAULT


def _build_pier_inputs(
    context: BeamColumnSectionContext, web: ShearInputs, span: float, log: CalculationLog
) -> DuctilityInputs:
    return DuctilityInputs(
        d=web.d,
        a_over_d=log.record_result("a/d", span / web.d),
        pt=web.pt,
        pw=web.pw,
        fc=web.fc,
        fy=web.fy,
        sigma_0=web.sigma_0,
        aggregate=log.record_input("da", context.member.concrete.aggregate, LENGTH, "aggregate size"),
        cycles=log.record_input("n", context.member.checks.ductility.cycles, note="cycles"),
        has_side_bars=context.layout.has_side_bars,
    )


def _calculate_auto_ductility(
    context: BeamColumnSectionContext, sign: Sign, load: Load, web: ShearInputs, span: float, log: CalculationLog
) -> CapacityResult:
    pier_inputs = _build_pier_inputs(context, web, span, log)
    exceeded_ranges = find_exceeded_ranges(pier_inputs)
    if not exceeded_ranges:
        return evaluate_method(calculate_machida_ductility, pier_inputs, log)
    log.record_label("outside_machida", ", ".join(exceeded_ranges))
    column_log = log.create_branch()
    chord_inputs = build_chord_inputs(context, sign, load, web, span, column_log)
    calibrated_result = _calculate_capped_ductility(chord_inputs, pier_inputs, column_log)
    if "cycles" in exceeded_ranges:
        column_log.mark_out_of_range(
            Message("cycles = {cycles} exceeds the calibration range", cycles=format_number(pier_inputs.cycles))
        )
    if exceeded_ranges == ["pw"]:
        # A hoop ratio above Machida's range does not reduce the ductility that he measured with fewer hoops.
        machida_result = evaluate_method(calculate_machida_ductility, pier_inputs, log)
        if (machida_result.capacity or 0.0) >= (calibrated_result.capacity or 0.0):
            return machida_result
    return calibrated_result


def _calculate_capped_ductility(
    inputs: ChordRotationInputs, pier_inputs: DuctilityInputs, log: CalculationLog
) -> CapacityResult:
    mean = CALIBRATED_WITH_SIZE_RANGE(inputs, log)
    scratch_log = CalculationLog(limits=log.limits, explain=log.is_recording_steps)
    max_ductility = calculate_machida_upper_bound(pier_inputs, scratch_log)
    log.values["mu_M"] = to_number(max_ductility)
    if max_ductility < mean:
        if log.steps is not None:
            log.steps += scratch_log.steps or ()
        log.add_warning(
            Message(
                "limit: {quantity} = {value} is limited to {bound}, the maximum that machida allows",
                Tag.LIMIT,
                Tag.CAP,
                quantity="μ",
                value=format_number(mean),
                bound=format_number(max_ductility),
            )
        )
        mean = log.record_step("mean′", minimum(mean, max_ductility))
        log.values["mean"] = to_number(mean)
    return CapacityResult(calculate_calibrated_ductility, mean, log)
