"""Generate docs/accuracy.md and the packaged track record from a directory of laboratory tests.

usage: python benchmarks/accuracy.py LABDATA

LABDATA contains the eight member schedules listed in docs/accuracy.md.
"""

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from string import Template

import accuracy_punching
import accuracy_refits
from accuracy_calibration import CalibrationValidation, cross_validate_calibration
from accuracy_joints import summarize_joints
from accuracy_sets import (
    BEAMS,
    COLUMNS,
    FILES,
    ROOT,
    WALLS,
    SpecimenDataset,
    build_datasets,
    calculate_default_accuracy,
    load_specimen_files,
)
from accuracy_walls import summarize_codes, summarize_wall_groups

from rccheck.formulas.accuracy_records import TABLE_PATH, AccuracyRecord
from rccheck.formulas.method import AUTO
from rccheck.reports.studies.accuracy import HEADINGS, format_percentage, format_statistics
from rccheck.studies.accuracy import MethodAccuracy, RatioStatistics, Specimen, build_grouping, summarize_predictions

DEFORMATION_CHECKS = ("ductility", "section.drift", "wall.drift")
CHECK_TITLES = {
    "shear": "Shear of beams and columns",
    "section.flexure": "Flexure of columns",
    "ductility": "Ductility of columns",
    "section.drift": "Drift of columns",
    "wall.shear": "Shear of walls",
    "wall.flexure": "Flexure of walls",
}
FLEXURE_FACTOR = 0.95


def iter_accuracy_records(dataset: SpecimenDataset) -> Iterator[AccuracyRecord]:
    """Yield the accuracy record of each method on ``dataset``.

    Strength formulas are evaluated without safety factors; deformation checks and ``auto`` are evaluated with safety
    factors.
    """
    for unfactored, factored in dataset.iter_accuracy_pairs():
        accuracy = factored if dataset.check in DEFORMATION_CHECKS or unfactored.method == AUTO else unfactored
        name = dataset.name
        if dataset.check == "ductility":
            name += ", with a safety factor of 1.5"
        elif unfactored.overall != factored.overall:
            name += ", with its factors" if accuracy is factored else ", with its factors off"
        if accuracy.method in dataset.fitted_methods:
            name += ", to which it was fitted"
        unsafe_count = sum(prediction.ratio < 1 for prediction in accuracy.predictions if prediction.ratio)
        yield AccuracyRecord(dataset.check, accuracy.method, name, accuracy.overall.n, unsafe_count)


def format_markdown_table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [heading, ["---", *["--:"] * (len(heading) - 1)], *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _format_in_range_unsafe_fraction(accuracy: MethodAccuracy) -> str:
    statistics = accuracy.in_range
    return "-" if statistics.unsafe is None else f"{format_percentage(statistics.unsafe)} of {statistics.n:,}"


def format_method_table(dataset: SpecimenDataset) -> str:
    last_heading, pairs = "Unsafe with factors", list(dataset.iter_accuracy_pairs())
    if dataset.check in DEFORMATION_CHECKS:
        last_heading, pairs = "Unsafe without factors", [(factored, unfactored) for unfactored, factored in pairs]
    rows = [
        [
            f"`{accuracy.method}`",
            *format_statistics(accuracy.overall),
            _format_in_range_unsafe_fraction(accuracy),
            format_percentage(other.overall.unsafe),
        ]
        for accuracy, other in pairs
    ]
    return format_markdown_table(["Method", *HEADINGS, "Unsafe in range", last_heading], rows)


def format_summary_table(specimens: Sequence[Specimen]) -> str:
    rows = [
        [
            f"{title}, `{accuracy.method}`",
            *format_statistics(accuracy.overall),
            _format_in_range_unsafe_fraction(accuracy),
        ]
        for check, title in CHECK_TITLES.items()
        if (accuracy := calculate_default_accuracy(check, specimens))
    ]
    return format_markdown_table(["Check", *HEADINGS, "Unsafe in range"], rows)


def format_file_table(directory: Path) -> str:
    rows = [
        [f"`{name}`: `{check}`", *format_statistics(accuracy.overall), _format_in_range_unsafe_fraction(accuracy)]
        for name in FILES
        for check in CHECK_TITLES
        if (accuracy := calculate_default_accuracy(check, load_specimen_files(directory, name)))
    ]
    return format_markdown_table(["File and check", *HEADINGS, "Unsafe in range"], rows)


def format_statistics_table(heading: str, statistics_by_name: dict[str, RatioStatistics]) -> str:
    """Format ``statistics_by_name`` as a Markdown table, with the unsafe fraction rounded to the nearest 0.1%."""
    rows = (
        [name, *format_statistics(statistics)[:-1], f"{statistics.unsafe:.1%}"]
        for name, statistics in statistics_by_name.items()
    )
    return format_markdown_table([heading, *HEADINGS], rows)


def format_grouped_table(heading: str, column: str, dataset: SpecimenDataset, methods: tuple[str, ...]) -> str:
    predictions = [
        prediction
        for accuracy in dataset._replace(methods=methods).calculate_accuracy(with_factors=True)
        for prediction in accuracy.predictions
    ]
    accuracies = summarize_predictions(predictions, build_grouping(column, dataset.specimens))
    return format_statistics_table(
        heading, {f"{accuracy.group}: `{accuracy.method}`": accuracy.overall for accuracy in accuracies}
    )


def format_factored_unsafe_fraction(accuracy: MethodAccuracy) -> str:
    unsafe_count = sum(prediction.ratio < FLEXURE_FACTOR for prediction in accuracy.predictions if prediction.ratio)
    return f"{unsafe_count / accuracy.overall.n:.1%} of the {accuracy.overall.n}"


def format_holdout_table(fits: Sequence[CalibrationValidation]) -> str:
    statistics_by_name = {
        f"{fit.targets[0]:.0%} and {fit.targets[1]:.0%}: `{check}`": statistics
        for fit in fits
        for check, statistics in fit.holdout_statistics.items()
    }
    return format_statistics_table("Fitted to at most", statistics_by_name)


def main(directory: Path) -> None:
    packaged, manual_only = build_datasets(directory)
    all_specimens, columns, walls = (load_specimen_files(directory, *names) for names in (FILES, COLUMNS, WALLS))
    fits = list(cross_validate_calibration(load_specimen_files(directory, "columns")))
    drift, shear = accuracy_refits.cross_validate_drift(columns), accuracy_refits.cross_validate_wall_shear(walls)
    rectangular = calculate_default_accuracy("shear", load_specimen_files(directory, *BEAMS, *COLUMNS[:2])).overall
    squat = packaged["walls"]._replace(specimens=load_specimen_files(directory, "walls-squat"))
    page = Template(Path(__file__).with_name("accuracy_page.md").read_text(encoding="utf-8")).substitute(
        {key: format_method_table(dataset) for key, dataset in (packaged | manual_only).items()},
        summary=format_summary_table(all_specimens),
        punching="\n".join(row for row, _ in accuracy_punching.build_records(directory)),
        by_file=format_file_table(directory),
        rectangular=format_statistics_table("Shear failures", {"Rectangular beams and columns, `auto`": rectangular}),
        columns_factored=format_factored_unsafe_fraction(calculate_default_accuracy("section.flexure", columns)),
        walls_factored=format_factored_unsafe_fraction(calculate_default_accuracy("wall.flexure", all_specimens)),
        drift_refit=format_statistics_table("`hoop-span`", drift.summarize_ratios()),
        drift_groups=drift.group_count,
        drift_constants=drift.constant_ranges,
        drift_modes=format_grouped_table("Failure", "#failure", packaged["drift"], (AUTO,)),
        size_trend=accuracy_refits.format_size_exponent(columns),
        wall_refit=format_statistics_table("`auto`", shear.summarize_ratios()),
        wall_refit_groups=shear.group_count,
        wall_constants=shear.constant_ranges,
        wall_shapes=format_grouped_table("Shape", "#shape", squat, (AUTO, "hirosawa-min")),
        wall_code_shear=format_statistics_table("`wall.shear`", summarize_codes(walls, "wall.shear")),
        wall_code_flexure=format_statistics_table(
            "`wall.flexure`", summarize_codes(load_specimen_files(directory, "walls-flexure"), "wall.flexure")
        ),
        wall_groups=format_statistics_table("Walls", summarize_wall_groups(load_specimen_files(directory, "walls"))),
        joints=format_statistics_table("Rule", summarize_joints(directory / "additional" / "joints.csv")),
        left_out=format_holdout_table(fits),
        groups=fits[0].group_count,
        shares="{:g} to {:g}".format(*fits[0].factor_range),
        gains="{:g} to {:g}".format(*fits[0].gain_range),
    )
    accuracy_records = [record for dataset in packaged.values() for record in iter_accuracy_records(dataset)]
    for dataset, refit in ((packaged["drift"], drift), (packaged["walls"], shear)):
        name, unsafe_count = f"{dataset.name}, when refitted without their research group", refit.max_unsafe_count
        accuracy_records += [
            AccuracyRecord(dataset.check, method, name, len(refit.released_ratios), unsafe_count)
            for method in dataset.fitted_methods
        ]
    (ROOT / "docs" / "accuracy.md").write_text(page, encoding="utf-8")
    entries = ",\n".join(json.dumps(record._asdict()) for record in accuracy_records)
    TABLE_PATH.write_text(f"[\n{entries}\n]\n", encoding="utf-8")
    print(format_summary_table(all_specimens))


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_dir():
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
