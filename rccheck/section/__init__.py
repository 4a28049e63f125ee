"""Material laws, the moment-curvature solver, and biaxial strength.

Units are N, mm and MPa. Compression is positive, depths are measured from the top face, a positive curvature compresses
the top, and moments are about the centroid of the gross section.
"""

from rccheck.section.analysis import (
    calculate_axial_limits,
    calculate_force_drift,
    calculate_forces,
    calculate_resultants,
    solve_curve,
    solve_curves,
    solve_drift_capacity,
    solve_interaction_diagram,
    solve_key_points,
    solve_key_points_batch,
    solve_peak_states,
    solve_peak_states_batch,
)
from rccheck.section.ductility import find_ductility_upper_bound
from rccheck.section.geometry import Circle, Core, Layer, Rectangle, Section, Shape, Trapezoid
from rccheck.section.materials import (
    Concrete,
    Elastic,
    ElasticPlastic,
    Mander,
    MenegottoPinto,
    NewRC,
    Parabola,
    Steel,
    StressBlock,
)
from rccheck.section.results import DriftCapacity, KeyPoints, PeakRequest, Resultant, SectionCurve, SectionState
from rccheck.section.roots import SolverError, find_root
lazy from rccheck.section.outline import Bar, CrossSection, Disc, Polygon
lazy from rccheck.section.surface import BiaxialCapacity, InteractionSurface, StrainPlane
lazy from rccheck.section.ultimate import UltimateRule

__all__ = [
    "Bar",
    "BiaxialCapacity",
    "Circle",
    "Concrete",
    "Core",
    "CrossSection",
    "Disc",
    "DriftCapacity",
    "Elastic",
    "ElasticPlastic",
    "InteractionSurface",
    "KeyPoints",
    "Layer",
    "Mander",
    "MenegottoPinto",
    "NewRC",
    "Parabola",
    "PeakRequest",
    "Polygon",
    "Rectangle",
    "Resultant",
    "Section",
    "SectionCurve",
    "SectionState",
    "Shape",
    "SolverError",
    "Steel",
    "StrainPlane",
    "StressBlock",
    "Trapezoid",
    "UltimateRule",
    "calculate_axial_limits",
    "calculate_force_drift",
    "calculate_forces",
    "calculate_resultants",
    "find_ductility_upper_bound",
    "find_root",
    "solve_curve",
    "solve_curves",
    "solve_drift_capacity",
    "solve_interaction_diagram",
    "solve_key_points",
    "solve_key_points_batch",
    "solve_peak_states",
    "solve_peak_states_batch",
]
