"""Tests of ``rccheck diff``. Expected values follow from the rules in docs/diff.md."""

import json

import pytest
from support import copy_with_changes, run_rccheck

WAIVER = {"kind": "waiver", "subject": "shear", "reason": "tested on site", "members": ["B1"]}
HOOPS = ("detailing.min_hoops", "pass", 0.5)


def make_row(check, status, ratio, member="B1", **others):
    return {"file": "a.yaml", "member": member, "check": check, "status": status, "ratio": ratio, **others}


@pytest.fixture
def run_diff(tmp_path):
    def run(old_rows, new_rows, *flags, old_waivers=(), new_waivers=()):
        for name, rows, waivers in (("old", old_rows, old_waivers), ("new", new_rows, new_waivers)):
            results = [row if isinstance(row, dict) else make_row(*row) for row in rows]
            report = {"schema_version": 1, "summary": {}, "results": results, "waivers": waivers}
            (tmp_path / f"{name}.json").write_text(json.dumps(report))
        return run_rccheck("diff", tmp_path / "old.json", tmp_path / "new.json", *flags)

    return run


@pytest.mark.parametrize(
    ("old", "new", "exit_code"),
    [
        (("pass", 0.9), ("fail", 1.1), 1),
        (("pass", 0.9), ("unchecked", None), 1),
        (("fail", 1.1), ("waived", 1.1), 1),
        (("fail", 1.1), ("unchecked", None), 1),
        (("waived", 1.1), ("fail", 1.1), 1),
        (("pass", 0.9), ("info", None), 1),
        (("pass", 0.9), None, 1),
        (("fail", 1.1), None, 1),
        (None, ("fail", 1.1), 1),
        (("fail", 1.1), ("fail", 1.5), 0),
        (("fail", 1.1), ("fail", None), 0),
        (("fail", 1.1), ("pass", 0.9), 0),
        (("pass", 0.9), ("info", 0.2), 0),
        (("info", None), None, 0),
        (None, ("pass", 0.9), 0),
    ],
)
def test_change_and_exit_code(run_diff, old, new, exit_code):
    result = run_diff(*([HOOPS, *([("shear", *side)] if side else [])] for side in (old, new)), "-f", "json")
    (change,) = result.json["changes"]
    assert (change["old_status"], change["old_ratio"]) == (old or (None, None))
    assert (change["new_status"], change["new_ratio"]) == (new or (None, None))
    assert (result.exit_code, change["regression"]) == (exit_code, bool(exit_code))


@pytest.mark.parametrize(("ratio", "flags", "count"), [(0.51, [], 0), (0.512, [], 1), (0.501, ["--tolerance", "0"], 1)])
def test_tolerance_is_absolute_and_inclusive(run_diff, ratio, flags, count):
    assert (
        len(run_diff([("shear", "pass", 0.5)], [("shear", "pass", ratio)], "-f", "json", *flags).json["changes"])
        == count
    )


def test_governing_result_is_compared_whatever_its_file_and_load(run_diff):
    old = [make_row("shear", "pass", 0.9, load_case="a"), make_row("shear", "unchecked", None, load_case="b")]
    new = [make_row("shear", "unchecked", None, file="b.yaml", load_case="c"), make_row("shear", "pass", 0.2)]
    assert run_diff(old, new).stdout == "No result changed.\n"


def test_vanished_detailing_is_a_regression_only_if_none_remains(run_diff):
    shear, size = ("shear", "pass", 0.5), ("detailing.hoop_size", "pass", 0.5)
    assert run_diff([shear, HOOPS, size], [shear, HOOPS]).exit_code == 0
    assert run_diff([shear, HOOPS, size], [shear]).exit_code == 1


def test_closed_coverage_gap_is_a_regression_only_if_it_is_excluded(run_diff):
    old, new = (
        [make_row("coverage.member", "unchecked", None, names, values={"names": names})] for names in ("A, B", "A")
    )
    exclusion = {"kind": "exclusion", "subject": "B", "reason": "precast", "members": ["B"]}
    assert (run_diff(old, new).exit_code, run_diff(old, new, new_waivers=[exclusion]).exit_code) == (0, 1)


def test_table_names_members_and_gives_the_reasons_of_new_waivers(run_diff):
    old = [("shear", "fail", 1.2), ("shear", "pass", 0.5, "B2")]
    new = [("shear", "waived", 1.2), ("shear", "pass", 0.5, "B3")]
    assert " ".join(run_diff(old, new, new_waivers=[WAIVER]).stdout.split()) == (
        "Member Check Old New B1 shear FAIL 1.20 WAIVED 1.20 regression Added 1 member: B3 Removed 1 member: B2 "
        "Newly waived: shear: tested on site (B1) 3 results changed, with 2 regressions."
    )


def test_existing_waiver_is_listed_only_for_members_that_it_newly_covers(run_diff):
    wider = WAIVER | {"members": ["B1", "B2"]}
    assert run_diff([], [], "-f", "json", old_waivers=[WAIVER], new_waivers=[WAIVER]).json["new_waivers"] == []
    (waiver,) = run_diff([], [], "-f", "json", old_waivers=[WAIVER], new_waivers=[wider]).json["new_waivers"]
    assert waiver["members"] == ["B2"]


@pytest.mark.parametrize(("name", "expected"), [("markdown", "| &lt;b&gt;\\|\\\\x1b |"), ("table", "<b>|\\x1b")])
def test_names_are_escaped(run_diff, name, expected):
    assert expected in run_diff([], [("shear", "fail", 2, "<b>|\x1b")], "-f", name).stdout


def test_reports_of_the_command_are_read_in_utf_16_too(tmp_path):
    for name, V, encoding in (("old", 100, "utf-8"), ("new", 5000, "utf-16")):
        member = json.dumps(copy_with_changes(loads=[{"V": V, "M": 10}])).encode()
        (tmp_path / f"{name}.json").write_text(run_rccheck("-", "-f", "json", stdin=member).stdout, encoding)
    result = run_rccheck("diff", tmp_path / "old.json", "-", "-f", "json", stdin=(tmp_path / "new.json").read_bytes())
    changes = {change["check"]: change for change in result.json["changes"]}
    assert (result.exit_code, changes["shear"]["old_status"], changes["shear"]["new_status"]) == (1, "pass", "fail")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"schema_version": 1,', "not valid JSON at line 1"),
        (b"\xff\x00\xfe", "not valid JSON"),
        (b"[]", "expected a report"),
        (b'{"schema_version": 2, "summary": {}, "results": []}', "requires a later release"),
        (b'{"schema_version": 1, "summary": {}}', "results: expected a list"),
        (b'{"schema_version": 1, "summary": {}, "results": [{"check": "shear"}]}', "results[0].status"),
        (b'{"schema_version": 1, "summary": {}, "results": [{"check": "a", "status": "pass", "ratio": NaN}]}', "ratio"),
    ],
)
def test_bad_report_is_named(tmp_path, content, message):
    (path := tmp_path / "bad.json").write_bytes(content)
    result = run_rccheck("diff", path, path)
    assert (result.exit_code, f"{path}: " in result.stderr, message in result.stderr) == (2, True, True)


def test_bad_arguments_are_rejected(run_diff, tmp_path):
    assert run_diff([], [], "--tolerance", "nan").exit_code == 2
    assert "takes two reports" in run_rccheck("diff", tmp_path / "old.json").stderr
    assert "is an input" in run_diff([], [], "-o", tmp_path / "old.json").stderr
