"""Regenerate the report images in docs/images, and time a report of 200 members.

Requires Chromium and poppler's pdftoppm.

python benchmarks/sheet_pictures.py [picture | speed]
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import RCCHECK, measure_command
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
SAMPLE = "samples/column.yaml"
BUILDING = ["samples/stbridge/office.stb", "--loads", "samples/stbridge/office-actions.csv", "--code", "aij-2018"]
MEMBER_COUNT, LOAD_COUNT, REPEAT_COUNT = 200, 10, 5
GUTTER = 8


def build_browser_command(directory, *arguments):
    program = shutil.which("chromium") or shutil.which("google-chrome") or sys.exit("Chromium is not on PATH")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        flags.append("--no-sandbox")  # Chromium does not start as root without this flag
    return [program, *flags, f"--user-data-dir={directory / 'profile'}", *arguments]


def render_report_images(directory):
    """Render images of pages 1 and 2 of the ``SAMPLE`` report and of the brief ``BUILDING`` report.

    ``directory`` receives the intermediate files.
    """
    render_page_pair(directory, "sheet", [SAMPLE], first_page=1)
    render_page_pair(directory, "brief", [*BUILDING, "--brief"], first_page=1)


def render_page_pair(directory, name, arguments, first_page):
    page, pdf_path = directory / "sheet.html", directory / "sheet.pdf"
    subprocess.run([RCCHECK, *arguments, "-o", page], cwd=ROOT, check=True)
    measure_command(
        build_browser_command(directory, "--no-pdf-header-footer", f"--print-to-pdf={pdf_path}", page.as_uri())
    )
    pages = ["-f", str(first_page), "-l", str(first_page + 1)]
    subprocess.run(["pdftoppm", "-r", "120", *pages, "-png", pdf_path, directory / name], check=True)
    left, right = (Image.open(path) for path in sorted(directory.glob(f"{name}-*.png")))
    image = Image.new("RGB", (2 * left.width + 3 * GUTTER, left.height + 2 * GUTTER), "#d3d8de")
    image.paste(left, (GUTTER, GUTTER))
    image.paste(right, (left.width + 2 * GUTTER, GUTTER))
    image.quantize(128, Image.Quantize.FASTOCTREE).save(ROOT / f"docs/images/{name}.png", optimize=True)


def generate_member(number):
    """Return a column (even ``number``) or beam (odd), with a depth unique to ``number``."""
    is_column, depth = number % 2 == 0, 600 + number
    loads = [{"N": (300 + 250 * k) * is_column, "V": 60 + 25 * k, "M": 70 * k - 320} for k in range(LOAD_COUNT)]
    return {
        "name": f"{'C' if is_column else 'G'}{number}",
        "type": "column" if is_column else "beam",
        "concrete": {"fc": 30},
        "section": {"b": depth if is_column else 400, "D": depth},
        "main_bars": {"steel": "SD390", "dt": 65, "top": "4-D25", "bottom": "4-D25" if is_column else "3-D25"},
        "hoops": {"bars": "4-D13@100" if is_column else "D13@150", "steel": "SD295"},
        "clear_length": 2600 if is_column else 6000,
        "loads": loads,
    }


def measure_min_seconds(command):
    return min(measure_command(command).wall_seconds for _ in range(REPEAT_COUNT))


def benchmark_report(directory):
    """Time report generation and opening (browser start-up, page load and first paint)."""
    for count in (1, MEMBER_COUNT):
        source, page = directory / f"{count}.json", directory / f"{count}.html"
        source.write_text(json.dumps({"members": [generate_member(number) for number in range(count)]}))
        table_seconds = measure_min_seconds([RCCHECK, source])
        html_seconds = measure_min_seconds([RCCHECK, source, "-o", page])
        load_seconds = measure_min_seconds(
            build_browser_command(directory, f"--screenshot={directory / 'screen.png'}", page.as_uri())
        )
        print(
            f"{count:>3} members: table {table_seconds:.2f} s, HTML {html_seconds:.2f} s "
            f"({html_seconds / table_seconds:.1f} times), {page.stat().st_size / 1e6:.2f} MB, opens in "
            f"{load_seconds:.2f} s"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as temporary_directory:
        for job in sys.argv[1:] or ("picture", "speed"):
            {"picture": render_report_images, "speed": benchmark_report}[job](Path(temporary_directory))
