"""Comparison of ACI 318-19 results with published examples, converted from US units to mm, MPa and kN."""

import math

import pytest
from support import get_result, make_member

from rccheck.checks.biaxial_analysis import BiaxialSectionAnalysis
from rccheck.checks.settings import Settings
from rccheck.codes.aci_318.beam_column.section import AciSection
from rccheck.pipeline.evaluation import create_context

FY, KSI_4, KSI_5 = 413.685, 27.579, 34.4738
BASE = {"name": "X", "type": "beam", "code": "aci-318-19"}
McCORMAC = "McCormac and Brown, Design of Reinforced Concrete, Example"
ETABS = "The mento authors' ETABS run"
CRSI = "CRSI, Design Guide on ACI 318-19, Example"
STRUCTUREPOINT = "StructurePoint, Interaction Diagram: Tied Reinforced Concrete Column"
WIGHT = "Wight and MacGregor, Reinforced Concrete, Example"


def make_layered_member(b, D, layers, fc=KSI_4, fy=FY, **changes):
    bars = {"steel": fy, "layers": [{"depth": depth, "bars": f"{area} mm2"} for depth, area in layers]}
    return make_member(BASE, concrete={"fc": fc}, section={"b": b, "D": D}, main_bars=bars, **changes)


def parametrize_with_sources(names, *cases):
    return pytest.mark.parametrize(names, [pytest.param(*case[1:], id=case[0]) for case in cases])


@parametrize_with_sources(
    ("b", "D", "flange", "layers", "fc", "fy", "strength"),
    (f"{McCORMAC} 5.1", 254, 711.2, 1524, [(609.6, 3870.96)], KSI_4, FY, 846.302),
    (f"{McCORMAC} 5.2", 355.6, 838.2, 762, [(762, 6529.02)], KSI_4, FY, 1645.96),
    (f"{ETABS} 03", 304.8, 609.6, None, [(546.1, 1444.26)], KSI_4, FY, 271.164),
    (f"{ETABS} 15", 355.6, 457.2, None, [(393.7, 1651.93)], KSI_5, 517.107, 271.164),
    (f"{ETABS} 22", 660.4, 304.8, None, [(241.3, 2566.64)], 82.7371, 517.107, 271.164),
    (f"{ETABS} 01", 304.8, 508, None, [(444.5, 1938.38), (63.5, 492.128)], 17.2369, FY, 271.164),
    (f"{ETABS} 23", 304.8, 660.4, None, [(596.9, 3601.8), (63.5, 364.322)], KSI_4, FY, 677.909),
)
def test_beam_flexure_matches_published_examples(b, D, flange, layers, fc, fy, strength):
    flange_spec = flange and {"width": flange, "thickness": 101.6}
    beam = make_layered_member(b, D, layers, fc, fy, section__flange=flange_spec, loads=[{"M": 100}])
    assert get_result(beam, "section.flexure").capacity == pytest.approx(strength, rel=0.01)


def test_nominal_beam_moment_matches_wight_reinforced_concrete_7th_edition():
    beam = make_layered_member(
        304.8, 508, [(444.5, 2580.64)], loads=[{"M": 100}], checks__section__partial_factors=False
    )
    assert get_result(beam, "section.flexure").capacity == pytest.approx(394.543, rel=0.01)


def test_minimum_reinforcement_matches_mccormac_example_5_2():
    beam = make_layered_member(355.6, 838.2, [(762, 6529.02)], loads=[{"M": 1500}])
    assert get_result(beam, "detailing.min_steel").demand == pytest.approx(903.224, rel=0.02)


def make_shear_beam(b, d, steel_area, Av_s, V):
    stirrups = {"steel": FY, "bars": f"{100 * Av_s} mm2@100"}
    return make_layered_member(b, d + 63.5, [(d, steel_area)], hoops=stirrups, loads=[{"V": V, "M": 10}])


@parametrize_with_sources(
    ("b", "d", "steel_area", "Av_s", "V", "Vc", "min_Av_s", "max_spacing", "required_Av_s", "tolerance"),
    (f"{CRSI} 6.3", 711.2, 546.1, 1419.35, 1.1176, 173.036, 253.993, 0.5842, 273.05, None, 0.035),
    (f"{CRSI} 6.7", 304.8, 546.1, 2038.71, 1.016, 266.448, 108.981, 0.254, None, 0.93211, 0.03),
    (f"{CRSI} 6.12", 177.8, 660.4, 1019.35, 0.42418, 141.009, 76.9542, 0.14732, 330.2, None, 0.03),
    (f"{CRSI} 6.17", 762, 660.4, 2038.71, 2.032, 473.291, 329.168, 0.635, 330.2, None, 0.03),
    ("CSI, ETABS Example 001", 254, 342.9, 1019.35, 1.69418, 167.818, 56.9684, 0.21082, None, 1.0414, 0.03),
)
def test_beam_shear_matches_published_examples(
    b, d, steel_area, Av_s, V, Vc, min_Av_s, max_spacing, required_Av_s, tolerance
):
    beam = make_shear_beam(b, d, steel_area, Av_s, V)
    values = get_result(beam, "shear").values
    assert values["Vc"] == pytest.approx(Vc, rel=tolerance)
    assert get_result(beam, "detailing.min_hoops").demand * b == pytest.approx(min_Av_s, rel=tolerance)
    if max_spacing:
        assert get_result(beam, "detailing.hoop_spacing").capacity == pytest.approx(max_spacing, rel=tolerance)
    if required_Av_s:
        assert Av_s * (V - values["Vc"]) / values["Vs"] == pytest.approx(required_Av_s, rel=tolerance)


def test_maximum_shear_matches_csi_example_001():
    beam = make_shear_beam(254, 342.9, 1019.35, 9, 167.818)
    assert get_result(beam, "shear").capacity == pytest.approx(284.846, rel=0.03)


def make_tied_column(N, M=None, **options):
    section = {"second_order": False, **options}
    layers, loads = [(63.5, 2580.64), (342.9, 2580.64)], [{"N": N} | ({"M": M} if M else {})]
    return make_layered_member(406.4, 406.4, layers, KSI_5, type="column", loads=loads, checks__section=section)


def test_tied_column_axial_limits_match_structurepoint():
    compression_result = get_result(make_tied_column(100), "section.axial")
    assert (compression_result.values["Po"], compression_result.capacity) == pytest.approx((6823.57, 3545.23), rel=0.01)
    assert get_result(make_tied_column(-100), "section.axial").capacity == pytest.approx(1921.63, rel=0.01)


@parametrize_with_sources(
    ("N", "strength", "factored"),
    (f"{STRUCTUREPOINT}, fs = 0", 2766.79, 230.489, True),
    (f"{STRUCTUREPOINT}, fs = fy / 2", 1877.15, 298.28, True),
    (f"{STRUCTUREPOINT}, balanced", 1205.47, 340.31, True),
    (f"{STRUCTUREPOINT}, pure bending", 0, 290.145, True),
    (f"{STRUCTUREPOINT}, a strain of 0.005", 867.403, 433.862, False),
    (f"{WIGHT} 11-1, Z = -2", 1098.71, 460.978, False),
    (f"{WIGHT} 11-1, Z = -4", 195.277, 348.445, False),
)
def test_tied_column_flexure_matches_published_examples(N, strength, factored):
    result = get_result(make_tied_column(N, 100, partial_factors=factored), "section.flexure")
    assert result.capacity == pytest.approx(strength, rel=0.01)


@pytest.mark.parametrize(("N", "strength", "factored"), [(2856.65, 381.568, True), (3808.88, 508.757, False)])
def test_circular_spiral_column_matches_structurepoint(N, strength, factored):
    column = make_member(
        BASE,
        type="column",
        concrete={"fc": KSI_5},
        section={"diameter": 508},
        main_bars={"steel": FY, "dt": 66.929, "ring": "8-#10"},
        hoops={"steel": FY, "bars": "#4@2", "spiral": True},
        loads=[{"N": N, "M": 100}],
        checks__section={"second_order": False, "partial_factors": factored},
    )
    assert get_result(column, "section.flexure").capacity == pytest.approx(strength, rel=0.01)


def test_rectangular_column_biaxial_bending_matches_structurepoint():
    column = make_member(
        BASE,
        type="column",
        concrete={"fc": 41.3685},
        section={"b": 406.4, "D": 508},
        main_bars={"steel": FY, "dt": 63.5, "top": "3-#8", "bottom": "3-#8", "side": "4-#8"},
        loads=[{"N": 1262.05, "M": 290.538, "M_cross": 181.449}],
        checks__section__second_order=False,
    )
    result = get_result(column, "section.flexure.biaxial")
    assert result.ratio == pytest.approx(1, rel=0.01)
    analysis: BiaxialSectionAnalysis = AciSection(create_context(column, Settings())).get_analysis()
    capacity = analysis.solve_at_angle(1262.05e3, math.radians(43.9))
    assert capacity[:2] == pytest.approx((290.538e6, 181.449e6), rel=0.01)


def test_magnified_moment_matches_mccormac_example_11_3():
    column = make_layered_member(
        304.8,
        381,
        [(63.5, 1290), (317.5, 1290)],
        type="column",
        code={"name": "aci-318-19", "sustained": 0.327273},
        clear_length=4876.8,
        effective_length=4047.74,
        loads=[{"N": 489.304, "M": 116.6, "M_far": 111.177}],
    )
    published = {"slenderness": 35.41, "slenderness_limit": 22.56, "Pc": 6343.16, "Cm": 0.981}
    published |= {"delta": 1.09, "M2_min": 13.0497, "Mc": 127.04}
    result = get_result(column, "section.flexure")
    assert {key: result.values[key] for key in published} == pytest.approx(published, rel=0.01)
    assert result.demand == pytest.approx(127.04, rel=0.01)


def test_torsion_matches_wight_macgregor_example_7_2():
    def get_torsion_result(T):
        beam = make_member(
            BASE,
            concrete={"fc": 20.6843},
            section={"b": 355.6, "D": 609.6},
            main_bars={"steel": FY, "cover": 38.1, "top": "4-#8", "bottom": "2-#8"},
            hoops={"steel": FY, "bars": "2-#4@6"},
            loads=[{"V": 253.993, "M": -100, "T": T}],
        )
        return get_result(beam, "torsion")

    assert get_torsion_result(5).capacity == pytest.approx(6.89207, rel=0.01)
    published = {"At/s": 0.51816, "Al": 812.902, "ratio_struts": 0.793187}
    assert {key: get_torsion_result(37.9629).values[key] for key in published} == pytest.approx(published, rel=0.01)
