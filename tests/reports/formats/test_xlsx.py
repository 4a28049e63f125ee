"""Tests of the Excel output, which parse workbooks with calamine because it shares no code with the writer."""

import io
import json

import openpyxl
import pytest
from python_calamine import CalamineWorkbook
from support import SAMPLES, copy_with_changes, run_rccheck

from rccheck.reports.formats import xlsx
from rccheck.reports.workbook import WorksheetColumn, build_worksheet, encode_workbook


def read_worksheets(data):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return {
        name: workbook.get_sheet_by_name(name, load_merged_cells=False).to_python() for name in workbook.sheet_names
    }


def round_trip_cell(value):
    worksheet = build_worksheet("A", [WorksheetColumn("a"), WorksheetColumn("b")], [(value, 1)])
    return read_worksheets(encode_workbook([worksheet]))["A"][1][0]


@pytest.mark.parametrize(
    "text", ["=1+1", "{=A1}", "#REF!", "007", "TRUE", "<r>x</r>", "a&amp;]]>", "_x0041_", " 柱 𠮷 ", "100%s #"]
)
def test_text_round_trips_unchanged(text):
    assert round_trip_cell(text) == text


def test_unsupported_cell_content_is_escaped_or_truncated():
    assert round_trip_cell("a\0\t\n\uffff\udc80") == r"a\x00\t\n\uffff\udc80"
    # Excel's limit is 32,767 UTF-16 code units.
    assert round_trip_cell("𠮷" * 20_000) == "𠮷" * 16_383
    assert round_trip_cell(float("inf")) == ""


def test_cells_match_json_for_mixed_member_types():
    files = [SAMPLES / "column.yaml", SAMPLES / "wall.yaml", SAMPLES / "failing", "--compare", "all"]
    header, *rows = read_worksheets(run_rccheck(*files, "-f", "xlsx").stdout_bytes)["Results"]
    for cells, row in zip(rows, run_rccheck(*files, "-f", "json").json["results"], strict=True):
        row |= {f"values.{name}": value for name, value in row.pop("values").items()}
        row["warnings"] = " | ".join(row["warnings"])
        actual = {title: value for title, value in zip(header, cells, strict=True) if value != ""}
        assert actual == {key: value for key, value in row.items() if value not in (None, "")}


def test_excess_rows_continue_on_next_worksheet(monkeypatch):
    all_rows = read_worksheets(run_rccheck(SAMPLES / "column.yaml", "-f", "xlsx").stdout_bytes)["Results"]
    monkeypatch.setattr(xlsx, "MAX_DATA_ROWS", len(all_rows) - 3)
    worksheets = read_worksheets(run_rccheck(SAMPLES / "column.yaml", "-f", "xlsx").stdout_bytes)
    assert (worksheets["Results"], worksheets["Results 2"]) == (all_rows[:-2], [all_rows[0], *all_rows[-2:]])


def test_workbook_without_results_opens_on_errors_sheet():
    data = run_rccheck("-", "-f", "xlsx", stdin=json.dumps(copy_with_changes(concrete=None)).encode()).stdout_bytes
    workbook = openpyxl.load_workbook(io.BytesIO(data))
    assert (workbook["Results"].max_row, workbook.active.title) == (1, "Errors")
