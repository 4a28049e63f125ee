"""Regenerate all generated files, or only those of the named jobs.

quick     The next four jobs. A test verifies that their files are up to date.
schema    schemas/member.schema.json
methods   docs/methods.md
outputs   The output shown in the README and the manual under each `$ rccheck`
column    The table of the paper's column in docs/section.md
locale    Each language's catalogue, and its compiled form. Tests verify both are current and complete.
notices   tools/notice_categories.tsv, in which each new notice and warning then needs a category.
figures   The manual's plots. Their bytes depend on the version of matplotlib.
sheet     docs/images/sheet.png. Requires Chromium, poppler's pdftoppm and psutil.
accuracy  docs/accuracy.md and rccheck/formulas/accuracy_records.json. Slow, and requires the laboratory tests.
"""

import argparse
import contextlib
import io
import re
import runpy
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

import catalogues  # noqa: E402
import notice_categories  # noqa: E402
from methods_page import render_methods_page  # noqa: E402
from support import run_rccheck  # noqa: E402
from transcripts import replay_page  # noqa: E402

DOCS, BENCHMARKS = ROOT / "docs", ROOT / "benchmarks"
PLOTS = {"sweep.svg": "sweep samples/failing/foundation-beam.yaml", "size-factors.svg": "sweep --size-factors"}

GeneratedFiles = Iterator[tuple[Path, str]]


def _capture_output(command: str) -> str:
    with contextlib.chdir(ROOT):
        result = run_rccheck(*command.split())
    if result.exit_code:
        raise RuntimeError(f"rccheck {command} exited with {result.exit_code}: {result.stderr}")
    return result.stdout.replace("\r", "")


def generate_schema() -> GeneratedFiles:
    yield ROOT / "schemas" / "member.schema.json", _capture_output("schema")


def generate_methods_page() -> GeneratedFiles:
    yield DOCS / "methods.md", render_methods_page()


def generate_transcript_pages() -> GeneratedFiles:
    for page in [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]:
        if "```\n$ " in (text := page.read_text("utf-8")):
            yield page, replay_page(text).text


def generate_column_table() -> GeneratedFiles:
    with contextlib.redirect_stdout(io.StringIO()) as output:
        runpy.run_path(str(BENCHMARKS / "manual_figure_section.py"))["print_table"]()
    page, table = DOCS / "section.md", output.getvalue()
    header = re.escape(table.splitlines()[0])
    before, after = re.split(rf"(?m)^{header}\n(?:\|.*\n)*", page.read_text("utf-8"))
    yield page, before + table + after


def _run_benchmark_script(name: str, *arguments: object) -> None:
    command = [sys.executable, BENCHMARKS / name, *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)


def _write_changed_files(files: GeneratedFiles) -> None:
    for path, text in files:
        if not path.exists() or path.read_text("utf-8") != text:
            path.write_text(text, "utf-8", newline="\n")
            print(f"  updated {path.relative_to(ROOT).as_posix()}")


def regenerate_figures() -> None:
    _write_changed_files(
        (DOCS / "images" / name, _capture_output(f"{command} -f svg")) for name, command in PLOTS.items()
    )
    _run_benchmark_script("manual_figure_section.py")


QUICK_JOBS: dict[str, Callable[[], GeneratedFiles]] = {
    "schema": generate_schema,
    "methods": generate_methods_page,
    "outputs": generate_transcript_pages,
    "column": generate_column_table,
}


def _find_missing_requirement(job: str, labdata: Path) -> str | None:
    if job == "accuracy" and not labdata.is_dir():
        return f"the laboratory tests are not in {labdata}: give --labdata"
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if job == "sheet" and not (browser and shutil.which("pdftoppm") and find_spec("psutil")):
        return "requires Chromium, pdftoppm and psutil"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="*", metavar="JOB")
    parser.add_argument(
        "--labdata", type=Path, default=ROOT.parent / "shared" / "labdata", help="the directory of laboratory tests"
    )
    arguments = parser.parse_args()
    # The track record is generated first, because the methods page, calculation steps and report cite it.
    jobs: dict[str, Callable[[], None]] = {
        "accuracy": lambda: _run_benchmark_script("accuracy.py", arguments.labdata),
        **{name: lambda job=job: _write_changed_files(job()) for name, job in QUICK_JOBS.items()},
        "locale": catalogues.regenerate_catalogues,
        "notices": notice_categories.regenerate_table,
        "figures": regenerate_figures,
        "sheet": lambda: _run_benchmark_script("sheet_pictures.py", "picture"),
    }
    requested = {job for name in arguments.jobs for job in (QUICK_JOBS if name == "quick" else [name])}
    if unknown := requested - set(jobs):
        parser.error(f"unknown job: {', '.join(sorted(unknown))}; choose from quick, {', '.join(jobs)}")
    for name in filter(lambda name: name in (requested or jobs), jobs):
        reason = _find_missing_requirement(name, arguments.labdata)
        if reason and requested:
            sys.exit(f"{name}: {reason}")
        print(f"{name}: skipped ({reason})" if reason else name, flush=True)
        if not reason:
            jobs[name]()


if __name__ == "__main__":
    main()
