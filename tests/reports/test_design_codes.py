"""Tests of how reports present a design code.

They use the ``toy_code`` fixture, which has a shear capacity of V = b D τ and a minimum width of 200 mm.
"""

import csv
import io
import json
from dataclasses import replace

import openpyxl
import pytest
from support import copy_with_changes, run_rccheck

from rccheck import codes
from rccheck.checks.definitions import COVER, MIN_SIZE, MIN_STEEL
from rccheck.checks.registry import get_registered_checks
from rccheck.pipeline import planning

pytestmark = pytest.mark.usefixtures("toy_code")
ACTIONS = [{"name": "self", "kind": "dead", "V": 100, "M": 50}, {"kind": "live", "V": 10, "M": 20}]
MEMBER_WITH_CODE = copy_with_changes(code="toy", loads=ACTIONS)


def run_check(data, *flags):
    return run_rccheck("-", *flags, stdin=json.dumps(data).encode())


@pytest.fixture
def three_detailing_rules(toy_code, monkeypatch):
    checks = get_registered_checks("column", code=codes.get_code("toy").name)
    for definition in (COVER, MIN_STEEL):
        monkeypatch.setitem(checks, definition, replace(checks[MIN_SIZE], definition=definition))
    monkeypatch.setattr(planning, "_build_code_plan", planning._build_code_plan.__wrapped__)


def test_clause_is_last_column():
    csv_rows = csv.reader(io.StringIO(run_check(MEMBER_WITH_CODE, "-f", "csv").stdout))
    workbook = openpyxl.load_workbook(io.BytesIO(run_check(MEMBER_WITH_CODE, "-f", "xlsx").stdout_bytes))
    xlsx_rows = workbook["Results"].values
    for rows in (csv_rows, xlsx_rows):
        assert [next(rows)[-1], next(rows)[-1]] == ["clause", "1.1"]


@pytest.mark.parametrize(
    "flags", [["--explain"], ["-f", "markdown"], ["-f", "html"], ["-f", "html", "--brief"]], ids=" ".join
)
def test_reports_cite_clause_and_show_strength_note_only_without_code(flags):
    with_code, without_code = run_check(MEMBER_WITH_CODE, *flags).stdout, run_check(copy_with_changes(), *flags).stdout
    assert any(citation in with_code for citation in ("Clause 1.1", "toy-2000, 1.1", "<td>1.1<"))
    nominal = run_check(copy_with_changes(code="nominal"), *flags).stdout
    notes = "default material factors apply", "strengths are unfactored"
    assert [[note in text for note in notes] for text in (with_code, without_code, nominal)] == [
        [False, False],
        [True, False],
        [False, True],
    ]


@pytest.mark.parametrize("format_name", ["table", "markdown"])
@pytest.mark.usefixtures("three_detailing_rules")
def test_satisfied_rules_collapse_unless_verbose(format_name):
    default_output = run_check(MEMBER_WITH_CODE, "-f", format_name).stdout
    verbose_output = run_check(MEMBER_WITH_CODE, "-f", format_name, "-v").stdout
    (line,) = (line for line in default_output.splitlines() if "detailing" in line)
    assert all(part in line for part in ("detailing (3 rules)", "0.33", "PASS"))
    assert verbose_output.count("detailing.") == 3
    assert "anchorage" in verbose_output
    assert "anchorage" not in default_output


@pytest.mark.usefixtures("three_detailing_rules")
def test_failing_rules_are_not_collapsed():
    undersized = copy_with_changes(MEMBER_WITH_CODE, section__b=199, main_bars__top="2-D13", main_bars__bottom="2-D13")
    assert run_check(undersized).stdout.count("  detailing.") == 3


def test_html_lists_actions_combinations_and_unchecked_requirements():
    station_actions = [action | {"at": f"p{number}"} for number in range(30) for action in ACTIONS]
    page = run_check(copy_with_changes(MEMBER_WITH_CODE, loads=station_actions), "-f", "html").stdout
    actions, combinations = page.split("<h3>Actions")[1].split("<h3>Combinations")
    assert actions.count(">dead<") == actions.count(">live<") == 30
    assert all(f">{name} @ p{n}<" in combinations for n in range(30) for name in ("1.2D", "1.2D + 1.6L"))
    assert all(expected in page for expected in ("The toy code of 2000", "<li>anchorage", "clause 1.1"))
    assert "205,000 MPa, or the code’s own" in page
    assert "without the code’s factors" in page


def test_action_name_is_preserved_at_each_station():
    seismic_actions = [
        {"kind": "seismic", "name": name, "at": station, "V": 9} for station in ("top", "foot") for name in "XY"
    ]
    member = copy_with_changes(MEMBER_WITH_CODE, loads=seismic_actions)
    results = run_check(member, "-f", "json", "--check", "shear").json["results"]
    expected = {f"{sign}E({name}) @ {station}" for sign in ("", "-") for name in "XY" for station in ("top", "foot")}
    assert {result["load_case"] for result in results if result["check"] == "shear"} == expected
