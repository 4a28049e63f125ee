import csv
import io
import statistics
import xml.etree.ElementTree as ET

import pytest
import yaml
from support import COLUMN, SAMPLES, copy_with_changes, get_nominal_result, make_member, run_rccheck

SPECIMENS = SAMPLES / "specimens"
WALLS = SPECIMENS / "tokuhiro-walls.yaml"

SCHEDULE = """\
name,type,concrete.fc,section.b,section.D,main_bars.bottom,main_bars.dt,main_bars.steel,shear_span,measured.V,#lab,#age
A,beam,30,200,250,3-D19,50,345,800,50,Kyoto,28
B,beam,30,200,350,3-D19,50,345,900,70,=Delft,7
C,beam,30,200,650,3-D19,50,345,2400,75,Kyoto,100
D,beam,30,200,650,3-D19,50,345,2400,,,
"""


def calculate_niwa_strength(d, a):
    """Return the shear strength in kN of a ``SCHEDULE`` beam with depth ``d`` and span ``a``, by Niwa's formula."""
    return 0.2 * (100 * 859.5 / (200 * d) * 30) ** (1 / 3) * (1000 / d) ** 0.25 * (0.75 + 1.4 * d / a) * 0.2 * d


RATIOS = [
    50 / calculate_niwa_strength(200, 800),
    70 / calculate_niwa_strength(300, 900),
    75 / calculate_niwa_strength(600, 2400),
]


@pytest.fixture
def beam_schedule(tmp_path):
    path = tmp_path / "beams.csv"
    path.write_text(SCHEDULE)
    return path


def write_member(tmp_path, base=COLUMN, **changes):
    path = tmp_path / "member.yaml"
    path.write_text(yaml.safe_dump(copy_with_changes(base, **changes)))
    return path


def get_statistics(*arguments, tests="all"):
    entries = run_rccheck("accuracy", *arguments, "-f", "json").json["statistics"]
    return [entry for entry in entries if entry["tests"] == tests]


def get_calculated_values(*arguments):
    tests = run_rccheck("accuracy", *arguments, "--each", "-f", "json").json["tests"]
    return {(test["check"], test["method"]): test["calculated"] for test in tests}


def test_statistics_match_independent_calculation(beam_schedule):
    (entry,) = get_statistics(beam_schedule, "--method", "niwa")
    expected = {
        "n": 3,
        "no_value": 0,
        "mean": statistics.mean(RATIOS),
        "median": statistics.median(RATIOS),
        "cov": statistics.stdev(RATIOS) / statistics.mean(RATIOS),
        "fractile_5": statistics.quantiles(RATIOS, n=20, method="inclusive")[0],
        "unsafe": sum(ratio < 1 for ratio in RATIOS) / 3,
    }
    assert 0 < expected["unsafe"] < 1
    assert {key: entry[key] for key in expected} == pytest.approx(expected, rel=1e-5)


def test_method_without_values_is_still_listed(beam_schedule):
    result = run_rccheck("accuracy", beam_schedule)
    assert result.exit_code == 0
    assert "1 of 4 members" in result.stderr
    assert max(map(len, result.stdout.splitlines())) <= 80
    by_method = {entry["method"]: entry for entry in get_statistics(beam_schedule)}
    assert {"auto", "jsce", "terai"} < set(by_method)
    assert by_method["terai"]["n"] == 3
    assert (by_method["aij-1999"]["n"], by_method["aij-1999"]["no_value"]) == (0, 3)


def test_in_range_specimens_are_counted_separately():
    """Only 4 of Tokuhiro's 8 walls are in range: the 10 cm panels lack the frame size that Sugano's
    formula requires.
    """
    counts = [get_statistics(WALLS, "--method", "sugano", tests=subset)[0]["n"] for subset in ("all", "in_range")]
    assert counts == [8, 4]


def test_factors_apply_only_with_design_flag(tmp_path):
    options = {"shear": {"method": "jsce", "safety_factor": 1.2}, "section": {"concrete_factor": 0.6}}
    loads = [{"N": 1800, "V": 1, "M": 1, "ductility": 2, "drift": 0.01}]
    changes = {"checks": options, "loads": loads, "shear_span": 1200}
    path = write_member(tmp_path, measured={"V": 900, "M": 900, "ductility": 5, "drift": 0.03}, **changes)
    method_flags = ("--method", "auto,jsce,moment-curvature")
    factored = get_calculated_values(path, *method_flags, "--design")
    unfactored = get_calculated_values(path, *method_flags)
    factored_member = make_member(**changes)
    unfactored_member = make_member(**changes | {"checks": {"shear": {"method": "jsce", "partial_factors": False}}})
    for check, method in (("shear", "jsce"), ("section.flexure", "moment-curvature"), ("section.drift", "auto")):
        assert factored[check, method] == get_nominal_result(factored_member, check).capacity
        assert unfactored[check, method] == get_nominal_result(unfactored_member, check).capacity
    assert unfactored["ductility", "auto"] == pytest.approx(1.5 * factored["ductility", "auto"])
    assert factored["ductility", "auto"] == get_nominal_result(factored_member, "ductility").capacity


def test_specimen_is_evaluated_once_at_first_axial_force(tmp_path):
    path = write_member(tmp_path, measured={"M": 900}, loads=[{"name": "first", "N": 500}, {"N": 3000}])
    expected = get_nominal_result(make_member(loads=[{"N": 500, "M": 1}]), "section.flexure").capacity
    assert list(get_calculated_values(path).values()) == [expected]
    assert get_statistics(path)[0]["n"] == 1
    assert "'first'" in run_rccheck("accuracy", path).stderr


def test_disabled_limits_produce_notice():
    arguments = (SPECIMENS / "machida.csv", "--method", "machida")
    (entry,) = get_statistics(*arguments)
    assert (entry["n"], entry["no_value"], round(entry["mean"], 3)) == (30, 1, 0.975)
    assert "disables the formulas' limits for 31" in run_rccheck("accuracy", *arguments).stderr


def test_knee_joint_statistics_match_independent_implementation():
    """An independent implementation gives calculated / test = 0.90, 0.86, 0.90, 0.96, 0.94, 0.99 at yield."""
    yielding, splitting = get_statistics(SPECIMENS / "watanabe-knee-joints.yaml")
    expected = statistics.mean(1 / ratio for ratio in (0.90, 0.86, 0.90, 0.96, 0.94, 0.99))
    assert (yielding["n"], yielding["mean"]) == (6, pytest.approx(expected, abs=0.01))
    assert (splitting["check"], splitting["n"]) == ("knee_joint.splitting", 5)


@pytest.mark.parametrize(
    ("group_by", "expected"),
    [
        ("depth", {"200 to 300 mm": 1, "300 to 600 mm": 1, "600 mm and above": 1}),
        ("A/D", {"3 to 4": 1, "4 to 6": 2}),
        ("axial-ratio", {"0 to 0.1": 3}),
        ("#lab", {"=Delft": 1, "Kyoto": 2}),
        ("age", {"7": 1, "28": 1, "100": 1}),
    ],
)
def test_by_option_groups_specimens(beam_schedule, group_by, expected):
    entries = get_statistics(beam_schedule, "--method", "niwa", "--by", group_by)
    assert [(entry["group"], entry["n"]) for entry in entries] == list(expected.items())


def test_numeric_column_is_binned_at_quartiles(tmp_path):
    header, first = SCHEDULE.splitlines()[:2]
    path = tmp_path / "many.csv"
    path.write_text("\n".join([header, *(f"B{n}{first[1:-2]}{n}" for n in range(1, 12))]))
    counts = {entry["group"]: entry["n"] for entry in get_statistics(path, "--method", "niwa", "--by", "age")}
    assert counts == {"below 3": 2, "3 to 6": 3, "6 to 9": 3, "9 and above": 3}


def test_csv_escapes_formula_prefix(beam_schedule):
    result = run_rccheck("accuracy", beam_schedule, "--method", "niwa", "--by", "lab", "--each", "-f", "csv")
    rows_by_member = {
        row["member"]: row for row in csv.DictReader(io.StringIO(result.stdout_bytes.decode("utf-8-sig")))
    }
    assert rows_by_member["B"]["group"] == "'=Delft"
    assert [float(rows_by_member[name]["ratio"]) for name in "ABC"] == pytest.approx(RATIOS)


def test_figure_has_both_panels(beam_schedule, tmp_path):
    path = tmp_path / "tests.svg"
    assert run_rccheck("accuracy", beam_schedule, "--method", "niwa,aij-1999", "--by", "lab", "-o", path).exit_code == 0
    texts = set(ET.parse(path).getroot().itertext())
    assert {"shear: niwa", "Calculated (kN)", "Test / calculated", "Effective depth (mm)", "Kyoto"} <= texts


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--by", "deph"], "did you mean 'depth'"),
        (["--by", "colour"], "#lab"),
        (["--method", "nwia"], "niwa"),
        (["--check", "drift"], "section.drift"),
        (["--check", "wall"], "nothing to compare"),
        (["--method", "aij-1999", "-f", "svg"], "nothing to draw"),
    ],
)
def test_invalid_option_exits_with_error(beam_schedule, arguments, message):
    result = run_rccheck("accuracy", beam_schedule, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_invalid_member_is_reported_and_others_are_compared(beam_schedule):
    beam_schedule.write_text(SCHEDULE.replace("A,beam,30", "A,beam,thirty"))
    result = run_rccheck("accuracy", beam_schedule, "--method", "niwa", "-f", "json")
    assert (result.exit_code, result.json["statistics"][0]["n"]) == (2, 2)
    assert result.json["errors"][0]["field"] == "concrete.fc"


def test_measurement_without_check_produces_notice(tmp_path):
    result = run_rccheck("accuracy", write_member(tmp_path, measured={"splitting_moment": 100}))
    assert result.exit_code == 2
    assert "measured.splitting_moment is ignored" in result.stderr


def test_laboratory_wall_statistics_match_reference(shared_directory):
    """Expected values accompany the dataset and come from an independent implementation."""
    by_method = {entry["method"]: entry for entry in get_statistics(shared_directory / "labdata" / "walls.csv")}
    expected = {"hirosawa": [1.07, 0.23, 0.39], "hirosawa-min": [1.35, 0.25, 0.12], "sugano": [0.80, 0.49, 0.65]}
    for method, expected_values in expected.items():
        assert [round(by_method[method][key], 2) for key in ("mean", "cov", "unsafe")] == expected_values


def test_grouping_accepts_comment_column_without_hash(tmp_path):
    header = "name,Storey,type,concrete.fc,section,main_bars.steel,main_bars.dt,main_bars.bottom"
    rows = [f"{name},{name}F,beam,24,300x500,SD345,50,3-D22,1200,150" for name in "12"]
    (table := tmp_path / "tests.csv").write_text("\n".join([f"{header},shear_span,measured.V", *rows]))
    result = run_rccheck("accuracy", table, "--by", "Storey", "-f", "csv")
    assert (result.exit_code, "1F" in result.stdout, "2F" in result.stdout) == (0, True, True)
