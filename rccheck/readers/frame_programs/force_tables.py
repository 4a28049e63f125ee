"""Parsing of force tables by column, into the rows of each frame."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable
from functools import cache, partial
from itertools import accumulate, repeat, zip_longest
from operator import ge, itemgetter, le
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rccheck.core.diagnostics import InputDiagnostic, InputError, SourceLocation
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.number_parsing import parse_float
from rccheck.core.units import FORCE, LENGTH, MOMENT
from rccheck.readers.frame_programs.forces import END_NAMES, ROW_WIDTH, CaseStep, ExportFrame
from rccheck.readers.frame_programs.layouts import COMBINATION, FORCE_COLUMNS, FRAME_KINDS
from rccheck.readers.frame_programs.stations import resolve_named_stations
from rccheck.readers.frame_programs.table_types import Cells, normalize_header
from rccheck.readers.frame_programs.tables import ExportTable, NumberedRows, format_cell
from rccheck.readers.limits import MAX_EXPORT_ROWS

_BOUNDS = {
    **dict.fromkeys(("max", "maximum", "absmax", "maxabs", "absolutemax"), "max"),
    **dict.fromkeys(("min", "minimum"), "min"),
}
_EXCEL_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")
_MAX_MAGNITUDE = 1e14
_INVALID = -1
"""The index of a frame, step or station whose cells are blank or have an error."""
_FRAME_COLUMNS = ("story", "label", "unique")
_STEP_COLUMNS = ("case", "combination", "type", "step", "number")
_NUMBER_COLUMNS = {
    "station": (1, LENGTH),
    **{column: (3 + index, FORCE if index < 3 else MOMENT) for index, column in enumerate(FORCE_COLUMNS)},
}
"""The offset in a row and the quantity type of each numeric column."""


class ExportForces:
    """Force rows from all tables of a run. Call ``distribute_rows`` after the last ``add_rows``."""

    def __init__(self) -> None:
        self.frames: list[ExportFrame] = []
        self.steps: dict[CaseStep, int] = {}
        self.location = SourceLocation("")
        """Location of the first table's header."""
        self._frame_indices: dict[object, int] = {}
        self._name_indices: dict[str, int] = {}
        """The index of each name of an element, node or part."""
        self._tables: dict[ExportFrame, ExportTable] = {}
        """The last table of each frame."""
        self._batches: list[tuple[NDArray[np.intp], NDArray[np.float64]]] = []
        """The frame indices and the rows of each batch."""
        self._row_count = 0
        self._table: ExportTable | None = None
        self._parsers: list[_KeyParser] = []
        """The parsers of ``_table``'s frame, step, named station and element."""
        self._scales: dict[str, tuple[int, float]] = {}
        """The offset in a row and the signed unit factor of each numeric column of ``_table``."""
        self._previous_keys: dict[str, object] = {}

    def add_rows(self, table: ExportTable, rows: NumberedRows) -> None:
        """Parse the force ``rows`` of ``table``.

        Raise InputError if a row has no frame name or case name, because the frame with incomplete forces cannot be
        identified.
        """
        if table is not self._table:
            self._start_table(table)
        self._row_count += len(rows)
        if self._row_count > MAX_EXPORT_ROWS:
            raise table.make_header_error(None, f"the number of force rows exceeds the limit of {MAX_EXPORT_ROWS:,}")
        columns = self._split_columns(table, rows)
        values = np.zeros((len(rows), ROW_WIDTH))
        frames, values[:, 0], values[:, 1], values[:, 2] = (parser.parse_columns(columns) for parser in self._parsers)
        for index in np.flatnonzero((frames == _INVALID) | (values[:, 0] == _INVALID))[:1].tolist():
            texts = {name: format_cell(cells[index]) for name, cells in columns.items()}
            column = _find_invalid_key(texts) or "case"
            message = f"the cell {f'contains {texts[column]}' if texts[column] else 'is blank'}"
            if table.layout.has_compound_key:
                message = "the cell is not a member, a node and a case separated by slashes"
            raise InputError([_make_error(table, rows[index], column, f"{message}, so the row's forces would be lost")])
        is_valid = values[:, 1] != _INVALID
        for column, (offset, scale) in self._scales.items():
            with np.errstate(over="ignore"):
                values[:, offset] = table.parse_numbers(columns[column]) * scale
            is_valid &= np.abs(values[:, offset]) <= _MAX_MAGNITUDE
        if table.origin.delimiter == ",":
            is_valid &= np.fromiter(map(len, map(itemgetter(1), rows)), int, len(rows)) <= len(table.header.cells)
        for index in np.flatnonzero(~is_valid).tolist():
            frame, step = self.frames[frames[index]], int(values[index, 0])
            if step not in frame.errors:
                frame.errors[step] = self._diagnose_row(table, frame, rows[index])
        self._batches.append((frames[is_valid], values[is_valid]))

    def distribute_rows(self) -> None:
        """Give each frame its rows, in their original order."""
        if not self._batches:
            return
        frames, values = map(np.concatenate, zip(*self._batches, strict=True))
        self._batches.clear()
        run_starts = np.flatnonzero(np.diff(frames, prepend=_INVALID))
        odd_frames = set(frames[run_starts[np.diff(run_starts, append=len(frames)) % 2 == 1]].tolist())
        values = values[np.argsort(frames, kind="stable")]
        ends = np.bincount(frames, minlength=len(self.frames)).cumsum().tolist()
        names, steps = list(self._name_indices), list(self.steps)
        for index, (frame, start, end) in enumerate(zip(self.frames, [0, *ends], ends, strict=False)):
            frame.rows.frombytes(values[start:end].tobytes())
            table = self._tables[frame]
            if table.layout.is_csi and "step" not in table.columns:
                self._mark_envelope_rows(frame, steps)
            elif table.columns.keys() & {"node", "part"} and (
                message := resolve_named_stations(frame, names, has_odd_run=index in odd_frames)
            ):
                (error,) = table.make_header_error("label", message).problems
                frame.errors = dict.fromkeys(frame.get_step_indices(), error) | frame.errors

    def _start_table(self, table: ExportTable) -> None:
        table.require_columns("label", "case", "v2", "m3")
        names = normalize_header(table.header.cells[table.columns["label"]]), normalize_header(table.title)
        kinds = (kind for kind in FRAME_KINDS if table.layout.is_csi and any(kind in name for name in names))
        kind = next(kinds, table.layout.point_kind or "frame")
        table.require_columns(*["p"] * (kind not in ("beam", "spandrel")), *["location"] * (kind in END_NAMES))
        if not self._table:
            self.location = table.locate_cell(*table.header, "case")
        elif table.origin != self._table.origin:
            self._previous_keys.clear()
        self._table = table
        signs = dict(zip(FORCE_COLUMNS, table.layout.signs, strict=True))
        self._scales = {
            column: (offset, signs.get(column, 1) * table.get_unit_scale(column, quantity_type))
            for column, (offset, quantity_type) in _NUMBER_COLUMNS.items()
            if column in table.columns and not (column == "station" and kind in END_NAMES)
        }
        self._parsers = [
            _KeyParser(table, _FRAME_COLUMNS, partial(self._index_frame, table, kind)),
            _KeyParser(table, _STEP_COLUMNS, partial(self._index_step, table)),
            _KeyParser(table, ("location",), partial(_index_end, kind))
            if kind in END_NAMES
            else _KeyParser(table, ("node", "part"), self._index_name),
            _KeyParser(table, ("element",), self._index_name),
        ]

    def _split_columns(self, table: ExportTable, rows: NumberedRows) -> dict[str, Cells]:
        """Return the cells of each column of ``table``, with its layout's key columns split or filled down."""
        all_columns = list(zip_longest(*map(itemgetter(1), rows), fillvalue=""))
        all_columns += [("",) * len(rows)] * (len(table.header.cells) - len(all_columns))
        columns: dict[str, Cells] = {name: all_columns[index] for name, index in table.columns.items()}
        if table.layout.has_compound_key:
            keys = map(str.split, map(str, columns["label"]), repeat("/"), repeat(2))
            parts = [*zip_longest(*keys, fillvalue=""), *[("",) * len(rows)] * 2]
            columns |= zip(("label", "node", "case"), parts, strict=False)
        for name in ("label", "case", "node") if table.layout.has_end_forces else ():
            first = self._previous_keys.get(name, "")
            filled = list(accumulate(columns[name], lambda above, cell: above if cell == "" else cell, initial=first))
            columns[name], self._previous_keys[name] = filled[1:], filled[-1]
        return columns

    def _index_frame(self, table: ExportTable, kind: str, texts: dict[str, str]) -> int:
        story, label, unique = (texts.get(column, "") for column in _FRAME_COLUMNS)
        if table.columns.keys() & {"node", "part"} and (number := parse_float(label)) is not None:
            label = format_cell(number)  # These programs number their members, and a spreadsheet may write 41.0.
        key = table.layout.force_names, kind, story, label, unique
        if (index := self._frame_indices.setdefault(key, len(self.frames))) == len(self.frames):
            station_names = dict(zip((0.0, 1.0), END_NAMES.get(kind, ()), strict=False))
            station_names = {0.0: kind} if table.layout.point_kind else station_names
            self.frames.append(
                ExportFrame(kind, story, label or unique, unique, layout=table.layout, station_names=station_names)
            )
        frame = self.frames[index]
        self._tables[frame] = table
        missing = (force.upper() for force in FORCE_COLUMNS if force not in table.columns)
        frame.missing_forces = tuple(dict.fromkeys((*frame.missing_forces, *missing)))
        return index

    def _index_step(self, table: ExportTable, texts: dict[str, str]) -> int:
        return self.steps.setdefault(_parse_step(table, texts), len(self.steps))

    def _index_name(self, texts: dict[str, str]) -> int:
        return self._name_indices.setdefault("".join(texts.values()), len(self._name_indices))

    def _diagnose_row(self, table: ExportTable, frame: ExportFrame, row: tuple[int, Cells]) -> InputDiagnostic:
        cells = [*row[1], *[""] * len(table.header.cells)]
        for column, (_, scale) in self._scales.items():
            try:
                if not abs(table.parse_number(cells[table.columns[column]]) * scale) <= _MAX_MAGNITUDE:
                    return _make_error(table, row, column, "the number is too large to be plausible")
            except ValueError as error:
                return _make_error(table, row, column, str(error))
        if table.origin.delimiter == "," and len(row[1]) > len(table.header.cells):
            message = "the row has more cells than the header: a comma in a number or a name shifts the columns"
            return InputDiagnostic(table.locate_cell(*row), None, message)
        if frame.kind in END_NAMES:
            return _make_error(table, row, "location", f"expected {' or '.join(END_NAMES[frame.kind])}")
        return _make_error(table, row, "node" if "node" in table.columns else "part", "expected a node or a part")

    def _mark_envelope_rows(self, frame: ExportFrame, steps: list[CaseStep]) -> None:
        """Reassign the rows of ``frame`` to Max and Min steps where they form an envelope, for a table without Step
        Type.

        A step is an envelope if its rows occur in pairs at every station, and the same row of each pair is the larger
        in every force.
        """
        counts = Counter(zip(*(frame.rows[offset::ROW_WIDTH] for offset in range(3)), strict=True))
        if len(counts) == counts.total():
            return
        paired_steps = {key[0] for key in counts} - {key[0] for key, count in counts.items() if count % 2}
        rows = list(frame.iter_rows()) if paired_steps else []
        row_indices: dict[float, dict[tuple[float, ...], list[int]]] = defaultdict(lambda: defaultdict(list))
        for index, row in enumerate(rows):
            if row[0] in paired_steps:
                row_indices[row[0]][row[1:3]].append(index)
        for step_index, by_station in row_indices.items():
            pairs = [
                (a, b)
                for indices in by_station.values()
                for a, b in zip(indices, indices[len(indices) // 2 :], strict=False)
            ]
            is_max_first, is_min_first = (
                all(all(map(compare, rows[a], rows[b], strict=False)) for a, b in pairs) for compare in (ge, le)
            )
            step = steps[int(step_index)]
            if is_max_first == is_min_first or step.bound:
                continue
            for side, bound in enumerate(("max", "min") if is_max_first else ("min", "max")):
                bound_step_index = self.steps.setdefault(step._replace(bound=bound), len(self.steps))
                for pair in pairs:
                    frame.rows[pair[side] * ROW_WIDTH] = bound_step_index


class _KeyParser:
    """Converter of the cells of key columns to an index, which calls ``get_index`` once for each distinct key."""

    def __init__(self, table: ExportTable, names: tuple[str, ...], get_index: Callable[[dict[str, str]], int]) -> None:
        self._names = [name for name in names if name in table.columns]

        @cache
        def parse_key(*cells: Any) -> int:
            texts = dict(zip(self._names, map(format_cell, cells), strict=True))
            return _INVALID if _find_invalid_key(texts) else get_index(texts)

        self._parse_key = parse_key

    def parse_columns(self, columns: dict[str, Cells]) -> NDArray[np.intp]:
        cells = [columns[name] for name in self._names]
        return np.fromiter(map(self._parse_key, *cells, strict=True), np.intp) if cells else np.zeros(1, np.intp)


def _find_invalid_key(texts: dict[str, str]) -> str | None:
    """Return the first key column whose text is an Excel error, or is blank although it is required."""
    substitutes = {"story": "", "label": "unique", "case": "combination", "node": "", "part": ""}
    for column in ("story", "label", "unique", "case", "combination", "type", "step", "node", "part"):
        if (text := texts.get(column)) == "" and column in substitutes and not texts.get(substitutes[column]):
            return column
        if text and text[0] == "#" and _EXCEL_ERROR.fullmatch(text):
            return column
    return None


def _index_end(kind: str, texts: dict[str, str]) -> int:
    end = normalize_name(texts["location"])
    return END_NAMES[kind].index(end) if end in END_NAMES[kind] else _INVALID


def _parse_step(table: ExportTable, texts: dict[str, str]) -> CaseStep:
    """Return the case and step of a row whose key columns have ``texts``.

    A SAP2000 step type such as ``Max P`` denotes concurrent forces, so it is parsed as a label and not as a bound.
    """
    case, combination, case_type, step, number = (texts.get(column, "") for column in _STEP_COLUMNS)
    if combination:
        return CaseStep(combination, COMBINATION, "", "")
    case_type = normalize_header(case_type) if "type" in texts else table.layout.case_type
    for pattern, pattern_type in () if texts.keys() & {"type", "step"} else table.layout.case_patterns:
        if match := re.fullmatch(pattern, normalize_unicode(case) if "（" in case else case, re.IGNORECASE):
            case, case_type, step = match["case"], pattern_type, _BOUNDS.get(match.lastgroup or "", "")
            break
    if bound := _BOUNDS.get(normalize_header(step)):
        return CaseStep(case, case_type, bound, "")
    step = {"stepbystep": "step", "mode": "mode"}.get(normalize_header(step), step)
    return CaseStep(case, case_type, "", f"{step} {number}".strip() if step or number != "0" else "")


def _make_error(table: ExportTable, row: tuple[int, Cells], column: str, message: str) -> InputDiagnostic:
    return InputDiagnostic(table.locate_cell(*row, column), table.header.cells[table.columns[column]], message)
