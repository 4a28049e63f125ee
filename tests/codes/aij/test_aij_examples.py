"""Comparison of AIJ results with published values, within 0.5%.

The sources SEPIKA and mgtkit are the repositories hrntsm/SEPIKA and takimoto0223/mgtkit.
"""

import pytest
from aij_members import BEAM, COLUMN, find_result, make_long_term_loads, make_short_term_loads
from support import get_result, make_member

from rccheck.codes.aij.equations import stresses
from rccheck.core.calculation_log import CalculationLog


def make_published_value_matcher(value):
    return pytest.approx(value, rel=0.005)


def make_bar_layers(*bars):
    return {"steel": "SD345", "layers": [{"depth": depth, "bars": f"{area} mm2"} for depth, area in bars]}


def test_beam_allowable_moment_matches_sepika():
    """The expected values are from SEPIKA's calculation basis 02_01, on the allowable moment of a beam."""
    bars = {"steel": "SD345", "dt": 60, "top": "4-T20", "bottom": "4-T20"}
    result = find_result(
        BEAM, "section.flexure", section={"b": 300, "D": 600}, main_bars=bars, loads=make_long_term_loads(M=100)
    )
    actual = result.capacity, result.values["M_concrete"], result.values["x"]
    assert actual == make_published_value_matcher((127.659, 147.420, 177.944))
    assert (result.clause, result.basis, result.values["governed_by"]) == ("AIJ 13", "allowable", "bars")


def test_column_allowable_moment_matches_sepika():
    """The expected values are from SEPIKA's calculation basis 02_03, on a column under axial force and bending."""
    bars = make_bar_layers((60, 1200), (300, 1200), (540, 1200))
    result = find_result(COLUMN, "section.flexure", main_bars=bars, loads=make_long_term_loads(N=712.32, M=100))
    assert (result.capacity, result.values["x"]) == make_published_value_matcher((197.453, 300))
    assert (result.clause, result.values["governed_by"]) == ("AIJ 14", "concrete")


@pytest.mark.parametrize(
    ("base", "check", "make_loads", "published"),
    [
        (BEAM, "shear", make_long_term_loads, 271.95),
        (BEAM, "shear", make_short_term_loads, 386.61),
        (COLUMN, "shear", make_short_term_loads, 332.955),
        (BEAM, "shear.safety", make_short_term_loads, 493.92),
        (COLUMN, "shear.safety", make_short_term_loads, 332.955),
    ],
)
def test_allowable_shear_matches_sepika(base, check, make_loads, published):
    """The expected values are from SEPIKA's calculation basis 02_05.

    Its safety check values, 538.02 and 377.055 kN, are recalculated here with wft = 390 MPa.
    """
    changes = {"section": {"b": 300, "D": 620}, "main_bars__dt": 60, "hoops": {"ratio": 0.008, "steel": "SD490"}}
    result = find_result(base, check, **changes, shear_span=560, loads=make_loads(V=100, M=56))
    assert result.capacity == make_published_value_matcher(published)


@pytest.mark.parametrize(("a", "published"), [(975.61, 193.943), (755.08, 205.23), (5800, 136.82)])
def test_column_long_term_shear_matches_sepika(a, published):
    """The expected values are from SEPIKA's verification record for the long-term shear of a column."""
    changes = {"section__b": 400, "main_bars__dt": 64.5, "shear_span": a}
    result = find_result(COLUMN, "shear", **changes, loads=make_long_term_loads(V=10))
    assert result.capacity == make_published_value_matcher(published)


def test_design_shear_matches_aij_example_ba3():
    """The expected value is from the AIJ commentary to article 15 (2024), pp. 202-203, as quoted by SEPIKA.

    The seismic shear factor of 1.5 is inferred.
    """
    loads = [{"kind": "dead", "V": 214}, {"kind": "seismic", "V": 144}]
    result = find_result(BEAM, "shear.safety", "G + K", clear_length=None, loads=loads)
    assert result.demand == make_published_value_matcher(430)


def test_shear_with_both_ends_yielding_matches_sepika():
    """The expected values are from SEPIKA's verification record in dev_docs/v_and_v."""
    bars = {"steel": "SD345", "dt": 50, "top": "573 mm2", "bottom": "1146 mm2"}
    loads = [{"kind": "seismic", "V": 500}]
    result = find_result(BEAM, "shear.safety", section__D=600, main_bars=bars, clear_length=4000, loads=loads)
    assert (result.values["sum_My"], result.demand) == make_published_value_matcher((293.562, 73.391))


@pytest.mark.parametrize(("fc", "top_stress", "other_stress"), [(21, 1.4, 2.1), (30, 1.7, 2.55)])
def test_allowable_bond_stresses_match_mgtkit(fc, top_stress, other_stress):
    """The expected values are from mgtkit's tests/test_rc_src_checks.py."""
    assert [
        stresses.calculate_allowable_bond_stress(fc, True, CalculationLog(), is_top_bar=is_top_bar)
        for is_top_bar in (True, False)
    ] == make_published_value_matcher([top_stress, other_stress])


def test_joint_shear_matches_sepika_and_cites_clause():
    """The expected capacity is from SEPIKA's verification record in dev_docs/v_and_v."""
    beam = {key: BEAM[key] for key in ("section", "main_bars")}
    joint = {key: BEAM[key] for key in ("code", "concrete")} | {"type": "joint", "beams": [beam, beam]}
    joint |= {"column": {"section": {"b": 600, "D": 600}}, "storey_height": 3500}
    result = get_result(make_member(joint, column_above=True, transverse_beams=False), "joint.shear")
    assert (result.capacity, result.status) == (make_published_value_matcher(1887.027), "pass")
    assert result.clause == "Technical standards commentary"
