"""Normalization and fuzzy matching of names."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
lazy import difflib

KEY_ALIASES = {"stirrups": "hoops", "inner": "bottom", "outer": "top", "q": "v", "q_cross": "v_cross", "h": "d"}
"""The canonical member file key for each alias, both in lowercase. Each model declares which aliases it accepts."""

VALUE_ALIASES = {
    "beam": ("girder", "梁", "はり", "大梁", "小梁", "基礎梁"),
    "column": ("柱",),
    "wall": ("壁", "耐震壁", "耐力壁"),
    "knee_joint": ("knee joint", "knee-joint", "隅角部", "L形接合部", "L型接合部"),
    "joint": ("柱梁接合部", "仕口"),
    "slab": ("スラブ", "床版"),
    "punching": ("パンチング",),
    "footing": ("独立基礎", "フーチング"),
    "dead": ("G", "DL", "固定", "固定荷重"),
    "live": ("P", "LL", "積載", "積載荷重"),
    "snow": ("積雪", "積雪荷重"),
    "wind": ("W", "風", "風荷重", "風圧力"),
    "seismic": ("K", "地震", "地震力", "地震荷重"),
    "long": ("長期",),
    "short": ("短期",),
}
"""The accepted aliases of each enumerated value."""

_PUNCTUATION = str.maketrans("−‐‑‒–—―ー【】〔〕", "--------[][]")


def normalize_unicode(text: str) -> str:
    """Convert full-width forms, superscripts, dashes and brackets in ``text`` to ASCII, and strip whitespace."""
    return (text if text.isascii() else unicodedata.normalize("NFKC", text).translate(_PUNCTUATION)).strip()


def is_dash(value: object) -> bool:
    """Return whether ``value`` is only a dash, which means "none" on a drawing."""
    return type(value) is str and len(value) < 5 and normalize_unicode(value) in ("-", "--", "---")


@lru_cache(maxsize=4096)
def normalize_name(name: str) -> str:
    """Return the lowercase, normalized form in which keys, grades, units and method names are compared."""
    return normalize_unicode(name).lower()


@lru_cache(maxsize=4096)
def normalize_key(key: str) -> str:
    """Normalize ``key``, and resolve an alias to its canonical key."""
    normalized = normalize_name(key)
    return KEY_ALIASES.get(normalized, normalized)


def suggest_name(name: str, known_names: Iterable[str], *, cutoff: float = 0.6) -> str | None:
    """Return the item of ``known_names`` most similar to ``name``, or None if none reaches ``cutoff``."""
    by_normalized_name = {normalize_name(candidate): candidate for candidate in known_names}
    matches = difflib.get_close_matches(normalize_name(name)[:100], by_normalized_name, n=1, cutoff=cutoff)
    return by_normalized_name[matches[0]] if matches else None


def suggest_typo_correction(name: str, known_names: Iterable[str]) -> str | None:
    """Return the item of ``known_names`` of which ``name`` is probably a typo, or None.

    Two types of candidate are excluded, because a small difference changes their meaning: names whose digits differ
    from those of ``name`` (editions of a design code), and names of up to three characters that have different letters
    (``fcu`` and ``fcd``).
    """
    normalized = normalize_name(name)[:100]

    def is_plausible(candidate: str) -> bool:
        if sorted(filter(str.isdigit, candidate)) != sorted(filter(str.isdigit, normalized)):
            return False
        return len(candidate) > 3 or set(candidate) == set(normalized)

    candidates = [known_name for known_name in known_names if is_plausible(normalize_name(known_name))]
    return suggest_name(name, candidates, cutoff=0.74)


_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def escape_control_characters(text: str) -> str:
    """Escape the control characters in ``text``, so that user input cannot control the terminal."""
    return text if text.isprintable() else _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


_WORKFLOW_COMMAND = re.compile(r"^(?:[^\S\n]|\x1b\[[0-9;]*m)*+:(?=:)|##(?=\[)", re.MULTILINE)


def escape_workflow_commands(text: str) -> str:
    """Insert a backslash into each ``##[`` of ``text``, and each ``::`` that starts a line, which CI runners obey."""
    return _WORKFLOW_COMMAND.sub(r"\g<0>\\", text) if "::" in text or "##[" in text else text
