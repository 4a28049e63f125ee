"""Tests of members with Mander's concrete model. Expected values are hand calculations from the section dimensions."""

import pytest
from support import get_nominal_result, make_member

import rccheck

CIRCULAR_SECTION = {"section": {"diameter": 900}, "main_bars": {"steel": "SD345", "dt": 90, "ring": "24-D32"}}
LOADS = [{"N": 3000, "M": 500, "curvature_ductility": 3}]


def check_confined_column(check="section.curvature_ductility", **changes):
    return get_nominal_result(make_member(**{"concrete__model": "mander", "loads": LOADS} | changes), check)


def test_square_core_confinement_matches_hand_calculation():
    """The hoop centreline is 508.1 mm square, and the twelve clear gaps between bars are 131.27 mm."""
    ke = (1 - 12 * 131.27**2 / 6 / 508.1**2) * (1 - 87.3 / 1016.2) ** 2 / (1 - 6080.4 / 508.1**2)
    values = check_confined_column(hoops__cross_legs=4).values
    assert (values["ke"], values["rho_s"]) == pytest.approx((ke, 8 * 126.7 / 50810), rel=2e-3)
    assert check_confined_column().values["fcc"] < values["fcc"]


@pytest.mark.parametrize(("spiral", "power"), [(True, 1), (False, 2)])
def test_circular_core_uses_one_bar_area_per_turn(spiral, power):
    values = check_confined_column(**CIRCULAR_SECTION, hoops__bars="D16@100", hoops__spiral=spiral).values
    ds = 900 - 180 + 31.8 + 15.9
    ke = (1 - 84.1 / (2 * ds)) ** power / (1 - 24 * 794.2 / (0.785398 * ds**2))
    assert (values["ke"], values["rho_s"]) == pytest.approx((ke, 4 * 198.6 / (ds * 100)), rel=2e-3)


def test_ductility_increases_with_closer_hoops_and_exceeds_parabola():
    capacities = [check_confined_column(**CIRCULAR_SECTION, hoops__bars=f"D16@{s}").capacity for s in (60, 100, 150)]
    capacities.append(check_confined_column(**CIRCULAR_SECTION, concrete__model="parabola").capacity)
    assert capacities == sorted(capacities, reverse=True)


@pytest.mark.parametrize(
    "changes",
    [
        {"hoops": {"ratio": "0.8%", "steel": "SD295"}},
        {"hoops": None},
        {"hoops__bars": "1-D13@100"},
        {"main_bars": {"steel": "SD390", "dt": 65, "bottom": "4-D25"}},
    ],
)
def test_incomplete_reinforcement_cage_provides_no_confinement(changes):
    result = check_confined_column("section.flexure", **changes)
    assert "fcc" not in result.values
    assert result.capacity > 0
    assert result.warnings


def test_high_strength_concrete_is_out_of_range_then_unchecked():
    assert not check_confined_column(concrete__fc=60).in_range
    assert check_confined_column("section.flexure", concrete__fc=95).status == "unchecked"


def test_api_curve_matches_check_and_biaxial_method_is_resultant():
    pier = make_member(**CIRCULAR_SECTION, concrete__model="mander", loads=[{"N": 3000, "M": 500, "M_cross": 300}])
    curves = rccheck.moment_curvature(pier, 3000), *rccheck.moment_curvatures([pier], 3000)
    # The check takes the ring in its weakest rotation.
    capacity = get_nominal_result(pier, "section.flexure").capacity
    assert all(capacity <= curve.peak_moment < 1.01 * capacity for curve in curves)
    assert get_nominal_result(pier, "section.flexure.biaxial").method == "resultant"
