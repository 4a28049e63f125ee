"""Markdown report for a pull request, with failing and unchecked members first and the others collapsed."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from rccheck.checks.result import Result, get_severity
from rccheck.core.messages import (
    Message,
    PluralMessage,
    Tag,
    has_tag,
    join_sentences,
    join_with_colons,
    join_with_commas,
    to_message,
    translate,
)
from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import UnitSystem
from rccheck.pipeline.checked_member import CheckedMember
from rccheck.pipeline.report import Report
from rccheck.reports.comparison import sort_by_capacity
from rccheck.reports.design_codes import build_strength_note, collapse_satisfied_rules, list_unchecked_requirements
from rccheck.reports.formatting import (
    STATUS_LABELS,
    UNCHECKED_INPUT_TITLE,
    WAIVERS_TITLE,
    capitalize_translation,
    describe_member,
    format_error_count,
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
from rccheck.reports.requirements import iter_shortfalls
from rccheck.reports.view import DisplayOptions

MAX_BYTES = 1_000_000
"""Maximum size of the report in bytes.

GitHub rejects a step summary larger than 1 MiB. The difference is reserved for other content that the user adds to the
summary.
"""

_RESERVED_BYTES = 2000
"""The size of the headings, the summary and the closing notes."""
_MAX_ITEM_LENGTH = 2000
_STATUS_ORDER = ("fail", "unchecked", "waived", "info", "pass")
_MARKUP = re.compile(r"[\\`*\[\]|~$!#]|(?<!\w)_|_(?!\w)|__+")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;"})
_LINKS = re.compile(r"(@|:(?=//)|(?<=www)\.)", re.IGNORECASE)


def escape_markdown(text: str) -> str:
    """Translate and escape ``text``, inserting empty comments to suppress GitHub links and mentions."""
    text = _MARKUP.sub(
        lambda match: "".join(f"\\{char}" for char in match[0]),
        escape_control_characters(translate(text)).translate(_ENTITIES),
    )
    return _LINKS.sub(r"\1<!---->", text)


class _ByteBudget:
    """The number of bytes still available for output, which decreases as blocks of lines are accepted."""

    def __init__(self, size: int) -> None:
        self.remaining_bytes = size

    def allocate_blocks(self, blocks: Iterable[list[str]]) -> list[list[str]]:
        """Return the leading ``blocks`` that fit, and subtract their size from the budget."""
        accepted_blocks = []
        for block in blocks:
            if (size := sum(len(line.encode()) + 1 for line in block)) > self.remaining_bytes:
                break
            self.remaining_bytes -= size
            accepted_blocks.append(block)
        return accepted_blocks


def render_report(report: Report, view: DisplayOptions) -> bytes:
    priority_members = sorted(
        (checked_member for checked_member in report._members if _is_priority_member(checked_member, report)),
        key=lambda checked_member: _STATUS_ORDER.index(checked_member.status),
    )
    other_members = [member for member in report._members if not (view.quiet or _is_priority_member(member, report))]
    gaps = [join_with_colons(result.check, result.file, *result.warnings) for result in report._coverage_results]
    gap_lines = _render_limited_section(join_with_colons(UNCHECKED_INPUT_TITLE, STATUS_LABELS["unchecked"]), gaps)
    waiver_lines = _render_limited_section(WAIVERS_TITLE, list(map(format_waiver, report.waivers)))
    size = MAX_BYTES - _RESERVED_BYTES - sum(len(line.encode()) + 1 for line in gap_lines + waiver_lines)
    lines = _render_full_body(report, view, priority_members, other_members, _ByteBudget(size))
    lines = lines or _render_truncated_body(report, view, priority_members, other_members, _ByteBudget(size))
    lines = [*gap_lines, *lines, *waiver_lines, "", translate(report.scope)]
    if note := build_strength_note(report._members):
        lines.append(translate(note))
    if note := get_translation_note():
        lines += ["", translate(note)]
    summary_line = f"**{translate(format_summary_line(report.summary))}**"
    return "\n".join(["## rccheck", "", summary_line, *lines]).encode() + b"\n"


def _is_priority_member(checked_member: CheckedMember, report: Report) -> bool:
    return checked_member.status != "pass" and (report._is_strict or checked_member.status != "info")


def _format_diagnostics(report: Report) -> tuple[list[str], list[str]]:
    return list(map(str, report.errors)), [translate(notice.text) for notice in report._run_notices]


def _render_limited_section(title: str, items: Sequence[str]) -> list[str]:
    """Return a list section with as many of ``items`` as fit in a tenth of the report."""
    blocks = _ByteBudget(MAX_BYTES // 10).allocate_blocks(
        [f"- {escape_markdown(_truncate_item(translate(item)))}"] for item in items
    )
    if omitted_count := len(items) - len(blocks):
        remainder = Message("{count} more", count=f"{omitted_count:,}")
        blocks.append([f"- {translate(remainder)}"])
    return _render_list_section(title, blocks)


def _render_full_body(
    report: Report,
    view: DisplayOptions,
    priority_members: list[CheckedMember],
    other_members: list[CheckedMember],
    budget: _ByteBudget,
) -> list[str] | None:
    """Return the lines of the complete report body, or None if they exceed the byte budget."""
    abridged = view.is_abridged(report)
    errors, notes = (
        budget.allocate_blocks([f"- {escape_markdown(item)}"] for item in items)
        for items in _format_diagnostics(report)
    )
    members = budget.allocate_blocks(
        list(_render_member(checked_member, view, abridged)) for checked_member in priority_members + other_members
    )
    total_count = len(report.errors) + len(report._run_notices) + len(priority_members) + len(other_members)
    if len(errors) + len(notes) + len(members) < total_count:
        return None
    return [
        *_render_list_section(Message("Input errors"), errors),
        *_render_list_section(Message("Notes"), notes),
        *_render_members(members, len(priority_members), abridged),
    ]


def _render_truncated_body(
    report: Report,
    view: DisplayOptions,
    priority_members: list[CheckedMember],
    other_members: list[CheckedMember],
    budget: _ByteBudget,
) -> list[str]:
    """Return a report body with as many members as fit, in order of descending severity.

    The error and note lists have separate budgets, so that they cannot displace the members.
    """

    def allocate_list_items(budget_fraction: float, items: Iterable[object]) -> list[list[str]]:
        list_budget = _ByteBudget(int(budget_fraction * MAX_BYTES))
        accepted_items = list_budget.allocate_blocks(
            [f"- {escape_markdown(_truncate_item(str(item)))}"] for item in items
        )
        budget.remaining_bytes -= int(budget_fraction * MAX_BYTES) - list_budget.remaining_bytes
        return accepted_items

    errors, notes = map(allocate_list_items, (0.2, 0.02), _format_diagnostics(report), strict=False)
    priority_members = sorted(
        priority_members,
        key=lambda checked_member: max(map(get_severity, checked_member.governing_results), default=(-9, 0.0)),
        reverse=True,
    )
    budget.remaining_bytes -= (name_list_bytes := MAX_BYTES // 10)
    members = budget.allocate_blocks(
        list(_render_member(checked_member, view, abridged=True)) for checked_member in priority_members + other_members
    )
    omitted_members = (priority_members + other_members)[len(members) :]
    budget.remaining_bytes += name_list_bytes
    names = budget.allocate_blocks(
        [f"- {escape_markdown(_truncate_item(omitted.member.name))}: {translate(format_member_verdict(omitted))}"]
        for omitted in priority_members[len(members) :]
    )

    counts = Counter(checked_member.status for checked_member in omitted_members)
    omissions: list[Message] = [_format_status_count(status, count) for status, count in counts.items()]
    if count := len(report.errors) - len(errors):
        omissions.append(format_error_count(count))
    if count := len(report._run_notices) - len(notes):
        omissions.append(PluralMessage("{count:,} note", "{count:,} notes", count=count))
    omissions += [] if view.is_abridged(report) else [Message("the loads that do not govern")]
    if any(len(str(diagnostic)) > _MAX_ITEM_LENGTH for diagnostic in (*report.errors, *report._run_notices)):
        omissions.append(Message("the ends of long messages"))
    truncation_note = Message(
        (
            "**Shortened to fit GitHub's limit of 1 MiB, most severe first.** Left out: {description}. `--format xlsx` "
            "or `json` gives the complete results."
        ),
        description=join_with_commas(omissions) or Message("nothing"),
    )
    name_section = _render_list_section(Message("The next {count}, by name", count=f"{len(names):,}"), names)
    return [
        "",
        translate(truncation_note),
        *_render_list_section(Message("Input errors"), errors),
        *_render_list_section(Message("Notes"), notes),
        *_render_members(members, len(priority_members), abridged=True, trailing_lines=name_section),
    ]


def _format_status_count(status: str, count: int) -> Message:
    return {
        "fail": PluralMessage("{count:,} failing member", "{count:,} failing members", count=count),
        "unchecked": PluralMessage("{count:,} unchecked member", "{count:,} unchecked members", count=count),
        "waived": PluralMessage("{count:,} member with a waiver", "{count:,} members with a waiver", count=count),
        "info": PluralMessage("{count:,} unverified member", "{count:,} unverified members", count=count),
        "pass": PluralMessage("{count:,} passing member", "{count:,} passing members", count=count),
    }[status]


def _truncate_item(text: str) -> str:
    return text if len(text) <= _MAX_ITEM_LENGTH else text[:_MAX_ITEM_LENGTH] + "…"


def _render_list_section(title: str, items: list[list[str]]) -> list[str]:
    return ["", f"### {translate(title)}", "", *(line for item in items for line in item)] if items else []


def _render_members(
    blocks: list[list[str]], priority_count: int, abridged: bool, trailing_lines: Sequence[str] = ()
) -> Iterator[str]:
    """Yield the lines of the first ``priority_count`` member ``blocks``, then the others in a collapsed section.

    If ``priority_count`` is 0 and there are at most five blocks, no block is collapsed. ``trailing_lines`` and a legend
    follow the blocks.
    """
    yield from (line for block in blocks[:priority_count] for line in block)
    other_blocks = blocks[priority_count:]
    is_collapsed = len(other_blocks) > (0 if priority_count else 5)
    if is_collapsed:
        title = Message("Members with no failure: {count}", count=f"{len(other_blocks):,}")
        yield from ("", f"<details><summary>{translate(title)}</summary>")
    yield from (line for block in other_blocks for line in block)
    if is_collapsed:
        yield from ("", "</details>")
    yield from trailing_lines
    abridged_note = Message("Each check shows its governing load.") if abridged else ""
    range_note = Message("{star} marks a row outside its method's range.", star="\\*")
    yield from ("", translate(join_sentences(abridged_note, range_note)))


def _render_member(checked_member: CheckedMember, view: DisplayOptions, abridged: bool) -> Iterator[str]:
    member, system = checked_member.member, view.get_unit_system(checked_member)
    results = view.select_results(checked_member, abridged)
    location = member._provenance.location
    yield from ("", f"### {escape_markdown(member.name)}: {translate(format_member_verdict(checked_member))}", "")
    line = Message("line {number}", number=location.line or 1)
    type_name = capitalize_translation(describe_member(member))
    yield translate(join_with_commas([type_name, escape_markdown(location.file), line]))
    if results:
        titles = (
            Message("Check"),
            Message("Load"),
            Message("Demand"),
            get_capacity_title(results),
            Message("Unit"),
            Message("Ratio"),
            Message("Verdict"),
            Message("Method"),
            Message("Basis"),
        )
        yield from ("", f"| {' | '.join(map(translate, titles))} |")
        yield "|---|---|--:|--:|---|--:|---|---|---|"
    for result in results if view.verbose else collapse_satisfied_rules(results):
        for listed_result in (result, *sort_by_capacity(checked_member.get_comparison_results(result))):
            yield _format_table_row(listed_result, system)
    messages: list[str] = [
        join_with_colons(_format_label(listed_result), remark)
        for result in results
        for listed_result in (result, *checked_member.get_comparison_results(result))
        for remark in iter_remarks(listed_result, system)
        if listed_result is result or not (remark in result.warnings or has_tag(remark, Tag.LIMIT, Tag.RANGE))
    ]
    messages += [
        join_with_colons(_format_label(result), shortfall)
        for result, shortfall in iter_shortfalls(checked_member, system)
    ]
    messages += [notice.message for notice in checked_member.notices]
    if view.verbose:
        messages += list_unchecked_requirements(checked_member)
    if messages:
        yield from ("", *(f"- {escape_markdown(text)}" for text in messages))
    if checked_member.suggestion_result:
        heading, *suggestions = checked_member.suggestion_result.format_lines()
        yield from ("", translate(heading), "", *(f"1. {escape_markdown(text)}" for text in suggestions))


def _format_label(result: Result) -> str:
    check = result.check
    if result._is_comparison:
        check = translate(Message("{check} by {method}", check=check, method=result.method))
    return check + (f" ({result.load_case})" if result.load_case else "")


def _format_table_row(result: Result, system: UnitSystem) -> str:
    verdict = escape_markdown(format_verdict(result))
    cells = (
        translate(result.check),
        escape_markdown(result.load_case or ""),
        format_result_value(result, result.demand, system),
        format_result_value(result, result.capacity, system),
        "" if result.capacity is None and result.demand is None else get_display_unit(result, system),
        escape_markdown(format_ratio(result.ratio)),
        f"**{verdict}**" if result.status in ("fail", "unchecked") else verdict,
        f"{result.method}, {escape_markdown(result.clause)}" if result.clause else result.method,
        translate(to_message(result.basis)),
    )
    return f"| {' | '.join(cells)} |"
