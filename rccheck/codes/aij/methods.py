"""AIJ clause references, and the user-facing description of each method."""

from collections.abc import Sequence

from rccheck.core.messages import Message
from rccheck.core.units import STRESS
from rccheck.formulas.method import EvidenceLevel, MethodBasis, MethodMetadata, ValidityRange

NAME = "aij-2018"

BEAM_FLEXURE, COLUMN_FLEXURE = Message("AIJ 13"), Message("AIJ 14")
SHEAR_CLAUSE, BOND_CLAUSE, WALL_CLAUSE = Message("AIJ 15.2"), Message("AIJ 16.1"), Message("AIJ 19")
BIAXIAL_SHEAR_CLAUSE = Message("AIJ 15.2, each way")
"""The clause cited by the biaxial shear checks. The standard gives a strength per plane, but no interaction rule."""
ORDER_COLUMNS, ORDER_BEAMS = Message("Order 77"), Message("Order 78")
ORDER_WALLS, ORDER_COVER = Message("Order 78-2"), Message("Order 79")
ROUTE_2, RANK_CLAUSE = Message("Notification 1791"), Message("Notification 1792")
JOINT_CLAUSE = Message("Technical standards commentary")
ORDER_CONCRETE = Message("Order 74")

MIN_FC = 12.0
CONCRETE_RANGE = ValidityRange("fc", high=60, quantity_type=STRESS)
STEEL_RANGE = ValidityRange("fy", high=490, quantity_type=STRESS)

_SOURCE = (
    "AIJ, standard for structural calculation of reinforced concrete structures (2018), with the Building "
    "Standard Law's Enforcement Order and notifications; compared with public programs, and not with the "
    "standard's text"
)


def _build_metadata(
    check: str, summary: str, evidence: Sequence[str], level: EvidenceLevel = 2, basis: MethodBasis = "allowable"
) -> MethodMetadata:
    return MethodMetadata(
        check=check,
        name=NAME,
        basis=basis,
        source=_SOURCE,
        evidence=level,
        summary=summary,
        ranges=(CONCRETE_RANGE, STEEL_RANGE) if basis == "allowable" else (),
        remarks=(("Evidence", evidence),),
    )


SECTION = _build_metadata(
    "section",
    "The moment or axial force at which an elastic, cracked section reaches an allowable stress.",
    (
        "Combinations (Order 82) and allowable stresses (AIJ 6): SEPIKA's notes and mgtkit's code.",
        "Beams (AIJ 13) and columns (AIJ 14): SEPIKA's worked examples are reproduced.",
        "The factor for slender columns: mgtkit's code.",
        "Biaxial bending: this project's extension of the uniaxial rule.",
    ),
)
SHEAR = _build_metadata(
    "shear",
    "The allowable shear: long-term, short-term for damage control, and for safety against the design shear QD.",
    (
        "Allowable shears (AIJ 15.2): SEPIKA's worked examples are reproduced.",
        "QD (Notifications 593 and 1791): the standard's beam BA3, read second-hand, and mgtkit's code.",
        (
            "This project's assumptions: 390 MPa for hoops in the safety check, a column's end moments, and ν V for a "
            "combination that cannot be split."
        ),
    ),
)
BOND = _build_metadata(
    "bond",
    "The shear at which the tension bars reach their allowable flexural bond stress.",
    ("AIJ 16.1: SEPIKA's notes. mgtkit's tested bond stresses are reproduced.",),
)
WALL = _build_metadata(
    "wall",
    "A framed wall's allowable shear, reduced for openings; flexure and axial force are checked as for a column.",
    (
        "Shear (AIJ 19) and openings (Notification 594): BRAIN's manual and SEPIKA's notes; ν from mgtkit.",
        "The rule for openings is the older one. The 2018 form, which is not used, is only recalled.",
        "Flexure and axial force: this project's own use of AIJ 14.",
    ),
    level=1,
)
DETAILING = _build_metadata(
    "detailing",
    "The minimum and maximum amounts, sizes and spacings of the Enforcement Order and the standard.",
    (
        "Order 77, 78, 78-2 and 79: the Order's text.",
        "AIJ 13, 14, 15 and 19: SEPIKA's notes and mgtkit's code.",
        "Route 2 minimum ratios of 0.3% for hoops and 0.4% for wall bars: recalled.",
    ),
    basis="design",
)
RANK = _build_metadata(
    "rank",
    "The member's rank for the structural characteristic factor Ds: FA to FD, or WA to WD.",
    (
        "The limits (Notification 1792): SEPIKA's notes.",
        "The shear at collapse is this project's own estimate, not a pushover analysis.",
    ),
    level=1,
    basis="design",
)
