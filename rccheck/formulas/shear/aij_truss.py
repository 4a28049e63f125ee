"""The truss-and-arch methods of the Architectural Institute of Japan, and Terai's size effect for them."""

from typing import NamedTuple

from rccheck.core.arithmetic import ln, maximum, minimum, sqrt
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog, MethodNotApplicableError, is_below
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS, format_number
from rccheck.formulas.method import ValidityRange
from rccheck.formulas.shear.contributions import limit_to_web_crushing
from rccheck.formulas.shear.inputs import ShearInputs, register_shear_method

_TERAI_PAPER = Message("M. Terai, Scale effect of large-scaled reinforced concrete foundation members")
_CONCRETE_STRENGTH_RANGE = ValidityRange("fc", high=60, quantity_type=STRESS)
_TESTED_WIDTH_RANGE = ValidityRange("b", 75, 800, LENGTH)

STRUT_CRUSHING_BETA = 0.999
"""The value of β at and above which the truss uses the full effective concrete strength."""


class _TrussArchMechanism(NamedTuple):
    sigma_N: float
    q: float
    cot_phi: float
    beta: float
    arch: float


def calculate_size_factor(side: float) -> float:
    """Calculate Terai's size factor λ for the section dimension ``side`` in mm.

    The factor was fitted to compression tests of unreinforced concrete.
    """
    return 1.48 - 0.11 * ln(side)


def _calculate_concrete_effectiveness(inputs: ShearInputs, log: CalculationLog) -> float:
    if not is_below(inputs.fc, 140):
        raise MethodNotApplicableError(
            Message("the effective strength (0.7 − fc/200) fc is not positive for fc ≥ 140 MPa")
        )
    return log.record_step("nu_0", 0.7 - inputs.fc / 200, note="effectiveness of the concrete")


def _calculate_arch_slope(inputs: ShearInputs) -> float:
    return sqrt((inputs.L / inputs.D) ** 2 + 1) - inputs.L / inputs.D


def _record_size_factor(inputs: ShearInputs, log: CalculationLog) -> float:
    size_factor = log.record_result("lambda", calculate_size_factor(maximum(inputs.b, inputs.D)), note="size effect")
    if size_factor <= 0:
        raise MethodNotApplicableError(Message("the size factor λ is not positive: the section is too large"))
    return size_factor


def _calculate_method_a_mechanism(
    inputs: ShearInputs, log: CalculationLog, size_factor: float | None = None
) -> _TrussArchMechanism:
    Rp = inputs.plastic_rotation
    nu = log.record_result("nu", _calculate_concrete_effectiveness(inputs, log) * maximum(1 - 15 * Rp, 0.25))
    strength = nu * inputs.fc if size_factor is None else size_factor * nu * inputs.fc
    sigma_N = log.record_result("sigma_N", strength, STRESS, "effective strength")
    q = log.record_step(
        "q", inputs.pw * log.apply_optional_bound("fwy", inputs.fwy, STRESS, high=25 * inputs.fc), STRESS
    )
    q = log.apply_bound("q", q, STRESS, high=sigma_N / 2, rationale=WEB_CRUSHING)
    tan_theta = log.record_result("tan_theta", _calculate_arch_slope(inputs), note="slope of the arch")
    if tan_theta <= 0:
        raise MethodNotApplicableError(Message("the member is too slender for an arch"))
    bounds = [maximum(2 - 50 * Rp, 1), inputs.jt / (inputs.D * tan_theta), *([sqrt(sigma_N / q - 1)] if q else [])]
    cot_phi = log.record_result("cot_phi", minimum(*bounds), note="slope of the truss struts")
    beta = log.record_result(
        "beta", (1 + cot_phi**2) * q / sigma_N, note="fraction of the concrete strength used by the truss"
    )
    arch = log.record_result("arch", tan_theta * maximum(1 - beta, 0) * inputs.b * inputs.D * sigma_N / 2, FORCE)
    return _TrussArchMechanism(sigma_N, q, cot_phi, beta, arch)


def _sum_truss_and_arch(inputs: ShearInputs, log: CalculationLog, mechanism: _TrussArchMechanism) -> float:
    return log.record_result("truss", inputs.b * inputs.jt * mechanism.q * mechanism.cot_phi, FORCE) + mechanism.arch


@register_shear_method(
    "aij-a",
    basis="design",
    source="AIJ, design guideline based on ultimate strength (1990), Method A; Terai's formula (c)",
    evidence=2,
    ranges=(_CONCRETE_STRENGTH_RANGE,),
)
def calculate_aij_a_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """A truss of yielding hoops, plus an arch that uses the remaining concrete strength."""
    return _sum_truss_and_arch(inputs, log, _calculate_method_a_mechanism(inputs, log))


@register_shear_method(
    "aij-a-size",
    basis="design",
    source=Message("{paper}: equations 5-8 and 5-9 substituted into Method A", paper=_TERAI_PAPER),
    evidence=1,
    ranges=(_CONCRETE_STRENGTH_RANGE, _TESTED_WIDTH_RANGE),
    size_effect=True,
)
def calculate_aij_a_size_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Method A with a concrete strength that decreases with section size: Terai's proposal in consistent form."""
    return _sum_truss_and_arch(
        inputs, log, _calculate_method_a_mechanism(inputs, log, _record_size_factor(inputs, log))
    )


@register_shear_method(
    "terai",
    basis="mean",
    source=Message("{paper}: equations 5-14 to 5-19", paper=_TERAI_PAPER),
    evidence=1,
    ranges=(_CONCRETE_STRENGTH_RANGE, _TESTED_WIDTH_RANGE),
    size_effect=True,
)
def calculate_terai_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """Terai's proposal as printed. It is valid only where the strut crushes (β = 1), and governs only there."""
    mechanism = _calculate_method_a_mechanism(inputs, log, _record_size_factor(inputs, log))
    log.add_warning(
        Message(
            "the formula is valid only where the strut crushes (β = 1), and otherwise assumes more hoops than are "
            "provided; here β = {beta}",
            beta=format_number(mechanism.beta, 3),
        )
    )
    truss = inputs.b * inputs.jt * mechanism.sigma_N * mechanism.cot_phi / (1 + mechanism.cot_phi**2)
    return log.record_result("truss", truss, FORCE) + mechanism.arch


@register_shear_method(
    "aij-1999",
    basis="design",
    source="AIJ, design guideline based on inelastic displacement (1999)",
    evidence=2,
    ranges=(ValidityRange("Rp", high=0.05, quantity_type=RATIO, getter=lambda inputs: inputs.plastic_rotation),),
)
def calculate_aij_1999_strength(inputs: ShearInputs, log: CalculationLog) -> float:
    """A truss inside the hoop line, plus an arch; the minimum over three failure modes."""
    if not inputs.pw:
        raise MethodNotApplicableError(Message("the method does not apply without hoops"))
    if inputs.spacing is None or inputs.legs is None or inputs.be is None or inputs.je is None or inputs.je <= 0:
        raise MethodNotApplicableError(
            Message("the method needs a rectangular hoop with its legs and spacing, such as 2-D10@100")
        )
    if inputs.legs < 2:
        raise MethodNotApplicableError(Message("the method does not apply to hoops with one leg"))
    effectiveness = 1 - inputs.spacing / (2 * inputs.je) - inputs.be / (4 * (inputs.legs - 1) * inputs.je)
    lam = log.record_result("lambda", effectiveness, note="effectiveness of the truss")
    if lam <= 0:
        raise MethodNotApplicableError(
            Message("the hoops or their legs are too far apart for a truss: λ = {lam}", lam=format_number(lam, 3))
        )
    mu = log.record_result("mu", 2 - 20 * inputs.plastic_rotation)
    nu = log.record_result(
        "nu", maximum(1 - 20 * inputs.plastic_rotation, 0) * _calculate_concrete_effectiveness(inputs, log)
    )
    q = log.record_step("q", inputs.fwy * inputs.pw * inputs.b / inputs.be, STRESS)
    if is_below(inputs.L / inputs.D, 1.5):
        tan_theta = log.record_result("tan_theta", _calculate_arch_slope(inputs), note="for L/D below 1.5")
    else:
        tan_theta = log.record_result("tan_theta", 0.45 * inputs.D / inputs.L, note="for L/D of 1.5 or more")
    truss = log.record_result("truss", mu * q * inputs.be * inputs.je, FORCE)
    arch = log.record_result(
        "arch", maximum(nu * inputs.fc - 5 * q / lam, 0) * (inputs.b * inputs.D / 2) * tan_theta, FORCE
    )
    yielding = log.record_result("V1", truss + arch, FORCE)
    combined = log.record_result("V2", (lam * nu * inputs.fc + q) * inputs.be * inputs.je / 3, FORCE)
    crushing = log.record_result("V3", lam * nu * inputs.fc * inputs.be * inputs.je / 2, FORCE)
    return limit_to_web_crushing(log, "V1", yielding, minimum(combined, crushing))
