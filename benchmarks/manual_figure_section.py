"""Regenerate docs/images/high-strength-column.svg, and print the accompanying table of docs/section.md.

python benchmarks/manual_figure_section.py
"""

from pathlib import Path

import rccheck
from rccheck.reports.charts.canvas import render_image

ROOT = Path(__file__).resolve().parents[1]
CASES = ((6, 0), (6, 0.2), (6, 0.33), (6, 0.5), (9, 0.33), (9, 0.5))
"""Pairs of tube thickness in mm and N / (b D fc). The sample's tube is 6 mm thick."""
PLOTTED_AXIAL_RATIO = 0.33


def build_columns(thickness=6):
    """Return the sample column, and a copy with elastic-plastic bars that yield at the proof stress."""
    (column,) = rccheck.load(ROOT / "samples" / "high-strength-column.yaml")
    column = column.model_copy(update={"tube": column.tube.model_copy(update={"thickness": thickness})})
    steel = column.main_bars.steel.model_copy(update={"model": "elastic-plastic"})
    main_bars = column.main_bars.model_copy(update={"steel": steel})
    return {"menegotto-pinto": column, "elastic-plastic": column.model_copy(update={"main_bars": main_bars})}


def calculate_curve(member, axial_ratio):
    N = axial_ratio * member.layout.area * member.concrete.fc / 1000
    return rccheck.moment_curvature(member, N, steps=500)


def draw_figure(figure):
    section, cantilever = figure.subplots(1, 2)
    for (name, member), line_style in zip(build_columns().items(), ("-", "--"), strict=True):
        curve = calculate_curve(member, PLOTTED_AXIAL_RATIO)
        (line,) = section.plot(1e6 * curve.curvature, curve.moment, line_style, label=name)
        section.plot(1e6 * curve.peak_curvature, curve.peak_moment, "^", color=line.get_color())
        cantilever.plot(100 * curve.drift, curve.V, line_style)
        cantilever.plot(100 * curve.drift[curve.V.argmax()], curve.V.max(), "^", color=line.get_color())
    section.plot([], [], "k^", label="peak")
    section.set(xlabel="curvature, 1e-6/mm", ylabel="moment, kN·m", xlim=0, ylim=0)
    section.set_title(f"The section, N = {PLOTTED_AXIAL_RATIO} b D fc", loc="left")
    section.legend(loc="lower right")
    cantilever.set(xlabel="drift, %", ylabel="V, kN", xlim=0, ylim=0)
    cantilever.set_title("The cantilever, with its lumped hinge", loc="left")


def print_table():
    print("| Tube, mm | N / (b D fc) | Peak moment, kN·m | Ratio | Curvature at peak, 1e-6/mm | Ratio |")
    print("|---|---|---|---|---|---|")
    for thickness, ratio in CASES:
        a, b = (calculate_curve(member, ratio) for member in build_columns(thickness).values())
        print(
            f"| {thickness} | {ratio} | {a.peak_moment:.1f} / {b.peak_moment:.1f} "
            f"| {a.peak_moment / b.peak_moment:.2f} "
            f"| {1e6 * a.peak_curvature:.0f} / {1e6 * b.peak_curvature:.0f} "
            f"| {a.peak_curvature / b.peak_curvature:.2f} |"
        )


if __name__ == "__main__":
    (ROOT / "docs" / "images" / "high-strength-column.svg").write_bytes(render_image(draw_figure, "svg", (8, 3.4)))
    print_table()
