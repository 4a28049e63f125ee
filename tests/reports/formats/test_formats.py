"""Tests of the report formats, which parse each with an independent library and compare it with the JSON output."""

import csv
import io
import json
from xml.etree import ElementTree

import openpyxl
import pytest
from markdown_it import MarkdownIt
from support import copy_with_changes, run_rccheck

SPECIAL_CHARACTER_NAME = '=cmd|<b>*柱*</b> & "x", [a](b) @me `_y_` 100%'
LOADS = [{"name": "+X", "V": 1000, "M": 320, "M_far": 0}, {"name": "007\n::x", "M": -5, "curvature_ductility": 1}]


@pytest.fixture
def format_runner(tmp_path):
    members = [
        copy_with_changes(
            name=SPECIAL_CHARACTER_NAME,
            code="nominal",
            clear_length=None,
            shear_span=1200,
            loads=LOADS,
            main_bars__top=None,
            main_bars__side=None,
        ),
        copy_with_changes(name="bad", concrete__fc=300),
    ]
    (path := tmp_path / "a,b.json").write_text(json.dumps({"members": members}, indent=1))
    return lambda name: run_rccheck(path, "--format", name)


def test_csv_matches_json_and_escapes_formulas(format_runner):
    data, expected = format_runner("csv").stdout_bytes, format_runner("json").json["results"]
    rows = list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))
    assert data.startswith(b"\xef\xbb\xbf")
    assert (rows[0]["member"], rows[0]["load_case"]) == (f"'{SPECIAL_CHARACTER_NAME}", "'+X")
    capacities = [float(row["capacity"]) if row["capacity"] else None for row in rows]
    assert capacities == [result["capacity"] for result in expected]
    assert [json.loads(row["values"]) for row in rows] == [row["values"] for row in expected]


def test_xlsx_has_numeric_cells_frozen_header_and_coloured_failures(format_runner):
    data, expected = format_runner("xlsx").stdout_bytes, format_runner("json").json["results"]
    workbook = openpyxl.load_workbook(io.BytesIO(data))
    sheet = workbook["Results"]
    header, *cells = sheet.iter_rows()
    rows = [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in cells]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("A2", sheet.dimensions)
    assert (rows[0]["member"].value, rows[0]["member"].data_type) == (SPECIAL_CHARACTER_NAME, "s")
    assert [row["capacity"].value for row in rows] == [row["capacity"] for row in expected]
    assert rows[0]["values.d"].value == 535
    is_unfilled = [row["ratio"].fill.patternType is None for row in rows]
    assert is_unfilled == [result["status"] == "pass" for result in expected]
    assert (workbook.active.title, workbook["Errors"]["D2"].value) == ("Errors", "concrete.fc")
    assert data == format_runner("xlsx").stdout_bytes


def test_junit_counts_failures_unchecked_rows_and_input_errors(format_runner):
    root, summary = ElementTree.fromstring(format_runner("junit").stdout_bytes), format_runner("json").json["summary"]
    assert (summary["fail"], summary["unchecked"], summary["errors"]) == (2, 1, 1)
    assert [root.get(key) for key in ("tests", "failures", "errors")] == ["5", "2", "2"]
    case = root.find(".//testcase")
    assert (case.get("classname"), case.get("name"), case.get("line")) == (SPECIAL_CHARACTER_NAME, "shear [+X]", "3")


def test_junit_fails_a_member_with_nothing_to_verify_only_when_strict():
    unloaded = json.dumps(copy_with_changes(loads=None)).encode()
    roots = [
        ElementTree.fromstring(run_rccheck("-", "-f", "junit", *flag, stdin=unloaded).stdout_bytes)
        for flag in ([], ["--strict"])
    ]
    assert [root.get("failures") for root in roots] == ["0", "1"]


def test_markdown_renders_name_literally(format_runner):
    tokens = MarkdownIt().enable("table").parse(format_runner("markdown").stdout)
    heading = next(token for token in tokens if "cmd" in token.content)
    assert {child.content for child in heading.children if child.type != "text"} == {"<!---->"}
    heading_text = "".join(child.content for child in heading.children if child.type == "text")
    assert heading_text == f"{SPECIAL_CHARACTER_NAME}: FAIL"
    assert sum(token.type == "td_open" for token in tokens) == 4 * 9


def test_github_annotations_locate_member_and_escape_user_text(format_runner):
    *annotations, _, summary = format_runner("github").stdout.splitlines()
    assert [line.split()[0] for line in annotations] == ["::error"] * 4
    assert all("a%2Cb.json,line=" in line and line.split("::")[1].count("title=") == 1 for line in annotations)
    assert ",line=3," in annotations[1]
    assert "100%25" in annotations[1]
    assert summary.startswith("1 member")
