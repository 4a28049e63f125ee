"""Tests of the terminal summary, merged notices, required and provided values, and progress.

Expected counts follow from the generated input, and expected values from the JSON of the same run or a code's limit.
"""

import io
import json
import re
import sys
import time

import pytest
from aij_members import BEAM
from support import copy_with_changes, run_rccheck

from rccheck.cli import progress


def make_beam(name, M=-100, **changes):
    return copy_with_changes(BEAM, name=name, loads=[{"name": "L", "duration": "long", "V": 50, "M": M}], **changes)


def run_members(members, *flags):
    return run_rccheck("-", *flags, stdin=json.dumps({"members": members}).encode())


def join_lines(text):
    return " ".join(text.split())


def test_frames_are_summarized_by_section(tmp_path):
    frames = [(storey, bay) for storey in range(1, 5) for bay in range(1, 7)]
    lines = ["TABLE:  Element Forces - Beams", "Story,Beam,Output Case,Case Type,Station,P,V2,V3,T,M2,M3"]
    lines += [",,,,m,kN,kN,kN,kN-m,kN-m,kN-m"]
    for storey, bay in frames:
        M = 600 + storey if bay == 1 and storey < 4 else 100
        lines += [f"S{storey},B{bay},ULS,Combination,{station},0,50,0,0,0,{-M}" for station in (0, 6)]
    lines += ["TABLE:  Frame Assignments - Section Properties", "Story,Label,Section Property", ",,"]
    lines += [f"S{storey},B{bay},{'GA' if bay < 3 else 'GB'}" for storey, bay in frames]
    (export := tmp_path / "model.csv").write_text("\n".join(lines))
    sections = [copy_with_changes(BEAM, name=name, code="nominal", loads=None) for name in ("GA", "GB")]
    results = run_members(sections, "--loads", export, "-f", "json").json["results"]
    worst = max(results, key=lambda result: result["ratio"] or 0)
    text = join_lines(run_members(sections, "--loads", export).stdout)
    assert text.startswith(
        f"24 members: 3 FAIL, 21 PASS FAIL GA: section.flexure {worst['ratio']:.2f}, 3 of 8 frames "
        f"required at least 603 kN·m, provided {worst['capacity']:.0f} kN·m (S3/B1, "
    )
    assert "1 section passes: GB" in text
    assert f"S3 {worst['ratio']:.2f} |" in text
    for flags in (["--verbose"], ["--member", "*"]):
        assert len(set(re.findall(r"S\d/B\d", run_members(sections, "--loads", export, *flags).stdout))) == 24


@pytest.mark.parametrize(("count", "is_summary"), [(20, False), (21, True)])
def test_summary_starts_above_20_members(count, is_summary):
    output = run_members([make_beam(f"G{number}") for number in range(count)]).stdout
    assert ("sections pass" in output, "G19  PASS" in output) == (is_summary, not is_summary)


@pytest.mark.parametrize("language", ["en", "ja"])
def test_summary_names_every_failing_section_within_100_lines(language):
    members = [make_beam(f"G{number}", -400 - number) for number in range(120)]
    members += [make_beam(f"W{number}", waive={"shear": f"reason {number}"}) for number in range(30)]
    members += [{"name": f"bad{number}", "type": f"type{number}"} for number in range(40)]
    result = run_members(members, "--lang", language)
    assert len((result.stdout + result.stderr).splitlines()) <= 100
    assert set(re.findall(r"\bG(\d+)", result.stdout)) == set(map(str, range(120)))
    assert "--verbose" in result.stderr


def test_summary_counts_the_sections_that_it_cannot_name():
    output = run_members([make_beam(f"G{number}-{'x' * 60}", -400 - number) for number in range(120)]).stdout
    named_count = len(set(re.findall(r"G\d+-", output)))
    assert len(output.splitlines()) <= 100
    assert f"and {120 - named_count} more" in join_lines(output)


@pytest.mark.parametrize("name", ["table", "markdown", "html", "junit", "github", "csv", "json"])
def test_identical_notices_are_merged_except_in_json(name):
    beams = [make_beam(f"G{number}") for number in range(4)]
    for beam in beams:
        beam["loads"].append({"name": "empty", "duration": "long"})
    result = run_members(beams, "-f", name)
    text = join_lines(result.stdout if name not in ("table", "csv") else result.stdout + result.stderr)
    assert text.count("gives no force or deformation") == (4 if name == "json" else 1)


@pytest.mark.parametrize("name", ["table", "markdown", "html"])
def test_failure_says_what_is_required_and_provided(name):
    """Order 79 requires a cover of 30 mm, and Order 78 a stirrup spacing of at most 3/4 of the depth."""
    beam = make_beam("G1", -400, main_bars__dt=None, main_bars__cover=20, hoops__bars="4-D16@600")
    text = join_lines(run_members([beam], "-f", name).stdout)
    assert "the cover: required at least 30 mm, provided 20 mm" in text
    assert "the hoop spacing: required at most 525 mm, provided 600 mm" in text
    assert "required at least 400 kN·m, provided " in text


def test_nearly_equal_values_get_enough_digits():
    beam = make_beam("G1", main_bars__dt=None, main_bars__cover=29.99)
    assert "required at least 30 mm, provided 29.99 mm" in join_lines(run_members([beam]).stdout)


@pytest.mark.parametrize(
    ("code", "expected"), [("nominal", {"unfactored"}), (None, {"default material factors"}), ("aij-2018", set())]
)
def test_strength_note_depends_on_the_code(code, expected):
    output = join_lines(run_members([make_beam("G1", code=code)]).stdout)
    assert set(re.findall("unfactored|default material factors", output)) == expected


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_is_shown_during_one_long_item_and_then_erased(monkeypatch, is_terminal):
    stream = io.StringIO()
    stream.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", stream)
    monkeypatch.setattr(progress, "_PROGRESS_DELAY_SECONDS", 0.001)
    for _ in progress.track_progress([1], 1, "Checking"):
        deadline = time.monotonic() + (10 if is_terminal else 0.02)
        while not stream.getvalue() and time.monotonic() < deadline:
            time.sleep(0.001)
    assert bool(re.fullmatch(r"(\rChecking \[[ #]+\] [01]/1 \d+ s *)+\r +\r", stream.getvalue())) == is_terminal
