"""XML element tree with source locations, and name lookup that covers every ST-Bridge version."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from rccheck.core import number_parsing
from rccheck.core.diagnostics import InputDiagnostic, InputError, SourceLocation
from rccheck.readers.limits import MAX_NESTING, MAX_NODES
from rccheck.readers.source import make_input_error

_ATTRIBUTE_REPLACEMENTS = (
    ("reinforcement", ""),
    ("count", "n"),
    ("direction", "dir"),
    ("band", "hoop"),
    ("stirrup", "hoop"),
    ("concretestrength", "strengthconcrete"),
    ("idsectionio", "sectionio"),
)
_ATTRIBUTE = re.compile(r"""([^\s=<>]+)\s*=\s*(?:"[^"]*"|'[^']*')|>""")
_EXCERPT_LENGTH = 200


@lru_cache(maxsize=4096)
def _normalize_tag(name: str) -> str:
    return name.rpartition(":")[2].replace("_", "").lower()


@lru_cache(maxsize=256)
def _normalize_tags(names: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(_normalize_tag, names))


@lru_cache(maxsize=4096)
def _normalize_attribute(name: str) -> str:
    """Return the version-independent key of the attribute ``name``.

    For example, ``count_band_dir_X`` (1.x) and ``N_band_direction_X`` (2.0) have the same key.
    """
    key = name.replace("_", "").lower()
    for old, new in _ATTRIBUTE_REPLACEMENTS:
        key = key.replace(old, new)
    return key


@dataclass(slots=True, eq=False)
class XmlElement:
    name: str
    """The tag name as written in the file."""
    attributes: dict[str, str]
    line: int
    column: int
    document: XmlDocument
    children: list[XmlElement] = field(default_factory=list)
    text: str = ""

    def has_tag(self, *names: str) -> bool:
        return _normalize_tag(self.name) in _normalize_tags(names)

    def find_children(self, *names: str) -> list[XmlElement]:
        """Return the direct children whose tag is one of ``names``."""
        return [child for child in self.children if child.has_tag(*names)]

    def iter_descendants(self, *names: str) -> Iterator[XmlElement]:
        """Yield the descendants, at any depth, whose tag is one of ``names``."""
        for child in self.children:
            if child.has_tag(*names):
                yield child
            yield from child.iter_descendants(*names)

    def get_attribute(self, name: str) -> str:
        """Return the stripped value of the attribute ``name``, or an empty string if it is absent."""
        return self.attributes.get(_normalize_attribute(name), "").strip()

    def get_keyword(self, name: str) -> str:
        """Return the attribute ``name`` in upper case."""
        return self.get_attribute(name).upper()

    def get_bool(self, name: str) -> bool:
        return self.get_keyword(name) in ("TRUE", "1")

    def get_number(self, name: str) -> float:
        """Return the attribute ``name`` as a number, or 0 if it is absent."""
        number = number_parsing.parse_float(self.get_attribute(name) or "0")
        if number is None or abs(number) >= 1e10:
            raise make_xml_error(
                XmlAttributeRef(self, name), f"expected a number, found '{self.get_attribute(name)[:40]}'"
            )
        return number


class XmlAttributeRef(NamedTuple):
    """A reference to an attribute of an element, or to the element itself if ``attribute`` is empty."""

    element: XmlElement
    attribute: str = ""

    @property
    def text(self) -> str:
        """The value of the referenced attribute; empty if it is absent."""
        return self.element.get_attribute(self.attribute)


def make_xml_error(ref: XmlAttributeRef, message: str) -> InputError:
    """Return an error with ``message`` at ``ref``. Raising it rejects the members that depend on ``ref.element``."""
    return InputError([ref.element.document.build_diagnostic(ref, message)])


class AttributeScope(tuple[XmlElement, ...]):
    """Elements to search for an attribute, the most specific first.

    A zero or empty attribute is treated as absent, because modelling programs write missing values as zero or empty.
    """

    def find_attribute(self, *names: str) -> XmlAttributeRef | None:
        for element in self:
            for name in names:
                if element.get_attribute(name).strip("0."):
                    return XmlAttributeRef(element, name)
        return None

    def get_length(self, *names: str) -> float:
        """Return the non-negative length in the first attribute of ``names`` that is set, or 0 if none is."""
        ref = self.find_attribute(*names)
        length = ref.element.get_number(ref.attribute) if ref else 0.0
        if ref and length < 0:
            raise make_xml_error(ref, f"must be zero or more, found '{ref.text}'")
        return length

    def get_count(self, *names: str) -> int:
        """Return the bar or leg count in the first attribute of ``names`` that is set, or 0 if none is."""
        count = self.get_length(*names)
        if (ref := self.find_attribute(*names)) and not (count.is_integer() and count < 1000):
            raise make_xml_error(ref, f"expected a whole number below 1,000, found '{ref.text}'")
        return int(count)


class XmlDocument:
    """A parsed XML file. The constructor raises InputError for malformed XML or a DOCTYPE."""

    def __init__(self, file: str, text: str) -> None:
        self.file = file
        self._text = text
        if text.count("<") - text.count("</") > MAX_NODES:
            raise make_input_error(SourceLocation(file), f"the file has more than the limit of {MAX_NODES:,} elements")
        self._line_starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        self.root = self._parse_tree()

    def _parse_tree(self) -> XmlElement:
        parser = DefusedExpatParser(forbid_dtd=True)
        handler = _TreeHandler(self, parser)
        parser.setContentHandler(handler)
        try:
            parser.feed(self._text)
            parser.close()
        except SAXParseException as error:
            line = error.getLineNumber() or 1
            start = self._line_starts[line - 1]
            excerpt = self._text[start : start + 10 * _EXCERPT_LENGTH].partition("\n")[0]
            location = SourceLocation(self.file, line, (error.getColumnNumber() or 0) + 1, excerpt)
            raise make_input_error(location, f"this is not well-formed XML: {error.getMessage()}") from None
        except DefusedXmlException:
            message = "entities and external references are not allowed: remove the <!DOCTYPE>"
            raise make_input_error(SourceLocation(self.file, parser.getLineNumber()), message) from None
        return handler.open_elements[0].children[0]

    def build_diagnostic(self, ref: XmlAttributeRef, message: str) -> InputDiagnostic:
        """Return a diagnostic at ``ref``. The caller appends the affected member names to its label."""
        return InputDiagnostic(*self.locate_attribute(ref, "not checked"), message)

    def locate_attribute(self, ref: XmlAttributeRef, label: str | None = None) -> tuple[SourceLocation, str]:
        """Return the source location of ``ref`` and its name as written in the file.

        An absent attribute has the location of its element.
        """
        element = ref.element
        line_start = self._line_starts[element.line - 1]
        start, name = line_start + element.column, element.name
        for match in _ATTRIBUTE.finditer(self._text, start) if ref.text else ():
            if match[1] and _normalize_attribute(match[1]) == _normalize_attribute(ref.attribute):
                start, name = match.start(), f"{name}.{match[1]}"
            if not match[1] or name != element.name:
                break
        line = element.line + self._text.count("\n", line_start + element.column, start)
        excerpt = self._text[start : start + _EXCERPT_LENGTH].partition("\n")[0] if label else None
        return SourceLocation(self.file, line, start - self._line_starts[line - 1] + 1, excerpt, label), name


class _TreeHandler(ContentHandler):
    def __init__(self, document: XmlDocument, parser: DefusedExpatParser) -> None:
        super().__init__()
        self.document = document
        self.file = document.file
        self.parser = parser
        self.open_elements = [XmlElement("", {}, 0, 0, document)]
        self.text_chunks: list[str] = []

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        line, column = self.parser.getLineNumber() or 1, self.parser.getColumnNumber() or 0
        if len(self.open_elements) > MAX_NESTING:
            raise make_input_error(
                SourceLocation(self.file, line, column + 1),
                f"the nesting is deeper than the limit of {MAX_NESTING} levels",
            )
        attributes = {_normalize_attribute(key): value for key, value in attrs.items()}
        element = XmlElement(name, attributes, line, column, self.document)
        self.open_elements[-1].children.append(element)
        self.open_elements.append(element)
        self.text_chunks.clear()

    def characters(self, content: str) -> None:
        self.text_chunks.append(content)

    def endElement(self, name: str) -> None:
        self.open_elements.pop().text = "".join(self.text_chunks).strip()
        self.text_chunks.clear()
