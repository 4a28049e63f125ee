"""Ranking of mixed steel grades. Expected strengths are the grades' specified yield strengths."""

import pytest
from stb_models import make_girder_bars, make_girder_section, make_model
from support import run_rccheck

from rccheck.model.grades import GRADES
from rccheck.pipeline.batch import build_members
from rccheck.readers.stbridge.member_builder import parse_yield_strength

GIRDER = "2F/G1/3"


def make_mixed_grade_model(first_grade, second_grade):
    """Return a model whose girder has one bottom bar of ``first_grade`` and three of ``second_grade``."""
    second_bars = {"D_2nd_main": "D22", "N_2nd_main_bottom_1st": 3, "strength_2nd_main": second_grade}
    bars = make_girder_bars(strength_main=first_grade, N_main_bottom_1st=1, **second_bars)
    return make_model(make_girder_section(bars))


def test_every_grade_name_parses_to_its_yield_strength():
    assert {grade: parse_yield_strength(grade) for grade in GRADES} == GRADES


@pytest.mark.parametrize(
    ("second_grade", "assumed_value", "expected_fy"),
    [
        ("Grade 60", None, 413.7),
        ("ＧＲＡＤＥ６０", None, 413.7),
        ("Grade 100", None, 490),
        ("SD40", None, 390),
        ("KH", "60 ksi", 413.7),
        ("KH", "3000 kgf/cm2", 294.2),
        ("KH", "sun-d10", 490),
    ],
)
def test_mixed_grades_use_lowest_yield_strength(model_directory, second_grade, assumed_value, expected_fy):
    assume = {f"grade.{second_grade}": assumed_value} if assumed_value else {}
    members, errors = build_members(model_directory.read_model(make_mixed_grade_model("SD490", second_grade), **assume))
    assert (members[-1].name, errors) == (GIRDER, [])
    assert members[-1].main_bars.steel.fy == pytest.approx(expected_fy, abs=0.05)


def test_unknown_grade_mixed_with_known_grade_is_an_error(model_directory):
    members, [error] = build_members(model_directory.read_model(make_mixed_grade_model("SD490", "Grade 70")))
    assert "unknown steel grade 'Grade 70'" in error.message
    assert GIRDER not in [member.name for member in members]


@pytest.mark.parametrize(("second_grade", "expected_exit_code"), [("SD490", 0), ("Grade 60", 1)])
def test_girder_with_grade_60_bars_fails_where_sd490_passes(model_directory, second_grade, expected_exit_code):
    # Mn is about 0.95 × 1548 mm² × 639 mm × fy: 460 kN·m for SD490 and 389 kN·m for Grade 60.
    model = model_directory.write_file(make_mixed_grade_model("SD490", second_grade))
    loads = model_directory.write_file(f"member,M\n{GIRDER},410\n", "loads.csv")
    assert (
        run_rccheck(
            model, "--loads", loads, "--check", "section.flexure", "--member", GIRDER, "--code", "nominal"
        ).exit_code
        == expected_exit_code
    )
