"""Tests of titles, footers and formats that affect units and signs.

Expected values come directly from each input table.
"""

import zipfile
from pathlib import Path

import openpyxl
import pytest

from rccheck.readers import ReadOptions, read_input_files

HEADER, ROW = "member,name,N,V,M\n", "C1,E,100,50,60\n"
CELLS = [["member", "name", "N", "V", "M"], ["C1", "E", 100, 50, 60]]


@pytest.fixture
def read_with_loads(write_file):
    def read_with_loads(table):
        path = table if table.endswith(".xlsx") else write_file("loads.csv", table)
        return read_input_files([write_file("C1.yaml", "section: {}")], ReadOptions(loads=Path(path)))

    return read_with_loads


def get_single_error(result):
    assert result.members == []
    (error,) = result.errors
    return error.message


def get_first_load_forces(result):
    assert result.errors == []
    return [result.members[0].data["loads"][0][key] for key in "NVM"]


@pytest.mark.parametrize(
    ("expected_hint", "title"),
    [
        (expected_hint, title)
        for expected_hint, titles in {
            "V [tf]": "Fuerzas en toneladas|Unidades: Tnf|單位：公噸|单位：吨|단위: 톤|Kräfte in Tonnen|"
            "Forces in MT|All loads in Te|Schnittgrößen in Mp|Table 3 tonnes|,,,t",
            "V [kip]": "Loads (k)|Level 2 kips",
            "V [MN]": "Forces in MN",
            "in full": "×10 kN|単位: 10kN|Forces in 1000 kN|Units: 1000 kgf",
        }.items()
        for title in titles.split("|")
    ],
)
def test_title_with_conflicting_unit_is_error(read_with_loads, title, expected_hint):
    assert expected_hint in get_single_error(read_with_loads(f"{title}\n{HEADER}{ROW}"))


@pytest.mark.parametrize(
    "title",
    [
        "Plastic moment (Mp)",
        "Loads for the MT building",
        "Loads with k = 0.2",
        "Loads: k = 0.2",
        "Level 2 ton crane",
        "Crane loads 2 x 10 ton",
        "Loads in 10 ton crane bay",
        "보스톤 타워",
    ],
)
def test_unit_like_words_in_title_are_ignored(read_with_loads, title):
    result = read_with_loads(f"{title}\n{HEADER}{ROW}")
    assert (get_first_load_forces(result), result.notices) == (["100", "50", "60"], [])


@pytest.mark.parametrize(
    "table",
    [
        HEADER.replace("\n", ",#forces in tf\n") + ROW,
        HEADER.replace("\n", ",Remarks\n") + ROW.replace("\n", ",forces in tonnes\n"),
        HEADER.replace("\n", ",備考\n") + ",,,,,単位:t\n" + ROW,
        HEADER.replace("\n", ",,Units: tf\n") + ROW,
        HEADER.replace("\n", ",（単位：t）\n") + ROW,
        HEADER.replace("\n", ",Forces in tonnes\n") + ROW,
        HEADER + "tf\n" + ROW,
        HEADER + "単位,t\n" + ROW,
    ],
)
def test_conflicting_unit_annotation_is_error(read_with_loads, table):
    assert "V [tf]" in get_single_error(read_with_loads(table))


@pytest.mark.parametrize("extra_header", ["Units: kN", "V_cross [tf]", "Rev B"])
def test_extra_header_without_data_has_no_effect(read_with_loads, extra_header):
    result = read_with_loads(HEADER.replace("\n", f",{extra_header}\n") + ROW)
    assert get_first_load_forces(result) == ["100", "50", "60"]


@pytest.mark.parametrize(
    ("number_format", "expected"),
    [
        ("0\\ [$tf]", "50 tf"),
        ("[$tf-411]\\ 0", "50 tf"),
        ('"kip "0', "50 kip"),
        ("[$-411]0", "50"),
        ("[$€-407]0", "50"),
        ('"N "0', "50"),
    ],
)
def test_unit_in_format_prefix_or_currency_applies(read_with_loads, write_workbook, number_format, expected):
    name = write_workbook("l.xlsx", loads=[CELLS[0], ["C1", "E", 100, (50, number_format), 60]])
    assert get_first_load_forces(read_with_loads(name)) == ["100", expected, "60"]


def test_corrupt_style_is_error_without_stdout_output(read_with_loads, write_workbook, capsys):
    with (
        zipfile.ZipFile(write_workbook("l.xlsx", loads=CELLS)) as original,
        zipfile.ZipFile("bad.xlsx", "w") as corrupt,
    ):
        for part in original.namelist():
            corrupt.writestr(part, original.read(part).replace(b'"Normal" xfId="0"', b'"Normal" xfId="9"'))
    assert "not a readable xlsx" in get_single_error(read_with_loads("bad.xlsx"))
    assert capsys.readouterr().out == ""


def test_row_remark_is_not_unit_statement(read_with_loads):
    result = read_with_loads(
        HEADER.replace("\n", ",Remarks\n") + ROW.replace("\n", ",under unit T (tonnes of plant)\n")
    )
    assert get_first_load_forces(result) == ["100", "50", "60"]


def test_units_in_page_footer_and_sheet_name_are_detected(read_with_loads, write_workbook):
    book = openpyxl.load_workbook(name := write_workbook("footer.xlsx", loads=CELLS))
    book["loads"].oddFooter.left.text = "Page &P, printed &T"
    book.save(name)
    assert get_first_load_forces(read_with_loads(name)) == ["100", "50", "60"]
    book["loads"].oddFooter.center.text = "Forces in tf"
    book.save(name)
    assert "Forces in tf" in get_single_error(read_with_loads(name))
    name = write_workbook("named.xlsx", tf=[["Units: see the cover"], *CELLS])
    assert "'tf'" in get_single_error(read_with_loads(name))


@pytest.mark.parametrize(
    ("table", "expected_text"),
    [
        ("Forces in kg\n" + HEADER, "is not read"),
        ("Efforts en daN\n" + HEADER, "is not read"),
    ],
)
def test_unknown_unit_annotation_emits_notice(read_with_loads, table, expected_text):
    (notice,) = read_with_loads(table + ROW).notices
    assert expected_text in notice.message


def test_parsed_unit_labels_emit_no_notice(read_with_loads):
    result = read_with_loads("部材,ケース,軸力(kN),せん断(t),曲げ(t・m)\n" + HEADER + ROW)
    assert (get_first_load_forces(result), result.notices) == (["100 kN", "50 tf", "60 tf·m"], [])


def test_unit_row_handles_merged_ditto_and_newton_cells(read_with_loads, write_workbook):
    merged = write_workbook("l.xlsx", ["C2:D2"], loads=[CELLS[0], [None, None, "tf", None, "tf·m"], CELLS[1]])
    assert get_first_load_forces(read_with_loads(merged)) == ["100 tf", "50 tf", "60 tf·m"]
    assert get_first_load_forces(read_with_loads(HEADER + ",,tf,〃,tf·m\n" + ROW)) == ["100 tf", "50 tf", "60 tf·m"]
    assert get_first_load_forces(read_with_loads(HEADER + ",,N,N,N·mm\n" + ROW)) == ["100 N", "50 N", "60 N·mm"]
    result = read_with_loads(HEADER + "member,name,N,kN,kN·m\n" + ROW)
    assert get_first_load_forces(result) == ["100", "50 kN", "60 kN·m"]


def test_load_row_above_header_is_error(read_with_loads):
    assert "looks like data" in get_single_error(read_with_loads("C1,X,,9000 kN,100 kNm\n" + HEADER + ROW))


def test_load_table_with_section_column_is_error(read_with_loads, write_workbook):
    extra_rows = [[*CELLS[0], "section"], ["C1", "X", 100, 5000, 60, "600x600"]]
    assert "would be lost" in get_single_error(read_with_loads(write_workbook("l.xlsx", a=CELLS, b=extra_rows)))
    schedule = [["name", "section.b", "load.V"], ["C2", 600, 10]]
    assert get_first_load_forces(read_with_loads(write_workbook("m.xlsx", a=CELLS, b=schedule))) == ["100", "50", "60"]


@pytest.mark.parametrize(
    ("table", "expected_bars"),
    [
        ("name,section.b,hoops.bars [cm]\nG1,400,φ8@40 crs\n", "φ8@40 cm crs"),
        ("name,section.b,hoops.bars [in]\nG1,400,φ8@6 o.c.\n", "φ8@6 in o.c."),
        ("符号,幅,あばら筋 (cm)\nname,section.b,hoops.bars\nG1,400,φ8@40\n", "φ8@40 cm"),
    ],
)
def test_column_unit_applies_to_unitless_spacing(write_file, table, expected_bars):
    assert read_input_files([write_file("s.csv", table)]).members[0].data["hoops"] == {"bars": expected_bars}


@pytest.mark.parametrize("note", ["Note: cover is 40 mm", "注：単位は特記なき限りmm", "※ 継手は圧接"])
def test_footnote_is_not_read_as_member(write_file, note):
    result = read_input_files([write_file("s.csv", f"name,section.b\nG1,400\n{note}\n")])
    assert ([member.data["name"] for member in result.members], result.errors) == (["G1"], [])
