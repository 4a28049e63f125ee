"""Tests of the full HTML report, which inspect its markup with an HTML parser instead of a browser."""

import hashlib
import json
import math
import re
from dataclasses import replace
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

import pytest
from step_verification import evaluate_expression, get_example_members, get_explained_results, matches_printed_value
from support import COLUMN, SAMPLES, copy_with_changes, make_member, run_rccheck

from rccheck import __version__
from rccheck.checks.settings import Settings
from rccheck.members import get_member_type
from rccheck.pipeline.checking import check_member
from rccheck.pipeline.report import Report
from rccheck.pipeline.suggestions import Change, Suggestion, SuggestionResult
from rccheck.reports.calculation.steps import Equation, build_calculation
from rccheck.reports.html import mathml, render_report
from rccheck.reports.html.figures import iter_member_figures
from rccheck.reports.html.inputs import build_load_table, list_input_groups
from rccheck.reports.view import DisplayOptions


class ParsedPage(HTMLParser):
    """A parsed HTML report: its tags, attributes and text."""

    def __init__(self, data):
        super().__init__()
        self.tags, self.attributes, self._texts = [], [], []
        self.data = data
        self.feed(data.decode())
        self.text = " ".join(" ".join(self._texts).split())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        if self.lasttag not in ("style", "script"):
            self._texts.append(data)

    def get_attribute_values(self, name):
        return [value for key, value in self.attributes if key == name]


def build_drawings(model, system):
    return get_member_type(model.type).drawing_function(model, system)


def parse_markup(markup):
    """Parse SVG or MathML ``markup``, whose tags must be properly nested, into an element tree."""
    builder, parser = TreeBuilder(), HTMLParser()
    parser.handle_starttag = lambda tag, attributes: builder.start(tag, dict(attributes))
    parser.handle_endtag, parser.handle_data = builder.end, builder.data
    parser.feed(f"<all>{str(markup).replace('<wbr>', '')}</all>")
    return builder.close()


def render_members(*models, **display_options):
    report = Report(tuple(check_member(model, Settings(explain=True)) for model in models))
    return ParsedPage(render_report(report, DisplayOptions(**display_options)))


def to_calculator_syntax(node):
    """Convert the MathML ``node`` to an expression in calculator syntax."""
    parts = [to_calculator_syntax(child) for child in node]
    if node.tag == "msup":
        return f"{parts[0]}**({parts[1]})"
    if node.tag == "mrow" and len(parts) == 3 and node[1].tag == "mtext" and parts[1] == "×":
        # A single number in scientific notation, such as 1.8×10⁶.
        return f"({''.join(parts)})"
    if node.tag == "mfrac":
        return f"(({parts[0]})/({parts[1]}))"
    if node.tag in ("msqrt", "mroot"):
        return f"√({''.join(parts)})" if node.tag == "msqrt" else f"∛({parts[0]})"
    return "".join(parts) if parts else node.text or ""


def test_mathml_substitutions_evaluate_to_printed_results():
    seen = set()
    for result in get_explained_results():
        for line in build_calculation(result, "SI").lines:
            if isinstance(line, Equation) and line.number_formatter and line.formula not in seen:
                seen.add(line.formula)
                markup = mathml.render_right_hand_side(line.formula, line.number_formatter)
                expression = to_calculator_syntax(parse_markup(markup)).removeprefix("=")
                printed = " ".join(line.results[0])
                assert matches_printed_value(evaluate_expression(expression), printed), (result.method, expression)
    assert len(seen) > 500


@pytest.fixture(scope="module")
def samples_page():
    paths = (*sorted(SAMPLES.glob("*.yaml")), SAMPLES / "building", SAMPLES / "failing")
    return ParsedPage(run_rccheck(*paths, "--format", "html").stdout_bytes)


def test_report_has_no_external_resources(samples_page):
    assert {"math", "svg", "table"} <= set(samples_page.tags)
    assert not {"link", "img", "iframe", "object"} & set(samples_page.tags)
    assert not re.search(rb"url\(|@import|https?://", samples_page.data)


def test_all_links_resolve_to_internal_anchors(samples_page):
    targets = samples_page.get_attribute_values("id")
    assert len(targets) == len(set(targets))
    assert set(samples_page.get_attribute_values("href")) <= {f"#{target}" for target in targets}
    member_links = {f"#m{number + 1}" for number in range(samples_page.tags.count("article"))}
    assert member_links <= set(samples_page.get_attribute_values("href"))


def test_report_records_version_and_file_hashes(samples_page):
    text = samples_page.text
    assert f"rccheck {__version__}" in text
    assert "Checked by" in text
    for name in ("column.yaml", "building/loads.csv"):
        assert hashlib.sha256((SAMPLES / name).read_bytes()).hexdigest() in text


def test_figure_coordinates_are_finite(samples_page):
    assert not re.search(r"nan|inf", " ".join(samples_page.get_attribute_values("d")))


def test_report_is_deterministic():
    first, second = (run_rccheck(SAMPLES / "wall.yaml", SAMPLES / "column.yaml", "-f", "html") for _ in range(2))
    assert first.stdout_bytes == second.stdout_bytes


def test_user_text_is_escaped():
    name = '柱</style><script>"&\u202e'
    model = make_member(name=name, notes=f"{name}\nsecond line", loads=[{"name": name, "N": 900, "M": 90}])
    page = render_members(model, model)
    assert page.tags.count("script") == 1  # The filters of the member list.
    assert '柱</style><script>"&\\u202e second line' in page.text
    assert "\u202e" not in page.text


def test_report_lists_errors_and_skipped_files(tmp_path):
    (tmp_path / "good.json").write_text(json.dumps(COLUMN))
    (tmp_path / "bad.json").write_text(json.dumps(copy_with_changes(concrete__fc="<i>")))
    (tmp_path / "other.yaml").write_text("steps: []")
    result = run_rccheck(tmp_path, "-f", "html")
    text = ParsedPage(result.stdout_bytes).text
    assert result.exit_code == 2
    assert "concrete.fc: expected a finite number, found '<i>'" in text
    assert "other.yaml skipped" in text


def test_report_is_written_without_valid_members():
    result = run_rccheck("-", "-f", "html", stdin=b"type: beam\nconcrete: {fc: 24}\n")
    assert "Input errors" in ParsedPage(result.stdout_bytes).text


def test_out_of_range_warning_appears_in_summary_and_before_inputs():
    text = render_members(make_member(), make_member(name="C2", concrete__fc=70)).text
    summary, _, page = text.split(" summary ")
    assert "PASS* out of range: fc = 70 MPa" in summary
    assert "out of range: fc = 70 MPa" in page.partition("Input a value")[0]


def test_member_without_demand_is_not_reported_as_pass():
    text = render_members(get_example_members()["unloaded"]).text
    assert "Nothing to verify" in text
    assert "PASS" not in text


def test_quiet_shows_only_failures():
    members = make_member(name="adequate"), make_member(name="weak", hoops__bars="D10@250")
    text = render_members(*members, quiet=True).text
    assert "weak FAIL" in text
    assert "adequate" not in text
    assert "PASS" not in text.partition("Calculations weak")[2]


def test_many_loads_are_abridged_unless_verbose():
    beam = make_member(
        type="beam",
        code="nominal",
        checks__section=False,
        loads=[{"name": f"case {n}", "V": 30 * n, "M": 1} for n in range(1, 46)],
    )
    default_text, verbose_text = render_members(beam).text, render_members(beam, verbose=True).text
    failed_count = sum(result.status == "fail" for result in check_member(beam, Settings()).results)
    assert f"Not listed: 44 rows, of which {failed_count - 1} did not pass" in default_text
    assert (default_text.count("shear under"), verbose_text.count("shear under")) == (1, 45)


def test_repeated_step_refers_to_earlier_calculation():
    text = render_members(get_example_members()["wall"]).text
    assert text.count("panel and columns") == 1
    assert "as calculated above" in text


def test_suggestions_are_shown():
    checked_member = check_member(make_member(), Settings(explain=True))
    suggestions = SuggestionResult((Suggestion((Change("hoops.bars", "D10@250", "D13@100"),), "shear", 0.93, True),))
    report = Report((replace(checked_member, suggestion_result=suggestions),))
    assert "hoops.bars: D13@100 (now D10@250)" in ParsedPage(render_report(report, DisplayOptions())).text


def test_progress_is_reported_for_each_member():
    progress_calls = []
    render_members(
        get_example_members()["knee"], track=lambda items, total, label: progress_calls.append((total, label)) or items
    )
    assert progress_calls == [(1, "Writing")]


def test_inputs_use_display_units_and_mark_defaults():
    groups = dict(list_input_groups(make_member(), "kgf"))
    # 30 MPa / 0.0980665 = 305.915 kgf/cm², and 520 kN / 9.80665 = 53.0252 tf
    assert ("fc", "305.915 kgf/cm²", False) in groups["concrete"]
    assert ("aggregate", "2 cm", True) in groups["concrete"]
    assert ("clear_length", "240 cm", False) in groups["member"]
    loads = build_load_table(make_member().loads, "kgf")
    assert (loads.columns[1], loads.rows[0][1][1]) == (("V", "tf"), "53.0252")


def test_inputs_include_nested_lists_and_shape_designations():
    opening = dict(list_input_groups(get_example_members()["wall"], "SI"))["panel.openings[1]"]
    assert ("height", "450 mm", False) in opening
    shape = dict(list_input_groups(get_example_members()["encased"], "SI"))["columns.steel_shape"]
    assert ("shape", "H-400x200x8x13", False) in shape


def find_shapes(figure, css_class):
    nodes = (node for node in parse_markup(figure.svg).iter() if css_class in node.get("class", "").split())
    return [{key: float(node.get(key)) for key in node.attrib.keys() - {"class"}} for node in nodes]


def test_section_is_drawn_to_scale_with_all_bars():
    (figure,) = build_drawings(make_member(section__b=450), "SI")
    (outline,), bars = find_shapes(figure, "concrete"), find_shapes(figure, "bar")
    scale = outline["height"] / 600
    assert outline["width"] / scale == pytest.approx(450, abs=0.5)
    assert len(bars) == 12
    assert 2 * bars[0]["r"] / scale == pytest.approx(25.4, abs=0.5)
    assert (min(bar["cy"] for bar in bars) - outline["y"]) / scale == pytest.approx(65, abs=0.5)


def test_ring_bars_are_drawn_on_a_circle():
    (figure,) = build_drawings(get_example_members()["circular"], "SI")
    (outline,), bars = find_shapes(figure, "concrete"), find_shapes(figure, "bar")
    radii = [math.hypot(bar["cx"] - outline["cx"], bar["cy"] - outline["cy"]) for bar in bars]
    assert [radius * 450 / outline["r"] for radius in radii] == pytest.approx([360] * 24, abs=1)


def test_openings_are_drawn_at_panel_scale():
    elevation = build_drawings(get_example_members()["wall"], "SI")[0]
    (panel,) = find_shapes(elevation, "panel")
    widths = [opening["width"] * 5400 / panel["width"] for opening in find_shapes(elevation, "opening")]
    assert widths == pytest.approx([900, 310], abs=3)


def test_openings_are_drawn_at_their_coordinates():
    elevation = build_drawings(get_example_members()["windows"], "SI")[0]
    (panel,) = find_shapes(elevation, "panel")
    scale, base = 5400 / panel["width"], panel["y"] + panel["height"]
    corners = [
        (opening["x"] - panel["x"], base - opening["y"] - opening["height"])
        for opening in find_shapes(elevation, "opening")
    ]
    coordinates = [scale * coordinate for corner in corners for coordinate in corner]
    assert coordinates == pytest.approx([400, 900, 3100, 1150], abs=6)


@pytest.mark.parametrize(
    ("member_key", "label"),
    [("tee", "8-D10 slab"), ("tube", "tube 9 mm"), ("encased", "H-400x200x8x13"), ("haunch", "3-D19 haunch")],
)
def test_drawings_label_their_components(member_key, label):
    figures = build_drawings(get_example_members()[member_key], "SI")
    assert label in [text for figure in figures for text in parse_markup(figure.svg).itertext()]


def test_report_has_figure_for_each_demand():
    member = make_member(loads=[{"N": 900, "V": 90, "M": 90, "drift": "1%"}], checks__shear__compare="all")
    text = render_members(member).text
    for caption in ("Moment against curvature", "N-M envelope", "Force against drift", "shear by each method"):
        assert caption in text


@pytest.mark.parametrize(("M", "is_inside"), [(-900, True), (-980, False)])
def test_load_is_inside_interaction_diagram_only_if_it_passes(M, is_inside):
    checked_member = check_member(make_member(code="nominal", loads=[{"N": 1800, "M": M}]), Settings())
    figure = next(figure for figure in iter_member_figures(checked_member, "US") if "envelope" in figure.caption)
    path = next(node.get("d") for node in parse_markup(figure.svg).iter() if node.get("class") == "envelope")
    line = [tuple(map(float, point.split(","))) for point in path.strip("MZ").split()]
    (load,) = find_shapes(figure, "load")
    crossings = [
        x0 + (x1 - x0) * (load["cy"] - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in zip(line, line[1:] + line[:1], strict=True)
        if (y0 < load["cy"]) != (y1 < load["cy"])
    ]
    assert (checked_member.status == "pass") == is_inside == (min(crossings) < load["cx"] < max(crossings))


def test_axial_overload_draws_envelope_but_no_curve():
    checked_member = check_member(make_member(loads=[{"N": 40000, "M": 10}]), Settings())
    assert ["envelope" in figure.caption for figure in iter_member_figures(checked_member, "SI")] == [True]
