"""Tests of a model's grid lines. The sample has nodes at X = 0 and 7,000, and at Y = 0 and 6,000."""

import re

import pytest
from stb_models import make_element
from support import SAMPLES

from rccheck.readers import ReadOptions, read_input_files

MODEL = (SAMPLES / "stbridge/office.stb").read_text("utf-8")


def read_placements(tmp_path, *axes):
    text = re.sub(r"(?s)<StbAxes>.*</StbAxes>", make_element("StbAxes", *axes), MODEL) if axes else MODEL
    (path := tmp_path / "model.stb").write_text(text, "utf-8")
    result = read_input_files([path], ReadOptions(code="aij-2018"))
    assert not result.errors
    return {member.parent_name: member.placement for member in result.members}


def make_axis(tag, name, *node_ids, **attributes):
    nodes = (make_element("StbNodeId", id=node_id) for node_id in node_ids)
    return make_element(tag, make_element("StbNodeIdList", *nodes), name=name, **attributes)


def test_columns_girders_and_walls_are_located(tmp_path):
    placements = read_placements(tmp_path)
    labels = [placements[name].grid_label for name in ("1F/C1/3", "2F/G1/5", "1F/EW18/1")]
    assert labels == ["X2-Y2", "Y1, X1 to X2", "X1, Y1 to Y2"]
    assert placements["2F/G1/5"][:4] == ("2F/G1", None, (0j, 7000 + 0j), 3800)


def test_axes_of_version_1_are_read(tmp_path):
    axes = make_axis("StbX_Axis", "A", distance=7000), make_axis("StbY_Axis", "2", distance=6000)
    assert read_placements(tmp_path, *axes)["1F/C1/3"].grid_label == "2-A"


def test_listed_nodes_settle_the_sign_of_the_distance(tmp_path):
    group = make_element("StbParallelAxes", make_axis("StbParallelAxis", "B", 2, distance=7000), angle=90)
    assert read_placements(tmp_path, group)["1F/C1/3"].grid_label == "B"


def test_radial_and_arc_axes_name_their_nodes(tmp_path):
    radial = make_element("StbRadialAxes", make_axis("StbRadialAxis", "R", angle=90), X=7000, Y=0)
    arc = make_element("StbArcAxes", make_axis("StbArcAxis", "C", 3, radius=6000), X=7000, Y=0)
    assert read_placements(tmp_path, radial, arc)["1F/C1/3"].grid_label == "C-R"


@pytest.mark.parametrize("axis", [make_axis("StbX_Axis", "A", distance="far"), make_axis("StbX_Axis", "A", 999)])
def test_unreadable_axis_is_left_out(tmp_path, axis):
    assert read_placements(tmp_path, axis)["1F/C1/1"].grid_label == ""


def test_every_column_of_a_public_model_stands_on_two_lines(shared_directory):
    path = shared_directory / "stbridge/stbdotnet_ver2_Sample1_v2.0.1.stb"
    assume = {"cover": "40", "fc": "24", "steel": "SD345", "hoop_steel": "SD295"}
    members = read_input_files([path], ReadOptions(assume=assume)).members
    placements = [member.placement for member in members if member.data["type"] == "column"]
    assert placements
    for placement in placements:
        (point,) = placement.points
        assert placement.grid_label == f"X{point.real / 6000 + 1:g}-Y{point.imag / 6000 + 1:g}"
