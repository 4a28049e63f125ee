"""Tests that output destroys no input, and that users' text cannot act as a command."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest
from support import COLUMN, SAMPLES, run_rccheck

MEMBER = SAMPLES / "column.yaml"


@pytest.fixture(autouse=True)
def working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write_members(*members):
    Path("m.json").write_text(json.dumps({"defaults": COLUMN, "members": members}))
    return "m.json"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.yaml", b"concrete: {fc: 30\n"),
        ("a.json", b'{"name": "C1", "concrete": {"fc": 30}}'),
        ("a.csv", b"file,member,load_case,V\nrun,C1,U,5\n"),
        ("a.csv", "部材,軸力\n柱,5\n".encode("cp932")),
        ("a.txt", b"Item\tAxial\nC1\t5\n"),
        ("a", b"name: C1\nconcrete:\n  fc: 30\n"),
        ("a.xml", b"<ST_BRIDGE/>"),
        ("a.xlsx", None),
    ],
)
def test_file_of_members_or_loads_is_never_replaced(name, content):
    content = content or run_rccheck("init", "schedule").stdout_bytes
    Path(name).write_bytes(content)
    for arguments in ([MEMBER, "-f", "json"], ["schema"]):
        assert (run_rccheck(*arguments, "-o", name).exit_code, Path(name).read_bytes()) == (2, content)


@pytest.mark.parametrize(
    ("arguments", "suffixes"),
    [
        ([MEMBER, "--explain"], "txt csv json xlsx md xml html"),
        (["curve", MEMBER, "--steps=4"], "txt csv json"),
        (["curve", MEMBER, "--steps=4", "--interaction"], "csv"),
        (["curve", MEMBER, "--steps=4", "--contour"], "csv"),
        (["sweep", MEMBER], "txt csv json"),
        (["sweep", "--size-factors"], "csv"),
        (["accuracy", SAMPLES / "specimens", "--design"], "txt csv"),
        (["accuracy", SAMPLES / "specimens", "--design", "--each"], "csv"),
        (["methods"], "txt md json"),
        (["schema"], "json"),
    ],
)
def test_earlier_output_is_replaced_and_keeps_its_mode(arguments, suffixes):
    for suffix in suffixes.split():
        run_rccheck(*arguments, "-o", output := Path(f"out.{suffix}"))
        output.chmod(0o600)
        assert run_rccheck(MEMBER, "-f", "github", "-o", output).exit_code == 0, suffix
        assert sys.platform == "win32" or output.stat().st_mode & 0o777 == 0o600


def test_read_only_output_is_refused():
    Path("report.txt").touch(0o444)
    assert "read-only" in run_rccheck(MEMBER, "-o", "report.txt").stderr


def test_nothing_is_written_if_no_input_exists():
    assert (run_rccheck("misspelt.yaml", "-o", "report.csv").exit_code, list(Path().iterdir())) == (2, [])


@pytest.mark.skipif(not shutil.which("bash") or os.name == "nt", reason="needs a POSIX shell")
@pytest.mark.parametrize(
    ("script", "expected_exit_code", "expected_output"),
    [
        ('{ echo a; "$@" init beam -o /dev/fd/1; echo z; } > log; sed -n "1p;\\$p" log', 0, "a\nz\n"),
        ('"$@" init beam >&-', 2, "rccheck: cannot write the output: Bad file descriptor\n"),
        ('"$@" - <&- > /dev/null', 2, "error: <stdin>: cannot be read: Bad file descriptor\n"),
        ('"$@" init nothing 2>&-', 2, ""),
    ],
)
def test_redirected_or_closed_streams(script, expected_exit_code, expected_output):
    command = ["bash", "-c", script, "bash", sys.executable, "-m", "rccheck"]
    process = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    assert (process.returncode, process.stdout) == (expected_exit_code, expected_output)


@pytest.mark.parametrize(
    ("error", "expected_text"), [(MemoryError(), "out of memory"), (OSError(28, "No space left"), "No space left")]
)
def test_system_failure_is_one_line_with_exit_code_2(monkeypatch, error, expected_text):
    monkeypatch.setattr("rccheck.cli.check_runner.run_batch", mock.Mock(side_effect=error))
    result = run_rccheck(MEMBER)
    assert (result.exit_code, result.stderr.count("\n"), expected_text in result.stderr) == (2, 1, True)


def test_annotations_start_with_largest_ratio():
    members = write_members(*({"name": f"C{V}", "loads": [{"V": V}]} for V in (2000, 4000, 3000)))
    output = run_rccheck(members, "--check", "shear", "-f", "github").stdout
    assert re.findall(r"^::error.*title=(C\d+)", output, re.MULTILINE) == ["C4000", "C3000", "C2000"]


@pytest.mark.parametrize("format_name", ["table", "csv"])
def test_names_are_neither_workflow_commands_nor_control_characters(format_name):
    names = ["::error::a", "##[error]b", "c\x1b[31m\0"]
    result = run_rccheck(
        write_members(*({"name": name, "loads": [{"name": name, "V": 1}]} for name in names)), "-f", format_name
    )
    assert "error]b" in result.stdout
    assert not re.search(r"^\s*(::|##\[)|[\0\x1b]", result.stdout + result.stderr, re.MULTILINE)
