"""The list of members, with a column for each family of checks."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rccheck.checks.definitions import Category
from rccheck.checks.result import Result, get_severity
from rccheck.core.messages import Message, Term
from rccheck.reports.html.summary import get_summary
from rccheck.reports.overview import ListedMember

_MAX_COLUMNS = 6
_OTHERS = Message("others")
CHECK_FAMILY_CONTEXT = "a family of checks"


def get_check_family(check: str) -> str:
    """Return the family of ``check``: ``section.flexure.cross`` and ``wall.flexure`` both give flexure."""
    first, *rest = check.split(".")
    is_family_prefix = not rest or first in ("shear", "torsion", "bond", "detailing", "coverage", "anchorage")
    return (first if is_family_prefix else rest[0]).replace("_", " ")


class MemberListCell(NamedTuple):
    result: Result
    """The governing result of the check family."""
    marks: str
    """``*`` if any result of the family is out of range, and ``?`` if any is unchecked, under any load."""


class MemberList:
    def __init__(self, members: Sequence[ListedMember]) -> None:
        checks = [[result.check for result in listed.checked_member.governing_results] for listed in members]
        self.checks = sorted({check for member_checks in checks for check in member_checks})
        families = {
            result.check: "detailing" if result._category is Category.DETAILING else get_check_family(result.check)
            for listed in members
            for result in listed.checked_member.governing_results
        }
        counts = Counter(
            family for member_checks in checks for family in dict.fromkeys(map(families.get, member_checks))
        )
        listed = [family for family, _ in counts.most_common() if family]
        listed = listed if len(listed) <= _MAX_COLUMNS else listed[: _MAX_COLUMNS - 1]
        columns = sorted(listed, key=lambda family: (family == "detailing", -counts[family]))
        self.titles: list[str] = [Term(CHECK_FAMILY_CONTEXT, column) for column in columns]
        self.titles += [_OTHERS] if len(columns) < len(counts) else []
        self._column_indices = {
            check: columns.index(family) if family in columns else len(columns) for check, family in families.items()
        }

    def build_cells(self, listed: ListedMember) -> list[MemberListCell | None]:
        columns: list[list[Result]] = [[] for _ in self.titles]
        for result in listed.checked_member.governing_results:
            columns[self._column_indices[result.check]].append(result)
        return [_build_cell(listed, results) if results else None for results in columns]

    def format_check_statuses(self, listed: ListedMember) -> str:
        """Return the index in ``checks`` and the status of each check of ``listed``, for the page's filters."""
        results = listed.checked_member.governing_results
        return " ".join(f"{self.checks.index(result.check)}:{result.status}" for result in results)


def _build_cell(listed: ListedMember, results: Sequence[Result]) -> MemberListCell:
    counts_by_check = get_summary(listed).counts_by_check
    counts = [counts_by_check[result.check] for result in results]
    marks = "*" * any(item.out_of_range for item in counts) + "?" * any(item.unchecked for item in counts)
    return MemberListCell(max(results, key=get_severity), marks)
