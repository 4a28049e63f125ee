"""Extension test: a new output format requires one module and one ``FORMATS`` entry."""

import pytest
from support import SAMPLES, run_rccheck

from rccheck.reports.formats import FORMATS, ReportFormat

COLUMN = SAMPLES / "column.yaml"


@pytest.fixture(autouse=True)
def registered_format(monkeypatch):
    monkeypatch.setitem(FORMATS, "tally", ReportFormat("toys.tally", (".tly",), step_mode="on request"))


def parse_step_counts(result):
    return [int(line.split()[-1]) for line in result.stdout.splitlines()]


def test_format_is_selected_by_name_or_suffix(tmp_path):
    result = run_rccheck(COLUMN, "-f", "tally")
    assert "C1 shear pass 0\n" in result.stdout
    assert run_rccheck(COLUMN, "-o", tmp_path / "a.TLY").exit_code == 0
    assert (tmp_path / "a.TLY").read_text() == result.stdout


def test_format_receives_calculation_steps_only_with_explain():
    result = run_rccheck(COLUMN, "-f", "tally", "--explain")
    assert all(parse_step_counts(result))
    assert not result.stderr
    assert not any(parse_step_counts(run_rccheck(COLUMN, "-f", "tally")))


def test_error_messages_list_registered_format():
    assert "tally" in run_rccheck(COLUMN, "-f", "nonsense").stderr
    assert "tally" in run_rccheck(COLUMN, "-f", "json", "--explain").stderr
