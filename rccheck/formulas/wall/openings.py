"""The AIJ shear-strength reduction for openings in a wall panel."""

from collections.abc import Sequence
from typing import NamedTuple

from rccheck.core.arithmetic import maximum, sqrt, sum_terms
from rccheck.core.calculation_log import CalculationLog, MethodNotApplicableError, is_above, is_below
from rccheck.core.messages import Message
from rccheck.core.units import AREA, LENGTH

MAX_OPENING_RATIO = 0.4


class PanelOpening(NamedTuple):
    """A rectangular opening in a wall panel.

    ``x`` and ``y`` are the offsets of the opening's lower left corner from the panel's, or None if unknown.
    """

    width: float
    height: float
    x: float | None = None
    y: float | None = None


def find_opening_ratio_error(openings: Sequence[PanelOpening], length: float, h: float) -> Message | None:
    """Return a message if the opening ratio r0 is too large for a shear wall, and otherwise None."""
    r0 = sqrt(sum(opening.width * opening.height for opening in openings) / (h * length))
    if not is_above(r0, MAX_OPENING_RATIO):
        return None
    return Message(
        "the opening ratio r0 = {r0} is above {largest_ratio}, so the panel is no longer a shear "
        "wall: check it as a frame",
        r0=f"{r0:.4g}",
        largest_ratio=MAX_OPENING_RATIO,
    )


def calculate_max_opening_width(openings: Sequence[PanelOpening]) -> float:
    """Calculate the maximum total width of ``openings`` in any horizontal section.

    If any position is unknown, all openings are assumed to be at the same level.
    """
    levels = [opening.y for opening in openings if opening.y is not None]
    if len(levels) < len(openings):
        return sum(opening.width for opening in openings)
    return max(
        sum(opening.width for opening, y in zip(openings, levels, strict=True) if y <= level < y + opening.height)
        for level in levels
    )


def is_panel_divided(openings: Sequence[PanelOpening], clear_height: float) -> bool:
    """Return whether one of ``openings``, or several that lie above each other, extend over ``clear_height``."""

    def calculate_stacked_height(opening: PanelOpening) -> float:
        if (x := opening.x) is None:
            return opening.height
        return sum(other.height for other in openings if other.x is not None and other.x <= x < other.x + other.width)

    return any(not is_below(calculate_stacked_height(opening), clear_height) for opening in openings)


def _record_lengths(log: CalculationLog, name: str, lengths: Sequence[float | None]) -> list[float]:
    return [
        log.record_input(f"{name}{number}", length, LENGTH, Message("opening {number}", number=number))
        for number, length in enumerate(lengths, 1)
        if length is not None
    ]


def _calculate_projected_length(starts: Sequence[float], sizes: Sequence[float]) -> float:
    """Calculate the length of the union of the intervals defined by ``starts`` and ``sizes``."""
    parts, covered_end = [], 0.0
    for start, size in sorted(zip(starts, sizes, strict=True)):
        if start + size > covered_end:
            parts.append(size if start >= covered_end else start + size - covered_end)
            covered_end = start + size
    return sum_terms(parts)


def calculate_opening_factor(openings: Sequence[PanelOpening], length: float, h: float, log: CalculationLog) -> float:
    """Calculate the shear-strength reduction factor r for ``openings``.

    Unless every position is known, the projections of the openings are assumed not to overlap.
    """
    widths = _record_lengths(log, "lo", [opening.width for opening in openings])
    heights = _record_lengths(log, "ho", [opening.height for opening in openings])
    area = log.record_step("Ao", sum_terms([w * t for w, t in zip(widths, heights, strict=True)]), AREA, "openings")
    r0 = log.record_result("r0", sqrt(area / (h * length)), note="opening ratio")
    if reason := find_opening_ratio_error(openings, length, h):
        raise MethodNotApplicableError(reason)
    if has_positions := all(opening.x is not None for opening in openings):
        total_width = _calculate_projected_length(
            _record_lengths(log, "xo", [opening.x for opening in openings]), widths
        )
        total_height = _calculate_projected_length(
            _record_lengths(log, "yo", [opening.y for opening in openings]), heights
        )
        total_width = log.record_result("lo", total_width, LENGTH, "projected width of the openings")
        total_height = log.record_result("ho", total_height, LENGTH, "projected height of the openings")
    else:
        total_width, total_height = sum_terms(widths), sum_terms(heights)
        total_width = log.record_result("lo", total_width, LENGTH, "sum of the opening widths")
        total_height = log.record_result("ho", total_height, LENGTH, "sum of the opening heights")
    reduction = maximum(r0, total_width / length, total_height / h)
    if not has_positions and is_above(reduction, max(r0, max(widths) / length, max(heights) / h)):
        log.add_warning(
            Message(
                "all opening widths and heights are summed; positions would lessen the reduction, since aligned "
                "openings are counted once. Give x and y for each opening"
            )
        )
    return log.record_result("r", maximum(1 - reduction, 0), note="reduction for openings")
