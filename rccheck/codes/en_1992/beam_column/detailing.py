"""Detailing rules of clauses 8.2, 9.2 and 9.5."""

from math import pi

from rccheck.checks import definitions
from rccheck.codes.common.bar_spacing import BarPositions, calculate_leg_spacing, find_tension_faces
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    DetailingRuleSet,
    Requirements,
    UncheckedRequirement,
    chain_providers,
    create_detailing_log,
)
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column import deep_beam
from rccheck.codes.en_1992.beam_column.torsion import requires_torsion_reinforcement
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, NUMBER, RATIO, STRESS
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import MemberLoads
from rccheck.section import calculate_compressed_area

_HOOP_SPACING_LABEL = Message("the hoop spacing", Tag.MAXIMUM)
_HOOPS_GIVEN_AS_RATIO = UncheckedRequirement(Message("the hoop spacing, as the hoops are given as a ratio"))


def _sum_half_section_steel(context: BeamColumnSectionContext, sign: Sign) -> float:
    """Return the area of the main bars in the half that ``sign`` puts in tension, excluding side bars."""
    mid_depth = context.layout.D / 2
    return sum(row.bars.area for row in context.layout.rows if sign * (row.depth - mid_depth) > 0 and not row.is_side)


def _get_effective_depth(context: BeamColumnSectionContext, sign: Sign) -> float:
    face = context.faces.get(sign)
    return face.d if face else context.layout.D - context.layout.dt


def _record_min_effective_depth(context: BeamColumnSectionContext, loads: MemberLoads, log: CalculationLog) -> float:
    d = minimum(*(_get_effective_depth(context, sign) for sign in find_tension_faces(context, loads) or FACE_NAMES))
    return log.record_input("d", d, LENGTH, "effective depth")


def _calculate_tension_zone_width(context: BeamColumnSectionContext, sign: Sign) -> float:
    """Return bt, the mean width of the gross section's tension zone."""
    layout = context.layout
    if not (layout.outline or (layout.flange_thickness and sign < 0)):
        return layout.web_size[0]
    axis = layout.polygon.centroid[1]
    area = calculate_compressed_area(layout.polygon.oriented_rings, sign * axis, 0.0, -sign)
    return area / (axis if sign > 0 else layout.D - axis)


def _check_beam_min_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    for sign in find_tension_faces(context, loads):
        log, bars = create_detailing_log(context), context.member.main_bars
        fck = log.record_input("fck", context.member.concrete.fc, STRESS)
        fctm = materials.calculate_mean_tensile_strength(fck, log)
        ratio = maximum(0.26 * fctm / log.record_input("fyk", bars.steel.fy, STRESS), 0.0013)
        bt = log.record_input("bt", _calculate_tension_zone_width(context, sign), LENGTH, "of the tension zone")
        min_area = ratio * bt * log.record_input("d", _get_effective_depth(context, sign), LENGTH)
        provided_area = context.faces[sign].at if context.layout.is_circular else _sum_half_section_steel(context, sign)
        if sign < 0 and bars.slab:
            provided_area += bars.slab.bars.area * min((bars.slab.steel or bars.steel).fy / bars.steel.fy, 1.0)
        description = Message("the minimum area of {face} bars", face=FACE_LABELS[sign])
        yield DetailingRequirement(min_area, provided_area, AREA, "9.2.1.1(1)", description, log)


def _build_max_steel_requirement(
    context: BeamColumnSectionContext, provided_area: float, clause: str, description: Message
) -> DetailingRequirement:
    log = create_detailing_log(context)
    max_area = 0.04 * log.record_input("Ac", context.layout.area, AREA)
    return DetailingRequirement(provided_area, max_area, AREA, clause, description, log)


def _check_beam_max_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    for sign, face in FACE_LABELS.items():
        description = Message("the maximum area of {face} bars", face=face)
        yield _build_max_steel_requirement(context, _sum_half_section_steel(context, sign), "9.2.1.1(3)", description)


def calculate_min_hoop_ratio(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    fyk = log.record_input("fywk", (context.hoops or context.member.main_bars).steel.fy, STRESS)
    fyk = log.apply_optional_bound("fywk", fyk, STRESS, high=materials.MAX_FYK)
    return 0.08 * sqrt(log.record_input("fck", context.member.concrete.fc, STRESS)) / fyk


def _check_beam_min_hoops(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout, hoops, log = context.layout, context.hoops, create_detailing_log(context)
    if hoops and layout.outline and not layout.webs[0]:
        yield UncheckedRequirement(Message("the minimum hoop ratio, as the outline has no web"))
        return
    min_ratio = calculate_min_hoop_ratio(context, log)
    provided_ratio = hoops.calculate_pw(layout.web_size[0]) if hoops else 0.0
    yield DetailingRequirement(
        min_ratio, provided_ratio, RATIO, "9.2.2(5)", Message("the minimum hoop ratio", Tag.MINIMUM), log
    )


def _check_hoop_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if not (hoops := context.hoops):
        return
    if not (hoops.bars and (spacing := hoops.bars.spacing)):
        yield _HOOPS_GIVEN_AS_RATIO
        return
    layout, log = context.layout, create_detailing_log(context)
    if context.member.type == "beam":
        max_spacing = 0.75 * _record_min_effective_depth(context, loads, log)
        yield DetailingRequirement(spacing, max_spacing, LENGTH, "9.2.2(6)", _HOOP_SPACING_LABEL, log)
    else:
        bar_positions = context.get_cached(BarPositions)
        limits = [log.record_input("b", layout.min_dimension, LENGTH), 400]
        if bar_positions.has_sizes:
            limits.append(20 * log.record_input("phi", bar_positions.min_diameter, LENGTH, "the smallest main bar"))
        description = Message("the hoop spacing near a beam or a slab")
        yield DetailingRequirement(spacing, 0.6 * minimum(*limits), LENGTH, "9.5.3(3), (4)", description, log)
    if loads.has_any(requires_torsion_reinforcement) and not layout.outline:
        log = create_detailing_log(context)
        perimeter = log.record_input("u", pi * layout.D if layout.is_circular else 2 * (layout.b + layout.D), LENGTH)
        d = _record_min_effective_depth(context, loads, log)
        max_spacing = minimum(perimeter / 8, 0.75 * d, log.record_input("b", layout.min_dimension, LENGTH))
        yield DetailingRequirement(
            spacing, max_spacing, LENGTH, "9.2.3(3)", Message("the hoop spacing for torsion"), log
        )


def _check_beam_leg_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if (spacing := calculate_leg_spacing(context)) is not None:
        log = create_detailing_log(context)
        max_spacing = minimum(0.75 * _record_min_effective_depth(context, loads, log), 600)
        yield DetailingRequirement(
            spacing, max_spacing, LENGTH, "9.2.2(8)", Message("the spacing of legs across the web", Tag.MAXIMUM), log
        )
    elif context.hoops and not context.layout.is_circular:
        yield UncheckedRequirement(Message("the spacing of legs across the web, as their positions are not known"))


def _check_corner_bars(context: BeamColumnSectionContext, clause: str) -> Requirements:
    """Yield the requirement for a bar in each corner, only if it is violated.

    A satisfied requirement has a utilization of exactly 1, which would govern over the check's other requirements.
    """
    if not context.layout.outline and (corner_bar_count := context.get_cached(BarPositions).corner_bar_count) < 4:
        yield DetailingRequirement(
            4,
            corner_bar_count,
            NUMBER,
            clause,
            Message("a bar in each corner", Tag.MINIMUM),
            create_detailing_log(context),
        )


def _check_bar_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    bar_positions = context.get_cached(BarPositions)
    if not bar_positions.has_sizes:
        yield UncheckedRequirement(
            Message("the rules on the main bars' sizes and positions, as they are given as areas")
        )
        return
    for gap in bar_positions.gaps:
        log = create_detailing_log(context)
        aggregate = log.record_input("dg", context.member.concrete.aggregate, LENGTH, "aggregate")
        min_gap = maximum(log.record_input("phi", gap.diameter, LENGTH), aggregate + 5, 20)
        yield DetailingRequirement(
            min_gap, gap.clear_distance, LENGTH, "8.2(2)", Message("the clear gap between bars", Tag.MINIMUM), log
        )
    if loads.has_any(requires_torsion_reinforcement) and not context.layout.outline:
        description = Message("the spacing of bars around the hoop, for torsion", Tag.MAXIMUM)
        yield DetailingRequirement(
            bar_positions.max_perimeter_spacing, 350, LENGTH, "9.2.3(4)", description, create_detailing_log(context)
        )
        yield from _check_corner_bars(context, "9.2.3(4)")


def _check_column_min_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout, log, bar_positions = context.layout, create_detailing_log(context), context.get_cached(BarPositions)
    N = log.record_input(
        "N", maximum(loads.find_maximum(lambda _, load: 0.0 if load.service else load.N) or 0.0, 0.0), FORCE
    )
    fyd = materials.calculate_design_yield(context, log)
    min_area = maximum(0.1 * N / fyd, 0.002 * log.record_input("Ac", layout.area, AREA))
    yield DetailingRequirement(min_area, layout.steel_area, AREA, "9.5.2(2)", Message("the minimum area of bars"), log)
    if bar_positions.has_sizes:
        if is_below(bar_positions.min_diameter, 8):
            description = Message("the minimum size of bars", Tag.MINIMUM)
            yield DetailingRequirement(
                8, bar_positions.min_diameter, LENGTH, "9.5.2(1)", description, create_detailing_log(context)
            )
        yield from _check_corner_bars(context, "9.5.2(4)")


def _check_column_max_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    yield _build_max_steel_requirement(
        context, context.layout.steel_area, "9.5.2(3)", Message("the maximum area of bars")
    )


def _check_column_hoop_size(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    hoops, bar_positions, log = context.hoops, context.get_cached(BarPositions), create_detailing_log(context)
    if hoops and not (hoops.bars and hoops.bars.size):
        yield UncheckedRequirement(Message("the hoop diameter, as no bar size is given"))
        return
    min_diameter = (
        maximum(log.record_input("phi", bar_positions.max_diameter, LENGTH, "the largest main bar") / 4, 6)
        if bar_positions.has_sizes
        else 6
    )
    provided_diameter = hoops.bars.diameter if hoops and hoops.bars else 0.0
    yield DetailingRequirement(
        min_diameter, provided_diameter, LENGTH, "9.5.3(1)", Message("the minimum size of hoops"), log
    )


def _check_column_bar_restraint(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    bar_positions = context.get_cached(BarPositions)
    if context.layout.is_circular or not context.hoops:
        return
    restraints = [bar_positions.get_restraint(sign) for sign in (1, -1, None)] if bar_positions.has_face_rows else []
    if not any(restraints):
        yield UncheckedRequirement(Message("the restraint of bars by the hoops, as their positions are not known"))
    for restraint in filter(None, restraints):
        description = Message("the distance from a bar to a restrained bar", Tag.MAXIMUM)
        yield DetailingRequirement(
            restraint.centre_distance, 150, LENGTH, "9.5.3(6)", description, create_detailing_log(context)
        )


DETAILING = {
    "beam": DetailingRuleSet(
        methods.DETAILING,
        "9",
        {
            definitions.MIN_STEEL: _check_beam_min_steel,
            definitions.MAX_STEEL: _check_beam_max_steel,
            definitions.MIN_HOOPS: chain_providers(deep_beam.check_vertical_steel, _check_beam_min_hoops),
            definitions.MIN_HORIZONTAL_STEEL: deep_beam.check_horizontal_steel,
            definitions.HOOP_SPACING: chain_providers(deep_beam.check_vertical_spacing, _check_hoop_spacing),
            definitions.LEG_SPACING: _check_beam_leg_spacing,
            definitions.BAR_SPACING: _check_bar_spacing,
        },
    ),
    "column": DetailingRuleSet(
        methods.DETAILING,
        "9",
        {
            definitions.MIN_STEEL: _check_column_min_steel,
            definitions.MAX_STEEL: _check_column_max_steel,
            definitions.HOOP_SPACING: _check_hoop_spacing,
            definitions.LEG_SPACING: _check_column_bar_restraint,
            definitions.HOOP_SIZE: _check_column_hoop_size,
            definitions.BAR_SPACING: _check_bar_spacing,
        },
    ),
}
