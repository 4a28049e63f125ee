"""Input and output types of a reader, and size-limited file reading."""

import hashlib
import io
import sys
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from rccheck.core.diagnostics import InputDiagnostic, InputError, Notice, SourceLocation
from rccheck.readers.limits import MAX_EXPORT_BYTES, MAX_FILE_BYTES, MEGABYTE
from rccheck.readers.raw_member import InputFile, RawMember, ReadOptions
from rccheck.readers.report_headers import is_report_text
from rccheck.readers.selection import Exclusion

STDIN_NAME = "<stdin>"
_CHUNK_BYTES = 1 << 20


@dataclass(frozen=True, slots=True)
class Source:
    """The bytes of one input file."""

    name: str
    path: Path | None
    """The file's path, or None for standard input."""
    content: bytes
    options: ReadOptions
    is_explicit: bool = True
    """False for a file found in a directory, which is skipped if it does not describe members."""
    used_options: set[str] = field(default_factory=set)
    """Options that had an effect on this file, added by its reader."""

    @property
    def stem(self) -> str:
        return PurePosixPath(self.name).stem if self.path else "stdin"

    def to_input_file(self) -> InputFile:
        return InputFile(self.name, self.path, hashlib.sha256(self.content).hexdigest())


@dataclass(slots=True)
class FileContents:
    """Members and diagnostics read from one file."""

    members: list[RawMember] = field(default_factory=list)
    errors: list[InputDiagnostic] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)
    invalid_members: list[RawMember] = field(default_factory=list)
    """Members with a read error. They are not checked, but a load table may refer to them."""
    exclusions: list[Exclusion] = field(default_factory=list)
    project: list[tuple[str, str]] = field(default_factory=list)
    """The keys and values of ``project``."""
    non_member_description: str | None = None
    """Description of a file that contains no members, such as ``a load table``."""
    has_loads: bool = False
    """Whether the file contains a load table, which is used only if a member or ``--loads`` names it."""


@dataclass(slots=True)
class MemberEntry:
    """A raw member with its file path and validity during reading."""

    member: RawMember
    path: Path | None
    is_valid: bool
    """False if the member has a read error."""


def make_input_error(location: SourceLocation, message: str) -> InputError:
    """Build the error that aborts reading of a whole file."""
    return InputError([InputDiagnostic(location, None, message)])


def make_size_error(name: str) -> InputError:
    limit, export_limit = MAX_FILE_BYTES // MEGABYTE, MAX_EXPORT_BYTES // MEGABYTE
    message = f"the file is larger than the limit of {limit} MB, or {export_limit} MB for an export: split it"
    return make_input_error(SourceLocation(name), message)


def open_source(
    name: str, path: Path | None, options: ReadOptions, *, is_explicit: bool = True, max_bytes: int = MAX_FILE_BYTES
) -> Source:
    """Read a file, or standard input if ``path`` is None, up to ``max_bytes``.

    Of an earlier report that was found in a directory, only the first lines are kept, which suffice to skip it.
    """
    buffer = io.BytesIO()
    try:
        with path.open("rb") if path else nullcontext(sys.stdin.buffer) as file:
            while buffer.tell() <= max_bytes and (chunk := file.read(_CHUNK_BYTES)):
                if not (is_explicit or buffer.tell()) and is_report_text(chunk[:1000].decode(errors="replace")):
                    return Source(name, path, b"".join(chunk.splitlines(keepends=True)[:3]), options, is_explicit)
                buffer.write(chunk)
    except FileNotFoundError:
        raise make_input_error(SourceLocation(name), "no such file or directory") from None
    except (OSError, ValueError) as error:
        message = f"cannot be read: {getattr(error, 'strerror', None) or error}"
        raise make_input_error(SourceLocation(name), message) from None
    if buffer.tell() > max_bytes:
        raise make_size_error(name)
    return Source(name, path, buffer.getvalue(), options, is_explicit)
