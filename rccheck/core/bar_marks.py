"""The bar mark grammar and bar size tables shared by YAML, tables and ST-Bridge."""

import math
import re
from typing import NamedTuple

from rccheck.core.normalization import normalize_name
from rccheck.core.units import INCH

JIS_SIZES = {
    "D4": (4.23, 14.05),
    "D5": (5.29, 21.98),
    "D6": (6.35, 31.67),
    "D8": (7.94, 49.51),
    "D10": (9.53, 71.33),
    "D13": (12.7, 126.7),
    "D16": (15.9, 198.6),
    "D19": (19.1, 286.5),
    "D22": (22.2, 387.1),
    "D25": (25.4, 506.7),
    "D29": (28.6, 642.4),
    "D32": (31.8, 794.2),
    "D35": (34.9, 956.6),
    "D38": (38.1, 1140.0),
    "D41": (41.3, 1340.0),
    "D51": (50.8, 2027.0),
}
"""The nominal diameter (mm) and area (mm²) of each JIS G 3112 bar size."""

ASTM_SIZES = {
    "#3": (0.375, 0.11),
    "#4": (0.5, 0.20),
    "#5": (0.625, 0.31),
    "#6": (0.75, 0.44),
    "#7": (0.875, 0.60),
    "#8": (1.0, 0.79),
    "#9": (1.128, 1.00),
    "#10": (1.27, 1.27),
    "#11": (1.41, 1.56),
    "#14": (1.693, 2.25),
    "#18": (2.257, 4.00),
}
"""The nominal diameter (in) and area (in²) of each ASTM bar size."""

_PREFIX_ALIASES = {"Y": "T", "R": "φ", **dict.fromkeys("ΦØ⌀∅", "φ")}
"""The canonical form of each alternative size prefix."""
_METRIC_DIAMETER_PREFIXES = ("φ", "T", "H", "U")
KNOWN_SIZE_PREFIXES = frozenset(("D", "S", "HD", "#", *_METRIC_DIAMETER_PREFIXES))

_DIAMETER_SYMBOLS = "φø⌀∅"
_COUNT = "[0-9]{1,4}"
_SIZE = rf"(?P<letters>[a-z]{{1,4}}|[#{_DIAMETER_SYMBOLS}])\s*(?P<number>[0-9]{{1,3}}(?:\.[0-9]{{1,4}})?)"
_GROUP = re.compile(
    rf"(?:(?P<counts>{_COUNT}(?:\s*/\s*{_COUNT}){{0,5}})\s*[-x×*]?\s*"
    rf"|\(\s*(?P<bracketed>{_COUNT})\s*\)\s*-?\s*|(?P<box>[□口ロ])\s*-?\s*)?{_SIZE}"
)
_DIAMETER_FIRST = re.compile(
    rf"(?:(?P<counts>{_COUNT}(?:\s*/\s*{_COUNT}){{0,5}})\s*-\s*|(?P<box>[□口ロ])\s*-?\s*)?"
    rf"(?P<number>[0-9]{{1,2}})\s*(?P<letters>[{_DIAMETER_SYMBOLS}])"
)
_DASHED_SPACING = re.compile(
    rf"(?P<bars>.*[a-z#{_DIAMETER_SYMBOLS}]\s*[0-9.]+)\s*-\s*(?P<spacing>[0-9][0-9.,]*\s*[a-z\"]*)"
)
CENTRES_SUFFIX = r"\s*(?:c/c|o\.?c\.?|c(?:t?rs|entres|enters)\.?)"
"""The centre-to-centre suffix that may follow a spacing, such as ``c/c`` or ``o.c.``."""
_TRAILING_CENTRES = re.compile(f"{CENTRES_SUFFIX}$")
_MAX_MARK_LENGTH = 120


class UnknownBarSizeError(ValueError):
    """Raised for an unknown bar size. The message lists the valid sizes."""


class BarSize(NamedTuple):
    """The nominal diameter (mm) and area (mm²) of one bar."""

    name: str
    diameter: float
    area: float


class BarDesignation(NamedTuple):
    """A bar size split into its prefix and number, such as ``D`` and ``25``.

    ``prefix`` may be a manufacturer's prefix that is not in ``KNOWN_SIZE_PREFIXES``.
    """

    prefix: str
    number: str

    def __str__(self) -> str:
        return self.prefix + self.number

    def get_size(self) -> BarSize:
        """Return the nominal diameter and area. Raise ``UnknownBarSizeError`` for an unknown size."""
        prefix, number = self
        if prefix == "#":
            if str(self) not in ASTM_SIZES:
                raise UnknownBarSizeError(
                    f"there is no bar {self}; the ASTM sizes are {', '.join(ASTM_SIZES)}. "
                    f"For a diameter in mm write φ{number} or T{number}"
                )
            diameter, area = ASTM_SIZES[str(self)]
            return BarSize(str(self), diameter * INCH, area * INCH**2)
        if prefix == "HD":
            # Korean HD sizes equal the JIS sizes. Other HD sizes are New Zealand diameters in mm.
            return BarDesignation("D" if f"D{number}" in JIS_SIZES else "H", number).get_size()
        if prefix in ("D", "S"):
            if f"D{number}" not in JIS_SIZES:
                raise UnknownBarSizeError(
                    f"there is no bar {self}; the JIS sizes are {', '.join(JIS_SIZES)}. "
                    f"For a true diameter write φ{number} or T{number}"
                )
            return BarSize(str(self), *JIS_SIZES[f"D{number}"])
        if prefix not in _METRIC_DIAMETER_PREFIXES:
            raise UnknownBarSizeError(
                f"there is no bar {self}; write D for a JIS size, # for an ASTM size, "
                "or φ or T for a true diameter in mm"
            )
        if not 1 <= float(number) <= 100:
            raise UnknownBarSizeError(f"there is no bar {self}; the number is the diameter in mm, from 1 to 100")
        return BarSize(str(self), float(number), math.pi * float(number) ** 2 / 4)


class BarMarkGroup(NamedTuple):
    """The part of a bar mark that describes bars of one size."""

    counts: tuple[int, ...]
    """The bar count of each row in written order, as in ``4/2-D25``; empty if the mark has no count."""
    designation: BarDesignation
    is_closed_hoop: bool = False
    """Whether the group starts with □, the symbol of a closed hoop."""


class ParsedBarMark(NamedTuple):
    groups: tuple[BarMarkGroup, ...]
    """The bar groups that ``+`` separates in the mark: ``2-D25+2-D22`` has two."""
    spacing: str | None = None
    """The text of the bar spacing, not yet parsed as a number; None if the mark has no spacing."""
    has_dashed_spacing: bool = False
    """Whether a dash instead of ``@`` precedes the spacing, as in ``T10-200``.

    In this notation, a leading count may be the number of links along the member instead of the number of legs.
    """


def _build_designation(match: re.Match[str]) -> BarDesignation:
    prefix = match["letters"].upper()
    return BarDesignation(_PREFIX_ALIASES.get(prefix, prefix), match["number"])


def _parse_group(text: str) -> BarMarkGroup | None:
    if not (match := _GROUP.fullmatch(text) or _DIAMETER_FIRST.fullmatch(text)):
        return None
    counts_text = match["counts"] or match.groupdict().get("bracketed")
    counts = tuple(map(int, counts_text.split("/"))) if counts_text else ()
    return BarMarkGroup(counts, _build_designation(match), bool(match["box"]))


def parse_bar_designation(text: str) -> BarDesignation | None:
    """Parse a bar size such as ``D25``, ``R9`` or a manufacturer's ``KH13``; return None for other text."""
    match = re.fullmatch(_SIZE, normalize_name(text))
    return _build_designation(match) if match else None


def split_spacing(text: str) -> tuple[str, str | None]:
    """Split ``text`` at ``@`` into normalized bars and spacing, without a trailing ``c/c``.

    The spacing is None if there is no ``@``. Text longer than ``_MAX_MARK_LENGTH`` is treated as empty.
    """
    normalized = normalize_name(text) if len(text) <= _MAX_MARK_LENGTH else ""
    bars, separator, spacing = _TRAILING_CENTRES.sub("", normalized).partition("@")
    return (bars.rstrip().removesuffix("-").rstrip(), spacing.strip()) if separator else (bars, None)


def parse_bar_mark(text: str) -> ParsedBarMark | None:
    """Parse a bar mark, or return None if ``text`` is not one.

    Examples: ``4-D25``, ``4/2-D25``, ``2-D25+2-D22``, ``(4) #8``, ``□-D13@100``, ``T10-200``.
    """
    bars, spacing = split_spacing(text)
    if dashed_match := spacing is None and _DASHED_SPACING.fullmatch(bars):
        bars, spacing = dashed_match["bars"], dashed_match["spacing"]
    groups = [_parse_group(part.strip()) for part in bars.split("+")]
    return ParsedBarMark(tuple(filter(None, groups)), spacing, bool(dashed_match)) if all(groups) else None
