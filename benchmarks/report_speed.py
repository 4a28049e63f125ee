"""Compare the CPU time, including workers, of a building's xlsx and HTML reports with that of JSON.

python benchmarks/report_speed.py [xlsx | brief | html]
"""

import sys
import tempfile
from pathlib import Path

import building
import exports
from measure import RCCHECK, check_upper_limit, measure_command
from python_calamine import CalamineWorkbook


def measure_cpu_seconds(source: Path, suffix: str, *flags: str) -> float:
    return measure_command([RCCHECK, str(source), "-o", str(source.with_suffix(suffix)), *flags]).cpu_seconds


def benchmark_workbook(source: Path) -> bool:
    building.write_building(source, 1000, load_count=20)
    json_seconds, xlsx_seconds = measure_cpu_seconds(source, ".json"), measure_cpu_seconds(source, ".xlsx")
    row_count = (
        CalamineWorkbook.from_path(source.with_suffix(".xlsx"))
        .get_sheet_by_name("Results", load_merged_cells=False)
        .height
        - 1
    )
    if row_count != building.count_results(str(source.with_suffix(".json"))):
        raise SystemExit("the workbook and the JSON have different row counts")
    print(f"20,000 loads, {row_count:,} rows: JSON {json_seconds:.1f} s, xlsx {xlsx_seconds:.1f} s")
    return check_upper_limit("time ratio, xlsx / JSON", xlsx_seconds / json_seconds, 4)


def benchmark_brief_report(source: Path) -> bool:
    building.write_building(source, 300, load_count=200)
    json_seconds, brief_seconds = measure_cpu_seconds(source, ".json"), measure_cpu_seconds(source, ".html", "--brief")
    page = source.with_suffix(".html").read_bytes()
    if page.count(b'class="block"') != 300:
        raise SystemExit("members are missing from the report")
    print(f"300 × 200 loads: JSON {json_seconds:.1f} s, --brief {brief_seconds:.1f} s, {len(page) / 1e6:.1f} MB")
    return check_upper_limit("time ratio, --brief / JSON", brief_seconds / json_seconds, 2)


def benchmark_html_report(source: Path) -> bool:
    """Time the default HTML report of 1,000 members: typed and all different, then as the frames of an export."""
    building.write_building(source, 1000, load_count=3)
    exports.write_sections(sections := source.with_name("sections.yaml"))
    exports.write_export(export := source.with_name("model.csv"), 100_000)
    targets_met = []
    for label, path, flags in (("typed", source, []), ("exported", sections, ["--loads", str(export)])):
        # The minimum of two rounds leaves out the kernel's first compilation.
        rounds = [
            [measure_cpu_seconds(path, suffix, "--code", "aci-318-19", *flags) for suffix in (".json", ".html")]
            for _ in range(2)
        ]
        json_seconds, html_seconds = map(min, zip(*rounds, strict=True))
        page = path.with_suffix(".html").read_bytes()
        if page.count(b'class="block"') != 1000:
            raise SystemExit("members are missing from the report")
        print(f"1,000 {label} members: JSON {json_seconds:.1f} s, HTML {html_seconds:.1f} s, {len(page) / 1e6:.1f} MB")
        targets_met.append(check_upper_limit("time ratio, HTML / JSON", html_seconds / json_seconds, 2))
    return all(targets_met)


BENCHMARKS = {"xlsx": benchmark_workbook, "brief": benchmark_brief_report, "html": benchmark_html_report}

if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as directory:
        targets_met = [BENCHMARKS[name](Path(directory) / "building.yaml") for name in sys.argv[1:] or BENCHMARKS]
    sys.exit(0 if all(targets_met) else 1)
