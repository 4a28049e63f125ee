"""Comparison of calculation methods with laboratory test results."""

from rccheck.studies.accuracy.groups import Grouping, build_grouping
from rccheck.studies.accuracy.predictions import (
    ComparisonOptions,
    Prediction,
    calculate_predictions,
    collect_notices,
    parse_comparison_options,
)
from rccheck.studies.accuracy.specimens import Specimen, build_specimens
from rccheck.studies.accuracy.statistics import (
    MethodAccuracy,
    RatioStatistics,
    calculate_statistics,
    summarize_predictions,
)

__all__ = [
    "ComparisonOptions",
    "Grouping",
    "MethodAccuracy",
    "Prediction",
    "RatioStatistics",
    "Specimen",
    "build_grouping",
    "build_specimens",
    "calculate_predictions",
    "calculate_statistics",
    "collect_notices",
    "parse_comparison_options",
    "summarize_predictions",
]
