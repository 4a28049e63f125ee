"""The ``design`` command. Each output file is judged by checking it."""

import re

import openpyxl
import pytest
import yaml
from support import SAMPLES, run_rccheck

EXPORT = SAMPLES / "exports" / "model.csv"
BEAMS = """\
# Level 2
defaults:
  type: beam
  code: aci-318-19
  concrete: {fc: 28}   # cylinder strength
  steel: Grade 420
  cover: 40
  bracing: braced
  panel: {thickness: 200}
  clear_length: 5000
  support: interior_span
  hoops: {bars: auto}
members:
  - name: B1
    section: 300x600
    main_bars:
      top: 4-T25       # typed
      bottom: auto     # lapped
    loads: [{M: 200.50, V: 60}]

  - {name: B2, section: 250x450, main_bars: {top: auto, bottom: auto}, loads: [{M: 170, V: 60}]}
"""
SCHEDULE = [
    ["name", "type", "code", "concrete.fc", "section", "clear_length", "support"],
    ["main_bars.steel", "main_bars.cover", "main_bars.top", "main_bars.bottom", "main_bars.side"],
    ["hoops.bars", "hoops.steel", "load.M", "load.V"],
]
SCHEDULE_ROW = ["B1", "beam", "aci-318-19", 28, "250x600", 5000, "interior_span", 420, 40, *["auto"] * 4, 420, 420, 100]


def design_text(directory, text, *flags, suffix=".yaml"):
    (path := directory / f"input{suffix}").write_bytes(text.encode())
    return run_rccheck("design", path, "-o", output := directory / f"bars{suffix}", *flags), output


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_output_passes_and_keeps_other_lines(tmp_path, newline):
    result, output = design_text(tmp_path, BEAMS.replace("\n", newline))
    assert (result.exit_code, run_rccheck(output).exit_code) == (0, 0)
    text = output.read_bytes().decode()
    assert "auto" not in text
    assert re.search(r"bottom: \S.*     # lapped", text)
    lines = iter(text.split(newline))
    assert all("auto" in line or line in lines for line in BEAMS.splitlines())


def test_check_refuses_auto_and_design_refuses_existing_output(tmp_path):
    _, output = design_text(tmp_path, BEAMS)
    result = run_rccheck(tmp_path / "input.yaml")
    assert (result.exit_code, "rccheck design" in result.stderr) == (2, True)
    assert run_rccheck("design", tmp_path / "input.yaml", "-o", output).exit_code == 2


def test_blocked_member_keeps_auto_and_its_smallest_section_can_be_designed(tmp_path):
    text = BEAMS.replace("250x450", "200x300")
    result, output = design_text(tmp_path, text, "-f", "json")
    first, second = result.json["designs"]
    assert (result.exit_code, first["status"], second["status"]) == (1, "designed", "blocked")
    assert second["check"]
    assert output.read_text().count("auto") == 3
    output.unlink()
    size = "{b:g}x{D:g}".format(**second["smallest_section"])
    assert design_text(tmp_path, text.replace("200x300", size))[0].exit_code == 0


def test_members_that_share_an_anchor_get_their_own_bars(tmp_path):
    text = BEAMS.replace("main_bars:\n      top: 4-T25 ", "main_bars: &bars\n      top: auto ")
    result, output = design_text(tmp_path, text.replace("{top: auto, bottom: auto}", "*bars"))
    assert (result.exit_code, run_rccheck(output).exit_code) == (0, 0)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_schedule_is_written_in_its_format(tmp_path, suffix):
    rows, path = [[header for part in SCHEDULE for header in part], SCHEDULE_ROW], tmp_path / f"input{suffix}"
    if suffix == ".csv":
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    else:
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        workbook.save(path)
    result = run_rccheck("design", path, "-o", output := tmp_path / f"bars{suffix}")
    assert (result.exit_code, "row_spacing" in result.stdout) == (0, True), result.stderr
    assert run_rccheck(output).exit_code == 0


def test_invalid_options_are_located(tmp_path):
    text = BEAMS.replace("  cover: 40", "  cover:\n  design: {bar_sizes: [T16, 4-T20], max_utilization: 1.2}")
    result, output = design_text(tmp_path, text, "-f", "json")
    fields = {error["field"]: error["line"] for error in result.json["errors"]}
    assert fields == {"main_bars.cover": 7, "design.bar_sizes": 8, "design.max_utilization": 8}
    assert (result.exit_code, output.exists()) == (2, False)


def test_imported_export_is_designed_in_zones(tmp_path):
    run_rccheck("import", EXPORT, "--code", "aci-318-19", "-o", template := tmp_path / "sections.yaml")
    values = {"system": "ordinary", "steel": "Grade 420", "cover": "40", "bracing": "braced"}
    text = re.sub(
        r"(?m)^( +)(\w+): +#", lambda match: f"{match[1]}{match[2]}: {values[match[2]]} #", template.read_text()
    )
    result, output = design_text(tmp_path, text, "--loads", EXPORT, "--zones")
    assert (result.exit_code, run_rccheck(output, "--loads", EXPORT).exit_code) == (0, 0), result.stdout
    _, *zones = yaml.safe_load(output.read_text())["members"]
    assert [zone["name"] for zone in zones] == ["G350x650/start", "G350x650/centre", "G350x650/end"]
    for face in ("top", "bottom"):
        assert len({re.search(r"\b(?:[2-9]|\d\d)-(T\d+)", str(zone["main_bars"][face]))[1] for zone in zones}) == 1
