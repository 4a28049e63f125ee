"""Checks of sections with outlines and bar lines, against hand calculations or an equivalent member."""

import cmath
import math
import random
import subprocess
import sys

import pytest
import yaml
from support import (
    COLUMN,
    SAMPLES,
    copy_with_changes,
    get_nominal_result,
    get_nominal_results,
    make_member,
    run_rccheck,
)

BIAXIAL, SECOND_ORDER = "section.flexure.biaxial", "section.second_order.biaxial"
CORNERS = [[0, 0], [1200, 0], [1200, 250], [250, 250], [250, 900], [0, 900]]
L_COLUMN = copy_with_changes(
    COLUMN,
    section={"outline": CORNERS},
    main_bars={
        "steel": "SD390",
        "lines": [
            {"bars": "6-D25", "from": [125, 125], "to": [1075, 125]},
            {"bars": "3-D22", "from": [125, 375], "to": [125, 775]},
        ],
    },
    hoops__bars="2-D13@100",
    clear_length=None,
    loads=[{"N": 1500, "M": 300, "M_cross": -200}],
)
PERIMETER_BARS = [
    {"bars": "4-D25", "from": [65, 65], "to": [535, 65]},
    {"bars": "4-D25", "from": [65, 535], "to": [535, 535]},
    {"bars": "2-D25", "from": [65, 65 + 470 / 3], "to": [65, 535 - 470 / 3]},
    {"bars": "2-D25", "from": [535, 65 + 470 / 3], "to": [535, 535 - 470 / 3]},
]
SQUARE = [[0, 0], [600, 0], [600, 600], [0, 600]]
TEE = {"section__flange": {"width": 1500, "thickness": 150}}


def make_main_bars(lines=PERIMETER_BARS):
    return {"steel": "SD390", "lines": lines}


def get_utilizations(member):
    return {(result.load_case, result.check): result.ratio for result in get_nominal_results(member)}


def transform_member(data, transform):
    """Return the member ``data`` with ``transform`` applied to its outline, holes, bar lines and load moments.

    ``transform`` maps a point x + iy of the complex plane to another point.
    """

    def transform_point(coordinates):
        transformed = transform(complex(*coordinates))
        return [transformed.real, transformed.imag]

    def transform_load(load):
        moment = transform(complex(load["M_cross"], load["M"])) - transform(0j)
        return load | {"M": moment.imag, "M_cross": moment.real}

    section, lines = data["section"], data["main_bars"]["lines"]
    return copy_with_changes(
        data,
        section__outline=list(map(transform_point, section["outline"])),
        section__holes=[list(map(transform_point, hole)) for hole in section.get("holes", ())],
        main_bars__lines=[
            {key: value if key == "bars" else transform_point(value) for key, value in line.items()} for line in lines
        ],
        loads=list(map(transform_load, data["loads"])),
    )


def make_random_section(rng):
    """Return a member with an asymmetric outline, one hole, and a bar inside each vertex."""
    count = rng.randint(5, 8)
    corners = [
        cmath.rect(rng.uniform(500, 900), 2 * math.pi * (index + rng.uniform(0, 0.5)) / count) for index in range(count)
    ]
    bars = [{"bars": f"1-D{rng.choice((22, 32))}", "from": [0.8 * z.real, 0.8 * z.imag]} for z in corners]
    return copy_with_changes(
        L_COLUMN,
        section={"outline": [[z.real, z.imag] for z in corners], "holes": [[[-90, -60], [120, 0], [0, 110]]]},
        main_bars=make_main_bars(bars),
        loads=[{"N": N, "M": rng.uniform(-900, 900), "M_cross": rng.uniform(-900, 900)} for N in (-300, 0, 9000)],
    )


@pytest.mark.parametrize("seed", range(5))
def test_results_are_invariant_under_rotation_reflection_and_translation(seed):
    rng = random.Random(seed)
    data, rotation = make_random_section(rng), cmath.rect(1, rng.uniform(0, 2 * math.pi))
    utilizations = [
        [
            result.ratio
            for result in get_nominal_results(make_member(transform_member(data, transform)))
            if result.check in (BIAXIAL, "section.axial")
        ]
        for transform in (lambda z: z, lambda z: z * rotation + 5000 - 700j, lambda z: z.conjugate(), lambda z: z * 1j)
    ]
    assert len(utilizations[0]) == 5
    # A rotation can leave an M_cross small enough to be treated as round-off.
    assert utilizations[1:] == [pytest.approx(utilizations[0], rel=1e-3)] * 3


def test_90_degree_rotation_swaps_planes_and_webs():
    web, cross = {"b": 250, "d": 700}, {"b": 240, "d": 1000}
    load = {"N": 1500, "M": 300, "M_cross": -200}
    original_ratios = get_utilizations(
        make_member(L_COLUMN, section__web=web, section__web_cross=cross, loads=[load | {"V": 90, "V_cross": 50}])
    )
    rotated = transform_member(copy_with_changes(L_COLUMN, loads=[load | {"V": 50, "V_cross": 90}]), lambda z: z * 1j)
    rotated_ratios = get_utilizations(make_member(rotated, section__web=cross, section__web_cross=web))
    for check in ("shear", "section.flexure"):
        assert original_ratios["load 1", check] == pytest.approx(rotated_ratios["load 1", f"{check}.cross"])
        assert rotated_ratios["load 1", check] == pytest.approx(original_ratios["load 1", f"{check}.cross"])


def test_bar_lines_in_rectangle_match_bar_rows():
    load = {"N": 1800, "V": 300, "M": 400, "V_cross": 90, "M_cross": 150, "ductility": 2, "drift": 0.01}
    common = {"loads": [load], "clear_length": 7000, "concrete__model": "newrc"}
    assert get_utilizations(make_member(main_bars=make_main_bars(), **common)) == pytest.approx(
        get_utilizations(make_member(**common)), rel=1e-5
    )


def test_square_outline_matches_rectangle_in_flexure():
    common = {
        "loads": [{"N": 3800, "M": 400, "M_cross": 150, "curvature_ductility": 1}],
        "effective_length": 9000,
        "clear_length": None,
    }
    outlined = get_utilizations(make_member(section={"outline": SQUARE}, main_bars=make_main_bars(), **common))
    assert ("load 1", SECOND_ORDER) in outlined
    assert outlined == pytest.approx(get_utilizations(make_member(**common)), rel=1e-5)


def test_hole_area_is_deducted_from_squash_load():
    hole = [[200, 200], [400, 200], [400, 400], [200, 400]]
    hollow = make_member(section={"outline": SQUARE, "holes": [hole]}, main_bars=make_main_bars(), loads=[{"N": 100}])
    squash = 30 * (320_000 - 12 * 506.7) + 390 * 12 * 506.7
    assert get_nominal_result(hollow, "section.axial").capacity == pytest.approx(0.8 * squash / 1000, rel=1e-4)


def test_l_section_properties_match_two_rectangles():
    """Rectangles of 1000 × 200 and 200 × 800 mm give Ix = Iy = 3.142e10 mm⁴ and Ixy = −1.778e10 mm⁴ by hand."""
    corners = [[0, 0], [1000, 0], [1000, 200], [200, 200], [200, 1000], [0, 1000]]
    layout = make_member(
        L_COLUMN, section__outline=corners, main_bars=make_main_bars([{"bars": "1-D25", "from": [99, 99]}])
    ).layout
    assert layout.area == 360_000
    assert layout.calculate_section_modulus(1) == pytest.approx(3.1422e10 / 322.22, rel=1e-4)
    assert layout.buckling_inertia == pytest.approx(3.1422e10 - 1.7778e10, rel=1e-4)
    assert math.degrees(layout.outline.skew_angle) == pytest.approx(45)
    assert (layout.is_horizontally_symmetric, layout.is_vertically_symmetric) == (False, False)
    assert (layout.has_known_positions, layout.is_rotatable) == (True, True)


def test_biaxial_check_governs_l_section_under_one_or_two_moments():
    uniaxial_results = {
        result.check: result for result in get_nominal_results(make_member(L_COLUMN, loads=[{"N": 1500, "M": 300}]))
    }
    assert uniaxial_results[BIAXIAL].ratio > 1.1 * uniaxial_results["section.flexure"].ratio
    assert uniaxial_results[BIAXIAL].values["M_cross_resisting"] == pytest.approx(0, abs=0.01)
    statuses = {result.check: result.status for result in get_nominal_results(make_member(L_COLUMN))}
    assert (statuses["section.flexure"], statuses["section.flexure.cross"]) == ("info", "info")
    assert statuses[BIAXIAL] == "pass"


def test_axial_tension_fails_with_all_bars_on_one_side():
    """The bars yield at 790 kN but lie 235 mm off centre in the plane of b, so only the biaxial check
    detects failure.
    """
    one_side = make_main_bars([{"bars": "4-D25", "from": [65, 65], "to": [65, 535]}])
    for load in ({"N": -700}, {"N": -700, "M": 0}):
        result = get_nominal_result(make_member(main_bars=one_side, loads=[load]), BIAXIAL)
        assert result.status == "fail"
        assert "centroid of its M–M contour" in " ".join(result.warnings)
    balanced = make_member(main_bars=one_side, loads=[{"N": -700, "M": 0.5, "M_cross": 700 * 0.235}])
    assert get_nominal_result(balanced, BIAXIAL).status == "pass"
    assert BIAXIAL not in {
        result.check for result in get_nominal_results(make_member(main_bars=one_side, loads=[{"N": 700}]))
    }


def test_m_cross_is_signed_when_bars_have_coordinates():
    """With every bar on the left, only a moment that compresses the right has a tension face."""
    one_side = make_main_bars([{"bars": "4-D25", "from": [65, 65], "to": [65, 535]}])
    right, left = (
        get_nominal_result(make_member(main_bars=one_side, loads=[{"M_cross": M}]), "section.flexure.cross")
        for M in (100, -100)
    )
    T = 4 * 506.7 * 390
    assert right.capacity == pytest.approx(T * (535 - 0.416 * T / (0.81 * 30 * 600)) / 1e6, rel=1e-3)
    assert left.status == "fail"


def test_slender_l_section_buckles_about_weak_principal_axis():
    """N = 5,600 kN exceeds the Euler load about the weak principal axis, which is about 5,200 kN.

    That load includes the bars and uses the initial concrete modulus. It is half the Euler load in the plane of b or D.
    """
    corners = [[0, 0], [1000, 0], [1000, 200], [200, 200], [200, 1000], [0, 1000]]
    bars = [
        {"bars": "5-D22", "from": [100, 100], "to": [900, 100]},
        {"bars": "4-D22", "from": [100, 300], "to": [100, 900]},
    ]
    data = copy_with_changes(L_COLUMN, section__outline=corners, main_bars=make_main_bars(bars))
    assert (
        get_nominal_result(make_member(data, effective_length=29_000, loads=[{"N": 5600}]), SECOND_ORDER).status
        == "fail"
    )
    results = {
        result.check: result
        for result in get_nominal_results(make_member(data, effective_length=14_000, loads=[{"N": 4000}]))
    }
    assert results[SECOND_ORDER].values["weak_direction"] == pytest.approx(45)
    assert results[SECOND_ORDER].ratio > 1.5 * results["section.second_order"].ratio
    assert SECOND_ORDER not in {
        result.check for result in get_nominal_results(make_member(data, effective_length=2000, loads=[{"N": 900}]))
    }


def test_second_order_of_skew_section_matches_unrotated_section():
    data = copy_with_changes(
        section={"outline": [[0, 0], [600, 0], [600, 300], [0, 300]]},
        main_bars=make_main_bars([{"bars": "4-D25", "from": [65, y], "to": [535, y]} for y in (65, 235)]),
        effective_length=7000,
        effective_length_cross=7000,
        loads=[{"N": 2000, "M": 60, "M_cross": 0}],
    )
    unrotated_ratio = get_nominal_result(make_member(data), "section.second_order").ratio
    for angle in (0.5, 2.0, -1.0):
        skew = transform_member(data, lambda z, angle=angle: z * cmath.rect(1, angle))
        assert (
            unrotated_ratio * 0.999
            <= get_nominal_result(make_member(skew), SECOND_ORDER).ratio
            <= unrotated_ratio * 1.05
        )


def test_shear_requires_web_and_uses_bars_within_web():
    loads = [{"V": 90, "M": 100}, {"V": 90, "M": -100}]
    assert get_nominal_result(make_member(L_COLUMN, loads=loads), "shear").status == "unchecked"
    with_web = make_member(L_COLUMN, loads=loads, section__web={"b": 250, "d": 850})
    sagging, hogging = (result for result in get_nominal_results(with_web) if result.check == "shear")
    assert (sagging.values["at"], sagging.values["d"]) == pytest.approx((506.7 + 387.1, 775))
    assert hogging.values["at"] == pytest.approx(2 * 387.1)
    assert "is limited to the depth of the deepest bars" in " ".join(sagging.warnings)
    cross_loaded = make_member(L_COLUMN, loads=[{"V_cross": 90, "M_cross": 100}], section__web={"b": 250, "d": 850})
    assert get_nominal_result(cross_loaded, "shear.cross").status == "unchecked"


def test_outline_supports_curvature_ductility_but_not_ductility_or_drift():
    load = {"N": 500, "V": 50, "M": 100, "ductility": 2, "drift": 0.01, "curvature_ductility": 2}
    for method in ("auto", "moment-curvature"):
        column = make_member(
            L_COLUMN, loads=[load], section__web={"b": 250, "d": 700}, checks__section__drift_method=method
        )
        statuses = {result.check: result.status for result in get_nominal_results(column)}
        assert (statuses["ductility"], statuses["section.drift"]) == ("unchecked", "unchecked")
        assert statuses["section.curvature_ductility"] == "pass"


def test_implied_moment_in_l_section_is_checked_in_both_directions():
    implied = get_nominal_result(make_member(L_COLUMN, shear_span=2000, loads=[{"N": 500, "V": 100}]), BIAXIAL).ratio
    given = [get_nominal_result(make_member(L_COLUMN, loads=[{"N": 500, "M": M}]), BIAXIAL).ratio for M in (200, -200)]
    assert implied == pytest.approx(max(given))


def test_t_section_cross_checks_use_outline_in_flexure_and_web_in_shear():
    loads = [{"V": 100, "M": 200, "V_cross": 80, "M_cross": 150}]
    tee = get_utilizations(make_member(type="beam", **TEE, loads=loads))
    web = get_utilizations(make_member(type="beam", loads=loads))
    corners = [[0, 0], [600, 0], [600, 450], [1050, 450], [1050, 600], [-450, 600], [-450, 450], [0, 450]]
    outlined = get_utilizations(
        make_member(type="beam", section={"outline": corners}, main_bars=make_main_bars(), loads=loads)
    )
    shifted = [line | {key: [line[key][0] + 450, line[key][1]] for key in ("from", "to")} for line in PERIMETER_BARS]
    tee_with_bar_lines = make_member(type="beam", **TEE, main_bars=make_main_bars(shifted), loads=loads)
    assert get_utilizations(tee_with_bar_lines) == pytest.approx(tee)
    assert tee["load 1", "shear.cross"] == pytest.approx(web["load 1", "shear.cross"])
    for check in ("section.flexure", "section.flexure.cross", BIAXIAL):
        assert tee["load 1", check] == pytest.approx(outlined["load 1", check], rel=1e-5)


def test_beam_with_only_bottom_bars_is_checked_biaxially():
    beam = {"type": "beam", "main_bars": {"steel": "SD390", "dt": 65, "bottom": "4-D25"}}
    results = {
        result.check: result for result in get_nominal_results(make_member(**beam, loads=[{"M": 300, "M_cross": 2}]))
    }
    assert results[BIAXIAL].ratio == pytest.approx(results["section.flexure"].ratio, rel=0.01)
    assert get_nominal_result(make_member(**beam, loads=[{"M": -30, "M_cross": 5}]), BIAXIAL).status == "fail"


def test_hoop_ratio_allows_m_cross_but_leaves_cross_margin_unchecked():
    hoops = {"ratio": "0.5%", "steel": "SD295"}
    load = {"N": 900, "M": 200, "M_cross": 150}
    column = make_member(hoops=hoops, loads=[load], checks__shear__margin=1.1)
    statuses = {result.check: result.status for result in get_nominal_results(column)}
    assert (statuses[BIAXIAL], statuses["shear.margin.cross"]) == ("pass", "unchecked")


def make_bar(x, y):
    return {"bars": "1-D25", "from": [x, y]}


CIRCLE = [[900 * math.cos(i / 2001 * math.tau), 900 * math.sin(i / 2001 * math.tau)] for i in range(2001)]
HOLE = [[50, 300], [200, 300], [200, 340]]


@pytest.mark.parametrize(
    ("changes", "key", "expected_text"),
    [
        ({"section__outline": [[0, 0], [900, 900], [900, 0], [0, 700]]}, "section.outline", "crosses"),
        ({"section__outline": [[0, 0], [900, 0], [400, 0]]}, "section.outline", "no area"),
        ({"section__outline": [[0, 0], [900, 0]]}, "section.outline", "three corners"),
        ({"section__outline": [[0, 0], [900, 0], [1, 2, 3]]}, "section.outline[2]", "a point"),
        ({"section__outline": [[0, 0], [900, 0], [0, "9 kN"]]}, "section.outline[2][1]", "unit of force"),
        ({"section__outline": [[x / 1000, y / 1000] for x, y in CORNERS]}, "section.outline", "metres"),
        ({"section__outline": CIRCLE}, "section.outline", "maximum is 2,000"),
        ({"section__holes": [[[400, 400], [500, 400], [500, 500]]]}, "section.holes[0]", "not wholly inside"),
        ({"section__holes": [HOLE, HOLE]}, "section.holes[1]", "intersects holes[0]"),
        ({"section__holes": HOLE}, "section.holes", "pair of brackets"),
        ({"section__b": 300}, "section.b", "together with an outline"),
        ({"section__web": {"b": 1200, "d": 700}}, "section.web.b", "across the middle"),
        ({"section__web": {"b": 250, "d": 1100}}, "section.web.d", "900 mm"),
        ({"section": {"b": 1200, "D": 900, "holes": [HOLE]}}, "section.holes", "needs an outline"),
        ({"main_bars__lines": [make_bar(99, 99), make_bar(600, 600)]}, "main_bars.lines[1]", "lies outside"),
        ({"main_bars__lines": [make_bar(5, 99)]}, "main_bars.lines[0]", "protrudes from"),
        ({"main_bars__lines": [make_bar(190, 310)], "section__holes": [HOLE]}, "main_bars.lines[0]", "outside"),
        (
            {"main_bars__lines": [make_bar(99, 99), make_bar(110, 99)]},
            "main_bars.lines[1]",
            "overlaps a bar of lines[0]",
        ),
        ({"main_bars__lines": [make_bar(99, 99) | {"bars": "9-D25", "to": [199, 99]}]}, "lines[0]", "overlap"),
        ({"main_bars__lines": [make_bar(99, 99) | {"bars": "2-D25"}]}, "main_bars.lines[0].to", "need a line"),
        ({"main_bars__lines": [{"bars": "1-D25"}]}, "main_bars.lines[0].from", "missing"),
        ({"main_bars": COLUMN["main_bars"]}, "main_bars", "takes 'lines'"),
        ({"main_bars__dt": 60}, "main_bars.dt", "together with lines"),
        ({"tube": {"thickness": 9, "steel": 325}}, "tube", "square"),
        ({"steel_shape": {"shape": "H-200x100x6x8", "fy": 235}}, "steel_shape", "rectangle"),
        ({"type": "knee_joint", "loads": [{"M": 10}]}, "section.outline", "rectangle"),
    ],
)
def test_invalid_outline_or_bar_is_reported_with_line_number(tmp_path, changes, key, expected_text):
    (path := tmp_path / "l.yaml").write_text(yaml.safe_dump(copy_with_changes(L_COLUMN, **changes)))
    result = run_rccheck(path, "--format", "json")
    assert result.exit_code == 2
    assert any(
        key in error["field"] and expected_text in error["message"] and error["line"] for error in result.json["errors"]
    )


def test_coordinates_are_unit_converted_and_readable_from_table(tmp_path):
    in_cm = transform_member(L_COLUMN, lambda z: z / 10)
    loads = [{"N": "1500 kN", "M": "300 kN·m", "M_cross": "-200 kN·m"}]
    expected = get_nominal_result(make_member(L_COLUMN), BIAXIAL).ratio
    ratio = get_nominal_result(make_member(in_cm, units="kgf", concrete__fc="30 MPa", loads=loads), BIAXIAL).ratio
    assert ratio == pytest.approx(expected)
    cells = {
        "name": "L",
        "type": "column",
        "code": "nominal",
        "checks.section.second_order": "false",
        "concrete.fc": 30,
        "section.outline": "0, 0; 1.2 m, 0; 1200, 250; 250, 250; 250, 900; 0, 900",
        "main_bars.steel": "SD390",
        **{
            f"main_bars.lines[{index}].{key}": value
            for index, line in enumerate(L_COLUMN["main_bars"]["lines"])
            for key, value in line.items()
        },
        **{f"load.{key}": value for key, value in L_COLUMN["loads"][0].items()},
    }

    def check_table(cells):
        lines = (",".join(f'"{cell}"' for cell in line) for line in (cells, cells.values()))
        (path := tmp_path / "l.csv").write_text("\n".join(lines))
        return run_rccheck(path, "--format", "json")

    assert check_table(cells).json["results"][-1]["ratio"] == pytest.approx(expected)
    del cells["section.outline"]
    cells["section.outline [cm]"] = "(0,0) (1.2 m, 0) (120,25) (25, 25) (25, 90) (0, 90)"
    cells["main_bars.lines[0].from"] = "125,125"
    assert check_table(cells).json["results"][-1]["ratio"] == pytest.approx(expected)


def test_suggestion_adds_bars_to_bar_lines(tmp_path):
    (path := tmp_path / "l.yaml").write_text(yaml.safe_dump(copy_with_changes(L_COLUMN, loads=[{"M": -420}])))
    result = run_rccheck(path, "--suggest")
    assert result.exit_code == 1
    assert "lines[1].bars" in result.stdout


def test_shapely_is_imported_only_for_an_outline():
    def detect_shapely_import(name):
        code = f"import sys, rccheck; rccheck.check({str(SAMPLES / name)!r}); print('shapely' in sys.modules)"
        return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout

    assert detect_shapely_import("corner-column.yaml") == "False\n"
    assert detect_shapely_import("core-wall.yaml") == "True\n"
