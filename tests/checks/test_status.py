"""Tests of check selection for a member's loads, and of the status assigned to each result."""

from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import copy_with_changes, get_result, get_results, make_member

from rccheck import api
from rccheck.checks import uniaxial_analysis
from rccheck.checks.settings import Settings
from rccheck.pipeline.checking import check_member
from rccheck.section import RowStatus

ALL_DEMANDS = {"N": 500, "V": 100, "M": 100, "ductility": 1, "curvature_ductility": 1, "drift": "1/500"}
CHECK_BY_DEMAND = {
    "N": "section.axial",
    "V": "shear",
    "M": "section.flexure",
    "ductility": "ductility",
    "curvature_ductility": "section.curvature_ductility",
    "drift": "section.drift",
}


@given(st.sets(st.sampled_from(list(ALL_DEMANDS)), min_size=1))
def test_each_demand_produces_exactly_one_result(keys):
    loads = [{key: ALL_DEMANDS[key] for key in keys}]
    results = get_results(make_member(loads=loads, clear_length=4000, bracing="braced", code="nominal"))
    implied = {"M", "V"} if keys & {"M", "V"} else set()
    assert sorted(result.check for result in results) == sorted(CHECK_BY_DEMAND[key] for key in keys | implied)
    assert {result.status for result in results} == {"pass"}


def test_demand_passes_at_capacity_and_fails_above():
    capacity = get_result(make_member(shear_span=1200), "shear").capacity
    at_capacity, above_capacity = (
        get_result(make_member(shear_span=1200, loads=[{"N": 1800, "V": V}]), "shear")
        for V in (capacity, capacity + 1e-6)
    )
    assert (at_capacity.status, above_capacity.status) == ("pass", "fail")


def test_safety_factor_divides_capacity():
    unfactored = get_results(make_member(code="nominal"))
    factored = get_results(
        make_member(code="nominal", checks={key: {"safety_factor": 2} for key in ("shear", "section")})
    )
    assert [result.capacity for result in factored] == pytest.approx([result.capacity / 2 for result in unfactored])


def test_capacities_are_informational_without_demands():
    for loads in (None, [{"name": "empty", "N": 0}]):
        results = get_results(make_member(loads=loads, clear_length=4000, code="nominal"))
        assert {result.check for result in results} == set(CHECK_BY_DEMAND.values())
        assert {(result.status, result.demand, result.load_case) for result in results} == {("info", None, None)}


def test_missing_span_for_capacity_produces_notice():
    checked = check_member(make_member(loads=None, clear_length=None), Settings(only=("shear",)))
    results, notices = checked.results, checked.notices
    assert not results
    assert "add clear_length or shear_span" in notices[0].message


def test_disabled_check_is_listed_once():
    report = api.check([make_member(name=name, checks={"shear": False}) for name in "AB"])
    assert "shear" not in {result.check for result in report.results}
    assert [(waiver.subject, waiver.members) for waiver in report.waivers] == [("checks.shear: false", ("A", "B"))]


def test_strict_mode_fails_out_of_range_pass():
    high_strength_member = make_member(concrete__fc=80)
    lenient, strict = get_result(high_strength_member, "shear"), get_result(high_strength_member, "shear", strict=True)
    assert (lenient.status, lenient.in_range, strict.status) == ("pass", False, "fail")
    assert "fc = 80 MPa; the range is 18 MPa to 60 MPa" in lenient.warnings[0]


def test_solver_failure_affects_only_its_load():
    solve = uniaxial_analysis.solve_key_point_arrays

    def solve_or_fail(sections, indices, forces):
        solved = solve(sections, indices, forces)
        solved.status[np.atleast_1d(forces) == 7e3] = RowStatus.NO_CONVERGENCE
        return solved

    loads = [{"N": N, "V": 100, "M": 100} for N in (7, *range(500, 1500, 100))]
    with mock.patch.object(uniaxial_analysis, "solve_key_point_arrays", solve_or_fail):
        results = get_results(
            make_member(loads=loads, checks__shear__margin=1), only=("section.flexure", "shear.margin")
        )
    assert [result.status for result in results] == ["unchecked"] * 2 + ["pass"] * 20


def test_unit_systems_give_equal_results():
    def make_member_data(units, length, stress, force, moment):
        return copy_with_changes(
            units=units,
            concrete__fc=30 / stress,
            section={"b": 600 / length, "D": 600 / length},
            main_bars__dt=65 / length,
            clear_length=2400 / length,
            loads=[{"N": 1800 / force, "V": 520 / force, "M": 620 / moment}],
        )

    expected = [result.ratio for result in get_results(make_member())]
    for data in (
        make_member_data("kgf", 10, 0.0980665, 9.80665, 9.80665),
        make_member_data("US", 25.4, 0.00689475729, 4.44822162, 1.35581795),
    ):
        assert [result.ratio for result in get_results(make_member(data))] == pytest.approx(expected)


@settings(max_examples=20)
@given(st.integers(2, 6), st.integers(2, 6), st.integers(-600, 4000))
def test_capacities_are_invariant_to_flipping_section_and_moment(top, bottom, N):
    def calculate_capacities(top, bottom, M):
        loads = [ALL_DEMANDS | {"N": N, "M": M}]
        member = make_member(
            main_bars__top=f"{top}-D25", main_bars__bottom=f"{bottom}-D25", loads=loads, clear_length=4000
        )
        return [result.capacity for result in get_results(member)]

    assert calculate_capacities(top, bottom, 300) == pytest.approx(calculate_capacities(bottom, top, -300), rel=1e-5)
