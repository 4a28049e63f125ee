"""ACI 318-19 rules that no published example covers. Expected values are calculated in the tests."""

import math

import pytest
from support import COLUMN, SAMPLES, copy_with_changes, get_result, get_results, make_member, run_rccheck

from rccheck.checks.settings import Settings
from rccheck.pipeline.checking import check_member

TIED_COLUMN = copy_with_changes(COLUMN, code="aci-318-19", bracing="braced", hoops__cross_legs=4)
BEAM = {
    "name": "G",
    "type": "beam",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "section": {"b": 400, "D": 700},
    "main_bars": {"steel": 420, "dt": 60, "top": "3-T20", "bottom": "4-T20"},
    "hoops": {"bars": "2-T10@150", "steel": 420},
    "clear_length": 6000,
    "loads": [{"V": 150, "M": 200}],
}
CIRCULAR = {"section": {"diameter": 600}, "main_bars": {"steel": 420, "cover": 40, "ring": "12-T25"}}
L_SECTION = {
    "section": {"outline": [[0, 0], [900, 0], [900, 300], [300, 300], [300, 900], [0, 900]]},
    "main_bars": {
        "steel": 420,
        "lines": [
            {"bars": "6-T25", "from": [60, 60], "to": [840, 60]},
            {"bars": "5-T25", "from": [60, 216], "to": [60, 840]},
            {"bars": "1-T25", "from": [240, 840]},
            {"bars": "1-T25", "from": [840, 240]},
        ],
    },
}
BUCKLING_CONSTANT = 0.75 * math.pi**2 * 0.4 * 4700 * 30**0.5 * 600**4 / 12 / 1.6 / 1e3
"""The product 0.75 Pc l0² for ``TIED_COLUMN``, in kN·mm². Dividing it by l0² gives the reduced critical load."""


def get_failed_checks(member):
    return {result.check for result in get_results(member) if result.status == "fail"}


def get_flexure_result(check="section.flexure", length=7000, **load):
    return get_result(make_member(TIED_COLUMN, clear_length=length, loads=[load]), check)


def get_combination_names(*kinds, **changes):
    beam = make_member(BEAM, loads=[{"kind": kind, "M": 9} for kind in kinds], **changes)
    return [load.name for load in beam.loads if not load.service]


def test_sample_passes_in_strict_mode():
    assert run_rccheck(SAMPLES / "aci-us-units.yaml", "--strict").exit_code == 0


def test_load_combinations_match_table_5_3_1():
    assert get_combination_names("dead", "live") == ["1.4D", "1.2D + 1.6L"]
    assert set(get_combination_names("dead", "live", "seismic")[2:]) == {
        f"{dead} {sign} E{live}" for sign in "+-" for dead, live in (("1.2D", " + L"), ("1.2D", ""), ("0.9D", ""))
    }
    all_names = get_combination_names(
        "dead", "live", "snow", "roof", "wind", code={"name": "aci-318-19", "half_live": True}
    )
    assert {"1.2D + 1.6L + 0.5Lr", "1.2D + 1.6S + 0.5L", "1.2D + 1.6Lr - 0.5W", "0.9D - W"} < set(all_names)
    assert "1.2D + W + 0.5L + 0.5S" in all_names


def test_slender_column_has_minimum_moment_in_both_planes():
    expected = 3000 * 0.033 / (1 - 3000 * 7000**2 / BUCKLING_CONSTANT)
    for check in "section.flexure", "section.flexure.cross":
        assert get_flexure_result(check, N=3000).demand == pytest.approx(expected)


def test_short_column_has_no_minimum_moment():
    results = get_results(make_member(TIED_COLUMN, loads=[{"N": 3000}]))
    assert "section.flexure" not in {result.check for result in results}


def test_magnifier_above_limit_fails_and_reports_demand():
    result = get_flexure_result(length=9000, N=2500, M=100)
    assert result.demand == pytest.approx(100 / (1 - 2500 * 9000**2 / BUCKLING_CONSTANT))
    stability = get_flexure_result("section.stability", length=9000, N=2500, M=100)
    assert (stability.status, stability.demand, stability.capacity) == ("fail", pytest.approx(result.demand / 100), 1.4)


def test_buckling_fails_uniaxial_and_biaxial_flexure():
    load = {"N": 1.01 * BUCKLING_CONSTANT / 12000**2, "M": 10, "M_cross": 10}
    for check in "section.flexure", "section.flexure.biaxial":
        assert get_flexure_result(check, 12000, **load).status == "fail"


def test_column_without_length_is_unchecked_unless_second_order_is_disabled():
    assert get_flexure_result(length=None, N=1000).status == "unchecked"
    column = make_member(TIED_COLUMN, clear_length=None, checks__section__second_order=False)
    assert (get_result(column, "section.flexure").demand, get_result(column, "section.flexure").status) == (620, "pass")


def test_larger_end_moment_governs_unless_opposite_face_is_weaker():
    assert get_flexure_result(length=3000, N=1000, M=50, M_far=-400).demand == 400
    asymmetric_column = make_member(TIED_COLUMN, main_bars__bottom="6-D32", loads=[{"N": 10, "M": 700, "M_far": -650}])
    result = get_result(asymmetric_column, "section.flexure")
    assert (result.demand, result.values["tension_face"], result.status) == (650, "top", "fail")


def test_far_end_moment_is_ignored_for_sway_column_slenderness():
    column = make_member(TIED_COLUMN, effective_length=7000, loads=[{"N": 2000, "M": 100, "M_far": -300}])
    assert get_result(column, "section.flexure").demand == pytest.approx(300 / (1 - 2000 * 7000**2 / BUCKLING_CONSTANT))
    assert any("M_far is ignored" in notice.message for notice in check_member(column, Settings()).notices)


def test_slender_cross_plane_is_unchecked_with_bars_given_as_areas():
    bars = {"steel": 420, "dt": 65, "top": "3000 mm2", "bottom": "3000 mm2"}
    column = make_member(TIED_COLUMN, main_bars=bars, clear_length=6000, loads=[{"N": 1000, "M": 100}])
    assert get_result(column, "section.flexure.cross").status == "unchecked"


@pytest.mark.parametrize(("pitch", "factor"), [(60, 0.85 * 0.75), (100, 0.8 * 0.65)])
def test_spiral_factors_apply_only_with_conforming_pitch(pitch, factor):
    steel_area = 12 * math.pi * 25**2 / 4
    squash_load = 0.85 * 30 * (math.pi * 300**2 - steel_area) + 420 * steel_area
    column = make_member(TIED_COLUMN, **CIRCULAR, hoops={"steel": 420, "bars": f"T12@{pitch}", "spiral": True})
    assert get_result(column, "section.axial").capacity == pytest.approx(factor * squash_load / 1e3, rel=1e-3)


def test_circular_column_shear_matches_closed_form():
    column = make_member(TIED_COLUMN, **CIRCULAR, hoops={"steel": 420, "bars": "T12@100"}, loads=[{"N": 900, "V": 99}])
    concrete = (0.17 * 30**0.5 + 900e3 / (6 * math.pi * 300**2)) * 600 * 480
    expected = 0.75 * (concrete + 2 * 113.1 * 420 * 480 / 100) / 1e3
    assert get_result(column, "shear").capacity == pytest.approx(expected, rel=1e-3)


def test_shear_without_stirrups_includes_size_effect():
    expected = 0.75 * 0.66 * (2 / 3.56) ** 0.5 * (1256.6 / 256e3) ** (1 / 3) * 30**0.5 * 256
    assert get_result(make_member(BEAM, hoops=None), "shear").capacity == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("utilizations", "expected"), [((0.9, 0.3), 0.9), ((0.9, 0.9), 1.2)])
def test_biaxial_shear_follows_interaction_rule(utilizations, expected):
    strength = get_result(make_member(TIED_COLUMN), "shear").capacity
    load = {"N": 1800, "V": utilizations[0] * strength, "V_cross": utilizations[1] * strength}
    assert get_result(make_member(TIED_COLUMN, loads=[load]), "shear.biaxial").ratio == pytest.approx(expected)


def test_deep_beam_is_checked_and_needs_side_bars():
    deep_beam = make_member(BEAM, clear_length=2800)
    assert [get_result(deep_beam, check).in_range for check in ("shear", "section.flexure")] == [True, True]
    assert get_result(deep_beam, "detailing.min_horizontal_steel").status == "fail"


def test_outer_leg_resists_torsion_and_its_shear_share():
    result = get_result(make_member(BEAM, loads=[{"V": 300, "M": 20, "T": 40}]), "torsion")
    torsion_area = 40e6 / (0.75 * 1.7 * 310 * 610 * 420)
    shear_area = (300e3 / 0.75 - 0.17 * 30**0.5 * 400 * 640) / (420 * 640 * 2)
    assert result.values["governs"] == "leg"
    assert result.ratio == pytest.approx((torsion_area + shear_area) * 150 / 78.54, rel=1e-3)


def test_torsion_fails_when_flexural_utilization_is_high():
    beam = make_member(BEAM, loads=[{"V": 50, "M": 280, "T": 25}])
    result = get_result(beam, "torsion")
    assert get_result(beam, "section.flexure").status == "pass"
    assert (result.status, result.values["governs"]) == ("fail", "bars")


@pytest.mark.parametrize(("hoops", "status"), [(None, "fail"), ({"steel": 420, "ratio": "1%"}, "unchecked")])
def test_torsion_requires_closed_hoop(hoops, status):
    assert get_result(make_member(BEAM, hoops=hoops, loads=[{"M": 9, "T": 30}]), "torsion").status == status


@pytest.mark.parametrize(
    ("base", "changes", "violated_rule"),
    [
        (BEAM, {}, None),
        (TIED_COLUMN, {}, None),
        (BEAM, {"main_bars__bottom": "3-T12", "loads": [{"M": 70}]}, "min_steel"),
        # 4/3 of the required area
        (BEAM, {"main_bars__bottom": "3-T12", "loads": [{"M": 55}]}, None),
        (BEAM, {"main_bars__bottom": ["4-T36", "4-T36"]}, "max_steel"),
        (BEAM, {"main_bars__bottom": "7-T25"}, "bar_spacing"),
        (BEAM, {"main_bars__bottom": "2-T32", "main_bars__steel": 550}, "bar_spacing"),
        (BEAM, {"hoops__bars": "2-T6@200", "loads": [{"V": 100, "M": 9}]}, "min_hoops"),
        (BEAM, {"hoops__bars": "2-T12@330"}, "hoop_spacing"),
        (BEAM, {"hoops__bars": "3-T16@200", "loads": [{"V": 600, "M": 9}]}, "hoop_spacing"),
        (BEAM, {"hoops__bars": "2-T16@150", "loads": [{"V": 600, "M": 9}]}, "leg_spacing"),
        (BEAM, {"loads": [{"M": 9, "T": 25}]}, "bar_spacing"),  # no side bars
        (TIED_COLUMN, {"section": {"b": 800, "D": 800}, "hoops__bars": "4-D13@100"}, "min_steel"),
        (TIED_COLUMN, {"hoops__cross_legs": None}, "leg_spacing"),
        (TIED_COLUMN, {"hoops__bars": "4-D13@420", "loads": [{"N": 900}]}, "hoop_spacing"),
        # no shear, so no d / 2 limit
        (TIED_COLUMN, {"hoops__bars": "4-D13@390", "loads": [{"N": 900}]}, None),
        (TIED_COLUMN, {"hoops__bars": "4-T8@100", "loads": [{"N": 900}]}, "hoop_size"),
        (TIED_COLUMN, {"hoops": None, "loads": [{"N": 900}]}, "hoop_size"),
    ],
)
def test_only_violated_detailing_rule_fails(base, changes, violated_rule):
    expected = {f"detailing.{violated_rule}"} if violated_rule else set()
    assert get_failed_checks(make_member(base, **changes)) - {"detailing.cover"} == expected


def test_beam_relying_on_compression_bars_requires_ties():
    bars = {"steel": 420, "dt": 60, "top": "4-T28", "bottom": ["4-T32", "3-T32"]}
    beam = make_member(BEAM, main_bars=bars, hoops__bars="4-T8@150", loads=[{"M": 900}])
    assert get_failed_checks(beam) == {"detailing.hoop_size", "detailing.cover"}


def test_outline_section_is_checked_or_reported_as_unchecked():
    column = make_member(
        TIED_COLUMN, **L_SECTION, hoops__cross_legs=None, loads=[{"N": 900, "M": 200, "V": 90, "T": 30}]
    )
    statuses = {result.check: result.status for result in get_results(column)}
    assert (statuses["shear"], statuses["torsion"]) == ("unchecked", "unchecked")
    assert (statuses["section.flexure.biaxial"], statuses["detailing.bar_spacing"]) == ("pass", "unchecked")
