"""EN 1998-1, against Calcpad's worksheets "Beam Detailing for DCM" and "Column Detailing for DCM"."""

import pytest
from seismic_members import BEAM, COLUMN, DCM, JOINT, SECTION_KEYS
from support import copy_with_changes, get_result, get_results, make_member

WORKSHEET_BEAM = copy_with_changes(
    BEAM,
    code=DCM,
    concrete={"fc": 25},
    section={"b": 350, "D": 650},
    main_bars={"steel": "B500B", "dt": 60, "top": "5-T16", "bottom": "5-T16"},
    hoops={"bars": "2-T6@100", "steel": "B500B"},
)
WORKSHEET_COLUMN = copy_with_changes(
    COLUMN,
    code=DCM,
    concrete={"fc": 25},
    section={"b": 500, "D": 500},
    main_bars={"steel": "B500B", "cover": 40, "top": "4-T28", "bottom": "4-T28", "side": "4-T28"},
    hoops={"bars": "4-T10@100", "cross_legs": 4, "steel": "B500B"},
    clear_length=2850,
    loads=[{"N": 983.8, "V": 50, "M": 70}],
)


def test_beam_worksheet():
    assert get_result(make_member(WORKSHEET_BEAM), "seismic.hoop_spacing").capacity == 128
    heavy = get_result(make_member(WORKSHEET_BEAM, main_bars__top="6-T20"), "seismic.steel_ratio")
    assert (heavy.values["mu_phi"], heavy.capacity) == pytest.approx((10.99, 0.00775), rel=1e-3)
    light = make_member(WORKSHEET_BEAM, main_bars__top="2-T16", main_bars__bottom="2-T16")
    assert get_result(light, "seismic.steel_ratio").demand == pytest.approx(0.00256, rel=3e-3)


@pytest.mark.parametrize(("beam_count", "axial_ratio", "max_diameter"), [(2, 0.14, 18.72), (1, 0.07, 23.36)])
def test_bar_diameter_in_a_joint(beam_count, axial_ratio, max_diameter):
    column, beam = ({key: part[key] for key in SECTION_KEYS} for part in (WORKSHEET_COLUMN, WORKSHEET_BEAM))
    column["N"] = axial_ratio * 250 * 25 / 1.5
    joint = make_member(JOINT, code=DCM, concrete={"fc": 25}, column=column, beams=[beam] * beam_count)
    assert get_result(joint, "joint.anchorage").ratio == pytest.approx(16 / max_diameter, rel=1e-3)


def test_column_worksheet():
    """The worksheet takes ωwd at a spacing of 100 mm, and α at 175 mm."""
    member = make_member(WORKSHEET_COLUMN)
    assert get_result(member, "seismic.axial").demand == pytest.approx(0.236, abs=5e-4)
    assert get_result(member, "seismic.confinement").values["omega_wd"] == pytest.approx(0.4, abs=5e-4)
    member = make_member(WORKSHEET_COLUMN, hoops__bars="4-T10@175")
    result = get_result(member, "seismic.confinement")
    assert (result.demand, result.values["alpha"]) == pytest.approx((0.171, 0.506), abs=5e-4)
    assert get_result(member, "seismic.hoop_spacing").capacity == 175
    short_ends = make_member(
        WORKSHEET_COLUMN, end_hoops={"bars": "4-T10@100", "cross_legs": 4, "steel": "B500B", "length": 400}
    )
    assert get_result(short_ends, "seismic.hoop_spacing").demand == 500


def test_design_shears_follow_from_the_flexural_strength():
    beam = make_member(WORKSHEET_BEAM)
    assert get_result(beam, "seismic.shear").demand == pytest.approx(
        2 * get_result(beam, "section.flexure").capacity / 6 + 80
    )
    column = make_member(WORKSHEET_COLUMN)
    assert get_result(column, "seismic.shear").demand == pytest.approx(
        2.2 * get_result(column, "section.flexure").capacity / 2.85
    )


def test_confinement_applies_only_at_the_base():
    assert not get_results(make_member(WORKSHEET_COLUMN | {"base": False}), only=("seismic.confinement",))


@pytest.mark.parametrize(("steel", "status"), [("B500A", "fail"), ("B500B", "pass"), (500, "unchecked")])
def test_low_ductility_checks_only_the_steel_class(steel, status):
    member = make_member(WORKSHEET_COLUMN, code={"name": "ec2-2004", "system": "dcl"}, main_bars__steel=steel)
    assert [(result.check, result.status) for result in get_results(member, only=("seismic",))] == [
        ("seismic.materials", status)
    ]
