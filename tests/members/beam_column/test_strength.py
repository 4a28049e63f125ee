import math

import pytest
from support import copy_with_changes, get_nominal_result, make_member

from rccheck import section as solver

# The manual's reference case; its expected values come from an independent implementation.
REFERENCE = copy_with_changes(
    section={"b": 400, "D": 600},
    main_bars={"steel": 345, "dt": 60, "top": "2028 mm2", "bottom": "2028 mm2"},
    loads=[{"N": 720, "M": 500, "curvature_ductility": 4}],
)
ONE_SIDED = copy_with_changes(REFERENCE, type="beam", main_bars__top=None)
TEE = copy_with_changes(ONE_SIDED, section__flange={"width": 1600, "thickness": 150}, main_bars__top="4-D25")


def test_reference_section_matches_independent_implementation():
    flexure = get_nominal_result(make_member(REFERENCE), "section.flexure")
    keys = ("yield_moment", "yield_curvature", "ultimate_moment", "ultimate_curvature")
    assert [flexure.values[key] for key in keys] == pytest.approx([492.09, 5.132e-6, 527.40, 36.56e-6], rel=2e-4)
    assert (flexure.capacity, flexure.basis) == (pytest.approx(527.40, abs=0.01), "analysis")
    assert get_nominal_result(make_member(REFERENCE), "section.curvature_ductility").capacity == pytest.approx(
        36.56 / 5.132, rel=3e-4
    )


def test_axial_strength_is_squash_load_or_bar_yield_force():
    squash = (30 * (400 * 600 - 4056) + 345 * 4056) / 1000
    assert get_nominal_result(make_member(REFERENCE), "section.axial").capacity == pytest.approx(0.8 * squash)
    without_limits = make_member(REFERENCE, checks__section__limits=False)
    assert get_nominal_result(without_limits, "section.axial").capacity == pytest.approx(squash)
    assert get_nominal_result(make_member(REFERENCE, loads=[{"N": -1}]), "section.axial").capacity == pytest.approx(
        345 * 4.056
    )


@pytest.mark.parametrize("N", [9000, -1500])
def test_axial_force_beyond_capacity_fails_flexure_with_zero_capacity(N):
    flexure = get_nominal_result(make_member(REFERENCE, loads=[{"N": N, "M": 0}]), "section.flexure")
    assert (flexure.status, flexure.capacity, flexure.ratio) == ("fail", 0, None)
    assert "cannot carry" in flexure.warnings[-1]


def test_unreinforced_face_fails_flexure_and_shear_uses_deepest_bars():
    beam = make_member(ONE_SIDED, loads=[{"V": 10, "M": -1}])
    assert (get_nominal_result(beam, "section.flexure").status, get_nominal_result(beam, "shear").values["d"]) == (
        "fail",
        60,
    )


def test_moment_below_envelope_minimum_fails():
    # 600 kN of tension in bars 240 mm below the centroid: nearly 144 kN·m is needed to balance it.
    def make_loaded_beam(**load):
        return make_member(ONE_SIDED, loads=[{"N": -600, **load}])

    assert get_nominal_result(make_loaded_beam(M=160), "section.flexure").status == "pass"
    below_minimum = get_nominal_result(make_loaded_beam(M=50), "section.flexure")
    assert (below_minimum.status, below_minimum.capacity) == ("fail", 0)
    assert "outside the N-M envelope" in below_minimum.warnings[-1]
    axial_only = get_nominal_result(make_loaded_beam(), "section.axial")
    assert (axial_only.status, axial_only.ratio) == ("fail", None)


def test_slender_column_is_out_of_range_under_high_compression():
    def is_in_range(N, length):
        column = make_member(REFERENCE, clear_length=length, bracing="braced", loads=[{"N": N, "M": 1}])
        return get_nominal_result(column, "section.flexure").in_range

    assert [is_in_range(721, 6001), is_in_range(719, 6001), is_in_range(721, 6000)] == [False, True, True]


def test_t_beam_in_sagging_matches_parabola_rectangle_block():
    # The block's force is 17/21 fc b x, at 99/238 x from the top; x lies within the flange.
    force = 6000 * 345
    x = force / (17 / 21 * 30 * 1600)
    flexure = get_nominal_result(
        make_member(TEE, main_bars__top=None, main_bars__bottom="6000 mm2", loads=[{"M": 1}]), "section.flexure"
    )
    assert flexure.values["ultimate_by"] == "concrete crushing"
    assert flexure.capacity == pytest.approx(force * (540 - 99 / 238 * x) / 1e6)


def test_slab_bars_count_only_in_hogging_and_shear_uses_web():
    def calculate_capacity(check, M, **changes):
        return get_nominal_result(make_member(TEE, loads=[{"V": 100, "M": M}], **changes), check).capacity

    slab = {"main_bars__slab": {"bars": "1000 mm2", "depth": 60, "steel": 295}}
    as_top_bars = {"main_bars__top": f"{2026.8 + 1000 * 295 / 345} mm2", "section__flange": None}
    assert calculate_capacity("section.flexure", -1, **slab) == pytest.approx(
        calculate_capacity("section.flexure", -1, **as_top_bars)
    )
    assert calculate_capacity("section.flexure", 1, **slab) == calculate_capacity("section.flexure", 1)
    assert calculate_capacity("shear", -1, **slab) == calculate_capacity("shear", -1, section__flange=None)


def test_confining_stress_of_hoops_and_tube_matches_closed_form():
    core = 600 - 2 * (65 - (25.4 + 12.7) / 2)
    volume = 4 * 126.7 * 2 * core / (100 * core**2)
    hoop_stress = 0.5 * volume * 295 * 12.7 / (core / 3) * (1 - 100 / (2 * core))
    assert get_nominal_result(make_member(concrete__model="newrc"), "section.flexure").values[
        "sigma_re"
    ] == pytest.approx(hoop_stress)
    tubed = make_member(concrete__model="newrc", tube={"thickness": 9, "steel": 300})
    assert get_nominal_result(tubed, "section.flexure").values["sigma_re"] == pytest.approx(2 * 81 * 609 * 300 / 600**3)


@pytest.mark.parametrize(
    ("changes", "expected_text", "in_range"),
    [
        ({"main_bars__steel": "KSS785"}, "menegotto-pinto", True),
        ({"tube": {"thickness": 9, "steel": 300}}, "not counted", True),
        ({"concrete": {"fc": 110, "model": "newrc"}}, "W is limited", False),
        ({"checks__section__steel_factor": 1.15}, "multiplies the strength", False),
    ],
)
def test_material_limitations_produce_warnings(changes, expected_text, in_range):
    flexure = get_nominal_result(make_member(**changes), "section.flexure")
    assert expected_text in " ".join(flexure.warnings)
    assert flexure.in_range is in_range


def test_ring_takes_its_weakest_rotation():
    """The expected value is the lower of two sections built here: with a bar at the extreme fibre, and turned 30°."""

    def solve_peak_moment(turn):
        depths = sorted(350 - 280 * math.cos(math.radians(turn + 60 * index)) for index in range(6))
        layers = tuple(solver.Layer(depth, 1140.0) for depth in depths)
        section = solver.Section(
            (solver.Circle(700.0, 350.0),), solver.Parabola(30.0), layers, solver.ElasticPlastic(345.0)
        )
        return solver.solve_key_point_arrays([section], [0], 1800e3).get_row(0).peak.moment / 1e6

    moments = solve_peak_moment(0), solve_peak_moment(30)
    pier = make_member(section={"diameter": 700}, main_bars={"steel": "SD345", "dt": 70, "ring": "6-D38"}, hoops=None)
    assert max(moments) > 1.01 * min(moments)
    assert get_nominal_result(pier, "section.flexure").capacity == pytest.approx(min(moments), rel=1e-3)
