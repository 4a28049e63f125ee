"""CSV rows and JSON entries of ``rccheck curve --contour``, in kN, kN·m and mm."""

from collections.abc import Iterator, Sequence
from math import degrees
from typing import Any

from rccheck.core.units import FORCE, MOMENT
from rccheck.studies.member_curves import LoadResponse, MemberCurves

COLUMNS = ("N", "M", "M_cross", "ratio", "inside")


def _round_moment(value: float) -> float:
    """Convert ``value`` to kN·m and round it to remove solver noise around zero."""
    return round(MOMENT.convert_to("SI", float(value)), 6) + 0.0


def _build_load_record(response: LoadResponse) -> dict[str, Any]:
    load, contour = response.load, response.contour
    M, M_cross = contour.applied_moments if contour else (load.M or 0.0, load.M_cross or 0.0)
    return {
        "N": round(FORCE.convert_to("SI", contour.N if contour else load.N), 6),
        "M": _round_moment(M),
        "M_cross": _round_moment(M_cross),
        "ratio": round(contour.capacity.ratio, 8) if contour else None,
        "inside": response.is_within_capacity,
    }


def iter_contour_rows(member_curves: MemberCurves) -> Iterator[Sequence[object]]:
    """Yield, for each load of ``member_curves``, one CSV row per contour point and then a row for the load itself.

    The ``ratio`` and ``inside`` columns are empty in the rows of contour points.
    """
    for response in member_curves.responses:
        load = _build_load_record(response)
        if contour := response.contour:
            for point in zip(contour.M, contour.M_cross, strict=True):
                yield member_curves.member.name, response.load.name, load["N"], *map(_round_moment, point), None, None
        yield member_curves.member.name, response.load.name, *load.values()


def iter_contour_entries(member_curves: MemberCurves) -> Iterator[dict[str, Any]]:
    for response in member_curves.responses:
        if contour := response.contour:
            capacity, load = contour.capacity, _build_load_record(response)
            depth = capacity.plane.neutral_axis
            yield {
                "file": member_curves.member._provenance.location.file,
                "member": member_curves.member.name,
                "load_case": response.load.name,
                "N": load.pop("N"),
                "load": load,
                "M_resisting": _round_moment(capacity.M),
                "M_cross_resisting": _round_moment(capacity.M_cross),
                "neutral_axis_angle": round(degrees(capacity.plane.angle), 6) + 0.0,
                "neutral_axis_depth": round(depth, 6) if capacity.plane.curvature > 0 else None,
                "in_range": response.in_range,
                "warnings": [*member_curves.warnings, *response.warnings],
                "M": list(map(_round_moment, contour.M)),
                "M_cross": list(map(_round_moment, contour.M_cross)),
            }
