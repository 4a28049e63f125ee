"""Seeded random beams and columns, for tests that compare two ways of checking the same members."""

CODES = (None, "aci-318-19", "ec2-2004", "aij-2018")


def _generate_section(rng, is_column):
    b, D, size = rng.randrange(350, 800, 50), rng.randrange(450, 1000, 50), rng.choice(("D19", "D22", "D25", "D29"))
    bars = {"steel": rng.choice(("SD345", "SD390", "SD490")), "dt": rng.randint(55, 70)}
    if is_column and rng.random() < 0.2:
        return {"section": {"diameter": D}, "main_bars": bars | {"ring": f"{rng.randint(8, 16)}-{size}"}}
    top_count, section = rng.randint(2, 5), {"b": b, "D": D}
    bottom_count = top_count if is_column and rng.random() < 0.8 else rng.randint(2, 5)
    bars |= {"top": f"{top_count}-{size}", "bottom": f"{bottom_count}-{size}"}
    if is_column:
        bars["side"] = f"{rng.choice((2, 4))}-{size}"
    elif rng.random() < 0.2:
        section["flange"] = {"width": b + 900, "thickness": 150}
    return {"section": section, "main_bars": bars}


def _generate_load(rng, keys, squash_load, is_column):
    low, high = (-0.1, rng.choice((0.3, 0.5, 1.1))) if is_column else (-0.02, 0.04)
    forces = {"N": squash_load * rng.uniform(low, high), "T": rng.choice((0, 2, 60)) * rng.uniform(-1, 1)}
    forces |= {key: rng.uniform(-400, 400) for key in ("V", "M", "M_far")}
    forces |= {key: rng.uniform(-200, 200) for key in ("V_cross", "M_cross")}
    forces |= {"ductility": rng.uniform(1, 4), "drift": rng.uniform(0.002, 0.03)}
    return {key: 0 if rng.random() < 0.03 and key in ("N", "V", "M") else round(forces[key], 3) for key in keys}


def generate_member(rng, code, load_count):
    """Return the mapping of a member with ``load_count`` loads, or under a code sometimes with actions instead."""
    is_column, fc = rng.random() < 0.5, rng.choice((21, 24, 30, 36, 48, 65))
    member = {"type": "column" if is_column else "beam", "concrete": {"fc": fc}, **_generate_section(rng, is_column)}
    member["clear_length"] = rng.randrange(2400, 9000, 200)
    if rng.random() < 0.9:
        member["hoops"] = {"bars": f"{rng.randint(2, 4)}-D13@{rng.choice((100, 200, 400))}", "steel": "SD295"}
    keys = ["N", "V", "M", *rng.choice(([], [], ["T"], ["V_cross", "M_cross"], ["V_cross", "M_cross", "T"], ["M_far"]))]
    if rng.random() < 0.15:
        keys = rng.choice((["N", "V"], ["N", "M"], ["N", "V", "M", "ductility"], ["N", "V", "M", "drift"]))
    section = member["section"]
    squash_load = (
        (section.get("b") or 0.785 * section["diameter"]) * (section.get("D") or section["diameter"]) * fc / 1e3
    )
    if code and rng.random() < 0.3:
        kinds = ("dead", "live", "live", "seismic")
        loads = [_generate_load(rng, keys, squash_load / 3, is_column) | {"kind": kind} for kind in kinds]
    else:
        loads = [_generate_load(rng, keys, squash_load, is_column) for _ in range(load_count)]
        for load in loads if code == "aij-2018" else ():
            load["duration"] = rng.choice(("long", "short"))
    return member | {"loads": loads} | ({"code": code} if code else {})
