"""The record of each code's punching checks, and of the default shear on beams with stirrups.

usage: python benchmarks/accuracy_punching.py LABDATA
"""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, stdev

MAX_PASSING_FRACTION = 0.03


def check_at_failure_load(path: Path, *arguments: str) -> dict[str, list[dict]]:
    """Return each specimen's results when its measured V is applied as a factored load."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    with tempfile.TemporaryDirectory() as directory:
        with (schedule := Path(directory) / path.name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([["load.V" if cell == "measured.V" else cell for cell in header], *rows])
        command = [sys.executable, "-m", "rccheck", "check", str(schedule), "--format", "json", *arguments]
        report = json.loads(subprocess.run(command, capture_output=True, check=False).stdout)
    assert not report["errors"], report["errors"][0]
    results: dict[str, list[dict]] = {}
    for result in report["results"]:
        results.setdefault(result["member"], []).append(result)
    return results


def summarize_record(label: str, results: dict[str, list[dict]], check: str) -> tuple[str, float]:
    """Return a Markdown row, and the fraction of specimens that pass every check whose ID starts like ``check``."""
    own = [next(result for result in member if result["check"] == check) for member in results.values()]
    ratios, family = [result["ratio"] for result in own if result["ratio"]], check.partition(".")[0]
    alone = mean(result["status"] == "pass" for result in own)
    together = mean(
        all(result["status"] == "pass" for result in member if result["check"].startswith(family))
        for member in results.values()
    )
    cells = (
        label,
        len(own),
        f"{mean(ratios):.2f}",
        f"{stdev(ratios) / mean(ratios):.0%}",
        f"{alone:.1%}",
        f"{together:.1%}",
    )
    return f"| {' | '.join(map(str, cells))} |", together


def build_records(labdata: Path) -> list[tuple[str, float]]:
    punching, beams = labdata / "additional" / "punching.csv", labdata / "additional" / "beams-stirrups.csv"
    return [
        *(
            summarize_record(
                f"`punching.shear`, {code}", check_at_failure_load(punching, "--code", code), "punching.shear"
            )
            for code in ("aci-318-19", "ec2-2004")
        ),
        summarize_record("`shear`, auto, with stirrups", check_at_failure_load(beams, "--check", "shear"), "shear"),
    ]


if __name__ == "__main__":
    records = build_records(Path(sys.argv[1]))
    print(*(row for row, _ in records), sep="\n")
    sys.exit(any(fraction > MAX_PASSING_FRACTION for _, fraction in records[:2]))
