"""A member's rank for the structural characteristic factor Ds. The rank does not affect pass or fail status."""

from collections.abc import Callable, Iterator, Sequence
from copy import replace
from functools import partial
from typing import Any, NamedTuple, cast

from rccheck.checks import definitions
from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.codes.aij.beam_column import hinges
from rccheck.codes.aij.equations import stresses
from rccheck.codes.aij.methods import RANK, RANK_CLAUSE
from rccheck.codes.aij.options import is_long_term
from rccheck.core.arithmetic import maximum, minimum, to_number
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, get_failure_reason, is_above
from rccheck.core.columns import where
from rccheck.core.messages import Message
from rccheck.core.units import AREA, FORCE, LENGTH, RATIO, STRESS
from rccheck.formulas.shear.arakawa import calculate_arakawa_min_strength
from rccheck.formulas.wall.shear import calculate_hirosawa_min_strength
from rccheck.members.beam_column.context import BeamColumnSectionContext
from rccheck.members.beam_column.shear import build_shear_inputs
from rccheck.members.wall import checks as wall_checks
from rccheck.members.wall.context import WallContext
from rccheck.model.loads import GRAVITY_ACTIONS, Load, MemberLoads, get_magnitude
from rccheck.section import SolverError

_SHEAR_FAILURE_REASON = Message(
    "at collapse the member reaches its shear strength before flexural yield (this sets Ds, not the verdict)"
)


class RankEvaluation(NamedTuple):
    grades: dict[str, int]
    """The rank index that each quantity gives, from 0 for A to 3 for D."""
    has_shear_failure: bool
    stress_ratio: float
    """The mean shear stress at collapse divided by the concrete strength, τ / fc."""
    log: CalculationLog

    @property
    def grade(self) -> float:
        return where(self.has_shear_failure, 3, maximum(0, *self.grades.values()))

    @property
    def severity(self) -> float:
        """A number that increases with the grade, and then with the stress ratio."""
        return self.grade + self.stress_ratio / (1 + self.stress_ratio)


def _count_exceeded_limits(value: float, limits: Sequence[float]) -> int:
    return sum(is_above(value, limit) for limit in limits)


def _is_short_term(context: MemberContext[Any], load: Load) -> bool:
    return load.duration == "short" and not load.service


def _calculate_gravity_shear(context: BeamColumnSectionContext, load: Load) -> float:
    """Return the magnitude of the gravity shear in ``load``.

    A user-defined load cannot be split into actions, so the long-term loads at its station are used instead.
    """
    key = "V_cross" if context.is_rotated else "V"
    if load.is_combination:
        return abs(load.calculate_contribution(key, *GRAVITY_ACTIONS))
    long_term_loads = (other for other in load.member_loads if is_long_term(other) and other.at == load.at)
    return max((get_magnitude(getattr(other, key)) for other in long_term_loads), default=0.0)


def _evaluate_frame_rank(member_context: BeamColumnSectionContext, load: Load, plane: str) -> RankEvaluation:
    context = member_context if plane == "D" else member_context.rotated
    N, QL = load.N, _calculate_gravity_shear(context, load)
    member, layout, log = context.member, context.layout, context.create_log(context.member.get_check_options("rank"))
    length = log.record_input("L", member.clear_length or 0.0, LENGTH, "clear length")
    yield_moment_sum = context.get_cached(hinges.build_collapse_hinges).sum_yield_moments(N, log)
    Qm = log.record_result(
        "Qm", log.record_input("QL", QL, FORCE) + yield_moment_sum / length, FORCE, "at collapse, with 1.1 fy"
    )
    load = replace(load.member_loads.make_empty_load(), N=N)
    shear_inputs = [
        build_shear_inputs(context, sign, load, CalculationLog(), at_hinge=True) for sign in context.sway_signs
    ]
    strength = minimum(*(calculate_arakawa_min_strength(inputs, CalculationLog()) for inputs in shear_inputs))
    strength = log.record_result("Qsu", strength, FORCE, "by arakawa-min")
    b, fc = log.record_input("b", shear_inputs[0].b, LENGTH), log.record_input("fc", member.concrete.fc, STRESS)
    j = stresses.calculate_lever_arm(
        log.record_input("d", minimum(*(inputs.d for inputs in shear_inputs)), LENGTH), log
    )
    stress_ratio = log.record_result("tau/fc", Qm / (b * j * fc))
    if member.type == "beam":
        grades = {"τ/fc": _count_exceeded_limits(stress_ratio, (0.15, 0.2))}
    else:
        D = log.record_input("D", shear_inputs[0].D, LENGTH)
        at = log.record_input("at", maximum(*(inputs.at for inputs in shear_inputs)), AREA)
        axial_ratio = log.record_input("N", N, FORCE) / (log.record_input("A", layout.area, AREA) * fc)
        grades = {
            "τ/fc": _count_exceeded_limits(stress_ratio, (0.1, 0.125, 0.15)),
            "clear_length/D": _count_exceeded_limits(-log.record_result("L/D", length / layout.D), (-2.5, -2)),
            "N/(A fc)": _count_exceeded_limits(log.record_result("axial_ratio", axial_ratio), (0.35, 0.45, 0.55)),
            "pt": _count_exceeded_limits(log.record_result("pt", at / (b * D), RATIO), (0.008, 0.01)),
        }
    log.record_label("plane", plane)
    return RankEvaluation(grades, strength < Qm, stress_ratio, log)


def _calculate_frame_severity(context: BeamColumnSectionContext, load: Load, plane: str) -> float | None:
    is_ranked = context.member.clear_length and _is_short_term(context, load)
    return _evaluate_frame_rank(context, load, plane).severity if is_ranked else None


def _iter_frame_ranks(context: BeamColumnSectionContext, loads: MemberLoads) -> Iterator[RankEvaluation]:
    has_cross_forces = loads.has_any(lambda frame, load: _is_short_term(frame, load) and frame.has_cross_forces(load))
    for plane in "Db" if has_cross_forces else "D":
        if load := loads.select_maximum(_calculate_frame_severity, plane):
            yield _evaluate_frame_rank(context, load, plane)


def _is_wall_load_ranked(wall: WallContext, load: Load) -> bool:
    """Return whether ``load`` is short-term and has a shear span, which the shear at flexural strength needs."""
    has_load_span = get_magnitude(load.M) >= wall.round_off.moment and get_magnitude(load.V) >= wall.round_off.force
    return _is_short_term(wall, load) and bool(wall.member.shear_span or has_load_span)


def _evaluate_wall_rank(wall: WallContext, load: Load) -> RankEvaluation:
    shear_result = wall_checks.evaluate_failure_mode(wall, load, calculate_hirosawa_min_strength)
    inputs, log = wall.build_inputs(load)
    if (Vmu := shear_result.log.values.get("Vmu")) is None:
        raise MethodNotApplicableError(shear_result.log.warnings[-1])
    Vmu = log.record_result("Vmu", cast(float, Vmu) * (FORCE.result_scale or 1.0), FORCE, "shear at flexural strength")
    log.record_result(
        "Qsu", to_number(shear_result.capacity or 0.0), FORCE, Message("by {method}", method=shear_result.method.name)
    )
    stress_ratio = log.record_result("tau/fc", Vmu / (inputs.t * inputs.length * inputs.fc))
    grades = {"τ/fc": _count_exceeded_limits(stress_ratio, (0.2, 0.25))}
    return RankEvaluation(grades, shear_result.log.values["mode"] == "shear", stress_ratio, log)


def _calculate_wall_severity(wall: WallContext, load: Load) -> float | None:
    return _evaluate_wall_rank(wall, load).severity if _is_wall_load_ranked(wall, load) else None


def _iter_wall_ranks(wall: WallContext, loads: MemberLoads) -> Iterator[RankEvaluation]:
    if load := loads.select_maximum(_calculate_wall_severity):
        yield _evaluate_wall_rank(wall, load)


def _check_rank(
    prefix: str,
    iter_ranks: Callable[[Any, MemberLoads], Iterator[RankEvaluation]],
    context: MemberContext[Any],
    load: Load,
) -> list[CapacityResult]:
    try:
        evaluation = max(iter_ranks(context, load.member_loads), key=lambda item: item.severity, default=None)
    except (MethodNotApplicableError, SolverError) as error:
        log = context.create_log(context.member.get_check_options("rank"))
        log.add_warning(get_failure_reason(error))
        log.values["rank"] = None
        return [CapacityResult(RANK, None, log, is_advisory=True)]
    if evaluation is None:
        return []
    grades, has_shear_failure, _, log = evaluation
    log.record_label("rank", rank := prefix + "ABCD"[grade := int(evaluation.grade)])
    if grade:
        quantity = max(grades, key=grades.__getitem__)
        rationale = _SHEAR_FAILURE_REASON if has_shear_failure else Message("of its {quantity}", quantity=quantity)
        log.add_warning(Message("the rank is {rank}, because {rationale}", rank=rank, rationale=rationale))
    else:
        log.add_warning(Message("the rank is {rank}", rank=rank))
    return [CapacityResult(RANK, None, log, is_advisory=True)]


FRAME_CHECK = Check(definitions.RANK, partial(_check_rank, "F", _iter_frame_ranks), (RANK,), clause=RANK_CLAUSE)
WALL_CHECK = Check(definitions.RANK, partial(_check_rank, "W", _iter_wall_ranks), (RANK,), clause=RANK_CLAUSE)
