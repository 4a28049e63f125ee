"""MathML rendering of formulas.

A long formula is split into several ``<math>`` elements, because browsers do not wrap lines within one element.
"""

from collections.abc import Callable
from functools import cache
from html import escape

from markupsafe import Markup

from rccheck.core.calculation_steps import Expr
from rccheck.reports.calculation.notation import (
    NAME_PATTERN,
    PRIME,
    Fragment,
    Fragments,
    Notation,
    concatenate_fragments,
    merge_fragments,
    merge_short_fragments,
    parse_symbol,
    render_formula,
)

_MINUS = "−"
_SUBSCRIPT_WIDTH = 0.75
_LINE_WIDTH = 62
"""Page width in characters, which is the maximum width of a fraction or a root."""


def _render_upright_text(text: str) -> str:
    return f"<mn>{text}</mn>" if text.isdigit() else f"<mtext>{escape(text)}</mtext>"


def _render_name(name: str) -> Fragment:
    base, subscript, function = parse_symbol(name)
    text = f"<mi>{escape(base)}</mi>"
    if subscript:
        text = f"<msub>{text}{_render_upright_text(subscript)}</msub>"
    if function:
        text = f"<mi>{function}</mi><mspace width='.15em'/>{text}"
    return Fragment(text, len(function) + len(base) + _SUBSCRIPT_WIDTH * len(subscript))


@cache
def _render_symbol_fragment(name: str) -> Fragment:
    unprimed = name.rstrip(PRIME)
    parts = NAME_PATTERN.split(unprimed)
    fragments = [
        _render_name(part) if index % 2 else Fragment(_render_upright_text(part.replace(" ", "\xa0")), len(part))
        for index, part in enumerate(parts)
        if part
    ]
    if unprimed != name:
        if len(fragments) > 1:
            fragments = [MATHML.render_token("("), *fragments, MATHML.render_token(")")]
        fragments.append(Fragment(_render_upright_text(name[len(unprimed) :]), 0.5))
    return merge_fragments(fragments)


class _MathML(Notation):
    max_fragment_width = 44.0

    def render_symbol(self, name: str) -> Fragment:
        return _render_symbol_fragment(name)

    def render_number(self, text: str) -> Fragment:
        digits, _, power = text.replace("-", _MINUS).partition("e")
        if not power:
            return Fragment(f"<mn>{digits}</mn>", len(digits))
        return Fragment(
            f"<mrow><mn>{digits}</mn>{_render_upright_text('×')}<msup><mn>10</mn><mn>{power}</mn></msup></mrow>",
            len(text) + 2,
        )

    def render_operator(self, sign: str) -> Fragment:
        # Without a form, an operator that starts a fragment is typeset as unary, with no trailing space.
        form = " form=infix" if sign in "+-" else ""
        return Fragment(f"<mo{form}>{ {'-': _MINUS, '·': '⋅'}.get(sign, sign) }</mo>", 2)

    def render_token(self, text: str) -> Fragment:
        return Fragment("<mo>,</mo>" if text == ", " else _render_upright_text(text.replace("-", _MINUS)), len(text))

    def render_brackets(self, inner: Fragments, opening: str = "(", closing: str = ")") -> Fragments:
        text, width = inner[0]
        if len(inner) > 1 or "<mfrac>" not in text:
            return super().render_brackets(inner, opening, closing)
        return [Fragment(f"<mrow><mo>{opening}</mo>{text}<mo>{closing}</mo></mrow>", width + 2)]

    def render_fraction(self, numerator: Fragments, denominator: Fragments) -> Fragments | None:
        numerator, denominator = (
            merge_short_fragments(numerator, _LINE_WIDTH),
            merge_short_fragments(denominator, _LINE_WIDTH),
        )
        if len(numerator) > 1 or len(denominator) > 1:
            return None
        # Bracket nested fractions: two fraction bars of equal length make the order of division ambiguous.
        numerator, denominator = (
            self.render_brackets(part) if _is_fraction(part[0]) else part for part in (numerator, denominator)
        )
        text = f"<mfrac>{_wrap_in_mrow(numerator[0])}{_wrap_in_mrow(denominator[0])}</mfrac>"
        return [Fragment(text, max(numerator[0].width, denominator[0].width))]

    def render_power(self, base: Fragments, exponent: Fragments, *, is_simple: bool) -> Fragments:
        last, superscript = base[-1], merge_fragments(exponent)
        width = last.width + _SUBSCRIPT_WIDTH * superscript.width
        return [*base[:-1], Fragment(f"<msup>{_wrap_in_mrow(last)}{_wrap_in_mrow(superscript)}</msup>", width)]

    def render_root(self, inner: Fragments, degree: int) -> Fragments:
        if len(inner := merge_short_fragments(inner, _LINE_WIDTH)) > 1:
            return self.render_power(self.render_brackets(inner), [self.render_number(f"1/{degree}")], is_simple=True)
        text, width = inner[0]
        text = f"<msqrt>{text}</msqrt>" if degree == 2 else f"<mroot>{_wrap_in_mrow(inner[0])}<mn>{degree}</mn></mroot>"
        return [Fragment(text, width + 2)]


MATHML = _MathML()


def _is_fraction(fragment: Fragment) -> bool:
    return fragment.text.startswith("<mfrac>") and fragment.text.endswith("</mfrac>")


def _wrap_in_mrow(fragment: Fragment) -> str:
    return fragment.text if fragment.text.count("</") == 1 else f"<mrow>{fragment.text}</mrow>"


def _render_inline_math(fragments: Fragments) -> Markup:
    return Markup("<wbr>".join(f"<math>{fragment.text}</math>" for fragment in fragments))


def render_symbol(name: str) -> Markup:
    return _render_inline_math([_render_symbol_fragment(name)])


def render_right_hand_side(expr: Expr, number_formatter: Callable[[Expr], str] | None = None) -> Markup:
    """Render ``=`` and ``expr``, with values substituted if ``number_formatter`` is given."""
    return _render_inline_math(
        concatenate_fragments([MATHML.render_operator("=")], render_formula(expr, MATHML, number_formatter))
    )


def render_numeral(text: str) -> Markup:
    """Render the number ``text`` as HTML, with a Unicode minus and a superscript power of ten."""
    digits, _, power = text.replace("-", _MINUS).partition("e")
    return Markup("{}×10<sup>{}</sup>").format(digits, power.lstrip("+")) if power else Markup.escape(digits)
