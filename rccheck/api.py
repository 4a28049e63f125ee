"""The public API functions, re-exported by the package root."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from rccheck import codes
from rccheck.checks.settings import Settings
from rccheck.core.diagnostics import InputError
from rccheck.model.member import Compression, Member, ReadSummary
from rccheck.pipeline.batch import CheckTask, build_axial_sign_notices, build_members, run_batch
from rccheck.pipeline.catalogue import validate_settings
from rccheck.pipeline.checking import check_members
from rccheck.pipeline.coverage import add_trial_load_gaps
from rccheck.pipeline.member_summary import build_member_summary
from rccheck.pipeline.report import Report
from rccheck.readers import ReadOptions, ReadResult, read_input_files
lazy from rccheck.studies.curves import moment_curvature, moment_curvatures

__all__ = ["check", "load", "moment_curvature", "moment_curvatures"]

PathLike = str | os.PathLike[str]
LoadTablePaths = PathLike | Iterable[PathLike] | None


def _to_tuple(values: str | Iterable[str]) -> tuple[str, ...]:
    return (values,) if isinstance(values, str) else tuple(values)


def _read_inputs(
    paths: Iterable[PathLike],
    loads: LoadTablePaths,
    compression: str,
    encoding: str | Iterable[str] | None,
    code: str | None,
    cases: str | Iterable[str],
    columns: Mapping[str, str] | None,
    members: str | Iterable[str],
    exclude: Mapping[str, str] | None,
    ignore_columns: str | Iterable[str],
) -> ReadResult:
    if compression not in ("positive", "negative"):
        raise ValueError(f"compression must be 'positive' or 'negative', not {compression!r}")
    for pattern, reason in (exclude or {}).items():
        if not (isinstance(reason, str) and reason.strip()):
            raise ValueError(f"exclude requires a reason for {pattern!r}")
    tables = [loads] if isinstance(loads, str | os.PathLike) else loads or ()
    options = ReadOptions(
        encodings=_to_tuple(encoding or ()),
        loads=[Path(table) for table in tables],
        code=code and codes.resolve_code_name(code),
        cases=_to_tuple(cases),
        members=_to_tuple(members),
        exclusions=dict(exclude or {}),
        ignored_columns=_to_tuple(ignore_columns),
        map=dict(columns or {}),
        summarize_member=build_member_summary,
    )
    return read_input_files([os.fspath(path) for path in paths], options)


def load(
    path: PathLike,
    *,
    loads: LoadTablePaths = None,
    compression: Compression = "positive",
    encoding: str | Iterable[str] | None = None,
    code: str | None = None,
    cases: str | Iterable[str] = (),
    map: Mapping[str, str] | None = None,
    members: str | Iterable[str] = (),
    exclude: Mapping[str, str] | None = None,
    ignore_columns: str | Iterable[str] = (),
) -> list[Member]:
    """Return the validated members of the file or directory ``path``.

    Raise ``InputError``, listing every error, if any member is invalid.
    """
    read_result = _read_inputs([path], loads, compression, encoding, code, cases, map, members, exclude, ignore_columns)
    loaded_members, errors = build_members(read_result, compression)
    if errors:
        raise InputError(errors)
    read_summary = ReadSummary(
        tuple(read_result.notices), tuple(read_result.unchecked_inputs), tuple(read_result.waivers)
    )
    for member in loaded_members:
        member._provenance = member._provenance._replace(read_summary=read_summary)
    return loaded_members


def check(
    source: PathLike | Member | Iterable[PathLike | Member],
    *,
    checks: str | Iterable[str] = (),
    strict: bool = False,
    loads: LoadTablePaths = None,
    compression: Compression = "positive",
    encoding: str | Iterable[str] | None = None,
    code: str | None = None,
    cases: str | Iterable[str] = (),
    map: Mapping[str, str] | None = None,
    members: str | Iterable[str] = (),
    exclude: Mapping[str, str] | None = None,
    ignore_columns: str | Iterable[str] = (),
) -> Report:
    """Check ``source``: files, directories, or members from ``load``.

    Invalid input is listed in the report's ``errors`` instead of raising ``InputError``.
    """
    sources = [source] if isinstance(source, str | os.PathLike | Member) else list(source)
    loaded_members = [item for item in sources if isinstance(item, Member)]
    paths = [item for item in sources if not isinstance(item, Member)]
    if not sources:
        raise ValueError("source is empty: there is nothing to check")
    if loaded_members and (members or exclude or ignore_columns):
        raise ValueError("members, exclude and ignore_columns apply when a file is read: pass them to rccheck.load")
    if loaded_members and (loads is not None or code or cases or map or compression != "positive"):
        raise ValueError("code, cases, map, loads and compression apply when a file is read: pass them to rccheck.load")
    settings = validate_settings(Settings(only=_to_tuple(checks), strict=strict))
    report = run_batch(
        _read_inputs(paths, loads, compression, encoding, code, cases, map, members, exclude, ignore_columns)
        if paths
        else ReadResult(),
        CheckTask(settings, compression),
    )
    checked_members = check_members(add_trial_load_gaps(loaded_members, settings), settings)
    read_summaries = list(dict.fromkeys(filter(None, (member._provenance.read_summary for member in loaded_members))))
    notices = (
        *(notice for read_summary in read_summaries for notice in read_summary.notices),
        *build_axial_sign_notices(checked_members),
    )
    return replace(
        report,
        _members=(*report._members, *checked_members),
        _run_notices=(*report._run_notices, *notices),
        _unchecked_inputs=sum((summary.unchecked_inputs for summary in read_summaries), report._unchecked_inputs),
        _input_waivers=sum((summary.waivers for summary in read_summaries), report._input_waivers),
    )
