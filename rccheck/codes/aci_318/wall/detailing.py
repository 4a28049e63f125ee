"""Minimum thickness, reinforcement, spacing and cover of a wall by ACI 318-19."""

from copy import replace
from typing import Any, NamedTuple

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact, assume_nothing
from rccheck.checks.registry import Check
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.wall import equations
from rccheck.codes.aci_318.wall.methods import WALL
from rccheck.codes.aci_318.wall.section import get_units
from rccheck.codes.aci_318.wall.shear import get_max_horizontal_fy, iter_missing_height
from rccheck.codes.common import walls
from rccheck.codes.common.detailing import (
    DetailingRequirement,
    DetailingRuleSet,
    Requirements,
    UncheckedRequirement,
    create_detailing_log,
)
from rccheck.codes.common.seismic_system import get_system
from rccheck.codes.common.wall_columns import get_wall_context, orient_load
from rccheck.codes.common.walls import WallRuleContext, build_requirement
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above, is_below
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import LENGTH, NUMBER, RATIO, STRESS
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import PanelSteel, get_geometry
from rccheck.members.wall.missing_facts import calculate_max_shear
from rccheck.model.loads import Load, MemberLoads, get_magnitude

TIE_RATIO = 0.01
_HIGH_SHEAR_RATIO = 0.0025
_MAX_SMALL_BAR = 16.0


class _ShearDemand(NamedTuple):
    """The maxima over the loads, as stresses on Acv."""

    stress: float
    steel_stress: float
    """Vu / φ − Vc, which the horizontal bars must carry."""
    is_high: bool
    """Whether Vu exceeds half of φ Vc (11.6.1)."""


def _calculate_shear_stresses(member_context: Any, member_load: Load, has_max_shear: bool) -> tuple[float, ...]:
    """Return Vu / (φ Acv); that again unless in tension; and, in tension, its excess over vc and over half of vc."""
    context = get_wall_context(member_context)
    wall = get_geometry(context)
    load = orient_load(wall, member_load)
    V = (has_max_shear and calculate_max_shear(wall, load)) or forces.record_shear(wall, load, CalculationLog())
    stress = V / (PHI_SHEAR * wall.thickness * (wall.length - wall.opening_width))
    if wall.boundary and (web := wall.boundary.layout.webs[1]):
        stress = maximum(stress, get_magnitude(load.V_cross) / (PHI_SHEAR * web.b * wall.boundary.layout.width))
    vc = equations.calculate_tension_factor(get_units(context), load.N / wall.net_area) * sqrt(wall.fc)
    is_tension = -wall.round_off.force >= load.N
    return (
        stress,
        where(is_tension, 0.0, stress),
        where(is_tension, stress - vc, 0.0),
        where(is_tension, stress - vc / 2, 0.0),
    )


def _find_shear_demand(context: WallRuleContext, loads: MemberLoads) -> _ShearDemand:
    wall = get_geometry(context)
    maxima = loads.find_maxima(_calculate_shear_stresses, loads.has_max_shear)
    stress, compression_stress, tension_excess, half_tension_excess = maxima or (0.0, 0.0, 0.0, 0.0)
    vc = equations.calculate_concrete_factor(get_units(context), wall.hw / wall.length) * sqrt(wall.fc)
    is_high = is_above(compression_stress, vc / 2) | (half_tension_excess > 0)
    return _ShearDemand(PHI_SHEAR * stress, maximum(compression_stress - vc, tension_excess, 0.0), is_high)


def _is_small_bar(context: WallRuleContext, bars: PanelSteel) -> bool:
    """Return whether ``bars`` qualify for the lowest ratios of Table 11.6.1."""
    min_fy = get_units(context).select_stress(420, 60_000)
    return bars.diameter is not None and (bars.diameter <= _MAX_SMALL_BAR) & (bars.steel.fy >= 0.98 * min_fy)


def _check_vertical_steel(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall, log, demand = get_geometry(context), create_detailing_log(context), _find_shear_demand(context, loads)
    if demand.is_high:
        fyt = log.record_input("fyt", minimum(wall.horizontal.steel.fy, get_max_horizontal_fy(context)), STRESS)
        needed = log.record_input("vs", demand.steel_stress, STRESS, "the stress that the horizontal bars carry") / fyt
        aspect_ratio, rho_t = (
            log.record_input("hw/lw", wall.hw / wall.length),
            log.record_input("rho_t", wall.horizontal.ratio, RATIO),
        )
        ratio = _HIGH_SHEAR_RATIO + 0.5 * maximum(2.5 - aspect_ratio, 0) * (rho_t - _HIGH_SHEAR_RATIO)
        ratio, clause = maximum(minimum(ratio, needed), _HIGH_SHEAR_RATIO), "11.6.2"
    elif get_system(context) == "special":
        ratio, clause = _HIGH_SHEAR_RATIO, "18.10.2.1"
    else:
        ratio, clause = where(_is_small_bar(context, wall.vertical), 0.0012, 0.0015), "11.6.1"
    description = Message("the ratio of the {direction} bars", Tag.MINIMUM, direction=walls.VERTICAL)
    yield DetailingRequirement(
        log.record_step("rho_min", ratio, RATIO), wall.vertical.ratio, RATIO, clause, description, log
    )


def _check_horizontal_steel(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    bars = get_geometry(context).horizontal
    if get_system(context) == "special":
        ratio, clause = _HIGH_SHEAR_RATIO, "18.10.2.1"
    elif _find_shear_demand(context, loads).is_high:
        ratio, clause = _HIGH_SHEAR_RATIO, "11.6.2"
    else:
        ratio, clause = where(_is_small_bar(context, bars), 0.002, 0.0025), "11.6.1"
    description = Message("the ratio of the {direction} bars", Tag.MINIMUM, direction=walls.HORIZONTAL)
    yield build_requirement(context, ratio, bars.ratio, RATIO, clause, description)


def _check_bar_spacing(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall, units, demand = get_geometry(context), get_units(context), _find_shear_demand(context, loads)
    limit = minimum(3 * wall.min_thickness, units.select_length(450, 18))
    limits = (
        (minimum(limit, wall.length / 3), minimum(limit, wall.length / 5))
        if demand.steel_stress > 0
        else (limit, limit)
    )
    needs_two_layers = is_above(wall.min_thickness, units.select_length(250, 10))
    if get_system(context) == "special":
        is_high_shear = demand.stress > units.select_root_factor(0.17, 2) * sqrt(wall.fc)
        needs_two_layers = needs_two_layers or is_high_shear or not is_below(wall.hw, 2 * wall.length)
    yield from walls.iter_spacing_requirements(
        context, limits, needs_two_layers, "11.7, 18.10.2" if get_system(context) == "special" else "11.7"
    )
    min_gap = maximum(units.select_length(40, 1.5), 4 / 3 * context.member.concrete.aggregate)
    yield from walls.iter_gap_requirements(context, lambda diameter: maximum(min_gap, 1.5 * diameter), "25.2.3")


def _get_axial_force(context: object, load: Load) -> float:
    return load.N


def _check_thickness(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall, log = get_geometry(context), create_detailing_log(context)
    is_bearing = (loads.find_maximum(_get_axial_force) or 0.0) >= wall.round_off.force
    span = log.record_input("l", minimum(wall.length, wall.clear_height), LENGTH, "the lesser of length and height")
    t_min = log.record_step(
        "t_min", maximum(get_units(context).select_length(100, 4), span / (25 if is_bearing else 30)), LENGTH
    )
    yield DetailingRequirement(
        t_min, wall.min_thickness, LENGTH, "11.3.1.1", Message("the panel's thickness", Tag.MINIMUM), log
    )


def _check_ties(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    """Yield the rule of 11.7.4.1. Bars count as compression reinforcement if N exceeds 0.1 fc Ag."""
    wall = get_geometry(context)
    if (
        is_above(wall.steel_area, TIE_RATIO * wall.area)
        and (loads.find_maximum(_get_axial_force) or 0.0) > 0.1 * wall.fc * wall.area
    ):
        if is_above(wall.vertical.ratio, TIE_RATIO):
            yield UncheckedRequirement(walls.WEB_TIES)
        if wall.boundary and not wall.boundary.hoops:
            yield build_requirement(context, 1, 0, NUMBER, "11.7.4.1", walls.BOUNDARY_HOOPS)


def _check_cover(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    yield from walls.iter_cover_requirements(context, get_units(context).select_length(20, 0.75), "20.5.1.3")


def _lacks_shear(context: Any, load: Load) -> bool:
    wall = get_geometry(get_wall_context(context))
    return calculate_max_shear(wall, orient_load(wall, load)) is not None


def _assume_max_shears(context: Any, load: Load) -> tuple[Any, Load]:
    return context, replace(load, member_loads=replace(load.member_loads, has_max_shear=True))  # type: ignore[arg-type]


def _find_shear_facts(context: WallRuleContext, load: Load) -> list[MissingFact]:
    facts = list(iter_missing_height(get_geometry(context)))
    if load.member_loads.has_any(_lacks_shear):
        note = Message("where a load has no V, V is taken at its upper bound")
        facts.append(MissingFact("V", [_assume_max_shears], [assume_nothing], note))
    return facts


_SHEAR_RULES = {
    definitions.MIN_STEEL: _check_vertical_steel,
    definitions.MIN_HORIZONTAL_STEEL: _check_horizontal_steel,
    definitions.BAR_SPACING: _check_bar_spacing,
}
_OTHER_RULES = {
    definitions.MIN_SIZE: _check_thickness,
    definitions.COVER: _check_cover,
    definitions.HOOP_SPACING: _check_ties,
}
CHECKS: list[Check[Any]] = [
    *(
        replace(check, find_missing_facts=_find_shear_facts)
        for check in DetailingRuleSet(WALL, "11.6, 11.7", _SHEAR_RULES).build_checks()
    ),
    *DetailingRuleSet(WALL, "11.3, 11.7", _OTHER_RULES).build_checks(),
]
