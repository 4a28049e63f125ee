import pytest
from support import COLUMN, copy_with_changes, get_result, make_member

CALIBRATED = "en1998-3-calibrated"


def check_pier(*, d=500, span=4.5, pt=0.015, pw=0.002, sigma=2.5, fc=30, fy=345, cycles=10, **changes):
    """Return the ductility result of a rectangular pier.

    The defaults lie within the range of Machida's formula, which gives a lower ductility for them than the
    chord-rotation method.
    """
    b, depth, bars = 600, 1.1 * d, f"{pt * 600 * d} mm2"
    data = {
        "type": "column",
        "concrete": {"fc": fc},
        "section": {"b": b, "D": depth},
        "main_bars": {"steel": fy, "dt": 0.1 * d, "top": bars, "bottom": bars},
        "hoops": {"ratio": pw, "steel": 390},
        "shear_span": span * d,
        "checks": {"ductility": {"cycles": cycles}},
        "loads": [{"N": sigma * b * depth / 1000, "ductility": 2}],
    }
    return get_result(make_member(data, **changes), "ductility", only=("ductility",))


def check_column(N=1800, **changes):
    return get_result(make_member(loads=[{"N": N, "ductility": 2}], **changes), "ductility", only=("ductility",))


def test_auto_selects_machida_within_its_range():
    auto, explicit = check_pier(), check_pier(checks__ductility__method="machida")
    assert auto == explicit
    assert (auto.method, auto.in_range, auto.basis) == ("machida", True, "design")
    assert auto.capacity == pytest.approx(auto.values["mean"] / 1.5)


def test_auto_selects_calibrated_method_for_building_column():
    auto = check_column()
    assert (auto.method, auto.in_range, auto.basis) == (CALIBRATED, True, "design")
    assert auto.values["outside_machida"] == "a/d, pw, sigma_0"
    assert auto.capacity == pytest.approx(auto.values["theta_c"] / auto.values["theta_y"] / 1.5)


RANGE_BOUNDARIES = [
    ("span", 3, -1),
    ("span", 6, 1),
    ("pt", 0.0059, -1),
    ("pt", 0.0166, 1),
    ("sigma", 2.941995, 1),
    ("fc", 12.552512, -1),
    ("fc", 55.4075725, 1),
    ("d", 120, -1),
    ("d", 800, 1),
    ("fy", 400, 1),
]


@pytest.mark.parametrize(("key", "boundary", "direction"), RANGE_BOUNDARIES)
def test_ductility_does_not_increase_outside_machida_range(key, boundary, direction):
    """Crossing ``boundary`` selects the calibrated formula without increasing the mean ductility.

    The shear-failure limit is disabled, because it would mask a discontinuity.
    """
    without_limits = {"checks__ductility__limits": False}
    at_boundary = check_pier(**{key: boundary}, **without_limits)
    assert at_boundary.values.get("formula", at_boundary.method) == "machida"
    for step in (1e-6, 0.01, 0.2):
        outside_range = check_pier(**{key: boundary * (1 + direction * step)}, **without_limits)
        assert outside_range.values.get("formula", outside_range.method) == CALIBRATED
        assert outside_range.values["mean"] <= at_boundary.values["mean"] * (1 + 1e-9)


def test_machida_upper_bound_prevents_discontinuity():
    capped, uncapped = check_pier(fy=401), check_pier(fy=401, checks__ductility__method=CALIBRATED)
    assert capped.capacity == pytest.approx(check_pier(fy=400).capacity)
    assert uncapped.capacity > 1.2 * capped.capacity > 1.2
    assert any("the maximum that machida allows" in warning for warning in capped.warnings)


def test_tension_and_excess_cycles_are_flagged_and_add_no_ductility():
    for inside, outside in (
        (check_pier(sigma=0), check_pier(sigma=-0.05)),
        (check_pier(cycles=30), check_pier(cycles=31)),
    ):
        assert 1 < outside.capacity <= inside.capacity
        assert not outside.in_range


@pytest.mark.parametrize("base", [{}, {"pt": 0.008, "sigma": 0.5}])
def test_ductility_is_continuous_and_monotonic_at_hoop_ratio_boundary(base):
    at_boundary, just_above, far_above = (check_pier(pw=pw, **base).capacity for pw in (0.0024, 0.002401, 0.006))
    assert at_boundary <= just_above <= at_boundary * 1.001
    assert far_above >= just_above


@pytest.mark.parametrize("method", ["auto", "machida", "en1998-3", CALIBRATED])
def test_shear_critical_member_has_ductility_of_one(method):
    shear_critical = {"pt": 0.0166, "span": 3, "pw": 0.0002, "sigma": 0.5, "checks__ductility__method": method}
    limited = check_pier(**shear_critical)
    assert (limited.capacity, limited.status) == (1, "fail")
    assert any("shear strength by jsce" in warning for warning in limited.warnings)
    assert "Vsu" not in check_pier(**shear_critical, checks__ductility__limits=False).values


def test_safety_factor_determines_basis():
    unfactored = check_column(checks__ductility__safety_factor=1)
    assert (unfactored.basis, unfactored.capacity) == ("mean", pytest.approx(1.5 * check_column().capacity))
    assert any("lower bound only" in warning for warning in unfactored.warnings)


def test_confinement_requires_known_hoop_geometry():
    confined = check_column()
    # Twelve gaps of a third of the hoop line, 508.1 mm, and hoops at 100 mm.
    assert confined.values["omega_w"] == pytest.approx(7 / 9 * (1 - 50 / 508.1) ** 2 * 506.8 / 60000 * 295 / 30)
    assert 0 < check_column(hoops__cross_legs=2).values["omega_w"] < confined.values["omega_w"]
    for changes in ({"hoops": {"ratio": 0.0085, "steel": 295}}, {"hoops": None}, {"hoops__bars": "1-D25@100"}):
        unconfined = check_column(**changes)
        assert unconfined.values["omega_w"] == 0
        assert unconfined.capacity < confined.capacity


def test_legs_without_restrained_bars_add_no_confinement():
    corners = {"main_bars__top": "2-D35", "main_bars__bottom": "2-D35", "main_bars__side": None}
    values = check_column(**corners).values
    assert values["omega_w"] == pytest.approx(1 / 3 * (1 - 50 / 517.6) ** 2 * values["pw"] * 295 / 30)


CIRCULAR_COLUMN = copy_with_changes(
    COLUMN, section={"diameter": 600}, main_bars={"steel": "SD390", "dt": 65, "ring": "12-D25"}, clear_length=4000
)


def test_circular_and_flanged_sections_are_flagged():
    circle = get_result(
        make_member(CIRCULAR_COLUMN, hoops__bars="2-D13@100", loads=[{"N": 1800, "ductility": 2}]), "ductility"
    )
    tee = check_column(section__flange={"width": 1500, "thickness": 150})
    assert circle.values["omega_w"] == 0
    for result in (circle, tee):
        assert result.capacity > 1
        assert any("rectangular" in warning for warning in result.warnings)
        assert not result.in_range


def test_chord_rotation_is_independent_of_concrete_model():
    assert check_column(concrete__model="newrc").capacity == check_column().capacity


def test_axial_force_beyond_calibration_or_capacity_is_unchecked():
    assert check_column(N=0.89 * 10800).capacity >= 1
    assert check_column(N=0.92 * 10800).status == "unchecked"
    assert check_column(N=20000).status == check_column(N=-5000).status == "unchecked"


def test_upper_bound_uses_actual_depth_beyond_machida_range():
    """The expected ratio is that of β0 = 28.4 / d + 2.03 (d in cm), the only term of Machida's formula with d."""
    at_boundary, outside_range = check_pier(d=800), check_pier(d=2000)
    expected_ratio = (28.4 / 200 + 2.03) / (28.4 / 80 + 2.03)
    assert outside_range.values["mu_M"] == pytest.approx(expected_ratio * at_boundary.values["mean"])


@pytest.mark.parametrize("method", ["auto", "machida"])
def test_round_off_tension_is_treated_as_zero(method):
    in_tension, unloaded = (check_pier(sigma=sigma, checks__ductility__method=method) for sigma in (-1e-6, 0))
    assert (in_tension.capacity, in_tension.in_range) == (unloaded.capacity, unloaded.in_range)
    assert in_tension.warnings == unloaded.warnings
