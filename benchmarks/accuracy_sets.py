"""The laboratory tests, grouped into the datasets that the manual reports."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import NamedTuple

from rccheck.checks.result import Result
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.members import get_member_type
from rccheck.model.loads import Load
from rccheck.pipeline.evaluation import bind_load, create_context, run_check
from rccheck.readers import ReadOptions, read_input_files
from rccheck.studies.accuracy import (
    ComparisonOptions,
    MethodAccuracy,
    Prediction,
    Specimen,
    build_specimens,
    calculate_predictions,
    summarize_predictions,
)

ROOT = Path(__file__).resolve().parents[1]
PAPERS = ROOT / "samples" / "specimens"
BEAMS = ("beams-slender", "beams-deep")
COLUMNS = ("columns", "columns-aci369", "columns-round")
WALLS = ("walls", "walls-squat")
FILES = (*BEAMS, *COLUMNS, *WALLS, "walls-flexure")
_AUTHOR_ALIASES = {"Mugumura": "Muguruma", "Petrovsky": "Petrovski"}


def get_research_group(specimen: Specimen) -> str:
    """Return the research group of ``specimen``: its ``group`` column, or else the first author."""
    author = specimen.comments.get("group") or re.split(r"\W", specimen.member.name)[0]
    return _AUTHOR_ALIASES.get(author, author)


def evaluate_check(specimen: Specimen, check_name: str, *methods: str) -> Result:
    """Return the result of the check ``check_name`` for ``specimen`` at the axial force of the test."""
    definition = next(
        check for check in get_member_type(specimen.member.type).checks.values() if check.id == check_name
    )
    context = create_context(specimen.member, Settings(methods=methods))
    return run_check(context, definition, bind_load(Load(N=specimen.N), specimen.member, context))[0]


class SpecimenDataset(NamedTuple):
    """A set of specimens compared with one check."""

    name: str
    """The description of the specimens: a plural noun phrase, such as "deep beams", printed after their count."""
    check: str
    specimens: Sequence[Specimen]
    methods: tuple[str, ...] = ()
    fitted_methods: tuple[str, ...] = ()
    """The methods that were calibrated on these specimens."""

    def calculate_accuracy(self, with_factors: bool) -> list[MethodAccuracy]:
        options = ComparisonOptions((self.check,), self.methods, with_factors)
        accuracies = summarize_predictions(
            prediction for specimen in self.specimens for prediction in _get_cached_predictions(specimen, options)
        )
        return [accuracy for accuracy in accuracies if accuracy.overall.n]

    def iter_accuracy_pairs(self) -> Iterable[tuple[MethodAccuracy, MethodAccuracy]]:
        """Return each method's accuracy without factors, paired with its accuracy with factors."""
        return zip(self.calculate_accuracy(False), self.calculate_accuracy(True), strict=True)


@cache
def _get_cached_predictions(specimen: Specimen, options: ComparisonOptions) -> list[Prediction]:
    return calculate_predictions(specimen, options)


@cache
def load_specimens(path: Path) -> list[Specimen]:
    specimens, diagnostics = build_specimens(read_input_files([str(path)], ReadOptions()))
    if diagnostics:
        raise InputError(diagnostics)
    return specimens


def load_specimen_files(directory: Path, *names: str) -> list[Specimen]:
    return [specimen for name in names for specimen in load_specimens(directory / f"{name}.csv")]


def calculate_default_accuracy(check: str, specimens: Sequence[Specimen]) -> MethodAccuracy | None:
    """Return the accuracy of the default method of ``check`` on ``specimens``, with its safety factors applied.

    Returns None if no specimen has both a measured and a calculated value for ``check``.
    """
    method = {"section.flexure": "moment-curvature", "wall.flexure": "column-centres"}.get(check, "auto")
    return next(iter(SpecimenDataset("", check, specimens, (method,)).calculate_accuracy(with_factors=True)), None)


def transform_specimens(specimens: Iterable[Specimen], key: str, transform: Callable) -> list[Specimen]:
    return [
        replace(specimen, member=specimen.member.model_copy(update={key: transform(getattr(specimen.member, key))}))
        for specimen in specimens
    ]


def build_datasets(directory: Path) -> tuple[dict[str, SpecimenDataset], dict[str, SpecimenDataset]]:
    """Return the datasets in ``directory``: those of the packaged accuracy records, and those only in the manual."""
    slender, deep, flexural_walls = (load_specimen_files(directory, name) for name in (*BEAMS, "walls-flexure"))
    columns, walls = load_specimen_files(directory, *COLUMNS), load_specimen_files(directory, *WALLS)
    piers, framed, knees = (
        load_specimens(PAPERS / name) for name in ("machida.csv", "tokuhiro-walls.yaml", "watanabe-knee-joints.yaml")
    )
    rectangles = load_specimen_files(directory, *COLUMNS[:2])
    confined = transform_specimens(
        rectangles, "concrete", lambda concrete: concrete.model_copy(update={"model": "newrc"})
    )
    without_limits = transform_specimens(
        columns,
        "checks",
        lambda checks: checks.model_copy(update={"ductility": checks.ductility.model_copy(update={"limits": False})}),
    )
    hinge = ("moment-curvature",)
    packaged = {
        "slender": SpecimenDataset("slender beams without stirrups", "shear", slender),
        "deep": SpecimenDataset("deep beams", "shear", deep),
        "column_shear": SpecimenDataset("columns that failed in shear", "shear", columns),
        "ductility": SpecimenDataset("building columns", "ductility", columns),
        "piers": SpecimenDataset("specimens that it was fitted to", "ductility", piers, ("machida",)),
        "flexure": SpecimenDataset("columns in flexure", "section.flexure", columns),
        "drift": SpecimenDataset("columns in drift", "section.drift", columns, fitted_methods=("auto", "hoop-span")),
        "hinge_newrc": SpecimenDataset("rectangular columns in drift with newrc", "section.drift", confined, hinge),
        "walls": SpecimenDataset("walls", "wall.shear", walls, fitted_methods=("auto",)),
        "wall_flexure": SpecimenDataset("walls in flexure", "wall.flexure", flexural_walls),
        "wall_drift": SpecimenDataset("walls that it was fitted to", "wall.drift", framed),
        "framed": SpecimenDataset("walls that it was fitted to", "wall.shear", framed, ("tokuhiro",)),
        "knee_yield": SpecimenDataset("joints of its own paper at yield", "knee_joint.yield", knees),
        "knee_splitting": SpecimenDataset("joints of its own paper in splitting", "knee_joint.splitting", knees),
    }
    manual_only = {
        "large": SpecimenDataset(
            "large slender beams", "shear", [specimen for specimen in slender if specimen.depth >= 600]
        ),
        "stirrups": SpecimenDataset(
            "deep beams", "shear", [specimen for specimen in deep if specimen.member.hoops], ("auto", "arakawa-min")
        ),
        "ductility_newrc": SpecimenDataset("columns", "ductility", confined, ("auto",)),
        "unlimited": SpecimenDataset("columns", "ductility", without_limits, ("machida", "en1998-3")),
        "drift_newrc": SpecimenDataset("columns", "section.drift", confined, ("auto", *hinge)),
        "papers_walls": SpecimenDataset("walls", "wall.shear", framed),
    }
    return packaged, manual_only
