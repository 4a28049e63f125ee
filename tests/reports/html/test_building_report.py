"""Tests of the parts of the HTML report that cover a building. Expected results come from the JSON of the same run."""

import base64
import hashlib
import html
import json
import os
import re
import shutil
import subprocess

import pytest
from aij_members import BEAM, COLUMN
from support import SAMPLES, copy_with_changes, run_rccheck

from rccheck.cli import check_runner

MODEL = (SAMPLES / "stbridge/office.stb", "--loads", SAMPLES / "stbridge/office-actions.csv", "--code", "aij-2018")
PROJECT = "project: {name: A & B <east>, number: 0042, date: 2027-01-08, revision: 1.10}\n"
BUILDING = [
    copy_with_changes(BEAM, name="2F/G10"),
    copy_with_changes(BEAM, name="2F/G2", main_bars__top="2-D25"),
    copy_with_changes(BEAM, name="1F/G1", hoops__bars="4-D16@600", waive={"bond": "tested"}),
]


def render_page(members, *flags):
    return run_rccheck("-", "-f", "html", *flags, stdin=json.dumps({"members": members}).encode()).stdout


def extract_text(page, part=None):
    """Return the text of the part of ``page`` that has the ID ``part``, or of the first page."""
    markup = page.split(f'id="{part or "summary"}">')[1].split('<section class="part"')[0]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


@pytest.fixture(scope="module")
def building_page():
    return render_page(BUILDING, "--brief")


@pytest.fixture(scope="module")
def model_page():
    return run_rccheck(*MODEL, "-f", "html", "--brief", "--lang", "ja").stdout


def test_first_page_says_what_must_change(building_page):
    results = run_rccheck("-", "-f", "json", stdin=json.dumps({"members": BUILDING}).encode()).json["results"]
    flexure = max((row for row in results if row["check"] == "section.flexure"), key=lambda row: row["ratio"])
    text = extract_text(building_page)
    expected_texts = (
        "FAIL 2 members PASS 1 member",
        f"FAIL 2F/G2 1 / 1 section.flexure {flexure['ratio']:.2f} required at least 320 kN·m, provided",
        "FAIL 1F/G1 1 / 1 detailing.hoop_spacing 1.14 the hoop spacing: required at most 525 mm, provided 600 mm",
        f"Detailing beam beam 2F {flexure['ratio']:.2f}",
        "waived: bond: tested",
        "Not covered: fire",
    )
    positions = list(map(text.index, expected_texts))
    assert positions == sorted(positions)
    assert re.search(r"1F 0\.\d\d 1\.14", text), "a detailing failure must not colour the strength"


def test_findings_beyond_the_first_page_follow_it():
    loads = [[{"duration": "long", "V": 10, "M": -500 - 10 * number}] for number in range(14)]
    page = render_page([BEAM | {"name": f"G{index}", "loads": rows} for index, rows in enumerate(loads)], "--brief")
    named = [set(re.findall(r"G\d+", extract_text(page, part))) for part in (None, "findings")]
    assert named[0] >= {f"G{index}" for index in range(2, 14)}
    assert named[1] >= {"G0", "G1"}


@pytest.mark.parametrize("flags", [[], ["--brief"]])
def test_project_fills_title_block_and_page_header_as_typed(tmp_path, flags):
    (project := tmp_path / "project.yaml").write_text(PROJECT)
    shutil.copy(SAMPLES / "joint.yaml", tmp_path)
    page = run_rccheck(tmp_path, "-f", "html", *flags).stdout
    assert "Project A & B <east> Project number 0042 Client" in extract_text(page)
    assert "Date 2027-01-08 Revision 1.10" in extract_text(page)
    assert re.search(r'@top-right \{ content: "A[^"<]*east[^"<]*" " \| " "0042"', page)
    assert hashlib.sha256(project.read_bytes()).hexdigest() in extract_text(page, "inputs")


@pytest.mark.parametrize(
    ("project", "message"),
    [("{nmae: A}", "1:11: project.nmae: unknown key; did you mean 'name'"), ("{name: [A]}", "text"), ("A", "mapping")],
)
def test_bad_project_is_located(project, message):
    result = run_rccheck("-", stdin=f"project: {project}\nmembers: [{json.dumps(BEAM)}]".encode())
    assert (result.exit_code, message in result.stderr) == (2, True)


def test_large_run_is_brief_unless_steps_are_requested(monkeypatch):
    monkeypatch.setattr(check_runner, "MAX_FULL_REPORT_MEMBERS", 1)
    assert [render_page(BUILDING[:2], *flags).count("<article") for flags in ([], ["--explain"])] == [1, 2]


def test_japanese_report_has_its_parts_and_notation(model_page):
    contents = re.findall(r'<li><a href="#\w+">(.*?)</a>', model_page.split("<nav")[1].split("</nav>")[0])
    assert {"計算条件", "伏図", "断面リスト", "断面算定表（長期・短期）"} <= set(contents)
    assert set(re.findall(r'href="#(.*?)"', model_page)) <= set(re.findall(r'id="(.*?)"', model_page))
    assert "2F/G1/5/start (Y1通り X1-X2間)" in extract_text(model_page, "members")
    assert re.findall(r"<figcaption>(\w+) 伏図", model_page) == ["RF", "2F", "1F"]
    assert ("MPa" in model_page, '<th class="n">Q<br>' in model_page, "規定値" in model_page) == (False, True, True)


def test_allowable_stresses_replace_the_solver_parameters(model_page):
    """The values are those of AIJ article 6 for Fc24, SD295 and SD345."""
    text = extract_text(model_page, "basis")
    assert "Fc = 24 N/mm² 圧縮 8 16 せん断 0.73 1.095 付着（上端筋） 1.54 2.31 付着（その他の鉄筋） 2.31 3.465" in text
    assert "SD295 せん断補強 195 295 鉄筋 SD345 引張および圧縮（最大径 D22） 215 345" in text
    assert "strain_at_fu" not in model_page


def test_source_and_recalled_values_are_stated_once():
    page = html.unescape(render_page([BEAM]))
    basis = extract_text(page, "basis")
    for statement in ("and not with the standard's text", "0.4% for wall bars: recalled"):
        assert (page.count(statement), statement in basis) == (1, True)


def test_key_plan_colours_each_girder_by_its_governing_part(model_page):
    results = run_rccheck(*MODEL, "-f", "json").json["results"]
    rows = [row for row in results if row["member"].startswith("2F/G1/5/") and not row["check"].startswith("detail")]
    ratio = max(row["ratio"] or 0 for row in rows)
    (girder,) = re.findall(r"<title>2F/G1/5/.*?</a>", model_page)
    assert f"G1 {ratio:.2f}" in girder
    assert f'class="span u-{(ratio > 0.5) + (ratio > 0.8)}"' in girder


def test_durations_are_side_by_side_by_position_with_named_actions():
    actions = [
        {"name": name, "kind": kind, "at": station, "N": N, "V": V, "M": M * factor}
        for station, factor in (("bottom", 1), ("top", 2))
        for name, kind, N, V, M in (
            ("DL", "dead", 900, 10, 20),
            ("EX", "seismic", 0, 90, 100),
            ("EY", "seismic", 0, 5, 5),
        )
    ]
    text = extract_text(render_page([COLUMN | {"loads": actions}], "--brief"), "durations")
    top, base = text.split("column top")[1].split("column base")
    # at = 4 × 506.7 mm², and α = 4 / (M / (V d) + 1) is limited to at least 1.
    assert re.search(r"shear kN G 2,027 0\.64 0\.42 1\.00 10\.0 .*? G \+ EX [\d,. ]+ 100\.0 ", top)
    assert re.search(r"section.flexure kN·m G 40\.0 .*? G \+ EX 240\.0 ", top)
    # The shear at the base implies 100 × 3 − 120 kN·m at the other end.
    assert re.search(r"section.flexure kN·m G 20\.0 .*? G \+ EX, far end 180\.0 ", base)


def test_only_seismic_action_is_named_too(model_page):
    assert set(re.findall(r"G \+ P [+-] (\w+)", model_page)) == {"KX", "KY"}


INTERACTION_SCRIPT = """
const log = [], selects = document.querySelectorAll("#filters select");
const record = () => log.push([...document.getElementById("member-list").tBodies]
  .filter(row => row.checkVisibility()).map(row => row.querySelector("a").textContent).join());
function select(index, label) {
  selects[index].selectedIndex = [...selects[index].options].findIndex(option => option.text === label);
  selects[index].dispatchEvent(new Event("change", {bubbles: true}));
  record();
}
function sort(label) {
  [...document.querySelectorAll("#member-list button")].find(button => button.textContent === label).click();
  record();
}
sort("Member"); sort("Member"); sort("flexure");
select(0, "FAIL"); select(3, "detailing.hoop_spacing"); select(0, "all"); select(1, "2F"); select(2, "2F/G10");
document.title = JSON.stringify(log);
"""


def run_browser(directory, page, *arguments):
    program = shutil.which("chromium") or pytest.skip("Chromium is not installed")
    (path := directory / "report.html").write_text(page, "utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update", f"--user-data-dir={directory / 'user'}"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    return subprocess.run([program, *flags, *arguments, path.as_uri()], capture_output=True, check=True, timeout=120)


def test_member_list_is_sorted_and_filtered_in_a_browser(tmp_path, building_page):
    digest = base64.b64encode(hashlib.sha256(INTERACTION_SCRIPT.encode()).digest()).decode()
    page = building_page.replace("script-src ", f"script-src 'sha256-{digest}' ")
    page = page.replace("</body>", f"<script>{INTERACTION_SCRIPT}</script></body>")
    title = re.search(r"<title>(.*?)</title>", run_browser(tmp_path, page, "--dump-dom").stdout.decode())[1]
    assert json.loads(title) == [
        "1F/G1,2F/G2,2F/G10",
        "2F/G10,2F/G2,1F/G1",
        "2F/G2,2F/G10,1F/G1",
        "2F/G2,1F/G1",
        "1F/G1",
        "2F/G2,2F/G10,1F/G1",
        "2F/G2,2F/G10",
        "2F/G10",
    ]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_report_prints_without_scripts_with_the_project_on_every_page(tmp_path):
    document = f"{PROJECT}members: {json.dumps(BUILDING)}"
    page = run_rccheck("-", "-f", "html", "--brief", stdin=document.encode()).stdout
    page = re.sub("script-src '[^']*'", "script-src 'none'", page)
    run_browser(tmp_path, page, "--no-pdf-header-footer", f"--print-to-pdf={tmp_path / 'report.pdf'}")
    text = subprocess.run(["pdftotext", "-layout", tmp_path / "report.pdf", "-"], capture_output=True, text=True).stdout
    pages = text.split("\f")[:-1]
    assert ("What must change" in pages[0], "Not covered" in pages[0], "Contents" in pages[1]) == (True, True, True)
    assert all("A & B <east> | 0042" in page for page in pages)
    assert any(all(name in page for name in ("2. Member list", "2F/G10", "2F/G2", "1F/G1")) for page in pages)
