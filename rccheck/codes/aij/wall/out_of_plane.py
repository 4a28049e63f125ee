"""The allowable forces of a wall out of its plane, with the factor for a slender column."""

from math import pi

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.checks.registry import Check
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.codes.aij import allowable_strength
from rccheck.codes.aij.beam_column.slenderness import MAX_SLENDERNESS, SHORT_COLUMN_LIMIT
from rccheck.codes.aij.elastic_section import ElasticSection
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.methods import COLUMN_FLEXURE, SHEAR_CLAUSE, WALL
from rccheck.codes.aij.options import is_long_term
from rccheck.codes.aij.wall.flexure import get_allowable_section
from rccheck.core.arithmetic import hypot, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.units import FORCE, MOMENT
from rccheck.members.wall import forces
from rccheck.members.wall.context import WallContext
from rccheck.members.wall.geometry import WallGeometry, get_geometry
from rccheck.members.wall.out_of_plane import build_cross_web
from rccheck.model.loads import Load
from rccheck.section import ElasticBar


def _build_sections(context: WallContext, load: Load) -> tuple[ElasticSection, ...]:
    wall, limits = get_geometry(context), get_allowable_section(context, load)
    ft, wft, n, sigma_c = map(to_number, (limits.ft, limits.wft, limits.n, limits.sigma_c))
    return tuple(
        ElasticSection(
            [corners],
            [
                ElasticBar(x, y, area, ft if abs(y) > wall.length / 2 - wall.end_length else wft)
                for x, y, area, _ in bars
            ],
            n,
            sigma_c,
        )
        for corners, bars in wall.outlines
    )


def _build_long_term_sections(context: WallContext) -> tuple[ElasticSection, ...]:
    return _build_sections(context, Load(duration="long"))


def _build_short_term_sections(context: WallContext) -> tuple[ElasticSection, ...]:
    return _build_sections(context, Load(duration="short"))


def _get_sections(context: WallContext, load: Load) -> tuple[ElasticSection, ...]:
    return context.get_cached(_build_long_term_sections if is_long_term(load) else _build_short_term_sections)


def _calculate_slenderness(wall: WallGeometry) -> float:
    """Return the clear height over the thickness of a rectangle with the same radius of gyration."""
    return wall.clear_height / sqrt(12 * wall.cross_inertia / wall.net_area)


def _is_slender(wall: WallGeometry, load: Load) -> bool:
    return is_above(_calculate_slenderness(wall), SHORT_COLUMN_LIMIT) & (wall.round_off.force <= load.N)


def _record_slenderness_factor(wall: WallGeometry, load: Load, log: CalculationLog) -> float:
    if not _is_slender(wall, load):
        return 1.0
    slenderness = log.record_result("lambda", _calculate_slenderness(wall))
    log.check_validity_range("lambda", slenderness, high=MAX_SLENDERNESS)
    return log.record_result("omega", stresses.calculate_slenderness_factor(slenderness), note="for a slender column")


def check_cross_flexure(context: WallContext, load: Load) -> list[CapacityResult]:
    base_log = get_allowable_section(context, load).create_log(load)
    omega = _record_slenderness_factor(get_geometry(context), load, base_log)
    demand = base_log.record_step("demand", omega * forces.record_cross_moment(load, base_log), MOMENT)
    results = []
    for section in _get_sections(context, load):
        log = base_log.create_branch()
        allowable = allowable_strength.calculate_allowable_moment(
            section, to_number(omega) * load.N, pi / 2, to_number(demand), log, is_symmetric=True
        )
        results.append(CapacityResult(WALL, allowable, log, demand=demand))
    return [select_governing_result(results)]


def check_biaxial_flexure(context: WallContext, load: Load) -> list[CapacityResult]:
    wall, base_log = get_geometry(context), get_allowable_section(context, load).create_log(load)
    wall.require_undivided_panel()
    omega = _record_slenderness_factor(wall, load, base_log)
    N = to_number(base_log.record_result("N_design", to_number(omega) * load.N, FORCE))
    M = base_log.record_result("M_design", omega * forces.record_moment(wall, load, base_log), MOMENT)
    M_cross = base_log.record_result("M_cross_design", omega * forces.record_cross_moment(load, base_log), MOMENT)
    results = []
    for section in _get_sections(context, load):
        log = base_log.create_branch()
        if not section.is_within_axial_limits(N):
            log.add_warning(make_axial_overload_message(N))
            return [CapacityResult(WALL, 0.0, log, is_forced_failure=True)]
        state, (M_0, M_cross_0) = section.solve_state_in_load_direction(N, to_number(M), to_number(M_cross))
        allowable_strength.record_stress_state(state, section, log)
        Ma, Ma_cross = log.record_result("Ma", state.M, MOMENT), log.record_result("Ma_cross", state.M_cross, MOMENT)
        ratio = hypot(M - M_0, M_cross - M_cross_0) / hypot(Ma - M_0, Ma_cross - M_cross_0)
        results.append(CapacityResult(WALL, 1.0, log, demand=log.record_step("demand", ratio)))
    return [max(results, key=lambda result: result.demand or 0.0) if results[1:] else results[0]]


def check_cross_shear(context: WallContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.options)
    stresses.check_material_ranges(context.member.concrete, context.column.main_bars.steel, log)
    web = build_cross_web(context, load, log)
    fs = stresses.calculate_allowable_shear_stress(web.fc, is_long_term(load), log)
    allowable = log.record_result("Qa", web.b * stresses.calculate_lever_arm(web.d, log) * fs, FORCE, "allowable shear")
    return [CapacityResult(WALL, allowable, log)]


def _requires_cross_flexure_check(context: WallContext, load: Load) -> bool:
    wall = get_geometry(context)
    return forces.has_cross_moment(wall, load) | _is_slender(wall, load)


def _requires_biaxial_check(context: WallContext, load: Load) -> bool:
    return _requires_cross_flexure_check(context, load) and forces.has_moment(get_geometry(context), load)


CHECKS = (
    Check(definitions.WALL_SHEAR_CROSS, check_cross_shear, (WALL,), forces.has_cross_shear, clause=SHEAR_CLAUSE),
    Check(
        definitions.WALL_FLEXURE_CROSS,
        check_cross_flexure,
        (WALL,),
        _requires_cross_flexure_check,
        clause=COLUMN_FLEXURE,
    ),
    Check(
        definitions.WALL_FLEXURE_BIAXIAL, check_biaxial_flexure, (WALL,), _requires_biaxial_check, clause=COLUMN_FLEXURE
    ),
)
