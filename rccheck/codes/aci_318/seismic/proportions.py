"""The limits on materials, dimensions and main bars."""

from rccheck.codes.aci_318.beam_column.deep_beam import has_diagonals, is_short_coupling_beam
from rccheck.codes.aci_318.equations.beam_column import calculate_min_flexural_reinforcement
from rccheck.codes.aci_318.seismic.hinge_moments import NominalSection
from rccheck.codes.aci_318.seismic.hoops import is_high_grade
from rccheck.codes.common.bar_spacing import BarPositions
from rccheck.codes.common.capacity_design import calculate_hinge_moment
from rccheck.codes.common.detailing import DetailingRequirement, Requirements
from rccheck.codes.common.hinge_region import (
    calculate_hoop_geometry,
    create_seismic_log,
    find_bar_diameters,
    get_clear_length,
    has_hinge_region,
)
from rccheck.codes.common.seismic_system import get_system
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, MOMENT, NUMBER, RATIO, STRESS
from rccheck.formulas.aci_units import PSI, get_aci_units
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import MemberLoads

_MAX_FRAME_FY = 80_000 * PSI
"""Grade 80, which is slightly above Grade 550."""


def check_materials(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member = context.member
    min_fc, description = (
        get_aci_units(member.units).select_stress(21, 3000),
        Message("the minimum concrete strength", Tag.MINIMUM),
    )
    yield DetailingRequirement(min_fc, member.concrete.fc, STRESS, "19.2.1.1", description, create_seismic_log(context))
    if not member.coupling:
        fy, description = member.main_bars.steel.fy, Message("the maximum yield strength", Tag.MAXIMUM)
        yield DetailingRequirement(fy, _MAX_FRAME_FY, STRESS, "20.2.2.4", description, create_seismic_log(context))


def _calculate_development_length(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    """Return ld of a column's largest bar (25.4.2.4), with Ktr from the hoop legs at the more crowded face."""
    member, units, hoops = (
        context.member,
        get_aci_units(context.member.units),
        context.get_cached(calculate_hoop_geometry),
    )
    db = log.record_input("db", context.get_cached(find_bar_diameters)[1], LENGTH, "largest bar")
    fy = log.record_input("fy", member.main_bars.steel.fy, STRESS)
    r = minimum(sqrt(log.record_input("fc", member.concrete.fc, STRESS)), units.select_root_factor(8.3, 100))
    cb, bar_count = context.get_cached(_calculate_splitting_geometry)
    Ktr = 40 * minimum(hoops.legs, hoops.cross_legs) * hoops.leg_area / (hoops.spacing * bar_count)
    C = log.record_step(
        "C", minimum((log.record_input("cb", cb, LENGTH) + log.record_input("Ktr", Ktr, LENGTH)) / db, 2.5)
    )
    factor = log.record_input("psi", (1.0 if is_above(db, 19.1) else 0.8) * (1.15 if is_high_grade(fy) else 1.0))
    length = fy * factor * db / (units.select_root_factor(1.1, 40 / 3) * r * C)
    return log.record_result("ld", maximum(length, units.select_length(300, 12)), LENGTH)


def _calculate_splitting_geometry(context: BeamColumnSectionContext) -> tuple[float, int]:
    """Return cb, and the number of bars along a plane of splitting."""
    positions, layout = context.get_cached(BarPositions), context.layout
    spacing = min((gap.clear_distance + gap.diameter for gap in positions.gaps), default=layout.D)
    side_count = len({round(bar.y) for bar in layout.bars})
    count = 2 if layout.is_circular else max(side_count, *(len(positions.get_outer_row(sign)) for sign in FACE_NAMES))
    return min(layout.dt, spacing / 2), count


def _iter_column_dimensions(context: BeamColumnSectionContext) -> Requirements:
    layout, min_size = context.layout, get_aci_units(context.member.units).select_length(300, 12)
    description, log = Message("the minimum column dimension", Tag.MINIMUM), create_seismic_log(context)
    size = log.record_input("h", maximum(layout.width, layout.D), LENGTH, "maximum dimension")
    yield DetailingRequirement(
        maximum(min_size, 0.4 * size), layout.min_dimension, LENGTH, "18.7.2.1", description, log
    )
    log, description = (
        create_seismic_log(context),
        Message("the development of a column's bars within half its length", Tag.MINIMUM),
    )
    length = get_clear_length(context, log)
    yield DetailingRequirement(
        1.25 * _calculate_development_length(context, log), length / 2, LENGTH, "18.7.4.3", description, log
    )


def check_geometry(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    layout = context.layout
    if context.member.type == "column":
        yield from _iter_column_dimensions(context)
    elif not context.get_cached(is_short_coupling_beam):
        log, min_width = create_seismic_log(context), get_aci_units(context.member.units).select_length(250, 10)
        min_width = minimum(0.3 * log.record_input("D", layout.D, LENGTH), min_width)
        yield DetailingRequirement(
            min_width, layout.b, LENGTH, "18.6.2.1", Message("the minimum beam width", Tag.MINIMUM), log
        )
        log = create_seismic_log(context)
        d = log.record_input("d", maximum(0.0, *(face.d for face in context.faces.values())), LENGTH)
        yield DetailingRequirement(
            4 * d,
            get_clear_length(context, log),
            LENGTH,
            "18.6.2.1",
            Message("the minimum clear length", Tag.MINIMUM),
            log,
        )


def _count_face_bars(context: BeamColumnSectionContext) -> dict[Sign, int]:
    context.get_cached(find_bar_diameters)
    D, rows = context.layout.D, [row for row in context.layout.rows if not row.is_side]
    return {sign: sum(row.bars.count or 0 for row in rows if sign * (row.depth - D / 2) > 0) for sign in FACE_NAMES}


def _iter_special_beam_ratios(context: BeamColumnSectionContext) -> Requirements:
    member, layout = context.member, context.layout
    for sign, face in context.faces.items():
        log = create_seismic_log(context)
        fc, fy = (
            log.record_input("fc", member.concrete.fc, STRESS),
            log.record_input("fy", member.main_bars.steel.fy, STRESS),
        )
        b, d = log.record_input("b", layout.b, LENGTH), log.record_input("d", face.d, LENGTH)
        description = Message("the maximum {face} reinforcement", Tag.MAXIMUM, face=FACE_LABELS[sign])
        ratio = log.record_input("at", face.at, AREA) / (b * d)
        yield DetailingRequirement(
            ratio, 0.02 if is_high_grade(fy) else 0.025, RATIO, "18.6.3.1", description, log.create_branch()
        )
        min_area = calculate_min_flexural_reinforcement(fc=fc, fy=fy, bw=b, d=d, units=get_aci_units(member.units))
        description = Message("the minimum {face} reinforcement", Tag.MINIMUM, face=FACE_LABELS[sign])
        yield DetailingRequirement(min_area, face.at, AREA, "18.6.3.1", description, log)


def check_steel_ratio(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member, system = context.member, get_system(context)
    if member.type == "column":
        ratio = context.layout.steel_area / context.layout.area
        for demand, capacity, description in (
            (
                (0.01, ratio, Message("the minimum column reinforcement", Tag.MINIMUM)),
                (ratio, 0.06, Message("the maximum column reinforcement", Tag.MAXIMUM)),
            )
            if system == "special"
            else ()
        ):
            yield DetailingRequirement(demand, capacity, RATIO, "18.7.4.1", description, create_seismic_log(context))
        return
    if context.get_cached(has_diagonals):
        assert member.diagonal_bars
        count, description = (
            member.diagonal_bars.bars.count or 0,
            Message("four bars in each diagonal group", Tag.MINIMUM),
        )
        yield DetailingRequirement(4, count, NUMBER, "18.10.7.4", description, create_seismic_log(context))
        return
    if system == "special":
        yield from _iter_special_beam_ratios(context)
    clause = {"ordinary": "18.3.2", "intermediate": "18.4.2.1"}.get(system or "", "18.6.3.1")
    for sign, count in context.get_cached(_count_face_bars).items():
        if count < 2 or system != "special":
            description = Message("two continuous {face} bars", Tag.MINIMUM, face=FACE_LABELS[sign])
            yield DetailingRequirement(2, count, NUMBER, clause, description, create_seismic_log(context))


def check_moment_ratio(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if context.get_cached(has_diagonals):
        return
    log, section = create_seismic_log(context), context.get_cached(NominalSection)
    sagging = log.record_result("Mn_sagging", calculate_hinge_moment(section, 0.0, "D", 1), MOMENT)
    hogging = log.record_result("Mn_hogging", calculate_hinge_moment(section, 0.0, "D", -1), MOMENT)
    face_divisor, span_divisor, clause = (2, 4, "18.6.3.2") if get_system(context) == "special" else (3, 5, "18.4.2.2")
    required = hogging / (face_divisor if has_hinge_region(loads) else span_divisor)
    yield DetailingRequirement(
        required, sagging, MOMENT, clause, Message("the minimum sagging strength", Tag.MINIMUM), log.create_branch()
    )
    yield DetailingRequirement(
        sagging / span_divisor, hogging, MOMENT, clause, Message("the minimum hogging strength", Tag.MINIMUM), log
    )
