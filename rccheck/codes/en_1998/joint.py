"""The checks of a beam-column joint in ductility class M, which has no rule for joint shear."""

from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.common import joint_frame
from rccheck.codes.common.detailing import DetailingRequirement, Requirements
from rccheck.codes.common.hinge_region import find_bar_diameters
from rccheck.codes.common.joint_frame import JointContext, create_joint_log
from rccheck.codes.common.seismic_system import build_rule_checks, restrict_to_systems
from rccheck.codes.en_1992 import materials
from rccheck.codes.en_1992.beam_column.section import Ec2Section
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.codes.en_1998 import beam_column, methods
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, STRESS
from rccheck.model.loads import Load, MemberLoads

_DCM = ("dcm",)


def _check_strong_column(context: JointContext, load: Load) -> list[CapacityResult]:
    if not context.member.column_above:
        return []
    return joint_frame.check_strong_column(context, load, Ec2Section, 1.3, methods.JOINT)


def _check_anchorage(context: JointContext, loads: MemberLoads) -> Requirements:
    joint, options, base_log = context.member, get_ec2_options(context), create_joint_log(context)
    (b, hc), fck = joint.column.dimensions, base_log.record_input("fck_joint", joint.concrete.fc, STRESS)
    fctm = materials.calculate_mean_tensile_strength(fck, base_log)
    N = base_log.record_input("N", joint_frame.get_axial_range(context, loads)[0], FORCE)
    squash_load = base_log.record_input("Ac", b * hc, AREA, "gross") * options.alpha_cc * fck / options.gamma_c
    bond_stress = 7.5 * fctm * maximum(1 + 0.8 * base_log.record_result("nu_d", N / squash_load), 0.1)
    for beam in context.get_cached(joint_frame.build_joint_frame).beams:
        for sign in beam.faces:
            log = base_log.create_branch()
            db = log.record_input("db", beam.get_cached(find_bar_diameters)[1], LENGTH, "largest bar")
            depth = db * materials.calculate_design_yield(beam, log) / bond_stress
            if joint.beams[1:]:
                _, compression, max_ratio = beam_column.calculate_beam_ratios(beam, sign, log)
                depth = depth * (1 + 0.5 * compression / max_ratio)
            description = Message("the column depth for the bond of the beam bars", Tag.MINIMUM)
            yield DetailingRequirement(depth, hc, LENGTH, "EN 1998-1, 5.6.2.2", description, log)


def _check_hoops(context: JointContext, loads: MemberLoads) -> Requirements:
    spacing, log = joint_frame.get_hoop_spacing(context.member), create_joint_log(context)
    limit = beam_column.calculate_column_spacing_limit(joint_frame.get_column_context(context), log)
    if joint_frame.has_wide_beams_on_all_faces(context.member):
        limit = maximum(limit, minimum(2 * limit, 150))
    yield DetailingRequirement(
        spacing, limit, LENGTH, "EN 1998-1, 5.4.3.3", Message("the hoop spacing in the joint", Tag.MAXIMUM), log
    )


def build_joint_checks() -> list[Check[Any]]:
    clause = "EN 1998-1, 4.4.2.3"
    strong_column = Check(definitions.JOINT_STRONG_COLUMN, _check_strong_column, (methods.JOINT,), clause=clause)
    rules = {definitions.JOINT_ANCHORAGE: (_check_anchorage, _DCM), definitions.JOINT_HOOPS: (_check_hoops, _DCM)}
    return [restrict_to_systems(strong_column, _DCM), *build_rule_checks(methods.JOINT, "EN 1998-1, 5", rules)]
