"""Beams and columns with an encased steel shape.

In this package, "RC" denotes the same reinforced-concrete member without the steel shape.
"""
