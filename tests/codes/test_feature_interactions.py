"""Regression tests for false passes when a design code is combined with another feature.

Expected values are calculated in the tests.
"""

import json

import pytest
import yaml
from support import COLUMN, SAMPLES, copy_with_changes, get_result, get_results, make_member, run_rccheck

from rccheck import check, load
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.pipeline.checking import check_member

ACI, EN, AIJ = CODES = ("aci-318-19", "ec2-2004", "aij-2018")
TIED_COLUMN = copy_with_changes(COLUMN, main_bars__steel=420, hoops__steel=420, hoops__cross_legs=4)
TOP_STATION_ACTIONS = [
    {"kind": "dead", "at": "top", "V": 10, "M": 20},
    {"kind": "seismic", "at": "top", "V": 200, "M": 380},
]
BEAM = {
    "name": "G",
    "type": "beam",
    "concrete": {"fc": 30},
    "section": {"b": 250, "D": 400},
    "main_bars": {"steel": 400, "cover": 40, "top": "3-D22", "bottom": "3-D22"},
    "hoops": {"bars": "2-D10@150", "steel": 400},
    "clear_length": 6000,
}


def get_notice_text(member, **settings):
    return " ".join(str(notice.message) for notice in check_member(member, Settings(**settings)).notices)


@pytest.mark.parametrize("unassigned_action", [{"kind": "dead", "N": 3000}, {"kind": "seismic", "ductility": 5}])
def test_whole_member_action_without_station_is_rejected(unassigned_action):
    with pytest.raises(InputError, match=r"loads\[2\].kind.*omitted from the combinations at 'top'"):
        make_member(TIED_COLUMN, code=ACI, loads=[*TOP_STATION_ACTIONS, unassigned_action])


def test_unnamed_station_produces_not_combined_notice():
    column = make_member(
        TIED_COLUMN, code=ACI, loads=[*TOP_STATION_ACTIONS, {"kind": "dead", "N": 3000, "V": 10, "M": 5}]
    )
    assert "not combined with those at 'top'" in get_notice_text(column)
    assert "not combined" not in get_notice_text(make_member(TIED_COLUMN, code=ACI, loads=TOP_STATION_ACTIONS))


@pytest.mark.parametrize("suffix", ["", "_cross"])
def test_lateral_action_with_far_end_moment_requires_shear(suffix):
    V, M = f"V{suffix}", f"M{suffix}"
    with pytest.raises(InputError, match=f"{M}_far: other actions at this station give {V},"):
        make_member(
            TIED_COLUMN, code=ACI, loads=[{"kind": "dead", V: 4, M: 5}, {"kind": "wind", M: 0, f"{M}_far": 560}]
        )


@pytest.mark.parametrize("code", [ACI, AIJ])
def test_named_biaxial_method_runs_beside_the_codes_check(code):
    column = make_member(
        TIED_COLUMN,
        code=code,
        section={"b": 350, "D": 350},
        main_bars={"steel": 420, "cover": 40, "top": "3-D25", "bottom": "2-D25"},
        clear_length=4500,
        bracing="braced",
        loads=[{"N": 800, "M": 150, "M_cross": 5, "duration": "short"}],
    )
    results = get_results(column, methods=("surface",))
    statuses = {result.method: result.status for result in results if result.check == "section.flexure.biaxial"}
    assert statuses == {code: "fail", "surface": "pass"}


def test_selecting_second_order_check_gives_notice_that_flexure_includes_it():
    column = make_member(TIED_COLUMN, code=ACI)
    assert "part of section.flexure" in get_notice_text(column, only=("section.second_order", "shear"))
    assert "part of section.flexure" not in get_notice_text(column, only=("section",))


@pytest.mark.parametrize("code", [None, ACI, EN])
def test_far_end_moment_is_unchecked_when_far_end_bars_differ(code):
    light_bars = TIED_COLUMN["main_bars"] | {"top": "2-D19", "bottom": "2-D19"}

    def get_flexure_status(bars, **load):
        column = make_member(TIED_COLUMN, code=code, far_end={"main_bars": bars}, loads=[{"M": 300, **load}])
        return get_result(column, "section.flexure").status

    assert get_flexure_status(light_bars, M_far=-300) == "unchecked"
    assert get_flexure_status(light_bars) == get_flexure_status(TIED_COLUMN["main_bars"], M_far=-300) == "pass"


def test_aij_checks_second_order_of_lightly_compressed_beam():
    # Under 0.1 fc A = 300 kN. With 0.4 of E = 25.7 GPa, Euler's load over 20 m is 338 kN: M grows sevenfold.
    load = {"duration": "short", "N": 290, "M": 100}
    beam = make_member(BEAM, code=AIJ, clear_length=20000, loads=[load])
    assert get_result(beam, "section.second_order").status == "fail"
    assert "add effective_length" in get_notice_text(make_member(BEAM, code=AIJ, clear_length=None, loads=[load]))
    highly_compressed_beam = make_member(BEAM, code=AIJ, clear_length=20000, loads=[load | {"N": 310}])
    assert not [result for result in get_results(highly_compressed_beam) if "second_order" in result.check]


@pytest.mark.parametrize("code", [EN, AIJ])
def test_narrow_compressed_beam_needs_its_lateral_supports(code):
    def get_statuses(**changes):
        load = {"duration": "short", "N": 600, "M": 50, "V": 20}
        beam = make_member(BEAM, code=code, section__D=900, clear_length=12_000, loads=[load], **changes)
        return {result.status for result in get_results(beam, only=("section",))}

    assert (get_statuses(effective_length_cross=2000), get_statuses()) == ({"pass"}, {"pass", "unchecked"})


def test_aij_beam_longer_than_fifty_widths_is_out_of_range():
    def get_flexure_result(length):
        beam = make_member(BEAM, code=AIJ, clear_length=length, loads=[{"duration": "long", "M": 20}])
        return get_result(beam, "section.flexure")

    assert (get_flexure_result(12400).in_range, get_flexure_result(12600).in_range) == (True, False)


@pytest.mark.parametrize(("gravity_shear", "reverses"), [(55, True), (80, False)])
def test_inclined_stirrups_are_unchecked_when_amplified_shear_reverses(gravity_shear, reverses):
    # 55 − 50 is still positive, but 55 − 1.5 × 50 is not.
    actions = [{"kind": "dead", "V": gravity_shear, "M": -50}, {"kind": "seismic", "V": 50, "M": 20}]
    results = get_results(make_member(BEAM, code=AIJ, hoops__angle=45, loads=actions))
    assert any(result.status == "unchecked" for result in results if result.check == "shear.safety") == reverses


def test_haunched_knee_joint_shear_margin_includes_gravity_shear():
    knee_joint = yaml.safe_load((SAMPLES / "culvert-corner-haunched.yaml").read_text("utf-8"))
    sway_result = get_result(make_member(knee_joint), "shear.margin")
    assert sway_result.demand > sway_result.values["peak_moment"] / 2
    result = get_result(
        make_member(knee_joint, code=ACI, loads=[{"kind": "dead", "V": 100, "M": -100}]), "shear.margin"
    )
    assert result.demand == pytest.approx(sway_result.demand + 1.4 * 100)


def test_shear_margin_warns_when_actions_omit_gravity_shear():
    column = make_member(TIED_COLUMN, code=ACI, checks__shear__margin=1.1, loads=[{"kind": "dead", "N": 900, "M": 80}])
    assert any("gravity shear is neglected" in warning for warning in get_result(column, "shear.margin").warnings)


def test_column_below_minimum_reinforcement_gets_larger_bar_suggestion():
    bars = {"steel": 420, "cover": 40, "top": "3-D10", "bottom": "3-D10", "side": "2-D10"}
    column = copy_with_changes(TIED_COLUMN, code=ACI, main_bars=bars, hoops__cross_legs=3, loads=[{"N": 800}])
    suggestions = run_rccheck("-", "--suggest", "-f", "json", stdin=json.dumps(column).encode()).json["suggestions"]
    # 1% is 3,600 mm²: eight D22 have 3,097, ten have 3,871, and eight D25 have 4,054.
    expected = {"main_bars.top": "3-D22", "main_bars.bottom": "3-D22", "main_bars.side": "4-D22"}
    assert expected in [
        {change["key"]: change["new"] for change in suggestion["changes"]} for suggestion in suggestions
    ]


def test_markdown_reports_partial_check_selection():
    sample = SAMPLES / "aci-column.yaml"
    assert "--check" in run_rccheck(sample, "--check", "shear", "-f", "markdown").stdout
    assert "--check" not in run_rccheck(sample, "-f", "markdown").stdout


def test_load_without_kind_among_actions_produces_notice():
    dead, seismic = {"kind": "dead", "N": 3000}, {"name": "EX", "V": 200, "M": 380}
    assert "such as 'EX'" in get_notice_text(make_member(TIED_COLUMN, code=ACI, loads=[dead, seismic]))
    for loads in ([seismic], [dead, seismic | {"kind": "seismic"}], [dead, seismic | {"service": True}]):
        assert "no kind" not in get_notice_text(make_member(TIED_COLUMN, code=EN, loads=loads))


@pytest.mark.parametrize("code", CODES)
def test_detailing_does_not_pass_member_with_strength_checks_disabled(code):
    loads = [{"N": 9000, "duration": "long"}]
    results = get_results(make_member(TIED_COLUMN, code=code, checks__section=False, loads=loads))
    assert {result.status for result in results if result.check != "detailing.cover"} == {"info"}
    detailing_results = get_results(make_member(TIED_COLUMN, code=code, loads=loads), only=("detailing",))
    assert "pass" in {result.status for result in detailing_results}


ROUTE_2 = {"name": "aij-2018", "route": 2}


@pytest.mark.parametrize(
    ("default_code", "member_code", "expected", "expects_notice"),
    [
        (ROUTE_2, "AIJ-2018", ("aij-2018", "2"), False),
        (ROUTE_2, {"name": "aij-2018"}, ("aij-2018", "2"), False),
        (ROUTE_2, {"route": 3}, ("aij-2018", "3"), False),
        ("aij-2018", {"route": 2}, ("aij-2018", "2"), False),
        (ROUTE_2, "aij", ("aij-2018", "2"), False),
        (ROUTE_2, "aci-318-19", ("aci-318-19", None), True),
        (ROUTE_2, {"name": "ec2-2004", "alpha_cc": 0.85}, ("ec2-2004", None), True),
    ],
)
def test_default_code_options_are_inherited_or_produce_notice(
    tmp_path, default_code, member_code, expected, expects_notice
):
    defaults = COLUMN | {"code": default_code, "loads": [{"kind": "dead", "N": 500}]}
    path = tmp_path / "members.json"
    path.write_text(json.dumps({"defaults": defaults, "members": [{"name": "B", "code": member_code}]}))
    (loaded_member,) = load(path)
    assert (loaded_member.code.name, getattr(loaded_member.code, "route", None)) == expected
    assert any("does not inherit route" in notice.message for notice in check(path).notices) is expects_notice
