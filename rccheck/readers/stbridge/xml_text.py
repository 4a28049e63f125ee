"""Replacement of the characters that XML forbids."""

import re

from rccheck.core.diagnostics import Notice
from rccheck.core.messages import Message
from rccheck.readers.decoding import decode_source
from rccheck.readers.source import Source

_INVALID_XML_CHARACTER = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_REPLACEMENT_CHARACTER = "\ufffd"


def decode_xml(source: Source) -> tuple[str, list[Notice]]:
    """Return the text of ``source``, and a notice if it has a forbidden character or U+FFFD."""
    text = _INVALID_XML_CHARACTER.sub(_REPLACEMENT_CHARACTER, decode_source(source))
    if _REPLACEMENT_CHARACTER not in text:
        return text, []
    line = text.count("\n", 0, text.index(_REPLACEMENT_CHARACTER)) + 1
    message = Message("corrupt characters, the first on line {line}, are read as U+FFFD", line=line)
    return text, [Notice(message, source.name)]
