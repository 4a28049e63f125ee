"""Reader output: unvalidated members as nested strings, with source locations."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Protocol

from rccheck.core.diagnostics import KeyPath, SourceLocation
from rccheck.core.units import UnitSystem
from rccheck.model.placement import Placement
lazy from rccheck.model.force_table import NO_LOADS, ForceTable
lazy from rccheck.model.linked_values import LinkedValue
lazy from rccheck.model.member import Compression, CoverageGap

type LinkedValues = dict[LinkedValue, float]
type CoverageGaps = tuple[CoverageGap, ...]
type SignStatements = tuple[tuple[Compression, str], ...]


class Locator(Protocol):
    """Callable that maps a key path of one member to its source location."""

    def __call__(self, path: KeyPath, *, key: bool = False) -> SourceLocation:
        """Return the location of the value at ``path``, or of its key if ``key`` is true.

        An absent path gives its nearest parent, and the empty path gives the start of the member. Keys are compared
        with ``normalize_key``.
        """


@dataclass(slots=True)
class RawMember:
    """One member, not yet validated."""

    data: dict[str, Any]
    """Dicts, lists and strings as written, with defaults merged and load tables linked.

    An explicit null is None, and a key with no value is the empty string. Numbers and booleans are still strings.
    """
    file: str
    default_name: str
    locate: Locator
    global_load_count: int = 0
    """Number of loads at the end of ``data["loads"]`` that came from ``--loads`` tables."""
    coverage_gaps: CoverageGaps = field(default=(), kw_only=True)
    sign_statements: SignStatements = field(default=(), kw_only=True)
    """The sign of a compressive N according to each title of the member's tables, with that title."""
    uncombined: RawMember | None = field(default=None, kw_only=True)
    """The same member under the unfactored cases that no combination is shown to include."""
    span_peak: RawMember | None = field(default=None, kw_only=True)
    """The same member under an estimate of the peak moments that lie between an export's stations."""
    linked_values: LinkedValues = field(default_factory=dict, kw_only=True)
    has_seismic_case: bool = field(default=False, kw_only=True)
    """Whether the export that the loads come from defines a seismic load case."""
    has_unselected_cases: bool = field(default=False, kw_only=True)
    """Whether ``--case`` leaves out some cases of the run's load tables."""
    parent_name: str = field(default="", kw_only=True)
    """The name of the model member or exported frame that this member is a part of."""
    section_name: str = field(default="", kw_only=True)
    """The name of the member's section in a building model or an export."""
    storey: str = field(default="", kw_only=True)
    """The member's storey in a building model."""
    placement: Placement | None = field(default=None, kw_only=True)
    assumptions: tuple[str, ...] = ()
    """Messages naming values that an option supplied because the file lacks them. Every result repeats them."""
    unreadable_parts: tuple[str, ...] = field(default=(), kw_only=True)
    """Messages about file content that could not be read. Any entry marks all of the member's results unchecked."""
    pending_load_count: int = field(default=0, kw_only=True)
    """Approximate number of loads that ``extract_loads`` returns."""

    def extract_loads(self) -> ForceTable:
        """Return the loads that follow those in ``data``, with compression positive.

        Only a member of an export has any. They are built on demand, to limit memory use.
        """
        return NO_LOADS

    def extract_gravity_shear(self) -> float | None:
        """Return the gravity shear at a face, from the change of V along an exported frame; else None."""
        return None


class MemberSummary(NamedTuple):
    """Properties of a validated member, in N and mm, that determine how frame forces are assigned."""

    type: str
    units: UnitSystem
    fc: float
    code: str | None
    requires_durations: bool
    b: float = 0.0
    D: float = 0.0
    """The section depth, or the clear length of a wall's panel."""
    web_width: float | None = None
    """Panel thickness of a wall, or the width of a section without an outline."""
    is_circular: bool = False
    is_square: bool = False
    """Whether the section, its bars and its hoops are the same in both planes."""
    is_asymmetric: bool = False
    """Whether the left and right sides of the section differ."""
    has_clear_length: bool = False
    """Whether the member specifies ``clear_length``."""
    slender_moments: tuple[str, ...] = ()
    """Moment keys in whose plane the member has an effective length."""
    negligible_forces: tuple[tuple[str, float], ...] = ()
    """Each force key for which the member has no check, with the magnitude up to which it needs none."""


ProgressTracker = Callable[[Iterable[Any], int, str], Iterable[Any]]
"""Callable ``(items, total, label)`` that yields ``items`` and may display progress."""


def skip_progress_tracking(items: Iterable[Any], total: int, label: str) -> Iterable[Any]:
    return items


@dataclass(frozen=True, slots=True)
class InputFile:
    """A file from which members or loads were read."""

    name: str
    path: Path | None
    """The file's path, or None for standard input."""
    sha256: str


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """Options for reading the input files of one run."""

    encodings: Sequence[str] = ()
    """Values of ``--encoding``: a name, or ``PATTERN=NAME`` for the files that match a pattern."""
    loads: Path | Sequence[Path] | None = None
    """One or more load tables that apply to all members of the run."""
    assume: Mapping[str, str] = field(default_factory=dict)
    """Values, by name, for data that a building model omits."""
    code: str | None = None
    """Design code for members that do not specify one."""
    cases: Sequence[str] = ()
    """Patterns of the output cases to select. If empty, all cases are selected."""
    map: Mapping[str, str] = field(default_factory=dict)
    """Table header for each key. A leading minus negates the column."""
    members: Sequence[str] = ()
    """Patterns of the names of the members to select. If empty, all members are selected."""
    exclusions: Mapping[str, str] = field(default_factory=dict)
    """The reason for each pattern of ``--exclude``."""
    ignored_columns: Sequence[str] = ()
    """Headers of the table columns to drop."""
    summarize_member: Callable[[RawMember], MemberSummary] | None = None
    """Callback that validates and summarizes a member. Required for reading an export."""
    prepare_members: Callable[[list[RawMember]], list[RawMember]] | None = None
    """Callback that replaces the members of a file before their loads are linked."""
    track_progress: ProgressTracker = skip_progress_tracking

    @property
    def load_tables(self) -> list[Path]:
        return [Path(self.loads)] if isinstance(self.loads, Path | str) else [*map(Path, self.loads or ())]
