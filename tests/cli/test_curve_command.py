"""Tests of ``rccheck curve``.

Expected values come from an independent fibre analysis of the reference case: 527.40 kN·m at 36.56e-6/mm.
"""

import csv
import io
from xml.etree import ElementTree

import pytest
import yaml
from rich.cells import cell_len
from support import REFERENCE, SAMPLES, copy_with_changes, run_rccheck

from rccheck.section import SolverError

COLUMN = copy_with_changes(REFERENCE, loads=[{"name": "L1", "N": 720, "M": 400}])
MANY_LOADS = [{"name": f"組合せ {n} DL+LL+0.3EX-1.0EY", "N": 300 * n, "M": (-1) ** n * 100} for n in range(12)]


@pytest.fixture
def run_curve(tmp_path):
    def run_command(*arguments, **changes):
        path = tmp_path / "column.yaml"
        path.write_text(yaml.safe_dump(copy_with_changes(COLUMN, **changes)), encoding="utf-8")
        return run_rccheck("curve", path, *arguments)

    return run_command


def parse_csv_rows(result):
    return list(csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig"))))


def extract_svg_texts(result):
    return [
        element.text for element in ElementTree.fromstring(result.stdout_bytes).iter("{http://www.w3.org/2000/svg}text")
    ]


def test_csv_has_one_row_per_step_in_si_units(run_curve):
    result = run_curve("-f", "csv", "--steps", 10, "--units", "US", shear_span=1500)
    rows = parse_csv_rows(result)
    assert ",".join(rows[0]) == "member,load_case,curvature,moment,top_strain,neutral_axis,V,drift"
    assert (result.exit_code, len(rows), rows[0]["moment"], rows[0]["neutral_axis"]) == (0, 11, "0.0", "")
    last = [float(rows[-1][name]) for name in ("curvature", "moment", "top_strain", "drift")]
    assert last == pytest.approx([36.56e-6, 527.40, 0.0035, 36.56e-6 * 480], rel=2e-4)
    assert "ignores deformation outside the hinge" in result.stderr


def test_json_has_key_points_and_no_nan(run_curve):
    (curve,) = run_curve("-f", "json").json["curves"]
    assert (curve["member"], curve["load_case"], curve["N"], curve["V"]) == ("R", "L1", 720, None)
    assert (curve["yield_moment"], curve["moment"][-1]) == pytest.approx((492.09, 527.40), rel=2e-4)
    assert (len(curve["curvature"]), curve["neutral_axis"][0]) == (101, None)


def test_member_without_loads_uses_zero_axial_force(run_curve):
    result = run_curve("-f", "json", loads=None)
    assert [(curve["load_case"], curve["N"]) for curve in result.json["curves"]] == [(None, 0)]


def test_load_table_and_compression_sign_are_applied(run_curve, tmp_path):
    (tmp_path / "loads.csv").write_text("member,name,N,M\nR,wind,-720,-100\n")
    result = run_curve("-f", "json", "--loads", tmp_path / "loads.csv", "--compression", "negative", loads=None)
    (curve,) = result.json["curves"]
    assert (curve["load_case"], curve["N"], curve["tension_face"]) == ("wind", 720, "top")


def test_plot_markers_match_axis_scale(run_curve):
    lines = run_curve().stdout.splitlines()
    axis_index = next(index for index, line in enumerate(lines) if line.lstrip().startswith("+--"))
    ticks = [column for column, glyph in enumerate(lines[axis_index]) if glyph == "+"]
    per_column = float(lines[axis_index + 1].split()[1]) / (ticks[1] - ticks[0])
    top_index = next(index for index, line in enumerate(lines) if " +" in line)
    per_row = float(lines[top_index].split()[0]) / (axis_index - 1 - top_index)
    for glyph, curvature, moment in (("Y", 5.132, 492.09), ("1", 36.56, 527.40)):
        row = next(index for index in range(top_index, axis_index) if glyph in lines[index][ticks[0] :])
        column = lines[row].index(glyph, ticks[0])
        assert (column - ticks[0]) * per_column == pytest.approx(curvature, abs=per_column / 2)
        assert (axis_index - 1 - row) * per_row == pytest.approx(moment, abs=per_row / 2)


@pytest.mark.parametrize("mode", [(), ("--interaction",)])
def test_long_load_names_fit_80_columns(run_curve, mode):
    result = run_curve(*mode, "--units", "US", loads=MANY_LOADS)
    assert max(map(cell_len, result.stdout.splitlines())) <= 80
    assert all(load["name"] in result.stdout for load in MANY_LOADS)


def test_table_uses_requested_units_and_plot_is_ascii(run_curve):
    stdout = run_curve("--units", "kgf").stdout
    assert all(number in stdout for number in ("73.42", "365.6", "53.78", "tf·m", "1e-6/cm"))
    assert stdout.replace("·", ".").isascii()


@pytest.mark.parametrize("format_name", ["plot", "csv", "json", "svg"])
def test_excessive_axial_force_fails_and_other_loads_are_plotted(run_curve, format_name):
    result = run_curve("-f", format_name, loads=[{"name": "overload", "N": 9000}, *COLUMN["loads"]])
    assert result.exit_code == 1
    assert "R: overload: the section cannot carry N = 9,000 kN" in result.stderr
    assert "L1" in result.stdout


@pytest.mark.parametrize("mode", [(), ("--interaction",)])
@pytest.mark.parametrize(("M", "exit_code"), [(527, 0), (528, 1), (-528, 1)])
def test_moment_above_peak_fails(run_curve, mode, M, exit_code):
    result = run_curve(*mode, loads=[{"N": 720, "M": M}])
    assert (result.exit_code, "outside the section's N-M envelope" in result.stderr) == (exit_code, exit_code == 1)


def test_moment_below_minimum_of_asymmetric_section_is_outside(run_curve):
    loads = [{"name": "tension", "N": -850}, {"name": "tension and moment", "N": -850, "M": 110}]
    result = run_curve("--interaction", "-f", "json", main_bars__top="600 mm2", loads=loads)
    assert [load["inside"] for load in result.json["envelopes"][0]["loads"]] == [False, True]
    assert [error["load_case"] for error in result.json["faults"]] == ["tension"]


def test_envelope_csv_lists_outline_then_loads(run_curve):
    *outline, load = parse_csv_rows(run_curve("--interaction", "-f", "csv", "--steps", 10))
    assert list(load.values()) == ["R", "L1", "720.0", "400.0", "true"]
    assert outline[0] == outline[-1]
    assert float(outline[0]["N"]) == pytest.approx(-345 * 4056 / 1e3, rel=1e-4)


def test_wall_is_rejected_and_column_is_plotted(run_curve):
    result = run_curve(SAMPLES / "wall.yaml")
    assert (result.exit_code, "527.4" in result.stdout) == (2, True)
    assert "a wall has no section analysis" in result.stderr


def test_no_figure_is_written_without_curves(tmp_path):
    result = run_rccheck("curve", SAMPLES / "wall.yaml", "-o", tmp_path / "wall.png")
    assert (result.exit_code, list(tmp_path.iterdir())) == (2, [])


def test_solver_failure_is_reported_without_traceback(run_curve, monkeypatch):
    def raise_solver_error(*arguments):
        raise SolverError("no root")

    monkeypatch.setattr("rccheck.section.solve_curve", raise_solver_error)
    result = run_curve()
    assert result.exit_code == 2
    assert "found no solution: no root" in result.stderr


@pytest.mark.parametrize("format_name", ["plot", "csv", "json", "svg"])
@pytest.mark.parametrize("mode", [(), ("--interaction",)])
def test_warnings_appear_in_every_format(run_curve, format_name, mode):
    steel = {"model": "menegotto-pinto", "fy": 930, "Es": 175_000, "fu": 1106, "strain_at_fu": "10%"}
    result = run_curve(*mode, "-f", format_name, "--steps", 10, main_bars__steel=steel)
    assert "out of range: strain_at_fu" in (result.stderr if format_name == "csv" else result.stdout)


def test_figure_uses_legend_for_few_loads_and_colour_scale_for_many(run_curve):
    assert "_L$1$: N = 720 kN" in extract_svg_texts(run_curve("-f", "svg", loads=[{"name": "_L$1$", "N": 720}]))
    texts = extract_svg_texts(run_curve("-f", "svg", loads=MANY_LOADS))
    assert "N, kN" in texts
    assert not any("DL+LL" in text for text in texts)


def test_png_suffix_selects_png_format(run_curve, tmp_path):
    assert run_curve("--interaction", "-o", tmp_path / "out.png").exit_code == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_figure_reports_omitted_members(run_curve, monkeypatch):
    monkeypatch.setattr("rccheck.cli.curve._MAX_PANELS", 1)
    result = run_curve(SAMPLES / "column.yaml", "-f", "svg")
    assert "1 of 2 members are drawn." in extract_svg_texts(result)
    assert "--member" in result.stderr


def test_member_option_selects_by_name(run_curve):
    result = run_curve(SAMPLES / "column.yaml", "--member", "r", "-f", "json")
    assert {curve["member"] for curve in result.json["curves"]} == {"R"}
    assert "did you mean 'R'" in run_curve("--member", "R1").stderr


@pytest.mark.parametrize("arguments", [("--steps", 0), ("-f", "pdf"), ("--units", "metric")])
def test_invalid_option_exits_with_error(run_curve, arguments):
    result = run_curve(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
