"""Cracked elastic sections. Expected values are from closed forms or from a sum over a grid of fibres."""

import math

import numpy as np
import pytest

from rccheck.section import (
    CrackedSection,
    ElasticBar,
    RowStatus,
    calculate_compressed_area,
    solve_biaxial_capacities,
    solve_moment_capacities,
    solve_stress_planes,
)

RECTANGLE = [(0, 0), (300, 0), (300, 500), (0, 500)]
HOLE = [(100, 200), (100, 350), (200, 350), (200, 200)]


def make_beam(area):
    bars = [ElasticBar(x, 50, area / 2, 215) for x in (50, 250)]
    return CrackedSection([RECTANGLE], bars, 15, 8, origin=(150, 250))


@pytest.mark.parametrize("area", [600, 4000])
def test_allowable_moment_and_stresses_match_closed_form(area):
    """The bar stress governs for an ``area`` of 600 mm², and the concrete stress for 4,000 mm²."""
    n_rho = 15 * area / (300 * 450)
    x = 450 * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
    moment = min(area * 215, 8 * 300 * x / 2) * (450 - x / 3)
    M, _, plane = solve_moment_capacities([make_beam(area)], [0], 0.0, 0.0).get_row(0)
    assert (M, plane.neutral_axis) == pytest.approx((moment, x))
    _, at_origin, gradient_x, gradient_y = solve_stress_planes([make_beam(area)], [0], 0.0, moment, 0.0)
    assert -15 * (at_origin + 50 * gradient_y) == pytest.approx(moment / (area * (450 - x / 3)))
    assert gradient_x == pytest.approx(0, abs=1e-9)


def test_contour_without_origin_is_centred_on_uniform_stress():
    """Uniform tension acts at the bars, 200 mm below the origin."""
    N = -0.9 * 600 * 215
    assert solve_biaxial_capacities([make_beam(600)], [0], N, 0.0, 0.0).get_row(0).centre == pytest.approx(
        (-200 * N, 0), abs=1e-3
    )


def test_stress_planes_are_in_equilibrium_with_fibre_grid():
    bars = [ElasticBar(50, 50, 900), ElasticBar(250, 60, 400), ElasticBar(60, 450, 300)]
    section = CrackedSection([RECTANGLE, HOLE], bars, 7, origin=(150, 240), deduct_bar_area=False)
    loads = np.random.default_rng(1).normal(size=(3, 12)) * [[3e5], [5e7], [2e7]]
    status, *planes = solve_stress_planes([section], [0] * 12, *loads)
    assert (status == RowStatus.SOLVED).all()
    x, y = (grid.ravel() for grid in np.meshgrid(np.arange(0.5, 300), np.arange(0.5, 500)))
    is_concrete = (abs(x - 150) > 50) | (abs(y - 275) > 75)
    bar_x, bar_y, bar_area, _ = np.array(bars).T
    levers = np.array([np.ones(len(x) + 3), np.append(y, bar_y) - 240, np.append(x, bar_x) - 150])
    for load, at_origin, gradient_x, gradient_y in zip(loads.T, *planes, strict=True):
        concrete = np.maximum(at_origin + gradient_x * x + gradient_y * y, 0) * is_concrete
        steel = 7 * bar_area * (at_origin + gradient_x * bar_x + gradient_y * bar_y)
        assert levers @ np.append(concrete, steel) / [3e5, 5e7, 2e7] == pytest.approx(load / [3e5, 5e7, 2e7], abs=2e-3)


def test_compressed_area_excludes_hole():
    assert calculate_compressed_area([RECTANGLE, HOLE], -300, 0, 1) == pytest.approx(300 * 200 - 100 * 50)
