"""Builder for one part of a model member: its materials and the source of each value."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from rccheck.core import bar_marks, number_parsing
from rccheck.core.diagnostics import KeyPath, SourceLocation
from rccheck.core.messages import Message, join_with_and
from rccheck.core.normalization import normalize_name, normalize_unicode
from rccheck.core.units import STRESS
from rccheck.model.base import FieldValidationError
from rccheck.model.grades import CylinderStrengthParser
from rccheck.model.materials import Steel
from rccheck.model.quantity import YIELD_STRENGTH_PARSER
from rccheck.readers.stbridge.assumptions import GRADE_PREFIX, Assumptions, get_assumption_key, make_option_location
from rccheck.readers.stbridge.building import Building, ConcreteSource, UnsupportedMemberError
from rccheck.readers.stbridge.xml_tree import AttributeScope, XmlAttributeRef, XmlElement, make_xml_error

ValueOrigin = XmlAttributeRef | SourceLocation
"""The source of a value: an XML attribute or a command-line option."""

_CONCRETE_CLASS = re.compile(r"(?P<kind>fc?|lc)?[\s=-]*(?P<fc>.*)")
_LEGACY_KGF_CLASSES = (135, 150)
"""Concrete classes in kgf/cm² whose numbers are also valid strengths in MPa, the unit of ST-Bridge."""
_STANDARD_GRADE = re.compile(r"(sd|sr|kss|usd|sbpdn?|b|grade)?[\s-]*[0-9]")
_STEEL_KEYS = {"main_bars": "steel", "hoops": "hoop_steel", "panel": "wall_steel"}
_PROPRIETARY_PREFIXES = {"T", "H"}
"""Bar prefixes that denote true diameters in a member file, but proprietary high-strength hoops in a Japanese model."""


@dataclass(slots=True)
class MemberBuilder:
    building: Building
    assumptions: Assumptions
    conditions: AttributeScope
    """The model's default covers and bar positions for this member kind."""
    data: dict[str, Any] = field(default_factory=dict)
    origins: dict[KeyPath, ValueOrigin] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    """Messages about assumed values and conservative interpretations."""
    missing_assumptions: dict[str, XmlAttributeRef] = field(default_factory=dict)
    """The required ``--assume`` keys that were not given, each with the element that needs it."""
    gap_reasons: list[Message] = field(default_factory=list)
    """Messages about possibly unconservative interpretations, which are reported as ``coverage.input``."""
    unreadable_reasons: list[str] = field(default_factory=list)
    """The reason for each unreadable opening. Any entry makes the results unchecked."""
    highest_grade: str = ""
    """The highest grade among the main bars; the member data uses the lowest for all of them."""
    has_uncounted_bars: bool = False
    """Whether the section has main bars that are omitted from the member data."""

    def copy(self) -> MemberBuilder:
        return replace(
            self,
            data={**self.data},
            origins={**self.origins},
            remarks=[*self.remarks],
            missing_assumptions={**self.missing_assumptions},
            gap_reasons=[*self.gap_reasons],
            unreadable_reasons=[*self.unreadable_reasons],
        )

    def resolve_assumed_value(self, key: str, element: XmlElement, path: KeyPath | None = None) -> str:
        """Return the ``--assume`` value for ``key`` and record it as an assumption.

        If none was given, record ``key`` as missing and return an example value, so that one run reports every missing
        key.
        """
        value, definition = self.assumptions.get_value_and_mark_used(key), get_assumption_key(key)
        if value is None:
            self.missing_assumptions.setdefault(key, XmlAttributeRef(element))
            return definition.example
        self.remarks.append(
            Message(
                "assumed {key}={value}: the model gives no {meaning}",
                key=key,
                value=value,
                meaning=definition.description,
            )
        )
        if path:
            self.origins[path] = make_option_location(key, value)
        return value

    def merge_assumptions(self, other: MemberBuilder, prefix: KeyPath | None) -> None:
        """Merge the remarks and missing assumptions of ``other`` into this builder.

        ``prefix`` is the key path of the values of ``other`` in this builder, or None if they are not included.
        """
        self.remarks += other.remarks
        self.missing_assumptions |= other.missing_assumptions
        if prefix:
            self.origins |= {(*prefix, *path): origin for path, origin in other.origins.items()}

    def select_weakest_concrete(self, sources: list[ConcreteSource]) -> dict[str, str]:
        """Return the weakest concrete among ``sources``, for a member made of several elements."""
        candidates = [(self.read_concrete(source), self.origins.get(("concrete",))) for source in sources]
        concrete, origin = min(candidates, key=lambda candidate: parse_concrete_strength(candidate[0]))
        if origin:
            self.origins["concrete",] = origin
        if any(other != concrete for other, _ in candidates):
            self.remarks.append(
                Message("the member's components differ in concrete strength: the lowest is used for all")
            )
        return concrete

    def read_concrete(self, source: ConcreteSource) -> dict[str, str]:
        """Return the concrete from the first of the member, section, storey and model that specifies it.

        A node between two storeys takes the lower strength.
        """
        building, (member, section, node) = self.building, source
        candidates = []
        for storey in building.find_storeys(node, XmlAttributeRef(member)) or [building.common]:
            strengths = map(_read_concrete_strength, (member, section, storey, building.common))
            candidates.append(next(filter(None, strengths), None))
        if not all(candidates):
            return {"fc": self.resolve_assumed_value("fc", section, ("concrete",))}
        fc, self.origins["concrete",] = min(filter(None, candidates), key=lambda candidate: candidate[0])
        if fc in _LEGACY_KGF_CLASSES:
            message = Message("FC{fc} is taken in MPa, although older drawings use it for kgf/cm²", fc=f"{fc:g}")
            self.remarks.append(message)
        return {"fc": f"{fc:g}"}

    def read_steel_grade(
        self, bars: list[tuple[str, XmlAttributeRef | None]], element: XmlElement, *parent_path: str
    ) -> str:
        """Return the lowest steel grade of ``bars``, the bars under the key path ``parent_path``.

        Each item of ``bars`` is a bar size and the grade attribute that the section gives it, or None.
        """
        path, grades = (*parent_path, "steel"), {}
        for size, ref in bars:
            if ref := ref or self.building.get_default_grade(size):
                grade, self.origins[path] = ref.text, ref
                if self.assumptions.get_value_and_mark_used(GRADE_PREFIX + grade) or not _STANDARD_GRADE.match(
                    normalize_name(grade)
                ):
                    grade = self.resolve_assumed_value(GRADE_PREFIX + grade, ref.element, path)
            else:
                grade = self.resolve_assumed_value(_STEEL_KEYS[parent_path[0]], element, path)
            grades[grade] = self.origins.get(path, XmlAttributeRef(element))
        weakest = min(grades, key=parse_yield_strength)
        self.origins[path] = grades[weakest]
        if parent_path == ("main_bars",):
            self.highest_grade = select_highest_grade(grades)
        if len(set(map(parse_yield_strength, grades))) > 1:
            arguments = {"grades": join_with_and(grades), "weakest": weakest}
            self.remarks.append(
                Message("the wall's bars are of {grades}: all are taken as {weakest}", **arguments)
                if parent_path[0] == "panel"
                else Message("the main bars are of {grades}: all are taken as {weakest}", **arguments)
            )
        return weakest

    def normalize_bar_size(self, raw_size: str) -> str:
        """Convert the model's bar size ``raw_size`` to member file notation."""
        name = bar_marks.parse_bar_designation(raw_size)
        if name is None:
            return normalize_unicode(raw_size).upper()
        if name.prefix in bar_marks.KNOWN_SIZE_PREFIXES - _PROPRIETARY_PREFIXES:
            return str(name)
        size = f"D{name.number}" if name.number in ("10", "13", "16") else f"φ{name.number}"
        self.remarks.append(
            Message("the proprietary bar {bar} is taken as {size}", bar=normalize_unicode(raw_size).upper(), size=size)
        )
        return size


def _read_concrete_strength(element: XmlElement) -> tuple[float, XmlAttributeRef] | None:
    if not (ref := AttributeScope([element]).find_attribute("strength_concrete")):
        return None
    match = _CONCRETE_CLASS.fullmatch(normalize_name(ref.text))
    fc = number_parsing.parse_float(match["fc"]) if match else None
    if match is None or fc is None:
        raise make_xml_error(ref, f"expected a concrete strength such as FC24, found '{ref.text[:40]}'")
    if match["kind"] == "lc":
        raise UnsupportedMemberError("the formulas do not apply to lightweight concrete")
    return (fc, ref) if fc else None


def parse_concrete_strength(concrete: dict[str, str]) -> float:
    """Return the strength of ``concrete`` in MPa, or 0 if it is invalid (member validation reports that)."""
    try:
        return CylinderStrengthParser(STRESS).parse_text(concrete["fc"], "SI")
    except FieldValidationError:
        return 0.0


def parse_yield_strength(grade: str) -> float:
    """Return the yield strength in MPa of ``grade``, which may be a grade name, a preset or a stress.

    An invalid ``grade`` gives 0, so that it is selected as the lowest and member validation reports it.
    """
    try:
        return YIELD_STRENGTH_PARSER.parse_text(Steel.expand_shorthand(grade, "SI")["fy"], "SI")
    except FieldValidationError:
        return 0.0


def select_highest_grade(grades: Iterable[str]) -> str:
    """Return the strongest of ``grades``, or an invalid one so that member validation reports it."""
    return max(grades, key=lambda grade: parse_yield_strength(grade) or math.inf)
