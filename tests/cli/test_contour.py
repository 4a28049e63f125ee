"""Tests of ``rccheck curve --contour``, and of the same contour in the HTML report."""

import csv
import io
import re

import numpy as np
import pytest
import yaml
from support import SAMPLES, copy_with_changes, run_rccheck

CORE = SAMPLES / "core-wall.yaml"


def write_member(tmp_path, **changes):
    (path := tmp_path / "c.yaml").write_text(yaml.safe_dump(copy_with_changes(**changes)))
    return path


def test_contour_is_closed_and_matches_check_result():
    expected_ratios = [
        result["ratio"]
        for result in run_rccheck(CORE, "--code", "nominal", "-f", "json").json["results"]
        if result["method"] == "surface"
    ]
    contours = run_rccheck("curve", CORE, "--contour", "--steps", 720, "-f", "json").json["contours"]
    assert [contour["load"]["ratio"] for contour in contours] == pytest.approx(expected_ratios, rel=1e-5)
    for contour in contours:
        points = np.array(contour["M"]) + 1j * np.array(contour["M_cross"])
        point = complex(contour["M_resisting"], contour["M_cross_resisting"])
        assert points[0] == points[-1]
        assert abs(points - point).min() < 0.02 * abs(point)


def test_load_exceeding_capacity_exits_1_and_others_are_plotted(tmp_path):
    loads = [
        {"name": "outside", "M": 600, "M_cross": 600},
        {"name": "overload", "N": 90_000},
        {"name": "inside", "M": 9},
    ]
    path = write_member(tmp_path, loads=loads)
    result = run_rccheck("curve", path, "--contour", "--steps", 8, "-f", "csv")
    rows = list(csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig"))))
    assert result.exit_code == 1
    assert len(rows) == 2 * 9 + 3
    assert [row["inside"].lower() for row in rows if row["inside"]] == ["false", "false", "true"]
    assert run_rccheck("curve", path, "--contour").stdout.count("OUTSIDE") == 2
    assert b"M_cross" in run_rccheck("curve", path, "--contour", "-f", "svg").stdout_bytes


def test_unsupported_contour_request_exits_2(tmp_path):
    areas = {"steel": 345, "dt": 60, "top": "2028 mm2", "bottom": "2028 mm2"}
    assert run_rccheck("curve", write_member(tmp_path, main_bars=areas), "--contour").exit_code == 2
    assert run_rccheck("curve", SAMPLES / "wall.yaml", "--contour").exit_code == 2
    assert run_rccheck("curve", CORE, "--contour", "--interaction").exit_code == 2


def test_report_shades_compression_zone(tmp_path):
    def get_zone_centre(M, M_cross):
        page = run_rccheck(write_member(tmp_path, loads=[{"M": M, "M_cross": M_cross}]), "-f", "html").stdout
        assert "The M-M contour" in page
        path = re.search(r'class="compressed" d="([^"]*)"', page)[1]
        return np.array(re.findall(r"([\d.]+),([\d.]+)", path), dtype=float).mean(axis=0)

    top_right, bottom_left = get_zone_centre(200, 200), get_zone_centre(-200, -200)
    assert top_right[0] > bottom_left[0] + 50
    assert top_right[1] < bottom_left[1] - 50
    assert "The M-M contour" not in run_rccheck(SAMPLES / "column.yaml", "-f", "html").stdout


@pytest.mark.parametrize(("code", "load_fields"), [("aci-318-19", {}), ("aij-2018", {"duration": "short"})])
def test_contour_follows_design_code(tmp_path, code, load_fields):
    load = {"N": 900, "M": 250, "M_cross": -150}
    nominal = run_rccheck("curve", write_member(tmp_path, loads=[load]), "--contour", "-f", "json").json["contours"][0]
    path = write_member(tmp_path, code=code, loads=[load | load_fields])
    check_result = next(
        result for result in run_rccheck(path, "-f", "json").json["results"] if result["check"].endswith("ure.biaxial")
    )
    design_contour = run_rccheck("curve", path, "--contour", "-f", "json").json["contours"][0]
    assert design_contour["load"]["ratio"] == pytest.approx(check_result["ratio"])
    assert max(design_contour["M"]) < 0.95 * max(nominal["M"])
    assert "contour from the code" in run_rccheck(path, "-f", "html").stdout
