"""Shear strength by clause 6.2: the larger of the concrete strength and the variable-angle truss strength."""

from typing import NamedTuple

from rccheck.codes.common.design_shear import DesignShear, get_shear_force
from rccheck.codes.en_1992 import materials
from rccheck.codes.en_1992.materials import DesignConcrete
from rccheck.core.arithmetic import clamp, maximum, minimum, sqrt, to_number
from rccheck.core.calculation_log import WEB_CRUSHING, CalculationLog
from rccheck.core.columns import where
from rccheck.core.messages import Message
from rccheck.core.units import FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.shear.eurocode import (
    calculate_concrete_shear_stress,
    calculate_ec2_2004_strength,
    calculate_optimal_cot_theta,
    calculate_strut_efficiency,
)
from rccheck.formulas.shear.inputs import ShearInputs
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.layout import Sign
from rccheck.model.loads import Load


class WebTrussStrengths(NamedTuple):
    """The strengths of the web truss, without the strut angle terms."""

    hoops: float
    """The shear strength at hoop yield, divided by the strut angle term: VRd,s / cot θ."""
    struts: float
    """The shear strength at strut crushing, multiplied by the strut angle term: VRd,max (cot θ + tan θ)."""


def calculate_concrete_shear_strength(web: ShearInputs, concrete: DesignConcrete, log: CalculationLog) -> float:
    """Return VRd,c, the design shear strength of ``web`` without shear reinforcement."""
    fck, gamma_c, fcd = concrete
    k = log.record_result("k", minimum(1 + sqrt(200 / web.d), 2), note="size effect")
    pt = log.apply_optional_bound("pt", web.pt, RATIO, high=0.02)
    sigma = log.record_result("sigma_cp", minimum(web.sigma_0, 0.2 * fcd), STRESS)
    stress = log.record_step("vc", calculate_concrete_shear_stress(k, pt, fck, gamma_c, sigma), STRESS)
    stress = log.apply_bound("vc", stress, STRESS, low=0, rationale="axial tension")
    stress = log.apply_bound(
        "vc", stress, STRESS, high=0.5 * calculate_strut_efficiency(fck) * fcd, rationale=WEB_CRUSHING
    )
    return log.record_result("VRd_c", stress * web.b * web.d, FORCE, "concrete")


def calculate_strut_strength(concrete: DesignConcrete, sigma: float, log: CalculationLog) -> float:
    """Return the design compressive strength of the struts, αcw ν fcd.

    An axial stress ``sigma`` above 0.6 fcd reduces αcw, which is otherwise 1.
    """
    alpha = clamp(2.5 * (1 - sigma / concrete.fcd), 0, 1) if sigma > 0.6 * concrete.fcd else 1.0
    nu = log.record_step("nu", calculate_strut_efficiency(concrete.fck))
    alpha = log.record_result("alpha_cw", alpha)
    return log.record_step("w", alpha * nu * concrete.fcd, STRESS, "the struts' strength")


def calculate_truss_strengths(
    context: BeamColumnSectionContext, web: ShearInputs, concrete: DesignConcrete, log: CalculationLog
) -> WebTrussStrengths:
    area = web.b * log.record_result("z", 0.9 * web.d, LENGTH, "lever arm")
    t = web.pw * materials.calculate_design_hoop_yield(context, web.fwy, log) if web.pw else 0.0
    t = log.record_step("t", t, STRESS, "the hoops' strength")
    return WebTrussStrengths(t * area, calculate_strut_strength(concrete, web.sigma_0, log) * area)


class Ec2Shear(DesignShear):
    method = calculate_ec2_2004_strength
    clause = "6.2"

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, log: CalculationLog
    ) -> float:
        web, concrete = self.build_web(context, sign, load, log), materials.calculate_design_concrete(context, log)
        if context.layout.is_circular:
            log.add_warning(Message("the code has no rule for shear in a circular section"))
        VRd_c = calculate_concrete_shear_strength(web, concrete, log)
        if not web.pw:
            log.record_label("governs", "concrete")
            return VRd_c
        hoops, struts = calculate_truss_strengths(context, web, concrete, log)
        cot = log.record_result("cot_theta", calculate_optimal_cot_theta(struts, hoops), note="the optimal strut angle")
        VRd_s = log.record_result("VRd_s", hoops * cot, FORCE, "hoops")
        VRd_max = log.record_result("VRd_max", struts / (cot + 1 / cot), FORCE, "struts")
        if minimum(VRd_s, VRd_max) <= VRd_c:
            log.record_label("governs", "concrete")
            return maximum(VRd_c, minimum(VRd_s, VRd_max))
        log.record_label("governs", where(VRd_s < 0.9999 * VRd_max, "hoops", "struts"))
        log.values["delta_Ftd"] = FORCE.convert_to("SI", 0.5 * get_shear_force(context, load) * to_number(cot))
        if abs(load.N) >= context.round_off.force:
            log.add_warning(Message("z = 0.9 d is assumed, which the code permits for members with no axial force"))
        return log.apply_bound("VRd_s", VRd_s, FORCE, high=VRd_max, rationale=WEB_CRUSHING)


SHEAR = Ec2Shear()
