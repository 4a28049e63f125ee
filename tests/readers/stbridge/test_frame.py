"""Walls, joints and span ends under aij-2018. Expected values are derived from the model dimensions."""

import json

import pytest
from stb_models import (
    COLUMNS,
    PORTAL,
    list_skip_messages,
    make_column,
    make_column_bars,
    make_column_section,
    make_element,
    make_girder,
    make_girder_bars,
    make_girder_section,
    make_model,
    make_three_position_section,
)
from support import SAMPLES, get_results, run_rccheck

from rccheck.pipeline.batch import build_members
from rccheck.readers import ReadOptions, read_input_files

WALL, JOINT = "1F/W1/9", "1F/C1/1/X/joint"
DOOR = {"id": 1, "position_X": 1400, "position_Y": 500, "length_X": 900, "length_Y": 1200, "rotate": 0}
NEXT_BAY = {5: (12000, 0, 0), 6: (12000, 0, 3500)}
TWO_BAYS = (*PORTAL, make_column(4, 5, 6), make_girder(5, 4, 6))


def make_wall(*children, nodes="1 2 4 3", **attributes):
    defaults = {"id": 9, "name": "W1", "id_section": 1, "kind_structure": "RC", "kind_wall": "WALL_NORMAL"}
    return make_element("StbWall", make_element("StbNodeIdOrder", nodes), *children, **defaults | attributes)


def make_wall_section(form="DoubleNet", D="D10"):
    meshes = [
        make_element(f"StbSecBarWall_RC_{form}", pos=pos, D=D, pitch=200, strength="SD295")
        for pos in ("VERTICAL", "HORIZONTAL")
    ]
    figure = make_element("StbSecFigureWall_RC", make_element("StbSecWall_RC_Straight", t=180))
    return make_element("StbSecWall_RC", figure, make_element("StbSecBarArrangementWall_RC", *meshes), id=1, name="W1")


def make_wall_model(*members, frame=PORTAL, sections=(), **options):
    return make_model(make_wall_section(), *sections, members=(*frame, *members), **options)


def make_opening_model(*openings, **changes):
    ids = make_element("StbOpenIdList", *(make_element("StbOpenId", id=index + 1) for index in range(len(openings))))
    return make_wall_model(
        make_wall(ids, **changes), *(make_element("StbOpen", **DOOR | opening) for opening in openings)
    )


@pytest.fixture
def read_aij_model(model_directory):
    """A function that reads a model and returns the valid members by name and all diagnostics as text."""

    def read_members(content, loads=None, code="aij-2018"):
        table = model_directory.write_file(loads, "loads.csv") if loads else None
        read_result = read_input_files([model_directory.write_file(content)], ReadOptions(loads=table, code=code))
        members, errors = build_members(read_result)
        return {member.name: member for member in members}, "\n".join(
            map(str, [*errors, *list_skip_messages(read_result)])
        )

    return read_members


def get_openings(member):
    return [(opening.x, opening.y, opening.width, opening.height) for opening in member.panel.openings]


def test_wall_has_clear_panel_size_and_short_term_shear_strength(read_aij_model):
    member = read_aij_model(make_wall_model(make_wall()))[0][WALL]
    assert (member.panel.clear_length, member.panel.clear_height) == (6000 - 800, 3500 - 700)
    panel = 2 * 71.33 / 200 * 5200 * 295
    d = 800 - 40 - 12.7 - 12.7
    one_column = 600 * 7 / 8 * d * (1.5 * 1.095 + 0.5 * 295 * (3 * 126.7 / (600 * 100) - 0.002))
    shear = next(result for result in get_results(member) if result.check == "wall.shear")
    assert 1000 * shear.capacity == pytest.approx(panel + 2 * one_column, rel=2e-3)


@pytest.mark.parametrize("code", [None, "aci-318-19"])
def test_walls_joints_and_ends_are_read_only_under_aij(read_aij_model, code):
    members, diagnostics = read_aij_model(
        make_wall_model(make_wall(), sections=[make_three_position_section()]), code=code
    )
    assert {member.type for member in members.values()} == {"beam", "column"}
    assert "walls are read only" in diagnostics
    assert not any(member.far_end for member in members.values())


@pytest.mark.parametrize(
    ("form", "D", "bars"),
    [
        ("DoubleNet", "D13", "2-D13@200"),
        ("Single", "D13", "1-D13@200"),
        ("Zigzag", "D13", "1-D13@200"),
        ("DoubleNet", "D10D13", "2-D10@200"),
    ],
)
def test_wall_bar_form_sets_layer_count_and_size(model_directory, form, D, bars):
    path = model_directory.write_file(make_model(make_wall_section(form, D), members=(*PORTAL, make_wall())))
    members = read_input_files([path], ReadOptions(code="aij-2018")).members
    wall = next(member for member in members if member.parent_name == WALL)
    assert wall.data["panel"]["horizontal"]["bars"] == bars


def make_top_offsets(z):
    return make_element(
        "StbWallOffsetList", *(make_element("StbWallOffset", id_node=id_, offset_Z=z) for id_ in (3, 4))
    )


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (make_wall_model(make_wall(slit_left=0)), "a slit"),
        (make_wall_model(make_wall(slit_left=25), version="1.4"), "a slit"),
        (make_wall_model(make_wall(kind_structure="LOAD")), "LOAD"),
        (make_wall_model(make_wall(nodes="1 2 4")), "not a vertical rectangle"),
        (make_wall_model(make_wall(nodes="1 2 3 4")), "not a vertical rectangle"),
        (make_wall_model(make_wall(), frame=COLUMNS), "no concrete girder"),
        (make_wall_model(make_wall(), frame=PORTAL[1:]), "lacks an RC column"),
        (make_wall_model(make_wall(make_top_offsets(-1500))), "a gap to its frame"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_skipped_wall_is_listed_and_its_load_is_an_error(read_aij_model, content, reason):
    members, diagnostics = read_aij_model(content, f"member,name,V\n{WALL},短期,100\n")
    assert WALL not in members
    assert any(reason in line and "remove its loads" in line for line in diagnostics.split("\n"))
    assert any(reason in line and "wall" in line and "remove" not in line for line in diagnostics.split("\n"))


def test_version_1_reads_zero_slit_as_none_and_nested_openings(read_aij_model):
    content = make_wall_model(
        make_wall(make_element("StbOpens", make_element("StbOpen", **DOOR)), slit_left=0), version="1.4"
    )
    assert get_openings(read_aij_model(content)[0][WALL]) == [(1000, 500, 900, 1200)]


def test_version_2_1_opening_uses_section_size_and_wall_offsets(read_aij_model):
    attributes = {"id": 1, "id_section": 7, "id_member": 9, "position_X": 1000, "position_Y": 500}
    content = make_wall_model(
        make_wall(make_element("StbWallOffsetList", make_element("StbWallOffset", id_node=1, offset_X=400))),
        *(make_element("StbOpenArrangement", **attributes, kind_member=kind) for kind in ("WALL", "SLAB")),
        sections=[make_element("StbSecOpen_RC", id=7, length_X=900, length_Y=1200)],
        version="2.1.0",
    )
    assert get_openings(read_aij_model(content)[0][WALL]) == [(1000, 500, 900, 1200)]


@pytest.mark.parametrize(
    ("openings", "nodes", "expected"),
    [
        ([{}], "1 2 4 3", (1000, 500, 900, 1200)),
        ([{}], "2 1 3 4", (1000, 500, 900, 1200)),
        ([{"position_Y": 1000}], "3 4 2 1", (1000, 1300, 900, 1200)),
        ([{"position_X": 2400, "rotate": 90}], "1 2 4 3", (800, 500, 1200, 900)),
        ([{"position_X": 100}], "1 2 4 3", (0, 500, 900, 1200)),
        ([{}, {"id": 2, "position_X": 2000}], "1 2 4 3", (1000, 500, 1500, 1200)),
    ],
)
def test_openings_keep_position_and_are_never_reduced(read_aij_model, openings, nodes, expected):
    members, _ = read_aij_model(make_opening_model(*openings, nodes=nodes))
    assert [get_openings(member) for member in members.values() if member.type == "wall"] == [[expected]]


@pytest.mark.parametrize(
    "change", [{"id": 5}, {"length_X": 0}, {"length_Y": "tall"}, {"position_X": None}, {"position_X": 5500}]
)
def test_unreadable_opening_leaves_wall_unchecked_even_after_import(model_directory, read_aij_model, change):
    content, loads = make_opening_model(change), f"member,name,V\n{WALL},短期,100\n"
    member = read_aij_model(content, loads)[0][WALL]
    assert {result.status for result in get_results(member) if result.check == "wall.shear"} == {"unchecked"}
    directory = model_directory.path / "members"
    run_rccheck("import", model_directory.path / "model.stb", "--code", "aij-2018", "-o", directory)
    assert build_members(read_input_files([directory / "1F_W1_9.yaml"]))[0] == []


def test_unequal_wall_columns_use_minimum_shear_strength_and_steel_area(read_aij_model):
    light_section = make_column_section(make_column_bars(D_main="D19", pitch_band=60), id=2, name="C2")
    frame = (COLUMNS[0], make_column(2, 2, 4, id_section=2, name="C2"), PORTAL[2])
    columns = read_aij_model(make_wall_model(make_wall(), frame=frame, sections=[light_section]))[0][WALL].columns
    assert columns.hoops.bars.spacing == 100
    assert columns.layout.steel_area == pytest.approx(16 * 286.5, rel=1e-3)


def test_circular_wall_column_becomes_square_of_equal_area(read_aij_model):
    ring = make_column_bars("CircleSame", N_main=12, N_band=2)
    section = make_column_section(ring, shape=make_element("StbSecColumn_RC_Circle", D=800))
    members, diagnostics = read_aij_model(make_wall_model(make_wall(), sections=[section]))
    layout = members[WALL].columns.layout
    assert (layout.area, layout.steel_area) == pytest.approx((502_655, 12 * 506.7), rel=1e-3)
    assert "rectangular RC column" in diagnostics


def test_column_between_two_walls_is_shared(read_aij_model):
    members, _ = read_aij_model(
        make_wall_model(make_wall(), make_wall(nodes="2 5 6 4", id=10), frame=TWO_BAYS, nodes=NEXT_BAY)
    )
    assert [members[name].shared_columns for name in (WALL, "1F/W1/10")] == [1, 1]


def count_top_bars(bars):
    return bars.top[0].count


def test_joint_uses_end_bars_of_its_girders(read_aij_model):
    nodes = NEXT_BAY | {7: (6000, 0, 6500), 8: (6000, 5000, 3500), 9: (6000, -5000, 3500)}
    nodes |= {10: (6000, 5000, 0), 11: (6000, -5000, 0)}
    transverse_frame = (make_girder(7, 4, 8), make_girder(8, 9, 4), make_column(7, 10, 8), make_column(8, 11, 9))
    members, _ = read_aij_model(
        make_model(
            make_three_position_section(), members=(*TWO_BAYS, make_column(6, 4, 7), *transverse_frame), nodes=nodes
        )
    )
    inner, outer = members["1F/C1/2/X/joint"], members[JOINT]
    assert [count_top_bars(beam.main_bars) for beam in inner.beams] == [4, 5]
    assert (bool(inner.column_above), inner.transverse_beams, inner.storey_height) == (True, True, 3250)
    assert (bool(outer.column_above), outer.transverse_beams, len(outer.beams)) == (False, False, 1)
    assert members["1F/C1/2/Y/joint"].column.section.dimensions == (800, 600)
    assert "1F/C1/1/Y/joint" not in members


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (make_wall_model(make_wall()), "a wall lies"),
        (make_model(members=(*COLUMNS, make_girder(3, 3, 4, condition_start="PIN"))), "pinned"),
        (make_model(members=(COLUMNS[0], PORTAL[2])), "cantilevers"),
        (make_model(nodes={2: (6000, 4000, 0), 4: (6000, 4000, 3500)}), "30°"),
    ],
    ids=lambda value: value if len(value) < 40 else "",
)
def test_skipped_joint_is_listed_with_reason(read_aij_model, content, reason):
    members, diagnostics = read_aij_model(content)
    assert JOINT not in members
    assert any(reason in line and JOINT in line for line in diagnostics.split("\n"))


def test_joint_next_to_slit_wall_is_checked_with_highest_grade(read_aij_model):
    mixed = make_girder_bars(D_2nd_main="D19", N_2nd_main_top_1st=1, strength_2nd_main="SD295")
    members, _ = read_aij_model(make_wall_model(make_wall(slit_left=0), sections=[make_girder_section(mixed)]))
    assert members[JOINT].beams[0].main_bars.steel.fy == 345


@pytest.mark.parametrize(("second_grade", "expected_fy"), [("Grade 60", 490), ("SD999", None)])
def test_joint_selects_highest_grade_by_yield_strength(read_aij_model, second_grade, expected_fy):
    mixed = make_girder_bars(
        strength_main="SD490", D_2nd_main="D19", N_2nd_main_top_1st=1, strength_2nd_main=second_grade
    )
    joint = read_aij_model(make_model(make_girder_section(mixed)))[0].get(JOINT)
    assert (joint and joint.beams[0].main_bars.steel.fy) == expected_fy


@pytest.mark.parametrize(("assumed_fc", "expected_fc"), [("C30/37", "24"), ("C20/25", "C20/25")])
def test_wall_selects_lowest_concrete_by_cylinder_strength(model_directory, assumed_fc, expected_fc):
    content = make_wall_model(make_wall(), sections=[make_column_section(strength_concrete="FC24")], fc=None)
    options = ReadOptions(code="aij-2018", assume={"fc": assumed_fc})
    members = read_input_files([model_directory.write_file(content)], options).members
    assert [member.data["concrete"] for member in members if member.parent_name == WALL] == [{"fc": expected_fc}]


@pytest.mark.parametrize("loads", ["name,V\n短期,50\n", "member,name,V\n2F/G1/3,短期,50\n"])
def test_load_table_assigns_no_loads_to_joints(read_aij_model, loads):
    members, diagnostics = read_aij_model(make_model(), loads)
    assert not members[JOINT].loads
    assert JOINT not in diagnostics


def test_each_girder_part_uses_yield_moments_of_both_span_ends(read_aij_model):
    members, _ = read_aij_model(
        make_model(make_three_position_section()), "member,name,V,M\n2F/G1/3,G,0,0\n2F/G1/3,K,900,0\n"
    )
    moments = 0.9 * (5 + 3) * 387.1 * 345 * (700 - 40 - 9.53 - 11.1)
    for part in ("start", "centre", "end"):
        result = next(result for result in get_results(members[f"2F/G1/3/{part}"]) if result.check == "shear.safety")
        assert 1000 * result.demand == pytest.approx(moments / 5200, rel=2e-3)


def test_split_span_uses_end_bars_of_both_members(read_aij_model):
    members = (*COLUMNS, make_girder(3, 3, 5), make_girder(4, 5, 4))
    content = make_model(make_three_position_section(), members=members, nodes={5: (3000, 0, 3500)})
    first = read_aij_model(content)[0]["2F/G1/3/centre"]
    assert (count_top_bars(first.near_end.main_bars), count_top_bars(first.far_end.main_bars)) == (5, 4)


def test_end_actions_are_not_summed_and_member_actions_apply_at_both_ends(read_aij_model):
    table = "member,name,V\n2F/G1/3/start,G,60\n2F/G1/3/end,G,-70\n2F/G1/3,K,20\n"
    loads = read_aij_model(make_model(), table)[0]["2F/G1/3"].loads
    assert sorted(load.V / 1000 for load in loads) == [-90, -70, -50, 40, 60, 80]


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("荷重ケース,Q\nG,50\nP,10\nKX,20", {"long": [60], "short": [40, 80]}),
        ("荷重ケース,せん断力 (kN)\n固定,50\n積載,10\n地震,20", {"long": [60], "short": [40, 80]}),
        ("荷重ケース,Q\n長期,60\n地震X+,20", {"long": [60], "short": [40, 80]}),
        ("荷重ケース,Q\nL,60\nL+EX,80", {"long": [60], "short": [80]}),
        ("荷重ケース,長短,Q\nG,長期,50\nP,長期,10\nK,短期,20", {"long": [60], "short": [40, 80]}),
        ("name,荷重種別,Q\na,長期,60\nb,地震,20", {"long": [60], "short": [40, 80]}),
        ("name,duration,Q\nG,long,60\nK,短期,80", {"long": [60], "short": [-20, 140]}),
        ("荷重ケース,Q\nG,50\nL,10\nK,20", None),
        ("荷重ケース,Q\nL,50\nS,80", None),
    ],
)
def test_japanese_load_case_names_determine_kind_and_duration(read_aij_model, table, expected):
    members, diagnostics = read_aij_model(make_model(), table + "\n")
    if expected is None:
        assert "2F/G1/3" not in members
        assert "requires the duration of each load" in diagnostics
        return
    loads = members["2F/G1/3"].loads
    assert {key: sorted(load.V / 1000 for load in loads if load.duration == key) for key in expected} == expected


def test_sample_passes_and_gives_same_results_after_import(tmp_path):
    def collect_results(*arguments):
        result = run_rccheck(*arguments, "--format", "json")
        assert result.exit_code == 0
        keys = ("member", "check", "load_case", "ratio", "status")
        return {tuple(check_result[key] for key in keys) for check_result in json.loads(result.stdout)["results"]}

    directory = SAMPLES / "stbridge"
    arguments = (directory / "office.stb", "--loads", directory / "office-actions.csv", "--code", "aij-2018")
    assert run_rccheck("import", *arguments, "-o", tmp_path).exit_code == 0
    direct = collect_results(*arguments)
    assert {"1F/EW18/1", "1F/C1/1/X/joint"} <= {check_result[0] for check_result in direct}
    assert collect_results(tmp_path) == direct


def test_all_walls_of_the_public_models_are_read(shared_directory):
    assume = {"cover": "40", "fc": "21", "hoops": "2-D10@200", "hoop_legs": "2"}
    for name, count in (("stbdotnet_ver2_Sample1_v2.0.1.stb", 6), ("hoaryfox_RC_sample_v1.3.stb", 18)):
        read_result = read_input_files(
            [shared_directory / "stbridge" / name], ReadOptions(assume=assume, code="aij-2018")
        )
        members, errors = build_members(read_result)
        assert (sum(member.type == "wall" for member in members), errors) == (count, [])


@pytest.mark.parametrize(("position", "is_rejected"), [("/start", True), ("", False)])
def test_conflicting_action_positions_in_two_tables_are_rejected(model_directory, position, is_rejected):
    dead = model_directory.write_file("member,name,V\n2F/G1/3,G,60\n", "dead.csv")
    seismic = model_directory.write_file(f"member,name,V\n2F/G1/3{position},K,20\n", "seismic.csv")
    read_result = read_input_files(
        [model_directory.write_file(make_model())], ReadOptions(loads=[dead, seismic], code="aij-2018")
    )
    assert any("cannot be combined" in str(error) for error in read_result.errors) == is_rejected
    assert any(member.parent_name == "2F/G1/3" for member in read_result.members) != is_rejected


def test_wall_spanning_two_storeys_is_skipped(read_aij_model):
    office = (SAMPLES / "stbridge" / "office.stb").read_text("utf-8")
    members, diagnostics = read_aij_model(office.replace(">2 3 7 6<", ">2 3 11 10<"))
    assert "a concrete wall is skipped, as a girder crosses the wall" in diagnostics
    assert sum(member.type == "wall" for member in members.values()) == 3


@pytest.mark.parametrize("code", [None, "aij-2018"])
@pytest.mark.parametrize(
    ("walls", "height"),
    [(["1 2 6 5"], 2800 - 1000), (["7 8 4 3"], 2400), (["1 2 6 5", "7 8 4 3"], 2400 - 1000), (["1 2 4 3"], 2800)],
)
def test_spandrel_walls_shorten_column_in_their_plane(read_aij_model, code, walls, height):
    nodes = {5: (0, 0, 1000), 6: (6000, 0, 1000), 7: (0, 0, 2400), 8: (6000, 0, 2400)}
    content = make_wall_model(*(make_wall(nodes=wall, id=9 + index) for index, wall in enumerate(walls)), nodes=nodes)
    members, _ = read_aij_model(content, code=code)
    assert [members[f"1F/C1/1/{direction}"].clear_length for direction in "XY"] == [height, 3500]


@pytest.mark.parametrize(("depth", "area"), [(3000, 1000 * 126.7 * (1 / 200 + 1 / 250)), (8000, 1000 * 71.33 / 200)])
def test_slab_bars_along_girder_load_joint(read_aij_model, depth, area):
    """The girder is 6 m long, so it is on the slab's long side if ``depth`` is less than that."""
    bars = [("LONG_TOP", "D13", 200), ("LONG_BOTTOM", "D13", 250), ("SHORT_TOP", "D10", 200)]
    meshes = (
        make_element("StbSecBarSlab_RC_2Way", pos=pos, D=D, pitch=pitch, strength="SD295") for pos, D, pitch in bars
    )
    figure = make_element("StbSecFigureSlab_RC", make_element("StbSecSlab_RC_Straight", depth=150))
    section = make_element(
        "StbSecSlab_RC", figure, make_element("StbSecBarArrangementSlab_RC", *meshes), id=1, name="S1"
    )
    slab = make_element("StbSlab", make_element("StbNodeIdOrder", "3 4 6 5"), id=9, id_section=1, kind_structure="RC")
    nodes = {5: (0, depth, 3500), 6: (6000, depth, 3500)}
    members, _ = read_aij_model(make_model(section, members=(*PORTAL, slab), nodes=nodes))
    assert members[JOINT].beams[0].main_bars.slab.bars.area == pytest.approx(area, abs=1)
