"""Time ACI 318-19 flexure and shear of beams, per load, against mento's values-only API.

Both sides start from built members and loads, and end with a result object per check. Times are CPU times.
"""

import json
import random
import sys
import tempfile
import time
import warnings
from pathlib import Path

import mento
from codes_aci_shear import build_reference_beam, generate_member
from measure import check_upper_limit
from mento import kN, kNm

import rccheck

BEAM_COUNT, LOAD_COUNT, REFERENCE_BEAM_COUNT, ROUND_COUNT = 200, 100, 10, 3


def generate_loaded_beam(index: int, rng: random.Random) -> dict:
    loads = [{"V": round(rng.uniform(-300, 300)), "M": round(rng.uniform(-400, 400))} for _ in range(LOAD_COUNT)]
    return generate_member(index, rng) | {"loads": loads}


def time_rccheck(path: Path) -> float:
    members, start = rccheck.load(path), time.process_time()
    results = rccheck.check(members, checks=("shear", "section.flexure")).results
    seconds = time.process_time() - start
    if len(results) < 1.9 * BEAM_COUNT * LOAD_COUNT:
        raise SystemExit(f"rows are missing: {len(results)}")
    return seconds / (BEAM_COUNT * LOAD_COUNT)


def time_mento(path: Path) -> float:
    cases = [
        (
            build_reference_beam(member),
            [mento.Forces(V_z=load.V / 1e3 * kN, M_y=load.M / 1e6 * kNm) for load in member.loads],
        )
        for member in rccheck.load(path)[:REFERENCE_BEAM_COUNT]
    ]
    start = time.process_time()
    for beam, forces in cases:
        beam.flexure_check_results(forces)
        beam.shear_check_results(forces)
    return (time.process_time() - start) / (REFERENCE_BEAM_COUNT * LOAD_COUNT)


def main() -> int:
    warnings.simplefilter("ignore")
    rng, timings = random.Random(1), []
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory, "beams.json")
        for _ in range(ROUND_COUNT):  # New beams in each round, so that no solution is cached.
            path.write_text(json.dumps({"members": [generate_loaded_beam(index, rng) for index in range(BEAM_COUNT)]}))
            timings.append((time_rccheck(path), time_mento(path)))
    rccheck_seconds, mento_seconds = map(min, zip(*timings, strict=True))
    print(f"per load: {rccheck_seconds * 1e6:.1f} µs; mento {mento_seconds * 1e6:.0f} µs")
    return 0 if check_upper_limit("time ratio, rccheck / mento", rccheck_seconds / mento_seconds, 1 / 40) else 1


if __name__ == "__main__":
    sys.exit(main())
