"""The output of ``rccheck diff``: a terminal table, Markdown or JSON."""

import json
from collections.abc import Iterator

from rccheck.core.normalization import escape_control_characters
from rccheck.readers.case_selection import format_names
from rccheck.reports.formats.markdown import escape_markdown
from rccheck.reports.formatting import STATUS_LABELS, STATUS_STYLES, format_count, format_ratio, format_waiver
from rccheck.reports.records import SCHEMA_VERSION, build_waiver_record
from rccheck.reports.terminal.text import StyledLine, StyledText, align_table, build_header_row, wrap_text
from rccheck.studies.revisions import CheckChange, GoverningResult, RevisionDiff

_MAX_LISTED_NAMES = 50


def _list_displayed_changes(diff: RevisionDiff) -> list[CheckChange]:
    """Return the changes that get a row, regressions first.

    An added or removed member is named instead. Only the regressions of an added member get a row too.
    """
    added, removed = set(diff.added_members), set(diff.removed_members)
    changes = [
        change
        for change in diff.changes
        if change.member not in removed and (change.is_regression or change.member not in added)
    ]
    return sorted(changes, key=lambda change: not change.is_regression)


def _build_cells(change: CheckChange) -> list[StyledText]:
    def build_side(result: GoverningResult | None) -> tuple[StyledText, StyledText]:
        if result is None:
            return StyledText("absent", "dim"), StyledText("")
        return StyledText(STATUS_LABELS[result.status], STATUS_STYLES[result.status]), StyledText(
            format_ratio(result.ratio, decimals)
        )

    ratios = [result.ratio for result in (change.old, change.new) if result and result.ratio is not None]
    decimals = 4 if len(ratios) == 2 and 0 < abs(ratios[0] - ratios[1]) < 0.01 else 2
    return [
        *(StyledText(escape_control_characters(text)) for text in (change.member, change.check)),
        *build_side(change.old),
        *build_side(change.new),
        StyledText("regression" if change.is_regression else "", "bold red"),
    ]


def _iter_notes(diff: RevisionDiff) -> Iterator[str]:
    for label, names in (("Added", diff.added_members), ("Removed", diff.removed_members)):
        if names:
            yield f"{label} {format_count(len(names), 'member')}: {format_names(names, _MAX_LISTED_NAMES)}"
    yield from (f"Newly {format_waiver(waiver)}" for waiver in diff.new_waivers)


def _format_summary(diff: RevisionDiff) -> str:
    if not diff.changes:
        return "No result changed."
    regressions = format_count(diff.regression_count, "regression")
    return f"{format_count(len(diff.changes), 'result')} changed, with {regressions}."


def render_diff_table(diff: RevisionDiff, width: int) -> Iterator[StyledLine]:
    if rows := list(map(_build_cells, _list_displayed_changes(diff))):
        yield from align_table([build_header_row("Member", "Check", "Old", "", "New", "", ""), *rows], "<<<><><")
        yield []
    for note in _iter_notes(diff):
        yield from wrap_text(note, width, continuation_prefix="  ")
    yield from wrap_text(_format_summary(diff), width, style="bold red" if diff.regression_count else "bold")


def render_diff_markdown(diff: RevisionDiff) -> bytes:
    lines = ["## rccheck diff", "", f"**{_format_summary(diff)}**"]
    if notes := [f"- {escape_markdown(note)}" for note in _iter_notes(diff)]:
        lines += ["", *notes]
    if changes := _list_displayed_changes(diff):
        lines += ["", "| Member | Check | Old | Ratio | New | Ratio | |", "|---|---|---|--:|---|--:|---|"]
        lines += [
            f"| {' | '.join(escape_markdown(cell.text) for cell in _build_cells(change))} |" for change in changes
        ]
    return "\n".join(lines).encode(errors="backslashreplace") + b"\n"


def render_diff_json(diff: RevisionDiff, utf8: bool) -> bytes:
    changes = [
        {
            "member": change.member,
            "check": change.check,
            "old_status": change.old and change.old.status,
            "new_status": change.new and change.new.status,
            "old_ratio": change.old and change.old.ratio,
            "new_ratio": change.new and change.new.ratio,
            "regression": change.is_regression,
        }
        for change in diff.changes
    ]
    document = {
        "schema_version": SCHEMA_VERSION,
        "summary": {"changes": len(changes), "regressions": diff.regression_count},
        "changes": changes,
        "added_members": diff.added_members,
        "removed_members": diff.removed_members,
        "new_waivers": list(map(build_waiver_record, diff.new_waivers)),
    }
    return json.dumps(document, indent=2, ensure_ascii=not utf8).encode(errors="backslashreplace") + b"\n"
