"""Extension test: a new member type requires one package and one ``TYPES`` entry.

The toy pad's bearing capacity is 0.5 × 24 × 500^2 = 3,000 kN.
"""

import jsonschema
import pytest
import yaml
from support import run_rccheck

from rccheck.design.spaces import SPACE_MODULES
from rccheck.members import TYPES
from rccheck.reports.formats import FORMATS


@pytest.fixture(autouse=True)
def register_pad_member_type(monkeypatch):
    monkeypatch.setitem(TYPES, "pad", "toys.pad")
    monkeypatch.setitem(SPACE_MODULES, "pad", "toys.pad.space")


@pytest.fixture
def pad_file(tmp_path):
    path = tmp_path / "pad.yaml"
    assert run_rccheck("init", "pad", "-o", path).exit_code == 0
    return path


def test_member_template_passes_check(pad_file):
    result = run_rccheck(pad_file, "-f", "json", "--check", "pad")
    (check_result,) = result.json["results"]
    assert result.exit_code == 0
    assert (check_result["check"], check_result["capacity"], check_result["ratio"]) == ("pad.bearing", 3000, 0.5)


def test_table_shows_result_and_calculation_steps(pad_file):
    output = " ".join(run_rccheck(pad_file, "--explain").stdout.split())
    assert "pad.bearing 1,500 3,000 kN 0.50 PASS half-fc" in output
    assert "0.5 × 24 × 500^2" in output
    assert "Made up for the tests" in output


@pytest.mark.parametrize(
    "name", [name for name, output_format in FORMATS.items() if not output_format.binary_description]
)
def test_every_text_format_reports_failure(pad_file, name):
    pad_file.write_text(pad_file.read_text().replace("1500", "4000"))
    result = run_rccheck(pad_file, "-f", name)
    assert result.exit_code == 1
    assert "pad.bearing" in result.stdout


def test_html_report_includes_drawing_inputs_and_method(pad_file):
    html = run_rccheck(pad_file, "-f", "html").stdout
    assert "<figcaption>A pad 500 mm square.</figcaption>" in html
    assert "side <b>500 mm</b>" in html
    assert 'id="pad.bearing-half-fc"' in html


def test_suggest_uses_search_space(pad_file):
    """4,000 kN needs a side of √(4,000,000 / 12) = 577 mm."""
    pad_file.write_text(pad_file.read_text().replace("1500", "4000"))
    (suggestion,) = run_rccheck(pad_file, "--suggest", "-f", "json").json["suggestions"]
    (change,) = suggestion["changes"]
    assert {"side", "600 mm"} <= set(change.values())


def test_unsupported_demand_is_an_input_error(pad_file):
    pad_file.write_text(pad_file.read_text().replace("N: 1500", "N: 1500, M: 10"))
    result = run_rccheck(pad_file)
    assert result.exit_code == 2
    assert "a pad has no check for M" in result.stderr


def test_csv_schedule_accepts_member_type(tmp_path):
    (tmp_path / "pads.csv").write_text("name,type,concrete.fc,side,load.N [kN]\nP2,pad,24,500,600\n")
    assert run_rccheck(tmp_path / "pads.csv", "-f", "json").json["results"][0]["ratio"] == 0.2


def test_schema_validates_member_type_keys(pad_file):
    validator, data = jsonschema.Draft202012Validator(run_rccheck("schema").json), yaml.safe_load(pad_file.read_text())
    assert validator.is_valid(data)
    assert not validator.is_valid(data | {"sides": 4})


def test_methods_command_lists_method_and_prints_formula():
    assert "half-fc" in run_rccheck("methods").stdout
    assert "Nb = 0.5·fc·s^2" in run_rccheck("methods", "half-fc").stdout
