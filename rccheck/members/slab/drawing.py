"""Section drawing of a plate."""

from rccheck.core.units import UnitSystem
from rccheck.members.drawing.canvas import ScaleDrawing
from rccheck.members.drawing.svg import Figure
from rccheck.members.slab.model import Slab
from rccheck.model.plate import Plate


def draw_plate_section(plate: Plate, system: UnitSystem) -> Figure:
    """Draw the section across the main bars, in which the cross bars appear as lines."""
    width, thickness = plate.get_strip_width(False), plate.thickness
    layers = [
        (is_cross, layer, thickness - layer.inset if sign > 0 else layer.inset)
        for is_cross in (False, True)
        for sign, layer in plate.build_layers(is_cross).items()
    ]
    drawing = ScaleDrawing((width, thickness), (260, 130), system, (str(layer.bars) for _, layer, _ in layers))
    drawing.draw_rectangle("concrete", 0, 0, width, thickness)
    labels = []
    for is_cross, layer, depth in layers:
        count = layer.bars.count or 1
        positions = [width / 2 + (index - (count - 1) / 2) * layer.spacing for index in range(count)]
        if is_cross:
            drawing.draw_lines("hoop", [(0, depth), (width, depth)])
        else:
            for x in positions:
                drawing.draw_circle("bar", x, depth, layer.bars.diameter)
        labels.append(((width if is_cross else positions[-1], depth), str(layer.bars)))
    drawing.draw_labels(labels)
    drawing.draw_horizontal_dimensions((0, width))
    drawing.draw_vertical_dimensions((0, thickness))
    return drawing.to_titled_figure("Section", "Dots are the main bars, and lines the cross bars.")


def draw_member(slab: Slab, system: UnitSystem) -> list[Figure]:
    return [draw_plate_section(slab, system)]
