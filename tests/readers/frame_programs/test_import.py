"""Tests of ``rccheck import`` on an export."""

from pathlib import Path

import yaml
from exports import COLUMN_ASSIGNMENT, COLUMN_FORCES, build_assignment_table, build_section_table, build_table
from support import run_rccheck

MODEL = (
    build_assignment_table("L1,C1,7,Concrete Rectangular,C60", "L1,B1,8,,B30/60 (50%)", "L1,B2,9,Steel Tube,RHS")
    + build_section_table("Spare,Other,500,500", "C60,M30,600,600", "B30/60 (50%),M30,600,300")
    + build_table("Material Properties - Concrete Data", "Material,Fc", ",kN/m²", "M30,30000")
)


def read_written_members(name="s.yaml"):
    return yaml.safe_load(Path(name).read_text(encoding="utf-8"))["members"]


def test_each_used_concrete_section_is_written_with_its_size_and_fc(write_file):
    assert run_rccheck("import", write_file("e.csv", MODEL), "-o", "s.yaml").exit_code == 0
    assert [
        (member["name"], member["type"], member["concrete"], member["section"]) for member in read_written_members()
    ] == [
        ("C60", "column", {"fc": 30}, {"b": 600, "D": 600}),
        ("B30/60 (50%)", "beam", {"fc": 30}, {"b": 300, "D": 600}),
    ]


def test_template_passes_only_when_completed_and_is_not_overwritten(write_file):
    export = write_file("e.csv", COLUMN_FORCES + COLUMN_ASSIGNMENT + build_section_table("C60,M,600,600"))
    run_rccheck("import", export, "-o", "s.yaml")
    assert run_rccheck("s.yaml", "--loads", export).exit_code == 2
    text = Path("s.yaml").read_text(encoding="utf-8")
    for key, value in {"fc": 30, "steel": "SD345", "cover": 40, "bracing": "braced"}.items():
        text = text.replace(f" {key}:", f" {key}: {value}")
    text = text.replace("bars: auto", "bars: 4-D13@100").replace("end_hoops: auto", "").replace(": auto", ": 4-D25")
    assert run_rccheck(write_file("s.yaml", text), "--loads", export).exit_code == 0
    assert "already exists" in run_rccheck("import", export, "-o", "s.yaml").stderr


def test_sap2000_tables_are_imported_from_two_files(write_file):
    header, units = "SectionName,Material,Shape,t3,t2,ConcCol,ConcBeam", "Text,Text,Text,in,in,Yes/No,Yes/No"
    rows = ["P,4000Psi,Circle,20,,Yes,No", "Plate,A36,Rectangular,1,8,No,No"]
    sections = write_file("a.csv", build_table("Frame Section Properties 01 - General", header, units, *rows))
    concrete = write_file(
        "b.csv", build_table("Material Properties 03b - Concrete Data", "Material,Fc", "Text,Kip/in2", "4000Psi,4")
    )
    assert run_rccheck("import", sections, concrete, "-o", "out").exit_code == 0
    (member,) = read_written_members("out/sections.yaml")
    assert (member["type"], member["section"], member["concrete"]) == ("column", {"diameter": 508}, {"fc": 27.579})


def test_section_names_equal_to_labels_get_prefix(write_file):
    run_rccheck("import", write_file("e.csv", build_assignment_table("L1,C1,7,,C2", "L1,C2,8,,C1")), "-o", "s.yaml")
    assert [member["name"] for member in read_written_members()] == ["Section/C2", "Section/C1"]


def test_export_without_sections_is_error(write_file):
    result = run_rccheck("import", write_file("e.csv", COLUMN_FORCES), "-o", "s.yaml")
    assert (result.exit_code, "no concrete section" in result.stderr, Path("s.yaml").exists()) == (2, True, False)


def test_piers_and_spandrels_take_their_heights_and_lengths(write_file):
    sizes = "Width Bottom,Thickness Bottom,Width Top,Thickness Top"
    tables = (
        build_table("Story Definitions", "Name,Height", ",m", "L2,3", "L1,3"),
        build_table("Pier Section Properties", f"Story,Pier,{sizes}", ",,m,m,m,m", "L2,P,2,.2,2,.2", "L1,P,2,.2,2,.2"),
        build_table("Spandrel Section Properties", "Story,Spandrel,Length,Depth Left", ",,m,m", "L1,S,1.2,0.9"),
    )
    run_rccheck("import", write_file("e.csv", "".join(tables)), "-o", "s.yaml")
    wall, beam = read_written_members()
    assert (wall["panel"]["clear_height"], wall["wall_height"], wall["storeys"]) == (3000, 6000, 2)
    assert (beam["clear_length"], beam["section"]) == (1200, {"b": None, "D": 900})
