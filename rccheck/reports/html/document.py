"""The parts that the full and the brief HTML report share."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from rccheck.core.messages import Message, Term
from rccheck.members.drawing.svg import Figure
from rccheck.pipeline.report import Report
from rccheck.reports.design_codes import build_strength_note
from rccheck.reports.html.basis import collect_method_usages, group_members_by_basis, tabulate_combinations
from rccheck.reports.html.durations import DurationRow, build_duration_rows
from rccheck.reports.html.key_plans import iter_key_plans
from rccheck.reports.html.materials import MaterialTable
from rccheck.reports.html.member_list import MemberList
from rccheck.reports.html.summary import MemberResultSummary, get_summary, summarize_member
from rccheck.reports.notices import SharedNotice
from rccheck.reports.overview import ListedMember, Overview
from rccheck.reports.schedule import SectionDrawings, build_schedule, sum_quantities
from rccheck.reports.view import DisplayOptions

MAX_FIRST_PAGE_FINDINGS = 12
BASIS_TITLE = Term("a heading: codes, materials and loads", "Basis")


class DurationTable(NamedTuple):
    name: str
    listed: ListedMember
    rows: list[DurationRow]


class Document:
    """The content of a report, apart from the pages and blocks of its members."""

    def __init__(self, report: Report, view: DisplayOptions) -> None:
        summaries = [
            checked if isinstance(checked, MemberResultSummary) else summarize_member(checked)
            for checked in report._members
        ]
        self.report, self.view = report, view
        self.overview = Overview(replace(report, _members=tuple(summaries)), view)
        self.members = members = self.overview.members
        self.shown_members = [listed for listed in members if listed.is_shown]
        self.is_single = len(members) <= 1
        self.system = members[0].system if members else "SI"
        self.materials, self.drawings = MaterialTable(), SectionDrawings()
        self.inputs = {listed.number: self.materials.register_member(listed) for listed in members}
        self.bases = group_members_by_basis(members, lists_requirements=view.brief)
        self.method_usages = collect_method_usages(members)
        self.combinations = tabulate_combinations(summaries)
        self.member_list = MemberList(members)
        self.schedule = build_schedule(self.shown_members)
        self.total_quantities = sum_quantities(entry.quantities for entry in self.schedule)
        self.key_plans: list[Figure] = list(iter_key_plans(self.overview))
        self.strength_note = build_strength_note(summaries)
        self.out_of_range_count = sum(
            counts.out_of_range for summary in summaries for counts in summary.counts_by_check.values()
        )
        self._fragments: dict[Hashable, Markup] = {}
        self.first_findings = self.overview.findings[:MAX_FIRST_PAGE_FINDINGS]
        self.other_findings = self.overview.findings[MAX_FIRST_PAGE_FINDINGS:]

    def cache_fragment(self, key: Hashable, caller: Callable[[], Markup]) -> Markup:
        """Return the body of a template's ``call`` block, which is rendered once for each ``key``."""
        if key not in self._fragments:
            self._fragments[key] = caller()
        return self._fragments[key]

    @cached_property
    def project(self) -> dict[str, str]:
        """The title block. If the input files give different values for a key, it has them all."""
        values: dict[str, dict[str, None]] = {}
        for key, value in self.report._project:
            values.setdefault(key, {})[value] = None
        return {key: " / ".join(texts) for key, texts in values.items()}

    @property
    def page_header(self) -> Sequence[str]:
        return [self.project[key] for key in ("name", "number", "revision", "date") if key in self.project]

    @property
    def notices(self) -> Iterable[tuple[str, Sequence[str]]]:
        """The text of each notice of the run, with the names of all members that share it."""
        return [
            (notice.message, notice.members) if isinstance(notice, SharedNotice) else (notice.text, ())
            for notice in self.report._run_notices
        ]

    @cached_property
    def duration_tables(self) -> list[DurationTable]:
        frames: dict[object, list[ListedMember]] = {}
        for listed in self.shown_members:
            if get_summary(listed).duration_results:
                identity = listed.identity
                frames.setdefault((identity.frame, identity.direction) if identity.position else listed, []).append(
                    listed
                )
        return [
            DurationTable(
                "/".join(filter(None, (parts[0].identity.frame[1], parts[0].identity.direction))),
                parts[0],
                build_duration_rows(get_summary(part).duration_results for part in parts),
            )
            for parts in frames.values()
        ]

    @cached_property
    def contents(self) -> dict[str, str]:
        """The title of each part after the first page, by its anchor."""
        has_basis = self.members or self.report._run_notices
        parts: list[tuple[str, str, object]] = [
            ("findings", Message("Further failures and unchecked results"), self.other_findings),
            ("basis", BASIS_TITLE, has_basis),
            ("members", Message("Member list"), not self.is_single),
            ("plans", Message("Key plans"), self.key_plans),
            ("schedule", Message("Reinforcement schedule"), self.schedule),
            ("durations", Message("Long-term and short-term results"), self.duration_tables),
            ("blocks", Message("Results by member"), self.view.brief and self.shown_members),
            ("calculations", Message("Calculations"), self.shown_members),
            ("methods", Message("Methods"), self.method_usages),
            ("inputs", Message("Input files"), True),
        ]
        if self.is_single:  # A single member's results follow the title block.
            parts.sort(key=lambda part: part[0] not in ("blocks", "calculations"))
        return {anchor: title for anchor, title, is_present in parts if is_present}
