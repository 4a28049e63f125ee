"""Compare this checkout's speed with release 0.2.0, on an export of 100,000 rows to the table, under each code.

    python benchmarks/against_revision.py [REVISION]

Runs are single-process and measured in CPU time, to reduce the effect of other load on the machine.
"""

import compileall
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from exports import ROW_COUNT, write_export, write_sections
from measure import check_upper_limit, measure_command

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "9f84a95"
CODES = (None, "aci-318-19", "ec2-2004", "aij-2018")
ACTION_NAMES = ("Dead", "Live", "EQX", "EQY")
"""AIJ needs unfactored cases, which it combines itself."""


def measure_cpu_seconds(source: Path, *arguments: object) -> float:
    command = [sys.executable, "-m", "rccheck", *map(str, arguments), "--jobs", "1"]
    return measure_command(command, cwd=source, env=os.environ | {"PYTHONPATH": ""}).cpu_seconds


def main(revision: str = RELEASE) -> int:
    targets_met = []
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name)
        archive = subprocess.run(["git", "archive", revision, "rccheck"], cwd=ROOT, capture_output=True, check=True)
        subprocess.run(["tar", "-x"], cwd=directory, input=archive.stdout, check=True)
        for source in (ROOT, directory):
            compileall.compile_dir(source / "rccheck", quiet=1)
        export = directory / "model.csv"
        write_sections(sections := directory / "sections.json")
        for code in CODES:
            write_export(export, ROW_COUNT, ACTION_NAMES if code == "aij-2018" else ())
            arguments = sections, "--loads", export, *(("--code", code) if code else ())
            current_seconds = min(measure_cpu_seconds(ROOT, *arguments) for _ in range(2))
            baseline_seconds = measure_cpu_seconds(directory, *arguments)
            print(f"{code or 'no code'}: {current_seconds:.1f} s; {revision} {baseline_seconds:.1f} s")
            targets_met.append(check_upper_limit("time ratio", current_seconds / baseline_seconds, 1 / 5))
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
