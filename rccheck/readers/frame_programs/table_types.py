"""Titles of the supported export tables, and their column headers in each program version."""

import re
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise

from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.readers.frame_programs.layouts import FRAME_KINDS, LAYOUTS, ForceLayout
from rccheck.readers.keys import DEMANDS, MEMBER_MARKER_KEYS
from rccheck.readers.schedule.headers import parse_keys
from rccheck.readers.tabular.units import is_unit

HEADER_SEARCH_ROWS = 20
"""The number of leading non-empty rows in which an export is recognized."""

Cells = Sequence[object]
"""A raw row: strings, and in a workbook also numbers, booleans and error values."""


class ExportTableType(Enum):
    FORCES = auto()
    ASSIGNMENTS = auto()
    SECTIONS = auto()
    CONCRETE = auto()
    CASES = auto()
    CASE_NAMES = auto()
    """Names of all cases, including response spectra."""
    PATTERNS = auto()
    COMBINATIONS = auto()
    PIERS = auto()
    """Dimensions of piers and spandrels."""
    STOREYS = auto()
    SECTION_CUTS = auto()
    FRAME_ENDS = auto()
    POINTS = auto()
    LOCAL_AXES = auto()
    REACTIONS = auto()


_TITLE = re.compile(r'\s*table\s*:\s*"?(.*?)"?\s*', re.IGNORECASE | re.DOTALL)
_BRACKETED_UNIT = re.compile(r"(.*?)\s*[(\[](.*)[)\]]", re.DOTALL)
_MOMENT_HEADER = re.compile("m[3yz]|mom", re.IGNORECASE)
_TITLE_PATTERNS = {
    ExportTableType.FORCES: r"elementforces(beam|column|brace|frame)s?|(beam|column|brace|pier|spandrel)forces"
    r"|designforces(beam|column|brace|pier|spandrel)s?|(beam|column|brace|pier|spandrel)designforces",
    ExportTableType.ASSIGNMENTS: r"frameassign(ment)?s(sect(ion)?prop(ertie)?s?|summary|sections)"
    r"|framesectionassignments",
    ExportTableType.SECTIONS: r"framesectionpropertydefinitions(summary|concrete(rectangular|circle|tee|l))"
    r"|framesectionproperties01general|framesections",
    ExportTableType.CONCRETE: r"materialproperties(03b)?concrete(data)?",
    ExportTableType.CASES: r"loadcasedefinitionslinearstatic|casestatic1loadassignments|loadcasesstaticlinear",
    ExportTableType.CASE_NAMES: r"loadcase(s|definitions)(summary)?",
    ExportTableType.PATTERNS: r"loadpatterndefinitions|loadpatterns",
    ExportTableType.COMBINATIONS: r"loadcombinations|(load)?combinationdefinitions",
    ExportTableType.FRAME_ENDS: r"(beam|column)objectconnectivity|connectivityframe",
    ExportTableType.POINTS: r"pointobjectconnectivity|jointcoordinates",
    ExportTableType.LOCAL_AXES: r"frameassign(ment)?slocalaxes|framelocalaxesassignments1typical",
    ExportTableType.PIERS: r"(pier|spandrel)sectionproperties",
    ExportTableType.STOREYS: r"story(definitions|data)",
    ExportTableType.REACTIONS: r"joint(design)?reactions",
    ExportTableType.SECTION_CUTS: r"sectioncutforces(analysis|design)?",
}

COLUMN_HEADERS: Mapping[ExportTableType, Mapping[str, str]] = {
    ExportTableType.ASSIGNMENTS: {
        "label": "label frame",
        "story": "story storey",
        "unique": "uniquename",
        "section": "sectionproperty sectprop analysissection analysissect analsect",
        "shape": "shape sectiontype",
        "use": "designtype type",
        "angle": "axisangle",
    },
    ExportTableType.SECTIONS: {
        "name": "name sectionname",
        "material": "material",
        "shape": "shape",
        "depth": "depth t3 diameter totaldepth",
        "width": "width t2",
        "use": "designtype",
        "column": "conccol",
        "beam": "concbeam",
    },
    ExportTableType.CONCRETE: {"name": "material name", "fc": "fc", "light": "ltwtconc lightweight"},
    ExportTableType.CASES: {"name": "name case", "pattern": "loadname", "factor": "loadsf scalefactor"},
    ExportTableType.PATTERNS: {"name": "name loadpat", "type": "type designtype"},
    ExportTableType.CASE_NAMES: {"name": "name case"},
    ExportTableType.COMBINATIONS: {
        "name": "name comboname",
        "type": "type combotype",
        "case": "loadname casename loadcasecombo",
        "factor": "sf scalefactor",
    },
    ExportTableType.FRAME_ENDS: {"unique": "uniquename frame", "start": "uniquepti jointi", "end": "uniqueptj jointj"},
    ExportTableType.POINTS: {"unique": "uniquename joint", "x": "globalx x xorr", "y": "globaly y", "z": "globalz z"},
    ExportTableType.LOCAL_AXES: {"unique": "uniquename frame", "angle": "angle"},
    ExportTableType.PIERS: {
        "story": "story storey",
        "label": "pier spandrel",
        "depth": "widthbottom widthbot depthleft",
        "far depth": "widthtop depthright",
        "width": "thicknessbottom thickbot thicknessleft thickleft",
        "far width": "thicknesstop thicktop thicknessright thickright",
        "material": "material",
        "length": "length",
        "bottom": "cgbottomz cgbotz",
        "top": "cgtopz",
    },
    ExportTableType.STOREYS: {"name": "name story", "height": "height"},
}
"""Accepted headers of each column, in the form of ``normalize_header`` and in order of preference."""
_KNOWN_HEADERS = frozenset(
    header
    for headers in (
        *(headers for table_type, headers in COLUMN_HEADERS.items() if table_type is not ExportTableType.POINTS),
        *(layout.headers for layout in LAYOUTS),
    )
    for header in " ".join(headers.values()).split()
)


@lru_cache(maxsize=1024)
def normalize_header(text: str) -> str:
    """Reduce ``text`` to lowercase letters and digits, because program versions differ in spaces and dashes."""
    return re.sub(r"[\W_]", "", normalize_name(text[:200]))


@lru_cache(maxsize=1024)
def parse_header(header: str) -> tuple[str, str]:
    """Split ``P (kN)`` or ``P kN`` into a normalized name and a unit."""
    text = normalize_unicode(header[:100])
    if parts := _BRACKETED_UNIT.fullmatch(text):
        return normalize_header(parts[1]), parts[2]
    splits = ((text[: gap.start()], text[gap.end() :]) for gap in re.finditer(r"\s+", text))
    name, unit = next((split for split in splits if is_unit(split[1])), (text, ""))
    return normalize_header(name), unit


def count_export_headers(cells: Sequence[str]) -> int:
    return sum(parse_header(cell)[0] in _KNOWN_HEADERS for cell in cells[:100] if cell[:1].isalpha())


def parse_title(cells: Cells) -> str | None:
    """Return the text after ``TABLE:``, or None if ``cells`` is not a title row."""
    first = next(filter(None, cells), None)
    if type(first) is str and ":" in first[:12] and (match := _TITLE.fullmatch(first[:200])):
        return match[1]
    return None


def identify_table_type(title: str) -> ExportTableType | None:
    name = normalize_header(re.split(r"[,(]", title)[0])  # Drop ", Part 1 of 2" or a user's remark.
    return next((table_type for table_type, pattern in _TITLE_PATTERNS.items() if re.fullmatch(pattern, name)), None)


def identify_layout(cells: Cells) -> ForceLayout | None:
    """Return the layout of the force table whose header is ``cells``, or None."""
    texts = [cell for cell in cells[:100] if type(cell) is str]
    if not _MOMENT_HEADER.search("".join(texts)):
        return None  # Fast path: this is called for every row of a skipped table.
    names = {parse_header(text)[0] for text in texts}
    return next((layout for layout in LAYOUTS if all(names & {*words.split()} for words in layout.signature)), None)


def has_frame_force_columns(cells: Cells) -> bool:
    """Return whether the header ``cells`` has a frame's label, V2 and M3, even if it matches no supported layout."""
    names = {parse_header(cell)[0] for cell in cells[:100] if type(cell) is str}
    return names >= {"v2", "m3"} and not names.isdisjoint(FRAME_KINDS)


def has_forces(rows: Sequence[Cells]) -> bool:
    """Return whether the first ``rows`` of a sheet start a force table, under any title."""
    return any(map(identify_layout, rows[:HEADER_SEARCH_ROWS]))


def is_manual_table(rows: Sequence[Cells]) -> bool:
    """Return whether the first ``rows`` of a sheet are a manually written schedule or load table.

    ETABS and SAP2000 tables are excluded first, because some of them also have Name and Q columns.
    """
    if is_export_start(rows, allow_untitled=True) or any(
        str(cell).startswith("TABLE:  ") for row in rows[:1] for cell in row
    ):
        return False
    for row in rows[:20]:
        keys = parse_keys([str(cell) for cell in row]) if parse_title(row) is None else set()
        has_name = not keys.isdisjoint({("member",), ("name",)})
        if has_name and any(path[-1] in DEMANDS for path in keys):
            return True
        if any(path[0] in MEMBER_MARKER_KEYS and path[1:] for path in keys):
            return True
    return False


def is_export_start(rows: Sequence[Cells], *, allow_untitled: bool) -> bool:
    """Return whether the first ``rows`` of a sheet are a frame program's export.

    A force table without a title is accepted only if ``allow_untitled`` is true. A ``TABLE:`` title above load keys
    such as N and V is rejected, because a manually written load table may have such a title.
    """
    if has_forces(rows) and (allow_untitled or any(parse_title(row) is not None for row in rows[:HEADER_SEARCH_ROWS])):
        return True
    for row, below in pairwise(rows[:HEADER_SEARCH_ROWS]):
        if (title := parse_title(row)) is not None:
            keys = {path[-1] for path in parse_keys([str(cell) for cell in below])}
            is_csi_title = identify_table_type(title) or any(str(cell).startswith("TABLE:  ") for cell in row)
            return bool(is_csi_title) and keys.isdisjoint(DEMANDS - {"t"})
    return False
