"""Checks of a knee joint under a closing moment."""

from copy import replace

from rccheck.checks.capacity import CapacityResult, select_governing_result
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message, Tag
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS
from rccheck.formulas.joint import CONCRETE_STRENGTH_RANGE
from rccheck.formulas.knee_joint_supplementary import JOINT_SHEAR, calculate_joint_shear, calculate_joint_shear_strength
from rccheck.members.beam_column.flexure import strength
from rccheck.members.knee_joint.context import KneeJointContext
from rccheck.model.loads import Load


def check_leg_flexure(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    """Check the legs' flexural strength at N = 0 and at the load's N; the lower strength governs."""
    N = context.get_axial_force(load)
    # Without a closing moment, any M above round-off selects the outer face.
    M = -max(context.get_moment(load, -1), 2 * context.round_off.moment)
    leg_loads = [replace(load, N=axial_force, M=M) for axial_force in dict.fromkeys((0.0, N))]
    results = [strength.check_flexure(context.leg, leg_load)[0] for leg_load in leg_loads]
    result = select_governing_result(results)
    log = result.log
    if N:
        log.add_warning(
            Message("N = {N} is neglected, since it would increase the strength", N=FORCE.format_quantity(N))
            if result is results[0]
            else Message("N = {N} reduces the legs' strength", N=FORCE.format_quantity(N))
        )
    log.add_warning(Message("M is taken at O, the joint's centre, on the leg section: any haunch is neglected"))
    _warn_if_shear_critical(context, log)
    return [result]


def _calculate_shear_strength(context: KneeJointContext, log: CalculationLog) -> float:
    layout = context.leg.layout
    fc = log.record_input("fc", context.member.concrete.fc, STRESS)
    b, D = log.record_input("b", layout.b, LENGTH), log.record_input("D", layout.D, LENGTH)
    return calculate_joint_shear_strength(fc, b, D, log)


def _warn_if_shear_critical(context: KneeJointContext, log: CalculationLog) -> None:
    if (outer_face := context.leg.layout.get_tension_face(-1)) is None:
        return
    area = log.record_input("at", outer_face.at, AREA, "outer bars")
    fy = log.record_input("fy", context.member.main_bars.steel.fy, STRESS)
    yield_force = log.record_result("Vj", area * fy, FORCE, "joint shear at yield of the outer bars")
    if is_above(yield_force, shear_strength := _calculate_shear_strength(context, log)):
        log.add_warning(
            Message(
                "brittle: the joint's shear strength by {method}, {limit}, is below the outer bars' "
                "yield force, {force}, so this capacity is that of the legs only",
                Tag.BRITTLE,
                method=JOINT_SHEAR.name,
                limit=FORCE.format_quantity(shear_strength),
                force=FORCE.format_quantity(yield_force),
            )
        )


def check_panel_shear(context: KneeJointContext, load: Load) -> list[CapacityResult]:
    log, layout = context.create_joint_log(), context.leg.layout
    if outer_face := layout.get_tension_face(-1):
        d = log.record_result("d", outer_face.d, LENGTH, "to the outer bars")
    else:
        d = log.record_result("d", layout.D - min(row.depth for row in layout.rows), LENGTH, "to the outermost bars")
    M = log.record_input("M", context.get_moment(load, -1), MOMENT, "closing moment")
    demand = calculate_joint_shear(M, d, log)
    rationale = "(axial tension increases the bar force, and is neglected)"
    log.check_validity_range("N", context.get_axial_force(load), FORCE, low=0, rationale=rationale)
    CONCRETE_STRENGTH_RANGE.check_inputs(context.member.concrete, log)
    return [CapacityResult(JOINT_SHEAR, _calculate_shear_strength(context, log), log, demand=demand)]
