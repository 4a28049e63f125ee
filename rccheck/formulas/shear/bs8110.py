"""Shear strength by British Standard 8110 (1985)."""

from rccheck.core.arithmetic import cbrt, maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import RATIO, STRESS
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, register_shear_method


def calculate_size_factor(d: float) -> float:
    factor: float = maximum(400 / d, 1) ** 0.25
    return factor


@register_shear_method("bs8110", basis="design", source="BS 8110 (1985); Terai's formula (i)", evidence=2)
def calculate_bs8110_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Concrete with a size factor that is constant beyond d = 400 mm, plus a 45° truss."""
    cube_strength = log.record_result("fcu", 1.25 * inputs.fc, STRESS, "cube strength")
    pt = log.apply_optional_bound("pt", inputs.pt, RATIO, high=0.03)
    fcu = log.apply_optional_bound("fcu", cube_strength, STRESS, high=40)
    fwy = log.apply_optional_bound("fwy", inputs.fwy, STRESS, high=460)
    k = log.record_result("k", calculate_size_factor(inputs.d), note="size effect")
    vc = log.record_step(
        "vc", 0.79 * cbrt(100 * pt) * k * cbrt(fcu / 25) / log.record_partial_factor("gamma_m", 1.25), STRESS
    )
    hoops = inputs.pw * fwy * inputs.b * inputs.d / log.record_partial_factor("gamma_s", 1.15)
    return sum_contributions(
        log, vc * inputs.b * inputs.d, hoops, minimum(0.8 * sqrt(cube_strength), 5) * inputs.b * inputs.d
    )
