"""Regression tests for unsafe members that previously passed. Expected forces are hand calculations."""

import pytest
from support import copy_with_changes, get_result, get_results, make_member

COLUMN = copy_with_changes(
    section={"b": 500, "D": 500},
    main_bars={"steel": "SD345", "dt": 50, "top": "4-D25", "bottom": "4-D25"},
    hoops={"bars": "2-D10@100", "steel": "SD295"},
    clear_length=None,
)
MESH = {"bars": "2-D13@150", "steel": "SD345"}
WALL = {
    "type": "wall",
    "code": "nominal",
    "concrete": {"fc": 24},
    "panel": {"thickness": 180, "clear_length": 5000, "clear_height": 3000, "vertical": MESH, "horizontal": MESH},
    "columns": {
        "section": {"b": 600, "D": 600},
        "main_bars": {"steel": "SD345", "dt": 60, "top": "4-D22", "bottom": "4-D22"},
    },
}
KNEE_JOINT = {
    "type": "knee_joint",
    "concrete": {"fc": 40},
    "section": {"b": 1000, "D": 500},
    "main_bars": {"steel": "SD345", "dt": 60, "inner": "6-D25", "outer": "6-D25"},
    "shear_span": 1500,
}


# Net section: (1,068 + 583 / 2) × 5.6 = 7,610 kN·m, 19,460 kN in compression and 2,720 kN in tension.
@pytest.mark.parametrize(
    ("key", "check", "strength"), [("M", "flexure", 7610), ("N", "axial", 19460), ("N", "axial", -2720)]
)
@pytest.mark.parametrize("position", [{}, {"x": 500, "y": 0}])
def test_wall_fails_above_net_section_strength(key, check, strength, position):
    loads = [{key: factor * strength} for factor in (0.995, 1.005)]
    wall = make_member(WALL, panel__openings=[{"width": 4000, "height": 600, **position}], loads=loads)
    assert [result.status for result in get_results(wall) if result.check == f"wall.{check}"] == ["pass", "fail"]


def test_cantilever_length_along_b_also_applies_along_depth():
    blade = make_member(
        COLUMN, section={"b": 700, "D": 300}, clear_length=5000, loads=[{"N": 3000, "V_cross": 20, "M_cross": 100}]
    )
    assert get_result(blade, "section.second_order").values["l0"] == 10000


def test_round_off_does_not_trigger_biaxial_second_order():
    loads = [{"N": 2500, "M": 100, "M_cross": 1e-6}]
    results = get_results(make_member(COLUMN, clear_length=9000, loads=loads))
    assert "section.second_order.biaxial" not in [result.check for result in results]


@pytest.mark.parametrize(
    "changes",
    [
        {"loads": [{"N": 500, "curvature_ductility": 6}]},
        {"loads": [{"N": 500, "drift": 0.005}], "checks__section__drift_method": "moment-curvature"},
    ],
)
def test_shear_critical_column_with_deformation_demand_fails_margin(changes):
    assert get_result(make_member(COLUMN, clear_length=900, **changes), "shear.margin").status == "fail"


def test_ductile_joint_margin_uses_hinge_at_haunch():
    joint = make_member(KNEE_JOINT, haunch={"size": 400, "bars": "6-D25"}, checks__knee_joint__ductile=True)
    result = get_result(joint, "shear.margin")
    assert result.demand == pytest.approx(get_result(joint, "knee_joint.hinge").demand / 1.1 / 1.5)
    assert result.status == "fail"


def test_implied_cross_moment_matches_explicit_moment():
    asymmetric = copy_with_changes(
        COLUMN, main_bars__top="1-D35+1-D16", main_bars__bottom="1-D35+1-D16", shear_span=2000
    )
    implied, explicit = (
        get_result(make_member(asymmetric, loads=[load]), "section.flexure.cross")
        for load in ({"V_cross": 80}, {"M_cross": 160})
    )
    assert (implied.demand, implied.capacity) == (explicit.demand, explicit.capacity)


@pytest.mark.parametrize(
    ("base", "key", "check"), [(COLUMN, "M", "shear"), (COLUMN, "M_cross", "shear.cross"), (KNEE_JOINT, "M", "shear")]
)
def test_shear_implied_by_moment_can_fail(base, key, check):
    without_hoops = make_member(base, hoops=None, shear_span=1500, loads=[{key: -30}, {key: -450}])
    results = get_results(without_hoops)
    assert [(result.demand, result.status) for result in results if result.check == check] == [(300, "fail")]


def test_cross_round_off_without_span_causes_no_unchecked_result():
    results = get_results(make_member(COLUMN, loads=[{"V": 50, "M": 100, "V_cross": 1e-5}]))
    assert {result.status for result in results} == {"pass", "info"}
