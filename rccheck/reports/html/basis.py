"""Sections of the report that cover all members: design codes, methods and load combinations."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from rccheck.core.messages import Message, to_message
from rccheck.formulas.method import MethodMetadata
from rccheck.reports.calculation.steps import (
    describe_evidence,
    find_method_metadata,
    format_sentence,
    list_recalled_remarks,
)
from rccheck.reports.html.inputs import InputValue, iter_input_groups
from rccheck.reports.html.summary import MemberResultSummary, get_summary
from rccheck.reports.overview import ListedMember
lazy from rccheck.pipeline.design_codes import build_design_bases

_MAX_COMBINATIONS = 600
_LOAD_NAME_SUFFIX = re.compile(r" @ .*| \((?:\w+ (?:max|min)(?:, )?)+\)")


class MemberSubset(NamedTuple):
    """A set of members, described as all members of the types in ``complete_types`` plus those in ``other_members``."""

    complete_types: list[str]
    other_members: list[ListedMember]


class SharedBasis(NamedTuple):
    title: str | None
    """Title of the design code, or None for the group of members that have no design code."""
    options: list[InputValue]
    member_count: int
    subset: MemberSubset
    not_checked: list[tuple[list[str], MemberSubset | None]]
    """The design code requirements that are not checked, as (requirements, affected members) pairs.

    The second element is None if the requirements apply to all members with this design basis.
    """


def _build_subset(selected: Sequence[ListedMember], all_members: Sequence[ListedMember]) -> MemberSubset:
    type_counts = Counter(listed.type_name for listed in all_members)
    complete_types: list[str] = [
        type_name
        for type_name, count in Counter(listed.type_name for listed in selected).items()
        if count == type_counts[type_name]
    ]
    return MemberSubset(complete_types, [listed for listed in selected if listed.type_name not in complete_types])


def group_members_by_basis(members: Sequence[ListedMember], *, lists_requirements: bool) -> list[SharedBasis]:
    has_codes = any(listed.member.code for listed in members)
    bases = build_design_bases([listed.member for listed in members]) if has_codes else [None] * len(members)
    options_by_definition: dict[object, tuple[InputValue, ...]] = {}
    members_by_basis: dict[tuple[str | None, tuple[InputValue, ...]], dict[ListedMember, Sequence[Message]]] = {}
    for listed, basis in zip(members, bases, strict=True):
        if (key := listed.definition_key) not in options_by_definition:
            values = next(iter_input_groups(basis.options, "", listed.system)).values if basis else ()
            options_by_definition[key] = tuple(value._replace(is_default=False) for value in values)
        group = members_by_basis.setdefault((basis and basis.title, options_by_definition[key]), {})
        group[listed] = basis.not_checked if basis else ()
    return [
        SharedBasis(
            title,
            list(options),
            len(basis_members),
            _build_subset(list(basis_members), members),
            _group_unchecked_requirements(basis_members) if lists_requirements else [],
        )
        for (title, options), basis_members in members_by_basis.items()
    ]


def _group_unchecked_requirements(
    members: Mapping[ListedMember, Sequence[Message]],
) -> list[tuple[list[str], MemberSubset | None]]:
    members_by_requirement: dict[Message, list[ListedMember]] = {}
    for listed, not_checked in members.items():
        for requirement in dict.fromkeys(not_checked):
            members_by_requirement.setdefault(requirement, []).append(listed)
    requirements_by_members: dict[tuple[ListedMember, ...], list[str]] = {}
    for requirement, affected_members in sorted(members_by_requirement.items(), key=lambda pair: -len(pair[1])):
        requirements_by_members.setdefault(tuple(affected_members), []).append(requirement)
    return [
        (
            requirements,
            None if len(affected_members) == len(members) else _build_subset(affected_members, list(members)),
        )
        for affected_members, requirements in requirements_by_members.items()
    ]


class MethodUsage(NamedTuple):
    check: str
    method: str
    metadata: MethodMetadata | None
    bases: list[str]
    clauses: list[str]
    member_count: int


def collect_method_usages(members: Iterable[ListedMember]) -> list[MethodUsage]:
    uses: dict[tuple[str, str], list[tuple[str, str | None, int]]] = {}
    for listed in members:
        for check, method, basis, clause in get_summary(listed).methods:
            uses.setdefault((check, method), []).append((basis, clause, listed.number))
    usages = []
    for key in sorted(uses, key=lambda key: (key[0].startswith("detailing."), key)):
        bases, clauses, numbers = (list(filter(None, dict.fromkeys(column))) for column in zip(*uses[key], strict=True))
        usages.append(MethodUsage(*key, find_method_metadata(*key), bases, clauses, len(numbers)))
    return usages


class MethodSource(NamedTuple):
    text: str
    methods_by_evidence: dict[str, list[MethodMetadata]]
    recalled_remarks: dict[str, None]


def group_methods_by_source(methods: Iterable[MethodMetadata]) -> Iterable[MethodSource]:
    """Return each source of ``methods`` once, with what was verified and what is only recalled."""
    sources: dict[str, MethodSource] = {}
    for method in methods:
        source = sources.setdefault(method.source, MethodSource(format_sentence(to_message(method.source)), {}, {}))
        source.methods_by_evidence.setdefault(format_sentence(describe_evidence(method)), []).append(method)
        source.recalled_remarks.update(dict.fromkeys(map(to_message, list_recalled_remarks(method))))
    return sources.values()


class CombinationTable(NamedTuple):
    listed: list[tuple[str, int, int]]
    """One (name, member count, governing count) tuple per load combination.

    The counts are the number of members that have the combination, and the number in which it governs a check.
    """
    unlisted_count: int


def tabulate_combinations(summaries: Iterable[MemberResultSummary]) -> CombinationTable:
    """Count load combinations by name, ignoring station suffixes and the max/min suffix of envelope rows."""
    remove_suffix = cache(partial(_LOAD_NAME_SUFFIX.sub, ""))
    member_counts: Counter[str] = Counter()
    governing_counts: Counter[str] = Counter()
    for summary in summaries:
        combination_names = {name: remove_suffix(name) for name in summary.member.loads.get_labels("name").tolist()}
        member_counts.update(dict.fromkeys(combination_names.values(), 1))
        governing_counts.update(
            {combination_names[result.load_case] for result in summary.results if result.load_case in combination_names}
        )
    listed_names = set(sorted(member_counts, key=lambda name: -governing_counts[name])[:_MAX_COMBINATIONS])
    listed = [(name, count, governing_counts[name]) for name, count in member_counts.items() if name in listed_names]
    return CombinationTable(listed, len(member_counts) - len(listed))
