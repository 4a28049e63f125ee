"""Measure each design code's CPU time per load combination, relative to the same loads without a code.

Usage: python benchmarks/codes_speed.py [MEMBERS [CODE...]]
"""

import json
import random
import sys
import tempfile
import time
from pathlib import Path

from measure import check_upper_limit

import rccheck
from rccheck.codes import get_all_codes
from rccheck.core.units import FORCE, MOMENT

TARGET = 3
QUANTITY_TYPES = {"N": FORCE, "V": FORCE, "M": MOMENT, "V_cross": FORCE, "M_cross": MOMENT}


def generate_member(index: int, rng: random.Random) -> dict:
    """Return a beam (even ``index``) or column (odd) with a dead, a live and two seismic actions."""
    is_column, b = index % 2, rng.randrange(500, 850, 50)
    bars = {"steel": "SD490", "dt": 65, "top": "4-D25", "bottom": "4-D25" if is_column else "3-D25"}
    loads = []
    for name, kind, scale in ("D", "dead", 1), ("L", "live", 0.4), ("X", "seismic", 1), ("Y", "seismic", 1):
        V, M = (round(scale * rng.uniform(0.5, 1) * base_value, 1) for base_value in (90, 110))
        load = {"name": name, "kind": kind, "V": V, "M": M}
        if is_column:
            load["N"] = round(scale * rng.uniform(0.5, 1) * (200 if kind == "seismic" else 1800))
            load |= {"V_cross": V, "M_cross": M, "V": V / 9, "M": M / 9} if name == "Y" else {}
        loads.append(load)
    return {
        "name": f"M{index}",
        "type": "column" if is_column else "beam",
        "concrete": {"fc": rng.choice((27, 30, 36))},
        "section": {"b": b, "D": b} if is_column else {"b": 400, "D": b + 100},
        "main_bars": bars | ({"side": "4-D25"} if is_column else {}),
        "hoops": {"bars": "4-D13@100" if is_column else "2-D13@150", "steel": "SD295"},
        "clear_length": 2800 if is_column else 6500,
        "loads": loads,
    }


def write_members(path: Path, members: list[dict]) -> Path:
    path.write_text(json.dumps({"members": members}, indent=1))
    return path


def read_factored_loads(path: Path) -> list[list[dict]]:
    """Return each member's load combinations as factored loads that need no design code."""
    return [
        [
            {
                key: quantity_type.convert_to("SI", value)
                for key, quantity_type in QUANTITY_TYPES.items()
                if (value := getattr(load, key))
            }
            for load in member.loads
        ]
        for member in rccheck.load(path)
    ]


def measure_cpu_seconds(path: Path) -> float:
    start = time.process_time()
    report = rccheck.check(path)
    if report.errors:
        raise SystemExit(f"{path.name}: {report.errors[0]}")
    return time.process_time() - start


def main() -> int:
    count, rng, targets_met = int(sys.argv[1]) if sys.argv[1:] else 1000, random.Random(1), []
    members = [generate_member(index, rng) for index in range(count)]
    with tempfile.TemporaryDirectory() as directory:
        for code in sys.argv[2:] or [design_code.name for design_code in get_all_codes()]:
            members_with_code = [member | {"code": code} for member in members]
            measure_cpu_seconds(write_members(Path(directory, "imports.yaml"), members_with_code[:2]))
            loads = read_factored_loads(path := write_members(Path(directory, f"{code}.yaml"), members_with_code))
            members_without_code = [
                member | {"loads": member_loads} for member, member_loads in zip(members, loads, strict=True)
            ]
            code_seconds = measure_cpu_seconds(path)
            baseline_seconds = measure_cpu_seconds(write_members(Path(directory, "no-code.yaml"), members_without_code))
            print(f"{code}: {sum(map(len, loads)):,} loads in {code_seconds:.1f} s; no code {baseline_seconds:.1f} s")
            targets_met.append(check_upper_limit(f"{code} / no code", code_seconds / baseline_seconds, TARGET))
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
