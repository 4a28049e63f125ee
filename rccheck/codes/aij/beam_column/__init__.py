"""Beam and column checks by the AIJ standard."""
