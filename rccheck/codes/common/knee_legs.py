"""The code's flexure and shear in the legs of a knee joint."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common.seismic_system import SYSTEM_CHECK, restrict_to_systems
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.knee_joint.context import KneeJointContext
from rccheck.members.knee_joint.unequal_legs import extend_to_unequal_legs
from rccheck.model.loads import Load


def _build_leg_context(context: KneeJointContext) -> BeamColumnSectionContext:
    leg = context.member.leg
    checks = leg.checks.model_copy(update={"section": leg.checks.section.model_copy(update={"second_order": False})})
    return BeamColumnSectionContext(
        leg.model_copy(update={"code": context.member.code, "checks": checks}), context.settings
    )


def _check_leg(check: Check[Any], context: KneeJointContext, load: Load) -> list[CapacityResult]:
    return list(check.calculate(context.get_cached(_build_leg_context), load))


def _is_leg_loaded(check: Check[Any], context: KneeJointContext, load: Load) -> bool:
    has_axial_force = check.definition is definitions.FLEXURE and bool(context.get_axial_force(load))
    return has_axial_force or check.applies_to(context.get_cached(_build_leg_context), load)


def _raise_missing_rules(context: object, load: Load) -> list[CapacityResult]:
    raise MethodNotApplicableError(
        Message("a knee joint's legs have no seismic rules: check them as a beam and a column, and use waive")
    )


def build_leg_checks(beam_checks: Sequence[Check[Any]], ductile_systems: Sequence[str]) -> list[Check[Any]]:
    """Return the flexure and shear among ``beam_checks`` as checks of a knee joint, with its seismic results."""
    leg_checks = [
        Check(
            check.definition,
            partial(_check_leg, check),
            check.methods,
            partial(_is_leg_loaded, check),
            clause=check.clause,
        )
        for check in beam_checks
        if check.definition in (definitions.FLEXURE, definitions.SHEAR)
    ]
    seismic_shear = replace(SYSTEM_CHECK, definition=definitions.SEISMIC_SHEAR, calculate=_raise_missing_rules)
    return [*map(extend_to_unequal_legs, leg_checks), SYSTEM_CHECK, restrict_to_systems(seismic_shear, ductile_systems)]
