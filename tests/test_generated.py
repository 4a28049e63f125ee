"""Tests that the generated files are up to date, and of the tool that regenerates them."""

import pytest
from regenerate import QUICK_JOBS
from support import ROOT
from transcripts import abbreviate_output, replay_page


@pytest.mark.parametrize("job", QUICK_JOBS)
def test_generated_files_are_current(job):
    files = dict(QUICK_JOBS[job]())
    assert files
    for path, text in files.items():
        assert path.read_text("utf-8") == text, f"{path.name} is stale: python tools/regenerate.py quick"


def test_tutorial_commands_have_documented_exit_codes():
    """Each tutorial command exits with the code that the tutorial's text describes.

    The codes are fixed here because regenerating the tutorial updates its command output but not its prose.
    """
    assert replay_page((ROOT / "docs" / "tutorial.md").read_text("utf-8")).exit_codes == [
        ("rccheck init column -o C1.yaml", 0),
        ("cat C1.yaml", 0),
        ("rccheck C1.yaml", 0),
        ("rccheck C1.yaml", 2),
        ("rccheck C1.yaml", 1),
        ("rccheck C1.yaml --check shear --explain", 1),
        ("rccheck C1.yaml --suggest", 1),
        ("rccheck C1.yaml --strict", 0),
        ("rccheck C1.yaml -o C1.html", 0),
        ("rccheck import samples/exports/model.csv --code aci-318-19 -o sections.yaml", 0),
        ("rccheck design sections.yaml --loads samples/exports/model.csv -o bars.yaml", 0),
        ("rccheck bars.yaml --loads samples/exports/model.csv --brief -o report.html", 0),
    ]


@pytest.mark.parametrize(
    ("previous", "expected"),
    [
        ("", "title\nb = 10\nnew\nratio 0.7\nend\n"),
        ("title\n", "title\nb = 10\nnew\nratio 0.7\nend\n"),
        ("title\n...\n", "title\n...\n"),
        ("...\nb = 12\nratio 0.5\n...\n", "...\nb = 10\nnew\nratio 0.7\n...\n"),
        ("title\n...\nratio 0.5\n", "title\n...\nratio 0.7\nend\n"),
    ],
)
def test_excerpt_tracks_changed_output(previous, expected):
    assert abbreviate_output(previous, "title\nb = 10\nnew\nratio 0.7\nend\n") == expected


def test_diff_that_does_not_match_file_is_rejected():
    with pytest.raises(ValueError, match="0 times"):
        replay_page("```diff\n--- samples/column.yaml\n-no such line\n+another\n```\n")
