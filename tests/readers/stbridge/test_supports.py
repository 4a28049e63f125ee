"""Supports and end releases. Expected lengths are derived from the dimensions of the portal in test_spans.py."""

import math

import pytest
from stb_models import (
    COLUMNS,
    PORTAL,
    get_span,
    make_column,
    make_element,
    make_girder,
    make_girder_bars,
    make_girder_section,
    make_model,
    make_three_position_section,
)
from support import SAMPLES, run_rccheck

X, Y, GIRDER = "1F/C1/1/X", "1F/C1/1/Y", "2F/G1/3"
DUMMY = {"kind_structure": "UNDEFINED", "id_section": 9}
SPLIT_GIRDER = make_girder(3, 3, 9), make_girder(4, 9, 4)
INTERMEDIATE_NODES = {8: (4500, 0, 0), 9: (4500, 0, 3500), 10: (4500, 0, 7000)}


@pytest.mark.parametrize(
    "extra_column", [make_column(5, 8, 9, **DUMMY), make_column(5, 9, 10)], ids=["dummy", "column above"]
)
def test_dummy_column_and_column_above_do_not_support_girder(model_directory, extra_column):
    members = model_directory.read_members(
        make_model(members=(*COLUMNS, *SPLIT_GIRDER, extra_column), nodes=INTERMEDIATE_NODES)
    )
    assert [get_span(members[f"2F/G1/{number}"]) for number in (3, 4)] == [5200, 5200]


def test_cantilever_carrying_column_remains_cantilever(model_directory):
    frame = *PORTAL, make_girder(4, 4, 9), make_column(5, 9, 10)
    members = model_directory.read_members(make_model(members=frame, nodes={9: (8000, 0, 3500), 10: (8000, 0, 7000)}))
    assert get_span(members["2F/G1/4"]) == (1600, 1600)


@pytest.mark.parametrize(
    ("foundation_members", "length"),
    [
        ([make_girder(4, 1, 2, isFoundation="true")], 5200),
        (
            [
                make_girder(4, 1, 2),
                make_element("StbFooting", id=1, id_node=1),
                make_element("StbPile", id=1, id_node=2),
            ],
            5200,
        ),
        ([make_girder(4, 1, 2)], 6000),
    ],
    ids=["foundation girder", "footings", "neither"],
)
def test_columns_above_support_girder_only_at_foundation_level(model_directory, foundation_members, length):
    member = model_directory.read_members(make_model(members=(*PORTAL, *foundation_members)))["1F/G1/4"]
    assert get_span(member) == length
    assert ("no support at either end" in "".join(member.assumptions)) == (length == 6000)


def test_dummy_girder_neither_bounds_column_nor_supports_beam(model_directory):
    frame = *COLUMNS, make_girder(3, 3, 4, **DUMMY), make_column(4, 3, 5), make_girder(5, 5, 6), make_column(6, 7, 11)
    frame += (make_girder(7, 9, 11, element="StbBeam"),)
    nodes = {5: (0, 0, 7000), 6: (6000, 0, 7000), 7: (3000, 4000, 0), 11: (3000, 4000, 3500)}
    nodes[9] = (3000, 0, 3500, {"kind": "ON_GIRDER", "id_member": 3})
    members = model_directory.read_members(make_model(members=frame, nodes=nodes))
    assert get_span(members[X]) == 7000 - 700
    assert get_span(members["2F/G1/7"]) == (4000 - 300, 4000 - 300)


def make_skewed_beam_model(angle, *frame, element="StbBeam", y=0, **attributes):
    """Return a model with a 9 m member at ``angle``, from the portal's girder to the middle of a column face."""
    far = 2000 + 9000 * math.cos(math.radians(angle)), y + 9000 * math.sin(math.radians(angle))
    nodes = {9: (2000, y, 3500, attributes), 10: (*far, 3500), 11: (*far, 0)}
    others = make_girder(7, 9, 10, element=element), make_column(8, 11, 10, rotate=angle)
    return make_model(members=(*(frame or PORTAL), *others), nodes=nodes)


@pytest.mark.parametrize("element", ["StbBeam", "StbGirder"])
@pytest.mark.parametrize("frame", [PORTAL, COLUMNS + SPLIT_GIRDER], ids=["continuous", "split"])
@pytest.mark.parametrize(("angle", "overlap"), [(90, 200), (30, 400), (10, 1151.8), (2, 0)])
def test_node_on_girder_is_supported_at_any_angle(model_directory, element, frame, angle, overlap):
    members = model_directory.read_members(
        make_skewed_beam_model(angle, *frame, element=element, kind="ON_GIRDER", id_member=3)
    )
    assert get_span(members["2F/G1/7"]) == pytest.approx(9000 - 400 - overlap, abs=0.3)
    assert get_span(members[GIRDER]) == 5200


@pytest.mark.parametrize(("y", "attributes", "length"), [(150, {"id_member": 3}, 8550), (150, {}, 8600)])
def test_node_offset_from_girder_axis_is_supported(model_directory, y, attributes, length):
    members = model_directory.read_members(make_skewed_beam_model(90, y=y, kind="ON_GIRDER", **attributes))
    assert get_span(members["2F/G1/7"]) == length


def make_calculation_data(family, *, members=3, list_name="MemList", condition_id=1, others=(), **ends):
    tag_prefix = f"StbCal{family}Condition"
    lists = (
        f"<{tag_prefix}List>{condition_id}</{tag_prefix}List>",
        f"<{tag_prefix}{list_name}>{members}</{tag_prefix}{list_name}>",
    )
    return [
        make_element(
            "StbCalData",
            *others,
            make_element(
                "StbCalCondition", make_element("StbCalMemberConditions", make_element(tag_prefix, id=1, **ends))
            ),
            make_element("StbCalConditionArrangements", make_element(f"{tag_prefix}Arr", *lists)),
        )
    ]


@pytest.mark.parametrize(
    ("arguments", "is_hinged", "remark"),
    [
        ({"start": "PIN"}, True, ""),
        ({"end_Y": "PIN", "start_Y": "FIX", "members": "99\n3"}, True, ""),
        ({"start_Z": "PIN"}, False, ""),
        ({"start_Y": "PIN", "end_Y": "PIN"}, False, ""),
        ({"start": "PIN", "members": 4}, False, ""),
        ({"start": "SPRING"}, True, "a spring"),
        ({"start": "HINGE"}, True, "unknown"),
        ({"condition_id": 2}, True, "does not define"),
    ],
    ids=str,
)
def test_girder_releases_in_calculation_data_set_shear_span(model_directory, arguments, is_hinged, remark):
    content = make_model(trailing_elements=make_calculation_data("Girder", **arguments))
    member = model_directory.read_members(content)[GIRDER]
    assert get_span(member) == ((5200, 5200) if is_hinged else 5200)
    assert [remark in message for message in member.assumptions] == [True] * bool(remark)


def test_pin_in_attribute_and_calculation_data_is_deduplicated(model_directory):
    frame = *COLUMNS, make_girder(3, 3, 4, condition_start="PIN")
    members = model_directory.read_members(
        make_model(members=frame, trailing_elements=make_calculation_data("Girder", start="PIN"))
    )
    assert get_span(members[GIRDER]) == (5200, 5200)


def test_girder_condition_does_not_apply_to_beam_with_same_id(model_directory):
    frame = *COLUMNS, make_girder(3, 3, 4, element="StbBeam")
    content = make_model(members=frame, trailing_elements=make_calculation_data("Girder", start="PIN"))
    assert get_span(model_directory.read_members(content)[GIRDER]) == 5200


@pytest.mark.parametrize(("end", "is_interior"), [("start", False), ("end", True)])
def test_pin_on_girder_segment_sets_shear_span(model_directory, end, is_interior):
    segment = make_element("StbCalGirder", id=30, id_parent=3, id_node_start=3, id_node_end=9)
    others = [make_element("StbCalCommon", make_element("StbCalGirders", segment))]
    data = make_calculation_data("Girder", members=30, list_name="CalMemList", others=others, **{end: "PIN"})
    member = model_directory.read_members(make_model(nodes=INTERMEDIATE_NODES, trailing_elements=data))[GIRDER]
    assert get_span(member) == (5200, 5200)
    assert ("a hinge between its ends" in "".join(member.assumptions)) == is_interior


@pytest.mark.parametrize(("pin", "spans"), [("bottom_Y", [(2800, 2800), 3500]), ("top_X", [2800, (3500, 3500)])])
def test_column_pin_is_named_by_rotation_axis(model_directory, pin, spans):
    members = model_directory.read_members(
        make_model(trailing_elements=make_calculation_data("Column", members=1, **{pin: "PIN"}))
    )
    assert [get_span(members[X]), get_span(members[Y]), get_span(members["1F/C1/2/X"])] == [*spans, 2800]


@pytest.mark.parametrize("attributes", [{}, {"section_io_start": "IN", "section_io_end": "OUT"}])
@pytest.mark.parametrize(("ends", "root", "tip"), [((4, 9), "start", "end"), ((9, 4), "end", "start")])
def test_cantilever_outer_bars_are_at_root(model_directory, ends, root, tip, attributes):
    section = make_three_position_section(id=2, isCanti="true", isOutin="true")
    frame = *PORTAL, make_girder(4, *ends, id_section=2, **attributes)
    loads = f"member,name,V\n2F/G1/4/{root},A,1\n2F/G1/4/outer,B,1\n2F/G1/4/inner,C,1\n"
    members = model_directory.read_members(make_model(section, members=frame, nodes={9: (8000, 0, 3500)}), loads)
    parts = [members[f"2F/G1/4/{position}"].data for position in (root, tip)]
    assert [part["main_bars"]["top"] for part in parts] == ["5-D22", "4-D22"]
    assert [[load["name"] for load in part["loads"]] for part in parts] == [["A", "B"], ["C"]]


def test_tip_node_determines_root_of_cantilever_between_girders(model_directory):
    frame = *PORTAL, make_girder(4, 10, 9, id_section=2), make_girder(5, 10, 11)
    nodes = {9: (3000, 0, 3500), 10: (3000, 2000, 3500, {"kind": "ON_CANTI"}), 11: (6000, 2000, 3500)}
    members = model_directory.read_members(
        make_model(make_three_position_section(id=2, isCanti="true", isOutin="true"), members=frame, nodes=nodes)
    )
    assert members["2F/G1/4/end"].data["main_bars"]["top"] == "5-D22"


def test_model_without_concrete_members_is_an_error(model_directory):
    steel_model = model_directory.write_file(
        make_model(members=[make_column(1, 1, 3, kind_structure="S"), make_column(2, 2, 4, **DUMMY)])
    )
    for path in (steel_model, steel_model.parent):
        result = run_rccheck(path)
        assert result.exit_code == 2
        assert "no reinforced-concrete (RC) column" in result.stderr
    assert "no member was found" not in run_rccheck(steel_model).stderr


@pytest.mark.parametrize(
    ("value", "expected"),
    [("□-D13@100", "2-D13@100"), ("4-D13-@100 c/c", "4-D13@100"), ("R9-15cm", "2-φ9@15cm"), ("#4@6", "2-#4@6")],
)
def test_assumed_hoops_accept_member_file_notation(model_directory, value, expected):
    members = model_directory.read_members(
        make_model(make_girder_section(make_girder_bars(pitch_stirrup=None))), hoops=value
    )
    assert members[GIRDER].data["hoops"]["bars"] == expected


def test_model_pitch_is_in_mm_for_astm_bars(model_directory):
    members = model_directory.read_members(make_model(make_girder_section(make_girder_bars(D_stirrup="#3"))))
    assert members[GIRDER].data["hoops"]["bars"] == "2-#3@150 mm"


def test_model_without_concrete_members_is_a_notice_if_another_file_has_members(model_directory):
    steel_model = model_directory.write_file(make_model(members=[make_column(1, 1, 3, kind_structure="S")]))
    result = run_rccheck(steel_model, SAMPLES / "column.yaml")
    assert result.exit_code == 0
    assert "no reinforced-concrete (RC) column" in result.stderr
