"""Drift capacity of a cantilever, from its chord rotation or from a lumped plastic hinge."""

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.section_log import ULTIMATE_EVENTS
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import CURVATURE, FORCE, LENGTH, RATIO
from rccheck.formulas.analysis import MOMENT_CURVATURE
from rccheck.formulas.chord_rotation import ChordRotationInputs, calculate_yield_rotation
from rccheck.formulas.drift import DEFAULT, METHODS, calculate_hoop_span_drift
from rccheck.formulas.method import AUTO, Method, MethodMetadata
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.deformation.chord_rotation import (
    add_compared_results,
    build_chord_inputs,
    calculate_hinge_shears,
    calculate_shear_failure_ratio,
)
from rccheck.members.beam_column.deformation.curvature import solve_key_points
from rccheck.members.beam_column.options import DRIFT_METHODS
from rccheck.members.beam_column.web import build_web_inputs
from rccheck.model.layout import Sign
from rccheck.model.loads import Load

METHODS_BY_NAME: dict[str, MethodMetadata] = {**METHODS, MOMENT_CURVATURE.name: MOMENT_CURVATURE}
REPORTED_METHODS = (DEFAULT, *METHODS_BY_NAME.values())


def get_hinge_length(context: BeamColumnSectionContext) -> float:
    return context.member.checks.section.hinge_length or context.layout.D


def select_method(context: BeamColumnSectionContext) -> MethodMetadata:
    name = context.settings.select_method(DRIFT_METHODS, context.member.checks.section.drift_method)
    return calculate_hoop_span_drift if name == AUTO else METHODS_BY_NAME[name]


def check_drift(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:

    def check_with_method(name: str) -> CapacityResult:
        signs = context.select_bending_signs(load)
        if name not in METHODS:
            return select_governing_result([_calculate_lumped_hinge_drift(context, sign, load) for sign in signs])
        return select_governing_result(
            [_calculate_chord_rotation_drift(context, sign, load, METHODS[name]) for sign in signs]
        )

    governing = check_with_method(select_method(context).name)
    return add_compared_results(context, context.member.checks.section, governing, METHODS_BY_NAME, check_with_method)


def _calculate_chord_rotation_drift(
    context: BeamColumnSectionContext, sign: Sign, load: Load, method: Method[ChordRotationInputs]
) -> CapacityResult:
    options = context.member.checks.section
    log = context.create_log(options)
    web = build_web_inputs(context, sign, load, log)
    span = context.select_hinge_span(load, log)
    inputs = build_chord_inputs(context, sign, load, web, span, log, allow_circular=method is calculate_hoop_span_drift)
    if context.member.tube:
        log.add_warning(Message("for a tube, the method of Sun's paper is 'drift_method: moment-curvature'"))
    if options.hinge_length:
        log.add_warning(
            Message(
                "{method} does not use hinge_length, which requires 'drift_method: moment-curvature'",
                method=method.name,
            )
        )
    if options.partial_factors and (options.concrete_factor, options.steel_factor) != (1, 1):
        log.add_warning(
            Message("{method} uses the nominal strengths, without concrete_factor and steel_factor", method=method.name)
        )
    if method is calculate_hoop_span_drift:
        strength, hinge_shear = calculate_hinge_shears(context, sign, load, inputs.ah, log)
        if hinge_shear <= 0:
            raise MethodNotApplicableError(make_axial_overload_message(load.N))
        return CapacityResult(method, method(inputs._replace(shear_margin=strength / hinge_shear), log), log)
    capacity = method(inputs, log)
    shear_failure_ratio = calculate_shear_failure_ratio(context, sign, load, inputs.ah, log) if options.limits else None
    if shear_failure_ratio is not None:
        elastic_drift = calculate_yield_rotation(inputs, log) * shear_failure_ratio
        capacity = log.record_step(
            "R′", minimum(capacity, elastic_drift), RATIO, "shear failure precedes flexural yield"
        )
    return CapacityResult(method, capacity, log)


def _calculate_lumped_hinge_drift(context: BeamColumnSectionContext, sign: Sign, load: Load) -> CapacityResult:
    _, log = solve_key_points(context, sign, load)
    span = context.select_hinge_span(load, log)
    length = log.record_result("Lp", get_hinge_length(context), LENGTH, "hinge length")
    if length >= 2 * span:
        raise MethodNotApplicableError(
            Message("the hinge length, {length}, is at least twice the span", length=LENGTH.format_quantity(length))
        )
    log.check_validity_range("Lp / ah", length / span, high=1)
    solution = context.get_analysis(sign).solve_drift_capacity(load.N, to_number(span), to_number(length))
    log.add_warning(Message("the lumped hinge neglects deformation outside the hinge, and the shear strength"))
    if context.member.concrete.model == "newrc":
        log.add_warning(
            Message("with newrc the method overestimates many tested columns: 'drift_method: auto' is a lower bound")
        )
    elif context.member.concrete.model == "mander":
        log.add_warning(
            Message("with mander the method has not been compared with tests: 'drift_method: auto' is a lower bound")
        )
    log.record_result("peak_shear", solution.peak_shear, FORCE)
    log.record_label("drift_by", solution.governed_by)
    event = ULTIMATE_EVENTS.get(solution.governed_by, solution.governed_by)
    curvature = log.record_result("drift_curvature", solution.curvature, CURVATURE, Message("at {event}", event=event))
    drift = log.record_step("R", curvature * length * (1 - length / (2 * span)), RATIO)
    return CapacityResult(MOMENT_CURVATURE, drift, log)
