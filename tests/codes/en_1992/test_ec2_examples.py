"""Published EN 1992-1-1 examples, taken from the tests of XC and mento or from web pages."""

import pytest
from ec2_members import BEAM, COLUMN, get_results_by_check

from rccheck.codes.en_1992 import materials
from rccheck.codes.en_1992.equations import columns, cracking
from rccheck.core.calculation_log import CalculationLog

EUROCODE_APPLIED = "eurocodeapplied.com"
CONCRETE_CENTRE_GUIDE = "The Concrete Centre, How to design concrete structures using Eurocode 2, Slabs, Table 5"
CONCRETE_PLATFORM = "European Concrete Platform, Eurocode 2 Worked Examples, as recomputed by XC"


def check_layered_beam(b, D, layers, fck, load, fyk=500, **changes):
    bars = {"steel": fyk, "layers": [{"bars": f"{area} mm2", "depth": depth} for depth, area in layers]}
    changes = {"section": {"b": b, "D": D}, "main_bars": bars, "concrete__fc": fck, "hoops": None} | changes
    return get_results_by_check(BEAM, load, **changes)


def check_beam_with_hoops(b, d, fck, Asw_s, fyk=500):
    hoops = {"ratio": Asw_s / b, "steel": fyk}
    return check_layered_beam(b, d + 50, [(d, 100)], fck, {"V": 100, "M": 1}, hoops=hoops)


@pytest.mark.parametrize(
    ("source", "b", "D", "layers", "fck", "alpha_cc", "N", "MRd"),
    [
        (f"{EUROCODE_APPLIED}, rectangular section", 1000, 600, [(526, 1206.37), (68, 75.3982)], 25, 1, 0.639, 268.71),
        (f"{CONCRETE_CENTRE_GUIDE}, K = 0.09", 300, 550, [(500, 1020.26)], 30, 0.85, 0, 202.5),
        (f"{CONCRETE_CENTRE_GUIDE}, K = 0.10", 300, 550, [(500, 1147.45)], 30, 0.85, 0, 225.0),
        ("mento's authors, by hand", 200, 600, [(560, 804.248)], 25, 0.85, 0, 174.24),
    ],
)
def test_beam_flexure_matches_published_examples(source, b, D, layers, fck, alpha_cc, N, MRd):
    results = check_layered_beam(b, D, layers, fck, {"N": N, "M": 100}, code__alpha_cc=alpha_cc)
    assert results["section.flexure"].capacity == pytest.approx(MRd, rel=0.01)


def test_shear_at_minimum_strut_angle_matches_published_example():
    """The expected values are from the shear resistance example on eurocodeapplied.com, at cot θ = 2.5."""
    results = check_beam_with_hoops(200, 560, 25, 0.226195)
    shear = results["shear"]
    assert (shear.capacity, shear.values["VRd_max"]) == pytest.approx((123.924, 312.811), rel=0.01)
    assert 0.226195 * shear.ratio == pytest.approx(0.183, rel=0.01)
    assert 200 * results["detailing.min_hoops"].demand == pytest.approx(0.16, rel=0.01)


def test_shear_at_maximum_strut_angle_matches_published_example():
    """The expected values are from the shear resistance example on eurocodeapplied.com, at cot θ = 1.

    The test uses a high hoop ratio, for which that strut angle is optimal.
    """
    shear = check_beam_with_hoops(200, 560, 25, 2.2817)["shear"]
    assert (shear.values["cot_theta"], shear.values["VRd_s"]) == pytest.approx((1, 500), rel=0.01)
    assert shear.values["VRd_s"] * 0.226195 / 2.2817 == pytest.approx(49.566, rel=0.01)
    assert shear.capacity == pytest.approx(453.6, rel=0.01)


@pytest.mark.parametrize(
    ("source", "b", "D", "d", "Asl", "fck", "N", "VRdc"),
    [
        (f"{EUROCODE_APPLIED}, vmin", 200, 600, 570, 100.531, 25, 0, 40.09),
        (f"{EUROCODE_APPLIED}, with N", 200, 600, 566, 804.248, 25, 50, 63.59),
        (f"{CONCRETE_PLATFORM}, 6.3", 100, 200, 175, 1, 40, 100, 24.0817),
    ],
)
def test_shear_without_hoops_matches_published_examples(source, b, D, d, Asl, fck, N, VRdc):
    results = check_layered_beam(b, D, [(d, Asl)], fck, {"N": N, "V": 10, "M": 1})
    assert results["shear"].capacity == pytest.approx(VRdc, rel=0.01)


def test_shear_matches_csi_example_001():
    """The expected values are from CSI Software Verification, EN 2-2004 Example 001, with the CEN defaults."""
    results = check_beam_with_hoops(230, 490, 30, 0.2495, fyk=460)
    values = results["shear"].values
    assert (values["VRd_c"], values["VRd_max"], values["VRd_s"]) == pytest.approx((45.3, 369.345, 110.01), rel=0.01)
    assert 230 * results["detailing.min_hoops"].demand == pytest.approx(0.2191, rel=0.01)


@pytest.mark.parametrize(("fck", "VRd"), [(30, 382.913), (60, 562.64)])
def test_balanced_strut_and_hoop_strengths_match_published_example(fck, VRd):
    """The expected values are from European Concrete Platform Example 6.4, as recomputed by XC with z = 500 mm."""
    values = check_beam_with_hoops(150, 500 / 0.9, fck, 1.50796, fyk=450)["shear"].values
    assert (values["VRd_s"], values["VRd_max"]) == pytest.approx((VRd, VRd), rel=0.01)


def test_thin_walled_tube_torsion_matches_published_example():
    """The expected values are from European Concrete Platform Example 6.7, as recomputed by XC at cot θ = 2."""
    values = get_results_by_check(BEAM, {"T": 30}, main_bars__dt=33, code__alpha_cc=0.85)["torsion"].values
    cot = values["cot_theta"]
    assert (values["tef"], values["TRd_max"] * (cot + 1 / cot) / 2.5) == pytest.approx((93.75, 56.399), rel=0.01)


EDGE_COLUMN = {"section": {"b": 300, "D": 300}, "main_bars__dt": 52.5, "code__alpha_cc": 0.85}
"""The overrides of ``COLUMN`` that give the edge column of an example on eurocode.us.

The example cites Concise Eurocode 2, apparently by The Concrete Centre.
"""


def test_edge_column_flexure_matches_published_example():
    """The published strength was read from a design chart, hence the 5% tolerance."""
    results = get_results_by_check(COLUMN, {"N": 1620, "M": 38.5}, **EDGE_COLUMN)
    assert results["section.flexure"].capacity == pytest.approx(76.1, rel=0.05)


def test_edge_column_biaxial_flexure_matches_published_example():
    load = {"N": 1620, "M": 38.5, "M_cross": 32.4}
    results = get_results_by_check(COLUMN, load, **EDGE_COLUMN, checks__section__second_order=False)
    values, MRd = results["section.flexure.biaxial"].values, results["section.flexure"].capacity
    assert (values["NRd"], values["a"]) == pytest.approx((2383.9, 1.48), rel=0.02)
    assert values["expression_5_39"] * (MRd / 76.1) ** values["a"] == pytest.approx(0.64, rel=0.02)


def test_edge_column_slenderness_matches_published_example():
    results = get_results_by_check(COLUMN, {"N": 1620, "M": 38.5}, **EDGE_COLUMN, effective_length=3158)
    values = results["section.flexure"].values
    B = values["lambda_lim"] * values["n"] ** 0.5 * 1.4 / (20 * 0.7)
    assert (values["lambda"], values["omega"], B) == pytest.approx((36.5, 0.56, 1.46), rel=0.01)


def test_slenderness_limit_matches_web_calculator():
    """The expected values are from the calculator at frameai-structural.polsia.app, whose reliability is unknown.

    The calculator uses B = 1.1, which corresponds to ω = 0.105.
    """
    bars = {"steel": 500, "dt": 30, "top": "2-T20", "bottom": "2-T20"}
    changes = {"section": {"b": 300, "D": 300}, "main_bars": bars, "clear_length": 4000, "code__creep": 2.14}
    values = get_results_by_check(COLUMN, {"N": 1500}, **changes)["section.flexure"].values
    column = columns.SlenderColumnInputs(4000, values["lambda"], values["n"], 0.105, 2.14)
    limit = columns.calculate_slenderness_limit(column, 0.7, CalculationLog())
    assert (limit, values["Kr"]) == pytest.approx((11.8, 0.52), rel=0.01)


def test_crack_width_matches_published_example():
    """The expected values are from calculocivil.com, as recomputed by XC with hc,ef fixed at 86 mm."""
    log = CalculationLog()
    zone = cracking.TensionZone(175.74, 603.186 / (400 * 86), 16, 35, 170, 300 - 59.9, 0.5)
    modular_ratio = 200_000 / materials.calculate_secant_modulus(25, log)
    width = cracking.calculate_crack_width(
        zone, materials.calculate_mean_tensile_strength(25, log), 200_000, modular_ratio, 0.4, log
    )
    assert (log.values["sr_max"], width) == pytest.approx((274.123, 0.151738), rel=0.01)


def test_crack_spacing_matches_published_example():
    """The expected values are from Eurocode 2 Worked Examples (European Concrete Platform), Example 7.3.

    They are taken from XC's recomputation of that example.
    """
    layers = [{"bars": "6-T24", "depth": 548}, {"bars": "4-T12", "depth": 46}]
    changes = {"section": {"b": 400, "D": 600}, "main_bars": {"steel": 500, "layers": layers}}
    values = get_results_by_check(BEAM, {"M": 300, "service": True}, **changes)["crack_width"].values
    actual = values["hc_ef"], values["rho_eff"], values["sr_max"]
    assert actual == pytest.approx((130, 0.052154, 214.23), rel=0.01)
