"""CLI tests of ambiguous input and shorthand notation."""

import pytest
import yaml
from support import copy_with_changes, run_rccheck
from wall_and_joint_members import KNEE, WALL


@pytest.fixture
def write_member(tmp_path):
    def write_yaml(data):
        (path := tmp_path / "member.yaml").write_text(yaml.safe_dump(data), encoding="utf-8")
        return path

    return write_yaml


@pytest.mark.parametrize(
    "data",
    [
        copy_with_changes(main_bars__top="3-#10"),
        copy_with_changes(KNEE, main_bars__outer="2-#10"),
        copy_with_changes(WALL, columns__main_bars__top="3-#10"),
    ],
)
def test_every_member_type_reports_assumed_bar_size(write_member, data):
    notices = run_rccheck(write_member(data), "-f", "json").json["notices"]
    assert any("#10 as 32.3 mm" in notice["message"] for notice in notices)


@pytest.mark.parametrize("command", ["curve", "sweep"])
def test_study_commands_report_ambiguity(write_member, command):
    path = write_member(copy_with_changes(hoops__bars="φ8@20"))
    assert "20 mm or 20 cm" in run_rccheck(command, path, "-f", "json").stdout


def test_suggest_supports_shorthand_input(write_member):
    shorthand = copy_with_changes(section="450x450", concrete="Fc24", hoops="-", main_bars__top="2-D25+2-D22")
    result = run_rccheck(write_member(shorthand), "--suggest")
    assert result.exit_code == 1
    assert "hoops.bars" in result.stdout
