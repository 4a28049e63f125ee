"""Biaxial strength. Expected values come from a fibre grid unless a test states otherwise."""

import math
from dataclasses import replace

import numpy as np
import pytest
from section.examples import get_rows, solve_key_points
from section.outlines import (
    CIRCULAR,
    L_SHAPE,
    ONE_SIDED,
    OUTLINES,
    SD390,
    SQUARE,
    FibreGrid,
    make_bar_line,
    make_bar_ring,
    make_random_outline,
    transform_section,
)

from rccheck.section import (
    Bar,
    CrossSection,
    Disc,
    Elastic,
    ElasticPlastic,
    NewRC,
    Parabola,
    Polygon,
    SolverError,
    StressBlock,
    UltimateRule,
    UltimateSurface,
    calculate_axial_limits,
    calculate_resultants,
    solve_biaxial_capacities,
    solve_curve,
    solve_moment_capacities,
)

SECTIONS = OUTLINES | {f"random {seed}": make_random_outline(np.random.default_rng(seed)) for seed in range(12)}
parametrize_sections = pytest.mark.parametrize("section", SECTIONS.values(), ids=SECTIONS)
ACI = UltimateRule(bar_strain=math.inf, factors=((0.0021, 0.65), (0.0051, 0.9)))
GRADE_420 = ElasticPlastic(420, 200000)


def generate_loads(surface, count, seed=0):
    """Return ``count`` axial forces spanning the limits, with random moments of the order of the strength."""
    rng, (tension, compression) = np.random.default_rng(seed), surface.axial_limits
    N = -tension + (tension + compression) * np.linspace(0.002, 0.998, count)
    return N, *rng.normal(size=(2, count)) * 0.05 * compression * surface.section.outline.area**0.5


def solve_capacities(surface, N, M, M_cross):
    return get_rows(solve_biaxial_capacities([surface], [0] * len(N), N, M, M_cross))


def solve_moments_at_angle(surface, N, angle):
    return get_rows(solve_moment_capacities([surface], [0] * len(N), N, angle))


def solve_single_capacity(surface, N, M, M_cross):
    return solve_capacities(surface, [N], [M], [M_cross])[0]


@parametrize_sections
def test_capacity_is_an_ultimate_plane_in_equilibrium_along_load(section):
    surface, grid = UltimateSurface(section), FibreGrid(section)
    loads = generate_loads(surface, 7)
    for N, M, M_cross, capacity in zip(*loads, solve_capacities(surface, *loads), strict=True):
        force, *moments = grid.calculate_forces(capacity.plane)
        assert force == pytest.approx(N, abs=3e-4 * grid.force_scale)
        assert moments == pytest.approx([capacity.M, capacity.M_cross], abs=3e-4 * grid.moment_scale)
        scaled_moments = capacity.centre + capacity.ratio * (np.array([capacity.M, capacity.M_cross]) - capacity.centre)
        assert scaled_moments == pytest.approx([M, M_cross], rel=1e-9)
        bar_utilizations = [
            abs(capacity.plane.calculate_strain(x, y)) / (steel or section.steel).fracture_strain
            for x, y, _, steel in section.bars
        ]
        assert max(*bar_utilizations, capacity.plane.top_strain / section.concrete.crushing_strain) == pytest.approx(1)


@parametrize_sections
@pytest.mark.parametrize("mirror", [1, -1])
def test_ratio_is_invariant_under_rotation_and_reflection(section, mirror):
    angle = np.random.default_rng(len(section.bars)).uniform(0, 2 * np.pi)
    matrix = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * [mirror, 1]
    N, M, M_cross = generate_loads(surface := UltimateSurface(section), 15)
    transformed = solve_capacities(
        UltimateSurface(transform_section(section, matrix)), N, *(matrix @ [M_cross, M])[::-1]
    )
    for actual, expected in zip(transformed, solve_capacities(surface, N, M, M_cross), strict=True):
        # The contour centroid is computed from 180 points, which differ after a rotation.
        assert actual.ratio == pytest.approx(expected.ratio, rel=5e-3 if any(expected.centre) else 1e-5)


@parametrize_sections
def test_load_passes_just_inside_contour_and_fails_just_outside(section):
    surface = UltimateSurface(section)
    for N in generate_loads(surface, 5)[0]:
        points = np.array(surface.solve_contour(N, 17))
        assert (points[:, 0] == points[:, -1]).all()
        # Where a contour overlaps itself near an axial limit, the ray exits before reaching the point.
        assert all(1 - 2e-4 < capacity.ratio < 1.01 for capacity in solve_capacities(surface, [N] * 18, *points))
        middle = points.mean(axis=1, keepdims=True)
        for scale in 0.99, 1.01:
            capacities = solve_capacities(surface, [N] * 18, *(middle + scale * (points - middle)))
            assert all((capacity.ratio < 1) == (scale < 1) for capacity in capacities)


@parametrize_sections
def test_uniaxial_key_points_and_limits_match_surface(section):
    """The uniaxial solver and the interaction surface give the same ultimate points and axial limits.

    The uniaxial section is packed as horizontal bands, and the surface as the polygon's edges.
    """
    surface = UltimateSurface(section)
    N = generate_loads(surface, 9)[0][1:-1]
    for angle in 0, math.pi / 2, 2.5:
        uniaxial = section.to_uniaxial_section(angle)
        assert uniaxial.area == pytest.approx(section.outline.area)
        assert calculate_axial_limits(uniaxial) == pytest.approx(surface.axial_limits)
        for points, (M, M_cross, plane) in zip(
            solve_key_points(uniaxial, N), solve_moments_at_angle(surface, N, angle), strict=True
        ):
            expected = plane.curvature, M * math.cos(angle) + M_cross * math.sin(angle), plane.top_strain
            assert points.ultimate == pytest.approx(expected, rel=1e-4)
        section_curve = solve_curve(uniaxial, N[3], 8)
        for state in zip(section_curve.top_strain[1:], section_curve.curvature[1:], strict=True):
            assert sum(part.force for part in calculate_resultants(uniaxial, *state)) == pytest.approx(N[3], rel=1e-4)


def test_square_column_diagonal_ratio_matches_fibre_analysis():
    """The expected ratio of 0.7516 is from a separate fibre analysis."""
    capacity = solve_single_capacity(UltimateSurface(SQUARE), 0, 330e6, -330e6)
    assert (capacity.ratio, capacity.plane.angle) == pytest.approx((0.7516, -math.pi / 4), rel=2e-4)


def test_l_section_neutral_axis_is_skewed_to_moment():
    surface = UltimateSurface(L_SHAPE)
    capacity = solve_single_capacity(surface, 5e6, 1e9, 0)
    fixed_angle_moment, *_ = solve_moments_at_angle(surface, [5e6], 0)[0]
    assert abs(capacity.plane.angle) > 0.3
    assert 0.95 * fixed_angle_moment > capacity.M


def test_one_sided_section_fails_at_zero_moment_near_tension_limit():
    """Near the tension limit all bars yield, so the expected moment is their yield force times their 240 mm offset."""
    surface, yield_force = UltimateSurface(ONE_SIDED), 4 * 794.2 * 390
    N = -0.9999 * yield_force
    without_moment, with_moment = solve_capacities(surface, [N, N], [0, yield_force * 240], [0, 0])
    assert without_moment.ratio > 100 > 1 > with_moment.ratio
    assert without_moment.centre == pytest.approx((yield_force * 240, 0), abs=1e-3 * yield_force * 240)
    assert solve_single_capacity(surface, 0, 0, 0).ratio == 0


@parametrize_sections
def test_force_at_or_beyond_axial_limit_has_no_contour(section):
    surface = UltimateSurface(section)
    tension, compression = surface.axial_limits
    N = [-1.01 * tension, -tension, 0.0, compression, 1.01 * compression]
    for results in (
        solve_capacities(surface, N, [1] * 5, [1] * 5),
        solve_moments_at_angle(surface, N, 1.0),
        map(surface.solve_contour, N),
    ):
        assert [result is None for result in results] == [True, True, False, True, True]


def test_polygon_with_2000_corners_matches_circle():
    corners = tuple(bar[:2] for bar in make_bar_ring(2000, 400, 0))
    polygonal, load = replace(CIRCULAR, outline=Polygon(corners)), (4e6, 3e8, -5e8)
    assert solve_single_capacity(UltimateSurface(polygonal), *load).ratio == pytest.approx(
        solve_single_capacity(UltimateSurface(CIRCULAR), *load).ratio, rel=2e-5
    )
    assert solve_curve(polygonal.to_uniaxial_section(0.3), 4e6, 4).moment == pytest.approx(
        solve_curve(CIRCULAR.to_uniaxial_section(0.3), 4e6, 4).moment, rel=2e-5, abs=1e3
    )


def make_beam(concrete, steel, area=1500, **overrides):
    return CrossSection(
        Polygon.from_rectangle(300, 500), concrete, make_bar_line(2, (50, 50), (250, 50), area / 2), steel, **overrides
    )


@pytest.mark.parametrize(("area", "factor"), [(1500, 0.9), (2600, None)])
def test_factored_stress_block_matches_closed_form(area, factor):
    """The expected value is ACI 318's Mn = As fy (d − a / 2), with φ determined by the bar strain."""
    a = area * 420 / (0.85 * 28 * 300)
    strain = 0.003 * (450 * 0.85 / a - 1)
    factor = factor or 0.65 + 0.25 * (strain - 0.0021) / 0.003
    capacity = solve_single_capacity(
        UltimateSurface(make_beam(StressBlock(0.85 * 28, 0.85), GRADE_420, area), ACI), 0, 1e8, 0
    )
    expected = factor * area * 420 * (450 - a / 2), factor, strain, a / 0.85
    actual = capacity.M, capacity.plane.factor, capacity.plane.bar_tension, capacity.plane.neutral_axis
    assert actual == pytest.approx(expected)


def test_minimum_moment_is_selected_among_multiple_factored_planes():
    """A T-section has three planes with the same φ Pn, because φ decreases as the neutral-axis depth increases.

    The expected moment is the minimum of the three, found by scanning closed-form expressions over that depth.
    """
    tee = ((0, 0), (250, 0), (250, 500), (1125, 500), (1125, 600), (-875, 600), (-875, 500), (0, 500))
    section = CrossSection(Polygon(tee), StressBlock(23.8, 0.85), (Bar(125, 60, 2000),), GRADE_420)
    c, top = np.linspace(120, 530, 200_000), 600 - section.outline.centroid[1]
    strain, web = 0.003 * (540 / c - 1), 23.8 * 250 * (0.85 * c - 100)
    factor, bar_force = np.interp(strain, (0.0021, 0.0051), (0.65, 0.9)), 2000 * np.minimum(200000 * strain, 420)
    N = factor * (23.8 * 2e5 + web - bar_force)
    M = factor * (23.8 * 2e5 * (top - 50) + web * (top - 50 - 0.85 * c / 2) + bar_force * (540 - top))
    roots = np.flatnonzero(np.diff(N > 3.7e6))
    assert len(roots) == 3
    assert solve_moments_at_angle(UltimateSurface(section, ACI), [3.7e6], 0)[0][0] == pytest.approx(
        M[roots].min(), rel=1e-4
    )


def test_parabola_with_pivot_matches_closed_form():
    """Expected values follow EN 1992-1-1, which limits the strain under uniform compression to 0.002.

    B500 bars then reach 400 MPa, and a fully compressed section has that strain at 3/7 of its depth.
    """
    steel = ElasticPlastic(500, 200000, factor=1 / 1.15)
    section = replace(SQUARE, concrete=Parabola(30, 1 / 1.5), steel=steel, deduct_bar_area=False)
    surface, bar_area = UltimateSurface(section, UltimateRule(bar_strain=math.inf, pivot_strain=0.002)), 12 * 506.7
    assert surface.axial_limits == pytest.approx((bar_area * 500 / 1.15, 20 * 600**2 + bar_area * 400))
    plane = solve_single_capacity(surface, 9e6, 1e7, 1e7).plane
    assert plane.top_strain < 0.0035
    assert plane.top_strain - plane.curvature * 3 / 7 * 600 * 2**0.5 == pytest.approx(0.002)
    axis = 1500 * 500 / 1.15 / (17 / 21 * 300 * 20)
    capacity = solve_single_capacity(
        UltimateSurface(make_beam(section.concrete, steel), UltimateRule(math.inf, 0.002)), 0, 1e8, 0
    )
    assert pytest.approx(1500 * 500 / 1.15 * (450 - 99 / 238 * axis)) == capacity.M


@pytest.mark.parametrize("area", [600, 4000])
def test_elastic_cracked_section_matches_closed_form(area):
    """Expected values are from cracked elastic theory, with n = 15 and allowable stresses of 8 and 215 MPa.

    The bar stress governs for an ``area`` of 600 mm², and the concrete stress for 4,000 mm².
    """
    concrete, steel = Elastic(8, 205000 / 15), ElasticPlastic(215, 205000, fracture_strain=215 / 205000)
    n_rho = 15 * area / (300 * 450)
    x = 450 * (math.sqrt(n_rho**2 + 2 * n_rho) - n_rho)
    surface = UltimateSurface(make_beam(concrete, steel, area))
    capacity = solve_single_capacity(surface, 0, 1e7, 0)
    expected = min(area * 215, 8 * 300 * x / 2) * (450 - x / 3), x
    assert (capacity.M, capacity.plane.neutral_axis) == pytest.approx(expected)
    assert surface.axial_limits == pytest.approx((area * 215, 8 * (300 * 500 + 14 * area)))


ULTIMATE_RULES = {
    "block": (StressBlock(25.5, 0.8), GRADE_420, ACI, lambda strain: 25.5 * (strain > 0.0006)),
    "pivot": (Parabola(60, 1 / 1.5), ElasticPlastic(435, 200000), UltimateRule(math.inf, 0.00229), None),
    "elastic": (
        Elastic(20, 15770),
        ElasticPlastic(390),
        UltimateRule(390 / 205000),
        lambda e: 15770 * np.maximum(e, 0),
    ),
}


@pytest.mark.parametrize(("concrete", "steel", "rule", "stress"), ULTIMATE_RULES.values(), ids=ULTIMATE_RULES)
@pytest.mark.parametrize("name", ["L", "round", "one-sided", "random 1", "random 2"])
def test_forces_are_in_equilibrium_for_each_ultimate_rule(name, concrete, steel, rule, stress):
    section = replace(SECTIONS[name], concrete=concrete, steel=steel)
    surface, grid = UltimateSurface(section, rule), FibreGrid(section)
    loads = generate_loads(surface, 7)
    for N, capacity in zip(loads[0], solve_capacities(surface, *loads), strict=True):
        force, *moments = capacity.plane.factor * grid.calculate_forces(capacity.plane, stress)
        assert force == pytest.approx(N, abs=2e-3 * grid.force_scale)
        assert moments == pytest.approx([capacity.M, capacity.M_cross], abs=2e-3 * grid.moment_scale)


def test_invalid_sections_and_loads_raise_errors():
    for section, reason in ((replace(SQUARE, concrete=NewRC(30)), "softens"), (replace(SQUARE, bars=()), "needs bars")):
        with pytest.raises(SolverError, match=reason):
            UltimateSurface(section)
    with pytest.raises(SolverError, match="finite"):
        solve_single_capacity(UltimateSurface(SQUARE), 0, math.nan, 0)
    with pytest.raises(SolverError, match="has no curve"):
        solve_curve(make_beam(StressBlock(25, 0.85), SD390).to_uniaxial_section(), 0)
    for corners in ((0, 0), (1, 1)), ((0, 0), (1, 1), (2, 2)), ((0, 0), (1, 0), (0, math.inf)):
        with pytest.raises(ValueError, match=r"three corners|no area"):
            Polygon(corners)
    with pytest.raises(ValueError, match="2,000 corners"):
        Polygon(tuple(bar[:2] for bar in make_bar_ring(2001, 400, 0)))
    with pytest.raises(ValueError, match="no area"):
        Disc(0)
    with pytest.raises(ValueError, match="strictly increasing"):
        UltimateRule(factors=((0.005, 0.9), (0.002, 0.65)))
    assert solve_capacities(UltimateSurface(SQUARE), [], [], []) == []
