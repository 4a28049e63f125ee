"""Section drawings of a beam or column."""

from math import radians, tan

from rccheck.core.messages import Message
from rccheck.core.units import UnitSystem
from rccheck.members.beam_column.model import FrameMember
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.sections import draw_section
from rccheck.members.drawing.svg import Figure

_FIRST_HOOP, _MAX_HOOP_COUNT = 50.0, 100


def _list_hoop_positions(member: FrameMember, length: float) -> list[float]:
    """Return the distance of each hoop of one half of the member from the support."""
    end_length, position = member.end_hoops.length if member.end_hoops else 0.0, _FIRST_HOOP
    positions: list[float] = []
    while position <= length / 2 and len(positions) < _MAX_HOOP_COUNT:
        positions.append(position)
        hoops = member.end_hoops if position < end_length else member.hoops
        position += (hoops and hoops.bars and hoops.bars.spacing) or length
    return positions


def _draw_elevation(member: FrameMember, length: float, system: UnitSystem) -> Figure:
    layout = member.layout
    drawing, inset = ScaleDrawing((length, layout.D), (330, 130), system), layout.hoop_inset
    drawing.draw_rectangle("concrete", 0, 0, length, layout.D)
    positions = _list_hoop_positions(member, length) if member.hoops else []
    drawing.draw_lines(
        "hoop", *(((x, inset), (x, layout.D - inset)) for near in positions for x in (near, length - near))
    )
    drawing.draw_lines("main", *(((0, row.depth), (length, row.depth)) for row in layout.rows if not row.is_side))
    if diagonals := member.diagonal_bars:
        rise, centre = min(length * tan(radians(diagonals.angle)), layout.D) / 2, layout.D / 2
        drawing.draw_lines("main", *(((0, centre - sign * rise), (length, centre + sign * rise)) for sign in (1, -1)))
    end_length = member.end_hoops.length if member.end_hoops and 2 * member.end_hoops.length < length else 0.0
    drawing.draw_horizontal_dimensions(sorted({0, end_length, length - end_length, length}))
    drawing.draw_vertical_dimensions((0, layout.D))
    return drawing.to_titled_figure("Elevation", "")


def draw_member(member: FrameMember, system: UnitSystem) -> list[Figure]:
    figures = [draw_section(member, system, tube=member.tube, shape=member.steel_shape)]
    if member.end_hoops:
        figures.append(draw_section(member.copy_at_hinge(), system, Message("Hinge region")))
    if member.clear_length and (member.end_hoops or member.diagonal_bars):
        figures.append(_draw_elevation(member, member.clear_length, system))
    return [*figures, draw_section(member.copy_at_far_end(), system, "Far end")] if member.far_end else figures
