"""The CSV report: one row per result, as in the JSON report, with ``warnings`` and ``values`` in one cell each."""

import json
from collections.abc import Iterable, Iterator, Sequence

from rccheck.checks.result import RESULT_KEYS, Result
from rccheck.core.diagnostics import Waiver
from rccheck.pipeline.report import Report
from rccheck.reports.delimited import encode_csv_file, encode_csv_rows
from rccheck.reports.formatting import format_waiver
from rccheck.reports.view import DisplayOptions


def _build_cells(result: Result) -> Iterable[object]:
    flattened_fields = {
        "warnings": " | ".join(result.warnings),
        "values": json.dumps(result.values, ensure_ascii=False),
    }
    return (result.as_dict() | flattened_fields).values()


def encode_rows(results: Sequence[Result], utf8: bool) -> bytes:
    return encode_csv_rows(map(_build_cells, results))


def assemble_report(report: Report, view: DisplayOptions, encoded_rows: Iterable[bytes]) -> Iterator[bytes]:
    yield encode_csv_file(RESULT_KEYS, ())
    yield from encoded_rows
    # A waiver is in the rows that it applies to. What is left out has no result, so it gets a row here.
    yield encode_csv_rows(_build_exclusion_cells(waiver) for waiver in report.waivers if waiver.kind != "waiver")


def _build_exclusion_cells(waiver: Waiver) -> Iterable[object]:
    cells = {"member": ", ".join(waiver.members), "check": "coverage.excluded", "status": "info", "values": "{}"}
    return map((cells | {"warnings": format_waiver(waiver)}).get, RESULT_KEYS)
