"""Tests of ``rccheck import``."""

from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from stb_models import ModelDirectory, make_girder_section, make_model
from support import SAMPLES, run_rccheck

from rccheck import load
from rccheck.readers import read_input_files
from rccheck.reports.member_file import format_member_file, make_file_names

BUILDING, LOADS = SAMPLES / "building.stb", SAMPLES / "stbridge/loads.csv"
NO_COVER = make_model(make_girder_section(cover={}))


def get_sorted_results(*arguments):
    """Check ``arguments`` and return the results sorted by member, with the file name removed."""
    result = run_rccheck(*arguments, "-f", "json")
    assert result.exit_code in (0, 1)
    return sorted(({**row, "file": None} for row in result.json["results"]), key=lambda row: row["member"])


def read_directory(directory):
    return {path.name: path.read_bytes() for path in directory.iterdir()}


@pytest.mark.parametrize(
    "options", [(), ("--loads", LOADS), ("--loads", LOADS, "--compression", "negative")], ids=range(3)
)
def test_imported_files_give_same_results_as_model(tmp_path, options):
    result = run_rccheck("import", BUILDING, "-o", tmp_path / "members", *options)
    assert (result.exit_code, result.stdout) == (0, "")
    assert "a concrete slab is skipped" in result.stderr
    assert "Wrote 14 member files" in result.stderr
    assert get_sorted_results(tmp_path / "members") == get_sorted_results(
        BUILDING, *options, "--exclude", "*/S1/*=slab"
    )


def test_public_model_import_preserves_members(tmp_path, shared_directory):
    path = shared_directory / "stbridge/stbdotnet_ver2_Sample1_v2.0.1.stb"
    assert run_rccheck("import", path, "-o", tmp_path).exit_code == 0
    imported, original = ({member.name: dict(member) for member in load(source)} for source in (tmp_path, path))
    assert imported == original


def test_assumptions_are_recorded_in_notes(tmp_path):
    run_rccheck("import", ModelDirectory(tmp_path).write_file(NO_COVER), "-o", tmp_path / "out", "--assume", "cover=45")
    imported = yaml.safe_load((tmp_path / "out/2F_G1_3.yaml").read_text(encoding="utf-8"))
    assert imported["main_bars"]["cover"] == 45
    assert imported["notes"] == "assumed cover=45: the model gives no cover to the hoops\n"


def test_second_import_adds_previously_invalid_members(tmp_path):
    arguments = "import", ModelDirectory(tmp_path).write_file(NO_COVER), "-o", tmp_path / "out"
    assert run_rccheck(*arguments).exit_code == 2
    assert sorted(read_directory(tmp_path / "out")) == ["1F_C1_1.yaml", "1F_C1_2.yaml"]
    result = run_rccheck(*arguments, "--assume", "cover=40")
    assert result.exit_code == 0
    assert "Wrote 1 member file to" in result.stderr


def test_modified_existing_file_aborts_import(tmp_path):
    (tmp_path / "RF_G1_5.yaml").write_text("edited")
    result = run_rccheck("import", BUILDING, "-o", tmp_path)
    assert result.exit_code == 2
    assert "RF_G1_5.yaml already exists, so nothing was written" in result.stderr
    assert read_directory(tmp_path) == {"RF_G1_5.yaml": b"edited"}


@pytest.mark.parametrize(("failure", "exit_code"), [(OSError(28, "No space left"), 2), (KeyboardInterrupt(), 130)])
def test_write_failure_leaves_no_files(tmp_path, monkeypatch, failure, exit_code):
    original_open = Path.open

    def open_or_raise(path, mode="r", *args, **kwargs):
        if mode == "xb" and path.name.startswith("RF"):
            raise failure
        return original_open(path, mode, *args, **kwargs)

    monkeypatch.setattr(Path, "open", open_or_raise)
    assert run_rccheck("import", BUILDING, "-o", tmp_path).exit_code == exit_code
    assert read_directory(tmp_path) == {}


@pytest.mark.parametrize(
    ("source", "message"),
    [(SAMPLES / "column.yaml", "is not an ST-Bridge model"), (SAMPLES / "absent.stb", "no such file")],
)
def test_non_model_source_is_rejected(tmp_path, source, message):
    result = run_rccheck("import", source, "-o", tmp_path / "out")
    assert (result.exit_code, read_directory(tmp_path)) == (2, {})
    assert message in result.stderr


def test_file_names_are_windows_safe_and_unique_ignoring_case():
    names = ["1F/C1/1", "1f/c1/1", "../../up", 'a<b>:"c|?*\\. ', "CON", "nul.txt", "...", "2階/柱/3", "x" * 300]
    assert [name.removesuffix(".yaml") for name in make_file_names(names)] == [
        *("1F_C1_1", "1f_c1_1-2", "up", "a_b_c", "CON_", "nul_txt", "member", "2階_柱_3", "x" * 60)
    ]


@given(st.text(min_size=1) | st.sampled_from(["null", "No", "#1", "a: b", "007", "[x", "- a", "1,2"]))
def test_member_name_round_trips(tmp_path_factory, name):
    data = {"name": name, "type": "beam", "section": {"b": "300"}, "loads": [{"name": name, "N": "-5"}]}
    path = ModelDirectory(tmp_path_factory.getbasetemp()).write_file(format_member_file(name, [data]), "named.yaml")
    assert [member.data for member in read_input_files([path]).members] == [data]
