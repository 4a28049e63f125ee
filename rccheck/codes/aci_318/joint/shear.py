"""The shear of a joint (15.4, 18.4.4 and 18.8.4)."""

from typing import Any

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.seismic.hinge_moments import select_section_class
from rccheck.codes.common.capacity_design import SWAY_SIGNS
from rccheck.codes.common.joint_frame import (
    JointContext,
    calculate_beam_moments,
    create_joint_log,
    select_larger_demand,
)
from rccheck.codes.common.seismic_system import get_system
from rccheck.core.arithmetic import minimum, sqrt, sum_terms
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.joint.checks import calculate_bar_tension
from rccheck.model.loads import Load

_FACTORS = ((2.0, 24), (1.7, 20), (1.3, 15), (1.0, 12))
"""The SI and inch-pound k of Table 15.4.2.3, by the number of conditions that the joint lacks."""
_SEISMIC_FACTORS = ((1.7, 20), (1.2, 15), (1.0, 12), (0.7, 8))
"""The same of Table 18.8.4.3."""
_CLAUSES = {"intermediate": "18.4.4.7", "special": "18.8.4"}


def select_clause(context: MemberContext[Any]) -> str:
    return _CLAUSES.get(get_system(context) or "", "15.4")


def calculate_joint_strength(
    context: MemberContext[Any], lacking_count: int, area: float, log: CalculationLog
) -> float:
    """Return φVn of a joint that lacks ``lacking_count`` of: a continuing column, a continuing beam, cross beams."""
    member, system = context.member, get_system(context)
    factors = (_SEISMIC_FACTORS if system in _CLAUSES else _FACTORS)[lacking_count]
    k = log.record_result("k", get_aci_units(member.units).select_root_factor(*factors), note="for the joint's shape")
    strength = log.record_result("Vn", k * sqrt(log.record_input("fc", member.concrete.fc, STRESS)) * area, FORCE)
    return log.record_partial_factor("phi", 0.85 if system == "special" else 0.75) * strength


def check_shear(context: JointContext, load: Load) -> list[CapacityResult]:
    joint, base_log, section_class = context.member, create_joint_log(context), select_section_class(context)
    width, depth = joint.column.dimensions
    bc, hc = (
        base_log.record_input("bc", width, LENGTH, "of the column"),
        base_log.record_input("hc", depth, LENGTH, "of the same column"),
    )
    widths = [bc]
    for number, beam in enumerate(joint.beams, 1):
        beam_width, beam_depth = beam.section.dimensions
        base_log.check_validity_range(
            "beam D / column D",
            beam_depth / depth,
            high=2,
            rationale="(above it, 15.2.5 requires a strut-and-tie model)",
        )
        widths.append(base_log.record_input(f"b{number}", beam_width, LENGTH) + hc)
        if beam.offset:
            widths.append(bc - 2 * base_log.record_input(f"e{number}", abs(beam.offset), LENGTH))
    if (bj := base_log.record_result("bj", minimum(*widths), LENGTH, "effective width")) <= 0:
        raise MethodNotApplicableError(
            Message("a beam's axis lies outside the column, so the joint has no effective width")
        )
    lacking_count = sum(not condition for condition in (joint.column_above, joint.beams[1:], joint.transverse_beams))
    capacity, results = calculate_joint_strength(context, lacking_count, bj * hc, base_log), []
    for signs in SWAY_SIGNS:
        log = base_log.create_branch()
        overstrength = log.record_input("overstrength", section_class.overstrength)
        beams = enumerate(zip(joint.beams, signs, strict=False), 1)
        shear = sum_terms(
            [calculate_bar_tension(beam, number, sign, overstrength, log)[0] for number, (beam, sign) in beams]
        )
        if joint.column_above and joint.storey_height:
            moments = calculate_beam_moments(context, section_class, signs, log)
            height = log.record_input("hs", joint.storey_height, LENGTH, "storey height")
            shear = shear - log.record_result("Vcol", moments / height, FORCE, "column shear force")
        demand = log.record_step("demand", shear, FORCE)
        results.append(CapacityResult(methods.JOINT, capacity, log, demand=demand, clause=select_clause(context)))
    return [select_larger_demand(results)]
