"""The HTML report: a single file that needs no network access, and prints on A4 with or without scripts."""

from rccheck.pipeline.report import Report
from rccheck.reports.html.document import Document
from rccheck.reports.html.durations import name_seismic_actions as prepare_member
from rccheck.reports.html.member_report import MemberReport
from rccheck.reports.html.page import render_page
from rccheck.reports.view import DisplayOptions

__all__ = ["prepare_member", "render_report"]


def render_report(report: Report, view: DisplayOptions) -> bytes:
    document = Document(report, view)
    member_reports = [
        MemberReport(listed.number, report._members[listed.number - 1], view) for listed in document.shown_members
    ]
    return render_page("report.html", document, member_reports)
