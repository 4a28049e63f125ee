"""Detection of check results that depend on an ambiguous input value."""

from copy import replace
from typing import Any

from rccheck.checks.capacity import CapacityResult
from rccheck.checks.context import MemberContext
from rccheck.checks.registry import Check
from rccheck.core.calculation_log import MethodNotApplicableError
from rccheck.model.loads import Load
from rccheck.model.member import InputAmbiguity
from rccheck.section import SolverError


def _make_comparison_key(result: CapacityResult) -> tuple[object, ...]:
    """Return the fields of ``result`` that determine the check's status."""
    numbers = (None if value is None else float(value) for value in (result.capacity, result.demand))
    return (
        result.method,
        result.is_comparison,
        result.is_advisory,
        result.is_forced_failure,
        result.log.in_range,
        *numbers,
    )


def find_relevant_ambiguities(
    result: CapacityResult, check: Check[Any], context: MemberContext[Any], load: Load
) -> list[InputAmbiguity]:
    """Return the member's input ambiguities on which ``result`` depends.

    ``check`` is rerun for ``load`` with each ambiguity's alternative value, and the ambiguity is relevant if the result
    changes. Checks therefore do not have to declare which inputs they use. An ambiguity without an alternative value is
    always relevant, and one whose effect is ``notice`` never is.
    """

    def is_result_affected(*subset: InputAmbiguity) -> bool:
        try:
            alternative = context.get_alternative_context(subset)
            member_loads = load.member_loads.copy_with_context(alternative)
            alternative_results = check.calculate(alternative, replace(load, member_loads=member_loads))
            return _make_comparison_key(result) not in map(_make_comparison_key, alternative_results)
        except MethodNotApplicableError, SolverError, ArithmeticError:
            return True

    ambiguities = [ambiguity for ambiguity in context.provenance.ambiguities if ambiguity.effect != "notice"]
    with_alternative = [ambiguity for ambiguity in ambiguities if ambiguity.alternative]
    relevant = [ambiguity for ambiguity in with_alternative if is_result_affected(ambiguity)]
    # A bound can mask each of two changes separately, but not both together.
    if not relevant and with_alternative[1:] and is_result_affected(*with_alternative):
        relevant = with_alternative
    return [ambiguity for ambiguity in ambiguities if not ambiguity.alternative or ambiguity in relevant]
