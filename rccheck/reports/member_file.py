"""Serialization of members to member-file YAML, and generation of portable file names."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

_PLAIN_SCALAR = re.compile(r"-?[0-9A-Za-zφ][0-9A-Za-zφ_./@#+-]*(?: mm| cm| in)?")
_YAML_KEYWORD = re.compile(r"null|yes|no|on|off|y|n", re.IGNORECASE)
_UNSAFE_FILE_NAME_CHARS = re.compile(r'[\s<>:"/\\|?*.\ufffd]+')
_WINDOWS_DEVICE_NAME = re.compile(r"con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]", re.IGNORECASE)
_MAX_STEM_LENGTH = 60
_COMMENT_COLUMN = 44
_LINE_WIDTH = 100
_BLOCK_STYLE_KEYS = ("main_bars", "hoops", "panel", "columns", "beam", "near_end", "far_end")

_COMMENTS = {
    "concrete": "MPa",
    "section": "mm; D lies in the plane of bending",
    "cover": "mm, from the face to the hoops",
    "dt": "mm, from the face to the bars' centre",
    "row_spacing": "mm, centre to centre",
    "side": "both side faces together",
    "layers": "depth: mm from the top face",
    "bars": "legs-size@spacing",
    "cross_legs": "legs along b, which resist V_cross",
    "clear_length": "mm, between the faces of the supports",
    "bracing": "braced (also with a P-Δ analysis) or cantilever; null checks both",
    "shear_span": "mm; the moment is zero at one end",
    "openings": "x, y: from the panel's lower left corner",
    "shared_columns": "columns that also serve the next wall",
    "loads": "kN and kN·m, unless a unit is written",
}
_PLACEHOLDER_COMMENTS = _COMMENTS | {
    "type": "beam or column",
    "bracing": "braced (also with a P-Δ analysis) or cantilever",
    "steel": "a grade such as SD345 or B500, or fy in MPa",
    "cover": "mm, clear cover to the outermost bars",
    "system": "ACI: ordinary, intermediate or special. EN: dcl, or dcm with q0, T1 and TC",
    "clear_height": "mm, of a storey",
}


def format_member_file(
    heading: str, members: Iterable[Mapping[str, Any]], defaults: Mapping[str, Any] | None = None
) -> str:
    """Return YAML text with ``heading`` as a comment, followed by one document for each of ``members``.

    With ``defaults``, the members are a list in one document.

    Each scalar in ``members`` is a string, in SI units if it is a quantity. An empty string is written as a placeholder
    for the user to fill in.
    """
    lines = [f"# {line}" for line in textwrap.wrap(_replace_unprintable_characters(heading), _LINE_WIDTH)]
    lines += ["defaults:", *_format_block_mapping(defaults, "  "), "members:"] if defaults else []
    for member in members:
        first, *others = _format_block_mapping(member, "    " if defaults else "")
        lines += ["  - " + first.lstrip(), *others] if defaults else ["---", first, *others]
    return "\n".join(lines) + "\n"


def _replace_unprintable_characters(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def _format_block_mapping(mapping: Mapping[str, Any], indent: str) -> Iterator[str]:
    for key, value in mapping.items():
        prefix = f"{indent}{format_flow_value(key, is_key=True)}:"
        if key == "notes":
            yield from (
                f"{prefix} |",
                *(f"{indent}  {_replace_unprintable_characters(line)}" for line in value.split("\n")),
            )
        elif key in _BLOCK_STYLE_KEYS:
            yield from (prefix, *_format_block_mapping(value, indent + "  "))
        elif isinstance(value, dict) and "" in value.values():
            yield from (_append_comment(prefix, key), *_format_block_mapping(value, indent + "  "))
        elif value == "":
            yield _append_comment(prefix, key, _PLACEHOLDER_COMMENTS)
        elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
            yield from (_append_comment(prefix, key), *(f"{indent}  - {format_flow_value(item)}" for item in value))
        else:
            yield _append_comment(f"{prefix} {format_flow_value(value)}", key)


def _append_comment(line: str, key: str, comments: Mapping[str, str] = _COMMENTS) -> str:
    return f"{line:<{_COMMENT_COLUMN - 1}} # {comments[key]}" if key in comments else line


def format_flow_value(value: Any, *, is_key: bool = False) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, dict):
        pairs = (f"{format_flow_value(key, is_key=True)}: {format_flow_value(item)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(format_flow_value, value))}]"
    if not isinstance(value, str):
        return json.dumps(value)
    if _PLAIN_SCALAR.fullmatch(value) and (is_key or not _YAML_KEYWORD.fullmatch(value)):
        return str(value)
    quoted_text = json.dumps(value, ensure_ascii=False)
    return "".join(char if char.isprintable() else f"\\U{ord(char):08x}" for char in quoted_text)


def make_file_names(names: Iterable[str]) -> list[str]:
    """Return a unique file name for each of ``names`` that is also valid on Windows and macOS."""
    used_names: dict[str, str] = {}
    for name in names:
        stem = (
            _UNSAFE_FILE_NAME_CHARS.sub("_", _replace_unprintable_characters(name))[:_MAX_STEM_LENGTH].strip("_~$-")
            or "member"
        )
        stem += "_" * bool(_WINDOWS_DEVICE_NAME.fullmatch(stem))
        candidate, number = stem, 1
        while candidate.casefold() in used_names:
            number += 1
            candidate = f"{stem}-{number}"
        used_names[candidate.casefold()] = f"{candidate}.yaml"
    return list(used_names.values())
