"""Terminal output: display widths, columns, calculation steps and diagnostics."""
