"""Allowable moments, compared with a fibre integration that is independent of the solver."""

from math import pi

import numpy as np
import pytest
from aij_members import BEAM, COLUMN, D13, D25, WALL, find_result, make_long_term_loads, make_short_term_loads
from support import get_results, make_member

from rccheck.checks.settings import Settings
from rccheck.codes.aij.beam_column.interaction import build_interaction_diagram
from rccheck.pipeline.evaluation import create_context


def build_fibre_grid(is_inside, width, depth, division_count=300):
    """Return the fibres' x and y, measured from the centre of the bounding box, and the area of one fibre."""
    steps = (np.arange(division_count) + 0.5) / division_count - 0.5
    x, y = (grid.ravel() for grid in np.meshgrid(steps * width, steps * depth))
    mask = is_inside(x, y)
    return x[mask], y[mask], width * depth / division_count**2


def calculate_stress_utilization(concrete, bars, forces, n=15, sigma_c=8.0):
    """Return the maximum ratio of stress to allowable stress over the ``concrete`` fibres and ``bars``.

    ``forces`` is (N, M, M_cross) in kN and kN·m.
    """
    (x, y, fibre_area), (bx, by, area, ft) = concrete, np.array(bars, dtype=float).T
    fibre_basis, bar_basis = (np.stack([u * 0 + 1, v - y.mean(), u - x.mean()]) for u, v in ((x, y), (bx, by)))
    plane = np.array([1.0, 0, 0])
    for _ in range(40):
        compressed_basis, weight = fibre_basis[:, plane @ fibre_basis > 0], area * (n - (plane @ bar_basis > 0))
        stiffness = fibre_area * compressed_basis @ compressed_basis.T + (bar_basis * weight) @ bar_basis.T
        plane = np.linalg.solve(stiffness, np.array(forces) * (1e3, 1e6, 1e6))
    return max((plane @ fibre_basis).max() / sigma_c, (n * abs(plane @ bar_basis) / ft).max())


SQUARE = build_fibre_grid(lambda x, y: x == x, 600, 600)


def make_bar_row(y, count):
    return [(x, y, D25, 215) for x in np.linspace(-230, 230, count)]


@pytest.mark.parametrize("N", [-600, 0, 900, 3000])
@pytest.mark.parametrize("top_bar_count", [4, 2])
@pytest.mark.parametrize(("M", "M_cross"), [(-70, 0), (-60, 35), (-20, -80)])
def test_column_at_allowable_moment_reaches_allowable_stress(N, top_bar_count, M, M_cross):
    N = N * top_bar_count / 4
    check = "section.flexure.biaxial" if M_cross else "section.flexure"
    ratio = find_result(
        COLUMN, check, main_bars__top=f"{top_bar_count}-D25", loads=make_long_term_loads(N=N, M=M, M_cross=M_cross)
    ).ratio
    bars = make_bar_row(230, top_bar_count) + make_bar_row(-230, 4)
    assert calculate_stress_utilization(SQUARE, bars, (N, M / ratio, M_cross / ratio)) == pytest.approx(1, abs=0.008)


@pytest.mark.parametrize(("N", "M", "M_cross"), [(-600, 5, 5), (-600, 50, 2), (3150, 2, 2), (3150, -30, 4)])
def test_asymmetric_column_status_matches_fibre_stresses(N, M, M_cross):
    utilization = calculate_stress_utilization(SQUARE, make_bar_row(230, 2) + make_bar_row(-230, 4), (N, M, M_cross))
    result = find_result(
        COLUMN, "section.flexure.biaxial", main_bars__top="2-D25", loads=make_long_term_loads(N=N, M=M, M_cross=M_cross)
    )
    assert result.status == ("pass" if utilization <= 1 else "fail")


def test_axial_force_alone_can_overstress_weaker_face():
    assert calculate_stress_utilization(SQUARE, make_bar_row(230, 2) + make_bar_row(-230, 4), (-600, 0, 0)) > 1
    result = find_result(COLUMN, "section.axial", main_bars__top="2-D25", loads=make_long_term_loads(N=-600))
    assert (result.status, result.capacity) == ("fail", pytest.approx(6 * D25 * 0.215))


def test_circular_column_moment_matches_fibre_integration():
    ring = {"section": {"diameter": 600}, "main_bars": {"steel": "SD345", "dt": 70, "ring": "12-D25"}}
    Ma = find_result(COLUMN, "section.flexure", **ring, loads=make_long_term_loads(N=800, M=50)).capacity
    bars = [(230 * np.sin(t), 230 * np.cos(t), D25, 215) for t in np.arange(12) * pi / 6]
    disc = build_fibre_grid(lambda x, y: np.hypot(x, y) < 300, 600, 600)
    assert calculate_stress_utilization(disc, bars, (800, Ma, 0)) == pytest.approx(1, abs=0.008)


def test_t_section_with_axial_force_matches_fibre_integration():
    tee = {"section__flange": {"width": 1200, "thickness": 140}}
    Ma = find_result(BEAM, "section.flexure", **tee, loads=make_long_term_loads(N=500, M=50)).capacity
    bars = [(0, 290, 4 * D25, 215), (0, -290, 3 * D25, 215)]
    shape = build_fibre_grid(lambda x, y: (abs(x) < 200) | (y > 210), 1200, 700)
    assert calculate_stress_utilization(shape, bars, (500, Ma, 0)) == pytest.approx(1, abs=0.008)


def test_hollow_section_matches_fibre_integration():
    make_square = lambda low, high: [[low, low], [high, low], [high, high], [low, high]]  # noqa: E731
    lines = [{"bars": "4-D25", "from": [70, y], "to": [530, y]} for y in (70, 530)]
    box = {"section": {"outline": make_square(0, 600), "holes": [make_square(150, 450)]}}
    box["main_bars"] = {"steel": "SD345", "lines": lines}
    ratio = find_result(
        COLUMN, "section.flexure.biaxial", **box, loads=make_long_term_loads(N=900, M=60, M_cross=30)
    ).ratio
    shape = build_fibre_grid(lambda x, y: np.maximum(abs(x), abs(y)) > 150, 600, 600)
    bars = make_bar_row(230, 4) + make_bar_row(-230, 4)
    assert calculate_stress_utilization(shape, bars, (900, 60 / ratio, 30 / ratio)) == pytest.approx(1, abs=0.008)


@pytest.mark.parametrize("N", [-500, 2000, 15000])
def test_wall_moment_matches_fibre_integration_of_whole_section(N):
    Ma = find_result(WALL, "wall.flexure", loads=make_short_term_loads(N=N, M=100)).capacity
    bars = [(0, side * y, 4 * D25, 345) for y in (2770, 3230) for side in (1, -1)]
    bars += [(0, y, 2 * D13, 295) for y in np.arange(-2600, 2700, 200)]
    shape = build_fibre_grid(lambda x, y: (abs(x) < 100) | (abs(y) > 2700), 600, 6600, 660)
    assert calculate_stress_utilization(shape, bars, (N, Ma, 0), sigma_c=16) == pytest.approx(1, abs=0.008)


def test_allowable_axial_force_matches_closed_form():
    """For long-term loads the concrete's 8 MPa governs, since ft / n is 14.3 MPa."""
    compression_result = find_result(COLUMN, "section.axial", loads=make_long_term_loads(N=1))
    assert compression_result.capacity == pytest.approx(0.008 * (360000 + 14 * 8 * D25))
    tension_result = find_result(COLUMN, "section.axial", loads=make_short_term_loads(N=-9))
    assert tension_result.capacity == pytest.approx(0.345 * 8 * D25)
    assert find_result(COLUMN, "section.flexure", loads=make_long_term_loads(N=3400, M=1)).status == "fail"


@pytest.mark.parametrize(
    ("steel", "bars", "ft"),
    [("SD345", "3-D25", 215), ("SD345", "3-D29", 195), ("SD295", "3-D25", 195), ("SR295", "3-φ25", 155)],
)
def test_long_term_bar_stress_depends_on_grade_and_size(steel, bars, ft):
    result = find_result(
        BEAM, "section.flexure", main_bars__steel=steel, main_bars__bottom=bars, loads=make_long_term_loads(M=9)
    )
    assert result.values["ft"] == ft


@pytest.mark.parametrize(("slenderness", "factor"), [(15, 1), (17.5, 1.125), (20, 1.25), (24, 1.65), (30, 1.75)])
def test_slender_column_forces_are_amplified(slenderness, factor):
    changes = {"clear_length": 600 * slenderness, "loads": make_long_term_loads(N=800, M=50)}
    result = find_result(COLUMN, "section.flexure", **changes)
    short_column_result = find_result(
        COLUMN, "section.flexure", loads=make_long_term_loads(N=800 * factor, M=50 * factor)
    )
    assert (result.demand, result.capacity) == pytest.approx((50 * factor, short_column_result.capacity))
    assert (result.values["M_first_order"], result.in_range) == (50, slenderness <= 25)
    assert find_result(COLUMN, "section.axial", **changes).demand == pytest.approx(800 * factor)
    assert find_result(COLUMN, "section.flexure", **changes, checks__section__second_order=False).demand == 50


@pytest.mark.parametrize("forces", [{"N": 800}, {"N": 800, "M": 50}])
def test_compressed_column_without_length_is_unchecked(forces):
    result = find_result(COLUMN, "section.flexure", clear_length=None, loads=make_long_term_loads(**forces))
    assert result.status == "unchecked"


def test_far_end_moment_is_checked_against_far_end_bars():
    far_end = {"main_bars": COLUMN["main_bars"] | {"top": "2-D25", "bottom": "2-D25"}}
    result = find_result(COLUMN, "section.flexure", far_end=far_end, loads=make_long_term_loads(M=90, M_far=-80))
    reference_result = find_result(COLUMN, "section.flexure", **far_end, loads=make_long_term_loads(M=-80))
    assert (result.values["end"], result.capacity) == ("far", reference_result.capacity)


@pytest.mark.parametrize("change", [{"concrete__fc": 66}, {"main_bars__steel": "SD590"}])
def test_high_strength_materials_are_out_of_range(change):
    results = [result for result in get_results(make_member(COLUMN, **change)) if result.basis == "allowable"]
    assert results
    assert not any(result.in_range for result in results)


def test_torsion_is_unchecked():
    assert find_result(BEAM, "coverage.torsion", loads=make_long_term_loads(T=30)).status == "unchecked"


def test_interaction_diagram_points_reach_allowable_stress():
    column = make_member(COLUMN, loads=make_long_term_loads(N=1))
    (curve,) = build_interaction_diagram(create_context(column, Settings()), column.loads).curves
    bars = make_bar_row(230, 4) + make_bar_row(-230, 4)
    for M, N in curve[5::20]:
        assert calculate_stress_utilization(SQUARE, bars, (N / 1e3, M / 1e6, 0)) == pytest.approx(1, abs=0.008)
