"""Ductility as the ratio of the ultimate chord rotation to the yield chord rotation."""

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.core.messages import Message
from rccheck.formulas.chord_rotation import (
    CALIBRATION,
    CALIBRATION_RANGES,
    MAX_AXIAL_RATIO,
    SOURCE,
    ChordRotationInputs,
    calculate_calibrated_rotation,
    calculate_ultimate_rotation,
    calculate_yield_rotation,
)
from rccheck.formulas.ductility.inputs import METHODS


def _calculate_rotation_ductility(inputs: ChordRotationInputs, log: CalculationLog, rotation: float) -> float:
    # Near the squash load the yield rotation tends to zero, so the ratio would increase again.
    if round(inputs.nu, 2) > MAX_AXIAL_RATIO:
        raise MethodNotApplicableError(
            Message(
                "no ductility is calculated: axial ratio {nu} exceeds the tested maximum of {max_axial_ratio}",
                nu=f"{inputs.nu:.2f}",
                max_axial_ratio=MAX_AXIAL_RATIO,
            )
        )
    return log.record_result("mean", rotation / calculate_yield_rotation(inputs, log))


@METHODS.register_method("en1998-3", basis="mean", source=SOURCE, evidence=2, ranges=CALIBRATION_RANGES)
def calculate_eurocode_ductility(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """The mean for members with seismic detailing. A safety factor of 1.5 is the code's own γel."""
    return _calculate_rotation_ductility(inputs, log, calculate_ultimate_rotation(inputs, log))


@METHODS.register_method("en1998-3-calibrated", basis="mean", source=CALIBRATION, evidence=1, ranges=CALIBRATION_RANGES)
def calculate_calibrated_ductility(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """A conservative mean for building columns, scaled so that a safety factor of 1.5 gives a lower bound."""
    rotation, _ = calculate_calibrated_rotation(inputs, log)
    return _calculate_rotation_ductility(inputs, log, rotation)
