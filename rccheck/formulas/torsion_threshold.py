"""The threshold torsion of ACI 318-19, 22.7.4."""

from rccheck.core.arithmetic import maximum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import AREA, FORCE, LENGTH, MOMENT, STRESS, UnitSystem
from rccheck.formulas.aci_units import get_aci_units


def calculate_torsion_threshold(
    area: float, perimeter: float, fc: float, N: float, gross_area: float, system: UnitSystem, log: CalculationLog
) -> float:
    """Return φTth of a solid section whose outside ``area`` and ``perimeter`` are Acp and pcp."""
    units = get_aci_units(system)
    Acp, pcp = log.record_input("Acp", area, AREA), log.record_input("pcp", perimeter, LENGTH)
    sigma = log.record_input("N", N, FORCE) / log.record_input("Ag", gross_area, AREA)
    r = log.record_step("r", sqrt(log.record_input("fc", fc, STRESS)))
    r = log.apply_optional_bound("r", r, high=units.select_root_factor(8.3, 100))
    axial_factor = sqrt(maximum(1 + sigma / (units.select_root_factor(0.33, 4) * r), 0))
    Tth = log.record_result("Tth", units.select_root_factor(0.083, 1) * r * Acp**2 / pcp * axial_factor, MOMENT)
    return log.record_partial_factor("phi", 0.75) * Tth
