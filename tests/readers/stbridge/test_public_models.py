"""Public ST-Bridge models, compared with the values read by the standard library's XML parser."""

import re
from xml.etree import ElementTree

import pytest
from stb_models import list_skip_messages
from support import run_rccheck

from rccheck.model.bars import JIS_SIZES
from rccheck.pipeline.batch import build_members
from rccheck.readers import ReadOptions, read_input_files

SAMPLE1, HOARYFOX = "stbdotnet_ver2_Sample1_v2.0.1.stb", "hoaryfox_RC_sample_v1.3.stb"
FILE_A, MINI = "diffchecker_FileA_v2.0.2_sjis.stb", "diffchecker_Mini210_FileA_v2.1.0.stb"
ASSUMPTIONS = {"cover": "40", "fc": "21", "hoops": "2-D10@200", "hoop_legs": "2"}


def parse_xml(path):
    text = path.read_bytes().decode("cp932" if path.name == FILE_A else "utf-8")
    return ElementTree.fromstring(re.sub(r'<\?xml.*?\?>| xmlns="[^"]*"', "", text))


@pytest.mark.parametrize("name", [SAMPLE1, HOARYFOX, FILE_A, MINI])
@pytest.mark.parametrize("assume", [{}, ASSUMPTIONS], ids=["without assumptions", "with assumptions"])
def test_every_member_is_checked_or_listed(shared_directory, name, assume):
    path = shared_directory / "stbridge" / name
    read_result = read_input_files([path], ReadOptions(assume=assume))
    members, errors = build_members(read_result)
    diagnostics = "\n".join(map(str, [*errors, *list_skip_messages(read_result)]))
    for element in parse_xml(path).iterfind("StbModel/StbMembers/*/*"):
        name_pattern = re.escape(f"/{element.get('name')}/{element.get('id')}") + r"\b"
        is_checked = any(re.search(name_pattern, member.name) for member in members)
        assert is_checked != bool(re.search(name_pattern, diagnostics))
        if assume and element.tag in ("StbColumn", "StbGirder", "StbBeam"):
            assert is_checked == (element.get("kind_structure") == "RC")
    assert bool(errors) == (not assume and name in (HOARYFOX, FILE_A))


def test_capacities_are_calculated_for_all_columns_and_girders_of_sample1(shared_directory):
    path = shared_directory / "stbridge" / SAMPLE1
    command_result = run_rccheck(path, "-f", "json", "--check", "shear", "--check", "section.flexure")
    assert {row["check"] for row in command_result.json["results"] if row["status"] != "info"} == {"coverage.model"}
    expected_ids = {element.get("id") for tag in ("StbColumn", "StbGirder") for element in parse_xml(path).iter(tag)}
    assert len(expected_ids) == 51
    for check in ("shear", "section.flexure"):
        results = [result for result in command_result.json["results"] if result["check"] == check]
        assert expected_ids <= {result["member"].split("/")[2] for result in results}
        assert all(result["capacity"] > 0 for result in results)
        assert check != "shear" or all(result["values"]["mode"] in ("flexure", "shear") for result in results)


def collect_section_attributes(root, tag, id_, position=None):
    """Return the attributes of a member's section and all of its descendants at ``position``."""
    member = root.find(f".//{tag}[@id='{id_}']")
    family = "Column" if tag == "StbColumn" else "Beam"
    section = root.find(f".//StbSec{family}_RC[@id='{member.get('id_section')}']")
    attributes = {}
    for element in section.iter():
        if element.get("pos") in (None, position):
            attributes |= element.attrib
    return attributes


@pytest.mark.parametrize(
    ("file", "name", "position", "keys", "length"),
    [
        # Expected length: the node distance minus the girder depth or half of each support width.
        (SAMPLE1, "1FL/1C1/1/X", None, "width_Y width_X D_main N_main_X_1st N_main_X_1st", 5000 - 800),
        (SAMPLE1, "2FL/2C2/4/Y", None, "width_X width_Y D_main N_main_Y_1st N_main_Y_1st", 4200 - 800),
        (SAMPLE1, "2FL/2G1/20/start", "START", "width depth D_main N_main_top_1st N_main_bottom_1st", 6000 - 400 - 350),
        (
            SAMPLE1,
            "2FL/2G1/20/centre",
            "CENTER",
            "width depth D_main N_main_top_1st N_main_bottom_1st",
            6000 - 400 - 350,
        ),
        (SAMPLE1, "1FL/1FG1/18", None, "width depth D_main N_main_top_1st N_main_bottom_1st", 6000 - 400 - 350),
        (FILE_A, "1FL/1FGY1/41", None, "width depth D_main N_main_top_1st N_main_bottom_1st", 4000),
        (HOARYFOX, "Z2/C1/1/Y", None, "DX DY D_reinforcement_main count_main_Y_1st count_main_Y_1st", 3000 - 600),
    ],
    ids=range(7),
)
def test_member_values_match_xml(shared_directory, file, name, position, keys, length):
    path = shared_directory / "stbridge" / file
    members, _ = build_members(read_input_files([path], ReadOptions(assume=ASSUMPTIONS)))
    member = next(candidate for candidate in members if candidate.name == name)
    tag = "StbColumn" if member.type == "column" else "StbGirder"
    xml = collect_section_attributes(parse_xml(path), tag, name.split("/")[2], position)

    def get_first_attribute(*names):
        return next(xml[name] for name in names if name in xml)

    b, depth, size, top, bottom = (xml[key] for key in keys.split())
    layout, hoops = member.layout, member.hoops.bars
    assert (layout.b, layout.D, member.clear_length) == (float(b), float(depth), length)
    assert [layout.get_tension_face(sign).at / JIS_SIZES[size][1] for sign in (-1, 1)] == pytest.approx(
        [int(top), int(bottom)]
    )
    if tag == "StbColumn":
        expected_count = int(get_first_attribute("N_main_total", "count_main_total"))
        assert sum(row.bars.count for row in layout.rows) == expected_count
    assert member.main_bars.steel.grade == get_first_attribute("strength_main", "strength_reinforcement_main")
    assert member.hoops.steel.grade == get_first_attribute(
        "strength_band", "strength_stirrup", "strength_reinforcement_band"
    )
    assert hoops.size == get_first_attribute("D_band", "D_stirrup", "D_reinforcement_band")
    assert hoops.spacing == float(get_first_attribute("pitch_band", "pitch_stirrup"))
    assert hoops.count == (int(get_first_attribute("N_band_direction_X", "N_stirrup", "count_band_dir_Y")) or 2)
    assert member.concrete.fc == (float(xml["strength_concrete"][2:]) or 21)
    cover = float(get_first_attribute("depth_cover_top", "depth_cover_start_X")) or 40
    assert layout.dt == pytest.approx(cover + hoops.diameter + JIS_SIZES[size][0] / 2)
