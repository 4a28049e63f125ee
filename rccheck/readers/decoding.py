"""Decoding of input files."""

import codecs
import re
from pathlib import PurePosixPath, PureWindowsPath

from rccheck.core.diagnostics import SourceLocation
from rccheck.readers.source import Source, make_input_error

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]{1,40})["']""")
_SHIFT_JIS = re.compile(r"(x-|cs)?(s(hift)?[-_]?jis|windows-?31j)", re.IGNORECASE)
_CODE_PAGES = "cp932 (Japanese), cp1252 (Western), gbk (Chinese), cp949 (Korean) or cp1251 (Cyrillic)"


def decode_source(source: Source) -> str:
    """Decode ``source`` and normalize its line endings to LF. Raise InputError if it is not text in its encoding."""
    content, encoding = source.content, select_encoding(source)
    try:
        # Programs that declare Shift_JIS write its Windows extension.
        text = content.decode("cp932" if _SHIFT_JIS.fullmatch(encoding) else encoding)
    except UnicodeDecodeError as error:
        line = max(content.count(ending, 0, error.start) for ending in (b"\n", b"\r")) + 1
        message = (
            f'this line is not {encoding} text: save the file as UTF-8 ("CSV UTF-8" in Excel), or name its encoding, '
            f'as in --encoding "*{PurePosixPath(source.name).suffix}=NAME", where NAME is {_CODE_PAGES}'
        )
        raise make_input_error(SourceLocation(source.name, line), message) from None
    except LookupError, ValueError:
        message = f"unknown encoding '{encoding}': give --encoding with a name such as utf-8, {_CODE_PAGES}"
        raise make_input_error(SourceLocation(source.name), message) from None
    if "\0" in text:
        message = "this is not a text file, or it is UTF-16 with no byte-order mark: give --encoding utf-16-le"
        raise make_input_error(SourceLocation(source.name, text.count("\n", 0, text.index("\0")) + 1), message)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def select_encoding(source: Source) -> str:
    """Return the encoding of the byte-order mark, a scoped ``--encoding``, the XML declaration or an unscoped
    ``--encoding``, in that order of precedence; otherwise UTF-8. Of several options that apply, the last is used.
    """
    options = [option.rpartition("=") for option in reversed(source.options.encodings)]
    declaration = _XML_DECLARATION.match(source.content)
    candidates = [
        *(encoding for mark, encoding in _BYTE_ORDER_MARKS if source.content.startswith(mark)),
        *(name for pattern, _, name in options if _matches_pattern(source.name, pattern)),
        *([declaration[1].decode()] if declaration else ()),
        *(name for pattern, _, name in options if not pattern),
    ]
    return candidates[0].strip() if candidates else "UTF-8"


def _matches_pattern(file_name: str, pattern: str) -> bool:
    """Return whether the last components of ``file_name`` match ``pattern``, ignoring letter case."""
    return bool(PureWindowsPath(pattern).parts) and PureWindowsPath(file_name).match(pattern)
