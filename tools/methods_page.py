"""Render docs/methods.md from the registry: the basis, evidence level and source of each method."""

from collections.abc import Iterator, Sequence

from rccheck.codes import get_code, get_code_packages
from rccheck.formulas.method import EVIDENCE_DESCRIPTIONS, NO_METHOD, MethodMetadata
from rccheck.formulas.wall.inputs import TOKUHIRO_PAPER
from rccheck.pipeline.catalogue import list_method_metadata
from rccheck.reports.methods import BASIS_DESCRIPTIONS, group_methods_by_check, render_markdown_table

_INTRODUCTION = """\
<!-- Written by tools/methods_page.py. -->
# Methods

`rccheck methods NAME` prints a method's formula, limits, validity range and record in tests.
`rccheck methods -f markdown` tabulates all summaries and ranges.
"""
_TOKUHIRO_LINK = "[Tokuhiro et al.](papers.md#tokuhiro-framed-walls)"


def _iter_research_rows(methods: Sequence[MethodMetadata]) -> Iterator[tuple[str, ...]]:
    """Yield one row for the methods of a check that have the same basis, evidence level and source."""
    for check, check_methods in group_methods_by_check(methods).items():
        names_by_cells: dict[tuple[str, ...], list[str]] = {}
        for method in check_methods:
            cells = (f"{method.basis}, {method.evidence}", method.source.replace(TOKUHIRO_PAPER, _TOKUHIRO_LINK))
            names_by_cells.setdefault(cells, []).append(f"`{method.name}`")
        for index, (cells, names) in enumerate(names_by_cells.items()):
            yield ("" if index else f"`{check}`", ", ".join(names), *cells)


def _iter_code_rows(methods: Sequence[MethodMetadata], code_names: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Yield one row per code, with the checks of each evidence level."""
    for name in code_names:
        cells = (
            ", ".join(f"`{method.check}`" for method in methods if (method.name, method.evidence) == (name, level))
            for level in EVIDENCE_DESCRIPTIONS
        )
        yield (f"[`{name}`]({name}.md)", *cells)


def render_methods_page() -> str:
    methods = [method for method in list_method_metadata() if method.name != NO_METHOD]
    code_names = sorted({get_code(name).name for name in get_code_packages()})
    research_methods = [method for method in methods if method.name not in code_names]
    evidence_rows = [(str(level), text) for level, text in EVIDENCE_DESCRIPTIONS.items()]
    code_header = ("Code", *(f"Evidence {level}" for level in EVIDENCE_DESCRIPTIONS))
    research_header = ("Check", "Method", "Basis, evidence", "Source")
    lines = [
        _INTRODUCTION,
        *render_markdown_table(("Basis", "Meaning"), list(BASIS_DESCRIPTIONS.items())),
        *render_markdown_table(("Evidence", "The formula as coded"), evidence_rows),
        "## Design codes\n",
        *render_markdown_table(code_header, list(_iter_code_rows(methods, code_names))),
        "## Research methods\n",
        *render_markdown_table(research_header, list(_iter_research_rows(research_methods))),
    ]
    return "\n".join(lines)
