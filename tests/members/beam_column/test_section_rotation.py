"""Tests that checks in the plane of b match those of the same section defined with b and D swapped."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import get_nominal_results, make_member

SIZES = (16, 20, 25, 32)


def make_grid_column(b, D, grid, legs, load):
    """Build a column from ``grid``, a list of rows that contain the bar diameter (or None) at each position.

    Each bar size in a row becomes a separate layer. ``legs`` gives the number of hoop legs along D and along b.
    """
    layers = []
    for index, line in enumerate(grid):
        position = {"depth": 60 + index * (D - 120) / (len(grid) - 1), "side": 0 < index < len(grid) - 1}
        layers += [{"bars": f"{line.count(size)}-T{size}", **position} for size in SIZES if size in line]
    hoops = {"bars": f"{legs[0]}-T10@100", "cross_legs": legs[1], "steel": 400}
    bars = {"steel": 400, "layers": layers}
    return make_member(section={"b": b, "D": D}, main_bars=bars, hoops=hoops, clear_length=6000, loads=[load])


@settings(max_examples=25)
@given(
    sides=st.tuples(st.integers(400, 900), st.integers(400, 900)),
    counts=st.tuples(st.integers(2, 5), st.integers(2, 5)),
    sizes=st.tuples(st.sampled_from(SIZES), st.sampled_from(SIZES)).map(sorted),
    legs=st.tuples(st.integers(2, 3), st.integers(2, 3)),
    N=st.integers(-300, 2000),
)
def test_each_cross_check_matches_section_defined_rotated(sides, counts, sizes, legs, N):
    def get_diameter(x, y):
        return (None, *sizes)[(x in (0, counts[0] - 1)) + (y in (0, counts[1] - 1))]

    grid = [[get_diameter(x, y) for x in range(counts[0])] for y in range(counts[1])]
    common = {"N": N, "ductility": 2, "drift": "1/50", "curvature_ductility": 2}
    cross_loaded = make_grid_column(*sides, grid, legs, {"V_cross": 100, "M_cross": 200, **common})
    rotated = make_grid_column(*sides[::-1], [*zip(*grid, strict=True)], legs[::-1], {"V": 100, "M": 200, **common})
    results = {result.check: result for result in get_nominal_results(cross_loaded)}
    for expected in get_nominal_results(rotated):
        if not expected.check.endswith(".cross"):
            actual = results.get(f"{expected.check}.cross") or results[expected.check]
            assert (actual.demand, actual.capacity) == pytest.approx((expected.demand, expected.capacity), rel=1e-5)


def build_layout(*layers):
    layers = [{"bars": bars, "depth": depth} for bars, depth in (*layers, ("2-T25", 540))]
    return make_member(main_bars={"steel": 400, "layers": layers}).layout


@pytest.mark.parametrize(
    ("layers", "expected_positions"),
    [
        ([("2-T20", 60), ("2-T25", 60)], [[220, 380], [60, 540]]),
        ([("2-T25", 60), ("2-T25", 60)], [[60, 540], [220, 380]]),
        ([("3-T25", 60), ("2-T20", 62)], [[60, 300, 540], [180, 420]]),
        ([("2-T25", 60), ("2-T25", 120)], [[60, 540], [60, 540]]),
    ],
)
def test_bars_at_one_depth_have_distinct_positions_with_largest_at_corners(layers, expected_positions):
    layout = build_layout(*layers)
    assert [layout.get_x_positions(row) for row in layout.rows[:2]] == [
        pytest.approx(positions) for positions in expected_positions
    ]


def test_odd_bars_with_unspecified_side_use_weaker_orientation():
    layers = [{"bars": bars, "depth": depth} for bars in ("3-T32", "1-T16") for depth in (60, 540)]
    column = make_member(
        main_bars={"steel": 400, "layers": layers}, clear_length=None, loads=[{"M_cross": 90}, {"M_cross": -90}]
    )
    first, second = get_nominal_results(column)
    assert first.capacity == second.capacity == pytest.approx(first.values["sagging"])
    assert first.values["sagging"] < 0.9 * first.values["hogging"]
