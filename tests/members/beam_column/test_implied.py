"""Implied demands, round-off and flexure assumptions of beams and columns, against hand calculations."""

import pytest
from support import copy_with_changes, get_nominal_result, get_nominal_results, make_member

BEAM = copy_with_changes(
    type="beam",
    section={"b": 350, "D": 700},
    main_bars={"steel": "SD345", "dt": 60, "top": "5-D25", "bottom": "3-D22"},
    hoops={"bars": "2-D13@150", "steel": "SD295"},
    clear_length=5000,
    loads=[{"V": 100, "M": 100}],
)


def get_check_names(member):
    return [result.check for result in get_nominal_results(member)]


def calculate_flexural_capacity(base, M, **load):
    return get_nominal_result(make_member(base, loads=[{"M": M, **load}]), "section.flexure").capacity


@pytest.mark.parametrize(
    ("changes", "key", "check", "moment"),
    [
        ({}, "V", "section.flexure", 240),
        ({"shear_span": 3000}, "V", "section.flexure", 300),
        ({"shear_span": 3000, "type": "beam"}, "V", "section.flexure", 300),
        ({}, "V_cross", "section.flexure.cross", 240),
    ],
)
def test_shear_and_span_imply_moment(changes, key, check, moment):
    result = get_nominal_result(make_member(loads=[{key: -100}], **changes), check)
    assert result.demand == moment


def test_implied_moments_combine_biaxially_and_zero_moment_is_explicit():
    implied = get_nominal_result(make_member(loads=[{"V": 100, "V_cross": 50}]), "section.flexure.biaxial")
    explicit = get_nominal_result(make_member(loads=[{"M": 240, "M_cross": 120}]), "section.flexure.biaxial")
    assert implied.ratio == pytest.approx(explicit.ratio)
    beam = make_member(type="beam", loads=[{"V": 100, "M": 0, "V_cross": 100, "M_cross": 0}])
    assert get_nominal_result(beam, "section.flexure").demand == 0
    assert "section.flexure.cross" not in get_check_names(beam)


def test_column_shear_proves_a_moment_at_the_other_end():
    """100 kN over 2.4 m needs end moments that sum to 240 kN·m."""
    result = get_nominal_result(make_member(loads=[{"V": 100, "M": 40}]), "section.flexure")
    assert (result.demand, result.values["end"]) == (200, "far")


def test_missing_moment_acts_on_weaker_face():
    result = get_nominal_result(make_member(BEAM, shear_span=2000, loads=[{"V": 100}]), "section.flexure")
    assert result.capacity == calculate_flexural_capacity(BEAM, 1) < calculate_flexural_capacity(BEAM, -1)
    assert "upper bound" in result.warnings[-1]


@pytest.mark.parametrize(("V", "demand", "status"), [(10, 60, "pass"), (100, 600, "unchecked"), (900, 675, "fail")])
def test_beam_moment_is_bounded_by_shear_times_length_and_an_eighth_of_it(V, demand, status):
    result = get_nominal_result(make_member(BEAM, clear_length=6000, loads=[{"V": V}]), "section.flexure")
    assert (result.demand, result.status) == (demand, status)


@pytest.mark.parametrize(
    ("load", "expected_checks"),
    [
        ({"ductility": 1}, []),
        ({"ductility": 1.01}, ["shear.margin"]),
        ({"drift": "1/1000"}, []),
        ({"drift": "-1/50"}, ["shear.margin"]),
        ({"ductility": 2, "M_cross": 50}, ["shear.margin.cross"]),
        ({"drift": "1/50", "M": 50, "M_cross": 50}, ["shear.margin", "shear.margin.cross"]),
    ],
)
def test_yielding_requires_shear_margin_in_each_loaded_plane(load, expected_checks):
    assert [name for name in get_check_names(make_member(loads=[load])) if "margin" in name] == expected_checks


@pytest.mark.parametrize("M", [100, -100])
def test_margin_demand_is_independent_of_moment_sign(M):
    loads = [{"V": 100, "M": M, "ductility": 2}]
    sagging, hogging = calculate_flexural_capacity(BEAM, 1), calculate_flexural_capacity(BEAM, -1)
    result = get_nominal_result(make_member(BEAM, loads=loads), "shear.margin")
    assert result.demand == pytest.approx((sagging + hogging) / 5)
    assert result.values["tension_face"] == "bottom"
    cantilever = make_member(BEAM, shear_span=2000, loads=loads, checks__shear={"margin": 1.2})
    assert get_nominal_result(cantilever, "shear.margin").demand == pytest.approx(1.2 * hogging / 2)


@pytest.mark.parametrize("check", ["section.drift", "ductility"])
@pytest.mark.parametrize(("M", "span"), [(300, 3000), (900, 4000)])
def test_longer_load_span_is_also_checked(check, M, span):
    loads = [{"N": 3000, "V": 100, "M": M, "ductility": 2, "drift": "1/100"}]
    capacities = [
        get_nominal_result(make_member(shear_span=shear_span, loads=loads), check).capacity
        for shear_span in (2000, span)
    ]
    assert get_nominal_result(make_member(clear_length=4000, loads=loads), check).capacity == pytest.approx(
        min(capacities)
    )


def test_central_bar_layer_resists_moment_of_either_sign():
    bars = {"steel": 300, "layers": [{"bars": "600 mm2", "depth": 100}]}
    slab = copy_with_changes(BEAM, section={"b": 1000, "D": 200}, main_bars=bars, hoops=None)
    # T = 180 kN, and the parabola's force is 0.81 fc b x, at 0.416 x.
    expected = 180 * (100 - 0.416 * 180e3 / (0.81 * 30 * 1000)) / 1e3
    assert (calculate_flexural_capacity(slab, 5), calculate_flexural_capacity(slab, -5)) == pytest.approx(
        (expected, expected), rel=0.002
    )
    assert get_nominal_result(make_member(slab), "shear").values["d"] == 100


def test_slab_bars_alone_resist_hogging_and_define_shear_depth():
    tee = copy_with_changes(BEAM, section__flange={"width": 1500, "thickness": 150}, main_bars__top=None)
    hogging = make_member(tee, main_bars__slab={"bars": "8-D13", "depth": 50}, loads=[{"V": 50, "M": -100}])
    assert {result.status for result in get_nominal_results(hogging)} == {"pass"}
    assert [get_nominal_result(hogging, "shear").values[name] for name in ("d", "at")] == pytest.approx(
        [650, 8 * 126.7]
    )
    assert calculate_flexural_capacity(tee, -100) == 0


@pytest.mark.parametrize(
    ("load", "settings"),
    [
        ({"V": 50, "M": -0.01}, {}),
        ({"V": 50, "M": 50, "V_cross": 1e-9, "M_cross": -1e-9}, {}),
        ({"N": -0.01, "V": 50, "M": 50}, {"methods": ("aij-a",)}),
        ({"N": -100, "V": 0.01, "M": 50}, {"methods": ("aij-a",)}),
    ],
)
def test_round_off_causes_no_failed_or_unchecked_result(load, settings):
    results = get_nominal_results(make_member(BEAM, main_bars__top=None, loads=[load]), strict=True, **settings)
    assert {result.status for result in results} <= {"pass", "info"}


def test_cross_round_off_keeps_drift_in_range():
    result = get_nominal_result(
        make_member(loads=[{"N": 500, "M": 100, "M_cross": 1e-6, "drift": "1/500"}]), "section.drift"
    )
    assert result.in_range


@pytest.mark.parametrize(
    ("changes", "expected_text"),
    [
        # 0.56 √30 × 350 × 700² / 6 = 87.7 kN·m
        ({"main_bars__bottom": "2-D13"}, "below the cracking moment, 87.67 kN·m"),
        (
            {"main_bars__bottom": ["5-D41", "5-D41"], "main_bars__top": "2-D13", "main_bars__steel": "SD490"},
            "before the deepest bars yield",
        ),
        ({"clear_length": 1399}, "shorter than 2 D"),
        ({"clear_length": None, "shear_span": 690}, "shorter than 2 D"),
        ({"clear_length": 17600}, "longer than 50 times"),
    ],
)
def test_beam_violating_flexure_assumptions_is_out_of_range(changes, expected_text):
    result = get_nominal_result(make_member(BEAM, **changes), "section.flexure")
    assert not result.in_range
    assert any(expected_text in warning for warning in result.warnings)
    assert get_nominal_result(make_member(BEAM, type="column", **changes), "section.flexure").in_range


def test_flange_restrains_long_beam_and_changes_section_modulus():
    tee = copy_with_changes(BEAM, section__flange={"width": 1400, "thickness": 200}, clear_length=17600)
    assert get_nominal_result(make_member(tee), "section.flexure").in_range
    # A = 455,000; the centroid is 234.6 below the top; I = 1.7770e10.
    assert make_member(tee).layout.calculate_section_modulus(-1) == pytest.approx(1.7770e10 / 234.6, rel=0.001)


def test_aci_waives_concrete_strength_limit_for_beams_only():
    def calculate_concrete_shear(member_type):
        member = make_member(type=member_type, concrete__fc=100, loads=[{"V": 100, "M": 100}])
        return get_nominal_result(member, "shear", methods=("aci-318-19",)).values["Vc"]

    assert calculate_concrete_shear("column") / calculate_concrete_shear("beam") == pytest.approx(8.3 / 10)


@pytest.mark.parametrize(
    ("N", "hoops", "in_range"), [(4000, "4-D13@100", True), (5000, "4-D13@100", False), (5000, "2-D13@200", True)]
)
def test_ec2_struts_are_out_of_range_under_heavy_compression(N, hoops, in_range):
    column = make_member(hoops__bars=hoops, hoops__steel="SD390", loads=[{"N": N, "V": 100, "M": 100}])
    assert get_nominal_result(column, "shear", methods=("ec2-2004",)).in_range == in_range


def test_singly_reinforced_beam_margin_assumes_midspan_hinge():
    """A simply supported beam with Mu at midspan has V = 2 Mu / L."""
    bars = {"steel": 345, "dt": 60, "bottom": "5-D25"}
    beam = make_member(type="beam", main_bars=bars, clear_length=6000, loads=[{"V": 50, "M": 150, "ductility": 2}])
    assert get_nominal_result(beam, "shear.margin").demand == pytest.approx(
        2 * get_nominal_result(beam, "section.flexure").capacity / 6
    )
