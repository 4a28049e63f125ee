"""Published examples and peers' results for punching, footings, deflection and anchorage."""

from math import sqrt

import pytest
from floor_members import FOOTING, PUNCHING, SLAB
from support import get_result, get_results, make_member

from rccheck.checks.settings import Settings
from rccheck.codes.aci_318.beam_column.service.deflection import calculate_effective_inertia
from rccheck.codes.aci_318.equations import development
from rccheck.codes.aci_318.punching.stresses import CriticalSection, calculate_shear_stress
from rccheck.codes.common.transformed_section import calculate_cracked_state
from rccheck.codes.en_1992.beam_column.service.deflection import calculate_basic_span_ratio
from rccheck.core.calculation_log import CalculationLog
from rccheck.formulas.aci_units import INCH_POUND_EDITION, PSI
from rccheck.members.punching.perimeters import trace_perimeter
from rccheck.pipeline.evaluation import create_context

KIP, KIP_FT = 4.448222, 1.355818


@pytest.mark.parametrize(
    ("fc", "db", "cb", "Ktr", "is_top", "factor", "expected"),
    [
        (3000, 1, 1.5, 0, False, 1, 55),
        (3000, 1, 1.5, 40 * 0.22 / 24, False, 1, 44),
        (3500, 0.875, 1.5, 40 * 0.22 / 24, False, 1.5, 54),
        (3500, 1, 2, 40 * 0.22 / 32, True, 1 / 0.75, 58),
        (4000, 1.128, 2.25, 0, True, 1.7 / 1.3, 61),
        (3000, 0.875, 3.5, 0, False, 1, 32.86),
    ],
)
def test_aci_development_length(fc, db, cb, Ktr, is_top, factor, expected):
    """McCormac and Brown, 9th ed., examples 7.2 to 7.6 and 12.1. ``factor`` is the book's for epoxy or light weight."""
    sizes = {"db": 25.4 * db, "cb": 25.4 * cb, "Ktr": 25.4 * Ktr}
    length = development.calculate_straight_length(
        CalculationLog(), fc=fc * PSI, fy=60_000 * PSI, is_top=is_top, units=INCH_POUND_EDITION, **sizes
    )
    assert factor * length / sizes["db"] == pytest.approx(expected, rel=0.01)


def test_aci_hook():
    """ACI MNL-17(21), shear wall example 2."""
    length = development.calculate_hooked_length(
        CalculationLog(),
        fc=5000 * PSI,
        fy=60_000 * PSI,
        db=15.875,
        spacing=300,
        side_cover=300,
        units=INCH_POUND_EDITION,
    )
    assert length / 25.4 == pytest.approx(7.1, rel=0.01)


@pytest.mark.parametrize(
    ("mark", "face", "expected"), [("T12", "bottom", 410), ("T20", "top", 1110), ("T40", "bottom", 1760)]
)
def test_en_anchorage_length(mark, face, expected):
    """XC's test_anchorage_length_01, which rounds to 10 mm."""
    bars, loads = {"steel": 500, "cover": 25, face: f"{mark}@200"}, [{"M": 10 if face == "bottom" else -10}]
    slab = make_member(SLAB, concrete__fc=25, thickness=450, main_bars=bars, cross_bars=None, loads=loads)
    assert get_result(slab, "anchorage").demand == pytest.approx(expected, rel=0.015)


def test_en_lap_length():
    """Calcpad's worksheet Column Detailing for DCM."""
    bars = {"steel": 500, "cover": 25, "bottom": "T28@200"}
    result = get_result(make_member(SLAB, concrete__fc=25, main_bars=bars, lap_length=1600), "anchorage.lap")
    assert (result.demand, result.status) == (pytest.approx(1695, rel=0.002), "fail")


def _make_beam(code, fc, section, layers, **changes):
    bars = {"steel": 500, "layers": [{"bars": f"{area} mm2", "depth": depth} for area, depth in layers]}
    return make_member(type="beam", code=code, concrete__fc=fc, section=section, main_bars=bars, hoops=None, **changes)


@pytest.mark.parametrize(("moment", "expected"), [(60e6, 1143.92e6), (120e6, 1006.95e6)])
def test_aci_effective_inertia(moment, expected):
    """The tests of a public ACI 318-19 program."""
    context = create_context(_make_beam("aci-318-19", 30, "300x500", [(942, 450)]), Settings())
    cracked = calculate_cracked_state(context, 200_000 / (4700 * sqrt(30)), 1).inertia
    assert cracked == pytest.approx(968.303e6, rel=1e-3)
    assert calculate_effective_inertia(moment, 42.448e6, 3125e6, cracked) == pytest.approx(expected, rel=1e-3)


def test_cracked_inertia():
    """McCormac and Brown, example 6.1."""
    beam = _make_beam("aci-318-19", 21, "304.8x508", [(3 * 25.4**2, 17 * 25.4)])
    state = calculate_cracked_state(create_context(beam, Settings()), 9, 1)
    assert (state.inertia / 25.4**4, 20 - state.axis_height / 25.4) == pytest.approx((4067, 6.78), rel=2e-3)


def test_en_deflection_and_stresses():
    """Calcpad's worksheet SLS Design of Beam with Rectangular Section.

    Its shrinkage strain is 0.000484, against 0.0004, which lowers the deflection by 0.7 mm.
    """
    code, layers = {"name": "ec2-2004", "creep": 2.87}, [(1256.64, 605), (307.88, 45)]
    beam = _make_beam(
        code, 20, "300x650", layers, clear_length=7000, support="simple", loads=[{"M": 150, "service": True}]
    )
    result = get_result(beam, "deflection")
    assert (result.values["Mcr"], result.values["zeta"], result.demand) == pytest.approx((73.46, 0.88, 18.75), rel=0.01)
    values = get_result(beam, "stress_limit").values
    assert values["sigma_c"] == pytest.approx(6.38, rel=0.005)
    actions = [{"kind": "dead", "M": 150}, {"kind": "roof", "M": 50}]
    results = get_results(_make_beam(code, 20, "300x650", layers, loads=actions))
    assert max(r.values["sigma_s"] for r in results if r.check == "stress_limit") == pytest.approx(302.56, rel=0.005)


@pytest.mark.parametrize(("rho", "expected"), [(0.001, 44.9588), (0.003, 17.8009)])
def test_en_span_to_depth_ratio(rho, expected):
    """Blueprints' tests of formula 7.16."""
    assert calculate_basic_span_ratio(30, rho, 0.002, 0.0005) == pytest.approx(expected, rel=1e-5)


def test_aci_punching_strength():
    """Wight and MacGregor, 6th ed., example 13-11."""
    bars = {"steel": "Grade 60", "dt": 1, "top": "#4@6"}
    changes = {"units": "US", "concrete__fc": 3000, "column__section": "12x26", "thickness": 6, "loads": []}
    member = make_member(PUNCHING, main_bars=bars, cross_bars__top="#4@6", **changes)
    assert get_result(member, "punching.shear").capacity / KIP == pytest.approx(71.3, rel=0.002)


def test_aci_eccentric_shear():
    """ACI 421.1R, examples D.1 and D.2, whose J lacks the term b1 d³/6, in inches and pounds."""
    section = CriticalSection(trace_perimeter("interior", 12, 20, 2.81, "square"), (17.62, 25.62), 5.62)
    assert (section.gamma_v[0], section.inertias[0]) == pytest.approx((0.356, 1.019 * 27_474), rel=0.003)
    assert calculate_shear_stress(section, 110e3, 600e3, 0, CalculationLog()) == pytest.approx(294, rel=0.005)
    edge = CriticalSection(trace_perimeter("edge", 18, 18, 2.81, "square"), (20.81, 23.62), 5.62)
    assert edge.inertias[0] - 20.81 * 5.62**3 / 6 == pytest.approx(17_630, rel=0.002)


@pytest.mark.parametrize(
    ("position", "V", "cross_spacing", "expected"),
    [
        ("interior", 500, 65.45, (3936.28, 0.625, 0.859, 1.88)),
        ("edge", 200, 130.9, (2568.14, 0.557, 0.641, 2.03)),
        ("corner", 125, 130.9, (1434.07, 0.557, 0.769, 2.16)),
    ],
)
def test_en_punching(position, V, cross_spacing, expected):
    """Calcpad's punching worksheets: u1, vRd,c, vEd at u1 and vEd at u0."""
    changes = {"code": "ec2-2004", "concrete__fc": 25, "column__section": "300x600", "thickness": 205}
    bars = {"main_bars__top": "T10@65.45", "cross_bars__top": f"T10@{cross_spacing}"}
    member = make_member(PUNCHING, position=position, loads=[{"V": V}], **changes, **bars)
    result = get_result(member, "punching.shear")
    actual = result.values["u1"], result.capacity, result.demand, get_result(member, "punching.maximum").demand
    assert actual == pytest.approx(expected, rel=0.003)


def test_en_beta_of_a_circular_column():
    """Blueprints' test of formula 6.42."""
    changes = {"code": "ec2-2004", "thickness": 541, "column__section": {"diameter": 400}}
    result = get_result(make_member(PUNCHING, loads=[{"V": 1000, "M": 300}], **changes), "punching.shear")
    assert result.values["beta_VEd"] == pytest.approx(1235.62, rel=1e-5)


@pytest.mark.parametrize(
    ("plan", "column", "N", "expected"),
    [("108x108", 16, 496, (442.09, 121.62, 404)), ("84x168", 18, 462, (415.58, 152.49, 643.9))],
)
def test_aci_pad(plan, column, N, expected):
    """McCormac and Brown, examples 12.2 and 12.5: two-way shear, one-way shear and moment, with d = 19.5 in."""
    bars = {"steel": "Grade 60", "dt": 4.5, "bottom": "9-#8"}
    changes = {"units": "US", "concrete__fc": 3000, "column__section": f"{column}x{column}", "thickness": 24}
    pad = make_member(FOOTING, plan=plan, main_bars=bars, cross_bars__bottom="9-#8", loads=[{"N": N}], **changes)
    punching = get_result(pad, "punching.shear").values
    two_way = punching["vuv"] * punching["b0"] * 19 * 25.4 / 1e3  # The mean depth is 19 in.
    actual = two_way / KIP, get_result(pad, "shear").demand / KIP, get_result(pad, "section.flexure").demand / KIP_FT
    assert actual == pytest.approx(expected, rel=0.005)


def test_aci_bearing():
    """McCormac and Brown, example 12.4."""
    changes = {"concrete__fc": "3000 psi", "plan": "13x13 ft", "column__section": "14x14 in"}
    assert get_result(make_member(FOOTING, **changes), "footing.bearing").capacity / KIP == pytest.approx(
        649.7, rel=1e-3
    )
