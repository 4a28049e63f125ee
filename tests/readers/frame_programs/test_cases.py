"""Tests of case selection in an export."""

from itertools import product

import pytest
from exports import (
    COLUMN_MEMBER,
    FORCE_HEADERS,
    FORCE_UNITS,
    build_force_table,
    build_pattern_table,
    build_table,
    get_forces,
    join_gaps,
    join_messages,
    run_with_loads,
    write_members,
)
from support import copy_with_changes

import rccheck as api

C1 = copy_with_changes(COLUMN_MEMBER, name="C1")
PATTERNS = build_pattern_table("Dead,Dead", "Live,Reducible Live", "EX,Seismic", "Heat,Temperature")


def build_case_table(*cases, stations=(0,)):
    """Build a force table from ``cases``, each a pair of "name,type,step" and P."""
    return build_force_table(
        "Column", *(f"L1,C1,7,{case},{station},{P},1,0,0,0,2" for case, P in cases for station in stations)
    )


def build_legacy_table(*cases):
    header = f"Story,Column,Load Case/Combo,Station,{FORCE_HEADERS}"
    return build_table(
        "Column Forces", header, f",,,m,{FORCE_UNITS}", *(f"L1,C1,{case},0,{P},1,0,0,0,2" for case, P in cases)
    )


def load_member(write_file, export, **options):
    return api.load(write_members(write_file, C1), loads=write_file("e.csv", export), **options)[0]


def read_axial_forces(write_file, export, **options):
    return [N for (N,) in get_forces(load_member(write_file, export, **options), "N")]


def read_actions(write_file, export):
    return [
        (action.name, action.kind, action.at, action.N / 1e3)
        for action in load_member(write_file, export, code="toy")._provenance.actions
    ]


MIXED_CASES = build_case_table(
    ("Dead,LinStatic,", -1), ("Modal,LinModEigen,Mode", -2), ("U[1],Combination,", -3), ("S1,Combination,", -4)
)


def test_only_combinations_are_selected_and_listed(write_file):
    assert read_axial_forces(write_file, MIXED_CASES) == [3, 4]
    (notice,) = (
        candidate
        for candidate in run_with_loads(write_file, MIXED_CASES, C1).json["notices"]
        if "combinations" in candidate["message"]
    )
    assert "U[1], S1" in notice["message"]
    assert "Excluded: Dead, Modal" in notice["message"]


@pytest.mark.parametrize(("cases", "expected"), [("u*", [3]), ("U[1]", [3]), (["S?", "U*"], [3, 4]), ("*", [3, 4])])
def test_case_patterns_filter_combinations(write_file, cases, expected):
    assert read_axial_forces(write_file, MIXED_CASES, cases=cases) == expected


@pytest.mark.parametrize(
    ("export", "cases", "expected_text"),
    [
        (MIXED_CASES, ["U*", "ULS"], "'ULS' matches no case"),
        (MIXED_CASES, ["Modal"], "matches no case"),
        (MIXED_CASES + PATTERNS, ["Dead"], "name a design code"),
        (build_case_table(("Dead,LinStatic,", -1)), [], "Load Pattern Definitions"),
        (build_case_table(("Modal,LinBuckling,", -1)), [], "modal or buckling"),
        (build_legacy_table(("Dead", -1), ("ENV Max", -2), ("ENV Min", -3)), [], '--case "ENV". It has Dead, ENV'),
        (build_legacy_table(("Dead", -1), ("U", -2)), ["Dead"], "unfactored"),
        (build_legacy_table(("EX", -1), ("U", -2)) + PATTERNS, ["EX"], "unfactored"),
        (MIXED_CASES + "L2,C1,8,Dead,LinStatic,,0,-1,1,0,0,0,2\n", [], "no rows for the selected cases"),
    ],
)
def test_unidentifiable_factored_cases_are_single_error(write_file, export, cases, expected_text):
    with pytest.raises(api.InputError) as exc_info:
        load_member(write_file, export, cases=cases)
    assert [expected_text in error.message for error in exc_info.value.problems] == [True]


def test_legacy_table_bounds_are_parsed_from_case_name(write_file):
    export = build_legacy_table(("Dead", -1), ("Modal 1", -9), ("ENV Max", -2), ("ENV Min", -3))
    assert (
        read_axial_forces(write_file, export, cases="ENV") == read_axial_forces(write_file, export, cases="*") == [3, 2]
    )


def test_max_and_min_expand_to_corners_with_maximum_shears(write_file):
    export = build_force_table(
        "Column", "L1,C1,7,E,Combination,Max,0,-200,25,4,0,6,35", "L1,C1,7,E,Combination,Min,0,-900,-38,-3,0,-5,-60"
    )
    frame_member = load_member(write_file, export)
    corners = [(*corner, -38, 4) for corner in product((900, 200), (35, -60), (6, -5))]
    assert get_forces(frame_member, "N", "M", "M_cross", "V", "V_cross") == corners
    assert frame_member.loads[2].name == "E (N max, M min, M_cross max) @ 0 m"


def test_corresponding_forces_are_concurrent(write_file):
    assert read_axial_forces(
        write_file, build_case_table(("E,Combination,Max P", -1), ("E,Combination,Min P", -5))
    ) == [1, 5]


def test_spectrum_combination_applies_with_both_signs(write_file):
    assert set(get_forces(load_member(write_file, build_case_table(("RS,Combination,Max", 7))), "N", "M")) == {
        *product((7, -7), (2, -2))
    }


@pytest.mark.parametrize("step", ["Max", "Min"])
def test_unpaired_bound_is_unchecked(write_file, step):
    result = run_with_loads(write_file, build_case_table((f"E,Combination,{step}", -7)), C1)
    assert "no matching Min row" in join_gaps(result, "input")


@pytest.mark.usefixtures("toy_code")
class TestWithDesignCode:
    def test_static_cases_are_actions_and_steps_are_alternatives(self, write_file):
        header = f"Story,Column,Output Case,Case Type,Step Type,Step Number,Station,{FORCE_HEADERS}"
        cases = [("Dead,LinStatic,,", -5), ("EX,LinStatic,Step By Step,1", 1), ("EX,LinStatic,Step By Step,2", 2)]
        lines = (f"L1,C1,{case},0,{P},1,0,0,0,2" for case, P in cases)
        export = build_table("Element Forces - Columns", header, f",,,,,,m,{FORCE_UNITS}", *lines) + PATTERNS
        assert read_actions(write_file, export) == [
            ("Dead", "dead", "0 m", 5),
            ("EX step 1", "seismic", "0 m", -1),
            ("EX step 2", "seismic", "0 m", -2),
        ]
        assert "patterns of the model: Live, Heat" in join_messages(
            run_with_loads(write_file, export, C1, flags=["--code", "toy"])
        )

    def test_case_kind_comes_from_pattern_type(self, write_file):
        cases = build_table(
            "Case - Static 1 - Load Assignments", "Case,LoadName,LoadSF", "Text,Text,Unitless", "Q,Live,1"
        )
        assert read_actions(write_file, build_case_table(("Q,LinStatic,", -5)) + PATTERNS + cases) == [
            ("Q", "live", "0 m", 5)
        ]

    @pytest.mark.parametrize(
        ("case", "definitions", "expected_text"),
        [
            ("EX,LinRespSpec,Max", ["EX,EX,1"], "EX (not linear static)"),
            ("G,LinStatic,", ["G,Dead,1", "G,Live,1"], "G (several patterns)"),
            ("G,LinStatic,", ["G,Live,1.5"], "G (a factor)"),
            ("G,LinStatic,", ["G,Dead,1"], "G (the pattern of Dead)"),
            ("Heat,LinStatic,", ["Heat,Heat,1"], "Heat (type Temperature)"),
        ],
    )
    def test_case_of_unknown_type_is_error(self, write_file, case, definitions, expected_text):
        cases = build_table(
            "Load Case Definitions - Linear Static", "Name,Load Name,Load SF", "Dead,Dead,1", *definitions
        )
        export = build_case_table(("Dead,LinStatic,", -5), (case, 1)) + PATTERNS + cases
        result = run_with_loads(write_file, export, C1, flags=["--code", "toy"])
        (error,) = result.json["errors"]
        assert expected_text in error["message"]
        assert result.json["results"] == []

    def test_action_repeats_at_discontinuity_of_another_action(self, write_file):
        export = build_case_table(("Dead,LinStatic,", -5), ("Live,LinStatic,", -1), ("Live,LinStatic,", -2)) + PATTERNS
        assert [(station, N) for _, _, station, N in read_actions(write_file, export)] == [
            ("0 m", 5),
            ("0 m (2)", 5),
            ("0 m", 1),
            ("0 m (2)", 2),
        ]

    def test_station_missing_from_one_case_is_error(self, write_file):
        export = (
            build_case_table(("Dead,LinStatic,", -5), stations=(0, 2))
            + build_case_table(("Live,LinStatic,", -1))
            + PATTERNS
        )
        with pytest.raises(api.InputError, match="stations differ"):
            read_actions(write_file, export)


def test_bounds_pair_across_step_numbers(write_file):
    header = f"Frame,OutputCase,CaseType,StepType,StepNum,{FORCE_HEADERS}"
    lines = ["E,Combination,Max,1,-1,1,0,0,0,2", "E,Combination,Min,2,-3,1,0,0,0,2", "U,Combination,,0,-1,1,0,0,0,2"]
    export = build_table("Element Forces - Frames", header, f",,,,,{FORCE_UNITS}", *(f"C1,{line}" for line in lines))
    assert [load.name.partition(" @")[0] for load in load_member(write_file, export).loads] == [
        "E (N max)",
        "E (N min)",
        "U",
    ]


def test_allowable_stress_code_accepts_cases_and_rejects_combinations(write_file):
    export, flags = MIXED_CASES + PATTERNS, ["--code", "aij-2018"]
    (error,) = run_with_loads(write_file, export, C1, flags=flags).json["errors"]
    assert "needs each load's duration" in error["message"]
    assert run_with_loads(write_file, export, C1, flags=[*flags, "--case", "Dead"]).json["results"]


def test_aci_applies_load_factors_to_exported_cases(write_file):
    """The expected maximum N is from ACI 318-19, Table 5.3.1: 1.2 × 500 + 1.6 × 200 = 920 kN."""
    export = build_case_table(("Dead,LinStatic,", -500), ("Live,LinStatic,", -200)) + PATTERNS
    assert max(read_axial_forces(write_file, export, code="aci-318-19")) == 920
