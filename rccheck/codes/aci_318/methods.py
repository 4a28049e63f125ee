"""User-facing descriptions of the ACI 318-19 rules, each with its verification source.

The shear rules are described in ``rccheck.formulas.shear.aci``.
"""

from rccheck.formulas.method import EvidenceLevel, MethodMetadata

NAME = "aci-318-19"
_SUMMARY_SOURCE = "a public summary of ACI 318-25"


def build_metadata(check: str, chapters: str, evidence: EvidenceLevel, summary: str, *rules: str) -> MethodMetadata:
    return MethodMetadata(
        check=check,
        name=NAME,
        basis="design",
        source=f"ACI 318-19, {chapters}; not compared with the standard's text",
        evidence=evidence,
        summary=summary,
        remarks=(("Rules", rules),),
    )


SECTION = build_metadata(
    "section",
    "chapters 5, 6, 21 and 22",
    2,
    "With code: aci-318-19, stress block strength with φ from the bar strain, checked against magnified moments.",
    f"Table 5.3.1: the load combinations [public programs; {_SUMMARY_SOURCE}]",
    "19.2.1.1, 20.2.2.4: fc is 17 MPa or more, and fy is limited to 690 MPa [recalled]",
    "22.2.2: 0.85 fc over β1 c, with the extreme fibre at 0.003 [mento; published examples]",
    "21.2.2: φ rises from 0.65 (spiral 0.75) at εty to 0.90 at εty + 0.003 [mento; StructurePoint]",
    "22.4.2, 22.4.3: φPn,max = 0.80 φ Po (spiral 0.85), and φPnt = 0.9 fy Ast [published examples]",
    "22.2: about both axes, the neutral axis is rotated until the moments are collinear [StructurePoint; efficalc]",
    "6.3.2: the flange overhang is at most 8 hf and ln/8 [lecture notes on a code modelled on it]",
    "6.2.5: short up to k lu/r = 22, or braced 34 + 12 M1/M2 [McCormac; a program; 0.25 D recalled]",
    "6.6.4: δ = Cm/(1 − Pu/0.75 Pc) on EI = 0.4 Ec Ig/(1 + βdns), and M2,min = Pu (15 + 0.03 h) [McCormac]",
    "6.2.5.3: δ may not exceed 1.4 [CalcTree for the clause; public programs for 1.4]",
    f"25.7.3: a spiral's pitch and ratio [{_SUMMARY_SOURCE}; Ach to its outside, 690 MPa and 9.5 mm recalled]",
)
TORSION = build_metadata(
    "torsion",
    "section 22.7",
    2,
    "A thin-walled tube with struts at 45°: the struts, an outer leg or the main bars govern.",
    "22.7.4: torsion below φTth is ignored, and none is reduced to φTcr [Wight and MacGregor, for N = 0]",
    "22.7.6: At and Al, in addition to the reinforcement for shear and flexure [Wight and MacGregor]",
    "22.7.7.1: the stresses of shear and torsion together [Wight and MacGregor]",
    f"9.6.4.3: Al,min [{_SUMMARY_SOURCE}; a public program for CIRSOC 201, which is modelled on it]",
)
DETAILING = build_metadata(
    "detailing",
    "chapters 9, 10, 24 and 25",
    1,
    "Minimum and maximum reinforcement, and the sizes and spacings of bars and hoops.",
    "9.6.1: minimum beam reinforcement, or 4/3 of the area required by its moment [mento; McCormac]",
    "9.3.3.1: a beam is tension-controlled [mento; the bound Pu < 0.1 fc Ag recalled]",
    "24.3.2: the spacing of bars at a tension face [mento]",
    "25.2: clear gaps between bars [public programs for columns; recalled for beams]",
    f"10.6.1.1, 10.7.3.1: column reinforcement is 1% to 8%, with at least 4 bars [older editions; {_SUMMARY_SOURCE}]",
    "9.6.3: minimum beam stirrups [mento; CRSI's examples]",
    "10.6.2: minimum column hoops, above 0.5 φVc [a public program]",
    "9.7.6.2.2, 10.7.6.5.2: the spacing of hoops and legs for shear [mento; CRSI's examples]",
    f"9.6.4.2, 9.7.6.3.3: minimum hoops for torsion, and their spacing [{_SUMMARY_SOURCE}; public programs]",
    "9.7.5: the positions and size of bars for torsion [recalled]",
    f"25.7.2, 9.7.6.4: the size and spacing of ties [mento; {_SUMMARY_SOURCE}]",
    "25.7.2.3: ties restrain corner and alternate bars, and unrestrained ones are within 150 mm [public programs]",
)
_NOTES = "public notes on ACI 318-19, and the text of the 2025 edition"
SEISMIC = build_metadata(
    "seismic",
    "chapter 18",
    1,
    "Capacity-design shear and the detailing of moment frames and coupling beams, by the code's system.",
    "18.3.2, 18.3.3: two bars at each face of an ordinary beam, and the shear of a short column [recalled]",
    f"18.4.2, 18.4.3: intermediate beams and columns [{_NOTES}]",
    f"18.6: special beams [{_NOTES}; the restraint of alternate bars and 18.6.4.7 recalled]",
    f"18.7: special columns [{_NOTES}]",
    f"18.10.7: coupling beams [{_NOTES}; the 0.2% of web reinforcement recalled]",
    "20.2.2.4: the main bars of a special frame are at most Grade 550 [recalled]",
    "Mn and Mpr come from section analysis with all bars [concreteproperties]",
)
JOINT = build_metadata(
    "joint",
    "chapters 15 and 18",
    1,
    "Joint shear from the beam bars at yield, the strong column, and the anchorage and hoops in the joint.",
    f"Tables 15.4.2.3 and 18.8.4.3: Vn = k √fc Aj [{_NOTES}]",
    f"15.2.4, 15.2.5, 15.3.1: knee joints, deep beams, and ties in an unconfined joint [{_NOTES}]",
    "18.4.4.4: the hoop spacing in an intermediate joint [recalled]",
    f"18.7.3: ΣMnc is at least 1.2 ΣMnb [{_NOTES}; the exemption at a roof recalled]",
    f"18.8.2, 18.8.3, 18.8.5: a special joint's depth, hoops and hooks [{_NOTES}]",
)
DEFLECTION = build_metadata(
    "deflection",
    "sections 7.3, 9.3 and 24.2",
    2,
    "The minimum thickness, or else the live-load and long-term deflections of a uniformly loaded span.",
    "Tables 7.3.1.1 and 9.3.1.1: the minimum thickness [public notes; l/30 for a flat slab recalled]",
    "24.2.3, 24.2.4, Table 24.2.2: Ie, the long-term factor and the limits [public notes; McCormac]",
)
ANCHORAGE = build_metadata(
    "anchorage",
    "sections 25.4 and 25.5",
    2,
    "The development length of uncoated straight and hooked bars in tension, and their class B lap.",
    "25.4.2.4: straight bars [public notes; McCormac]",
    "25.4.3: standard hooks [public notes; MNL-17(21)]",
    "25.5.2: tension laps [public notes]",
)
PUNCHING = build_metadata(
    "punching",
    "sections 8.4, 8.6, 8.7 and 22.6",
    2,
    "The eccentric shear stress on the critical section at d/2, with studs, stirrups and openings.",
    "22.6: critical sections and strengths [public notes; Wight and MacGregor]",
    "8.4.4.2: moment transfer [ACI 421.1R; wthisj; the corner's product of inertia recalled]",
    "8.4.2.2, 8.6.1.2: the flexural bars over the column [public notes]",
)
FOOTING = build_metadata(
    "footing",
    "chapter 13",
    2,
    "A rigid pad on soil that takes no tension, with no size effect in shear.",
    "13.2.6, 13.2.7, 13.3, 22.8: critical sections, reinforcement and bearing [public notes; McCormac]",
    "ASCE 7's allowable-stress combinations, and plain concrete by 14.5.2 [recalled]",
)
