"""Tests of `curve --compare` and `curve --drift`, against an equivalent member and the check result."""

import pytest
from support import SAMPLES, run_rccheck

HIGH_STRENGTH_COLUMN = SAMPLES / "high-strength-column.yaml"


def write_edited_sample(tmp_path, old, new):
    path = tmp_path / "column.yaml"
    assert old in HIGH_STRENGTH_COLUMN.read_text()
    path.write_text(HIGH_STRENGTH_COLUMN.read_text().replace(old, new))
    return path


def test_comparison_curve_matches_member_with_elastic_plastic_bars(tmp_path):
    curves = run_rccheck("curve", HIGH_STRENGTH_COLUMN, "--compare", "elastic-plastic", "-f", "json").json["curves"]
    path = write_edited_sample(tmp_path, "model: menegotto-pinto, ", "")
    expected = run_rccheck("curve", path, "-f", "json").json["curves"]
    assert [curve["steel"] for curve in curves] == ["menegotto-pinto"] * 2 + ["elastic-plastic"] * 2
    assert [curve["moment"] for curve in curves[2:]] == [curve["moment"] for curve in expected]
    # As reported in the paper: nearly the same strength, reached at a larger curvature.
    assert curves[0]["peak_moment"] == pytest.approx(curves[2]["peak_moment"], rel=0.05)
    assert curves[0]["peak_curvature"] > 1.3 * curves[2]["peak_curvature"]


@pytest.mark.parametrize("flags", [(), ("--drift",), ("--interaction",)])
def test_every_format_names_comparison_law(flags):
    for format_name in ("plot", "csv", "svg"):
        result = run_rccheck("curve", HIGH_STRENGTH_COLUMN, "--compare", "elastic-plastic", "-f", format_name, *flags)
        assert (result.exit_code, "elastic-plastic" in result.stdout) == (0, True)


def test_drift_curve_ends_at_lumped_hinge_capacity(tmp_path):
    path = write_edited_sample(tmp_path, "M: 180}", "M: 180, drift: 1%}")
    report = run_rccheck(path, "--method", "moment-curvature", "--check", "section.drift", "-f", "json").json
    curves = run_rccheck("curve", path, "--drift", "-f", "json").json["curves"]
    for result, curve in zip(report["results"], curves, strict=True):
        assert curve["drift_capacity"] == pytest.approx(result["capacity"])
        assert curve["peak_shear"] == pytest.approx(max(curve["V"]), rel=1e-3)
    assert "drift, %" in run_rccheck("curve", path, "--drift").stdout


def test_invalid_drift_or_compare_request_reports_reason(tmp_path):
    for arguments, message in (
        ((write_edited_sample(tmp_path, "shear_span: 625", ""), "--drift"), "--drift needs a span"),
        ((SAMPLES / "column.yaml", "--compare", "menegotto-pinto"), "needs fu and strain_at_fu"),
        ((HIGH_STRENGTH_COLUMN, "--compare", "elastic"), "elastic-plastic"),
        ((HIGH_STRENGTH_COLUMN, "--drift", "--interaction"), "give one of"),
    ):
        result = run_rccheck("curve", *arguments)
        assert (result.exit_code, message in result.stderr) == (2, True), arguments
    assert "nothing to compare" in run_rccheck("curve", HIGH_STRENGTH_COLUMN, "--compare", "menegotto-pinto").stdout
