"""The knee-joint model compared with Watanabe and Kawano (1999) and with a strip integration."""

import numpy as np
import pytest
from support import get_result, make_member
from wall_and_joint_members import KNEE, has_warning, load_specimens

LEVER_ARM = 1.5
"""The distance from the jack to the joint centre, in m."""


def get_specimen(number):
    return load_specimens("watanabe-knee-joints")[number - 1]


def get_yield_values(joint):
    return get_result(joint, "knee_joint.yield").values


# Jack loads in kN: the paper's calculated values (its Table 3), then an independent program's.
@pytest.mark.parametrize(
    ("number", "paper", "independent"),
    [
        (1, (56.1, 69.3, 49.7), (56.6, 72.3, 49.5, 88.1)),
        (8, (94.5, 102.8, 77.7), (97.2, 106.4, 76.8, 107.6)),
        (9, (98.9, 112.6, 86.0), (99.1, 116.6, 87.5, 116.5)),
        (10, None, (112.6, 123.6, 82.8, 113.9)),
        (11, None, (138.5, 147.1, 107.7, 122.5)),
        (12, (156.6, 161.4, 126.2), (156.8, 171.6, 134.0, 133.1)),
    ],
)
def test_jack_loads_match_paper_table_3(number, paper, independent):
    jack_loads = [
        get_yield_values(get_specimen(number))[name] / LEVER_ARM for name in ("splitting", "unsplit", "split", "hinge")
    ]
    assert jack_loads == pytest.approx(independent, abs=0.06)
    if paper:
        assert jack_loads[:3] == pytest.approx(paper, rel=0.065)


def test_yield_moment_is_conservative_for_all_six_specimens():
    tested = [get_specimen(number) for number in (1, 8, 9, 10, 11, 12)]
    ratios = [
        get_result(joint, "knee_joint.yield", is_nominal=True).capacity * 1e6 / joint.measured.M for joint in tested
    ]
    assert ratios == pytest.approx([0.90, 0.86, 0.90, 0.96, 0.94, 0.99], abs=0.005)


def test_limited_splitting_moment_is_within_4_percent_of_measured():
    for number in (1, 8, 9, 10, 11):
        joint = get_specimen(number)
        splitting = get_result(joint, "knee_joint.splitting")
        assert splitting.capacity * 1e6 == pytest.approx(joint.measured.splitting_moment, rel=0.04)
        assert has_warning(splitting, "limit") == (number >= 10)


def test_joint_shear_values_match_paper_table_4():
    assert [get_yield_values(get_specimen(n))["Vs"] for n in (4, 5, 6, 7)] == pytest.approx([58, 69, 116, 273], abs=0.5)
    assert get_yield_values(get_specimen(6))["tan_alpha"] == pytest.approx(0.17, abs=0.01)
    # at fy = 859.5 × 379 N, less the leg's shear at a jack load of 49.5 kN
    assert get_yield_values(get_specimen(1))["Vfy"] == pytest.approx(325.75 - 49.5 * LEVER_ARM / 2.121, abs=0.1)


def test_every_specimen_is_in_range():
    assert all(get_result(get_specimen(number), "knee_joint.yield").in_range for number in range(1, 16))


def test_only_specimen_12_has_a_ductile_hinge():
    ductile = make_member(KNEE, checks={"knee_joint": {"ductile": True}}).checks
    joints = [joint.model_copy(update={"checks": ductile}) for joint in load_specimens("watanabe-knee-joints")]
    assert [joint.name for joint in joints if get_result(joint, "knee_joint.hinge").status == "pass"] == ["No.12"]


def test_haunch_bars_with_separate_steel_match_strip_integration():
    joint = make_member(KNEE, haunch={"size": 300, "bars": "600 mm2", "steel": {"fy": 235, "Es": 190000}})
    main, haunch, line = 190 * 2**0.5, 800 / 2**0.5 - 60, 2121 / 2**0.5
    edge_strain = np.linspace(1e-5, 0.0035, 3000)[:, None]
    xi = (np.arange(1000) + 0.5) * main / 1000

    def calculate_strain(position):
        return edge_strain - (edge_strain + 379 / 205000) * position / main

    concrete = 34.2 * (1 - (1 - np.clip(calculate_strain(xi) / 0.002, 0, 1)) ** 2) * 200 * main / 1000
    bars, haunch_bars = 2**0.5 * 859.5 * 379, 600 * np.minimum(-190000 * calculate_strain(haunch)[:, 0], 235)
    moment = bars * main + haunch_bars * haunch - concrete @ xi
    excess = moment - (bars + haunch_bars - concrete.sum(axis=1)) * line
    assert get_yield_values(joint)["unsplit"] == pytest.approx(moment[np.abs(excess).argmin()] / 1e6, rel=1e-3)
