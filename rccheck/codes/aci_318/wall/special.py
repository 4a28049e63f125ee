"""Special structural walls by ACI 318-19, section 18.10."""

from collections.abc import Iterator
from copy import replace
from functools import partial
from typing import NamedTuple, cast

from rccheck.checks import definitions
from rccheck.checks.bounds import MissingFact, assume_nothing
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.checks.uniaxial_analysis import make_axial_overload_message
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.options import AciOptions
from rccheck.codes.aci_318.wall import equations
from rccheck.codes.aci_318.wall.methods import SPECIAL_WALL
from rccheck.codes.aci_318.wall.section import AciWallSection, get_units
from rccheck.codes.aci_318.wall.shear import calculate_nominal_strength, iter_missing_height
from rccheck.codes.common import walls
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, UncheckedRequirement
from rccheck.codes.common.walls import WallRuleContext, build_requirement, create_seismic_log
from rccheck.core.arithmetic import maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above, is_below
from rccheck.core.columns import where
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, RATIO, STRESS
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import WallGeometry, get_geometry
from rccheck.members.wall.missing_facts import build_geometry_assumption
from rccheck.members.wall.section import WallAnalysis, WallStrength, solve_strengths
from rccheck.model.loads import Load, MemberLoads

_MAX_STOREYS = 15
"""The number of storeys from which ωv no longer increases."""
_PHI_BRITTLE_SHEAR = 0.6
_SOLVED = Message("by plane sections, solved", Tag.SOLVED)
_SPACING = Message("the hoop spacing", Tag.MAXIMUM)
_assume_one_storey = build_geometry_assumption(lambda wall: replace(wall, storeys=1))


class _BoundaryNeed(NamedTuple):
    """The drift or stress over its limit. Special boundary elements are required from a ratio of 1."""

    ratio: float
    clause: str
    log: CalculationLog


def _is_slender(wall: WallGeometry) -> bool:
    return not is_below(wall.hw, 2 * wall.length)


def _is_pier(wall: WallGeometry) -> bool:
    return not (is_below(wall.clear_height, 2 * wall.length) | is_above(wall.length, 6 * wall.thickness))


def _uses_displacement_method(wall: WallGeometry) -> bool:
    return wall.design_displacement is not None and _is_slender(wall) and not _is_pier(wall)


def _solve_strengths(analyses: tuple[WallAnalysis, ...], N: float) -> list[WallStrength]:
    if not (strengths := solve_strengths(analyses, N)):
        raise MethodNotApplicableError(make_axial_overload_message(N))
    return strengths


def _record_neutral_axis(context: WallRuleContext, load: Load, log: CalculationLog) -> float:
    strengths = _solve_strengths(context.get_cached(AciWallSection).nominal_analyses, load.N)
    c = maximum(*(strength.plane.top_strain / strength.plane.curvature for strength in strengths))
    return log.record_result("c", c, LENGTH, Message("depth of the neutral axis; solved for N", Tag.SOLVED))


def _record_probable_moment(context: WallRuleContext, load: Load, log: CalculationLog) -> float:
    strengths = _solve_strengths(context.get_cached(AciWallSection).probable_analyses, load.N)
    return log.record_result("Mpr", strengths[-1].moment, MOMENT, _SOLVED)


def _record_moment(wall: WallGeometry, load: Load, log: CalculationLog) -> float:
    return log.record_step("Mu", maximum(forces.record_moment(wall, load, log), wall.round_off.moment), MOMENT)


def _calculate_pier_shear(context: WallRuleContext, load: Load, Vu: float, log: CalculationLog) -> float:
    wall = get_geometry(context)
    Ve = 2 * _record_probable_moment(context, load, log) / log.record_input("lu", wall.clear_height, LENGTH)
    if load.is_combination and load.has_action("seismic"):
        E = log.record_input("VE", load.calculate_contribution("V_cross" if wall.is_rotated else "V", "seismic"), FORCE)
        overstrength = log.record_input("Omega_0", cast(AciOptions, context.member.code).overstrength)
        if load.V is not None and to_number(E):
            Ve = minimum(Ve, abs(log.record_input("V_load", load.V, FORCE) + (overstrength - 1) * E))
    return log.record_result("Ve", maximum(Ve, Vu), FORCE, "design shear")


def _calculate_design_shear(context: WallRuleContext, load: Load, log: CalculationLog) -> float:
    wall = get_geometry(context)
    Vu = forces.record_shear(wall, load, log)
    if _is_pier(wall):
        return _calculate_pier_shear(context, load, Vu, log)
    hw = log.record_input("hw", wall.hw, LENGTH)
    aspect_ratio, overstrength = hw / log.record_input("lw", wall.length, LENGTH), 1.0
    if is_above(aspect_ratio, 1.5):
        overstrength = maximum(_record_probable_moment(context, load, log) / _record_moment(wall, load, log), 1.5)
    overstrength = log.record_result("Omega_v", overstrength, note="flexural overstrength")
    storeys = log.record_input("ns", wall.storeys or _MAX_STOREYS)
    dynamic = equations.calculate_dynamic_amplification(aspect_ratio=aspect_ratio, storeys=storeys, hw=hw)
    dynamic = log.record_result("omega_v", dynamic, note="dynamic amplification")
    return log.record_result("Ve", minimum(overstrength * dynamic, 3) * Vu, FORCE, "design shear")


def _check_shear(context: WallRuleContext, load: Load) -> list[CapacityResult]:
    wall, log = get_geometry(context), create_seismic_log(context)
    Ve, phi = _calculate_design_shear(context, load, log), PHI_SHEAR
    Vn = calculate_nominal_strength(context, load, log)
    if not (_uses_displacement_method(wall) or _is_pier(wall)):
        strengths = _solve_strengths(context.get_cached(AciWallSection).nominal_analyses, load.N)
        Mn = log.record_result("Mn", strengths[-1].moment, MOMENT, _SOLVED)
        hinge_shear = forces.record_shear(wall, load, log) * Mn / _record_moment(wall, load, log)
        hinge_shear = log.record_result("Vmu", hinge_shear, FORCE, "shear at flexural strength")
        phi = where(Vn < hinge_shear, _PHI_BRITTLE_SHEAR, PHI_SHEAR)
    strength = log.record_partial_factor("phi", phi) * Vn
    return [CapacityResult(SPECIAL_WALL, strength, log, Ve, clause="18.10.8.1" if _is_pier(wall) else None)]


def _record_drift(wall: WallGeometry, log: CalculationLog) -> float:
    displacement = log.record_input("delta_u", wall.design_displacement or 0.0, LENGTH)
    return log.record_result(
        "drift", 1.5 * maximum(displacement / log.record_input("hw", wall.hw, LENGTH), 0.005), RATIO
    )


def _find_boundary_need(context: WallRuleContext, load: Load) -> _BoundaryNeed:
    wall, log = get_geometry(context), create_seismic_log(context)
    lw = log.record_input("lw", wall.length, LENGTH)
    if _uses_displacement_method(wall):
        limit = log.record_result("drift_limit", lw / (600 * _record_neutral_axis(context, load, log)), RATIO)
        return _BoundaryNeed(_record_drift(wall, log) / limit, "18.10.6.2", log)
    axial = log.record_input("Nu", load.N, FORCE) / log.record_input("Ag", wall.net_area, AREA)
    bending = _record_moment(wall, load, log) / (2 * wall.inertia / wall.length)
    stress = log.record_result("sigma", axial + bending, STRESS, "at the extreme fibre")
    return _BoundaryNeed(stress / (0.2 * log.record_input("fc", wall.fc, STRESS)), "18.10.6.3", log)


def _check_boundary(context: WallRuleContext, load: Load) -> Requirements:
    wall, (ratio, clause, log) = get_geometry(context), _find_boundary_need(context, load)
    if ratio < 1:
        description = Message("the limit below which no special boundary element is required", Tag.MAXIMUM)
        yield DetailingRequirement(maximum(ratio, 1e-6), 1.0, NUMBER, clause, description, log)
        return
    c = _record_neutral_axis(context, load, log)
    length = log.record_result("lbe", equations.calculate_boundary_length(c=c, lw=wall.length), LENGTH)
    provided = wall.boundary.layout.D if wall.boundary else 0.0
    yield DetailingRequirement(length, provided, LENGTH, "18.10.6.4", walls.BOUNDARY_LENGTH, log)


def _check_confinement(context: WallRuleContext, load: Load) -> Requirements:
    wall = get_geometry(context)
    if not (wall.boundary and _find_boundary_need(context, load).ratio >= 1):
        return
    if not (zone := walls.get_confined_zone(wall)):
        yield build_requirement(context, 1, 0, NUMBER, "18.10.6.4", walls.BOUNDARY_HOOPS)
        return
    log = create_seismic_log(context)
    b, h = (log.record_input(name, size, LENGTH) for name, size in zip(("bc", "hc"), zone.core_size, strict=True))
    ratio = equations.calculate_confinement_ratio(
        Ag=log.record_input("Ag", zone.layout.area, AREA),
        Ach=log.record_step("Ach", b * h, AREA),
        fc=log.record_input("fc", wall.fc, STRESS),
        fyt=log.record_input("fyt", minimum(zone.hoop_fy, get_units(context).select_stress(690, 100_000)), STRESS),
    )
    ratio, s = log.record_result("Ash/(s bc)", ratio, RATIO), log.record_input("s", zone.hoop_spacing, LENGTH)
    descriptions = (
        Message("the area of the legs along the wall", Tag.MINIMUM),
        Message("the area of the legs through the wall", Tag.MINIMUM),
    )
    for size, leg_count, description in zip((b, h), zone.leg_counts, descriptions, strict=True):
        yield DetailingRequirement(
            ratio * s * size, leg_count * zone.leg_area, AREA, "18.10.6.4", description, log.create_branch()
        )


def _check_hoop_spacing(context: WallRuleContext, load: Load) -> Requirements:
    wall, units = get_geometry(context), get_units(context)
    if _is_pier(wall):
        spacing = wall.horizontal.spacing
        yield (
            build_requirement(context, spacing, units.select_length(150, 6), LENGTH, "18.10.8.1", _SPACING)
            if spacing
            else UncheckedRequirement(_SPACING)
        )
    is_special = _find_boundary_need(context, load).ratio >= 1
    if is_special and not (wall.boundary and wall.boundary.hoops):
        return  # seismic.boundary or seismic.confinement fails.
    fy = (wall.boundary or wall.vertical).steel.fy
    end_ratio, max_untied_ratio = wall.boundary_ratio, units.select_stress(2.8, 400) / fy
    if not (is_special or is_above(end_ratio, max_untied_ratio)):
        return
    if not (zone := walls.get_confined_zone(wall)):
        description = Message(
            "the ratio of the end bars above which they need the hoops of a boundary element", Tag.MAXIMUM
        )
        yield build_requirement(context, end_ratio, max_untied_ratio, RATIO, "18.10.6.5", description)
        return
    log, clause = create_seismic_log(context), "18.10.6.4" if is_special else "18.10.6.5"
    limit = equations.select_bar_spacing_factor(units, fy) * log.record_input("db", zone.min_diameter, LENGTH)
    hx, max_hx = log.record_input("hx", zone.max_held_gap, LENGTH), units.select_length(350, 14)
    if is_special:
        b = log.record_input("b", minimum(zone.layout.b, zone.layout.D), LENGTH)
        limit = minimum(limit, b / 3, log.record_result("so", equations.calculate_max_hoop_spacing(units, hx), LENGTH))
        max_hx = minimum(max_hx, 2 / 3 * zone.layout.b)
    limit = log.record_step("s_max", minimum(limit, units.select_length(150, 6)), LENGTH)
    yield DetailingRequirement(zone.hoop_spacing, limit, LENGTH, clause, _SPACING, log)
    yield build_requirement(context, to_number(hx), max_hx, LENGTH, clause, walls.HELD_BARS)


def _check_geometry(context: WallRuleContext, load: Load) -> Requirements:
    wall, units = get_geometry(context), get_units(context)
    yield from walls.iter_opening_requirements(wall)
    if _is_pier(wall) and not is_above(wall.length, 2.5 * wall.thickness):
        yield UncheckedRequirement(Message("a wall pier of at most 2.5 thicknesses, which must be entered as a column"))
    if _find_boundary_need(context, load).ratio < 1:
        return
    log, b = create_seismic_log(context), wall.boundary.layout.b if wall.boundary else wall.thickness
    c, lw = _record_neutral_axis(context, load, log), log.record_input("lw", wall.length, LENGTH)
    width = log.record_input("hu", wall.clear_height, LENGTH) / 16
    if _is_slender(wall) and not _is_pier(wall) and c >= 3 / 8 * lw:
        width = maximum(width, units.select_length(300, 12))
    yield DetailingRequirement(width, b, LENGTH, "18.10.6.4", walls.BOUNDARY_WIDTH, log.create_branch())
    if _uses_displacement_method(wall) and log.record_result("b_min", sqrt(0.025 * c * lw), LENGTH) > b:
        max_shear = equations.calculate_max_shear_stress(units, wall.fc) * wall.thickness * wall.length
        shear_ratio = log.record_step("Ve/Vmax", _calculate_design_shear(context, load, log) / max_shear)
        capacity = equations.calculate_drift_capacity(
            lw=lw, c=c, b=log.record_input("b", b, LENGTH), shear_ratio=shear_ratio
        )
        description = Message("the drift capacity of a boundary element narrower than √(0.025 c lw)", Tag.MINIMUM)
        yield DetailingRequirement(
            _record_drift(wall, log),
            log.record_result("drift_capacity", capacity, RATIO),
            RATIO,
            "18.10.6.2",
            description,
            log,
        )


def _check_steel_ratio(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall = get_geometry(context)
    if _is_pier(wall):
        return
    if not is_above(wall.hw, 2 * wall.length):
        description = Message("the ratio of the vertical bars, against that of the horizontal ones", Tag.MINIMUM)
        yield build_requirement(context, wall.horizontal.ratio, wall.vertical.ratio, RATIO, "18.10.4.3", description)
    if _is_slender(wall):
        log = create_seismic_log(context)
        fc, fy = (
            log.record_input("fc", wall.fc, STRESS),
            log.record_input("fy", (wall.boundary or wall.vertical).steel.fy, STRESS),
        )
        ratio = log.record_step("rho_min", get_units(context).select_root_factor(0.5, 6) * sqrt(fc) / fy, RATIO)
        description = Message("the ratio of the vertical bars within 0.15 lw of each end", Tag.MINIMUM)
        yield DetailingRequirement(ratio, wall.calculate_end_ratio(0.15), RATIO, "18.10.2.4", description, log)


def _check_materials(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall, units = get_geometry(context), get_units(context)
    yield build_requirement(
        context,
        units.select_stress(21, 3000),
        wall.fc,
        STRESS,
        "19.2.1.1",
        Message("the concrete's strength", Tag.MINIMUM),
    )
    fy = maximum(wall.vertical.steel.fy, (wall.boundary or wall.vertical).steel.fy)
    yield build_requirement(
        context,
        fy,
        units.select_stress(690, 100_000),
        STRESS,
        "20.2.2.4",
        Message("the main bars' yield strength", Tag.MAXIMUM),
    )


def _iter_missing_height_and_storeys(wall: WallGeometry) -> Iterator[MissingFact]:
    yield from iter_missing_height(wall, is_special=True)
    if wall.storeys is None and _is_slender(wall) and not _is_pier(wall):
        note = Message("the number of storeys is not given, so ωv is taken at its maximum")
        yield MissingFact("storeys", [assume_nothing], [_assume_one_storey], note)


_RULES = DetailingRuleSet(
    SPECIAL_WALL,
    "18.10",
    {definitions.SEISMIC_STEEL_RATIO: _check_steel_ratio, definitions.SEISMIC_MATERIALS: _check_materials},
)
_iter_missing_height = partial(iter_missing_height, is_special=True)
_STEEL_RATIO_CHECK, _MATERIALS_CHECK = _RULES.build_checks()
CHECKS = [
    walls.restrict_to_system(check, ("special",), find_facts)
    for check, find_facts in (
        (
            Check(walls.SEISMIC_SHEAR, _check_shear, (SPECIAL_WALL,), clause="18.10.3, 18.10.4"),
            _iter_missing_height_and_storeys,
        ),
        (_RULES.build_load_check(walls.SEISMIC_BOUNDARY, _check_boundary), _iter_missing_height),
        (_RULES.build_load_check(walls.SEISMIC_CONFINEMENT, _check_confinement), _iter_missing_height),
        (_RULES.build_load_check(walls.SEISMIC_HOOP_SPACING, _check_hoop_spacing), _iter_missing_height),
        (_RULES.build_load_check(walls.SEISMIC_GEOMETRY, _check_geometry), _iter_missing_height_and_storeys),
        (_STEEL_RATIO_CHECK, _iter_missing_height),
        (_MATERIALS_CHECK, None),
    )
]
