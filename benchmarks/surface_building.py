"""Time 2,000 columns with 50 biaxial loads each, from YAML to JSON, against structuralcodes.

Each load is checked for axial force, for bending about each axis, and against the exact interaction surface. The fibre
integrator of structuralcodes solves one strength per load at one angle. It is timed on a sample of the loads after
meshing, interleaved with rccheck. Times are wall times.
"""

import math
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
from measure import RCCHECK, check_upper_limit, measure_command
from section_surface import (
    LOAD_COUNT,
    Rng,
    build_reference_calculator,
    generate_column_section,
    generate_loads,
)

from rccheck.section import CrossSection, Polygon

MEMBER_COUNT, ROUND_COUNT, REFERENCE_SECTION_COUNT, REFERENCE_LOAD_COUNT = 2000, 2, 20, 5


def generate_member_yaml(number: int, section: CrossSection, rng: Rng) -> str:
    assert isinstance(section.outline, Polygon)
    b, D = np.max(section.outline.corners, axis=0).tolist()
    bars_per_face = len({bar.x for bar in section.bars})
    bars = f"top: {bars_per_face}-D25, bottom: {bars_per_face}-D25, side: {len(section.bars) - 2 * bars_per_face}-D25"
    return (
        f"- name: C{number}\n  type: column\n  concrete: {{fc: {section.concrete.fc:.1f}}}\n"
        f"  section: {{b: {b:.0f}, D: {D:.0f}}}\n  main_bars: {{steel: SD390, dt: 65, {bars}}}\n"
        "  checks: {section: {second_order: false}}\n  loads:\n"
    ) + "".join(
        f"  - {{N: {N / 1e3:.1f}, M: {M / 1e6:.2f}, M_cross: {M_cross / 1e6:.2f}}}\n"
        for N, M, M_cross in generate_loads(rng, section, LOAD_COUNT).T.tolist()
    )


def prepare_command(directory: Path, count: int) -> list[str]:
    rng, source = np.random.default_rng(2), directory / f"{count}.yaml"
    source.write_text(
        "members:\n" + "".join(generate_member_yaml(n, generate_column_section(rng), rng) for n in range(count))
    )
    return [RCCHECK, str(source), "-o", str(source.with_suffix(".json"))]


def time_reference_solver(rng: Rng) -> float:
    """Return the mean wall time in seconds of one structuralcodes strength calculation."""
    elapsed = 0.0
    for section in (generate_column_section(rng) for _ in range(REFERENCE_SECTION_COUNT)):
        calculator = build_reference_calculator(section, "fiber")
        calculator.calculate_bending_strength()
        start = time.perf_counter()
        for N, M, M_cross in generate_loads(rng, section, REFERENCE_LOAD_COUNT).T.tolist():
            calculator.calculate_bending_strength(theta=-math.atan2(M_cross, M), n=-N)
        elapsed += time.perf_counter() - start
    return elapsed / (REFERENCE_SECTION_COUNT * REFERENCE_LOAD_COUNT)


def count_surface_results(path: str) -> int:
    with Path(path).open("rb") as file:
        return sum(b'"method":"surface"' in line and b'"ratio":null' not in line for line in file)


def main() -> int:
    warnings.simplefilter("ignore")
    rng, check_count = np.random.default_rng(3), MEMBER_COUNT * LOAD_COUNT
    with tempfile.TemporaryDirectory() as directory:
        command = prepare_command(Path(directory), MEMBER_COUNT)
        runs = [
            (measure_command(command, watch_memory=True), check_count * time_reference_solver(rng))
            for _ in range(ROUND_COUNT)
        ]
        result_count = count_surface_results(command[-1])
    if result_count < 0.999 * check_count:  # a moment may round to zero
        raise SystemExit(f"rows are missing: {result_count}")
    rccheck_seconds, reference_seconds = np.mean([(run.wall_seconds, seconds) for run, seconds in runs], axis=0)
    print(f"{result_count:,} checks in {rccheck_seconds:.2f} s; structuralcodes {reference_seconds:.0f} s")
    targets_met = [
        check_upper_limit("time ratio, rccheck / structuralcodes", rccheck_seconds / reference_seconds, 1 / 50),
        check_upper_limit("peak MB, including workers", max(run.megabytes for run, _ in runs), 1000),
    ]
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
