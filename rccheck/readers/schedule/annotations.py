"""Detection of units and sign conventions in the titles, footers and remarks of a table."""

import re
from collections.abc import Iterator
from typing import Literal

from rccheck.core.normalization import normalize_name, normalize_unicode

SCALED = "scaled"
"""Pseudo unit system for a multiple of a unit, such as ×10 kN."""

_UNIT_WORD = r"\bunits?\b|\bunidad(?:es)?\b|\bunités?\b|\beinheit(?:en)?\b|[単單单]位|단위"
_UNIT_KEYWORD = re.compile(_UNIT_WORD)
_UNIT_DECLARATION = re.compile(rf"\W*(?:{_UNIT_WORD})\s*(?:[:=]|$)")
_UNIT_STATEMENT = re.compile(rf"(?:{_UNIT_WORD})\s*[:=は]|\b(?:forces|loads|values) (?:are )?in\b")
_FORCE_UNIT = re.compile(
    r"(?<![a-z])(?:(?P<si>kn)|(?P<mn>mn)|(?P<us>kips?|k(?=[-·・.](?:ft|in)\b))|(?P<force>tf|tnf|tonf|kgf)"
    r"|(?P<word>m?tons?|tonne[sn]?|toneladas?|tonnellat[ae]|[噸吨]|(?<![가-힣])톤"
    r"|(?:(?<![ァ-ヶ])|(?<=メトリック))トン(?![ァ-ヶ](?<!メ)))|(?P<letter>tn?))"
    r"(?P<arm>[-·⋅・*. ]?(?:c?m|ft)|[-·⋅・*.]in)?(?![a-z])(?P<per> ?/ ?(?:[cm]?m|in|ft)\^?[23]?(?![a-z]))?"
)
_REGIONAL_UNIT = re.compile(r"(?:(?<=\b[IiEe][Nn] )|(?<=: )|(?<=\()(?!Mp))(MT|Te|Mp|[Kk])(?![\w=-]| =)")
"""Pattern of the units MT and Te (tonne), Mp (megapond) and k (kip).

They match only after "in", "en", a colon or an opening parenthesis, because elsewhere these letters are symbols.
"""
_OTHER_UNITS = re.compile(
    r"(?:\b(?:in|en|em) |[(\[:] ?|寸法 ?)(?:cm|kg|lbs?|dan|ft|feet|inch(?:es)?|met(?:re|er)s)\b"
    r"|\b(?:in|en|em) [nm]\b(?![-=])"
)
_BEFORE_LETTER = re.compile(r"(?:^|[(\[【〔,、:=]|\b(?:in|en)|は) ?$")
_AFTER_LETTER = re.compile(r" ?(?:[)\]】〕,、;。/]|\.?$|\. |and\b|&)")
_INITIALS = re.compile(r"\b(?:T|TN|M[Nn])\b(?![-·.][Mm]\b)")
_FORCE_KEYWORD = re.compile(
    rf"unit|force|load|shear|axial|moment|力|荷重|fuerza|carga|kräfte|lasten|schnittgr|{_UNIT_WORD}", re.IGNORECASE
)
_TRAILING_NUMBER = re.compile(r"(?<![\w.])\d[\d.,]*[- ]?$")
_NUMBERED_LABEL = re.compile(r"\b(?:table|sheet|page|rev|level|floor|stor[ey]+|block|case)\.? ?[\d.]+ $")
_SCALE_FACTOR = re.compile(rf"(?:(?<![\w.])(?<!\d )[x×]|\bin|(?:{_UNIT_WORD}) ?[:=]?) ?10(?:0|,?00|\^?[23])? ?$")
_SYSTEMS = {"force": "kgf", "word": "kgf", "letter": "kgf"}
_SIGN_CONVENTION = re.compile(
    r"(?P<negative>tension\W+(?:is |as )?(?:positive|\+ve)|compression\W+(?:is |as )?(?:negative|-ve)"
    r"|positive\W+(?:is |in |for )?tension(?! (?:at|on|in) )|negative\W+(?:is |in |for )?compression"
    r"|引張[りを力が側:= (]*[正+]|圧縮[を力が側:= (]*負|tracción positiva|compresión negativa"
    r"|zug positiv|druck negativ)"
    r"|compression\W+(?:is |as )?(?:positive|\+ve)|tension\W+(?:is |as )?(?:negative|-ve)"
    r"|positive\W+(?:is |in |for )?compression|negative\W+(?:is |in |for )?tension(?! (?:at|on|in) )"
    r"|圧縮[を力が側:= (]*[正+]|引張[りを力が側:= (]*負|compresión positiva|tracción negativa"
    r"|druck positiv|zug negativ"
)


def is_unit_declaration(text: str) -> bool:
    """Return whether ``text`` starts with a label such as "Units:"."""
    return _UNIT_DECLARATION.match(normalize_name(text)) is not None


def is_force_unit_statement(text: str) -> bool:
    """Return whether ``text`` explicitly states the unit of forces, unlike a remark on one member."""
    return _UNIT_STATEMENT.search(normalize_name(text)) is not None and bool(detect_unit_systems(text))


def has_unit_reference(text: str) -> bool:
    return bool(_UNIT_KEYWORD.search(normalize_name(text)) or _OTHER_UNITS.search(normalize_name(text)))


def detect_compression_sign(text: str) -> Literal["positive", "negative"] | None:
    """Return the sign of a compressive force according to ``text``, or None if it states none."""
    match = _SIGN_CONVENTION.search(normalize_name(text))
    return None if match is None else "negative" if match["negative"] else "positive"


def iter_force_units(text: str) -> Iterator[tuple[str, re.Match[str]]]:
    """Yield the regex group name, or ``SCALED``, and the match of each force unit in ``text``.

    Text that only resembles a unit declaration is skipped, such as "T-beam", "t = 200" and "10 ton crane".
    """
    text = normalize_unicode(text)
    if _FORCE_KEYWORD.search(text):
        text = _REGIONAL_UNIT.sub(lambda match: "kip" if match[1] in "Kk" else "tonne", text).lower()
    else:
        text = _INITIALS.sub("_", text).lower()
    unit_keyword = _UNIT_KEYWORD.search(text)
    for match in _FORCE_UNIT.finditer(text):
        before, after = text[max(match.start() - 20, 0) : match.start()], text[match.end() :]
        if match["letter"] and not (match["arm"] and match["arm"][0] not in " c"):
            is_delimited = _BEFORE_LETTER.search(before) and _AFTER_LETTER.match(after)
            if not (is_delimited or unit_keyword) or re.match(r" ?=|-[a-z]|\d", after):
                continue
        if _SCALE_FACTOR.search(before) and not (match["per"] or re.match(r" \w", after)):
            yield SCALED, match
        elif not _TRAILING_NUMBER.search(before) or (_NUMBERED_LABEL.search(before) and _AFTER_LETTER.match(after)):
            yield next(name for name in ("si", "mn", "us", *_SYSTEMS) if match[name]), match


def detect_unit_systems(text: str) -> tuple[frozenset[str], ...]:
    """Return the unit systems that ``text`` names: one set for its force units and one for its moment units, if any.

    Stress units, such as kgf/cm², are used only if ``text`` names no force or moment unit.
    """
    systems_by_quantity: dict[str, set[str]] = {}
    for group, match in iter_force_units(text):
        if not match["per"] or group in ("si", "us", "force"):
            quantity = "stress" if match["per"] else "moment" if match["arm"] else "force"
            systems_by_quantity.setdefault(quantity, set()).add(_SYSTEMS.get(group, group))
    return tuple(
        frozenset(systems)
        for quantity, systems in systems_by_quantity.items()
        if quantity != "stress" or len(systems_by_quantity) == 1
    )
