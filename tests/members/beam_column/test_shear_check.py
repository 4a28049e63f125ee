"""The shear check: options, rules common to all methods, and method comparison."""

import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SAMPLES, get_result, get_results, make_member, run_rccheck

from rccheck.formulas.shear import METHODS

FOUNDATION = SAMPLES / "failing" / "foundation-beam.yaml"


def get_shear_results(member, **settings):
    return {result.method: result for result in get_results(member, only=("shear",), **settings)}


def get_capacities(results):
    return {method: result.capacity for method, result in results.items()}


def test_every_method_matches_independent_implementation(shared_directory):
    directory = shared_directory / "acceptance" / "members"
    results = run_rccheck(directory / "shear-methods.yaml", "--check", "shear", "-f", "json").json["results"]
    capacities = {
        (record["member"], record["load_case"], record["method"]): record["capacity"]
        for record in results
        if record["capacity"] and record["method"] != "auto"
    }
    with (directory / "shear-methods.expected").open() as file:
        expected = {
            (record["member"], record["load_case"], record["method"]): float(record["capacity"])
            for record in csv.DictReader(file)
            if record["check"] == "shear" and record["method"] != "*" and float(record["capacity"])
        }
    assert {method for *_, method in expected} == set(METHODS)
    assert capacities == pytest.approx(expected, rel=2e-5)


def test_foundation_beam_fails_only_with_size_effect():
    by_default, by_arakawa = (
        run_rccheck(FOUNDATION, "-f", "json", *arguments) for arguments in ((), ("--method", "arakawa-min"))
    )
    assert (by_default.exit_code, by_default.json["results"][0]["method"]) == (1, "jsce")
    assert (by_arakawa.exit_code, by_arakawa.json["results"][0]["in_range"]) == (2, False)


def test_compared_methods_are_informational_and_settings_override_file():
    column = make_member(checks__shear={"method": "aij-a", "compare": ["aij-long-term"]})
    assert {name: result.status for name, result in get_shear_results(column).items()} == {
        "aij-a": "pass",
        "aij-long-term": "info",
    }
    assert list(get_shear_results(column, methods=("niwa",), compare=("jsce",))) == ["niwa", "jsce"]
    assert len(get_shear_results(column, compare=("all",))) == 21


def test_terai_is_compared_with_warning_and_governs_only_if_strut_crushes():
    compared = get_shear_results(make_member(), compare=("terai",))["terai"]
    assert compared.capacity > 0
    assert "assumes more hoops than are provided" in compared.warnings[0]
    assert get_result(make_member(), "shear", methods=("terai",)).status == "unchecked"
    assert get_result(make_member(hoops__steel="KSS785"), "shear", methods=("terai",)).status == "pass"
    assert get_result(make_member(checks__shear={"method": "terai", "margin": 1}), "shear.margin").status == "unchecked"


def test_inapplicable_governing_method_leaves_demand_unchecked():
    result = get_result(make_member(loads=[{"N": -10, "V": 5, "M": 5}]), "shear", methods=("aij-a",))
    assert (result.status, result.capacity) == ("unchecked", None)
    assert "tension" in result.warnings[0]


def test_hoops_spaced_above_d_are_neglected_and_out_of_range():
    wide, no_hoops = (make_member(type="beam", hoops=hoops) for hoops in ({"bars": "2-D13@600", "steel": 295}, None))
    with_wide, without = (get_shear_results(beam, compare=("all",)) for beam in (wide, no_hoops))
    assert get_capacities(with_wide) == get_capacities(without)
    assert without["jsce"].in_range
    assert not with_wide["jsce"].in_range
    unlimited = make_member(type="beam", hoops__bars="2-D13@600", checks__shear={"limits": False})
    assert get_result(unlimited, "shear", methods=("jsce",)).values["Vs"] > 0


def test_partial_factors_motion_and_plastic_rotation_are_passed_to_formulas():
    default_results = get_shear_results(make_member(), compare=("all",))
    options = {"partial_factors": False, "motion": "I", "plastic_rotation": 0.02}
    modified_results = get_shear_results(make_member(checks__shear=options), compare=("all",))
    assert modified_results["aci-318-19"].capacity == pytest.approx(default_results["aci-318-19"].capacity / 0.75)
    assert modified_results["jra-seismic"].values["Vc"] == pytest.approx(
        default_results["jra-seismic"].values["Vc"] * 0.6 / 0.8
    )
    assert modified_results["aij-a"].values["nu"] == pytest.approx(0.55 * 0.7)


def test_explain_does_not_change_capacities():
    untraced, traced = (
        get_shear_results(make_member(), compare=("all",), explain=explain) for explain in (False, True)
    )
    assert get_capacities(untraced) == get_capacities(traced)


@given(
    depth=st.integers(300, 4000),
    fc=st.integers(15, 100),
    N=st.integers(-2000, 8000),
    ratios=st.lists(st.floats(1e-4, 0.03), min_size=2, max_size=2).map(sorted),
)
def test_auto_strength_is_monotonic_in_hoop_ratio(depth, fc, N, ratios):
    common = {"section__D": depth, "concrete__fc": fc, "clear_length": 6000, "loads": [{"N": N, "V": 100}]}
    lower_ratio_result, higher_ratio_result = (
        get_result(make_member(hoops={"ratio": ratio, "steel": 295}, **common), "shear", only=("shear",))
        for ratio in ratios
    )
    assert lower_ratio_result.capacity <= higher_ratio_result.capacity


def test_comparison_table_is_sorted_and_fits_80_columns():
    lines = run_rccheck(FOUNDATION, "--compare", "all").stdout.splitlines()
    start = next(i for i, line in enumerate(lines) if "by each method" in line) + 2
    table = [line[4:].split() for line in lines[start : start + 21]]
    assert {cells[0].rstrip("*") for cells in table} == set(METHODS)
    capacities = [float(cells[2].replace(",", "")) for cells in table]
    assert capacities == sorted(capacities)
    assert [line.split()[1] for line in lines[start : start + 21] if line.startswith("  >")] == ["jsce"]
    assert max(map(len, lines)) <= 80


def test_comparison_names_limits_and_prints_each_reason_once(tmp_path):
    file = tmp_path / "tension.yaml"
    file.write_text(
        "type: column\nconcrete: {fc: 21}\nsection: {b: 300, D: 300}\nclear_length: 3000\n"
        "main_bars: {steel: SD345, dt: 50, top: 4-D29, bottom: 4-D29}\n"
        "hoops: {bars: 4-D16@50, steel: KSS785}\nloads: [{N: -100, V: 50}]\n"
    )
    stdout = run_rccheck(file, "--compare", "all").stdout
    assert " ".join(stdout.split()).count("does not apply under axial tension") == 1
    assert "a/d, pw, fwy" in stdout
    assert "crushing" in stdout.split("ec2-2004")[1].split("governs")[0]
    assert max(len(line) for line in stdout.splitlines() if str(tmp_path) not in line) <= 80
