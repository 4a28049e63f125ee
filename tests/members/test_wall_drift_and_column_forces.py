"""Tests of wall drift and of ``N_left``.

Expected drifts come from Tokuhiro's Tables 3 and 4. Expected strengths are hand calculations from his eqs. 15, 17 and
18.
"""

import pytest
import yaml
from support import get_result, get_results, make_member, run_rccheck
from wall_and_joint_members import BEAM, KNEE, WALL, has_warning, load_specimens

from rccheck.core.diagnostics import InputError

SQUARE_PANEL = {"panel__clear_length": 3400}
SYMMETRIC_CAPACITY = 22860
"""Flexural capacity in kN·m by column-centres, with N = 2,000 kN shared equally and ℓ = 6 m."""


def check_drift(load=None, **changes):
    loads = [{"N": 2000, "drift": "1/300"} | (load or {})]
    return get_result(make_member(WALL, **SQUARE_PANEL | changes, loads=loads), "wall.drift")


def check_flexure(method="column-centres", *, changes=None, **load):
    return get_result(make_member(WALL, loads=[{"N": 2000} | load], **changes or {}), "wall.flexure", methods=(method,))


@pytest.mark.parametrize(("demand", "status"), [("1/300", "pass"), (-0.005, "fail")])
def test_drift_capacity_is_minimum_tested_peak_drift(demand, status):
    result = check_drift({"drift": demand})
    assert (result.capacity, result.values["cracking_drift"]) == (0.0037, 0.0002)
    assert (result.status, result.in_range) == (status, True)
    assert min(wall.measured.drift for wall in load_specimens("tokuhiro-walls")) == pytest.approx(result.capacity)


@pytest.mark.parametrize(
    ("load", "changes", "reason"),
    [
        ({}, {"panel__thickness": 260}, "frame size"),
        ({}, {"panel__openings": [{"width": 300, "height": 300}]}, "opening"),
        ({}, {"panel__clear_length": 3700}, "clear length / clear height"),
        ({"N": 4700}, {}, "axial ratio"),
        ({"N": 3000, "N_left": 600}, {}, "axial ratio"),
        ({"N": -500}, {}, "tension"),
    ],
)
def test_drift_outside_calibration_range_is_flagged(load, changes, reason):
    result = check_drift(load, **changes)
    assert (result.in_range, has_warning(result, reason)) == (False, True)


def test_drift_demand_triggers_no_strength_check():
    results = get_results(make_member(WALL, loads=[{"drift": 0.002}]))
    assert [result.check for result in results] == ["wall.drift", "wall.frame_size"]


@pytest.mark.parametrize(
    ("N_left", "M", "expected"),
    [
        (400, 9000, SYMMETRIC_CAPACITY - 3600),
        (400, -9000, SYMMETRIC_CAPACITY),
        (1600, -9000, SYMMETRIC_CAPACITY - 3600),
        (0, 9000, SYMMETRIC_CAPACITY - 6000),
    ],
)
def test_unequal_column_forces_never_increase_flexural_capacity(N_left, M, expected):
    assert check_flexure(N_left=N_left, M=M).capacity == pytest.approx(expected)
    assert check_flexure("full-depth", N_left=N_left, M=M).capacity == pytest.approx(
        22451.24 + expected - SYMMETRIC_CAPACITY
    )


@pytest.mark.parametrize(
    ("N", "N_left", "M", "force"),
    [(2000, 400, 1e3, 2400), (2000, 400, -1e3, 3600), (9000, 3000, 1e3, 2000 + 6480 - 6000)],
)
def test_superposed_uses_axial_force_of_each_column(N, N_left, M, force):
    assert check_flexure("superposed", N=N, N_left=N_left, M=M).capacity == pytest.approx(6 * force)


@pytest.mark.parametrize(("N_left", "side"), [(400, "left"), (1600, "right")])
@pytest.mark.parametrize("load", [{"V": 1000}, {"M": 0}, {"M": 0.001}, {}])
def test_unsigned_moment_is_checked_in_both_directions(N_left, side, load):
    result = check_flexure(N_left=N_left, **load, changes={"shear_span": 9000})
    assert (result.capacity, result.values["lifted"]) == (pytest.approx(SYMMETRIC_CAPACITY - 3600), side)
    assert result.status == "pass"


@pytest.mark.parametrize("load", [{}, {"M": 100}, {"M": -100}, {"V": 100}])
def test_crushed_column_fails_in_either_bending_direction(load):
    result = check_flexure("superposed", N=10000, N_left=9000, **load)
    assert (result.status, has_warning(result, "cannot carry N")) == ("fail", True)


def test_frame_strength_is_mean_of_column_strengths():
    def calculate_column_moment(**load):
        return get_result(make_member(WALL, beam=BEAM, loads=[load]), "wall.frame_size").values["Mc"]

    assert calculate_column_moment(N=4000, N_left=500) == pytest.approx(
        (calculate_column_moment(N=1000) + calculate_column_moment(N=7000)) / 2
    )


def test_n_left_follows_sign_convention_and_units_of_n():
    wall = make_member(WALL, compression="negative", loads=[{"N": -2000, "N_left": -400, "M": 9000}])
    assert get_result(wall, "wall.flexure").capacity == pytest.approx(SYMMETRIC_CAPACITY - 3600)
    assert make_member(WALL, loads=[{"N": "20 tf", "N_left": "5 tf"}]).loads[0].N_left == pytest.approx(49033.25)


def test_n_left_is_read_from_load_table_and_defaults_to_half_of_n(tmp_path):
    (tmp_path / "w.yaml").write_text(yaml.safe_dump({k: v for k, v in WALL.items() if k != "loads"}))
    table = "member,name,N [MN],N_left [MN],M [kN.m]\nW1,a,-2,-0.4,9000\nW1,b,-2,,9000\n"
    (tmp_path / "loads.csv").write_text(table)
    files = (tmp_path / "w.yaml", "--loads", tmp_path / "loads.csv")
    report = run_rccheck(*files, "--compression", "negative", "-f", "json").json
    capacities = [result["capacity"] for result in report["results"] if result["check"] == "wall.flexure"]
    assert capacities == pytest.approx([SYMMETRIC_CAPACITY - 3600, SYMMETRIC_CAPACITY])


def test_load_without_n_left_is_shared_equally():
    assert make_member(WALL, loads=[{"N": 2000}]).loads.get_forces("N_left").tolist() == [1e6]


@pytest.mark.parametrize("base", [None, KNEE])
def test_n_left_is_rejected_for_other_member_types(base):
    with pytest.raises(InputError, match="no check for N_left"):
        make_member(*[base] if base else [], loads=[{"N": 100, "N_left": 0}])


def test_n_left_requires_n():
    with pytest.raises(InputError, match="give N, on the whole wall"):
        make_member(WALL, loads=[{"N_left": 500, "M": 100}])


def test_rectangular_wall_lever_arm_above_published_range_is_flagged():
    def check_flexure_with_column_depth(Dc):
        return check_flexure(M=100, N=0, changes={"columns__section": {"b": 200, "D": Dc}, "concrete__fc": 40})

    assert has_warning(check_flexure_with_column_depth(500), "l/D")
    assert not has_warning(check_flexure_with_column_depth(700), "l/D")
