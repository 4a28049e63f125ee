"""Eurocode 2 shear strength: the ENV prestandard, and the 2004 standard with its recommended values."""

from rccheck.core.arithmetic import cbrt, clamp, cos, maximum, sin, sqrt
from rccheck.core.calculation_log import CalculationLog, is_above
from rccheck.core.units import FORCE, RATIO, STRESS
from rccheck.formulas.shear.contributions import limit_to_web_crushing, sum_contributions
from rccheck.formulas.shear.inputs import (
    ShearInputs,
    apply_stirrup_inclination,
    convert_to_radians,
    register_shear_method,
)

_RULES_2004 = (
    "6.2.2(1): VRd,c, with the code's options. Published examples, structuralcodes.",
    "6.2.2(6): at most 0.5 bw d ν fcd. Blueprints.",
    "6.2.3: VRd,s and VRd,max. Published examples, structuralcodes. That z = 0.9 d is for members with no "
    "axial force is recalled.",
    "6.2.3(3): αcw by expression 6.11N, and never above 1. structuralcodes, Blueprints.",
    "6.2.3(7): the bars' extra tension, as the value delta_Ftd. Blueprints.",
    "A circular section is treated as the square of equal area: the code has no rule.",
)


def calculate_prestandard_size_factor(d: float) -> float:
    return maximum(1.6 - d / 1000, 1)


def _calculate_design_values(inputs: ShearInputs, log: CalculationLog, gamma_c: float) -> tuple[float, float, float]:
    """Return the design concrete strength fcd, ``inputs.pt`` limited to 2%, and the axial stress limited to 0.2 fcd."""
    f = log.record_step("f", inputs.fc / gamma_c, STRESS, "design strength")
    return (
        f,
        log.apply_optional_bound("pt", inputs.pt, RATIO, high=0.02),
        log.apply_bound("sigma_0", inputs.sigma_0, STRESS, high=0.2 * f),
    )


def _calculate_concrete_contribution(inputs: ShearInputs, log: CalculationLog, stress: float) -> float:
    vc = log.apply_bound("vc", log.record_step("vc", stress, STRESS), STRESS, low=0, rationale="axial tension")
    return vc * inputs.b * inputs.d


@register_shear_method(
    "ec2-env",
    basis="design",
    source="Eurocode 2 prestandard, ENV 1992-1-1, standard method; Terai's formula (j)",
    evidence=2,
    supports_tension=True,
    supports_inclined=True,
)
def calculate_ec2_env_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Concrete with a size factor that is constant beyond d = 600 mm, plus a 45° truss."""
    gamma_c = log.record_partial_factor("gamma_c", 1.5)
    f, pt, sigma = _calculate_design_values(inputs, log, gamma_c)
    fc = log.apply_optional_bound("fc", inputs.fc, STRESS, high=50)
    tau = log.record_step("tau_Rd", 0.0525 * cbrt(fc) ** 2 / gamma_c, STRESS)
    k = log.record_result("k", calculate_prestandard_size_factor(inputs.d), note="size effect")
    nu = log.record_step("nu", maximum(0.7 - inputs.fc / 200, 0.5))
    return sum_contributions(
        log,
        _calculate_concrete_contribution(inputs, log, tau * k * (1.2 + 40 * pt) + 0.15 * sigma),
        apply_stirrup_inclination(
            0.9 * inputs.pw * inputs.fwy * inputs.b * inputs.d / log.record_partial_factor("gamma_s", 1.15), inputs, log
        ),
        0.45 * nu * f * inputs.b * inputs.d,
    )


def calculate_concrete_shear_stress(k: float, pt: float, fc: float, gamma_c: float, sigma: float) -> float:
    """Calculate VRd,c / (bw d) by expression 6.2, in MPa."""
    return maximum(0.18 * k * cbrt(100 * pt * fc) / gamma_c, 0.035 * k**1.5 * sqrt(fc)) + 0.15 * sigma


def calculate_strut_efficiency(fc: float) -> float:
    """Calculate the strength reduction factor ν by expression 6.6N."""
    return 0.6 * (1 - fc / 250)


def calculate_optimal_cot_theta(strut_stress: float, hoop_stress: float) -> float:
    """Calculate the cot θ at which struts and hoops have equal capacity, limited to the range 1 to 2.5."""
    return clamp(sqrt(maximum(strut_stress / hoop_stress - 1, 0)), 1, 2.5)


def _calculate_truss_strength(inputs: ShearInputs, log: CalculationLog, f: float, concrete: float) -> float:
    t = log.record_step(
        "t", inputs.pw * inputs.fwy / log.record_partial_factor("gamma_s", 1.15), STRESS, "the hoops' strength"
    )
    w = log.record_step("w", calculate_strut_efficiency(inputs.fc) * f, STRESS, "the struts' strength")
    cot = log.record_result("cot_theta", calculate_optimal_cot_theta(w, t), note="the optimal strut angle")
    angle_factor = cot
    if inputs.angle is not None:
        alpha = convert_to_radians(inputs.angle, log)
        angle_factor = log.record_result("k_alpha", cot * sin(alpha) + cos(alpha), note="inclined stirrups")
    hoops = log.record_result("Vs", 0.9 * t * angle_factor * inputs.b * inputs.d, FORCE, "hoops")
    struts = 0.9 * w / (cot + 1 / cot) * inputs.b * inputs.d
    truss = limit_to_web_crushing(log, "Vs", hoops, struts)
    # Expression 6.11cN: beyond 0.6 fcd, compression weakens the struts by 2.5 (1 − σcp / fcd).
    if truss > concrete and is_above(truss, 2.5 * (1 - inputs.sigma_0 / f) * struts):
        log.check_validity_range("sigma_0 / fcd", inputs.sigma_0 / f, high=0.6, rationale="where the struts govern")
    return truss


@register_shear_method(
    "ec2-2004",
    basis="design",
    source="EN 1992-1-1:2004, clauses 6.2.2 and 6.2.3",
    remarks=(("As a code", _RULES_2004),),
    evidence=2,
    size_effect=True,
    supports_inclined=True,
    supports_tension=True,
)
def calculate_ec2_2004_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """The greater of the concrete alone and a truss of variable angle; the two are not added."""
    gamma_c = log.record_partial_factor("gamma_c", 1.5)
    f, pt, sigma = _calculate_design_values(inputs, log, gamma_c)
    k = log.apply_bound("k", log.record_result("k", 1 + sqrt(200 / inputs.d), note="size effect"), high=2)
    stress = calculate_concrete_shear_stress(k, pt, inputs.fc, gamma_c, sigma)
    concrete = log.record_result("Vc", _calculate_concrete_contribution(inputs, log, stress), FORCE, "concrete")
    if not inputs.pw:
        log.record_result("Vs", 0.0, FORCE, "no hoops")
        return concrete
    return maximum(concrete, _calculate_truss_strength(inputs, log, f, concrete))
