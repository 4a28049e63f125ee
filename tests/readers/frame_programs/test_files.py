"""Tests of export file formats. Expected forces are converted by hand: N = -P, V = V2, M = M3."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from exports import (
    COLUMN_ASSIGNMENT,
    COLUMN_FORCES,
    COLUMN_MEMBER,
    FORCE_HEADERS,
    FORCE_UNITS,
    build_assignment_table,
    build_force_table,
    build_table,
    get_forces,
    join_gaps,
    join_messages,
    run_with_loads,
    write_members,
)
from support import copy_with_changes, run_rccheck

import rccheck as api

C1 = copy_with_changes(COLUMN_MEMBER, name="C1")
EXPECTED = [(900, 50, 70), (880, 50, -70)]
SAP_HEADER = "Frame,Station,OutputCase,CaseType,P,V2,V3,T,M2,M3"


def read_forces(write_file, *files, member=C1, **options):
    (frame_member,) = api.load(write_members(write_file, member), loads=files, **options)
    return get_forces(frame_member, "N", "V", "M")


def parse_rows(text):
    def parse_cell(cell_text):
        try:
            return float(cell_text)
        except ValueError:
            return cell_text or None

    return [[*map(parse_cell, line.split(","))] for line in text.splitlines()]


@pytest.mark.parametrize(
    "text",
    [
        COLUMN_FORCES,
        "sep=;\n" + COLUMN_FORCES.replace(",", ";").replace("2.8", "2,8"),
        COLUMN_FORCES.replace(",", "\t").replace("\n", "\r\n"),
        COLUMN_FORCES.replace("2.8", '"2,8"'),
        COLUMN_FORCES.replace("Unique Name", "UniqueName").replace("Output Case", "OutputCase"),
        COLUMN_FORCES.replace("TABLE:  Element Forces - Columns", '"TABLE:  ""ELEMENT FORCES - COLUMNS""",,'),
        COLUMN_FORCES.partition("\n")[2],
        build_table("Base Reactions", "Output Case,FX", ",kN", "U,3") + "\n" + COLUMN_FORCES + "\n" + COLUMN_ASSIGNMENT,
        COLUMN_FORCES.replace("70\nL1", "70\n" + "\n".join(COLUMN_FORCES.split("\n")[1:3]) + "\nL1"),
        COLUMN_FORCES + "Exported on Monday\n",
    ],
    ids=["plain", "semicolons", "tabs", "quoted", "no spaces", "capitals", "no title", "many", "repeat", "end"],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_csv_variants_yield_same_loads(write_file, text, encoding):
    assert read_forces(write_file, write_file("e.csv", text, encoding)) == EXPECTED


@pytest.mark.parametrize(
    ("force", "moment", "expected"),
    [
        ("KN", "KN-m", (1, 2, 3)),
        ("N", "N-mm", (0.001, 0.002, 0)),
        ("Tonf", "Tonf-m", (9.807, 19.613, 29.42)),
        ("Ton", "Ton-m", (9.807, 19.613, 29.42)),
        ("Kip", "Kip-ft", (4.448, 8.896, 4.067)),
        ("kgf", "tonf-cm", (0.01, 0.02, 0.294)),
    ],
)
def test_column_units_are_independent_of_member_settings(write_file, force, moment, expected):
    units = ",".join(["Text,mm,Text,Text", *[force] * 3, *[moment] * 3])
    export = write_file(
        "e.csv", build_table("Element Forces - Frames", SAP_HEADER, units, "C1,0,U,Combination,-1,2,0,0,0,3")
    )
    assert read_forces(write_file, export) == read_forces(write_file, export, compression="negative") == [expected]


@pytest.mark.parametrize(
    ("old", "new", "expected_text"),
    [
        (f",,,,,,m,{FORCE_UNITS}\n", "", "has no unit"),
        (",m,kN,", ",m,kN-m,", "'kN-m' is not a unit of force"),
        (",M3", ",Moment", "no column M3"),
        (",-900,", ",,", "the cell is blank"),
        (",-900,", ",#REF!,", "contains '#REF!'"),
        (",-900,", ",nan,", "contains 'nan'"),
        (",-900,", ",-1e30,", "too large"),
        (",-900,", ",-1,900,", "more cells"),
        (",-900,", ',"-900,', "not closed"),
        ("L1,C1,7,U,Combination,,0", "L1,,,U,Combination,,0", "would be lost"),
        ("U,Combination,,0", "U,Combination,#N/A,0", "contains #N/A"),
    ],
)
def test_invalid_export_is_single_located_error_and_frame_is_not_checked(write_file, old, new, expected_text):
    result = run_with_loads(write_file, COLUMN_FORCES.replace(old, new), C1)
    (error,) = result.json["errors"]
    assert expected_text in error["message"]
    assert error["line"]
    assert (result.json["results"], result.exit_code) == ([], 2)


def test_ambiguous_thousands_point_is_rejected(write_file):
    text = COLUMN_FORCES.replace(",", ";").replace("2.8", "2,8")
    assert "ambiguous" in join_messages(run_with_loads(write_file, text.replace("-900", "-1.900"), C1), "errors")
    assert read_forces(write_file, write_file("e.csv", text.replace("-900", "-1.900,5").replace("-880", "-1,900"))) == [
        (1900.5, 50, 70),
        (1.9, 50, -70),
    ]


def test_invalid_cells_are_single_error_and_other_frames_are_checked(write_file):
    rows = "".join(f"L{n},C1,{n}0,U,Combination,,0,#REF!,1,0,0,0,1\n" for n in range(2, 40))
    result = run_with_loads(write_file, COLUMN_FORCES + rows, C1)
    assert "and 33 more" in join_messages(result, "errors")
    assert (len(result.json["errors"]), {row["member"] for row in result.json["results"]}) == (1, {"L1/C1"})


def test_workbook_tables_are_found_by_title_and_other_sheets_ignored(write_file, write_workbook):
    others = {f"s{n}": parse_rows(build_table(f"Joint Drifts {n}", "Story,UX", ",mm", "L1,#N/A")) for n in range(20)}
    write_workbook("forces.xlsx", **others, Sheet9=parse_rows(COLUMN_FORCES), Notes=[["checked on Monday"]])
    write_workbook("model.xlsx", **{"Frame Assigns - Sect Prop": parse_rows(COLUMN_ASSIGNMENT)})
    assert read_forces(write_file, "forces.xlsx", "model.xlsx", member=COLUMN_MEMBER) == EXPECTED
    result = run_rccheck(".", "--loads", "forces.xlsx", "--loads", "model.xlsx", "-f", "json")
    assert (result.exit_code, len(result.json["notices"])) == (0, 2)  # The signs and the cases.


@pytest.mark.parametrize(
    ("value", "expected_text"), [("#REF!", "contains '#REF!'"), ("=1+1", "blank"), (None, "blank")]
)
def test_workbook_error_or_empty_force_cell_is_error(write_file, write_workbook, value, expected_text):
    rows = parse_rows(COLUMN_FORCES)
    rows[4][-1] = value
    result = run_rccheck(write_members(write_file, C1), "--loads", write_workbook("e.xlsx", F=rows), "-f", "json")
    assert expected_text in join_messages(result, "errors")
    assert "sheet 'F', row 5, column M" in join_messages(result, "errors")
    assert not result.json["results"]


def test_numeric_ids_and_date_formatted_element_are_read(write_file, write_workbook):
    rows = parse_rows(
        build_table("Element Forces - Frames", f"{SAP_HEADER},FrameElem", f"Text,m,Text,Text,{FORCE_UNITS},Text")
    )
    rows.append([7, 0, 101, "Combination", -900, 50, 0, 0, 0, 70, (45352, "d-mmm")])
    assert (
        read_forces(write_file, write_workbook("e.xlsx", F=rows), member=copy_with_changes(COLUMN_MEMBER, name="7"))
        == EXPECTED[:1]
    )


@pytest.mark.parametrize("inline", [False, True])
def test_long_sheet_is_read_in_chunks_including_later_tables(write_file, monkeypatch, inline):
    monkeypatch.setattr("rccheck.readers.tabular.streaming._CHUNK_BYTES", 20_000)
    rows = parse_rows(build_table("Joint Drifts", "Story,UX", ",mm", *(f"L1,{n}" for n in range(600))))
    rows += parse_rows(build_table("Element Forces - Frames", SAP_HEADER, f"Text,m,Text,Text,{FORCE_UNITS}"))
    rows += [["C1", 0, f"U{n}", "Combination", -n, 1, 0, 0, 0, 2] for n in range(300)]
    with xlsxwriter.Workbook("e.xlsx", {"constant_memory": inline}) as book:
        sheet = book.add_worksheet()
        for row_index, row in enumerate(rows):
            sheet.write_row(row_index, 0, row)
    assert read_forces(write_file, "e.xlsx") == [(n, 1, 2) for n in range(300)]


def patch_sheet_xml(name, transform):
    with zipfile.ZipFile(name) as old, zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as new:
        for part in old.namelist():
            new.writestr(part, transform(old.read(part)) if "worksheets/" in part else old.read(part))
    return data.getvalue()


def test_workbook_exceeding_memory_limits_is_rejected(write_file, write_workbook):
    members, name = write_members(write_file, C1), write_workbook("e.xlsx", F=parse_rows(COLUMN_FORCES))
    padded = patch_sheet_xml(name, lambda xml: xml.replace(b"</sheetData>", b" " * 5_000_000 + b"</sheetData>"))
    assert "100 times its compressed size" in run_rccheck(members, "--loads", write_file("padded.xlsx", padded)).stderr
    book = openpyxl.load_workbook(name)
    book["F"]["XFD1000000"] = 1
    book.save(name)
    assert "stray" in run_rccheck(members, "--loads", name).stderr


def test_export_with_missing_worksheet_part_is_rejected(write_file, write_workbook):
    name = write_workbook("e.xlsx", F=parse_rows(COLUMN_FORCES), A=parse_rows(COLUMN_ASSIGNMENT))
    with zipfile.ZipFile(name) as original, zipfile.ZipFile("incomplete.xlsx", "w") as incomplete:
        for part in set(original.namelist()) - {"xl/worksheets/sheet2.xml"}:
            incomplete.writestr(part, original.read(part))
    with pytest.raises(api.InputError, match=r"sheet2\.xml"):
        read_forces(write_file, "incomplete.xlsx")


@pytest.mark.parametrize("missing_bytes", [0, 20], ids=["between rows", "within a row"])
def test_truncated_export_worksheet_is_rejected(write_file, write_workbook, missing_bytes):
    name = write_workbook("e.xlsx", F=parse_rows(COLUMN_FORCES))
    truncated = patch_sheet_xml(name, lambda xml: xml[: xml.rindex(b"<row ") - missing_bytes])
    with pytest.raises(api.InputError, match="sheet 'F' is truncated"):
        read_forces(write_file, write_file("truncated.xlsx", truncated))


def test_unordered_export_rows_are_all_read(write_file, write_workbook):
    def reverse_rows(xml):
        rows = re.findall(rb"<row .*?</row>", xml)
        assert len(rows) == 5
        return xml.replace(b"".join(rows), b"".join(reversed(rows)))

    content = patch_sheet_xml(write_workbook("e.xlsx", F=parse_rows(COLUMN_FORCES)), reverse_rows)
    assert read_forces(write_file, write_file("reversed.xlsx", content)) == EXPECTED


def test_only_export_may_exceed_file_size_limit(write_file, monkeypatch):
    monkeypatch.setattr("rccheck.readers.formats.MAX_FILE_BYTES", 400)
    assert read_forces(write_file, write_file("e.csv", COLUMN_FORCES + "\n" * 400)) == EXPECTED
    with pytest.raises(api.InputError, match="larger than the limit"):
        read_forces(write_file, write_file("typed.csv", "member,N\nC1,1" + "\n" * 400))


def test_manual_table_is_not_detected_as_export(write_file, write_workbook):
    manual_table = "member,N,V,M\nC1,900,50,70\nC1,880,50,-70"
    assert read_forces(write_file, write_file("e.csv", "TABLE:  Column Forces\n" + manual_table)) == EXPECTED
    other = parse_rows(build_table("Joint Drifts", "Story,UX", ",mm"))
    assert read_forces(write_file, write_workbook("e.xlsx", Drifts=other, Loads=parse_rows(manual_table))) == EXPECTED


def test_member_loads_key_may_reference_export(write_file):
    write_file("e.csv", COLUMN_FORCES)
    assert read_forces(write_file, member=C1 | {"loads": "e.csv"}) == EXPECTED
    members = write_members(write_file, *(member | {"loads": "e.csv"} for member in (C1, COLUMN_MEMBER)))
    assert "C60 matches no frame" in join_gaps(run_rccheck(members, "-f", "json"), "loads")


def test_export_as_member_file_or_without_forces_is_error(write_file):
    assert "give it with --loads" in run_rccheck(write_file("e.csv", COLUMN_FORCES)).stderr
    assert "has no forces" in join_messages(run_with_loads(write_file, COLUMN_ASSIGNMENT), "errors")


def test_conflicting_section_assignments_are_rejected(write_file):
    other = build_assignment_table("L1,C1,7,Concrete Rectangular,C80")
    assert "export one model" in join_messages(
        run_with_loads(write_file, COLUMN_FORCES + COLUMN_ASSIGNMENT + other), "errors"
    )


def test_missing_minor_force_is_unchecked(write_file):
    result = run_with_loads(write_file, COLUMN_FORCES.replace(FORCE_HEADERS, "P,V2,V3,T,Other,M3"), C1)
    assert "no column for M2" in join_gaps(result, "force")


def test_offset_table_with_annotated_title_is_read(write_file, write_workbook):
    rows = [[None, *row] for row in parse_rows(COLUMN_FORCES.replace("Columns", "Columns (rev. 2)"))]
    assert read_forces(write_file, write_workbook("e.xlsx", F=[[], *rows])) == EXPECTED


ENVELOPE = build_force_table(
    "Column",
    *(
        f"L1,C1,7,E,Combination,{step},0,0,0,{M}"
        for step, M in (("Max,0,-1,5", 7), (",2.8,-1,5", 7), ("Min,0,-9,5", -3), (",2.8,-9,5", -8))
    ),
)
ENVELOPE_CORNERS = {(N, 5, M) for N in (1, 9) for M in (7, -3, -8)}


def test_merged_cells_have_the_value_of_their_range(write_file, write_workbook):
    merged_ranges = ["A1:M1", "A2:A3", "B2:B3", "C2:C3", "H3:J3", "A4:A7", "F4:F5", "F6:F7"]
    path = write_workbook("e.xlsx", merge=merged_ranges, F=parse_rows(ENVELOPE))
    assert set(read_forces(write_file, path)) == ENVELOPE_CORNERS


def test_envelope_that_lost_its_merged_cells_is_error(write_file):
    assert "fill in Step Type" in join_messages(run_with_loads(write_file, ENVELOPE, C1), "errors")


def test_ods_export_is_read_with_merged_cells(write_file):
    def format_cell(value):
        if isinstance(value, float):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        span = ' table:number-rows-spanned="2"' * (value in ("Max", "Min"))
        return (
            f'<table:table-cell office:value-type="string"{span}><text:p>{value}</text:p></table:table-cell>'
            if value
            else "<table:table-cell/>"
        )

    rows = "".join(
        f"<table:table-row>{''.join(map(format_cell, row))}</table:table-row>" for row in parse_rows(ENVELOPE)
    )
    namespaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    with zipfile.ZipFile("e.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        table = f'<table:table table:name="F">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content {namespaces}>{table}</office:document-content>")
    assert set(read_forces(write_file, "e.ods")) == ENVELOPE_CORNERS


@pytest.mark.parametrize("text", [COLUMN_FORCES, "member,N,V\nC1,1,2\n" * 3])
def test_duplicated_cell_reference_is_rejected(write_file, write_workbook, text):
    content = patch_sheet_xml(write_workbook("e.xlsx", F=parse_rows(text)), lambda xml: xml.replace(b'"C4"', b'"B4"'))
    with pytest.raises(api.InputError, match="occurs twice"):
        read_forces(write_file, write_file("duplicate.xlsx", content))


def test_duplicated_sheet_name_is_rejected(write_file, write_workbook):
    name = write_workbook("e.xlsx", F=parse_rows(COLUMN_FORCES), G=parse_rows(COLUMN_FORCES))
    with zipfile.ZipFile(name) as original, zipfile.ZipFile("duplicate.xlsx", "w") as duplicate:
        for part in original.namelist():
            duplicate.writestr(part, original.read(part).replace(b'name="G"', b'name="F"'))
    with pytest.raises(api.InputError, match="same name"):
        read_forces(write_file, "duplicate.xlsx")


def test_distant_formatted_empty_cells_are_ignored(write_file, write_workbook):
    rows = b"".join(b'<row r="%d"><c r="XFD%d" s="0"/></row>' % (number, number) for number in range(9, 900))
    name = write_workbook("e.xlsx", F=parse_rows(COLUMN_FORCES))
    content = patch_sheet_xml(name, lambda xml: xml.replace(b"</sheetData>", rows + b"</sheetData>"))
    assert read_forces(write_file, write_file("formatted.xlsx", content)) == EXPECTED


def test_stray_quotes_do_not_join_two_rows(write_file):
    assert "not closed" in join_messages(run_with_loads(write_file, COLUMN_FORCES.replace(",U,", ',"U,'), C1), "errors")
