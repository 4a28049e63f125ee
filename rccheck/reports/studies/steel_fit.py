"""Output of a steel curve fit: a YAML mapping, JSON, and a chart of the fit over the test record."""

import json
import textwrap

import numpy as np

from rccheck.core.normalization import escape_control_characters
from rccheck.reports.charts.chart import Chart, ChartTrace
from rccheck.studies.steel_fit.fit import SteelFit

SCHEMA_VERSION = 1


def _format_fit_error(fit: SteelFit) -> str:
    relative_error = fit.rms_error / (fit.steel.fu or fit.steel.fy)
    return (
        f"Error over {len(fit.strain):,} points: {fit.rms_error:.1f} MPa root mean square ({relative_error:.1%} of "
        f"fu), {fit.max_error:.1f} MPa maximum."
    )


def render_yaml(fit: SteelFit, file: str) -> str:
    """Render ``fit`` as comments and a one-line ``steel`` mapping that can be pasted at any indentation."""
    has_slack = abs(fit.strain_offset) >= 5e-5
    slack = f" A slack of {fit.strain_offset:.3%} is subtracted from the strains." if has_slack else ""
    remarks = [
        f"Fitted to {file}.{slack}",
        _format_fit_error(fit),
        *(f"Note: {note}." for note in fit.notes),
        *(f"WARNING: {warning}." for warning in fit.warnings),
    ]
    comments = [f"# {line}\n" for remark in remarks for line in textwrap.wrap(escape_control_characters(remark), 78)]
    pairs = ", ".join(f"{key}: {value}" for key, value in fit.mapping.items())
    return f"{''.join(comments)}steel: {{{pairs}}}\n"


def render_json(fit: SteelFit, file: str) -> str:
    """Render ``fit``, made from the record ``file``, as JSON with stresses in MPa and strains as fractions.

    The ``steel`` object can therefore be copied into a member file that uses SI units.
    """
    steel = {key: getattr(fit.steel, key) for key in fit.mapping}
    document = {
        "schema_version": SCHEMA_VERSION,
        "file": file,
        "steel": steel | {"strain_at_fu": round(fit.steel.strain_at_fu, 6)},
        "points": len(fit.strain),
        "slack": round(fit.strain_offset, 6),
        "rms_error": round(fit.rms_error, 2),
        "largest_error": round(fit.max_error, 2),
        "notes": fit.notes,
        "warnings": fit.warnings,
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def build_fit_chart(fit: SteelFit, file: str) -> Chart:
    strain = np.linspace(0, fit.steel.strain_at_fu, 400)
    traces = [
        ChartTrace("points fitted", 100 * fit.strain, fit.stress, style="dots"),
        ChartTrace(fit.steel.model, 100 * strain, fit.steel.build_law().calculate_stress(strain)),
    ]
    return Chart(file, "strain, %", "stress, MPa", traces, caption="\n".join(fit.warnings))
