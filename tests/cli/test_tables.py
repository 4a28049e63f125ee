"""CLI tests of tabular input: blank forces, multiple load tables, and error deduplication."""

import pytest
from support import SAMPLES, run_rccheck

import rccheck
from rccheck.cli import COMMANDS

MEMBER = "{name: %s, type: column, concrete: {fc: 30}, section: {b: 600, D: 600}, clear_length: 2400, "
MEMBER += "main_bars: {steel: SD390, dt: 65, top: 4-D25, bottom: 4-D25}, "
MEMBER += "hoops: {bars: 4-D13@100, steel: SD295}}"
HEADER = "name,type,concrete.fc,section.b,section.D,main_bars.steel,main_bars.dt,main_bars.bottom,shear_span,"
HEADER += "load.name,load.N,load.V\n"


def format_schedule_rows(name, member_type="beam"):
    return f"{name},{member_type},24,400,700,SD345,60,4-D25,2000,a,10,50\n{name},,,,,,,,,b,20,50\n"


@pytest.fixture
def write_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def write_text(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return name

    write_text("C1.yaml", MEMBER % "C1")
    write_text("C2.yaml", MEMBER % "C2")
    return write_text


def get_load_cases(result, status="pass"):
    return sorted(
        {
            (row["member"], row["load_case"])
            for row in result.json["results"]
            if row["status"] == status and row["load_case"]
        }
    )


@pytest.mark.parametrize("missing_value", ["", "-", "--"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_blank_force_is_unchecked(write_file, missing_value, jobs):
    write_file("loads.csv", f"member,name,N,V\nC1,a,500,100\nC1,b,{missing_value},100\nC2,a,,100\nC2,b,,100")
    arguments = "C1.yaml", "C2.yaml", "--loads", "loads.csv", "-f", "json", "-j", jobs
    result = run_rccheck(*arguments)
    (row,) = (row for row in result.json["results"] if row["check"] == "coverage.input")
    assert (result.exit_code, row["member"]) == (2, "C1")
    assert "N is blank in row 3 of loads.csv" in row["warnings"][0]


def test_blank_force_is_retained_by_preloaded_member(write_file):
    members = rccheck.load("C1.yaml", loads=write_file("loads.csv", "name,N,V\na,500,100\nb,,"))
    assert rccheck.check(members).results[-1].check == "coverage.input"


def test_blank_force_in_schedule_is_unchecked(write_file):
    result = run_rccheck(write_file("s.csv", HEADER + format_schedule_rows("G1").replace("b,20", "b,")), "-f", "json")
    assert "load.N is blank in row 3" in result.json["results"][-1]["warnings"][0]


def test_every_load_table_is_read(write_file):
    write_file("a.csv", "member,name,V\nC1,a,100")
    write_file("b.csv", "member,name,V\nC1,b,100\nC2,b,100")
    write_file("C3.yaml", MEMBER % "C3")
    result = run_rccheck(".", "--loads", "a.csv", "--loads", "b.csv", "--loads", "./a.csv", "-f", "json")
    assert get_load_cases(result) == [("C1", "a"), ("C1", "b"), ("C2", "b")]
    assert [row["member"] for row in result.json["results"] if row["check"] == "coverage.loads"] == ["C3"]
    report = rccheck.check(".", loads=["a.csv", "b.csv"])
    assert [check_result.as_dict() for check_result in report.results] == result.json["results"]


def test_member_can_reference_second_load_table(write_file):
    write_file("C1.yaml", (MEMBER % "C1").replace("{name", "{loads: b.csv, name"))
    write_file("a.csv", "member,name,V\nC2,a,100")
    write_file("b.csv", "member,name,V\nC1,b,100")
    result = run_rccheck(".", "--loads", "a.csv", "--loads", "b.csv", "-f", "json")
    assert get_load_cases(result) == [("C1", "b"), ("C2", "a")]


@pytest.mark.parametrize(
    ("old", "new", "line"),
    [
        ("name,type", "ID,type", 1),
        ("name,type", "name,typ", 1),
        ("name,type", "name,種別", 1),
        ("concrete.fc", "strength", 1),
        ("main_bars.steel", "鋼種", 1),
        ("section.D", "section.depth", 1),
        ("load.V", "load.Vx", 1),
        ("load.V", "shear", 1),
        ("load.N", "", 1),
        (",load.V", "", 1),
        ("load.V", "load.V [kNN]", 2),
        ("concrete.fc", "#fc", 2),
    ],
)
def test_invalid_header_produces_single_error(write_file, old, new, line):
    rows = format_schedule_rows("G1") + format_schedule_rows("G2") + format_schedule_rows("C1", "column")
    result = run_rccheck(write_file("s.csv", HEADER.replace(old, new) + rows), "-f", "json")
    assert ([error["line"] for error in result.json["errors"]], result.json["results"]) == ([line], [])


def test_missing_value_error_points_to_cell(write_file):
    text = (
        HEADER
        + format_schedule_rows("G1")
        + format_schedule_rows("G2").replace(",24,", ",,")
        + format_schedule_rows("G3").replace("SD345", "")
    )
    errors = run_rccheck(write_file("s.csv", text), "-f", "json").json["errors"]
    assert [(error["line"], error["column"]) for error in errors] == [(4, 3), (6, 6)]


@pytest.mark.parametrize(
    ("arguments", "unused_options"),
    [
        (("--method", "jsce", "--compare", "all"), []),
        (("--method", "auto", "--compare", "jsce"), []),
        (("--method", "jsce,hirosawa-min"), ["--method hirosawa-min"]),
        (("--compare", "machida"), ["--compare machida"]),
        (("--compare", "all", "--method", "auto", "--check", "section.axial"), ["--method auto", "--compare all"]),
        (("--assume", "cover=40"), ["--assume cover"]),
    ],
)
def test_unused_option_produces_notice(write_file, arguments, unused_options):
    write_file("loads.csv", "name,N,V\na,500,100")
    result = run_rccheck("C1.yaml", "C2.yaml", "--loads", "loads.csv", "-f", "json", "-j", 2, *arguments)
    assert [notice["message"].partition(" was not used")[0] for notice in result.json["notices"]] == unused_options


def test_wildcards_are_expanded_if_shell_does_not_expand(write_file, monkeypatch):
    write_file("loads[1].csv", "member,name,V\nC1,a,100")
    write_file("loads[2].csv", "member,name,V\nC2,b,100")
    arguments = "*.yaml", "--loads", "loads[?].csv", "-f", "json"
    write_file("~$C1.yaml", "not a member")
    monkeypatch.setattr("rccheck.cli.wildcards.SHELL_EXPANDS", False)
    result = run_rccheck(*arguments)
    assert (result.exit_code, get_load_cases(result)) == (0, [("C1", "a"), ("C2", "b")])
    assert "*.yml: no such file" in run_rccheck("*.yml", SAMPLES / "column.yaml").stderr
    monkeypatch.setattr("rccheck.cli.wildcards.SHELL_EXPANDS", True)
    assert run_rccheck(*arguments).exit_code == 2


@pytest.mark.parametrize("command", ["check", *COMMANDS])
def test_help_contains_no_python_syntax(command):
    text = run_rccheck(command, "--help").stdout
    assert text.startswith(f"Usage: rccheck {command} [OPTIONS]")
    assert not set(text) & set("{}<>\\")
