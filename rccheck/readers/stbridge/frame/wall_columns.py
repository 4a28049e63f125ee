"""A single conservative section that represents both boundary columns of a wall."""

import math
from typing import Any

from rccheck.core.messages import Message
from rccheck.readers.stbridge.bars import format_millimetres, get_bar_area
from rccheck.readers.stbridge.frame.layers import (
    calculate_bar_distance,
    parse_hoop_data,
    parse_layers,
    select_face_layers,
    sum_layer_areas,
)
from rccheck.readers.stbridge.member_builder import MemberBuilder, parse_yield_strength


def extract_section_data(data: dict[str, Any]) -> dict[str, Any]:
    """Return the ``section``, ``main_bars`` and ``hoops`` of the column or girder ``data``, to nest in a
    wall or joint.
    """
    part = {key: data[key] for key in ("section", "main_bars")}
    if "hoops" in data:
        part["hoops"] = {key: data["hoops"][key] for key in ("bars", "steel")}
    return part


def select_weakest_column(builder: MemberBuilder, sections: list[MemberBuilder], fc: float) -> dict[str, Any]:
    """Return the data of the one of ``sections`` with the lowest shear strength at concrete strength ``fc``.

    Its main bar area and grade are reduced to the minimum among ``sections``.
    """
    parts = [_to_equivalent_square(builder, extract_section_data(section.data)) for section in sections]
    weakest = min(parts, key=lambda part: _estimate_shear_strength(part, fc))
    for section in sections:
        builder.merge_assumptions(section, ("columns",) if section is sections[parts.index(weakest)] else None)
    if any(part != weakest for part in parts):
        builder.remarks.append(Message("the boundary columns differ: the one that is weaker in shear is used for both"))
    steel = min((part["main_bars"]["steel"] for part in (weakest, *parts)), key=parse_yield_strength)
    weakest_area = sum_layer_areas(parse_layers(weakest))
    min_area = min(sum_layer_areas(parse_layers(part)) for part in parts)
    main = weakest["main_bars"] | {"steel": steel}
    if 0 < min_area < weakest_area - 1:
        scaled = [
            layer._replace(bars=f"{layer.area * min_area / weakest_area:.1f} mm2") for layer in parse_layers(weakest)
        ]
        main = {"steel": steel, "layers": [layer.to_dict() for layer in scaled]}
    if main != weakest["main_bars"]:
        builder.remarks.append(Message("the smaller main bar area and lower grade are used for both columns"))
    return weakest | {"main_bars": main}


def _to_equivalent_square(builder: MemberBuilder, part: dict[str, Any]) -> dict[str, Any]:
    if "diameter" not in part["section"]:
        return part
    builder.remarks.append(Message("a circular column is taken as the square of equal area"))
    side = format_millimetres(float(part["section"]["diameter"]) * math.sqrt(math.pi) / 2)
    ring = part["main_bars"]["ring"]
    count, _, size = ring.partition("-")
    face_count = int(count) // 4 + 1
    main = {"steel": part["main_bars"]["steel"], "dt": format_millimetres(calculate_bar_distance(part, ring))}
    main |= dict.fromkeys(("top", "bottom"), f"{face_count}-{size}")
    if (pairs := int(count) // 2 - face_count) > 0:
        main["side"] = f"{2 * pairs}-{size}"
    return part | {"section": {"b": side, "D": side}, "main_bars": main}


def _estimate_shear_strength(part: dict[str, Any], fc: float) -> float:
    """Return Qc of article 19 of the AIJ standard, for ranking the columns only."""
    b, bottom = float(part["section"]["b"]), select_face_layers(part, top=False)
    d = sum(layer.area * layer.depth for layer in bottom) / (sum_layer_areas(bottom) or 1.0)
    legs, size, spacing = parse_hoop_data(part)
    pw = min(legs * get_bar_area(size) / (b * spacing), 0.012)
    wft = min(parse_yield_strength(part["hoops"]["steel"]), 390) if legs else 0.0
    fs = 1.5 * min(fc / 30, 0.49 + fc / 100)
    return b * 7 / 8 * d * (1.5 * fs + 0.5 * wft * max(pw - 0.002, 0))
