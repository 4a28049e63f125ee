"""Bažant's size-effect law, from fracture mechanics."""

from rccheck.core.arithmetic import cbrt, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import STRESS
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import SLENDER_RANGE, ShearInputs, apply_stirrup_inclination, register_shear_method


@register_shear_method(
    "bazant-sun",
    basis="mean",
    source=(
        "Z. P. Bažant and H.-H. Sun, Size effect in diagonal shear failure: influence of aggregate size and "
        "stirrups (1987)"
    ),
    evidence=1,
    ranges=(SLENDER_RANGE,),
    size_effect=True,
    supports_inclined=True,
)
def calculate_bazant_sun_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Strength decreases with the ratio of depth to aggregate size. It is far too high for deep beams."""
    v0 = log.record_step(
        "v0", 0.54 * cbrt(inputs.pt) * (sqrt(inputs.fc) + 249 * sqrt(inputs.pt / inputs.a_over_d**5)), STRESS
    )
    size_factor = (1 + sqrt(5.08 / inputs.aggregate)) / sqrt(1 + inputs.d / (25 * inputs.aggregate))
    return sum_contributions(
        log,
        v0 * log.record_result("xi", size_factor, note="size effect") * inputs.b * inputs.d,
        apply_stirrup_inclination(inputs.pw * inputs.fwy * inputs.b * inputs.d, inputs, log),
    )
