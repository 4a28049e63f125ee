"""Tests of ``--explain``, which parse the printed formulas and verify that they evaluate to the printed results."""

import re

import pytest
from rich.cells import cell_len
from step_verification import (
    evaluate_expression,
    get_example_members,
    get_explained_results,
    get_member_settings,
    matches_printed_value,
)
from support import SAMPLES, get_result, make_member, run_rccheck

from rccheck.members import list_member_types
from rccheck.pipeline.catalogue import list_method_metadata
from rccheck.pipeline.checking import check_member
from rccheck.reports.calculation.steps import Equation, build_calculation, find_method_metadata, iter_calculations
from rccheck.reports.calculation.substitution import iter_leaves
from rccheck.reports.terminal.explain import render_explanation
from rccheck.reports.terminal.text import render_lines
from rccheck.reports.view import DisplayOptions


def render_steps(result, width=5000, system="SI"):
    view = DisplayOptions(width=width)
    return render_lines(render_explanation(result, system, view), view)


def iter_substitutions(result):
    """Yield [symbol, formula, substituted formula, value] for each full equation printed for ``result``.

    A trailing note or verdict is removed.
    """
    for line in render_steps(result).split("\n\n    - ")[0].splitlines():
        sides = line.strip().split("  ")[0].split(" = ")
        if len(sides) == 4 and ";" not in line.strip().split("  ")[0]:
            yield sides


def parse_force_table(result):
    """Parse the printed force table of ``result`` into ``{row label: {column heading: value}}``."""
    lines = render_steps(result).splitlines()
    start = next(index for index, line in enumerate(lines) if line.split()[:2] == ["y", "ε"])
    headings_by_offset = {match.end(): match[0] for match in re.finditer(r"\S+", lines[start])}
    table = {}
    for line in lines[start + 2 :]:
        cells = [match for match in re.finditer(r"\S+", line) if match.end() in headings_by_offset]
        label = line[: cells[0].start()].strip()
        table[label] = {headings_by_offset[cell.end()]: float(cell[0].replace(",", "")) for cell in cells}
        if label == "applied":
            return table


def test_substitutions_evaluate_to_printed_results_for_all_methods():
    methods, checks = set(), set()
    for result in get_explained_results():
        for name, _, expression, printed_result in iter_substitutions(result):
            failure_details = result.method, name, expression, printed_result
            assert matches_printed_value(evaluate_expression(expression), printed_result), failure_details
            methods.add(id(find_method_metadata(result.check, result.method)))
            checks.add(result.check)
    uncovered = [(metadata.check, metadata.name) for metadata in list_method_metadata() if id(metadata) not in methods]
    # Results of "auto" name the method that it resolves to, and "none" only reports a check as unchecked.
    assert set(uncovered) == {("section.drift", "auto"), ("punching", "none"), ("seismic", "none")}
    # These checks never have a capacity to calculate.
    assert checks | {"coverage.torsion", "coverage.out_of_plane", "detailing.min_hoops"} >= {
        check.id for member_type in list_member_types() for check in member_type.checks
    }


def test_printed_value_comparison_detects_wrong_last_digit():
    assert matches_printed_value(evaluate_expression("0.85 × √(0.008447 × 295) × 600 × 468.125"), "376.9 kN")
    assert not matches_printed_value(evaluate_expression("0.85 × √(0.008447 × 295) × 600 × 468.125"), "376.8 kN")


def test_explain_does_not_change_results():
    baseline = [result for model, settings in get_member_settings() for result in check_member(model, settings).results]
    assert [result.as_dict() for result in get_explained_results()] == [result.as_dict() for result in baseline]


@pytest.mark.parametrize("reuse_steps", [False, True])
def test_symbols_match_their_last_printed_values(reuse_steps):
    results = get_explained_results()
    calculations = (
        iter_calculations(results, "SI") if reuse_steps else (build_calculation(result, "SI") for result in results)
    )
    mismatches = set()
    for result, calculation in zip(results, calculations, strict=True):
        printed_values = {}
        for line in (*calculation.inputs, *calculation.lines, calculation.ratio):
            if isinstance(line, Equation):
                for leaf in iter_leaves(line.formula) if line.formula else ():
                    if leaf.name and not (
                        leaf.name in printed_values and matches_printed_value(leaf.value, printed_values[leaf.name])
                    ):
                        mismatches.add((result.check, result.method, line.name, leaf.name))
                printed_values[line.name] = " ".join(line.results[0])
    assert not mismatches


def test_steps_wrap_to_80_columns_without_losing_text():
    for result in get_explained_results()[::3]:
        wrapped_text = render_steps(result, 80, "US")
        assert max(map(cell_len, wrapped_text.splitlines())) <= 80
        assert "".join(wrapped_text.split()) == "".join(render_steps(result, system="US").split())


def test_step_shows_symbol_formula_values_and_result():
    # 7 × 535 / 8 = 468.125
    text = render_steps(get_result(make_member(), "shear", explain=True))
    assert "j = 7·d / 8 = 7 × 535 / 8 = 468.1 mm  (lever arm)" in text


def test_results_are_also_shown_in_display_units():
    assert "= 468.1 mm = 46.81 cm" in render_steps(get_result(make_member(), "shear", explain=True), system="kgf")


def test_unused_inputs_are_omitted():
    result = get_result(make_member(), "shear", explain=True)
    assert "da" in [step.name for step in result._steps]
    assert "aggregate" not in render_steps(result)


def test_explanation_states_limits_ranges_source_and_test_record():
    text = render_steps(get_result(make_member(concrete__fc=70, clear_length=9000), "shear", explain=True))
    assert "(a/d)′ = min(a/d, 3) = min(8.411, 3) = 3" in text
    assert "- limit: a/d = 8.411 is limited to 3" in text
    assert "* out of range: fc = 70 MPa" in text
    assert "PASS*" in text
    assert re.search(r"Source: +Arakawa.*\n +Evidence: .*\n +In tests: Overestimated", text)


def test_check_cites_method_reused_from_another_check():
    members = get_example_members()
    assert "Arakawa" in render_steps(get_result(members["column"], "shear.margin", explain=True))
    assert "Plane sections" in render_steps(get_result(members["knee"], "knee_joint.closing", explain=True))


def test_axial_check_omits_flexure_test_record():
    assert "in flexure" not in render_steps(get_result(make_member(), "section.axial", explain=True))


def test_marginal_failure_ratio_is_not_rounded_to_one():
    capacity = get_result(make_member(), "shear").capacity
    result = get_result(make_member(loads=[{"N": 1800, "V": capacity * 1.000002, "M": 620}]), "shear", explain=True)
    assert "= 1.000002  FAIL" in render_steps(result)


def test_unchecked_result_states_reason():
    tension_member = make_member(loads=[{"N": -300, "V": 100}], checks__shear__method="niwa")
    text = render_steps(get_result(tension_member, "shear", explain=True))
    assert "UNCHECKED" in text
    assert "does not apply under axial tension" in text


@pytest.mark.parametrize("member_key", ["column", "circular", "confined", "tube", "tee", "tension"])
def test_force_table_cells_and_sums_are_consistent(member_key):
    result = get_result(get_example_members()[member_key], "section.flexure", explain=True, is_nominal=True)
    step_values = {step.name: step.value for step in result._steps}
    table = parse_force_table(result)
    total, applied = table.pop("sum"), table.pop("applied")
    for cells in table.values():
        stress = cells["σs"] - cells["σc"] if "σs" in cells else cells["σc"]
        assert cells["F"] == pytest.approx(cells["A"] * stress / 1e3, rel=2e-4, abs=0.1)
        assert cells["M"] == pytest.approx(cells["F"] * (step_values["yg"] - cells["y"]) / 1e3, rel=1e-3, abs=0.1)
        if "ε" in cells:
            strain = step_values["epsilon_top"] - step_values["phi"] * cells["y"]
            assert cells["ε"] == pytest.approx(100 * strain, abs=2e-3)
            assert abs(cells["σs"]) == pytest.approx(min(205000 * abs(strain), step_values["fy"]), abs=1)
    assert sum(cells["F"] for cells in table.values()) == pytest.approx(total["F"], abs=0.7)
    assert sum(cells["M"] for cells in table.values()) == pytest.approx(total["M"], abs=0.7)
    assert total["F"] == applied["F"] == get_example_members()[member_key].loads[0].N / 1e3
    factor = get_example_members()[member_key].checks.section.safety_factor
    assert total["M"] == pytest.approx(result.capacity * factor, abs=0.06)


def test_ring_of_24_bars_has_13_table_rows():
    table = parse_force_table(get_result(get_example_members()["circular"], "section.flexure", explain=True))
    assert [label for label in table if label.startswith("bars")] == [f"bars {n}" for n in range(1, 14)]


def test_explain_covers_governing_loads_or_all_if_verbose():
    def get_explained_loads(*flags):
        return re.findall(r"^  shear under (.*), by", run_rccheck(SAMPLES / "column.yaml", *flags).stdout, re.M)

    assert get_explained_loads() == []
    assert get_explained_loads("--explain") == ["seismic X-"]
    assert get_explained_loads("--explain", "--verbose") == ["seismic X+", "seismic X-"]
