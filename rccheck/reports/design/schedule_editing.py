"""Replacement of cells in a schedule. Keys that have no column get a new one at the right."""

import csv
import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from html import escape, unescape
from typing import Any

from rccheck.core.diagnostics import KeyPath, format_key_path
from rccheck.core.normalization import normalize_key
from rccheck.design.edits import Edits
from rccheck.readers.schedule.members import ScheduleLocator
from rccheck.readers.tabular.sheets import format_column_letter

type CellChanges = dict[int, dict[int, str]]
"""The new texts of one sheet, by 1-based row number and 0-based column index."""


def _iter_cell_values(path: KeyPath, value: Any) -> Iterator[tuple[KeyPath, str]]:
    if isinstance(value, dict | list):
        yield path, ""
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _iter_cell_values((*path, key), item)
    else:
        yield path, "-" if value is None else str(value)


def collect_cell_changes(members: Iterable[tuple[ScheduleLocator, Edits]]) -> dict[str | None, CellChanges]:
    """Return the cells that apply each member's edits, by sheet name, which is None in a text file."""
    sheets: dict[str | None, CellChanges] = defaultdict(lambda: defaultdict(dict))
    members = list(members)
    widths: dict[int, int] = defaultdict(int)
    for locator, _ in members:
        header = locator.header
        widths[id(header)] = max(widths[id(header)], *(len(row.cells) for row in (header.row, *locator.rows)))
    new_columns: dict[int, dict[KeyPath, int]] = defaultdict(dict)
    for locator, edits in members:
        header, cells = locator.header, sheets[locator.header.origin.sheet]
        texts: dict[int, str] = {}
        for path, text in (item for edit in edits.items() for item in _iter_cell_values(*edit)):
            normalized = tuple(normalize_key(key) if isinstance(key, str) else key for key in path)
            matches = [item for item in header.columns if item.normalized_path[: len(path)] == normalized]
            texts |= {item.index: text for item in matches if text == "-" or item.normalized_path == normalized}
            if not matches and text not in ("", "-"):
                added = new_columns[id(header)]
                texts[index := added.setdefault(path, widths[id(header)] + len(added))] = text
                cells[header.row.number][index] = format_key_path(path)
        for row in locator.rows:
            # A later row of the member either restates its bars or leaves them blank.
            if row is locator.rows[0] or any(row.cells[index] for index in texts if index < len(row.cells)):
                cells[row.number] |= texts
    return sheets


def edit_delimited(text: str, delimiter: str, changes: CellChanges) -> str:
    lines, output = text.splitlines(keepends=True), io.StringIO()
    reader, start = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0
    for number, cells in enumerate(reader, 1):
        if number in changes:
            cells += [""] * (max(changes[number], default=0) + 1 - len(cells))
            new_cells = [changes[number].get(index, cell) for index, cell in enumerate(cells)]
            csv.writer(output, delimiter=delimiter, lineterminator="\n").writerow(new_cells)
        else:
            output.writelines(lines[start : reader.line_num])
        start = reader.line_num
    return output.getvalue()


def _get_attribute(tag: str, name: str) -> str:
    match = re.search(rf'\s(?:\w+:)?{name}="([^"]*)"', tag)
    return unescape(match[1]) if match else ""


def _edit_worksheet(xml: str, changes: CellChanges) -> str:
    def edit_row(match: re.Match[str]) -> str:
        number = int(_get_attribute(match[1], "r") or 0)
        if number not in changes:
            return match[0]
        cells = {_get_attribute(cell, "r"): cell for cell in re.findall(r"(?s)<c\b[^>]*?(?:/>|>.*?</c>)", match[2])}
        for index, text in changes[number].items():
            reference = f"{format_column_letter(index)}{number}"
            style = _get_attribute(cells.get(reference, ""), "s") or "0"
            cells[reference] = f'<c r="{reference}" s="{style}" t="inlineStr"><is><t>{escape(text)}</t></is></c>'
        ordered_cells = (cells[reference] for reference in sorted(cells, key=lambda name: (len(name), name)))
        return re.sub(r'\sspans="[^"]*"', "", match[1]) + "".join(ordered_cells) + "</row>"

    # The optional dimension would not cover new columns.
    return re.sub(r"(?s)(<row\b[^>]*(?<!/)>)(.*?)</row>", edit_row, re.sub(r"<dimension\b[^>]*/>", "", xml))


def edit_workbook(content: bytes, sheets: Mapping[str | None, CellChanges]) -> bytes:
    """Return the xlsx file ``content`` with the changed cells. Its formats, formulas and stored values are kept."""
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(output, "w") as target:
        relationships = re.findall(r"<Relationship\b[^>]*>", source.read("xl/_rels/workbook.xml.rels").decode())
        targets = {_get_attribute(tag, "Id"): _get_attribute(tag, "Target") for tag in relationships}
        changes_by_part = {
            "xl/" + targets[_get_attribute(tag, "id")].removeprefix("/xl/"): sheets.get(_get_attribute(tag, "name"))
            for tag in re.findall(r"<sheet\b[^>]*>", source.read("xl/workbook.xml").decode())
        }
        for part in source.infolist():
            data, changes = source.read(part), changes_by_part.get(part.filename)
            target.writestr(part, _edit_worksheet(data.decode(), changes).encode() if changes else data)
    return output.getvalue()
