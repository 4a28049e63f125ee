import math

import numpy as np
import pytest
from support import copy_with_changes, get_nominal_result, make_member

LOAD = {"N": 2000, "V": 300, "M": 400, "V_cross": -200, "M_cross": -250}
RECTANGULAR_COLUMN = copy_with_changes(
    section={"b": 500, "D": 700},
    main_bars={"steel": "SD390", "dt": 65, "top": "3-D25", "bottom": "3-D25", "side": "6-D25"},
    hoops={"bars": "3-D13@100", "cross_legs": 5, "steel": "SD295"},
    loads=[LOAD],
    checks={"shear": {"margin": 1.1}},
)


@pytest.mark.parametrize("check", ["shear", "shear.margin", "section.flexure"])
def test_cross_check_matches_rotated_column(check):
    rotated_column = make_member(
        RECTANGULAR_COLUMN,
        section={"b": 700, "D": 500},
        main_bars={"steel": "SD390", "dt": 65, "top": "5-D25", "bottom": "5-D25", "side": "2-D25"},
        hoops={"bars": "5-D13@100", "steel": "SD295"},
        loads=[{"N": 2000, "V": 200, "M": 250}],
    )
    cross, expected = (
        get_nominal_result(make_member(RECTANGULAR_COLUMN), f"{check}.cross"),
        get_nominal_result(rotated_column, check),
    )
    assert (cross.demand, cross.capacity) == pytest.approx((expected.demand, expected.capacity))


def test_inner_legs_are_not_counted_without_cross_legs():
    result = get_nominal_result(make_member(RECTANGULAR_COLUMN, hoops__cross_legs=None), "shear.cross")
    assert result.values["pw"] == pytest.approx(2 * 126.7 / (700 * 100))
    assert "cross_legs" in result.warnings[-1]


def test_biaxial_check_can_fail_when_each_plane_passes():
    loads = [{"N": 2000, "V": 750, "M": 800, "M_far": 0, "V_cross": 700, "M_cross": 550, "M_cross_far": 0}]
    column = make_member(RECTANGULAR_COLUMN, loads=loads, checks__section__biaxial_method="linear-sum")
    for check, combine in (("shear", math.hypot), ("section.flexure", lambda a, b: a + b)):
        ratios = get_nominal_result(column, check).ratio, get_nominal_result(column, f"{check}.cross").ratio
        combined = get_nominal_result(column, f"{check}.biaxial")
        assert max(ratios) < 1
        assert (combined.status, combined.ratio) == ("fail", pytest.approx(combine(*ratios)))


def test_axial_force_beyond_capacity_fails_biaxial_check():
    column = make_member(RECTANGULAR_COLUMN, loads=[LOAD | {"N": 99000}])
    assert get_nominal_result(column, "section.flexure.biaxial").status == "fail"


def solve_reference_strength(angle, N):
    """Return (M, M_cross) in kN·m at concrete crushing under ``N`` (kN), integrated over a 100 × 140 grid.

    ``angle`` is the inclination of the neutral axis in radians.
    """
    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(-247.5, 250, 5), np.arange(-347.5, 350, 5)))
    bars = np.array([(i, j) for i in (-185, 0, 185) for j in np.linspace(-285, 285, 5) if i or abs(j) == 285])
    extreme_fibre_distance = 250 * math.sin(angle) + 350 * math.cos(angle)

    def calculate_forces(depth):
        def calculate_strain(x, y):
            return 0.0035 * (1 - (extreme_fibre_distance - x * math.sin(angle) - y * math.cos(angle)) / depth)

        def calculate_concrete_stress(strain):
            return 30 * (1 - (1 - np.clip(strain, 0, 0.002) / 0.002) ** 2)

        bar_strains = calculate_strain(*bars.T)
        bar_stresses = np.clip(205000 * bar_strains, -390, 390) - calculate_concrete_stress(bar_strains)
        return 25 * calculate_concrete_stress(calculate_strain(x, y)), 506.7 * bar_stresses

    low, high = 1.0, 5000.0
    for _ in range(30):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(map(np.sum, calculate_forces(middle))) < N * 1e3 else (low, middle)
    cells, steel = calculate_forces(low)
    return (cells @ y + steel @ bars[:, 1]) / 1e6, (cells @ x + steel @ bars[:, 0]) / 1e6


@pytest.mark.parametrize("N", [-1500, 0, 4000, 9000])
@pytest.mark.parametrize("degrees", [2, 30, 60, 88])
def test_surface_matches_cell_integration_and_linear_sum_is_conservative(degrees, N):
    M, M_cross = solve_reference_strength(math.radians(degrees), N)
    column = make_member(RECTANGULAR_COLUMN, loads=[{"N": N, "M": M, "M_cross": M_cross}])
    assert get_nominal_result(column, "section.flexure.biaxial").ratio == pytest.approx(1, abs=2e-4)
    linear_sum = get_nominal_result(column, "section.flexure.biaxial", "linear-sum", compare=("linear-sum",))
    assert 1 <= linear_sum.ratio < 2  # a convex surface lies between the line and the box


def test_circular_column_biaxial_ratio_matches_resultant_load():
    def make_pier(load):
        return make_member(
            section={"diameter": 800},
            main_bars={"steel": 345, "dt": 80, "ring": "16-D25"},
            shear_span=3000,
            loads=[load],
        )

    biaxial, uniaxial = make_pier({"V": 30, "M": 300, "V_cross": 40, "M_cross": 400}), make_pier({"V": 50, "M": 500})
    for check in ("shear", "section.flexure"):
        expected_ratio = get_nominal_result(uniaxial, check).ratio
        assert get_nominal_result(biaxial, f"{check}.biaxial").ratio == pytest.approx(expected_ratio, rel=0.005)
    assert "square of equal area" in get_nominal_result(uniaxial, "shear").warnings[0]


@pytest.mark.parametrize("model", ["parabola", "newrc"])
@pytest.mark.parametrize("check", ["ductility", "section.drift", "section.curvature_ductility"])
def test_deformation_is_checked_in_the_plane_of_the_load(check, model):
    """The expected values are those of the same column defined with b and D swapped."""

    def check_column(b, D, face, side, **forces):
        load = {"N": 1000, "ductility": 2, "drift": 0.01, "curvature_ductility": 2, **forces}
        bars = {"steel": "SD390", "dt": 65, "top": face, "bottom": face, "side": side}
        shape = {"section": {"b": b, "D": D}, "main_bars": bars, "hoops__bars": "2-D13@100"}
        return get_nominal_result(make_member(**shape, concrete__model=model, loads=[load]), check)

    wide = (600, 400, "6-D25", None)
    along_D, along_b = check_column(*wide, V=100, M=100), check_column(400, 600, "2-D25", "8-D25", V=100, M=100)
    assert check_column(*wide, V_cross=100, M_cross=100).capacity == pytest.approx(along_b.capacity)
    biaxial = check_column(*wide, V=100, M=100, V_cross=100, M_cross=100)
    assert (biaxial.capacity, biaxial.in_range) == (pytest.approx(min(along_D.capacity, along_b.capacity)), False)
