"""The drift at which a framed wall reaches its peak strength."""

from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import RATIO
from rccheck.formulas.method import MethodRegistry, ValidityRange
from rccheck.formulas.wall.frame import calculate_max_size_ratio
from rccheck.formulas.wall.inputs import TOKUHIRO_PAPER, WallInputs
from rccheck.formulas.wall.shear import UNTESTED_TENSION_RANGE

DRIFT_METHODS: MethodRegistry[WallInputs] = MethodRegistry("wall.drift")


def _calculate_column_axial_ratio(inputs: WallInputs) -> float:
    return (inputs.N / 2 + abs(inputs.axial_deficit)) / (inputs.bc * inputs.Dc * inputs.fc)


@DRIFT_METHODS.register_method(
    "tested-peak",
    basis="lower-bound",
    source=Message("Tables 3 and 4 of {paper}", paper=TOKUHIRO_PAPER),
    evidence=2,
    ranges=[
        ValidityRange(
            "recommended / provided frame size",
            high=1,
            getter=calculate_max_size_ratio,
            rationale="(such a wall may collapse)",
        ),
        ValidityRange(
            "clear length / clear height", high=1.25, getter=lambda inputs: inputs.clear_length / inputs.clear_height
        ),
        ValidityRange("a column's axial ratio", high=0.27, getter=_calculate_column_axial_ratio),
        UNTESTED_TENSION_RANGE,
    ],
)
def calculate_tested_peak_drift(inputs: WallInputs, log: CalculationLog) -> float:
    """0.37%, the minimum drift at which one of eight walls reached its peak; the maximum was 0.70%.

    All were square, solid panels that failed in shear. A wall that yields in flexure first may reach a much larger
    drift.
    """
    if inputs.openings:
        log.mark_out_of_range(Message("the panel has an opening, but all tested panels were solid"))
    log.record_result("cracking_drift", 0.0002, RATIO, "the minimum drift at which a tested panel first cracked")
    minimum_drift = log.record_input("R_u", 0.0037, RATIO, "the minimum drift at which a tested wall reached its peak")
    return log.record_step("R", minimum_drift, RATIO)
