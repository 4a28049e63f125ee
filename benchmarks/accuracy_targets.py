"""Verify the accuracy targets of the default methods on the laboratory tests. Exit with 1 on a miss.

usage: python benchmarks/accuracy_targets.py LABDATA
"""

import sys
from math import inf
from pathlib import Path
from typing import NamedTuple

from accuracy_sets import COLUMNS, FILES, WALLS, calculate_default_accuracy, load_specimen_files

from rccheck.checks.definitions import Category
from rccheck.checks.settings import Settings
from rccheck.model.force_table import ForceTable
from rccheck.model.member import Member
from rccheck.pipeline.catalogue import list_all_checks
from rccheck.pipeline.checking import check_members
from rccheck.studies.accuracy import Specimen

MAX_PASSING_FRACTION = 0.03
"""The maximum fraction of a set that may pass all of its strength checks, with no code, at its failure load."""
FAILURE_LOAD_FILES = (*FILES, "additional/beams-stirrups")


class AccuracyTarget(NamedTuple):
    """The maximum allowed value of each statistic of the test / capacity ratio."""

    check: str
    files: tuple[str, ...]
    unsafe: float
    median: float
    cov: float = inf


TARGETS = (
    AccuracyTarget("section.drift", COLUMNS, 0.03, 2.1, 0.50),
    *(AccuracyTarget("section.drift", (name,), 0.05, 2.3, 0.60) for name in COLUMNS),
    *(AccuracyTarget("wall.shear", names, 0.05, 1.5, 0.25) for names in (WALLS, WALLS[:1], WALLS[1:])),
    AccuracyTarget("ductility", COLUMNS, 0.05, 2.2),
)


def verify_target(target: AccuracyTarget, directory: Path) -> bool:
    """Print and return whether ``target`` is met.

    A specimen without a calculated value fails the target, since the statistics would exclude it.
    """
    statistics = calculate_default_accuracy(target.check, load_specimen_files(directory, *target.files)).overall
    comparisons = {name: (getattr(statistics, name), getattr(target, name)) for name in ("unsafe", "median", "cov")}
    is_met = not statistics.no_value and all(value <= limit for value, limit in comparisons.values())
    summary = ", ".join(
        f"{name} {value:.3f} <= {limit:g}" for name, (value, limit) in comparisons.items() if limit < inf
    )
    print(f"{'met' if is_met else 'MISSED':6} {target.check} on {' + '.join(target.files)} ({statistics.n}): {summary}")
    return is_met


def apply_failure_load(specimen: Specimen) -> Member | None:
    """Return the member under its measured strength, or None if it has none. The shear span gives the other force."""
    member, span = specimen.member, specimen.member.shear_span
    V, M = (member.measured.V, member.measured.M) if member.measured else (None, None)
    if not (V or M):
        return None
    forces = {"N": specimen.N, "V": V or (span and M / span), "M": M or (span and V * span)}
    loads = ForceTable.from_columns(1, {"name": "failure"} | {key: force for key, force in forces.items() if force})
    return member.model_copy(update={"loads": loads})


def verify_failure_loads(name: str, directory: Path) -> bool:
    """Print and return whether few enough specimens of the set ``name`` pass at their failure load."""
    members = [member for specimen in load_specimen_files(directory, name) if (member := apply_failure_load(specimen))]
    strength_ids = {check.id for check in list_all_checks() if check.definition.category is Category.STRENGTH}
    passing_count = sum(
        all(result.status in ("pass", "info") for result in checked.results if result.check in strength_ids)
        for checked in check_members(members, Settings())
    )
    fraction = passing_count / len(members)
    is_met = fraction <= MAX_PASSING_FRACTION
    print(
        f"{'met' if is_met else 'MISSED':6} strength checks on {name} ({len(members)}): {passing_count} pass at the "
        f"failure load, {fraction:.3f} <= {MAX_PASSING_FRACTION:g}"
    )
    return is_met


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_dir():
        sys.exit(__doc__)
    labdata = Path(sys.argv[1])
    outcomes = [verify_target(target, labdata) for target in TARGETS]
    outcomes += [verify_failure_loads(name, labdata) for name in FAILURE_LOAD_FILES]
    sys.exit(not all(outcomes))
