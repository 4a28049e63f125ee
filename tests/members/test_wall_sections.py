"""Plane-section analysis of a wall, compared with an independent layer integration."""

import numpy as np
import pytest
from step_verification import ENCASED, FRAME_PART, WALL
from support import get_result, make_member

LENGTH = 6600


def solve_reference_moment(N, encased=False):
    """Return the wall's moment (kN·m) under ``N`` (kN) by layer integration, at an extreme compressive strain of 0.35%.

    ``encased`` adds a steel shape to each column.
    """
    x = np.arange(0.5, LENGTH)
    panel = (x > 600) & (x < 6000)
    steel = [(x[panel], 2 * 71.33 / 200, 295)]
    for start in (0, 6000):
        steel.append((start + 65 + 470 / 3 * np.arange(4), 506.7 * np.array([4, 2, 2, 4]), 390))
        if encased:
            depths = np.arange(0.5, 400)
            steel.append((start + 100 + depths, np.where(abs(depths - 200) > 187, 200, 8), 235))

    def calculate_concrete_stress(strain):
        return 27 * (1 - (1 - np.clip(strain / 0.002, 0, 1)) ** 2)

    def integrate_forces(depth):
        parts = [(x, np.where(panel, 180, 600) * calculate_concrete_stress(0.0035 * (1 - x / depth)))]
        for positions, area, fy in steel:
            strain = 0.0035 * (1 - positions / depth)
            parts.append((positions, area * (np.clip(205000 * strain, -fy, fy) - calculate_concrete_stress(strain))))
        return sum(F.sum() for _, F in parts) / 1e3, sum(F @ (LENGTH / 2 - positions) for positions, F in parts) / 1e6

    low, high = 1.0, 1e5
    for _ in range(40):
        middle = (low + high) / 2
        low, high = (middle, high) if integrate_forces(middle)[0] < N else (low, middle)
    return integrate_forces(low)[1]


def check_flexure(N, **changes):
    return get_result(make_member(WALL, code="nominal", loads=[{"N": N, "M": 9000}], **changes), "wall.flexure")


@pytest.mark.parametrize("N", [2300, 20_000, 40_000])
@pytest.mark.parametrize("encased", [False, True])
def test_plane_sections_match_layer_integration(N, encased):
    columns = FRAME_PART | {"steel_shape": ENCASED} if encased else FRAME_PART
    result = check_flexure(N, columns=columns, checks__wall__flexure="plane-sections")
    assert result.capacity == pytest.approx(solve_reference_moment(N, encased), rel=2e-3)


def test_column_centres_is_limited_to_plane_sections_unless_limits_are_off():
    limited = check_flexure(40_000)
    assert limited.capacity == pytest.approx(solve_reference_moment(40_000), rel=2e-3)
    assert not limited.in_range
    assert check_flexure(40_000, checks__wall__limits=False).capacity > 2 * limited.capacity
    assert "M_plane" not in check_flexure(2300).values


def test_axial_force_beyond_capacity_fails():
    for N in (-9000, 60_000):
        assert check_flexure(N, checks__wall__flexure="plane-sections").status == "fail"


def test_unequal_faces_use_weaker_orientation():
    def calculate_capacity(top, bottom):
        bars = FRAME_PART["main_bars"] | {"top": top, "bottom": bottom}
        columns = FRAME_PART | {"main_bars": bars}
        return check_flexure(2300, columns=columns, checks__wall__flexure="plane-sections").capacity

    assert calculate_capacity("6-D25", "2-D25") == pytest.approx(calculate_capacity("2-D25", "6-D25"))
    assert calculate_capacity("6-D25", "2-D25") < calculate_capacity("4-D25", "4-D25")
