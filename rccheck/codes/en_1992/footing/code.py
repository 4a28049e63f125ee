"""EN 1992-1-1 as it applies to pad footings."""

from collections.abc import Iterator
from dataclasses import replace
from math import pi
from typing import ClassVar

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check, register_checks
from rccheck.codes.base import CombinationRule
from rccheck.codes.common import footing_checks
from rccheck.codes.common.detailing import DetailingRuleSet, Requirements
from rccheck.codes.common.service_rules import COVER_LABEL, get_min_cover, require_length
from rccheck.codes.en_1992 import code, materials, methods
from rccheck.codes.en_1992.beam_column.section import Ec2Section
from rccheck.codes.en_1992.beam_column.service.anchorage import ANCHORAGE
from rccheck.codes.en_1992.beam_column.shear import SHEAR
from rccheck.codes.en_1992.options import Ec2Options, get_ec2_options
from rccheck.codes.en_1992.punching import stresses
from rccheck.codes.en_1992.slab import detailing
from rccheck.core.arithmetic import hypot, maximum, minimum
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import FORCE, LENGTH, PRESSURE, STRESS
from rccheck.members.footing.context import BaseForces, FootingContext
from rccheck.members.slab.strips import PlateStrip
from rccheck.model.loads import Load, MemberLoads

_PERIMETER_COUNT = 40


def _iter_combination_rules(options: Ec2Options) -> Iterator[CombinationRule]:
    """Yield the code's rules, with the permanent load alone in place of the quasi-permanent combinations."""
    yield from (rule for rule in code.CODE.combination_rules(options) if not rule.is_service or rule.duration)
    yield CombinationRule(((1.0, "dead"),), is_service=True)


def _calculate_edge_tie_force(context: FootingContext, load: Load, is_cross: bool) -> float | None:
    """Return Fs at h / 2 from the edge, by expression 9.13."""
    footing, strip = context.member, context.strips[is_cross]
    x, d = footing.thickness / 2, footing.thickness - strip.layers[1].inset
    try:
        reaction = 0.0 if load.service else context.calculate_overhang_forces(load, is_cross, x)[0][0]
    except MethodNotApplicableError:
        return None
    return (
        reaction * (context.overhangs[is_cross] + 0.15 * footing.column.equivalent_sides[is_cross] - x / 2) / (0.9 * d)
    )


class _Ec2Footing(footing_checks.FootingRules):
    method, section_class, anchorage = methods.FOOTING, Ec2Section, ANCHORAGE
    clauses: ClassVar = {"flexure": "6.1", "shear": "6.2.2", "bearing": "6.7", "anchorage": "9.8.2.2"}

    def calculate_shear_strength(self, strip: PlateStrip, log: CalculationLog) -> float:
        return SHEAR.calculate_strength(strip, 1, Load(), log)

    def calculate_plain_tensile_strength(self, strip: PlateStrip, log: CalculationLog) -> float:
        fck, gamma_c, _ = materials.calculate_design_concrete(strip, log)
        return 0.8 * 0.7 * materials.calculate_mean_tensile_strength(fck, log) / gamma_c

    def calculate_bearing_stress(self, context: FootingContext, spread_limit: float, log: CalculationLog) -> float:
        footing = context.member
        spread = minimum(3.0, spread_limit, 1 + footing.thickness / maximum(*footing.column.equivalent_sides))
        return materials.calculate_design_concrete(context.strips[0], log).fcd * log.record_result("spread", spread)

    def iter_anchorage_zones(
        self, context: FootingContext, loads: MemberLoads, is_cross: bool
    ) -> Iterator[tuple[float, float]]:
        footing, area = context.member, context.strips[is_cross].layers[1].bars.area
        force = loads.find_maximum(_calculate_edge_tie_force, is_cross)
        if force is not None and footing.thickness / 2 < context.overhangs[is_cross]:
            yield footing.thickness / 2, force * get_ec2_options(context).gamma_s / (area * footing.main_bars.steel.fy)


def _calculate_moment_force(context: FootingContext, forces: BaseForces, a: float) -> float:
    """Return k M u / W for the perimeter at ``a``, with the two planes combined as in expression 6.43."""
    c1, c2 = context.member.column.equivalent_sides
    along, across = (
        stresses.interpolate_moment_factor(first / second) * M / stresses.calculate_interior_modulus(first, second, a)
        for M, first, second in ((forces.M, c1, c2), (forces.M_cross, c2, c1))
    )
    return hypot(along, across) * _calculate_perimeter(context, a)


def _calculate_perimeter(context: FootingContext, a: float) -> float:
    return 2 * sum(context.member.column.perimeter_sides) + 2 * pi * a


def _calculate_force(context: FootingContext, N: float, pressure: float, forces: BaseForces, a: float) -> float:
    """Return β VEd,red for the perimeter at ``a``."""
    column = context.member.column
    area = column.equivalent_sides[0] * column.equivalent_sides[1] + _calculate_perimeter(context, 0.0) * a + pi * a**2
    return abs(N - pressure * area) + _calculate_moment_force(context, forces, a)


def _check_punching(context: FootingContext, load: Load) -> list[CapacityResult]:
    log, forces = context.create_log(context.member.checks.punching), context.calculate_base_forces(load)
    pressure, max_distance = (
        context.calculate_central_pressure(load),
        minimum(2 * context.mean_depth, *context.overhangs),
    )
    distance = severity = 0.0
    for step in range(1, _PERIMETER_COUNT + 1):
        a = max_distance * step / _PERIMETER_COUNT
        trial = _calculate_force(context, load.N, pressure, forces, a) * a / _calculate_perimeter(context, a)
        distance, severity = where(trial >= severity, a, distance), maximum(trial, severity)
    d = log.record_result("d", context.mean_depth, LENGTH, "the mean of both directions")
    vRd_c = stresses.calculate_concrete_stress(context.strips, 1 if load.N >= 0 else -1, d, log)
    a = log.record_result("a", distance, LENGTH, Message("of the governing perimeter; solved", Tag.SOLVED))
    u = log.record_result("u", _calculate_perimeter(context, a), LENGTH)
    N, q = log.record_input("VEd", load.N, FORCE), log.record_result("q", pressure, PRESSURE, "net")
    force = log.record_result("beta_VEd", _calculate_force(context, N, q, forces, a), FORCE)
    demand = log.record_step("demand", force / (u * d), STRESS)
    return [CapacityResult(methods.FOOTING, vRd_c * 2 * d / a, log, demand=demand)]


def _check_maximum(context: FootingContext, load: Load) -> list[CapacityResult]:
    log, forces = context.create_log(context.member.checks.punching), context.calculate_base_forces(load)
    capacity = stresses.calculate_max_stress(context.strips[0], log)
    force = abs(load.N) + _calculate_moment_force(context, forces, 2 * context.mean_depth)
    u0 = log.record_result("u0", _calculate_perimeter(context, 0.0), LENGTH)
    d = log.record_result("d", context.mean_depth, LENGTH, "the mean of both directions")
    demand = log.record_step("demand", log.record_result("beta_VEd", force, FORCE) / (u0 * d), STRESS)
    return [CapacityResult(methods.FOOTING, capacity, log, demand=demand)]


def _has_perimeter(context: FootingContext, load: Load) -> bool:
    return bool(load.member_loads) and minimum(*context.overhangs) > 0


def _check_bar_spacing(context: FootingContext, loads: MemberLoads) -> Requirements:
    for strip in context.strips:
        yield from detailing.check_spacings(strip, minimum(3 * strip.layout.D, 400))


def _check_bar_size(context: FootingContext, loads: MemberLoads) -> Requirements:
    diameter = minimum(*(strip.layers[1].bars.diameter for strip in context.strips))
    yield require_length(context, 8.0, diameter, "9.8.2.1", Message("the minimum size of bars", Tag.MINIMUM))


def _check_cover(context: FootingContext, loads: MemberLoads) -> Requirements:
    cover = context.strips[0].layers[1].cover
    yield require_length(context, get_min_cover(context) or 40.0, cover, "4.4.1.3(4)", COVER_LABEL)


_DETAILING = DetailingRuleSet(
    methods.DETAILING,
    "9.8.2",
    {
        definitions.MIN_STEEL: lambda context, _: [detailing.require_min_steel(context.strips[0], 1)],
        definitions.CROSS_STEEL: lambda context, _: [detailing.require_min_steel(context.strips[1], 1)],
        definitions.BAR_SPACING: _check_bar_spacing,
        definitions.MIN_SIZE: _check_bar_size,
        definitions.COVER: _check_cover,
    },
)
_PUNCHING_CHECKS = [
    Check(
        definitions.PUNCHING_SHEAR,
        _check_punching,
        (methods.FOOTING,),
        _has_perimeter,
        clause="6.4.4(2)",
        get_implied_demand=lambda context, load: 0.0,
        is_supported=False,
    ),
    Check(definitions.PUNCHING_MAXIMUM, _check_maximum, (methods.FOOTING,), _has_perimeter, clause="6.4.5(3)"),
]
CODE = replace(
    code.CODE.copy_without_frame_rules(footing_checks.iter_unchecked_requirements),
    combination_rules=_iter_combination_rules,
)
register_checks([*_Ec2Footing().build_checks(_PUNCHING_CHECKS), *_DETAILING.build_checks()], "footing", code=CODE.name)
