"""The record of each rule for joint shear on beam-column joint tests."""

from dataclasses import replace
from pathlib import Path

from rccheck.readers import ReadOptions, read_input_files
from rccheck.studies.accuracy.predictions import ComparisonOptions, calculate_predictions
from rccheck.studies.accuracy.specimens import build_specimens
from rccheck.studies.accuracy.statistics import RatioStatistics, calculate_statistics

CODES = {
    "`aij-joint`, with no code, AIJ or EN": None,
    "ACI, ordinary": "aci-318-19",
    "ACI, intermediate": {"name": "aci-318-19", "system": "intermediate"},
    "ACI, special": {"name": "aci-318-19", "system": "special"},
}


def summarize_joints(path: Path) -> dict[str, RatioStatistics]:
    """Return the statistics of the measured shear over the design strength, by rule."""
    read_result, options = read_input_files([str(path)], ReadOptions()), ComparisonOptions(with_factors=True)
    statistics = {}
    for name, code in CODES.items():
        members = [replace(raw, data=raw.data | {"code": code}) for raw in read_result.members]
        specimens, _ = build_specimens(replace(read_result, members=members))
        predictions = (item for specimen in specimens for item in calculate_predictions(specimen, options))
        statistics[name] = calculate_statistics(item.ratio for item in predictions if item.ratio)
    return statistics
