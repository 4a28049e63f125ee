"""Beam and column checks by ACI 318-19."""
