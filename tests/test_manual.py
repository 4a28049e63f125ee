"""Tests that the README and the manual match the program's behaviour."""

import re
import shlex
import shutil

import pytest
from support import ROOT, SAMPLES, run_rccheck

PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").rglob("*.md"))]


def read_page(page):
    return page.read_text(encoding="utf-8")


def collect_code_blocks(language):
    return [
        pytest.param(body, id=f"{page.name}-{number}")
        for page in PAGES
        for number, (block_language, body) in enumerate(
            re.findall(r"^```(\w*)\n(.*?)^```", read_page(page), re.S | re.M)
        )
        if block_language == language
    ]


@pytest.fixture
def samples_directory(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path)


def test_readme_contains_sample_file():
    assert read_page(SAMPLES / "aci-column.yaml").split("\n", 1)[1] in read_page(ROOT / "README.md")


def test_readme_commands_have_expected_exit_codes(samples_directory):
    commands = re.findall(r"^rccheck (\S+ .*?) *#", read_page(ROOT / "README.md"), re.M)
    exit_codes = {command: run_rccheck(*shlex.split(command)).exit_code for command in commands}
    assert len(exit_codes) > 5
    assert exit_codes == {command: int("failing" in command) for command in commands}


@pytest.mark.parametrize("block", collect_code_blocks("python"))
def test_python_examples_run(block, samples_directory, capsys):
    exec(block, {})
    assert capsys.readouterr().out


def collect_anchors(page):
    headings = re.findall(r"^#+ (.*)", re.sub(r"^```.*?^```", "", read_page(page), flags=re.S | re.M), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", read_page(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in collect_anchors(target), link


def test_readme_links_to_every_page():
    readme = read_page(ROOT / "README.md")
    assert [page.name for page in (ROOT / "docs").glob("*.md") if f"(docs/{page.name})" not in readme] == []


def test_readme_figures_match_accuracy_page():
    def parse_accuracy_table(page, columns):
        rows = [line.strip("| ").split("|") for line in read_page(page).splitlines() if line.startswith("|")]
        check_rows = [row for row in rows if re.match(r"(Shear|Flexure|Ductility|Drift) of ", row[0])]
        return {row[0].split(",")[0].strip(): [row[index].strip() for index in columns] for row in check_rows}

    headline = parse_accuracy_table(ROOT / "README.md", (1, 2, 3))
    assert len(headline) == 6
    assert headline == parse_accuracy_table(ROOT / "docs" / "accuracy.md", (1, 4, 7))


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md"])
def test_paths_in_developer_docs_exist(page):
    paths = re.findall(r"`(\w+/[\w./]*)`", read_page(ROOT / page))
    assert len(paths) > 10
    assert [path for path in paths if not any((base / path).exists() for base in (ROOT, ROOT / "rccheck"))] == []
