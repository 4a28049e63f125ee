"""The terminal report: one block per member, and a summary line."""

import sys
from collections.abc import Iterator, Sequence
from itertools import groupby

from rccheck.checks.result import Result
from rccheck.core.diagnostics import Notice
from rccheck.core.messages import Message, PluralMessage, Tag, has_tag, join_with_colons, join_with_commas, translate
from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import UnitSystem
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.reports.comparison import render_comparison
from rccheck.reports.design_codes import (
    build_strength_note,
    collapse_satisfied_rules,
    is_section_strength,
    list_unchecked_requirements,
)
from rccheck.reports.formatting import (
    STATUS_LABELS,
    STATUS_STYLES,
    UNCHECKED_INPUT_TITLE,
    WAIVERS_TITLE,
    describe_member,
    format_check_label,
    format_member_verdict,
    format_ratio,
    format_result_value,
    format_summary_line,
    format_verdict,
    format_waiver,
    get_capacity_title,
    get_display_unit,
    get_translation_note,
    iter_remarks,
)
from rccheck.reports.identity import identify_member
from rccheck.reports.notices import is_from_checks
from rccheck.reports.overview import Overview
from rccheck.reports.requirements import iter_shortfalls
from rccheck.reports.terminal.overview import limit_lines, render_overview
from rccheck.reports.terminal.text import (
    StyledLine,
    StyledText,
    align_row,
    build_header_row,
    measure_column_widths,
    measure_line_width,
    render_lines,
    wrap_text,
)
from rccheck.reports.terminal.widths import localize_unit_symbols, measure_text_width, use_width_function
from rccheck.reports.view import MAX_UNABRIDGED_ROWS, DisplayOptions
lazy from rccheck.reports.terminal.explain import render_explanation

MAX_RESULT_COUNT = MAX_UNABRIDGED_ROWS
_LAYOUT, _INDENT = "<>>=><<", "  "
_MAX_LISTED_MEMBERS = 12
_MAX_LIST_FRACTION = 8
"""Each list after the summary by section takes at most this fraction of the lines: one in eight."""


def render_report(report: Report, view: DisplayOptions) -> str:
    with use_width_function(view.width_function):
        if view.max_line_count is None:
            return render_lines(_iter_report_lines(report, view), view)
        return render_lines(_build_summary_lines(report, view, view.max_line_count), view)


def _build_summary_lines(report: Report, view: DisplayOptions, max_line_count: int) -> list[StyledLine]:
    hint = Message("Add --member NAME or --verbose to see each member's results.")
    notices = [*filter(is_from_checks, report._run_notices), *(n for item in report._members for n in item.notices)]
    lines = [
        *_render_lists(report, notices, view.width, max_line_count // _MAX_LIST_FRACTION),
        *_render_closing_lines(report, view, has_strengths=True),
        *wrap_text(hint, view.width),
    ]
    return [*render_overview(Overview(report, view), view.width, max_line_count - len(lines), quiet=view.quiet), *lines]


def _iter_report_lines(report: Report, view: DisplayOptions) -> Iterator[StyledLine]:
    abridged, has_strengths = view.is_abridged(report), False
    for checked_member in report._members:
        results = view.select_results(checked_member, abridged)
        fails_strict = report._is_strict and checked_member.status == "info"
        if results or checked_member.notices or not view.quiet or fails_strict:
            has_strengths = has_strengths or (not checked_member.member.code and any(map(is_section_strength, results)))
            yield from _render_member(checked_member, results, view, abridged)
            yield []
    yield from _render_lists(report, list(filter(is_from_checks, report._run_notices)), view.width)
    yield from _render_closing_lines(report, view, has_strengths=has_strengths)
    has_suggestions = any(checked_member.suggestion_result for checked_member in report._members)
    if report.summary["fail"] and not view.explain and not has_suggestions:
        hint = Message("Add --explain to see the calculation steps, or --suggest for changes that pass.")
        yield from wrap_text(hint, view.width)


def _render_closing_lines(report: Report, view: DisplayOptions, *, has_strengths: bool) -> Iterator[StyledLine]:
    yield from wrap_text(report.scope, view.width, style="dim") if report._members and not view.quiet else ()
    if has_strengths and (note := build_strength_note(report._members)):
        yield from wrap_text(note, view.width, style="dim")
    if note := get_translation_note():
        yield from wrap_text(note, view.width, style="dim")
    if view.verbose:
        for file in report._skipped_files:
            message = Message("Skipped, as it describes no member: {file}", file=file)
            yield from wrap_text(message, view.width, style="dim")
    yield from _render_failure_modes(report, view)
    summary, exit_code = report.summary, report.exit_code
    style = "bold red" if exit_code else "bold green" if summary["pass"] else "bold"
    yield from wrap_text(format_summary_line(summary), view.width, style=style)
    if report._is_strict and summary["nothing_to_verify"]:
        yield from wrap_text(Message("With --strict, a member with nothing to verify fails the run."), view.width)


def _render_lists(
    report: Report, notices: Sequence[Notice], width: int, max_line_count: int = sys.maxsize
) -> Iterator[StyledLine]:
    """Yield the unchecked input, the waivers and ``notices``, each list in at most ``max_line_count`` lines."""
    verdict = StyledText(f"  {translate(STATUS_LABELS['unchecked'])}", STATUS_STYLES["unchecked"])
    gaps = [join_with_colons(result.check, result.file, *result.warnings) for result in report._coverage_results]
    for title, suffix, items in (
        (UNCHECKED_INPUT_TITLE, [verdict], gaps),
        (WAIVERS_TITLE, [], list(map(format_waiver, report.waivers))),
        (Message("Notices"), [], [notice.text for notice in notices]),
    ):
        if items:
            yield [StyledText(translate(title), "bold"), *suffix]
            yield from limit_lines(items, width, max_line_count)
            yield []


def _render_failure_modes(report: Report, view: DisplayOptions) -> Iterator[StyledLine]:
    """Yield a message that counts and names the members that reach shear strength before flexural strength at N = 0.

    Nothing is yielded unless at least two shear results report a failure mode, as for a building model without loads.
    """
    shear_results = [result for result in report.results if result.check == "shear" and "mode" in result.values]
    if len(shear_results) > 1:
        shear_critical_names = [result.member for result in shear_results if result.values["mode"] == "shear"]
        ending = ", ..." if len(shear_critical_names) > _MAX_LISTED_MEMBERS else "."
        names = ", ".join(shear_critical_names[:_MAX_LISTED_MEMBERS]) + ending
        if shear_critical_names:
            message = Message(
                "At N = 0, {count} of {total} members reach shear strength first: {names}",
                count=len(shear_critical_names),
                total=len(shear_results),
                names=names,
            )
        else:
            message = Message("At N = 0, none of {total} members reach shear strength first.", total=len(shear_results))
        yield from wrap_text(message, view.width)


def _render_member(
    checked_member: CheckedMember, results: Sequence[Result], view: DisplayOptions, abridged: bool
) -> Iterator[StyledLine]:
    system = view.get_unit_system(checked_member)
    yield from _render_title(checked_member, view.width)
    if results:
        listed_results = results if view.verbose else collapse_satisfied_rules(results)
        yield from _render_results_table(listed_results, system, view.width)
    yield from _render_remarks(results, system, view)
    for result, shortfall in iter_shortfalls(checked_member, system):
        yield from wrap_text(join_with_colons(format_check_label(result), shortfall), view.width, "  - ")
    for message in [
        *(notice.message for notice in checked_member.notices),
        *(_describe_omitted_results(checked_member, results) if abridged else ()),
        *(list_unchecked_requirements(checked_member) if view.verbose else ()),
    ]:
        yield from wrap_text(message, view.width, "  - ", "dim")
    for result in results:
        if alternatives := checked_member.get_comparison_results(result):
            yield []
            yield from render_comparison(result, alternatives, system, view)
    if view.explain:
        governing_results = (result for result in results if result in checked_member.governing_results)
        for result in results if view.verbose else governing_results:
            yield []
            yield from render_explanation(result, system, view)
    if checked_member.suggestion_result:
        yield []
        for index, text in enumerate(checked_member.suggestion_result.format_lines()):
            yield from wrap_text(text, view.width, f"    {index}. " if index else "  ", "" if index else "bold")


def _render_title(checked_member: CheckedMember, width: int) -> Iterator[StyledLine]:
    member, location = checked_member.member, checked_member.member._provenance.location
    verdict = translate(format_member_verdict(checked_member))
    line_suffix = f":{location.line}" if location.line else ""
    description = join_with_commas((describe_member(member), identify_member(member).grid_label))
    location_text = f"{translate(description)}, {location.file}{line_suffix}"
    line = [
        StyledText(escape_control_characters(member.name), "bold"),
        StyledText("  "),
        StyledText(verdict, STATUS_STYLES[checked_member.status]),
    ]
    full_line = [*line, StyledText(f"  {escape_control_characters(location_text)}", "dim")]
    if measure_line_width(full_line) <= width:
        yield full_line
        return
    yield from (
        [line] if measure_line_width(line) <= width else wrap_text(f"{member.name}  {verdict}", width, style="bold")
    )
    yield from wrap_text(location_text, width, _INDENT, "dim")


def _build_cells(result: Result, system: UnitSystem) -> StyledLine:
    has_values = result.capacity is not None or result.demand is not None
    return [
        StyledText(translate(result.check)),
        StyledText(format_result_value(result, result.demand, system)),
        StyledText(format_result_value(result, result.capacity, system)),
        StyledText(localize_unit_symbols(get_display_unit(result, system)) if has_values else ""),
        StyledText(format_ratio(result.ratio)),
        StyledText(translate(format_verdict(result)), STATUS_STYLES[result.status]),
        StyledText(result.method),
    ]


def _render_results_table(results: Sequence[Result], system: UnitSystem, width: int) -> Iterator[StyledLine]:
    lines = [_build_cells(result, system) for result in results]
    header = build_header_row(
        Message("Check"),
        Message("Demand"),
        get_capacity_title(results),
        "",
        Message("Ratio"),
        Message("Result"),
        Message("Method"),
    )
    widths = measure_column_widths([header, *lines])
    longest_line = max(lines, key=lambda line: measure_text_width(line[-1].text))

    def measure_overflow(gap: int) -> int:
        return measure_line_width(align_row(longest_line, widths, _LAYOUT, _INDENT, gap)) - width

    # On overflow, narrow the column gaps; if that is not enough, move long check names to their own line.
    gap = 1 if measure_overflow(2) > 0 else 2
    if measure_overflow(gap) > 0:
        available_width = widths[0] - measure_overflow(gap)
        widths[0] = max(
            measure_text_width(line[0].text)
            for line in (header, *lines)
            if line is header or measure_text_width(line[0].text) <= available_width
        )
    yield align_row(header, widths, _LAYOUT, _INDENT, gap)
    has_load_names = any(result.load_case is not None for result in results)
    for load_case, group in groupby(zip(results, lines, strict=True), key=lambda pair: pair[0].load_case):
        if has_load_names:
            heading = Message("whole member:") if load_case is None else f"{load_case}:"
            yield from wrap_text(heading, width, " ", "italic")
        for _, line in group:
            if measure_text_width(line[0].text) > widths[0]:
                yield [StyledText(_INDENT), line[0]]
                line = [StyledText(""), *line[1:]]
            yield align_row(line, widths, _LAYOUT, _INDENT, gap)


def _render_remarks(results: Sequence[Result], system: UnitSystem, view: DisplayOptions) -> Iterator[StyledLine]:
    """Yield each distinct remark once, labelled with the checks and loads that it applies to."""
    results_by_remark: dict[str, list[Result]] = {}
    for result in results:
        for remark in iter_remarks(result, system, include_spans=view.verbose):
            results_by_remark.setdefault(remark, []).append(result)
    for remark, remark_results in results_by_remark.items():
        checks = list(dict.fromkeys(result.check for result in remark_results))
        label = Message("all") if len(checks) > 2 and len(remark_results) == len(results) else join_with_commas(checks)
        if len(remark_results) < sum(result.check in checks for result in results):
            loads = join_with_commas(dict.fromkeys(result.load_case or "" for result in remark_results))
            label = Message("{checks} ({loads})", checks=label, loads=loads)
        marker, style = ("  * ", "yellow") if has_tag(remark, Tag.RANGE) else ("  - ", "")
        yield from wrap_text(join_with_colons(label, remark), view.width, marker, style)


def _describe_omitted_results(checked_member: CheckedMember, displayed_results: Sequence[Result]) -> Iterator[str]:
    """Yield a message that counts, by status, the results of ``checked_member`` not in ``displayed_results``."""
    displayed_ids = set(map(id, displayed_results))
    hidden_counts = checked_member.omitted_counts.add_results(
        result for result in checked_member.results if id(result) not in displayed_ids
    )
    if hidden_counts.total:
        status_counts = (
            (hidden_counts.failed, Message("{count} failed", count=hidden_counts.failed)),
            (hidden_counts.unchecked, Message("{count} unchecked", count=hidden_counts.unchecked)),
            (hidden_counts.out_of_range, Message("{count} out of range", count=hidden_counts.out_of_range)),
        )
        message: Message = PluralMessage("{count:,} more row", "{count:,} more rows", count=hidden_counts.total)
        if breakdown := join_with_commas(text for count, text in status_counts if count):
            message = Message("{count} ({kinds})", count=message, kinds=breakdown)
        yield Message("{rows} with --verbose", rows=message)
