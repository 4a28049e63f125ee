"""The research checks of a knee joint, in report order."""

from collections.abc import Callable
from dataclasses import replace

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check, register_checks
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.formulas.analysis import MOMENT_CURVATURE
from rccheck.formulas.knee_joint import WATANABE_KAWANO, calculate_hinge_moment
from rccheck.formulas.knee_joint_supplementary import JOINT_SHEAR, PAST_HAUNCH
from rccheck.formulas.method import MethodMetadata
from rccheck.members.beam_column import shear
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.knee_joint import closing, opening
from rccheck.members.knee_joint.context import KneeJointContext
from rccheck.members.knee_joint.unequal_legs import extend_to_unequal_legs
from rccheck.model.loads import Load

KneeJointCheckFunction = Callable[[KneeJointContext, Load], list[CapacityResult]]


def _record_implied_moment(context: KneeJointContext, load: Load, result: CapacityResult) -> None:
    log = result.log
    log.record_label("M_from", "implied: V × ah")
    log.add_warning(
        Message(
            "the load has no M: M is taken as |V| × shear_span, and checked in both directions. Give M with its sign"
        )
    )
    if result.demand is None:
        V = log.record_input("V_load", load.V or 0.0, FORCE)
        span = log.record_input("ah", context.member.shear_span or 0.0, LENGTH, "shear_span")
        result.demand = log.record_step("demand", abs(V) * span, MOMENT, "implied")


def _build_moment_check(
    definition: CheckDefinition,
    calculate: KneeJointCheckFunction,
    method: MethodMetadata,
    is_applicable: Callable[[KneeJointContext, Load], bool],
    measured_key: str | None = None,
) -> Check[KneeJointContext]:
    """Build the check that runs ``calculate``.

    For a load with V and no M, each result also records the implied moment |V| × ``shear_span``.
    """

    def check_with_implied_moment(context: KneeJointContext, load: Load) -> list[CapacityResult]:
        results = calculate(context, load)
        for result in results if context.has_implied_moment(load) else ():
            _record_implied_moment(context, load, result)
        return results

    def get_implied_demand(context: KneeJointContext, load: Load) -> float | None:
        return context.get_moment(load, 1, -1) if context.has_implied_moment(load) else None

    return Check(
        definition,
        check_with_implied_moment,
        (method,),
        is_applicable,
        get_implied_demand=get_implied_demand if definition.demand_key else None,
        measured_key=measured_key,
    )


def _has_opening_moment(context: KneeJointContext, load: Load) -> bool:
    return bool(context.get_moment(load, 1))


def _has_closing_moment(context: KneeJointContext, load: Load) -> bool:
    return bool(context.get_moment(load, -1))


def _requires_yield_check(context: KneeJointContext, load: Load) -> bool:
    """Return whether ``load`` has an opening moment, or an axial force N and no moment.

    A knee joint has no axial check, so the yield result reports how N was treated.
    """
    has_axial_force = bool(context.get_axial_force(load))
    return _has_opening_moment(context, load) or (has_axial_force and not _has_closing_moment(context, load))


def _get_leg_context(context: KneeJointContext) -> BeamColumnSectionContext:
    return context.leg


def _requires_shear_margin(context: KneeJointContext, load: Load) -> bool:
    checks = context.member.checks
    is_ductile = checks.knee_joint.enabled and checks.knee_joint.ductile and context.leg.has_span(load)
    return checks.shear.margin is not None or is_ductile


def _check_shear_margin(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    """Check that the legs yield in flexure before they fail in shear.

    A haunch moves the plastic hinge along the leg, which increases the shear demand.
    """

    def adjust_demand_for_haunch(result: CapacityResult) -> None:
        inputs, log = context.build_inputs(load, CalculationLog()), result.log
        hinge_moment = calculate_hinge_moment(inputs, CalculationLog())
        moment = log.record_input("hinge", hinge_moment, MOMENT, "at O, when the leg yields at the haunch")
        margin = context.member.checks.shear.margin or 1.0
        if margin * moment / inputs.a > (result.demand or 0.0):
            a = log.record_input("a", inputs.a, LENGTH)
            hinge_shear = log.record_result("Vmu", moment / a, FORCE, "shear at that hinge")
            result.demand = log.record_step("demand", log.record_input("margin", margin) * hinge_shear, FORCE)

    adjust_demand = adjust_demand_for_haunch if context.member.haunch else None
    return shear.check_shear_margin(context.leg, load, adjust_demand, is_leg=True)


_EQUAL_LEG_CHECKS: tuple[Check[KneeJointContext], ...] = (
    _build_moment_check(definitions.KNEE_YIELD, opening.check_yield, WATANABE_KAWANO, _requires_yield_check, "M"),
    _build_moment_check(
        definitions.KNEE_SPLITTING, opening.check_splitting, WATANABE_KAWANO, _has_opening_moment, "splitting_moment"
    ),
    _build_moment_check(definitions.KNEE_LEG, opening.check_leg, PAST_HAUNCH, opening.requires_leg_check),
    _build_moment_check(definitions.KNEE_CLOSING, closing.check_leg_flexure, MOMENT_CURVATURE, _has_closing_moment),
    _build_moment_check(definitions.KNEE_SHEAR, closing.check_panel_shear, JOINT_SHEAR, _has_closing_moment),
    Check(
        definitions.KNEE_HINGE,
        opening.check_hinge,
        (WATANABE_KAWANO,),
        lambda context, load: context.member.checks.knee_joint.ductile,
    ),
    shear.build_shear_check(
        definitions.SHEAR,
        shear.check_shear,
        lambda context, load: shear.requires_shear_check(context.leg, load),
        _get_leg_context,
    ),
    replace(
        shear.build_shear_check(
            definitions.SHEAR_MARGIN, shear.check_shear_margin, _requires_shear_margin, _get_leg_context
        ),
        calculate=_check_shear_margin,
    ),
)

CONTEXT = KneeJointContext
register_checks([*map(extend_to_unequal_legs, _EQUAL_LEG_CHECKS)], "knee_joint")
