"""Time rccheck.moment_curvature and rccheck.moment_curvatures against other solvers, at 100 steps per curve.

Times are process CPU times, the minimum over interleaved rounds. Each call starts from a parsed member and rebuilds the
solver's model. rccheck's time includes solving for the key points, whereas the other solvers are given the numerical
section properties and the ultimate curvature. OpenSeesPy uses 25 layers, and requires libblas3 and liblapack3.
The compiled kernel is loaded before timing. `--quick` skips fiberkit, structuralcodes and concreteproperties.
"""

import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import section_others as others
import yaml

import rccheck
from rccheck.model.member import Member
from rccheck.section import Section
from rccheck.section.runtime import RUNNER
from rccheck.studies.curves import create_section_context

STEPS = 100
N = 720.0
KN = 1e3
Workload = Callable[[], object]
ColumnFactory = Callable[..., dict[str, Any]]


def make_column(
    b: float = 400, D: float = 600, fc: float = 30, steel: object = 345, top: float = 2028, bottom: float = 2028
) -> dict[str, Any]:
    """Return a column's member mapping. The default arguments give the reference case."""
    bars = {"steel": steel, "dt": 60, "top": f"{top} mm2", "bottom": f"{bottom} mm2"}
    return {"type": "column", "concrete": {"fc": fc}, "section": {"b": b, "D": D}, "main_bars": bars}


def make_confined_reference_column() -> dict[str, Any]:
    """Return the reference case with KSS785 bars, NewRC concrete and hoops."""
    steel = {"model": "menegotto-pinto", "fy": 915, "Es": 175000, "fu": 1106, "strain_at_fu": "5.29%"}
    hoops = {"bars": "4-D13@100", "steel": "SD295"}
    return make_column(steel=steel) | {"concrete": {"fc": 30, "model": "newrc"}, "hoops": hoops}


def make_unconfined_column(b: float, D: float, fc: float, fy: float, top: float, bottom: float) -> dict[str, Any]:
    return make_column(b, D, fc, fy, top * b * D, bottom * b * D)


def make_confined_column(b: float, D: float, fc: float, *rest: float) -> dict[str, Any]:
    hoops = {"bars": "4-D13@100", "steel": "SD295"}
    return make_unconfined_column(b, D, fc, *rest) | {"concrete": {"fc": fc, "model": "newrc"}, "hoops": hoops}


def make_circular_column(b: float, D: float, fc: float, fy: float, top: float, _: float) -> dict[str, Any]:
    """Return a circular column with 8 to 16 bars."""
    bars = {"steel": fy, "dt": 60, "ring": f"{4 * round(D / 220)}-T{20 + round(1000 * top)}"}
    return make_column(fc=fc) | {"section": {"diameter": D}, "main_bars": bars}


BATCHES: dict[str, tuple[ColumnFactory, float]] = {
    "unconfined": (make_unconfined_column, 20),
    "circular": (make_circular_column, 8),
    "confined": (make_confined_column, 8),
}
"""The column factory and the target speedup of each batch, keyed by label."""


def calculate_gross_area(section: dict[str, float]) -> float:
    return np.pi * section["diameter"] ** 2 / 4 if "diameter" in section else section["b"] * section["D"]


def generate_columns(count: int, factory: ColumnFactory) -> tuple[list[Member], list[float]]:
    """Return ``count`` columns of random size, strength and reinforcement, and an axial load for each."""
    low, high = (300, 400, 21, 295, 0.004, 0.004, 0.0), (800, 900, 60, 490, 0.012, 0.012, 0.3)
    columns, loads = [], []
    for b, D, fc, *bars, axial_ratio in np.random.default_rng(1).uniform(low, high, (count, 7)).tolist():
        columns.append(factory(b, D, fc, *bars))
        loads.append(axial_ratio * calculate_gross_area(columns[-1]["section"]) * columns[-1]["concrete"]["fc"] / KN)
    return load_members(*columns), loads


def load_members(*mappings: dict[str, Any]) -> list[Member]:
    with tempfile.TemporaryDirectory() as directory:
        for number, mapping in enumerate(mappings):
            Path(directory, f"C{number:04}.yaml").write_text(yaml.safe_dump(mapping))
        return rccheck.load(directory)


def get_solver_section(member: Member) -> Section:
    return create_section_context(member).get_analysis(1).section


def measure_min_times(*workloads: Workload, round_count: int, call_count: int = 1) -> list[float]:
    """Return the minimum CPU time per call of each of ``workloads``, in milliseconds."""
    times = np.empty((round_count, len(workloads)))
    for row, column in np.ndindex(times.shape):
        start = time.process_time()
        for _ in range(call_count):
            workloads[column]()
        times[row, column] = time.process_time() - start
    return list(1e3 * times.min(axis=0) / call_count)


def check_speedup(label: str, rccheck_ms: float, opensees_ms: float, target: float) -> bool:
    speedup = opensees_ms / rccheck_ms
    print(
        f"{label}: {rccheck_ms:.3f} ms per curve, OpenSeesPy {opensees_ms:.3f} ms: speedup {speedup:.2f}; "
        f"the target is {target:g}: {'met' if speedup >= target else 'MISSED'}"
    )
    return speedup >= target


def benchmark_single_curve(label: str, member: Member, target: float) -> bool:
    solve_rccheck = partial(rccheck.moment_curvature, member, N=N, steps=STEPS)
    solve_opensees = partial(
        others.solve_opensees_curve, get_solver_section(member), N * KN, solve_rccheck().ultimate_curvature, STEPS
    )
    rccheck_moment, opensees_moment = solve_rccheck().ultimate_moment, solve_opensees()[-1][1] / 1e6
    print(f"{label}: ultimate moment {rccheck_moment:.1f} kN·m, OpenSeesPy {opensees_moment:.1f}")
    rccheck_ms, opensees_ms = measure_min_times(solve_rccheck, solve_opensees, round_count=100, call_count=10)
    return check_speedup(label, rccheck_ms, opensees_ms, target)


def benchmark_curve_batch(label: str, factory: ColumnFactory, target: float, count: int = 1000) -> bool:
    members, loads = generate_columns(count, factory)
    solve = partial(rccheck.moment_curvatures, members, N=loads, steps=STEPS)
    cases = [
        (get_solver_section(member), load * KN, curve.ultimate_curvature)
        for member, load, curve in zip(members, loads, solve(), strict=True)
    ]
    cases = [case for case in cases if others.solve_opensees_curve(*case, STEPS)]
    print(f"OpenSeesPy converges on {len(cases):,} of {count:,} curves; only those are timed")

    def solve_opensees() -> None:
        for case in cases:
            others.solve_opensees_curve(*case, STEPS)

    rccheck_ms, opensees_ms = measure_min_times(solve, solve_opensees, round_count=5)
    return check_speedup(f"{count:,} {label} sections", rccheck_ms / count, opensees_ms / len(cases), target)


def benchmark_slow_solvers(member: Member) -> None:
    solve = partial(rccheck.moment_curvature, member, N=N, steps=STEPS)
    case = get_solver_section(member), N * KN, solve().ultimate_curvature
    (rccheck_ms,) = measure_min_times(solve, round_count=100, call_count=10)
    for name, solver, round_count in (
        ("fiberkit", others.solve_fiberkit_moment, 5),
        ("structuralcodes", others.solve_structuralcodes_moment, 3),
        ("concreteproperties", others.solve_concreteproperties_moment, 1),
    ):
        moment = solver(*case, 10)  # Warm-up call, which also triggers the lazy imports.
        (solver_ms,) = measure_min_times(partial(solver, *case, STEPS), round_count=round_count)
        print(f"{name}: ultimate moment {moment / 1e6:.1f} kN·m, {solver_ms:,.0f} ms, {solver_ms / rccheck_ms:,.0f}×")


def main() -> int:
    warnings.simplefilter("ignore")
    RUNNER.switch_seconds = 0
    reference, confined = load_members(make_column(), make_confined_reference_column())
    targets_met = [benchmark_single_curve("reference", reference, 8), benchmark_single_curve("confined", confined, 5)]
    targets_met += [benchmark_curve_batch(label, *batch) for label, batch in BATCHES.items()]
    if "--quick" not in sys.argv:
        benchmark_slow_solvers(reference)
    return 0 if all(targets_met) else 1


if __name__ == "__main__":
    sys.exit(main())
