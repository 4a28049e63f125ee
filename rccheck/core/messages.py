"""Structured user messages, with tags for the reports and templates for translation."""

from collections.abc import Iterable
from contextvars import ContextVar
from enum import StrEnum, auto
from functools import cache, partial
from typing import Any, Self, cast
lazy from gettext import NullTranslations

lazy from rccheck.core.columns import DeferredColumn, RowValues

ENGLISH = "en"
ACTIVE_CATALOGUE: ContextVar[NullTranslations | None] = ContextVar("catalogue", default=None)
"""The catalogue that ``translate`` uses, or None for English. Set by ``rccheck.core.locale``."""
LOAD_TERM_CONTEXT = "a load’s kind or duration"
"""The gettext context under which load kinds and durations, such as ``dead`` and ``short``, are translated."""


class Tag(StrEnum):
    """A machine-readable classification of a warning or of a calculation step's note."""

    RANGE = auto()
    """The result is outside its method's validity range."""
    LIMIT = auto()
    """Marks a message that reports a limit applied to a value in the calculation."""
    CAP = auto()
    """The message's ``quantity`` was clamped to a bound."""
    CRUSHING = auto()
    """Marks a limit message whose upper bound is the web crushing strength."""
    FLOOR = auto()
    """Marks a limit message whose lower bound only prevents a negative strength."""
    BRITTLE = auto()
    """The failure mode is brittle."""
    AMBIGUOUS = auto()
    """The result depends on an ambiguous input value."""
    MINIMUM = auto()
    """The description is of a rule whose demand is a lower limit, and whose capacity is the provided value."""
    MAXIMUM = auto()
    """The description is of a rule whose demand is the provided value, and whose capacity is an upper limit."""
    SOLVED = auto()
    """The step's value is a numerical solution."""
    FACTOR = auto()
    """The step is a partial factor."""
    SPAN = auto()
    """The step is a shear span, and its note gives the source of the value."""
    REPEATED = auto()
    """The step was already calculated for an earlier result."""


class Message(str):
    """An English string that retains its template, tags and arguments.

    The template is a literal with named placeholders. An argument that is a ``Message`` is translated recursively. Any
    other argument, such as a number or user input, is inserted unchanged. If an argument differs between the rows
    that are being evaluated, the result is a ``DeferredColumn`` of messages.
    """

    __slots__ = ("arguments", "tags", "template")
    template: str
    tags: tuple[Tag, ...]
    arguments: dict[str, object]

    def __new__(cls, template: str, /, *tags: Tag, **arguments: object) -> Self:
        for value in arguments.values():
            if type(value) is not str and isinstance(value, RowValues):
                build_message = partial(_build_row_message, template, tags, tuple(arguments))
                return cast(Self, DeferredColumn(build_message, *arguments.values()))
        self = str.__new__(cls, template.format_map(arguments) if arguments else template)
        self.template, self.tags, self.arguments = template, tags, arguments
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle_message, (self.template, self.tags, self.arguments)

    def translate_template(self, catalogue: NullTranslations) -> str:
        # gettext returns the catalogue's header for an empty string.
        return self.template and catalogue.gettext(self.template)

    def translate_with(self, catalogue: NullTranslations) -> str:
        template = self.translate_template(catalogue)
        if not self.arguments:
            return template
        return template.format_map(
            {name: _translate_argument(catalogue, value) for name, value in self.arguments.items()}
        )

    @property
    def quantity(self) -> str:
        """The name of the clamped or out-of-range quantity, or the template if the message names none."""
        if isinstance(reason := self.arguments.get("reason"), Message):
            return reason.quantity
        return str(self.arguments.get("quantity", self.template))


class PluralMessage(Message):
    """A message with singular and plural templates, selected by ``count``."""

    __slots__ = ("forms", "item_count")
    item_count: int
    forms: tuple[str, str]

    def __new__(cls, singular: str, plural: str, /, *, count: int, **arguments: object) -> Self:
        self = super().__new__(cls, singular if count == 1 else plural, count=count, **arguments)
        self.item_count, self.forms = count, (singular, plural)
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(PluralMessage, *self.forms, **self.arguments), ()  # type: ignore[arg-type]

    def translate_template(self, catalogue: NullTranslations) -> str:
        return catalogue.ngettext(*self.forms, self.item_count)


class Term(Message):
    """A word with a gettext context, which selects among its possible translations."""

    __slots__ = ("context",)
    context: str

    def __new__(cls, context: str, word: str, /) -> Self:
        self = super().__new__(cls, word)
        self.context = context
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Term, (self.context, self.template)

    def translate_template(self, catalogue: NullTranslations) -> str:
        return catalogue.pgettext(self.context, self.template)


class JoinedMessage(Message):
    """A message that joins the non-empty ``parts`` with a translatable separator.

    The separator is the text between the placeholders ``{first}`` and ``{second}`` of ``template``.
    """

    __slots__ = ()

    def __new__(cls, template: str, parts: Iterable[str], /) -> Self:
        non_empty_parts = list(filter(None, parts))
        self = str.__new__(cls, template.format(first="", second="").join(non_empty_parts))
        self.template, self.tags = template, ()
        self.arguments = {str(index): part for index, part in enumerate(non_empty_parts)}
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return JoinedMessage, (self.template, list(self.arguments.values()))

    def translate_with(self, catalogue: NullTranslations) -> str:
        separator = self.translate_template(catalogue).format(first="", second="")
        return separator.join(str(_translate_argument(catalogue, part)) for part in self.arguments.values())


def join_with_commas(parts: Iterable[str]) -> Message:
    return JoinedMessage("{first}, {second}", parts)


def join_with_semicolons(parts: Iterable[str]) -> Message:
    return JoinedMessage("{first}; {second}", parts)


def join_with_and(parts: Iterable[str]) -> Message:
    return JoinedMessage("{first} and {second}", parts)


def join_sentences(*parts: str) -> Message:
    return JoinedMessage("{first} {second}", parts)


def join_with_colons(*parts: str | None) -> Message:
    """Join the non-empty ``parts`` with colons, as in ``file: member: message``."""
    return JoinedMessage("{first}: {second}", filter(None, parts))


def _translate_argument(catalogue: NullTranslations, value: object) -> object:
    return value.translate_with(catalogue) if isinstance(value, Message) else value


def translate(text: str) -> str:
    """Return ``text`` in the active language if it is a ``Message``, and otherwise unchanged.

    The translation is a plain string, so call this last, immediately before output.
    """
    catalogue = ACTIVE_CATALOGUE.get()
    return text.translate_with(catalogue) if catalogue and isinstance(text, Message) else text


def get_language() -> str:
    """Return the active language's tag, such as ``ja`` or ``pt-BR``."""
    catalogue = ACTIVE_CATALOGUE.get()
    return catalogue.info()["language"].replace("_", "-") if catalogue else ENGLISH


def _build_row_message(template: str, tags: tuple[Tag, ...], names: tuple[str, ...], *values: object) -> Message:
    return Message(template, *tags, **dict(zip(names, values, strict=True)))


def _unpickle_message(template: str, tags: tuple[Tag, ...], arguments: dict[str, object]) -> Message:
    return Message(template, *tags, **arguments)


_get_cached_message = cache(Message)


def to_message(text: str) -> Message:
    """Return ``text`` unchanged if it is a ``Message``, and otherwise a cached ``Message`` with ``text`` as its
    template.
    """
    return text if isinstance(text, Message) else _get_cached_message(text)


def get_error_message(error: Exception) -> Message:
    """Return the text of the rccheck exception ``error`` as a translatable ``Message``."""
    return to_message(error.args[0] if error.args and isinstance(error.args[0], Message) else str(error))


def get_tags(text: str) -> tuple[Tag, ...]:
    """Return the tags of ``text``, or an empty tuple if it is not a ``Message``."""
    return text.tags if isinstance(text, Message) else ()


def has_tag(text: str, *tags: Tag) -> bool:
    """Return whether ``text`` is a ``Message`` with any of ``tags``."""
    return isinstance(text, Message) and any(tag in tags for tag in text.tags)
