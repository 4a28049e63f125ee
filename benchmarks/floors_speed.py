"""Compare the CPU time of plate forces on slabs with that of as many rows of forces on beams.

Usage: python benchmarks/floors_speed.py [ROWS]
"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

MEMBER_COUNT = 100
BEAM = {
    "type": "beam",
    "section": "400x700",
    "main_bars": {"steel": 500, "cover": 40, "top": "4-T25", "bottom": "4-T25"},
    "hoops": {"bars": "2-T12@150", "steel": 500},
}
SLAB = {
    "type": "slab",
    "thickness": 250,
    "main_bars": {"steel": 500, "cover": 30, "top": "T16@150", "bottom": "T16@150"},
    "cross_bars": {"top": "T16@150", "bottom": "T16@150"},
}
FORCES = {"beam": ("N", "V", "M", "V_cross", "M_cross"), "slab": ("V", "M", "V_cross", "M_cross", "M_twist")}


def measure_cpu_time(member: dict, code: str, row_count: int, directory: Path) -> float:
    rng, keys = random.Random(1), FORCES[member["type"]]
    members = [{"name": f"M{index}", "concrete": {"fc": 30 + index / 10}} for index in range(MEMBER_COUNT)]
    (directory / "members.json").write_text(json.dumps({"defaults": member | {"code": code}, "members": members}))
    rows = (
        f"M{row % MEMBER_COUNT},L{row},{','.join(f'{rng.uniform(-40, 40):.2f}' for _ in keys)}"
        for row in range(row_count)
    )
    (directory / "loads.csv").write_text("\n".join((f"member,name,{','.join(keys)}", *rows)))
    start = os.times()
    command = [sys.executable, "-m", "rccheck", "check", "members.json", "--loads", "loads.csv"]
    process = subprocess.run(command, cwd=directory, capture_output=True, text=True, check=False)
    assert f"{MEMBER_COUNT} members" in process.stdout, process.stderr
    return sum(os.times()[2:4]) - sum(start[2:4])


def main() -> int:
    row_count, ratios = int(sys.argv[1]) if sys.argv[1:] else 100_000, []
    with tempfile.TemporaryDirectory() as directory:
        for code in ("aci-318-19", "ec2-2004"):
            beam, slab = (measure_cpu_time(member, code, row_count, Path(directory)) for member in (BEAM, SLAB))
            ratios.append(slab / beam)
            print(f"{code}: {row_count:,} rows take {slab:.1f} s on slabs and {beam:.1f} s on beams")
    return int(max(ratios) > 1)


if __name__ == "__main__":
    sys.exit(main())
