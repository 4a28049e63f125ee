"""Tests of main bars given by spacing. Expected areas are b / spacing times the JIS G 3112 bar area."""

import pytest
from support import get_result, get_results, make_member
from wall_and_joint_members import KNEE

from rccheck.core.diagnostics import InputError
from rccheck.model.layout import rotation

STRIP = {"section": {"b": 1000, "D": 600}, "main_bars__side": None}


def make_strip_member(mark, **changes):
    return make_member(**STRIP, main_bars__top=mark, main_bars__bottom=mark, **changes)


def test_spacing_matches_equivalent_count_about_both_axes():
    loads = [{"N": 900, "V": 200, "M": 300, "V_cross": 90, "M_cross": 120, "drift": "1%"}]
    by_spacing, by_count = (get_results(make_strip_member(mark, loads=loads)) for mark in ("D25@200", "5-D25"))
    assert [result.capacity for result in by_spacing] == pytest.approx([result.capacity for result in by_count])


@pytest.mark.parametrize(("mark", "bar_count"), [("D16@300", 10 / 3), ("D16-1250", 0.8), ("D16@15cm", 20 / 3)])
def test_fractional_count_is_not_rounded_and_survives_rotation(mark, bar_count):
    layout = make_strip_member(mark).layout
    assert layout.get_tension_face(1).at == pytest.approx(198.6 * bar_count)
    assert rotation.rotate_to_cross_axis(layout, layout.hoops).steel_area == pytest.approx(2 * 198.6 * bar_count)


def test_restrained_bar_count_is_rounded_down():
    def count_restrained_bars(mark):
        result = get_result(
            make_strip_member(mark, loads=[{"V": 9, "M": 9, "drift": "1%"}]), "section.drift", explain=True
        )
        return next(step.value for step in result._steps if step.name == "nb")

    assert (count_restrained_bars("D25@260"), count_restrained_bars("D25@250")) == (3, 4)


def test_layers_and_haunch_bars_accept_spacing():
    bars = {"steel": 345, "layers": [{"bars": "D13@400", "depth": 540}]}
    assert make_member(main_bars=bars).layout.steel_area == pytest.approx(1.5 * 126.7)
    haunch = make_member(KNEE, haunch={"size": 200, "bars": "D16@80"}).haunch.bars
    assert (str(haunch), haunch.area) == ("D16@80", pytest.approx(2.5 * 198.6))


def test_possible_centimetre_spacing_is_unchecked():
    assert get_result(make_strip_member("D6@25"), "section.flexure").status == "unchecked"


@pytest.mark.parametrize(
    ("key", "mark", "pattern"),
    [
        ("inner", "4-D16@250", "main_bars.inner: give a count or a spacing"),
        ("outer", "D16@25", "main_bars.outer: .*probably centimetres"),
        ("inner", "D16+D13@125", "two layers"),
        ("inner", "200 mm2@125", "D16@250"),
        ("side", "D13@200", "main_bars.side: .*without a spacing"),
    ],
)
def test_errors_use_key_alias_from_input(key, mark, pattern):
    with pytest.raises(InputError, match=pattern):
        make_member(KNEE, **{f"main_bars__{key}": mark})
