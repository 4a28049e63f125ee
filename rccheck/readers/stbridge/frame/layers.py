"""Numeric form of the bars in member data, for comparing sections."""

from typing import Any, NamedTuple

from rccheck.readers.stbridge.assumptions import parse_length
from rccheck.readers.stbridge.bars import format_millimetres, get_bar_area, get_bar_diameter


class BarLayer(NamedTuple):
    depth: float
    bars: str
    is_side: bool = False

    @property
    def area(self) -> float:
        count, _, size = self.bars.partition("-")
        return int(count) * get_bar_area(size)

    def to_dict(self) -> dict[str, str]:
        return {"bars": self.bars, "depth": format_millimetres(self.depth)} | ({"side": "true"} if self.is_side else {})


def parse_hoop_data(data: dict[str, Any]) -> tuple[int, str, float]:
    """Return the leg count, size and spacing of the hoops in ``data``; the count is 0 if there are none."""
    if "hoops" not in data:
        return 0, "", 1.0
    legs, _, rest = data["hoops"]["bars"].partition("-")
    size, _, spacing = rest.rpartition("@")
    return int(legs), size, parse_length(spacing) or 1.0


def parse_layers(data: dict[str, Any]) -> list[BarLayer]:
    """Return the bar layers of the rectangular section in ``data``, from either form of ``main_bars``."""
    main, depth = data["main_bars"], float(data["section"]["D"])
    if "layers" in main:
        return [BarLayer(float(layer["depth"]), layer["bars"], "side" in layer) for layer in main["layers"]]
    top, bottom = ([rows] if isinstance(rows := main[face], str) else rows for face in ("top", "bottom"))
    outer_distance, row_spacing = calculate_bar_distance(data, top[0]), float(main.get("row_spacing", 0))
    layers = [BarLayer(outer_distance + index * row_spacing, bars) for index, bars in enumerate(top)]
    count, _, size = main.get("side", "0-").partition("-")
    interval_count = int(count) // 2 + 1
    layers += [
        BarLayer(outer_distance + (depth - 2 * outer_distance) * index / interval_count, f"2-{size}", True)
        for index in range(1, interval_count)
    ]
    bottom_layers = [BarLayer(depth - outer_distance - index * row_spacing, bars) for index, bars in enumerate(bottom)]
    return layers + bottom_layers[::-1]


def calculate_bar_distance(data: dict[str, Any], outer_bars: str) -> float:
    """Return the distance from the section face to the centre of ``outer_bars``."""
    main = data["main_bars"]
    if "dt" in main:
        return float(main["dt"])
    hoop_diameter = get_bar_diameter(parse_hoop_data(data)[1])
    return float(main["cover"]) + hoop_diameter + get_bar_diameter(outer_bars.partition("-")[2]) / 2


def select_face_layers(data: dict[str, Any], *, top: bool) -> list[BarLayer]:
    middle = float(data["section"]["D"]) / 2
    return [layer for layer in parse_layers(data) if not layer.is_side and (layer.depth < middle) == top]


def sum_layer_areas(layers: list[BarLayer]) -> float:
    return sum(layer.area for layer in layers)
