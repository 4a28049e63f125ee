import hashlib
import io
import tracemalloc
from pathlib import Path

import pytest
from support import run_rccheck

from rccheck.readers import read_input_files

MEMBER = "concrete: {fc: 30}\n"


def test_directories_are_walked_in_order_and_each_file_is_read_once(write_file):
    for name in ("d/b.yaml", "d/a/z.YML", "d/c.json", "d/.git/x.yaml", "d/~$lock.xlsx", "d/readme.md"):
        write_file(name, MEMBER)
    Path("d/loop").symlink_to(".")
    result = read_input_files(["d", "d/b.yaml"])
    assert [member.file for member in result.members] == ["d/a/z.YML", "d/b.yaml", "d/c.json"]
    assert (result.errors, result.skipped) == ([], [])
    assert result.files[0].sha256 == hashlib.sha256(MEMBER.encode()).hexdigest()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ci.yml", "jobs:\n  test: {script: !reference [a, b], name: x, name: y}"),
        ("loads.csv", "member,name,N,V\nC1,L1,1,2"),
        ("coupon.csv", "strain,stress\n0,0"),
        ("schema.json", '{"$schema": "x", "properties": {"concrete": {}}}'),
        ("empty.yaml", "# nothing"),
        ("old.xls", "x"),
    ],
)
def test_non_member_file_is_skipped_unless_explicit(write_file, name, content):
    write_file("m.yaml", MEMBER)
    write_file(name, content)
    result = read_input_files(["."])
    assert (len(result.members), result.errors, result.skipped) == (1, [], [name])
    explicit_result = read_input_files([name])
    assert explicit_result.errors or explicit_result.members
    assert not explicit_result.skipped


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
def test_previous_report_is_skipped(write_file, suffix):
    write_file("m.yaml", run_rccheck("init", "column").stdout_bytes)
    run_rccheck("m.yaml", write_file("bad.txt", "section: {b: x}"), "-o", f"report.{suffix}")
    result = read_input_files(["."])
    assert (len(result.members), result.errors, result.skipped) == (1, [], [f"report.{suffix}"])


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.yaml", "Section: {}"),
        ("a.yaml", "jobs: ["),
        ("a.yaml", "C1:\n  concrete: {fc: 30}"),
        ("a.yaml", "concrete：30"),
        ("a.csv", "name,concrete,section\nC1,30,600"),
        ("a.csv", "mark,concrete.fc\nC1,30"),
        ("a.xlsx", "not a workbook"),
    ],
)
def test_file_with_member_keys_or_syntax_error_is_not_skipped(write_file, name, content):
    write_file(name, content)
    result = read_input_files(["."])
    assert not result.skipped
    assert result.members or result.errors[0].location.file == name


@pytest.mark.parametrize(
    ("name", "content", "expected_text"),
    [
        ("a.ods", "x", "save the table as .xlsx or CSV"),
        ("a.pdf", "x", ".pdf files cannot be read"),
        ("a.xlsx", b"\xd0\xcf\x11\xe0", "password"),
        ("a.csv", "name,N,V\nL1,1,2", "--loads"),
        ("a.csv", "", "empty"),
        ("a.csv", "name,section.b", "no members"),
    ],
)
def test_explicit_file_without_members_reports_cause(write_file, name, content, expected_text):
    (error,) = read_input_files([write_file(name, content)]).errors
    assert expected_text in error.message


def test_missing_files_and_empty_directories_are_errors(write_file):
    assert "no member was found" in read_input_files(["."]).errors[0].message
    result = read_input_files(["nowhere.yaml", "", "x" * 5000, write_file("m.yaml", MEMBER)])
    assert (len(result.errors), len(result.members)) == (3, 1)


def test_file_above_size_limit_is_rejected(write_file):
    with Path(write_file("big.yaml", MEMBER)).open("ab") as file:
        file.truncate(50_000_001)
    assert "50 MB" in read_input_files(["big.yaml"]).errors[0].message


@pytest.mark.parametrize(
    "text", ["name: C1\nsection: {b: 3}", '{"name": "C1", "section": {"b": 3}}', "Title\nname;section.b\nC1;3"]
)
def test_standard_input_format_is_detected(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    (member,) = read_input_files(["-"]).members
    assert (member.file, member.data) == ("<stdin>", {"name": "C1", "section": {"b": "3"}})


def test_broken_link_in_directory_is_error(write_file):
    write_file("d/m.yaml", MEMBER)
    Path("d/floor2").symlink_to("unmounted")
    assert [str(error) for error in read_input_files(["d"]).errors] == ["d/floor2: cannot be read: the link is broken"]


@pytest.mark.parametrize("method", ["stat", "iterdir"])
def test_inaccessible_directory_is_error(write_file, monkeypatch, method):
    def deny_access(path, original=getattr(Path, method), **keywords):  # noqa: B008
        if path.name == "floor2":  # File modes do not restrict root.
            raise PermissionError(13, "Permission denied")
        return original(path, **keywords)

    write_file("d/floor2/m.yaml", MEMBER)
    monkeypatch.setattr(Path, method, deny_access)
    assert [str(error) for error in read_input_files(["d"]).errors] == ["d/floor2: cannot be read: Permission denied"]


def test_small_file_needs_little_memory(write_file):
    read_input_files([write_file("m.yaml", MEMBER)])
    tracemalloc.start()
    read_input_files(["m.yaml"])
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < 5_000_000


@pytest.mark.parametrize(("name", "program"), [("a.s2k", "SAP2000"), ("a.E2K", "ETABS")])
def test_model_text_file_is_refused_by_name(write_file, name, program):
    (error,) = read_input_files([write_file(name, "x")]).errors
    assert f"{program} cannot be read: export" in error.message
