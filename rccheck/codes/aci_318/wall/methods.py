"""User-facing descriptions of the ACI 318-19 rules for walls, each with its verification source."""

from rccheck.codes.aci_318.methods import build_metadata

_NOTES = "public notes on ACI 318-19; the text of ACI 318-25"
WALL = build_metadata(
    "wall",
    "chapters 6, 11 and 22",
    2,
    "A wall's axial force, flexure and shear, in its plane and out of it, and its minimum reinforcement.",
    "22.2, 22.4: the whole section, with the panel's bars smeared [concreteproperties]",
    "6.6.4: the moment magnifier, braced over the clear height with Cm = 1 [as for columns]",
    f"11.5.3: the simplified axial strength, as an alternative out of plane [{_NOTES}; MNL-17(21); McCormac]",
    f"11.5.4: shear in the wall's plane [{_NOTES}; mento; MNL-17(21)]",
    "22.5: shear out of plane, as a slab without stirrups [as for beams]",
    f"11.3.1, 11.6, 11.7, 20.5.1.3: thickness, minimum steel, spacing and cover [{_NOTES}]",
    "Openings: the net section in flexure, and the AIJ reduction in shear [this project's own rule]",
)
SPECIAL_WALL = build_metadata(
    "seismic.boundary",
    "section 18.10",
    2,
    "The amplified shear, the web's reinforcement and the boundary elements of a special structural wall.",
    f"18.10.2: the reinforcement of the web and of the ends [{_NOTES}]",
    f"18.10.3, 18.10.4, 21.2.4.1: the design shear, its strength and φ [{_NOTES}; MNL-17(21)]",
    f"18.10.6: whether boundary elements are required, their size and their hoops [{_NOTES}; MNL-17(21)]",
    "18.10.8: wall piers [recalled]",
)
