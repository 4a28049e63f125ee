"""End-to-end tests of the check command."""

import json
import shutil

import pytest
from rich.cells import cell_len
from support import SAMPLES, copy_with_changes, run_rccheck

from rccheck.checks.result import RESULT_KEYS

COLUMN, FAILING = SAMPLES / "column.yaml", SAMPLES / "failing" / "short-column.yaml"
PASSING = [*sorted(SAMPLES.glob("*.yaml")), SAMPLES / "building"]


def check_from_stdin(*arguments, **changes):
    return run_rccheck("-", *arguments, stdin=json.dumps(copy_with_changes(**changes)).encode())


@pytest.mark.parametrize(
    ("path", "exit_code"),
    [*((path, 0) for path in PASSING), *((path, 1) for path in sorted((SAMPLES / "failing").iterdir()))],
    ids=lambda value: getattr(value, "name", value),
)
def test_samples_have_expected_exit_code_and_fit_80_columns(path, exit_code):
    result = run_rccheck(path, "--verbose")
    assert (result.exit_code, result.stderr) == (exit_code, "")
    assert max(map(cell_len, result.stdout.splitlines())) <= 80
    assert "\x1b" not in result.stdout


@pytest.mark.parametrize("member_type", ["beam", "column", "wall", "knee_joint", "knee-joint", "schedule"])
def test_init_template_passes_unmodified(member_type, tmp_path):
    path = tmp_path / ("new.xlsx" if member_type == "schedule" else "new.yaml")
    assert run_rccheck("init", member_type, "-o", path).exit_code == 0
    result = run_rccheck(path, "-f", "json")
    assert (result.exit_code, result.json["summary"]["pass"] > 1) == (0, True)
    assert "already exists" in run_rccheck("init", member_type, "-o", path).stderr


def test_json_output_has_fixed_keys_and_is_deterministic():
    result = run_rccheck(COLUMN, FAILING, "--format", "json")
    assert list(result.json) == [
        "schema_version",
        "summary",
        "results",
        "errors",
        "notices",
        "suggestions",
        "waivers",
        "scope",
    ]
    assert {tuple(entry) for entry in result.json["results"]} == {RESULT_KEYS}
    assert list(result.json["summary"].items())[:6] == [
        *{"members": 2, "pass": 10, "fail": 1, "unchecked": 0, "info": 0, "errors": 0}.items()
    ]
    assert result.stdout_bytes == run_rccheck(COLUMN, FAILING, "--format", "json").stdout_bytes


@pytest.mark.parametrize(
    ("changes", "flags", "exit_code"),
    [
        ({}, [], 0),
        ({"loads": [{"V": 9000}]}, [], 1),
        ({"loads": [{"V": 9000, "M": 1, "M_far": 1}]}, ["--check", "section"], 0),
        ({"loads": [{"V": 9000}, {"M": -5, "ductility": 1}], "main_bars__top": None}, [], 2),
        ({"concrete__fc": 80}, [], 0),
        ({"concrete__fc": 80}, ["--strict"], 1),
        ({"loads": None}, [], 0),
        ({"loads": None}, ["--strict"], 1),
        ({}, ["--check", "ductility", "--strict"], 1),
    ],
)
def test_exit_code_reflects_results_and_flags(changes, flags, exit_code):
    assert check_from_stdin(*flags, **changes).exit_code == exit_code


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--check", "flexure"], "section.flexure"),
        (["--check", "sheer"], "did you mean 'shear'"),
        (["--method", "jsec"], "did you mean 'jsce'"),
        (["--format", "pdf"], "--format takes"),
        (["-o", "report.pdf"], "add --format"),
        (["--units", "metric"], "SI, kgf, US"),
        (["--jobs", "0"], "--jobs must be at least 1"),
        (["--assume", "cover"], "KEY=VALUE"),
    ],
)
def test_invalid_option_exits_without_checking(flags, message):
    result = run_rccheck(COLUMN, *flags)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_input_error_shows_source_line_and_other_members_are_checked(tmp_path):
    shutil.copy(COLUMN, tmp_path)
    (tmp_path / "bad.yaml").write_text(COLUMN.read_text().replace("{b: 600", "{b: 0.6"))
    (tmp_path / "ci.yml").write_text("jobs: {}\n")
    result = run_rccheck(tmp_path, "-f", "json")
    (error,) = result.json["errors"]
    assert (result.exit_code, result.json["summary"]["pass"], result.json["summary"]["skipped_files"]) == (2, 7, 1)
    assert (error["line"], error["column"], error["field"]) == (5, 14, "section.b")
    assert result.stderr.splitlines()[1:] == ["    5 | section: {b: 0.6, D: 600}", "      |              ^"]


def test_member_without_loads_is_not_reported_as_passing():
    stdout = check_from_stdin(loads=None).stdout
    assert "nothing to verify" in stdout
    assert "pass" not in stdout.lower()


def test_ratio_just_above_one_is_rounded_up():
    capacity = check_from_stdin("-f", "json").json["results"][0]["capacity"]
    stdout = check_from_stdin(loads=[{"N": 1800, "V": capacity * 1.001}], shear_span=1200).stdout
    assert "1.01  FAIL" in stdout
    assert "--explain" in stdout.splitlines()[-1]


def test_units_option_applies_to_table_but_not_json():
    lines = check_from_stdin("--units", "kgf").stdout.splitlines()
    assert "53.0" in next(line for line in lines if " tf " in line)  # 520 kN
    assert check_from_stdin("--units", "kgf", "-f", "json").json["results"][0]["demand"] == 520


def test_long_output_shows_only_governing_loads():
    loads = [{"name": f"case {V}", "V": V, "M": 100, "M_far": 100} for V in (*range(30), 900, 800)]
    brief, full = check_from_stdin(loads=loads).stdout, check_from_stdin("--verbose", loads=loads).stdout
    assert "case 900" in brief
    assert "case 800" not in brief
    assert "62 more rows (1 failed)" in brief
    assert all(f"{load['name']}:" in full for load in loads)


def test_quiet_shows_failures_only():
    stdout = run_rccheck(COLUMN, FAILING, "--quiet").stdout
    assert "FAIL" in stdout
    assert "PASS" not in stdout


def test_member_name_markup_and_control_characters_are_not_interpreted():
    assert check_from_stdin(name="[red]x[/]\x1b[2J").stdout.startswith("[red]x[/]\\x1b[2J  PASS")


def test_columns_in_tension_warn_about_compression_option():
    loads = [{"N": -1800, "V": 100}]
    assert "--compression negative" in check_from_stdin(loads=loads).stderr
    result = check_from_stdin("--compression", "negative", "-f", "json", loads=loads)
    assert (result.stderr, result.json["results"][1]["values"]["direction"]) == ("", "compression")


def test_output_does_not_overwrite_input(tmp_path):
    directory = shutil.copytree(SAMPLES / "building", tmp_path / "building")
    (directory / "broken.json").write_text("{")
    for name in ("members.yaml", "loads.csv", "broken.json"):
        before = (directory / name).read_bytes()
        result = run_rccheck(directory, "-f", "json", "-o", directory / name)
        assert (result.exit_code, (directory / name).read_bytes()) == (2, before)


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx", "xml", "md", "html", "txt"])
def test_previous_report_is_not_read_as_member_file(suffix, tmp_path):
    shutil.copy(COLUMN, tmp_path)
    report = tmp_path / f"report.{suffix}"
    assert [run_rccheck(tmp_path, "-o", report).exit_code for _ in range(2)] == [0, 0]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["column.yaml", report.name]


def test_laboratory_columns_are_read_without_errors(shared_directory):
    summary = run_rccheck(shared_directory / "labdata" / "columns.csv", "-f", "json").json["summary"]
    assert (summary["members"], summary["errors"]) == (238, 0)


def test_unknown_column_produces_single_error(tmp_path):
    directory = shutil.copytree(SAMPLES / "building", tmp_path / "building")
    header, *lines = (directory / "loads.csv").read_text().splitlines()
    (directory / "loads.csv").write_text("\n".join([f"{header},reviewer", *(f"{line},x" for line in lines)]))
    (error,) = run_rccheck(directory, "-f", "json").json["errors"]
    assert "with # to make it a comment" in error["message"]
