"""Members with a seismic system, for the tests of their rules and of their calculation steps."""

from support import copy_with_changes, make_member

SPECIAL = {"name": "aci-318-19", "system": "special"}
INTERMEDIATE, ORDINARY = SPECIAL | {"system": "intermediate"}, SPECIAL | {"system": "ordinary"}
DCM = {"name": "ec2-2004", "system": "dcm", "q0": 3.9, "T1": 0.55, "TC": 0.6}

BEAM = {
    "name": "G1",
    "type": "beam",
    "code": SPECIAL,
    "concrete": {"fc": 30},
    "section": {"b": 400, "D": 600},
    "main_bars": {"steel": 420, "dt": 60, "top": "4-T20", "bottom": "4-T20"},
    "hoops": {"bars": "3-T10@100", "steel": 420},
    "clear_length": 6000,
    "gravity_shear": 80,
    "loads": [{"V": 150, "M": -200}],
}
COLUMN = {
    "name": "C1",
    "type": "column",
    "code": SPECIAL,
    "concrete": {"fc": 30},
    "section": {"b": 600, "D": 600},
    "main_bars": {"steel": 420, "cover": 40, "top": "4-T25", "bottom": "4-T25", "side": "4-T25"},
    "hoops": {"bars": "4-T12@100", "cross_legs": 4, "steel": 420},
    "clear_length": 3000,
    "bracing": "braced",
    "loads": [{"N": 1500, "V": 100, "M": 150}],
}
COUPLING_BEAM = copy_with_changes(
    BEAM,
    section={"b": 400, "D": 900},
    main_bars={"steel": 420, "cover": 40, "top": "3-T16", "bottom": "3-T16", "side": "8-T16"},
    hoops={"bars": "3-T12@90", "cross_legs": 6, "steel": 420},
    clear_length=1400,
    gravity_shear=None,
    coupling=True,
    diagonal_bars={"bars": "6-T32", "angle": 25, "steel": 420},
    loads=[{"V": 1000, "M": 700}],
)
SECTION_KEYS = ("section", "main_bars", "hoops")
JOINT = {
    "name": "J1",
    "type": "joint",
    "code": SPECIAL,
    "concrete": {"fc": 30},
    "column": {key: COLUMN[key] for key in SECTION_KEYS} | {"N": [500, 1500]},
    "beams": [{key: BEAM[key] for key in SECTION_KEYS}] * 2,
    "column_above": True,
    "storey_height": 3600,
}
KNEE = {
    "name": "K1",
    "type": "knee_joint",
    "code": ORDINARY,
    "concrete": {"fc": 30},
    "section": {"b": 1000, "D": 500},
    "main_bars": {"steel": 420, "dt": 70, "inner": "5-T20", "outer": "6-T20"},
    "joint_stirrups": {"bars": "8-T12", "steel": 420},
    "shear_span": 2500,
    "loads": [{"V": 60, "M": -150}],
}
ACTIONS = [{"kind": "dead", "N": 0, "V": 50, "M": -50}, {"kind": "seismic", "N": 0, "V": 20, "M": 60}]
CIRCULAR = {
    "section": {"diameter": 700},
    "main_bars": {"steel": "B500C", "cover": 40, "ring": "12-T25"},
    "hoops": {"bars": "T12@70", "steel": "B500C", "spiral": True},
}


def make_seismic_members():
    """Return members that together have each calculation step of the seismic rules."""
    end_hoops = {"bars": "4-T12@80", "cross_legs": 4, "steel": "B500C", "length": 1300}
    dcm = {"code": DCM, "main_bars__steel": "B500B", "hoops__steel": "B500B"}
    return {
        "special beam": make_member(BEAM, end_hoops=end_hoops, hoops__bars="T6@300"),
        "special column": make_member(COLUMN, loads=[{"N": 5100, "V": 91, "M": 77}]),
        "special spiral": make_member(COLUMN, **CIRCULAR),
        "intermediate beam": make_member(BEAM, code=INTERMEDIATE, loads=ACTIONS),
        "coupling beam": make_member(COUPLING_BEAM),
        "compatibility torsion": make_member(BEAM, compatibility_torsion=True, loads=[{"V": 91, "M": 77, "T": 97}]),
        "dcm beam": make_member(BEAM, **dcm, clear_length=1700),
        "dcm column": make_member(COLUMN, **dcm),
        "special joint": make_member(JOINT),
        "special outer joint": make_member(JOINT, beams=JOINT["beams"][:1]),
        "dcm joint": make_member(JOINT, code=DCM),
        "aci knee": make_member(KNEE),
    }
