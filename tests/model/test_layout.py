"""Tests of section layouts. Expected values are from plane geometry, calculated in each test."""

import math

import pytest
from support import make_member

from rccheck.model.layout import rotation


def get_row_depths(layout):
    return sorted(row.depth for row in layout.rows)


def test_side_bars_are_evenly_spaced_and_excluded_from_tension_area():
    layout = make_member().layout
    assert get_row_depths(layout) == pytest.approx([65, 65 + 470 / 3, 65 + 940 / 3, 535])
    assert layout.get_tension_face(1) == pytest.approx((4 * 506.7, 535, 470))
    assert layout.is_vertically_symmetric


@pytest.mark.parametrize("D", [400, 450, 600, 750])
def test_equal_faces_are_symmetric_at_rounding_tie(D):
    """Equal top and bottom bars are symmetric when dt = 40 + 12.7 + 19.05 / 2 = 62.225 mm, a tie at two decimals."""
    layout = make_member(
        section={"b": 400, "D": D},
        main_bars={"steel": "SD345", "cover": 40, "top": "2-#6", "bottom": "2-#6"},
        hoops={"steel": "SD295", "bars": "2-D13@100"},
    ).layout
    assert layout.is_vertically_symmetric


def test_rows_are_2_7_diameters_apart_with_d_at_centroid():
    layout = make_member(main_bars={"steel": "SD345", "dt": 60, "top": ["4-D25", "2-D25"], "bottom": "3-D19"}).layout
    second_depth = 60 + 2.7 * 25.4
    assert get_row_depths(layout) == pytest.approx([60, second_depth, 540])
    d = 600 - (4 * 60 + 2 * second_depth) / 6
    assert layout.get_tension_face(-1) == pytest.approx((6 * 506.7, d, d - 60))
    assert not layout.is_vertically_symmetric


def test_singly_reinforced_lever_arm_is_seven_eighths_d():
    layout = make_member(main_bars={"steel": "SD345", "dt": 60, "bottom": "1500 mm2"}).layout
    assert layout.get_tension_face(1) == pytest.approx((1500, 540, 472.5))
    assert layout.get_tension_face(-1) is None


def test_cover_is_measured_to_the_hoops():
    layout = make_member(main_bars__dt=None, main_bars__cover=40).layout
    assert layout.dt == pytest.approx(40 + 12.7 + 25.4 / 2)
    assert layout.hoop_line == pytest.approx((600 - 80 - 12.7,) * 2)


def test_rotation_makes_side_bars_main_bars():
    column = make_member(section={"b": 500, "D": 700}, main_bars__top="3-D25", main_bars__bottom="3-D25")
    rotated = rotation.rotate_to_cross_axis(column.layout, None)
    assert (rotated.b, rotated.D) == (700, 500)
    assert [(row.depth, row.bars.count, row.is_side) for row in rotated.rows] == [
        (65, 4, False),
        (250, 2, True),
        (435, 4, False),
    ]


@pytest.mark.parametrize("count", [6, 7, 16])
def test_ring_matches_area_centroid_and_inertia_of_circle(count):
    ring = {"steel": "SD345", "dt": 100, "ring": f"{count}-D25"}
    rows = make_member(section={"diameter": 1000}, main_bars=ring).layout.rows
    moments = [sum(row.bars.area * (row.depth - 500) ** power for row in rows) for power in range(3)]
    assert moments == pytest.approx([count * 506.7, 0, count * 506.7 * 400**2 / 2], abs=1e-6)


def test_circular_section_uses_equal_area_square_and_quarter_of_bars():
    layout = make_member(section={"diameter": 1000}, main_bars={"steel": "SD345", "dt": 100, "ring": "16-D25"}).layout
    side = math.sqrt(math.pi) * 500
    assert layout.web_size == pytest.approx((side, side))
    assert layout.get_tension_face(1)[:2] == pytest.approx((4 * 506.7, side / 2 + 400 * 2 * math.sqrt(2) / math.pi))
