"""Chord rotations of EN 1998-3 Annex A, and this project's calibration of them.

Both the ductility and the drift methods are based on these rotations.
"""

from math import inf
from typing import NamedTuple

from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, RATIO, STRESS
from rccheck.formulas.method import ValidityRange

SOURCE = Message("EN 1998-3:2005, Annex A, expressions A.1 and A.10a")
CALIBRATION = Message(
    "This project's calibration of {source}, on columns of the PEER Structural Performance Database", source=SOURCE
)

UNCONFINED_FACTOR, CONFINEMENT_GAIN = 0.6, 7.0
"""The intercept and slope of the calibration factor kc as a linear function of the effective confinement.

``benchmarks/accuracy.py`` cross-validates the fit by excluding each research group in turn.
"""

NO_CONFINEMENT_WARNING = Message(
    "no confinement is counted: it requires rectangular hoops given as bars, around four corner bars"
)


class HoopGeometry(NamedTuple):
    """The hoops' centre-line dimensions and spacing, and the restrained bar counts along width and depth."""

    b0: float
    h0: float
    s: float
    restrained_bars_across: float
    restrained_bars_along: float


class ChordRotationInputs(NamedTuple):
    """Inputs of the chord-rotation formulas, for a cantilever of span ``ah`` under reversed loading.

    Under axial tension the axial ratio ``nu`` is negative and the axial force ``N`` is zero.
    """

    b: float
    D: float
    d: float
    jt: float
    ah: float
    fc: float
    fy: float
    strain_at_fu: float
    db: float
    tension_area: float
    """The area of the tension bars, including the side bars and the slab bars."""
    compression_area: float
    pw: float
    fwy: float
    core: HoopGeometry | None
    """The hoop geometry, or None if the hoops do not qualify as confinement."""
    N: float
    nu: float
    phi_y: float
    peak_moment: float
    diameter: float | None = None
    """The diameter of a circular section, for which ``b`` and ``D`` describe the square of equal area."""
    shear_margin: float = inf
    """The shear strength Vsu divided by the shear at flexural strength Vmu, used by the ``hoop-span`` formula."""

    @property
    def size(self) -> float:
        return self.diameter or self.D


GAMMA_EL = 1.5
"""The EN 1998-3 safety factor for primary members."""

MAX_AXIAL_RATIO = 0.9

SIZE_EFFECT_THRESHOLD, MAX_TESTED_SIZE = 610, 1520
"""The section size in mm above which the size factor applies, and the size of the only larger test specimen."""

CALIBRATION_RANGES = (
    ValidityRange("axial ratio", 0, MAX_AXIAL_RATIO, getter=lambda inputs: round(inputs.nu, 2) or min(inputs.nu, 0.0)),
    ValidityRange("ah/D", 1, 7.7, getter=lambda inputs: inputs.ah / inputs.D),
    ValidityRange("D", 80, SIZE_EFFECT_THRESHOLD, LENGTH),
    ValidityRange("fc", 21, 118, STRESS),
    ValidityRange("fy", 330, 590, STRESS),
    ValidityRange("strain_at_fu", low=0.05, quantity_type=RATIO, rationale="(the bars must be ductile)"),
    ValidityRange(
        "pg",
        0.01,
        0.061,
        RATIO,
        getter=lambda inputs: (inputs.tension_area + inputs.compression_area) / (inputs.b * inputs.D),
    ),
    ValidityRange(
        "compression bars / other bars", 0.28, 1, getter=lambda inputs: inputs.compression_area / inputs.tension_area
    ),
    ValidityRange("pw", 0.00067, 0.027, RATIO),
)
"""The validity ranges of the EN 1998-3 and calibrated rotations, which span the columns used for calibration."""

EXTENDED_SIZE_RANGE = ValidityRange("D", 80, MAX_TESTED_SIZE, LENGTH, getter=lambda inputs: inputs.size)
"""The validity range of D for results that are multiplied by the factor from ``calculate_size_factor``."""


def calculate_size_factor(size: float, log: CalculationLog) -> float:
    """Calculate the reduction factor kD for a section of depth or diameter ``size`` in mm.

    The factor is 1 up to ``SIZE_EFFECT_THRESHOLD``; above it, a warning is added to ``log``. The laboratory tests show
    no significant size effect, so the exponent 0.25 is taken from the conservative end of their uncertainty range.
    """
    if not is_above(size, SIZE_EFFECT_THRESHOLD):
        return log.record_result("kD", 1.0, note="no allowance for size")
    size = log.record_input("D_0", size, LENGTH, "the depth, or a circular section's diameter")
    factor = log.record_result("kD", (SIZE_EFFECT_THRESHOLD / size) ** 0.25, note="allowance for size")
    log.add_warning(
        Message(
            "kD = {factor} is an allowance for a size above {full_size}, not a tested result",
            factor=f"{factor:.2f}",
            full_size=LENGTH.format_quantity(SIZE_EFFECT_THRESHOLD),
        )
    )
    return factor


def calculate_yield_rotation(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """Calculate the chord rotation at yield from flexure, shear and bar slip.

    Diagonal cracking is assumed to precede yield.
    """
    bending = inputs.phi_y * (inputs.ah + inputs.jt) / 3
    slip = inputs.phi_y * inputs.db * inputs.fy / (8 * sqrt(inputs.fc))
    rotation = bending + 0.0014 * (1 + 1.5 * inputs.D / inputs.ah) + slip
    return log.record_result("theta_y", rotation, RATIO, "chord rotation at yield")


def calculate_ultimate_rotation(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    """Calculate the mean ultimate chord rotation by expression A.1, without calibration."""
    confinement = _calculate_effective_confinement(inputs, log, inputs.fwy)
    return _calculate_mean_rotation(
        inputs, log, inputs.fc, confinement, _calculate_compression_tension_ratio(inputs, log)
    )


def calculate_calibrated_rotation(inputs: ChordRotationInputs, log: CalculationLog) -> tuple[float, float]:
    """Return the calibrated ultimate rotation and the mean rotation from which it was scaled.

    The calibration limits fc and fwy and scales with confinement, because in tests the rotation increased less with
    material strength, and more with confinement, than EN 1998-3 predicts.
    """
    fc = log.apply_bound("fc", inputs.fc, STRESS, high=50, rationale="higher fc did not increase the tested rotation")
    fwy = log.apply_bound("fwy", inputs.fwy, STRESS, high=700, rationale="in the confinement")
    confinement = log.apply_bound(
        "omega_w",
        _calculate_effective_confinement(inputs, log, fwy),
        high=0.1,
        rationale="few tests exceeded this value",
    )
    omega_r = _calculate_compression_tension_ratio(inputs, log)
    omega_r = log.apply_bound("omega_r", omega_r, high=1, rationale="the maximum tested proportion of compression bars")
    mean = _calculate_mean_rotation(inputs, log, fc, confinement, omega_r)
    factor = log.record_result(
        "kc", UNCONFINED_FACTOR + CONFINEMENT_GAIN * confinement, note="this project's calibration"
    )
    return log.record_result("theta_c", factor * mean, RATIO, "calibrated chord rotation"), mean


def _calculate_mean_rotation(
    inputs: ChordRotationInputs, log: CalculationLog, fc: float, confinement: float, omega_r: float
) -> float:
    nu = log.apply_bound("nu", inputs.nu, low=0.0, rationale="tension is not counted as beneficial")
    span_ratio = log.apply_bound("ah/D", inputs.ah / inputs.D, high=9)
    rotation = 0.016 * 0.3**nu * (omega_r * fc) ** 0.225 * span_ratio**0.35 * 25**confinement
    return log.record_result("theta_um", rotation, RATIO, "ultimate chord rotation")


def _calculate_compression_tension_ratio(inputs: ChordRotationInputs, log: CalculationLog) -> float:
    omega_t = log.record_step(
        "omega_t", inputs.tension_area * inputs.fy / (inputs.b * inputs.d * inputs.fc), note="tension and side bars"
    )
    omega_c = log.record_step(
        "omega_c", inputs.compression_area * inputs.fy / (inputs.b * inputs.d * inputs.fc), note="compression bars"
    )
    return log.record_result("omega_r", maximum(omega_c, 0.01) / maximum(omega_t, 0.01))


def _calculate_effective_confinement(inputs: ChordRotationInputs, log: CalculationLog, fwy: float) -> float:
    if inputs.core is None:
        if inputs.pw:
            log.add_warning(NO_CONFINEMENT_WARNING)
        return log.record_result("omega_w", 0.0, note="no confinement")
    b0, h0, s, bars_across, bars_along = inputs.core
    squared_gaps = 2 * b0**2 / (bars_across - 1) + 2 * h0**2 / (bars_along - 1)
    alpha_n = log.record_step(
        "alpha_n", maximum(1 - squared_gaps / (6 * b0 * h0), 0), note="confined fraction, in plan"
    )
    alpha_s = (1 - minimum(s / (2 * b0), 1)) * (1 - minimum(s / (2 * h0), 1))
    alpha_s = log.record_step("alpha_s", alpha_s, note="confined fraction, between hoops")
    return log.record_result("omega_w", alpha_n * alpha_s * inputs.pw * fwy / inputs.fc, note="effective confinement")
