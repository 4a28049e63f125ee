"""The minimum reinforcement of a loaded beam or column that has no design code."""

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.registry import Check
from rccheck.core.arithmetic import maximum, minimum
from rccheck.core.calculation_log import is_below
from rccheck.core.messages import Message
from rccheck.core.units import AREA, MOMENT
from rccheck.formulas.analysis import MINIMUM_REINFORCEMENT
from rccheck.members.beam_column.context import FACE_LABELS, BeamColumnSectionContext
from rccheck.members.beam_column.flexure.assumptions import calculate_cracking_moment
from rccheck.model.layout import FACE_NAMES, Sign
from rccheck.model.loads import DEMAND_KEYS, Load

_MIN_COLUMN_STEEL_RATIO = 0.002


def _has_factored_demand(context: BeamColumnSectionContext, load: Load) -> bool:
    return not load.service and any(map(load.has_demand, DEMAND_KEYS))


def _is_applicable(context: BeamColumnSectionContext, load: Load) -> bool:
    return context.uses_default_factors and load.member_loads.has_any(_has_factored_demand)


def _calculate_strength(context: BeamColumnSectionContext, sign: Sign, N: float) -> float:
    points = context.has_tension_bars(sign) and context.get_analysis(sign).solve_key_points(N)
    return points.peak.moment if points else 0.0


def _calculate_face_moment(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    """Return the maximum moment of ``load`` that puts the face ``sign`` in tension, or None if there is none.

    An implied moment acts on the stronger face.
    """
    moment = maximum(sign * (0.0 if load.M is None else load.M), sign * (0.0 if load.M_far is None else load.M_far))
    if load.M is None and _calculate_strength(context, sign, 0.0) >= _calculate_strength(context, -sign, 0.0):
        moment = maximum(moment, context.get_moment(load))
    return moment if not load.service and moment >= context.round_off.moment else None


def _calculate_utilization(context: BeamColumnSectionContext, load: Load, sign: Sign) -> float | None:
    moment = _calculate_face_moment(context, load, sign)
    strength = moment and _calculate_strength(context, sign, load.N)
    return moment / strength if moment and strength and strength > 0 else None


def _check_beam_face(context: BeamColumnSectionContext, load: Load, sign: Sign) -> CapacityResult | None:
    """Return the result of the face ``sign``; None if it is not in tension, or if flexure has no strength there."""
    if not (
        context.has_tension_bars(sign) and (moment := load.member_loads.find_maximum(_calculate_face_moment, sign))
    ):
        return None
    log, strength = context.create_log(context.member.checks.detailing), _calculate_strength(context, sign, 0.0)
    cracking_moment = log.record_result("Mcr", calculate_cracking_moment(context, sign), MOMENT)
    if is_below(strength, cracking_moment):
        if not (governing := load.member_loads.select_maximum(_calculate_utilization, sign)):
            return None
        moment = _calculate_face_moment(context, governing, sign) or 0.0
        strength = _calculate_strength(context, sign, governing.N)
    demand = minimum(cracking_moment, 4 * log.record_input("M_load", moment, MOMENT) / 3)
    log.record_label("rule", Message("the minimum reinforcement at the {face} face", face=FACE_LABELS[sign]))
    warning = Message("the strength is below both the cracking moment and 4/3 of the demand")
    log.add_warning(warning, is_below(strength, demand))
    strength, demand = log.record_input("Mu", strength, MOMENT), log.record_step("demand", demand, MOMENT)
    return CapacityResult(MINIMUM_REINFORCEMENT, strength, log, demand, quantity_type=MOMENT)


def _check_min_steel(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    if context.member.type == "beam":
        results = [result for sign in FACE_NAMES if (result := _check_beam_face(context, load, sign))]
        return sorted(results, key=lambda result: (result.demand or 0.0) / (result.capacity or 1.0))[-1:]
    log, layout = context.create_log(context.member.checks.detailing), context.layout
    log.record_label("rule", Message("minimum column reinforcement"))
    demand = log.record_step("demand", _MIN_COLUMN_STEEL_RATIO * log.record_input("Ag", layout.area, AREA), AREA)
    area = log.record_input("Ast", layout.steel_area, AREA)
    return [CapacityResult(MINIMUM_REINFORCEMENT, area, log, demand, quantity_type=AREA)]


def _check_min_hoops(context: BeamColumnSectionContext, load: Load) -> list[CapacityResult]:
    """Return a failure for a column that has neither hoops nor a tube, and otherwise nothing."""
    member = context.member
    if member.type == "beam" or member.hoops or member.tube:
        return []
    log = context.create_log(member.checks.detailing)
    log.add_warning(Message("a loaded column needs hoops"))
    return [CapacityResult(MINIMUM_REINFORCEMENT, 0.0, log, is_forced_failure=True)]


CHECKS = (
    Check(definitions.MIN_STEEL, _check_min_steel, (MINIMUM_REINFORCEMENT,), _is_applicable),
    Check(definitions.MIN_HOOPS, _check_min_hoops, (MINIMUM_REINFORCEMENT,), _is_applicable),
)
