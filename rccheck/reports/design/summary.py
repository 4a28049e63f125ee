"""The summary of a design run, as a terminal table or as data."""

import json
from collections.abc import Iterator
from typing import Any

from rccheck.core.diagnostics import KeyPath, format_key_path
from rccheck.core.messages import Message, PluralMessage, join_with_commas, translate
from rccheck.core.normalization import escape_control_characters
from rccheck.core.units import AREA, LENGTH, UnitSystem
from rccheck.design.designing import BarArea, Design, DesignReport
from rccheck.reports.formatting import format_ratio
from rccheck.reports.records import SCHEMA_VERSION, Record, build_error_record, build_notice_record, encode_records
from rccheck.reports.terminal.text import StyledLine, StyledText, align_table, build_header_row, render_lines, wrap_text
from rccheck.reports.view import DisplayOptions

_LENGTH_BY_SYSTEM = {"SI": (1000.0, "m"), "kgf": (1000.0, "m"), "US": (304.8, "ft")}


def _iter_flat_values(value: Any, path: KeyPath) -> Iterator[tuple[KeyPath, Any]]:
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _iter_flat_values(item, (*path, key)) if key != "steel" else ()
    else:
        yield path, value


def _flatten_edits(design: Design) -> dict[KeyPath, Any]:
    return dict(item for path, value in (design.edits or {}).items() for item in _iter_flat_values(value, path))


def _format_mark(value: Any) -> str:
    return "-" if value is None else " / ".join(value) if isinstance(value, list) else str(value)


def _build_record(design: Design) -> Record:
    result = design.result
    return {
        "file": design.request.raw.file,
        "member": design.request.name,
        "status": "blocked" if design.edits is None else "designed",
        "frames": list(design.frames),
        "frame": result and result.member,
        "load_case": result and result.load_case,
        "check": design.check,
        "ratio": result and result.ratio,
        "steel_mass": design.steel_mass and round(design.steel_mass, 3),
        "smallest_section": design.smallest_section,
        "bars": {format_key_path(path): value for path, value in _flatten_edits(design).items()},
        "warnings": list(map(str, _list_blocking_warnings(design))),
    }


def render_json(report: DesignReport, view: DisplayOptions) -> bytes:
    summary = {
        "designed": len(report.designs) - report.blocked_count,
        "blocked": report.blocked_count,
        "errors": len(report.errors),
    }
    document = {
        "schema_version": SCHEMA_VERSION,
        "summary": summary,
        "designs": list(map(_build_record, report.designs)),
        "errors": list(map(build_error_record, report.errors)),
        "notices": list(map(build_notice_record, report.notices)),
    }
    return (json.dumps(document, indent=2, ensure_ascii=not view.utf8) + "\n").encode(errors="backslashreplace")


def render_csv(report: DesignReport, view: DisplayOptions) -> bytes:
    records = [
        {
            key: [f"{name}: {_format_mark(item)}" for name, item in value.items()] if isinstance(value, dict) else value
            for key, value in _build_record(design).items()
        }
        for design in report.designs
    ]
    return encode_records("csv", records, view.utf8) if records else b""


def _list_blocking_warnings(design: Design) -> list[str]:
    if design.edits is not None:
        return []
    if not design.result:
        return [Message("no bars of the catalogue fit in the section")]
    if design.result.status == "pass" and (design.result.ratio or 0) <= 1:
        return [Message("the utilization exceeds design.max_utilization")]
    return list(design.result.warnings)


def _format_area(area: BarArea, value: float | None, system: UnitSystem) -> str:
    if value is None:
        return ""
    value = AREA.convert_to(system, value * (_LENGTH_BY_SYSTEM[system][0] if area.is_per_length else 1))
    return f"{value:,.0f}" if system == "SI" else f"{value:,.2f}"


def _iter_bar_lines(design: Design, system: UnitSystem) -> Iterator[StyledLine]:
    values, areas = _flatten_edits(design), {area.path: area for area in design.areas}
    rows = [build_header_row(Message("Key"), Message("Bars"), Message("Required"), Message("Provided"), "")]
    for path in dict.fromkeys([*values, *(path for path in areas if any(key[: len(path)] == path for key in values))]):
        mark = _format_mark(values[path]) if path in values else translate(Message("total"))
        cells = [format_key_path(path), mark, "", "", ""]
        if area := areas.get(path):
            unit = AREA.get_unit(system) + (f"/{_LENGTH_BY_SYSTEM[system][1]}" if area.is_per_length else "")
            cells[2:] = _format_area(area, area.required, system), _format_area(area, area.provided, system), unit
        rows.append(list(map(StyledText, cells)))
    yield from align_table(rows, "<<>>=", "  ")


def _describe_result(design: Design) -> Message:
    result, ratio = design.result, format_ratio(design.result.ratio if design.result else None)
    frame = result.member if result and design.frames != (design.request.name,) else None
    source = join_with_commas(filter(None, (frame, result.load_case if result else None)))
    if design.edits is None:
        if result and result.status != "unchecked" and result.ratio:
            text = Message("Blocked by {check} at {ratio}", check=design.check, ratio=ratio)
        else:
            text = Message("Blocked by {check}", check=design.check)
    elif result:
        text = Message("{check} governs at {ratio}", check=design.check, ratio=ratio)
    else:
        return Message("There is nothing to verify, so these are the minimum bars.")
    return Message("{result} ({source}).", result=text, source=source) if source else Message("{result}.", result=text)


def _iter_design_lines(design: Design, view: DisplayOptions) -> Iterator[StyledLine]:
    system, is_blocked = view.units or design.units, design.edits is None
    details: list[str] = [Message("{mass} kg/m", mass=f"{design.steel_mass:,.1f}")] if design.steel_mass else []
    if design.frames != (design.request.name,):
        details.append(PluralMessage("{count} frame", "{count} frames", count=len(design.frames)))
    yield [
        StyledText(escape_control_characters(design.request.name) + "  ", "bold"),
        StyledText(
            translate(Message("BLOCKED") if is_blocked else Message("DESIGNED")), "red" if is_blocked else "green"
        ),
        StyledText("  " + translate(join_with_commas(details)) if details else ""),
    ]
    if not is_blocked:
        yield from _iter_bar_lines(design, system)
    yield from wrap_text(_describe_result(design), view.width, "  ")
    for warning in _list_blocking_warnings(design):
        yield from wrap_text(warning, view.width, "    - ")
    if design.smallest_section:
        b, D = (LENGTH.format_quantity(design.smallest_section[key], system) for key in ("b", "D"))
        keys = join_with_commas(
            f"{format_key_path(path)}: {value}" for path, value in design.smallest_section_edits.items()
        )
        message = Message("The smallest section that works is {b} × {D} ({keys}).", b=b, D=D, keys=keys)
        yield from wrap_text(message, view.width, "  ")
    elif is_blocked and design.result and design.result.status != "unchecked":
        yield from wrap_text(Message("No section of up to three times the size works."), view.width, "  ")
    yield []


def render_table(report: DesignReport, view: DisplayOptions) -> str:
    lines = [line for design in report.designs for line in _iter_design_lines(design, view)]
    total = Message(
        "{designed} designed, {blocked} blocked. Steel: {mass} kg/m, the sum over the designed members.",
        designed=f"{len(report.designs) - report.blocked_count:,}",
        blocked=f"{report.blocked_count:,}",
        mass=f"{sum(design.steel_mass or 0.0 for design in report.designs):,.1f}",
    )
    return render_lines([*lines, *wrap_text(total, view.width)], view)
