"""The user-facing description of the EN 1992-1-1 rules for walls, with the verification source of each."""

from rccheck.codes.en_1992.methods import build_metadata

WALL = build_metadata(
    "wall",
    "clauses 5.8, 6.1, 6.2 and 9.6",
    2,
    "A wall's axial force, flexure and shear, in its plane and out of it, and its minimum reinforcement.",
    "6.1: the whole section, with the panel's bars smeared. concreteproperties.",
    "5.2, 5.8.8: imperfection and nominal curvature, braced over the clear height with C = 0.7. As for columns.",
    "6.2: shear with d = 0.8 lw and z = 0.9 d, and out of plane as a slab. mento for d.",
    "9.6: the amounts and spacings of the bars. mento, Calcpad's worksheets. The links are recalled.",
    "Openings: the net section in flexure, and the AIJ reduction in shear. This project's own rule.",
)
