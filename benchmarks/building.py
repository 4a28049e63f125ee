"""Time a building from YAML to JSON against OpenSeesPy computing one moment-curvature curve per load.

All members differ, and every load gives N, V and M, so the shear, axial and flexure checks all run.
"""

import random
import sys
import tempfile
import time
from pathlib import Path

import section_others as others
from measure import RCCHECK, check_upper_limit, measure_command
from section_speed import KN, STEPS, N, get_solver_section, load_members, make_column

from rccheck.section import solve_key_point_arrays

MEMBER_COUNT, LOAD_COUNT, ROUND_COUNT = 1000, 20, 5


def generate_member_yaml(number: int, rng: random.Random, load_count: int = LOAD_COUNT) -> str:
    is_column = number % 2 == 0
    fc = rng.choice((21, 24, 27, 30, 36, 42, 48, 60))
    b, D = rng.randrange(450, 901, 25), rng.randrange(550, 1201, 25)
    size, top, bottom = rng.choice(("D22", "D25", "D29")), rng.randint(3, 7), rng.randint(3, 7)
    bars = f"top: {top}-{size}, bottom: {top if is_column else bottom}-{size}" + f", side: 4-{size}" * is_column
    squash_load = b * D * fc / 1000
    lines = [
        f"- name: M{number}",
        f"  type: {'column' if is_column else 'beam'}",
        f"  concrete: {{fc: {fc}}}",
        f"  section: {{b: {b}, D: {D}}}",
        f"  main_bars: {{steel: {rng.choice(('SD345', 'SD390'))}, dt: {rng.randint(55, 75)}, {bars}}}",
        f"  hoops: {{bars: {rng.randint(2, 4)}-D13@{rng.choice((100, 150, 200))}, steel: SD295}}",
        f"  clear_length: {rng.randrange(2400, 7001, 100)}",
        "  bracing: braced",
        "  loads:",
    ]
    for load_index in range(load_count):
        axial = squash_load * (rng.uniform(-0.03, 0.45) if is_column else rng.uniform(-0.01, 0.03))
        shear, moment = rng.uniform(-600, 600), rng.uniform(-900, 900)
        lines.append(f"  - {{name: L{load_index}, N: {axial:.1f}, V: {shear:.1f}, M: {moment:.1f}}}")
    return "\n".join(lines) + "\n"


def write_building(path: Path, member_count: int, *, load_count: int = LOAD_COUNT) -> None:
    rng = random.Random(1)
    path.write_text(
        "members:\n" + "".join(generate_member_yaml(number, rng, load_count) for number in range(member_count))
    )


def prepare_command(directory: Path, member_count: int) -> list[str]:
    write_building(source := directory / f"{member_count}.yaml", member_count)
    return [RCCHECK, str(source), "-o", str(source.with_suffix(".json"))]


def count_results(path: str) -> int:
    with Path(path).open("rb") as file:
        return sum(b'"status"' in line for line in file)


def time_opensees_curves(curve_count: int) -> float:
    section = get_solver_section(*load_members(make_column()))
    points = solve_key_point_arrays([section], [0], N * KN).get_row(0)
    assert points is not None
    start = time.perf_counter()
    for _ in range(curve_count):
        others.solve_opensees_curve(section, N * KN, points.ultimate.curvature, STEPS)
    return time.perf_counter() - start


def main() -> int:
    with tempfile.TemporaryDirectory() as directory:
        small, large = (prepare_command(Path(directory), count) for count in (MEMBER_COUNT, 10 * MEMBER_COUNT))
        # Interleave the runs, so that drift in machine speed affects both equally.
        timings = [
            (measure_command(small).wall_seconds, time_opensees_curves(MEMBER_COUNT * LOAD_COUNT // ROUND_COUNT))
            for _ in range(ROUND_COUNT)
        ]
        rccheck_seconds = sum(timing[0] for timing in timings) / ROUND_COUNT
        opensees_seconds = sum(timing[1] for timing in timings)
        serial_output = small[-1] + ".serial"
        serial_seconds = measure_command([*small[:-1], serial_output, "-f", "json", "--jobs", "1"]).wall_seconds
        if Path(small[-1]).read_bytes() != Path(serial_output).read_bytes():
            raise SystemExit("the output depends on the number of workers")
        tenfold = measure_command(large, watch_memory=True)
        result_counts = count_results(small[-1]), count_results(large[-1])
    if min(result_counts[0], result_counts[1] / 10) < 0.999 * 3 * LOAD_COUNT * MEMBER_COUNT:  # an N may round to zero
        raise SystemExit(f"rows are missing: {result_counts}")
    print(f"{result_counts[0]:,} rows in {rccheck_seconds:.2f} s ({serial_seconds:.2f} s in one process)")
    print(f"OpenSeesPy: {opensees_seconds:.1f} s")
    print(f"{result_counts[1]:,} rows in {tenfold.wall_seconds:.1f} s")
    targets_met = [
        check_upper_limit("time ratio, rccheck / OpenSeesPy", rccheck_seconds / opensees_seconds, 1 / 7),
        check_upper_limit("time ratio, 10× / 1× size", tenfold.wall_seconds / rccheck_seconds, 11),
        check_upper_limit("peak MB at 10× size, including workers", tenfold.megabytes, 1000),
    ]
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
