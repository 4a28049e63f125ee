"""Wildcard expansion in path arguments, which Windows shells do not perform."""

import glob
import os
from collections.abc import Iterable

SHELL_EXPANDS = os.name != "nt"


def expand_wildcards(paths: Iterable[str | os.PathLike[str]]) -> list[str]:
    """Expand the wildcards in ``paths`` on Windows; a pattern that matches no file is returned unchanged.

    Commands call this for path arguments only, so that wildcards in other values, such as that of ``--member``, are not
    expanded.
    """
    return [match for path in paths for match in _find_matches(str(path)) or [str(path)]]


def _find_matches(pattern: str) -> list[str]:
    if SHELL_EXPANDS or not ("*" in pattern or "?" in pattern):
        return []
    # On Windows, a bracket is a literal file name character. Names starting with ~$ are Excel lock files.
    matches = glob.glob(pattern.replace("[", "[[]"), recursive=True)  # noqa: PTH207 (the pattern may be absolute)
    return sorted(path for path in matches if not os.path.basename(path).startswith("~$"))  # noqa: PTH119
