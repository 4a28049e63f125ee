"""Deflection of a beam or slab by clause 7.4."""

from rccheck.codes.common import transformed_section
from rccheck.codes.common.deflection import DeflectionRules, get_factored_moment, get_signed_moment, select_span_face
from rccheck.codes.common.transformed_section import FIRST_MOMENT, INERTIA, ElasticState
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.combinations import is_characteristic
from rccheck.codes.en_1992.options import get_ec2_options
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import AREA, CURVATURE, LENGTH, MOMENT, RATIO, STRESS
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.service_keys import Support
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads

_SYSTEM_FACTORS = {"simple": 1.0, "end_span": 1.3, "interior_span": 1.5, "flat_slab": 1.2, "cantilever": 0.4}
_SHRINKAGE_STRAIN = 0.0004
_MAX_RELATIVE_MOMENT = 0.371
"""M / (b d² fcd) up to which the tension bars yield without compression bars."""


def calculate_effective_modulus(context: BeamColumnSectionContext) -> float:
    Ecm = materials.calculate_secant_modulus(context.member.concrete.fc, CalculationLog())
    return Ecm / (1 + get_ec2_options(context).creep)


def _calculate_states(context: BeamColumnSectionContext, sign: Sign) -> tuple[ElasticState, ElasticState]:
    modular_ratio = materials.get_steel_modulus(context) / calculate_effective_modulus(context)
    uncracked = transformed_section.calculate_uncracked_state(context.layout, modular_ratio)
    return uncracked, transformed_section.calculate_cracked_state(context, modular_ratio, sign)


_STATES = {1: lambda context: _calculate_states(context, 1), -1: lambda context: _calculate_states(context, -1)}


def calculate_basic_span_ratio(fck: float, rho: float, rho_0: float, rho_c: float) -> float:
    """Return l / d by expression 7.16, without K."""
    if rho <= rho_0:
        return 11 + 1.5 * sqrt(fck) * rho_0 / rho + 3.2 * sqrt(fck) * sqrt(rho_0 / rho - 1) ** 3
    return 11 + 1.5 * sqrt(fck) * rho_0 / (rho - rho_c) + sqrt(fck) * sqrt(rho_c / rho_0) / 12


def _calculate_required_areas(context: BeamColumnSectionContext, sign: Sign, M: float, d: float) -> tuple[float, float]:
    """Return the tension and compression reinforcement whose MRd is ``M``."""
    layout, options, fck = context.layout, get_ec2_options(context), context.member.concrete.fc
    fcd = options.alpha_cc * fck / options.gamma_c * minimum(1 - (fck - 50) / 200, 1.0)
    fyd, width = context.member.main_bars.steel.fy / options.gamma_s, layout.b
    if sign > 0 and (hf := layout.flange_thickness) and layout.flange_width * hf * fcd * (d - hf / 2) >= M:
        width = layout.flange_width
    concrete_moment = minimum(M, _MAX_RELATIVE_MOMENT * width * d**2 * fcd)
    lever_arm = d * (1 + sqrt(1 - 2.056 * concrete_moment / (width * d**2 * fcd))) / 2
    compression_area = (M - concrete_moment) / (0.85 * d * fyd)
    return concrete_moment / (lever_arm * fyd) + compression_area, compression_area


def _get_quasi_permanent_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    return None if is_characteristic(load) else get_signed_moment(context, load, sign, True)


class Ec2Deflection(DeflectionRules):
    method, clause = methods.DEFLECTION, "7.4"
    missing_loads_message = Message("give the actions by kind, or a load with service: true")

    def calculate_span_ratio_limit(
        self, context: BeamColumnSectionContext, support: Support, loads: MemberLoads, log: CalculationLog
    ) -> tuple[float, float] | None:
        member, layout, sign = context.member, context.layout, select_span_face(support, loads)
        moment = loads.find_maximum(get_factored_moment, sign)
        if moment is None or moment <= 0 or not (face := context.faces.get(sign)):
            return None
        required_area, compression_area = _calculate_required_areas(context, sign, moment, face.d)
        fck = log.record_input("fck", member.concrete.fc, STRESS)
        b, d = log.record_input("b", layout.b, LENGTH), log.record_input("d", face.d, LENGTH)
        log.record_input("MEd", moment, MOMENT)
        required_area = log.record_result("As_required", required_area, AREA)
        rho = log.record_result("rho", required_area / (b * d), RATIO)
        rho_c = log.record_input("rho_c", compression_area / (layout.b * face.d), RATIO, "compression bars")
        limit = calculate_basic_span_ratio(fck, rho, log.record_step("rho_0", sqrt(fck) / 1000, RATIO), rho_c)
        fyk = log.record_input("fyk", member.main_bars.steel.fy, STRESS)
        limit = log.record_input("K", _SYSTEM_FACTORS[support]) * log.record_step("basic_ratio", limit)
        limit = limit * 500 * log.record_input("As", face.at, AREA) / (fyk * required_area)
        span = log.record_input("L", member.clear_length or 0.0, LENGTH, "clear length")
        if layout.flange_width > 3 * layout.b:
            limit = 0.8 * limit
        if member.partitions:
            limit = limit * minimum((8500 if support == "flat_slab" else 7000) / span, 1)
        return span / d, limit

    def select_service_load(self, loads: MemberLoads, sign: Sign) -> Load | None:
        return loads.select_maximum(_get_quasi_permanent_moment, sign)

    def calculate_deflection(
        self, context: BeamColumnSectionContext, load: Load, sign: Sign, k: float, span: float, log: CalculationLog
    ) -> tuple[float, float]:
        states = context.get_cached(_STATES[sign])
        fctm = materials.calculate_mean_tensile_strength(
            log.record_input("fck", context.member.concrete.fc, STRESS), log
        )
        E = log.record_input("Ec_eff", context.get_cached(calculate_effective_modulus), STRESS, "with creep")
        Es = log.record_input("Es", materials.get_steel_modulus(context), STRESS)
        strain = log.record_input("eps_cs", _SHRINKAGE_STRAIN, RATIO, "shrinkage")
        M = log.record_input("M", abs(load.M or 0.0), MOMENT, "quasi-permanent")
        fibre = states[0].axis_height if sign > 0 else context.layout.D - states[0].axis_height
        Mcr = log.record_result("Mcr", fctm * (states[0].inertia / fibre), MOMENT)
        zeta = log.record_result("zeta", 1 - 0.5 * (Mcr / M) ** 2 if Mcr < M else 0.0)
        curvatures = []
        for name, state in zip(("I", "II"), states, strict=True):
            inertia = log.record_input(f"I_{name}", state.inertia, INERTIA)
            S = log.record_input(f"S_{name}", sign * state.bar_moment, FIRST_MOMENT)
            curvatures.append(log.record_step(f"kappa_{name}", (M + strain * Es * S) / (E * inertia), CURVATURE))
        curvature = maximum(zeta * curvatures[1] + (1 - zeta) * curvatures[0], 0.0)
        return k * curvature * span**2, span / (500 if context.member.partitions else 250)


DEFLECTION = Ec2Deflection()
