"""The tie force that shear gives the bottom bars at a beam's end support, by clauses 6.2.3(7) and 9.2.1.4."""

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.codes.en_1992 import materials, methods
from rccheck.codes.en_1992.beam_column.shear import SHEAR, calculate_concrete_shear_strength, calculate_truss_strengths
from rccheck.core.arithmetic import clamp, maximum, minimum
from rccheck.core.calculation_log import CalculationLog
from rccheck.core.units import FORCE
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.model.loads import Load, get_magnitude

_UNREINFORCED_SHIFT_RATIO = 1 / 0.9
"""The shift al = d of a member without shear reinforcement, divided by z."""


def _is_end_support(context: BeamColumnSectionContext, load: Load) -> bool:
    return load.M is not None and (load.M == 0) & (get_magnitude(load.V) >= context.round_off.force)


def _check_tie_force(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    log = context.create_log(context.member.checks.shear)
    # Without bottom bars, a point of zero moment is the tip of a cantilever.
    web = SHEAR.build_web(context, 1 if 1 in context.faces else -1, load, log)
    concrete = materials.calculate_design_concrete(context, log)
    V, shift_ratio = log.record_input("V", get_magnitude(load.V), FORCE), _UNREINFORCED_SHIFT_RATIO
    if web.pw:
        hoop_strength = calculate_truss_strengths(context, web, concrete, log).hoops
        cot = log.record_result("cot_theta", clamp(V / hoop_strength, 1, 2.5), note="the minimum that the hoops allow")
        needs_hoops = calculate_concrete_shear_strength(web, concrete, CalculationLog()) < V
        shift_ratio = cot / 2 if needs_hoops else minimum(cot / 2, shift_ratio)
    tie_force = V * log.record_result("al/z", shift_ratio) + maximum(-log.record_input("N", load.N, FORCE), 0)
    capacity = web.at * materials.calculate_design_yield(context, log)
    return [CapacityResult(methods.END_SUPPORT, capacity, log, demand=log.record_step("demand", tie_force, FORCE))]


CHECK = Check(definitions.END_SUPPORT, _check_tie_force, (methods.END_SUPPORT,), _is_end_support, clause="9.2.1.4")
