"""Beams and columns with a steel shape. Expected values are explicit hand calculations."""

import pytest
from support import SAMPLES, copy_with_changes, get_nominal_result, get_nominal_results, make_member, run_rccheck

import rccheck as api
from rccheck import section as solver
from rccheck.core.diagnostics import InputError

SRC_COLUMN = {
    "name": "S1",
    "type": "column",
    "concrete": {"fc": 24},
    "section": {"b": 600, "D": 700},
    "main_bars": {"steel": "SD345", "dt": 60, "top": "2000 mm2", "bottom": "2000 mm2"},
    "hoops": {"ratio": "0.3%", "steel": 300},
    "steel_shape": {"shape": "H-400x200x10x20", "fy": 300},
    "clear_length": 2000,
    "loads": [{"N": 1000, "V": 500, "M": 500}],
}
WITH_BAR_COUNTS = copy_with_changes(
    SRC_COLUMN, main_bars__top="4-D25", main_bars__bottom="4-D25", hoops={"bars": "D13@100", "steel": 300}
)
SM = (200 * 20 * 380 + 10 * 360**2 / 4) * 300 / 1e6
SQ = 10 * 360 * 300 / 3**0.5 / 1e3
WITHOUT_LIMITS = {"checks__section__limits": False, "checks__shear__limits": False}


def calculate_capacity(check, **changes):
    return get_nominal_result(make_member(SRC_COLUMN, **changes), check).capacity


def calculate_rc_capacity(check, **changes):
    return calculate_capacity(check, steel_shape=None, **changes)


def test_column_flexure_adds_plastic_moment_to_rc_formula():
    rM = (0.8 * 2000 * 345 * 700 + 0.5 * 1e6 * 700 * (1 - 1e6 / (600 * 700 * 24))) / 1e6
    assert calculate_capacity("section.flexure", **WITHOUT_LIMITS) == pytest.approx(rM + SM)


@pytest.mark.parametrize(("M", "at"), [(300, 2000), (-300, 900)])
def test_beam_flexure_uses_tension_face_bars(M, at):
    capacity = calculate_capacity("section.flexure", type="beam", main_bars__top="900 mm2", loads=[{"M": M}])
    assert capacity == pytest.approx(0.9 * at * 345 * 640 / 1e6 + SM)


def test_material_factors_apply_to_steel_shape():
    factors = {"checks__section__concrete_factor": 0.5, "checks__section__steel_factor": 0.8}
    rM = (0.8 * 2000 * 276 * 700 + 0.5 * 1e6 * 700 * (1 - 1e6 / (600 * 700 * 12))) / 1e6
    assert calculate_capacity("section.flexure", **WITHOUT_LIMITS, **factors) == pytest.approx(rM + 0.8 * SM)


@pytest.mark.parametrize(("member_type", "N"), [("beam", -900), ("column", 9800)])
def test_flexure_is_limited_to_rc_section_plus_shape(member_type, N):
    changes = {"type": member_type, "loads": [{"N": N, "M": 100}]}
    result = get_nominal_result(make_member(SRC_COLUMN, **changes), "section.flexure")
    assert result.capacity == pytest.approx(calculate_rc_capacity("section.flexure", **changes) + SM)
    assert result.capacity < calculate_capacity("section.flexure", **changes, **WITHOUT_LIMITS)
    assert result.in_range is (N < 0.4 * 600 * 700 * 24 / 1e3)


@pytest.mark.parametrize(
    ("H", "n", "low", "high"), [(315, 0.39, 1.045, 1.055), (500, 0, 0.8, 1), (500, -0.1, 0.4, 0.8)]
)
def test_superposition_is_bounded_relative_to_fibre_analysis(H, n, low, high):
    N, web = n * 600 * 700 * 24, H - 64
    layers = [(60, 2000), (366 - H / 2, 300 * 32), (334 + H / 2, 300 * 32), (640, 2000)]
    layers += [(350 + web * (index - 9.5) / 20, 19 * web / 20) for index in range(20)]
    bars = tuple(solver.Layer(*layer) for layer in sorted(layers))
    composite_section = solver.Section(
        (solver.Rectangle(600, 0, 700),), solver.Parabola(24), bars, solver.ElasticPlastic(345)
    )
    shape = {"shape": f"H-{H}x300x19x32", "fy": 345}
    capacity = calculate_capacity("section.flexure", steel_shape=shape, loads=[{"N": N / 1e3, "M": 9}])
    assert (
        low < capacity * 1e6 / solver.solve_key_point_arrays([composite_section], [0], N).get_row(0).peak.moment < high
    )


@pytest.mark.parametrize("M", [9, -9])
def test_non_yielding_shape_is_limited_by_strain_compatibility(M):
    # At a top strain of 0.35% and xn = 350 mm, the parabola-rectangle gives 17/21 fc b xn at 99/238 xn. Both
    # bar rows yield; the flanges, 140 mm from the axis, are at 0.14%, or 287 MPa (fy = 440 MPa).
    block, flange = 17 / 21 * 24 * 600 * 350, 205000 * 0.0014
    displaced = 24 * (1 - (1 - 0.0014 / 0.002) ** 2)
    N = block - 2000 * 24 - 6000 * displaced
    moment = block * 350 * (1 - 99 / 238) + 2000 * (2 * 345 - 24) * 290 + 6000 * (2 * flange - displaced) * 140
    shape = {"shape": "H-300x300x10x20", "fy": 440, "lattice": {"area": 500, "angle": 45}}
    result = get_nominal_result(
        make_member(SRC_COLUMN, steel_shape=shape, loads=[{"N": N / 1e3, "M": M}]), "section.flexure"
    )
    assert (result.capacity, result.in_range) == (pytest.approx(1.05 * moment / 1e6, rel=1e-3), True)


def test_column_without_hoops_is_out_of_range_in_shear():
    result = get_nominal_result(make_member(SRC_COLUMN, hoops=None, steel_shape__shape="H-400x400x10x20"), "shear")
    assert result.values["Qc"] == pytest.approx(600 * 560 * 2 * 1.2 / 3 / 1e3)
    assert not result.in_range


@pytest.mark.parametrize("N", [-1500, 11500])
def test_flexural_capacity_is_zero_beyond_rc_axial_strength(N):
    result = get_nominal_result(make_member(SRC_COLUMN, loads=[{"N": N, "M": 10}]), "section.flexure")
    assert (result.capacity, result.status) == (0, "fail")


@pytest.mark.parametrize(("width", "stress"), [(200, 1.5 * 1.2 + 0.45), (480, 2 * 0.2 * 1.2 + 0.9)])
def test_shear_adds_web_to_minimum_of_cracking_and_splitting(width, stress):
    capacity = calculate_capacity("shear", steel_shape__shape=f"H-400x{width}x10x20", **WITHOUT_LIMITS)
    assert capacity == pytest.approx(600 * 560 * stress / 1e3 + SQ)


def test_long_span_limits_concrete_and_steel_shear_contributions():
    changes = {"clear_length": 6000, "loads": [{"V": 100, "M": 300}]}
    assert calculate_capacity("shear", **changes) == pytest.approx(calculate_rc_capacity("shear", **changes) + SM / 3)


def test_inclined_stirrups_use_reduced_ratio_and_reject_reversal():
    result = get_nominal_result(make_member(SRC_COLUMN, hoops__angle=45, **WITHOUT_LIMITS), "shear")
    assert result.capacity == pytest.approx(600 * 560 * (1.8 + 0.45 * 0.5**0.5) / 1e3 + SQ)
    assert not result.in_range
    reversing = make_member(SRC_COLUMN, hoops__angle=45, loads=[{"V": 90, "M": 90}, {"V": -90, "M": 90}])
    assert get_nominal_result(reversing, "shear").status == "unchecked"


def test_lattice_replaces_web_in_shear_and_axial_strength():
    lattice = {"steel_shape__lattice": {"area": 500, "angle": 30}}
    assert get_nominal_result(make_member(SRC_COLUMN, **lattice), "shear").values["sQ"] == pytest.approx(
        500 * 300 * 0.5 / 1e3
    )
    assert calculate_capacity("section.axial", **lattice, loads=[{"N": -9}]) == pytest.approx(1380 + 8000 * 0.3)


def test_axial_strength_treats_shape_as_reinforcement():
    area = 8000 + 3600
    squash = 24 * (600 * 700 - 4000 - area) + 4000 * 345 + area * 300
    assert calculate_capacity("section.axial") == pytest.approx(0.8 * squash / 1e3)
    assert calculate_capacity("section.axial", loads=[{"N": -9}]) == pytest.approx((4000 * 345 + area * 300) / 1e3)


@pytest.mark.parametrize("concrete", [{"fc": 24}, {"fc": 60, "model": "newrc"}])
def test_high_strength_shape_matches_bars_of_equal_area(concrete):
    """At fy = 800 MPa the concrete fails before any steel yields, so the shape and bars of equal area are
    equivalent.
    """
    common = {"concrete": concrete, "main_bars__steel": 800, "hoops": None, "loads": [{"N": 9}]}
    as_bars = {"main_bars__top": "7800 mm2", "main_bars__bottom": "7800 mm2"}
    capacity = calculate_capacity("section.axial", **common, steel_shape__fy=800)
    assert capacity == pytest.approx(calculate_rc_capacity("section.axial", **common, **as_bars), rel=1e-4)


def test_unequal_faces_fail_near_tensile_capacity_without_moment():
    changes = {"main_bars__top": "200 mm2", "main_bars__bottom": "6000 mm2"}
    assert (
        get_nominal_result(make_member(SRC_COLUMN, **changes, loads=[{"N": -3000}]), "section.axial").status == "pass"
    )
    result = get_nominal_result(make_member(SRC_COLUMN, **changes, loads=[{"N": -5400}]), "section.axial")
    assert (result.status, result.ratio) == ("fail", None)


def test_unsupported_demands_are_unchecked_with_reason():
    load = {"N": 900, "V": 90, "M": 90, "V_cross": 9, "M_cross": 90, "ductility": 2, "drift": "1%", "T": 40}
    load["curvature_ductility"] = 2
    results, rc_results = (
        get_nominal_results(make_member(WITH_BAR_COUNTS, loads=[load], **changes))
        for changes in ({}, {"steel_shape": None})
    )
    assert [result.check for result in results] == [
        result.check for result in rc_results if result.check != "detailing.min_steel"
    ]
    for result in results:
        if result.check not in ("shear", "section.axial", "section.flexure", "coverage.torsion"):
            assert (result.status, "steel shape" in result.warnings[-1]) == ("unchecked", True), result.check


def test_cross_round_off_does_not_change_pass_status():
    results = get_nominal_results(
        make_member(WITH_BAR_COUNTS, loads=[{"N": 900, "V": 90, "M": 90, "V_cross": 1e-7, "M_cross": 1e-7}])
    )
    assert {result.status for result in results} == {"pass", "info"}


def get_second_order_statuses(**changes):
    results = get_nominal_results(make_member(WITH_BAR_COUNTS, **changes))
    return {result.check: result.status for result in results if "second_order" in result.check}


def test_second_order_is_unchecked_if_slender_and_omitted_if_stocky():
    assert get_second_order_statuses() == {}
    expected = {"section.second_order": "unchecked", "section.second_order.cross": "unchecked"}
    assert get_second_order_statuses(clear_length=12000, loads=[{"N": 4000}]) == expected
    assert get_second_order_statuses(clear_length=12000, loads=[{"N": 4000}], checks__section__second_order=False) == {}


def test_second_order_is_reported_above_rc_squash_load():
    changes = {"steel_shape__shape": "H-400x400x30x50", "clear_length": 20000, "loads": [{"N": 12000}]}
    assert get_nominal_result(make_member(WITH_BAR_COUNTS, **changes), "section.axial").status == "pass"
    assert set(get_second_order_statuses(**changes).values()) == {"unchecked"}


def test_no_other_shear_method_governs_or_is_compared():
    all_results = get_nominal_results(make_member(SRC_COLUMN), methods=("jsce",), compare=("all",))
    results = [result for result in all_results if result.check == "shear"]
    assert [(result.method, result.capacity) for result in results] == [("aij-src", calculate_capacity("shear"))]
    assert "jsce does not support a steel shape, so aij-src is used" in results[0].warnings


def test_implied_forces_are_checked_against_the_superposed_strengths():
    implied = get_nominal_result(make_member(SRC_COLUMN, loads=[{"N": 1000, "V": 500}]), "section.flexure")
    assert (implied.demand, implied.capacity) == (1000, calculate_capacity("section.flexure"))
    assert get_nominal_result(make_member(SRC_COLUMN, shear_span=500, loads=[{"M": 800}]), "shear").status == "fail"


@pytest.mark.parametrize(
    ("changes", "expected_text"),
    [
        ({"steel_shape__shape": "H-700x200x10x20"}, "steel_shape.shape: H-700x200x10x20 does not fit"),
        ({"steel_shape__shape": "H-650x200x10x20", "steel_shape__web_along": "b"}, "and b is 600 mm"),
        ({"section": {"diameter": 900}, "main_bars": {"steel": 345, "dt": 70, "ring": "12-D25"}}, "rectangle"),
    ],
)
def test_shape_incompatible_with_section_is_rejected(changes, expected_text):
    with pytest.raises(InputError, match=expected_text):
        make_member(SRC_COLUMN, **changes)


def test_studies_reject_steel_shape_and_report_omits_curve():
    path = SAMPLES / "encased-column.yaml"
    for command in (["curve"], ["curve", "--interaction"], ["sweep"]):
        result = run_rccheck(*command, path)
        assert (result.exit_code, "steel shape" in result.stderr) == (2, True)
    with pytest.raises(ValueError, match="steel shape"):
        api.moment_curvature(api.load(path)[0])
    report = run_rccheck(path, "-f", "html").stdout
    assert "H-550x250x12x22" in report
    assert "Moment against curvature" not in report


def test_shear_failure_suggests_hoop_change(tmp_path):
    path = tmp_path / "column.yaml"
    path.write_text((SAMPLES / "encased-column.yaml").read_text().replace("V: 1280", "V: 2300, M_far: 0"))
    result = run_rccheck(path, "--suggest")
    assert (result.exit_code, "hoops.bars" in result.stdout) == (1, True)
