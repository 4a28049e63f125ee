"""Analysis of the walls that `hirosawa-min` overestimates, with a cross-validated validity range.

It also has the record of each design code on the same walls.
"""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from accuracy_sets import evaluate_check, get_research_group

from rccheck import codes
from rccheck.checks.registry import get_registered_checks
from rccheck.checks.settings import Settings
from rccheck.formulas.wall.shear import MAX_FRAME_SIZE_RATIO, MIN_CONCRETE_STRENGTH
from rccheck.model.loads import Load
from rccheck.pipeline.evaluation import bind_load, create_context, run_check
from rccheck.studies.accuracy import RatioStatistics, Specimen, calculate_statistics

GRID = list(product((1, 1.25, 1.5, 1.75, 2, 2.25, 2.5, 3), (0, 12, 13.5, 15, 18)))
"""The candidate validity ranges, as (maximum ratio of recommended to provided frame size, minimum fc) pairs."""
TARGET = 0.03


class WallObservation(NamedTuple):
    group: str
    ratio: float
    frame_size: float
    fc: float
    is_flexure_governed: bool

    def is_within_bounds(self, max_frame_size: float, min_fc: float) -> bool:
        return self.frame_size <= max_frame_size and self.fc >= min_fc


def evaluate_wall(specimen: Specimen) -> WallObservation:
    member, shear = specimen.member, evaluate_check(specimen, "wall.shear", "hirosawa-min")
    return WallObservation(
        get_research_group(specimen),
        member.measured.V / 1000 / shear.capacity,
        evaluate_check(specimen, "wall.frame_size").demand,
        member.concrete.fc,
        shear.values["mode"] == "flexure",
    )


def _fit_validity_range(walls: Sequence[WallObservation]) -> tuple[float, float]:
    """Return the bounds in ``GRID`` that include the most ``walls`` with an unsafe fraction of at most ``TARGET``.

    If no bounds meet ``TARGET``, returns those with the lowest unsafe fraction.
    """

    def calculate_cost(bounds: tuple[float, float]) -> tuple[float, int]:
        statistics = calculate_statistics(wall.ratio for wall in walls if wall.is_within_bounds(*bounds))
        return max(statistics.unsafe, TARGET), -statistics.n

    return min(GRID, key=calculate_cost)


def _calculate_code_ratio(specimen: Specimen, code_name: str, check_id: str, with_factors: bool) -> float | None:
    """Return measured / calculated under the code, with the height of the load as ``wall_height``."""
    member, code = specimen.member, codes.get_code(code_name)
    options = member.checks.wall.model_copy(update={"partial_factors": with_factors})
    checks = member.checks.model_copy(update={"wall": options})
    member = member.model_copy(
        update={"code": code.options(name=code.name), "wall_height": member.shear_span, "checks": checks}
    )
    (check,) = (check for check in get_registered_checks("wall", code=code.name).values() if check.id == check_id)
    context = create_context(member, Settings())
    capacity = run_check(context, check, bind_load(Load(N=specimen.N, duration="short"), member, context))[0].capacity
    measured = (member.measured.V or 0.0) / 1e3 if check_id == "wall.shear" else (member.measured.M or 0.0) / 1e6
    return measured / capacity if measured and capacity else None


def summarize_codes(specimens: Sequence[Specimen], check_id: str) -> dict[str, RatioStatistics]:
    rows = {
        "`aci-318-19`, nominal": ("aci-318-19", False),
        "`aci-318-19`, with φ": ("aci-318-19", True),
        "`ec2-2004`, nominal": ("ec2-2004", False),
        "`ec2-2004`, with γ": ("ec2-2004", True),
        "`aij-2018`, short-term allowable": ("aij-2018", True),
    }
    return {
        name: calculate_statistics(
            filter(None, (_calculate_code_ratio(specimen, code, check_id, with_factors) for specimen in specimens))
        )
        for name, (code, with_factors) in rows.items()
    }


def summarize_wall_groups(specimens: Sequence[Specimen]) -> dict[str, RatioStatistics]:
    walls = [evaluate_wall(specimen) for specimen in specimens]
    fits = {wall.group: _fit_validity_range([other for other in walls if other.group != wall.group]) for wall in walls}
    framed = [wall for wall in walls if wall.frame_size <= MAX_FRAME_SIZE_RATIO]
    in_range = [wall for wall in framed if wall.fc >= MIN_CONCRETE_STRENGTH]
    groups = {
        f"Recommended frame over {MAX_FRAME_SIZE_RATIO} times that provided": [
            wall for wall in walls if wall not in framed
        ],
        f"Otherwise, fc below {MIN_CONCRETE_STRENGTH} MPa": [wall for wall in framed if wall not in in_range],
        "In range, calculated to yield in flexure first": [wall for wall in in_range if wall.is_flexure_governed],
        "In range, calculated to fail in shear first": [wall for wall in in_range if not wall.is_flexure_governed],
        "In a range drawn without their own research group": [
            wall for wall in walls if wall.is_within_bounds(*fits[wall.group])
        ],
    }
    return {name: calculate_statistics(wall.ratio for wall in group) for name, group in groups.items()}
