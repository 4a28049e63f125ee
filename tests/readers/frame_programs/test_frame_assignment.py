"""Tests of matching frames to members, and of the data that a member receives from its frame."""

import pytest
from exports import (
    BEAM_MEMBER,
    COLUMN_ASSIGNMENT,
    COLUMN_FORCES,
    COLUMN_MEMBER,
    build_assignment_table,
    build_force_table,
    build_pier_table,
    build_section_table,
    build_table,
    get_forces,
    join_gaps,
    join_messages,
    run_with_loads,
    write_members,
)
from support import SAMPLES, copy_with_changes

import rccheck as api

EXPORT = COLUMN_FORCES + COLUMN_ASSIGNMENT


def load_frames(write_file, export, *members):
    frame_members = api.load(write_members(write_file, *members), loads=write_file("e.csv", export))
    return {member.name: member for member in frame_members}


def build_beam_export(*stations):
    rows = (f"L1,B1,9,U,Combination,,{station},0,{10 + station},0,0,0,-50" for station in stations)
    return build_force_table("Beam", *rows) + build_assignment_table("L1,B1,9,Concrete Rectangular,G40")


@pytest.mark.parametrize("start_index", range(5))
def test_frame_names_match_in_priority_order(write_file, start_index):
    names = ["L1/C1", "7", "C1", "Section/C60", "C60"][start_index:]
    frame_members = load_frames(
        write_file, EXPORT, *(copy_with_changes(COLUMN_MEMBER, name=name, notes=name) for name in reversed(names))
    )
    assert (frame_members["L1/C1"].notes, frame_members["L1/C1"]._provenance.storey) == (names[0], "L1")


def test_section_name_with_special_characters_matches_all_frames(write_file):
    name = "B30/60 (50%)"
    export = COLUMN_FORCES + "L2,C1,8,U,Combination,,0,-1,1,0,0,0,1\n"
    export += build_assignment_table(f"L1,C1,7,,{name}", f"L2,C1,8,,{name}")
    assert list(load_frames(write_file, export, copy_with_changes(COLUMN_MEMBER, name=name))) == ["L1/C1", "L2/C1"]


def test_section_named_like_frame_is_unchecked(write_file):
    export = EXPORT + build_section_table("C1,M,600,600")
    assert "name the section's member 'Section/C1'" in join_gaps(
        run_with_loads(write_file, export, copy_with_changes(COLUMN_MEMBER, name="C1"))
    )


@pytest.mark.parametrize(("shape", "exit_code"), [("Steel I/Wide Flange", 0), ("Concrete Rectangular", 2), ("", 2)])
def test_unassigned_frame_is_unchecked_unless_steel(write_file, shape, exit_code):
    export = (
        EXPORT
        + build_force_table("Beam", "L1,B1,9,U,Combination,,0,0,1,0,0,0,1")
        + build_assignment_table(f"L1,B1,9,{shape},X")
    )
    result = run_with_loads(write_file, export)
    assert (result.exit_code, "L1/B1 (section X)" in join_gaps(result, "member")) == (exit_code, bool(exit_code))


def test_frame_without_forces_is_listed(write_file):
    assert "L1/B1 (section G40)" in join_gaps(
        run_with_loads(write_file, EXPORT + build_assignment_table("L1,B1,9,,G40", "L1,B2,10,,None"))
    )


@pytest.mark.parametrize(
    ("members", "extra_tables", "expected_text"),
    [
        ([copy_with_changes(COLUMN_MEMBER, name="other")], "", "no member matches any frame"),
        ([COLUMN_MEMBER, COLUMN_MEMBER], "", "cannot distinguish them"),
        (
            [copy_with_changes(COLUMN_MEMBER, section__D=700)],
            build_section_table("C60,M,600,700"),
            "the sides are swapped",
        ),
        ([COLUMN_MEMBER], build_section_table("C60,M,607,600"), "has b = 600 mm and D = 607 mm"),
        ([copy_with_changes(COLUMN_MEMBER, concrete__fc="x")], "", "expected a finite number"),
    ],
)
def test_error_shared_by_frames_is_reported_once(write_file, members, extra_tables, expected_text):
    rows = "".join(f"L{n},C1,{n}0,U,Combination,,0,-1,1,0,0,0,1\n" for n in range(2, 9))
    export = (
        COLUMN_FORCES + rows + COLUMN_ASSIGNMENT + "".join(f"L{n},C1,{n}0,,C60\n" for n in range(2, 9)) + extra_tables
    )
    result = run_with_loads(write_file, export, *members)
    (error,) = result.json["errors"]
    assert (expected_text in error["message"], result.json["results"]) == (True, [])


def test_size_within_tolerance_passes_and_higher_fc_is_unchecked(write_file):
    concrete = build_table("Material Properties - Concrete Data", "Material,Fc", ",kgf/cm²", "M,210")
    result = run_with_loads(write_file, EXPORT + build_section_table("C60,M,605,600") + concrete)
    assert (result.exit_code, "exceeds the 20.59 MPa" in join_gaps(result, "input")) == (2, True)


def test_column_length_defaults_to_station_range_with_warning(write_file):
    assert load_frames(write_file, EXPORT)["L1/C1"].clear_length == 2800
    assert all("first station" in str(row["warnings"]) for row in run_with_loads(write_file, EXPORT).json["results"])
    assert (
        load_frames(write_file, EXPORT, copy_with_changes(COLUMN_MEMBER, clear_length=3000))["L1/C1"].clear_length
        == 3000
    )


@pytest.mark.parametrize(("last_station", "expected_length"), [(4.5, 4200), (4.4, None)])
def test_beam_clear_length_is_inferred_only_if_at_least_six_times_depth(write_file, last_station, expected_length):
    assert (
        load_frames(write_file, build_beam_export(0.3, last_station), BEAM_MEMBER)["L1/B1"].clear_length
        == expected_length
    )


def test_far_end_moment_requires_effective_length(write_file):
    rows = [
        f"L1,C60,7,U,Combination,,{station},-900,5,5,0,{M2},{M3}"
        for station, M2, M3 in [(0, 3, 7), (1, 2, 1), (2, 1, -5)]
    ]
    rows += [f"L1,C60,7,E,Combination,{step},{station},-1,1,1,0,1,1" for step in ("Max", "Min") for station in (0, 2)]
    frame_member = load_frames(
        write_file, build_force_table("Column", *rows), copy_with_changes(COLUMN_MEMBER, effective_length=2000)
    )["L1/C60"]
    assert get_forces(frame_member, "M", "M_cross", "M_far", "M_cross_far") == [
        (7, 3, -5, None),
        (1, 2, None, None),
        (-5, 1, 7, None),
        *[(1, 1, None, None)] * 2,
    ]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ("/start /centre /end", {"/start": [0, 1, 2], "/centre": [2, 4, 6], "/end": [6, 8]}),
        ("/start /end", {"/start": [0, 1, 2, 4, 6], "/end": [2, 4, 6, 8]}),
        ("/center ", {"": [0, 1, 2, 6, 8], "/centre": [2, 4, 6]}),
    ],
)
def test_stations_are_assigned_to_parts_by_quarter_span(write_file, parts, expected):
    members = (copy_with_changes(BEAM_MEMBER, name=f"G40{part}") for part in parts.split(" "))
    frame_members = load_frames(write_file, build_beam_export(0, 1, 2, 4, 6, 8), *members)
    shears = {
        name.removeprefix("L1/B1"): [V - 10 for (V,) in get_forces(frame_members[name], "V")] for name in frame_members
    }
    assert shears == expected


def test_both_rows_of_a_repeated_station_are_kept(write_file):
    export = build_beam_export(0, 3).replace("\nTABLE", "\nL1,B1,9,U,Combination,,3,0,-99,0,0,0,-50\nTABLE")
    frame_member = load_frames(write_file, export, BEAM_MEMBER)["L1/B1"]
    assert get_forces(frame_member, "V") == [(10,), (13,), (-99,)]
    assert [load.name for load in frame_member.loads] == ["U @ 0 m", "U @ 3 m", "U @ 3 m (2)"]


def test_inline_loads_keep_member_sign_convention(write_file):
    member = copy_with_changes(COLUMN_MEMBER, compression="negative", loads=[{"N": -5}])
    assert get_forces(load_frames(write_file, EXPORT, member)["L1/C1"], "N") == [(5,), (900,), (880,)]


@pytest.mark.parametrize("code", [{}, {"code": "toy"}])
def test_torsion_is_load_with_or_without_code(write_file, toy_code, code):
    export = EXPORT.replace("50,0,0,0,-70", "50,0,-12.5,0,-70")
    assert get_forces(load_frames(write_file, export, COLUMN_MEMBER | code)["L1/C1"], "T") == [(0,), (-12.5,)]


def test_wall_receives_all_pier_forces(write_file):
    (wall,) = api.load(SAMPLES / "wall.yaml")
    text = (SAMPLES / "wall.yaml").read_text(encoding="utf-8").partition("\nloads:")[0]
    export = build_pier_table(*(f"L1,{wall.name},U,Combination,{end},-900,300,-7,2,9,800" for end in ("Top", "Bottom")))
    (frame_member,) = api.load(write_file("w.yaml", text), loads=write_file("e.csv", export))
    assert get_forces(frame_member, "N", "V", "M", "V_cross", "T") == [(900, 300, 800, -7, 2)] * 2
    assert [load.name for load in frame_member.loads] == ["U @ bottom", "U @ top"]


def test_pier_matches_column_and_spandrel_matches_beam(write_file):
    export = build_pier_table("L1,C60,U,Combination,Top,-900,30,7,0,9,80")
    export += build_pier_table("L1,G40,U,Combination,Left,0,30,0,0,0,-80", kind="Spandrel")
    frame_members = load_frames(write_file, export, COLUMN_MEMBER, BEAM_MEMBER)
    assert get_forces(frame_members["L1/C60"], "V_cross", "M_cross") == [(7, 9)]
    assert (get_forces(frame_members["L1/G40"], "M"), frame_members["L1/G40"].clear_length) == ([(-80,)], None)
    assert "needs a wall or a column" in join_messages(
        run_with_loads(write_file, export, copy_with_changes(BEAM_MEMBER, name="C60")), "errors"
    )


def test_column_frame_checked_as_beam_is_unchecked(write_file):
    result = run_with_loads(write_file, EXPORT, copy_with_changes(COLUMN_MEMBER, type="beam"))
    assert "the frame is a column" in join_gaps(result, "input")


def test_frame_suggestions_match_in_serial_and_parallel(write_file):
    export = EXPORT.replace(",0,70", ",0,900") + build_force_table("Column", "L2,C60,8,U,Combination,,0,-1,1,0,0,0,1")
    serial, parallel = (run_with_loads(write_file, export, flags=["--suggest", "-j", jobs]).json for jobs in (1, 2))
    assert serial == parallel
    assert [suggestion["member"] for suggestion in serial["suggestions"]][:1] == ["L1/C1"]


BAR_LINES = [{"bars": "4-D25", "from": [x, 65], "to": [x, 535]} for x in (65, 535)]
L_SHAPED_OUTLINE = [[0, 0], [900, 0], [900, 300], [600, 300], [600, 600], [0, 600]]


@pytest.mark.parametrize(
    ("changes", "expects_notice"),
    [
        ({}, False),
        ({"main_bars": {"steel": "SD390", "lines": BAR_LINES}}, False),
        ({"main_bars": {"steel": "SD390", "lines": [BAR_LINES[0], BAR_LINES[1] | {"bars": "4-D19"}]}}, True),
        ({"main_bars": {"steel": "SD390", "lines": BAR_LINES}, "section": {"outline": L_SHAPED_OUTLINE}}, True),
    ],
)
def test_asymmetric_section_emits_orientation_notice(write_file, changes, expects_notice):
    result = run_with_loads(write_file, EXPORT, COLUMN_MEMBER | changes)
    assert ("mirror image of a plan" in join_messages(result), result.json["errors"]) == (expects_notice, [])


def test_unitless_section_size_is_ignored_with_notice(write_file):
    result = run_with_loads(write_file, EXPORT + build_section_table("C60,M,0.6,0.6").replace(",,mm,mm", ",,,"))
    assert (result.exit_code, "Depth in 'Frame Section" in join_messages(result)) == (0, True)
