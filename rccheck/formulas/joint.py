"""The AIJ shear strength of a beam-column joint."""

from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE, LENGTH, STRESS
from rccheck.formulas.method import MethodMetadata, ValidityRange

CONCRETE_STRENGTH_RANGE = ValidityRange("fc", high=60, quantity_type=STRESS)

AIJ_JOINT = MethodMetadata(
    check="joint.shear",
    name="aij-joint",
    basis="design",
    source=(
        "The commentary on Japan's technical standards for building structures, and the AIJ design "
        "guidelines based on the inelastic displacement concept (1999); compared with public programs, and "
        "not with their text"
    ),
    evidence=2,
    summary=(
        "The shear strength of a beam-column joint, compared with the shear from the beam bars at yield. The "
        "overstrength and the averaging of two beam widths are recalled, and the column shear is this project's "
        "own conservative estimate."
    ),
    ranges=(CONCRETE_STRENGTH_RANGE,),
)

_SHAPE_FACTORS = (0.4, 0.7, 1.0)
"""The joint shape factors κ, indexed by how many of the beam and the column continue through the joint."""


def calculate_shear_strength(
    log: CalculationLog, fc: float, bj: float, Dj: float, *, continuous_count: int, is_confined: bool
) -> float:
    kappa = log.record_result("kappa", _SHAPE_FACTORS[continuous_count], note="for the joint's shape")
    phi = log.record_result("phi", 1.0 if is_confined else 0.85, note="1 with transverse beams on both sides")
    stress = log.record_result("Fj", 0.8 * fc**0.7, STRESS, "the joint's standard shear stress")
    return log.record_result("Vju", kappa * phi * stress * bj * Dj, FORCE)


def calculate_effective_width(log: CalculationLog, b: float, beam_width: float, offset: float, Dj: float) -> float:
    """Calculate the effective joint width: ``beam_width`` plus part of the column overhang on each side."""
    beam_width = log.record_step("bb", minimum(beam_width, b), LENGTH, "mean beam width, limited to the column width")
    ba1, ba2 = (
        log.record_step(name, maximum(minimum(overhang / 2, Dj / 4), 0), LENGTH, "effective width beside the beams")
        for name, overhang in (("ba1", (b - beam_width) / 2 - offset), ("ba2", (b - beam_width) / 2 + offset))
    )
    return log.record_result("bj", beam_width + ba1 + ba2, LENGTH, "effective width")
