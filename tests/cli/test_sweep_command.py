"""Tests of ``rccheck sweep``. Expected values come from checking a member built at the scaled size."""

import csv
import io
from itertools import pairwise

import pytest
from defusedxml import ElementTree
from support import SAMPLES, get_results, make_member, run_rccheck

from rccheck.formulas.shear import METHODS
from rccheck.reports.studies.sweep_figure import separate_labels
from rccheck.studies.sweep import AUTO_METHOD, calculate_size_sweep

FOUNDATION = SAMPLES / "failing" / "foundation-beam.yaml"


def make_scaled_column(scale):
    """Return a column with an effective depth of 500 mm × ``scale``, and all other lengths in proportion."""
    bars = f"3-φ{20 * scale}"
    return make_member(
        section={"b": 400 * scale, "D": 560 * scale},
        main_bars={"steel": 345, "dt": 60 * scale, "top": bars, "bottom": bars},
        hoops={"bars": f"3-φ{8 * scale}@{100 * scale}", "steel": 295},
        clear_length=3000 * scale,
        loads=[{"name": "small", "V": 1, "M": 1}, {"name": "large", "N": 900 * scale * scale, "V": 200, "M": -200}],
        checks__shear={"safety_factor": 1.2},
    )


@pytest.mark.parametrize("scale", [1, 2])
def test_sweep_point_matches_check_of_scaled_member(scale):
    size_sweep = calculate_size_sweep(make_scaled_column(1), list(METHODS.values()))
    points = {
        series.method.name: point for series in size_sweep.series for point in series.points if point.d == 500 * scale
    }
    results = {
        result.method: result
        for result in get_results(make_scaled_column(scale), only=("shear",), compare=("all",))
        if result.load_case == "large"
    }
    assert (size_sweep.load.name, size_sweep.tension_face) == ("large", "top")
    assert {name: point.capacity / 1e3 for name, point in points.items()} == pytest.approx(
        {name: result.capacity for name, result in results.items()}
    )
    assert {name: point.in_range for name, point in points.items()} == {
        name: result.in_range for name, result in results.items()
    }


@pytest.mark.parametrize("scale", [1, 4])
def test_auto_matches_default_check_of_scaled_member(scale):
    """At d = 2,000 mm the default leaves Arakawa's formula, so the two scales take different branches."""
    (series,) = calculate_size_sweep(make_scaled_column(1), [AUTO_METHOD]).series
    point = next(point for point in series.points if point.d == 500 * scale)
    results = get_results(make_scaled_column(scale), only=("shear",))
    expected = next(result for result in results if (result.check, result.load_case) == ("shear", "large"))
    assert (expected.method == "arakawa-min") == (scale == 1)
    assert (point.capacity / 1e3, point.in_range) == (pytest.approx(expected.capacity), expected.in_range)


def test_auto_and_member_names_ignore_case():
    records = run_rccheck("sweep", FOUNDATION, "--method", "Auto,jsce", "--member", "fg1", "-f", "json").json["results"]
    assert {(record["member"], record["method"]) for record in records} == {("FG1", "auto"), ("FG1", "jsce")}


def test_csv_and_json_have_same_records_from_100_mm_to_5_m():
    records = run_rccheck("sweep", FOUNDATION, "-f", "json").json["results"]
    csv_text = run_rccheck("sweep", FOUNDATION, "-f", "csv").stdout_bytes.decode("utf-8-sig")
    table = list(csv.DictReader(io.StringIO(csv_text)))
    assert [float(record["stress"]) for record in table] == [record["stress"] for record in records]
    assert {record["method"] for record in records} == set(METHODS)
    assert (min(record["d"] for record in records), max(record["d"] for record in records)) == (100, 5000)
    assert all(
        record["stress"] == pytest.approx(1e3 * record["capacity"] / (record["b"] * record["d"])) for record in records
    )


@pytest.mark.parametrize("flags", [(), ("--units", "US"), ("--units", "kgf"), ("--size-factors",)])
def test_tables_fit_80_columns(flags):
    result = run_rccheck("sweep", FOUNDATION, *flags)
    assert result.exit_code == 0
    assert len(result.stdout.splitlines()) > 12
    assert max(map(len, result.stdout.splitlines())) <= 80


def test_size_factors_require_no_input_file():
    records = run_rccheck("sweep", "--size-factors", "-f", "json").json["results"]
    assert {record["name"]: record["relative"] for record in records if record["d"] == 3000}["JRA ce"] == 0.7


def test_figure_labels_every_series(tmp_path):
    assert run_rccheck("sweep", FOUNDATION, "-o", tmp_path / "a.svg").exit_code == 0
    labels = {text.split(":")[0] for text in ElementTree.parse(tmp_path / "a.svg").getroot().itertext()}
    assert labels >= set(METHODS)
    assert run_rccheck("sweep", "--size-factors", "-o", tmp_path / "a.png").exit_code == 0
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_figure_marks_method_without_values():
    in_tension = FOUNDATION.read_bytes().replace(b"V: 2550", b"N: -500, V: 2550")
    assert "niwa (mean): none" in run_rccheck("sweep", "-", "--method", "niwa", "-f", "svg", stdin=in_tension).stdout


def test_labels_are_separated_within_panel():
    positions = separate_labels([0.2, 0.97, 0.97, 0.98, 1.0], 0.05)
    assert positions[0] == 0.2
    assert positions[-1] <= 1
    assert all(upper - lower > 0.0499 for lower, upper in pairwise(positions))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "give a member file"),
        ((FOUNDATION, "--method", "jsc"), "did you mean 'jsce'"),
        ((FOUNDATION, "--member", "FG2"), "did you mean 'FG1'"),
        ((FOUNDATION, "--load", "wind"), "only: seismic"),
        ((FOUNDATION, "-f", "xlsx"), "--format takes"),
    ],
)
def test_invalid_arguments_exit_with_error(arguments, message):
    result = run_rccheck("sweep", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_invalid_member_is_reported_and_others_are_swept():
    source = FOUNDATION.read_text(encoding="utf-8")
    no_span = source.replace("FG1", "FG2").split("clear_length")[0]
    result = run_rccheck("sweep", "-", stdin=f"{no_span}---\n{source}".encode())
    assert (result.exit_code, result.stdout[:4]) == (2, "FG1:")
    assert "cannot sweep FG2: the check needs a span" in result.stderr


def test_input_with_only_a_wall_is_rejected():
    result = run_rccheck("sweep", "-", stdin=run_rccheck("init", "wall").stdout_bytes)
    assert result.exit_code == 2
    assert "only beams and columns" in result.stderr
