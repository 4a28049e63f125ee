"""Normalization of lone dashes, and of spaces and colons from Japanese input methods or word processors."""

import re

from rccheck.core.normalization import normalize_key
from rccheck.readers.keys import TEXT_KEYS

_NON_ASCII_SPACES = "\u3000\xa0\u202f"
_SPACE = f"[ {_NON_ASCII_SPACES}]"
_WORD = r"[A-Za-z_<$Ａ-Ｚａ-ｚ＿][A-Za-z_0-9<Ａ-Ｚａ-ｚ＿]*+"
_KEY = rf"(?P<key>{_WORD}){_SPACE}*+(?:：|:(?={_SPACE}|$)){_SPACE}*+"
# These three patterns are not precompiled: compiling is slow, and few files need them.
_LINE = rf"(?P<indent>{_SPACE}*+)(?P<dashes>(?:-{_SPACE}++)*+)(?P<entry>{_KEY})?(?P<value>.*)"
_FLOW_TOKEN = (
    rf"""(?<!\w)(?:"(?:[^"\\]|\\.)*+"|'[^']*+')|(?P<comment>(?:^|{_SPACE})#(?!\d).*)"""
    rf"|(?P<mark>[{{\[,]|^(?![}}\]])){_SPACE}*+(?:{_KEY})?|(?P<end>[}}\]]){_SPACE}*+(?!#)"
)
_TRAILING_SPACE = rf"{_SPACE}(?=# )|[{_NON_ASCII_SPACES}]+$"
_LONE_DASH = re.compile(r": +-(?= *$| +#)", re.MULTILINE)
_TO_ASCII_SPACE = str.maketrans(dict.fromkeys(_NON_ASCII_SPACES, " "))


def normalize_whitespace(text: str) -> str:
    """Normalize the indentation, key separators and lone dashes of ``text``, preserving notes and names."""
    last_index = max(*map(text.rfind, _NON_ASCII_SPACES + "："), *(dash.start() for dash in _LONE_DASH.finditer(text)))
    if last_index < 0:
        return text
    end = text.find("\n", last_index) % (len(text) + 1)
    lines = text[:end].split("\n")
    depth, scalar_indent = 0, None
    for index, line in enumerate(lines):
        if scalar_indent is not None and not line[: scalar_indent + 1].strip(" "):
            continue  # The line continues a multi-line scalar.
        scalar_indent = None
        if depth > 0:
            lines[index], depth = _normalize_flow_text(line, depth)
        elif match := re.fullmatch(_LINE, line):
            lines[index], depth, scalar_indent = _normalize_block_line(match)
    return "\n".join(lines) + text[end:]


def _normalize_block_line(line: re.Match[str]) -> tuple[str, int, int | None]:
    """Normalize a block-style ``line``.

    Return the new line, the number of brackets left open, and the indentation beyond which later lines continue its
    scalar (None if it has no scalar).
    """
    # On screen, a full-width space is as wide as two ordinary ones.
    start = (line["indent"].replace("\u3000", "  ") + line["dashes"]).translate(_TO_ASCII_SPACE)
    key, value, entry = line["key"], line["value"], line["entry"] or ""
    if not entry.isascii():
        entry = f"{key}: "
    is_text = bool(key) and normalize_key(key) in TEXT_KEYS
    if value.startswith(("{", "[")):
        value, depth = _normalize_flow_text(value, 0)
        return start + entry + value, depth, None
    if key and not is_text and not value.isascii():
        value = re.sub(_TRAILING_SPACE, " ", value)
    if key and not is_text and _LONE_DASH.match(f": {value}"):
        value = f"—{value[1:]}"  # A lone dash means "none", but YAML would start a list.
    has_text = is_text or (value and value[0] not in "#&!" and not line[0].startswith("---"))
    return start + entry + value, 0, len(start if key else line["indent"]) if has_text else None


def _normalize_flow_text(text: str, depth: int) -> tuple[str, int]:
    def normalize_token(match: re.Match[str]) -> str:
        nonlocal depth
        depth += (match["mark"] in ("{", "[")) - bool(match["end"])
        if match["key"] and not match[0].isascii():
            return f"{match['mark']} {match['key']}: "
        return match[0].translate(_TO_ASCII_SPACE) if match[0][:1] not in "\"'" else match[0]

    return re.sub(_FLOW_TOKEN, normalize_token, text), max(depth, 0)
