"""The force table of each frame program: its headers, signs and case names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from rccheck.core.messages import Message

FORCE_COLUMNS = ("p", "v2", "v3", "t", "m2", "m3")
"""The forces by their names in ETABS, whose axes and signs every layout is converted to."""
FRAME_KINDS = ("beam", "column", "brace", "pier", "spandrel", "frame")

COMBINATION, DESIGN_COMBINATION, UNFACTORED, UNKNOWN = "combination", "combination-part", "linearstatic", ""
"""Case types. A case of unknown type is a load only if ``--case`` names it."""


@dataclass(frozen=True, eq=False, kw_only=True)
class ForceLayout:
    headers: Mapping[str, str]
    """Accepted headers of each column, in the form of ``normalize_header`` and in order of preference.

    The location of a row is a ``station`` (a distance), a ``location`` (an end of a pier), a ``node`` or a ``part``.
    """
    signature: tuple[str, ...]
    """The header row has this layout if it has one of the words of each item."""
    force_names: tuple[str, ...]
    """The program's names for ``FORCE_COLUMNS``."""
    convention: Message
    """The statement of the signs, for the report."""
    signs: tuple[int, ...] = (1, 1, 1, 1, 1, 1)
    """The factors that convert ``FORCE_COLUMNS`` to positive tension and sagging."""
    case_type: str = COMBINATION
    """The type of a case whose name matches none of ``case_patterns``, in a table with no column of types."""
    case_patterns: tuple[tuple[str, str], ...] = ()
    """Patterns of case names, each with its type. The groups are ``case``, then optionally ``max`` or ``min``."""
    is_csi: bool = False
    """Whether stations span the clear length, labels have kinds, and the left and right of a section are known."""
    has_end_forces: bool = False
    """Whether the signs reverse at the second node, and a blank member, case or node repeats the one above."""
    point_kind: str = ""
    """``joint`` or ``cut`` if the table gives forces at one point instead of along a frame."""
    has_compound_key: bool = False
    """Whether the ``label`` column holds the member, the node and the case, separated by slashes."""


def _name_forces(*headers: str) -> dict[str, str]:
    return dict(zip(FORCE_COLUMNS, headers, strict=True))


_CSI_HEADERS = {
    "label": " ".join((*FRAME_KINDS, "label", "piername", "spandrelname")),
    "story": "story storey storyname",
    "unique": "uniquename",
    "case": "outputcase loadcasecombo loadcase load",
    "type": "casetype",
    "step": "steptype",
    "number": "stepnumber stepnum steplabel",
    "station": "station loc",
    "location": "location",
    "element": "element frameelem",
    **_name_forces(*FORCE_COLUMNS),
}
_CSI_SIGNATURE = ("v2", "m3", "station location", " ".join(FRAME_KINDS))
_CSI_BOUND = r"(?P<case>.+?)\s+(?:(?P<max>max)|(?P<min>min))"

CSI = ForceLayout(
    headers=_CSI_HEADERS,
    signature=(*_CSI_SIGNATURE, "outputcase loadcasecombo"),
    force_names=("P", "V2", "V3", "T", "M2", "M3"),
    convention=Message("read as ETABS or SAP2000 forces: a positive P is tension, and a positive M3 is sagging"),
    case_type=UNKNOWN,
    case_patterns=((_CSI_BOUND, UNKNOWN),),
    is_csi=True,
)
CSI_DESIGN = replace(
    CSI,
    headers=_CSI_HEADERS | {"case": f"combo {_CSI_HEADERS['case']}"},
    signature=(*_CSI_SIGNATURE, "combo"),
    case_type=DESIGN_COMBINATION,
    case_patterns=((_CSI_BOUND, DESIGN_COMBINATION),),
)
MIDAS = ForceLayout(
    headers={"label": "elem", "case": "load", "part": "part"}
    | _name_forces("axial", "shearz", "sheary", "torsion", "momentz", "momenty"),
    signature=("elem", "load", "part", "momenty"),
    force_names=("Axial", "Shear-z", "Shear-y", "Torsion", "Moment-z", "Moment-y"),
    convention=Message(
        "read as midas Gen forces: a positive Axial is tension, and a positive Moment-y is sagging. V is Shear-z"
    ),
    case_patterns=(
        (r"(?P<case>.+\((?:ST|RS|MV|TH)(?::\w+)?\))", UNFACTORED),
        (r"(?P<case>.+?)\s*\((?:CB\w?:)?(?:(?P<max>max)|(?P<min>min))\)", COMBINATION),
        (r"(?P<case>.+\((?:CB\w?:)?all\))(?P<max>)", COMBINATION),
    ),
)
STAAD_OUTPUT = ForceLayout(
    headers={"label": "member beam", "case": "load lc", "node": "jt node"}
    | _name_forces("axial axialforce fx", "sheary fy", "shearz fz", "torsion mx", "momy momenty my", "momz momentz mz"),
    signature=("member", "load", "jt", "momz"),
    force_names=("Fx", "Fy", "Fz", "Mx", "My", "Mz"),
    convention=Message(
        "read as STAAD end forces: a positive Fx and Mz are compression and hogging at a member's first node, and "
        "tension and sagging at its second. V is Fy"
    ),
    signs=(-1, 1, 1, 1, 1, -1),
    has_end_forces=True,
)
STAAD_TABLE = replace(STAAD_OUTPUT, signature=("beam", "lc", "node", "mz momentz"))
_ROBOT_KEY = "membernodecase barnodecase barranócaso barranocaso"
ROBOT = ForceLayout(
    headers=dict.fromkeys(("label", "node", "case"), _ROBOT_KEY) | _name_forces("fx", "fz", "fy", "mx", "mz", "my"),
    signature=(_ROBOT_KEY, "my"),
    force_names=("FX", "FZ", "FY", "MX", "MZ", "MY"),
    convention=Message("read as Robot forces: a positive FX is compression, and a positive MY is sagging. V is FZ"),
    signs=(-1, 1, 1, 1, 1, 1),
    case_type=UNKNOWN,
    case_patterns=(
        (r"(?P<case>.+?)\s*\(C\).*", COMBINATION),
        (r"(?P<case>\d.*)", UNFACTORED),
        (r"(?P<case>.+)(?:(?P<max>\+)|(?P<min>-))", UNKNOWN),
    ),
    has_compound_key=True,
)
SAF = ForceLayout(
    headers={"label": "member", "unique": "memberrib", "station": "sectionat"}
    | {"case": "loadcase loadcombination", "combination": "loadcombination"}
    | _name_forces("n", "vz", "vy", "mx", "mz", "my"),
    signature=("member", "loadcase loadcombination", "sectionat", "my"),
    force_names=("N", "Vz", "Vy", "Mx", "Mz", "My"),
    convention=Message("read as SAF forces: a positive N is tension, and a positive My is sagging. V is Vz"),
    case_type=UNFACTORED,
)
LAYOUTS = (CSI, CSI_DESIGN, MIDAS, STAAD_OUTPUT, STAAD_TABLE, ROBOT, SAF)
