"""Clear lengths. The portal is 6,000 by 3,500 mm, with 800 (X) by 600 (Y) columns and 400 by 700 girders."""

import math
from itertools import pairwise
from unittest import mock

import pytest
from stb_models import (
    COLUMNS,
    PORTAL,
    get_span,
    make_column,
    make_column_section,
    make_element,
    make_girder,
    make_girder_section,
    make_model,
)

from rccheck.readers.stbridge import spans

X, Y, GIRDER = "1F/C1/1/X", "1F/C1/1/Y", "2F/G1/3"
UPPER_STOREY_NODES = {5: (0, 0, 7000), 6: (6000, 0, 7000)}
REAR_FRAME_NODES = {5: (0, 5000, 3500), 6: (6000, 5000, 3500), 7: (0, 5000, 0), 8: (6000, 5000, 0)}


def test_portal_clear_lengths_are_measured_between_faces(model_directory):
    members = model_directory.read_members(make_model())
    assert [get_span(members[name]) for name in (GIRDER, X, Y)] == [6000 - 800, 3500 - 700, 3500]


def test_each_column_direction_is_bounded_by_its_deepest_girder(model_directory):
    sections = make_girder_section(id=2, depth=500), make_girder_section(id=3, depth=900)
    others = make_girder(4, 3, 5, id_section=2), make_girder(5, 9, 3, id_section=3), make_column(6, 7, 5)
    members = model_directory.read_members(
        make_model(*sections, members=PORTAL + others, nodes=REAR_FRAME_NODES | {9: (-4000, 0, 3500)})
    )
    assert [get_span(members[name]) for name in (X, Y, "2F/G1/4")] == [3500 - 900, 3500 - 500, 5000 - 600]


@pytest.mark.parametrize(("angle", "face_distance"), [(90, 300), (180, 400), (30, 400 / math.cos(math.pi / 6))])
def test_column_rotation_changes_clear_lengths(model_directory, angle, face_distance):
    members = model_directory.read_members(make_model(members=(make_column(1, 1, 3, rotate=angle), *PORTAL[1:])))
    assert get_span(members[GIRDER]) == pytest.approx(6000 - 400 - face_distance, abs=0.01)
    assert get_span(members[X]) == (3500 if angle == 90 else 2800)
    assert get_span(members[Y]) == (3500 if angle == 180 else 2800)
    assert f"rotated by {angle}°" in members[X].assumptions[0]


def test_girder_offset_to_column_faces_is_not_shortened_twice(model_directory):
    members = (*COLUMNS, make_girder(3, 3, 4, offset_start_X=400, offset_end_X=-400))
    assert get_span(model_directory.read_members(make_model(members=members))[GIRDER]) == 5200


@pytest.mark.parametrize(
    ("column_offsets", "girder_offsets"),
    [
        ({"offset_bottom_X": -150, "offset_top_X": -150}, {"offset_start_Z": -100, "offset_end_Z": -100}),
        ({"offset_X": -150, "offset_top_X": 0}, {"level": -100, "offset_start_Z": 0}),
    ],
    ids=["each end", "version 1"],
)
def test_offsets_shift_support_faces(model_directory, column_offsets, girder_offsets):
    frame = make_column(1, 1, 3, **column_offsets), COLUMNS[1], make_girder(3, 3, 4, **girder_offsets)
    members = model_directory.read_members(make_model(members=frame))
    assert (get_span(members[GIRDER]), get_span(members[X])) == (5200 + 150, 2800 - 100)


def test_column_length_starts_at_top_of_foundation_girder(model_directory):
    foundation = make_girder(4, 1, 2, isFoundation="true", offset_start_Z=-300, offset_end_Z=-300)
    members = model_directory.read_members(make_model(members=(*PORTAL, foundation)))
    assert (get_span(members[X]), get_span(members["1F/G1/4"])) == (2800 + 300, 5200)


def test_girder_is_bounded_by_column_below(model_directory):
    small_section = make_column_section(id=2, shape=make_element("StbSecColumn_RC_Rect", width_X=500, width_Y=500))
    upper = make_column(4, 3, 5, id_section=2), make_column(5, 4, 6, id_section=2), make_girder(6, 5, 6)
    members = model_directory.read_members(make_model(small_section, members=PORTAL + upper, nodes=UPPER_STOREY_NODES))
    assert (get_span(members[GIRDER]), get_span(members["2F/G1/6"])) == (5200, 5500)
    assert get_span(members[Y]) == 7000
    assert "spans 2 collinear members" in members[Y].assumptions[0]


def test_beam_spans_between_side_faces_of_continuous_girders(model_directory):
    frame = (
        *PORTAL,
        make_column(4, 7, 5),
        make_column(5, 8, 6),
        make_girder(6, 5, 6),
        make_girder(7, 9, 10, element="StbBeam"),
    )
    nodes = REAR_FRAME_NODES | {9: (2000, 0, 3500), 10: (2000, 5000, 3500)}
    members = model_directory.read_members(make_model(members=frame, nodes=nodes))
    assert (get_span(members["2F/G1/7"]), get_span(members[GIRDER])) == (5000 - 400, 5200)


def test_girder_split_at_beam_keeps_full_span(model_directory):
    frame = *COLUMNS, make_girder(3, 3, 9), make_girder(4, 4, 9), make_girder(7, 9, 10, element="StbBeam")
    members = model_directory.read_members(
        make_model(members=frame, nodes={9: (2000, 0, 3500), 10: (2000, 1500, 3500)})
    )
    assert [get_span(members[f"2F/G1/{number}"]) for number in (3, 4, 7)] == [5200, 5200, (1300, 1300)]


@pytest.mark.parametrize("cantilever_flag", ["true", "false"])
@pytest.mark.parametrize("ends", [(4, 9), (9, 4)])
def test_cantilever_shear_span_equals_clear_length(model_directory, cantilever_flag, ends):
    frame = *PORTAL, make_girder(4, *ends, id_section=2), make_girder(5, 9, 10, element="StbBeam")
    nodes = {9: (8000, 0, 3500), 10: (8000, 3000, 3500)}
    member = model_directory.read_members(
        make_model(make_girder_section(id=2, isCanti=cantilever_flag), members=frame, nodes=nodes)
    )["2F/G1/4"]
    assert get_span(member) == (2000 - 400, 2000 - 400)
    assert bool(member.assumptions) == (cantilever_flag == "false")


def test_free_standing_or_pinned_column_shear_span_equals_clear_length(model_directory):
    assert get_span(model_directory.read_members(make_model(members=COLUMNS))[X]) == (3500, 3500)
    frame = make_column(1, 1, 3, condition_bottom="PIN"), *PORTAL[1:]
    assert get_span(model_directory.read_members(make_model(members=frame))[X]) == (2800, 2800)


def test_post_under_girder_does_not_shorten_span(model_directory):
    frame = *PORTAL, make_column(9, 9, 10, element="StbPost")
    members = model_directory.read_members(make_model(members=frame, nodes={9: (3000, 0, 0), 10: (3000, 0, 3500)}))
    assert (get_span(members["1F/C1/9/X"]), get_span(members[GIRDER])) == (2800, 5200)
    assert members[GIRDER].assumptions == ("the clear length ignores the members that connect between its ends",)


def test_steel_support_does_not_shorten_girder(model_directory):
    frame = make_column(1, 1, 3, kind_structure="S"), *PORTAL[1:]
    member = model_directory.read_members(make_model(members=frame))[GIRDER]
    assert get_span(member) == 6000 - 400
    assert "not shortened by a support that has no concrete section" in member.assumptions[0]


def test_haunch_of_skipped_girder_shortens_column(model_directory):
    depths = {"CENTER": 700, "END": 800, "START": 1000}
    shape = "".join(
        make_element("StbSecBeam_RC_Haunch", pos=pos, width=400, depth=depth) for pos, depth in depths.items()
    )
    members = model_directory.read_members(make_model(make_girder_section(shape=shape)))
    assert (get_span(members[X]), get_span(members["1F/C1/2/X"])) == (2500, 2700)
    assert GIRDER not in members


def test_sloping_and_bent_girders_are_measured_along_axis(model_directory):
    sloping = model_directory.read_members(make_model(nodes={4: (6000, 0, 8000)}))[GIRDER]
    assert get_span(sloping) == 5200 * 7500 / 6000
    kinked_girder = make_girder(3, 3, 4, make_element("StbGirderViaNode", make_element("StbNodeIdOrder", "9")))
    members = model_directory.read_members(make_model(members=(*COLUMNS, kinked_girder), nodes={9: (3000, 0, 7500)}))
    assert get_span(members[GIRDER]) == 2 * 5000 - 800


def test_member_without_clear_length_is_an_error(model_directory):
    [error] = model_directory.read_errors(make_model(nodes={2: (700, 0, 0), 4: (700, 0, 3500)}))
    assert "no clear length" in error


def test_each_element_of_long_span_is_resolved_once(model_directory, monkeypatch):
    monkeypatch.setattr(spans, "_resolve_girder_end", resolve_end := mock.Mock(wraps=spans._resolve_girder_end))
    nodes = {100 + index: (100 * index, 0, 3500) for index in range(1, 60)}
    girders = [make_girder(index, *ends) for index, ends in enumerate(pairwise([3, *nodes, 4]), 3)]
    members = model_directory.read_members(make_model(members=(*COLUMNS, *girders), nodes=nodes))
    assert {get_span(member) for name, member in members.items() if "G1" in name} == {6000 - 800}
    assert resolve_end.call_count < 5 * len(girders)
