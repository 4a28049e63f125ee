"""The checks of a wall in ductility classes L and M of EN 1998-1."""

from typing import NamedTuple

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common import walls
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements, UncheckedRequirement
from rccheck.codes.common.seismic_system import get_system
from rccheck.codes.common.walls import WallRuleContext, build_requirement, create_seismic_log
from rccheck.codes.en_1992.materials import calculate_design_hoop_yield
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.codes.en_1992.wall.strength import (
    ES,
    Ec2WallSection,
    calculate_design_concrete,
    calculate_design_yield,
    calculate_shear_strength,
)
from rccheck.codes.en_1998.options import CLASS_B_STRAIN, get_class_strain
from rccheck.codes.en_1998.wall import equations
from rccheck.core.arithmetic import maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, NUMBER, RATIO, STRESS
from rccheck.formulas.method import MethodMetadata
from rccheck.members.wall import forces
from rccheck.members.wall.geometry import BoundaryZone, get_geometry
from rccheck.members.wall.section import solve_strengths
from rccheck.model.loads import Load, MemberLoads

DUCTILE_WALL = MethodMetadata(
    check="seismic.boundary",
    name="ec2-2004",
    basis="design",
    source="EN 1998-1:2004, clauses 5.4.1, 5.4.2.4 and 5.4.3.4; not compared with its text",
    evidence=2,
    summary="The amplified shear, axial force, thickness and confined boundary elements of a wall of medium ductility.",
    remarks=(
        (
            "Rules",
            (
                "5.4.1.2.3, 5.4.3.4: the thicknesses, νd and the boundary elements. Calcpad's worksheet.",
                "5.4.2.4: the shear times 1.5. Unverified public programs.",
                "5.3.2, 5.4.1.1: the classes of steel and concrete. Recalled.",
            ),
        ),
    ),
)
_CLAUSE = "EN 1998-1, 5.4.3.4.2"


class _Confinement(NamedTuple):
    volume_ratio: float
    """ωwd."""
    provided: float
    """α ωwd."""
    axial_ratio: float
    """νd + ωv."""
    width_ratio: float
    """bc / b0."""


def _record_axial_ratio(context: WallRuleContext, load: Load, fcd: float, log: CalculationLog) -> float:
    N, Ac = log.record_input("N", load.N, FORCE), log.record_input("Ac", get_geometry(context).net_area, AREA)
    return log.record_result("nu_d", N / (Ac * fcd))


def _calculate_confinement(
    context: WallRuleContext, zone: BoundaryZone, load: Load, log: CalculationLog
) -> _Confinement:
    wall, fcd = get_geometry(context), calculate_design_concrete(context, log).fcd
    b0 = log.record_input("b0", zone.core_size[0] - zone.hoop_bars.diameter, LENGTH, "the core, to the hoops' centres")
    h0 = log.record_input("h0", zone.core_size[1] - zone.hoop_bars.diameter, LENGTH, "the core, to the hoops' centres")
    s, (along, across) = log.record_input("s", zone.hoop_spacing, LENGTH), zone.leg_counts
    volume = log.record_input("Ash", zone.leg_area, AREA) * (along * h0 + across * b0)
    fywd = calculate_design_hoop_yield(context, log.record_input("fywk", zone.hoop_fy, STRESS), log)
    omega_wd = log.record_result("omega_wd", volume / (s * b0 * h0) * fywd / fcd)
    gap_squares = log.record_input("sum_bi2", zone.held_gap_squares, AREA)
    alpha = log.record_result("alpha", equations.calculate_effectiveness(gap_squares=gap_squares, b0=b0, h0=h0, s=s))
    fvd = calculate_design_yield(context, "fvd", wall.vertical.steel.fy, log)
    omega_v = log.record_result("omega_v", log.record_input("rho_v", wall.vertical.ratio, RATIO) * fvd / fcd)
    axial_ratio = _record_axial_ratio(context, load, fcd, log) + omega_v
    return _Confinement(omega_wd, alpha * omega_wd, axial_ratio, log.record_input("bc", zone.layout.b, LENGTH) / b0)


def _calculate_confined_length(context: WallRuleContext, load: Load, log: CalculationLog) -> float:
    wall, xu, provided = get_geometry(context), 0.0, 0.0
    lw, bw = log.record_input("lw", wall.length, LENGTH), log.record_input("bw", wall.thickness, LENGTH)
    if zone := walls.get_confined_zone(wall):
        _, provided, axial_ratio, width_ratio = _calculate_confinement(context, zone, load, log)
        xu = log.record_result("xu", axial_ratio * lw * width_ratio, LENGTH, "depth of the neutral axis")
    return log.record_result(
        "lc", equations.calculate_confined_length(xu=xu, confinement=provided, lw=lw, bw=bw), LENGTH
    )


def _check_shear(context: WallRuleContext, load: Load) -> list[CapacityResult]:
    log = create_seismic_log(context)
    demand = log.record_result(
        "VEd", 1.5 * forces.record_shear(get_geometry(context), load, log), FORCE, "design shear"
    )
    return [CapacityResult(DUCTILE_WALL, calculate_shear_strength(context, load, log), log, demand)]


def _check_axial_ratio(context: WallRuleContext, load: Load) -> Requirements:
    log = create_seismic_log(context)
    ratio = _record_axial_ratio(context, load, calculate_design_concrete(context, log).fcd, log)
    yield DetailingRequirement(
        ratio, 0.4, NUMBER, "EN 1998-1, 5.4.3.4.1", Message("the normalized axial force", Tag.MAXIMUM), log
    )


def _check_boundary(context: WallRuleContext, load: Load) -> Requirements:
    log, zone = create_seismic_log(context), walls.get_confined_zone(get_geometry(context))
    length = _calculate_confined_length(context, load, log)
    yield DetailingRequirement(length, zone.layout.D if zone else 0.0, LENGTH, _CLAUSE, walls.BOUNDARY_LENGTH, log)


def _check_confinement(context: WallRuleContext, load: Load) -> Requirements:
    wall, log = get_geometry(context), create_seismic_log(context)
    if not (zone := walls.get_confined_zone(wall)):
        return  # seismic.boundary fails.
    omega_wd, provided, axial_ratio, width_ratio = _calculate_confinement(context, zone, load, log)
    yield DetailingRequirement(
        0.08, omega_wd, NUMBER, _CLAUSE, Message("the minimum ωwd", Tag.MINIMUM), log.create_branch()
    )
    moment_ratio, MEd = 1.0, forces.record_moment(wall, load, log)
    if strengths := solve_strengths(context.get_cached(Ec2WallSection).planar_analyses, load.N):
        MRd = log.record_result("MRd", strengths[0].moment, MOMENT, Message("by plane sections, solved", Tag.SOLVED))
        moment_ratio = log.record_result("MEd/MRd", minimum(MEd / MRd, 1))
    ductility = get_ec2_options(context).calculate_curvature_ductility(zone.steel, log, moment_ratio)
    yield_strain = log.record_step("epsilon_yd", calculate_design_yield(context, "fyd", zone.steel.fy, log) / ES, RATIO)
    required = equations.calculate_required_confinement(
        ductility=maximum(ductility, 1), axial_ratio=axial_ratio, yield_strain=yield_strain, width_ratio=width_ratio
    )
    yield DetailingRequirement(required, provided, NUMBER, _CLAUSE, Message("the confinement α ωwd", Tag.MINIMUM), log)


def _check_geometry(context: WallRuleContext, load: Load) -> Requirements:
    wall, log = get_geometry(context), create_seismic_log(context)
    yield from walls.iter_opening_requirements(wall)
    hs = log.record_input("hs", wall.clear_height, LENGTH)
    description = Message("the panel's thickness", Tag.MINIMUM)
    yield DetailingRequirement(
        maximum(150, hs / 20), wall.thickness, LENGTH, "EN 1998-1, 5.4.1.2.3", description, log.create_branch()
    )
    bw = wall.boundary.layout.b if wall.boundary else wall.thickness
    is_long = is_above(to_number(_calculate_confined_length(context, load, log)), maximum(2 * bw, 0.2 * wall.length))
    yield DetailingRequirement(
        maximum(200, hs / (10 if is_long else 15)), bw, LENGTH, _CLAUSE, walls.BOUNDARY_WIDTH, log
    )


def _check_hoop_spacing(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    if not (zone := walls.get_confined_zone(get_geometry(context))):
        return
    log, diameter = create_seismic_log(context), zone.hoop_bars.diameter
    b0, db = (
        log.record_input("b0", minimum(*zone.core_size) - diameter, LENGTH),
        log.record_input("db", zone.min_diameter, LENGTH),
    )
    limit = log.record_step("s_max", minimum(b0 / 2, 175, 8 * db), LENGTH)
    yield DetailingRequirement(zone.hoop_spacing, limit, LENGTH, _CLAUSE, Message("the hoop spacing", Tag.MAXIMUM), log)
    yield build_requirement(context, zone.max_held_gap, 200, LENGTH, _CLAUSE, walls.HELD_BARS)
    yield build_requirement(context, 6, diameter, LENGTH, _CLAUSE, Message("the hoops' diameter", Tag.MINIMUM))


def _check_steel_ratio(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    description = Message("the ratio of the vertical bars in the boundary elements", Tag.MINIMUM)
    yield build_requirement(context, 0.005, get_geometry(context).boundary_ratio, RATIO, _CLAUSE, description)


def _check_materials(context: WallRuleContext, loads: MemberLoads) -> Requirements:
    wall, is_medium = get_geometry(context), get_system(context) == "dcm"
    clause, description = (
        "EN 1998-1, 5.4.1.1" if is_medium else "EN 1998-1, 5.3.2",
        Message("the steel's class, B or C", Tag.MINIMUM),
    )
    if is_medium:
        yield build_requirement(context, 16, wall.fc, STRESS, clause, Message("the concrete's strength", Tag.MINIMUM))
    for steel in (wall.vertical.steel, wall.horizontal.steel, (wall.boundary or wall.vertical).steel):
        if (strain := get_class_strain(steel)) is None:
            yield UncheckedRequirement(Message("the steel's class, which needs a grade such as B500B or strain_at_fu"))
        else:
            yield build_requirement(context, CLASS_B_STRAIN, strain, RATIO, clause, description)


_RULES = DetailingRuleSet(
    DUCTILE_WALL,
    "EN 1998-1, 5.4.3.4",
    {
        definitions.SEISMIC_HOOP_SPACING: _check_hoop_spacing,
        definitions.SEISMIC_STEEL_RATIO: _check_steel_ratio,
        definitions.SEISMIC_MATERIALS: _check_materials,
    },
)
CHECKS = [
    walls.restrict_to_system(check, ("dcl", "dcm") if check.definition is definitions.SEISMIC_MATERIALS else ("dcm",))
    for check in (
        Check(walls.SEISMIC_SHEAR, _check_shear, (DUCTILE_WALL,), clause="EN 1998-1, 5.4.2.4"),
        _RULES.build_load_check(walls.SEISMIC_AXIAL, _check_axial_ratio),
        _RULES.build_load_check(walls.SEISMIC_BOUNDARY, _check_boundary),
        _RULES.build_load_check(walls.SEISMIC_CONFINEMENT, _check_confinement),
        _RULES.build_load_check(walls.SEISMIC_GEOMETRY, _check_geometry),
        *_RULES.build_checks(),
    )
]
