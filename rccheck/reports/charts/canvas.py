"""Shared matplotlib style, and rendering of figures to image bytes."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib import font_manager
from matplotlib.figure import Figure

_JAPANESE_FONTS = ("Yu Gothic", "Meiryo", "MS Gothic", "Hiragino Sans", "Noto Sans CJK JP", "IPAexGothic")


def _build_style() -> dict[Any, Any]:
    installed = {font.name for font in font_manager.fontManager.ttflist}
    return {
        "font.family": ["DejaVu Sans", *(name for name in _JAPANESE_FONTS if name in installed)],
        "font.size": 9,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": "0.9",
        "axes.spines.top": False,
        "axes.spines.right": False,
        # Dollar signs in user-supplied names must not start math text.
        "text.parse_math": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "rccheck",
    }


def render_image(draw: Callable[[Figure], None], image_format: str, size: tuple[float, float] = (8, 5)) -> bytes:
    """Call ``draw`` on a new figure of ``size`` inches, and return it as ``svg`` or ``png`` bytes."""
    with matplotlib.rc_context(_build_style()), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size, layout="constrained")
        draw(figure)
        image = io.BytesIO()
        figure.savefig(image, format=image_format, dpi=150, metadata={"Date": None} if image_format == "svg" else {})
    return image.getvalue()
