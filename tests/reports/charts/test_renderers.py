from typing import get_args

import numpy as np

from rccheck.reports.charts.chart import Chart, ChartMarker, ChartTrace, MarkerKind, ReferenceLine
from rccheck.reports.charts.image import render_charts_image
from rccheck.reports.charts.svg import render_svg_chart
from rccheck.reports.charts.terminal import GLYPHS, render_ascii_chart

MARKER_KINDS = get_args(MarkerKind)
CHART = Chart(
    "All elements",
    "horizontal",
    "vertical",
    [ChartTrace("triangle", np.array([0.0, 10, 5]), np.array([0.0, 0, 8]), style="outline")],
    [ChartMarker(kind, index + 1, 3, tooltip=kind) for index, kind in enumerate(MARKER_KINDS)],
    reference_lines=[ReferenceLine("upper limit", "y", 20)],
)


def test_outline_is_closed_and_reference_line_spans_chart():
    outline, reference_line = CHART.to_polylines()
    assert (list(outline.x), list(reference_line.x), list(reference_line.y)) == ([0, 10, 5, 0], [0, 10], [20, 20])


def test_terminal_draws_all_markers_and_reference_line():
    lines = ["".join(span.text for span in line) for line in render_ascii_chart(CHART, 80)]
    assert lines[1].startswith("20 +=====")
    assert any(all(GLYPHS[kind] in line for kind in MARKER_KINDS) for line in lines)


def test_svg_and_matplotlib_label_all_markers_and_reference_line():
    for svg_text in (render_svg_chart(CHART).svg, render_charts_image([CHART], "svg").decode()):
        assert all(word in svg_text for word in (*MARKER_KINDS, "upper limit", "horizontal", "vertical"))
