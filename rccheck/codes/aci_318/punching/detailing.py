"""ACI 318-19 detailing rules for a slab at a column."""

from rccheck.checks import definitions
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.punching import strength, stresses
from rccheck.codes.aci_318.slab.detailing import require_min_steel
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.service_rules import require_length
from rccheck.core.arithmetic import maximum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.punching.context import PunchingContext, get_forces
from rccheck.model.loads import Load, MemberLoads


def _check_min_steel(context: PunchingContext, loads: MemberLoads) -> Requirements:
    for strip in context.strips:
        yield require_min_steel(strip, context.default_face, "8.6.1.1")


def _calculate_stress(context: PunchingContext, load: Load) -> float | None:
    if load.service or load.V is None or (load.V < 0 and 1 not in context.depths):
        return None
    return stresses.calculate_shear_stress(strength.get_section(context, load), *get_forces(load), CalculationLog())


def _check_shear_bars(context: PunchingContext, loads: MemberLoads) -> Requirements:
    member, units, d = context.member, get_aci_units(context.member.units), context.depths[context.default_face]
    if not (bars := member.shear_bars):
        return
    clause, max_spacing = "8.7.7.1" if bars.type == "studs" else "8.7.6.3", d / 2
    if bars.type == "studs":
        min_area = strength.calculate_min_shear_area(context, context.get_cached(strength.calculate_full_perimeter))
        label = Message("the minimum area of shear bars", Tag.MINIMUM)
        yield DetailingRequirement(min_area, bars.bars.area, AREA, "22.6.8.3", label, create_detailing_log(context))
        threshold = PHI_SHEAR * units.select_root_factor(0.5, 6) * sqrt(member.concrete.fc)
        if (loads.find_maximum(_calculate_stress) or 0.0) <= threshold:
            max_spacing = 0.75 * d
    else:
        min_depth = maximum(units.select_length(150, 6), 16 * bars.bars.diameter)
        yield require_length(context, min_depth, d, "22.6.7.1", Message("the minimum effective depth", Tag.MINIMUM))
    yield require_length(
        context, bars.first, d / 2, clause, Message("the distance to the first row of shear bars", Tag.MAXIMUM)
    )
    if bars.rows > 1:
        yield require_length(
            context, bars.spacing, max_spacing, clause, Message("the spacing of rows of shear bars", Tag.MAXIMUM)
        )
    spacing = context.calculate_rounded_perimeter(bars.first) / (bars.bars.count or 1)
    yield require_length(
        context, spacing, 2 * d, clause, Message("the spacing of shear bars within a row", Tag.MAXIMUM)
    )


RULES = DetailingRuleSet(
    methods.DETAILING, "8.6, 8.7", {definitions.MIN_STEEL: _check_min_steel, definitions.SHEAR_BARS: _check_shear_bars}
)
