"""Default beam and column strengths are continuous and do not decrease with the hoop ratio."""

import random

import pytest
from support import get_nominal_results, make_member

CHECKS = ("shear", "shear.margin", "section.axial", "section.flexure", "section.second_order")
THRESHOLDS = {"pw": (0.001, 0.002), "D": (1060, 1560), "N": (0.0, 0.0)}
"""Input values at which the default shear method changes branch, by key. Half of the samples lie near such a value."""


def sample_inputs(rng):
    inputs = {
        "b": rng.uniform(300, 1000),
        "D": rng.uniform(400, 2200),
        "fc": rng.uniform(18, 58),
        "fy": rng.uniform(295, 500),
        "fwy": rng.uniform(295, 800),
        "top": rng.uniform(0.003, 0.015),
        "bottom": rng.uniform(0.003, 0.015),
        "pw": rng.uniform(0, 0.006),
        "N": rng.uniform(-0.04, 0.3),
        "length": rng.uniform(2, 16),
        "lever_arm": rng.uniform(0.5, 4),
    }
    if rng.random() < 0.5:
        key = rng.choice(list(THRESHOLDS))
        inputs[key] = rng.choice(THRESHOLDS[key]) * 0.995 + (key == "N") * rng.uniform(-0.001, 0.001)
    return inputs


def calculate_capacities(member_type, inputs, reference):
    """Return the capacity of each of ``CHECKS`` for a member built from ``inputs``, keyed by check name.

    Bar areas, loads and lengths are scaled by the unperturbed inputs ``reference``, so each value of ``inputs`` can be
    varied independently.
    """
    area = reference["b"] * reference["D"]
    bars = {face: f"{inputs[face] * area} mm2" for face in ("top", "bottom")}
    member = make_member(
        type=member_type,
        concrete={"fc": inputs["fc"]},
        section={"b": inputs["b"], "D": inputs["D"]},
        main_bars={"steel": inputs["fy"], "dt": 60, **bars},
        hoops={"ratio": inputs["pw"], "steel": inputs["fwy"]},
        clear_length=inputs["length"] * reference["D"],
        checks={"shear": {"margin": 1}},
        loads=[{"N": inputs["N"] * area * reference["fc"] / 1e3, "V": 1000, "M": inputs["lever_arm"] * reference["D"]}],
    )
    return {result.check: result.capacity for result in get_nominal_results(member) if result.check in CHECKS}


@pytest.mark.parametrize("seed", range(40))
def test_one_percent_input_change_alters_capacity_by_at_most_six_percent(seed):
    rng = random.Random(seed)
    member_type, inputs = rng.choice(("beam", "column")), sample_inputs(rng)
    before, unloaded = (calculate_capacities(member_type, variant, inputs) for variant in (inputs, inputs | {"N": 0}))
    unloaded["section.second_order"] = unloaded["section.flexure"]
    for key, value in inputs.items():
        after = calculate_capacities(member_type, inputs | {key: 1.01 * value}, inputs)
        for check in before.keys() & after.keys():
            assert abs(after[check] - before[check]) <= 0.06 * max(before[check], unloaded.get(check, 0)), key


@pytest.mark.parametrize("seed", range(15))
def test_capacity_is_monotonic_in_hoop_ratio(seed):
    inputs = sample_inputs(random.Random(seed))
    series = [
        calculate_capacities("column", inputs | {"pw": pw / 1e4}, inputs) for pw in (0, 5, *range(9, 23, 2), 60, 150)
    ]
    for check in series[0]:
        values = [capacities[check] for capacities in series]
        assert values == sorted(values), check
