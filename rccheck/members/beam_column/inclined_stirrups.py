"""Rules for inclined stirrups, which resist shear in one direction only.

Only some formulas account for the inclination. ``build_web_inputs`` applies these rules. A check that does not use
``build_web_inputs`` must call ``validate_shear_direction`` and ``calculate_equivalent_hoop_amount`` itself.
"""

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import ANGLE
from rccheck.formulas.shear.inputs import calculate_perpendicular_ratio
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load


def get_stirrup_angle(context: BeamColumnSectionContext) -> float | None:
    """Return the stirrup angle in degrees, or None if the member has no inclined stirrups."""
    return context.hoops.angle if context.hoops and context.hoops.is_inclined else None


def _make_reversal_error(cause: Message) -> MethodNotApplicableError:
    return MethodNotApplicableError(
        Message(
            "inclined stirrups resist shear in one direction only, and {cause}: give only perpendicular hoops",
            cause=cause,
        )
    )


def reject_reversed_loading(context: BeamColumnSectionContext) -> None:
    """Raise ``MethodNotApplicableError`` if the member has inclined stirrups.

    Checks that assume sway in both directions call this first.
    """
    if get_stirrup_angle(context):
        raise _make_reversal_error(Message("this check is for sway in both directions"))


def validate_shear_direction(context: BeamColumnSectionContext, load: Load, log: CalculationLog) -> None:
    """Warn that inclined stirrups resist shear in one direction only.

    Raise ``MethodNotApplicableError`` if the shear reverses.
    """
    if angle := get_stirrup_angle(context):
        if reason := context.find_reversal_reason(load.member_loads):
            raise _make_reversal_error(reason)
        log.add_warning(
            Message(
                "stirrups at {angle} resist shear in one direction only: they must cross the shear cracks",
                angle=ANGLE.format_quantity(angle),
            )
        )


def calculate_equivalent_hoop_amount(context: BeamColumnSectionContext, pw: float, log: CalculationLog) -> float:
    """Return the ratio or area of perpendicular hoops that is equivalent to ``pw``.

    The ratio is a lower bound of a design code's truss. With no code, inclined stirrups mark ``log`` as out of range.
    """
    if not (angle := get_stirrup_angle(context)):
        return pw
    angle = log.record_input("alpha_w", angle, ANGLE, "of the stirrups")
    return calculate_perpendicular_ratio(pw, angle, log, is_in_range=bool(context.member.code))
