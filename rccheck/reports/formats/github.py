"""GitHub Actions annotations, which report each failure and error at the member's file and line."""

import math
from collections.abc import Iterator

from rccheck.core.diagnostics import SourceLocation
from rccheck.core.normalization import escape_control_characters
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.reports.formatting import (
    NOTHING_TO_VERIFY,
    format_result_line,
    format_summary_line,
    format_verdict,
    format_waiver,
    iter_remarks,
)
from rccheck.reports.view import DisplayOptions

_MESSAGE_ESCAPES = str.maketrans({"%": "%25"})
_PROPERTY_ESCAPES = str.maketrans({"%": "%25", ":": "%3A", ",": "%2C"})


def _format_annotation(level: str, location: SourceLocation | None, title: str, *lines: str) -> str:
    properties = {}
    if location:
        properties = {"file": location.file, "line": location.line, "col": None if location.cell else location.column}
    property_text = ",".join(
        f"{key}={escape_control_characters(str(value)).translate(_PROPERTY_ESCAPES)}"
        for key, value in (properties | {"title": title}).items()
        if value
    )
    message = "%0A".join(escape_control_characters(line).translate(_MESSAGE_ESCAPES) for line in lines)
    return f"::{level} {property_text}::{message}"


def _iter_member_annotations(
    checked_member: CheckedMember, view: DisplayOptions, strict: bool
) -> Iterator[tuple[float, str]]:
    """Yield each annotation with its severity: the ratio, infinity for a failure with none, and otherwise 0."""
    name, location = checked_member.member.name, checked_member.member._provenance.location
    system = view.get_unit_system(checked_member)
    suggestions = checked_member.suggestion_result.format_lines() if checked_member.suggestion_result else []
    # GitHub displays only a few annotations, so each check emits one, for its governing load.
    for result in view.select_results(checked_member, abridged=not view.verbose):
        is_failure = result.status in ("fail", "unchecked")
        if is_failure or (result.status == "pass" and not result.in_range):
            title = f"{name}: {result.check} {format_verdict(result)}"
            lines = (
                format_result_line(result, system),
                *iter_remarks(result, system),
                *(suggestions if is_failure else ()),
            )
            severity = (math.inf if result.status == "fail" else 0.0) if result.ratio is None else result.ratio
            yield severity, _format_annotation("error" if is_failure else "warning", location, title, *lines)
    if checked_member.status == "info" and (strict or not view.quiet):
        yield 0.0, _format_annotation("error" if strict else "warning", location, name, NOTHING_TO_VERIFY)
    for notice in () if view.quiet else checked_member.notices:
        yield 0.0, _format_annotation("notice", location, name, notice.message)


def render_report(report: Report, view: DisplayOptions) -> bytes:
    lines = [
        _format_annotation("error", error.location, error.field or "input error", error.located_message)
        for error in report.errors
    ]
    lines += [
        _format_annotation("error", SourceLocation(result.file), f"{result.check} UNCHECKED", *result.warnings)
        for result in report._coverage_results
    ]
    annotations = [
        annotation
        for checked_member in report._members
        for annotation in _iter_member_annotations(checked_member, view, report._is_strict)
    ]
    # GitHub shows the first ten annotations of each level per step.
    lines += [line for _, line in sorted(annotations, key=lambda annotation: -annotation[0])]
    lines += [_format_annotation("warning", None, "rccheck", str(notice)) for notice in report._run_notices]
    lines += [_format_annotation("notice", None, "rccheck", format_waiver(waiver)) for waiver in report.waivers]
    lines += [] if view.quiet else [report.scope]
    lines.append(format_summary_line(report.summary))
    return "\n".join(lines).encode() + b"\n"
