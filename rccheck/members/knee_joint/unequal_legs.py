"""Checks of knee joints with unequal legs.

Each leg is checked as a joint with two equal legs, and the more severe result governs.
"""

from dataclasses import replace
from math import inf

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.core.arithmetic import to_number
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message, Tag, has_tag
from rccheck.core.units import LENGTH
from rccheck.members.knee_joint.context import KneeJointContext
from rccheck.model.loads import Load

MAX_DEPTH_RATIO = 1.3
"""Maximum ratio of the deeper leg's D to the shallower leg's D."""

_LEG_LABELS = {"first": Message("the first leg"), "second": Message("the second leg")}


def _calculate_severity(result: CapacityResult) -> tuple[bool, bool, bool, float]:
    """Return a sort key for ``result``; the result with the maximum key governs.

    If ``result.demand`` is None, the demand comes from the load and is equal for both legs, so 1 is used in its place.
    """
    demand = 1.0 if result.demand is None else to_number(result.demand)
    ratio = demand / to_number(result.capacity) if result.capacity else inf
    return not result.is_advisory, result.is_forced_failure, result.capacity is None, ratio


def _select_governing_leg(
    context: KneeJointContext, results_by_leg: dict[str, list[CapacityResult]]
) -> list[CapacityResult]:
    governing_leg = max(results_by_leg, key=lambda leg_name: _calculate_severity(results_by_leg[leg_name][0]))
    log = results_by_leg[governing_leg][0].log
    for result in results_by_leg[governing_leg]:
        result.log.record_label("leg", governing_leg)
    depths = {leg_name: leg_context.leg.layout.D for leg_name, leg_context in context.equal_leg_contexts.items()}
    governing_depth = LENGTH.format_quantity(depths[governing_leg])
    log.add_warning(Message("{leg} governs, with D = {D}", leg=_LEG_LABELS[governing_leg], D=governing_depth))
    log.check_validity_range(
        "depth ratio of the legs", max(depths.values()) / min(depths.values()), high=MAX_DEPTH_RATIO
    )
    # Copy the other leg's range warnings, because its higher capacity may be unreliable.
    flagged_quantities = {warning.quantity for warning in log.warnings if has_tag(warning, Tag.RANGE)}
    for other_leg in results_by_leg.keys() - {governing_leg}:
        for warning in results_by_leg[other_leg][0].log.warnings:
            if has_tag(warning, Tag.RANGE) and warning.quantity not in flagged_quantities:
                reason = warning.arguments["reason"]
                log.mark_out_of_range(Message("in {leg}, {reason}", leg=_LEG_LABELS[other_leg], reason=reason))
            elif has_tag(warning, Tag.BRITTLE) and not any(has_tag(existing, Tag.BRITTLE) for existing in log.warnings):
                log.add_warning(
                    Message("{warning} (in {leg})", Tag.BRITTLE, warning=warning, leg=_LEG_LABELS[other_leg])
                )
    return results_by_leg[governing_leg]


def extend_to_unequal_legs(check: Check[KneeJointContext]) -> Check[KneeJointContext]:
    """Wrap ``check`` so that it also handles a joint with a ``second_leg``."""
    is_applicable = check.is_applicable

    def is_applicable_to_any_leg(context: KneeJointContext, load: Load) -> bool:
        assert is_applicable
        if not context.member.second_leg:
            return is_applicable(context, load)
        return any(is_applicable(leg_context, load) for leg_context in context.equal_leg_contexts.values())

    def check_each_leg(context: KneeJointContext, load: Load) -> list[CapacityResult]:
        if not context.member.second_leg:
            return list(check.calculate(context, load))
        applicable_contexts = {
            name: leg_context
            for name, leg_context in context.equal_leg_contexts.items()
            if not is_applicable or is_applicable(leg_context, load)
        }
        results_by_leg = {}
        for name, leg_context in (applicable_contexts or context.equal_leg_contexts).items():
            leg_context.settings = leg_context.leg.settings = context.settings
            try:
                results_by_leg[name] = list(check.calculate(leg_context, load))
            except MethodNotApplicableError as error:
                raise MethodNotApplicableError(
                    Message("in {leg}, {reason}", leg=_LEG_LABELS[name], reason=error.message)
                ) from None
        return _select_governing_leg(context, results_by_leg)

    return replace(check, calculate=check_each_leg, is_applicable=is_applicable_to_any_leg if is_applicable else None)
