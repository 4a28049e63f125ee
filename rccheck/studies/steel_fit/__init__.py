"""Fitting of a steel stress-strain law to a tensile test record."""
