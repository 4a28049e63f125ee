"""Shear strength of an encased member, by superposition."""

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag, has_tag
from rccheck.core.units import FORCE
from rccheck.formulas.method import AUTO
from rccheck.formulas.shear import METHODS
from rccheck.formulas.shear.inputs import calculate_perpendicular_ratio
from rccheck.formulas.superposition import AIJ_SRC, calculate_concrete_shear
from rccheck.members.beam_column import shear as rc_shear
from rccheck.members.beam_column.encased.context import EncasedMemberContext
from rccheck.members.beam_column.encased.flexure import copy_warnings
from rccheck.model.layout import Sign
from rccheck.model.loads import Load

METHOD_CHOICES = (AUTO, AIJ_SRC.name)
_EXCLUDED_STEP_NAMES = ("demand", "Vmu")


def check_shear(context: EncasedMemberContext, load: Load) -> list[CapacityResult]:
    context.require_strong_axis()
    rc_result = rc_shear.check_shear(context.rc_context, load)[0]
    if rc_result.capacity is None:
        return [CapacityResult(AIJ_SRC, None, rc_result.log, demand=rc_result.demand)]
    signs = context.select_bending_signs(load)
    result = select_governing_result([_check_face(context, sign, load, rc_result) for sign in signs])
    rc_shear.record_implied_shear(context, load, result)
    _warn_about_ignored_methods(context, result.log)
    return [result]


def _check_face(context: EncasedMemberContext, sign: Sign, load: Load, rc_result: CapacityResult) -> CapacityResult:
    log = context.create_log(context.member.checks.shear)
    inputs = rc_shear.build_shear_inputs(context.rc_context, sign, load, log)
    shape = context.build_shape_inputs(log)
    if inputs.angle is not None:
        inputs = inputs._replace(pw=calculate_perpendicular_ratio(inputs.pw, inputs.angle, log), angle=None)
    max_concrete_shear = None
    if log.limits and rc_result.capacity is not None:
        is_governing = rc_result.capacity < calculate_concrete_shear(inputs, shape, CalculationLog())
        max_concrete_shear = _record_rc_strength(rc_result, log, is_governing=is_governing)
    Qc, sQ = calculate_concrete_shear(inputs, shape, log), shape.calculate_shear_strength(log)
    if max_concrete_shear is not None:
        Qc = log.apply_optional_bound("Qc", Qc, FORCE, high=max_concrete_shear)
        sQ = log.apply_optional_bound("sQ", sQ, FORCE, high=shape.calculate_plastic_moment(log, "sM") / inputs.a)
    log.values.update(Qc=FORCE.convert_to("SI", to_number(Qc)), sQ=FORCE.convert_to("SI", to_number(sQ)))
    return CapacityResult(AIJ_SRC, log.record_step("Q", Qc + sQ, FORCE), log)


def _record_rc_strength(rc_result: CapacityResult, log: CalculationLog, *, is_governing: bool) -> float:
    """Record in ``log`` and return the shear strength of ``rc_result``, the result without the steel shape.

    Its range status and range warnings are copied to ``log``. If ``is_governing`` is true, its other warnings and its
    calculation steps are copied too.
    """
    strength = to_number(rc_result.capacity or 0.0)
    for warning in rc_result.log.warnings:
        if has_tag(warning, Tag.RANGE):
            log.add_warning(warning)
    log.in_range &= rc_result.log.in_range
    if is_governing:
        copy_warnings(log, rc_result.log)
        if log.steps is not None and rc_result.log.values["tension_face"] == log.values["tension_face"]:
            steps = (step for step in rc_result.log.steps or () if step.name not in _EXCLUDED_STEP_NAMES)
            log.steps += [step for step in steps if step not in log.steps]
            strength = rc_result.capacity or 0.0
    note = Message("by {method}, without the shape", method=rc_result.method.name)
    return log.record_result("V_plain", strength, FORCE, note)


def _warn_about_ignored_methods(context: EncasedMemberContext, log: CalculationLog) -> None:
    options, settings = context.member.checks.shear, context.settings
    if (name := settings.select_method((*METHOD_CHOICES, *METHODS), options.method)) not in METHOD_CHOICES:
        log.add_warning(Message("{method} does not support a steel shape, so aij-src is used", method=name))
    if settings.select_comparison_methods(METHODS, options.compare):
        log.add_warning(Message("no method is compared, as no other method supports a steel shape"))


def requires_shear_check(context: EncasedMemberContext, load: Load) -> bool:
    return rc_shear.requires_shear_check(context, load, check_shear)
