"""The capacity-design shear of a moment frame, and the shear of a coupling beam."""

from rccheck.checks.capacity import CapacityResult
from rccheck.codes.aci_318 import methods
from rccheck.codes.aci_318.beam_column import deep_beam
from rccheck.codes.aci_318.beam_column.shear import SHEAR
from rccheck.codes.aci_318.equations.beam_column import PHI_SHEAR
from rccheck.codes.aci_318.options import AciOptions
from rccheck.codes.aci_318.seismic.hinge_moments import select_section_class
from rccheck.codes.common.capacity_design import CapacityShear, get_seismic_shear
from rccheck.codes.common.design_section import DesignSection
from rccheck.codes.common.design_shear import get_shear_force
from rccheck.codes.common.end_moments import BendingPlane
from rccheck.codes.common.hinge_region import create_seismic_log, get_clear_length
from rccheck.codes.common.seismic_system import get_system, is_seismic_load
from rccheck.core.arithmetic import maximum, minimum, sqrt
from rccheck.core.calculation_log import (
    WEB_CRUSHING,
    CalculationLog,
    MethodNotApplicableError,
    is_above,
    is_below,
)
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, STRESS
from rccheck.formulas.aci_units import get_aci_units
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.missing_facts import calculate_max_shear
from rccheck.model.layout import Sign
from rccheck.model.loads import Load, MemberLoads

_CLAUSES = {
    ("ordinary", "column"): "18.3.3",
    ("intermediate", "beam"): "18.4.2.3",
    ("intermediate", "column"): "18.4.3.1",
    ("special", "beam"): "18.6.5",
    ("special", "column"): "18.7.6",
}


def _is_factored_without_actions(context: object, load: Load) -> bool:
    return not (load.is_combination or load.service)


def _calculate_amplified_force(context: BeamColumnSectionContext, load: Load, key: str) -> float | None:
    """Return the force of a seismic combination with 2 E for a beam, or Ω0 E for a column, where E has no ρ."""
    if not (load.is_combination and load.has_action("seismic")):
        return None
    options = context.member.code
    assert isinstance(options, AciOptions)
    factor = 2.0 if context.member.type == "beam" else options.overstrength / options.redundancy
    force: float | None = getattr(load, key)
    return None if force is None else force + (factor - 1) * load.calculate_contribution(key, "seismic")


def _calculate_amplified_shear(
    context: BeamColumnSectionContext, load: Load, shear_key: str, moment_key: str
) -> float | None:
    """Return the magnitude of the amplified shear, or its upper bound if ``load`` has only the moment."""
    if (shear := _calculate_amplified_force(context, load, shear_key)) is not None:
        return abs(shear)
    moment = _calculate_amplified_force(context, load, moment_key)
    return None if moment is None else calculate_max_shear(context, Load(M=moment))


def _has_seismic_force(context: object, load: Load, key: str) -> bool:
    return load.is_combination and bool(load.calculate_contribution(key, "seismic"))


def _find_shear_limit(loads: MemberLoads, side: BendingPlane) -> float | None:
    """Return the maximum amplified shear in the plane ``side``, or None if the actions do not determine it."""
    if loads.has_any(_is_factored_without_actions):
        return None
    shear_key, moment_key = ("V", "M") if side == "D" else ("V_cross", "M_cross")
    if loads.find_maximum(get_seismic_shear, shear_key) is not None:
        return loads.find_maximum(_calculate_amplified_shear, shear_key, moment_key)
    if side == "b" and not loads.has_any(_has_seismic_force, moment_key):
        # The actions load only the plane of D.
        return None if _find_shear_limit(loads, "D") is None else 0.0
    return None


class AciCapacityShear(CapacityShear):
    method = methods.SEISMIC

    def select_clause(self, context: BeamColumnSectionContext, side: BendingPlane) -> str | None:
        member, system = context.member, get_system(context)
        if not system or context.get_cached(deep_beam.has_diagonals):
            return None
        depth = context.layout.D if side == "D" else context.layout.width
        if system == "ordinary" and member.clear_length and is_above(member.clear_length, 5 * depth):
            return None
        return _CLAUSES.get((system, member.type))

    def select_section_class(self, context: BeamColumnSectionContext) -> type[DesignSection]:
        return select_section_class(context)

    def calculate_demand(
        self,
        context: BeamColumnSectionContext,
        loads: MemberLoads,
        side: BendingPlane,
        sway_shear: float,
        gravity_shear: float,
        log: CalculationLog,
    ) -> float:
        is_beam = context.member.type == "beam"
        demand = sway_shear + gravity_shear if is_beam else sway_shear
        if get_system(context) != "special":
            if (limit := _find_shear_limit(loads, side)) is not None:
                return minimum(demand, log.record_result("V_limit", limit, FORCE, "with the seismic action amplified"))
        elif not is_beam and (shear := loads.find_maximum(get_seismic_shear, "V" if side == "D" else "V_cross")):
            return maximum(demand, log.record_result("V_analysis", shear, FORCE, "maximum of the seismic loads"))
        return demand

    def calculate_strength(
        self, context: BeamColumnSectionContext, sign: Sign, load: Load, sway_fraction: float, log: CalculationLog
    ) -> float:
        member = context.member
        if (
            get_system(context) != "special"
            or sway_fraction < 0.5
            or context.layout.area * member.concrete.fc / 20 <= load.N
        ):
            return SHEAR.calculate_strength(context, sign, load, log)
        web, _, vs = SHEAR.calculate_nominal_stresses(context, sign, load, log)
        log.add_warning(Message("Vc is 0: sway causes half of the shear or more, and N is below Ag fc / 20"))
        max_vs = get_aci_units(member.units).select_root_factor(0.66, 8) * sqrt(web.fc)
        vs = log.apply_bound("vs", vs, STRESS, high=max_vs, rationale=WEB_CRUSHING)
        return log.record_result("V", log.record_partial_factor("phi", PHI_SHEAR) * vs * web.b * web.d, FORCE)


def _get_coupling_shear(context: BeamColumnSectionContext, load: Load) -> float | None:
    if not is_seismic_load(context, load):
        return None
    if load.V is None and load.M is not None and (length := context.member.clear_length):
        return maximum(get_shear_force(context, load), 2 * abs(load.M) / length)
    return get_shear_force(context, load)


def check_diagonals(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    """Check a coupling beam's diagonals, or without any, the shear below which none are required."""
    if not context.get_cached(deep_beam.is_short_coupling_beam):
        return []
    log, layout, member = create_seismic_log(context), context.layout, context.member
    length = get_clear_length(context, log)
    if member.diagonal_bars is None and not is_below(length, 2 * layout.D):
        return []
    if (shear := load.member_loads.find_maximum(_get_coupling_shear)) is None:
        raise MethodNotApplicableError(Message("the coupling beam has no seismic load"))
    demand = log.record_step("demand", shear, FORCE)
    if member.diagonal_bars:
        strength = deep_beam.calculate_diagonal_strength(context, log)
        return [CapacityResult(methods.SEISMIC, strength, log, demand=demand, clause="18.10.7.4")]
    fc, Acw = log.record_input("fc", member.concrete.fc, STRESS), log.record_input("Acw", layout.b * layout.D, AREA)
    limit = get_aci_units(member.units).select_root_factor(0.33, 4) * sqrt(fc) * Acw
    log.add_warning(Message("at this shear, a coupling beam shorter than 2 D needs diagonal_bars"), demand > limit)
    return [CapacityResult(methods.SEISMIC, limit, log, demand=demand, clause="18.10.7.2")]
