"""The ``--brief`` report: one block per member, and calculation steps for the governing member of each type."""

from dataclasses import replace

from rccheck.pipeline.checking import check_member
from rccheck.pipeline.report import Report
from rccheck.reports.html.brief.block import MemberBlock, SharedNotes
from rccheck.reports.html.document import Document
from rccheck.reports.html.durations import name_seismic_actions as prepare_member
from rccheck.reports.html.member_report import MemberReport
from rccheck.reports.html.page import render_page
from rccheck.reports.html.summary import summarize_member
from rccheck.reports.overview import ListedMember
from rccheck.reports.view import DisplayOptions

__all__ = ["prepare_member", "render_report", "summarize_member"]


def render_report(report: Report, view: DisplayOptions) -> bytes:
    document = Document(report, view)
    notes = SharedNotes(document.members)
    governing_members = _select_governing_members(document.shown_members)
    blocks = (
        MemberBlock(listed, notes)
        for members in document.overview.storeys.values()
        for listed in members
        if listed.is_shown
    )
    return render_page(
        "brief.html",
        document,
        [_build_detailed_report(listed, report, view) for listed in governing_members],
        blocks=view.track(blocks, len(document.shown_members), "Writing"),
        governing_members=governing_members,
        notes=notes,
    )


def _select_governing_members(members: list[ListedMember]) -> list[ListedMember]:
    members_by_type: dict[str, list[ListedMember]] = {}
    for listed in members:
        if listed.governing_result:
            members_by_type.setdefault(listed.member.type, []).append(listed)
    return [max(group, key=lambda listed: listed.display_priority) for group in members_by_type.values()]


def _build_detailed_report(listed: ListedMember, report: Report, view: DisplayOptions) -> MemberReport:
    """Recheck the member of ``listed`` with calculation steps recorded, and return its full report.

    All loads are rechecked, because a result may depend on loads other than its own.
    """
    checked = listed.checked_member
    rechecked = check_member(listed.member, replace(report._settings, explain=True))
    return MemberReport(
        listed.number,
        replace(rechecked, suggestion_result=checked.suggestion_result, notices=checked.notices),
        replace(view, quiet=False),
    )
