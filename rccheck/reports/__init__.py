"""Report generation: output formats, the HTML report, charts, studies and shared text formatting."""
