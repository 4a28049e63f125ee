"""Plain walls: their input, their forces out of plane, and their rules under each code."""

from math import pi, sqrt

import pytest
import yaml
from support import SAMPLES, copy_with_changes, get_result, get_results, make_member, run_rccheck

from rccheck.codes.aci_318.wall import equations as aci
from rccheck.codes.en_1998.wall import equations as ec8
from rccheck.core.diagnostics import InputError
from rccheck.formulas.aci_units import INCH_POUND_EDITION, PSI

PLAIN = {
    "type": "wall",
    "code": "aci-318-19",
    "concrete": {"fc": 25},
    "panel": {
        "thickness": 250,
        "length": 4000,
        "clear_height": 3500,
        "cover": 25,
        "vertical": {"bars": "2-T12@200", "steel": 420},
        "horizontal": {"bars": "2-T12@200", "steel": 420},
    },
    "wall_height": 3500,
    "loads": [{"N": 500, "V": 500, "M": 1500}],
}
SPECIAL = next(yaml.safe_load_all((SAMPLES / "special-wall.yaml").read_text()))
DCM = {"name": "ec2-2004", "system": "dcm", "q0": 3, "T1": 0.6795, "TC": 0.4}
BLADE = {
    "type": "column",
    "code": "aci-318-19",
    "concrete": {"fc": 30},
    "section": {"b": 250, "D": 2000},
    "main_bars": {"steel": 420, "cover": 25, "top": "2-T12", "bottom": "2-T12", "side": "14-T12"},
    "hoops": {"bars": "2-T12@250", "steel": 420},
    "clear_length": 4500,
    "bracing": "braced",
    "loads": [{"N": 500, "V": 100, "M": 300}],
}
BAR_AREA, KIP, INCH = pi * 36, 4.448222, 25.4


def get_worst(member, check):
    return max((result for result in get_results(member) if result.check == check), key=lambda item: item.ratio or 0)


def list_problems(member):
    return {result.check for result in get_results(member) if result.status in ("fail", "unchecked")}


def make_inch_pound_wall(**changes):
    """Return the wall of ACI MNL-17(21), volume 1, shear wall examples 1 and 2."""
    bars = {"bars": "2-#5@8", "steel": 60000}
    panel = {"thickness": 12, "length": 336, "clear_height": 202, "cover": 1.5, "vertical": bars, "horizontal": bars}
    return make_member(PLAIN, units="US", concrete={"fc": 5000}, panel=panel, wall_height=1104, **changes)


@pytest.mark.parametrize(("spacing", "capacity"), [(200, 2362.5), (100, 2475)])
def test_aci_shear_matches_mento(spacing, capacity):
    """The values are those of mento's tests/elements/test_shear_wall.py."""
    wall = make_member(PLAIN, panel__horizontal__bars=f"2-T12@{spacing}")
    assert get_result(wall, "wall.shear").capacity == pytest.approx(capacity, rel=1e-3)


@pytest.mark.parametrize(("ratio", "kips"), [(0, 428), (0.0061, 0.75 * 2045), (0.02, 1711)])
def test_aci_shear_matches_mnl_17(ratio, kips):
    wall = make_inch_pound_wall(panel__horizontal={"ratio": ratio, "steel": 60000})
    assert get_result(wall, "wall.shear").capacity == pytest.approx(kips * KIP, rel=2e-3)


@pytest.mark.parametrize(("V", "ratio"), [(212, 0.002), (216, 0.0025)])
def test_aci_minimum_steel_changes_at_mnl_17_threshold(V, ratio):
    wall = make_inch_pound_wall(loads=[{"N": 1000, "V": V, "M": 1000}])
    assert get_result(wall, "detailing.min_horizontal_steel").demand == pytest.approx(ratio)


@pytest.mark.parametrize(("fc", "h", "length", "lc", "kips"), [(3000, 8, 42, 192, 230.6), (5000, 12, 336, 202, 5920)])
def test_simplified_axial_strength_matches_published_examples(fc, h, length, lc, kips):
    """McCormac and Brown's example 18.1, and MNL-17(21)'s shear wall example 1, both with k = 0.8."""
    Pn = aci.calculate_simplified_axial_strength(fc=fc, Ag=h * length, effective_length=0.8 * lc, h=h)
    assert 0.65 * Pn / 1000 == pytest.approx(kips, rel=2e-3)


def test_special_wall_shear_matches_mnl_17():
    """Shear wall example 2 has Ωv = 1.5 and ωv = 1.57, so Ve = 1,107 kip."""
    code, loads = {"name": "aci-318-19", "system": "special"}, [{"N": 1000, "V": 470, "M": 45000}]
    assert get_result(make_inch_pound_wall(code=code, storeys=8, loads=loads), "seismic.shear").demand == pytest.approx(
        1107 * KIP, rel=3e-3
    )


def test_boundary_equations_match_mnl_17():
    shear_ratio = 1107e3 * PSI / (aci.calculate_max_shear_stress(INCH_POUND_EDITION, 5000 * PSI) * 4032)
    assert aci.calculate_boundary_length(c=67.9, lw=336) == pytest.approx(34.25, rel=2e-3)
    assert aci.calculate_drift_capacity(lw=336, c=67.9, b=16, shear_ratio=shear_ratio) == pytest.approx(
        0.0173, rel=3e-3
    )
    assert aci.calculate_confinement_ratio(Ag=544, Ach=403, fc=5, fyt=60) == pytest.approx(0.00875, rel=1e-3)
    assert aci.calculate_max_hoop_spacing(INCH_POUND_EDITION, 11 * INCH) == pytest.approx(5 * INCH)


def test_ductile_wall_equations_match_calcpad():
    """Calcpad's worksheet "Shear Wall Detailing for DCM", in which xu = 965.4 mm."""
    alpha = ec8.calculate_effectiveness(gap_squares=286250, b0=208, h0=783, s=104)
    required = ec8.calculate_required_confinement(
        ductility=5.01, axial_ratio=965.4 / 4000 * 208 / 300, yield_strain=500 / 1.15 / 2e5, width_ratio=300 / 208
    )
    length = ec8.calculate_confined_length(xu=965.4, confinement=0.495 * 0.218, lw=4000, bw=300)
    assert (alpha, required, length) == pytest.approx((0.495, 0.0438, 728.87), rel=3e-3)


def test_en_limits_match_mento():
    """mento's wall equations, for t = 200 mm and 1.131 mm²/mm of vertical bars."""
    wall = make_member(PLAIN, code="ec2-2004", panel__thickness=200, panel__vertical__bars="2-T12@200")
    assert get_result(wall, "detailing.min_steel").demand * 200 == pytest.approx(0.4)
    assert get_result(wall, "detailing.max_steel").capacity / 4000 == pytest.approx(8)
    assert get_result(wall, "detailing.min_horizontal_steel").demand * 200 == pytest.approx(0.28275, rel=1e-3)
    assert get_result(wall, "detailing.bar_spacing").capacity == 400


def test_aci_flexure_matches_closed_form_for_smeared_bars():
    """Cardenas and Magura: Mn = 0.5 As fy lw (1 + N / (As fy)) (1 - c / lw)."""
    force = 2 * BAR_AREA / 200 * 4000 * 420
    c = (force + 500e3 / 0.9) / (2 * force + 0.85 * 0.85 * 25 * 1e6)
    expected = 0.9 * 0.5 * 4 * (force + 500e3 / 0.9) * (1 - c) / 1e3
    assert get_result(make_member(PLAIN), "wall.flexure").capacity == pytest.approx(expected, rel=0.01)


def test_twisting_moment_and_magnifier_enter_cross_flexure():
    Pc = pi**2 * 0.4 * 4700 * 5 * 4000 * 250**3 / 12 / 1.6 / 3500**2
    result = get_result(make_member(PLAIN, loads=[{"N": 2000, "M_cross": -60, "T": -40}]), "wall.flexure.cross")
    assert result.demand == pytest.approx(80 / (1 - 2e6 / (0.75 * Pc)))


@pytest.mark.parametrize(("M_cross", "clause", "status"), [(0, "11.5.3", "pass"), (300, "6.2.5.3", "fail")])
def test_simplified_method_is_an_alternative_within_the_middle_third(M_cross, clause, status):
    result = get_result(make_member(PLAIN, loads=[{"N": 6500, "M_cross": M_cross}]), "wall.flexure.cross")
    assert (result.clause, result.status) == (clause, status)


@pytest.mark.parametrize("code", [None, "nominal", "aci-318-19", "ec2-2004", "aij-2018"])
@pytest.mark.parametrize(
    ("key", "check"),
    [("V_cross", "wall.shear.cross"), ("M_cross", "wall.flexure.cross"), ("T", "wall.flexure.biaxial")],
)
def test_force_out_of_plane_reaches_a_result(code, key, check):
    """The wall's bars carry about 220 kN·m out of plane, and its concrete under 1,000 kN."""
    duration = {"duration": "short"} if code == "aij-2018" else {}
    walls = (
        make_member(PLAIN, code=code, loads=[{"N": 500, "V": 100, "M": 500, key: force, **duration}])
        for force in (20, 2000)
    )
    assert [get_result(wall, check).status for wall in walls] == ["pass", "fail"]


def test_missing_cover_and_height_are_bounded():
    wall = make_member(
        PLAIN, panel__cover=None, wall_height=None, loads=[{"V": 2200, "M": 100, "M_cross": 20, "V_cross": 275}]
    )
    for check, key in (("wall.shear", "wall_height"), ("wall.shear.cross", "panel.cover")):
        result = get_result(wall, check, only=("wall.shear",))
        assert (result.status, any(key in warning for warning in result.warnings)) == ("unchecked", True)


def test_openings_reduce_each_strength():
    solid, perforated = make_member(PLAIN), make_member(PLAIN, panel__openings=[{"width": 1000, "height": 900}])
    for check in ("wall.shear", "wall.flexure", "wall.axial"):
        assert 0.7 < get_result(perforated, check).capacity / get_result(solid, check).capacity < 0.97


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, set()),
        ({"code": "aci-318-19"}, {"seismic.system"}),
        ({"boundary__hoops__bars": "2-T12@105"}, {"seismic.hoop_spacing", "seismic.confinement"}),
        ({"boundary__hoops": None}, {"seismic.confinement"}),
        ({"panel__clear_height": 5000}, {"seismic.geometry"}),
        ({"panel__horizontal__bars": "2-T8@450"}, {"seismic.shear", "detailing.min_horizontal_steel"}),
    ],
)
def test_special_wall_reports_only_the_broken_rule(changes, expected):
    assert list_problems(make_member(SPECIAL, **{"design_displacement": 300} | changes)) == expected


def test_ductile_wall_amplifies_shear_and_needs_a_boundary_element():
    wall = make_member(PLAIN, code=DCM, panel__vertical__steel="B500A", panel__horizontal__steel="B500B")
    assert get_result(wall, "seismic.shear").demand == 750
    assert get_result(wall, "seismic.axial").demand == pytest.approx(500e3 / (1e6 * 25 / 1.5))
    assert {"seismic.boundary", "seismic.materials"} <= list_problems(wall)


def test_long_column_takes_the_wall_rules_in_either_orientation():
    bars = {"steel": 420, "cover": 25, "top": "9-T12", "bottom": "9-T12"}
    loads = [{"N": 500, "V_cross": 100, "M_cross": 300}]
    expected = 0.75 * (0.17 * sqrt(30) + 2 * BAR_AREA / 250**2 * 420) * 500
    for column in (make_member(BLADE), make_member(BLADE, section={"b": 2000, "D": 250}, main_bars=bars, loads=loads)):
        result = get_result(column, "wall.shear")
        assert (result.demand, result.capacity, list_problems(column)) == (
            100,
            pytest.approx(expected, rel=1e-3),
            set(),
        )


def test_wall_pier_takes_capacity_shear_and_close_hoops():
    code = {"name": "aci-318-19", "system": "special"}
    pier = make_member(
        BLADE, code=code, section__D=1400, main_bars__side="8-T12", loads=[{"N": 300, "V": 50, "M": 100}]
    )
    shear = get_result(pier, "seismic.shear")
    assert shear.demand == pytest.approx(2 * shear.values["Mpr"] / 4.5)
    assert get_worst(pier, "seismic.hoop_spacing").ratio == pytest.approx(250 / 150)


def test_core_takes_wall_shear_in_both_planes():
    core = copy_with_changes(yaml.safe_load((SAMPLES / "core-wall.yaml").read_text()), code="aci-318-19")
    results = get_results(make_member(core, loads=[{"N": 3000, "V": 300, "M": 900, "V_cross": 200, "M_cross": 700}]))
    demands = {result.check: result.demand for result in results}
    assert (demands["wall.shear"], demands["wall.shear.cross"], "detailing.min_horizontal_steel" in demands) == (
        300,
        200,
        True,
    )


def test_core_with_an_unreinforced_leg_fails_bar_spacing():
    outline, hole = ([[a, a], [b, a], [b, b], [a, b]] for a, b in ((0, 2000), (200, 1800)))
    lines = [{"bars": "10-T20", "from": [100, y], "to": [1900, y]} for y in (100, 1900)]
    core = make_member(BLADE, section={"outline": outline, "holes": [hole]}, main_bars={"steel": 420, "lines": lines})
    result = get_result(core, "detailing.bar_spacing")
    assert (result.demand, result.status) == (1800, "fail")


@pytest.mark.parametrize("code", [None, "aij-2018", "aci-318-19", "ec2-2004", DCM, SPECIAL["code"]])
def test_columns_of_loads_match_single_loads(code):
    duration = {"duration": "short"} if code == "aij-2018" else {}
    loads = [{"N": 400 * i - 900, "V": 70 * i, "M": 650 * i, "M_cross": 9 * i, **duration} for i in range(1, 21)]
    wall = make_member(SPECIAL, code=code, wall_height=None, loads=loads)
    batched, single = (
        [(r.check, r.status, r.ratio and round(r.ratio, 6)) for r in get_results(wall, explain=flag)]
        for flag in (False, True)
    )
    assert batched == single


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"panel__length": None}, "panel"),
        ({"panel__clear_length": 4000}, "panel.length"),
        ({"panel__cover": 140}, "panel.cover"),
        ({"panel__cover": None}, "boundary"),
        ({"boundary__length": 2000}, "boundary.length"),
        ({"boundary__bars": "7-T20"}, "boundary.bars"),
        ({"boundary__hoops__cross_legs": 7}, "boundary.hoops.cross_legs"),
        ({"panel__openings": [{"width": 500, "height": 500, "x": 300, "y": 0}]}, "panel.openings[0].x"),
    ],
)
def test_invalid_wall_names_the_key(changes, field):
    with pytest.raises(InputError) as error:
        make_member(SPECIAL, **changes)
    assert [problem.field for problem in error.value.problems] == [field]


def test_import_writes_each_distinct_pier_and_spandrel(tmp_path):
    (tmp_path / "model.csv").write_text(
        "TABLE:  Pier Section Properties\nStory,Pier,Width Bottom,Thickness Bottom,Material\n,,m,m,\n"
        "L3,P1,2.4,0.2,C\nL2,P1,2.4,0.2,C\nL1,P1,2.4,0.3,C\n\n"
        "TABLE:  Spandrel Section Properties\nStory,Spandrel,Depth Left,Thickness Left,Material\n,,m,m,\n"
        "L1,S1,0.9,0.2,C\n"
    )
    run_rccheck("import", str(tmp_path / "model.csv"), "-o", str(tmp_path / "sections.yaml"))
    first, second, beam = yaml.safe_load((tmp_path / "sections.yaml").read_text())["members"]
    assert [(wall["name"], wall["panel"]["thickness"], wall["panel"]["length"]) for wall in (first, second)] == [
        ("P1", 200, 2400),
        ("L1/P1", 300, 2400),
    ]
    assert (beam["name"], beam["coupling"], beam["section"]) == ("S1", True, {"b": 200, "D": 900})
