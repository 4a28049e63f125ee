"""Bar chart that compares the capacities given by several methods."""

from collections.abc import Sequence

from rccheck.checks.result import Result
from rccheck.core.messages import Message, join_sentences, to_message, translate
from rccheck.core.units import UnitSystem
from rccheck.members.drawing.svg import Figure, SvgCanvas
from rccheck.reports.comparison import sort_by_capacity
from rccheck.reports.formatting import format_ratio, format_result_value, get_capacity_title, get_display_unit

_WIDTH, _ROW_HEIGHT, _TOP = 680, 15, 20
_BASIS_X, _CAPACITY_X, _RATIO_X, _BARS_X = 130, 262, 305, 320
"""Horizontal position of each column, in pixels."""


def draw_comparison(governing: Result, alternatives: Sequence[Result], system: UnitSystem) -> Figure:
    results = sort_by_capacity([governing, *alternatives])
    canvas = SvgCanvas(_WIDTH, _TOP + _ROW_HEIGHT * len(results) + 4)
    max_value = max(governing.demand or 0.0, *(result.capacity or 0.0 for result in results)) or 1.0
    scale = (_WIDTH - _BARS_X - 4) / max_value
    canvas.add_text((0, 11), Message("Method"), style="tick")
    canvas.add_text((_BASIS_X, 11), Message("Basis"), style="tick")
    capacity_title = f"{translate(get_capacity_title(results))}, {get_display_unit(governing, system)}".rstrip(", ")
    canvas.add_text((_CAPACITY_X, 11), capacity_title, "end", "tick")
    canvas.add_text((_RATIO_X, 11), Message("Ratio"), "end", "tick")
    for index, result in enumerate(results):
        top, weight = _TOP + _ROW_HEIGHT * index, "strong" if result is governing else ""
        canvas.add_text((0, top + 9), result.method + ("" if result.in_range else " *"), style=weight)
        canvas.add_text((_BASIS_X, top + 9), to_message(result.basis), style=weight)
        canvas.add_text((_CAPACITY_X, top + 9), format_result_value(result, result.capacity, system), "end", weight)
        canvas.add_text((_RATIO_X, top + 9), format_ratio(result.ratio), "end", weight)
        if result.capacity is None:
            canvas.add_text((_BARS_X, top + 9), Message("no value for this member"), style="tick")
        else:
            style = ("governs" if weight else "other") + ("" if result.in_range else " beyond")
            canvas.add_rectangle(style, (_BARS_X, top), (_BARS_X + scale * result.capacity, top + 10))
    if governing.demand:
        x = _BARS_X + scale * governing.demand
        canvas.add_lines("demand", ((x, _TOP - 5), (x, canvas.height)))
        label = Message("demand {amount}", amount=format_result_value(governing, governing.demand, system))
        canvas.add_text((min(max(x, _BARS_X + 40), _WIDTH - 45), 11), label, "middle")
    check, load = governing.check, governing.load_case
    heading = (
        Message("{check} by each method under {load}", check=check, load=load)
        if load
        else Message("{check} by each method", check=check)
    )
    caption = [Message("{subject}. Only {method} governs.", subject=heading, method=governing.method)]
    if not all(result.in_range for result in results):
        caption.append(Message("An asterisk and a hollow bar mark a method outside its validity range."))
    return canvas.to_figure(join_sentences(*caption), is_wide=True)
