"""Design values of the materials, and the range of members to which the code applies."""

from math import inf
from typing import Any, NamedTuple

from rccheck.checks.context import MemberContext
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.core.arithmetic import ln
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext

_ES = 200_000.0
MIN_FCK, MAX_FYK = 12.0, 600.0


class DesignConcrete(NamedTuple):
    fck: float
    gamma_c: float
    fcd: float


def record_characteristic_strength(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    """Record and return fck, checking its validity range."""
    fck = log.record_input("fck", context.member.concrete.fc, STRESS)
    log.check_validity_range("fck", fck, STRESS, high=90)
    return fck


def calculate_design_concrete(context: BeamColumnSectionContext, log: CalculationLog) -> DesignConcrete:
    options, fck = get_ec2_options(context), record_characteristic_strength(context, log)
    gamma_c = log.record_partial_factor("gamma_c", options.gamma_c)
    alpha_cc = log.record_partial_factor("alpha_cc", options.alpha_cc)
    fcd = log.record_result("fcd", alpha_cc * fck / gamma_c, STRESS, "design strength")
    return DesignConcrete(fck, gamma_c, fcd)


def calculate_design_yield(context: BeamColumnSectionContext, log: CalculationLog) -> float:
    """Return fyd, the design yield strength of the main bars."""
    fyk = log.record_input("fyk", context.member.main_bars.steel.fy, STRESS)
    log.check_validity_range("fyk", fyk, STRESS, low=400, high=MAX_FYK)
    gamma_s = log.record_partial_factor("gamma_s", get_ec2_options(context).gamma_s)
    return log.record_result("fyd", fyk / gamma_s, STRESS, "design strength")


def calculate_design_hoop_yield(context: MemberContext[Any], fywk: float, log: CalculationLog) -> float:
    log.check_validity_range("fywk", fywk, STRESS, low=400)
    fywk = log.apply_optional_bound("fywk", fywk, STRESS, high=MAX_FYK)
    gamma_s = log.record_partial_factor("gamma_s", get_ec2_options(context).gamma_s)
    return log.record_result("fywd", fywk / gamma_s, STRESS, "of the hoops")


def get_steel_modulus(context: BeamColumnSectionContext) -> float:
    steel = context.member.main_bars.steel
    return steel.Es if "Es" in steel.model_fields_set else _ES


def calculate_mean_tensile_strength(fck: float, log: CalculationLog) -> float:
    fctm = 0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * ln(1 + (fck + 8) / 10)
    return log.record_result("fctm", fctm, STRESS, "mean tensile strength")


def calculate_secant_modulus(fck: float, log: CalculationLog) -> float:
    return log.record_step("Ecm", 22_000 * ((fck + 8) / 10) ** 0.3, STRESS)


def get_max_flange_overhang(context: BeamColumnSectionContext) -> float:
    """Return 0.2 ``clear_length`` (5.3.2.1). The clause's other limits depend on the web spacing."""
    return 0.2 * (context.member.clear_length or inf)
