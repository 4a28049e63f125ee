"""Strength and ultimate strain of a confined core, after Mander, Priestley and Park.

Core dimensions are measured to the hoops' centre line. ``strain_at_fu`` refers to the hoop steel.
"""

from math import e, pi
from typing import NamedTuple

from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_below
from rccheck.core.messages import Message
from rccheck.core.units import AREA, LENGTH, RATIO, STRESS


class ConfinedConcrete(NamedTuple):
    fcc: float
    crushing_strain: float


def validate_concrete_strength(log: CalculationLog, fc: float) -> None:
    """Raise ``MethodNotApplicableError`` if ``fc`` exceeds 90 MPa; mark ``fc`` above 50 MPa as out of range.

    The limits apply to both cover and core concrete, because Mander's curve is singular at fc = 100 MPa and was fitted
    to much lower strengths.
    """
    if fc > 90:
        raise MethodNotApplicableError(
            Message("mander has no curve for fc = {fc}: above 90 MPa use newrc", fc=STRESS.format_quantity(fc))
        )
    log.check_validity_range("fc", fc, STRESS, high=50, rationale="for mander")


def calculate_rectangular_confinement(
    log: CalculationLog,
    *,
    fc: float,
    bc: float,
    dc: float,
    legs: float,
    cross_legs: float,
    bars: float,
    cross_bars: float,
    db: float,
    steel_area: float,
    leg_area: float,
    dh: float,
    s: float,
    fwy: float,
    strain_at_fu: float,
) -> ConfinedConcrete:
    """Calculate the strength and ultimate strain of a ``bc`` × ``dc`` core in rectangular hoops.

    The main bars have diameter ``db`` and total area ``steel_area``. ``legs`` counts the legs parallel to ``dc``, which
    end on a face of width ``bc`` containing ``bars`` bars; ``cross_legs`` and ``cross_bars`` are the counts in the
    other direction. Each leg restrains one bar, and the concrete arches between restrained bars.
    """
    if min(legs, cross_legs, bars, cross_bars) < 2:
        raise MethodNotApplicableError(Message("mander's confinement needs a closed hoop, with a bar in each corner"))
    fwy = _limit_yield_stress(log, fwy)
    squared_gaps = []
    for name, side, restrained_count in ("b", bc, minimum(legs, bars)), ("d", dc, minimum(cross_legs, cross_bars)):
        gap = maximum((side - dh - db) / (restrained_count - 1) - db, 0)
        gap = log.record_step(f"w_{name}", gap, LENGTH, "clear gap between restrained bars")
        squared_gaps.append((restrained_count - 1) * gap**2)
    unconfined_area = log.record_step(
        "Ai", (squared_gaps[0] + squared_gaps[1]) / 3, AREA, "unconfined area between restrained bars"
    )
    clear_spacing = _calculate_clear_spacing(log, s, dh)
    confined_area = (
        maximum(bc * dc - unconfined_area, 0)
        * maximum(1 - clear_spacing / (2 * bc), 0)
        * maximum(1 - clear_spacing / (2 * dc), 0)
    )
    ke = _calculate_confinement_effectiveness(log, confined_area, bc * dc - steel_area)
    rho_d = log.record_step("rho_d", legs * leg_area / (s * bc), RATIO, "legs along the depth")
    rho_b = log.record_step("rho_b", cross_legs * leg_area / (s * dc), RATIO, "legs along the width")
    rho_s = log.record_result("rho_s", rho_d + rho_b, RATIO, "volumetric hoop ratio")
    pressure = _calculate_confining_pressure(log, fc, ke, rho_s, fwy)
    if is_below(minimum(rho_d, rho_b), maximum(rho_d, rho_b)):
        pressure_ratio = log.record_step(
            "q", minimum(rho_d, rho_b) / maximum(rho_d, rho_b), note="smaller / larger confining pressure"
        )
        strength_ratio = _calculate_unequal_pressure_strength_ratio(log, pressure / fc, pressure_ratio)
    else:
        strength_ratio = _calculate_equal_pressure_strength_ratio(pressure / fc)
    return _build_confined_concrete(log, strength_ratio * fc, rho_s, fwy, strain_at_fu)


def calculate_circular_confinement(
    log: CalculationLog,
    *,
    fc: float,
    ds: float,
    spiral: bool,
    steel_area: float,
    leg_area: float,
    dh: float,
    s: float,
    fwy: float,
    strain_at_fu: float,
) -> ConfinedConcrete:
    """Calculate the strength and ultimate strain of a core of diameter ``ds`` in circular hoops or a spiral.

    ``s`` is the spacing or pitch, and ``leg_area`` is the area of one hoop bar.
    """
    fwy = _limit_yield_stress(log, fwy)
    area = log.record_step("Ac", pi * ds**2 / 4, AREA, "core")
    diameter_ratio = maximum(1 - _calculate_clear_spacing(log, s, dh) / (2 * ds), 0)
    ke = _calculate_confinement_effectiveness(
        log, area * (diameter_ratio if spiral else diameter_ratio**2), area - steel_area
    )
    rho_s = log.record_result("rho_s", 4 * leg_area / (ds * s), RATIO, "volumetric hoop ratio")
    pressure = _calculate_confining_pressure(log, fc, ke, rho_s, fwy)
    return _build_confined_concrete(
        log, _calculate_equal_pressure_strength_ratio(pressure / fc) * fc, rho_s, fwy, strain_at_fu
    )


def _limit_yield_stress(log: CalculationLog, fwy: float) -> float:
    return log.apply_bound("fwy", fwy, STRESS, high=685, rationale="in the confining stress")


def _calculate_clear_spacing(log: CalculationLog, s: float, dh: float) -> float:
    return log.record_step("s_clear", maximum(s - dh, 0), LENGTH, "between hoops")


def _calculate_confinement_effectiveness(log: CalculationLog, confined_area: float, concrete_area: float) -> float:
    if concrete_area <= 0:
        raise MethodNotApplicableError(Message("the main bars leave no concrete in the core"))
    return log.record_result("ke", minimum(confined_area / concrete_area, 1), note="confined fraction of the core")


def _calculate_confining_pressure(log: CalculationLog, fc: float, ke: float, rho_s: float, fwy: float) -> float:
    pressure = log.record_result("fl", ke * rho_s * fwy / 2, STRESS, "mean confining stress")
    return log.apply_bound("fl", pressure, STRESS, high=0.3 * fc, rationale="0.3 fc, where Mander's chart ends")


def _calculate_equal_pressure_strength_ratio(x: float) -> float:
    """Calculate fcc / fc under a uniform confining pressure of ``x`` times fc."""
    return 1 + 2.254 * (sqrt(1 + 7.94 * x) - 1) - 2 * x


def _calculate_unequal_pressure_strength_ratio(log: CalculationLog, x: float, q: float) -> float:
    """Calculate fcc / fc for two confining pressures with mean ``x`` times fc and ratio ``q``.

    The formula is Chang and Mander's fit to the chart in the 1988 paper.
    """
    A = log.record_step("A_q", 6.8886 - (0.6069 + 17.275 * q) * e ** (-4.989 * q))
    B = log.record_step("B_q", 4.5 / (5 / A * (0.9849 - 0.6306 * e ** (-3.8939 * q)) - 0.1) - 5)
    return 1 + A * x * (0.1 + 0.9 / (1 + B * x))


def _build_confined_concrete(
    log: CalculationLog, fcc: float, rho_s: float, fwy: float, strain_at_fu: float
) -> ConfinedConcrete:
    """Build a ``ConfinedConcrete`` from the strength ``fcc`` and the ultimate strain at first hoop fracture.

    The strain is calculated by Paulay and Priestley's energy balance, and is limited to 5%.
    """
    fcc = log.record_result("fcc", fcc, STRESS, "confined strength")
    strain = log.record_result("epsilon_cu", 0.004 + 1.4 * rho_s * fwy * strain_at_fu / fcc, RATIO, "at hoop fracture")
    return ConfinedConcrete(fcc, log.apply_bound("epsilon_cu", strain, RATIO, high=0.05))
