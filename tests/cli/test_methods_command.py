"""Tests of ``rccheck methods``."""

from dataclasses import replace

import pytest
from support import run_rccheck

from rccheck.formulas.accuracy_records import describe_method_accuracy
from rccheck.formulas.method import Method
from rccheck.formulas.shear import METHODS
from rccheck.pipeline.catalogue import list_method_metadata


def get_methods_output(*arguments):
    result = run_rccheck("methods", *arguments)
    assert (result.exit_code, result.stderr) == (0, "")
    assert max(map(len, result.stdout.splitlines())) <= 80
    return " ".join(result.stdout.split())


def test_list_shows_basis_and_evidence_of_every_method():
    output = get_methods_output()
    for method in list_method_metadata():
        assert f"{method.name} {method.basis} [{method.evidence}]" in output


@pytest.mark.parametrize("method", list_method_metadata(), ids=lambda method: method.name)
def test_method_details_show_source_evidence_record_and_formula(method):
    output = get_methods_output(method.name, "--check", method.check)
    assert " ".join(method.source.split()) in output
    assert f"[{method.evidence}]" in output
    assert all(sentence in output for sentence in describe_method_accuracy(method.check, method.name))
    if isinstance(method, Method) and "section" not in method.check + method.name:
        assert "For a " in output


def test_inactive_limits_are_shown():
    output = get_methods_output("Arakawa-Min")
    assert "0.053·(100·pt)^0.23·(fc + 18)" in output
    assert all(limit in output for limit in ("min(pw, 0.012)", "min(fwy, 25·fc)", "min(σ0, 0.4·fc)"))


def test_alternative_formula_branches_are_shown():
    assert "d / 250" in get_methods_output("aci-318-19").split("without hoops:")[1]
    assert "1 + 4·M0 / Mu" in get_methods_output("jsce").split("in tension:")[1]
    assert "L/D below 1.5" in get_methods_output("aij-1999")


def test_displayed_formula_is_derived_from_implementation(monkeypatch):
    modified = replace(METHODS["niwa"], formula=lambda m, log: log.record_result("V", 0.123 * m.b * m.d))
    monkeypatch.setitem(METHODS, "niwa", modified)
    assert "V = 0.123·b·d" in get_methods_output("niwa")


def test_duplicate_method_name_lists_both_checks(monkeypatch):
    duplicates = [METHODS["niwa"], replace(METHODS["niwa"], check="other")]
    monkeypatch.setattr(
        "rccheck.cli.methods.list_method_metadata",
        lambda prefix="": [method for method in duplicates if method.check.startswith(prefix)],
    )
    assert all(f"niwa {check}" in get_methods_output("niwa") for check in ("shear", "other"))
    assert "niwa shear" not in get_methods_output("niwa", "--check", "other")


def test_auto_and_check_names_are_accepted():
    assert "reduced towards jsce" in get_methods_output("auto")
    results = run_rccheck("methods", "wall", "-f", "json").json["results"]
    assert {result["check"].split(".")[0] for result in results} == {"wall"}


def test_unknown_name_suggests_closest_match():
    result = run_rccheck("methods", "arakawa-mn")
    assert result.exit_code == 2
    assert "did you mean 'arakawa-min'" in result.stderr


def test_markdown_has_summary_and_range_of_each_method():
    rows = run_rccheck("methods", "shear", "-f", "markdown").stdout.splitlines()
    (row,) = (row for row in rows if row.startswith("| `arakawa-min` |"))
    assert "The lower bound of tests" in row
    assert "fc: 18 MPa to 60 MPa" in row
