from rccheck.core.units import LENGTH
from rccheck.members.drawing.svg import SvgCanvas


def draw_member(pad, system):
    canvas = SvgCanvas(100, 100)
    canvas.add_rectangle("concrete", (10, 10), (90, 90))
    return [canvas.to_figure(f"A pad {LENGTH.format_quantity(pad.side, system)} square.")]
