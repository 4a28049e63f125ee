import pytest
from support import get_result, get_results, make_member


def check_drift(N=1800, methods=(), **changes):
    column = make_member(loads=[{"N": N, "drift": "1/100"}], **changes)
    return get_result(column, "section.drift", only=("section.drift",), methods=methods)


CALIBRATED = ("en1998-3-calibrated",)


def test_calibrated_drift_is_lower_bound_for_either_concrete_model():
    result = check_drift(4000, CALIBRATED, clear_length=4000)
    assert (result.method, result.basis, result.in_range) == ("en1998-3-calibrated", "lower-bound", True)
    p_delta_drift = 0.2 * result.values["peak_moment"] / (4000 * 2)
    assert 1 / result.capacity == pytest.approx(1 / result.values["theta_c"] + 1 / p_delta_drift)
    assert check_drift(4000, CALIBRATED, clear_length=4000, concrete__model="newrc").capacity == result.capacity


@pytest.mark.parametrize("length", [None, 300])
def test_lumped_hinge_matches_published_formula(length):
    result = check_drift(checks__section__drift_method="moment-curvature", checks__section__hinge_length=length)
    hinge = length or 600
    assert result.method == "moment-curvature"
    assert result.capacity == pytest.approx(result.values["ultimate_curvature"] * hinge * (1 - hinge / 2400))


def test_method_setting_overrides_method_in_file():
    result = check_drift(methods=("en1998-3",), checks__section__drift_method="moment-curvature")
    assert result.capacity == pytest.approx(result.values["theta_um"] / 1.5)
    assert any("P-Δ" in warning for warning in result.warnings)


@pytest.mark.parametrize("key", ["hinge_length", "concrete_factor"])
def test_unused_option_is_named_in_warning(key):
    result = check_drift(**{f"checks__section__{key}": 300 if key == "hinge_length" else 0.6})
    assert result.capacity == check_drift().capacity
    assert any(key in warning for warning in result.warnings)


def test_shear_critical_member_is_limited_to_elastic_drift():
    result = check_drift(methods=CALIBRATED, hoops__bars="2-D10@300")
    values = result.values
    assert values["Vsu"] < values["Vmu"]
    assert result.capacity == pytest.approx(values["theta_y"] * values["Vsu"] / values["Vmu"])
    unlimited = check_drift(methods=CALIBRATED, hoops__bars="2-D10@300", checks__section__limits=False)
    assert unlimited.capacity > 2 * result.capacity


def test_axial_force_of_either_sign_never_increases_drift():
    long = {"clear_length": 4000}
    in_tension, unloaded, *in_compression = (check_drift(N, **long) for N in (-300, 0, 2000, 5000, 9000))
    capacities = [result.capacity for result in (unloaded, *in_compression)]
    assert capacities == sorted(capacities, reverse=True)
    assert in_tension.capacity <= unloaded.capacity
    assert not in_tension.in_range
    assert check_drift(20000).status == "unchecked"


def test_inapplicable_compared_method_does_not_change_status():
    column = make_member(loads=[{"N": 1800, "drift": 0.01, "ductility": 2}], checks__section__hinge_length=2400)
    results = get_results(column, only=("ductility", "section.drift"), compare=("all",))
    assert [(result.method, result.status, result.capacity is None) for result in results] == [
        ("en1998-3-calibrated", "pass", False),
        ("en1998-3", "info", False),
        ("machida", "info", True),
        ("hoop-span", "pass", False),
        ("en1998-3", "info", False),
        ("en1998-3-calibrated", "info", False),
        ("moment-curvature", "info", True),
    ]
