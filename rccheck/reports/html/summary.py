"""The aggregates of a member's results that the HTML report needs.

For the brief report they are built in the worker process, so that the non-governing results can be freed early.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields
from typing import NamedTuple

from rccheck.checks.result import Result, ResultCounts, get_severity
from rccheck.core.messages import Tag, has_tag
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.reports.formatting import get_message_key
from rccheck.reports.html.durations import DurationResults, select_duration_results
from rccheck.reports.html.member_report import is_severe_warning
from rccheck.reports.overview import ListedMember


class WarningGroup(NamedTuple):
    """A group of warnings that differ only in their numeric values, represented by that of the most severe result."""

    text: str
    checks: list[str]
    load_case: str | None
    """Load case of the most severe result, or None if the warning is identical under several load cases."""
    load_count: int
    is_severe: bool


@dataclass(frozen=True)
class MemberResultSummary(CheckedMember):
    """A checked member that retains only each check's governing result, plus aggregates of the discarded results."""

    counts_by_check: dict[str, ResultCounts] = field(default_factory=dict)
    warning_groups: Sequence[WarningGroup] = ()
    """The groups of warnings to display, severe groups first.

    A warning that is not severe is omitted if it is tagged ``Tag.LIMIT`` or a governing result already has it.
    """
    methods: Sequence[tuple[str, str, str, str | None]] = ()
    """The distinct (check, method, basis, clause) tuples of all results."""
    duration_results: DurationResults = field(default_factory=dict)


def get_summary(listed: ListedMember) -> MemberResultSummary:
    assert isinstance(listed.checked_member, MemberResultSummary)
    return listed.checked_member


def summarize_member(checked_member: CheckedMember) -> MemberResultSummary:
    results = [result for result in checked_member.results if not result._is_comparison]
    field_values = {item.name: getattr(checked_member, item.name) for item in fields(CheckedMember)}
    field_values["results"] = tuple(checked_member.governing_results)
    methods = list(dict.fromkeys((result.check, result.method, result.basis, result.clause) for result in results))
    warning_groups = _group_warnings(
        results, checked_member.governing_results, checked_member.member._provenance.assumptions
    )
    return MemberResultSummary(
        **field_values,
        counts_by_check=_count_results_by_check(results),
        warning_groups=warning_groups,
        methods=methods,
        duration_results=select_duration_results(checked_member.member, results),
    )


def _count_results_by_check(results: Sequence[Result]) -> dict[str, ResultCounts]:
    results_by_check = defaultdict(list)
    for result in results:
        results_by_check[result.check].append(result)
    return {check: ResultCounts().add_results(check_results) for check, check_results in results_by_check.items()}


def _group_warnings(
    results: Sequence[Result], governing_results: Sequence[Result], assumptions: Sequence[str]
) -> list[WarningGroup]:
    """Group the warnings of ``results`` that differ only in their numeric values, severe groups first.

    A warning that is not severe is omitted if it is tagged ``Tag.LIMIT`` or one of ``governing_results`` has it. The
    warnings in ``assumptions`` are attached to every result, so a failed or unchecked result does not make them severe.
    """
    governing_keys = {get_message_key(warning) for result in governing_results for warning in result.warnings}
    occurrences_by_key: dict[tuple[Hashable, bool], list[tuple[Result, str]]] = {}
    for result in results:
        for warning in result.warnings:
            is_severe = has_tag(warning, Tag.AMBIGUOUS) or is_severe_warning(
                warning, [] if warning in assumptions else [result]
            )
            if is_severe or not (has_tag(warning, Tag.LIMIT) or get_message_key(warning) in governing_keys):
                occurrences_by_key.setdefault((get_message_key(warning), is_severe), []).append((result, warning))
    groups = []
    for (key, is_severe), occurrences in occurrences_by_key.items():
        if is_severe or (key, True) not in occurrences_by_key:
            governing_result, text = max(occurrences, key=lambda pair: get_severity(pair[0]))
            checks = list(dict.fromkeys(result.check for result, _ in occurrences))
            load_count = len({result.load_case for result, _ in occurrences})
            is_load_specific = load_count == 1 or any(other_text != text for _, other_text in occurrences)
            load_case = governing_result.load_case if is_load_specific else None
            groups.append(WarningGroup(text, checks, load_case, load_count, is_severe))
    return sorted(groups, key=lambda group: not group.is_severe)
