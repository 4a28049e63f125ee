"""The definition of each check ID: what it measures, whichever code or method implements it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache

from rccheck.core.units import FORCE, LENGTH, MOMENT, NUMBER, PRESSURE, RATIO, STRESS, QuantityType


class Category(Enum):
    STRENGTH = auto()
    STABILITY = auto()
    SERVICEABILITY = auto()
    DETAILING = auto()
    DUCTILITY = auto()
    COVERAGE = auto()
    """Input that no other check accounts for."""


class Scope(Enum):
    """What a check is evaluated for."""

    FACTORED_LOAD = auto()
    SERVICE_LOAD = auto()
    ANY_LOAD = auto()
    MEMBER = auto()


@dataclass(frozen=True, eq=False)
class CheckDefinition:
    id: str
    category: Category
    quantity_type: QuantityType
    """The quantity type of the demand and capacity. Human-readable reports show ``RATIO`` in percent."""
    options_key: str
    """The key, under ``checks`` in the member file, of this check's options."""
    demand_key: str | None = None
    """The ``Load`` field that is the demand, such as ``V``; None if the check calculates its own demand."""
    scope: Scope = Scope.FACTORED_LOAD
    lists_capacity: bool = True
    """Whether the capacity for ``demand_key`` is listed as information for a member without demands."""

    @property
    def checks_service_loads(self) -> bool:
        return self.scope in (Scope.SERVICE_LOAD, Scope.ANY_LOAD)

    def accepts_load(self, is_service: bool) -> bool:
        return self.scope is Scope.ANY_LOAD or is_service is (self.scope is Scope.SERVICE_LOAD)

    def define_cross_check(self) -> CheckDefinition:
        """Return the definition of the same check in the plane of b."""
        demand_key = self.demand_key and f"{self.demand_key}_cross"
        return replace(self, id=f"{self.id}.cross", demand_key=demand_key, lists_capacity=False)

    def define_biaxial_check(self) -> CheckDefinition:
        """Return the definition of the check of both planes together, whose demand is a utilization."""
        return replace(self, id=f"{self.id}.biaxial", quantity_type=NUMBER, demand_key=None)


@cache
def define_coverage_check(name: str) -> CheckDefinition:
    return CheckDefinition(f"coverage.{name}", Category.COVERAGE, NUMBER, "coverage", scope=Scope.MEMBER)


def define_detailing_check(name: str) -> CheckDefinition:
    return CheckDefinition(f"detailing.{name}", Category.DETAILING, NUMBER, "detailing", scope=Scope.MEMBER)


SHEAR = CheckDefinition("shear", Category.STRENGTH, FORCE, "shear", "V")
SHEAR_CROSS, SHEAR_BIAXIAL = SHEAR.define_cross_check(), SHEAR.define_biaxial_check()
SHEAR_SAFETY = CheckDefinition("shear.safety", Category.STRENGTH, FORCE, "shear", "V")
SHEAR_SAFETY_CROSS, SHEAR_SAFETY_BIAXIAL = SHEAR_SAFETY.define_cross_check(), SHEAR_SAFETY.define_biaxial_check()
SHEAR_MARGIN = CheckDefinition("shear.margin", Category.DUCTILITY, FORCE, "shear")
SHEAR_MARGIN_CROSS = SHEAR_MARGIN.define_cross_check()
BOND = CheckDefinition("bond", Category.STRENGTH, FORCE, "bond", "V", lists_capacity=False)
BOND_CROSS = BOND.define_cross_check()
TORSION = CheckDefinition("torsion", Category.STRENGTH, MOMENT, "torsion", "T", lists_capacity=False)
UNCOVERED_TORSION = replace(TORSION, id="coverage.torsion", category=Category.COVERAGE)
SIZE_EFFECT = replace(SHEAR, id="shear.size_effect", lists_capacity=False)
END_SUPPORT = CheckDefinition("end_support", Category.STRENGTH, FORCE, "shear")
CONCRETE_STRENGTH = CheckDefinition("material.concrete", Category.DETAILING, STRESS, "material", scope=Scope.MEMBER)

AXIAL = CheckDefinition("section.axial", Category.STRENGTH, FORCE, "section", "N")
FLEXURE = CheckDefinition("section.flexure", Category.STRENGTH, MOMENT, "section", "M")
FLEXURE_CROSS, FLEXURE_BIAXIAL = FLEXURE.define_cross_check(), FLEXURE.define_biaxial_check()
SECOND_ORDER = CheckDefinition("section.second_order", Category.STABILITY, MOMENT, "section")
SECOND_ORDER_CROSS, SECOND_ORDER_BIAXIAL = SECOND_ORDER.define_cross_check(), SECOND_ORDER.define_biaxial_check()
STABILITY = CheckDefinition("section.stability", Category.STABILITY, NUMBER, "section")
STABILITY_CROSS = STABILITY.define_cross_check()

DUCTILITY = CheckDefinition("ductility", Category.DUCTILITY, NUMBER, "ductility", "ductility")
CURVATURE_DUCTILITY = CheckDefinition(
    "section.curvature_ductility", Category.DUCTILITY, NUMBER, "section", "curvature_ductility"
)
DRIFT = CheckDefinition("section.drift", Category.DUCTILITY, RATIO, "section", "drift")
RANK = CheckDefinition("rank", Category.DUCTILITY, NUMBER, "rank", scope=Scope.MEMBER)
CRACK_WIDTH = CheckDefinition("crack_width", Category.SERVICEABILITY, LENGTH, "crack_width", scope=Scope.SERVICE_LOAD)

MIN_STEEL, MAX_STEEL = define_detailing_check("min_steel"), define_detailing_check("max_steel")
MIN_HOOPS, HOOP_SIZE = define_detailing_check("min_hoops"), define_detailing_check("hoop_size")
HOOP_SPACING, LEG_SPACING = define_detailing_check("hoop_spacing"), define_detailing_check("leg_spacing")
BAR_SPACING, COVER = define_detailing_check("bar_spacing"), define_detailing_check("cover")
MIN_SIZE, LATERAL_SUPPORT = define_detailing_check("min_size"), define_detailing_check("lateral_support")

DEFLECTION = CheckDefinition("deflection", Category.SERVICEABILITY, LENGTH, "deflection", scope=Scope.MEMBER)
STRESS_LIMIT = CheckDefinition(
    "stress_limit", Category.SERVICEABILITY, STRESS, "stress_limit", scope=Scope.SERVICE_LOAD
)
ANCHORAGE = CheckDefinition("anchorage", Category.DETAILING, LENGTH, "anchorage", scope=Scope.MEMBER)
LAP = replace(ANCHORAGE, id="anchorage.lap")
SKIN_BARS, CROSS_STEEL = define_detailing_check("skin_bars"), define_detailing_check("cross_steel")
SHEAR_BARS = define_detailing_check("shear_bars")
PUNCHING_SHEAR = CheckDefinition("punching.shear", Category.STRENGTH, STRESS, "punching", "V")
PUNCHING_MAXIMUM = CheckDefinition("punching.maximum", Category.STRENGTH, STRESS, "punching")
PUNCHING_OUTER = replace(PUNCHING_MAXIMUM, id="punching.outer")
PUNCHING_FLEXURE = CheckDefinition("punching.flexure", Category.STRENGTH, FORCE, "punching")
FOOTING_PRESSURE = CheckDefinition("footing.pressure", Category.STRENGTH, PRESSURE, "footing", scope=Scope.ANY_LOAD)
FOOTING_OVERTURNING = CheckDefinition(
    "footing.overturning", Category.STABILITY, MOMENT, "footing", scope=Scope.ANY_LOAD
)
FOOTING_BEARING = CheckDefinition("footing.bearing", Category.STRENGTH, FORCE, "footing", "N", lists_capacity=False)

WALL_SHEAR = CheckDefinition("wall.shear", Category.STRENGTH, FORCE, "wall", "V")
WALL_FLEXURE = CheckDefinition("wall.flexure", Category.STRENGTH, MOMENT, "wall", "M")
WALL_AXIAL = CheckDefinition("wall.axial", Category.STRENGTH, FORCE, "wall", "N")
WALL_SHEAR_CROSS = WALL_SHEAR.define_cross_check()
WALL_FLEXURE_CROSS, WALL_FLEXURE_BIAXIAL = WALL_FLEXURE.define_cross_check(), WALL_FLEXURE.define_biaxial_check()
MIN_HORIZONTAL_STEEL = define_detailing_check("min_horizontal_steel")
WALL_DRIFT = CheckDefinition("wall.drift", Category.DUCTILITY, RATIO, "wall", "drift", lists_capacity=False)
WALL_FRAME_SIZE = CheckDefinition("wall.frame_size", Category.DUCTILITY, NUMBER, "wall", scope=Scope.MEMBER)

JOINT_SHEAR = CheckDefinition("joint.shear", Category.STRENGTH, FORCE, "joint", scope=Scope.MEMBER)
JOINT_STRONG_COLUMN = CheckDefinition("joint.strong_column", Category.DUCTILITY, MOMENT, "joint", scope=Scope.MEMBER)
JOINT_ANCHORAGE = CheckDefinition("joint.anchorage", Category.DUCTILITY, LENGTH, "joint", scope=Scope.MEMBER)
JOINT_HOOPS = CheckDefinition("joint.hoops", Category.DUCTILITY, NUMBER, "joint", scope=Scope.MEMBER)


def _define_seismic_rule(name: str) -> CheckDefinition:
    return CheckDefinition(f"seismic.{name}", Category.DETAILING, NUMBER, "seismic", scope=Scope.MEMBER)


SEISMIC_SYSTEM = CheckDefinition("seismic.system", Category.COVERAGE, NUMBER, "seismic", scope=Scope.MEMBER)
SEISMIC_SHEAR = CheckDefinition("seismic.shear", Category.STRENGTH, FORCE, "seismic", scope=Scope.MEMBER)
SEISMIC_SHEAR_CROSS = SEISMIC_SHEAR.define_cross_check()
SEISMIC_DIAGONALS = CheckDefinition("seismic.diagonals", Category.STRENGTH, FORCE, "seismic", scope=Scope.MEMBER)
SEISMIC_CONFINEMENT, SEISMIC_BOUNDARY = _define_seismic_rule("confinement"), _define_seismic_rule("boundary")
SEISMIC_HOOP_SPACING, SEISMIC_AXIAL = _define_seismic_rule("hoop_spacing"), _define_seismic_rule("axial")
SEISMIC_STEEL_RATIO, SEISMIC_MOMENT_RATIO = _define_seismic_rule("steel_ratio"), _define_seismic_rule("moment_ratio")
SEISMIC_GEOMETRY, SEISMIC_MATERIALS = _define_seismic_rule("geometry"), _define_seismic_rule("materials")

KNEE_YIELD = CheckDefinition("knee_joint.yield", Category.STRENGTH, MOMENT, "knee_joint", "M")
KNEE_SPLITTING = CheckDefinition("knee_joint.splitting", Category.STRENGTH, MOMENT, "knee_joint", "M")
KNEE_LEG = CheckDefinition("knee_joint.leg", Category.STRENGTH, MOMENT, "knee_joint")
KNEE_CLOSING = CheckDefinition("knee_joint.closing", Category.STRENGTH, MOMENT, "knee_joint", "M")
KNEE_SHEAR = CheckDefinition("knee_joint.shear", Category.STRENGTH, FORCE, "knee_joint")
KNEE_HINGE = CheckDefinition("knee_joint.hinge", Category.DUCTILITY, MOMENT, "knee_joint", scope=Scope.MEMBER)

REQUIRED_CHECKS: Mapping[str, tuple[CheckDefinition, ...]] = {
    "beam": (SHEAR, SHEAR_CROSS, AXIAL, FLEXURE, FLEXURE_CROSS, FLEXURE_BIAXIAL),
    "column": (SHEAR, SHEAR_CROSS, AXIAL, FLEXURE, FLEXURE_CROSS, FLEXURE_BIAXIAL),
    "wall": (WALL_SHEAR, WALL_FLEXURE, WALL_AXIAL, WALL_SHEAR_CROSS, WALL_FLEXURE_CROSS, WALL_FLEXURE_BIAXIAL),
    "joint": (JOINT_SHEAR,),
    "slab": (SHEAR, SHEAR_CROSS, AXIAL, FLEXURE, FLEXURE_CROSS),
    "knee_joint": (FLEXURE, SHEAR),
}
"""The checks that every design code requires, by member type. A code also requires each check that it registers."""
