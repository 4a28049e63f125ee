"""The block that summarizes one member in the brief report, and the numbered notes that blocks share."""

from collections import Counter
from collections.abc import Iterable
from functools import cached_property

from rich.cells import cell_len

from rccheck.checks.result import Result
from rccheck.core.messages import Tag, has_tag
from rccheck.core.units import UnitSystem
from rccheck.model.loads import FORCE_KEYS
from rccheck.reports.design_codes import select_satisfied_rules
from rccheck.reports.formatting import get_message_key, iter_remarks
from rccheck.reports.html.inputs import FormattedLoadTable, build_load_table
from rccheck.reports.html.summary import MemberResultSummary, get_summary
from rccheck.reports.overview import ListedMember
from rccheck.reports.requirements import get_rule

_MIN_MEMBERS_PER_NOTE = 3
"""Minimum number of members that must share a remark for it to become a numbered note."""
_FORCE_DIGITS = 4
_LOAD_COLUMNS_WIDTH, _FORCE_COLUMN_WIDTH = 56, 7
_NEAR_END_FORCES = tuple(key for key in FORCE_KEYS if not key.endswith("_far"))


def _collect_remarks(summary: MemberResultSummary, system: UnitSystem) -> dict[str, list[str]]:
    """Map the notices and result remarks of ``summary`` to the names of the checks that produced them.

    A notice maps to an empty list. Remarks that are already in ``summary.warning_groups`` are omitted. A remark tagged
    ``Tag.LIMIT`` is included only if its result fails, because it is otherwise a detail of the calculation steps.
    """
    reported_keys = {get_message_key(group.text) for group in summary.warning_groups}
    checks_by_remark: dict[str, list[str]] = {notice.message: [] for notice in summary.notices}
    for result in summary.results:
        for remark in iter_remarks(result, system):
            is_relevant = result.status == "fail" or not has_tag(remark, Tag.LIMIT)
            if is_relevant and get_message_key(remark) not in reported_keys:
                checks_by_remark.setdefault(remark, []).append(result.check)
    return checks_by_remark


class SharedNotes:
    """Numbered remarks that several members share, so that each is printed once."""

    def __init__(self, members: Iterable[ListedMember]) -> None:
        counts: Counter[str] = Counter()
        self.remarks_by_member: dict[int, dict[str, list[str]]] = {}
        for listed in members:
            summary = get_summary(listed)
            minor_warnings = (group.text for group in summary.warning_groups if not group.is_severe)
            remarks = self.remarks_by_member[listed.number] = _collect_remarks(summary, listed.system)
            counts.update(dict.fromkeys((*remarks, *minor_warnings), 1))
        self.counts = {text: count for text, count in counts.items() if count >= _MIN_MEMBERS_PER_NOTE}
        self.numbers = {text: number for number, text in enumerate(self.counts, 1)}


class MemberBlock:
    def __init__(self, listed: ListedMember, notes: SharedNotes) -> None:
        summary = get_summary(listed)
        self.listed, self.checked_member, self.member, self.system = listed, summary, summary.member, listed.system
        self.satisfied_rules = select_satisfied_rules(
            result for result in summary.results if not summary.counts_by_check[result.check].out_of_range
        )
        self.rules_key = (
            self.system,
            *((rule.check, get_rule(rule), rule.demand, rule.capacity) for rule in self.satisfied_rules),
        )
        """A key that is equal for blocks whose satisfied rules read the same."""
        collapsed_checks = {result.check for result in self.satisfied_rules}
        self.results = [result for result in summary.results if result.check not in collapsed_checks]
        checks_by_remark = notes.remarks_by_member[listed.number]
        failed_checks = {result.check for result in summary.results if result.status == "fail"}
        self.remarks = {
            text: checks
            for text, checks in checks_by_remark.items()
            if text not in notes.numbers or (checks and failed_checks.issuperset(checks))
        }
        self.notes = sorted(notes.numbers[text] for text in checks_by_remark if text not in self.remarks)
        shared_groups = [
            group for group in summary.warning_groups if not group.is_severe and group.text in notes.numbers
        ]
        self.warning_groups = [group for group in summary.warning_groups if group not in shared_groups]
        self.other_notes = sorted(notes.numbers[group.text] for group in shared_groups)
        """Numbers of the notes that come from non-governing loads."""

    @cached_property
    def _force_table(self) -> FormattedLoadTable:
        governing_names = {result.load_case for result in self.results}
        names = self.member.loads.get_labels("name").tolist()
        loads = [self.member.loads[index] for index, name in enumerate(names) if name in governing_names]
        nonzero_keys = [key for key in _NEAR_END_FORCES if any(getattr(load, key) for load in loads)]
        return build_load_table(loads, self.system, _FORCE_DIGITS, keys=nonzero_keys)

    @cached_property
    def load_numbers(self) -> dict[str, int]:
        """The footnote number of each load case name, or an empty mapping if all names fit in the table rows."""
        names = dict.fromkeys(result.load_case for result in self.results if result.load_case)
        available_width = _LOAD_COLUMNS_WIDTH - _FORCE_COLUMN_WIDTH * len(self.force_columns)
        is_too_long = any(cell_len(name) > available_width for name in names)
        return {name: number for number, name in enumerate(names, 1)} if is_too_long else {}

    @cached_property
    def force_columns(self) -> list[tuple[str, str]]:
        return self._force_table.columns

    def get_forces(self, result: Result) -> list[str]:
        """Return the formatted forces of the load case of ``result``."""
        return dict(self._force_table.rows).get(result.load_case or "", [""] * len(self.force_columns))
