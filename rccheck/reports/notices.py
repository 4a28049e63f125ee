"""Merging of the identical notices of several members."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from rccheck.core.diagnostics import Notice
from rccheck.core.messages import Message, join_with_colons
from rccheck.pipeline.report import Report
from rccheck.readers.case_selection import format_names

_MAX_LISTED_MEMBERS = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class SharedNotice(Notice):
    """A notice about several members. ``file`` is None unless they are all in one file."""

    members: tuple[str, ...]
    is_from_checks: bool
    """Whether it arose in checking the members, and not in reading them."""

    @property
    def text(self) -> Message:
        names = format_names(self.members, _MAX_LISTED_MEMBERS)
        text = Message("{text} ({members})", text=self.message, members=names)
        return text if self.is_from_checks else join_with_colons(self.file, text)


def _find_shared_notices(notices: Iterable[Notice], *, is_from_checks: bool) -> dict[str, SharedNotice]:
    """Return a notice for each message that several of ``notices`` have."""
    groups: dict[str, list[Notice]] = {}
    for notice in notices:
        if notice.member:
            groups.setdefault(notice.message, []).append(notice)
    return {
        message: SharedNotice(
            message,
            group[0].file if len({notice.file for notice in group}) == 1 else None,
            members=tuple(notice.member or "" for notice in group),
            is_from_checks=is_from_checks,
        )
        for message, group in groups.items()
        if len(group) > 1
    }


def merge_notices(report: Report) -> Report:
    """Return ``report`` with one notice of the run in place of the identical notices of several members."""
    shared = _find_shared_notices(report._run_notices, is_from_checks=False)
    merged = (shared.get(notice.message, notice) if notice.member else notice for notice in report._run_notices)
    run_notices = tuple(dict.fromkeys(merged))
    member_notices = (notice for checked in report._members for notice in checked.notices)
    shared = _find_shared_notices(member_notices, is_from_checks=True)
    members = tuple(
        replace(checked, notices=tuple(notice for notice in checked.notices if notice.message not in shared))
        if checked.notices
        else checked
        for checked in report._members
    )
    return replace(report, _members=members, _run_notices=(*run_notices, *shared.values()))


def is_from_checks(notice: Notice) -> bool:
    return isinstance(notice, SharedNotice) and notice.is_from_checks
