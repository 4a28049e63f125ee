"""Checks of shear strength and of its margin over the shear at flexural strength."""

from collections.abc import Callable, Sequence
from typing import Any

from rccheck.checks.capacity import CapacityResult, append_comparisons, evaluate_method, select_governing_result
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check
from rccheck.core.arithmetic import maximum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.method import AUTO, MethodMetadata
from rccheck.formulas.shear import METHODS, ShearInputs, calculate_default_strength
from rccheck.formulas.shear.aij_truss import STRUT_CRUSHING_BETA, calculate_terai_strength
from rccheck.formulas.shear.auto import BLEND
from rccheck.members.beam_column import inclined_stirrups
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.web import build_web_inputs, discard_widely_spaced_hoops
from rccheck.model.layout import Sign
from rccheck.model.loads import GRAVITY_ACTIONS, Load
from rccheck.model.shape import Tube
from rccheck.section import SolverError

TUBE_AS_HOOPS_MESSAGE = Message("the tube is treated as hoops of pw = 2 t / b, and no test specimen had a tube")
_SWAY_DIRECTIONS: tuple[tuple[str, Sign, str], ...] = (
    ("sagging", 1, Message("peak moment, with the bottom face in tension")),
    ("hogging", -1, Message("peak moment, with the top face in tension")),
)


def build_shear_inputs(
    context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog, *, at_hinge: bool = False
) -> ShearInputs:
    """Build the shear formula inputs. With ``at_hinge``, the span a is the hinge span ah."""
    member, options = context.member, context.member.checks.shear
    if member.steel_shape:
        raise MethodNotApplicableError(Message("only the shear method aij-src supports a steel shape"))
    # One angle cannot represent both stirrups and a tube.
    web = build_web_inputs(
        context, sign, load, log, allow_deepest_bars=True, handles_inclination=not member.tube, handles_circle=True
    )
    a = context.select_hinge_span(load, log, "a") if at_hinge else context.select_shear_span(load, web.d, log)
    bars, hoop_line = context.layout.hoops, context.layout.hoop_line
    web = discard_widely_spaced_hoops(context, web, log)
    if member.tube:
        web = _add_tube_as_hoops(web, member.tube, log)
    if member.clear_length:
        length = log.record_input("L", member.clear_length, LENGTH, "clear length")
    else:
        length = log.record_step("L", 2 * a, LENGTH, "in place of the clear length")
    return web._replace(
        a=a,
        a_over_d=log.record_result("a/d", a / web.d),
        L=length,
        aggregate=log.record_input("da", member.concrete.aggregate, LENGTH, "aggregate size"),
        spacing=log.record_input("s", bars.spacing, LENGTH) if bars and bars.spacing else None,
        legs=log.record_input("n", bars.count, note="legs") if bars and bars.count else None,
        be=log.record_input("be", hoop_line[0], LENGTH, "width of the hoop centre line") if hoop_line else None,
        je=log.record_input("je", hoop_line[1], LENGTH, "depth of the hoop centre line") if hoop_line else None,
        plastic_rotation=log.record_input("Rp", options.plastic_rotation, RATIO, "plastic rotation"),
        motion=options.motion,
    )


def _add_tube_as_hoops(web: ShearInputs, tube: Tube, log: CalculationLog) -> ShearInputs:
    """Return ``web`` with the tube's two walls added as hoops, at the weighted mean yield strength."""
    log.mark_out_of_range(TUBE_AS_HOOPS_MESSAGE)
    pw = log.record_result("pw_tube", 2 * log.record_input("t", tube.thickness, LENGTH, "tube") / web.b, RATIO)
    fy = log.record_input("fy_tube", tube.steel.fy, STRESS)
    if web.pw:
        fy = (web.pw * web.fwy + pw * fy) / (web.pw + pw)
        pw = web.pw + pw
    fwy = log.record_step("fwy", fy, STRESS, "with the tube")
    return web._replace(pw=log.record_result("pw", pw, RATIO, "with the tube"), fwy=fwy)


def _select_method_name(context: BeamColumnSectionContext) -> str:
    return context.settings.select_method((AUTO, *METHODS), context.member.checks.shear.method)


def select_method(context: BeamColumnSectionContext) -> MethodMetadata:
    return METHODS.get(_select_method_name(context)) or METHODS["arakawa-min"]


def build_shear_check(
    definition: CheckDefinition,
    calculate: Callable[[Any, Load], list[CapacityResult]],
    is_applicable: Callable[[Any, Load], bool],
    get_beam_context: Callable[[Any], BeamColumnSectionContext] = lambda context: context,
) -> Check[Any]:
    """Build a check that uses the member's shear method.

    ``get_beam_context`` maps the context of another member type to that of its beam; by default it is the identity.
    """

    def get_implied_demand(context: Any, load: Load) -> float | None:
        return get_beam_context(context).calculate_implied_shear(load)

    is_in_plane_strength = definition.demand_key == "V"
    return Check(
        definition,
        lambda context, load: calculate(get_beam_context(context), load),
        (BLEND, *METHODS.values()),
        is_applicable,
        get_implied_demand=get_implied_demand if is_in_plane_strength else None,
        method_choices=(AUTO, *METHODS),
        get_selected_method=lambda context: select_method(get_beam_context(context)),
        supports_comparison=True,
        measured_key="V" if is_in_plane_strength else None,
    )


def _build_inputs_per_face(
    context: BeamColumnSectionContext, load: Load, signs: Sequence[Sign], at_hinge: bool
) -> list[tuple[ShearInputs, CalculationLog]]:
    logs = [context.create_log(context.member.checks.shear) for _ in signs]
    return [
        (build_shear_inputs(context, sign, load, log, at_hinge=at_hinge), log)
        for sign, log in zip(signs, logs, strict=True)
    ]


def _require_strut_crushing(result: CapacityResult) -> None:
    """Set the capacity of the ``terai`` result ``result`` to None if its β is below ``STRUT_CRUSHING_BETA``.

    Below that value the strut does not crush, so the method may be reported for comparison but must not govern.
    """
    beta = result.log.values.get("beta")
    if isinstance(beta, float) and beta < STRUT_CRUSHING_BETA:
        result.log.add_warning(
            Message(
                "terai cannot govern where β is below {strut_crushes}: use aij-a-size",
                strut_crushes=STRUT_CRUSHING_BETA,
            )
        )
        result.capacity = None


def _calculate_shear_strength(
    context: BeamColumnSectionContext, inputs: ShearInputs, log: CalculationLog
) -> CapacityResult:
    if (name := _select_method_name(context)) == AUTO:
        return CapacityResult(*calculate_default_strength(inputs, log))
    result = evaluate_method(METHODS[name], inputs, log.create_branch())
    if result.method is calculate_terai_strength:
        _require_strut_crushing(result)
    return result


def check_shear(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    inputs_and_logs = _build_inputs_per_face(context, load, context.select_bending_signs(load), at_hinge=False)
    governing = select_governing_result(
        [_calculate_shear_strength(context, inputs, log) for inputs, log in inputs_and_logs]
    )
    record_implied_shear(context, load, governing)
    if load.V is None and governing.demand is None:
        _record_failure_mode(context, load, governing)
    compared_names = context.settings.select_comparison_methods(METHODS, context.member.checks.shear.compare)
    compared_methods = [METHODS[name] for name in compared_names]
    compared_results = (
        select_governing_result(
            [evaluate_method(method, inputs, log.create_branch()) for inputs, log in inputs_and_logs]
        )
        for method in compared_methods
    )
    return append_comparisons(governing, compared_results)


def record_implied_shear(context: BeamColumnSectionContext, load: Load, result: CapacityResult) -> None:
    """Set ``result.demand`` to the implied shear if ``load`` has M and no V."""
    if not (gradient := context.find_moment_gradient(load)):
        return
    if gradient.uses_far_end:
        result.log.record_label("V_from", "implied: (M - M_far) / L")
        result.log.add_warning(Message("the load has no V: V is taken as |M − M_far| / clear_length"))
    else:
        result.log.record_label("V_from", "implied: M / ah")
        result.log.add_warning(Message("the load has no V: V is taken as |M| / shear_span"))
    result.demand = result.log.record_step("demand", abs(gradient.shear), FORCE, "implied")


def has_implied_cross_shear(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` has no V_cross, and V_cross can be derived from its moments in the plane of b."""
    if load.V_cross is not None or not (load.M_cross or load.M_cross_far):
        return False
    return bool(context.member.shear_span) or load.M_cross_far is not None


def requires_shear_check(
    context: BeamColumnSectionContext, load: Load, calculate: Callable[[Any, Load], list[CapacityResult]] = check_shear
) -> bool:
    """Return whether ``load`` has V, or has an implied shear that exceeds the capacity from ``calculate``.

    An implied shear is the mean over the span, a lower bound on the maximum shear, so it is reported only if it fails.
    """
    if load.V is not None or (implied_shear := context.calculate_implied_shear(load)) is None:
        return load.V is not None
    # The hoop limits discard most of a thick tube, so an implied shear must also fail without them.
    try_without_limits = context.member.tube and not context.member.steel_shape
    try:
        capacities = [
            calculate(variant, load)[0].capacity
            for variant in (context, *([context.unlimited_shear_context] if try_without_limits else []))
        ]
    except MethodNotApplicableError:
        return bool(inclined_stirrups.get_stirrup_angle(context) and context.find_reversal_reason(load.member_loads))
    demand = implied_shear * context.member.checks.shear.safety_factor
    return all(capacity is not None and demand > capacity for capacity in capacities)


def calculate_hinge_shear(
    context: BeamColumnSectionContext, sign: Sign, N: float, span: float, log: CalculationLog
) -> float:
    """Return the shear Vmu at which the section reaches its nominal flexural strength."""
    peak_moment = maximum(context.get_analysis(sign, nominal=True).require_key_points(N).peak.moment, 0.0)
    peak_moment = log.record_result("peak_moment", peak_moment, MOMENT)
    return log.record_result("Vmu", peak_moment / span, FORCE, "shear at flexural strength")


def _calculate_sway_shear(context: BeamColumnSectionContext, N: float, span: float, log: CalculationLog) -> float:
    """Return the shear force at which the member reaches its nominal flexural strength under ``N``.

    If ``span`` is half the clear length and both faces have bars, a sagging and a hogging hinge form at the two ends.
    Otherwise one hinge forms with the stronger face in tension.
    """
    if context.is_symmetric:
        return calculate_hinge_shear(context, 1, N, span, log)
    sagging, hogging = (
        log.record_result(
            name, maximum(context.get_analysis(sign, nominal=True).require_key_points(N).peak.moment, 0.0), MOMENT, note
        )
        for name, sign, note in _SWAY_DIRECTIONS
    )
    log.values["peak_moment"] = MOMENT.convert_to("SI", to_number(maximum(sagging, hogging)))
    # A member with bars in only one face may be simply supported, with the hinge in its span.
    if context.has_hinge_at_each_end and len(context.sway_signs) == 2:
        return log.record_result("Vmu", (sagging + hogging) / (2 * span), FORCE, "shear with a hinge at each end")
    return log.record_result("Vmu", maximum(sagging, hogging) / span, FORCE, "shear at the stronger face's strength")


def _check_sway_shear(context: BeamColumnSectionContext, load: Load, margin: float) -> CapacityResult:
    """Check the weaker face's shear strength against ``margin`` times the sway shear."""
    inputs_and_logs = _build_inputs_per_face(context, load, context.sway_signs, at_hinge=True)
    result = select_governing_result(
        [_calculate_shear_strength(context, inputs, log) for inputs, log in inputs_and_logs]
    )
    log = result.log
    sway_shear = _calculate_sway_shear(context, load.N, inputs_and_logs[0][0].a, log)
    result.demand = log.record_step("demand", log.record_result("margin", margin) * sway_shear, FORCE)
    return result


def _get_gravity_shear(context: object, load: Load, key: str) -> float | None:
    """Return the magnitude of the shear ``key`` if ``load`` has it and has no deformation demand."""
    shear: float | None = getattr(load, key)
    if shear is None or load.ductility or load.drift or load.curvature_ductility:
        return None
    return abs(load.calculate_contribution(key, *GRAVITY_ACTIONS) if load.is_combination else shear)


def _record_gravity_shear(
    context: BeamColumnSectionContext, load: Load, log: CalculationLog, is_beam: bool
) -> float | None:
    key = "V_cross" if context.is_rotated else "V"
    if load.is_combination and load.V is not None:
        shear = abs(load.calculate_contribution(key, *GRAVITY_ACTIONS))
        return log.record_result("V_gravity", shear, FORCE, "of the combination's gravity actions")
    if (
        not is_beam
        or context.is_nominal
        or (maximum_shear := load.member_loads.find_maximum(_get_gravity_shear, key)) is None
    ):
        return None
    return log.record_result("V_gravity", maximum_shear, FORCE, "the maximum of the loads with no ductility or drift")


def check_shear_margin(
    context: BeamColumnSectionContext,
    load: Load,
    adjust_demand: Callable[[CapacityResult], None] | None = None,
    *,
    is_leg: bool = False,
) -> list[CapacityResult]:
    """Check that the member yields in flexure before it fails in shear.

    ``adjust_demand`` increases the sway shear for a hinge that forms away from the member end. If ``is_leg``, the
    member is a knee joint's leg, whose loads are the sway itself and give no gravity shear.
    """
    inclined_stirrups.reject_reversed_loading(context)
    margin = context.member.checks.shear.margin
    result = _check_sway_shear(context, load, margin or 1.0)
    if adjust_demand:
        adjust_demand(result)
    log, is_beam = result.log, context.member.type == "beam" and not is_leg
    if (gravity_shear := _record_gravity_shear(context, load, log, is_beam)) is not None and result.demand is not None:
        sway_shear = log.record_step("V_sway", result.demand, FORCE)
        result.demand = log.record_step("demand", sway_shear + gravity_shear, FORCE)
        return [result]
    result.log.add_warning(
        Message("this is the sway shear, and gravity shear is neglected")
        if margin
        else Message(
            "a ductile member must yield before it fails in shear; this is the sway shear, and gravity shear is "
            "neglected"
        )
    )
    return [result]


def _record_failure_mode(context: BeamColumnSectionContext, load: Load, governing: CapacityResult) -> None:
    """Record on ``governing`` whether flexure or shear fails first, for a load without a shear demand."""
    try:
        hinge_result = _check_sway_shear(context, load, 1.0)
    except MethodNotApplicableError, SolverError:
        return
    if hinge_result.capacity is not None and hinge_result.demand is not None:
        strength = hinge_result.capacity / context.member.checks.shear.safety_factor
        governing.log.record_result("Vmu", to_number(hinge_result.demand), FORCE, "shear at flexural strength")
        governing.log.record_label("mode", "flexure" if hinge_result.demand <= strength else "shear")
