"""Calculation steps, arranged and typeset for both the terminal and the HTML report."""
