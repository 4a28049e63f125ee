"""Report notes on design codes and nominal strengths, and collapsing of satisfied detailing rules."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result, get_severity
from rccheck.core.messages import Message, join_sentences
from rccheck.core.units import MOMENT
from rccheck.pipeline.checked_member import CheckedMember


def build_strength_note(members: Collection[CheckedMember]) -> Message | None:
    """Return the note on the strengths of those of ``members`` that have no design code, or None if there are none."""
    is_nominal = {checked.member.is_nominal for checked in members if checked.member.code is None}
    nominal_note = Message("With code: nominal, flexural and axial strengths are unfactored.")
    default_note = Message("With no design code, default material factors apply: see --code.")
    return (
        join_sentences(nominal_note if True in is_nominal else "", default_note if False in is_nominal else "") or None
    )


def is_section_strength(result: Result) -> bool:
    """Return whether the note on strengths applies to ``result`` when its member has no code."""
    return result._quantity_type is MOMENT or result.basis == "analysis"


def list_unchecked_requirements(checked_member: CheckedMember) -> list[Message]:
    basis = checked_member.design_basis
    requirements = basis.not_checked if basis else ()
    return [
        Message("required by the code but not checked: {description}", description=requirement)
        for requirement in requirements
    ]


def _is_satisfied_rule(result: Result) -> bool:
    """Return whether ``result`` is a detailing rule that is satisfied and within its validity range.

    The rules of a member without loads have status ``info``; such a rule is satisfied if its ratio is at most 1.
    """
    is_satisfied = result.status == "pass" or (
        result.status == "info" and result.ratio is not None and result.ratio <= 1
    )
    return is_satisfied and result.in_range and result._category is Category.DETAILING


def select_satisfied_rules(results: Iterable[Result]) -> list[Result]:
    """Return the satisfied detailing results, or an empty list if they cover fewer than two rules."""
    satisfied_results = list(filter(_is_satisfied_rule, results))
    return satisfied_results if len({result.check for result in satisfied_results}) > 1 else []


def collapse_satisfied_rules(results: Sequence[Result]) -> list[Result]:
    """Return ``results`` with the satisfied detailing results replaced by one result that has their maximum ratio.

    Nothing is replaced if fewer than two rules are satisfied.
    """
    if not (satisfied_results := select_satisfied_rules(results)):
        return list(results)
    name = Message("detailing ({count} rules)", count=len({result.check for result in satisfied_results}))
    summary_result = replace(
        max(satisfied_results, key=get_severity), check=name, load_case=None, demand=None, capacity=None, clause=None
    )
    return [*(result for result in results if not _is_satisfied_rule(result)), summary_result]


def get_display_priority(result: Result) -> tuple[int, bool, float]:
    """Return a sort key for ``result`` that orders by status severity and then by ratio.

    At equal status severity, a satisfied detailing rule sorts below every other result, regardless of its ratio.
    """
    rank, ratio = get_severity(result)
    return rank, not _is_satisfied_rule(result), ratio
