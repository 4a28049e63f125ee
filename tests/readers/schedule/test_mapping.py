"""Tests of third-party load tables: --map, --case, envelopes and end forces."""

import pytest
from exports import get_forces, join_gaps, join_messages, run_with_loads, write_members
from support import copy_with_changes, run_rccheck

import rccheck as api

C1 = copy_with_changes(loads=None)
MIDAS = "Elem,Load,Part,Axial (kN),Shear-y (kN),Shear-z (kN),Moment-y (kN*m)\n"
MAP = {"member": "Elem", "name": "Load", "N": "-Axial", "V": "shear-z", "M": "Moment-y (kN*m)"}
FLAGS = [f"--map={key}={header}" for key, header in MAP.items()]
CORNERS = [(900, -38, 35), (900, -38, -60), (200, -38, 35), (200, -38, -60)]


def read_forces(write_file, text, **options):
    (member,) = api.load(write_members(write_file, C1), loads=write_file("t.csv", text), **options)
    return get_forces(member, "N", "V", "M")


def test_map_renames_negates_and_lists_ignored_columns(write_file):
    text = MIDAS + "C1,a,I,-200,1,25,35\nC1,b,J,▲5,1,-2,3\nC1,c,J,+5,1,-2,3"
    assert read_forces(write_file, text, map=MAP) == [(200, 25, 35), (5, -2, 3), (-5, -2, 3)]
    result = run_with_loads(write_file, text, C1, flags=FLAGS)
    assert join_messages(result) == "--map ignores these columns: Part, Shear-y (kN)"


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("Beam;Fx tf;Mz tf m\nC1;1,5;2,5", "M"),
        ("Results\nBeam,Fx,Mz\n,tf,tf·m\nC1,1.5,2.5", "M"),
        ("Beam,Fx [tf],Mz (major)\nC1,1.5,2.5", "M [tf·m]"),
    ],
)
def test_unit_in_or_below_mapped_header_applies(write_file, text, moment):
    assert read_forces(write_file, text, map={"member": "Beam", "N": "Fx", moment: "Mz"}) == [(14.71, None, 24.517)]


def test_unmapped_column_with_valid_key_is_kept(write_file):
    assert read_forces(write_file, "member,P,N,V,M\nC1,-5,9,6,7", map={"N": "-P"}) == [(5, 6, 7)]


@pytest.mark.parametrize(
    ("flags", "expected_text"),
    [
        ([*FLAGS[:-1], "--map=M=Moment-z"], "no column has this header"),
        ([*FLAGS, "--map=M_cross=Moment-y"], "one column to two keys"),
        ([*FLAGS, "--map=at=Place"], "no schedule or load table of the run has this header"),
        ([*FLAGS, "--case=b"], "'b' matches no case. The cases are a"),
    ],
)
def test_invalid_map_or_case_flag_is_single_error(write_file, flags, expected_text):
    result = run_with_loads(write_file, MIDAS + "C1,a,I,-200,1,25,35\n" * 9, C1, flags=flags)
    assert [expected_text in error["message"] for error in result.json["errors"]] == [True]


def test_map_applies_to_schedule(write_file):
    text = "ID,type,Fc,Width (cm),section.D,main_bars.steel,main_bars.dt,main_bars.bottom,Mu,Cost\n"
    columns = {"name": "ID", "concrete.fc": "Fc", "section.b": "Width", "M": "-Mu"}
    (member,) = api.load(write_file("s.csv", text + "G1,beam,24,40,700,SD345,60,3-D22,-80,12"), map=columns)
    assert (member.name, member.section.b, get_forces(member, "M")) == ("G1", 400, [(80,)])


@pytest.mark.parametrize(
    "text",
    [
        "name,Max/Min,N,V,M\nE,Max,900,25,35\nE,MIN,200,-38,-60",
        "name,Step Type,N,V,M\nE,Min,900,-38,-60\nE,Max,200,25,35",
        "name,N,V,M\nE(max),900,25,35\nE (Min),200,-38,-60",
    ],
)
def test_bounds_expand_to_envelope_corners(write_file, text):
    assert read_forces(write_file, text) == CORNERS


def test_bounds_pair_by_station_then_row_order(write_file):
    rows = ["E(max),I,900,25,35", "E(max),J,1,1,1", "E(min),I,200,-38,-60", "E(min),J,1,1,1"]
    assert read_forces(write_file, "\n".join(["name,#part,N,V,M", *rows])) == [*CORNERS, (1, 1, 1)]
    assert read_forces(write_file, "\n".join(["name,at,N,V,M", *rows[:2], *rows[:1:-1]])) == [*CORNERS, (1, 1, 1)]


def test_bounds_in_schedule_are_expanded(write_file):
    header = "name,type,concrete.fc,section,main_bars.steel,main_bars.dt,main_bars.top"
    header += ",Max/Min,load.N,load.V,load.M"
    (member,) = api.load(
        write_file("s.csv", f"{header}\nG,beam,24,400x700,SD345,60,3-D22,Max,900,25,35\nG,,,,,,,Min,200,-38,-60")
    )
    assert get_forces(member, "N", "V", "M") == CORNERS


@pytest.mark.parametrize(
    ("second_row", "category", "expected_text"),
    [
        ("F(min),2,3", "gaps", "lacks its Min row"),
        ("E(min),2 tf,3", "errors", "the same units"),
        ("E(min),x,3", "errors", "row 3, column B"),
        ("E(min),,3", "gaps", "N is blank in row 3 of"),
    ],
)
def test_inconsistent_bounds_are_reported(write_file, second_row, category, expected_text):
    result = run_with_loads(write_file, f"name,N,M\nE(max),9,1\n{second_row}", C1)
    assert expected_text in (join_gaps(result) if category == "gaps" else join_messages(result, category))


def test_case_flag_matches_load_name_without_bound_suffix(write_file):
    text = "name,N,V,M\nE(max),900,25,35\nE(min),200,-38,-60\nSLS,1,1,1"
    assert read_forces(write_file, text, cases="E") == CORNERS
    result = run_with_loads(write_file, text, C1, flags=["--case", "E"])
    assert [waiver["reason"] for waiver in result.json["waivers"]] == ["these cases are not checked: SLS"]
    assert "--case was not used" in run_rccheck("m.json", "--case", "E").stderr


@pytest.mark.parametrize(("second_row", "is_unchecked"), [("a,-880", True), ("a,880", False), ("b,-880", False)])
def test_axial_sign_reversal_is_unchecked(write_file, second_row, is_unchecked):
    result = run_with_loads(write_file, f"member,name,N\nC1,a,900\nC1,{second_row}", C1)
    assert ("N changes its sign within one case (C1)" in join_gaps(result)) == is_unchecked


@pytest.mark.parametrize("row", ["X{n},1", ",{n}", "C1,#REF!"])
def test_repeated_row_error_is_reported_once(write_file, row):
    result = run_with_loads(write_file, "\n".join(["member,N", *(row.format(n=n) for n in range(50))]), C1)
    assert ["The same applies to" in error["message"] for error in result.json["errors"]] == [True]


def test_bound_column_is_detected_under_any_header(write_file):
    text = "Elem,Load,Envelope,Axial,Shear-z,Moment-y (kN*m)\nC1,E,Max,-200,25,35\nC1,E,Min,-900,-38,-60"
    assert read_forces(write_file, text, map=MAP) == CORNERS


@pytest.mark.parametrize(
    ("names", "is_unchecked"),
    [
        (["ENV Max", "ENV Min"], True),
        (["ENV(all)"], True),
        (["ENV(all)", "ENV(max)", "ENV(min)"], False),
        (["N max", "N min", "U1 Mmax", "U1 Mmin", "Wind max"], False),
    ],
)
def test_unrecognized_envelope_name_is_unchecked(write_file, names, is_unchecked):
    result = run_with_loads(write_file, "\n".join(["name,N,M", *(f"{name},900,35" for name in names)]), C1)
    assert ("may be an envelope" in join_gaps(result)) == is_unchecked


def test_empty_member_and_case_cells_are_filled_down(write_file):
    text = "Beam,L/C,Node,Fx kN,Fy kN,Mz kNm\nC1,5,1,900,25,35\n,,2,880,25,-30\n,6,1,200,9,8\n,,2,180,9,-7"
    columns = {"member": "Beam", "name": "L/C", "at": "Node", "N": "Fx", "V": "Fy", "M": "Mz"}
    assert read_forces(write_file, text, map=columns, cases="6") == [(200, 9, 8), (180, 9, -7)]


def test_mapped_csi_table_keeps_only_combinations(write_file):
    text = "Column,OutputCase,CaseType,P,V2,M3\nC1,Dead,LinStatic,-600,5,6\nC1,Modal,LinModEigen,1,1,1\n"
    columns = {"member": "Column", "name": "OutputCase", "N": "-P", "V": "V2", "M": "M3"}
    assert read_forces(write_file, text + "C1,U,Combination,-900,25,35", map=columns) == [(900, 25, 35)]
    with pytest.raises(api.InputError, match="unfactored"):
        read_forces(write_file, text, map=columns)


@pytest.mark.parametrize(
    ("text", "expected_hint"),
    [
        ("Story,Column,Load,Loc,P,V2,V3,T,M2,M3\nL1,C1,U,0,-9,1,1,1,1,1", "--map member=Column --map name=Load"),
        (
            "Member,LC,N,Vy,Vz,My,Mz\nC1,U,-9,1,1,1,1",
            "as in --map name=LC --map V=HEADER --map V_cross=HEADER --map M=HEADER",
        ),
    ],
)
def test_third_party_table_with_coincidental_key_is_single_error(write_file, text, expected_hint):
    [error] = run_with_loads(write_file, text, C1).json["errors"]
    assert expected_hint in error["message"]


@pytest.mark.parametrize("header", ["N [kN]", "Axial (kN)"])
@pytest.mark.parametrize(("force", "is_unchecked"), [("410", True), ("0.00", False)])
def test_unmapped_axial_force_is_unchecked(write_file, header, force, is_unchecked):
    result = run_with_loads(
        write_file, f"Elem,{header},Vz\nC1,{force},19", C1, flags=["--map=member=Elem", "--map=V=Vz"]
    )
    assert (result.exit_code == 2, result.json["errors"]) == (is_unchecked, [])
    assert (f"'{header}' of e.csv has a force" in join_gaps(result, "force")) == is_unchecked


def test_suggested_map_offers_both_signs_of_axial_force(write_file):
    message = join_messages(run_with_loads(write_file, "Element,Axial (kN),Shear (kN)\nC1,380,70", C1), "errors")
    assert "--map N=Axial if compression is positive, or --map N=-Axial if tension is" in message


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("name,N max [kN],N min [kN],V max,V min,M Max,M Min\nE,900,200,25,-38,35,-60", CORNERS),
        ("name,N max,N min,Q,M max（kN·m）,M min【kN·m】\nE,900,200,-38,35,-60", CORNERS),
        ("name,N,V max,M max,M min\nE,900,25,35,-\nF,1,2,,", [(900, 25, 35), (900, 25, None), (1, 2, None)]),
        ("name,N,V max,M\nE,900,25,35", [(900, 25, 35)]),
    ],
)
def test_max_and_min_columns_expand_to_envelope_corners(write_file, text, expected):
    assert read_forces(write_file, text) == expected


def test_max_and_min_columns_in_schedule_are_expanded(write_file):
    header = "name,type,concrete.fc,section,main_bars.steel,main_bars.dt,main_bars.top,load.M max,load.M min"
    (member,) = api.load(write_file("s.csv", f"{header}\nG,beam,24,400x700,SD345,60,3-D22,35,-60"))
    assert get_forces(member, "M") == [(35,), (-60,)]


def test_force_with_both_plain_and_bound_columns_is_error(write_file):
    assert "duplicate header" in join_messages(run_with_loads(write_file, "name,M,M max\nE,1,2", C1), "errors")


def test_table_whose_header_starts_like_report_is_read_whole(write_file):
    text = "file,member,load_case,N,V,M\n" + "".join(f"run,C1,U{n},{n},2,3\n" for n in range(1, 5))
    assert read_forces(write_file, text, map={"name": "load_case", "N": "N"}) == [(n, 2, 3) for n in range(1, 5)]
