"""End-to-end tests of ``--lang ja``. The expected terms are from the AIJ standard."""

import html
import os
import pickle
import re
import subprocess
import sys
from functools import cache
from itertools import product

import catalogues
import pytest
import yaml
from rich.cells import cell_len
from step_verification import get_explained_results
from support import ROOT, SAMPLES, copy_with_changes, run_rccheck

from rccheck.core.locale import LOCALE_DIRECTORY, use_language
from rccheck.core.messages import Message, PluralMessage, Term, join_with_commas, translate
from rccheck.reports.terminal.explain import render_explanation
from rccheck.reports.terminal.text import render_lines, wrap_text
from rccheck.reports.view import DisplayOptions

MODEL_ARGUMENTS = (
    "samples/stbridge/office.stb",
    "--loads",
    "samples/stbridge/office-actions.csv",
    "--code",
    "aij-2018",
)
RUN_ARGUMENTS = {
    "samples": ("samples",),
    "failing": ("samples/failing", "--suggest", "--strict", "--compare", "all"),
    "model": MODEL_ARGUMENTS,
    "export": ("samples/exports/sections.yaml", "--loads", "samples/exports/model.csv"),
}
FORMAT_ARGUMENTS = {
    "table": ("--explain",),
    "markdown": ("-f", "markdown", "--verbose"),
    "sheet": ("-f", "html"),
    "brief": ("-f", "html", "--brief"),
}
WORD_PAIR = re.compile(r"(?<![\w.\-/])(?=((?:a|[A-Za-z][a-z]+),? [a-z]{2,})(?![\w\-/(]|\.\w))")
"""The pattern of two consecutive words, neither of which is part of an identifier such as ``section.flexure``."""
ENGLISH_WORD = re.compile(r"\b(?!(?:min|max|sin|cos|tan|cot|kip)\b)(?=[a-z]*[aeiou])[A-Za-z]{3}")
"""The pattern of an English word of three or more letters.

It excludes mathematical function names and symbols, which are shorter or have no vowel.
"""


@pytest.fixture(autouse=True)
def _project_working_directory(monkeypatch):
    monkeypatch.chdir(ROOT)


@cache
def collect_allowed_word_pairs():
    """Return the English word pairs in the samples and in the translations, such as paper titles."""
    texts = [path.read_text("utf-8") for path in SAMPLES.rglob("*.csv")]
    texts += [str(list(yaml.safe_load_all(path.read_text("utf-8")))) for path in SAMPLES.rglob("*.yaml")]
    texts += re.findall(r'(?m)^msgstr\S* "(.*)"', (LOCALE_DIRECTORY / "ja/LC_MESSAGES/rccheck.po").read_text("utf-8"))
    return set(WORD_PAIR.findall("\n".join(texts).replace("\\n", "\n")))


def find_untranslated_pairs(text):
    if text.startswith("<!DOCTYPE"):
        text = re.sub(r"(?s)<style>.*?</style>|<script>.*?</script>|<math>.*?</math>", "", text)
        text = re.sub(r'<[^>]*?(?:(?:title|aria-label)="([^"]*)"[^>]*)?>', r"\n\1\n", text)
    return sorted(
        filter(ENGLISH_WORD.search, set(WORD_PAIR.findall(html.unescape(text))) - collect_allowed_word_pairs())
    )


def run_rccheck_in_japanese(*arguments):
    return run_rccheck(*arguments, "--lang", "ja")


def write_member_file(tmp_path, **changes):
    (path := tmp_path / "member.yaml").write_text(yaml.safe_dump(copy_with_changes(**changes)), "utf-8")
    return path


@pytest.mark.parametrize("report_format", FORMAT_ARGUMENTS)
def test_english_detector_flags_english_report(report_format):
    assert len(find_untranslated_pairs(run_rccheck("samples/column.yaml", *FORMAT_ARGUMENTS[report_format]).stdout)) > 5


@pytest.mark.parametrize(
    ("run_name", "report_format"),
    [
        *product(["samples"], FORMAT_ARGUMENTS),
        *product(["failing"], ["table", "sheet"]),
        *product(["model", "export"], ["brief"]),
    ],
)
def test_sample_reports_are_fully_translated(run_name, report_format):
    result = run_rccheck_in_japanese(*RUN_ARGUMENTS[run_name], *FORMAT_ARGUMENTS[report_format])
    assert "検定比" in result.stdout
    assert find_untranslated_pairs(result.stdout) + find_untranslated_pairs(result.stderr) == []
    if report_format == "table":
        assert [line for line in result.stdout.splitlines() if cell_len(line) > 80] == []


def test_calculation_steps_are_fully_translated():
    with use_language("ja"):
        lines = [
            line
            for result in get_explained_results()
            for line in render_explanation(result, "SI", DisplayOptions(width=400))
        ]
        load_name_pairs = {
            pair for result in get_explained_results() for pair in WORD_PAIR.findall(result.load_case or "")
        }
    assert set(find_untranslated_pairs(render_lines(lines, DisplayOptions()))) - load_name_pairs == set()


@pytest.mark.parametrize("report_format", ["json", "csv", "junit", "github"])
def test_machine_readable_formats_are_not_translated(report_format):
    english, japanese = (
        run("samples/failing", "--suggest", "-f", report_format) for run in (run_rccheck, run_rccheck_in_japanese)
    )
    assert (japanese.exit_code, japanese.stdout_bytes) == (english.exit_code, english.stdout_bytes)


def test_numbers_and_statuses_match_english_report():
    def parse_table_rows(result):
        lines = [line.split(" | ") for line in result.stdout.splitlines() if re.match(r"\| [a-z_.]+ \|", line)]
        return [cells[:7] for cells in lines]

    status_translations = {"PASS": "OK", "FAIL": "NG", "UNCHECKED": "未検定", "info": "参考"}
    arguments = ("samples/failing", "samples/aij-2018.yaml", "-f", "markdown", "-v")
    english, japanese = run_rccheck(*arguments), run_rccheck_in_japanese(*arguments)
    expected = [
        [*cells[:6], re.sub(r"\w+", lambda match: status_translations[match[0]], cells[6])]
        for cells in parse_table_rows(english)
    ]
    assert {"OK", "**NG**"} <= {cells[6] for cells in expected}
    assert (japanese.exit_code, parse_table_rows(japanese)) == (english.exit_code, expected)


def test_allowable_strength_has_distinct_term_and_clause():
    allowable = run_rccheck_in_japanese("samples/aij-2018.yaml", "--check", "shear", "--explain").stdout
    assert "設計用応力 / 許容耐力" in allowable
    assert "RC規準15条" in allowable
    nominal = run_rccheck_in_japanese("samples/column.yaml", "--check", "section.flexure", "--explain").stdout
    assert "設計用応力 / 耐力" in nominal
    assert "許容" not in nominal


@pytest.mark.parametrize("report_format", FORMAT_ARGUMENTS)
def test_report_discloses_machine_translation(report_format):
    assert (
        "言語モデルが英語から翻訳"
        in run_rccheck_in_japanese("samples/column.yaml", *FORMAT_ARGUMENTS[report_format]).stdout
    )
    assert "language model" not in run_rccheck("samples/column.yaml", *FORMAT_ARGUMENTS[report_format]).stdout


def test_html_report_sets_language_and_translates_keys():
    report = run_rccheck_in_japanese("samples/joint.yaml", "-f", "html").stdout
    assert '<html lang="ja">' in report
    assert "階高 <small>storey_height</small> <b>3,600 mm</b>" in report
    assert "梁 1・主筋 <small>beams[0].main_bars</small>" in report
    assert "<small>" not in run_rccheck("samples/joint.yaml", "-f", "html").stdout


def test_load_kinds_are_translated():
    assert (
        "G（固定）、P（積載）、KX（地震）、KY（地震）"
        in run_rccheck_in_japanese(*MODEL_ARGUMENTS, "--check", "bond").stderr
    )


def test_detailing_rule_describes_compared_values():
    arguments = ("samples/aij-2018.yaml", "--check", "detailing.cover", "--explain")
    assert "かぶり厚さの規定で決まる。左辺 ≦ 右辺" in run_rccheck_in_japanese(*arguments).stdout
    assert '規定値<th class="n">設計値' in run_rccheck_in_japanese(*arguments, "-f", "html").stdout
    assert "the rule on the cover governs" in run_rccheck(*arguments).stdout


def test_rank_is_reported_with_reason_and_not_as_failure():
    report = run_rccheck_in_japanese("samples/aij-2018.yaml", "-f", "html").stdout
    assert '<td class="n">WD<td>' in report
    assert "種別 WD に該当（終局時に曲げ降伏よりせん断が先行するため。" in report
    english = " ".join(run_rccheck("samples/aij-2018.yaml").stdout.split())
    assert "the rank is WD, because at collapse" in english
    assert "fails" not in english


@pytest.mark.parametrize("report_format", FORMAT_ARGUMENTS)
def test_user_text_is_escaped_and_not_translated(tmp_path, report_format):
    loads = [{"name": name, "N": 500, "V": 100, "M": 100} for name in ("Ratio", "<i>{load}</i>")]
    output = run_rccheck_in_japanese(
        write_member_file(tmp_path, name="Verdict", loads=loads[:1]), *FORMAT_ARGUMENTS[report_format]
    ).stdout
    assert "Verdict" in output
    assert "Ratio" in output
    output = run_rccheck_in_japanese(
        write_member_file(tmp_path, loads=loads[1:]), *FORMAT_ARGUMENTS[report_format]
    ).stdout
    assert "{load}" in output
    assert report_format == "table" or "<i>{load}" not in output


def test_unknown_language_is_rejected():
    result = run_rccheck("samples/column.yaml", "--lang", "jp")
    assert (result.exit_code, result.stderr) == (2, "rccheck: --lang takes en, ja; not 'jp'\n")


def test_system_locale_is_ignored(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "ja")
    assert "Capacity" in run_rccheck("samples/column.yaml").stdout


def test_pickled_messages_remain_translatable():
    message = join_with_commas(
        [PluralMessage("{count:,} member", "{count:,} members", count=1200), Term("allowable", "Capacity")]
    )
    with use_language("ja"):
        assert translate(pickle.loads(pickle.dumps(message))) == "1,200 部材、許容耐力"


@pytest.mark.parametrize("width", range(14, 40, 3))
def test_wrapping_follows_japanese_line_break_rules(width):
    text = "せん断スパン（shear_span）を3Dとする。ディープビームでは「過大」となるため、チェックすること。"
    with use_language("ja"):
        lines = render_lines(wrap_text(Message("{text}", text=text), width), DisplayOptions()).splitlines()
    assert "".join(lines) == text
    assert max(map(cell_len, lines)) <= width
    assert not any(line[0] in "、。）」ーィェッ" or line[-1] in "（「" for line in lines)
    assert any("shear_span" in line for line in lines)


def test_translation_is_encodable_in_cp932():
    """Every character in the Japanese catalogue is encodable in cp932, with five exceptions.

    The exceptions are symbols used only in HTML, a letter in an author's name, and symbols that console output
    replaces.
    """
    catalogue = catalogues.build_updated_catalogue(LOCALE_DIRECTORY / "ja/LC_MESSAGES/rccheck.po")
    used_characters = {character for entry in catalogue if entry.id for character in "".join(entry.string or "")}
    assert {character for character in used_characters if not character.encode("cp932", "ignore")} <= set("✗⁻⁶ž²")


def test_tables_are_aligned_on_cp932_console():
    """Column alignment is verified with byte offsets, because each byte occupies one cell on a cp932 console."""
    paths = ["samples/column.yaml", "samples/aij-2018.yaml", "samples/failing/foundation-beam.yaml"]
    command = [sys.executable, "-m", "rccheck", *paths, "--lang", "ja"]
    process = subprocess.run(
        [*command, "--explain", "--compare", "all"], capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp932"}
    )
    lines = process.stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert "\\u" not in process.stdout.decode("cp932")
    assert "j = 7･d / 8" in process.stdout.decode("cp932")
    assert "cbrt(100･pt)" in process.stdout.decode("cp932")
    status_column, offsets = None, []
    for line in lines:
        if line.startswith("  検定項目".encode("cp932")):
            status_column = line.index("判定".encode("cp932"))
        elif re.match(rb"  [a-z].*\d +OK", line):
            offsets.append(line.index(b"OK") - status_column)
    assert len(offsets) > 10
    assert set(offsets) == {0}
    header_index = next(index for index, line in enumerate(lines) if re.fullmatch(r" +y +ε .* M", line.decode("cp932")))
    assert len({len(line) for line in lines[header_index : header_index + 3]}) == 1


def test_cross_bond_is_listed_in_bond_column():
    report = run_rccheck_in_japanese("samples/aij-2018.yaml", "--brief", "--check", "bond", "-f", "html").stdout
    member_list = report.partition('id="members"')[2].partition("</section>")[0]
    assert "bond.cross" in report
    assert set(re.findall(r'<th class="n" data-severity>([^<]*)', member_list)) == {"付着"}
