"""The rules that apply with no code, and that ``code: nominal`` lifts. Expected values are calculated in the tests."""

import pytest
from support import COLUMN, copy_with_changes, get_result, get_results, make_member

WEAK_BEAM = copy_with_changes(
    COLUMN,
    type="beam",
    concrete__fc=36,
    section={"b": 500, "D": 1000},
    main_bars={"steel": "SD295", "dt": 60, "top": "2-D13", "bottom": "2-D13"},
    clear_length=6000,
)
KNEE = {
    "type": "knee_joint",
    "concrete": {"fc": 30},
    "section": {"b": 500, "D": 600},
    "main_bars": {"steel": "SD345", "dt": 60, "inner": "4-D19", "outer": "4-D19"},
    "shear_span": 3000,
    "loads": [{"V": 30, "M": 90}],
}


def list_detailing_results(base, **changes):
    return [result for result in get_results(make_member(base, **changes)) if result.check.startswith("detailing")]


@pytest.mark.parametrize(("M", "status"), [(40, "pass"), (-55, "fail")])
def test_beam_below_its_cracking_moment_needs_four_thirds_of_its_demand(M, status):
    member = make_member(WEAK_BEAM, loads=[{"V": 20, "M": M}])
    result = get_result(member, "detailing.min_steel")
    assert (result.status, result.demand) == (status, pytest.approx(4 / 3 * abs(M)))
    assert result.capacity == get_result(member, "section.flexure").capacity


def test_beam_needs_no_more_than_its_cracking_moment():
    (result,) = list_detailing_results(WEAK_BEAM, main_bars__bottom="4-D25", loads=[{"V": 20, "M": 400}])
    assert (result.status, result.demand) == ("pass", pytest.approx(0.56 * 6 * 500 * 1000**2 / 6 / 1e6))


def test_loaded_column_needs_main_bars_and_hoops():
    bare = copy_with_changes(main_bars=WEAK_BEAM["main_bars"], hoops=None)
    steel, hoops = list_detailing_results(bare)
    assert (steel.status, steel.ratio) == ("fail", pytest.approx(0.002 * 600**2 / (4 * 126.7)))
    assert (hoops.check, hoops.status) == ("detailing.min_hoops", "fail")
    assert not list_detailing_results(bare, code="nominal")
    assert not list_detailing_results(bare, loads=None)


@pytest.mark.parametrize(("member_type", "gravity_shear"), [("beam", 200), ("column", 0)])
def test_shear_margin_adds_the_gravity_shear_of_a_beam(member_type, gravity_shear):
    loads = [{"V": -200, "M": -200}, {"V": 90, "M": 50}, {"V": 270, "M": -410, "ductility": 2}]
    default, nominal = (
        get_result(make_member(type=member_type, clear_length=6000, code=code, loads=loads), "shear.margin").demand
        for code in (None, "nominal")
    )
    assert default == pytest.approx(nominal + gravity_shear)


def test_knee_joint_yield_takes_the_steel_factor():
    nominal = get_result(make_member(KNEE, code="nominal"), "knee_joint.yield").capacity
    assert get_result(make_member(KNEE), "knee_joint.yield").capacity == pytest.approx(nominal / 1.15)


def test_forced_failure_shows_no_ratio_below_1():
    member = make_member(KNEE, checks__knee_joint__ductile=True, haunch={"size": 200, "bars": "8-D19"})
    result = get_result(member, "knee_joint.hinge")
    assert result.demand < result.capacity
    assert (result.status, result.ratio) == ("fail", None)
