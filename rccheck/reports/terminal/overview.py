"""The summary by section that the terminal shows for a run of many members, within a number of lines."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from rccheck.core.messages import Message, PluralMessage, join_with_colons, join_with_commas, translate
from rccheck.core.normalization import escape_control_characters
from rccheck.readers.case_selection import format_names
from rccheck.reports.formatting import (
    STATUS_LABELS,
    STATUS_STYLES,
    format_member_count,
    format_member_status,
    format_ratio,
    format_verdict,
)
from rccheck.reports.overview import Finding, Overview, Utilization
from rccheck.reports.terminal.text import StyledLine, StyledText, align_table, measure_line_width, wrap_text

_MAX_NAMES_PER_FINDING = 6
_MIN_DETAILED_FINDINGS = 3


def render_overview(overview: Overview, width: int, max_line_count: int, *, quiet: bool) -> list[StyledLine]:
    """Return the counts and the findings, followed by the passing sections and the storey table if they fit."""
    counts = join_with_commas(
        Message("{count:,} {status}", count=count, status=format_member_status(status))
        for status, count in overview.status_counts.items()
    )
    title = join_with_colons(format_member_count(len(overview.members)), counts)
    lines: list[StyledLine] = [*wrap_text(title, width, style="bold"), []]
    passing_lines = [] if quiet else list(_render_passing_sections(overview, width))
    lines += _render_findings(overview.findings, width, max_line_count - len(lines) - len(passing_lines))
    lines += passing_lines
    table = [] if quiet else _render_storey_table(overview)
    if len(lines) + len(table) <= max_line_count and all(measure_line_width(line) <= width for line in table):
        lines += table
    return lines


def limit_lines(items: Sequence[str], width: int, max_line_count: int) -> list[StyledLine]:
    """Return a list of as many of ``items`` as fit in ``max_line_count`` lines, with the count of the others."""
    lines: list[StyledLine] = []
    for index, item in enumerate(items):
        item_lines = list(wrap_text(item, width, "  - "))
        if len(lines) + len(item_lines) > max_line_count - (index < len(items) - 1):
            more = Message("{count:,} more with --verbose", count=len(items) - index)
            return [*lines, *wrap_text(more, width, "  - ")]
        lines += item_lines
    return lines


def _render_finding(finding: Finding, width: int) -> Iterator[StyledLine]:
    result = finding.result
    verdict = translate(format_verdict(result))
    sections = format_names(finding.sections, _MAX_NAMES_PER_FINDING)
    check = result.check if result.ratio is None else f"{result.check} {format_ratio(result.ratio)}"
    is_single = finding.total_frame_count == 1
    heading = join_with_colons(sections, join_with_commas((check, "" if is_single else finding.frames_text)))
    prefix = f"{verdict}  "
    first, *others = wrap_text(heading, width, prefix, continuation_prefix="  ")
    yield [StyledText(verdict, STATUS_STYLES[result.status]), StyledText(first[0].text[len(verdict) :], "bold")]
    yield from others
    name = finding.governing.member.name
    location = join_with_commas(("" if finding.sections == [name] else name, finding.location_text))
    text = Message("{text} ({members})", text=finding.cause, members=location) if location else finding.cause
    yield from wrap_text(text, width, "  ") if text else ()


def _render_findings(findings: Sequence[Finding], width: int, max_line_count: int) -> list[StyledLine]:
    """Return as many of ``findings`` in detail as leave room to name the sections of the others."""
    blocks = [list(_render_finding(finding, width)) for finding in findings[: max(max_line_count, 0)]]
    detailed_count, name_count = len(blocks), max_line_count * width // 4
    while findings:
        lines = list(chain.from_iterable(blocks[:detailed_count]))
        if len(lines) < max_line_count or not detailed_count:
            lines += [*_render_remainder(findings, detailed_count, name_count, width), []]
            if len(lines) <= max_line_count or not (detailed_count or name_count > 1):
                return lines
            if detailed_count <= _MIN_DETAILED_FINDINGS and name_count > 1:
                name_count = name_count * 9 // 10
                continue
        detailed_count -= 1
    return []


def _render_remainder(
    findings: Sequence[Finding], detailed_count: int, name_count: int, width: int
) -> Iterator[StyledLine]:
    if omitted_count := len(findings) - detailed_count:
        message = PluralMessage(
            "{count:,} more cause with --verbose", "{count:,} more causes with --verbose", count=omitted_count
        )
        yield from wrap_text(message, width, style="bold")
    for status in ("fail", "unchecked"):
        named = _collect_sections(findings[:detailed_count], status, _MAX_NAMES_PER_FINDING)
        if names := [name for name in _collect_sections(findings, status) if name not in named]:
            label = Message("Also {verdict}", verdict=STATUS_LABELS[status])
            # Unchecked sections must not displace the failing ones.
            text = format_names(names, name_count if status == "fail" else min(name_count, 30))
            yield from wrap_text(join_with_colons(label, text), width, continuation_prefix="  ")


def _collect_sections(findings: Iterable[Finding], status: str, max_count: int | None = None) -> dict[str, None]:
    return dict.fromkeys(
        name for finding in findings if finding.result.status == status for name in finding.sections[:max_count]
    )


def _render_passing_sections(overview: Overview, width: int) -> Iterator[StyledLine]:
    names = [name for name, members in overview.sections.items() if all(item.status == "pass" for item in members)]
    if names:
        count = PluralMessage("{count:,} section passes", "{count:,} sections pass", count=len(names))
        yield from wrap_text(join_with_colons(count, format_names(names, 5)), width, "", "green", "  ")
        yield []


def _build_utilization_cell(utilization: Utilization | None) -> StyledText:
    if utilization is None:
        return StyledText("- ", "dim")
    has_label = utilization.ratio is None and utilization.status != "unchecked"
    text = translate(STATUS_LABELS[utilization.status]) if has_label else format_ratio(utilization.ratio)
    return StyledText(text + ("?" if utilization.status == "unchecked" else " "), STATUS_STYLES[utilization.status])


def _render_storey_table(overview: Overview) -> list[StyledLine]:
    if not overview.has_utilizations:
        return []
    titles = ["", *(f"{translate(name)} " for name in overview.type_names)]
    rows: list[StyledLine] = [
        [StyledText(title, "dim") for title in (*titles, "|", *titles[1:])],
        *(
            [
                StyledText(escape_control_characters(row.storey)),
                *(_build_utilization_cell(strength) for strength, _ in row.cells),
                StyledText("|", "dim"),
                *(_build_utilization_cell(detailing) for _, detailing in row.cells),
            ]
            for row in overview.storey_rows
        ),
    ]
    title = Message("Maximum utilization: strength | detailing (? unchecked)")
    return [[StyledText(translate(title), "bold")], *align_table(rows, "<" + ">" * (len(rows[0]) - 1), "  "), []]
