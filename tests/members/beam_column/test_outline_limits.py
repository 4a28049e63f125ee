"""Limits on sections with outlines or bar lines, against hand calculations or an equivalent member."""

import pytest
from support import COLUMN, copy_with_changes, get_result, get_results, make_member

from rccheck.core.diagnostics import InputError
from rccheck.model.outline import Outline


def make_bar_line(bars, start, end=None):
    return {"bars": bars, "from": start} | ({"to": end} if end else {})


def make_rectangle(b, D, x=0, y=0):
    return [[x, y], [x + b, y], [x + b, y + D], [x, y + D]]


def make_section_member(section, lines, *loads, **changes):
    bars = {"steel": "SD490", "lines": lines}
    data = copy_with_changes(COLUMN, section=section, main_bars=bars, hoops__bars="2-D13@100", loads=list(loads))
    return make_member(data, **changes)


SQUARE = {"b": 500, "D": 500}
HEAVY_LEFT = [make_bar_line("5-D32", [60, 60], [60, 440]), make_bar_line("2-D13", [440, 60], [440, 440])]
HEAVY_BOTTOM = [make_bar_line("5-D32", [60, 60], [440, 60]), make_bar_line("2-D13", [60, 440], [440, 440])]
TEE = {"b": 300, "D": 600, "flange": {"width": 1200, "thickness": 150}}
TEE_OUTLINE = {
    "outline": [[450, 0], [750, 0], [750, 450], [1200, 450], [1200, 600], [0, 600], [0, 450], [450, 450]],
    "web": {"b": 300, "d": 560},
}
TEE_BARS = [make_bar_line("3-D22", [510, 60], [690, 60]), make_bar_line("9-D16", [40, 560], [1160, 560])]
CODES = ["aci-318-19", "ec2-2004", "aij-2018"]


def get_failed_checks(member):
    return {
        result.check for result in get_results(member) if result.status == "fail" and result.check.startswith("section")
    }


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("moments", [{}, {"M": 0}, {"M": 0.2, "M_cross": 0}])
def test_tension_unbalanced_by_eccentric_bars_fails(code, moments):
    # About the heavy bars, 1,200 kN × 190 mm = 228 kN·m. The light bars resist 253 mm² × 490 × 380 = 47 kN·m,
    # and the cover beyond the heavy bars adds less than 30 kN·m.
    load = {"N": -1200, "duration": "short"} | moments
    assert get_failed_checks(make_section_member(SQUARE, HEAVY_LEFT, load, code=code))


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(("lines", "key"), [(HEAVY_LEFT, "M_cross"), (HEAVY_BOTTOM, "M")])
def test_tension_at_bar_centroid_passes_unless_far_end_moment_is_too_small(code, lines, key):
    # The bars' centroid is 167 mm off centre, and 1,200 kN there stresses them to 284 MPa.
    load = {"N": -1200, key: 200, "duration": "short"}
    assert not get_failed_checks(make_section_member(SQUARE, lines, load, code=code))
    assert get_failed_checks(make_section_member(SQUARE, lines, load | {f"{key}_far": 20}, code=code))


@pytest.mark.parametrize(
    ("rings", "width"),
    [
        ([make_rectangle(900, 900), make_rectangle(800, 140, 50, 700)], 100),  # voids above the middle half
        # a triangle, at three quarters of its height
        ([[[0, 0], [900, 0], [450, 900]]], 225),
        ([make_rectangle(1500, 1200), make_rectangle(1000, 700, 250, 250)], 500),
        # chamfers are ignored
        ([[[100, 0], [500, 0], [600, 100], [600, 800], [0, 800], [0, 100]]], 600),
        ([TEE_OUTLINE["outline"]], 300),
    ],
)
def test_outline_minimum_width_is_independent_of_winding(rings, width):
    for winding in (1, -1):
        outline = Outline(tuple(tuple(map(tuple, ring[::winding])) for ring in rings))
        assert outline.min_width == pytest.approx(width)


def test_shear_web_width_is_limited_by_voids():
    def check_shear(b):
        section = {
            "outline": make_rectangle(900, 900),
            "holes": [make_rectangle(800, 140, 50, 700)],
            "web": {"b": b, "d": 840},
        }
        bars = [make_bar_line("8-D25", [60, 60], [840, 60])]
        return get_result(make_section_member(section, bars, {"M": 500, "V": 700}), "shear")

    assert check_shear(900).capacity == pytest.approx(check_shear(100).capacity)
    assert check_shear(900).status == "fail"


def test_hoop_legs_must_fit_in_web():
    with pytest.raises(InputError, match="legs do not fit"):
        make_section_member(TEE_OUTLINE, TEE_BARS, {"V": 100}, hoops__bars="30-D13@100")


def test_shear_excludes_flange_bars_outside_web():
    # Three of the nine lie over the web.
    result = get_result(make_section_member(TEE, TEE_BARS, {"M": -200, "V": 150}, type="beam"), "shear")
    assert result.values["at"] == pytest.approx(3 * 198.6)


def test_flange_bars_control_cracking_over_full_flange_width():
    load = {"M": -220, "service": True}
    tee, outlined = (
        get_result(make_section_member(section, TEE_BARS, load, type="beam", code="ec2-2004"), "crack_width")
        for section in (TEE, TEE_OUTLINE)
    )
    assert tee.values["rho_eff"] == pytest.approx(outlined.values["rho_eff"])
    assert tee.demand == pytest.approx(outlined.demand)


def test_bar_spacing_accounts_for_unreinforced_ends_of_wide_face():
    # Bars 400 mm from each end and 60 mm from the face are equivalent to a spacing of 2 × 340 mm.
    def make_beam(code, **load):
        bars = [make_bar_line("3-D25", [400, 60], [600, 60])]
        return make_section_member({"b": 1000, "D": 500}, bars, {"M": 100} | load, type="beam", code=code)

    assert get_result(make_beam("ec2-2004", service=True), "crack_width").values["spacing"] == pytest.approx(680)
    assert get_result(make_beam("aci-318-19"), "detailing.bar_spacing").demand == pytest.approx(680)


LEFT_HALF = [make_bar_line("2-D25", [60, 60], [250, 60]), make_bar_line("2-D25", [60, 440], [250, 440])]


@pytest.mark.parametrize("model", ["mander", "newrc"])
def test_confinement_requires_bar_in_each_corner(model):
    def check_axial(**changes):
        column = make_section_member(SQUARE, LEFT_HALF, {"N": 1500}, concrete__model=model, **changes)
        return get_result(column, "section.axial")

    assert check_axial().capacity == pytest.approx(check_axial(hoops=None).capacity, rel=1e-3)


@pytest.mark.parametrize("code", CODES[:2])
def test_min_steel_counts_corners_with_bars(code):
    result = get_result(make_section_member(SQUARE, LEFT_HALF, {"N": 500}, code=code), "detailing.min_steel")
    assert (result.demand, result.capacity) == (4, 2)


@pytest.mark.parametrize("x", [60, 440])
def test_unrestrained_bars_are_detected_on_either_side(x):
    bars = [make_bar_line("2-D25", [60, y], [440, y]) for y in (60, 440)] + [make_bar_line("1-D25", [x, 250])]
    result = get_result(make_section_member(SQUARE, bars, {"N": 500}, code="ec2-2004"), "detailing.leg_spacing")
    assert (result.demand, result.capacity) == (pytest.approx(190), 150)


def test_deformation_without_symmetry_is_out_of_range():
    def check_curvature_ductility(lines):
        load = {"N": 500, "M": 100, "curvature_ductility": 2}
        return get_result(make_section_member(SQUARE, lines, load), "section.curvature_ductility")

    assert not check_curvature_ductility(HEAVY_LEFT).in_range
    assert check_curvature_ductility(HEAVY_BOTTOM).in_range


@pytest.mark.parametrize("code", CODES)
def test_outline_detailing_matches_equivalent_rectangle(code):
    bars = [make_bar_line("9-D32", [70, 70], [430, 70]), make_bar_line("2-D6", [70, 430], [430, 430])]
    rectangular, outlined = (
        {
            result.check: result.ratio
            for result in get_results(make_section_member(section, bars, {"N": 500, "duration": "long"}, code=code))
        }
        for section in (SQUARE, {"outline": make_rectangle(500, 500)})
    )
    for check in ("bar_spacing", "hoop_spacing", "hoop_size", "cover"):
        assert outlined.get(f"detailing.{check}") == pytest.approx(rectangular.get(f"detailing.{check}"))
    assert outlined["detailing.bar_spacing"] > 1


@pytest.mark.parametrize(("code", "max_spacing"), [("aci-318-19", 200), ("ec2-2004", 0.6 * 200)])
def test_minimum_dimension_of_box_section_is_wall_thickness(code, max_spacing):
    section = {
        "outline": make_rectangle(900, 800),
        "holes": [make_rectangle(400, 400, 250, 200)],
        "web": {"b": 500, "d": 700},
    }
    bars = [make_bar_line("8-D25", [125, y], [775, y]) for y in (100, 700)]
    result = get_result(make_section_member(section, bars, {"N": 500}, code=code), "detailing.hoop_spacing")
    assert result.capacity == pytest.approx(max_spacing)


def test_skin_bars_on_horizontal_line_are_side_bars():
    # at ft j = 3 × 506.7 mm² × 490 MPa × 7/8 × 840 mm; the bars at one third of the depth are excluded.
    bars = [make_bar_line(mark, [60, y], [340, y]) for mark, y in (("3-D25", 60), ("2-D16", 300), ("3-D25", 840))]
    beam = make_section_member(
        {"b": 400, "D": 900}, bars, {"M": 500, "duration": "short"}, type="beam", code="aij-2018"
    )
    assert get_result(beam, "section.flexure").values["M_bars"] == pytest.approx(547.5, rel=1e-3)


def test_bars_clustered_at_corners_add_no_confinement():
    def calculate_confinement_effectiveness(xs):
        bars = [make_bar_line("1-D25", [x, y]) for x in xs for y in (60, 440)]
        column = make_section_member(SQUARE, bars, {"N": 1500}, concrete__model="mander", hoops__bars="4-D13@100")
        return get_result(column, "section.axial").values["ke"]

    assert calculate_confinement_effectiveness([60, 110, 390, 440]) == pytest.approx(
        calculate_confinement_effectiveness([60, 440]), rel=0.02
    )
    assert calculate_confinement_effectiveness([60, 187, 313, 440]) > 1.2 * calculate_confinement_effectiveness(
        [60, 440]
    )
