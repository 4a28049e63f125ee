"""Clause 5.8: the slenderness limit, the nominal curvature method and the biaxial bending rule."""

from typing import NamedTuple

from rccheck.core.arithmetic import clamp, maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import CURVATURE, LENGTH


class SlenderColumnInputs(NamedTuple):
    """The parameters of a column in one plane under one load."""

    l0: float
    slenderness: float
    n: float
    """The relative axial force, N / (Ac fcd)."""
    omega: float
    """The mechanical reinforcement ratio, As fyd / (Ac fcd)."""
    creep_ratio: float


def calculate_slenderness_limit(column: SlenderColumnInputs, C: float, log: CalculationLog) -> float:
    """Return the slenderness limit λlim of ``column`` by expression 5.13N. ``C`` is the end moment ratio factor."""
    A = log.record_step("A", 1 / (1 + 0.2 * column.creep_ratio), note="creep")
    B = log.record_step("B", sqrt(1 + 2 * column.omega), note="bars")
    return log.record_result("lambda_lim", 20 * A * B * C / sqrt(column.n))


def calculate_second_order_deflection(
    column: SlenderColumnInputs, fck: float, yield_strain: float, d: float, log: CalculationLog
) -> float:
    """Return the second-order deflection e2 of ``column`` in mm, by expressions 5.33 to 5.37."""
    omega = column.omega
    Kr = log.record_result("Kr", clamp((1 + omega - column.n) / (0.6 + omega), 0, 1), note="axial force")
    beta = 0.35 + fck / 200 - column.slenderness / 150
    K_phi = log.record_result("K_phi", maximum(1 + beta * column.creep_ratio, 1), note="creep")
    curvature = log.record_step("kappa", Kr * K_phi * yield_strain / (0.45 * d), CURVATURE, "nominal curvature")
    return log.record_result("e2", curvature * column.l0**2 / 10, LENGTH, "second-order deflection")


def calculate_slender_design_moment(M02: float, M01: float, M2: float) -> float:
    """Return the maximum of the design moments at the two ends and at mid-height."""
    return maximum(M02, maximum(0.6 * M02 + 0.4 * M01, 0.4 * M02) + M2, abs(M01) + M2 / 2)


def calculate_contour_exponent(axial_ratio: float) -> float:
    """Return the exponent of expression 5.39 for a rectangle. ``axial_ratio`` is NEd / NRd."""
    return 1 + clamp((axial_ratio - 0.1) / 1.2, 0, 0.5) + clamp((axial_ratio - 0.7) / 0.6, 0, 0.5)


def can_check_planes_separately(slenderness_ratios: tuple[float, float], eccentricities: tuple[float, float]) -> bool:
    """Return whether expression 5.38 permits separate uniaxial checks instead of a biaxial check.

    Each argument has one value per plane. Each of ``eccentricities`` is divided by the section depth in its plane.
    """
    return maximum(*slenderness_ratios) <= 2 * minimum(*slenderness_ratios) and minimum(
        *eccentricities
    ) <= 0.2 * maximum(*eccentricities)
