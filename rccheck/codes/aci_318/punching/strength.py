"""Punching of a flat slab by ACI 318-19."""

from collections.abc import Callable
from functools import partial

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact, assume_nothing
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.definitions import CheckDefinition
from rccheck.checks.registry import Check
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.equations.development import calculate_root_strength
from rccheck.codes.aci_318.options import AciOptions
from rccheck.codes.aci_318.punching import stresses
from rccheck.codes.aci_318.punching.stresses import CriticalSection
from rccheck.core.arithmetic import minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_below
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.punching.context import (
    PunchingContext,
    get_forces,
    has_forces,
    require_face_bars,
    select_governing_result,
)
from rccheck.members.punching.perimeters import calculate_length, trace_control_perimeter
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


def _build_section(context: PunchingContext, d: float, is_outer: bool) -> CriticalSection:
    member = context.member
    if not (segments := trace_control_perimeter(member, AciOptions.perimeter_rule, d, is_outer)):
        raise MethodNotApplicableError(Message("the openings leave no control perimeter"))
    distance = d / 2 + (member.shear_bars.last if is_outer and member.shear_bars else 0.0)
    c1, c2 = member.column.equivalent_sides
    extents = c1 + distance * (1 + (member.position == "interior")), c2 + distance * (1 + (member.position != "corner"))
    return CriticalSection(segments, extents, d)


def _build_sections(context: PunchingContext) -> dict[tuple[Sign, bool], CriticalSection]:
    depths = context.depths.items()
    return {(sign, is_outer): _build_section(context, d, is_outer) for sign, d in depths for is_outer in (False, True)}


def get_section(context: PunchingContext, load: Load, is_outer: bool = False) -> CriticalSection:
    return context.get_cached(_build_sections)[context.select_face(load), is_outer]


def _list_missing_moments(context: PunchingContext, load: Load) -> list[str]:
    keys = {"interior": (), "edge": ("M",), "corner": ("M", "M_cross")}[context.member.position]
    return [key for key in keys if load.V and getattr(load, key) is None]


def _get_known_forces(context: PunchingContext, load: Load) -> tuple[float, float, float]:
    if _list_missing_moments(context, load):
        raise MethodNotApplicableError(Message("an edge or corner column transfers a moment"))
    return get_forces(load)


def _find_missing_moments(is_outer: bool, context: PunchingContext, load: Load) -> list[MissingFact]:
    """Return the absent moments, whose favourable values put the reaction at the critical section's centroid."""

    def assume_centred(key: str, context: PunchingContext, load: Load) -> tuple[PunchingContext, Load]:
        try:
            offset = get_section(context, load, is_outer).centroid[key == "M_cross"]
        except MethodNotApplicableError:
            return context, load
        moment = (load.V or 0.0) * offset
        return context, load.__replace__(M=moment) if key == "M" else load.__replace__(M_cross=moment)

    keys = _list_missing_moments(context, load)
    return [MissingFact(key, [assume_nothing], [partial(assume_centred, key)], None) for key in keys]


def calculate_demand(context: PunchingContext, load: Load, log: CalculationLog, is_outer: bool = False) -> float:
    section = get_section(context, load, is_outer)
    return log.record_step(
        "demand", stresses.calculate_shear_stress(section, *_get_known_forces(context, load), log), STRESS
    )


def calculate_min_shear_area(context: PunchingContext, b0: float) -> float:
    """Return the area of one row of shear bars that 22.6.8.3 requires of studs, and 22.6.6.2 for λs = 1."""
    member, units = context.member, get_aci_units(context.member.units)
    assert member.shear_bars
    fyt = minimum(member.shear_bars.steel.fy, units.select_stress(420, 60_000))
    return units.select_root_factor(0.17, 2) * sqrt(member.concrete.fc) * b0 * member.shear_bars.spacing / fyt


def _calculate_basic_stress(context: PunchingContext, d: float, log: CalculationLog) -> float:
    """Return 0.17 λs √fc."""
    units = get_aci_units(context.member.units)
    size_factor = log.record_result("lambda_s", stresses.calculate_size_factor(d, units), note="size effect")
    r = calculate_root_strength(log, log.record_input("fc", context.member.concrete.fc, STRESS), units)
    return log.record_step("vc", units.select_root_factor(0.17, 2) * size_factor * r, STRESS)


def calculate_reinforcement_stress(context: PunchingContext, log: CalculationLog) -> float:
    """Return vs, which is 0 without shear bars."""
    if not (bars := context.member.shear_bars):
        return 0.0
    max_yield = get_aci_units(context.member.units).select_stress(420, 60_000)
    fyt = log.record_input("fyt", minimum(bars.steel.fy, max_yield), STRESS)
    area, spacing = log.record_input("Av", bars.bars.area, AREA), log.record_input("s", bars.spacing, LENGTH)
    full_b0 = log.record_input("b0_full", context.get_cached(calculate_full_perimeter), LENGTH, "without openings")
    return log.record_result("vs", area * fyt / (full_b0 * spacing), STRESS)


def _calculate_nominal_stress(
    context: PunchingContext, section: CriticalSection, d: float, log: CalculationLog
) -> float:
    member, bars, units = context.member, context.member.shear_bars, get_aci_units(context.member.units)
    if bars and bars.type == "stirrups":
        vc = _calculate_basic_stress(context, d, log)
    else:
        fc, sides = member.concrete.fc, member.column.equivalent_sides
        vc = stresses.calculate_concrete_stress(log, section, fc=fc, sides=sides, position=member.position, units=units)
        if bars:
            vc = minimum(vc, units.select_root_factor(0.25, 3) * calculate_root_strength(CalculationLog(), fc, units))
        # Studs of at most 250 mm also remove the size effect, but at that length λs is 1 anyway.
        vc = vc * log.record_result("lambda_s", stresses.calculate_size_factor(d, units), note="size effect")
    return vc + calculate_reinforcement_stress(context, log) if bars else vc


def calculate_full_perimeter(context: PunchingContext) -> float:
    member = context.member
    solid = member.model_copy(update={"openings": ()})
    segments = trace_control_perimeter(solid, AciOptions.perimeter_rule, context.depths[context.default_face])
    return calculate_length(segments)


def _check_shear(context: PunchingContext, load: Load) -> list[CapacityResult]:
    (log, _, d), section = context.start_calculation(load), get_section(context, load)
    log.check_validity_range("fc", context.member.concrete.fc, STRESS, low=17)
    capacity = log.record_partial_factor("phi", PHI_SHEAR) * _calculate_nominal_stress(context, section, d, log)
    if not has_forces(context, load):
        return [CapacityResult(methods.PUNCHING, capacity * section.b0 * d, log, quantity_type=FORCE)]
    return [CapacityResult(methods.PUNCHING, capacity, log, demand=calculate_demand(context, load, log))]


def _check_maximum(context: PunchingContext, load: Load) -> list[CapacityResult]:
    member, log, units = context.member, context.start_calculation(load)[0], get_aci_units(context.member.units)
    has_studs = member.shear_bars and member.shear_bars.type == "studs"
    factor = units.select_root_factor(0.66, 8) if has_studs else units.select_root_factor(0.5, 6)
    capacity = (
        log.record_partial_factor("phi", PHI_SHEAR) * factor * sqrt(log.record_input("fc", member.concrete.fc, STRESS))
    )
    return [CapacityResult(methods.PUNCHING, capacity, log, demand=calculate_demand(context, load, log))]


def _check_outer(context: PunchingContext, load: Load) -> list[CapacityResult]:
    log, _, d = context.start_calculation(load)
    capacity = log.record_partial_factor("phi", PHI_SHEAR) * _calculate_basic_stress(context, d, log)
    return [CapacityResult(methods.PUNCHING, capacity, log, demand=calculate_demand(context, load, log, True))]


def _check_moment_transfer(context: PunchingContext, load: Load, is_cross: bool) -> CapacityResult:
    """Check γf Msc against the bars within 1.5 h of the column (8.4.2.2)."""
    member, log, section = context.member, context.start_calculation(load)[0], get_section(context, load)
    forces, strip = _get_known_forces(context, load), context.strips[is_cross]
    is_one_sided = member.position == "corner" or (member.position == "edge" and is_cross)
    width = member.column.equivalent_sides[not is_cross] + (1.5 if is_one_sided else 3) * member.thickness
    moment = forces[1 + is_cross] - forces[0] * section.centroid[is_cross]
    sign = context.select_transfer_face(load, moment, is_cross)
    strength = strip.get_cached(AciSection).calculate_moment_strength(0.0, "D", sign)
    capacity = log.record_input("m", strength[0] / strip.layout.b if strength else 0.0, FORCE, "per unit width")
    capacity = capacity * log.record_result("b_slab", width, LENGTH)
    Msc = log.record_result("Msc", moment, MOMENT, "about the centroid")
    demand = log.record_step("demand", log.record_result("gamma_f", 1 - section.gamma_v[is_cross]) * abs(Msc), MOMENT)
    result = CapacityResult(methods.PUNCHING, capacity, log, demand=demand, clause="8.4.2.2", quantity_type=MOMENT)
    return require_face_bars(result, strip, sign)


def _check_flexure(context: PunchingContext, load: Load) -> list[CapacityResult]:
    member, (log, sign, d), section = context.member, context.start_calculation(load), get_section(context, load)
    results = [_check_moment_transfer(context, load, is_cross) for is_cross in (False, True)]
    phi, V = log.record_partial_factor("phi", PHI_SHEAR), log.record_input("Vu", get_forces(load)[0], FORCE)
    if is_below(phi * _calculate_basic_stress(context, d, log) * section.b0 * d, V):
        width = log.record_input("b", context.strips[0].layout.b, LENGTH)
        fy = log.record_input("fy", minimum(member.main_bars.steel.fy, 550), STRESS)
        min_area = 5 * V * width / (phi * stresses.POSITION_FACTORS[member.position] * fy * d)
        area = minimum(*(strip.layers[sign].bars.area for strip in context.strips))
        demand = log.record_step("demand", min_area, AREA)
        results.append(CapacityResult(methods.PUNCHING, area, log, demand=demand, quantity_type=AREA))
    return select_governing_result(results)


def _has_shear_bars(context: PunchingContext, load: Load) -> bool:
    return bool(context.member.shear_bars) and has_forces(context, load)


def _build_check(
    definition: CheckDefinition,
    calculate: Callable[[PunchingContext, Load], list[CapacityResult]],
    is_applicable: Callable[[PunchingContext, Load], bool],
    clause: str,
) -> Check[PunchingContext]:
    is_basic = definition is definitions.PUNCHING_SHEAR
    return Check(
        definition,
        calculate,
        (methods.PUNCHING,),
        is_applicable,
        clause=clause,
        get_implied_demand=PunchingContext.calculate_face_stress if is_basic else None,
        measured_key="V" if is_basic else None,
        find_missing_facts=partial(_find_missing_moments, definition is definitions.PUNCHING_OUTER),
    )


CHECKS = (
    _build_check(definitions.PUNCHING_SHEAR, _check_shear, has_forces, "22.6"),
    _build_check(definitions.PUNCHING_MAXIMUM, _check_maximum, _has_shear_bars, "22.6.6.3"),
    _build_check(definitions.PUNCHING_OUTER, _check_outer, _has_shear_bars, "22.6.4.2"),
    _build_check(definitions.PUNCHING_FLEXURE, _check_flexure, has_forces, "8.6.1.2"),
)
