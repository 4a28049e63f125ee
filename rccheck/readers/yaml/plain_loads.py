"""Fast path for lists of loads that are written one per line, as ``- {name: U1, V: 60}``.

Such lines are most of a large file, and creating the parser's events for them would take most of its reading time.
"""

import re
from functools import lru_cache

from rccheck.core.normalization import normalize_key

_ENTRY = r"[A-Za-z_]{1,40}+: (?!(?i:null)\b)[-+]?\w[\w.+*/·()-]*+(?: [\w.+*/·()-]++)*+"
_ITEM = rf"- \{{{_ENTRY}(?:, {_ENTRY})*+\}}\n"
_LOAD_LIST = re.compile(rf"loads:\n(( *+){_ITEM}(?:\2{_ITEM})*+)")

type PlainLoads = dict[int, list[dict[str, str]]]


def extract_plain_loads(text: str) -> tuple[str, PlainLoads]:
    """Return ``text`` with each such list as one quoted item of the same length, and the loads by that item's index."""
    loads_by_index: PlainLoads = {}

    def quote_list(match: re.Match[str]) -> str:
        start, end = match[0].index("{"), len(match[0]) - 2
        loads = []
        for line in match[0][start + 1 : end].replace(": ", ", ").split(f"}}\n{match[2]}- {{"):
            words = line.split(", ")
            if not (keys := _share_unique_keys(*words[::2])):
                return match[0]
            loads.append(dict(zip(keys, words[1::2], strict=True)))
        loads_by_index[match.start() + start] = loads
        return f"{match[0][:start]}'{match[0][start + 1 : end]}'\n"

    return _LOAD_LIST.sub(quote_list, text), loads_by_index


@lru_cache(maxsize=256)
def _share_unique_keys(*keys: str) -> tuple[str, ...]:
    """Return one shared tuple for equal ``keys``, or an empty one if a key is duplicated, which the parser reports."""
    return keys if len(set(map(normalize_key, keys))) == len(keys) else ()
