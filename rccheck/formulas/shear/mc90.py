"""Shear strength by the CEB-FIP Model Code 1990."""

from rccheck.core.arithmetic import cbrt, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import STRESS
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, register_shear_method


def calculate_size_factor(d: float) -> float:
    return 1 + sqrt(200 / d)


@register_shear_method(
    "mc90", basis="mean", source="CEB-FIP Model Code 1990; Terai's formula (h)", evidence=1, size_effect=True
)
def calculate_mc90_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """The load at shear cracking, to which rccheck adds a 45° truss for the hoops."""
    xi = log.record_result("xi", calculate_size_factor(inputs.d), note="size effect")
    vc = log.record_step("vc", 0.15 * cbrt(3 * inputs.d / inputs.a) * xi * cbrt(100 * inputs.pt * inputs.fc), STRESS)
    crushing = 0.27 * (1 - inputs.fc / 250) * inputs.fc * inputs.b * inputs.d
    return sum_contributions(
        log, vc * inputs.b * inputs.d, 0.9 * inputs.pw * inputs.fwy * inputs.b * inputs.d, crushing
    )
