"""Tests that discarding the non-governing results of a member with many loads does not change the table report."""

import json

import pytest
from support import copy_with_changes, run_rccheck

LOADS = [{"name": f"L{n}", "N": 900 * n - 2000, "V": 50 * n, "M": 60 * n} for n in range(20)]


@pytest.mark.parametrize("flags", [[], ["-q"], ["-v"], ["--explain"], ["--compare", "all"], ["-j", "2"]])
def test_summarization_does_not_change_table(tmp_path, monkeypatch, flags):
    file = tmp_path / "m.json"
    file.write_text(json.dumps({"members": [copy_with_changes(loads=LOADS), copy_with_changes(name="B")]}))
    summarized = run_rccheck(file, *flags)
    monkeypatch.delattr("rccheck.reports.formats.table.MAX_RESULT_COUNT")
    assert summarized == run_rccheck(file, *flags)
    assert ("more rows (" in summarized.stdout) == (flags != ["-v"])
