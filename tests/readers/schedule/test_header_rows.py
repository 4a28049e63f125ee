"""Tests of common header layouts. Expected values come directly from each input table."""

from pathlib import Path

import pytest

from rccheck.readers import ReadOptions, read_input_files

MEMBER = {
    "name": "G1",
    "type": "beam",
    "section": {"b": "400", "D": "700"},
    "clear_length": "6000",
    "loads": [{"name": "E", "V": "90", "M": "120"}],
}
KEYS = "name,type,section.b,section.D,clear_length,load.name,load.V,load.M\n"
ROW = "G1,beam,400,700,6000,E,90,120\n"
LABELS = "符号,種別,幅,せい,内法,ケース,Q,M\n"
TWO_ROWS = "name,type,section,,clear_length,load,,\n,,b,D,,name,V,M\n"
LOADS = "member,name,V,M\nC1,E,90,120\n"


def get_member_data(result):
    assert result.errors == []
    return [member.data for member in result.members]


@pytest.fixture
def read_with_loads(write_file):
    def read_with_loads(table, units="SI"):
        member = write_file("C1.yaml", f"units: {units}\nsection: {{}}")
        return read_input_files([member], ReadOptions(loads=Path(write_file("loads.csv", table))))

    return read_with_loads


@pytest.mark.parametrize(
    "text",
    [
        LABELS + KEYS + ROW,
        KEYS + LABELS + ROW,
        "Girders\n" + LABELS + KEYS + ROW + LABELS + KEYS,
        "Mark,Kind,Width,Depth,Span,Case,V,M\n" + KEYS + ROW,
        TWO_ROWS + ROW,
        LABELS + TWO_ROWS + ROW + TWO_ROWS,
        "name,type,section,section,clear_length,load,load,load\nname,type,b,D,clear_length,name,V,M\n" + ROW,
        ",,section,,,load,,\nname,type,b,D,clear_length,name,V,M\n" + ROW,
        KEYS.replace("name,type", "Mark,type") + ROW,
        KEYS.replace("name,type", "符　号,type") + ROW,
        "No.,Storey,階,Remarks,Comment,備考,Mark," + KEYS + "1,2,3,4,5,6,7," + ROW,
        KEYS + "Text,Text,-,-,-,Text,,\n" + ROW,
        KEYS + ROW + "G1,-,-,-,-,,,\n",
    ],
)
def test_header_layouts_yield_same_member(write_file, text):
    write_file("s.csv", text)
    assert get_member_data(read_input_files(["."])) == [MEMBER]


def test_two_row_header_with_merged_cells_is_parsed(write_workbook):
    rows = [[cell or None for cell in line.split(",")] for line in (TWO_ROWS + ROW).splitlines()]
    merge = ["A1:A2", "B1:B2", "C1:D1", "E1:E2", "F1:H1"]
    assert get_member_data(read_input_files([write_workbook("s.xlsx", merge=merge, S=rows)])) == [MEMBER]


def test_three_row_header_with_units_is_parsed(write_file):
    text = "name,panel,,,section [cm],,shear_span\n,thickness,vertical,,b,D [m],m\n,,ratio,steel,,,\n"
    assert get_member_data(read_input_files([write_file("s.csv", text + "W,180,0.004,SD295,40,1,3")])) == [
        {
            "name": "W",
            "panel": {"thickness": "180", "vertical": {"ratio": "0.004", "steel": "SD295"}},
            "section": {"b": "40 cm", "D": "1 m"},
            "shear_span": "3 m",
        }
    ]


def test_label_unit_applies_to_column(write_file):
    labels = "符号,種別,幅(cm),せい(cm),内法(m),ケース,Q(t),M(t・m)\n"
    (member,) = get_member_data(read_input_files([write_file("s.csv", labels + KEYS + "G1,beam,40,70,6,E,9,12")]))
    assert (member["section"], member["clear_length"]) == ({"b": "40 cm", "D": "70 cm"}, "6 m")
    assert member["loads"] == [{"name": "E", "V": "9 tf", "M": "12 tf·m"}]


@pytest.mark.parametrize(
    "text",
    [
        "name,G1,G2\nconcrete,24,24\nsection,400x700,400x700",
        "N,V\n1,2\nID,hoops.bars\nG1,D10@100\nname,type,concrete.fc\nG1,beam,24",
        "ID,hoops.bars\nG1,D10@100",
        "N,kind\nx,y\nname,concrete\nG1,24",
    ],
)
def test_table_with_member_keys_is_not_skipped(write_file, text):
    write_file("s.csv", text)
    assert read_input_files(["."]).skipped == []


def test_price_list_is_skipped(write_file):
    write_file("s.csv", "item,price\nconcrete,120\nsteel,900")
    assert read_input_files(["."]).skipped == ["s.csv"]


@pytest.mark.parametrize(
    "table",
    [
        "member,name,V,M\n単位,,tf,tf·m\nC1,E,90,120",
        "member,name,V,M\nText,Text,tf,tf·m\nC1,E,90,120",
        "No.,符号,name,V,M\n(Units),,,[tf],[tf·m]\n1,C1,E,90,120",
        "部材,ケース,Q,M\nmember,name,V,M\n,,tf,tf·m\nC1,E,90,120",
        "member,name,Forces,\n,,V [tf],M [tf·m]\nC1,E,90,120",
        ",,tf,tf·m\nmember,name,V,M\nC1,E,90,120",
        "Forces (t)\nmember,name,V [tf],M [tf·m]\nC1,E,90,120",
        "member,name,V,M\n,,tf,tf·m\nmember,name,V,M\n,,tf,tf·m\nC1,E,90,120",
        "member,name,V,M\n,,kN,kN·m\nmember,name,V,M\n,,tf,tf·m\nC1,E,90,120",
    ],
)
def test_unit_row_above_or_below_header_applies(read_with_loads, table):
    assert get_member_data(read_with_loads(table))[0]["loads"] == [{"name": "E", "V": "90 tf", "M": "120 tf·m"}]


TONNE_TITLES = [
    "(単位：t，m)",
    "単位 トン",
    "応力（トン）",
    '"Forces (t, t-m)"',
    "Forces [t]",
    "FORCES (T)",
    "Units: Ton-m",
    "Units,Tn,m",
    "UNITS ARE - MTON METE",
    "All forces in tonnes",
    "# forces in t",
    "Moments in t·m",
    "Forces in t; moments in kN·m",
]


@pytest.mark.parametrize("title", [*TONNE_TITLES, "Forces in kips", "Units: kip-ft", "Moments (k-ft)"])
@pytest.mark.parametrize("layout", ["{title}\n{table}", "{table}\n{title}\n"])
def test_conflicting_unit_title_or_footer_is_single_error(read_with_loads, write_file, title, layout):
    partly_labelled = KEYS.replace("section.b", "section.b [mm]") + ROW + ROW.replace("G1", "G2")
    for result in (
        read_with_loads(layout.format(title=title, table=LOADS)),
        read_input_files([write_file("s.csv", layout.format(title=title, table=partly_labelled))]),
    ):
        (error,) = result.errors
        assert ("would be taken in SI" in error.message, result.members) == (True, [])


@pytest.mark.parametrize("title", TONNE_TITLES[:-1])
def test_title_matching_member_units_is_accepted(read_with_loads, title):
    assert get_member_data(read_with_loads(f"{title}\n{LOADS}{title}", units="kgf"))


@pytest.mark.parametrize(
    "title",
    [
        "T-beams, slab t=150",
        "Wall (t = 200)",
        "Girders (T), Duluth, MN",
        "Girder for a 10 ton crane",
        "トンネル部 ワシントン工区",
        "Clayton Road, don't edit",
        "Units: kN (1 tf = 9.8 kN)",
        "Units: kN, m; t = thickness",
        "Unit weight 2.4 t/m3",
        "Concrete (t/m3)",
    ],
)
def test_unit_like_words_in_title_are_ignored(read_with_loads, title):
    assert get_member_data(read_with_loads(f"{title}\n{LOADS}"))


def test_units_in_title_or_sheet_name_apply_to_later_tables(read_with_loads, write_workbook):
    assert read_with_loads("Forces in t\nmember,V [tf]\nC1,5\nmember,M\nC1,7").errors
    assert get_member_data(read_with_loads("Forces in kN\nmember,V\nC1,5\n# forces in t\nmember,M [tf·m]\nC1,7"))
    sheets = {"Forces (t)": [["name", "section.b", "load.V"], ["A", 3, 5]]}
    assert "Forces (t)" in read_input_files([write_workbook("s.xlsx", **sheets)]).errors[0].message


@pytest.mark.parametrize("title", ["Concrete,Fc24,,Steel,SD345", "Section,A-A", "Members,12"])
def test_title_starting_with_key_is_not_merged_into_header(write_file, title):
    write_file("s.csv", f"{title}\n{KEYS}{ROW}")
    assert get_member_data(read_input_files(["."])) == [MEMBER]


def test_name_equal_to_key_does_not_start_table(write_file, read_with_loads):
    write_file("s.csv", KEYS + ROW + "type,beam,400,700,6000,T,10,20\n" + ROW.replace("G1", "G3"))
    assert [member["name"] for member in get_member_data(read_input_files(["s.csv"]))] == ["G1", "type", "G3"]
    (member,) = get_member_data(read_with_loads("member,name,V,M,#source\nC1,E,90,120,\nC1,M,30,40,T\nC1,W,50,60,\n"))
    assert [load["V"] for load in member["loads"]] == ["90", "30", "50"]


def test_ditto_below_empty_cell_is_kept_as_load_name(read_with_loads):
    (member,) = get_member_data(read_with_loads("member,name,V\nC1,,90\nC1,〃,30\n"))
    assert member["loads"] == [{"V": "90"}, {"name": "〃", "V": "30"}]
