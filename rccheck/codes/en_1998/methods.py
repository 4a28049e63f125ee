"""User-facing descriptions of the EN 1998-1 checks, with the verification source of each rule."""

from dataclasses import replace

from rccheck.codes.en_1992.methods import NAME
from rccheck.formulas.method import MethodMetadata

SEISMIC = MethodMetadata(
    check="seismic",
    name=NAME,
    basis="design",
    source="EN 1998-1, section 5; not compared with its text",
    evidence=2,
    summary="Capacity-design shear and the detailing of beams and columns in ductility classes L and M.",
    remarks=(
        (
            "Rules",
            (
                "5.2.3.4: the curvature ductility. Calcpad's worksheets.",
                "5.3.2, 5.4.1.1: the classes of concrete and steel. Recalled.",
                "5.4.2.2, 5.4.3.1: beams. Fardis's table of beam rules, Calcpad's worksheets.",
                "5.4.2.3: the design shear of columns. Unverified public programs.",
                "5.4.3.2: columns. Calcpad's worksheets; α of a circular section is recalled.",
            ),
        ),
    ),
)
JOINT = replace(
    SEISMIC,
    check="joint",
    source="EN 1998-1, clauses 4.4.2.3, 5.4.3.3 and 5.6.2.2; not compared with its text",
    evidence=1,
    summary="The strong column, the bond of the beam bars and the hoops in a joint of ductility class M.",
    remarks=(
        (
            "Rules",
            (
                "4.4.2.3: ΣMRc is at least 1.3 ΣMRb. Unverified public programs.",
                "5.4.3.3: the column's hoops continue through the joint. Recalled.",
                "5.6.2.2: the diameter of the beam bars. Fardis's table of beam rules, Calcpad's worksheets.",
            ),
        ),
    ),
)
