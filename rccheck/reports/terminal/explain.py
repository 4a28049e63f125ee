"""Terminal output of ``--explain``: the calculation steps of one result."""

from collections.abc import Iterator, Sequence

from rccheck.checks.result import Result
from rccheck.core.messages import Message, Tag, has_tag, to_message, translate
from rccheck.core.units import UnitSystem
from rccheck.reports.calculation.notation import format_formula, format_symbol, render_formula
from rccheck.reports.calculation.steps import (
    FORCE_TABLE_NOTE,
    UNITS_NOTE,
    Equation,
    SectionForceTable,
    build_calculation,
)
from rccheck.reports.formatting import STATUS_STYLES, format_check_label, format_verdict
from rccheck.reports.terminal.text import StyledLine, StyledText, align_table, measure_line_width, wrap_text
from rccheck.reports.terminal.widths import localize_unit_symbols, measure_text_width, pad_text
from rccheck.reports.view import DisplayOptions

_INDENT = "    "


def render_explanation(result: Result, system: UnitSystem, view: DisplayOptions) -> Iterator[StyledLine]:
    calculation, width = build_calculation(result, system), view.width
    title = Message(
        "{check}, by {method} ({basis})",
        check=format_check_label(result),
        method=result.method,
        basis=to_message(result.basis),
    )
    yield from wrap_text(title, width, "  ", "bold")
    if result.clause:
        yield from wrap_text(Message("Clause {clause}", clause=result.clause), width, _INDENT)
    if calculation.inputs or calculation.lines:
        yield from wrap_text(UNITS_NOTE, width, _INDENT, "dim")
    if calculation.inputs:
        yield from _render_inputs(calculation.inputs, width)
        yield []
    for line in calculation.lines:
        if isinstance(line, SectionForceTable):
            yield from _render_force_table(line, width)
        else:
            yield from _render_equation(line, width)
    verdict = StyledText(translate(format_verdict(result)), STATUS_STYLES[result.status])
    if calculation.ratio:
        yield from _append_suffix(list(_render_equation(calculation.ratio, width)), verdict, width)
    elif result.status != "info":
        yield [StyledText(_INDENT), verdict]
    yield []
    for remark in calculation.remarks:
        marker, style = ("* ", "yellow") if has_tag(remark, Tag.RANGE) else ("- ", "")
        yield from wrap_text(remark, width, _INDENT + marker, style)
    for heading, text in (*calculation.source, *calculation.test_record):
        yield from wrap_text(text, width, _INDENT + pad_text(f"{translate(heading)}: ", 10), "dim")


def _format_results(equation: Equation) -> list[str]:
    return [f"{number}{'' if unit in ('', '%') else ' '}{unit}" for number, unit in equation.results]


def _render_inputs(inputs: Sequence[Equation], width: int) -> Iterator[StyledLine]:
    """Yield the ``inputs`` without a note as a list wrapped to ``width``, then one line per input with a note."""
    texts = [
        (" = ".join([format_symbol(equation.name), *_format_results(equation)]), equation.note) for equation in inputs
    ]
    texts_without_note = [text for text, note in texts if not note]
    yield from _wrap_fragments(
        [f"{text}; " for text in texts_without_note[:-1]] + texts_without_note[-1:], _INDENT, _INDENT, width
    )
    texts_with_note = [(text, note) for text, note in texts if note]
    max_width = max((measure_text_width(text) for text, _ in texts_with_note), default=0)
    for text, note in texts_with_note:
        can_align = len(_INDENT) + max_width + 2 + measure_text_width(note) <= width
        display_text = pad_text(text, max_width) if can_align else text
        yield from _append_suffix([[StyledText(_INDENT + display_text)]], StyledText(f"({note})", "dim"), width)


def _render_equation(equation: Equation, width: int) -> Iterator[StyledLine]:
    """Yield ``equation`` on one line if it fits ``width``.

    Otherwise put the symbolic formula and the substituted formula on separate lines, aligned at ``=``.
    """
    formula, name = equation.formula, _INDENT + format_symbol(equation.name)
    sides = []
    if formula:
        sides.append([fragment.text for fragment in render_formula(formula)])
    if formula and equation.number_formatter:
        substituted_fragments = render_formula(formula, number_formatter=equation.number_formatter)
        sides.append([fragment.text for fragment in substituted_fragments])
    result = " = ".join(_format_results(equation))
    hanging_indent = " " * min(measure_text_width(name), 14)
    single_line = " = ".join([name, *map("".join, sides), result])
    lines: list[StyledLine] = [[StyledText(single_line)]]
    if measure_text_width(single_line) > width:
        lines = []
        for index, (first, *rest) in enumerate(sides or [[result]]):
            fragments = [f" = {first}", *rest, *([f" = {result}"] if index == len(sides) - 1 else [])]
            lines += _wrap_fragments(fragments, hanging_indent if index else name, hanging_indent, width)
    yield from _append_suffix(lines, StyledText(f"({equation.note})", "dim"), width) if equation.note else lines


def _wrap_fragments(
    fragments: Sequence[str], first_prefix: str, continuation_prefix: str, width: int
) -> Iterator[StyledLine]:
    """Join ``fragments`` into lines of at most ``width``, breaking only between fragments.

    The first line starts with ``first_prefix`` and the others with ``continuation_prefix``. The continuation of a
    formula is indented further, to align after its equals sign.
    """
    line = first_prefix
    for fragment in fragments:
        if line.strip() and measure_text_width(line + fragment.rstrip()) > width:
            yield [StyledText(line)]
            line = continuation_prefix
            if fragments[0].startswith(" = ") and not fragment.startswith(" = "):
                line, fragment = line + "   ", fragment.lstrip()
        line += fragment
    if line.strip():
        yield [StyledText(line)]


def _append_suffix(lines: list[StyledLine], suffix: StyledText, width: int) -> Iterator[StyledLine]:
    """Yield ``lines`` with ``suffix`` after the last one, or on a new line if it exceeds ``width``."""
    *leading_lines, last = lines
    yield from leading_lines
    if measure_text_width("".join(span.text for span in last)) + 2 + measure_text_width(suffix.text) <= width:
        yield [*last, StyledText("  "), suffix]
    else:
        yield last
        yield from wrap_text(suffix.text, width, _INDENT * 2, suffix.style)


def _render_force_table(force_table: SectionForceTable, width: int) -> Iterator[StyledLine]:
    formulas = [f"{format_symbol(name)} = {format_formula(formula)}" for name, formula in force_table.formulas]
    yield from _wrap_fragments([f"{text}; " for text in formulas[:-1]] + formulas[-1:], _INDENT, _INDENT, width)
    yield []
    table = [
        [StyledText(""), *(StyledText(format_symbol(name), "dim") for name, _ in force_table.columns)],
        [StyledText(""), *(StyledText(localize_unit_symbols(unit), "dim") for _, unit in force_table.columns)],
        *([StyledText(translate(label)), *map(StyledText, numbers)] for label, numbers in force_table.rows),
    ]
    layout = "<" + ">" * len(force_table.columns)
    lines = align_table(table, layout, _INDENT)
    yield from lines if max(map(measure_line_width, lines)) <= width else align_table(table, layout)
    yield from wrap_text(FORCE_TABLE_NOTE, width, _INDENT, "dim")
    yield []
