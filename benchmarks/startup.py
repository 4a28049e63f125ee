"""Compare the time to check one member with a baseline process that imports five libraries and defines a pydantic
model.
"""

import compileall
import statistics
import sys
from pathlib import Path

from measure import RCCHECK, check_upper_limit, measure_command

import rccheck

BASELINE_SCRIPT = "import numpy, pydantic, rich, typer, yaml\nclass Model(pydantic.BaseModel):\n    value: float"
SAMPLE = Path(__file__).resolve().parents[1] / "samples" / "column.yaml"
ROUND_COUNT = 30


def main() -> int:
    # pip byte-compiles regular installs, but not editable ones.
    compileall.compile_dir(Path(rccheck.__file__).parent, quiet=1)
    commands = [sys.executable, "-c", BASELINE_SCRIPT], [RCCHECK, str(SAMPLE)]
    rounds = [[measure_command(command).wall_seconds for command in commands] for _ in range(ROUND_COUNT + 1)][1:]
    baseline_seconds, check_seconds = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"median of {ROUND_COUNT} runs: baseline {baseline_seconds:.3f} s, one member {check_seconds:.3f} s")
    return 0 if check_upper_limit("ratio", check_seconds / baseline_seconds, 1.3) else 1


if __name__ == "__main__":
    sys.exit(main())
