"""Input mistakes that could make a failing member pass. Each must produce an error or a failure."""

import json

import openpyxl
import pytest
from support import SAMPLES, copy_with_changes, run_rccheck

HEADER, LIGHT_LOAD_ROW = "member,name,N,V,M\n", "C1,dead,100,90,4\n"
SCHEDULE = "name,type,concrete.fc,section.b,section.D,main_bars.steel,main_bars.dt,main_bars.bottom,load.M\n"


@pytest.fixture
def check_column(tmp_path, monkeypatch):
    """A function that checks the default column with ``changes``, and the load table ``table`` if given."""
    monkeypatch.chdir(tmp_path)

    def run_command(*arguments, table=None, **changes):
        (tmp_path / "C1.json").write_text(json.dumps(copy_with_changes(**{"loads": None} | changes)))
        if table:
            (tmp_path / "loads.csv").write_text(table, encoding="utf-8")
        return run_rccheck("C1.json", *(["--loads", "loads.csv"] if table else []), *arguments)

    return run_command


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (f"C1,quake,100,9000,4000\n{HEADER}{LIGHT_LOAD_ROW}", "is above the header"),
        ("case,Axial,Shear\nquake,100,9000\nname,N,V\ndead,100,90\n", "is above the header"),
        (f"Units: tf\n{HEADER}{LIGHT_LOAD_ROW}", "would be taken in SI units"),
        (f"単位,tf・m\n{HEADER}{LIGHT_LOAD_ROW}", "would be taken in SI units"),
        ("name,V\ndead,90\nUnits: kips\n", "would be taken in SI units"),
    ],
)
def test_data_or_units_outside_load_table_are_rejected(check_column, table, reason):
    result = check_column("-f", "json", table=table)
    assert (result.exit_code, result.json["results"], reason in result.stderr) == (2, [], True)


@pytest.mark.parametrize("title", ["Job,,2026", "# 1,2,3,4,5", "Units: kN and m", "1 tf = 9.8 kN"])
def test_title_row_without_data_or_conflicting_units_is_ignored(check_column, title):
    assert check_column(table=f"{title}\n{HEADER}{LIGHT_LOAD_ROW}").exit_code == 0


def test_title_matching_member_units_is_accepted(check_column):
    sizes = {"section": {"b": 60, "D": 60}, "main_bars__dt": 6.5, "clear_length": 240, "concrete__fc": 300}
    assert check_column(table=f"Units: tf\n{HEADER}C1,dead,10,9,4\n", units="kgf", **sizes).exit_code == 0


def test_member_above_schedule_header_is_rejected():
    rows = ("G1,beam,24,300,500,SD345,50,2-D16,900\n", SCHEDULE, "G2,beam,24,300,500,SD345,50,2-D16,9\n")
    assert run_rccheck("-", stdin="".join(rows[1:]).encode()).exit_code == 0
    assert "is above the header" in run_rccheck("-", stdin="".join(rows).encode()).stderr


@pytest.mark.parametrize(("sheet", "exit_code"), [("quake", 2), ("#quake", 0)])
def test_load_worksheet_with_unknown_header_is_rejected(check_column, sheet, exit_code):
    book = openpyxl.Workbook()
    for row in (["member", "V"], ["C1", 90]):
        book.active.append(row)
    second_sheet = book.create_sheet(sheet)
    for row in (["部材", "せん断力"], ["C1", 9000]):
        second_sheet.append(row)
    book.save("loads.xlsx")
    assert check_column("--loads", "loads.xlsx").exit_code == exit_code


def test_compression_sign_must_match_between_member_and_option(check_column):
    table = "member,N,M\nC1,1500,600\n"
    assert check_column(table=table).exit_code == 0
    assert check_column(table=table, compression="negative").exit_code == 2
    flags = ("--compression", "negative", "--check", "section")
    assert check_column(*flags, table=table, compression="negative").exit_code == 1


def test_empty_load_is_reported_in_quiet_mode(check_column):
    result = check_column("--quiet", table=f"{HEADER}{LIGHT_LOAD_ROW}C1,quake,,,\n")
    assert "the load 'quake' gives no force" in result.stdout


def test_member_missing_from_load_table_is_unchecked_unless_excluded(check_column, tmp_path):
    (tmp_path / "C2.json").write_text(json.dumps(copy_with_changes(name="C2")))
    options = {"table": "member,V\nC2,90\n", "checks__shear__margin": 1.1}
    assert [check_column("C2.json", *flags, **options).exit_code for flags in ([], ["--exclude", "C1=precast"])] == [
        2,
        0,
    ]


def test_output_does_not_overwrite_unused_load_table(check_column, tmp_path):
    check_column(table=HEADER + LIGHT_LOAD_ROW)
    assert run_rccheck(".", "-o", "loads.csv").exit_code == 2
    assert (tmp_path / "loads.csv").read_text() == HEADER + LIGHT_LOAD_ROW


def test_previous_curve_output_can_be_overwritten(check_column):
    check_column()
    assert [run_rccheck("curve", ".", "-o", "curves.csv").exit_code for _ in range(2)] == [0, 0]


@pytest.mark.parametrize(
    ("defaults", "units", "fields"),
    [
        ({"units": "kgf", "loads": [{"V": 40}]}, ["SI"], ["loads[0].V"]),
        ({"shear_span": 1200}, ["SI", "US"], ["shear_span"]),
        ({"shear_span": 1200}, ["SI", "SI"], []),
        ({"units": "kgf", "loads": [{"V": "40 tf", "ductility": 2}], "section": {"b": 40}}, ["SI"], []),
    ],
)
def test_unitless_default_is_rejected_across_unit_systems(defaults, units, fields):
    members = [copy_with_changes(name=f"C{n}", units=unit_system, loads=None) for n, unit_system in enumerate(units)]
    result = run_rccheck("-", "-f", "json", stdin=json.dumps({"defaults": defaults, "members": members}).encode())
    assert [error["field"] for error in result.json["errors"]] == fields


@pytest.mark.parametrize(
    "changes", [{"checks__section__concrete_factor": 1.5}, {"checks__shear__margin": 0.8}, {"hoops__cross_legs": 60}]
)
def test_implausible_value_is_rejected(check_column, changes):
    errors = check_column("-f", "json", **changes).json["errors"]
    assert [error["field"] for error in errors] == [key.replace("__", ".") for key in changes]


def test_two_methods_for_one_check_are_rejected(check_column):
    result = check_column("--method", "jsce,aij-a")
    assert (result.exit_code, "only one of jsce and aij-a" in result.stderr) == (2, True)
    accepted = check_column("--method", "jsce,auto,moment-curvature", "-f", "json", loads=[{"V": 1, "drift": 0.001}])
    assert [entry["method"] for entry in accepted.json["results"]] == ["jsce", "moment-curvature", "minimum"]


def test_model_without_loads_reports_shear_governed_count():
    results = run_rccheck(SAMPLES / "building.stb", "-f", "json").json["results"]
    modes = [result["values"]["mode"] for result in results if result["check"] == "shear"]
    summary = f"{modes.count('shear') or 'none'} of {len(modes)} members reach shear strength first"
    assert summary in run_rccheck(SAMPLES / "building.stb").stdout
