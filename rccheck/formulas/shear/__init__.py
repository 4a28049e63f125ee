"""Shear strength of beams and columns, one module per source. Importing a module registers its methods."""

# The methods are listed in the order of these imports.
# isort: off
from rccheck.formulas.shear import arakawa, aij_truss, aij_allowable, jsce, okamura, jra
from rccheck.formulas.shear import mc90, bs8110, eurocode, aci, bazant

# isort: on
from rccheck.formulas.shear.auto import calculate_default_strength
from rccheck.formulas.shear.inputs import METHODS, ShearInputs

__all__ = [
    "METHODS",
    "ShearInputs",
    "aci",
    "aij_allowable",
    "aij_truss",
    "arakawa",
    "bazant",
    "bs8110",
    "calculate_default_strength",
    "eurocode",
    "jra",
    "jsce",
    "mc90",
    "okamura",
]
