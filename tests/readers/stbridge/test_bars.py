"""Sections and bars in each ST-Bridge version. Expected values are the model's values or their sums."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from stb_models import (
    COLUMN_COVER,
    COLUMNS,
    ModelDirectory,
    make_column_bars,
    make_column_section,
    make_element,
    make_girder,
    make_girder_bars,
    make_girder_section,
    make_model,
    make_three_position_section,
)

from rccheck.model.bars import JIS_SIZES
from rccheck.pipeline.validation import build_member
from rccheck.readers.stbridge.bars import get_bar_diameter

X, Y, GIRDER = "1F/C1/1/X", "1F/C1/1/Y", "2F/G1/3"


def get_bar_rows(raw):
    """Return the depth, bars and side flag of each row in the validated layout of ``raw``."""
    return sorted((round(row.depth, 1), str(row.bars), row.is_side) for row in build_member(raw).layout.rows)


def count_bars(raw):
    return sum(row.bars.count for row in build_member(raw).layout.rows)


@pytest.mark.parametrize("size", [size for size in JIS_SIZES if size not in ("D4", "D5")])
def test_bar_diameters_match_jis_g_3112(size):
    assert get_bar_diameter(size) == JIS_SIZES[size][0]


def test_x_bars_and_legs_resist_bending_along_x(model_directory):
    members = model_directory.read_members(make_model())
    assert members[X].data["section"] == {"b": "600", "D": "800"}
    assert members[X].data["main_bars"] == {
        "steel": "SD390",
        "cover": "40",
        "top": "4-D25",
        "bottom": "4-D25",
        "side": "8-D25",
    }
    assert members[X].data["hoops"] == {"bars": "3-D13@100", "steel": "SD295", "cross_legs": "5"}
    assert members[Y].data["section"] == {"b": "800", "D": "600"}
    assert members[Y].data["main_bars"] == {
        "steel": "SD390",
        "cover": "40",
        "top": "6-D25",
        "bottom": "6-D25",
        "side": "4-D25",
    }
    assert members[Y].data["hoops"] == {"bars": "5-D13@100", "steel": "SD295", "cross_legs": "3"}
    assert not members[X].assumptions


@pytest.mark.parametrize(("total", "expected_count"), [(16, 16), (20, 20), (None, 16)])
def test_total_determines_whether_side_faces_include_second_row(model_directory, total, expected_count):
    bars = make_column_bars(N_main_X_2nd=2, N_main_total=total)
    members = model_directory.read_members(make_model(make_column_section(bars, cover=COLUMN_COVER | {"interval": 40})))
    assert [count_bars(members[name]) for name in (X, Y)] == [expected_count, expected_count]
    # The first row is 40 + 12.7 + 25.4 / 2 from the face, and the second is 40 + 25.4 deeper.
    assert [row for row in get_bar_rows(members[X]) if not row[2]][:2] == [
        (65.4, "4-D25", False),
        (130.8, "2-D25", False),
    ]


@pytest.mark.parametrize("total", [38, None])
def test_bars_at_intersection_of_second_rows_are_counted_once(model_directory, total):
    # The layout has 24 perimeter bars and an inner 5 by 4 ring of 14 bars.
    bars = make_column_bars(N_main_X_1st=7, N_main_X_2nd=7, N_main_Y_1st=7, N_main_Y_2nd=6, N_main_total=total)
    members = model_directory.read_members(make_model(make_column_section(bars, cover=COLUMN_COVER | {"interval": 40})))
    assert [(count_bars(members[name]), members[name].assumptions) for name in (X, Y)] == [(38, ())] * 2


@pytest.mark.parametrize(("total", "expected_count"), [(12, 12), (24, 16)])
def test_inconsistent_total_never_adds_bars(model_directory, total, expected_count):
    member = model_directory.read_members(make_model(make_column_section(make_column_bars(N_main_total=total))))[X]
    assert count_bars(member) == expected_count
    assert member.assumptions == (
        f"the model's total of {total} bars disagrees with the counts per face: {expected_count} are used",
    )


def test_total_below_count_of_two_faces_is_an_error(model_directory):
    [error] = model_directory.read_errors(make_model(make_column_section(make_column_bars(N_main_total=10))))
    assert "N_main_total: the total of 10 bars is less than the 12 in two opposite faces" in error


@given(
    x=st.integers(2, 7),
    y=st.integers(2, 7),
    second_x=st.integers(0, 3),
    second_y=st.integers(0, 3),
    side=st.integers(600, 999),
)
def test_both_directions_have_equal_steel_area_and_symmetric_layout(tmp_path_factory, x, y, second_x, second_y, side):
    main_count, second_count = 2 * (x + y) - 4, 2 * (second_x + second_y)
    bars = make_column_bars(
        N_main_X_1st=x,
        N_main_Y_1st=y,
        N_2nd_main_X_1st=second_x,
        N_2nd_main_Y_1st=second_y,
        D_2nd_main="D19",
        strength_2nd_main="SD390",
        N_main_total=main_count + second_count,
    )
    section = make_column_section(bars, shape=make_element("StbSecColumn_RC_Rect", width_X=side, width_Y=600))
    members = ModelDirectory(tmp_path_factory.getbasetemp()).read_members(make_model(section))
    for name in (X, Y):
        layout = build_member(members[name]).layout
        assert layout.steel_area == pytest.approx(506.7 * main_count + 286.5 * second_count)
        assert layout.is_vertically_symmetric


def test_column_with_unequal_covers_uses_larger_cover(model_directory):
    members = model_directory.read_members(
        make_model(make_column_section(cover=COLUMN_COVER | {"depth_cover_end_X": 60}))
    )
    assert [members[name].data["main_bars"]["cover"] for name in (X, Y)] == ["60", "40"]
    assert "the larger is used for both" in members[X].assumptions[0]


def test_column_with_different_end_bars_gives_member_per_end(model_directory):
    bars = make_column_bars("RectNotSame", pos="TOP"), make_column_bars("RectNotSame", pos="BASE", pitch_band=75)
    members = model_directory.read_members(make_model(make_column_section(*bars)))
    hoops = {name: member.data["hoops"]["bars"] for name, member in members.items() if name.startswith("1F/C1/1")}
    assert hoops == {
        f"{X}/bottom": "3-D13@75",
        f"{X}/top": "3-D13@100",
        f"{Y}/bottom": "5-D13@75",
        f"{Y}/top": "5-D13@100",
    }


def test_circular_column_has_diameter_and_bar_ring(model_directory):
    bars = make_column_bars("CircleSame", N_main=14, N_band=1, N_band_direction_X=None, N_band_direction_Y=None)
    section = make_column_section(
        bars, shape=make_element("StbSecColumn_RC_Circle", D=700), cover={"center_start_X": 70}
    )
    member = model_directory.read_members(make_model(section))[Y]
    assert member.data["section"] == {"diameter": "700"}
    assert member.data["main_bars"] == {"steel": "SD390", "dt": "70", "ring": "14-D25"}
    assert str(build_member(member).hoops.bars) == "2-D13@100"


def test_uncounted_bars_are_reported_and_web_bars_are_ignored(model_directory):
    diagonal = make_element("StbSecBarColumnXReinforced", N_main_X=2, N_main_total=4)
    sections = (
        make_column_section(make_column_bars(N_axial=4), diagonal),
        make_girder_section(make_girder_bars(D_web="D13", N_web=4)),
    )
    members = model_directory.read_members(make_model(*sections))
    contexts = [remark.split(" are ")[0] for remark in members[X].assumptions]
    assert contexts == ["the section's diagonal bars", "the section's core bars"]
    assert (count_bars(members[X]), count_bars(members[GIRDER])) == (16, 7)


def test_girder_with_three_rows_two_sizes_and_unequal_covers_is_read(model_directory):
    bars = make_girder_bars(
        N_main_top_2nd=3, N_main_top_3rd=2, N_2nd_main_bottom_1st=2, D_2nd_main="D16", strength_2nd_main="SD295"
    )
    cover = {"depth_cover_top": 40, "center_bottom": 90, "center_interval": 60}
    member = model_directory.read_members(make_model(make_girder_section(bars, cover=cover)))[GIRDER]
    # 40 + 9.53 + 22.2 / 2 = 60.6 from the top, and 700 − 90 for the bottom row.
    assert [row[:2] for row in get_bar_rows(member)] == [
        (60.6, "4-D22"),
        (120.6, "3-D22"),
        (180.6, "2-D22"),
        (610, "2-D16"),
        (610, "3-D22"),
    ]
    assert member.data["main_bars"]["steel"] == "SD295"
    assert member.assumptions == ("the main bars are of SD345 and SD295: all are taken as SD295",)


@pytest.mark.parametrize(("centre", "dt"), [(50, 60.6), (80, 80)])
def test_larger_of_cover_and_centre_distance_governs(model_directory, centre, dt):
    cover = {"depth_cover_top": 40, "depth_cover_bottom": 40, "center_top": centre, "center_bottom": centre}
    assert get_bar_rows(model_directory.read_members(make_model(make_girder_section(cover=cover)))[GIRDER])[0][0] == dt


def get_top_bar_counts(members):
    return {
        name[len(GIRDER) + 1 :]: member.data["main_bars"]["top"][0]
        for name, member in members.items()
        if name.startswith(GIRDER)
    }


@pytest.mark.parametrize(
    ("out_in", "start", "end", "expected"),
    [
        ("false", None, None, {"start": "5", "centre": "2", "end": "4"}),
        ("true", "OUT", "IN", {"start": "5", "centre": "2", "end": "4"}),
        ("true", "IN", "OUT", {"start": "4", "centre": "2", "end": "5"}),
        ("true", "IN", "IN", {"start": "4", "centre": "2", "end": "4"}),
        ("true", None, None, {"outer": "5", "centre": "2", "inner": "4"}),
    ],
)
def test_girder_positions_follow_outer_and_inner_ends(model_directory, out_in, start, end, expected):
    members = (*COLUMNS, make_girder(3, 3, 4, section_io_start=start, section_io_end=end))
    content = make_model(make_three_position_section(isOutin=out_in), members=members)
    assert get_top_bar_counts(model_directory.read_members(content)) == expected


@pytest.mark.parametrize(("top", "expected"), [(2, {"start": "4", "end": "2"}), (4, {"": "4"})])
def test_positions_with_identical_bars_are_merged(model_directory, top, expected):
    bars = make_girder_bars("StartEnd", pos="END", N_main_top_1st=top), make_girder_bars("StartEnd", pos="START")
    assert get_top_bar_counts(model_directory.read_members(make_model(make_girder_section(*bars)))) == expected


def test_missing_position_is_an_error(model_directory):
    bars = make_girder_bars("ThreeTypes", pos="START"), make_girder_bars("ThreeTypes", pos="END")
    [error] = model_directory.read_errors(make_model(make_girder_section(*bars)))
    assert "once for each of START, CENTER, END (not checked: 2F/G1/3)" in error


def test_version_1_gives_the_same_members_as_version_2(model_directory):
    old_column = make_element(
        "StbSecColumn_RC",
        make_element("StbSecFigure", make_element("StbSecRect", DX=800, DY=600)),
        make_element(
            "StbSecBar_Arrangement",
            make_element(
                "StbSecRect_Column_Same",
                count_main_X_1st=4,
                count_main_X_2nd=0,
                count_main_Y_1st=6,
                count_main_total=16,
                pitch_band=100,
                count_band_dir_X=3,
                count_band_dir_Y=5,
            ),
        ),
        id=1,
        name="C1",
        D_reinforcement_main="D25",
        D_reinforcement_band="D13",
        **COLUMN_COVER | {"center_reinforcement_start_X": 0, "strength_reinforcement_main": "SD390"},
    )
    positions = [
        make_element(
            "StbSecBeam_Start_Center_End_Section",
            pos=pos,
            count_main_top_1st=top,
            count_main_bottom_1st=3,
            count_stirrup=2,
            pitch_stirrup=150,
        )
        for pos, top in (("START", 5), ("CENTER", 2), ("END", 4))
    ]
    old_girder = make_element(
        "StbSecBeam_RC",
        make_element("StbSecFigure", make_element("StbSecStraight", width=400, depth=700)),
        make_element("StbSecBar_Arrangement", *positions),
        id=1,
        name="G1",
        D_reinforcement_main="D22",
        D_stirrup="D10",
        isOutIn="False",
        depth_cover_top=40,
        depth_cover_bottom=40,
    )
    grades = [
        make_element("StbReinforcement_Strength", D=size, SD=grade)
        for size, grade in (("D10", "SD295"), ("D13", "SD295"), ("D22", "SD345"), ("D25", "SD345"))
    ]
    old = make_model(
        old_column, old_girder, common=[make_element("StbReinforcement_Strength_List", *grades)], version="1.4.00"
    )
    old = old.replace("id_node_", "idNode_").replace("strength_concrete", "concrete_strength").replace(" Z=", " z=")
    new = model_directory.read_members(make_model(make_three_position_section()))
    assert {name: member.data for name, member in model_directory.read_members(old).items()} == {
        name: member.data for name, member in new.items()
    }


def make_simple_arrangement(order, *mains):
    attributes = {"D_stirrup": "D10", "N_stirrup": 2, "pitch_stirrup": 150, "strength_stirrup": "SD295"}
    return make_element(
        "StbSecBarArrangementBeam_RC",
        make_element("StbSecBarBeamSimple", *mains, center_top=60, center_bottom=60, center_interval=70, **attributes),
        order=order,
    )


def make_main_bars(pos, step, count, size="D22"):
    return make_element("StbSecBarBeamSimpleMain", pos=pos, step=step, D=size, N=count, strength="SD345")


def make_v21_girder_model(*arrangements):
    figure = make_element("StbSecFigureBeam_RC", make_element("StbSecBeamStraight", width=400, depth=700), order=1)
    return make_model(make_element("StbSecBeam_RC", figure, *arrangements, id=1, name="G1"), version="2.1.0")


def test_version_2_1_girder_segments_are_sorted_by_order(model_directory):
    arrangements = [
        make_simple_arrangement(order, make_main_bars("TOP", 1, top), make_main_bars("BOTTOM", 1, 3))
        for order, top in ((3, 4), (1, 5), (2, 2))
    ]
    members = model_directory.read_members(make_v21_girder_model(*arrangements))
    assert get_top_bar_counts(members) == {"start": "5", "centre": "2", "end": "4"}


def test_version_2_1_reads_one_element_per_row_and_size(model_directory):
    mains = (
        make_main_bars("TOP", 2, 2),
        make_main_bars("TOP", 1, 2, "D25"),
        make_main_bars("TOP", 1, 2),
        make_main_bars("BOTTOM", 1, 3),
    )
    member = model_directory.read_members(make_v21_girder_model(make_simple_arrangement(1, *mains)))[GIRDER]
    assert [row[:2] for row in get_bar_rows(member)] == [(60, "2-D22"), (60, "2-D25"), (130, "2-D22"), (640, "3-D22")]


def make_located_bars(name, *distances, **attributes):
    return make_element(
        name,
        *(make_element(name.removesuffix("Line") + "Loc", distance=distance) for distance in distances),
        **attributes,
    )


def test_version_2_1_detailed_girder_bars_are_read(model_directory):
    def make_face(pos, depth, *distances):
        line = make_located_bars(
            "StbSecBarBeamComplexMainLine", *distances, step=1, depth=depth, D="D22", strength="SD345"
        )
        return make_element("StbSecBarBeamComplexMain", line, pos=pos)

    stirrups = make_located_bars("StbSecBarBeamComplexStirrup", 47, 200, 353, D="D13", pitch=150, strength="SD295")
    web = make_located_bars("StbSecBarBeamComplexWeb", 350, D="D10")
    bars = make_element(
        "StbSecBarBeamComplex", make_face("TOP", 64, 64, 336), make_face("BOTTOM", 74, 64, 200, 336), stirrups, web
    )
    content = make_v21_girder_model(make_element("StbSecBarArrangementBeam_RC", bars, order=1))
    member = model_directory.read_members(content)[GIRDER]
    assert get_bar_rows(member) == [(64, "2-D22", False), (626, "3-D22", False)]
    assert member.data["hoops"] == {"bars": "3-D13@150", "steel": "SD295"}


def make_v21_column_model(wrapper, *bars, shape=None):
    shape = shape or make_element("StbSecColumnRect", width_X=800, width_Y=600)
    return make_model(make_column_section(make_element(wrapper, *bars), shape=shape, cover={}), version="2.1.0")


SIMPLE_BAR_ATTRIBUTES = {
    "D_main": "D25",
    "strength_main": "SD390",
    "D_hoop": "D13",
    "strength_hoop": "SD295",
    "pitch_hoop": 100,
    "N_hoop_X": 3,
    "N_hoop_Y": 5,
}


def test_version_2_1_corner_bars_have_main_size(model_directory):
    centres = {f"center_{end}_{axis}": 60 for end in ("start", "end") for axis in "XY"}
    bars = make_element(
        "StbSecBarColumnRectSameSimple",
        N_X=3,
        N_Y=4,
        main_direction="Y",
        D_sub="D19",
        **SIMPLE_BAR_ATTRIBUTES,
        **centres,
    )
    members = model_directory.read_members(make_v21_column_model("StbSecBarColumnRectSame", bars))
    assert [row[:2] for row in get_bar_rows(members[X])] == [
        (60, "1-D19"),
        (60, "2-D25"),
        (286.7, "2-D25"),
        (513.3, "2-D25"),
        (740, "1-D19"),
        (740, "2-D25"),
    ]
    assert get_bar_rows(members[Y]) == [(60, "4-D25", False), (300, "2-D19", True), (540, "4-D25", False)]
    assert [members[name].data["hoops"]["bars"] for name in (X, Y)] == ["3-D13@100", "5-D13@100"]


def test_version_2_1_circular_column_is_read_at_both_ends(model_directory):
    bars = [
        make_element(
            "StbSecBarColumnCircleNotSameSimple", pos=pos, N_main=count, depth_cover=50, **SIMPLE_BAR_ATTRIBUTES
        )
        for pos, count in (("TOP", 10), ("BOTTOM", 12))
    ]
    members = model_directory.read_members(
        make_v21_column_model("StbSecBarColumnCircleNotSame", *bars, shape=make_element("StbSecColumnCircle", D=700))
    )
    assert members[f"{X}/bottom"].data["main_bars"] == {"steel": "SD390", "cover": "50", "ring": "12-D25"}
    assert members[f"{Y}/top"].data["hoops"]["bars"] == "3-D13@100"


def test_version_2_1_counts_only_the_outer_of_two_rings(model_directory):
    rings = [
        make_located_bars(
            "StbSecBarColumnCircleComplexMain", *range(count), D="D25", strength="SD390", distance=distance
        )
        for count, distance in ((6, 150), (12, 75))
    ]
    hoop = make_element("StbSecBarColumnCircleComplexHoop", D="D13", strength="SD295", pitch=80)
    bars = make_element("StbSecBarColumnCircleSameComplex", *rings, hoop)
    member = model_directory.read_members(
        make_v21_column_model("StbSecBarColumnCircleSame", bars, shape=make_element("StbSecColumnCircle", D=700))
    )[X]
    assert member.data["main_bars"] == {"steel": "SD390", "dt": "75", "ring": "12-D25"}
    assert member.data["hoops"]["bars"] == "2-D13@80"
    assert member.assumptions == ("only the outer ring of bars is counted",)


def make_detailed_column_model(total):
    def make_face(pos, *distances):
        line = make_located_bars(
            "StbSecBarColumnRectComplexMainLine", *distances, step=1, D="D25", strength="SD390", distance=70
        )
        return make_element("StbSecBarColumnRectComplexMain", line, pos=pos)

    faces = [make_face(f"{end}X", 75, 300, 525) for end in ("START", "END")]
    faces += [make_face(f"{end}Y", 75, 200, 600, 725) for end in ("START", "END")]
    legs = [make_element(f"StbSecBarColumnRectComplexHoopLoc{axis}", distance=55) for axis in "XXYYYY"]
    hoop = make_element("StbSecBarColumnRectComplexHoop", *legs, D="D13", strength="SD295", pitch=100)
    return make_v21_column_model(
        "StbSecBarColumnRectSame", make_element("StbSecBarColumnRectSameComplex", *faces, hoop, N_mainBar=total)
    )


def test_version_2_1_counts_a_corner_bar_once(model_directory):
    members = model_directory.read_members(make_detailed_column_model(10))
    assert get_bar_rows(members[X]) == [
        (70, "3-D25", False),
        (200, "2-D25", True),
        (600, "2-D25", True),
        (730, "3-D25", False),
    ]
    assert get_bar_rows(members[Y]) == [(70, "4-D25", False), (300, "2-D25", True), (530, "4-D25", False)]
    assert [members[name].data["hoops"]["bars"] for name in (X, Y)] == ["2-D13@100", "4-D13@100"]
    errors = model_directory.read_errors(make_detailed_column_model(12))
    assert "the total is 12 bars, but the faces list 10" in errors[0]


@pytest.mark.parametrize(
    ("raw_size", "size"), [("R9", "φ9"), ("S13", "S13"), ("T13", "D13"), ("RB12.6", "φ12.6"), ("ｄ１０", "D10")]
)
def test_bar_sizes_are_normalized(model_directory, raw_size, size):
    member = model_directory.read_members(make_model(make_girder_section(make_girder_bars(D_stirrup=raw_size))))[GIRDER]
    assert str(build_member(member).hoops.bars) == f"2-{size}@150"
    assert bool(member.assumptions) == (raw_size in ("T13", "RB12.6"))


def test_bars_grouped_at_corners_are_named_as_unreadable(model_directory):
    model = make_model(make_column_section(make_column_bars(N_start_X=2, N_end_X=2, N_start_Y=0)))
    (reason,) = model_directory.read_members(model)["1F/C1/1/X"].unreadable_parts
    assert "that N_start_X, N_end_X group at the corners" in reason
