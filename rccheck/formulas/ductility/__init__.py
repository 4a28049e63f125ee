"""Displacement ductility of a yielding cantilever. Importing a module registers its methods."""

from rccheck.formulas.ductility import eurocode, machida
from rccheck.formulas.ductility.inputs import METHODS, DuctilityInputs

__all__ = ["METHODS", "DuctilityInputs", "eurocode", "machida"]
