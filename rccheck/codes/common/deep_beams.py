"""The lever arm and the web reinforcement of a deep beam, which both codes limit."""

from itertools import pairwise

from rccheck.core.arithmetic import minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above
from rccheck.core.messages import Message
from rccheck.core.units import AREA, LENGTH, MOMENT
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import Sign


def get_span(context: BeamColumnSectionContext) -> float:
    """Return ``clear_length``, else twice ``shear_span``, else 0."""
    return context.member.clear_length or 2 * (context.member.shear_span or 0.0)


def is_short_beam(context: BeamColumnSectionContext, max_span_ratio: float) -> bool:
    """Return whether the member is a beam whose span is at most ``max_span_ratio`` times its depth in this plane."""
    if context.member.type != "beam" or context.is_rotated or not (span := get_span(context)):
        return False
    return not is_above(span, max_span_ratio * context.layout.D)


def limit_lever_arm(
    context: BeamColumnSectionContext, moment: float, sign: Sign, stress: float, log: CalculationLog
) -> float:
    """Return ``moment``, limited to that of the tension bars at the design ``stress`` over a deep beam's lever arm."""
    span = log.record_input("L", get_span(context), LENGTH, "clear length")
    D = log.record_input("D", context.layout.D, LENGTH)
    z = log.record_result("z", 0.6 * span if span < D else 0.2 * (span + 2 * D), LENGTH, "lever arm of a deep beam")
    face = context.faces.get(sign) or context.deepest_bars[sign]
    area = log.record_input("at", face.at, AREA, "tension bars")
    return minimum(log.record_step("M_section", moment, MOMENT), log.record_result("M_tie", area * stress * z, MOMENT))


def calculate_horizontal_web_steel(context: BeamColumnSectionContext) -> tuple[float, float]:
    """Return the minimum area of one level of side bars, and the maximum distance from a level to the next bars."""
    layout = context.layout
    if layout.outline or layout.is_circular:
        raise MethodNotApplicableError(Message("a deep beam's web bars are known only in a rectangular or T section"))
    areas: dict[float, float] = {}
    for row in layout.web_layout.rows:
        if row.is_side:
            areas[row.depth] = areas.get(row.depth, 0.0) + row.bars.area
    depths = [layout.dt, *sorted(row.depth for row in layout.rows), layout.D - layout.dt]
    return min(areas.values(), default=0.0), max(lower - upper for upper, lower in pairwise(depths))
