"""Output of ``rccheck accuracy`` as a table, CSV or JSON."""

import json
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from rccheck.core.diagnostics import InputDiagnostic
from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import RATIO, format_number
from rccheck.reports.delimited import encode_csv_file
from rccheck.reports.records import SCHEMA_VERSION, build_error_record
from rccheck.reports.terminal.text import StyledLine, StyledText, align_table, render_lines, wrap_text
from rccheck.reports.view import DisplayOptions
from rccheck.studies.accuracy import MethodAccuracy, Prediction, RatioStatistics

HEADINGS = ("n", "No value", "Mean", "Median", "CoV", "5%", "Unsafe")
_MAX_UNSAFE_FRACTION = 0.05
"""The "Unsafe" cell is highlighted if more than this fraction of the tests have test / calculated < 1."""


def format_percentage(fraction: float) -> str:
    """Format ``fraction`` as a percentage, with one decimal place if it is strictly within 0-1% or 99-100%."""
    return f"{fraction:.1%}" if 0 < fraction < 0.01 or 0.99 < fraction < 1 else f"{fraction:.0%}"


def format_test_ratio(ratio: float) -> str:
    """Format ``ratio`` with two decimals, never rounding a value below 1 up to 1.00."""
    return f"{min(ratio, 0.99) if ratio < 1 else ratio:.2f}"


def format_statistics(statistics: RatioStatistics) -> list[str]:
    """Format ``statistics`` as one cell for each of ``HEADINGS``."""
    numbers = [statistics.mean, statistics.median, statistics.cov, statistics.fractile_5]
    return [
        f"{statistics.n:,}",
        f"{statistics.no_value:,}" if statistics.no_value else "",
        *("-" if number is None else format_test_ratio(number) for number in numbers),
        "-" if statistics.unsafe is None else format_percentage(statistics.unsafe),
    ]


def _build_statistics_row(label: str, statistics: RatioStatistics, style: str = "") -> StyledLine:
    *cells, unsafe = format_statistics(statistics)
    unsafe_style = "yellow" if (statistics.unsafe or 0.0) > _MAX_UNSAFE_FRACTION else style
    return [*(StyledText(cell, style) for cell in (label, *cells)), StyledText(unsafe, unsafe_style)]


def _render_statistics_table(accuracies: Sequence[MethodAccuracy]) -> list[StyledLine]:
    rows: list[StyledLine] = [[StyledText(heading, "dim") for heading in ("Method", *HEADINGS)]]
    for accuracy in accuracies:
        rows.append(_build_statistics_row(accuracy.method, accuracy.overall))
        if accuracy.in_range.n != accuracy.overall.n:
            rows.append(_build_statistics_row("  in range", accuracy.in_range, "dim"))
    return align_table(rows, "<" + ">" * len(HEADINGS), "  ")


def _render_prediction_table(accuracy: MethodAccuracy, width: int) -> Iterator[StyledLine]:
    unit = "%" if accuracy.predictions[0].quantity_type is RATIO else accuracy.predictions[0].unit.strip("-")
    scale = 100 if unit == "%" else 1
    rows = [[StyledText(text, "dim") for text in ("Member", f"Test {unit}".strip(), "Calculated", "Ratio", "")]]
    for prediction in accuracy.predictions:
        ratio = prediction.ratio
        rows.append(
            [
                StyledText(escape_control_characters(prediction.specimen.member.name)),
                StyledText(format_number(scale * prediction.measured)),
                StyledText("-" if prediction.calculated is None else format_number(scale * prediction.calculated)),
                StyledText("-" if ratio is None else format_test_ratio(ratio), "yellow" if ratio and ratio < 1 else ""),
                StyledText("" if prediction.in_range else "*"),
            ]
        )
    heading, *body = align_table(rows, "<>>>=", "  ")
    yield heading
    for prediction, row in zip(accuracy.predictions, body, strict=True):
        yield row
        if prediction.ratio is None and prediction.warnings:
            yield from wrap_text(prediction.warnings[-1], width, "    ", "dim")


def _format_title(accuracy: MethodAccuracy, by: str | None, *qualifiers: str) -> str:
    count = len(accuracy.predictions)
    group = [f"{by} {accuracy.group}"] if by else []
    return f"{', '.join([accuracy.check, *group, *qualifiers])}: {count:,} test{'s' * (count != 1)}"


def render_table(
    accuracies: Sequence[MethodAccuracy], view: DisplayOptions, *, by: str | None, design: bool, per_test: bool
) -> str:
    lines: list[StyledLine] = []
    for _, group in groupby(accuracies, lambda accuracy: accuracy[: 3 if per_test else 2]):
        block = list(group)
        title = _format_title(block[0], by, *([block[0].method] if per_test else []))
        lines += wrap_text(title, view.width, style="bold")
        lines += _render_prediction_table(block[0], view.width) if per_test else _render_statistics_table(block)
        lines.append([])
    factors = "with the safety and partial factors" if design else "without factors (--design keeps them)"
    legend = (
        "* marks a test outside the method's range."
        if per_test
        else (
            "5% is the fractile, and unsafe is the fraction of ratios below 1. A method with no 'in range' line had "
            "every test within its range."
        )
    )
    lines += wrap_text(f"Ratios are test / calculated, {factors}. {legend}", view.width)
    return render_lines(lines, view)


def _round_floats(record: dict[str, Any]) -> dict[str, Any]:
    return {key: float(f"{value:.6g}") if isinstance(value, float) else value for key, value in record.items()}


def build_statistics_records(accuracies: Sequence[MethodAccuracy]) -> list[dict[str, Any]]:
    return [
        {"check": accuracy.check, "method": accuracy.method, "group": accuracy.group, "tests": scope}
        | _round_floats(statistics._asdict())
        for accuracy in accuracies
        for scope, statistics in (("all", accuracy.overall), ("in_range", accuracy.in_range))
    ]


def _build_prediction_record(prediction: Prediction, group: str | None) -> dict[str, Any]:
    specimen = prediction.specimen
    return {
        "file": specimen.member._provenance.location.file,
        "member": specimen.member.name,
        "check": prediction.check,
        "method": prediction.method,
        "group": group,
        "measured": prediction.measured,
        "calculated": prediction.calculated,
        "unit": prediction.unit,
        "ratio": prediction.ratio,
        "in_range": prediction.in_range,
        **_round_floats({"depth": specimen.depth, "a/d": specimen.a_over_d, "axial_ratio": specimen.axial_ratio}),
        "warnings": list(prediction.warnings),
    }


def build_prediction_records(accuracies: Sequence[MethodAccuracy]) -> list[dict[str, Any]]:
    return [
        _build_prediction_record(prediction, accuracy.group)
        for accuracy in accuracies
        for prediction in accuracy.predictions
    ]


def render_csv(accuracies: Sequence[MethodAccuracy], *, per_test: bool) -> bytes:
    records = build_prediction_records(accuracies) if per_test else build_statistics_records(accuracies)
    rows = (["; ".join(cell) if isinstance(cell, list) else cell for cell in record.values()] for record in records)
    return encode_csv_file(list(records[0]), rows)


def render_json(
    accuracies: Sequence[MethodAccuracy],
    errors: Sequence[InputDiagnostic],
    *,
    by: str | None,
    design: bool,
    per_test: bool,
) -> str:
    report = {
        "schema_version": SCHEMA_VERSION,
        "design": design,
        "by": by,
        "statistics": build_statistics_records(accuracies),
        "tests": build_prediction_records(accuracies) if per_test else [],
        "errors": [build_error_record(error) for error in errors],
    }
    return json.dumps(report, indent=2, allow_nan=False) + "\n"
