"""The shear and the ties of a knee joint (15.2.4 and 15.3.1)."""

from typing import Any

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.joint.shear import calculate_joint_strength, select_clause
from rccheck.codes.aci_318.seismic.hinge_moments import select_section_class
from rccheck.codes.common.detailing import DetailingRequirement, DetailingRuleSet, Requirements
from rccheck.core.arithmetic import maximum, to_number
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, NUMBER, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.knee_joint.context import KneeJointContext
from rccheck.model.loads import Load, MemberLoads

_LACKING_COUNT = 3
"""Neither leg continues, and cross beams are not counted."""


def _check_shear(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    """Check the yield force of each face of each leg, opening and closing, over the depth of the other leg."""
    legs, results = (context.member, context.member.second_leg or context.member), []
    for leg, other_leg in (legs, legs[::-1]):
        for face in filter(None, (leg.layout.get_tension_face(-1), leg.layout.get_tension_face(1))):
            log = context.create_joint_log()
            area = log.record_input("b", leg.layout.b, LENGTH) * log.record_input("D", other_leg.layout.D, LENGTH)
            capacity = calculate_joint_strength(context, _LACKING_COUNT, area, log)
            force = log.record_input("at", face.at, AREA, "tension bars") * log.record_input(
                "fy", leg.main_bars.steel.fy, STRESS
            )
            demand = log.record_input("overstrength", select_section_class(context).overstrength) * force
            demand = log.record_step("demand", demand, FORCE)
            results.append(CapacityResult(methods.JOINT, capacity, log, demand=demand, clause=select_clause(context)))
    return [max(results, key=lambda result: to_number((result.demand or 0.0) / (result.capacity or 1.0)))]


def _check_ties(context: KneeJointContext, loads: MemberLoads) -> Requirements:
    joint, log = context.member, context.create_joint_log()
    layout = min((joint.layout, (joint.second_leg or joint).layout), key=lambda layout: layout.D)
    depth = log.record_input("jt", layout.D - 2 * layout.dt, LENGTH, "between tension and compression bars")
    required = maximum(depth / get_aci_units(joint.units).select_length(200, 8), 2)
    stirrups = joint.joint_stirrups
    if stirrups and not stirrups.bars.count:
        raise MethodNotApplicableError(Message("the check needs {key}", key="joint_stirrups.bars"))
    layer_count = (stirrups.bars.count or 0) / 2 if stirrups else 0.0
    description = Message("the layers of joint_stirrups in each direction", Tag.MINIMUM)
    yield DetailingRequirement(required, layer_count, NUMBER, "15.3.1", description, log)


def build_knee_checks() -> list[Check[Any]]:
    return [
        Check(definitions.JOINT_SHEAR, _check_shear, (methods.JOINT,), clause="15.4"),
        *DetailingRuleSet(methods.JOINT, "15.3.1", {definitions.JOINT_HOOPS: _check_ties}).build_checks(),
    ]
