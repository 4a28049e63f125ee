"""The default drift method and the size factor, against hand calculations from the manual."""

import pytest
from support import get_result, get_results, make_member, run_rccheck
from wall_and_joint_members import has_warning

LARGE_COLUMN = {
    "section": {"b": 900, "D": 900},
    "main_bars": {"steel": "SD390", "dt": 80, "top": "6-D32", "bottom": "6-D32", "side": "8-D32"},
    "hoops": {"bars": "6-D16@100", "steel": "SD295"},
    "clear_length": 4500,
}
CIRCULAR_COLUMN = {
    "section": {"diameter": 500},
    "main_bars": {"steel": "SD345", "dt": 50, "ring": "12-D19"},
    "hoops": {"bars": "2-D10@150", "steel": "SD345"},
    "clear_length": 3000,
}


def check_column(check="section.drift", N=1800, methods=(), **changes):
    column = make_member(loads=[{"N": N, "drift": "1/100", "ductility": 2}], **changes)
    return get_result(column, check, only=(check,), methods=methods)


def test_drift_depends_on_hoops_and_span_without_axial_or_shear_limit():
    drift = check_column(N=0, hoops={"ratio": 0.0036, "steel": 785}, shear_span=2400)
    assert drift.values["Vsu"] > 1.5 * drift.values["Vmu"]
    assert (drift.method, drift.basis, drift.in_range) == ("hoop-span", "lower-bound", True)
    assert drift.capacity == pytest.approx(0.14 * 0.06 * 2.828427)
    assert not drift.warnings


@pytest.mark.parametrize("limits", [True, False])
def test_low_shear_strength_and_p_delta_both_reduce_drift(limits):
    drift = check_column(hoops={"ratio": 0.0016, "steel": 295}, checks__section__limits=limits)
    Vsu, Vmu = drift.values["Vsu"], drift.values["Vmu"]
    hinge = 0.14 * 0.04 * 1.681793 * (Vsu / (1.5 * Vmu)) ** 0.5
    assert Vsu < Vmu
    assert 1 / drift.capacity == pytest.approx(1 / hinge + 1800 / (0.2 * Vmu))


def test_default_drift_is_limited_to_en1998_3_design_value():
    heavy = {"N": 0, "hoops": {"ratio": 0.02, "steel": 295}, "shear_span": 3000}
    assert check_column(**heavy).capacity == check_column(**heavy, methods=("en1998-3",)).capacity
    assert has_warning(check_column(**heavy), "no confinement is counted")


def test_circular_section_is_in_range_and_includes_hoops():
    drift = check_column(N=0, **CIRCULAR_COLUMN)
    side = 443.113
    shear = min(1, drift.values["Vsu"] / (1.5 * drift.values["Vmu"])) ** 0.5
    hinge = 0.14 * 1.5 * (142.66 / (side * 150)) ** 0.5 * (1500 / side) ** 0.75 * shear
    assert drift.values["theta"] == pytest.approx(hinge, rel=1e-4)
    assert drift.in_range
    assert not check_column("ductility", **CIRCULAR_COLUMN).in_range
    assert not check_column(methods=("en1998-3-calibrated",), **CIRCULAR_COLUMN).in_range


def test_size_factor_of_circular_section_uses_diameter():
    drift = check_column(**CIRCULAR_COLUMN | {"section": {"diameter": 650}})
    assert drift.values["kD"] == pytest.approx(0.984247)


def test_tension_with_zero_shear_strength_fails():
    drift = check_column(N=-2000, hoops=None)
    assert drift.status == "fail"
    assert not drift.in_range


def test_large_confined_column_passes_strict():
    loads = [{"N": 4000, "V": 900, "M": 2000, "ductility": 2, "drift": "1/100"}]
    results = {result.check: result for result in get_results(make_member(**LARGE_COLUMN, loads=loads), strict=True)}
    assert {(result.status, result.in_range) for result in results.values()} == {("pass", True)}
    assert "shear.margin" in results
    for check in ("ductility", "section.drift"):
        assert results[check].values["kD"] == pytest.approx(0.907343)
        assert has_warning(results[check], "not a tested result")


def test_explicit_ductility_method_omits_size_factor_and_keeps_range():
    auto, explicit = (
        check_column("ductility", methods=(name,), **LARGE_COLUMN) for name in ("auto", "en1998-3-calibrated")
    )
    assert (auto.method, auto.values["formula"]) == ("auto", "en1998-3-calibrated")
    assert auto.capacity == pytest.approx(0.907343 * explicit.capacity)
    assert (auto.in_range, explicit.in_range) == (True, False)


@pytest.mark.parametrize("check", ["ductility", "section.drift"])
def test_depth_above_largest_specimen_is_flagged(check):
    assert has_warning(check_column(check, **LARGE_COLUMN | {"section": {"b": 900, "D": 1600}}), "D = 1,600 mm")


def test_methods_command_lists_drift_methods_and_every_auto_method():
    def list_methods(*arguments):
        return [
            (entry["check"], entry["method"])
            for entry in run_rccheck("methods", *arguments, "-f", "json").json["results"]
        ]

    names = ["auto", "en1998-3", "en1998-3-calibrated", "hoop-span", "moment-curvature"]
    assert list_methods("--check", "section.drift") == [("section.drift", name) for name in names]
    assert list_methods("section.drift") == list_methods("--check", "section.drift")
    assert [check for check, _ in list_methods("auto")] == ["shear", "ductility", "section.drift", "wall.shear"]


def test_auto_flags_circular_pier_within_machida_range():
    ring = {"steel": "SD345", "dt": 50, "ring": "16-D19"}
    pier = CIRCULAR_COLUMN | {"main_bars": ring, "clear_length": 4000, "hoops": {"ratio": 0.002, "steel": 345}}
    ductility = check_column("ductility", N=200, **pier)
    assert (ductility.method, ductility.in_range) == ("machida", False)
    assert check_column("ductility", N=200, methods=("machida",), **pier).in_range


@pytest.mark.parametrize(
    ("file", "name", "expected"),
    [("columns-aci369", "Ousalem D13", 0.00783), ("columns-round", "Ang et al. 1985 No. 13", 0.01888)],
)
def test_laboratory_columns_match_independent_implementation(shared_directory, tmp_path, file, name, expected):
    header, *lines = (shared_directory / "labdata" / f"{file}.csv").read_text(encoding="utf-8").splitlines()
    (line,) = (candidate for candidate in lines if candidate.startswith(name))
    (path := tmp_path / "one.csv").write_text(f"{header}\n{line}\n", encoding="utf-8")
    result = run_rccheck("accuracy", path, "--check", "section.drift", "--method", "auto", "--each", "-f", "json")
    assert result.json["tests"][0]["calculated"] == pytest.approx(expected, rel=1e-3)
