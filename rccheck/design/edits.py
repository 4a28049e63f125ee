"""Changes to the raw mapping of a member, addressed by key paths in any of their spellings."""

import copy
from collections.abc import Mapping
from typing import Any

from rccheck.core.diagnostics import KeyPath
from rccheck.core.normalization import normalize_key
from rccheck.readers.keys import find_key

type Edits = dict[KeyPath, Any]
"""New values by key path, in member file notation. None removes a key."""


def _find_written_key(data: Any, key: str | int) -> str | int:
    """Return ``key`` as it is spelled in ``data``, or unchanged if it is absent."""
    return (isinstance(data, dict) and isinstance(key, str) and find_key(data, normalize_key(key))) or key


def _get_child(data: Any, key: str | int) -> Any:
    if isinstance(data, list):
        return data[key] if isinstance(key, int) else None
    return data.get(key) if isinstance(data, dict) else None


def resolve_path(data: Any, path: KeyPath) -> tuple[KeyPath, Any]:
    """Return ``path`` with the key spellings of ``data``, such as ``stirrups`` for ``hoops``, and its value or None."""
    written_path = []
    for key in path:
        written_path.append(_find_written_key(data, key))
        data = _get_child(data, written_path[-1])
    return tuple(written_path), data


def _replace_value(data: Any, path: KeyPath, value: Any) -> Any:
    if not path:
        return value
    data = copy.copy(data) if isinstance(data, dict | list) else {}
    key = _find_written_key(data, path[0])
    data[key] = _replace_value(_get_child(data, key), path[1:], value)
    return data


def apply_edits(data: dict[str, Any], edits: Mapping[KeyPath, Any]) -> dict[str, Any]:
    """Return a copy of ``data`` with ``edits``. Unchanged subtrees are shared."""
    for path, value in edits.items():
        data = _replace_value(data, path, value)
    return data
