"""The documented interface of the latest release. Names may be added, and results corrected."""

import json
import runpy
import shutil
from pathlib import Path

import pytest
from released.interface import COLLECTORS

RELEASE_DIRECTORY = Path(__file__).with_name("0.2.0")


@pytest.fixture(autouse=True)
def release_copy(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(RELEASE_DIRECTORY, tmp_path / "release"))


@pytest.mark.parametrize("section", COLLECTORS)
def test_every_released_name_exists(section):
    released, current = json.loads(Path("interface.json").read_text("utf-8"))[section], COLLECTORS[section]()
    assert released
    missing = {group: sorted(set(names) - set(current.get(group, ()))) for group, names in released.items()}
    assert {group: names for group, names in missing.items() if names} == {}


def test_program_written_for_the_released_api_runs(capsys):
    runpy.run_path("program.py")
    assert capsys.readouterr().out
