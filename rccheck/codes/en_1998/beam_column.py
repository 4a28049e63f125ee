"""The ``seismic.*`` checks of a beam or column."""

from typing import Any

from rccheck.checks import definitions
from rccheck.checks.registry import Check
from rccheck.codes.common.capacity_design import CapacityShear
from rccheck.codes.common.design_section import DesignSection
from rccheck.codes.common.detailing import DetailingRequirement, Requirements, UncheckedRequirement
from rccheck.codes.common.end_moments import BendingPlane
from rccheck.codes.common.hinge_region import (
    build_hinge_context,
    calculate_face_restraints,
    calculate_hoop_geometry,
    create_seismic_log,
    find_bar_diameters,
    get_clear_length,
    has_hinge_region,
    has_middle_hoops,
    iter_hinge_length_requirements,
    require_hoops,
)
from rccheck.codes.common.seismic_system import (
    SYSTEM_CHECK,
    SystemRules,
    build_rule_checks,
    find_axial_range,
    get_system,
)
from rccheck.codes.en_1992 import materials
from rccheck.codes.en_1992.beam_column.section import Ec2Section
from rccheck.codes.en_1992.beam_column.shear import SHEAR
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.codes.en_1998 import methods
from rccheck.codes.en_1998.options import CLASS_B_STRAIN, get_class_strain
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import CalculationLog, is_above, is_below
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, NUMBER, RATIO, STRESS, QuantityType
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import Load, MemberLoads

_COLUMN_OVERSTRENGTH = 1.1
_HINGE_SPACING = Message("the hoop spacing in the hinge region", Tag.MAXIMUM)


class DcmCapacityShear(CapacityShear):
    method = methods.SEISMIC

    def select_clause(self, context: BeamColumnSectionContext, side: BendingPlane) -> str | None:
        if get_system(context) != "dcm":
            return None
        return "EN 1998-1, 5.4.2.2" if context.member.type == "beam" else "EN 1998-1, 5.4.2.3"

    def select_section_class(self, context: BeamColumnSectionContext) -> type[DesignSection]:
        return Ec2Section

    def calculate_demand(
        self,
        context: BeamColumnSectionContext,
        loads: MemberLoads,
        side: BendingPlane,
        sway_shear: float,
        gravity_shear: float,
        log: CalculationLog,
    ) -> float:
        if context.member.type == "beam":
            return sway_shear + gravity_shear
        return log.record_input("gamma_Rd", _COLUMN_OVERSTRENGTH) * sway_shear

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, sway_fraction: float, log: CalculationLog
    ) -> float:
        strength = SHEAR.calculate_strength(context, sign, load, log)
        log.values.pop("delta_Ftd", None)  # It belongs to the shear of a load.
        return strength


CAPACITY_SHEAR = DcmCapacityShear()


def _require(
    demand: float, capacity: float, quantity_type: QuantityType, clause: str, description: Message, log: CalculationLog
) -> DetailingRequirement:
    return DetailingRequirement(demand, capacity, quantity_type, f"EN 1998-1, {clause}", description, log)


def check_materials(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member, is_medium = context.member, get_system(context) == "dcm"
    clause = "5.4.1.1" if is_medium else "5.3.2"
    if is_medium:
        description = Message("the minimum concrete strength", Tag.MINIMUM)
        yield _require(16.0, member.concrete.fc, STRESS, clause, description, create_seismic_log(context))
    for bars in (member.main_bars, member.end_hoops or member.hoops):
        if not bars:
            continue
        if (strain := get_class_strain(bars.steel)) is None:
            yield UncheckedRequirement(Message("the steel's class, which needs a grade such as B500B, or strain_at_fu"))
        else:
            description = Message("steel of class B or C", Tag.MINIMUM)
            yield _require(CLASS_B_STRAIN, strain, RATIO, clause, description, create_seismic_log(context))


def calculate_axial_ratio(context: BeamColumnSectionContext, N: float, fcd: float, log: CalculationLog) -> float:
    area = log.record_input("Ac", context.layout.area, AREA, "gross")
    return log.record_result("nu_d", log.record_input("N", N, FORCE) / (area * fcd))


def check_axial_force(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    log = create_seismic_log(context)
    fcd = materials.calculate_design_concrete(context, log).fcd
    ratio = calculate_axial_ratio(context, find_axial_range(loads)[1], fcd, log)
    if context.member.type == "column":
        yield _require(ratio, 0.65, NUMBER, "5.4.3.2.1", Message("the normalized axial force", Tag.MAXIMUM), log)
    elif is_above(ratio, 0.1):
        yield _require(
            ratio, 0.1, NUMBER, "5.1.2", Message("the axial force above which a beam is a column", Tag.MAXIMUM), log
        )


def _calculate_ductility_demand(context: BeamColumnSectionContext, fyd: float, log: CalculationLog) -> float:
    """Return μφ εyd."""
    ductility = get_ec2_options(context).calculate_curvature_ductility(context.member.main_bars.steel, log)
    return ductility * log.record_step(
        "eps_yd", fyd / log.record_input("Es", materials.get_steel_modulus(context), STRESS), RATIO
    )


def calculate_beam_ratios(
    context: BeamColumnSectionContext, sign: Sign, log: CalculationLog
) -> tuple[float, float, float]:
    """Return ρ, ρ′ and ρmax with the face ``sign`` in tension, on the width of the compression zone."""
    layout, bars, face = context.layout, context.member.main_bars, context.get_face(sign)
    fcd, fyd = materials.calculate_design_concrete(context, log).fcd, materials.calculate_design_yield(context, log)
    width = context.get_cached(Ec2Section).effective.layout.width if sign > 0 and layout.flange_thickness else layout.b
    area = log.record_input("b", width, LENGTH) * log.record_input("d", face.d, LENGTH)
    slab_area, opposite = (
        bars.slab.bars.area if bars.slab and sign < 0 else 0.0,
        context.faces.get(-1 if sign > 0 else 1),
    )
    tension = log.record_result("rho", log.record_input("at", face.at + slab_area, AREA, "tension bars") / area, RATIO)
    compression = log.record_result(
        "rho_c", log.record_input("ac", opposite.at if opposite else 0.0, AREA) / area, RATIO
    )
    increment = 0.0018 * fcd / (_calculate_ductility_demand(context, fyd, log) * fyd)
    return tension, compression, log.record_result("rho_max", compression + increment, RATIO)


def check_beam_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    member, clause = context.member, "5.4.3.1.2"
    for sign in FACE_NAMES:
        log, face, label = create_seismic_log(context), context.faces.get(sign), FACE_LABELS[sign]
        fctm = materials.calculate_mean_tensile_strength(log.record_input("fck", member.concrete.fc, STRESS), log)
        min_ratio = 0.5 * fctm / log.record_input("fyk", member.main_bars.steel.fy, STRESS)
        ratio = face.at / (context.layout.b * face.d) if face else 0.0
        yield _require(
            min_ratio, ratio, RATIO, clause, Message("the minimum {face} reinforcement", Tag.MINIMUM, face=label), log
        )
        if face and has_hinge_region(loads):
            log = create_seismic_log(context)
            tension, compression, max_ratio = calculate_beam_ratios(context, sign, log)
            description = Message("the maximum {face} reinforcement", Tag.MAXIMUM, face=label)
            yield _require(tension, max_ratio, RATIO, clause, description, log.create_branch())
            description = Message("compression bars of half the tension reinforcement", Tag.MINIMUM)
            yield _require(tension / 2, compression, RATIO, clause, description, log)


def check_column_steel(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    ratio, clause = context.layout.steel_area / context.layout.area, "5.4.3.2.2"
    yield _require(
        0.01,
        ratio,
        RATIO,
        clause,
        Message("the minimum column reinforcement", Tag.MINIMUM),
        create_seismic_log(context),
    )
    yield _require(
        ratio,
        0.04,
        RATIO,
        clause,
        Message("the maximum column reinforcement", Tag.MAXIMUM),
        create_seismic_log(context),
    )
    if context.layout.is_circular:
        return
    if (count := minimum(*(face.bar_count for face in context.get_cached(calculate_face_restraints)))) < 3:
        description = Message("a bar between the corners of each side", Tag.MINIMUM)
        yield _require(3, count, NUMBER, clause, description, create_seismic_log(context))


def _iter_hoop_size_requirements(context: BeamColumnSectionContext, clause: str) -> Requirements:
    if is_below(diameter := context.get_cached(calculate_hoop_geometry).diameter, 6):
        yield _require(
            6.0,
            diameter,
            LENGTH,
            clause,
            Message("the minimum hoop diameter", Tag.MINIMUM),
            create_seismic_log(context),
        )


def check_beam_hoops(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    hinge, log, clause = context.get_cached(build_hinge_context), create_seismic_log(context), "5.4.3.1.2"
    if not has_hinge_region(loads):
        return
    if not context.hoops:
        yield require_hoops(context, f"EN 1998-1, {clause}")
        return
    D = log.record_input("D", context.layout.D, LENGTH)
    yield from iter_hinge_length_requirements(context, D, f"EN 1998-1, {clause}", log.create_branch())
    hoops = hinge.get_cached(calculate_hoop_geometry)
    db = log.record_input("db", hinge.get_cached(find_bar_diameters)[0], LENGTH, "smallest bar")
    limit = minimum(D / 4, 24 * log.record_input("dh", hoops.diameter, LENGTH, "the hoops' diameter"), 225, 8 * db)
    yield _require(hoops.spacing, limit, LENGTH, clause, _HINGE_SPACING, log)
    yield from _iter_hoop_size_requirements(hinge, clause)


def calculate_column_spacing_limit(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    layout = context.layout
    core = log.record_input("b0", layout.min_dimension - 2 * layout.hoop_inset, LENGTH, "between hoop centre lines")
    return minimum(
        core / 2, 175, 8 * log.record_input("db", context.get_cached(find_bar_diameters)[0], LENGTH, "smallest bar")
    )


def check_column_hoops(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    hinge, log, clause = context.get_cached(build_hinge_context), create_seismic_log(context), "5.4.3.2.2"
    if not context.hoops:
        yield require_hoops(context, f"EN 1998-1, {clause}")
        return
    spacing = hinge.get_cached(calculate_hoop_geometry).spacing
    yield _require(spacing, calculate_column_spacing_limit(hinge, log), LENGTH, clause, _HINGE_SPACING, log)
    yield from _iter_hoop_size_requirements(hinge, clause)
    if not context.layout.is_circular:
        distance = maximum(*(face.max_distance for face in hinge.get_cached(calculate_face_restraints)))
        description = Message("the distance between restrained bars", Tag.MAXIMUM)
        yield _require(distance, 200.0, LENGTH, clause, description, create_seismic_log(context))
    if context.get_cached(has_middle_hoops):
        log = create_seismic_log(context)
        size = log.record_input("h", maximum(context.layout.width, context.layout.D), LENGTH, "maximum dimension")
        length = get_clear_length(context, log)
        critical_length = length if is_below(length, 3 * size) else maximum(size, length / 6, 450)
        yield from iter_hinge_length_requirements(context, critical_length, f"EN 1998-1, {clause}", log)


def _calculate_confinement(context: BeamColumnSectionContext, log: CalculationLog) -> tuple[float, float, float]:
    """Return the hoops' volumetric ratio, their effectiveness α, and the maximum of bc / b0."""
    layout, hoops = context.layout, context.get_cached(calculate_hoop_geometry)
    s, area = log.record_input("s", hoops.spacing, LENGTH), log.record_input("Ab", hoops.leg_area, AREA, "one leg")
    b0, h0 = (
        log.record_input(name, size - 2 * layout.hoop_inset, LENGTH, "between hoop centre lines")
        for name, size in (("b0", layout.b), ("h0", layout.D))
    )
    size_ratio = maximum(log.record_input("b", layout.b, LENGTH) / b0, log.record_input("D", layout.D, LENGTH) / h0)
    along_axis = maximum(1 - s / (2 * b0), 0)
    if layout.is_circular:
        is_spiral = context.hoops and context.hoops.spiral
        return 2 * hoops.legs * area / (h0 * s), along_axis if is_spiral else along_axis**2, size_ratio
    squares = sum(face.squared_distance_sum for face in context.get_cached(calculate_face_restraints))
    in_plane = maximum(1 - log.record_input("sum_bi2", squares, AREA, "between restrained bars") / (6 * b0 * h0), 0)
    ratio = area * (hoops.legs * h0 + hoops.cross_legs * b0) / (b0 * h0 * s)
    return ratio, in_plane * along_axis * maximum(1 - s / (2 * h0), 0), size_ratio


def check_confinement(context: BeamColumnSectionContext, loads: MemberLoads) -> Requirements:
    hinge, log, clause = context.get_cached(build_hinge_context), create_seismic_log(context), "5.4.3.2.2"
    if not context.member.base:
        return
    if not context.hoops:
        yield require_hoops(context, f"EN 1998-1, {clause}")
        return
    ratio, alpha, size_ratio = _calculate_confinement(hinge, log)
    fcd, fyd = materials.calculate_design_concrete(context, log).fcd, materials.calculate_design_yield(context, log)
    fywk = log.record_input("fywk", hinge.get_cached(calculate_hoop_geometry).fy, STRESS)
    omega = log.record_result("omega_wd", ratio * materials.calculate_design_hoop_yield(context, fywk, log) / fcd)
    yield _require(
        0.08, omega, NUMBER, clause, Message("the minimum volume of confining hoops", Tag.MINIMUM), log.create_branch()
    )
    axial_ratio = calculate_axial_ratio(context, find_axial_range(loads)[1], fcd, log)
    required = 30 * _calculate_ductility_demand(context, fyd, log) * axial_ratio * size_ratio - 0.035
    yield _require(
        required,
        log.record_result("alpha", alpha) * omega,
        NUMBER,
        clause,
        Message("the volume of confining hoops", Tag.MINIMUM),
        log,
    )


_DCM = ("dcm",)
_RULES: dict[str, SystemRules] = {
    "beam": {
        definitions.SEISMIC_HOOP_SPACING: (check_beam_hoops, _DCM),
        definitions.SEISMIC_STEEL_RATIO: (check_beam_steel, _DCM),
    },
    "column": {
        definitions.SEISMIC_CONFINEMENT: (check_confinement, _DCM),
        definitions.SEISMIC_HOOP_SPACING: (check_column_hoops, _DCM),
        definitions.SEISMIC_STEEL_RATIO: (check_column_steel, _DCM),
    },
}


def build_seismic_checks(member_type: str) -> list[Check[Any]]:
    rules: SystemRules = {
        **_RULES[member_type],
        definitions.SEISMIC_AXIAL: (check_axial_force, _DCM),
        definitions.SEISMIC_MATERIALS: (check_materials, ("dcl", "dcm")),
    }
    return [
        SYSTEM_CHECK,
        *CAPACITY_SHEAR.build_checks(member_type),
        *build_rule_checks(methods.SEISMIC, "EN 1998-1, 5", rules),
    ]
