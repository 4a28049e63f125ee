"""ACI 318-19 development lengths of uncoated bars in normalweight concrete, in N, mm and MPa."""

from rccheck.core.arithmetic import minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.columns import where
from rccheck.core.units import LENGTH
from rccheck.formulas.aci_units import AciUnits


def calculate_root_strength(log: CalculationLog, fc: float, units: AciUnits) -> float:
    """Return √fc, within the limit for shear and development."""
    return log.record_step("r", minimum(sqrt(fc), units.select_root_factor(8.3, 100)))


def calculate_straight_length(
    log: CalculationLog, *, fc: float, fy: float, db: float, cb: float, Ktr: float, is_top: bool, units: AciUnits
) -> float:
    """Return ld by 25.4.2.4, before its lower limit."""
    psi_t = log.record_input("psi_t", where(is_top, 1.3, 1.0), note="casting position")
    psi_s = log.record_input("psi_s", where(db <= 19.1, 0.8, 1.0), note="bar size")
    higher_grade = where(fy <= units.select_stress(552, 80_001), 1.15, 1.3)
    psi_g = log.record_input("psi_g", where(fy <= 421, 1.0, higher_grade), note="grade")
    confinement, r = log.record_step("C", minimum((cb + Ktr) / db, 2.5)), calculate_root_strength(log, fc, units)
    factor = units.select_root_factor(1.1, 40 / 3)
    return log.record_step("ld", fy * psi_t * psi_s * psi_g * db / (factor * r * confinement), LENGTH)


def calculate_hooked_length(
    log: CalculationLog,
    *,
    fc: float,
    fy: float,
    db: float,
    spacing: float,
    side_cover: float,
    units: AciUnits,
    has_confining_ties: bool = False,
    is_in_column: bool = False,
) -> float:
    """Return ldh by 25.4.3.1, before its lower limits. ``has_confining_ties`` means that Ath ≥ 0.4 Ahs."""
    is_confined = has_confining_ties | (spacing >= 6 * db)
    min_side_cover = minimum(6 * db, units.select_length(65, 2.5)) if is_in_column else 6 * db
    psi_r = log.record_input("psi_r", where((db <= 36) & is_confined, 1.0, 1.6), note="confinement")
    psi_o = log.record_input("psi_o", where((db <= 36) & (side_cover >= min_side_cover), 1.0, 1.25), note="side cover")
    psi_c = log.record_step(
        "psi_c", where(fc < units.select_stress(40, 6000), fc / units.select_stress(105, 15_000) + 0.6, 1.0)
    )
    factor, r = units.select_root_factor(23, 55 * 25.4**0.5), calculate_root_strength(log, fc, units)
    return log.record_step("ldh", fy * psi_r * psi_o * psi_c * db**1.5 / (factor * r), LENGTH)
