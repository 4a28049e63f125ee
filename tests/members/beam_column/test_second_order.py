"""The model-column method. Expected values are closed forms or independent layer integrations."""

import math
import random

import numpy as np
import pytest
from support import copy_with_changes, get_nominal_result, get_nominal_results, make_member

from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.members.beam_column.flexure.second_order import build_stocky_limit
from rccheck.members.beam_column.member_context import BeamColumnContext
from rccheck.pipeline.checking import check_member
from rccheck.section import solve_curve

SLENDER_COLUMN = copy_with_changes(
    section={"b": 400, "D": 400},
    main_bars={"steel": 400, "dt": 50, "top": "3-T20", "bottom": "3-T20"},
    clear_length=8000,
    bracing="braced",
    loads=[{"N": 1500, "M": 80}],
)
BAR_AREA = math.pi * 100


def solve_reference_capacity(N, l0, b=400, D=400, bars=((50, 3 * BAR_AREA), (350, 3 * BAR_AREA))):
    """Return the model column's first-order capacity in kN·m: the maximum of M − N φ l0² / 10 over the curvature φ.

    The section has fc = 30 MPa and fy = 400 MPa, and is solved by bisection on 200 layers. ``N`` is in kN, and ``bars``
    lists (depth, area) pairs.
    """
    y, phi = (np.arange(200) + 0.5) * D / 200, np.linspace(0, 4e-5, 400)[:, None]
    depth, area = np.array(bars).T

    def calculate_concrete_stress(strain):
        return 30 * (1 - (1 - np.clip(strain, 0, 0.002) / 0.002) ** 2)

    low, high = np.zeros_like(phi), np.full_like(phi, 0.02)
    for _ in range(30):
        top = (low + high) / 2
        layers, strain = calculate_concrete_stress(top - phi * y) * b * D / 200, top - phi * depth
        steel = (np.clip(205_000 * strain, -400, 400) - calculate_concrete_stress(strain)) * area
        is_below_target = (layers.sum(1) + steel.sum(1) < N * 1e3)[:, None]
        low, high = np.where(is_below_target, top, low), np.where(is_below_target, high, top)
    first_order_moments = layers @ (D / 2 - y) + steel @ (D / 2 - depth) - N * 1e3 * phi[:, 0] * l0**2 / 10
    return first_order_moments[top[:, 0] <= 0.0035].max() / 1e6


def get_second_order_results(column):
    return {
        result.check.removeprefix("section."): result
        for result in get_nominal_results(column)
        if "second_order" in result.check
    }


@pytest.mark.parametrize(("N", "length"), [(1500, 8000), (500, 14000), (3000, 7000)])
def test_capacity_is_maximum_first_order_moment_and_demand_includes_imperfection(N, length):
    result = get_nominal_result(
        make_member(SLENDER_COLUMN, clear_length=length, loads=[{"N": N, "M": -80}]), "section.second_order"
    )
    assert result.capacity == pytest.approx(solve_reference_capacity(N, length), rel=0.005)
    assert result.demand == pytest.approx(80 + N * length / 400e3)
    assert "creep is neglected" in result.warnings[0]


def test_blade_column_buckles_about_weak_axis_without_moment():
    blade = make_member(SLENDER_COLUMN, section={"b": 200, "D": 900}, clear_length=9000, loads=[{"N": 2300}])
    euler = math.pi**2 * 30_000 * (900 * 200**3 / 12 + 7 * 4 * BAR_AREA * 50**2) / 9000**2
    assert euler < 2300e3 * 1.01
    result = get_second_order_results(blade)["second_order.cross"]
    assert (result.status, result.capacity) == ("fail", 0)
    assert get_nominal_result(blade, "section.axial").status == "pass"


@pytest.mark.parametrize(
    ("changes", "expected_length", "expected_cross_length"),
    [
        ({}, 8000, 8000),
        ({"shear_span": 5000}, 8000, 8000),
        ({"shear_span": 5000, "clear_length": None, "bracing": None}, 10000, 10000),
        ({"bracing": "cantilever"}, 16000, 16000),
        ({"bracing": None, "loads": [{"N": 1500, "M": 50, "M_far": 50}]}, 8000, 8000),
        ({"effective_length": 7000}, 7000, 8000),
        ({"effective_length": 9000}, 9000, 9000),
        ({"effective_length_cross": 7000}, 8000, 7000),
        ({"loads": [{"N": 1500, "M": 90, "V": 0}]}, 8000, 8000),
    ],
)
def test_effective_length_is_selected_for_each_plane(changes, expected_length, expected_cross_length):
    results = get_second_order_results(make_member(SLENDER_COLUMN, **changes))
    assert results["second_order"].values["l0"] == expected_length
    assert results["second_order.cross"].values["l0"] == expected_cross_length


def test_demand_includes_implied_moment():
    result = get_nominal_result(make_member(SLENDER_COLUMN, loads=[{"N": 1500, "V": 10}]), "section.second_order")
    assert result.demand == pytest.approx(10 * 8 + 1500 * 8 / 400)


def test_biaxial_check_magnifies_moment_in_slender_plane():
    column = make_member(SLENDER_COLUMN, effective_length_cross=1000, loads=[{"N": 1500, "M": 95, "M_cross": 175}])
    results = get_second_order_results(column)
    assert list(results) == ["second_order", "second_order.biaxial"]
    assert results["second_order.biaxial"].values["M_raised"] == pytest.approx(
        results["second_order"].ratio * get_nominal_result(column, "section.flexure").capacity
    )
    assert get_nominal_result(column, "section.flexure.biaxial").status == "pass"
    assert results["second_order.biaxial"].status == "fail"


def test_unequal_faces_fail_above_buckling_load():
    # Under uniform strain the larger top bars produce a sagging moment that exceeds this demand.
    column = make_member(
        SLENDER_COLUMN, main_bars__top="5-T40", clear_length=16000, effective_length_cross=1000,
        loads=[{"N": 4000, "M": 1}],
    )  # fmt: skip
    assert get_second_order_results(column)["second_order"].status == "fail"


def test_compressed_column_without_length_is_unchecked_unless_disabled():
    column = copy_with_changes(SLENDER_COLUMN, clear_length=None, bracing=None)
    result = get_nominal_result(make_member(column), "section.second_order")
    assert (result.status, "add clear_length" in result.warnings[0]) == ("unchecked", True)
    checked = check_member(make_member(column, checks__section={"second_order": False}), Settings())
    assert not [result for result in checked.results if "second_order" in result.check]
    assert "already include" in checked.notices[0].message


@pytest.mark.parametrize("N", [1500, 300])
def test_section_without_bar_positions_is_flagged(N):
    column = make_member(SLENDER_COLUMN, main_bars__top="942 mm2", main_bars__bottom="942 mm2", loads=[{"N": N}])
    assert "second_order.cross" not in get_second_order_results(column)
    assert not get_nominal_result(column, "section.axial").in_range


@pytest.mark.parametrize(("spacing", "checks"), [(500, []), (8000, ["second_order.cross"])])
def test_slender_beam_buckles_between_its_lateral_supports(spacing, checks):
    beam = make_member(SLENDER_COLUMN, type="beam", effective_length_cross=spacing)
    assert list(get_second_order_results(beam)) == ["second_order", *checks]


def test_batched_loads_match_individual_loads():
    loads = [{"name": str(N), "N": N, "M": 50} for N in range(200, 3000, 300)]
    batched = [result.capacity for result in get_nominal_results(make_member(SLENDER_COLUMN, loads=loads))]
    individual = [
        result.capacity for load in loads for result in get_nominal_results(make_member(SLENDER_COLUMN, loads=[load]))
    ]
    assert batched == pytest.approx(individual, rel=1e-6)


def test_stocky_length_limit_retains_90_percent_of_strength():
    rng, sample_count = random.Random(3), 0
    for _ in range(150):
        D, fc, size = rng.choice([250, 600, 1500]), rng.uniform(12, 120), rng.choice(["D10", "D19", "D38"])
        bars = {"steel": rng.choice([235, 400, 600, 1275]), "dt": rng.uniform(0.05, 0.25) * D}
        section = rng.choice([{"diameter": D}, {"b": 500, "D": D}])
        rectangle = {"top": f"3-{size}", "bottom": f"3-{size}", "side": rng.choice([None, f"8-{size}"])}
        bars |= {"ring": f"8-{size}"} if "diameter" in section else rectangle
        try:
            context = BeamColumnContext(
                make_member(concrete__fc=fc, section=section, main_bars=bars, hoops=None), Settings(is_nominal=True)
            )
        except InputError:
            continue
        N = 0.85 * rng.random() ** 2 * context.layout.area * fc
        response = solve_curve(context.get_analysis(1).section, N, 100)
        l0 = build_stocky_limit(context, cross=False).calculate_length(N)
        first_order_moments = response.moment - N * response.curvature * l0**2 / 10
        assert first_order_moments.max() >= 0.9 * response.points.peak.moment
        sample_count += 1
    assert sample_count > 100
