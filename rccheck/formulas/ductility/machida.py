"""Machida, Mutsuyoshi and Toyoda's ductility factor, fitted in cm, kgf/cm² and percent."""

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above, is_below
from rccheck.core.messages import Message
from rccheck.core.units import KGF_PER_CM2, LENGTH, RATIO, STRESS, format_number, make_formula_unit
from rccheck.formulas.ductility.inputs import METHODS, DuctilityInputs
from rccheck.formulas.method import ValidityRange

_KGF = make_formula_unit("kgf/cm²")


@METHODS.register_method(
    "machida",
    basis="mean",
    source="A. Machida, H. Mutsuyoshi, K. Toyoda, Evaluation of the ductility of reinforced concrete members",
    evidence=2,
    ranges=(
        ValidityRange("a/d", 3, 6),
        ValidityRange("pt", 0.0059, 0.0166, RATIO),
        ValidityRange("pw", high=0.0024, quantity_type=RATIO),
        ValidityRange("sigma_0", 0, 30 * KGF_PER_CM2, STRESS),
        ValidityRange("fc", 128 * KGF_PER_CM2, 565 * KGF_PER_CM2, STRESS),
        ValidityRange("d", 120, 800, LENGTH),
        ValidityRange("fy", high=400, quantity_type=STRESS),
        ValidityRange("cycles", 1, 30),
    ),
)
def calculate_machida_ductility(inputs: DuctilityInputs, log: CalculationLog) -> float:
    """The mean displacement ductility of bridge piers, fitted to reversed-loading tests."""
    if is_below(inputs.a_over_d, 3):
        raise MethodNotApplicableError(
            Message(
                "machida does not apply to a/d = {a_over_d}: the minimum is 3", a_over_d=format_number(inputs.a_over_d)
            )
        )
    if inputs.sigma_0 < 0:
        raise MethodNotApplicableError(Message("machida does not apply under axial tension"))
    if not is_below(inputs.d, 400) and not inputs.has_side_bars:
        log.add_warning(Message("large columns without side bars reached only 0.81 of Machida's ductility in tests"))
    pw = log.apply_optional_bound("pw", inputs.pw, RATIO, high=0.0024)
    return log.record_result("mean", calculate_mean_ductility(inputs._replace(pw=pw), log))


def calculate_mean_ductility(inputs: DuctilityInputs, log: CalculationLog) -> float:
    """Calculate the mean ductility factor by Machida's formula. The caller applies any upper limit on ``pw``."""
    span_ratio = log.apply_optional_bound("a/d", inputs.a_over_d, high=6)
    d = log.apply_optional_bound("d", inputs.d, LENGTH, low=120)
    sigma = log.record_step("sigma_k", inputs.sigma_0 / KGF_PER_CM2, _KGF, "axial stress in the paper's unit")

    beta_0 = log.record_result("beta_0", 28.4 / (d / 10) + 2.03 if is_above(inputs.aggregate, 5) else 2.33, note="size")
    beta_t = log.record_result("beta_t", _calculate_main_bar_term(inputs, log, span_ratio), note="main bars")
    beta_w = log.record_result("beta_w", 2.70 * (100 * inputs.pw - 0.1), note="hoops")
    concrete_term = (
        0.0 if inputs.pw else log.apply_optional_bound("beta_c", 0.00170 * (inputs.fc / KGF_PER_CM2 - 300), high=0.0)
    )
    beta_c = log.record_result("beta_c", concrete_term, note="concrete")
    beta_N = log.record_result("beta_N", 2.15 * (sigma + 10) ** -0.260 - 1, note="axial force")
    beta_a = log.record_result(
        "beta_a", 0.0 if is_above(sigma, 11.4) else (0.175 - 0.0153 * sigma) * (span_ratio - 4), note="span"
    )
    beta_n = log.record_result("beta_n", 1.26 * inputs.cycles**-0.0990 - 1, note="cycles")
    return beta_0 * (1 + beta_t + beta_w + beta_c + beta_N + beta_a + beta_n)


def _calculate_main_bar_term(inputs: DuctilityInputs, log: CalculationLog, span_ratio: float) -> float:
    pt = log.apply_optional_bound("pt", inputs.pt, RATIO, low=0.0059)
    if log.limits and is_below(pt, 0.01):
        span_ratio = log.apply_bound(
            "a/d in alpha", span_ratio, low=4, rationale="the pole in alpha would overestimate a short span"
        )
    alpha = log.record_result("alpha", -0.146 / (span_ratio - 2.93) - 0.978)
    power: float = (100 * pt) ** alpha
    return power - 1
