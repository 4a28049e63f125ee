"""Detection of common YAML syntax mistakes, with messages that name the cause."""

import re
from typing import Any

_BAR_COMMENT = re.compile(r"[ \t]+(#\d[^\s,}\]]*)")
_COUNT_WITHOUT_SIZE = re.compile(r"(?:.*\+ ?)?(?:\d+|\(\d+\)) ?(?:[-x×]|legs?)?")
_UNSEPARATED_KEY = re.compile(r"[A-Za-z_]+(:\S|：)")
_FULL_WIDTH_COLON_HINT = "a full-width colon (：) does not end a key in YAML: type ':' and a space"
_NON_ASCII_SPACE_HINT = "YAML does not accept a full-width or no-break space: type ordinary spaces"
_MISSING_SPACE_HINT = "YAML needs a space after the colon of a key"
_NON_ASCII_SPACES = "\u3000\xa0"


def _format_comment_hint(bars: str) -> str:
    return f"YAML reads '{bars}' as a comment, because of the space before #: put the value in quotes"


def diagnose_commented_bars(text: str, event: Any) -> str | None:
    """Return a hint if a bar size was parsed as a comment, as in ``bars: #4@6`` or ``top: 3 #8``."""
    if event.style or (event.value and not _COUNT_WITHOUT_SIZE.fullmatch(event.value)):
        return None
    match = _BAR_COMMENT.match(text, event.end_mark.index)
    return _format_comment_hint(match[1]) if match else None


def diagnose_valueless_key(key: str, previous_value: object) -> str | None:
    """Return the likely reason why ``key`` in a flow mapping has no value, or None if it is unknown."""
    if key[:1].isdigit() and isinstance(previous_value, str) and previous_value[-1:].isdigit():
        return (
            f"inside {{ }} YAML splits '{previous_value},{key}' at the comma: "
            "write the number with no thousands comma and with a decimal point"
        )
    return diagnose_unseparated_key(key)


def diagnose_unseparated_key(text: str) -> str | None:
    """Return a hint if ``text`` is a key and value parsed as one scalar, as in ``fc:30`` or ``fc：30``."""
    match = _UNSEPARATED_KEY.match(text.lstrip(_NON_ASCII_SPACES))
    if not match:
        return None
    if match[1] == "：":
        return _FULL_WIDTH_COLON_HINT
    return _NON_ASCII_SPACE_HINT if match[1][1] in _NON_ASCII_SPACES else _MISSING_SPACE_HINT


def diagnose_key_characters(key: str) -> str | None:
    """Return a hint if ``key`` starts with a non-ASCII space or contains a full-width colon."""
    if key.startswith(tuple(_NON_ASCII_SPACES)):
        return _NON_ASCII_SPACE_HINT
    return _FULL_WIDTH_COLON_HINT if "：" in key else None


_LINE_HINTS = (
    (re.compile(r"^ *(?:- *)?(\t)"), "YAML does not allow a tab as indentation: use spaces"),
    (re.compile(rf"(?:^ *-?|\w:)([{_NON_ASCII_SPACES}])"), _NON_ASCII_SPACE_HINT),
    (re.compile(r"(?:^[\s-]*|[{,] *)[A-Za-z_]+(：)"), _FULL_WIDTH_COLON_HINT),
    (re.compile(r"[{\[].*?[:,\[] +(#\d[^\s,}\]]*)"), None),
    (re.compile(r"^[\s-]*[A-Za-z_]+(:)[^\s/\\]"), _MISSING_SPACE_HINT),
    (
        re.compile(r"\w *([，、｛｝]) *[A-Za-z_]+:"),
        "YAML does not accept a full-width comma or brace: retype it in ASCII",
    ),
    (re.compile(r"^[\s-]*\w+: +[^\s\"'{\[#][^#]*?(:)(?: |$)"), "a value that contains ': ' must be in quotes"),
    (re.compile(r'^[\s-]*\w+: +"[^"]*?(\\)'), "in double quotes a backslash is an escape: use / or single quotes"),
    (re.compile(r"^(```)"), "this is a Markdown code fence, not YAML: delete the line"),
    (re.compile(r"^(<{7}|={7}|>{7})"), "the file contains the markers of an unresolved merge conflict"),
)


def diagnose_line(line: str) -> tuple[int, str] | None:
    """Return the 0-based column and likely cause of a syntax error in or just after ``line``, or None."""
    if line.lstrip(" ").startswith("#"):
        return None
    for pattern, message in _LINE_HINTS:
        if match := pattern.search(line[:400]):
            return match.start(1), message or _format_comment_hint(match[1])
    return None
