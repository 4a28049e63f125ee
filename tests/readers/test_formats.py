"""Extension test: toy member and load formats each need only a package and one registry entry."""

import sys
from dataclasses import replace
from types import SimpleNamespace

import pytest
from support import COLUMN, SAMPLES, run_rccheck

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers import RawMember, formats, read_input_files
from rccheck.readers.reader import MemberFile, Reader
from rccheck.readers.source import FileContents, MemberEntry


def read_names(source):
    def locate_path(path, key=False):
        return SourceLocation(source.name)

    names = source.content.decode().split()[1:]
    return FileContents([RawMember(COLUMN | {"name": name}, source.name, name, locate_path) for name in names])


def assign_shears(sources, entries, result):
    loads = [{"V": word} for source in sources for word in source.content.decode().split()[1:]]
    return [
        MemberEntry(replace(entry.member, data=entry.member.data | {"loads": loads}), entry.path, True)
        for entry in entries
    ]


@pytest.fixture(autouse=True)
def toy_formats(monkeypatch):
    member_reader = Reader(
        can_read=lambda source: source.content.startswith(b"NAMES"),
        read=read_names,
        split_members=lambda members: [
            MemberFile(member.default_name, "A toy.", [{"type": "x"}]) for member in members
        ],
    )
    load_reader = Reader(can_read=lambda source: source.content.startswith(b"SHEARS"), assign_loads=assign_shears)
    monkeypatch.setitem(sys.modules, "names.reader", SimpleNamespace(READER=member_reader))
    monkeypatch.setitem(sys.modules, "shears.reader", SimpleNamespace(READER=load_reader))
    extra_formats = [formats.InputFormat("names", (".names",)), formats.InputFormat("shears", is_load_format=True)]
    monkeypatch.setattr(formats, "FORMATS", formats.FORMATS + extra_formats)


@pytest.mark.parametrize("name", ["a.names", "a.txt"])
def test_members_and_loads_of_new_formats_are_checked(write_file, name):
    loads = ["--loads", write_file("one", "SHEARS 10"), "--loads", write_file("two.csv", "SHEARS 20")]
    results = run_rccheck(write_file(name, "NAMES A B"), *loads, "-f", "json").json["results"]
    shears = [(result["member"], result["demand"]) for result in results if result["check"] == "shear"]
    assert shears == [("A", 10), ("A", 20), ("B", 10), ("B", 20)]


def test_new_format_is_discovered_and_imported(write_file, tmp_path):
    write_file("in/a.names", "NAMES A B")
    assert run_rccheck("import", "in", "-o", "out").exit_code == 0
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["A.yaml", "B.yaml"]


def test_model_is_detected_by_content_and_sets_storey(write_file):
    members = read_input_files([write_file("model.txt", (SAMPLES / "building.stb").read_bytes())]).members
    assert members
    assert all(member.storey and member.default_name.startswith(f"{member.storey}/") for member in members)
