"""Curves and envelopes as CSV and JSON, always in kN, kN·m and mm."""

import json
import math
from collections.abc import Iterator, Sequence
from typing import Any

from rccheck.core.units import FORCE, MOMENT
from rccheck.reports.delimited import encode_csv_file
from rccheck.reports.studies import contour_data
from rccheck.studies.curves import Array, InteractionDiagram, MomentCurvature
from rccheck.studies.member_curves import LoadResponse, MemberCurves

SCHEMA_VERSION = 1
HINGE_MODEL_NOTE = (
    "V and drift come from a lumped hinge, which ignores deformation outside the hinge, and shear failure"
)

_SERIES = ("curvature", "moment", "top_strain", "neutral_axis", "V", "drift")
_KEY_POINTS = tuple(
    f"{point}_{quantity}" for point in ("yield", "peak", "ultimate") for quantity in ("curvature", "moment")
)
_UNITS = {"N": "kN", "V": "kN", "moment": "kN·m", "curvature": "1/mm", "neutral_axis": "mm"}
_DECIMALS = {"moment": 7, "V": 7}
"""Number of decimal places by series name. Rounding removes solver noise from values that should be zero."""


def _round_value(value: float, decimals: int = 20) -> float | None:
    return float(f"{round(value, decimals):.10g}") + 0.0 if math.isfinite(value) else None


def _round_array(values: Array, name: str) -> list[float | None]:
    return [_round_value(value, _DECIMALS.get(name, 20)) for value in values.tolist()]


def _build_series(curve: MomentCurvature) -> dict[str, list[float | None] | None]:
    arrays = {name: getattr(curve, name) for name in _SERIES}
    return {name: None if values is None else _round_array(values, name) for name, values in arrays.items()}


def _build_outline(envelope: InteractionDiagram) -> dict[str, list[float | None]]:
    return {"N": _round_array(envelope.N, "N"), "moment": _round_array(envelope.moment, "moment")}


def _build_load_record(response: LoadResponse) -> dict[str, Any]:
    load = response.load
    return {
        "load_case": load.name,
        "N": _round_value(FORCE.convert_to("SI", load.N)),
        "moment": None if load.M is None else _round_value(MOMENT.convert_to("SI", load.M)),
        "inside": response.is_within_capacity,
    }


def _iter_curve_rows(member_curves: MemberCurves) -> Iterator[Sequence[object]]:
    for response in member_curves.responses:
        if response.curve:
            missing_values = [None] * len(response.curve.curvature)
            columns = (values or missing_values for values in _build_series(response.curve).values())
            for row in zip(*columns, strict=True):
                yield member_curves.member.name, response.load.name, *row


def _iter_interaction_rows(member_curves: MemberCurves) -> Iterator[Sequence[object]]:
    if member_curves.envelope:
        for N, moment in zip(*_build_outline(member_curves.envelope).values(), strict=True):
            yield member_curves.member.name, None, N, moment, None
    for response in member_curves.responses:
        yield member_curves.member.name, *_build_load_record(response).values()


def render_csv(members: Sequence[MemberCurves], interaction: bool) -> bytes:
    names, iter_rows = (
        (("N", "moment", "inside"), _iter_interaction_rows) if interaction else (_SERIES, _iter_curve_rows)
    )
    if any(member_curves.shows_contours for member_curves in members):
        contour_rows = (row for member_curves in members for row in contour_data.iter_contour_rows(member_curves))
        return encode_csv_file(("member", "load_case", *contour_data.COLUMNS), contour_rows)
    if not any(member_curves.comparison for member_curves in members):
        rows = (row for member_curves in members for row in iter_rows(member_curves))
        return encode_csv_file(("member", "load_case", *names), rows)
    comparison_rows = (
        (*row, model_curves.steel_model)
        for member_curves in members
        for model_curves in member_curves.variants
        for row in iter_rows(model_curves)
    )
    return encode_csv_file(("member", "load_case", *names, "steel"), comparison_rows)


def _build_member_fields(member_curves: MemberCurves) -> dict[str, Any]:
    return {"file": member_curves.member._provenance.location.file, "member": member_curves.member.name}


def _build_drift_fields(response: LoadResponse) -> dict[str, Any]:
    if not (force_drift := response.force_drift):
        return {}
    return {
        "peak_shear": _round_value(force_drift.peak[1]),
        "drift_capacity": _round_value(force_drift.capacity[0]),
        "drift_by": force_drift.limited_by,
    }


def _iter_curve_entries(member_curves: MemberCurves) -> Iterator[dict[str, Any]]:
    for response in member_curves.responses:
        if curve := response.curve:
            hinge_notes = [] if curve.V is None else [HINGE_MODEL_NOTE]
            yield {
                **_build_member_fields(member_curves),
                "load_case": response.load.name,
                "steel": member_curves.steel_model,
                "N": _round_value(curve.N),
                "tension_face": curve.tension_face,
                **{name: _round_value(getattr(curve, name)) for name in _KEY_POINTS},
                "ultimate_by": curve.ultimate_by,
                **_build_drift_fields(response),
                "in_range": response.in_range,
                "warnings": [*member_curves.warnings, *response.warnings, *hinge_notes],
                **_build_series(curve),
            }


def _iter_interaction_entries(member_curves: MemberCurves) -> Iterator[dict[str, Any]]:
    if envelope := member_curves.envelope:
        yield {
            **_build_member_fields(member_curves),
            "steel": member_curves.steel_model,
            "axial_limit": _round_value(envelope.axial_limit),
            "in_range": envelope.in_range,
            "warnings": member_curves.warnings,
            "loads": [
                _build_load_record(response) | {"in_range": response.in_range, "warnings": response.warnings}
                for response in member_curves.responses
            ],
            **_build_outline(envelope),
        }


def render_json(members: Sequence[MemberCurves], interaction: bool, utf8: bool) -> bytes:
    """Render ``members`` as JSON with one curve, envelope, contour or error per line."""
    encode = json.JSONEncoder(ensure_ascii=not utf8, allow_nan=False).encode
    name, iter_entries = ("envelopes", _iter_interaction_entries) if interaction else ("curves", _iter_curve_entries)
    if any(member_curves.shows_contours for member_curves in members):
        name, iter_entries = "contours", contour_data.iter_contour_entries
    lists = {
        name: [
            entry
            for member_curves in members
            for model_curves in member_curves.variants
            for entry in iter_entries(model_curves)
        ],
        "faults": [
            {**_build_member_fields(member_curves), "load_case": error.load_case, "message": error.message}
            for member_curves in members
            for error in member_curves.errors
        ],
    }
    parts = [f'"schema_version": {SCHEMA_VERSION}', f'"units": {encode(_UNITS)}']
    for key, items in lists.items():
        lines = ",".join(f"\n    {encode(item)}" for item in items)
        parts.append(f'"{key}": [{lines}\n  ]' if items else f'"{key}": []')
    return ("{\n  " + ",\n  ".join(parts) + "\n}\n").encode(errors="backslashreplace")
