"""Builders of small ST-Bridge XML models."""

from rccheck.readers import ReadOptions, read_input_files


def make_element(element, *children, **attributes):
    attribute_text = "".join(f' {key}="{value}"' for key, value in attributes.items() if value is not None)
    content = "\n".join(children)
    return f"<{element}{attribute_text}>\n{content}\n</{element}>" if children else f"<{element}{attribute_text}/>"


COLUMN_BARS = {
    "D_main": "D25",
    "strength_main": "SD390",
    "N_main_X_1st": 4,
    "N_main_Y_1st": 6,
    "N_main_total": 16,
    "D_band": "D13",
    "strength_band": "SD295",
    "pitch_band": 100,
    "N_band_direction_X": 3,
    "N_band_direction_Y": 5,
}
GIRDER_BARS = {
    "D_main": "D22",
    "strength_main": "SD345",
    "N_main_top_1st": 4,
    "N_main_bottom_1st": 3,
    "D_stirrup": "D10",
    "strength_stirrup": "SD295",
    "pitch_stirrup": 150,
    "N_stirrup": 2,
}
COLUMN_COVER = {f"depth_cover_{end}_{axis}": 40 for end in ("start", "end") for axis in "XY"}
GIRDER_COVER = {"depth_cover_top": 40, "depth_cover_bottom": 40}


def make_column_bars(form="RectSame", **changes):
    return make_element(f"StbSecBarColumn_RC_{form}", **COLUMN_BARS | changes)


def make_girder_bars(form="Same", **changes):
    return make_element(f"StbSecBarBeam_RC_{form}", **GIRDER_BARS | changes)


def make_column_section(*bars, shape=None, cover=COLUMN_COVER, **attributes):
    """Return the XML of column section C1, by default 800 mm along X and 600 mm along Y."""
    return make_element(
        "StbSecColumn_RC",
        make_element("StbSecFigureColumn_RC", shape or make_element("StbSecColumn_RC_Rect", width_X=800, width_Y=600)),
        make_element("StbSecBarArrangementColumn_RC", *bars or [make_column_bars()], **cover),
        **{"id": 1, "name": "C1"} | attributes,
    )


def make_girder_section(*bars, shape=None, depth=700, cover=GIRDER_COVER, **attributes):
    """Return the XML of girder section G1, by default 400 mm wide."""
    return make_element(
        "StbSecBeam_RC",
        make_element("StbSecFigureBeam_RC", shape or make_element("StbSecBeam_RC_Straight", width=400, depth=depth)),
        make_element("StbSecBarArrangementBeam_RC", *bars or [make_girder_bars()], **cover),
        **{"id": 1, "name": "G1"} | attributes,
    )


def make_three_position_section(**attributes):
    """Return a girder section with 5, 2 and 4 top bars at its start, centre and end."""
    tops = {"START": 5, "CENTER": 2, "END": 4}
    bars = [make_girder_bars("ThreeTypes", pos=pos, N_main_top_1st=top) for pos, top in tops.items()]
    return make_girder_section(*bars, **attributes)


def make_column(id_, bottom, top, element="StbColumn", **attributes):
    defaults = {"id": id_, "name": "C1", "id_section": 1, "kind_structure": "RC"}
    return make_element(element, id_node_bottom=bottom, id_node_top=top, **defaults | attributes)


def make_girder(id_, start, end, *children, element="StbGirder", **attributes):
    defaults = {"id": id_, "name": "G1", "id_section": 1, "kind_structure": "RC"}
    return make_element(element, *children, id_node_start=start, id_node_end=end, **defaults | attributes)


NODES = {1: (0, 0, 0), 2: (6000, 0, 0), 3: (0, 0, 3500), 4: (6000, 0, 3500)}
COLUMNS = (make_column(1, 1, 3), make_column(2, 2, 4))
PORTAL = (*COLUMNS, make_girder(3, 3, 4))
STOREYS = (make_element("StbStory", id=1, name="1F", height=0), make_element("StbStory", id=2, name="2F", height=3500))


def make_model(
    *sections, members=PORTAL, nodes=None, storeys=STOREYS, common=(), fc="FC24", version="2.0.2", trailing_elements=()
):
    """Return the XML of a model, by default a 6 m by 3.5 m portal frame along X.

    The default column and girder sections (ID 1) are added unless ``sections`` has them. In ``nodes``, a mapping of
    other attributes may follow the coordinates.
    """
    for default_section in (make_column_section(), make_girder_section()):
        if not any(section.startswith(default_section.partition(" name")[0]) for section in sections):
            sections += (default_section,)
    points = [
        make_element("StbNode", id=id_, X=x, Y=y, Z=z, **dict(*attributes))
        for id_, (x, y, z, *attributes) in (NODES | (nodes or {})).items()
    ]
    return make_element(
        "ST_BRIDGE",
        make_element("StbCommon", *common, strength_concrete=fc),
        make_element(
            "StbModel",
            make_element("StbNodes", *points),
            make_element("StbStories", *storeys),
            make_element("StbMembers", *(make_element(member[1:].split()[0] + "s", member) for member in members)),
            make_element("StbSections", *sections),
        ),
        *trailing_elements,
        version=version,
        xmlns="https://www.building-smart.or.jp/dl",
    )


def get_span(member):
    """Return the clear length of ``member``, or (clear length, shear span) if it has a shear span."""
    lengths = [
        float(member.data[key].removesuffix(" mm")) for key in ("clear_length", "shear_span") if key in member.data
    ]
    return lengths[0] if len(lengths) == 1 else tuple(lengths)


class ModelDirectory:
    """A temporary directory for writing and reading a model and an optional load table."""

    def __init__(self, path):
        self.path = path

    def write_file(self, content, name="model.stb"):
        path = self.path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read_model(self, content, loads=None, **assume):
        table = self.write_file(loads, "loads.csv") if loads else None
        return read_input_files([self.write_file(content)], ReadOptions(loads=table, assume=assume))

    def read_members(self, content, loads=None, **assume):
        """Return the raw members of the model ``content`` by name, asserting that there are no errors."""
        read_result = self.read_model(content, loads, **assume)
        assert not read_result.errors
        return {member.data["name"]: member for member in read_result.members}

    def read_errors(self, content, loads=None, **assume):
        return [str(error) for error in self.read_model(content, loads, **assume).errors]


def list_skip_messages(read_result):
    """Return the notices of a model, and the reason and name of each of its unchecked inputs."""
    unchecked = [f"{item.message}: {item.member}" for item in read_result.unchecked_inputs]
    return [*(notice.message for notice in read_result.notices), *unchecked]
