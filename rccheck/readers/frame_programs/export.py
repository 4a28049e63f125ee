"""Combined data from the export files of one model."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from rccheck.core.diagnostics import InputDiagnostic, InputError, Notice, SourceLocation
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, STRESS, QuantityType
from rccheck.readers.frame_programs.connectivity import Connectivity
from rccheck.readers.frame_programs.force_tables import ExportForces
from rccheck.readers.frame_programs.forces import END_NAMES, ExportFrame
from rccheck.readers.frame_programs.splitting import iter_export_tables
from rccheck.readers.frame_programs.table_types import Cells, ExportTableType, normalize_header
from rccheck.readers.frame_programs.tables import ExportTable, NumberedRows
from rccheck.readers.source import Source

_METAL_SHAPE = re.compile(r"steel|coldformed|alumin|joist|buckling")
_THIN_WALLED_SHAPE = re.compile(r"wideflange|tube|pipe|channel|(?<!rect)angle")
"""Shapes that SAP2000 allows in any material."""
_STEEL_MATERIAL = re.compile(r".*(?:steel|alumin).*|(?:a(?:36|53|50[01]|572|913|992)|(?:s|q|fe|ss|sn|sm|stkr?)\d{3}).*")
_STEEL_DESIGNATION = re.compile(r"(?:w|hp|2?l)\d+x\d.*|(?:hss|[rsc]hs|ip[en]|he[abm]?|up[en]|u[bc])\d.*")
_NO_SECTION = ("", "none", "na")


@dataclass
class ExportSection:
    name: str
    shape: str = ""
    """Normalized shape name, such as ``concreterectangular``."""
    material: str = ""
    depth: float | None = None
    width: float | None = None
    design_type: str = ""
    """``beam`` or ``column`` if the export specifies the reinforcement type."""
    length: float | None = None
    """The height of a pier, or the span of a spandrel."""

    @property
    def is_circular(self) -> bool:
        return self.shape in ("circle", "concretecircle")

    @property
    def is_rectangular(self) -> bool:
        return self.shape in ("rectangular", "concreterectangular")


class SectionAssignment(NamedTuple):
    story: str
    label: str
    unique: str
    section: str
    use: str
    """Normalized design type, such as ``beam``."""


def _add_names(names: set[str], table: ExportTable, rows: NumberedRows) -> None:
    names |= {table.get_text(cells, "name") for _, cells in rows} - {""}


class ModelExport:
    """Parsed tables of one model. The constructor raises InputError if a required table is unreadable."""

    def __init__(
        self, sources: Sequence[Source], *, with_forces: bool = True, point_kinds: frozenset[str] = frozenset()
    ) -> None:
        self._point_kinds = point_kinds
        self.files = [source.name for source in sources]
        self.forces = ExportForces()
        self.assignments: dict[tuple[str, str, str], SectionAssignment] = {}
        self.sections: dict[str, ExportSection] = {}
        self.concrete_strengths: dict[str, float | None] = {}
        """fc by material name."""
        self.lightweight_materials: set[str] = set()
        self.case_names: set[str] = set()
        self.cases: dict[str, dict[str, float | None]] = defaultdict(dict)
        """Load patterns and their scale factors, by static case name."""
        self.patterns: dict[str, str] = {}
        """Load pattern type by pattern name."""
        self.combinations: dict[str, set[str]] = {}
        """The names of the cases and combinations that each combination includes."""
        self.envelopes: set[str] = set()
        """The names of the combinations of type Envelope."""
        self.section_cuts: set[str] = set()
        self.piers: dict[tuple[str, str, str], ExportSection] = {}
        """Pier and spandrel sections by (kind, story, label), with the dimensions of the smaller end."""
        self.storey_heights: dict[str, float | None] = {}
        self.connectivity = Connectivity()
        self.notices: dict[Notice, None] = {}
        self._section_conflicts: list[tuple[str, str, SourceLocation]] = []
        """Pairs of different sections assigned to one frame, with the location of the second."""
        readers: dict[ExportTableType, Callable[[ExportTable, NumberedRows], None]] = {
            ExportTableType.FORCES: self._read_forces,
            ExportTableType.ASSIGNMENTS: self._read_assignments,
            ExportTableType.SECTIONS: self._read_sections,
            ExportTableType.CONCRETE: self._read_concrete,
            ExportTableType.CASES: self._read_cases,
            ExportTableType.PATTERNS: self._read_patterns,
            ExportTableType.CASE_NAMES: partial(_add_names, self.case_names),
            ExportTableType.COMBINATIONS: self._read_combinations,
            ExportTableType.SECTION_CUTS: self._read_section_cuts,
            ExportTableType.REACTIONS: self._read_reactions,
            ExportTableType.PIERS: self._read_piers,
            ExportTableType.STOREYS: self._read_storeys,
            ExportTableType.FRAME_ENDS: self.connectivity.read_frame_ends,
            ExportTableType.POINTS: self.connectivity.read_points,
            ExportTableType.LOCAL_AXES: self.connectivity.read_angles,
        }
        for source in sources:
            for table, rows in iter_export_tables(source, self.notices.setdefault):
                if with_forces or table.table_type is not ExportTableType.FORCES:
                    readers[table.table_type](table, rows)
        self.forces.distribute_rows()
        for earlier, later, location in self._section_conflicts:
            # A steel frame may have an auto-select list in one table and the selected section in another.
            concrete_flags = self.is_concrete(earlier), self.is_concrete(later)
            if True in concrete_flags or False not in concrete_flags:
                message = f"another table gives this frame the section '{earlier}': export one model"
                raise InputError([InputDiagnostic(location, None, message)])
        self._by_label = {(assignment.story, assignment.label): assignment for assignment in self.assignments.values()}
        self._by_unique = {
            assignment.unique: assignment for assignment in self.assignments.values() if assignment.unique
        }

    def get_assignment(self, frame: ExportFrame) -> SectionAssignment | None:
        if frame.kind in END_NAMES or not frame.layout.is_csi:
            return None
        exact = self.assignments.get((frame.story, frame.label, frame.unique_name))
        return exact or self._by_label.get((frame.story, frame.label)) or self._by_unique.get(frame.unique_name)

    @property
    def has_seismic_case(self) -> bool:
        """Whether the export defines a seismic load pattern, or has the results of a response spectrum."""
        has_pattern = any(normalize_header(kind).startswith(("seismic", "quake")) for kind in self.patterns.values())
        return has_pattern or any("respspec" in step.type or "responsespec" in step.type for step in self.forces.steps)

    def has_definition(self, name: str) -> bool:
        """Return whether the export defines a case, pattern or combination called ``name``."""
        return any(name in names for names in (self.cases, self.case_names, self.patterns, self.combinations))

    def get_pier_section(self, frame: ExportFrame) -> ExportSection | None:
        """Return the section of a pier or spandrel, or None."""
        return self.piers.get((frame.kind, frame.story, frame.label))

    def is_concrete(self, name: str) -> bool | None:
        """Return whether the section ``name`` is concrete, or None if the export does not specify it."""
        section = self.sections.get(name) or ExportSection(name)
        if section.material in self.concrete_strengths or section.shape.startswith("concrete"):
            return True
        has_material = normalize_header(section.material) not in (*_NO_SECTION, "varies")
        if (has_material and self.concrete_strengths) or _METAL_SHAPE.search(section.shape):
            return False
        if has_material:
            is_steel = bool(_STEEL_MATERIAL.fullmatch(normalize_header(section.material)))
        else:
            is_steel = "wideflange" in section.shape or bool(_STEEL_DESIGNATION.fullmatch(normalize_header(name)))
        return False if is_steel and _THIN_WALLED_SHAPE.search(section.shape) else None

    def _read_quantity(
        self, table: ExportTable, cells: Cells, column: str, quantity_type: QuantityType | None
    ) -> float | None:
        """Return the value of ``column`` in ``cells`` in N and mm, or None if it is empty or unreadable.

        An unreadable value adds a notice instead of an error, because only the force tables are required.
        """
        try:
            return table.parse_quantity(cells, column, quantity_type)
        except ValueError:
            message = Message(
                "{header} in '{title}' is ignored where it has no number or no known unit",
                header=table.header.cells[table.columns[column]],
                title=table.title,
            )
            self.notices[Notice(message, table.origin.file)] = None
            return None

    def _get_or_create_section(self, name: str) -> ExportSection:
        return self.sections.setdefault(name, ExportSection(name))

    def _read_forces(self, table: ExportTable, rows: NumberedRows) -> None:
        self.forces.add_rows(table, rows)
        self.notices[Notice(table.layout.convention, table.origin.file)] = None

    def _read_reactions(self, table: ExportTable, rows: NumberedRows) -> None:
        if "joint" in self._point_kinds:
            self._read_forces(table, rows)

    def _read_section_cuts(self, table: ExportTable, rows: NumberedRows) -> None:
        """Read the design forces of section cuts. Analysis forces are in unknown axes, so only their names are read."""
        if "cut" in self._point_kinds and "v2" in table.columns:
            self._read_forces(table, rows)
        else:
            self.section_cuts |= {name for _, cells in rows if (name := table.get_text(cells, "label"))}

    def _read_assignments(self, table: ExportTable, rows: NumberedRows) -> None:
        self.connectivity.read_angles(table, rows)
        if "section" not in table.columns:
            return
        for row_number, cells in rows:
            story, label, unique, name, design_type = (
                table.get_text(cells, column) for column in SectionAssignment._fields
            )
            if normalize_header(name) in _NO_SECTION:
                continue
            earlier = self.assignments.get((story, label, unique))
            if earlier and earlier.section != name:
                self._section_conflicts.append((earlier.section, name, table.locate_cell(row_number, cells, "section")))
            design_type = normalize_header(design_type) or (earlier.use if earlier else "")
            self.assignments[story, label, unique] = SectionAssignment(story, label, unique, name, design_type)
            section = self._get_or_create_section(name)
            section.shape = section.shape or normalize_header(table.get_text(cells, "shape"))

    def _read_sections(self, table: ExportTable, rows: NumberedRows) -> None:
        table.require_columns("name")
        title_shape = re.search("concrete.*", normalize_header(table.title))
        for _, cells in rows:
            if not (name := table.get_text(cells, "name")):
                continue
            section = self._get_or_create_section(name)
            shape = title_shape[0] if title_shape else normalize_header(table.get_text(cells, "shape"))
            section.shape = shape or section.shape
            section.material = table.get_text(cells, "material") or section.material
            section.depth = self._read_quantity(table, cells, "depth", LENGTH) or section.depth
            section.width = self._read_quantity(table, cells, "width", LENGTH) or section.width
            flagged = (key for key in ("column", "beam") if normalize_header(table.get_text(cells, key)) == "yes")
            section.design_type = next(flagged, normalize_header(table.get_text(cells, "use")) or section.design_type)

    def _read_concrete(self, table: ExportTable, rows: NumberedRows) -> None:
        for _, cells in rows:
            if name := table.get_text(cells, "name"):
                self.concrete_strengths[name] = self._read_quantity(table, cells, "fc", STRESS)
                if normalize_header(table.get_text(cells, "light")) in ("yes", "true"):
                    self.lightweight_materials.add(name)

    def _read_cases(self, table: ExportTable, rows: NumberedRows) -> None:
        name, seen = "", set()
        for _, cells in rows:
            name, pattern = table.get_text(cells, "name") or name, table.get_text(cells, "pattern")
            factor = self._read_quantity(table, cells, "factor", None)
            self.cases[name][pattern] = None if (name, pattern) in seen else factor
            seen.add((name, pattern))

    def _read_combinations(self, table: ExportTable, rows: NumberedRows) -> None:
        name = ""
        for _, cells in rows:
            if name := table.get_text(cells, "name") or name:
                cases = self.combinations.setdefault(name, set())
                if normalize_header(table.get_text(cells, "type")) == "envelope":
                    self.envelopes.add(name)
                if self._read_quantity(table, cells, "factor", None) != 0:
                    cases.add(table.get_text(cells, "case"))

    def _read_piers(self, table: ExportTable, rows: NumberedRows) -> None:
        def read_minimum_dimension(cells: Cells, dimension: str) -> float | None:
            sizes = (self._read_quantity(table, cells, column, LENGTH) for column in (dimension, f"far {dimension}"))
            return min(filter(None, sizes), default=None)

        kind = next(kind for kind in END_NAMES if kind in normalize_header(table.title))
        for _, cells in rows:
            story, label = table.get_text(cells, "story"), table.get_text(cells, "label")
            length, bottom, top = (
                self._read_quantity(table, cells, key, LENGTH) for key in ("length", "bottom", "top")
            )
            self.piers[kind, story, label] = ExportSection(
                label,
                "",
                table.get_text(cells, "material"),
                read_minimum_dimension(cells, "depth"),
                read_minimum_dimension(cells, "width"),
                length=length if bottom is None or top is None else abs(top - bottom),
            )

    def _read_storeys(self, table: ExportTable, rows: NumberedRows) -> None:
        for _, cells in rows:
            self.storey_heights[table.get_text(cells, "name")] = self._read_quantity(table, cells, "height", LENGTH)

    def _read_patterns(self, table: ExportTable, rows: NumberedRows) -> None:
        self.patterns |= {table.get_text(cells, "name"): table.get_text(cells, "type") for _, cells in rows}
