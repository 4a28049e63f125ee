"""Wall checks. Expected values are closed-form results for the dimensions of ``WALL``."""

import pytest
from support import SAMPLES, get_result, get_results, make_member, run_rccheck
from wall_and_joint_members import BEAM, WALL, has_warning

SHAPE = {"shape": "H-300x200x10x20", "fy": 250}


def make_wall(load=None, options=None, **changes):
    if load:
        changes["loads"] = [load]
    return make_member(WALL, checks={"wall": options or {}}, **changes)


def check_shear(wall, method="hirosawa-min"):
    return get_result(wall, "wall.shear", methods=(method,))


def test_hirosawa_min_matches_closed_form():
    be, d = 1.8e6 / 6600, 6300
    tau = 0.053 / 1.12 * (5e5 / (be * d)) ** 0.23 * 42 + 0.85 * (1.5 * 200 / be) ** 0.5 + 0.1 * 2 / 1.8
    result = check_shear(make_wall())
    assert (result.method, result.status, result.values["a_from"]) == ("hirosawa-min", "pass", "|M/V|")
    assert result.capacity == pytest.approx(tau * be * 7 * d / 8 / 1e3)


@pytest.mark.parametrize("method", ["hirosawa-min", "hirosawa"])
@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"panel__thickness": 440}, "frame size = 1.772"),  # 2,900 × 440 / 2 over 600²
        ({"concrete__fc": 13}, "fc = 13 MPa"),
        ({"concrete__fc": 100}, "fc = 100 MPa"),
        ({"load": {"N": -100, "V": 100}}, "N = -100 kN"),
    ],
)
def test_hirosawa_is_flagged_outside_validated_range(method, changes, reason):
    result = check_shear(make_wall(**changes), method)
    assert (check_shear(make_wall(), method).in_range, result.in_range) == (True, False)
    assert any(reason in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("method", "moment"), [("column-centres", 22860), ("full-depth", 22451.24), ("superposed", 18000)]
)
def test_flexure_matches_closed_form_for_each_method(method, moment):
    assert get_result(make_wall(options={"flexure": method}), "wall.flexure").capacity == pytest.approx(moment)


def test_steel_shape_selects_superposed_and_adds_web_shear():
    encased = make_wall(columns__steel_shape=SHAPE)
    flexure = get_result(encased, "wall.flexure")
    assert (flexure.method, flexure.capacity) == ("superposed", pytest.approx((2000 + 2000 + 650 + 1000) * 6))
    assert check_shear(encased).values["sQ"] == pytest.approx(650 / 3**0.5)


def test_lattice_carries_shear_but_no_axial_force():
    encased = make_wall(columns__steel_shape=SHAPE | {"web_fy": 300, "lattice": {"area": 1000, "angle": 30}})
    assert check_shear(encased).values["sQ"] == pytest.approx(150)
    assert get_result(encased, "wall.flexure").capacity == pytest.approx(5000 * 6)


@pytest.mark.parametrize(("N", "capacity"), [(2000, 0.8 * (43200 + 5620)), (-2000, 5620)])
def test_axial_capacity_matches_closed_form(N, capacity):
    assert get_result(make_wall({"N": N}), "wall.axial").capacity == pytest.approx(capacity)


@pytest.mark.parametrize(("limits", "moment"), [(True, 11880 + 4276.8 + 71280 / 2), (False, 13610 * 6)])
def test_column_centres_is_limited_when_column_crushes(limits, moment):
    result = get_result(make_wall({"N": 21600, "M": 1}, {"limits": limits}), "wall.flexure")
    assert (result.capacity, result.in_range) == (pytest.approx(moment), False)


def test_capacities_are_non_negative():
    results = get_results(make_wall({"N": -90000, "V": 1, "M": 1}, {"compare": "all"}, beam=BEAM))
    assert min(result.capacity for result in results) == 0
    assert {result.status for result in results if result.status != "info"} == {"fail"}


@pytest.mark.parametrize(("load", "ratio"), [({"V": 1}, 3), ({"V": 1, "M": 0}, 3), ({"V": -1, "M": 13.2}, 2)])
def test_shear_span_defaults_to_3d_with_warning(load, ratio):
    result = check_shear(make_wall(load))
    assert result.values["a/D"] == pytest.approx(ratio)
    assert has_warning(result, "3D") == (ratio == 3)


@pytest.mark.parametrize(("span", "mode"), [(3000, "shear"), (19000, "flexure")])
def test_failure_mode_is_reported_with_brittle_warning_for_shear(span, mode):
    result = check_shear(make_wall(shear_span=span))
    assert (result.values["mode"], result.values["Vmu"]) == (mode, pytest.approx(22860e3 / span))
    assert has_warning(result, "brittle") == (mode == "shear")


def test_superposed_warns_of_possible_shear_failure():
    result = check_shear(make_wall(options={"flexure": "superposed"}, shear_span=5500))
    assert 18000 / 5.5 < result.capacity < 22860 / 5.5
    assert result.values["mode"] == "flexure"
    assert has_warning(result, "may be brittle")


@pytest.mark.parametrize(
    ("sizes", "factor"),
    [([(1200, 580)], 0.8), ([(1800, 300)], 0.7), ([(300, 580), (300, 870)], 0.5), ([(100, 2000), (100, 2000)], 0)],
)
def test_openings_reduce_every_method_by_governing_factor(sizes, factor):
    perforated_wall = make_wall(panel__openings=[{"width": width, "height": height} for width, height in sizes])
    for method in ("hirosawa-min", "hirosawa", "tomii-esaki", "sugano", "yamada"):
        assert check_shear(perforated_wall, method).capacity == pytest.approx(
            factor * check_shear(make_wall(), method).capacity
        )
    assert has_warning(get_result(perforated_wall, "wall.flexure"), "solid panel")


def test_large_opening_leaves_shear_unchecked():
    perforated_wall = make_wall(panel__openings=[{"width": 2000, "height": 1500}])
    assert check_shear(perforated_wall).status == "unchecked"
    assert not get_result(perforated_wall, "wall.flexure").in_range


def test_tomii_esaki_reduces_contribution_of_high_reinforcement():
    wall = make_wall(
        {"N": 0, "V": 1}, panel__horizontal__ratio="2%", panel__vertical__ratio="2%", columns__main_bars__steel=800
    )
    bars, T = 0.4 * 6 / 0.0980665 + 18, 0.3 * 4e6 / 9.80665 + 56 * 3600
    X = bars * 170 / 540 + (8.58 * 7200 + 0.748 * T) / 10800 + 0.262 * bars
    Y = 1 + 60 / 540 - 0.738 * (1 + (120 - 290) / 540)
    assert check_shear(wall, "tomii-esaki").values["column_shear"] == pytest.approx(X / Y * 12000 * 9.80665e-3)


def test_tomii_esaki_is_not_applicable_to_tiny_panel():
    wall = make_wall(panel__clear_length=300, panel__clear_height=100)
    assert check_shear(wall, "tomii-esaki").status == "unchecked"


def test_tokuhiro_sums_frame_and_panel_strengths():
    frame = 2 / 3.3 * (0.9 * 800 * 0.75 * 6 / 5.4 + 0.8 * 1000 * 0.6 + 300 * (1 - 1000 / 8640))
    result = check_shear(make_wall(beam=BEAM), "tokuhiro")
    assert result.values["frame_shear"] == pytest.approx(2 * 600 * 472.5 * (1.8 + 0.6) / 1e3)
    assert result.capacity == pytest.approx(frame + (1.5 + 0.21 * 24) * 1080)
    assert check_shear(make_wall(), "tokuhiro").status == "unchecked"


@pytest.mark.parametrize(("required", "status"), [(False, "info"), (True, "fail")])
def test_undersized_frame_warns_and_fails_only_if_required(required, status):
    wall = make_wall(options={"frame_size": required, "safety_factor": 1.5}, panel__thickness=400)
    result = get_result(wall, "wall.frame_size")
    assert (result.status, result.capacity, result.load_case) == (status, 1, None)
    assert result.demand == pytest.approx(2900 * 400 / 2 / 360000)
    assert has_warning(result, "brittle")
    assert not check_shear(wall, "sugano").in_range


def test_frame_size_is_checked_once_at_maximum_axial_force():
    results = get_results(make_wall(loads=[{"N": 100}, {"N": 2000}, {"N": -3000}], beam=BEAM))
    (frame,) = (result for result in results if result.check == "wall.frame_size")
    assert frame.values["Mc"] == pytest.approx(480 + 300 * (1 - 1000 / 8640))


def test_compared_methods_never_govern():
    results = get_results(make_wall(options={"compare": "all"}))
    assert len(results) == 8 + 4 + 2
    assert [result.method for result in results if result.status != "info"] == ["auto", "column-centres", "squash"]


def test_unloaded_wall_reports_capacities():
    results = get_results(make_wall(loads=None))
    assert [(result.check, result.status) for result in results] == [
        (f"wall.{name}", "info") for name in ("shear", "flexure", "axial", "frame_size")
    ]


def test_explain_does_not_change_results():
    encased = BEAM | {"steel_shape": SHAPE | {"lattice": {"area": 500, "angle": 60}}}
    openings = [{"width": 500, "height": 500}]
    wall = make_wall(options={"compare": "all"}, beam=encased, columns__steel_shape=SHAPE, panel__openings=openings)
    assert get_results(wall, explain=True) == get_results(wall)


def test_sample_and_template_pass_strict():
    assert run_rccheck(SAMPLES / "wall.yaml", "--strict").exit_code == 0
    assert run_rccheck("-", "--strict", stdin=run_rccheck("init", "wall").stdout_bytes).exit_code == 0


def test_every_shear_method_is_flagged_in_tension():
    results = get_results(make_wall({"N": -100, "V": 100}, {"compare": "all"}, beam=BEAM), only=("wall.shear",))
    assert [any("N = -100 kN" in warning for warning in result.warnings) for result in results] == [True] * 8


@pytest.mark.parametrize(("V", "status"), [(-1200, "pass"), (1300, "fail")])
def test_shear_and_span_imply_moment(V, status):
    result = get_result(make_wall({"N": 2000, "V": V}, shear_span=18000), "wall.flexure")
    assert (result.demand, result.capacity) == pytest.approx((18 * abs(V), 22860))
    assert (result.status, result.values["M_from"]) == (status, "implied: V × ah")


def test_zero_moment_is_not_replaced_by_implied_moment():
    result = get_result(make_wall({"V": 1300, "M": 0}, shear_span=18000), "wall.flexure")
    # The demand is at the other end: 1,300 kN over the clear height of 2.9 m.
    assert (result.demand, "M_from" in result.values) == (3770, False)


def test_moment_and_span_imply_shear():
    result = check_shear(make_wall({"N": 2000, "M": -18000}, shear_span=3000))
    assert (result.demand, result.status, result.values["V_from"]) == (6000, "fail", "implied: M / ah")


@pytest.mark.parametrize(
    ("V", "demand", "status"), [(800, 15840, "pass"), (1800, 35640, "unchecked"), (1900, 17100, "fail")]
)
def test_missing_moment_is_bounded(V, demand, status):
    """By hand, Mu = (2,000 + 810) kN × 6 m = 16,860 kN·m, and the span is between 9 m and 3 × 6.6 m."""
    result = get_result(make_wall({"V": V}, panel__clear_height=9000), "wall.flexure")
    assert (result.demand, result.status) == (demand, status)


@pytest.mark.parametrize(("M", "status"), [(1450, "pass"), (14500, "unchecked")])
def test_missing_shear_is_bounded(M, status):
    result = check_shear(make_wall({"M": M}))
    assert (result.demand, result.status) == (pytest.approx(2 * M / 2.9), status)


@pytest.mark.parametrize(
    ("options", "concrete_factor", "steel_factor"),
    [
        ({}, 0.85 / 1.5, 1 / 1.15),
        ({"concrete_factor": 0.6, "steel_factor": 0.9}, 0.6, 0.9),
        ({"partial_factors": False}, 1, 1),
    ],
)
def test_no_code_applies_material_factors(options, concrete_factor, steel_factor):
    """By hand, the nominal Mu is 22,860 kN·m, A fc = 43,200 kN and 2 T + W = 5,620 kN."""
    wall = make_member(WALL, code=None, checks={"wall": options})
    assert get_result(wall, "wall.flexure").capacity == pytest.approx(22860 * steel_factor)
    assert get_result(wall, "wall.axial").capacity == pytest.approx(
        0.8 * (43200 * concrete_factor + 5620 * steel_factor)
    )
    assert check_shear(wall).capacity == check_shear(make_member(WALL)).capacity


@pytest.mark.parametrize("code", [None, "aij-2018"])
@pytest.mark.parametrize("rectangles", [[(600, 2900)], [(600, 2000, 900, 0), (500, 900, 1200, 2000)]])
def test_full_height_opening_is_unchecked(code, rectangles):
    load = {"N": 100, "V": 10, "M": 50, "duration": "short"} if code else {"N": 100, "V": 10, "M": 50}
    wall = make_member(WALL, code=code, panel__openings=make_openings(*rectangles), loads=[load])
    assert [get_result(wall, check).status for check in ("wall.shear", "wall.flexure")] == ["unchecked"] * 2


@pytest.mark.parametrize(
    ("changes", "check", "ratio"),
    [
        ({"panel__clear_height": 7200}, "min_size", 240 / 200),
        ({"panel__vertical": {"bars": "D13@150", "steel": "SD295"}}, "min_steel", 2),
        ({"columns__hoops": {"bars": "4-D13@150", "steel": "SD295"}}, "hoop_spacing", 1.5),
        ({"columns__hoops__ratio": 0.001}, "min_hoops", 2),
    ],
)
def test_aij_details_panel_and_columns(changes, check, ratio):
    """The limits are h′ / 30, two layers from 200 mm, and a column's hoops at 100 mm and 0.2%."""
    wall = make_member(WALL, code="aij-2018", loads=[{"kind": "dead", "N": 100}], **changes)
    result = get_result(wall, f"detailing.{check}")
    assert (result.ratio, result.status) == (pytest.approx(ratio), "fail")


@pytest.mark.parametrize(("shear_span", "a", "source"), [(6600, 13200, "|M/V|"), (16500, 16500, "shear_span")])
def test_shear_uses_longer_span_and_failure_mode_uses_shear_span(shear_span, a, source):
    values = check_shear(make_wall({"N": 2000, "V": 1000, "M": 13200}, shear_span=shear_span)).values
    assert (values["a"], values["a_from"], values["Vmu"]) == (a, source, pytest.approx(22860e3 / shear_span))


def make_openings(*rectangles):
    return [dict(zip(("width", "height", "x", "y"), rectangle, strict=False)) for rectangle in rectangles]


@pytest.mark.parametrize(
    ("rectangles", "factor", "expects_hint"),
    [
        ([(300, 870, 0, 500), (300, 870, 2000, 500)], 0.7, False),
        ([(300, 870, 0, 500), (300, 870, 2000, 790)], 0.6, False),
        ([(300, 290, 0, 600), (300, 870, 300, 500), (300, 290, 900, 2610)], 0.6, False),
        ([(1500, 200, 600, 0), (1500, 200, 900, 2000)], 0.7, False),
        ([(1500, 435, 0, 0), (1500, 435, 0, 435)], 0.7, False),
        ([(300, 870), (300, 870)], 0.4, True),
        ([(300, 870, 0, 500), (300, 870)], 0.4, True),
        ([(300, 870)], 0.7, False),
    ],
)
def test_aligned_openings_count_once_if_all_have_positions(rectangles, factor, expects_hint):
    result = check_shear(make_wall(panel__openings=make_openings(*rectangles)))
    assert result.capacity == pytest.approx(factor * check_shear(make_wall()).capacity)
    assert has_warning(result, "positions would lessen the reduction") == expects_hint


def test_round_off_does_not_change_status():
    frame = make_wall({"V": 1e-6, "M": 500}, panel__openings=make_openings((2000, 1500)))
    assert check_shear(frame).status == "info"
    with_round_off, exact = (check_shear(make_wall({"N": value, "V": 500, "M": value})) for value in (-1e-6, 0))
    assert with_round_off == exact


def test_slender_wall_in_compression_is_out_of_range():
    results = [get_result(make_wall({"N": 5000}, panel__clear_height=height), "wall.axial") for height in (9000, 9100)]
    assert [result.in_range for result in results] == [True, False]
