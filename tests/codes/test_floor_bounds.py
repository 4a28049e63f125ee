"""Floors and footings that must not pass. Each expected value is calculated by hand in its test."""

import pytest
from floor_members import FOOTING, PUNCHING, SLAB, STUDS
from support import get_result, get_results, make_member

ACI, EN = CODES = "aci-318-19", "ec2-2004"
BEAM = {
    "type": "beam",
    "code": ACI,
    "concrete": {"fc": 30},
    "section": "300x400",
    "main_bars": {"steel": 420, "cover": 40, "top": "3-T25", "bottom": "3-T25"},
    "hoops": {"bars": "2-T10@150", "steel": 420},
}


def list_unchecked(member, **settings):
    return [result.check for result in get_results(member, **settings) if result.status == "unchecked"]


def get_governing_result(member, check):
    return max((result for result in get_results(member) if result.check == check), key=lambda result: result.ratio)


@pytest.mark.parametrize(
    ("base", "forces", "check"), [(FOOTING, {"N": 900}, "footing.pressure"), (SLAB, {"M": 18}, "crack_width")]
)
def test_service_loads_alone_are_unchecked(base, forces, check):
    member = make_member(base, loads=[{"service": True, **forces}])
    assert "coverage.loads" in list_unchecked(member)
    assert not list_unchecked(member, only=(check,))


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("position", "moments"), [("edge", {"M": -60}), ("corner", {"M": 15, "M_cross": -40})], ids=("edge", "corner")
)
def test_sagging_moment_at_free_edge_needs_bottom_bars(code, position, moments):
    member = make_member(PUNCHING, code=code, position=position, loads=[{"V": 60, **moments}])
    assert get_result(member, "punching.flexure").status == "unchecked"


@pytest.mark.parametrize(("code", "demand"), [(ACI, 43.6), (EN, 60)])
def test_sagging_moment_at_free_edge_fails_light_bottom_bars(code, demand):
    """ACI: b1 = 500, b2 = 600, so γf = 0.622 and g = 300 − 500² / 1600 = 144; γf Msc = 0.622 × (60 + 70 × 0.144).

    T8@300 gives about 168 × 420 × 212 = 15 kN·m/m, and the top bars near the compressed face add less than that.
    """
    member = make_member(PUNCHING, code=code, position="edge", main_bars__bottom="T8@300", loads=[{"V": 70, "M": -60}])
    result = get_result(member, "punching.flexure")
    assert (result.status, result.demand) == ("fail", pytest.approx(demand, rel=0.01))


@pytest.mark.parametrize("code", CODES)
def test_deflection_needs_service_moments_at_governing_station(code):
    loads = [{"kind": "dead", "at": "end", "V": 40, "M": 10}, {"kind": "factored", "V": 0, "M": 162}]
    member = make_member(BEAM, code=code, clear_length=9000, support="simple", loads=loads)
    assert get_result(member, "deflection").status == "unchecked"


@pytest.mark.parametrize(("station", "is_unchecked"), [("end", True), ("MID", False), (None, False)])
def test_deflection_matches_typed_service_load_by_station(station, is_unchecked):
    loads = [{"service": True, "at": station, "M": 100}, {"at": "mid", "V": 0, "M": 162}]
    member = make_member(BEAM, code=EN, clear_length=9000, support="simple", loads=loads)
    assert ("deflection" in list_unchecked(member)) is is_unchecked


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("length", "status"),
    [({"clear_length": 1200}, "pass"), ({"clear_length": 6000}, "unchecked"), ({"shear_span": 1200}, "unchecked")],
)
def test_cantilever_with_only_shear_has_deflection_result(code, length, status):
    """l / h is 3 or 15, against ACI's limit of 8."""
    member = make_member(BEAM, code=code, support="cantilever", loads=[{"V": 25}], **length)
    assert get_result(member, "deflection").status == status


def test_cantilever_support_doubles_buckling_length():
    beam = BEAM | {"clear_length": 3200, "loads": [{"N": 1000, "V": 35, "M": -112}]}
    supported, explicit, braced = (
        get_result(make_member(beam, **keys), "section.flexure").demand
        for keys in ({"support": "cantilever"}, {"effective_length": 6400}, {"support": "simple"})
    )
    assert supported == explicit > braced


@pytest.mark.parametrize(("base", "weak_top"), [(SLAB, None), (BEAM, "2-T12")])
def test_cantilever_that_only_sags_is_unchecked_if_top_is_weaker(base, weak_top):
    cantilever = base | {"clear_length": 1500, "support": "cantilever", "loads": [{"M": 25, "V": 28}]}
    assert "coverage.input" in list_unchecked(make_member(cantilever, main_bars__top=weak_top))
    assert "coverage.input" not in list_unchecked(make_member(cantilever))


def test_en_seismic_combination_has_pressure():
    """N = 1300 + 151.2, e = 0.689 m > L / 6, so q = 2 × 1451.2 / (3 × 3 × (1.5 − 0.689))."""
    loads = [{"kind": "dead", "N": 1300}, {"kind": "seismic", "M": 1000}]
    member = make_member(FOOTING, code=EN, plan="3000x3000", thickness=700, loads=loads)
    result = get_governing_result(member, "footing.pressure")
    assert (result.status, result.demand) == ("fail", pytest.approx(397.7, rel=1e-3))


def test_en_overturning_takes_equilibrium_factors():
    """1.5 × 158 against 0.9 × (110 + 90) × 1.25."""
    loads = [{"kind": "dead", "N": 110}, {"kind": "wind", "M": 158}]
    member = make_member(FOOTING, code=EN, plan="2500x2500", thickness=600, loads=loads)
    result = get_governing_result(member, "footing.overturning")
    assert (result.status, result.ratio) == ("fail", pytest.approx(237 / 225))


@pytest.mark.parametrize(("uplift", "fails"), [(63, True), (58, False)])
def test_en_uplift_takes_equilibrium_factors(uplift, fails):
    """0.9 × (40 + 57.6) / 1.5 = 58.6 kN."""
    loads = [{"kind": "dead", "N": 40}, {"kind": "wind", "N": -uplift}]
    results = get_results(make_member(FOOTING, code=EN, thickness=600, loads=loads))
    assert any(result.status == "fail" for result in results if result.check == "footing.overturning") is fails


def test_aci_pressure_takes_redundancy_and_vertical_effect():
    """(1.14 × (1300 + 162) + 0.91 × 400) / 9 + 0.91 × 450 / 4.5."""
    code = {"name": ACI, "sds": 1.0, "redundancy": 1.3}
    loads = [{"kind": "dead", "N": 1300}, {"kind": "seismic", "N": 400, "M": 450}]
    member = make_member(FOOTING, code=code, plan="3000x3000", thickness=750, loads=loads)
    assert get_governing_result(member, "footing.pressure").demand == pytest.approx(316.63, rel=1e-4)


@pytest.mark.parametrize("code", CODES)
def test_punching_with_seismic_action_needs_system(code):
    loads = [{"kind": "dead", "V": 100, "M": 0}, {"kind": "seismic", "V": 5, "M": 20}]
    assert list_unchecked(make_member(PUNCHING, code=code, loads=loads)) == ["seismic.system"]


@pytest.mark.parametrize(
    ("system", "dead_shear", "shear_bars", "expected"),
    [
        ("intermediate", 215, None, []),
        ("intermediate", 219, None, ["seismic.shear"]),
        ("ordinary", 219, None, []),
        ("special", 219, STUDS, ["seismic.shear"]),
        ("special", 219, STUDS | {"rows": 10}, []),
    ],
)
def test_punching_gravity_shear_limit(system, dead_shear, shear_bars, expected):
    """0.4 × 0.75 × 0.33 √30 × 2400 × 200 = 260.3 kN = 1.2 × 216.9. The studs give 1.65 MPa, over 480 or 980 mm."""
    loads = [{"kind": "dead", "V": dead_shear, "M": 0}, {"kind": "seismic", "V": 20, "M": 20}]
    member = make_member(PUNCHING, code={"name": ACI, "system": system}, shear_bars=shear_bars, loads=loads)
    assert list_unchecked(member) == expected


def test_wind_uplift_does_not_make_a_cantilever_simply_supported():
    """The dead load has M = V L / 2, as at the root of a cantilever, and 0.9 D + W sags."""
    loads = [{"kind": "dead", "M": -30, "V": 15}, {"kind": "wind", "M": 30, "V": -15}]
    result = get_result(make_member(BEAM, clear_length=4000, loads=loads), "deflection")
    assert "support is taken as cantilever" in result.warnings
