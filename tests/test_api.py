import pickle

import pytest
from support import SAMPLES, run_rccheck

import rccheck as api

COLUMN = SAMPLES / "column.yaml"


def test_package_exports_public_api():
    assert api.__all__ == ["InputError", "check", "load", "moment_curvature", "moment_curvatures"]
    assert all(callable(getattr(api, name)) for name in api.__all__)


def test_paths_and_loaded_members_match_cli_results():
    expected = run_rccheck(COLUMN, "-f", "json").json
    (member,) = api.load(COLUMN)
    assert (member.name, member.type) == ("2C1", "column")
    for source in (COLUMN, str(COLUMN), [COLUMN], member, [member]):
        report = api.check(source)
        assert [result.as_dict() for result in report.results] == expected["results"]
        assert (report.summary, report.exit_code) == (expected["summary"], 0)


def test_checks_are_selected_by_prefix():
    results = api.check(COLUMN, checks="section").results
    assert {result.check for result in results} == {"section.axial", "section.flexure"}
    with pytest.raises(ValueError, match="unknown check"):
        api.check(COLUMN, checks=["twisting"])


def test_load_raises_the_errors_that_check_reports(tmp_path):
    (invalid_path := tmp_path / "bad.yaml").write_text(COLUMN.read_text().replace("fc: 30", "fc: 300"))
    with pytest.raises(api.InputError, match=r"bad\.yaml:4:16: concrete\.fc") as exc_info:
        api.load(invalid_path)
    report = api.check([invalid_path, COLUMN])
    assert (report.errors, report.exit_code, len(report.results)) == (exc_info.value.problems, 2, 7)
    (error,) = pickle.loads(pickle.dumps(exc_info.value)).problems
    assert (error.file, error.line, error.column, error.field) == (invalid_path.as_posix(), 4, 16, "concrete.fc")


def test_loaded_members_retain_read_notices(tmp_path):
    text = (SAMPLES / "exports/sections.yaml").read_text("utf-8")
    (path := tmp_path / "columns.yaml").write_text(text[: text.index("  - name: G350x650")], "utf-8")
    export = SAMPLES / "exports/model.csv"
    from_path = api.check(path, loads=export, strict=True)
    from_members = api.check(api.load(path, loads=export), strict=True)
    assert from_path.summary["frames_left_out"] > 0
    assert from_members.exit_code == 2
    assert (from_members.summary, from_members.notices) == (from_path.summary, from_path.notices)


def test_loaded_columns_in_tension_produce_sign_notice():
    report = api.check(api.load(COLUMN, compression="negative"))
    assert any("mostly in tension" in notice.message for notice in report.notices)
