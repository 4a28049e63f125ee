"""Strength and recommended size of the boundary frame around a wall panel."""

from rccheck.core.arithmetic import maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.method import MethodMetadata
from rccheck.formulas.wall.inputs import TOKUHIRO_PAPER, BoundaryMember, WallInputs

FRAME_SIZE = MethodMetadata(
    check="wall.frame_size",
    name="aij-1982",
    basis="design",
    source=Message("The AIJ standard for reinforced concrete (1982), as given in {paper}", paper=TOKUHIRO_PAPER),
    evidence=2,
    summary=(
        "The column and beam sizes needed to confine the cracked panel. It is a recommendation, and meeting it "
        "does not make a wall ductile. The frame's own strength is reported with it; the form of the columns' "
        "shear strength is inferred from the paper's results."
    ),
)


def _calculate_bar_force(member: BoundaryMember, log: CalculationLog, suffix: str, member_label: str) -> float:
    at = log.record_input(
        f"at_{suffix}", member.at, AREA, Message("bars on the weaker face of {where}", where=member_label)
    )
    return at * log.record_input(f"fy_{suffix}", member.fy, STRESS, Message("main bars of {where}", where=member_label))


def calculate_frame_flexural_strength(inputs: WallInputs, beam: BoundaryMember, log: CalculationLog) -> float:
    """Calculate the lateral force at which hinges form at the beam ends and the column bases."""
    beam_force = _calculate_bar_force(beam, log, "b", Message("the beam"))
    Mb = 0.9 * beam_force * log.record_input("db", beam.d, LENGTH, "of the beam")
    if beam.shape:
        Mb = Mb + beam.shape.record_inputs(log, "b", Message("the beam")).calculate_plastic_moment(log, "sMb")
    Mb = log.record_result("Mb", Mb, MOMENT, "the beam's flexural strength")
    Nc = log.record_step("Nc", inputs.N / 2, FORCE, "on one column")
    column_force = _calculate_bar_force(inputs.column, log, "c", Message("a column"))
    Mc = 0.8 * column_force * inputs.Dc + 0.5 * Nc * inputs.Dc * (1 - Nc / (inputs.bc * inputs.Dc * inputs.fc))
    if inputs.axial_deficit:
        # Average the two column strengths, each calculated under its own axial force.
        Mc = Mc - 0.5 * inputs.axial_deficit**2 / (inputs.bc * inputs.fc)
    if inputs.column.shape:
        Mc = Mc + inputs.column.shape.calculate_plastic_moment(log, "sMc")
    Mc = log.record_result("Mc", Mc, MOMENT, "a column's flexural strength")
    if Mc < 0:
        log.add_warning(
            Message(
                "N / 2 exceeds the range of the formula for a column without its panel, so frame_flexure is unreliable"
            )
        )
    return log.record_result("frame_flexure", 2 * (Mb * inputs.length / inputs.clear_length + Mc) / inputs.h, FORCE)


def calculate_frame_shear_strength(inputs: WallInputs, log: CalculationLog) -> float:
    """Calculate the combined shear strength of the two columns."""
    column = inputs.column
    jc = log.record_step("jc", 7 * log.record_input("dc", column.d, LENGTH, "of a column") / 8, LENGTH, "lever arm")
    fs = log.record_step("fs", inputs.fc / 20, STRESS)
    hoops = log.record_input("pw", column.pw, RATIO, "a column's hoops") * log.record_input("fwy", column.fwy, STRESS)
    Qc = inputs.bc * jc * (1.5 * fs + 0.5 * hoops)
    if column.shape:
        Qc = minimum(Qc, inputs.bc * jc * (2 * (1 - column.shape.B / inputs.bc) * fs + hoops))
    Qc = log.record_result("Qc", Qc, FORCE, "a column's concrete and hoops; the form is inferred")
    return log.record_result(
        "frame_shear", 2 * (Qc + column.shape.calculate_shear_strength(log) if column.shape else Qc), FORCE
    )


def calculate_frame_strength(inputs: WallInputs, beam: BoundaryMember, log: CalculationLog) -> float:
    """Return the minimum of the frame's flexural and shear strengths, recording the mode as ``frame_mode``."""
    flexure, shear = calculate_frame_flexural_strength(inputs, beam, log), calculate_frame_shear_strength(inputs, log)
    log.record_label("frame_mode", "flexure" if flexure < shear else "shear")
    return minimum(flexure, shear)


_COLUMN_LABELS = Message("the columns' area"), Message("the columns' minimum dimension")
_BEAM_LABELS = Message("the beam's area"), Message("the beam's minimum dimension")


def calculate_size_ratios(inputs: WallInputs, log: CalculationLog) -> dict[Message, float]:
    """Calculate the recommended / provided ratio of the area and minimum dimension of each frame member."""
    s = log.record_step("s", minimum(inputs.clear_length, inputs.clear_height), LENGTH, "the panel's shorter side")
    area = log.record_result("required_area", s * inputs.t / 2, AREA)
    side = log.record_result("required_side", maximum(sqrt(s * inputs.t / 3), 2 * inputs.t), LENGTH)
    dimensions = {_COLUMN_LABELS: (inputs.bc, inputs.Dc)}
    if inputs.beam:
        dimensions[_BEAM_LABELS] = (
            log.record_input("bb", inputs.beam.b, LENGTH, "the beam's width"),
            log.record_input("Db", inputs.beam.D, LENGTH, "the beam's depth"),
        )
    ratios = {}
    for (area_label, side_label), (b, D) in dimensions.items():
        ratios[area_label] = area / (b * D)
        ratios[side_label] = side / minimum(b, D)
    return ratios


def calculate_max_size_ratio(inputs: WallInputs) -> float:
    """Return the maximum recommended / provided ratio among the frame dimensions."""
    return to_number(max(calculate_size_ratios(inputs, CalculationLog()).values()))
