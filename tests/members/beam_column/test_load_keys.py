"""Torsion, far-end moments and service loads, without a design code."""

import pytest
from support import get_result, get_results, make_member


def test_torsion_is_unchecked_unless_round_off_or_disabled():
    assert (result := get_result(make_member(loads=[{"T": -30}]), "coverage.torsion")).status == "unchecked"
    assert result.demand == 30
    for column in (
        make_member(loads=[{"T": 1e-6, "M": 9}]),
        make_member(loads=[{"T": 30, "M": 9}], checks__torsion=False),
    ):
        assert [other_result.check for other_result in get_results(column)] == [
            "shear",
            "section.flexure",
            "detailing.min_steel",
        ]


@pytest.mark.parametrize(
    ("load", "check", "demand"),
    [
        ({"M": 100, "M_far": -300}, "section.flexure", 300),
        ({"M": 300, "M_far": 100}, "section.flexure", 300),
        ({"M_far": 300}, "section.flexure", 300),
        ({"M": 9, "M_cross": 0, "M_cross_far": 200}, "section.flexure.cross", 200),
        ({"N": 2000, "M": 10, "M_far": 300}, "section.second_order", 345),
    ],
)
def test_governing_end_is_reported(load, check, demand):
    results = [result for result in get_results(make_member(clear_length=9000, loads=[load])) if result.check == check]
    assert [result.demand for result in results] == [demand]


def test_smaller_far_end_moment_on_weaker_face_governs():
    result = get_result(make_member(main_bars__top="2-D16", loads=[{"M": 300, "M_far": -250}]), "section.flexure")
    assert (result.demand, result.values["tension_face"], result.values["end"]) == (250, "top", "far")


def test_service_load_that_no_check_takes_is_unchecked():
    result = get_result(make_member(loads=[{"name": "SLS", "M": 100, "service": True}]), "coverage.force")
    assert (result.status, "'SLS'" in result.warnings[0]) == ("unchecked", True)
