"""The generation of load combinations. Expected values are calculated in the tests from the codes' load factors."""

import random
from itertools import product

import pytest
from support import copy_with_changes, get_result, get_results, make_member

from rccheck.core.diagnostics import InputError

COLUMN = copy_with_changes(code="aci-318-19", hoops__cross_legs=4, main_bars__steel=420, hoops__steel=420)
BEAM = copy_with_changes(COLUMN, type="beam", clear_length=6000)
DEAD = {"name": "G", "kind": "dead", "M": 100}


def get_moments(loads, base=BEAM, **changes):
    member = make_member(base, loads=loads, **changes)
    return {load.name: round(load.M / 1e6, 6) for load in member.loads if not load.service}


def make_live_actions(*moments):
    return [{"name": f"Q{index}", "kind": "live", "M": M} for index, M in enumerate(moments)]


def get_coverage_warnings(loads, **changes):
    results = get_results(make_member(BEAM, loads=loads, **changes))
    assert any(result.check == "section.flexure" for result in results)
    return [result.warnings[0] for result in results if result.check == "coverage.input"]


def test_every_subset_of_six_live_actions_is_combined():
    moments = (1, 2, 4, 8, 16, 32)
    expected = {round(120 + 1.6 * total, 6) for total in range(1, 64)} | {140}
    assert set(get_moments([DEAD, *make_live_actions(*moments)]).values()) == expected


def test_more_than_six_live_actions_give_the_extreme_subsets():
    moments = get_moments([DEAD, *make_live_actions(1, -2, 4, -8, 16, -32, 64)])
    assert sorted(moments.values()) == pytest.approx([120 - 1.6 * 42, 140, 120 + 1.6 * 43, 120 + 1.6 * 85])


def test_aij_never_omits_the_whole_live_load():
    assert sorted(get_moments([DEAD, *make_live_actions(10, 20)], code="aij").values()) == [110, 120, 130]


def test_en_seismic_combination_is_also_tried_without_the_live_load():
    moments = get_moments([DEAD, *make_live_actions(10), {"kind": "seismic", "M": 200}], code="ec2-2004")
    assert (moments["G - E"], moments["G - E + 0.3Q"]) == (-100, -97)


def test_opposing_dead_actions_take_their_own_factors_under_en_only():
    loads = [DEAD, {"name": "G2", "kind": "dead", "M": -80}]
    assert sorted(get_moments(loads, code="ec2-2004").values()) == [100 - 108, 20, 27, 135 - 80]
    assert list(get_moments(loads).values()) == [28]


def test_expressions_6_10a_and_6_10b():
    loads = [DEAD, *make_live_actions(50)]
    moments = get_moments(loads, code={"name": "ec2-2004", "combination": "6.10ab", "xi": 0.925})
    assert moments["1.35G + 1.05Q"] == 135 + 52.5
    assert max(moments.values()) == pytest.approx(0.925 * 135 + 75)
    assert moments["G + 1.5Q"] == 175
    assert max(get_moments(loads, code={"name": "ec2-2004", "combination": 6.10}).values()) == 210


@pytest.mark.parametrize(
    "options",
    [
        {"name": "ec2-2004", "xi": 0.9},
        {"name": "ec2-2004", "combination": "6.10ab", "xi": 1.2},
        {"name": "aci-318-19", "redundancy": 0.8},
        {"name": "aci-318-19", "sds": -1},
    ],
)
def test_invalid_combination_option_is_rejected(options):
    with pytest.raises(InputError) as error:
        make_member(BEAM, code=options)
    assert error.value.problems[0].field == f"code.{list(options)[-1]}"


def test_sds_and_redundancy_change_only_the_seismic_combinations():
    loads = [DEAD, {"kind": "seismic", "M": 50}, {"kind": "wind", "M": 10}]
    moments = get_moments(loads, code={"name": "aci-318-19", "sds": 1, "redundancy": 1.3})
    assert (moments["1.4D + 1.3E"], moments["0.7D - 1.3E"], moments["0.9D - W"]) == (205, 5, 80)


@pytest.mark.parametrize(
    ("first", "second", "changes", "is_combined"),
    [
        ({"M": 100, "M_cross": 5}, {"M": 3, "M_cross": 80}, {}, True),
        ({"M": 100, "M_cross": 100}, {"M": 100, "M_cross": -100}, {"code": "ec2-2004"}, True),
        ({"M": 100}, {"N": 300}, {}, True),
        ({"name": "EQX", "M": 100}, {"name": "EQY", "M": 20}, {}, True),
        ({"M": 100}, {"M": 90}, {}, False),
        ({"name": "EX+0.3EY", "M": 100, "M_cross": 30}, {"name": "EY+0.3EX", "M": 30, "M_cross": 100}, {}, False),
        ({"M": 100}, {"M_cross": 80}, {"code": {"name": "aci-318-19", "orthogonal": False}}, False),
        ({"M": 100}, {"M_cross": 80}, {"code": "aij"}, False),
        ({"M": 100}, {"M_cross": 80}, {"type": "beam"}, False),
    ],
)
def test_seismic_actions_in_two_planes_combine_as_100_and_30_percent(first, second, changes, is_combined):
    loads = [{"kind": "dead", "M": 0}, {"kind": "seismic"} | first, {"kind": "seismic"} | second]
    M1, M2 = first["M"], second.get("M", 0)
    weights = [(1, 0), (0, 1), *([(1, 0.3), (0.3, 1)] if is_combined else [])]
    expected = {round(a * s * M1 + b * t * M2, 6) for (a, b), s, t in product(weights, (1, -1), (1, -1))}
    assert set(get_moments(loads, COLUMN, **changes).values()) == {0, *expected}


def test_sustained_ratio_comes_from_each_combination_unless_typed():
    def get_critical_loads(**options):
        loads = [{"kind": "dead", "N": 1000, "M": 90}, {"kind": "live", "N": 750, "M": 90}, {"name": "U", "N": 900}]
        member = make_member(COLUMN, code={"name": "aci-318-19", **options}, effective_length=7000, loads=loads)
        return {result.load_case: result.values["Pc"] for result in get_results(member) if "Pc" in result.values}

    Pc = get_critical_loads(sustained=0)["1.4D"]
    assert get_critical_loads() == pytest.approx({"U": Pc / 1.6, "1.4D": Pc / 2, "1.2D + 1.6L": Pc / 1.5})


def test_station_ignores_letter_case():
    loads = [DEAD | {"at": "Support"}, {"kind": "live", "M": 50, "at": "support"}]
    assert get_moments(loads) == {"1.4D @ Support": 140, "1.2D + 1.6L @ Support": 200}


def test_too_many_combinations_are_an_input_error():
    winds = [{"name": f"W{index}", "kind": "wind", "M": index + 1} for index in range(45)]
    loads = [DEAD, *make_live_actions(1, 2, 3, 4, 5, 6), *winds]
    with pytest.raises(InputError, match="more than 5,000 combinations"):
        make_member(BEAM, loads=loads)


def test_station_without_a_dead_action_is_unchecked():
    wind = {"kind": "wind", "M": 50, "at": "end"}
    (warning,) = get_coverage_warnings([DEAD | {"at": "mid"}, wind])
    assert "'end' have no dead action" in warning
    assert not get_coverage_warnings([{"kind": "dead", "N": 0, "at": "End"}, wind])


@pytest.mark.parametrize(
    ("names", "are_actions"),
    [
        (("Dead", "Live"), True),
        (("SDL", "EQ-X"), True),
        (("self-weight", "Wind Y+"), True),
        (("D @ end", "L @ end"), True),
        (("Dead load", "LL2"), True),
        (("1.4DL", "1.2DL+1.6LL"), False),
        (("DL", "DL+LL"), False),
        (("gravity", "seismic"), False),
        (("D1", "L1"), False),
    ],
)
def test_loads_with_the_names_of_actions_need_a_kind(names, are_actions):
    loads = [{"name": name, "V": 10, "M": 50} for name in names]
    assert bool(get_coverage_warnings(loads, code=None)) == are_actions
    assert not get_coverage_warnings([load | {"kind": "factored"} for load in loads], code=None)


def test_load_without_a_kind_beside_an_action_needs_one():
    assert get_coverage_warnings([DEAD, {"name": "Live", "M": 50}])


def test_factored_load_is_not_combined():
    member = make_member(BEAM, loads=[{"name": "Dead", "kind": "factored", "M": 100}])
    assert get_result(member, "section.flexure").demand == 100


def make_random_action(generator, name, kind):
    scales = {"N": 700, "V": 60, "M": 90, "V_cross": 40, "M_cross": 60}
    return {"name": name, "kind": kind} | {key: generator.uniform(-scale, scale) for key, scale in scales.items()}


@pytest.mark.parametrize("code", ["aci-318-19", "ec2-2004", {"name": "ec2-2004", "combination": "6.10ab"}])
@pytest.mark.parametrize("seed", range(8))
def test_adding_a_variable_action_keeps_every_combination(code, seed):
    generator, previous = random.Random(seed), set()
    loads = [make_random_action(generator, f"G{index}", "dead") for index in range(generator.randint(1, 2))]
    for index in range(6):
        kind = generator.choice(("live", "live", "roof", "snow", "wind", "seismic", "seismic"))
        loads.append(make_random_action(generator, f"Q{index}", kind))
        table = make_member(COLUMN, code=code, loads=loads).loads
        forces = [table.get_forces(key).round(1).tolist() for key in ("N", "V", "M", "V_cross", "M_cross")]
        combinations = set(zip(table.get_labels("service"), *forces, strict=True))
        assert previous <= combinations
        previous = combinations


@pytest.mark.parametrize("code", ["aci-318-19", "ec2-2004"])
@pytest.mark.parametrize("seed", range(2))
def test_adding_a_variable_action_never_lowers_a_utilization(code, seed):
    generator, previous = random.Random(seed), {}
    loads = [make_random_action(generator, "G", "dead") | {"N": 1500}]
    for index, kind in enumerate(generator.sample(("live", "live", "roof", "wind", "seismic", "seismic"), 5)):
        loads.append(make_random_action(generator, f"Q{index}", kind))
        ratios = {}
        for result in get_results(make_member(COLUMN, code=code, effective_length=2400, loads=loads)):
            ratios[result.check] = max(ratios.get(result.check, 0), result.ratio or 0)
        assert all(ratios[check] >= ratio - 1e-9 for check, ratio in previous.items())
        previous = ratios
    assert previous["section.flexure.biaxial"] > 0
