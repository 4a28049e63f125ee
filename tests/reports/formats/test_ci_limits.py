"""Tests that the reports and the pre-commit hook meet the size and naming constraints of CI systems."""

import json
import re
import shlex
import shutil
from xml.etree import ElementTree

import pytest
import yaml
from markdown_it import MarkdownIt
from support import ROOT, SAMPLES, copy_with_changes, run_rccheck

GITHUB_LIMIT_BYTES = 1024 * 1024
LONG_NAME = "柱" * 300


def run_markdown_report(members, *flags):
    stdin = json.dumps({"members": members}).encode()
    return run_rccheck("-", "-f", "markdown", "--check", "shear", *flags, stdin=stdin)


def make_loaded_column(name, *shear_forces):
    """Return a column with one load for each of ``shear_forces`` (kN); its capacity is about 800 kN."""
    return copy_with_changes(
        name=name, loads=[{"name": f"{LONG_NAME}{index}", "V": V} for index, V in enumerate(shear_forces)]
    )


def extract_headings(text):
    return re.findall(r"^### (.*)", text, re.M)


def test_short_report_is_complete_with_failures_first():
    unchecked = copy_with_changes(name="U", checks__shear__method="bazant-sun", loads=[{"V": 100, "N": -100}])
    text = run_markdown_report([make_loaded_column("P", 1), unchecked, make_loaded_column("F", 9000)]).stdout
    assert [heading[0] for heading in extract_headings(text) if ":" in heading] == ["F", "U", "P"]
    assert "Left out" not in text


def test_truncation_drops_passing_members_before_failures():
    result = run_markdown_report(
        [*(make_loaded_column(f"P{number}{LONG_NAME}", 1) for number in range(600)), make_loaded_column("last", 9000)]
    )
    shown_headings = extract_headings(result.stdout)
    assert result.exit_code == 1
    assert GITHUB_LIMIT_BYTES * 0.8 < len(result.stdout_bytes) < GITHUB_LIMIT_BYTES
    assert shown_headings[0] == "last: FAIL"
    assert f"Left out: {601 - len(shown_headings[:-1])} passing members." in result.stdout
    assert MarkdownIt().render(result.stdout).count("</details>") == 1


def test_truncated_report_lists_members_by_descending_ratio():
    result = run_markdown_report([make_loaded_column(f"F{number}-{LONG_NAME}", 2000 + number) for number in range(700)])
    detailed_numbers = [int(number) for number in re.findall(r"^### F(\d+)", result.stdout, re.M)]
    listed_numbers = [int(number) for number in re.findall(r"^- F(\d+)", result.stdout, re.M)]
    assert len(result.stdout_bytes) < GITHUB_LIMIT_BYTES
    assert listed_numbers
    assert detailed_numbers + listed_numbers == list(range(699, -1, -1))[: len(detailed_numbers + listed_numbers)]
    assert f"Left out: {700 - len(detailed_numbers)} failing members." in result.stdout


def test_oversized_member_shows_only_governing_load():
    result = run_markdown_report([make_loaded_column("C", *[1] * 1300, 9000)], "--verbose")
    assert len(result.stdout_bytes) < GITHUB_LIMIT_BYTES
    assert f"{LONG_NAME}1300 |" in result.stdout
    assert "Left out: the loads that do not govern." in result.stdout


def test_input_errors_do_not_displace_failure():
    result = run_markdown_report(
        [
            *(copy_with_changes(name=f"{number}", **{"<" * 500: 1}) for number in range(600)),
            make_loaded_column("F", 9000),
        ]
    )
    assert len(result.stdout_bytes) < GITHUB_LIMIT_BYTES
    assert extract_headings(result.stdout) == ["Input errors", "F: FAIL", "Waivers and exclusions"]
    assert re.search(r"Left out: [\d,]+ input errors", result.stdout)


def test_junit_case_and_suite_names_are_unique(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    members = [
        copy_with_changes(),
        copy_with_changes(),
        copy_with_changes(name="own"),
        copy_with_changes(name="bad", concrete__fc=300, section__b=0),
    ]
    (tmp_path / "a.yaml").write_text(yaml.safe_dump_all(members))
    (tmp_path / "b.yaml").write_text(yaml.safe_dump(copy_with_changes()))
    (tmp_path / "c.json").write_text(json.dumps({"members": [copy_with_changes(), copy_with_changes()]}))
    root = ElementTree.fromstring(run_rccheck(".", "-f", "junit").stdout_bytes)
    tests = [(case.get("classname"), case.get("name")) for case in root.iter("testcase")]
    assert len(set(tests)) == len(tests)
    assert len({suite.get("name") for suite in root}) == len(root) == 7
    assert {"C1 (a.yaml:1)", "C1 (b.yaml)", "own"} < {name for name, _ in tests}


@pytest.mark.parametrize(("is_deleted", "exit_code"), [(False, 0), (True, 2)])
def test_hook_always_runs_and_detects_deleted_load_table(tmp_path, monkeypatch, is_deleted, exit_code):
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text("utf-8"))
    assert (hook["always_run"], hook["pass_filenames"]) == (True, False)
    shutil.copytree(SAMPLES / "building", tmp_path / "designs")
    monkeypatch.chdir(tmp_path)
    if is_deleted:
        (tmp_path / "designs" / "loads.csv").unlink()
    assert run_rccheck(*shlex.split(hook["entry"])[1:], *hook["args"]).exit_code == exit_code
