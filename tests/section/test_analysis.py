"""Curves and key points. Expected values come from the solver in layers.py unless a test states otherwise."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from section.examples import (
    HOOPED,
    NAMED_SECTIONS,
    REFERENCE,
    make_random_section,
    parametrize_sections,
    solve_drift_capacity,
    solve_key_points,
)
from section.layers import LayerSolver

from rccheck.section import (
    ElasticPlastic,
    Layer,
    Parabola,
    Rectangle,
    Section,
    SolverError,
    UnstableSectionError,
    calculate_axial_limits,
    calculate_force_drift,
    calculate_forces,
    find_root,
    solve_curve,
    solve_curves,
    solve_interaction_diagram,
    solve_peak_state_arrays,
)

seed_strategy = st.integers(0, 10**6)
load_ratio_strategy = st.floats(-1.3, 1.3) | st.sampled_from([-1.0001, -1, -0.9999, 0, 0.9999, 1, 1.0001])


def calculate_axial_load(section, load_ratio):
    """Return ``load_ratio`` times the squash load, or times the tensile capacity if ``load_ratio`` is negative."""
    return load_ratio * calculate_axial_limits(section)[1 if load_ratio > 0 else 0]


def assert_same_points(actual, expected, section, tolerance=1e-4):
    assert (actual is None) == (expected is None)
    if expected:
        scale = calculate_axial_limits(section)[1] * section.depth
        for actual_state, expected_state in zip(actual[:3], expected[:3], strict=True):
            assert actual_state.curvature == pytest.approx(expected_state.curvature, rel=tolerance, abs=1e-12)
            assert actual_state.moment == pytest.approx(expected_state.moment, abs=1e-3 * tolerance * scale)
        assert actual[3:] == expected[3:]


def test_reference_section_matches_fibre_analysis():
    """Expected values are from a separate fibre analysis, with the bar area deducted from the concrete."""
    actual = solve_curve(REFERENCE, 720e3, 2000)
    moments = np.interp([2e-6, 5e-6, 10e-6, 20e-6], actual.curvature, actual.moment)
    assert moments / 1e6 == pytest.approx([255.30, 482.49, 512.74, 523.67], abs=0.006)
    first, peak, ultimate, *reasons = actual.points
    assert (first.curvature, ultimate.curvature) == pytest.approx((5.132e-6, 36.56e-6), rel=1.5e-4)
    assert (first.moment / 1e6, ultimate.moment / 1e6) == pytest.approx((492.09, 527.40), abs=0.005)
    assert (peak, reasons) == (ultimate, ["concrete crushing", "steel"])


def test_singly_reinforced_beam_matches_closed_form():
    """Expected values use the EN 1992 parabola-rectangle block: mean stress 17/21 fc, centroid at 99/238 of
    its depth.
    """
    beam = Section((Rectangle(300, 0, 500),), Parabola(30), (Layer(450, 1500),), ElasticPlastic(500))
    axis = 1500 * 500 / (17 / 21 * 300 * 30)
    expected = 0.0035 / axis, 1500 * 500 * (450 - 99 / 238 * axis), 0.0035
    assert solve_key_points(beam, [0])[0].ultimate == pytest.approx(expected, rel=1e-6)


@parametrize_sections
@pytest.mark.parametrize("load_ratio", [-0.5, 0.1, 0.6])
def test_curve_moments_match_5000_layer_solver(section, load_ratio):
    layers, N = LayerSolver(section), calculate_axial_load(section, load_ratio)
    actual = solve_curve(section, N, 5)
    for curvature, moment, top in zip(actual.curvature[1:], actual.moment[1:], actual.top_strain[1:], strict=True):
        # One secant step from the solver's strain brings the layer model into equilibrium.
        forces, moments = layers.calculate_forces([top, top - 1e-7], [curvature, curvature])
        shift = (N - forces[0]) / (forces[1] - forces[0]) if curvature < actual.curvature[-1] else 0
        assert forces[0] == pytest.approx(N, abs=1e-5 * layers.force_scale)
        assert moment == pytest.approx(moments[0] + shift * (moments[1] - moments[0]), rel=5e-4)


@pytest.mark.parametrize(
    ("name", "load_ratio", "expected_cause"),
    [
        ("rectangle", 0.7, "concrete crushing"),
        ("fc 70", 0.2, "concrete crushing"),
        ("one-sided", -0.5, "concrete crushing"),
        ("brittle bars", 0.0, "bar fracture"),
        ("T, hogging", 0.3, "concrete crushing"),
        ("T, newrc", 0.3, "moment loss"),
        ("round, fc 80", 0.1, "concrete crushing"),
        ("round, newrc", 0.4, "moment loss"),
        ("floored newrc", 0.6, "axial collapse"),
        ("hooped", 0.35, "moment loss"),
        ("hooped, rounded bars", 0.0, "bar fracture"),
        ("mander", 0.15, "concrete crushing"),
        ("round, mander", 0.3, "concrete crushing"),
        ("tube", 0.4, "bar fracture"),
    ],
)
def test_key_points_and_drift_match_layer_solver(name, load_ratio, expected_cause):
    section = NAMED_SECTIONS[name]
    layers, N = LayerSolver(section, 200), calculate_axial_load(section, load_ratio)
    stepped, (actual,) = layers.trace_curve(N), solve_key_points(section, [N])
    assert actual.ultimate_by == stepped.ultimate_by == expected_cause
    assert actual.ultimate.curvature == pytest.approx(stepped.curvature[-1], rel=3e-3)
    assert actual.peak.moment == pytest.approx(stepped.moment.max(), rel=2e-3)
    assert actual.first_yield.curvature == pytest.approx(layers.interpolate_yield_curvature(stepped), rel=1e-2)

    span, hinge = 6 * section.depth, section.depth
    drift = stepped.curvature * hinge * (1 - hinge / (2 * span))
    V = stepped.moment / span - N * drift
    peak = np.maximum.accumulate(V)
    margin = V - peak + 0.2 * abs(peak)
    loss_index = np.flatnonzero(margin[1:] < 0)[:1] + 1
    expected = (
        np.interp(0, margin[[*loss_index, *loss_index - 1]], drift[[*loss_index, *loss_index - 1]])
        if loss_index.size
        else drift[-1]
    )
    (capacity,) = solve_drift_capacity(section, [N], span, hinge)
    assert (capacity.drift, capacity.peak_shear) == pytest.approx((expected, V.max()), rel=5e-3)
    assert capacity.governed_by == ("shear loss" if loss_index.size else expected_cause)


@pytest.mark.parametrize("name", ["rectangle", "fc 70", "T, hogging", "round", "hooped", "mander"])
@pytest.mark.parametrize(("load_ratio", "slenderness"), [(0.1, 10), (0.3, 20), (0.45, 28), (0.6, 5)])
def test_peak_state_matches_maximum_along_layer_solver_curve(name, load_ratio, slenderness):
    section = NAMED_SECTIONS[name]
    layers, N = LayerSolver(section, 200), calculate_axial_load(section, load_ratio)
    slope, stepped = N * (slenderness * section.depth) ** 2 / 10, layers.trace_curve(N)
    actual = solve_peak_state_arrays([section], [0], N, slope).get_row(0)
    expected = (stepped.moment - slope * stepped.curvature).max()
    assert actual.moment - slope * actual.curvature == pytest.approx(expected, abs=5e-3 * actual.moment)
    forces = layers.calculate_forces(actual.top_strain, actual.curvature)
    assert forces == pytest.approx((N, actual.moment), rel=1e-3)


def assert_top_strain_decreases_with_curvature(section, layers, N):
    """Assert that ``section`` is unstable under ``N``, as ``UnstableSectionError`` reports.

    The initial strain must exceed the concrete's peak strain, and equilibrium must require the top strain to decrease
    as the curvature increases.
    """
    strains = np.linspace(0, section.steel.fracture_strain, 20_000)
    index = np.argmax(calculate_forces(section, strains, 0.0)[0] >= N)
    strain = find_root(lambda strain: calculate_forces(section, strain, 0.0)[0] - N, *strains[index - 1 : index + 1])
    assert strain > section.concrete.peak_strain
    forces, _ = layers.calculate_forces([strain, strain + 1e-9, strain], [0, 0, 1e-9 / layers.depth])
    initial_force, force_with_more_strain, force_with_curvature = forces
    assert initial_force == pytest.approx(N, abs=1e-4 * layers.force_scale)
    assert initial_force < min(force_with_more_strain, force_with_curvature)


@given(seed_strategy, load_ratio_strategy)
@example(0, 0.9999)  # The initial state is unstable.
@example(702852, 1.0)  # The ultimate curvature is zero.
@example(467, -0.9999)  # A step exceeds the peak by 4e-6 of the moment scale.
def test_curve_is_in_equilibrium_unless_load_is_excessive_or_unstable(seed, load_ratio):
    section = make_random_section(np.random.default_rng(seed))
    # At large top strains, brittle concrete is stressed in only about 1% of the compression zone.
    layers, N = LayerSolver(section, 10_000), calculate_axial_load(section, load_ratio)
    if abs(load_ratio) > 1:
        assert solve_curve(section, N, 12) is None
        assert solve_key_points(section, [N]) == solve_drift_capacity(section, [N], 3000, 500) == [None]
        return
    try:
        actual = solve_curve(section, N, 12)
    except UnstableSectionError:
        assert_top_strain_decreases_with_curvature(section, layers, N)
        return
    forces, moments = layers.calculate_forces(actual.top_strain, actual.curvature)
    assert forces == pytest.approx(N, abs=1e-4 * layers.force_scale)
    assert actual.moment == pytest.approx(moments, abs=5e-5 * layers.force_scale * layers.depth)
    first, peak, ultimate = actual.points[:3]
    assert (actual.curvature[-1], actual.moment[-1], actual.top_strain[-1]) == ultimate
    assert actual.curvature == pytest.approx(np.linspace(0, ultimate.curvature, 13), rel=1e-12, abs=0)
    assert 0 <= first.curvature <= ultimate.curvature
    # A step is accepted with a force residual of up to 1e-5 of the squash load. Near an axial limit the axial
    # stiffness is too small for the final Newton iteration to remove that residual, whose lever arm is below the depth.
    peak_tolerance = 1e-5 if abs(load_ratio) > 0.9 else 1e-7
    assert actual.moment.max() <= peak.moment + peak_tolerance * layers.force_scale * layers.depth


@pytest.mark.parametrize(
    ("seed", "load_ratio"),
    [
        pytest.param(240, 0.9999, id="the force is not monotonic at a fixed curvature"),
        pytest.param(159, 0.999, id="the top strain decreases while the moment increases"),
    ],
)
def test_curve_is_solved_just_below_squash_load(seed, load_ratio):
    section = make_random_section(np.random.default_rng(seed))
    layers, N = LayerSolver(section, 10_000), calculate_axial_load(section, load_ratio)
    actual = solve_curve(section, N, 12)
    forces, moments = layers.calculate_forces(actual.top_strain, actual.curvature)
    assert actual.curvature[-1] > 0
    assert forces == pytest.approx(N, abs=1e-5 * layers.force_scale)
    assert actual.moment == pytest.approx(moments, abs=1e-5 * layers.force_scale * layers.depth)


@parametrize_sections
def test_loads_beyond_axial_limits_have_no_solution(section):
    tension, compression = LayerSolver(section).calculate_axial_limits()
    N = [-math.inf, -1.001 * tension, -0.999 * tension, 0.999 * compression, 1.001 * compression, math.inf]
    for loads in N, 5 * N:
        has_solution = [points is not None for points in solve_key_points(section, loads)]
        assert has_solution[:6] == [False, False, True, True, False, False]
    assert [solve_curve(section, force, 5) is not None for force in N] == has_solution[:6]


@parametrize_sections
def test_key_points_are_independent_of_step_count(section):
    N = calculate_axial_load(section, 0.25)
    (points,) = solve_key_points(section, [N])
    for steps in 1, 5, 37, 500:
        actual = solve_curve(section, N, steps)
        assert len(actual.moment) == steps + 1
        assert_same_points(actual.points, points, section)


def test_each_steel_uses_its_yield_and_fracture_strains():
    """Fracture of the layer with the lower fracture strain ends the curve, although another layer is deeper.

    Expected values are calculated in closed form.
    """
    brittle = ElasticPlastic(600, fracture_strain=0.01)
    section = replace(REFERENCE, bars=(Layer(400, 300, brittle), Layer(540, 1000)))
    assert calculate_axial_limits(section)[0] == pytest.approx(300 * 600 + 1000 * 345)
    first, _, end, ultimate_by, _ = solve_key_points(section, [0])[0]
    assert first.curvature * 540 - first.top_strain == pytest.approx(345 / 205000)
    assert (end.curvature * 400 - end.top_strain, ultimate_by) == (pytest.approx(0.01), "bar fracture")


@pytest.mark.parametrize("name", ["rectangle", "round", "hooped", "tube"])
def test_flipped_symmetric_section_has_same_key_points(name):
    section = NAMED_SECTIONS[name]
    loads = [calculate_axial_load(section, load_ratio) for load_ratio in (-0.4, 0.0, 0.5)]
    for pair in zip(solve_key_points(section.flip_vertically(), loads), solve_key_points(section, loads), strict=True):
        assert_same_points(*pair, section)


def test_interaction_diagram_ends_where_all_bars_yield():
    """Expected values are in closed form: the single layer is 240 mm below the centroid."""
    N, M = solve_interaction_diagram(NAMED_SECTIONS["one-sided"], 21)
    assert (N[0], M[0]) == pytest.approx((-3000 * 345, 3000 * 345 * 240), rel=1e-6)
    assert (N[-1], M[-1]) == pytest.approx((400 * 600 * 30 + 3000 * 315, -3000 * 315 * 240), rel=1e-6)


def test_lumped_hinge_force_and_drift_match_closed_form():
    V, drift = calculate_force_drift(solve_curve(REFERENCE, 720e3, 5), 720e3, 1500, 600)
    R = 36.56e-6 * 600 * (1 - 600 / 3000)
    assert (drift[-1], V[-1]) == pytest.approx((R, 527.40e6 / 1500 - 720e3 * R), rel=2e-4)


def test_invalid_sections_and_arguments_raise_errors():
    for section in REFERENCE, HOOPED:
        with pytest.raises(SolverError, match="not a number"):
            solve_curve(section, math.nan)
        with pytest.raises(SolverError, match="needs bars"):
            solve_key_points(replace(section, bars=()), [0])
    with pytest.raises(SolverError, match="twice the span"):
        solve_drift_capacity(REFERENCE, [0], 300, 600)
    with pytest.raises(ValueError, match="at least one step"):
        solve_curve(REFERENCE, 0, 0)
    with pytest.raises(ValueError, match="one axial force"):
        solve_curves([REFERENCE], [0, 1])
    assert solve_curves([], []) == solve_key_points(REFERENCE, []) == []
