"""Crack control equations of clauses 7.3.2 and 7.3.4."""

from typing import NamedTuple

from rccheck.core.arithmetic import clamp, maximum
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.units import LENGTH, RATIO


class TensionZone(NamedTuple):
    """The bars at a tension face and their effective concrete area."""

    stress: float
    rho: float
    diameter: float
    cover: float
    spacing: float
    cracked_depth: float
    """The depth of the section in tension, h − x."""
    k2: float


def calculate_crack_spacing(zone: TensionZone, log: CalculationLog) -> float:
    """Return the maximum crack spacing sr,max of ``zone`` by expression 7.11, or by 7.14 for widely spaced bars."""
    if is_above(zone.spacing, 5 * (zone.cover + zone.diameter / 2)):
        return log.record_result("sr_max", 1.3 * zone.cracked_depth, LENGTH, "the bar spacing exceeds 5 (c + φ/2)")
    spacing = 3.4 * zone.cover + 0.425 * 0.8 * zone.k2 * zone.diameter / zone.rho
    return log.record_result("sr_max", spacing, LENGTH, "between cracks")


def calculate_crack_width(
    zone: TensionZone, fctm: float, Es: float, modular_ratio: float, kt: float, log: CalculationLog
) -> float:
    """Return the crack width by expressions 7.8 and 7.9."""
    reduced_stress = zone.stress - kt * fctm * (1 + modular_ratio * zone.rho) / zone.rho
    strain = log.record_result(
        "eps_sm", maximum(reduced_stress, 0.6 * zone.stress) / Es, RATIO, "mean bar strain minus mean concrete strain"
    )
    return calculate_crack_spacing(zone, log) * strain


def calculate_tension_depth(h: float, sigma: float, fctm: float) -> float:
    """Return the depth in tension of a rectangle with mean stress ``sigma``, when bending brings a face to ``fctm``."""
    return h * fctm / maximum(2 * (fctm + sigma), fctm)


def calculate_min_reinforcement(b: float, h: float, sigma: float, fctm: float, fyk: float) -> float:
    """Return As,min by expressions 7.1 and 7.2, for the tension zone of a rectangle with mean stress ``sigma``."""
    stress_factor = 1.5 * maximum(h / 1000, 1) if sigma > 0 else 2 / 3
    kc = clamp(0.4 * (1 - sigma / (stress_factor * fctm)), 0, 1)
    return kc * clamp(1 - 0.35 * (h - 300) / 500, 0.65, 1) * fctm * b * calculate_tension_depth(h, sigma, fctm) / fyk
