"""ACI 318-19 beam and column equations, in N, mm and MPa. See ``rccheck.formulas.shear.aci`` for shear."""

from math import pi

from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, is_below
from rccheck.core.units import AREA, FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import AciUnits
from rccheck.formulas.shear.aci import calculate_min_hoop_stress, get_max_hoop_strength

CRUSHING_STRAIN, TRANSITION_STRAIN = 0.003, 0.003
"""The ultimate extreme-fibre strain, and the strain beyond yield at which a section is tension-controlled."""
PHI_TENSION, PHI_TIED, PHI_SPIRAL, PHI_SHEAR = 0.9, 0.65, 0.75, 0.75
DEEP_BEAM_SPAN_RATIO = 4
"""The maximum ratio of clear length to depth of a deep beam."""


def get_max_yield_strength(units: AciUnits) -> float:
    return units.select_stress(690, 100_000)


def get_min_concrete_strength(units: AciUnits) -> float:
    return units.select_stress(17, 2500)


def calculate_beta_1(fc: float, units: AciUnits) -> float:
    if fc <= (lower_fc := units.select_stress(28, 4000)):
        return 0.85
    if is_below(fc, units.select_stress(55, 8000)):
        return 0.85 - 0.05 * (fc - lower_fc) / units.select_stress(7, 1000)
    return 0.65


def calculate_squash_load(
    log: CalculationLog, *, fc: float, fy: float, Ag: float, Ast: float, units: AciUnits
) -> float:
    fy = log.apply_optional_bound("fy", fy, STRESS, high=units.select_stress(550, 80_000))
    return log.record_result("Po", 0.85 * fc * (Ag - Ast) + fy * Ast, FORCE)


def calculate_min_spiral_ratio(*, fc: float, fyt: float, Ag: float, Ach: float, units: AciUnits) -> float:
    return 0.45 * (Ag / Ach - 1) * fc / minimum(fyt, get_max_yield_strength(units))


def calculate_slenderness_limit(end_moment_ratio: float | None) -> float:
    """Return the limit on k lu / r for a short column.

    ``end_moment_ratio`` is M1/M2, negative in single curvature, or None for an unbraced column.
    """
    return 22.0 if end_moment_ratio is None else minimum(34 + 12 * end_moment_ratio, 40)


def calculate_critical_load(
    log: CalculationLog, *, fc: float, Ig: float, beta_dns: float, length: float, units: AciUnits
) -> float:
    Ec = log.record_step("Ec", units.select_root_factor(4700, 57_000) * sqrt(fc), STRESS)
    return log.record_result("Pc", log.record_input("pi", pi) ** 2 * 0.4 * Ec * Ig / (1 + beta_dns) / length**2, FORCE)


def calculate_moment_magnifier(Cm: float, Pu: float, reduced_critical_load: float) -> float:
    """Return the moment magnifier δ. ``reduced_critical_load`` is 0.75 Pc."""
    return maximum(Cm / (1 - Pu / reduced_critical_load), 1)


def calculate_min_flexural_reinforcement(*, fc: float, fy: float, bw: float, d: float, units: AciUnits) -> float:
    stress = maximum(units.select_root_factor(0.25, 3) * sqrt(fc), units.select_stress(1.4, 200))
    return stress * bw * d / minimum(fy, units.select_stress(550, 80_000))


def calculate_required_reinforcement(moment: float, *, fc: float, fy: float, b: float, d: float) -> float | None:
    """Return the tension reinforcement area of a singly reinforced rectangular section that resists ``moment``.

    Returns None if no area is sufficient.
    """
    discriminant = 1 - 2 * moment / (PHI_TENSION * 0.85 * fc * b * d**2)
    return 0.85 * fc * b * d * (1 - sqrt(discriminant)) / fy if discriminant > 0 else None


def calculate_min_hoop_ratio(log: CalculationLog, *, fc: float, fyt: float, units: AciUnits) -> float:
    """Return the minimum shear reinforcement ratio, Av,min / (bw s)."""
    ratio = calculate_min_hoop_stress(sqrt(fc), units) / minimum(fyt, get_max_hoop_strength(units))
    return log.record_result("pw_min", ratio, RATIO)


def calculate_max_bar_spacing(log: CalculationLog, *, fy: float, cc: float, units: AciUnits) -> float:
    """Return the maximum bar spacing for crack control (24.3.2), for the clear cover ``cc``."""
    fs = log.record_step("fs", 2 * fy / 3, STRESS, "in service")
    ratio = units.select_stress(280, 40_000) / fs
    spacing = minimum(units.select_length(380, 15) * ratio - 2.5 * cc, units.select_length(300, 12) * ratio)
    return log.record_result("s_max", spacing, LENGTH)


def calculate_longitudinal_torsion_area(
    log: CalculationLog,
    *,
    At_s: float,
    ph: float,
    fy: float,
    fyt: float,
    fc: float,
    Acp: float,
    bw: float,
    units: AciUnits,
) -> float:
    """Return the longitudinal reinforcement area for torsion: the larger of Al and Al,min."""
    required_area = log.record_result("Al", At_s * ph * fyt / fy, AREA, "bars for torsion")
    At_s = maximum(At_s, units.select_stress(0.175, 25) * bw / fyt)
    min_area = units.select_root_factor(0.42, 5) * sqrt(fc) * Acp / fy - At_s * ph * fyt / fy
    return maximum(required_area, log.record_result("Al_min", maximum(min_area, 0), AREA))
