"""Terminal table that compares the results of several methods."""

from collections.abc import Iterator, Sequence

from rccheck.checks.result import Result
from rccheck.core.messages import (
    Message,
    Tag,
    has_tag,
    join_sentences,
    join_with_colons,
    join_with_commas,
    to_message,
    translate,
)
from rccheck.core.units import UnitSystem
from rccheck.reports.calculation.notation import format_quantity_name
from rccheck.reports.formatting import format_ratio, format_result_value, get_capacity_title, get_display_unit
from rccheck.reports.terminal.text import (
    StyledLine,
    StyledText,
    align_row,
    measure_column_widths,
    measure_line_width,
    wrap_text,
)
from rccheck.reports.terminal.widths import localize_unit_symbols
from rccheck.reports.view import DisplayOptions

_CONTRIBUTION_KEYS = {"Vc": ("Vc", "arch"), "Vs": ("Vs", "truss")}
"""Maps each shear contribution column to its possible keys in ``Result.values``."""
_LAYOUT, _INDENT = "<=<>=>>>", "  "
_CAPS_TITLE = Message("Caps")


def sort_by_capacity(results: Sequence[Result]) -> list[Result]:
    """Sort ``results`` by ascending capacity; results without a capacity come last."""
    return sorted(results, key=lambda result: (result.capacity is None, result.capacity or 0.0))


def render_comparison(
    governing: Result, alternatives: Sequence[Result], system: UnitSystem, view: DisplayOptions
) -> Iterator[StyledLine]:
    """Yield the comparison table of ``governing`` and ``alternatives``, with legend and footnotes."""
    results = sort_by_capacity([governing, *alternatives])
    title = join_with_commas([Message("{check} by each method", check=governing.check), governing.load_case or ""])
    yield from wrap_text(title, view.width, _INDENT, "bold")
    cells = [_build_cells(result, result is governing, system) for result in results]
    caps = [_format_clamped_quantities(result) for result in results]
    yield from _render_table(cells, caps, get_capacity_title(results), view.width)
    contribution_note = Message(
        "Vc and Vs are the concrete and hoop (or arch and truss) contributions, before the crushing limit."
    )
    legend = join_sentences(
        Message("> marks the method that governs."), contribution_note if any(line[-1].text for line in cells) else ""
    )
    yield from wrap_text(legend, view.width, _INDENT, "dim")
    yield from _render_footnotes(governing, results, view)


def _build_cells(result: Result, is_governing: bool, system: UnitSystem) -> StyledLine:
    style = "bold" if is_governing else ""
    return [
        StyledText(">" if is_governing else "", style),
        StyledText(result.method + ("" if result.in_range else "*"), style),
        StyledText(translate(to_message(result.basis)), style),
        StyledText(format_result_value(result, result.capacity, system), style),
        StyledText("" if result.capacity is None else localize_unit_symbols(get_display_unit(result, system)), style),
        StyledText(
            "" if result.demand is None else format_ratio(result.ratio), "red" if (result.ratio or 0) > 1 else style
        ),
        *(StyledText(_format_contribution(result, keys, system), style) for keys in _CONTRIBUTION_KEYS.values()),
    ]


def _format_contribution(result: Result, keys: Sequence[str], system: UnitSystem) -> str:
    value = next((result.values[key] for key in keys if key in result.values), None)
    if not result.check.startswith("shear") or result.capacity is None or not isinstance(value, float):
        return ""
    return ("-" if value < 0 else "") + format_result_value(result, abs(value), system) if value else "0"


def _format_clamped_quantities(result: Result) -> str:
    """Return the comma-separated names of the quantities that ``result`` reports as clamped to a limit."""
    quantity_names = (
        Message("crushing") if has_tag(warning, Tag.CRUSHING) else format_quantity_name(warning.quantity)
        for warning in result.warnings
        if isinstance(warning, Message) and has_tag(warning, Tag.CAP)
    )
    return join_with_commas(dict.fromkeys(quantity_names))


def _render_table(
    cells: Sequence[StyledLine], caps: Sequence[str], capacity_heading: str, width: int
) -> Iterator[StyledLine]:
    """Yield a table with the rows in ``cells``, omitting empty columns.

    ``caps`` contains, for each row, the names of its clamped quantities. They form the last column, wrapped to fit
    ``width``.
    """
    titles = ("", Message("Method"), Message("Basis"), capacity_heading, "", Message("Ratio"), *_CONTRIBUTION_KEYS)
    header = [
        StyledText(translate(title) if used_width else "", "dim")
        for title, used_width in zip(titles, measure_column_widths(cells), strict=True)
    ]
    widths = measure_column_widths([header, *cells])
    widest_row = [StyledText("x" * column_width) for column_width in widths]
    used_width = measure_line_width(align_row(widest_row, widths, _LAYOUT, _INDENT)) + 2
    for line, cap_text in zip([header, *cells], [_CAPS_TITLE if any(caps) else "", *caps], strict=True):
        aligned_cells = align_row(line, widths, _LAYOUT, _INDENT)
        if width - used_width < 10:
            yield aligned_cells
            yield from wrap_text(cap_text, width, _INDENT * 3, "dim") if cap_text and line is not header else ()
            continue
        first, *rest = wrap_text(cap_text, width - used_width, style="dim")
        yield [*aligned_cells, StyledText("  "), *first]
        yield from ([StyledText(" " * used_width), *continuation] for continuation in rest)


def _render_footnotes(governing: Result, results: Sequence[Result], view: DisplayOptions) -> Iterator[StyledLine]:
    """Yield each distinct warning of ``results`` as a footnote that names the methods that produced it.

    Warnings tagged ``Tag.CAP`` are included only if ``view.verbose`` is true. A warning of ``governing`` is skipped if
    it applies to that method alone or to all methods, because the report already shows it.
    """
    methods_by_warning: dict[str, list[str]] = {}
    for result in results:
        for warning in result.warnings:
            if view.verbose or not has_tag(warning, Tag.CAP):
                methods_by_warning.setdefault(warning, []).append(result.method)
    for warning, methods in sorted(methods_by_warning.items(), key=lambda pair: not has_tag(pair[0], Tag.RANGE)):
        is_already_shown = warning in governing.warnings and len(methods) in (1, len(results))
        if not is_already_shown:
            marker, style = ("  * ", "yellow") if has_tag(warning, Tag.RANGE) else ("  - ", "")
            yield from wrap_text(join_with_colons(", ".join(methods), warning), view.width, marker, style)
