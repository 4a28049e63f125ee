"""Detailing rules for the main bars."""

from math import pi

from rccheck.codes.aci_318.beam_column.deep_beam import has_diagonals
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.beam_column.torsion import requires_torsion_reinforcement
from rccheck.codes.aci_318.equations import beam_column
from rccheck.codes.common.bar_spacing import BarPositions, find_tension_faces, has_significant_tension
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.codes.common.end_moments import is_compression_member
from rccheck.core.arithmetic import cos, maximum, minimum
from rccheck.core.calculation_log import is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext, rotate_load
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads, get_magnitude, is_factored

_BARS_GIVEN_AS_AREAS = UncheckedRequirement(
    Message("the number and spacing of the main bars, which are given as areas")
)
_BARS_IN_OUTLINE = UncheckedRequirement(Message("the bars at an outline's corners, and their maximum spacing"))


def _list_face_moments(context: BeamColumnSectionContext, load: Load, sign: Sign) -> list[float]:
    """Return the magnitude of each factored moment of ``load`` that puts the face ``sign`` in tension."""
    moments = (load.M, load.M_far, sign * (context.calculate_implied_moment(load) or 0.0))
    return [] if load.service else [sign * M for M in moments if M is not None and sign * M > 0]


def _calculate_face_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    return maximum(0.0, *moments) if (moments := _list_face_moments(context, load, sign)) else None


def _prevents_min_steel_waiver(context: BeamColumnSectionContext, load: Load) -> bool:
    """Return whether ``load`` keeps 4/3 of the reinforcement required by analysis from replacing the minimum of 9.6.1.

    The required area is calculated from moments and axial tension only, so this is true for a load that requires
    torsion reinforcement, makes a compression member, or has a shear but an unknown moment.
    """
    return not load.service and bool(
        requires_torsion_reinforcement(context, load)
        or is_compression_member(context, load)
        or (load.M is None and load.V and context.calculate_implied_moment(load) is None)
    )


def _calculate_additional_tension(context: BeamColumnSectionContext, load: Load) -> float:
    """Return a conservative estimate of the tensile force that N and M_cross of ``load`` add to a face's bars.

    The estimate is the axial tension plus |M_cross| / (b / 2).
    """
    cross_moment = maximum(context.get_moment(rotate_load(load)), get_magnitude(load.M_cross_far))
    return 0.0 if load.service else maximum(-load.N, 0.0) + cross_moment / (context.layout.b / 2)


def _sum_tension_half_area(context: BeamColumnSectionContext, sign: Sign) -> float:
    """Return the area of all bars, including flange bars, in the half of the section that ``sign`` puts in tension."""
    return sum(bar.area for bar in context.layout.bars if sign * (context.layout.D / 2 - bar.y) > 1e-6)


def _calculate_diagonal_area(context: BeamColumnSectionContext) -> float:
    """Return the area of main bars that is equivalent to one diagonal group along the beam's axis."""
    member, diagonals = context.member, context.member.diagonal_bars
    assert diagonals
    strength_ratio = minimum(diagonals.steel.fy / member.main_bars.steel.fy, 1.0)
    return strength_ratio * diagonals.bars.area * cos(diagonals.angle * pi / 180)


def check_beam_min_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member, layout, units = context.member, context.layout, get_aci_units(context.member.units)
    for sign in find_tension_faces(context, loads):
        log, face = create_detailing_log(context), context.faces.get(sign) or context.deepest_bars[sign]
        fc = log.record_input("fc", member.concrete.fc, STRESS)
        fy = log.record_input("fy", member.main_bars.steel.fy, STRESS)
        b, d = log.record_input("bw", layout.web_size[0], LENGTH), log.record_input("d", face.d, LENGTH)
        required_area = log.record_result(
            "As_min", beam_column.calculate_min_flexural_reinforcement(fc=fc, fy=fy, bw=b, d=d, units=units), AREA
        )
        can_waive = face.at < required_area and not (layout.outline or loads.has_any(_prevents_min_steel_waiver))
        if can_waive and (moment := loads.find_maximum(_calculate_face_moment, sign)):
            Mu = log.record_input("Mu", moment, MOMENT)
            limited_fy = minimum(fy, beam_column.get_max_yield_strength(units))
            if area := beam_column.calculate_required_reinforcement(Mu, fc=fc, fy=limited_fy, b=b, d=d):
                if tension := loads.find_maximum(_calculate_additional_tension):
                    area = area + log.record_input("Nt", tension, FORCE) / (beam_column.PHI_TENSION * limited_fy)
                required_area = minimum(required_area, 4 * log.record_result("As_required", area, AREA, "for Mu") / 3)
        description = Message("the minimum reinforcement at the {face} face", face=FACE_LABELS[sign])
        provided_area = _sum_tension_half_area(context, sign) if layout.outline else face.at
        provided_area = provided_area if context.has_tension_bars(sign) else 0.0
        if context.get_cached(has_diagonals):
            diagonal_area = _calculate_diagonal_area(context)
            provided_area = provided_area + log.record_input("As_d", diagonal_area, AREA, "one diagonal group")
        yield DetailingRequirement(required_area, provided_area, AREA, "9.6.1", description, log)


def _get_beam_axial_force(context: BeamColumnSectionContext, load: Load) -> float | None:
    return None if load.service or is_compression_member(context, load) else load.N


def check_beam_max_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    section, N = context.get_cached(AciSection), loads.find_maximum(_get_beam_axial_force)
    if N is None and loads.has_any(is_factored):
        return
    for sign in find_tension_faces(context, loads):
        if context.has_tension_bars(sign) and (strength := section.calculate_moment_strength(N or 0.0, "D", sign)):
            log = create_detailing_log(context)
            yield_strain = log.record_input("epsilon_ty", section.yield_strain, RATIO, "yield strain")
            min_strain = yield_strain + beam_column.TRANSITION_STRAIN
            description = Message(
                "the minimum strain in the {face} bars when the concrete crushes", Tag.MINIMUM, face=FACE_LABELS[sign]
            )
            strain = log.record_result("epsilon_t", maximum(strength[1].bar_tension, 0.0), RATIO)
            yield DetailingRequirement(min_strain, strain, RATIO, "9.3.3.1", description, log)


def find_signs_requiring_compression_bars(context: BeamColumnSectionContext, loads: MemberLoads) -> list[Sign]:
    """Return the moment signs for which the beam would fail without the bars in its compression half."""
    signs = find_tension_faces(context, loads) if len(context.faces) > 1 else ()
    return [sign for sign in signs if loads.has_any(_requires_compression_bars, sign)]


def _requires_compression_bars(context: BeamColumnSectionContext, load: Load, sign: Sign) -> bool:
    section = context.get_cached(AciSection)
    for M in _list_face_moments(context, load, sign) if len(context.faces) > 1 else ():
        if not has_significant_tension(context, -sign, load.N, sign * M):
            capacity = section.get_singly_reinforced_analysis(sign).solve_at_angle(load.N, 0.0 if sign > 0 else pi)
            min_strain = section.yield_strain + beam_column.TRANSITION_STRAIN
            if capacity is None or (sign * capacity[0] < M) | (capacity[2].bar_tension < min_strain):
                return True
    return False


def check_column_min_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    log, layout, bar_positions = create_detailing_log(context), context.layout, context.get_cached(BarPositions)
    min_area = 0.01 * log.record_input("Ag", layout.area, AREA)
    yield DetailingRequirement(
        min_area, layout.steel_area, AREA, "10.6.1.1", Message("minimum column reinforcement"), log
    )
    if not bar_positions.has_face_rows:
        yield _BARS_IN_OUTLINE if bar_positions.has_sizes else _BARS_GIVEN_AS_AREAS
    elif bar_positions.corner_bar_count < 4:
        log, description = create_detailing_log(context), Message("a bar in each corner", Tag.MINIMUM)
        yield DetailingRequirement(4, bar_positions.corner_bar_count, NUMBER, "10.7.3.1", description, log)


def check_column_max_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    log, layout = create_detailing_log(context), context.layout
    max_area = 0.08 * log.record_input("Ag", layout.area, AREA)
    yield DetailingRequirement(
        layout.steel_area, max_area, AREA, "10.6.1.1", Message("maximum column reinforcement"), log
    )


def check_bar_spacing(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    bar_positions = context.get_cached(BarPositions)
    if bar_positions.has_sizes:
        yield from _check_clear_gaps(context, bar_positions)
    if not bar_positions.has_face_rows:
        yield _BARS_IN_OUTLINE if bar_positions.has_sizes else _BARS_GIVEN_AS_AREAS
        return
    if context.member.type == "beam":
        for sign in filter(context.faces.__contains__, find_tension_faces(context, loads)):
            log = create_detailing_log(context)
            fy = log.record_input("fy", context.member.main_bars.steel.fy, STRESS)
            cc = log.record_input("cc", bar_positions.calculate_cover(sign), LENGTH, "cover")
            max_spacing = beam_column.calculate_max_bar_spacing(
                log, fy=fy, cc=cc, units=get_aci_units(context.member.units)
            )
            description = Message(
                "the spacing of the {face} bars, for crack control", Tag.MAXIMUM, face=FACE_LABELS[sign]
            )
            yield DetailingRequirement(
                bar_positions.calculate_max_spacing(sign), maximum(max_spacing, 0), LENGTH, "24.3.2", description, log
            )
    if loads.has_any(requires_torsion_reinforcement):
        yield from _check_torsion_bars(context, bar_positions)


def _check_clear_gaps(context: BeamColumnSectionContext, bar_positions: BarPositions) -> Requirements:
    member, bars, units = context.member, context.member.main_bars, get_aci_units(context.member.units)
    is_row_spacing_assumed = not bars.row_spacing and bool(bars.top[1:] or bars.bottom[1:])
    for gap in bar_positions.gaps:
        log = create_detailing_log(context)
        db = log.record_input("db", gap.diameter, LENGTH)
        aggregate_gap = 4 * log.record_input("da", member.concrete.aggregate, LENGTH, "aggregate size") / 3
        if member.type == "column":
            min_gap, clause = maximum(units.select_length(40, 1.5), 1.5 * db, aggregate_gap), "25.2.3"
        else:
            min_gap = units.select_length(25, 1)
            min_gap, clause = (maximum(min_gap, db, aggregate_gap), "25.2.1") if gap.is_in_row else (min_gap, "25.2.2")
        if is_row_spacing_assumed and not gap.is_in_row and is_above(min_gap, gap.clear_distance):
            yield UncheckedRequirement(
                Message("the gap between rows of bars, since main_bars.row_spacing is not given")
            )
        else:
            description = Message("the clear gap between bars", Tag.MINIMUM)
            yield DetailingRequirement(min_gap, gap.clear_distance, LENGTH, clause, description, log)


def _check_torsion_bars(context: BeamColumnSectionContext, bar_positions: BarPositions) -> Requirements:
    description = Message("the spacing of bars around the perimeter, for torsion", Tag.MAXIMUM)
    max_spacing = get_aci_units(context.member.units).select_length(300, 12)
    yield DetailingRequirement(
        bar_positions.max_perimeter_spacing, max_spacing, LENGTH, "9.7.5.1", description, create_detailing_log(context)
    )
    if bar_positions.corner_bar_count < 4:
        description = Message("a bar in each corner, for torsion", Tag.MINIMUM)
        yield DetailingRequirement(
            4, bar_positions.corner_bar_count, NUMBER, "9.7.5.1", description, create_detailing_log(context)
        )
    if (hoops := context.layout.hoops) and hoops.spacing:
        log = create_detailing_log(context)
        min_diameter = maximum(0.042 * log.record_input("s", hoops.spacing, LENGTH), 9.5)
        yield DetailingRequirement(
            min_diameter,
            bar_positions.min_diameter,
            LENGTH,
            "9.7.5.2",
            Message("the size of bars for torsion", Tag.MINIMUM),
            log,
        )
