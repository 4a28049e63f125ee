"""Beam-column joints. Expected values are hand calculations, except for the Sepika example."""

import json

import pytest
from support import copy_with_changes, get_result, make_member, run_rccheck

from rccheck.core.diagnostics import InputError


def make_beam(top=4, bottom=3, b=400, **overrides):
    bars = {"steel": 400, "dt": 100, "top": f"{500 * top} mm2", "bottom": f"{500 * bottom} mm2"}
    return {"section": {"b": b, "D": 700}, "main_bars": bars, **overrides}


JOINT = {
    "type": "joint",
    "concrete": {"fc": 24},
    "column": {"section": {"b": 600, "D": 600}},
    "beams": [make_beam(), make_beam()],
    "column_above": True,
    "storey_height": 3000,
}
FJ = 0.8 * 24**0.7 / 1e3


def check_joint_shear(**changes):
    return get_result(make_member(JOINT, **changes), "joint.shear")


def test_capacity_matches_sepika_worked_example():
    assert check_joint_shear().capacity == pytest.approx(1887.027, rel=1e-5)


@pytest.mark.parametrize(
    ("changes", "capacity"),
    [
        ({"transverse_beams": True}, FJ * 500 * 600),
        ({"column_above": False}, 0.7 * 0.85 * FJ * 500 * 600),
        ({"beams": [make_beam()]}, 0.7 * 0.85 * FJ * 500 * 450),
        ({"beams": [make_beam()], "column_above": False, "anchorage": 500}, 0.4 * 0.85 * FJ * 500 * 500),
        ({"beams": [make_beam(b=700), make_beam(b=900)]}, 0.85 * FJ * 600 * 600),
        ({"column__section__b": 1200}, 0.85 * FJ * 700 * 600),
        ({"column__section__b": 1000, "beams": [make_beam(offset=300), make_beam(offset=-300)]}, 0.85 * FJ * 550 * 600),
    ],
)
def test_capacity_matches_hand_calculation_for_each_joint_shape(changes, capacity):
    assert check_joint_shear(**changes).capacity == pytest.approx(capacity)


@pytest.mark.parametrize(
    ("changes", "bar_count", "column_shear_ratio"),
    [
        ({"beams": [make_beam(4, 2), make_beam(6, 3)]}, 8, 0.18),
        ({"beams": [make_beam(2, 5)]}, 5, 0.18),
        ({"column_above": False}, 7, 0),
    ],
)
def test_demand_uses_governing_sway_direction(changes, bar_count, column_shear_ratio):
    assert check_joint_shear(**changes).demand == pytest.approx(1.1 * 1.1 * bar_count * 200 * (1 - column_shear_ratio))


def test_slab_bars_add_to_top_tension_at_their_yield_strength():
    tee = copy_with_changes(
        make_beam(),
        section__flange={"width": 1500, "thickness": 150},
        main_bars__slab={"bars": "1000 mm2", "steel": 300},
    )
    options = {"margin": 1, "overstrength": 1}
    assert check_joint_shear(beams=[tee], column_above=False, checks__joint=options).demand == pytest.approx(800 + 300)


def test_beam_projecting_beyond_column_is_out_of_range():
    assert [check_joint_shear(beams=[make_beam(offset=offset)]).in_range for offset in (100, 150)] == [True, False]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"beams": [make_beam()] * 3}, "beams"),
        ({"storey_height": None}, "column_above"),
        ({"storey_height": 320}, "storey_height"),
        ({"anchorage": 400}, "anchorage"),
        ({"beams": [make_beam()], "anchorage": 700}, "anchorage"),
        ({"beams": [make_beam(offset=500)]}, "beams[0].offset"),
        ({"beams": [copy_with_changes(make_beam(), main_bars__top=None)]}, "beams[0].main_bars"),
        ({"column__section": {"diameter": 600}}, "column.section"),
        ({"loads": [{"V": 100}]}, "loads[0].V"),
        ({"checks__joint__margin": 0.9}, "checks.joint.margin"),
    ],
)
def test_invalid_input_is_reported_at_its_key(changes, field):
    with pytest.raises(InputError) as exc_info:
        make_member(JOINT, **changes)
    assert [diagnostic.field for diagnostic in exc_info.value.problems] == [field]


def test_template_passes_strict_and_failing_joint_has_suggestions():
    assert run_rccheck("-", "--strict", stdin=run_rccheck("init", "joint").stdout_bytes).exit_code == 0
    failing_input = json.dumps(copy_with_changes(JOINT, beams=[make_beam(7, 5), make_beam(7, 5)])).encode()
    suggestions = run_rccheck("-", "--suggest", "-f", "json", stdin=failing_input).json["suggestions"]
    assert "column.section.D" in {change["key"] for suggestion in suggestions for change in suggestion["changes"]}
