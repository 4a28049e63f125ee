"""Forces in a given strain state. Expected values are sums over 5,000 layers unless a test states otherwise."""

import numpy as np
import pytest
from section.examples import REFERENCE, parametrize_sections
from section.layers import LayerSolver

from rccheck.section import calculate_axial_limits, calculate_forces, calculate_resultants


@parametrize_sections
def test_forces_match_layer_solver_down_to_zero_curvature(section):
    layers = LayerSolver(section)
    top, strain_range = np.meshgrid([-0.001, 0.0004, 0.002, 0.0035, 0.02], [0, 1e-9, 4e-6, 6e-6, 1e-3, 0.03])
    curvature = strain_range / layers.depth
    N, M = layers.calculate_forces(top, curvature)
    calculate_scalar_forces = np.vectorize(lambda *state: calculate_forces(section, *map(float, state)))
    for actual in calculate_forces(section, top, curvature), calculate_scalar_forces(top, curvature):
        assert actual[0] == pytest.approx(N, abs=2e-5 * layers.force_scale)
        assert actual[1] == pytest.approx(M, abs=1e-5 * layers.force_scale * layers.depth)


@parametrize_sections
def test_resultants_sum_to_section_forces(section):
    layers, state = LayerSolver(section), (0.003, 0.01 / section.depth)
    parts = calculate_resultants(section, *state)
    total = sum(p.force for p in parts), sum(p.force * (layers.centroid - p.depth) for p in parts)
    assert total == pytest.approx(layers.calculate_forces(*state), rel=1e-4, abs=1e-5 * layers.force_scale)


@parametrize_sections
def test_flipping_section_negates_moment(section):
    top, curvature = 0.003, 0.008 / section.depth
    N, M = calculate_forces(section, top, curvature)
    assert calculate_forces(section.flip_vertically(), top - 0.008, -curvature) == pytest.approx((N, -M), rel=1e-6)


@parametrize_sections
def test_axial_limits_match_layer_solver(section):
    assert calculate_axial_limits(section) == pytest.approx(LayerSolver(section).calculate_axial_limits(), rel=2e-4)


def test_axial_limits_match_closed_form():
    bar_area = 2 * 2028
    assert calculate_axial_limits(REFERENCE) == pytest.approx(
        (345 * bar_area, 345 * bar_area + 30 * (400 * 600 - bar_area))
    )
