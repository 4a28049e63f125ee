"""ACI 318-19 chapter 18 for beams and columns. Expected values are closed forms, written out in each test."""

from math import pi, radians, sin, sqrt

import pytest
from seismic_members import ACTIONS, BEAM, CIRCULAR, COLUMN, COUPLING_BEAM, INTERMEDIATE, ORDINARY, SPECIAL
from support import get_result, get_results, make_member

from rccheck.core.diagnostics import InputError

T10, T12, T20, T32 = (pi * diameter**2 / 4 for diameter in (10, 12, 20, 32))


def calculate_beam_moment(fy):
    """Return the moment in kN·m of ``BEAM`` by the stress block, with elastic compression bars above the block."""
    area, block = 4 * T20, 0.85 * 30 * 400 * (beta := 0.85 - 0.05 * 2 / 7)
    linear = (600 - fy) * area  # block c² + linear c − 600 × 60 area = 0
    c = (sqrt(linear**2 + 4 * block * 36_000 * area) - linear) / (2 * block)
    return (block * c * (540 - beta * c / 2) + area * 600 * (c - 60) / c * 480) / 1e6


def list_checks(member):
    return {result.check for result in get_results(member)}


def test_special_beam_shear_uses_probable_moments_and_no_concrete():
    result = get_result(make_member(BEAM), "seismic.shear")
    assert result.demand == pytest.approx(2 * calculate_beam_moment(525) / 6 + 80, rel=2e-3)
    assert result.capacity == pytest.approx(0.75 * 3 * T10 * 420 * 540 / 100 / 1000, rel=1e-3)


def test_concrete_counts_if_gravity_causes_most_of_the_shear():
    capacity = get_result(make_member(BEAM, gravity_shear=200), "seismic.shear").capacity
    assert capacity == pytest.approx(0.75 * 540 * (3 * T10 * 4.2 + 0.17 * sqrt(30) * 400) / 1000, rel=1e-3)


@pytest.mark.parametrize(("V", "spacing", "status"), [(150, 100, "pass"), (450, 100, "unchecked"), (50, 500, "fail")])
def test_missing_gravity_shear_is_bounded(V, spacing, status):
    member = make_member(BEAM, gravity_shear=None, hoops__bars=f"2-T10@{spacing}", loads=[{"V": V, "M": 9}])
    assert get_result(member, "seismic.shear").status == status


def test_beam_without_a_shear_needs_gravity_shear():
    assert get_result(make_member(BEAM, gravity_shear=None, loads=[{"M": 9}]), "seismic.shear").status == "unchecked"


def test_intermediate_shear_is_limited_only_by_actions():
    from_actions = make_member(BEAM, code=INTERMEDIATE, gravity_shear=None, loads=ACTIONS)
    assert get_result(from_actions, "seismic.shear").demand == pytest.approx(1.2 * 50 + 2 * 20)
    factored = get_result(make_member(BEAM, code=INTERMEDIATE), "seismic.shear")
    assert factored.demand == pytest.approx(2 * calculate_beam_moment(420) / 6 + 80, rel=2e-3)


def test_overstrength_excludes_redundancy_and_applies_to_short_ordinary_columns():
    code = ORDINARY | {"overstrength": 2.5, "redundancy": 1.3}
    assert get_result(make_member(COLUMN, code=code, loads=ACTIONS), "seismic.shear").demand == pytest.approx(60 + 50)
    assert "seismic.shear" not in list_checks(make_member(COLUMN, code=code, clear_length=3001))


def test_column_shear_takes_the_maximum_within_the_range_of_axial_force():
    def get_demand(*forces):
        loads = [{"N": N, "V": 1, "M": 1} for N in forces]
        return get_result(make_member(COLUMN, loads=loads), "seismic.shear").demand

    assert get_demand(0, 8000) == pytest.approx(max(map(get_demand, range(2500, 4500, 100))), rel=2e-3)
    assert get_demand(0, 8000) > 1.2 * max(get_demand(0), get_demand(8000))


def test_hoops_between_the_hinge_regions_must_carry_the_shear():
    end_hoops = {"bars": "4-T10@100", "steel": 420, "length": 1200}
    assert get_result(make_member(BEAM, end_hoops=end_hoops), "seismic.shear").status == "pass"
    result = get_result(
        make_member(BEAM, end_hoops=end_hoops, hoops__bars="T6@270", gravity_shear=200), "seismic.shear"
    )
    assert result.status == "fail"
    assert result.demand == pytest.approx(2 * calculate_beam_moment(525) / 6 + 200 * 0.6, rel=2e-3)


@pytest.mark.parametrize(
    ("N", "ratio"), [(1500, 0.3 * (600**2 / 520**2 - 1) * 30 / 420), (5000, 0.2 * 12 / 10 * 5e6 / (420 * 520**2))]
)
def test_confinement(N, ratio):
    result = get_result(make_member(COLUMN, loads=[{"N": N, "V": 1, "M": 1}]), "seismic.confinement")
    assert result.ratio == pytest.approx(ratio * 100 * 520 / (4 * T12), rel=1e-3)


def test_spiral_confinement():
    result = get_result(make_member(COLUMN, **CIRCULAR), "seismic.confinement")
    assert result.ratio == pytest.approx(0.45 * (700**2 / 620**2 - 1) * 30 / 500 / (4 * T12 / (620 * 70)), rel=1e-3)


@pytest.mark.parametrize(
    ("base", "changes", "check", "ratio"),
    [
        (BEAM, {"hoops__bars": "3-T10@150"}, "hoop_spacing", 150 / 120),
        (BEAM, {"hoops__bars": "3-T10@150", "code": INTERMEDIATE}, "hoop_spacing", 150 / 135),
        (BEAM, {"end_hoops": {"bars": "3-T10@100", "steel": 420, "length": 1000}}, "hoop_spacing", 1.2),
        (BEAM, {"section__b": 600, "hoops__bars": "2-T12@100"}, "hoop_spacing", 480 / 350),
        (BEAM, {"hoops__bars": "2-T12@100"}, "confinement", 3 / 2),
        (BEAM, {"clear_length": 2000}, "geometry", 4 * 540 / 2000),
        (BEAM, {"concrete__fc": 20}, "materials", 21 / 20),
        (BEAM, {"main_bars__bottom": "2-T16"}, "steel_ratio", 1.4 * 400 * 540 / 420 / (128 * pi)),
        (BEAM, {"main_bars__top": "1-T32", "code": ORDINARY}, "steel_ratio", 2),
        (COLUMN, {"hoops__bars": "4-T16@160"}, "hoop_spacing", 160 / 150),
        (COLUMN, {"hoops__bars": "4-T12@250", "code": INTERMEDIATE}, "hoop_spacing", 250 / 200),
        (COLUMN, {"hoops__cross_legs": 3, "loads": [{"N": 4000}]}, "hoop_spacing", 2 * 471 / 3 / 200),
        (
            COLUMN,
            {"section": {"b": 280, "D": 600}, "main_bars__top": "2-T25", "main_bars__bottom": "2-T25"},
            "geometry",
            300 / 280,
        ),
        (COUPLING_BEAM, {"hoops__cross_legs": 4}, "hoop_spacing", 808 / 3 / 200),
    ],
)
def test_violated_rule(base, changes, check, ratio):
    result = get_result(make_member(base, **changes), f"seismic.{check}")
    assert (result.status, result.ratio) == ("fail", pytest.approx(ratio, rel=2e-3))


def test_moment_ratio_depends_on_the_system():
    bars = {"main_bars__top": "5-T25", "main_bars__bottom": "3-T20"}
    special, intermediate = (
        get_result(make_member(BEAM, code=code, **bars), "seismic.moment_ratio") for code in (SPECIAL, INTERMEDIATE)
    )
    assert (special.status, intermediate.status) == ("fail", "pass")
    assert special.ratio == pytest.approx(1.5 * intermediate.ratio)


def test_inch_pound_limit():
    member = make_member(
        COLUMN,
        units="US",
        concrete={"fc": 4000},
        section={"b": 30, "D": 30},
        clear_length=120,
        loads=[{"N": 100}],
        main_bars={"steel": "Grade 60", "cover": 1.5, "top": "5-#9", "bottom": "5-#9", "side": "6-#9"},
        hoops={"bars": "5-#5@6", "cross_legs": 5, "steel": "Grade 60"},
    )
    assert get_result(member, "seismic.hoop_spacing").ratio == pytest.approx(1)


def test_diagonals_carry_the_shear_and_moment_of_a_coupling_beam():
    member = make_member(COUPLING_BEAM)
    strength = 0.85 * min(2 * 6 * T32 * 420 * sin(radians(25)), 0.83 * sqrt(30) * 400 * 900) / 1000
    capacities = [get_result(member, check).capacity for check in ("seismic.diagonals", "shear", "section.flexure")]
    assert capacities == pytest.approx([strength, strength, 0.7 * strength], rel=1e-3)
    assert list_checks(member).isdisjoint({"seismic.shear", "seismic.geometry", "seismic.moment_ratio"})


def test_required_diagonals_fail_if_absent():
    result = get_result(make_member(COUPLING_BEAM, diagonal_bars=None), "seismic.diagonals")
    assert (result.status, result.capacity) == ("fail", pytest.approx(0.33 * sqrt(30) * 360))


def test_diagonals_that_do_not_fit_are_unchecked():
    assert get_result(make_member(COUPLING_BEAM, diagonal_bars__angle=45), "seismic.diagonals").status == "unchecked"


@pytest.mark.parametrize("code", ["aci-318-19", "ec2-2004"])
def test_only_a_seismic_action_requires_a_system(code):
    assert get_result(make_member(COLUMN, code=code, loads=ACTIONS), "seismic.system").status == "unchecked"
    assert not any(check.startswith("seismic") for check in list_checks(make_member(COLUMN, code=code)))


@pytest.mark.parametrize("changes", [{"clear_length": None}, {"hoops": {"ratio": "1%", "steel": 420}}])
def test_incomplete_input_is_unchecked(changes):
    assert "unchecked" in {result.status for result in get_results(make_member(BEAM, **changes), only=("seismic",))}


@pytest.mark.parametrize(
    ("base", "changes", "key"),
    [
        (COLUMN, {"coupling": True}, "coupling"),
        (BEAM | {"base": False}, {}, "base"),
        (COUPLING_BEAM, {"coupling": None}, "diagonal_bars"),
        (COUPLING_BEAM, {"diagonal_bars__angle": 80}, "diagonal_bars.angle"),
        (BEAM, {"end_hoops": {"bars": "50-T10@100", "steel": 420, "length": 1200}}, "end_hoops.bars"),
        (BEAM, {"code": {"name": "ec2-2004", "system": "dch"}}, "code.system"),
        (BEAM, {"code": {"name": "ec2-2004", "system": "dcm", "q0": 3}}, "code.system"),
    ],
)
def test_invalid_key(base, changes, key):
    with pytest.raises(InputError) as error:
        make_member(base, **changes)
    assert [problem.field for problem in error.value.problems] == [key]


@pytest.mark.parametrize(("code", "stress"), [("aci-318-19", 0.9 * 420), ("ec2-2004", 420 / 1.15)])
@pytest.mark.parametrize(("length", "lever_arm"), [(3000, 0.2 * (3000 + 4000)), (1800, 0.6 * 1800)])
def test_deep_beam(code, stress, length, lever_arm):
    member = make_member(BEAM, code=code, section__D=2000, clear_length=f"{length} mm", gravity_shear=None)
    result = get_result(member, "section.flexure")
    assert (result.status, result.capacity) == ("pass", pytest.approx(4 * T20 * stress * lever_arm / 1e6, rel=1e-3))
    assert get_result(member, "detailing.min_horizontal_steel").status == "fail"


def test_deep_beam_shear_limit():
    member = make_member(
        BEAM, code="aci-318-19", clear_length=2000, hoops__bars="4-T16@60", loads=[{"N": 2000, "V": 9, "M": 9}]
    )
    assert get_result(member, "shear").capacity == pytest.approx(0.75 * 0.83 * sqrt(30) * 400 * 540 / 1000)


def test_compatibility_torsion():
    changes = {"compatibility_torsion": True, "loads": [{"V": 50, "M": 50, "T": 200}]}
    result = get_result(make_member(BEAM, **changes), "torsion")
    assert (result.status, result.demand) == ("pass", pytest.approx(0.75 * 0.332 * sqrt(30) * 240_000**2 / 2000 / 1e6))
    assert get_result(make_member(BEAM, code="ec2-2004", **changes), "torsion").status == "info"
