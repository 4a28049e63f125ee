"""Tests of AIJ checks on demands derived from other load components, and of notices for unchecked demands."""

from math import pi

import pytest
from aij_members import BEAM, COLUMN, WALL, find_result, make_long_term_loads, make_short_term_loads
from support import SAMPLES, get_results, make_member, run_rccheck

from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.pipeline.checking import check_member
from rccheck.pipeline.design_codes import build_design_basis

DEAD = {"name": "G", "kind": "dead", "V": 50, "M": -60}


def get_notice_text(base, **changes):
    return " ".join(notice.message for notice in check_member(make_member(base, **changes), Settings()).notices)


def get_rejected_field(base, **changes):
    with pytest.raises(InputError) as error:
        make_member(base, **changes)
    return error.value.problems[0].field


@pytest.mark.parametrize("base", [BEAM, WALL])
@pytest.mark.parametrize("kind", ["seismic", "wind"])
def test_lateral_action_without_shear_is_rejected_when_others_give_shear(base, kind):
    assert get_rejected_field(base, loads=[DEAD, {"kind": kind, "M": 200}]) == "loads[1].M"
    assert make_member(base, loads=[DEAD, {"kind": kind, "M": 200, "V": 0}]).loads


def test_actions_that_all_omit_shear_produce_no_notice():
    assert not get_notice_text(BEAM, loads=[{"kind": "dead", "M": 60}, {"kind": "seismic", "M": 9}])


def test_duplicate_action_requires_distinct_stations():
    assert get_rejected_field(BEAM, loads=[DEAD, DEAD | {"M": 55}]) == "loads[1].name"
    beam = make_member(BEAM, loads=[DEAD | {"at": "end"}, DEAD | {"M": 55, "at": "middle"}])
    assert [load.M for load in beam.loads] == [-60e6, 55e6]


@pytest.mark.parametrize(("key_suffix", "check_suffix"), [("", ""), ("_cross", ".cross")])
@pytest.mark.parametrize("near_moment", [0, 300])
def test_end_moments_imply_shear(key_suffix, check_suffix, near_moment):
    """By statics, the shear is (20 + 10) / 1.5 = 20 kN for G and 600 / 1.5 = 400 kN for K."""
    M, far_key = f"M{key_suffix}", f"M{key_suffix}_far"
    loads = [
        {"kind": "dead", "N": 1000, M: 20, far_key: -10},
        {"kind": "seismic", M: near_moment, far_key: near_moment - 600},
    ]
    column = {"clear_length": 1500, "loads": loads}
    damage_result = find_result(COLUMN, f"shear{check_suffix}", "G + K", **column)
    assert (damage_result.demand, damage_result.status) == (pytest.approx(420), "fail")
    safety_result = find_result(COLUMN, f"shear.safety{check_suffix}", "G + K", **column)
    assert safety_result.values["QD_elastic"] == pytest.approx(20 + 1.5 * 400)


@pytest.mark.parametrize("code", [None, "aci-318-19", "ec2-2004"])
@pytest.mark.parametrize(("key_suffix", "check_suffix"), [("", ""), ("_cross", ".cross")])
def test_end_moments_prove_a_shear_under_any_code(code, key_suffix, check_suffix):
    def find_shear_result(far_moment):
        loads = [{"N": 1000, f"M{key_suffix}": 500, f"M{key_suffix}_far": far_moment}]
        return find_result(COLUMN, f"shear{check_suffix}", code=code, clear_length=700, loads=loads)

    assert (find_shear_result(-500).demand, find_shear_result(-500).status) == (pytest.approx(1000 / 0.7), "fail")
    assert "depends on V" in " ".join(find_shear_result(450).warnings)


def test_explicit_shear_method_does_not_replace_safety_check():
    changes = {"checks__shear": {"method": "arakawa-mean"}}
    methods = {result.method for result in get_results(make_member(COLUMN, **changes)) if result.check == "shear"}
    assert methods == {"aij-2018", "arakawa-mean"}
    safety_result = find_result(COLUMN, "shear.safety", "G + K", **changes)
    assert (safety_result.method, safety_result.demand) == ("aij-2018", pytest.approx(20 + 1.5 * 200))


def test_highly_compressed_beam_uses_column_slenderness_factor():
    """The slenderness 8000 / 400 = 20 gives a factor of 1.25, which applies only if N >= 0.1 fc A = 672 kN."""
    demands = [
        find_result(BEAM, "section.axial", clear_length=8000, loads=make_long_term_loads(N=N)).demand
        for N in (600, 800)
    ]
    assert demands == pytest.approx([600, 1000])


def test_bond_at_zero_moment_uses_tension_faces_of_other_loads():
    """The capacity is fa ψ j, with fa = 0.9 + 2 × 24 / 75 at the top and 1.35 + 24 / 25 at the bottom."""
    per_bar = pi * 25 * 7 / 8 * 640 / 1000
    for other_moment, expected in ((-50, 1.54 * 4 * per_bar), (50, 2.31 * 3 * per_bar)):
        loads = [*make_long_term_loads(V=100, M=0), *make_short_term_loads(M=other_moment)]
        assert find_result(BEAM, "bond", "L", loads=loads).capacity == pytest.approx(expected, rel=0.02)


def test_bond_uses_far_end_bars_under_far_end_moment():
    changes = {"far_end__main_bars": COLUMN["main_bars"] | {"top": "2-D16", "bottom": "2-D16"}}
    result = find_result(COLUMN, "bond", loads=make_short_term_loads(N=500, V=100, M=200, M_far=-100), **changes)
    assert result.capacity == pytest.approx(1.5 * 2.31 * 2 * pi * 16 * 7 / 8 * 530 / 1000, rel=0.01)
    assert result.values["end"] == "far"


def test_shear_factor_above_wall_factor_produces_notice():
    assert "the wall factor is 1" in get_notice_text(WALL, code={"name": "aij", "route": 3, "shear_factor": 1.5})
    assert not get_notice_text(WALL, code={"name": "aij", "shear_factor": 2})


@pytest.mark.parametrize(
    ("change", "expected_text"),
    [
        ({"loads": make_long_term_loads(M=50)}, "earthquake"),
        ({"loads": make_short_term_loads(M=50)}, "long-term stresses"),
        ({"far_end__main_bars": BEAM["main_bars"]}, "an end with different bars"),
    ],
)
def test_missing_design_situations_are_listed_as_not_checked(change, expected_text):
    not_checked_texts = [
        " ".join(build_design_basis(make_member(BEAM, **changes)).not_checked) for changes in (change, {})
    ]
    assert [expected_text in text for text in not_checked_texts] == [True, False]


def test_every_result_has_a_clause():
    column = make_member(COLUMN, loads=make_short_term_loads(N=500, V=50, M=50, V_cross=50, M_cross=50))
    clauses = {result.check: result.clause for result in get_results(column)}
    assert all(clauses.values())
    assert {"shear.biaxial", "shear.safety.biaxial"} <= clauses.keys()


def test_storey_table_shows_ranks_and_japanese_titles(tmp_path):
    model = (SAMPLES / "stbridge" / "office.stb", "--loads", SAMPLES / "stbridge" / "office-actions.csv")
    run_rccheck(*model, "--code", "aij", "--brief", "--lang", "ja", "-o", tmp_path / "sheet.html")
    storey_html = (tmp_path / "sheet.html").read_text("utf-8").partition('id="member-list"')[2].partition("</table>")[0]
    assert ">FA<" in storey_html
    assert "せん断" in storey_html
