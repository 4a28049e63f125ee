"""Cover, skin bars and stress limits by EN 1992-1-1, and the list of service checks by member type."""

from collections.abc import Iterator
from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common import service_rules
from rccheck.codes.common.bar_spacing import BarPositions, find_tension_faces
from rccheck.codes.common.cracked_section import BiaxialCrackedSection
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.service_rules import COVER_LABEL, get_min_cover, require_length
from rccheck.codes.common.skin_bars import measure_skin_areas
from rccheck.codes.common.transformed_section import build_cracked_section
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column.service.anchorage import ANCHORAGE
from rccheck.codes.en_1992.beam_column.service.deflection import DEFLECTION, calculate_effective_modulus
from rccheck.codes.en_1992.combinations import is_characteristic
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load, MemberLoads

_SOLVED_NOTE = Message("in the cracked section, with creep; solved", Tag.SOLVED)


def require_cover(context: Any, diameter: float, cover: float) -> DetailingRequirement:
    """Return the requirement for the cover to a bar of ``diameter``, for bond and with the allowance for deviation."""
    min_cover = get_min_cover(context) or maximum(diameter, 10.0) + 10
    return require_length(context, min_cover, maximum(cover, 0.0), "4.4.1", COVER_LABEL)


def _check_cover(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if (cover := context.layout.cover) is not None:
        hoops = context.layout.hoops
        hoop_diameter = hoops.diameter if hoops and hoops.size else 0.0
        yield require_cover(context, hoop_diameter, cover)
        yield require_cover(context, context.get_cached(BarPositions).max_diameter, cover + hoop_diameter)


def _needs_skin_bars(context: BeamColumnSectionContext) -> bool:
    return not is_below(context.layout.D, 1000)


def _check_skin_bars(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    if not _needs_skin_bars(context) or not service_rules.has_plain_web(context):
        return
    for sign in find_tension_faces(context, loads):
        log, member = create_detailing_log(context), context.member
        fctm = materials.calculate_mean_tensile_strength(log.record_input("fck", member.concrete.fc, STRESS), log)
        Act = log.record_input("Act", context.layout.b * context.layout.D / 2, AREA)
        min_area = 0.2 * fctm * Act / log.record_input("fyk", member.main_bars.steel.fy, STRESS)
        area = context.get_cached(measure_skin_areas)[sign]
        yield DetailingRequirement(
            min_area, area, AREA, "7.3.3(3)", Message("the minimum area of skin bars", Tag.MINIMUM), log
        )


def _build_creep_section(context: BeamColumnSectionContext) -> tuple[BiaxialCrackedSection, float]:
    modular_ratio = materials.get_steel_modulus(context) / calculate_effective_modulus(context)
    return build_cracked_section(context.layout, modular_ratio), modular_ratio


def _check_stress_limit(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    member, (section, modular_ratio) = context.member, context.get_cached(_build_creep_section)
    plane = section.solve_stress_plane(load.N, *(0.0 if M is None else M for M in (load.M, load.M_cross)))
    log = context.create_log(member.checks.stress_limit)
    concrete_stress = maximum(0.0, *(plane.calculate_stress(*point) for point in section.rings[0]))
    demand = log.record_result("sigma_c", concrete_stress, STRESS, _SOLVED_NOTE)
    limit = (0.6 if is_characteristic(load) else 0.45) * log.record_input("fck", member.concrete.fc, STRESS)
    if load.is_combination:
        bar_stress = -modular_ratio * minimum(
            0.0, *(plane.calculate_stress(bar.x, bar.y) for bar in context.layout.bars)
        )
        bar_stress = log.record_result("sigma_s", bar_stress, STRESS, _SOLVED_NOTE)
        bar_limit = 0.8 * log.record_input("fyk", member.main_bars.steel.fy, STRESS)
        if bar_stress * limit > demand * bar_limit:
            demand, limit = bar_stress, bar_limit
    return [CapacityResult(methods.STRESS_LIMIT, limit, log, demand=log.record_step("demand", demand, STRESS))]


def _has_normal_stress(context: BeamColumnSectionContext, load: Load) -> bool:
    return load.M is not None or load.M_cross is not None or bool(load.N)


_STRESS_CHECK = Check(
    definitions.STRESS_LIMIT,
    _check_stress_limit,
    (methods.STRESS_LIMIT,),
    _has_normal_stress,
    clause="7.2",
    checks_both_ends=True,
)


def build_service_checks(member_type: str) -> list[Check[Any]]:
    rules = {definitions.COVER: _check_cover} | (
        {definitions.SKIN_BARS: _check_skin_bars} if member_type == "beam" else {}
    )
    checks = [
        _STRESS_CHECK,
        *DetailingRuleSet(methods.DETAILING, "4.4", rules).build_checks(),
        *ANCHORAGE.build_checks(),
    ]
    return [*checks, DEFLECTION.build_check()] if member_type == "beam" else checks


def iter_unchecked_requirements(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[Message]:
    return service_rules.iter_unchecked_requirements(context, loads, needs_skin_bars=_needs_skin_bars(context))
