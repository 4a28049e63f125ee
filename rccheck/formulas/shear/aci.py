"""ACI 318 shear strength: the 1999 edition in SI units, and the 2019 edition with its size effect."""

from math import pi

from rccheck.core.arithmetic import cbrt, maximum, minimum, sqrt
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog, is_below
from rccheck.core.units import LENGTH, RATIO, STRESS
from rccheck.formulas.aci_units import AciUnits
from rccheck.formulas.shear.contributions import sum_contributions
from rccheck.formulas.shear.inputs import ShearInputs, apply_stirrup_inclination, register_shear_method

_RULES_2019 = (
    "22.5.5.1: Vc with axial force, and a size effect below the minimum stirrups [mento; CRSI's examples]",
    "22.5.3: √fc is limited to 8.3 MPa, except in a beam with the minimum stirrups, and fyt to 420 MPa [mento]",
    "22.5.8.5.3, 22.5.1.2: Vs = Av fyt d/s, up to 0.66 √fc bw d [mento; CSI's example]",
    "22.5.2.2: a circular section has bw = D and d = 0.8 D [a summary of ACI 318-25; two legs recalled]",
    "22.5.1.10, 22.5.1.11: the ratios of the two planes add up to at most 1.5 [a summary of ACI 318-25]",
    "A circular section takes the resultant shear, and units: US takes the inch-pound constants [recalled]",
)


def _calculate_hoop_stress(inputs: ShearInputs, max_fwy: float, log: CalculationLog) -> float:
    fwy = log.apply_optional_bound("fwy", inputs.fwy, STRESS, high=max_fwy)
    return log.record_step("vs", inputs.pw * fwy, STRESS)


def _calculate_factored_strength(
    inputs: ShearInputs, log: CalculationLog, phi: float, vc: float, vs: float, crushing: float
) -> float:
    vs = log.apply_bound(
        "vs", apply_stirrup_inclination(vs, inputs, log), STRESS, high=crushing, rationale=WEB_CRUSHING
    )
    phi = log.record_partial_factor("phi", phi)
    return sum_contributions(log, phi * vc * inputs.b * inputs.d, phi * vs * inputs.b * inputs.d)


def _calculate_concrete_stress_1999(inputs: ShearInputs, log: CalculationLog) -> float:
    r = log.apply_optional_bound("r", log.record_step("r", sqrt(inputs.fc)), high=8.3)
    if inputs.N > 0:
        return log.record_step("vc", r / 6 * (1 + inputs.sigma_0 / 14), STRESS, "in compression")
    if inputs.N < 0:
        vc = log.record_step("vc", r / 6 * (1 + 0.3 * inputs.sigma_0), STRESS, "in tension")
        return log.apply_bound("vc", vc, STRESS, low=0, rationale="axial tension")
    vc = log.record_step("vc", 0.158 * r + 17.2 * inputs.pt * minimum(inputs.d / inputs.a, 1), STRESS, "for N = 0")
    return log.apply_bound("vc", vc, STRESS, high=0.29 * r)


@register_shear_method(
    "aci-318-99",
    basis="design",
    source="ACI 318-99; Terai's formula (k)",
    evidence=2,
    supports_tension=True,
    supports_inclined=True,
)
def calculate_aci_318_99_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Concrete plus a 45° truss, with no size effect."""
    vc, vs = _calculate_concrete_stress_1999(inputs, log), _calculate_hoop_stress(inputs, 420, log)
    return _calculate_factored_strength(inputs, log, 0.85, vc, vs, 2 * sqrt(inputs.fc) / 3)


def get_max_hoop_strength(units: AciUnits) -> float:
    return units.select_stress(420, 60_000)


def calculate_min_hoop_stress(root_fc: float, units: AciUnits) -> float:
    """Return Av,min fyt / (bw s)."""
    return maximum(units.select_root_factor(0.062, 0.75) * root_fc, units.select_stress(0.35, 50))


def convert_circular_web(inputs: ShearInputs, log: CalculationLog) -> ShearInputs:
    """Return ``inputs`` with the equivalent square of a circular section replaced by bw = D and d = 0.8 D."""
    if not inputs.is_circular:
        return inputs
    bw = log.record_step("bw", 2 * inputs.D / sqrt(log.record_input("pi", pi)), LENGTH, "the diameter")
    d = log.record_result("d", 0.8 * bw, LENGTH, "effective depth")
    pt = log.record_result("pt", inputs.at / (bw * d), RATIO, "a quarter of the bars")
    pw = log.record_result("pw", inputs.pw * inputs.b / bw, RATIO)
    return inputs._replace(b=bw, D=bw, d=d, pt=pt, pw=pw, is_circular=False)


def calculate_stresses_2019(inputs: ShearInputs, log: CalculationLog) -> tuple[float, float]:
    """Calculate the nominal stresses vc and vs of ACI 318-19, before the web-crushing limit on vs."""
    units = inputs.aci_units
    vs, r = _calculate_hoop_stress(inputs, get_max_hoop_strength(units), log), log.record_step("r", sqrt(inputs.fc))
    max_r, ratio_factor = units.select_root_factor(8.3, 100), units.select_root_factor(0.66, 8)
    if is_below(vs, log.record_step("vs_min", calculate_min_hoop_stress(r, units), STRESS, "minimum stirrups")):
        r = log.apply_optional_bound("r", r, high=max_r)
        size_factor = minimum(sqrt(2 / (1 + inputs.d / units.select_length(250, 10))), 1)
        size_factor = log.record_result("lambda_s", size_factor, note="size effect")
        base = ratio_factor * cbrt(inputs.pt) * r * size_factor
        base = log.record_step("v0", base, STRESS, "below the minimum stirrups")
    else:
        r = log.apply_optional_bound("r", r, high=max_r) if inputs.is_column else r
        base = maximum(units.select_root_factor(0.17, 2), ratio_factor * cbrt(inputs.pt)) * r
        base = log.record_step("v0", base, STRESS, "with the minimum stirrups")
    axial = log.apply_bound("vN", log.record_step("vN", inputs.sigma_0 / 6, STRESS), STRESS, high=0.05 * inputs.fc)
    max_vc = units.select_root_factor(0.42, 5) * r
    return log.apply_bound("vc", log.record_step("vc", base + axial, STRESS), STRESS, low=0, high=max_vc), vs


def calculate_design_strength_2019(inputs: ShearInputs, log: CalculationLog) -> float:
    """Calculate φVn of ACI 318-19, for both the method and the design code."""
    inputs = convert_circular_web(inputs, log)
    vc, vs = calculate_stresses_2019(inputs, log)
    max_vs = inputs.aci_units.select_root_factor(0.66, 8) * sqrt(inputs.fc)
    return _calculate_factored_strength(inputs, log, 0.75, vc, vs, max_vs)


@register_shear_method(
    "aci-318-19",
    basis="design",
    source="ACI 318-19, section 22.5",
    remarks=(("As a code", _RULES_2019),),
    evidence=2,
    size_effect=True,
    supports_tension=True,
    supports_inclined=True,
    supports_circular=True,
)
def calculate_aci_318_19_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Concrete plus a 45° truss, with a size effect only below the minimum stirrups."""
    return calculate_design_strength_2019(inputs, log)
