"""Strength of framed shear walls. Importing a module registers its methods."""

from rccheck.formulas.wall import flexure, shear
from rccheck.formulas.wall.inputs import FLEXURE_METHODS, SHEAR_METHODS, WallInputs

__all__ = ["FLEXURE_METHODS", "SHEAR_METHODS", "WallInputs", "flexure", "shear"]
