"""User-facing descriptions of the EN 1992-1-1 checks, with the verification source of each rule.

The shear rules are described in ``rccheck.formulas.shear.eurocode``.
"""

from rccheck.core.units import STRESS
from rccheck.formulas.method import EvidenceLevel, MethodMetadata, ValidityRange

NAME, TITLE = "ec2-2004", "EN 1992-1-1:2004"

_MATERIAL_RANGES = (
    ValidityRange("fck", 12, 90, STRESS),
    ValidityRange("fyk", 400, 600, STRESS, rationale="(recalled)"),
)


def build_metadata(check: str, clauses: str, evidence: EvidenceLevel, summary: str, *rules: str) -> MethodMetadata:
    return MethodMetadata(
        check=check,
        name=NAME,
        basis="design",
        source=f"{TITLE}, {clauses}; not compared with its text",
        evidence=evidence,
        summary=summary,
        ranges=() if check == "detailing" else _MATERIAL_RANGES,
        remarks=(("Rules", rules),),
    )


SECTION = build_metadata(
    "section",
    "clauses 3.1, 3.2, 5.2, 5.8 and 6.1",
    2,
    (
        "The design strength by the parabola-rectangle law. A compressed column's demand includes its "
        "imperfection and, if it is slender, the second-order moment by nominal curvature."
    ),
    "3.1.6, 3.1.7, 3.2.7, 6.1: material laws and strain limits. Published examples, structuralcodes.",
    "6.1(4): minimum eccentricity max(h/30, 20 mm). A public design guide.",
    "5.2: imperfection l0/400, in one plane at a time. Blueprints, programs' manuals.",
    "5.3.2.1: a flange's overhang is limited to 0.2 clear_length. Blueprints.",
    "5.8.3: slenderness limit. Blueprints, published examples; Dlubal for when C is 0.7.",
    "5.8.8: nominal curvature. Blueprints, SCIA's manual; no independent example of M2.",
    "MEd = max(M02, M0e + M2, |M01| + M2/2): a public program's notes; a design guide for M02 and M0e.",
    "5.8.9: both axes on the interaction surface. Blueprints, a published example, structuralcodes.",
    "EN 1990: 1.35, 1.5, ψ of A to E, and ψ0 of wind and snow from public programs; the rest is recalled.",
    "EN 1990: 6.10a and 6.10b. Public programs.",
)
TORSION = build_metadata(
    "torsion",
    "clause 6.3.2",
    1,
    (
        "A thin-walled tube, with one strut angle for torsion and shear. The struts, an outer leg, or flexure "
        "with the tension due to torsion govern; below cracking, minimum reinforcement is sufficient."
    ),
    "6.3.2: the tube, TRd,max and TRd,c. Blueprints, programs' manuals, a published example.",
    "6.3.2: hoops and main bars. Blueprints, SCIA's manual; no matching example.",
)
END_SUPPORT = build_metadata(
    "end_support",
    "clauses 6.2.3(7) and 9.2.1.4",
    1,
    "Where a beam's load has V and an M of 0, the bottom bars carry 0.5 V cot θ and any axial tension.",
    "6.2.3(7): 0.5 V cot θ, with the smallest cot θ that the stirrups allow. Blueprints.",
    "9.2.1.3, 9.2.1.4: V d / z without shear reinforcement, and the axial tension. Recalled.",
)
CRACK_WIDTH = build_metadata(
    "crack_width",
    "clauses 7.3.2 and 7.3.4",
    2,
    "The crack spacing times the bars' mean strain. Stresses are those of the cracked elastic section, without creep.",
    "7.3.4: expressions 7.8 to 7.14. A published example, structuralcodes.",
    "7.3.2: minimum reinforcement, with Act from the stresses just before cracking. structuralcodes.",
    "Two axes, circular sections and outlines: inferred, as the code has no rule.",
)
DETAILING = build_metadata(
    "detailing",
    "clauses 8.2, 9.2 and 9.5",
    1,
    "Minimum and maximum amounts, sizes and spacings of bars and hoops. Each result reports its governing rule.",
    "9.2.1.1, 9.2.2: a beam's bars and hoops. Blueprints, mento, published examples.",
    "9.5.2: column reinforcement area. Blueprints. Public programs for the bar size and corner bars.",
    "9.5.3: a column's hoops, and the 150 mm from a restrained bar. Public programs.",
    "8.2: the clear gap between bars. Arrieta's slides for the Eurocode 2 workshop of 2011.",
    "9.2.3: bars for torsion. Public programs. The hoops' spacing is recalled.",
)
DEFLECTION = build_metadata(
    "deflection",
    "clause 7.4",
    2,
    "The span-to-depth rule, or else the quasi-permanent deflection with creep and shrinkage.",
    "7.4.2: expressions 7.16 and 7.17. Blueprints. Public programs for K and the limits.",
    "7.4.3: the mean curvature. A Calcpad worksheet.",
)
STRESS_LIMIT = build_metadata(
    "stress_limit",
    "clause 7.2",
    2,
    "The stresses of the cracked elastic section, with creep, under characteristic and quasi-permanent loads.",
    "7.2: 0.6 fck, 0.45 fck and 0.8 fyk. A Calcpad worksheet.",
)
ANCHORAGE = build_metadata(
    "anchorage",
    "clauses 8.4 and 8.7",
    2,
    "The anchorage length of straight and bent bars in tension, and their lap with α6 = 1.5.",
    "8.4, 8.7.3: Blueprints, Calcpad, XC. The bond conditions and the factors for bends are recalled.",
)
PUNCHING = build_metadata(
    "punching",
    "clauses 6.4 and 9.4.3",
    2,
    "The shear stress on the control perimeter at 2d, with shear reinforcement and openings.",
    "6.4: perimeters, β and strengths. Blueprints, Calcpad, XC. k, u1* and the cap of 1.5 vRd,c are recalled.",
    "The flexural limit of Model Code 2010, and Annex I's limit on an edge moment, are recalled.",
)
FOOTING = build_metadata(
    "footing",
    "clauses 6.4.4, 6.7 and 9.8.2",
    2,
    "A rigid pad on soil that takes no tension, with the governing punching perimeter within 2d.",
    "6.4.4(2), 6.7: punching and bearing. Blueprints, mento.",
    "9.8.2.2: the anchorage near the edge, and plain concrete by 12.3.1, are recalled.",
)
