"""The summary of a run that the report's first page and the terminal share."""

from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from rccheck.checks.definitions import Category
from rccheck.checks.result import STATUSES, Result, Status, get_severity
from rccheck.core.messages import (
    Message,
    PluralMessage,
    Tag,
    has_tag,
    join_with_commas,
    join_with_semicolons,
    to_message,
)
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.reports.design_codes import get_display_priority
from rccheck.reports.formatting import format_member_type, get_message_key
from rccheck.reports.identity import identify_member
from rccheck.reports.requirements import describe_shortfall, get_rule
from rccheck.reports.view import DisplayOptions

_MAX_CAUSE_WARNINGS = 2


class ListedMember:
    """A checked member with its number in the report, and its governing result."""

    def __init__(self, number: int, checked_member: CheckedMember, report: Report, view: DisplayOptions) -> None:
        self.number, self.checked_member, self.member = number, checked_member, checked_member.member
        self.status, self.system = checked_member.status, view.get_unit_system(checked_member)
        self.type_name, self.identity = format_member_type(self.member), identify_member(self.member)
        self.is_shown = not view.is_member_omitted(checked_member, report)
        self.definition_key = self.member._provenance.definition_key or number
        """A key that is equal for members that differ only in their names and loads."""
        self.anchor = f"{'b' if view.brief else 'm'}{number}"
        self.governing_result = max(checked_member.governing_results, key=get_display_priority, default=None)

    @property
    def display_priority(self) -> tuple[float, ...]:
        return get_display_priority(self.governing_result) if self.governing_result else ()


class Finding(NamedTuple):
    """The members that fail or are unchecked for one cause, represented by the most severe result."""

    result: Result
    governing: ListedMember
    cause: str
    """What is required and provided, or why the check has no result."""
    sections: list[str]
    frame_count: int
    total_frame_count: int
    """The number of frames that have these sections."""

    @property
    def frames_text(self) -> str:
        if self.total_frame_count == 1:
            return PluralMessage("{count:,} frame", "{count:,} frames", count=1)
        return Message("{count:,} of {total:,} frames", count=self.frame_count, total=self.total_frame_count)

    @property
    def location_text(self) -> str:
        """The load and the tension face of the most severe result."""
        face = self.result.values.get("tension_face")
        face_text = Message("{face} face in tension", face=to_message(str(face))) if face else ""
        return join_with_commas((self.result.load_case or "", face_text))


class Utilization(NamedTuple):
    """The most severe status and the maximum ratio of some results."""

    status: Status
    ratio: float | None
    governing: ListedMember


class StoreyRow(NamedTuple):
    storey: str
    cells: list[tuple[Utilization | None, Utilization | None]]
    """The utilizations in strength and in detailing, for each member type."""


class Overview:
    def __init__(self, report: Report, view: DisplayOptions) -> None:
        self.members = [
            ListedMember(number, checked_member, report, view)
            for number, checked_member in enumerate(report._members, 1)
        ]
        counts = Counter(listed.status for listed in self.members)
        self.status_counts = {status: counts[status] for status in reversed(STATUSES) if counts[status]}
        self.type_names = list(dict.fromkeys(listed.type_name for listed in self.members))

    @cached_property
    def sections(self) -> dict[str, list[ListedMember]]:
        """The members by section name."""
        sections: dict[str, list[ListedMember]] = {}
        for listed in self.members:
            sections.setdefault(listed.identity.section, []).append(listed)
        return sections

    @cached_property
    def storeys(self) -> dict[str, list[ListedMember]]:
        """The members by storey: from the top of a model, and otherwise in input order."""

        def get_depth(listed: ListedMember) -> float:
            placement = listed.member._provenance.placement
            return -placement.elevation if placement else 0.0

        storeys: dict[str, list[ListedMember]] = {}
        for listed in sorted(self.members, key=get_depth):
            storeys.setdefault(listed.identity.storey, []).append(listed)
        return storeys

    @cached_property
    def storey_rows(self) -> list[StoreyRow]:
        return [
            StoreyRow(storey, [_split_utilizations(members, type_name) for type_name in self.type_names])
            for storey, members in self.storeys.items()
        ]

    @property
    def has_utilizations(self) -> bool:
        return any(cell for row in self.storey_rows for pair in row.cells for cell in pair)

    @cached_property
    def findings(self) -> list[Finding]:
        """The failures and unchecked results by section and cause, the most severe first.

        Sections whose causes read the same share a finding.
        """
        by_section: dict[Hashable, list[tuple[Result, ListedMember]]] = {}
        for listed in self.members:
            for result in listed.checked_member.governing_results:
                if result.status in ("fail", "unchecked"):
                    reason = get_rule(result) if result.status == "fail" else _get_reason_key(result, listed)
                    key = listed.identity.frame[0], listed.identity.section_part, result.check, result.status, reason
                    by_section.setdefault(key, []).append((result, listed))
        by_cause: dict[tuple[str, Status, str], list[tuple[Result, ListedMember]]] = {}
        for occurrences in by_section.values():
            result, listed = max(occurrences, key=lambda pair: get_severity(pair[0]))
            cause = _describe_cause(result, listed)
            by_cause.setdefault((result.check, result.status, cause), []).extend(occurrences)
        findings = [self._build_finding(cause, occurrences) for (*_, cause), occurrences in by_cause.items()]
        return sorted(findings, key=lambda finding: get_severity(finding.result), reverse=True)

    def _build_finding(self, cause: str, occurrences: Sequence[tuple[Result, ListedMember]]) -> Finding:
        result, governing = max(occurrences, key=lambda pair: get_severity(pair[0]))
        identities = [listed.identity for _, listed in occurrences]
        groups = {(listed.identity.section, listed.type_name, listed.identity.frame[0]) for _, listed in occurrences}
        frames = {
            listed.identity.frame
            for section, type_name, file in groups
            for listed in self.sections[section]
            if (listed.type_name, listed.identity.frame[0]) == (type_name, file)
        }
        sections = list(dict.fromkeys(identity.section_part for identity in identities))
        return Finding(result, governing, cause, sections, len({item.frame for item in identities}), len(frames))


def _list_reasons(result: Result, listed: ListedMember) -> list[str]:
    """Return the last warnings of ``result``, which give the reason for its status."""
    assumptions = listed.member._provenance.assumptions
    warnings = [text for text in result.warnings if text not in assumptions and not has_tag(text, Tag.LIMIT)]
    return warnings[-_MAX_CAUSE_WARNINGS:]


def _get_reason_key(result: Result, listed: ListedMember) -> Hashable:
    return tuple(map(get_message_key, _list_reasons(result, listed)[-1:]))


def _describe_cause(result: Result, listed: ListedMember) -> str:
    reasons = _list_reasons(result, listed)
    if result.status == "unchecked" and result.in_range:
        return reasons[-1] if reasons else ""
    return describe_shortfall(result, listed.system) or join_with_semicolons(reasons)


def _split_utilizations(
    members: Iterable[ListedMember], type_name: str
) -> tuple[Utilization | None, Utilization | None]:
    groups: tuple[list[tuple[Result, ListedMember]], ...] = [], []
    for listed in members:
        for result in listed.checked_member.governing_results if listed.type_name == type_name else ():
            if result.status != "info":
                groups[result._category is Category.DETAILING].append((result, listed))
    return _find_utilization(groups[0]), _find_utilization(groups[1])


def _find_utilization(results: Sequence[tuple[Result, ListedMember]]) -> Utilization | None:
    if not results:
        return None
    governing_result, listed = max(results, key=lambda pair: get_severity(pair[0]))
    ratio = max((result.ratio for result, _ in results if result.ratio is not None), default=None)
    # A failure with no ratio must not appear with the ratio of a result that passes.
    return Utilization(
        governing_result.status, None if governing_result.status == "fail" and (ratio or 0) <= 1 else ratio, listed
    )
