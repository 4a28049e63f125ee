"""EN 1992-1-1 detailing rules for a slab at a column."""

from rccheck.checks import definitions
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.service_rules import require_length
from rccheck.codes.en_1992 import methods
from rccheck.codes.en_1992.slab.detailing import require_min_steel
from rccheck.core.arithmetic import sqrt
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, NUMBER
from rccheck.members.punching.context import PunchingContext
from rccheck.model.loads import MemberLoads

_CLAUSE = "9.4.3"


def _check_min_steel(context: PunchingContext, loads: MemberLoads) -> Requirements:
    for strip in context.strips:
        yield require_min_steel(strip, context.default_face)


def _check_shear_bars(context: PunchingContext, loads: MemberLoads) -> Requirements:
    member, d = context.member, context.depths[context.default_face]
    if not (bars := member.shear_bars):
        return
    if bars.rows < 2:
        label = Message("the number of rows of shear bars", Tag.MINIMUM)
        yield DetailingRequirement(2, bars.rows, NUMBER, _CLAUSE, label, create_detailing_log(context))
    if member.thickness < 200:
        yield require_length(
            context, 200.0, member.thickness, "9.3.2(1)", Message("the minimum thickness of a slab", Tag.MINIMUM)
        )
    label = Message("the distance to the first row of shear bars", Tag.MINIMUM)
    yield require_length(context, 0.3 * d, bars.first, _CLAUSE, label)
    label = Message("the distance to the first row of shear bars", Tag.MAXIMUM)
    yield require_length(context, bars.first, 0.5 * d, _CLAUSE, label)
    yield require_length(
        context, bars.spacing, 0.75 * d, _CLAUSE, Message("the spacing of rows of shear bars", Tag.MAXIMUM)
    )
    count, label = bars.bars.count or 1, Message("the spacing of shear bars within a row", Tag.MAXIMUM)
    inner_row = min(bars.last, bars.first + max(int((2 * d - bars.first) / bars.spacing), 0) * bars.spacing)
    yield require_length(context, context.calculate_rounded_perimeter(inner_row) / count, 1.5 * d, _CLAUSE, label)
    outer_perimeter = context.calculate_rounded_perimeter(bars.last)
    yield require_length(context, outer_perimeter / count, 2 * d, _CLAUSE, label)
    min_area = 0.08 * sqrt(member.concrete.fc) / bars.steel.fy * bars.spacing * outer_perimeter / 1.5
    label = Message("the minimum area of shear bars", Tag.MINIMUM)
    yield DetailingRequirement(min_area, bars.bars.area, AREA, _CLAUSE, label, create_detailing_log(context))


RULES = DetailingRuleSet(
    methods.DETAILING, "9.4", {definitions.MIN_STEEL: _check_min_steel, definitions.SHEAR_BARS: _check_shear_bars}
)
