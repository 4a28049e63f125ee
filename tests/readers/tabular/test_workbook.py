"""Tests on workbooks written with openpyxl. Expected values are those that Excel would display."""

import datetime
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from rccheck.readers import ReadOptions, read_input_files
from rccheck.readers.source import open_source
from rccheck.readers.tabular.formatted_sheets import read_workbook

HEADER = ["name", "section.b", "load.V"]


def patch_workbook_xml(name, old, new):
    with zipfile.ZipFile(name) as archive:
        # openpyxl serializes an empty value differently with and without lxml.
        parts = {part: archive.read(part).replace(b"<v></v>", b"<v />") for part in archive.namelist()}
    assert any(old in content for content in parts.values())
    with zipfile.ZipFile(name, "w") as archive:
        for part, content in parts.items():
            archive.writestr(part, content.replace(old, new))
    return name


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("x", 0.1 + 0.2, "0.3"),
        ("x", (1.234, "0.0"), "1.234"),
        ("x [%]", (0.0035, "0.00%"), "0.35%"),
        ("x [%]", 0.35, "0.35%"),
        ("x", (0.35, '0.00"%"'), "0.35%"),
        ("x [kN]", (52, '0.0" tf"'), "52 tf"),
        ("x [kN]", (-1200, "#,##0_);[Red]\\(#,##0\\)"), "-1200 kN"),
        ("x", (390, '"SD"0'), "SD390"),
        ("x", (7, "000"), "007"),
        ("x", "30,5", "30.5"),
        ("x", False, "false"),
        ("notes", (datetime.date(2024, 4, 13), "yyyy-mm-dd"), "2024-04-13"),
    ],
)
def test_cell_value_reflects_number_format(write_workbook, header, cell, expected):
    (member,) = read_input_files([write_workbook("s.xlsx", S=[["name", "section.b", header], ["A", 3, cell]])]).members
    assert list(member.data.values())[2] == expected


@pytest.mark.parametrize(
    ("cell", "expected_text"),
    [
        ((datetime.date(2024, 4, 13), "d-mmm"), "contains a date (2024-04-13)"),
        ("=B2*2", "formula with no saved value"),
        ("#DIV/0!", "Excel error #DIV/0!"),
        ((1_200_000, "#,##0,"), "in thousands"),
    ],
)
def test_invalid_cell_error_names_cause_sheet_row_and_column(write_workbook, cell, expected_text):
    result = read_input_files([write_workbook("s.xlsx", Beams=[HEADER, ["A", 3, cell], ["B", 3, 1]])])
    (error,) = result.errors
    assert expected_text in error.message
    assert error.location.cell == "sheet 'Beams', row 2, column C"
    assert [member.data["name"] for member in result.members] == ["B"]


@pytest.mark.parametrize(
    ("cached_xml", "expected_loads"), [(b"><f>1</f><v>6</v>", [{"V": "6"}]), (b' t="str"><f>1</f><v></v>', None)]
)
def test_formula_uses_cached_value(write_workbook, cached_xml, expected_loads):
    file = patch_workbook_xml(write_workbook("s.xlsx", S=[HEADER, ["A", 3, "=1"]]), b"><f>1</f><v />", cached_xml)
    assert read_input_files([file]).members[0].data.get("loads") == expected_loads


def test_cached_zero_is_rejected_in_uncalculated_workbook(write_workbook):
    file = patch_workbook_xml(write_workbook("s.xlsx", S=[HEADER, ["A", 3, "=1"]]), b"<v />", b"<v>0</v>")
    assert "no saved value" in read_input_files([file]).errors[0].message
    assert read_input_files([patch_workbook_xml(file, b'fullCalcOnLoad="1"', b"")]).members[0].data["loads"] == [
        {"V": "0"}
    ]


def test_every_sheet_is_read_or_reported(write_workbook):
    sheets = {"A": [["Title"], [], HEADER, ["A", 3]], "Notes": [["hello"]], "#Help": [HEADER, ["X", 1]], "None": []}
    file = write_workbook("s.xlsx", **sheets, B=[HEADER, ["B", 3]])
    result = read_input_files([patch_workbook_xml(file, b'<dimension ref="A1:C4"', b'<dimension ref="A1:A1"')])
    assert [member.data["name"] for member in result.members] == ["A", "B"]
    assert ["'Notes'" in notice.message for notice in result.notices] == [True]


def test_vertical_merge_repeats_value_and_horizontal_merge_is_error(write_workbook):
    rows = [HEADER, ["A", 3, 1], [None, None, 2], ["B", 3, None]]
    result = read_input_files([write_workbook("s.xlsx", merge=["A2:A3", "B4:C4"], S=rows)])
    assert [member.data["loads"] for member in result.members] == [[{"V": "1"}, {"V": "2"}]]
    assert "merged" in result.errors[0].message


def test_corrupt_and_oversized_workbooks_are_rejected(write_workbook, monkeypatch):
    file = Path(write_workbook("s.xlsx", S=[HEADER, ["A", 3]]))
    with monkeypatch.context() as patch:
        patch.setattr("rccheck.readers.tabular.workbook.MAX_UNPACKED_BYTES", 1000)
        assert "MB uncompressed" in read_input_files([file]).errors[0].message
    file.write_bytes(file.read_bytes()[:2000])
    assert "not a readable xlsx" in read_input_files([file]).errors[0].message


@pytest.mark.parametrize("format_id", [27, 31, 36, 50, 56, 58])
def test_japanese_builtin_date_formats_are_detected(write_workbook, format_id):
    file = write_workbook("s.xlsx", S=[HEADER, ["A", 3, (46125, "0.00")]])
    result = read_input_files([patch_workbook_xml(file, b'numFmtId="2"', b'numFmtId="%d"' % format_id)])
    assert "contains a date (2026-04-13)" in result.errors[0].message


@pytest.mark.parametrize(
    ("number_format", "expected"),
    [('@" tf"', "18 tf"), ('0;-0;0;@"tf"', "18tf"), ('0.0" tf"', "18 tf"), ('"D"@', "D18"), ("@", "18")],
)
def test_text_number_keeps_format_literals(write_workbook, number_format, expected):
    (member,) = read_input_files([write_workbook("s.xlsx", S=[HEADER, ["A", 3, ("18", number_format)]])]).members
    assert member.data["loads"] == [{"V": expected}]


@pytest.mark.parametrize("cached_value", [None, 0])
def test_uncalculated_array_formula_cells_are_rejected(write_workbook, cached_value):
    file = write_workbook("s.xlsx", S=[HEADER, ["A", 3, "=1"], ["B", 3, cached_value], ["C", 3, 0]])
    result = read_input_files(
        [patch_workbook_xml(file, b"<f>1</f><v />", b'<f t="array" ref="C2:C3">{5;6}</f><v>5</v>')]
    )
    assert [(error.line, "no saved value" in error.message) for error in result.errors] == [(3, True)]
    assert [member.data["name"] for member in result.members] == ["A", "C"]


def test_strict_open_xml_error_names_format(write_workbook):
    transitional, strict = b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml"
    file = patch_workbook_xml(write_workbook("s.xlsx", S=[HEADER, ["A", 3]]), transitional, strict)
    assert "Strict Open XML" in read_input_files([file]).errors[0].message


@pytest.mark.parametrize(
    ("force", "other", "expected_gap_count"), [("1.800", 5, 1), ("1.800", "5.5", 0), (1.825, 5, 0)]
)
def test_text_force_with_ambiguous_point_is_unchecked(write_workbook, force, other, expected_gap_count):
    result = read_input_files([write_workbook("s.xlsx", S=[HEADER, ["A", 3, force], ["B", 3, other]])])
    assert (len(result.members), len(result.members[0].coverage_gaps)) == (2, expected_gap_count)


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        (b'<row r="3"', b'<row r="2"', "row 2 of sheet 'S' is out of order"),
        (b"worksheets/sheet1.xml", b"worksheets/missing.xml", "missing.xml"),
        (b'numFmtId="9"', b'numFmtId="200"', "number format of the value 0.5 is not defined"),
    ],
)
def test_corrupt_worksheet_is_rejected(write_workbook, old, new, expected):
    file = write_workbook("s.xlsx", S=[HEADER, ["A", 3, (0.5, "0%")], ["B", 3, 1]])
    result = read_input_files([patch_workbook_xml(file, old, new)])
    assert not result.members
    assert expected in result.errors[0].message


def test_rich_text_is_joined_without_phonetic_readings(write_workbook):
    runs = b'<r><t>G </t></r><r><t>1</t></r><rPh sb="0" eb="1"><t>ji</t></rPh>'
    file = patch_workbook_xml(write_workbook("s.xlsx", S=[HEADER, ["A", 3]]), b"<t>A</t>", runs)
    assert read_input_files([file]).members[0].data["name"] == "G 1"


def test_date_uses_the_1904_epoch(write_workbook):
    file = write_workbook("s.xlsx", S=[HEADER, ["A", 3, (1, "d-mmm")]])
    result = read_input_files([patch_workbook_xml(file, b"<workbookPr ", b'<workbookPr date1904="1" ')])
    assert "contains a date (1904-01-02)" in result.errors[0].message


def read_cells(name):
    (sheet,) = read_workbook(open_source(name, Path(name), ReadOptions()))
    return dict(sheet.rows)


def test_long_note_and_distant_cell_are_read(write_file):
    note = "x" * 30_000
    with xlsxwriter.Workbook(name := str(write_file("s.xlsx", ""))) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row("A1", [note, 1234567890123456, note])
        sheet.write("XFD1048576", "stray")
    assert read_cells(name) == {1: (note, "1234567890123456", note), 1_048_576: (*[""] * 16_383, "stray")}


def test_utf16_parts_are_read(write_file):
    with xlsxwriter.Workbook(name := str(write_file("s.xlsx", ""))) as workbook:
        workbook.add_worksheet().write_row("A1", ["梁", 3])
    with zipfile.ZipFile(name) as original, zipfile.ZipFile("utf16.xlsx", "w") as converted:
        for part in original.namelist():
            converted.writestr(part, original.read(part).decode().replace("UTF-8", "UTF-16").encode("utf-16"))
    assert read_cells("utf16.xlsx") == {1: ("梁", "3")}
