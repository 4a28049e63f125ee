"""Tests of the brief HTML report. Expected ratios and exit codes come from the JSON output for the same members."""

import json
import re
from html import unescape

import pytest
from exports import COLUMN_FORCES, COLUMN_MEMBER, build_pattern_table
from step_verification import WALL
from support import SAMPLES, copy_with_changes, make_member, run_rccheck

from rccheck.reports.formatting import format_ratio
from rccheck.reports.identity import identify_member


def run_check(members, *flags):
    return run_rccheck("-", *flags, stdin=json.dumps({"members": members}).encode())


def render_brief_report(members, *flags):
    return run_check(members, "-f", "html", "--brief", *flags).stdout


def extract_text(markup):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def extract_blocks(page):
    sections = re.findall(r'<section class="block".*?</section>', page, re.S)
    return {unescape(re.search(r"<h4>(.*?) <b", section)[1]): extract_text(section) for section in sections}


def make_column(name, *shears, **changes):
    loads = [{"name": f"L{number}", "N": 1000, "V": V, "M": 300} for number, V in enumerate(shears, 1)]
    return copy_with_changes(name=name, loads=loads, **changes)


BUILDING = [make_column("2F/C1", 100, 300), make_column("1F/C1", 2000, 100, 3000), make_column("2F/C2", 50), WALL]


def test_maximum_ratios_and_exit_code_match_json():
    actual, expected = run_check(BUILDING, "-f", "html", "--brief"), run_check(BUILDING, "-f", "json")
    member_blocks, max_ratios = extract_blocks(actual.stdout), {}
    for result in expected.json["results"]:
        key = result["member"], result["check"]
        max_ratios[key] = max(max_ratios.get(key, 0), result["ratio"] or 0)
    assert actual.exit_code == expected.exit_code == 1
    for (name, check), ratio in max_ratios.items():
        assert re.search(rf"{check} .*? {format_ratio(ratio)} (PASS|FAIL|info)", member_blocks[name])
    assert re.search(r"L3 1,000 3,000 300 3,000 \S+ kN \S+ FAIL 2✗", member_blocks["1F/C1"])


def test_members_are_grouped_by_storey_and_only_governing_ones_are_detailed():
    page = render_brief_report(BUILDING)
    assert list(extract_blocks(page)) == ["2F/C1", "2F/C2", "1F/C1", WALL["name"]]
    assert re.findall(r"<tr><th>([^<]+)<td", page.partition("<main")[0]) == ["2F", "1F", "No storey given"]
    assert re.findall(r"<article.*?<h2>(.*?) <b", page, re.S) == ["1F/C1", WALL["name"]]
    assert "shear under L3" in page
    assert set(re.findall(r'href="#(.*?)"', page)) <= set(re.findall(r'id="(.*?)"', page))


@pytest.mark.parametrize(
    ("name", "storey"), [("Story 3/B12", "Story 3"), ("2F/G1/end", "2F"), ("G1/start", ""), ("B30/60", "")]
)
def test_storey_is_parsed_from_member_name(name, storey):
    assert identify_member(make_member(name=name)).storey == storey


def test_non_governing_load_shows_out_of_range_warning():
    loads = [{"name": "big", "N": 1000, "V": 600, "M": 300}, {"name": "odd", "N": -900, "V": 5, "M": 5}]
    members = [copy_with_changes(loads=loads, checks__shear__method="arakawa-min")]
    results = [result for result in run_check(members, "-f", "json").json["results"] if result["check"] == "shear"]
    assert [result["in_range"] for result in results] == [True, False]
    page = render_brief_report(members)
    assert "1*" in extract_blocks(page)["C1"]
    range_warning = next(warning for warning in results[1]["warnings"] if warning.startswith("out of"))
    assert range_warning in extract_blocks(page)["C1"]
    assert "* out of range 1 member" in extract_text(render_brief_report([*members, copy_with_changes(name="C2")]))


def test_remark_of_non_governing_load_is_shown():
    loads = [{"name": "big", "M": 500}, {"name": "small", "M": 10, "M_far": 20}]
    assert "(small): this is the far end" in extract_blocks(render_brief_report([copy_with_changes(loads=loads)]))["C1"]


def test_failure_does_not_hide_unchecked_demand():
    page = render_brief_report([copy_with_changes(loads=[{"V": 5000, "M": 100}, {"name": "twist", "T": 200}])])
    assert re.search("FAIL C1 1 / 1 shear .* UNCHECKED C1 1 / 1 (coverage.)?torsion", extract_text(page))
    assert "torsion (twist):" in extract_blocks(page)["C1"]


def test_errors_and_skipped_checks_are_reported():
    members = [copy_with_changes(name="bad", concrete=None), copy_with_changes(name="idle", loads=None)]
    members += [copy_with_changes(name=f"C{number}", checks__shear=False) for number in range(3)]
    page = render_brief_report(members, "--check", "shear", "--check", "section.axial")
    assert all(
        expected in extract_text(page)
        for expected in ("concrete: is missing", "nothing to verify 1 member", "--check shear --check section.axial")
    )
    assert page.count("checks.shear: false: the check is turned off (C0, C1, C2)") == 1


def test_different_materials_with_same_name_are_numbered():
    member_blocks = extract_blocks(
        render_brief_report(
            [copy_with_changes(), copy_with_changes(name="C2", concrete__aggregate=10), copy_with_changes(name="C3")]
        )
    )
    assert ["30 MPa (2)" in block for block in member_blocks.values()] == [False, True, False]


@pytest.mark.usefixtures("toy_code")
def test_basis_and_combinations_appear_once():
    loads = [
        {"kind": kind, "at": station, "V": 10, "M": 20} for kind in ("dead", "live") for station in ("top", "foot")
    ]
    members = [copy_with_changes(name=f"C{number}", code="toy", loads=loads) for number in range(4)]
    header_text = extract_text(render_brief_report(members).split('id="basis"')[1].split("</section>")[0])
    for expected in ("The toy code of 2000", "anchorage", "SD390 grade"):
        assert header_text.count(expected) == 1
    assert "1.2D + 1.6L 4 / 4 1.2D 0 / 4" in header_text


def test_long_load_names_are_footnoted_and_max_min_variants_are_merged():
    names = [f"1.2D + 1.0L + 1.0RSX + 0.3RSY (N {bound}, M max) @ 2.8 m" for bound in ("max", "min")]
    loads = [{"name": names[0], "N": 900, "V": 5, "M": 5}, {"name": names[1], "V": 90}]
    page = render_brief_report([copy_with_changes(loads=loads)])
    assert [extract_blocks(page)["C1"].count(f"] {name}") for name in names] == [1, 1]
    assert re.findall(r"<li><span>([^<]*)</span> <i>", page) == ["1.2D + 1.0L + 1.0RSX + 0.3RSY"]


def test_block_size_is_independent_of_load_count():
    single_load_page, many_loads_page = (
        render_brief_report([make_column("C1", 900), make_column("C2", *[100] * count)]) for count in (1, 200)
    )
    assert len(extract_blocks(many_loads_page)["C2"]) == len(extract_blocks(single_load_page)["C2"])


def test_output_is_independent_of_worker_count():
    files = (SAMPLES / "failing", SAMPLES / "wall.yaml", "-f", "html", "--brief")
    assert run_rccheck(*files, "-j", "2").stdout_bytes == run_rccheck(*files, "-j", "1").stdout_bytes


def test_quiet_lists_all_members_but_only_failing_blocks():
    page = render_brief_report(BUILDING[:3], "--quiet")
    assert (list(extract_blocks(page)), "2F/C2" in page) == (["1F/C1"], True)


def test_names_are_escaped():
    name = '<script>"x"</script>\u202e'
    page = render_brief_report(
        [copy_with_changes(name=f"{name}/C1", notes=name, loads=[{"name": name, "V": 9000}, {"name": name}])]
    )
    assert "<script" not in page
    assert "\u202e" not in page


def test_errors_are_reported_without_valid_members():
    assert "concrete: is missing" in extract_text(render_brief_report([copy_with_changes(concrete=None)]))


@pytest.mark.parametrize("flags", [[], ["-f", "json"], ["-f", "html", "-v"]])
def test_brief_rejects_incompatible_flags(flags):
    result = run_check(BUILDING, "--brief", *flags)
    assert (result.exit_code, result.stdout, "--brief" in result.stderr) == (2, "", True)


def test_assumption_is_not_reported_as_cause_of_unchecked_status(tmp_path):
    forces_with_torsion = COLUMN_FORCES.replace("50,0,0,0", "50,0,50,0").replace(",U,Combination,", ",Dead,LinStatic,")
    (export := tmp_path / "e.csv").write_text(forces_with_torsion + build_pattern_table("Dead,Dead"))
    page = render_brief_report(
        [copy_with_changes(COLUMN_MEMBER, name="C1")], "--loads", str(export), "--code", "aij-2018"
    )
    block = re.search(r'<section class="block".*?</section>', page, re.S)[0]
    severe_warnings = " ".join(map(extract_text, re.findall(r'<li class="grave">.*', block)))
    assert ("torsion above the threshold" in severe_warnings, "first station" in severe_warnings) == (True, False)
    assert "first station" in extract_text(block)
