"""Typesetting of symbols and formulas, with an expression renderer shared by plain-text and MathML output."""

import math
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from rccheck.core.calculation_steps import Expr
from rccheck.core.messages import Term, to_message, translate

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau "
    "upsilon phi chi psi omega Delta Sigma Phi Omega"
)
_GREEK_LETTERS = dict(zip(_GREEK_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψωΔΣΦΩ", strict=True))
_FUNCTIONS = ("sin", "cos", "tan", "cot")
_LETTER_AND_SUBSCRIPT = re.compile(r"\w[A-Za-z0-9]{0,2}|[A-Z][a-z0-9]{3}|[a-z]+[0-9]")
_SHORT_WORDS = frozenset(
    ("in", "of", "to", "by", "and", "for", "the", "arm", "bar", "leg", "top", "sum", "web", "cap", "gap")
)
NAME_PATTERN = re.compile(r"([^\W\d]\w*)")
PRIME = "′"
STEP_NAME_CONTEXT = "a name in a formula"
"""Translation context of the step names that are words, such as ``axial_ratio``."""
CHECK_NAME_CONTEXT = "what this check is, in a word or two"
KEY_NAME_CONTEXT = "what this key of a member file is, in a word or two"

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_ROOTS = {math.sqrt(2): "2", math.sqrt(3): "3"}
_FRACTIONS = {
    numerator / denominator: (numerator, denominator)
    for numerator, denominator in ((1, 3), (2, 3), (4, 3), (1, 6), (5, 6))
}


class SymbolParts(NamedTuple):
    """The parts of a symbol name.

    For example, ``sigma_re`` has base σ and subscript "re", and ``safety_factor`` has base "safety factor" and no
    subscript.
    """

    base: str
    subscript: str = ""
    function: str = ""
    """Name of a trigonometric function applied to the symbol, as in tan θ."""


@cache
def parse_symbol(name: str) -> SymbolParts:
    head, *rest = name.split("_")
    if head in _FUNCTIONS and rest:
        return parse_symbol("_".join(rest))._replace(function=head)
    tail = [_GREEK_LETTERS.get(part, part) for part in rest if part]
    stem = head.rstrip("0123456789")
    if stem in _GREEK_LETTERS:
        base, suffix = _GREEK_LETTERS[stem], head[len(stem) :]
    elif _LETTER_AND_SUBSCRIPT.fullmatch(head) and len(head) < 5 and head not in _SHORT_WORDS:
        base, suffix = head[0], head[1:]
    else:
        return SymbolParts(" ".join([head, *tail]))
    return SymbolParts(base, ",".join([suffix, *tail] if suffix else tail))


def _format_name(name: str) -> str:
    base, subscript, function = parse_symbol(name)
    if subscript and base.isascii():
        head, _, tail = name.partition("_")
        tail = "_".join(_GREEK_LETTERS.get(part, part) for part in tail.split("_"))
        text = head + tail if len(head) == 1 and len(tail) < 3 else f"{head}_{tail}".rstrip("_")
        return text if not function else function + base + subscript
    return function + base + (f"_{subscript}" if len(subscript) > 3 else subscript).replace(",", "_")


def is_compound_name(name: str) -> bool:
    """Return whether ``name`` is itself an expression, such as ``a/d``."""
    return not NAME_PATTERN.fullmatch(name.rstrip(PRIME))


@cache
def format_symbol(name: str) -> str:
    """Format ``name`` for display: ``beta_0`` as ``β0``, ``tan_theta`` as ``tanθ``, ``a/d`` unchanged."""
    unprimed = name.rstrip(PRIME)
    text = NAME_PATTERN.sub(lambda match: _format_name(match[0]), unprimed)
    primes = name[len(unprimed) :]
    return f"({text}){primes}" if primes and is_compound_name(name) else text + primes


def format_quantity_name(name: str) -> str:
    """Return the translation of the quantity ``name``, or its symbol if it has no translation."""
    translations = (
        translate(term) for term in (to_message(name), Term(STEP_NAME_CONTEXT, name), Term(KEY_NAME_CONTEXT, name))
    )
    return next((translation for translation in translations if translation != name), format_symbol(name))


def format_numeral(value: float, digits: int = 4, power: int = 0) -> str:
    """Format ``value`` to ``digits`` significant digits, in E notation if it is very large or very small.

    A value that is exact to six significant digits is not rounded. A nonzero ``power`` is the preferred exponent: with
    ``power=3``, 520000 is formatted as ``520e3``.
    """
    if not value or not math.isfinite(value):
        return f"{value + 0.0:g}"
    if math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-13):
        digits = max(digits, 6)
    magnitude = math.floor(math.log10(abs(value)))
    if not power - 1 <= magnitude <= power + 5 or not power:
        power = 0 if -4 <= magnitude < 6 else 3 * (magnitude // 3)
    text = f"{value / 10.0**power:.{max(digits - 1 - magnitude + power, 0)}f}"
    return (text.rstrip("0").rstrip(".") if "." in text else text) + (f"e{power}" if power else "")


def format_constant(value: float) -> str:
    """Format ``value``, a numeric constant of a formula, to six significant digits."""
    return format_numeral(value, 6)


class Fragment(NamedTuple):
    """A part of a formula that is never broken across lines, with its width in characters."""

    text: str
    width: float


Fragments = list[Fragment]


class Notation:
    """Plain-text formula notation; subclasses render the same formulas in other markup."""

    max_fragment_width = 28.0
    """Maximum width of a subexpression that is kept as one fragment."""

    def render_symbol(self, name: str) -> Fragment:
        return _make_fragment(format_symbol(name))

    def render_number(self, text: str) -> Fragment:
        return _make_fragment(text)

    def render_operator(self, sign: str) -> Fragment:
        return _make_fragment(sign if sign == "·" else f" {sign} ")

    def render_token(self, text: str) -> Fragment:
        """Render ``text``: a bracket, a unary minus, a comma or a function name."""
        return _make_fragment(text)

    def render_brackets(self, inner: Fragments, opening: str = "(", closing: str = ")") -> Fragments:
        return concatenate_fragments([self.render_token(opening)], inner, [self.render_token(closing)])

    def render_fraction(self, numerator: Fragments, denominator: Fragments) -> Fragments | None:
        """Render ``numerator`` stacked over ``denominator``, or return None to request an inline ``a / b``.

        Plain text has no stacked fractions, so this base implementation always returns None.
        """
        return None

    def render_power(self, base: Fragments, exponent: Fragments, *, is_simple: bool) -> Fragments:
        return concatenate_fragments(
            base, [self.render_token("^")], exponent if is_simple else self.render_brackets(exponent)
        )

    def render_root(self, inner: Fragments, degree: int) -> Fragments:
        return concatenate_fragments([self.render_token("√" if degree == 2 else "∛")], self.render_brackets(inner))


def _make_fragment(text: str) -> Fragment:
    return Fragment(text, len(text))


def merge_fragments(fragments: Sequence[Fragment]) -> Fragment:
    return Fragment("".join(fragment.text for fragment in fragments), sum(fragment.width for fragment in fragments))


def merge_short_fragments(fragments: Fragments, max_width: float) -> Fragments:
    """Merge ``fragments`` into one if their total width is at most ``max_width``; else return them unchanged."""
    total_width = sum(fragment.width for fragment in fragments)
    return [merge_fragments(fragments)] if len(fragments) > 1 and total_width <= max_width else fragments


def concatenate_fragments(*parts: Fragments) -> Fragments:
    """Concatenate ``parts``, merging the fragments at each boundary so that no line breaks there."""
    fragments = list(parts[0])
    for first, *rest in parts[1:]:
        fragments[-1:] = [merge_fragments((fragments[-1], first)), *rest]
    return fragments


class _RenderedExpr(NamedTuple):
    fragments: Fragments
    precedence: int
    has_leading_minus: bool = False
    ends_with_divisor: bool = False
    """Whether the expression ends in a divisor, so that a following factor would be ambiguous."""


def _get_precedence(name: str) -> int:
    if is_compound_name(name):
        return _ATOM if name.endswith(PRIME) else _SUM
    return _POWER if parse_symbol(name).function else _ATOM


class _ExprRenderer:
    def __init__(self, notation: Notation, number_formatter: Callable[[Expr], str] | None) -> None:
        self.notation, self.number_formatter = notation, number_formatter

    def __call__(self, expr: Expr) -> _RenderedExpr:
        if not expr.args:
            return self.render_leaf(expr)
        operands = [self(arg) for arg in expr.args]
        if expr.op in ("+", "-", "*", "/"):
            rendered = self.render_infix(expr.op, *operands)
        else:
            rendered = self.render_function(expr.op, operands)
        return rendered._replace(fragments=merge_short_fragments(rendered.fragments, self.notation.max_fragment_width))

    def render_leaf(self, expr: Expr) -> _RenderedExpr:
        notation = self.notation
        if expr.op == "symbol" and not self.number_formatter:
            return _RenderedExpr([notation.render_symbol(expr.name)], _get_precedence(expr.name))
        if expr.op == "number" and expr.value == math.pi:
            return _RenderedExpr([notation.render_symbol("pi")], _ATOM)
        if expr.op == "number" and expr.value in _ROOTS:
            return _RenderedExpr(notation.render_root([notation.render_number(_ROOTS[expr.value])], 2), _POWER)
        if expr.op == "number" and (terms := _FRACTIONS.get(abs(expr.value))):
            sign = "-" if expr.value < 0 else ""
            return _RenderedExpr([notation.render_number(f"{sign}{terms[0]}/{terms[1]}")], _SUM, bool(sign))
        text = self.number_formatter(expr) if self.number_formatter else format_constant(expr.value)
        precedence = _POWER if "e" in text else _ATOM
        return _RenderedExpr([notation.render_number(text)], precedence, text.startswith("-"))

    def render_operand(self, operand: _RenderedExpr, precedence: int, *, is_leading: bool = False) -> Fragments:
        needs_brackets = operand.precedence < precedence or (operand.has_leading_minus and not is_leading)
        return self.notation.render_brackets(operand.fragments) if needs_brackets else operand.fragments

    def render_infix(self, op: str, left: _RenderedExpr, right: _RenderedExpr) -> _RenderedExpr:
        if op == "/" and (stacked := self.notation.render_fraction(left.fragments, right.fragments)):
            return _RenderedExpr(stacked, _POWER)
        precedence = _SUM if op in "+-" else _PRODUCT
        sign = op if op != "*" else "×" if self.number_formatter else "·"
        left_fragments = self.render_operand(left, precedence + (op == "*" and left.ends_with_divisor), is_leading=True)
        right_fragments = self.render_operand(right, precedence + (op in "-/"))
        fragments = [*left_fragments, *concatenate_fragments([self.notation.render_operator(sign)], right_fragments)]
        ends_with_divisor = op == "/" or (op == "*" and right.ends_with_divisor and right_fragments is right.fragments)
        has_leading_minus = left.has_leading_minus and left_fragments is left.fragments
        return _RenderedExpr(fragments, precedence, has_leading_minus, ends_with_divisor)

    def render_function(self, op: str, operands: list[_RenderedExpr]) -> _RenderedExpr:
        notation, first = self.notation, operands[0]
        if op == "**":
            is_simple = operands[1].precedence == _ATOM and not operands[1].has_leading_minus
            base = self.render_operand(first, _ATOM)
            return _RenderedExpr(notation.render_power(base, operands[1].fragments, is_simple=is_simple), _POWER)
        if op == "neg":
            fragments = concatenate_fragments([notation.render_token("-")], self.render_operand(first, _PRODUCT))
            return _RenderedExpr(fragments, _PRODUCT, has_leading_minus=True)
        if op in ("sqrt", "cbrt"):
            return _RenderedExpr(notation.render_root(first.fragments, 2 if op == "sqrt" else 3), _POWER)
        if op == "abs":
            return _RenderedExpr(notation.render_brackets(first.fragments, "|", "|"), _ATOM)
        inner = first.fragments
        for operand in operands[1:]:
            inner = [*concatenate_fragments(inner, [notation.render_token(", ")]), *operand.fragments]
        arguments = notation.render_brackets(merge_short_fragments(inner, notation.max_fragment_width))
        return _RenderedExpr(concatenate_fragments([notation.render_token(op)], arguments), _ATOM)


TEXT_NOTATION = Notation()


def render_formula(
    expr: Expr, notation: Notation = TEXT_NOTATION, number_formatter: Callable[[Expr], str] | None = None
) -> Fragments:
    """Render ``expr`` in symbols, or with values substituted if ``number_formatter`` is given."""
    return _ExprRenderer(notation, number_formatter)(expr).fragments


def format_formula(expr: Expr) -> str:
    """Format ``expr`` in symbols as one line of plain text."""
    return merge_fragments(render_formula(expr)).text
