"""Bounds on a fact that the input does not give. A check passes only if it passes at the unfavourable bound."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any, NamedTuple

from rccheck.checks.result import FAIL, UNCHECKED
from rccheck.checks.result_table import Assessment
from rccheck.core.messages import Message, join_with_and
from rccheck.model.loads import Load

type Assumption = Callable[[Any, Load], tuple[Any, Load]]
"""A function that returns a context and a load in which the missing fact has one particular value."""
type Assessor = Callable[[Any, Load], list[Assessment]]
"""A function that runs a check on a context and a load. It returns nothing if the check does not apply."""


def assume_nothing(context: Any, load: Load) -> tuple[Any, Load]:
    return context, load


class MissingFact(NamedTuple):
    key: str
    """The input key that would settle the fact."""
    unfavourable: Sequence[Assumption]
    """The assumptions of which the worst is the unfavourable bound; empty if the input gives no such bound."""
    favourable: Sequence[Assumption]
    """The assumptions of which the best is the favourable bound."""
    note: Message | None
    """The warning that states the unfavourable bound; None if the check states it."""


def make_unbounded_fact(key: str) -> MissingFact:
    """Return a fact that has no unfavourable bound, so that a check that needs it cannot pass."""
    return MissingFact(key, (), [assume_nothing], None)


def make_missing_key_warning(keys: str) -> Message:
    return Message("the result depends on {keys}, which the input does not give", keys=keys)


def _get_severity(assessments: list[Assessment]) -> tuple[int, float]:
    return assessments[0].severity if assessments else (-1, 0.0)


def _assess_all(
    assess: Assessor, context: Any, load: Load, bounds: Sequence[Sequence[Assumption]]
) -> list[list[Assessment]]:
    outcomes = []
    for assumptions in product(*bounds):
        assumed_context, assumed_load = context, load
        for assume in assumptions:
            assumed_context, assumed_load = assume(assumed_context, assumed_load)
        outcomes.append(assess(assumed_context, assumed_load))
    return outcomes


def assess_within_bounds(assess: Assessor, context: Any, load: Load, facts: Sequence[MissingFact]) -> list[Assessment]:
    """Return the pass at the unfavourable bounds of ``facts``, else the failure at the favourable ones.

    If there is neither, return the result at the unfavourable bounds as unchecked.
    """
    if not facts:
        return assess(context, load)
    worst = max(_assess_all(assess, context, load, [fact.unfavourable for fact in facts]), key=_get_severity)
    if worst and worst[0].status >= UNCHECKED:
        best = min(_assess_all(assess, context, load, [fact.favourable for fact in facts]), key=_get_severity)
        if best and best[0].status >= UNCHECKED:
            best[0].is_bounded = bool(best[0].status == FAIL)
            return best
        settling_keys = [fact.key for fact in facts if facts[1:] and _is_settled_by(fact, assess, context, load, facts)]
        keys = join_with_and(dict.fromkeys(settling_keys[:1] or (fact.key for fact in facts)))
        worst[0].status, worst[0].is_bounded = UNCHECKED, True
        worst[0].log.add_warning(make_missing_key_warning(keys))
    for fact in facts if worst else ():
        if fact.note:
            worst[0].log.add_warning(fact.note)
    return worst


def _is_settled_by(fact: MissingFact, assess: Assessor, context: Any, load: Load, facts: Sequence[MissingFact]) -> bool:
    """Return whether the check can pass with only ``fact`` at its favourable bound."""
    bounds = [other.favourable if other is fact else other.unfavourable for other in facts]
    return min(map(_get_severity, _assess_all(assess, context, load, bounds)))[0] < UNCHECKED
