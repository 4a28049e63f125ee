"""Interface of an input format.

Each format's package has a ``reader.py`` that defines ``READER``, and is listed in ``formats``.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, Notice, UncheckedInput, Waiver
from rccheck.readers.raw_member import InputFile, RawMember
from rccheck.readers.selection import MemberSelection
from rccheck.readers.source import FileContents, MemberEntry, Source


class MemberFile(NamedTuple):
    """Contents of one file written by ``rccheck import``."""

    name: str
    heading: str
    members: list[dict[str, Any]]
    defaults: dict[str, Any] | None = None
    """The keys that all members share. With them, the file is one document."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Reader:
    """Callbacks of an input format.

    A member format defines ``read``. A load format defines ``assign_loads``, and has a higher size limit.
    """

    can_read: Callable[[Source], bool]
    """Return whether the content is in this format."""
    read: Callable[[Source], FileContents] | None = None
    """Parse the members of a file. Raise InputError if nothing can be read."""
    assign_loads: Callable[[Sequence[Source], list[MemberEntry], ReadResult], list[MemberEntry]] | None = None
    """Callback that reads the load files of one model and returns the member entries with their loads assigned.

    One input entry may produce several, such as one per frame. Raises InputError if nothing can be read.
    """
    split_members: Callable[[Sequence[RawMember]], list[MemberFile]] | None = None
    """For ``rccheck import``: distribute the members among output files."""
    build_template: Callable[[Sequence[Source]], MemberFile] | None = None
    """For ``rccheck import``: build template members for the loads in the files. May raise InputError."""
    supports_assume: bool = False
    """Whether ``--assume`` applies to this format."""


@dataclass(slots=True)
class ReadResult:
    """Members and diagnostics read from the input files of one run."""

    members: list[RawMember] = field(default_factory=list)
    unselected_members: list[RawMember] = field(default_factory=list)
    """Valid members that are excluded or not selected, which a joint may still name."""
    errors: list[InputDiagnostic] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    files: list[InputFile] = field(default_factory=list)
    project: list[tuple[str, str]] = field(default_factory=list)
    """The keys and values of ``project`` in all files."""
    skipped: list[str] = field(default_factory=list)
    """Files found in a directory that do not describe members."""
    unused_tables: list[Path] = field(default_factory=list)
    """Files that contain a load table that is not used."""
    readers: dict[str, Reader] = field(default_factory=dict)
    """Reader of each file that contained members, by file name."""
    unchecked_inputs: list[UncheckedInput] = field(default_factory=list)
    """Input that belongs to no member and is not excluded. Readers add it to ``notices``, from which it is moved."""
    selection: MemberSelection = field(default_factory=MemberSelection)
    waivers: list[Waiver] = field(default_factory=list)
    used_options: set[str] = field(default_factory=set)
    """Options that had an effect, such as ``--case`` and ``--map N``."""
