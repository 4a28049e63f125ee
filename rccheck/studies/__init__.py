"""Analyses built on the checks: section curves, size sweeps, accuracy statistics and steel fitting."""
