"""Statistics of the ratio of measured to calculated value."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rccheck.studies.accuracy.groups import Grouping
from rccheck.studies.accuracy.predictions import Prediction, get_comparable_checks


class RatioStatistics(NamedTuple):
    """Statistics of the measured/calculated ratios of ``n`` tests.

    ``no_value`` is the number of other tests, which have no ratio. A statistic is None if ``n`` is too small to
    calculate it.
    """

    n: int
    no_value: int
    mean: float | None = None
    median: float | None = None
    cov: float | None = None
    fractile_5: float | None = None
    """The empirical 5% fractile; no distribution is assumed."""
    unsafe: float | None = None
    """The fraction of ratios below 1."""


class MethodAccuracy(NamedTuple):
    """The predictions and statistics of one method for one group of specimens."""

    check: str
    group: str | None
    method: str
    predictions: Sequence[Prediction]
    overall: RatioStatistics
    in_range: RatioStatistics


def calculate_statistics(ratios: Iterable[float | None]) -> RatioStatistics:
    all_ratios = list(ratios)
    valid_ratios = np.array([ratio for ratio in all_ratios if ratio is not None])
    n = len(valid_ratios)
    if not n:
        return RatioStatistics(0, len(all_ratios))
    return RatioStatistics(
        n=n,
        no_value=len(all_ratios) - n,
        mean=float(valid_ratios.mean()),
        median=float(np.median(valid_ratios)),
        cov=float(valid_ratios.std(ddof=1) / valid_ratios.mean()) if n > 1 else None,
        fractile_5=float(np.quantile(valid_ratios, 0.05)) if n > 1 else None,
        unsafe=float((valid_ratios < 1).mean()),
    )


def summarize_predictions(predictions: Iterable[Prediction], grouping: Grouping | None = None) -> list[MethodAccuracy]:
    """Return the statistics of ``predictions``, ordered by check, group and method."""
    predictions_by_key: dict[tuple[str, str | None, str], list[Prediction]] = defaultdict(list)
    for prediction in predictions:
        label = grouping.get_label(prediction.specimen) if grouping else None
        predictions_by_key[prediction.check, label, prediction.method].append(prediction)
    return [
        MethodAccuracy(
            check,
            group,
            method,
            group_predictions,
            calculate_statistics(prediction.ratio for prediction in group_predictions),
            calculate_statistics(
                prediction.ratio
                for prediction in group_predictions
                if prediction.in_range and prediction.calculated is not None
            ),
        )
        for check, method_names in get_comparable_checks().items()
        for group in (grouping.labels if grouping else [None])
        for method in method_names
        if (group_predictions := predictions_by_key.get((check, group, method)))
    ]
