"""Registry of report formats. Each format is a lazily imported module with an entry in ``FORMATS``.

A format module defines ``render_report(report, view)``. A format that encodes each result independently defines
``encode_rows(results, utf8)`` and ``assemble_report(report, view, encoded_rows)`` instead, so that each member's
results can be freed as soon as they are encoded. A format that displays only some results may also define
``summarize_member(checked_member)``, which is called after each member is checked, or ``MAX_RESULT_COUNT``, above which
only a member's governing results are built. ``--verbose`` disables both. ``prepare_member(member)``, if it is
defined, is called before each member is checked.
"""

from importlib import import_module
from types import ModuleType
from typing import Literal, NamedTuple


class ReportFormat(NamedTuple):
    module: str
    suffixes: tuple[str, ...] = ()
    """Output file suffixes that select this format by default."""
    step_mode: Literal["never", "on request", "always", "on recheck"] = "never"
    """The condition under which calculation steps are recorded.

    "on request" requires ``--explain``. With "on recheck", the main run records no steps, and the format module reruns
    the checks of the few members whose steps it displays.
    """
    is_results_only: bool = False
    """Whether the output contains only results, with no notices or suggestions."""
    binary_description: str = ""
    """Description of a binary output that a terminal cannot display; empty for text formats."""
    brief_format: ReportFormat | None = None
    """The format that ``--brief`` selects instead, if any."""
    merges_notices: bool = True
    """Whether a notice that several members share is given once."""
    has_summary_form: bool = False
    """Whether a run of many members is summarized by section."""

    @property
    def writer(self) -> ModuleType:
        return import_module(self.module)

    def needs_steps(self, explain: bool) -> bool:
        return self.step_mode == "always" or (explain and self.step_mode == "on request")


FORMATS = {
    "table": ReportFormat("rccheck.reports.formats.table", (".txt",), step_mode="on request", has_summary_form=True),
    "json": ReportFormat("rccheck.reports.formats.json", (".json",), merges_notices=False),
    "csv": ReportFormat("rccheck.reports.formats.csv", (".csv",), is_results_only=True),
    "xlsx": ReportFormat("rccheck.reports.formats.xlsx", (".xlsx",), binary_description="a workbook"),
    "junit": ReportFormat("rccheck.reports.formats.junit", (".xml",)),
    "markdown": ReportFormat("rccheck.reports.formats.markdown", (".md",)),
    "html": ReportFormat(
        "rccheck.reports.html",
        (".html", ".htm"),
        step_mode="always",
        brief_format=ReportFormat("rccheck.reports.html.brief", step_mode="on recheck"),
    ),
    "github": ReportFormat("rccheck.reports.formats.github"),
}
"""Report formats by name; the first is the default."""


def get_format_for_suffix(suffix: str) -> str:
    """Return the name of the format registered for ``suffix``, or else ``suffix`` without its dot."""
    return next((name for name, report_format in FORMATS.items() if suffix in report_format.suffixes), suffix[1:])
