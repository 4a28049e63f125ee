"""Expansion of command-line paths into input files."""

import os
import stat
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from rccheck.core.diagnostics import InputDiagnostic, SourceLocation
from rccheck.readers.source import STDIN_NAME


@dataclass(frozen=True, slots=True)
class DiscoveredFile:
    name: str
    path: Path | None
    """The file's path, or None for standard input."""
    is_explicit: bool
    """Whether the user specified this file itself rather than a parent directory."""


def resolve_path(path: Path) -> str:
    """Return a canonical string that is equal for all paths to the same file."""
    return os.path.normcase(os.path.realpath(path))


def format_path(path: str | Path) -> str:
    """Format ``path`` for reports, with forward slashes and undecodable bytes replaced."""
    return os.fspath(path).replace(os.sep, "/").encode("utf-8", "replace").decode("utf-8")


def find_files(
    paths: Sequence[str | Path], suffixes: Container[str]
) -> tuple[list[DiscoveredFile], list[InputDiagnostic]]:
    """Return the unique files in argument order, and any errors.

    A directory is searched recursively for files with one of ``suffixes``.
    """
    files: dict[str, DiscoveredFile] = {}
    errors: list[InputDiagnostic] = []
    for argument in paths:
        path = Path(argument)
        if argument == "-" or (isinstance(argument, Path) and str(argument) == "-"):
            files["-"] = DiscoveredFile(STDIN_NAME, None, is_explicit=True)
        elif argument == "" or "\0" in str(argument):
            errors.append(InputDiagnostic(SourceLocation(repr(str(argument))), None, "no such file or directory"))
        elif os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises for a name that is too long)
            for file in walk_directory(path, suffixes, errors):
                files.setdefault(resolve_path(file), DiscoveredFile(format_path(file), file, is_explicit=False))
        else:
            files[resolve_path(path)] = DiscoveredFile(format_path(argument), path, is_explicit=True)
    return list(files.values()), errors


def walk_directory(directory: Path, suffixes: Container[str], errors: list[InputDiagnostic]) -> Iterator[Path]:
    """Yield the files under ``directory`` in sorted order, skipping hidden files, Excel lock files, pipes and devices.

    A directory that cannot be listed or searched, and a broken link, are appended to ``errors``.
    """
    visited: set[str] = set()
    pending = [directory]
    while pending:
        path = pending.pop()
        try:
            mode = path.stat().st_mode  # Path.is_dir would suppress the error.
            if stat.S_ISDIR(mode) and (real_path := resolve_path(path)) not in visited:
                visited.add(real_path)
                entries = (entry for entry in path.iterdir() if not entry.name.startswith((".", "~$")))
                pending += sorted(entries, key=lambda entry: entry.name, reverse=True)
            elif stat.S_ISREG(mode) and path.suffix.lower() in suffixes:
                yield path
        except OSError as error:
            cause = "the link is broken" if isinstance(error, FileNotFoundError) else error.strerror
            errors.append(InputDiagnostic(SourceLocation(format_path(path)), None, f"cannot be read: {cause}"))
