"""Empirical formulas for the drift capacity of a cantilever under reversed loading."""

from rccheck.core.arithmetic import minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import RATIO, STRESS
from rccheck.formulas.chord_rotation import (
    CALIBRATION,
    CALIBRATION_RANGES,
    EXTENDED_SIZE_RANGE,
    GAMMA_EL,
    SOURCE,
    ChordRotationInputs,
    calculate_calibrated_rotation,
    calculate_size_factor,
    calculate_ultimate_rotation,
)
from rccheck.formulas.method import AUTO, MethodMetadata, MethodRegistry, ValidityRange

METHODS: MethodRegistry[ChordRotationInputs] = MethodRegistry("section.drift")

HOOP_SPAN_COEFFICIENT, CIRCULAR_FACTOR, HOOP_EXPONENT, SPAN_EXPONENT = 0.14, 1.5, 0.5, 0.75
"""The fitted constants of the ``hoop-span`` formula.

``benchmarks/accuracy.py`` cross-validates the fit by excluding each research group in turn.
"""
MIN_HOOP_RATIO, MAX_HOOP_RATIO, MAX_SPAN_RATIO, FULL_SHEAR_MARGIN = 0.0005, 0.015, 5, 1.5

_EXTENDED_RANGES = {
    validity_range.name: validity_range
    for validity_range in (
        EXTENDED_SIZE_RANGE,
        ValidityRange("fc", 13, 118, STRESS),
        ValidityRange("fy", 240, 590, STRESS),
    )
}
_FIT_SOURCE = (
    "This project's own fit to rectangular and circular columns of the PEER Structural Performance Database and "
    "the ACI 369 Rectangular Column Database. Its form was selected using all of those tests"
)


def _apply_p_delta(inputs: ChordRotationInputs, log: CalculationLog, rotation: float) -> float:
    """Reduce ``rotation`` to the drift at which hinge damage and P-Δ together cause a 20% strength loss."""
    if not inputs.N:
        return rotation
    p_delta_drift = log.record_result(
        "R_P", 0.2 * inputs.peak_moment / (inputs.N * inputs.ah), RATIO, "drift at 20% strength loss from P-Δ alone"
    )
    return log.record_step(
        "R_c", rotation * p_delta_drift / (rotation + p_delta_drift), RATIO, "damage and P-Δ losses combined"
    )


@METHODS.register_method("en1998-3", basis="design", source=SOURCE, evidence=2, ranges=CALIBRATION_RANGES)
def calculate_eurocode_drift(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """The chord rotation near collapse of a primary member with seismic detailing. P-Δ is excluded."""
    if inputs.N:
        log.add_warning(Message("en1998-3 excludes P-Δ: the analysis must include it"))
    return log.record_step(
        "R", calculate_ultimate_rotation(inputs, log) / log.record_partial_factor("gamma_el", GAMMA_EL), RATIO
    )


@METHODS.register_method(
    "en1998-3-calibrated", basis="lower-bound", source=CALIBRATION, evidence=1, ranges=CALIBRATION_RANGES
)
def calculate_calibrated_drift(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """The drift at which hinge damage and P-Δ together reduce the lateral strength by 20%."""
    drift, mean = calculate_calibrated_rotation(inputs, log)
    drift = _apply_p_delta(inputs, log, drift)
    return log.record_step("R", minimum(drift, mean / GAMMA_EL), RATIO, "limited to the code's design value")


@METHODS.register_method(
    "hoop-span",
    basis="lower-bound",
    source=_FIT_SOURCE,
    evidence=1,
    ranges=[_EXTENDED_RANGES.get(validity_range.name, validity_range) for validity_range in CALIBRATION_RANGES],
)
def calculate_hoop_span_drift(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """The drift at a 20% loss of lateral strength, from the hoop ratio, the span and the shear margin.

    The hinge rotation is θ = 0.14 kr √pw (ah / D)^0.75 √min(1, Vsu / (1.5 Vmu)), with pw limited to between 0.05 and
    1.5%, ah / D limited to 5, and kr = 1.5 for a circular section. P-Δ gives RP = 0.2 Mu / (N ah). Then R = kD
    min(1 / (1 / θ + 1 / RP), θum / 1.5), where θum is that of en1998-3 and kD = min(1, (610 / D)^0.25) is an allowance
    for size.
    """
    pw = log.apply_bound("pw", inputs.pw, RATIO, low=MIN_HOOP_RATIO, high=MAX_HOOP_RATIO)
    span_ratio = log.apply_bound("ah/D", inputs.ah / inputs.D, high=MAX_SPAN_RATIO)
    shape_factor = log.record_result(
        "kr", CIRCULAR_FACTOR if inputs.diameter else 1.0, note="circular" if inputs.diameter else "not circular"
    )
    shear_factor = log.record_result(
        "kv", sqrt(minimum(1, inputs.shear_margin / FULL_SHEAR_MARGIN)), note="for the shear margin"
    )
    hinge_rotation = HOOP_SPAN_COEFFICIENT * shape_factor * pw**HOOP_EXPONENT * span_ratio**SPAN_EXPONENT * shear_factor
    drift = _apply_p_delta(
        inputs, log, log.record_result("theta", hinge_rotation, RATIO, "drift at 20% strength loss from damage alone")
    )
    warning_count = len(log.warnings)
    code_drift = calculate_ultimate_rotation(inputs, log) / GAMMA_EL
    if drift <= code_drift:
        # The code value does not govern, so its warnings do not apply to the capacity.
        del log.warnings[warning_count:]
    drift = log.record_step("R_0", minimum(drift, code_drift), RATIO, "limited to the code's design value")
    return log.record_step("R", calculate_size_factor(inputs.size, log) * drift, RATIO)


DEFAULT = MethodMetadata(
    check=METHODS.check,
    name=AUTO,
    basis=calculate_hoop_span_drift.basis,
    source=_FIT_SOURCE,
    evidence=1,
    summary=f"The default: {calculate_hoop_span_drift.name}, for every section. Results are reported under that name.",
    ranges=calculate_hoop_span_drift.ranges,
)
