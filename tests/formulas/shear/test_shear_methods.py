"""The shear formulas compared with structuralcodes and with independently derived closed forms."""

import math
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError
from rccheck.formulas.shear import METHODS, ShearInputs, calculate_default_strength
from rccheck.formulas.shear.inputs import has_size_effect
from rccheck.formulas.shear.size_factors import SIZE_FACTORS

TENSION_METHODS = {"arakawa-min", "arakawa-mean", "jsce", "ec2-env", "ec2-2004", "aci-318-99", "aci-318-19"}


def make_inputs(b=400.0, d=1000.0, at=4000.0, fc=27.0, a_over_d=3.0, pw=0.0, fwy=0.0, N=0.0, D=None, **overrides):
    """Build ``ShearInputs``. The defaults pt = 1%, d = 1 m and fc = 27 MPa give integers for most roots in the
    formulas.
    """
    D = D or 1.1 * d
    values = {
        "is_column": False, "b": b, "D": D, "d": d, "jt": 2 * d - D, "at": at, "pt": at / (b * d), "fc": fc,
        "fy": 345.0, "pw": pw, "fwy": fwy, "N": N, "sigma_0": N / (b * D), "a": a_over_d * d,
        "a_over_d": a_over_d, "L": 2 * a_over_d * d,
    }  # fmt: skip
    return ShearInputs(**(values | overrides))


def run_method(name, inputs, **options):
    log = CalculationLog(**options)
    return METHODS[name](inputs, log), log


def calculate_shear_stress(name, inputs, **options):
    return run_method(name, inputs, **options)[0] / (inputs.b * inputs.d)


HOOPS = {"pw": 0.004, "fwy": 300.0}


@pytest.mark.parametrize(
    ("name", "inputs", "expected_kN"),
    [
        ("ec2-2004", make_inputs(300, 500, 1500, 30), 91.30),
        ("ec2-2004", make_inputs(300, 150, 100, 30), 24.40),
        ("ec2-2004", make_inputs(300, 2000, 6000, 30), 294.47),
        ("ec2-2004", make_inputs(400, 540, 2028, 30, D=600, N=720e3), 224.1),
        ("ec2-2004", make_inputs(400, 540, 2028, 30, D=600), 126.9),
        ("ec2-2004", make_inputs(400, 540, 2028, 30, D=600, N=-720e3), 29.7),
        ("ec2-2004", make_inputs(400, 540, 2028, 30, D=600, N=-1200e3), 0),
    ],
)
def test_eurocode_2_matches_structuralcodes(name, inputs, expected_kN):
    """Expected values are from `codes.ec2_2004.VRdc` in structuralcodes 0.7.2."""
    assert run_method(name, inputs)[0] / 1e3 == pytest.approx(expected_kN, abs=0.06)


def test_jsce_matches_closed_form():
    """The expected value is fvc βd βp b d / γb = 0.5286 × 1.1865 × 0.6577 × 1000 × 504.5 / 1.3."""
    assert run_method("jsce", make_inputs(1000, 504.5, 1435, 24))[0] / 1e3 == pytest.approx(160.1, abs=0.06)


def test_arakawa_without_limits_matches_closed_form():
    """The expected value is the sum of the concrete, hoop and axial stress terms, multiplied by b j.

    That is (0.8721 + 1.0978 + 0.447) × 354.49 × 7/8 × 314.49.
    """
    inputs = make_inputs(354.49, 314.49, 760.2, 29.8, 2.54, 0.002, 834, sigma_0=4.47)
    assert run_method("arakawa-min", inputs, limits=False)[0] / 1e3 == pytest.approx(235.7, abs=0.15)
    assert run_method("arakawa-min", inputs)[1].warnings == ["limit: fwy = 834 MPa is limited to 745 MPa"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("arakawa-min", 0.875 * (0.053 * 45 / 3.12 + 0.85 * 1.2**0.5)),
        ("arakawa-mean", 0.875 * (0.068 * 45 / 3.12 + 0.85 * 1.2**0.5)),
        ("ohno-arakawa", 0.875 * (0.092 * 0.82 * 0.72 * 45 / 3.12 + 0.85 * 1.2**0.5)),
        ("aij-long-term", 0.875 * 0.76),
        ("aij-short-term", 0.875 * (1.14 + 0.3)),
        ("jsce", 0.6 + 1.2 / 1.15),
        ("okamura-higai", 0.73 + 1.2 / 1.15),
        ("niwa", 0.73 + 1.2 / 1.15),
        ("jra-seismic", 0.8 * 1.5 * 0.36 + 1.2 / 1.15),
        ("jra-concrete", 0.42 + 1.2 / 1.15),
        ("mc90", 0.45 * (1 + 0.2**0.5) + 1.08),
        ("bs8110", 0.79 * 1.35 ** (1 / 3) + 1.2),
        ("ec2-env", 0.0525 * 9 * 1.6 + 1.08),
        ("ec2-2004", 0.9 * 1.2 * 2.5),
        ("aci-318-99", 0.158 * 27**0.5 + 0.172 / 3 + 1.2),
        ("aci-318-19", 0.17 * 27**0.5 + 1.2),
        ("bazant-sun", 0.11634 * (5.19615 + 1.59734) * 1.50398 / 3**0.5 + 1.2),
    ],
)
def test_methods_match_closed_forms_with_integer_roots(name, expected):
    inputs = make_inputs(**HOOPS)
    strength, log = run_method(name, inputs, partial_factors=False)
    assert strength / (inputs.b * inputs.d) == pytest.approx(expected, rel=1e-4)
    contributions = log.values["Vc"], log.values["Vs"]
    assert (max if name == "ec2-2004" else sum)(contributions) == pytest.approx(strength / 1e3)


def make_truss_inputs(**overrides):
    """Build inputs with L/D = 4/3 and fc = 40, so that tan θ = 1/3 and ν fc = 20 MPa."""
    return make_inputs(b=600, d=540, D=600, fc=40, L=800, **overrides)


def test_method_a_matches_closed_form():
    _, log = run_method("aij-a", make_truss_inputs(pw=0.005, fwy=400))
    expected = {"nu": 0.5, "tan_theta": 1 / 3, "cot_phi": 2, "beta": 0.5, "truss": 1152, "arch": 600}
    assert {key: log.values[key] for key in expected} == pytest.approx(expected)


def test_method_a_with_plastic_rotation_matches_closed_form():
    # Rp = 0.02: ν falls to 0.35 and cot φ to 1, so β = 2/7.
    strength, _ = run_method("aij-a", make_truss_inputs(pw=0.005, fwy=400, plastic_rotation=0.02))
    assert strength == pytest.approx(600 * 480 * 2 + (5 / 7) * 600 * 600 * 14 / 6)


def test_terai_equals_aij_a_size_only_at_strut_crushing():
    crushing, without_hoops = make_truss_inputs(pw=0.012, fwy=800), make_truss_inputs()
    assert run_method("terai", crushing)[0] == pytest.approx(run_method("aij-a-size", crushing)[0])
    assert run_method("terai", crushing)[1].values["beta"] == pytest.approx(1)
    arch = 600 * 600 * 20 * (1.48 - 0.11 * math.log(600)) / 6
    assert run_method("aij-a-size", without_hoops)[0] == pytest.approx(arch)
    assert run_method("terai", without_hoops)[0] == pytest.approx(arch * (1 + 6 * 0.8 * 0.4))


HOOP_GEOMETRY = {"spacing": 100.0, "legs": 3.0, "be": 500.0, "je": 500.0}


def test_aij_1999_matches_closed_form():
    # λ = 1 − 0.1 − 0.125, and q = 2.4 MPa.
    strength, log = run_method("aij-1999", make_truss_inputs(pw=0.005, fwy=400, **HOOP_GEOMETRY))
    expected = {"V1": 1200 + (20 - 12 / 0.775) * 60, "V2": 17.9 * 250 / 3, "V3": 15.5 * 125}
    assert {key: log.values[key] for key in expected} == pytest.approx(expected)
    assert strength / 1e3 == pytest.approx(min(expected.values()))


@pytest.mark.parametrize(
    ("name", "inputs", "rationale"),
    [
        ("aij-1999", make_inputs(), "without hoops"),
        ("aij-1999", make_inputs(**HOOPS), "legs and spacing"),
        ("aij-1999", make_inputs(**HOOPS, **(HOOP_GEOMETRY | {"legs": 1.0})), "one leg"),
        ("aij-1999", make_inputs(**HOOPS, **(HOOP_GEOMETRY | {"spacing": 900.0})), "too far apart"),
        ("aij-1999", make_inputs(fc=150, plastic_rotation=0.1, **HOOPS, **HOOP_GEOMETRY), "140"),
        ("aij-a", make_inputs(fc=140), "140"),
    ],
)
def test_inapplicable_method_raises_with_reason(name, inputs, rationale):
    with pytest.raises(MethodNotApplicableError, match=rationale):
        run_method(name, inputs)


@pytest.mark.parametrize("name", METHODS)
def test_axial_tension_reduces_strength_or_is_not_applicable(name):
    unloaded, in_tension = (make_inputs(N=N, **HOOPS, **HOOP_GEOMETRY) for N in (0.0, -2e5))
    if name in TENSION_METHODS:
        assert run_method(name, in_tension)[1].values["Vc"] < run_method(name, unloaded)[1].values["Vc"]
    else:
        with pytest.raises(MethodNotApplicableError, match="tension"):
            run_method(name, in_tension)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("jsce", 1.25 * 27**0.5),
        ("niwa", 8.1),
        ("okamura-higai", 8.1),
        ("jra-seismic", 3.6),
        ("mc90", 0.27 * 0.892 * 27),
        ("bs8110", 0.8 * 33.75**0.5),
        ("ec2-env", 0.45 * 0.565 * 27),
        ("ec2-2004", 0.45 * 0.6 * 0.892 * 27),
        ("aci-318-19", (0.17 + 0.66) * 27**0.5),
    ],
)
def test_web_crushing_limits_strength_and_warns(name, expected):
    inputs = make_inputs(pw=0.035, fwy=345)
    assert calculate_shear_stress(name, inputs, partial_factors=False) == pytest.approx(expected)
    assert any("web crushing" in warning for warning in run_method(name, inputs)[1].warnings)


def test_jsce_warns_when_axial_factor_is_limited():
    strength, log = run_method("jsce", make_inputs(N=6e6), partial_factors=False)
    assert strength == pytest.approx(2 * 0.6 * 400 * 1000)
    assert [warning.split(" = ")[0] for warning in log.warnings] == ["limit: beta_n"]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"motion": "I"}, 0.6 * 1.5 * 0.36),
        ({"motion": "none", "d": 2000, "at": 3200, "fc": 35}, 0.85 * 1.1 * 0.39),
        ({"motion": "none", "d": 12000, "at": 100, "fc": 80}, 0.5 * 0.7 * 0.47),
        ({"motion": "none", "fc": 21 / 8}, 1.5 * 0.33 / 2),
    ],
)
def test_jra_tables_interpolate_and_clamp(changes, expected):
    assert calculate_shear_stress("jra-seismic", make_inputs(**changes)) == pytest.approx(expected)


def test_aci_2019_applies_size_effect_below_minimum_stirrups():
    # d = 1,750 mm gives λs = 1/2, and ρ = 0.8% a cube root of 0.2.
    assert calculate_shear_stress("aci-318-19", make_inputs(d=1750, at=5600, fc=25)) == pytest.approx(
        0.75 * 0.66 * 0.2 * 5 / 2
    )


@pytest.mark.parametrize("name", sorted(set(METHODS) - {"aij-1999"}))
def test_size_effect_flag_matches_calculated_stress(name):
    small, large = (make_inputs(b=d / 4, d=d, at=d * d / 400) for d in (1500, 3000))
    stress_decreases = calculate_shear_stress(name, large) < 0.99 * calculate_shear_stress(name, small)
    assert stress_decreases == has_size_effect(METHODS[name])
    assert run_method(name, small)[1].in_range == stress_decreases


@pytest.mark.parametrize(
    ("inputs", "w", "name"),
    [
        (make_inputs(pw=0.002, fwy=295), 0, "arakawa-min"),
        (make_inputs(pw=0.0016, fwy=295), 0.4, "auto"),
        (make_inputs(d=1400, a=4200, a_over_d=3, pw=0.002, fwy=295), 0.8, "auto"),
        (make_inputs(N=-1e5, sigma_0=-0.5, pw=0.002, fwy=295), 0.25, "auto"),
        (make_inputs(d=2000, a=6000, a_over_d=3), 1, "jsce"),
        (make_inputs(d=2000, a=4000, a_over_d=2), 1, "auto"),
        (make_inputs(d=2000, a=1000, a_over_d=0.5), 1, "arakawa-min"),
    ],
)
def test_auto_blends_arakawa_and_jsce_with_expected_weight(inputs, w, name):
    arakawa_strength = run_method("arakawa-min", inputs)[0]
    V_low = run_method("jsce", inputs)[0] * max(1, 2.5 / inputs.a_over_d) ** 2
    method, strength, log = calculate_default_strength(inputs, CalculationLog())
    assert strength == pytest.approx(arakawa_strength - w * max(arakawa_strength - V_low, 0))
    assert log.values["Vc"] + log.values["Vs"] == pytest.approx(strength / 1e3)
    assert method.name == name


@pytest.mark.parametrize("factor", SIZE_FACTORS, ids=lambda factor: factor.name)
def test_size_factors_decrease_continuously(factor):
    values = [factor.calculate_relative_factor(d) for d in range(100, 5001, 5)]
    assert all(0 <= before - after < 0.02 for before, after in pairwise(values))
    assert factor.calculate_relative_factor(200) == 1 > values[-1]


def test_size_factors_match_closed_forms_at_one_metre():
    expected = [1 + 0.2**0.5, 1, 1, 1, 1, 0.53, 0.9, 0.72, 1, 1, 1.48 - 0.33 * math.log(10)]
    assert [factor.formula(1000) for factor in SIZE_FACTORS] == pytest.approx(expected)


@st.composite
def generate_inputs(draw):
    def draw_float(low, high):
        return draw(st.floats(low, high))

    b, d, fc = draw_float(20, 5000), draw_float(15, 12000), draw_float(1, 300)
    D = d * draw_float(1.001, 1.9)
    hoops = {}
    if draw(st.booleans()):
        hoops = {"pw": draw_float(1e-5, 0.1), "fwy": draw_float(150, 1500), "spacing": draw_float(10, 2000)}
        hoops |= {"legs": draw(st.integers(1, 8)), "be": b * draw_float(0.1, 1), "je": D * draw_float(0, 1)}
    return make_inputs(
        b, d, b * d * draw_float(1e-5, 0.1), fc, draw_float(0.05, 500), D=D,
        N=b * D * fc * draw(st.just(0) | st.floats(-1, 2)), is_column=draw(st.booleans()),
        plastic_rotation=draw_float(0, 0.1), aggregate=draw_float(1, 150), **hoops,
    )  # fmt: skip


@settings(max_examples=250)
@given(generate_inputs(), st.booleans(), st.booleans())
def test_capacity_is_always_a_finite_nonnegative_float(inputs, limits, partial_factors):
    for name in METHODS:
        try:
            strength, log = run_method(name, inputs, limits=limits, partial_factors=partial_factors)
        except MethodNotApplicableError:
            continue
        assert isinstance(strength, float), name
        assert 0 <= strength < math.inf, name
        assert all(map(math.isfinite, log.values.values())), name
