"""Metadata of the section-analysis and biaxial-interaction methods, which have no single formula."""

from rccheck.formulas.method import NO_METHOD, MethodMetadata

MOMENT_CURVATURE = MethodMetadata(
    check="section",
    name="moment-curvature",
    basis="analysis",
    source=(
        "Plane sections, with the parabola of EN 1992-1-1 or the laws in Y. Sun, K. Sakino, H. Kitajima and "
        "T. Fukuhara's paper on the stress-strain relation of high-strength bars without a yield plateau"
    ),
    evidence=2,
    summary=(
        "The section is bent under a constant axial force until it fails. Concrete carries no tension. "
        "The analysis is first order and about one axis, and applies no code factor."
    ),
)

MODEL_COLUMN = MethodMetadata(
    check="section.second_order",
    name="model-column",
    basis="analysis",
    source=(
        "The model column of the CEB-FIP Model Codes, with the imperfection of EN 1992-1-1; "
        "from general knowledge, and not compared with their texts"
    ),
    evidence=1,
    summary=(
        "The section strength remaining after the second-order moment of N. The capacity is the maximum of M(φ) − "
        "N φ l0² / 10 along the moment-curvature curve, and the demand is |M| + N l0 / 400. A result is reported "
        "only where this reduces the flexural strength by more than 10%. Creep is neglected."
    ),
)

MINIMUM_REINFORCEMENT = MethodMetadata(
    check="detailing",
    name="minimum",
    basis="design",
    source="This project's own rule, modelled on ACI 318-19, 9.6.1, and EN 1992-1-1, 9.5",
    evidence=1,
    summary=(
        "With no code, a loaded beam needs a strength of its cracking moment or of 4/3 of its demand. A loaded "
        "column needs 0.2% of main bars, and hoops."
    ),
)

TORSION_THRESHOLD = MethodMetadata(
    check="torsion",
    name=NO_METHOD,
    basis="design",
    source="ACI 318-19, 22.7.4",
    evidence=2,
    summary=(
        "Torsion below φTth, about a quarter of the cracking torque, is reported as information under every code and "
        "with none. Above it, torsion needs a code that has a rule, and is otherwise unchecked as coverage.torsion."
    ),
)

SURFACE = MethodMetadata(
    check="section.flexure.biaxial",
    name="surface",
    basis="analysis",
    source="Plane sections, with the laws and the ultimate point of moment-curvature",
    evidence=2,
    summary=(
        "The exact strength about both axes. At the load's N the neutral axis is rotated until the resisting "
        "moment is parallel to the applied moment, and the ratio is that of their magnitudes."
    ),
)

LINEAR_INTERACTION = MethodMetadata(
    check="section.flexure.biaxial",
    name="linear-sum",
    basis="analysis",
    source="Bresler's load contour with an exponent of 1",
    evidence=1,
    summary=(
        "The moment-to-strength ratios of the two directions are added. The straight line lies inside any convex "
        "failure surface, so the rule is conservative."
    ),
)

RESULTANT = MethodMetadata(
    check="section.flexure.biaxial",
    name="resultant",
    basis="analysis",
    source="Symmetry of a circular section",
    evidence=1,
    summary="A circular section is equally strong in every direction, so the two moments are added as vectors.",
)

ELLIPSE = MethodMetadata(
    check="shear.biaxial",
    name="ellipse",
    basis="design",
    source="The usual ellipse for shear in two directions",
    evidence=1,
    summary=(
        "The shear-to-strength ratios of the two directions are added as vectors. For a circular section this "
        "compares the resultant shear with the single strength."
    ),
)
