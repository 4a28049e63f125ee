"""Joint reactions as the loads of footings, and section cuts as those of slabs."""

import json

import pytest
from floor_members import FOOTING, SLAB
from support import run_rccheck

REACTIONS = """TABLE:  Joint Reactions
Story,Label,Unique Name,Output Case,Case Type,FX,FY,FZ,MX,MY,MZ
,,,,,kN,kN,kN,kN-m,kN-m,kN-m
Base,4,17,ULS,Combination,-20,10,600,30,-80,0
"""
CUTS = """TABLE:  Section Cut Forces - Design
SectionCut,Output Case,Case Type,P,V2,V3,T,M2,M3
,,,kN,kN,kN,kN-m,kN-m,kN-m
SC1,ULS,Combination,0,90,0,0,{M2},-75
"""


def check_export(tmp_path, member, export):
    (tmp_path / "member.json").write_text(json.dumps({key: value for key, value in member.items() if key != "loads"}))
    (tmp_path / "export.csv").write_text(export)
    return run_rccheck("check", tmp_path / "member.json", "--loads", tmp_path / "export.csv", "--format", "json")


def test_reaction_loads_a_footing(tmp_path):
    """A push along +X has the reactions −FX and −MY, and one along −Y has +FY and −MX."""
    results = check_export(tmp_path, FOOTING | {"name": "4"}, REACTIONS).json["results"]
    overturning = next(result for result in results if result["check"] == "footing.overturning")
    assert (overturning["demand"], overturning["values"]["N_base"]) == pytest.approx((80 + 20 * 0.5, 600 + 0.9 * 48))


def test_section_cut_loads_a_slab_over_its_width(tmp_path):
    result = check_export(tmp_path, SLAB | {"name": "SC1", "width": 3000}, CUTS.format(M2=0))
    flexure = next(row for row in result.json["results"] if row["check"] == "section.flexure")
    assert (result.exit_code, flexure["demand"], flexure["values"]["tension_face"]) == (0, 75, "top")


def test_section_cut_needs_a_width_and_drops_no_force(tmp_path):
    assert check_export(tmp_path, SLAB | {"name": "SC1"}, CUTS.format(M2=0)).json["errors"][0]["field"] == "width"
    assert check_export(tmp_path, SLAB | {"name": "SC1", "width": 3000}, CUTS.format(M2=400)).exit_code == 2
