"""Tests of the reinforcement schedule. Expected quantities are calculated here, at 7,850 kg/m³."""

import io
import json
import math

import openpyxl
import pytest
from aij_members import BEAM, D13, D25, WALL
from PIL import Image
from support import SAMPLES, copy_with_changes, make_member, run_rccheck

from rccheck.members import TYPES, get_member_type
from rccheck.reports.charts.thumbnail import render_thumbnail

DENSITY = 7.85e-6


def read_schedule(*arguments, members=None):
    stdin = json.dumps({"members": members}).encode()
    output = run_rccheck(*(arguments or ["-"]), "-f", "xlsx", stdin=stdin).stdout_bytes
    sheet = openpyxl.load_workbook(io.BytesIO(output))["Schedule"]
    header, *rows = sheet.values
    assert len(sheet._images) == len(rows)
    return [dict(zip(header, row, strict=True)) for row in rows]


def get_quantities(row):
    return [row[key] for key in ("concrete, m3", "main bars, kg", "transverse bars, kg")]


def test_beam_has_its_bars_and_quantities():
    (row,) = read_schedule(members=[copy_with_changes(BEAM, main_bars__dt=None, main_bars__cover=40)])
    hoop_length = 2 * (400 + 700 - 4 * (40 + 12.7 / 2))
    assert (row["size"], row["concrete strength"]) == ("400×700 mm", "24 MPa")
    assert row["reinforcement"] == "top 4-D25 (SD345); bottom 3-D25 (SD345); cover 40 mm; hoops 2-D13@150 (SD295)"
    assert get_quantities(row) == pytest.approx(
        [0.4 * 0.7 * 6, 7 * D25 * 6000 * DENSITY, 40 * hoop_length * D13 * DENSITY]
    )


def test_circular_hoops_are_measured_on_their_circumference():
    bars = {"steel": "SD345", "cover": 40, "ring": "8-D25"}
    (row,) = read_schedule(members=[BEAM | {"type": "column", "section": {"diameter": 600}, "main_bars": bars}])
    assert row["transverse bars, kg"] == pytest.approx(40 * math.pi * (600 - 80 - 12.7) * D13 * DENSITY)


def test_end_hoops_replace_the_hoops_over_their_length():
    """Halving the spacing over 2 × 1.5 m of 6 m adds half to the hoops."""
    beam = BEAM | {"code": {"name": "aci-318-19", "system": "special"}, "loads": None}
    end_hoops = {"bars": "2-D13@75", "steel": "SD295", "length": 1500}
    plain, confined = (
        get_member_type("beam").quantities_function(make_member(beam, end_hoops=value)) for value in (None, end_hoops)
    )
    assert confined.hoops == pytest.approx(1.5 * plain.hoops)


def test_boundary_bars_replace_the_vertical_bars_of_the_panel():
    mesh = {"ratio": 0.004, "steel": "SD345"}
    panel = {"thickness": 200, "length": 4000, "clear_height": 3000, "cover": 30, "vertical": mesh, "horizontal": mesh}
    boundary = {"length": 500, "bars": "8-D25", "steel": "SD345"}
    wall = make_member({"type": "wall", "concrete": {"fc": 30}, "panel": panel, "boundary": boundary})
    expected = 200 * 4000 * 3000, (0.004 * 200 * 3000 + 16 * D25) * 3000, 0.004 * 200 * 4000 * 3000
    assert get_member_type("wall").quantities_function(wall) == pytest.approx(expected)


def test_plates_count_the_bars_of_both_directions():
    plate = {"concrete": {"fc": 30}, "thickness": 500, "main_bars": {"steel": 345, "cover": 50, "bottom": "D25@200"}}
    plate["cross_bars"] = {"bottom": "10-D13"}
    footing = {
        "type": "footing",
        "plan": "2000x3000",
        "column": {"section": "400x400"},
        "allowable_pressure": "200 kPa",
    }
    slab = {"type": "slab", "width": 2000, "clear_length": 3000, "cross_bars": {"bottom": "D13@300"}}
    members = [
        plate | footing | {"name": "F"},
        plate | slab | {"name": "S"},
        plate | slab | {"name": "T", "width": None},
    ]
    expected = pytest.approx([3.0, (10 * D25 * 3000 + 10 * D13 * 2000) * DENSITY, 0])
    assert list(map(get_quantities, read_schedule(members=members))) == [expected, expected, [None] * 3]


def test_parts_share_the_length_of_their_beam():
    parts = [copy_with_changes(BEAM, name=f"G1/{position}") for position in ("end", "start", "centre")]
    rows = read_schedule(members=[*parts, copy_with_changes(BEAM, name="G2", clear_length=None)])
    assert [(row["position"], row["concrete, m3"], row["frames with no quantities"]) for row in rows] == [
        ("start", pytest.approx(0.42), 0),
        ("centre", pytest.approx(0.84), 0),
        ("end", pytest.approx(0.42), 0),
        (None, None, 1),
    ]


def test_model_counts_each_column_once_and_only_the_panel_of_a_wall():
    rows = {row["section name"]: row for row in read_schedule(SAMPLES / "stbridge/office.stb", "--code", "aij-2018")}
    # The storey is 3.8 m high below girders 0.7 m deep. Each wall is 5.4 m long, with one door of 0.9 × 2 m in all.
    assert (rows["1F/C1"]["frames"], rows["1F/C1"]["concrete, m3"]) == (4, pytest.approx(4 * 0.6 * 0.7 * 3.1))
    assert rows["1F/EW18"]["concrete, m3"] == pytest.approx(0.18 * (2 * 5.4 * 3.1 - 0.9 * 2))
    assert "joint" not in {row["member type"] for row in rows.values()}


def test_typed_wall_includes_its_columns():
    wall = make_member(WALL, beam=None)
    panel, (b, D) = wall.panel, wall.columns.section.dimensions
    expected = (panel.thickness * panel.clear_length + 2 * b * D) * panel.clear_height
    assert get_member_type("wall").quantities_function(wall).concrete == pytest.approx(expected)


@pytest.mark.parametrize("type_name", TYPES)
def test_every_member_type_has_a_size_and_bars(type_name):
    (row,) = read_schedule(get_member_type(type_name).template_path)
    assert " mm" in row["size"]
    assert "(" in row["reinforcement"]


def test_thumbnail_has_the_proportions_of_the_section():
    (figure,) = get_member_type("beam").drawing_function(make_member(BEAM), "SI")
    left, top, right, bottom = Image.open(io.BytesIO(render_thumbnail(figure))).getbbox()
    assert (right - left) / (bottom - top) == pytest.approx(400 / 700, abs=0.02)


def test_workbook_with_a_schedule_can_be_replaced(tmp_path):
    exit_codes = [run_rccheck(SAMPLES / "joint.yaml", "-o", tmp_path / "report.xlsx").exit_code for _ in range(2)]
    assert exit_codes == [0, 0]
