"""Continuity and monotonicity of the default methods for walls, knee joints, ductility and drift.

Each input of a seeded random member is varied in steps of 1%. A capacity may change by more than 6% only at a
discontinuity that the manual documents, and the conservative side must have the lower capacity.
"""

import random
from itertools import pairwise

import pytest
from support import get_results, make_member
from wall_and_joint_members import has_warning

STEP_FACTOR, STEP_COUNT, MAX_RELATIVE_CHANGE = 1.01, 8, 0.06
SEEDS = range(6)


def make_wall(inputs):
    bars, opening = f"{inputs['at']} mm2", {"width": inputs["lo"], "height": inputs["ho"], "x": 100, "y": 100}
    return {
        "type": "wall",
        "concrete": {"fc": inputs["fc"]},
        "panel": {
            "thickness": inputs["t"],
            "clear_length": inputs["l"],
            "clear_height": inputs["h"],
            "vertical": {"ratio": inputs["pv"], "steel": 345},
            "horizontal": {"ratio": inputs["pw"], "steel": 345},
            "openings": [opening, opening | {"x": inputs["x"], "y": inputs["y"]}],
        },
        "columns": {
            "section": {"b": inputs["b"], "D": inputs["D"]},
            "main_bars": {"steel": inputs["fy"], "dt": 60, "top": bars, "bottom": bars},
        },
        "shear_span": inputs["a"],
        "loads": [{"N": inputs["N"], "V": 1000, "M": inputs["M"]}],
    }


def make_knee_joint(inputs):
    return {
        "type": "knee_joint",
        "concrete": {"fc": inputs["fc"]},
        "section": {"b": inputs["b"], "D": inputs["D"]},
        "main_bars": {
            "steel": inputs["fy"],
            "dt": inputs["dt"],
            "inner": f"{inputs['at']} mm2",
            "outer": f"{inputs['ac']} mm2",
        },
        "haunch": {"size": inputs["size"], "bars": f"{inputs['ah']} mm2"},
        "joint_stirrups": {"bars": f"{inputs['pw']} mm2", "steel": 295},
        "shear_span": inputs["a"],
        "loads": [{"N": inputs["N"], "M": 60}, {"N": inputs["N"], "M": -60}],
    }


def make_column(inputs):
    bars = f"{inputs['pt'] * inputs['b'] * 0.9 * inputs['D']} mm2"
    return {
        "type": "column",
        "concrete": {"fc": inputs["fc"]},
        "section": {"b": inputs["b"], "D": inputs["D"]},
        "main_bars": {"steel": inputs["fy"], "dt": 0.1 * inputs["D"], "top": bars, "bottom": bars},
        "hoops": {"bars": f"2-D13@{253.4 / inputs['b'] / inputs['pw']:.6f}", "steel": 345},
        "shear_span": inputs["a/d"] * 0.9 * inputs["D"],
        "loads": [{"N": inputs["N"] * inputs["b"] * inputs["D"] / 1e3, "ductility": 2, "drift": 0.01}],
    }


def make_circular_column(inputs):
    return make_column(inputs | {"b": 0.886 * inputs["D"]}) | {
        "section": {"diameter": inputs["D"]},
        "main_bars": {
            "steel": inputs["fy"],
            "dt": 0.1 * inputs["D"],
            "ring": f"12-φ{inputs['D'] * (inputs['pt'] / 5) ** 0.5:.4f}",
        },
    }


def make_flanged_wall(inputs):
    """Return the input data of a squat wall with thin, wide columns.

    For this geometry Gulec and Whittaker's formula governs, and the shear span limits the effective flange width.
    """
    factors = {"b": 4, "D": 0.4, "a": 0.25, "M": 0.25, "pv": 0.5}
    return make_wall(inputs | {key: factor * inputs[key] for key, factor in factors.items()})


MATERIAL_RANGES = {"fc": (21, 48), "fy": (295, 490)}
PANEL_RANGES = {"t": (150, 300), "l": (4000, 7000), "h": (2600, 4000), "pv": (0.0025, 0.012), "pw": (0.0025, 0.014)}
PANEL_RANGES |= {"lo": (200, 700), "ho": (200, 600), "x": (1200, 2000), "y": (100, 900)}
FRAME_RANGES = {"b": (500, 900), "D": (500, 900), "at": (1500, 5000), "a": (3000, 20000), "M": (3000, 20000)}
LEG_RANGES = {"b": (300, 700), "D": (400, 900), "dt": (50, 80), "at": (800, 2500), "ac": (800, 2500)}
JOINT_RANGES = {"size": (50, 400), "ah": (300, 2000), "pw": (50, 900), "a": (2000, 5000), "N": (10, 600)}
PIER_RANGES = {"b": (400, 900), "D": (400, 1200), "pt": (0.005, 0.018), "pw": (0.001, 0.006), "a/d": (2, 7)}
MEMBER_FAMILIES = {
    "wall": (make_wall, ("wall",), MATERIAL_RANGES | PANEL_RANGES | FRAME_RANGES | {"N": (500, 14000)}),
    "flanged": (make_flanged_wall, ("wall.shear",), MATERIAL_RANGES | PANEL_RANGES | FRAME_RANGES | {"N": (100, 3000)}),
    "knee_joint": (make_knee_joint, ("knee_joint",), MATERIAL_RANGES | LEG_RANGES | JOINT_RANGES),
    "column": (make_column, ("ductility", "section.drift"), MATERIAL_RANGES | PIER_RANGES | {"N": (0.3, 8)}),
    "circular": (make_circular_column, ("ductility", "section.drift"), MATERIAL_RANGES | PIER_RANGES | {"N": (0.3, 8)}),
}
"""Map from a family name to its member factory, check names and input ranges.

In every family, the input ``pw`` is the amount of shear reinforcement.
"""


DISCONTINUITIES = {
    "section.drift": [lambda result: has_warning(result, "so the hoops are neglected")],
    "wall.flexure": [lambda result: has_warning(result, "W + N")],
    "knee_joint.yield": [lambda result: result.values["governed_by"] == "split"],
    "knee_joint.splitting": [lambda result: has_warning(result, "divided by 1.2")],
    "ductility": [
        lambda result: has_warning(result, "no ductility is counted"),
        lambda result: result.values.get("formula", result.method) != "machida",
    ],
}
"""Map from a check name to one predicate per documented discontinuity, true for a result on its conservative side."""


def check_family_member(family, inputs):
    factory, only, _ = MEMBER_FAMILIES[family]
    results = get_results(make_member(factory(inputs)), only=only)
    return {result.check: result for result in results if result.check != "wall.frame_size"}


def has_steep_gradient(result):
    """Return whether ``result`` is near the pole of Machida's α, the only documented steep gradient."""
    return result.check == "ductility" and result.values["a/d"] < 3.2


def assert_continuous(family, key, inputs, before, after):
    for check, previous in before.items():
        low, high = sorted((previous, after[check]), key=lambda result: result.capacity)
        difference = high.capacity - low.capacity
        if key == "pw":
            assert after[check].capacity >= previous.capacity * (1 - 1e-9), (check, inputs)
        if difference <= MAX_RELATIVE_CHANGE * high.capacity or has_steep_gradient(low):
            continue
        predicates = DISCONTINUITIES.get(check, ())
        if not any(is_conservative(low) and not is_conservative(high) for is_conservative in predicates):
            unloaded_capacity = check_family_member(family, inputs | {"N": 0})[check].capacity
            assert difference <= MAX_RELATIVE_CHANGE * unloaded_capacity, (check, key, inputs)


def sweep_input(family, inputs, key, step_count=STEP_COUNT):
    input_series = [inputs | {key: inputs[key] * STEP_FACTOR**step} for step in range(step_count + 1)]
    result_series = [check_family_member(family, step_inputs) for step_inputs in input_series]
    for step_inputs, (before, after) in zip(input_series, pairwise(result_series), strict=False):
        assert_continuous(family, key, step_inputs, before, after)
    return result_series


def sample_inputs(family, seed):
    rng = random.Random(seed)
    return {key: rng.uniform(*bounds) for key, bounds in MEMBER_FAMILIES[family][2].items()}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("family", MEMBER_FAMILIES)
def test_capacity_is_continuous_and_monotonic_in_hoop_ratio(family, seed):
    inputs = sample_inputs(family, seed)
    for key in inputs:
        sweep_input(family, inputs, key)


@pytest.mark.parametrize(
    ("family", "changes", "key", "check", "index"),
    [
        ("wall", {"N": 4000, "fc": 24, "b": 600, "D": 600, "pv": 0.003}, "N", "wall.flexure", 0),
        ("knee_joint", {"at": 700, "b": 500, "D": 600, "pw": 50, "ah": 300}, "at", "knee_joint.yield", 0),
        ("knee_joint", {"at": 1500, "ah": 900, "size": 100}, "ah", "knee_joint.splitting", 0),
        ("column", {"pw": 0.001, "pt": 0.012, "a/d": 3.5, "fy": 345}, "pw", "ductility", 0),
        ("column", {"pw": 0.0005, "b": 600, "D": 590}, "pw", "section.drift", 0),
        ("column", {"pw": 0.002, "pt": 0.007, "a/d": 5, "D": 600, "fy": 345, "N": 2}, "N", "ductility", 1),
    ],
)
def test_sweep_crosses_each_documented_discontinuity_conservatively(family, changes, key, check, index):
    result_series = sweep_input(family, sample_inputs(family, 0) | changes, key, step_count=110)
    assert {DISCONTINUITIES[check][index](results[check]) for results in result_series} == {True, False}


@pytest.mark.parametrize("family", ["column", "circular"])
def test_drift_is_continuous_at_shear_failure_and_size_thresholds(family):
    inputs = sample_inputs(family, 0) | {"pw": 0.0006, "pt": 0.012, "a/d": 3.5, "fy": 345, "N": 2, "D": 590}
    drifts = [results["section.drift"].values for results in sweep_input(family, inputs, "pw", step_count=170)]
    assert {values["Vsu"] < values["Vmu"] for values in drifts} == {True, False}
    assert {results["section.drift"].values["kD"] < 1 for results in sweep_input(family, inputs, "D")} == {True, False}


def test_wall_shear_is_continuous_between_formulas():
    inputs = sample_inputs("wall", 0) | {"a": 7000, "M": 3000, "pv": 0.003, "N": 500, "pw": 0.003}
    result_series = sweep_input("wall", inputs, "a", step_count=110)
    assert {results["wall.shear"].method for results in result_series} == {"auto", "hirosawa-min"}
