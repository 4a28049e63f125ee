"""Bar positions in a section, and the geometric properties derived from them."""

from rccheck.model.layout.rotation import rotate_layout
from rccheck.model.layout.rows import (
    FACE_NAMES,
    LayoutBar,
    LayoutRow,
    Sign,
    TensionFace,
    WebDimensions,
    build_ring_rows,
    group_bars_into_rows,
)
from rccheck.model.layout.section_layout import SectionLayout

__all__ = [
    "FACE_NAMES",
    "LayoutBar",
    "LayoutRow",
    "SectionLayout",
    "Sign",
    "TensionFace",
    "WebDimensions",
    "build_ring_rows",
    "group_bars_into_rows",
    "rotate_layout",
]
