"""Gulec and Whittaker's formula and the default wall shear method, against hand calculations."""

import pytest
from support import get_result, make_member
from wall_and_joint_members import WALL, has_warning

QG = 0.04 * 24 * 1800 + 0.40 * 1620 + 0.30 * 2000 + 0.35 * 2000
"""Shear strength of ``WALL`` in kN by Gulec and Whittaker's formula, at a / D = 1."""


def check_shear(*methods, **changes):
    return get_result(make_member(WALL, **changes), "wall.shear", methods=methods)


@pytest.mark.parametrize(("span", "expected"), [(6600, QG), (13200, QG), (3300, QG * 2**0.5), (1400, 2 * QG)])
def test_span_is_clamped_between_quarter_and_full_wall_length(span, expected):
    result = check_shear("gulec-whittaker", shear_span=span, loads=[{"N": 2000, "V": 1000}])
    assert result.capacity == pytest.approx(expected)
    assert result.in_range == (span > 1650)


def test_flange_width_is_limited_to_half_span_and_web_crushing_governs():
    flanged = {"columns__section__b": 3000, "shear_span": 2000}
    result = check_shear("gulec-whittaker", **flanged, loads=[{"N": 20000, "V": 1000}])
    assert result.values["Ae"] == 200 * 5400 + 2 * 1000 * 600
    assert result.capacity == pytest.approx(1.25 * 24**0.5 * 2280)


def test_default_method_reports_lower_of_two_formulas():
    squat, hirosawa = check_shear(), check_shear("hirosawa-min")
    assert (squat.method, squat.basis, squat.in_range) == ("auto", "lower-bound", True)
    assert (squat.capacity, squat.values["Q_other"]) == pytest.approx((0.7 * QG, hirosawa.capacity))
    tall = {"shear_span": 19800, "panel__vertical__ratio": 0.012}
    assert check_shear(**tall).method == hirosawa.method
    assert check_shear(**tall).capacity == check_shear(hirosawa.method, **tall).capacity


def test_auto_setting_overrides_method_in_file():
    assert check_shear("auto", checks__wall__shear="sugano").capacity == pytest.approx(0.7 * QG)


def test_opening_reduces_default_and_oversized_opening_is_unchecked():
    small_opening = check_shear(panel__openings=[{"width": 1500, "height": 500}])
    assert small_opening.capacity == pytest.approx(0.75 * 0.7 * QG)
    oversized_opening = check_shear(panel__openings=[{"width": 3000, "height": 2000}])
    assert (oversized_opening.status, has_warning(oversized_opening, "no longer a shear wall")) == ("unchecked", True)


def test_default_uses_hirosawa_range_and_is_non_negative():
    assert not check_shear(concrete__fc=12).in_range
    in_tension = check_shear(loads=[{"N": -9000, "V": 100, "M": 660}])
    assert (in_tension.capacity, in_tension.status, in_tension.in_range) == (0, "fail", False)


def test_steel_shape_contributes_only_flanges():
    encased = {"columns__steel_shape": {"shape": "H-400x200x8x10", "fy": 250}}
    result = check_shear("gulec-whittaker", **encased)
    assert (result.capacity, result.in_range) == (pytest.approx(QG + 0.30 * 1000), False)
    assert has_warning(check_shear(**encased), "leaves out their webs")
