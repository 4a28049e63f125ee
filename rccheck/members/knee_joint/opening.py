"""Checks of a knee joint under an opening moment."""

from collections.abc import Callable
from copy import replace

from rccheck.checks.capacity import CapacityResult
from rccheck.core.arithmetic import minimum, to_number
from rccheck.core.calculation_log import LIMIT_NOTE, CalculationLog, MethodNotApplicableError, is_above, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.formulas import knee_joint as model
from rccheck.formulas.knee_joint import DUCTILE_HAUNCH_RATIO, WATANABE_KAWANO, DiagonalSection, KneeJointInputs
from rccheck.formulas.knee_joint_supplementary import PAST_HAUNCH, calculate_leg_moment, calculate_leg_section_distance
from rccheck.members.beam_column.flexure import strength
from rccheck.members.knee_joint.context import KneeJointContext
from rccheck.model.loads import Load

_SPLITTING_OVERESTIMATE = 1.2
"""Ratio of the predicted to the measured splitting moment for the two specimens with heavy bars in a small haunch."""
_STEEL_PARTIAL_FACTOR = 1.15
_MAX_AXIAL_RATIO = 0.4
"""Approximate maximum axial ratio N / (b D fc) at which compression does not reduce a leg's flexural strength."""


def _record_all_states(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> None:
    """Add the splitting, unsplit, split and hinge moments to ``log.values``, without their calculation steps.

    Every opening result reports all four moments, but shows calculation steps only for those that determine it.
    """
    scratch_log = CalculationLog()
    for solve_state in (model.calculate_splitting_moment, model.calculate_unsplit_moment, model.calculate_split_moment):
        solve_state(inputs, diagonal, scratch_log)
    model.calculate_hinge_moment(inputs, scratch_log)
    log.values = scratch_log.values | log.values


def _is_failing(context: KneeJointContext, result: CapacityResult, moment: float) -> bool:
    safety_factor = context.member.checks.knee_joint.safety_factor
    return result.capacity is None or (result.demand or moment) * safety_factor > result.capacity


def _has_longer_span(context: KneeJointContext, load: Load) -> bool:
    shear_span = context.member.shear_span
    return shear_span is not None and is_above(context.calculate_load_span(load) or 0.0, shear_span)


def _check_both_spans(
    context: KneeJointContext, load: Load, calculate: Callable[[bool], CapacityResult]
) -> CapacityResult:
    """Run ``calculate`` at the member's ``shear_span`` and, if that passes, at a longer |M/V| of ``load``.

    ``calculate`` takes the flag ``use_load_span``. The result at |M/V| is returned only if it fails. Both spans must
    pass, because a shorter span increases the opening strength.
    """
    stated_span_result, moment = calculate(False), context.get_moment(load, 1)
    if not _has_longer_span(context, load) or _is_failing(context, stated_span_result, moment):
        return stated_span_result
    load_span_result = calculate(True)
    load_span_result.log.add_warning(
        Message("the span is the load's |M/V|, which is longer than shear_span and governs")
    )
    return load_span_result if _is_failing(context, load_span_result, moment) else stated_span_result


def _validate_compression(context: KneeJointContext, N: float, moment: float, log: CalculationLog) -> None:
    """Warn that the compression ``N`` is neglected.

    Raise ``MethodNotApplicableError`` if ``N`` reduces the legs' flexural strength below ``moment``.
    """
    log.add_warning(
        Message(
            "the compression N = {N} is neglected: check the legs as columns under this N", N=FORCE.format_quantity(N)
        )
    )
    axial_ratio = N / (context.leg.layout.area * context.member.concrete.fc)
    if is_above(axial_ratio, _MAX_AXIAL_RATIO):
        log.check_validity_range("N / (b D fc)", axial_ratio, high=_MAX_AXIAL_RATIO, rationale="for neglecting N")
    analysis = context.leg.get_analysis(1)
    points, unloaded_points = analysis.solve_key_points(N), analysis.solve_key_points(0.0)
    is_weakened = not (points and unloaded_points) or points.peak.moment < unloaded_points.peak.moment
    if points is None or (points.peak.moment < moment and (is_weakened or is_above(axial_ratio, _MAX_AXIAL_RATIO))):
        raise MethodNotApplicableError(
            Message(
                "N is too large to neglect: it reduces the strength of the legs, without a haunch, below the demand"
            )
        )


def _validate_tension(context: KneeJointContext, N: float, max_tension: float, log: CalculationLog) -> None:
    """Add a warning about the axial tension ``-N`` to ``log``.

    Raise ``MethodNotApplicableError`` instead if the tension exceeds ``max_tension``.
    """
    if max_tension + context.round_off.force < -N:
        raise MethodNotApplicableError(
            Message(
                "the tension of {N} exceeds the M / a = {allowed} that the model assumes in each leg",
                N=FORCE.format_quantity(-N),
                allowed=FORCE.format_quantity(max_tension),
            )
        )
    log.add_warning(
        Message(
            "the tension of {N} is within the M / a that the model assumes in each leg", N=FORCE.format_quantity(-N)
        )
    )


def _check_opening_moment(
    context: KneeJointContext,
    load: Load,
    calculate_capacity: Callable[[KneeJointInputs, DiagonalSection, CalculationLog], float],
) -> CapacityResult:
    N, moment = context.get_axial_force(load), context.get_moment(load, 1)

    def check_at_span(use_load_span: bool) -> CapacityResult:
        log, can_neglect_axial_force = context.create_joint_log(), False
        try:
            if N > 0:
                _validate_compression(context, N, moment, log)
            can_neglect_axial_force = N >= 0
            inputs = context.build_inputs(load, log, use_load_span=use_load_span)
            if N < 0:
                _validate_tension(context, N, moment / (context.member.shear_span or inputs.a), log)
        except MethodNotApplicableError as error:
            log.add_warning(error.message)
            # Without a moment, an N that cannot be neglected is still an unverified demand.
            return CapacityResult(WATANABE_KAWANO, None, log, demand=None if moment or can_neglect_axial_force else 0.0)
        diagonal = model.build_diagonal_section(inputs, log)
        result = CapacityResult(WATANABE_KAWANO, calculate_capacity(inputs, diagonal, log), log)
        _record_all_states(inputs, diagonal, log)
        return result

    return _check_both_spans(context, load, check_at_span)


def _calculate_yield_moment(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> float:
    if model.is_splitting_prevented(inputs, diagonal):
        joint_state, joint_moment = "unsplit", model.calculate_unsplit_moment(inputs, diagonal, log)
    else:
        joint_state, joint_moment = "split", model.calculate_split_moment(inputs, diagonal, log)
    leg_hinge_moment = model.calculate_hinge_moment(inputs, log)
    log.record_label("governed_by", "hinge" if leg_hinge_moment <= joint_moment else joint_state)
    moment = log.record_step(
        "My", minimum(joint_moment, leg_hinge_moment), MOMENT, "of the joint or the leg, whichever yields first"
    )
    if inputs.size or inputs.haunch_bars:
        unhaunched_inputs = inputs._replace(size=0.0, haunch_bars=None)
        unhaunched_moment = to_number(model.calculate_hinge_moment(unhaunched_inputs, CalculationLog()))
        leg_hinge_moment = log.record_step(
            "M_plain", unhaunched_moment, MOMENT, Message("hinge moment, solved without the haunch", Tag.SOLVED)
        )
    log.record_result("efficiency", moment / leg_hinge_moment)
    log.record_result("Vfy", inputs.at * inputs.fy - moment / inputs.a, FORCE, "joint shear at yield")
    return moment


def _calculate_splitting_moment(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> float:
    moment = model.calculate_splitting_moment(inputs, diagonal, log)
    if not (log.limits and inputs.has_small_haunch and not is_below(inputs.haunch_force_ratio, 0.75)):
        return moment
    log.add_warning(
        Message(
            "limit: divided by {overestimate}, since the model overestimates heavy haunch bars in a "
            "haunch under {ductile_haunch} D",
            Tag.LIMIT,
            overestimate=_SPLITTING_OVERESTIMATE,
            ductile_haunch=DUCTILE_HAUNCH_RATIO,
        )
    )
    return log.record_step("splitting′", moment / _SPLITTING_OVERESTIMATE, MOMENT, LIMIT_NOTE)


def check_yield(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    def calculate_design_moment(inputs: KneeJointInputs, diagonal: DiagonalSection, log: CalculationLog) -> float:
        moment = _calculate_yield_moment(inputs, diagonal, log)
        return moment if context.is_nominal else moment / log.record_partial_factor("gamma_s", _STEEL_PARTIAL_FACTOR)

    result = _check_opening_moment(context, load, calculate_design_moment)
    result.is_advisory = not context.get_moment(load, 1) and result.demand is None
    return [result]


def check_splitting(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    result = _check_opening_moment(context, load, _calculate_splitting_moment)
    result.is_advisory = not context.member.checks.knee_joint.splitting
    if result.is_advisory and result.capacity is not None and is_above(context.get_moment(load, 1), result.capacity):
        result.log.add_warning(
            Message(
                "a diagonal crack opens below this moment, which knee_joint.yield allows for; 'splitting: true' "
                "makes the crack a failure"
            )
        )
    return [result]


def _locate_section_beyond_haunch(context: KneeJointContext, log: CalculationLog) -> float:
    haunch, leg = context.member.haunch, context.leg
    D = log.record_input("D", leg.layout.D, LENGTH)
    haunch_size = log.record_input("size", haunch.size if haunch else 0.0, LENGTH, "of the haunch")
    d = log.record_result("d", leg.get_face(1).d, LENGTH, "to the inner bars")
    return calculate_leg_section_distance(D, haunch_size, d, log)


def _has_moment_beyond_haunch(context: KneeJointContext, load: Load, use_load_span: bool) -> bool:
    scratch_log = CalculationLog()
    a = context.select_span(load, scratch_log, use_load_span=use_load_span)
    x = _locate_section_beyond_haunch(context, scratch_log)
    return calculate_leg_moment(context.get_moment(load, 1), a, x, scratch_log) > context.round_off.moment


def requires_leg_check(context: KneeJointContext, load: Load) -> bool:
    """Return whether an opening moment acts on the leg beyond the haunch bars."""
    haunch = context.member.haunch
    if not (haunch and haunch.bars and context.get_moment(load, 1)):
        return False
    if not (context.member.shear_span or context.calculate_load_span(load)):
        return True  # The result reports the missing span.
    return _has_moment_beyond_haunch(context, load, _has_longer_span(context, load))


def check_leg(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    """Check the flexural strength of the leg beyond the haunch bars."""

    def check_at_span(use_load_span: bool) -> CapacityResult:
        log = context.create_joint_log()
        a, x = context.select_span(load, log, use_load_span=use_load_span), _locate_section_beyond_haunch(context, log)
        M = log.record_input("M", context.get_moment(load, 1), MOMENT, "about the joint's centre")
        tension = log.record_result("P", M / a, FORCE, "tension in the leg")
        if is_above(-load.N, tension):
            tension = log.record_result("P", -load.N, FORCE, "the applied tension, which governs")
        demand = calculate_leg_moment(M, a, x, log)
        leg_load = replace(load, N=-to_number(tension), M=to_number(demand))
        flexure_result = strength.check_flexure(context.leg, leg_load)[0]
        flexure_result.log.values |= log.values
        if flexure_result.log.steps is not None:
            flexure_result.log.steps[:0] = log.steps or ()
        return CapacityResult(PAST_HAUNCH, flexure_result.capacity, flexure_result.log, demand=demand)

    if _has_moment_beyond_haunch(context, load, use_load_span=False):
        return [_check_both_spans(context, load, check_at_span)]
    return [check_at_span(use_load_span=True)]


def _check_hinge_under_load(context: KneeJointContext, load: Load) -> CapacityResult:
    log = context.create_joint_log()
    inputs = context.build_inputs(load, log)
    diagonal = model.build_diagonal_section(inputs, log)
    capacity = model.calculate_splitting_moment(inputs, diagonal, log)
    margin = log.record_result("margin", context.member.checks.knee_joint.margin)
    demand = log.record_step("demand", margin * model.calculate_hinge_moment(inputs, log), MOMENT)
    _record_all_states(inputs, diagonal, log)
    unmet_requirements = []
    if inputs.has_small_haunch:
        unmet_requirements.append(
            Message(
                "a haunch of at least {ductile_haunch} D = {value}",
                ductile_haunch=DUCTILE_HAUNCH_RATIO,
                value=LENGTH.format_quantity(DUCTILE_HAUNCH_RATIO * inputs.D),
            )
        )
    if is_below(inputs.haunch_force_ratio, 1):
        unmet_requirements.append(
            Message(
                "haunch bars with at least the yield force of the inner bars, {force}",
                force=FORCE.format_quantity(inputs.at * inputs.fy),
            )
        )
    if unmet_requirements:
        first, *others = unmet_requirements
        requirements_text = Message("{first} and {second}", first=first, second=others[0]) if others else first
        log.add_warning(
            Message("to retain its strength under reversed loading the joint needs {needs}", needs=requirements_text)
        )
    log.add_warning(Message("a pass means that the leg yields first, not that the joint remains intact"))
    return CapacityResult(WATANABE_KAWANO, capacity, log, demand=demand, is_forced_failure=bool(unmet_requirements))


def check_hinge(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    """Check that the leg yields before the joint splits.

    If the member has no ``shear_span``, check the span |M/V| of each opening load (or of each closing load, if no
    opening load defines a span) and return the result with the highest utilization.
    """
    candidates = () if context.member.shear_span else load.member_loads
    loads_with_span = [candidate for candidate in candidates if context.calculate_load_span(candidate)]
    opening_loads = [candidate for candidate in loads_with_span if context.get_moment(candidate, 1)]
    loads = opening_loads or loads_with_span or [load]
    loads = list({context.calculate_load_span(candidate): candidate for candidate in loads}.values())
    results = [_check_hinge_under_load(context, candidate) for candidate in loads]
    return [max(results, key=lambda result: (result.demand or 0.0) / (result.capacity or 1.0))]
