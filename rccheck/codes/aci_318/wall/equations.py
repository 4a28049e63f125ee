"""ACI 318-19 wall equations, in N, mm and MPa."""

from rccheck.core.arithmetic import clamp, maximum, minimum, sqrt
from rccheck.core.calculation_log import is_above, is_below
from rccheck.core.columns import where
from rccheck.formulas.aci_units import AciUnits


def calculate_concrete_factor(units: AciUnits, aspect_ratio: float) -> float:
    """Return αc of 11.5.4.3 for the ratio hw/lw."""
    squat, slender = units.select_root_factor(0.25, 3), units.select_root_factor(0.17, 2)
    return squat - (squat - slender) * clamp((aspect_ratio - 1.5) / 0.5, 0, 1)


def calculate_tension_factor(units: AciUnits, stress: float) -> float:
    """Return αc of 11.5.4.4 for the negative ``stress``, Nu/Ag."""
    return maximum(units.select_root_factor(0.17, 2) * (1 + stress / units.select_stress(3.5, 500)), 0)


def calculate_max_shear_stress(units: AciUnits, fc: float) -> float:
    return units.select_root_factor(0.66, 8) * sqrt(fc)


def calculate_simplified_axial_strength(*, fc: float, Ag: float, effective_length: float, h: float) -> float:
    """Return Pn of 11.5.3.1."""
    return 0.55 * fc * Ag * (1 - (effective_length / (32 * h)) ** 2)


def calculate_dynamic_amplification(*, aspect_ratio: float, storeys: float, hw: float) -> float:
    """Return ωv of 18.10.3.1.3."""
    if is_below(aspect_ratio, 2):
        return 1.0
    ns = maximum(storeys, 0.00028 * hw)
    return minimum(1.3 + ns / 30, 1.8) if is_above(ns, 6) else 0.9 + ns / 10


def calculate_boundary_length(*, c: float, lw: float) -> float:
    return maximum(c - 0.1 * lw, c / 2)


def calculate_drift_capacity(*, lw: float, c: float, b: float, shear_ratio: float) -> float:
    """Return δc/hwcs of 18.10.6.2(b). ``shear_ratio`` is Ve / (0.66 √fc Acv)."""
    return maximum(0.015, (4 - lw * c / (50 * b**2) - shear_ratio) / 100)


def calculate_confinement_ratio(*, Ag: float, Ach: float, fc: float, fyt: float) -> float:
    """Return the required Ash / (s bc) of Table 18.10.6.4(g)."""
    return maximum(0.3 * (Ag / Ach - 1), 0.09) * fc / fyt


def calculate_max_hoop_spacing(units: AciUnits, hx: float) -> float:
    """Return so of 18.7.5.3."""
    low, high = units.select_length(100, 4), units.select_length(150, 6)
    return clamp(low + (units.select_length(350, 14) - hx) / 3, low, high)


def select_bar_spacing_factor(units: AciUnits, fy: float) -> float:
    """Return the maximum hoop spacing in a yielding region, in bar diameters (Table 18.10.6.5(b))."""
    grade_60, grade_80 = units.select_stress(420, 60_000), units.select_stress(550, 80_000)
    return where(fy > 1.01 * grade_80, 4, where(fy > 1.02 * grade_60, 5, 6))
