"""Writing to standard output, standard error and files, with encoding and I/O error handling."""

import codecs
import os
import re
import sys
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn, TextIO
lazy import shutil

from rccheck.core.normalization import escape_workflow_commands

OutputContent = str | bytes | Iterable[bytes]
"""Output data. Text uses the console's encoding, or UTF-8 in a file; bytes are written unchanged."""

_DESCRIPTOR_PATH = re.compile(r"/(?:dev|proc/self)/fd/([0-9]{1,9})|/dev/std(out|err)")
_ASCII_REPLACEMENTS = {
    "·": ".",
    "×": "x",
    "−": "-",
    "′": "'",
    "≤": "<=",
    "≥": ">=",
    "√": "sqrt",
    "∛": "cbrt",
    "─": "-",
    "→": "->",
    "ℓ": "l",
}


def _transliterate_character(error: UnicodeError) -> tuple[str, int]:
    """Return a replacement for the unencodable character in ``error``, and the position at which to resume.

    This is a ``codecs`` error handler for consoles that use a legacy code page.
    """
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    if character == "·" and error.encoding in ("cp932", "shift_jis"):
        return "･", error.start + 1  # In a formula, "." would be read as a decimal point.
    name, normalized = unicodedata.name(character, ""), unicodedata.normalize("NFKC", character).replace("⁄", "/")
    if character in _ASCII_REPLACEMENTS or normalized.isascii():
        return _ASCII_REPLACEMENTS.get(character, normalized), error.start + 1
    if name.startswith("GREEK"):
        return name.split()[-1].lower(), error.start + 1
    return character.encode("ascii", "backslashreplace").decode(), error.start + 1


def configure_streams() -> None:
    """Make the standard streams transliterate characters that they cannot encode, and replace any that is closed.

    A replacement for standard input or output is opened in the opposite mode, so that using it raises OSError.
    """
    sys.stdin = sys.stdin or os.fdopen(os.open(os.devnull, os.O_WRONLY))
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    codecs.register_error("rccheck", _transliterate_character)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="rccheck")


def print_diagnostic(message: str) -> None:
    """Write ``message`` and a newline to standard error."""
    _write_stream(sys.stderr, escape_workflow_commands(message) + "\n")


def exit_with_error(message: str) -> NoReturn:
    """Print ``message`` to standard error and exit with code 2 (invalid input)."""
    print_diagnostic(f"rccheck: {message}")
    raise SystemExit(2)


def _write_stream(stream: TextIO, content: OutputContent) -> None:
    try:
        if isinstance(content, str):
            stream.write(content)
        else:
            stream.flush()
            stream.buffer.writelines([content] if isinstance(content, bytes) else content)
        stream.flush()
    except OSError as error:
        # Redirect the stream to the null device, since even the flush at exit would fail. A pipe closed
        # early, as by `head`, does not change the exit code; Windows reports it as EINVAL.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stdout and not isinstance(error, BrokenPipeError) and error.errno != 22:
            exit_with_error(f"cannot write the output: {error.strerror}")


def is_regular_output(output: Path) -> bool:
    """Return whether ``output`` is a file to create or replace, and not a device, a pipe or an open descriptor."""
    return str(output) != "-" and _parse_descriptor(output) is None and (output.is_file() or not output.exists())


def _parse_descriptor(output: Path) -> int | None:
    match = _DESCRIPTOR_PATH.fullmatch(str(output))
    return int(match[1] or (1 if match[2] == "out" else 2)) if match else None


def write_output(content: OutputContent, output: Path | None = None) -> None:
    """Write ``content`` atomically to the file ``output``, or to standard output if it is None or "-"."""
    if output is None or str(output) == "-":
        _write_stream(sys.stdout, content)
        return
    if isinstance(content, str):
        content = content.encode(errors="backslashreplace")
    chunks = [content] if isinstance(content, bytes) else content
    try:
        if is_regular_output(output):
            _write_atomically(output.resolve(), chunks)
        else:
            # Opening /dev/fd/1 by name would give a redirected file a second offset.
            descriptor = _parse_descriptor(output)
            with output.open("ab") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as device:
                device.writelines(chunks)
    except OSError as error:
        hint = "; is it open in another program?" if isinstance(error, PermissionError) and output.exists() else ""
        exit_with_error(f"cannot write {output}: {error.strerror}{hint}")


def _write_atomically(target: Path, chunks: Iterable[bytes]) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    temporary_path = target.with_name(f".{target.name}.{os.getpid()}.part")
    try:
        with temporary_path.open("wb") as file:
            if target.exists():
                shutil.copymode(target, temporary_path)
            file.writelines(chunks)
        temporary_path.replace(target)
    finally:
        temporary_path.unlink(missing_ok=True)
