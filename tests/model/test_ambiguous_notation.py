"""Command-line tests of bar marks and spans that have more than one interpretation."""

import json

import pytest
from support import copy_with_changes, run_rccheck

from rccheck.pipeline.validation import build_member
from rccheck.readers import read_input_files

BEAM = """\
type: beam
concrete: Fc24
section: 400x700
notes: |
  top: -
main_bars:
  steel: SD345
  dt: 60
  bottom: 4-D25
"""


def run_json_check(**changes):
    return run_rccheck("-", "-f", "json", stdin=json.dumps(copy_with_changes(**changes)).encode()).json


def get_shear_result(**changes):
    return next(result for result in run_json_check(**changes)["results"] if result["check"] == "shear")


@pytest.mark.parametrize(
    ("bars", "expected_text"),
    [
        ("φ8@20/10 cm", "20 mm, or two zones at 200 and 100 mm"),
        ('#3@12/4"', "3 in, or two zones at 12 and 4 in"),
        ("#3@150/100", "1.5 in, or two zones at 150 and 100 in"),
        ("#3@12/4", "3 in, or two zones at 12 and 4 in"),
    ],
)
def test_two_zone_spacing_is_reported_as_ambiguous(bars, expected_text):
    result = get_shear_result(hoops__bars=bars)
    assert result["status"] == "unchecked"
    assert expected_text in json.dumps(result)


@pytest.mark.parametrize(("fraction", "quotient"), [("200/2", "100"), ("1000/8", "125"), ("1/4 m", "250")])
def test_fraction_of_length_is_one_spacing(fraction, quotient):
    expected = get_shear_result(hoops__bars=f"D13@{quotient}")["capacity"]
    assert get_shear_result(hoops__bars=f"D13@{fraction}")["capacity"] == expected > 0


def test_spacing_accepts_mixed_fraction_inches():
    expected = get_shear_result(hoops__bars="#4@4.5 in")["capacity"]
    assert get_shear_result(hoops__bars='#4@4-1/2"')["capacity"] == expected > 0


@pytest.mark.parametrize(("span", "expects_notice"), [(650, True), ("650 mm", False), (900, False)])
def test_unitless_span_slightly_above_depth_produces_notice(span, expects_notice):
    assert ("if it is in cm" in json.dumps(run_json_check(clear_length=span)["notices"])) == expects_notice


def test_standalone_dash_in_yaml_is_parsed_as_absent(tmp_path):
    (path := tmp_path / "m.yaml").write_text(BEAM + "  top: -  # none\nhoops: -", encoding="utf-8")
    member = build_member(read_input_files([path]).members[0])
    assert (member.main_bars.top, member.hoops, member.notes.strip()) == ((), None, "top: -")


@pytest.mark.parametrize("bars", ["(4) #8", "2-#8 + 2 #6"])
def test_astm_size_parsed_as_yaml_comment_is_reported(bars):
    result = run_rccheck("-", stdin=f"{BEAM}  top: {bars}\n".encode())
    assert (result.exit_code, result.stderr.count("error:")) == (2, 1)
    assert "as a comment" in result.stderr


def test_force_at_member_level_suggests_load_key():
    (error,) = run_json_check(V=900)["errors"]
    assert "load.V" in error["message"]
