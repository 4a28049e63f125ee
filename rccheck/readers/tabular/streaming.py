"""The stored values of a large workbook, row by row in bounded memory."""

import re
from collections.abc import Iterator, Sequence
from typing import override

lazy import numpy as np

from rccheck.readers.limits import MAX_COMPRESSION_RATIO, MAX_EXPORT_UNPACKED_BYTES, MEGABYTE
from rccheck.readers.source import Source
from rccheck.readers.tabular.cell_ranges import CellRange, fill_merged_ranges, parse_range
from rccheck.readers.tabular.sheets import RawRow
from rccheck.readers.tabular.workbook import Workbook

_SAMPLE_BYTES, _CHUNK_BYTES = 30_000, 3 * MEGABYTE
_MAX_SHEETS, _MAX_GRID_CELLS, _MAX_STRING_BYTES = 2000, 4_000_000, 800
_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_WORKSHEET_END = re.compile(rb"</(?:\w+:)?worksheet\s*>")
_SHEET_DATA_START = re.compile(rb"<((?:\w+:)?)sheetData\s*>")
_MERGED_RANGE = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([^"']*)["']""")
_EMPTY_CELL = re.compile(rb"""<((?:\w+:)?c)\s+r=[^<>]*(?:/>|></\1>)""")
_MAX_REFERENCE_LENGTH = 11


class StreamingWorkbook(Workbook):
    """A workbook that is read in chunks, without number formats."""

    repair_hint = "export it again"

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._parts = dict(self.worksheets)
        if len(self._parts) > _MAX_SHEETS:
            raise self.make_limit_error(f"{_MAX_SHEETS:,} sheets")
        with self.convert_errors():
            self.shared_strings_xml = _replace_long_strings(self.shared_strings_xml)
            self.sample_xml = {name: self._read_sample(part) for name, part in self._parts.items()}
            """The XML of the first rows of each worksheet, by name."""

    def read_first_rows(self) -> dict[str, list[Sequence[object]]]:
        with self.convert_errors():
            sheets = zip(self.sample_xml, self._parse_chunks(list(self.sample_xml.values())), strict=True)
            return {name: [cells for _, cells in rows] for name, rows in sheets}

    def stream_xml(self, sheet: str) -> Iterator[bytes]:
        """Yield the XML of the worksheet named `sheet` in chunks."""
        with self.convert_errors():
            self._get_part_size(self._parts[sheet])
            with self.archive.open(self._parts[sheet]) as file:
                yield from iter(lambda: file.read(_CHUNK_BYTES), b"")

    def stream_rows(self, sheet: str) -> Iterator[RawRow]:
        """Return the non-empty rows of the worksheet named `sheet` with merged ranges filled, reporting progress."""
        ranges, rows = self._read_merged_ranges(sheet), self._iter_stored_rows(sheet)
        return fill_merged_ranges(rows, ranges) if ranges else rows

    def _read_merged_ranges(self, sheet: str) -> list[CellRange]:
        """Return the merged ranges, which follow the rows in the XML."""
        references: set[bytes] = set()
        xml = b""
        for chunk in self.stream_xml(sheet):
            xml = xml[-200:] + chunk  # An element can span two chunks.
            references.update(_MERGED_RANGE.findall(xml) if b"mergeCell" in xml else ())
        with self.convert_errors():
            return [parse_range(reference.decode()) for reference in sorted(references)]

    def _iter_stored_rows(self, sheet: str) -> Iterator[RawRow]:
        with self.convert_errors():
            chunk_count = self._get_part_size(self._parts[sheet]) // _CHUNK_BYTES + 1
            chunks, buffer, row_number = self.stream_xml(sheet), b"", 0
            for index in self.source.options.track_progress(range(chunk_count), chunk_count, "Reading"):
                buffer += next(chunks, b"")
                complete_rows, buffer = _split_complete_rows(buffer if index else _skip_preamble(buffer))
                if len(buffer) > _CHUNK_BYTES and b"sheetData>" not in buffer[:100]:
                    raise self.make_limit_error(f"{_CHUNK_BYTES // MEGABYTE} MB for a row")
                for number, cells in next(self._parse_chunks([complete_rows])):
                    row_number = (
                        number if number > row_number else row_number + 1
                    )  # The row number attribute is optional.
                    yield row_number, cells
            if row_number and not _WORKSHEET_END.search(buffer):
                raise ValueError(f"sheet '{sheet}' is truncated")

    def validate_total_size(self, sheets: Sequence[str]) -> None:
        if sum(self._get_part_size(self._parts[name]) for name in sheets) > MAX_EXPORT_UNPACKED_BYTES:
            raise self.make_limit_error(f"{MAX_EXPORT_UNPACKED_BYTES // MEGABYTE:,} MB uncompressed")

    @override
    def validate_size(self, part: str, streaming_limit: int) -> None:
        if self._get_part_size(part) > streaming_limit:
            raise self.make_limit_error(f"{streaming_limit // MEGABYTE} MB for {part}")

    def _get_part_size(self, part: str) -> int:
        """Return the uncompressed size of `part` in bytes. Raise InputError if its compression ratio is too high."""
        info = self.archive.getinfo(part)
        compressed_size = min(info.compress_size, len(self.source.content))
        if info.file_size > max(MAX_COMPRESSION_RATIO * compressed_size, _CHUNK_BYTES):
            raise self.make_limit_error(f"{MAX_COMPRESSION_RATIO} times its compressed size")
        return info.file_size

    def _read_sample(self, part: str) -> bytes:
        with self.archive.open(part) as file:
            xml = file.read(_SAMPLE_BYTES)
            if not _ROW_END.search(xml):
                xml += file.read(_SAMPLE_BYTES)
        return _split_complete_rows(_skip_preamble(xml))[0]

    def _parse_chunks(self, chunks: Sequence[bytes]) -> Iterator[Iterator[RawRow]]:
        """Return the rows of `chunks` from `parse_rows`. Raise InputError if their estimated cell count exceeds the
        limit.
        """
        max_size = _MAX_GRID_CELLS * (1 + len(chunks) // 500)
        if sum(map(_measure_grid, chunks)) > max_size:
            chunks = [_EMPTY_CELL.sub(b"", chunk) for chunk in chunks]  # Formatted cells take no memory in calamine.
            if sum(map(_measure_grid, chunks)) > max_size:
                raise self.make_limit_error(f"{_MAX_GRID_CELLS:,} cells in a block of rows: delete stray cells")
        return self.parse_rows(chunks)


def _skip_preamble(xml: bytes) -> bytes:
    match = _SHEET_DATA_START.search(xml)
    return xml[match.end() :] if match else b""


def _split_complete_rows(xml: bytes) -> tuple[bytes, bytes]:
    """Split `xml` after its last row end tag."""
    end = max(xml.rfind(b"</row>"), xml.rfind(b":row>"))
    end = xml.index(b">", end) + 1 if end >= 0 else 0
    return xml[:end], xml[end:]


def _replace_long_strings(xml: bytes) -> bytes:
    """Replace shared strings in `xml` longer than `_MAX_STRING_BYTES` with a placeholder.

    This limits memory use, because calamine copies a string for each cell that references it. No name is that long.
    """
    end_tag = match[0] if (match := re.search(rb"</(?:\w+:)?si>", xml)) else b"</si>"
    items = (re.sub(rb"uniqueCount\s*=", b"n=", xml[:2000]) + xml[2000:]).split(end_tag)
    for index, item in enumerate(items):
        if len(item) > _MAX_STRING_BYTES and (start_tags := [*re.finditer(rb"<(?:\w+:)?si>", item)]):
            items[index] = item[: start_tags[-1].end()] + b"<t>(long text)</t>"
    return end_tag.join(items)


def _measure_grid(xml: bytes) -> int:
    """Return an upper bound on the cell count of the rows' bounding box, with or without cell references.

    Raise ValueError if a reference occurs twice, because calamine would keep only the last value. The references are
    parsed as arrays, since a regular expression would take half as long as calamine itself.
    """
    codes = np.frombuffer(b"  " + xml + bytes(_MAX_REFERENCE_LENGTH + 2), np.uint8)
    offsets = np.flatnonzero(codes == ord("="))
    if (
        min(codes[offsets - 1].min(initial=255), codes[offsets + 1].min(initial=255)) <= ord(" ")
        and (compact_xml := re.sub(rb"\s+=\s*|=\s+", b"=", xml)) != xml
    ):
        return _measure_grid(compact_xml)
    offsets = offsets[codes[offsets - 1] == ord("r")]
    offsets = offsets[codes[offsets - 2] <= ord(" ")] + 2
    columns, rows, is_open = np.zeros(len(offsets), int), np.zeros(len(offsets), int), np.ones(len(offsets), bool)
    for index in range(_MAX_REFERENCE_LENGTH):
        characters = codes[index:][offsets]
        is_open &= characters >= ord("0")  # Both quotes have lower codes.
        if not is_open.any():
            break
        is_letter = characters > ord("9")
        if (is_open & is_letter).any():
            columns = np.where(is_open & is_letter, 26 * columns + (characters & 31), columns)
        rows = np.where(is_open & ~is_letter, 10 * rows + (characters & 15), rows)
    references = (rows << 20 | columns)[columns > 0]
    if (np.diff(references) <= 0).any() and len(np.unique(references)) < len(references):
        raise ValueError("a cell reference occurs twice")
    width, height = int(columns.max(initial=0)), int(np.ptp(rows)) + 1 if len(rows) else 0
    if xml.count(b"c>") > len(references):
        row_texts = xml.split(b"row")
        width, height = width + max(row.count(b"c>") for row in row_texts), height + len(row_texts)
    return width * height
