"""Detailing of beams under the small N, T and M_cross that frame analysis produces."""

import pytest
from support import get_result, get_results, make_member

BEAM_WITH_HANGER_BARS = {
    "type": "beam",
    "name": "B",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "section": {"b": 400, "D": 700},
    "main_bars": {"steel": 420, "dt": 60, "top": "2-T12", "bottom": "4-T20"},
    "hoops": {"bars": "2-T10@150", "steel": 420},
    "clear_length": 6000,
}


def get_failed_checks(*loads, **changes):
    results = get_results(make_member(BEAM_WITH_HANGER_BARS, loads=list(loads), **changes))
    return {result.check for result in results if result.status == "fail"}


@pytest.mark.parametrize("code", ["aci-318-19", "ec2-2004"])
def test_tension_face_is_determined_by_gross_section_stress(code):
    """The top face requires minimum reinforcement once its gross-section tensile stress reaches 0.01 fc.

    With A = 0.28 m² and Z = 0.03267 m³, that occurs at N = −84 − 8.571 M, in kN and kN·m.
    """
    assert not get_failed_checks({"M": 120, "N": -8}, {"M": 0, "N": -8}, code=code)
    assert "detailing.min_steel" not in get_failed_checks({"M": 10, "N": -165}, code=code)
    assert "detailing.min_steel" in get_failed_checks({"M": 10, "N": -175}, code=code)
    assert "detailing.min_steel" in get_failed_checks({"M": 120}, {"N": -90}, code=code)


@pytest.mark.parametrize(
    ("secondary_forces", "required_area"),
    [
        # M = 55 needs 25.5 × 400 × 640 (1 − √(1 − 2 × 55e6 / (0.9 × 25.5 × 400 × 640²))) / 420 = 229.04 mm².
        ({"N": 20, "T": 1}, 229.04),
        ({"N": -5}, 229.04 + 5e3 / 378),
        ({"M_cross": 1}, 229.04 + 1e6 / 200 / 378),
    ],
)
def test_aci_waives_minimum_reinforcement_with_small_secondary_forces(secondary_forces, required_area):
    result = get_result(
        make_member(BEAM_WITH_HANGER_BARS, main_bars__bottom="3-T12", loads=[{"M": 55, **secondary_forces}]),
        "detailing.min_steel",
    )
    assert (result.demand, result.status) == (pytest.approx(4 / 3 * required_area, rel=1e-3), "pass")


@pytest.mark.parametrize("secondary_forces", [{"N": -30}, {"M_cross": 6}, {"T": 25}])
def test_aci_enforces_minimum_reinforcement_with_large_secondary_forces(secondary_forces):
    assert "detailing.min_steel" in get_failed_checks({"M": 55, **secondary_forces}, main_bars__bottom="3-T12")


def test_bars_in_tension_require_no_ties():
    changes = {"main_bars__top": "4-T20", "hoops__bars": "2-T8@150"}
    assert not get_failed_checks({"M": 20, "N": -700}, **changes)


@pytest.mark.parametrize("code", ["aci-318-19", "ec2-2004"])
def test_disabled_torsion_check_requires_no_side_bars(code):
    load = {"M": 100, "V": 50, "T": 45}
    assert "detailing.bar_spacing" in get_failed_checks(load, code=code)
    assert not get_failed_checks(load, code=code, checks={"torsion": False})


@pytest.mark.parametrize(("width", "is_limited"), [(1900, False), (2000, True)])
def test_wide_flange_is_limited_in_aci_axial_strength(width, is_limited):
    """The maximum flange overhang is ``clear_length`` / 8 = 750 mm, which corresponds to a width of 1,900 mm."""
    tee = make_member(BEAM_WITH_HANGER_BARS, section__flange={"width": width, "thickness": 150}, loads=[{"N": 100}])
    assert any("limited to 1,900 mm" in warning for warning in get_result(tee, "section.axial").warnings) is is_limited
