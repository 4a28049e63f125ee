"""Shear strength of a wall by ACI 318-19, and the bounds of the height that it depends on."""

from collections.abc import Iterator
from copy import replace

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact, assume_nothing
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.wall import equations
from rccheck.codes.aci_318.wall.methods import WALL
from rccheck.codes.aci_318.wall.section import get_units
from rccheck.codes.common.seismic_system import get_system
from rccheck.codes.common.walls import WallRuleContext, apply_opening_factor, get_web_thickness, record_shear_demand
from rccheck.core.arithmetic import sqrt
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.shear.aci import calculate_stresses_2019
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import WallGeometry, get_geometry
from rccheck.members.wall.missing_facts import build_geometry_assumption
from rccheck.members.wall.out_of_plane import build_cross_web
from rccheck.model.loads import Load

_HEIGHT_NOTE = Message("the wall's height is not given, so its most unfavourable value is taken")
_EXTREME_HEIGHTS = (assume_nothing, build_geometry_assumption(lambda wall: replace(wall, height=wall.clear_height)))
_THRESHOLD_HEIGHTS = (
    build_geometry_assumption(lambda wall: replace(wall, height=1.999 * wall.length)),
    build_geometry_assumption(lambda wall: replace(wall, height=2 * wall.length)),
)
"""The heights on both sides of hw/lw = 2, at which the rules of a special wall change."""


def iter_missing_height(wall: WallGeometry, *, is_special: bool = False) -> Iterator[MissingFact]:
    if wall.height is None and (is_special or wall.clear_height < 2.5 * wall.length):
        assumptions = (*_EXTREME_HEIGHTS, *_THRESHOLD_HEIGHTS) if is_special else _EXTREME_HEIGHTS
        key = Message("wall_height, a key of type: wall") if wall.is_column else "wall_height"
        yield MissingFact(key, assumptions, assumptions, _HEIGHT_NOTE)


def get_max_horizontal_fy(context: WallRuleContext) -> float:
    """Return the limit on fyt of Table 20.2.2.4(a)."""
    units = get_units(context)
    return units.select_stress(690, 100_000) if get_system(context) == "special" else units.select_stress(420, 60_000)


def calculate_nominal_strength(context: WallRuleContext, load: Load, log: CalculationLog) -> float:
    """Return Vn of 11.5.4.3 and 18.10.4.1."""
    wall, units = get_geometry(context), get_units(context)
    fc, lw = log.record_input("fc", wall.fc, STRESS), log.record_input("lw", wall.length, LENGTH)
    Acv = log.record_result("Acv", log.record_input("t", get_web_thickness(wall), LENGTH) * lw, AREA)
    if -wall.round_off.force >= load.N:
        stress = log.record_input("Nu", load.N, FORCE) / log.record_input("Ag", wall.net_area, AREA)
        alpha_c = log.record_result("alpha_c", equations.calculate_tension_factor(units, stress), note="in tension")
    else:
        aspect_ratio = log.record_step("hw/lw", log.record_input("hw", wall.hw, LENGTH) / lw)
        alpha_c = log.record_result("alpha_c", equations.calculate_concrete_factor(units, aspect_ratio))
    fyt = log.record_input("fyt", wall.horizontal.steel.fy, STRESS)
    fyt = log.apply_optional_bound("fyt", fyt, STRESS, high=get_max_horizontal_fy(context))
    rho_t = log.record_result("rho_t", wall.horizontal.ratio, RATIO)
    Vn = log.record_result("Vn", (alpha_c * sqrt(fc) + rho_t * fyt) * Acv, FORCE)
    Vn = log.apply_bound(
        "Vn", Vn, FORCE, high=equations.calculate_max_shear_stress(units, fc) * Acv, rationale=WEB_CRUSHING
    )
    return apply_opening_factor(wall, Vn, log)


def check_shear(context: WallRuleContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.member.get_check_options("wall"))
    strength = log.record_partial_factor("phi", PHI_SHEAR) * calculate_nominal_strength(context, load, log)
    return [CapacityResult(WALL, strength, log, record_shear_demand(context, load, log))]


def check_cross_shear(context: WallRuleContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.member.get_check_options("wall"))
    web = build_cross_web(context, load, log)
    vc, _ = calculate_stresses_2019(web, log)
    return [CapacityResult(WALL, log.record_partial_factor("phi", PHI_SHEAR) * vc * web.b * web.d, log)]


CHECKS = (
    Check(
        definitions.WALL_SHEAR,
        check_shear,
        (WALL,),
        forces.requires_shear_check,
        clause="11.5.4",
        find_missing_facts=lambda context, _: list(iter_missing_height(get_geometry(context))),
    ),
    Check(definitions.WALL_SHEAR_CROSS, check_cross_shear, (WALL,), forces.has_cross_shear, clause="11.5.5, 22.5"),
)
