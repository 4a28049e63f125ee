"""Deflection of a beam or slab by ACI 318-19."""

from rccheck.codes.aci_318 import methods
from rccheck.codes.common.deflection import DeflectionRules
from rccheck.codes.common.transformed_section import INERTIA, ElasticState, calculate_cracked_state
from rccheck.core.arithmetic import maximum, sqrt
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, MOMENT, RATIO, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.service_keys import Support
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads

_SPAN_RATIOS: dict[Support, tuple[float, float]] = {
    "simple": (16, 20),
    "end_span": (18.5, 24),
    "interior_span": (21, 28),
    "cantilever": (8, 10),
    "flat_slab": (30, 30),
}
"""The maximum l / h of a beam and of a slab."""


def _calculate_modulus(context: BeamColumnSectionContext, fc: float) -> float:
    return get_aci_units(context.member.units).select_root_factor(4700, 57_000) * sqrt(fc)


def _calculate_cracked_state(context: BeamColumnSectionContext, sign: Sign) -> ElasticState:
    return calculate_cracked_state(context, 200_000 / _calculate_modulus(context, context.member.concrete.fc), sign)


_CRACKED_STATES = {
    1: lambda context: _calculate_cracked_state(context, 1),
    -1: lambda context: _calculate_cracked_state(context, -1),
}


def calculate_effective_inertia(Ma: float, Mcr: float, Ig: float, Icr: float) -> float:
    """Return Ie by Table 24.2.3.5."""
    return Ig if 3 * Ma <= 2 * Mcr else Icr / (1 - (2 * Mcr / (3 * Ma)) ** 2 * (1 - Icr / Ig))


def _get_service_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    return sign * load.M if load.service and load.is_combination and load.M is not None else None


class AciDeflection(DeflectionRules):
    method, clause = methods.DEFLECTION, "24.2"
    missing_loads_message = Message("give the actions by kind")

    def calculate_span_ratio_limit(
        self, context: BeamColumnSectionContext, support: Support, loads: MemberLoads, log: CalculationLog
    ) -> tuple[float, float] | None:
        member = context.member
        if member.partitions:
            return None
        fy = log.record_input("fy", member.main_bars.steel.fy, STRESS)
        factor = 0.4 + fy / get_aci_units(member.units).select_stress(700, 100_000)
        span = log.record_input("L", member.clear_length or 0.0, LENGTH, "clear length")
        limit = _SPAN_RATIOS[support][context.is_plate_strip] / factor
        return span / log.record_input("h", context.layout.D, LENGTH), limit

    def select_service_load(self, loads: MemberLoads, sign: Sign) -> Load | None:
        return loads.select_maximum(_get_service_moment, sign)

    def calculate_deflection(
        self, context: BeamColumnSectionContext, load: Load, sign: Sign, k: float, span: float, log: CalculationLog
    ) -> tuple[float, float]:
        member, layout = context.member, context.layout
        fc = log.record_input("fc", member.concrete.fc, STRESS)
        Ec = log.record_step("Ec", _calculate_modulus(context, fc), STRESS)
        fr = log.record_step("fr", get_aci_units(member.units).select_root_factor(0.62, 7.5) * sqrt(fc), STRESS)
        Mcr = log.record_result("Mcr", fr * layout.calculate_section_modulus(sign), MOMENT)
        Ig = log.record_input("Ig", layout.inertia, INERTIA)
        Icr = log.record_input("Icr", context.get_cached(_CRACKED_STATES[sign]).inertia, INERTIA, "cracked")
        deflections = []
        for name, moment in (("D", load.calculate_contribution("M", "dead")), ("DL", load.M or 0.0)):
            Ma = log.record_input(f"M_{name}", maximum(sign * moment, 0.0), MOMENT)
            Ie = log.record_step(f"Ie_{name}", calculate_effective_inertia(Ma, Mcr, Ig, Icr), INERTIA)
            deflections.append(log.record_result(f"delta_{name}", k * Ma * span**2 / (Ec * Ie), LENGTH))
        live = log.record_result("delta_L", maximum(deflections[1] - deflections[0], 0.0), LENGTH)
        compression_face = context.faces.get(-1 if sign > 0 else 1)
        width = layout.width if sign > 0 else layout.b
        rho = compression_face.at / (width * context.get_face(sign).d) if compression_face else 0.0
        rho = log.record_input("rho_c", rho, RATIO, "compression bars")
        total = log.record_result("delta_long", 2 * deflections[0] / (1 + 50 * rho) + live, LENGTH)
        divisor = 480 if member.partitions else 240
        return (live, span / 360) if 360 * live > divisor * total else (total, span / divisor)


DEFLECTION = AciDeflection()
