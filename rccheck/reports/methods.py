"""Output of ``rccheck methods``: the method list, one method's details, and the Markdown tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from rccheck.core.calculation_steps import Step
from rccheck.core.messages import Tag, has_tag
from rccheck.formulas.accuracy_records import describe_method_accuracy
from rccheck.formulas.method import EVIDENCE_DESCRIPTIONS, MethodBasis, MethodMetadata, ValidityRange
from rccheck.reports.calculation.notation import PRIME, format_formula, format_symbol, render_formula
from rccheck.reports.terminal.text import StyledLine, StyledText, align_row, measure_column_widths, wrap_text
from rccheck.studies.formula_trace import FormulaTrace

BASIS_DESCRIPTIONS: dict[MethodBasis, str] = {
    "mean": "about half of real members have a lower capacity",
    "lower-bound": "few test results are lower",
    "design": "a design strength, including any factors that its code specifies",
    "allowable": "an allowable service force, well below the strength",
    "analysis": "calculated from mechanics, with no code factor",
}
_CHECK_LEVEL_LIMITS = {"shear": "Hoops spaced wider than d are ignored."}
"""Description of the limit that a check applies before running any of its methods, by check name."""
_TRACE_NOTE = (
    "These are the implementation's steps, traced on example members, in N, mm and MPa unless a step converts. "
    "Tables, and any branch that no example takes, are in the manual."
)
_INDENT, _MARGIN = "  ", 12


def group_methods_by_check(methods: Sequence[MethodMetadata]) -> dict[str, list[MethodMetadata]]:
    """Group ``methods`` by check name.

    Checks with the same first name component are adjacent: ``shear.biaxial`` follows ``shear``.
    """
    families = [method.check.split(".")[0] for method in methods]
    methods_by_check: dict[str, list[MethodMetadata]] = {}
    for method in sorted(methods, key=lambda method: families.index(method.check.split(".")[0])):
        methods_by_check.setdefault(method.check, []).append(method)
    return methods_by_check


def format_range(validity_range: ValidityRange) -> str:
    return str(validity_range._replace(name=format_symbol(validity_range.name) + ":"))


def render_method_list(methods: Sequence[MethodMetadata], width: int) -> Iterator[StyledLine]:
    """Yield one table of ``methods`` per check, followed by a legend of the evidence levels.

    Each row ends with the first sentence of the method's summary, wrapped to fit ``width``.
    """
    for check, check_methods in group_methods_by_check(methods).items():
        rows = [
            [StyledText(method.name, "bold"), StyledText(method.basis), StyledText(f"[{method.evidence}]")]
            for method in check_methods
        ]
        widths = measure_column_widths(rows)
        used_width = len(_INDENT) + sum(widths) + 2 * len(widths)
        yield [StyledText(check, "bold underline")]
        for row, method in zip(rows, check_methods, strict=True):
            aligned_cells = align_row(row, widths, "<<<", _INDENT)
            first_sentence = method.summary.split(". ")[0].rstrip(".")
            if width - used_width < 30:
                yield aligned_cells
                yield from wrap_text(first_sentence, width, _INDENT * 2)
                continue
            first, *rest = wrap_text(first_sentence, width - used_width)
            yield [*aligned_cells, StyledText("  "), *first]
            yield from ([StyledText(" " * used_width), *continuation] for continuation in rest)
        yield []
    for evidence_level, meaning in EVIDENCE_DESCRIPTIONS.items():
        yield from wrap_text(f"The formula as coded {meaning}.", width, f"[{evidence_level}] ", "dim")
    yield from wrap_text("For a formula, its range and its test record: rccheck methods NAME", width)


def render_method_details(method: MethodMetadata, traces: Sequence[FormulaTrace], width: int) -> Iterator[StyledLine]:
    yield [StyledText(method.name, "bold"), StyledText(f"  {method.check}")]
    yield from wrap_text(method.summary, width, _INDENT)
    yield []
    if traces:
        yield from _render_formulas(traces, width)
    for heading, lines in method.remarks:
        yield from _render_field(heading, lines, width)
    yield from _render_field("Limits", _describe_limits(method, traces), width)
    yield from _render_field("Range", [format_range(validity_range) for validity_range in method.ranges], width)
    yield from _render_field("Basis", [f"{method.basis}: {BASIS_DESCRIPTIONS[method.basis]}"], width)
    yield from _render_field("Source", [method.source], width)
    yield from _render_field("Evidence", [f"[{method.evidence}] {EVIDENCE_DESCRIPTIONS[method.evidence]}"], width)
    yield from _render_field("In tests", describe_method_accuracy(method.check, method.name) or ["no record"], width)


def _render_field(heading: str, items: Sequence[str], width: int) -> Iterator[StyledLine]:
    for index, item in enumerate(items):
        prefix = f"{_INDENT}{'' if index else heading}".ljust(_MARGIN)
        yield from wrap_text(item, width, prefix, continuation_prefix=" " * (_MARGIN + 2 * (len(items) > 1)))


def _describe_limits(method: MethodMetadata, traces: Sequence[FormulaTrace]) -> list[str]:
    limited_names = (
        step.name.rstrip(PRIME) for trace in traces for step in trace.steps if has_tag(step.note, Tag.LIMIT)
    )
    names = ", ".join(map(format_symbol, dict.fromkeys(limited_names)))
    limits = [f"On {names}, as marked above." if names else "", _CHECK_LEVEL_LIMITS.get(method.check, "")]
    return [" ".join([*filter(None, limits), "The option limits: false disables them."])] if any(limits) else []


def _render_formulas(traces: Sequence[FormulaTrace], width: int) -> Iterator[StyledLine]:
    for trace in traces:
        formula_steps = [(step, step.formula) for step in trace.steps if step.formula]
        if formula_steps:
            heading = "For {}:" if trace is traces[0] else "Differences for {}:"
            yield from wrap_text(heading.format(trace.example), width, _INDENT, "italic")
        for step, formula in formula_steps:
            fragments = (
                [fragment.text for fragment in render_formula(formula)] if formula.args else [format_formula(formula)]
            )
            yield from _wrap_formula([f"{format_symbol(step.name)} = ", *fragments], step.note, width)
    yield []
    inputs = (_format_input(step) for trace in traces for step in trace.steps if not step.formula and step.note)
    yield from _render_field("Where", list(dict.fromkeys(inputs)), width)
    yield from _render_field("Note", [_TRACE_NOTE], width)


def _format_input(step: Step) -> str:
    """Format the input ``step`` as its symbol and description, or as its symbol and value if it is a partial factor.

    Other values are omitted because they belong to the example member, not to the method.
    """
    if has_tag(step.note, Tag.FACTOR):
        return f"{format_symbol(step.name)} = {step.value:g}, or 1 with partial_factors: false"
    return f"{format_symbol(step.name)}: {step.note}"


def _wrap_formula(fragments: Sequence[str], note: str, width: int) -> Iterator[StyledLine]:
    line = _INDENT * 2
    for fragment in fragments:
        if len(line + fragment.rstrip()) > width and not line.endswith("= "):
            yield [StyledText(line)]
            line, fragment = _INDENT * 4, fragment.lstrip()
        line += fragment
    if note and len(f"{line}  ({note})") > width:
        yield [StyledText(line)]
        yield from wrap_text(f"({note})", width, _INDENT * 4, "dim")
    else:
        yield [StyledText(line), StyledText(f"  ({note})" if note else "", "dim")]


def build_method_record(method: MethodMetadata) -> dict[str, Any]:
    return {
        "check": method.check,
        "method": method.name,
        "basis": method.basis,
        "evidence": method.evidence,
        "summary": method.summary,
        "source": method.source,
        "ranges": [format_range(validity_range) for validity_range in method.ranges],
        "track_record": describe_method_accuracy(method.check, method.name),
    }


def render_markdown(methods: Sequence[MethodMetadata]) -> str:
    lines = [
        "# Methods",
        "",
        "Every method of every check. `rccheck methods NAME` prints a method's formula, its limits and its record",
        "in tests. Outside its range a method still gives its value, marked `in_range: false`.",
        "",
        *render_markdown_table(("Basis", "Meaning"), list(BASIS_DESCRIPTIONS.items())),
        *render_markdown_table(
            ("Evidence", "The formula as coded"),
            [(str(evidence_level), text) for evidence_level, text in EVIDENCE_DESCRIPTIONS.items()],
        ),
    ]
    for check, check_methods in group_methods_by_check(methods).items():
        lines += [f"## `{check}`", "", *_render_check_table(check_methods)]
    return "\n".join(lines)


def _render_check_table(methods: Sequence[MethodMetadata]) -> Iterator[str]:
    ranges = [[format_range(validity_range) for validity_range in method.ranges] for method in methods]
    common_ranges = [
        text for text in ranges[0] if len(methods) > 1 and all(text in method_ranges for method_ranges in ranges)
    ]
    rows = [
        (
            f"`{method.name}`",
            method.basis,
            str(method.evidence),
            method.summary,
            method.source,
            "; ".join(text for text in method_ranges if text not in common_ranges),
        )
        for method, method_ranges in zip(methods, ranges, strict=True)
    ]
    yield from render_markdown_table(("Method", "Basis", "Evidence", "What it is", "Source", "Range"), rows)
    if common_ranges:
        yield from (f"The range of all of these: {'; '.join(common_ranges)}.", "")


def render_markdown_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[str]:
    for row in (header, ["---"] * len(header), *rows):
        yield "| " + " | ".join(cell.replace("|", r"\|") for cell in row) + " |"
    yield ""
