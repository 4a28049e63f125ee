"""ACI 318-19 as it applies to pad footings."""

from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check, register_checks
from rccheck.codes.aci_318 import code, methods
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.codes.aci_318.beam_column.service.anchorage import ANCHORAGE
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR, PHI_TIED
from rccheck.codes.aci_318.equations.development import calculate_root_strength
from rccheck.codes.aci_318.options import AciOptions
from rccheck.codes.aci_318.punching import stresses
from rccheck.codes.aci_318.slab import detailing
from rccheck.codes.base import CombinationRule
from rccheck.codes.common import footing_checks
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, create_detailing_log
from rccheck.codes.common.service_rules import COVER_LABEL, get_min_cover, require_length
from rccheck.core.arithmetic import cbrt, maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.footing.context import FootingContext
from rccheck.members.punching.perimeters import trace_perimeter
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.loads import ActionKind, Load, MemberLoads


def _iter_combination_rules(options: AciOptions) -> Iterator[CombinationRule]:
    """Yield the strength combinations, then the allowable-stress combinations of ASCE 7."""
    yield from (rule for rule in code.CODE.combination_rules(options) if not rule.is_service)
    lateral_terms: tuple[tuple[float, ActionKind], ...] = ((0.6, "wind"), (0.7, "seismic"))
    roof_kinds: tuple[ActionKind, ...] = ("roof", "snow")
    yield CombinationRule(((1, "dead"), (1, "live")), ("live",), is_service=True)
    for roof in roof_kinds:
        yield CombinationRule(((1, "dead"), (1, roof)), (), (roof,), is_service=True)
        yield CombinationRule(((1, "dead"), (0.75, "live"), (0.75, roof)), (), ("live", roof), is_service=True)
        for factor, kind in lateral_terms:
            terms = (1, "dead"), (0.75, "live"), (round(0.75 * factor, 6), kind), (0.75, roof)
            yield CombinationRule(terms, (roof,), (kind,), is_service=True)  # type: ignore[arg-type]
    for term in lateral_terms:
        for dead_factor in (1, 0.6):
            yield CombinationRule(((dead_factor, "dead"), term), (), (term[1],), is_service=True)


class _AciFooting(footing_checks.FootingRules):
    method, section_class, anchorage = methods.FOOTING, AciSection, ANCHORAGE
    clauses: ClassVar = {"flexure": "13.2.7.1", "shear": "13.2.7.2", "bearing": "22.8", "anchorage": "13.2.8"}

    def calculate_shear_strength(self, strip: PlateStrip, log: CalculationLog) -> float:
        layer, units = strip.layers[1], get_aci_units(strip.member.units)
        b = log.record_input("b", strip.layout.b, LENGTH)
        d = log.record_result("d", strip.layout.D - layer.inset, LENGTH, "effective depth")
        pt = log.record_result("pt", log.record_input("at", layer.bars.area, AREA) / (b * d), RATIO)
        r = calculate_root_strength(log, log.record_input("fc", strip.member.concrete.fc, STRESS), units)
        vc = log.record_step("vc", units.select_root_factor(0.66, 8) * cbrt(pt) * r, STRESS)
        return log.record_partial_factor("phi", PHI_SHEAR) * vc * b * d

    def calculate_plain_tensile_strength(self, strip: PlateStrip, log: CalculationLog) -> float:
        factor = get_aci_units(strip.member.units).select_root_factor(0.42, 5)
        return (
            log.record_partial_factor("phi", 0.6)
            * factor
            * sqrt(log.record_input("fc", strip.member.concrete.fc, STRESS))
        )

    def calculate_bearing_stress(self, context: FootingContext, spread_limit: float, log: CalculationLog) -> float:
        footing = context.member
        spread = minimum(2.0, spread_limit, 1 + 4 * footing.thickness / maximum(*footing.column.equivalent_sides))
        fc = log.record_input("fc", footing.concrete.fc, STRESS)
        return log.record_partial_factor("phi", PHI_TIED) * 0.85 * fc * log.record_result("spread", spread)


_RULES = _AciFooting()


def _build_critical_section(context: FootingContext) -> stresses.CriticalSection:
    (c1, c2), d = context.member.column.equivalent_sides, context.mean_depth
    return stresses.CriticalSection(trace_perimeter("interior", c1, c2, d / 2, "square"), (c1 + d, c2 + d), d)


def _check_punching(context: FootingContext, load: Load) -> list[CapacityResult]:
    footing, section, d = context.member, context.get_cached(_build_critical_section), context.mean_depth
    log, (c1, c2) = context.create_log(footing.checks.punching), footing.column.equivalent_sides
    units, forces = get_aci_units(footing.units), context.calculate_base_forces(load)
    vc = stresses.calculate_concrete_stress(
        log, section, fc=footing.concrete.fc, sides=(c1, c2), position="interior", units=units
    )
    V = load.N - context.calculate_central_pressure(load) * (c1 + d) * (c2 + d)
    demand = log.record_step(
        "demand", stresses.calculate_shear_stress(section, V, forces.M, forces.M_cross, log), STRESS
    )
    return [CapacityResult(methods.FOOTING, log.record_partial_factor("phi", PHI_SHEAR) * vc, log, demand=demand)]


def _has_critical_section(context: FootingContext, load: Load) -> bool:
    """Return whether the critical section lies inside the base. If it does not, one-way shear governs."""
    return bool(load.member_loads) and minimum(*context.overhangs) > context.mean_depth / 2


def _check_min_steel(context: FootingContext, loads: MemberLoads) -> Requirements:
    yield detailing.require_min_steel(context.strips[0], 1, "8.6.1.1")


def _check_cross_steel(context: FootingContext, loads: MemberLoads) -> Requirements:
    yield detailing.require_min_steel(context.strips[1], 1, "8.6.1.1")
    length, width = context.sides
    if length != width and loads:
        # Evenly spaced bars put 1/β of their area in the central band, which needs 2/(β + 1) of the required area.
        is_cross, log = bool(length > width), create_detailing_log(context)
        beta = log.record_input("beta", maximum(length, width) / minimum(length, width))
        area = log.record_input("As", context.strips[is_cross].layers[1].bars.area, AREA)
        ratio = log.record_input("stress_ratio", _RULES.calculate_stress_ratio(context, loads, is_cross))
        label = Message("the short bars in the central band", Tag.MINIMUM)
        yield DetailingRequirement(2 * ratio * area / (beta + 1), area / beta, AREA, "13.3.3.3", label, log)


def _check_max_steel(context: FootingContext, loads: MemberLoads) -> Requirements:
    for strip in context.strips:
        yield from detailing.check_tension_control(strip, 1)


def _check_bar_spacing(context: FootingContext, loads: MemberLoads) -> Requirements:
    for strip in context.strips:
        yield from detailing.check_spacings(strip, 2, "8.7.2.2")


def _check_depth(context: FootingContext, loads: MemberLoads) -> Requirements:
    d = context.member.thickness - context.strips[1].layers[1].inset
    min_depth = get_aci_units(context.member.units).select_length(150, 6)
    yield require_length(context, min_depth, d, "13.3.1.2", Message("the minimum effective depth", Tag.MINIMUM))


def _check_cover(context: FootingContext, loads: MemberLoads) -> Requirements:
    min_cover = get_min_cover(context) or get_aci_units(context.member.units).select_length(75, 3)
    yield require_length(context, min_cover, context.strips[0].layers[1].cover, "20.5.1.3", COVER_LABEL)


_DETAILING = DetailingRuleSet(
    methods.DETAILING,
    "13.3",
    {
        definitions.MIN_STEEL: _check_min_steel,
        definitions.CROSS_STEEL: _check_cross_steel,
        definitions.MAX_STEEL: _check_max_steel,
        definitions.BAR_SPACING: _check_bar_spacing,
        definitions.MIN_SIZE: _check_depth,
        definitions.COVER: _check_cover,
    },
)
_PUNCHING_CHECK = Check(
    definitions.PUNCHING_SHEAR,
    _check_punching,
    (methods.FOOTING,),
    _has_critical_section,
    clause="13.2.7.2",
    get_implied_demand=lambda context, load: 0.0,
    is_supported=False,
)
CODE = replace(
    code.CODE.copy_without_frame_rules(footing_checks.iter_unchecked_requirements),
    combination_rules=_iter_combination_rules,
)
register_checks([*_RULES.build_checks([_PUNCHING_CHECK]), *_DETAILING.build_checks()], "footing", code=CODE.name)
