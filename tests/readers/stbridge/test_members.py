"""Member names, materials, assumptions and the list of skipped members."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stb_models import (
    COLUMNS,
    PORTAL,
    ModelDirectory,
    list_skip_messages,
    make_column,
    make_column_bars,
    make_column_section,
    make_element,
    make_girder,
    make_girder_bars,
    make_girder_section,
    make_model,
)
from support import SAMPLES, run_rccheck

from rccheck.pipeline.batch import build_members

X, GIRDER = "1F/C1/1/X", "2F/G1/3"


def make_storeys(lower=None, upper=None, *node_ids):
    nodes = (
        [make_element("StbNodeIdList", *(make_element("StbNodeId", id=id_) for id_ in node_ids))] if node_ids else []
    )
    return [
        make_element("StbStory", id=1, name="1F", height=0, strength_concrete=lower),
        make_element("StbStory", *nodes, id=2, name="2F", height=3500, strength_concrete=upper),
    ]


@pytest.mark.parametrize(
    ("member", "section", "storey", "fc"),
    [("FC36", "FC33", "FC30", "36"), (None, "Fc33", "FC30", "33"), ("", "FC0", "30", "30"), (None, None, None, "24")],
)
def test_concrete_precedence_is_member_section_storey_model(model_directory, member, section, storey, fc):
    frame = make_column(1, 1, 3, strength_concrete=member), *PORTAL[1:]
    text = make_model(
        make_column_section(strength_concrete=section), members=frame, storeys=make_storeys("FC60", storey)
    )
    assert model_directory.read_members(text)[X].data["concrete"] == {"fc": fc}


@pytest.mark.parametrize(("node_ids", "name", "fc"), [((), "1F/G1/3", "21"), ((3,), GIRDER, "30")])
def test_node_between_storeys_uses_lower_strength_unless_listed(model_directory, node_ids, name, fc):
    text = make_model(storeys=make_storeys("FC21", "FC30", *node_ids), nodes={3: (0, 0, 3000), 4: (6000, 0, 3000)})
    assert model_directory.read_members(text)[name].data["concrete"] == {"fc": fc}


def test_section_grade_overrides_grade_listed_by_size(model_directory):
    grades = [make_element("StbReinforcementStrength", D=size, strength="SD490") for size in ("D22", "D25")]
    text = make_model(
        make_girder_section(make_girder_bars(strength_main=None)),
        common=[make_element("StbReinforcementStrengthList", *grades)],
    )
    members = model_directory.read_members(text)
    assert [members[name].data["main_bars"]["steel"] for name in (GIRDER, X)] == ["SD490", "SD390"]


@pytest.mark.parametrize(
    "conditions",
    [
        make_element("StbColumn_RC_RebarPositionApply", set_default="true", depth_cover=45)
        + make_element("StbBeam_RC_RebarPositionApply", set_default="true", center_top_bottom=65, center_side=99),
        make_element(
            "StbApplyConditionList_RC",
            make_element("StbApply_RC_FoundationGirder", center_top=99, center_bottom=99),
            make_element(
                "StbApply_RC_Column", depth_cover_start_X=45, depth_cover_end_X=45, center_start_Y=70, center_end_Y=70
            ),
            make_element("StbApply_RC_Beam", center_top=99, center_bottom=99),
            make_element("StbApply_RC_Girder", center_top=65, center_bottom=65),
        ),
    ],
    ids=["2.0", "2.1"],
)
def test_default_conditions_apply_to_sections_without_cover(model_directory, conditions):
    common = [make_element("StbApplyConditionsList", conditions)]
    members = model_directory.read_members(
        make_model(make_column_section(cover={}), make_girder_section(cover={}), common=common)
    )
    assert (members[X].data["main_bars"]["cover"], members[GIRDER].data["main_bars"]["dt"]) == ("45", "65")
    assert model_directory.read_members(make_model(common=common))[X].data["main_bars"]["cover"] == "40"


def test_conditions_with_set_default_false_are_ignored(model_directory):
    unset = make_element("StbBeam_RC_RebarPositionApply", set_default="false", depth_cover_top_bottom=40)
    [error] = model_directory.read_errors(
        make_model(make_girder_section(cover={}), common=[make_element("StbApplyConditionsList", unset)])
    )
    assert "--assume cover=" in error


MISSING_VALUE_CASES = {
    "cover": (make_model(make_girder_section(cover={"depth_cover_top": 0})), "5 cm", "main_bars", {"cover": "50"}),
    "fc": (make_model(make_column_section(strength_concrete="FC30"), fc="FC0"), "27", "concrete", {"fc": "27"}),
    "steel": (
        make_model(make_girder_section(make_girder_bars(strength_main=""))),
        "SD390",
        "main_bars",
        {"steel": "SD390"},
    ),
    "hoop_steel": (
        make_model(make_girder_section(make_girder_bars(strength_stirrup=None))),
        "345",
        "hoops",
        {"steel": "345"},
    ),
    "hoops": (
        make_model(make_girder_section(make_girder_bars(pitch_stirrup=0))),
        "3-D13@125",
        "hoops",
        {"bars": "3-D13@125"},
    ),
    "hoop_legs": (make_model(make_girder_section(make_girder_bars(N_stirrup=0))), "4", "hoops", {"bars": "4-D10@150"}),
    "grade.KH785": (
        make_model(make_girder_section(make_girder_bars(strength_stirrup="KH785"))),
        "785",
        "hoops",
        {"steel": "785"},
    ),
}


@pytest.mark.parametrize("key", MISSING_VALUE_CASES)
def test_missing_value_error_names_option_and_keeps_other_members(model_directory, key):
    read_result = model_directory.read_model(MISSING_VALUE_CASES[key][0])
    [error] = read_result.errors
    assert f"--assume {key}=" in error.message
    assert str(error).endswith("(not checked: 2F/G1/3)")
    assert [member.data["type"] for member in read_result.members] == ["column"] * 4


@pytest.mark.parametrize("key", MISSING_VALUE_CASES)
def test_assumed_value_is_applied_and_reported_on_affected_results(model_directory, key):
    text, value, parent_key, expected = MISSING_VALUE_CASES[key]
    assert model_directory.read_members(text, **{key: value})[GIRDER].data[parent_key].items() >= expected.items()
    command_result = run_rccheck(
        model_directory.write_file(text), "--assume", f"{key}={value}", "--check", "shear", "-f", "json"
    )
    for result in command_result.json["results"]:
        has_warning = any(f"assumed {key}={value}" in warning for warning in result["warnings"])
        assert has_warning == (result["member"] == GIRDER)


def test_assume_hoops_none_omits_hoops(model_directory):
    assert "hoops" not in model_directory.read_members(MISSING_VALUE_CASES["hoops"][0], hoops="none")[GIRDER].data


@pytest.mark.parametrize(("assume", "spacing"), [({}, "59.94"), ({"row_spacing": "75"}, "75")])
def test_missing_row_spacing_is_reported_as_assumed(model_directory, assume, spacing):
    content = make_model(make_girder_section(make_girder_bars(N_main_top_2nd=2)))
    member = model_directory.read_members(content, **assume)[GIRDER]
    assert member.data["main_bars"]["row_spacing"] == spacing
    assert member.assumptions[0].startswith("assumed row")


def test_all_missing_values_are_reported_in_one_run(model_directory):
    errors = model_directory.read_errors(
        make_model(make_column_section(make_column_bars(D_band=None, strength_main=None), cover={}), fc=None)
    )
    assert sorted(re.findall(r"--assume (\w+)", " ".join(errors))) == ["cover", "fc", "hoops", "steel"]


def test_assumption_never_overrides_model_value(model_directory):
    read_result = model_directory.read_model(make_model(), cover="70")
    assert {member.data["main_bars"]["cover"] for member in read_result.members} == {"40"}
    assert "--assume cover was not used" in str(read_result.notices[-1])


@pytest.mark.parametrize(
    ("assume", "message"),
    [
        ({"covr": "40"}, "--assume covr=40: unknown key; did you mean 'cover'?"),
        ({"cover": "-40"}, "such as 40"),
        ({"cover": "0"}, "such as 40"),
        ({"cover": "4"}, "as in 4cm"),
        ({"hoops": "D10"}, "such as 2-D10@200"),
    ],
)
def test_malformed_assumption_is_an_error(model_directory, assume, message):
    [error] = model_directory.read_errors(make_model(), **assume)
    assert message in error


def test_invalid_assumed_value_is_located_at_option(model_directory):
    _, [error] = build_members(model_directory.read_model(make_model(fc=None), fc="240"))
    assert str(error).startswith("--assume fc=240: concrete.fc: 240 MPa is above 150 MPa")


def test_invalid_shared_value_is_reported_once_with_affected_members(model_directory):
    text = make_model(make_column_section(make_column_bars(strength_main="SD999")))
    members, [error] = build_members(model_directory.read_model(text))
    line = text.splitlines()[error.location.line - 1]
    assert line[error.location.column - 1 :].startswith('strength_main="SD999"')
    assert str(error).endswith("(in 1F/C1/1, 1F/C1/2)")
    assert [member.name for member in members] == [GIRDER]


WALL = make_element("StbWall", make_element("StbNodeIdOrder", "1 2 4 3"), id=7, name="W18")
TAPER = make_element("StbSecTaper", width_start=400, depth_start=800, width_end=400, depth_end=500)
SKIPPED_MEMBER_CASES = {
    "1 girder not checked, as the section is steel: 2F/G1/3": make_model(
        members=(*COLUMNS, make_girder(3, 3, 4, kind_structure="S"))
    ),
    "1 column not checked, as the section is a filled steel tube (CFT): 1F/C1/1": make_model(
        members=(make_column(1, 1, 3, kind_structure="CFT"), *PORTAL[1:])
    ),
    "1 girder not checked, as the section is haunched or tapered: 2F/G1/3": make_model(
        make_girder_section(shape=TAPER)
    ),
    "2 columns not checked, as the shape StbSecOval is unknown: 1F/C1/1, 1F/C1/2": make_model(
        make_column_section(shape=make_element("StbSecOval"))
    ),
    "1 girder not checked, as the bar arrangement StbSecTendon is unknown: 2F/G1/3": make_model(
        make_girder_section(make_element("StbSecTendon"))
    ),
    "1 girder not checked, as the model gives no main bars: 2F/G1/3": make_model(make_girder_section(" ")),
    "1 girder not checked, as the formulas do not apply to lightweight concrete: 2F/G1/3": make_model(
        make_girder_section(strength_concrete="LC24")
    ),
    "1 wall not checked, as walls are read only with --code aij-2018: 1F/W18/7": make_model(members=(*PORTAL, WALL)),
    "1 pile not checked, as only columns, posts, girders and beams are read: 1F/P1/8": make_model(
        members=(*PORTAL, make_element("StbPile", id=8, name="P1", id_node=1))
    ),
}


@pytest.mark.parametrize("message", SKIPPED_MEMBER_CASES)
def test_skipped_member_is_listed_with_reason(model_directory, message):
    read_result = model_directory.read_model(SKIPPED_MEMBER_CASES[message])
    assert not read_result.errors
    reason, _, names = message.partition(", as ")[2].rpartition(": ")
    messages = list_skip_messages(read_result)
    assert all(any(reason in text and name in text for text in messages) for name in names.split(", "))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            make_model(members=[make_girder(3, 3, 99)]),
            "StbGirder.id_node_end: the model has no StbNode with the id '99'",
        ),
        (make_model(members=[make_girder(3, 3, 4, id_section=9)]), "the model has no StbSecBeam_RC with the id '9'"),
        (
            make_model(make_girder_section(), make_girder_section(depth=900)),
            "the model has 2 StbSecBeam_RC with the id '1'",
        ),
        (make_model(members=[make_girder(3, 3, 3)]), "the two end nodes of the member coincide"),
        (make_model(make_girder_section(depth="NaN")), "StbSecBeam_RC_Straight.depth: expected a number, found 'NaN'"),
        (make_model(make_girder_section(make_girder_bars(N_main_top_1st=2.5))), "expected a whole number"),
        (make_model(make_girder_section(make_girder_bars(N_2nd_main_top_1st=2))), "but not their size, D_2nd_main"),
        (make_model(fc="strong"), "expected a concrete strength such as FC24"),
        (make_model(members=()), "the model has no members"),
        (make_model(version="3.0.0"), "ST-Bridge 3.0.0 cannot be read"),
        ("<html/>", "expected an ST-Bridge model"),
    ],
    ids=lambda value: value[:30] if len(value) < 99 else "",
)
def test_invalid_model_reports_one_error(model_directory, text, message):
    [error] = model_directory.read_errors(text)
    assert message in error


def test_member_names_are_unique_and_prefer_drawing_mark(model_directory):
    frame = (
        make_column(1, 1, 3, name="1C1"),
        make_column(2, 2, 4, name="Column"),
        make_girder(3, 3, 4),
        make_girder(3, 3, 4, element="StbBeam"),
    )
    assert list(model_directory.read_members(make_model(members=frame)))[::2] == ["1F/1C1/1/X", "1F/C1/2/X", GIRDER]
    assert f"{GIRDER}(2)" in model_directory.read_members(make_model(members=frame))


SAMPLE = (SAMPLES / "building.stb").read_text(encoding="utf-8")
VALUE_SPANS = [match.span(1) for match in re.finditer(r'="([^"]*)"', SAMPLE)][4:]


@given(
    st.lists(
        st.tuples(st.sampled_from(VALUE_SPANS), st.sampled_from(["", "0", "-1", "1", "7", "x", "1e9", "inf", "true"])),
        max_size=6,
        unique_by=lambda change: change[0],
    )
)
def test_every_member_is_read_or_reported_for_arbitrary_attribute_values(tmp_path_factory, changes):
    text = SAMPLE
    for (start, end), value in sorted(changes, reverse=True):
        text = text[:start] + value + text[end:]
    read_result = ModelDirectory(tmp_path_factory.getbasetemp()).read_model(text)
    build_members(read_result)
    name_lists = [error.location.cell for error in read_result.errors]
    name_lists += list_skip_messages(read_result)[1:]
    reported_names = {name for name_list in name_lists for name in name_list.rpartition(": ")[2].split(", ")}
    assert len(reported_names | {member.parent_name for member in read_result.members}) == 15


@pytest.mark.parametrize(("concrete_class", "has_remark"), [("FC150", True), ("FC120", False)])
def test_legacy_kgf_concrete_class_adds_remark(model_directory, concrete_class, has_remark):
    member = model_directory.read_members(make_model(make_column_section(strength_concrete=concrete_class)))[X]
    assert any("kgf/cm²" in remark for remark in member.assumptions) == has_remark
