"""Verify that input exceeding each documented limit is rejected within 2 s and 500 MB.

Run: python benchmarks/limits.py   (on Linux or macOS)
"""

import io
import json
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import xlsxwriter
from measure import RCCHECK, check_upper_limit

MAX_SECONDS, MAX_MEGABYTES = 2, 500
MEMBER = Path(__file__).resolve().parents[1] / "samples" / "column.yaml"


def make_repeating_writer(prefix: str, chunk: str, repeat_count: int, suffix: str = "") -> Callable[[Path], None]:
    """Return a function that writes ``prefix``, ``repeat_count`` copies of ``chunk``, and ``suffix`` to a path.

    The file is written in parts to keep this process small, because on Linux the peak memory measured for a child
    process includes that of its parent.
    """

    def write_file(path: Path) -> None:
        with path.open("w", encoding="utf-8") as file:
            file.write(prefix)
            for _ in range(100):
                file.write(chunk * (repeat_count // 100))
            file.write(suffix)

    return write_file


def write_nested_aliases(path: Path) -> None:
    levels = [f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 10)}]" for level in range(1, 10)]
    path.write_text("\n".join(["concrete: &a0 x", *levels]))


def write_large_defaults(path: Path) -> None:
    loads, members = "  - {N: 1, V: 2}\n" * 2000, "- {type: beam}\n" * 2000
    path.write_text(f"defaults:\n  loads:\n{loads}members:\n{members}")


def write_oversized_archive(path: Path) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/sharedStrings.xml", "w") as part:
        for _ in range(1000):
            part.write(b" " * 1_000_000)


CASES: dict[str, tuple[Callable[[Path], None], str]] = {
    "size.yaml": (make_repeating_writer("concrete: {}\n", "# comment\n", 5_100_000), "50 MB"),
    "size.csv": (make_repeating_writer("name,concrete.fc\n", "C1,30\n", 20_000_000), "50 MB"),
    "nesting.yaml": (make_repeating_writer("concrete: ", "[", 1_000_000), "50 levels"),
    "nesting.json": (make_repeating_writer("", '{"members":', 1_000_000), "50 levels"),
    "nesting-in-blocks.yaml": (make_repeating_writer("members:\n", "- ", 1_000_000, "x"), "50 levels"),
    "nodes.yaml": (make_repeating_writer("members: [", "1,", 24_000_000, "]"), "10,000,000 nodes"),
    "nodes-in-blocks.yaml": (make_repeating_writer("members:\n", "- a: 1\n", 7_000_000), "10,000,000 nodes"),
    "aliases.yaml": (write_nested_aliases, "10,000,000 nodes"),
    "defaults.yaml": (write_large_defaults, "10,000,000 nodes"),
    "unpacked.xlsx": (write_oversized_archive, "200 MB"),
}


def make_export_writer(rows: bytes, repeat_count: int) -> Callable[[Path], None]:
    """Return a function that writes a force workbook with ``repeat_count`` copies of ``rows`` appended."""

    def write_workbook(path: Path) -> None:
        with xlsxwriter.Workbook(template := io.BytesIO()) as book:
            sheet = book.add_worksheet()
            sheet.write(0, 0, "TABLE:  Element Forces - Frames")
            sheet.write_row(1, 0, ["Frame", "OutputCase", "P", "V2", "M3"])
            sheet.write_row(2, 0, ["Text", "Text", "KN", "KN", "KN-m"])
        with zipfile.ZipFile(template) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                start, mark, end = source.read(name).partition(b"</sheetData>")
                with target.open(name, "w") as part:
                    part.write(start)
                    for _ in range(repeat_count if mark else 0):
                        part.write(rows)
                    part.write(mark + end)

    return write_workbook


EXPORTS: dict[str, tuple[Callable[[Path], None], str]] = {
    "export.csv": (make_repeating_writer("TABLE:  Pier Forces\nStory,Pier\n", "L1,P1\n", 50_000_000), "250 MB"),
    "export-packed.xlsx": (make_export_writer(b"<row><c><v>1</v></c></row>" * 40_000, 1000), "100 times"),
    "export-sparse.xlsx": (make_export_writer(b'<row r="999999"><c r="XFD999999"><v>1</v></c></row>', 1), "cells"),
}


def verify_rejection(path: Path, limit: str) -> bool:
    report = path.with_name("report")
    leading_arguments = [MEMBER, "--loads"] if path.name in EXPORTS else []
    start = time.perf_counter()
    with report.open("wb") as output:
        process = subprocess.Popen(
            [RCCHECK, *leading_arguments, path, "--format", "json"], stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    messages = [error["message"] for error in json.loads(report.read_bytes())["errors"]]
    if process.returncode != 2 or not any(limit in message for message in messages):
        raise SystemExit(f"{path.name} was not rejected for the limit of {limit}: {messages[:3]}")
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    meets_time_limit = check_upper_limit(f"{path.name}, s", seconds, MAX_SECONDS)
    return check_upper_limit(f"{path.name}, MB", megabytes, MAX_MEGABYTES) and meets_time_limit


def main() -> int:
    is_met = True
    with tempfile.TemporaryDirectory() as directory:
        for name, (write_input, limit) in (CASES | EXPORTS).items():
            write_input(path := Path(directory) / name)
            is_met &= verify_rejection(path, limit)
            path.unlink()
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
