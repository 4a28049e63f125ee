"""Steel grades and concrete strength classes."""

import re
from typing import Any

from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.units import STRESS, UnitSystem
from rccheck.model.base import FieldValidationError, ScalarParser, quote_input
from rccheck.model.quantity import QuantityParser, require_number


def _build_grade_family(pattern: str, *strengths: int, unit: str = "MPa") -> dict[str, float]:
    return {pattern.format(strength): strength * STRESS.unit_factors[unit] for strength in strengths}


_DUCTILITY_CLASSES = {"A": "2.5%", "B": "5%", "C": "7.5%"}
"""The minimum strain at the tensile strength for each ductility class of EN 1992-1-1, Annex C."""

GRADES: dict[str, float] = {
    **_build_grade_family("SD{}", 295, 345, 390, 490, 590, 685, 785),
    "SD295A": 295.0,
    "SD295B": 295.0,
    "SD590A": 590.0,
    "SD590B": 590.0,
    "SD685A": 685.0,
    "SD685B": 685.0,
    **_build_grade_family("SD{}R", 685, 785),
    **_build_grade_family("SR{}", 235, 295, 785),
    "SD30": 295.0,
    "SD35": 345.0,
    "SD40": 390.0,
    "SD50": 490.0,
    "SR24": 235.0,
    "SR30": 295.0,
    **_build_grade_family("KSS{}", 785),
    **_build_grade_family("USD{}", 590, 685, 785, 980, 1275),
    "USD685A": 685.0,
    "USD685B": 685.0,
    "SBPD1275/1420": 1275.0,
    "SBPDN1275/1420": 1275.0,
    **{
        f"B{fy}{ductility_class}": float(fy)
        for fy in (400, 450, 500, 550, 600)
        for ductility_class in ("", *_DUCTILITY_CLASSES)
    },
    **_build_grade_family("Grade {}", 280, 420, 520, 550),
    **_build_grade_family("Grade {}", 40, 50, 60, 75, 80, 100, unit="ksi"),
}
"""The yield strength of each steel grade, in MPa."""

STEEL_PRESETS: dict[str, dict[str, str]] = {
    "sun-d6": {"fy": "1042 MPa", "Es": "187 GPa", "fu": "1209 MPa", "strain_at_fu": "5.18%"},
    "sun-d10": {"fy": "997 MPa", "Es": "177 GPa", "fu": "1169 MPa", "strain_at_fu": "2.79%"},
    "sun-d13": {"fy": "915 MPa", "Es": "175 GPa", "fu": "1106 MPa", "strain_at_fu": "5.29%"},
}
"""The properties of tested KSS785 bars, by preset name.

Each value is the mean of three tests, from Table 1 of Sun, Sakino, Kitajima and Fukuhara.
"""


def _normalize_grade(name: str) -> str:
    return re.sub(r"[\s-]", "", normalize_name(name))


_GRADES_BY_NORMALIZED_NAME = {_normalize_grade(name): name for name in GRADES}
_LETTERS_AND_NUMBER = re.compile(r"([a-z]+)([0-9]{2,4})([a-z]*)")
_YIELD_STRENGTH_PREFIXES = ("sd", "sr", "usd", "kss", "b", "grade", "fe", "hrb", "hpb")
"""The grade name prefixes that are followed by the yield strength.

After other prefixes, as in SS400 or SN490, the number may be the tensile strength.
"""


class GradeParser(ScalarParser):
    """A parser that converts a steel grade name to its spelling in ``GRADES``, ignoring case, spaces and hyphens."""

    def parse_text(self, text: str, system: UnitSystem) -> str:
        if grade := _GRADES_BY_NORMALIZED_NAME.get(_normalize_grade(text)):
            return grade
        reason = f"unknown steel grade {quote_input(text)}" if text.strip() else "the steel is blank"
        raise FieldValidationError(f"{reason}; {_format_grade_hint(_normalize_grade(text))}")

    def get_json_schema(self) -> dict[str, Any]:
        return {"enum": list(GRADES)}


def _format_grade_hint(normalized: str) -> str:
    """Return a hint for an unknown grade. A similar name with a different strength is never suggested."""
    match = _LETTERS_AND_NUMBER.fullmatch(normalized)
    for known_grade, name in _GRADES_BY_NORMALIZED_NAME.items():
        transpositions = (
            known_grade[:index] + known_grade[index + 1] + known_grade[index] + known_grade[index + 2 :]
            for index in range(len(known_grade) - 1)
        )
        has_same_strength = (
            match and known_grade == f"{match[1]}{GRADES[name]:g}" and abs(int(match[2]) - GRADES[name]) < 3
        )
        if has_same_strength or normalized in transpositions:
            return f"did you mean {name}? Otherwise give the yield strength"
    if match and match[1] in _YIELD_STRENGTH_PREFIXES and 200 <= int(match[2]) <= 1500:
        return f"if its yield strength is {match[2]} MPa, write '{match[2]} MPa'"
    return "give the yield strength with its unit, or a grade such as SD345, B500B or Grade 60"


def get_grade_strain_at_fu(grade: str) -> str | None:
    """Return the minimum strain at fu of the ductility class of ``grade``, or None if it has no class."""
    return _DUCTILITY_CLASSES.get(grade[-1]) if grade.startswith("B") else None


_JAPANESE_CLASS = re.compile(r"fc\s*(?:[=-]\s*)?([0-9].*)")
_EUROPEAN_CLASS = re.compile(r"c\s*([0-9]{1,3})\s*/\s*([0-9]{1,3})")
_SINGLE_NUMBER_CLASS = re.compile(r"[cmbk]\s*(?:-\s*)?[0-9]{2,3}")
_MIN_KGF_CLASS = 135
"""The number of the lowest obsolete Japanese concrete class in kgf/cm², Fc135. Current classes are in MPa."""


class CylinderStrengthParser(QuantityParser):
    """A parser for a stress, or for a strength class such as ``Fc24`` or ``C30/37``."""

    def parse_text(self, text: str, system: UnitSystem) -> float:
        if not text[:1].isalpha():
            return super().parse_text(text, system)
        if match := _JAPANESE_CLASS.fullmatch(normalize_name(text)):
            number, unit, _ = require_number(match[1])
            if not unit and system != "kgf" and _MIN_KGF_CLASS <= number <= self.high:
                raise FieldValidationError(
                    f"{quote_input(text)} may be in MPa or, on an older drawing, in kgf/cm²: "
                    f"write '{number:g} MPa' or '{number:g} kgf/cm2'"
                )
            return super().parse_text(match[1], "kgf" if system == "kgf" and number >= _MIN_KGF_CLASS else "SI")
        if match := _EUROPEAN_CLASS.fullmatch(normalize_name(text)):
            if not 0.7 * int(match[2]) < int(match[1]) < int(match[2]):
                raise FieldValidationError(
                    f"{quote_input(text)} is not a valid class: the cylinder strength comes first, as in C30/37"
                )
            return super().parse_text(match[1], "SI")
        if _SINGLE_NUMBER_CLASS.fullmatch(normalize_name(text)):
            raise FieldValidationError(
                f"{quote_input(normalize_unicode(text))} is a cube strength in some codes, and a cylinder strength "
                "in others. Give the cylinder strength, about 0.8 of the cube strength, or a class such as C30/37"
            )
        return super().parse_text(text, system)
