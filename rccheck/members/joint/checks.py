"""Shear check of a beam-column joint."""

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check, register_checks
from rccheck.core.arithmetic import sum_terms
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, STRESS
from rccheck.formulas import joint as formulas
from rccheck.members.joint.model import Joint, JointBeam
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


def calculate_bar_tension(
    beam: JointBeam, beam_number: int, sign: Sign, overstrength: float, log: CalculationLog
) -> tuple[float, float]:
    """Return the tensile force (N) and the effective depth (mm) of the bars on face ``sign`` of ``beam``.

    The force is the yield force times ``overstrength``. For the top face it includes any slab bars.
    """
    face, bars = beam.layout.get_tension_face(sign), beam.main_bars
    assert face, "the model requires both faces"
    if sign > 0:
        note = Message("bottom bars of beam {number}", number=beam_number)
    else:
        note = Message("top bars of beam {number}", number=beam_number)
    area = log.record_input(f"at{beam_number}", face.at, AREA, note)
    force = area * log.record_input(f"fy{beam_number}", bars.steel.fy, STRESS)
    if sign < 0 and bars.slab:
        fy = log.record_input(f"fs{beam_number}", (bars.slab.steel or bars.steel).fy, STRESS)
        force = force + log.record_input(f"as{beam_number}", bars.slab.bars.area, AREA, "slab bars of the beam") * fy
    tension = log.record_result(f"T{beam_number}", overstrength * force, FORCE)
    return tension, log.record_input(f"d{beam_number}", face.d, LENGTH)


def _calculate_shear_demand(joint: Joint, signs: tuple[Sign, Sign], log: CalculationLog) -> float:
    """Return the joint shear force (N) multiplied by the ``margin`` option, for one sway direction.

    ``signs`` gives the tension face of each beam: 1 for the bottom, -1 for the top.
    """
    options = joint.checks.joint
    overstrength = log.record_input("overstrength", options.overstrength)
    tensions = [
        calculate_bar_tension(beam, n, sign, overstrength, log)
        for n, (beam, sign) in enumerate(zip(joint.beams, signs, strict=False), 1)
    ]
    shear = sum_terms([force for force, _ in tensions])
    if joint.column_above and joint.storey_height:
        moments = sum_terms([0.9 * d * force for force, d in tensions])
        height = log.record_input("hs", joint.storey_height, LENGTH, "storey height")
        shear = shear - log.record_result("Qc", moments / height, FORCE, "column shear force")
    margin = log.record_result("margin", options.margin)
    return log.record_step("demand", margin * log.record_result("Qj", shear, FORCE), FORCE)


def _calculate_shear_strength(joint: Joint, log: CalculationLog) -> float:
    width, depth = joint.column.dimensions
    b = log.record_input("b", width, LENGTH, "of the column")
    D = log.record_input("D", depth, LENGTH, "of the same column")
    if joint.beams[1:]:
        Dj = log.record_result("Dj", D, LENGTH, "beam bars pass through the joint")
    else:
        Dj = log.record_result("Dj", joint.anchorage or 0.75 * D, LENGTH, "projected length of the hooked bars")
    beam_count = len(joint.beams)
    beam_widths = [
        log.record_input(f"b{n}", beam.section.dimensions[0], LENGTH) for n, beam in enumerate(joint.beams, 1)
    ]
    mean_offset = sum(abs(beam.offset) for beam in joint.beams) / beam_count
    offset = log.record_input("e", mean_offset, LENGTH, "mean offset of the beams")
    if any(beam.offset and is_above(2 * abs(beam.offset) + beam.section.dimensions[0], width) for beam in joint.beams):
        log.mark_out_of_range(Message("a beam projects beyond the column's side face, and its full width is counted"))
    mean_width = sum_terms(beam_widths) / beam_count if beam_count > 1 else beam_widths[0]
    bj = formulas.calculate_effective_width(log, b, mean_width, offset, Dj)
    formulas.CONCRETE_STRENGTH_RANGE.check_inputs(joint.concrete, log)
    fc = log.record_input("fc", joint.concrete.fc, STRESS)
    return formulas.calculate_shear_strength(
        log, fc, bj, Dj, continuous_count=beam_count - 1 + bool(joint.column_above), is_confined=joint.transverse_beams
    )


def check_joint_shear(context: MemberContext[Joint], load: Load) -> list[CapacityResult]:
    """Check joint shear in both sway directions and return the result with the larger demand."""
    joint, results = context.member, []
    base_log = context.create_log(joint.checks.joint)
    capacity = _calculate_shear_strength(joint, base_log)
    sway_signs: tuple[tuple[Sign, Sign], ...] = ((-1, 1), (1, -1))
    for signs in sway_signs:
        log = base_log.create_branch()
        demand = _calculate_shear_demand(joint, signs, log)
        results.append(CapacityResult(formulas.AIJ_JOINT, capacity, log, demand=demand))
    return [max(results, key=lambda result: result.demand or 0.0)]


CONTEXT = MemberContext
SHEAR_CHECK = Check(definitions.JOINT_SHEAR, check_joint_shear, (formulas.AIJ_JOINT,), measured_key="V")
register_checks([SHEAR_CHECK], "joint")
