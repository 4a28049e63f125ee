"""The effective confining stress σre in Sakino and Sun's concrete model."""

from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import LENGTH, RATIO, STRESS


def calculate_hoop_confinement(
    log: CalculationLog, *, bc: float, dc: float, legs: float, leg_area: float, dh: float, s: float, fwy: float
) -> float:
    """Calculate σre for rectangular hoops around a ``bc`` × ``dc`` core, with ``legs`` legs in each direction."""
    fwy = log.apply_bound("fwy", fwy, STRESS, high=685, rationale="in the confining stress")
    rho_h = log.record_step("rho_h", legs * leg_area * (bc + dc) / (s * bc * dc), RATIO, "volumetric hoop ratio")
    unsupported_length = log.record_step("C", maximum(bc, dc) / (legs - 1), LENGTH, "between legs")
    stress = 0.5 * rho_h * fwy * (dh / unsupported_length) * maximum(1 - s / (2 * minimum(bc, dc)), 0)
    return log.record_result("sigma_re", stress, STRESS, "confining stress")


def calculate_tube_confinement(log: CalculationLog, *, b: float, t: float, fy: float) -> float:
    """Calculate σre for a square tube of thickness ``t`` around concrete of side ``b``."""
    outer_width = log.record_step("B", b + 2 * t, LENGTH, "outer width of the tube")
    return log.record_result(
        "sigma_re", 2 * t**2 * (outer_width - t) * fy / (outer_width - 2 * t) ** 3, STRESS, "confining stress"
    )
