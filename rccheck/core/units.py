"""Quantity types and unit conversion. All internal values are in N, mm and MPa."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

lazy from rccheck.core.columns import RowValues, defer_call

UnitSystem = Literal["SI", "kgf", "US"]
UNIT_SYSTEMS: tuple[UnitSystem, ...] = ("SI", "kgf", "US")

KGF = 9.80665
"""Newtons in a kilogram-force."""
KGF_PER_CM2 = KGF / 100
INCH = 25.4
_POUND = 4.4482216152605
_FOOT = 12 * INCH


class QuantityType(NamedTuple):
    """A type of physical quantity and its supported units."""

    name: str
    base_unit: str
    """The unit used in calculations."""
    unit_factors: Mapping[str, float]
    """The factor that converts each supported unit to ``base_unit``."""
    default_units: Mapping[UnitSystem, str]
    """The unit assumed for an input number that has no unit, by unit system. Check results use the SI entry."""
    result_scale: float | None = 1.0
    """The divisor that converts a value from ``base_unit`` to the unit of check results.

    It is None for a formula-specific unit, whose values are omitted from a result's ``values``.
    """

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle by name, so that identity comparison still works on values from a worker process."""
        return _get_quantity_type, (self.name,)

    def get_unit(self, system: UnitSystem = "SI") -> str:
        return self.default_units.get(system, self.base_unit)

    def convert_to(self, system: UnitSystem, value: float) -> float:
        """Convert ``value`` from base units to the default unit of ``system``."""
        return value / self.unit_factors.get(self.get_unit(system), 1.0)

    def format_quantity(self, value: float, system: UnitSystem = "SI") -> str:
        """Format ``value``, given in base units, with its unit: ``1,250 mm``, ``0.35%``."""
        if type(value) is not float and isinstance(value, RowValues):
            return defer_call(self.format_quantity, value, system)
        if self is RATIO:
            return f"{format_number(100 * value)}%"
        unit = self.get_unit(system)
        return f"{format_number(self.convert_to(system, value))}{'' if unit in ('', '%') else ' '}{unit}"


_QUANTITY_TYPES_BY_NAME: dict[str, QuantityType] = {}


def _get_quantity_type(name: str) -> QuantityType:
    return _QUANTITY_TYPES_BY_NAME.get(name) or make_formula_unit(name)


def _register_quantity_type(name: str, unit_factors: Mapping[str, float], si: str, kgf: str, us: str) -> QuantityType:
    _QUANTITY_TYPES_BY_NAME[name] = QuantityType(
        name, next(iter(unit_factors)), unit_factors, {"SI": si, "kgf": kgf, "US": us}, unit_factors[si]
    )
    return _QUANTITY_TYPES_BY_NAME[name]


def make_formula_unit(unit: str) -> QuantityType:
    """Return a quantity type for the ``unit`` in which a formula is published, such as kgf/cm²."""
    return QuantityType(unit, unit, {}, {}, None)


_LENGTH_FACTORS = {"mm": 1.0, "m": 1e3, "cm": 10.0, "in": INCH, "ft": _FOOT}
_FORCE_FACTORS = {"N": 1.0, "kN": 1e3, "MN": 1e6, "kgf": KGF, "tf": 1e3 * KGF, "lbf": _POUND, "kip": 1e3 * _POUND}
_STRESS_FACTORS = {
    "MPa": 1.0,
    "N/mm²": 1.0,
    "kgf/cm²": KGF_PER_CM2,
    "psi": _POUND / INCH**2,
    "ksi": 1e3 * _POUND / INCH**2,
    "GPa": 1e3,
    "kN/mm²": 1e3,
    "kgf/mm²": KGF,
    "tf/cm²": 1e3 * KGF_PER_CM2,
    "kPa": 1e-3,
    "kN/m²": 1e-3,
    "Pa": 1e-6,
}

LENGTH = _register_quantity_type("length", _LENGTH_FACTORS, "mm", "cm", "in")
AREA = _register_quantity_type(
    "area", {f"{unit}²": factor**2 for unit, factor in _LENGTH_FACTORS.items()}, "mm²", "cm²", "in²"
)
STRESS = _register_quantity_type("stress", _STRESS_FACTORS, "MPa", "kgf/cm²", "psi")
PRESSURE = _register_quantity_type(
    "pressure",
    _STRESS_FACTORS | {"tf/m²": 1e-3 * KGF, "psf": _POUND / _FOOT**2, "ksf": 1e3 * _POUND / _FOOT**2},
    "kPa",
    "tf/m²",
    "psf",
)
FORCE = _register_quantity_type("force", _FORCE_FACTORS, "kN", "tf", "kip")
MOMENT = _register_quantity_type(
    "moment",
    {f"{force}·{arm}": a * b for force, a in _FORCE_FACTORS.items() for arm, b in _LENGTH_FACTORS.items()},
    "kN·m",
    "tf·m",
    "kip·ft",
)
CURVATURE = _register_quantity_type(
    "curvature", {f"1/{unit}": 1 / factor for unit, factor in _LENGTH_FACTORS.items()}, "1/mm", "1/cm", "1/in"
)
ANGLE = _register_quantity_type("angle", {"deg": 1.0, "°": 1.0, "rad": 57.29577951308232}, "deg", "deg", "deg")
RATIO = _register_quantity_type("ratio", {"": 1.0, "%": 0.01, "‰": 0.001, "rad": 1.0}, "", "", "")
"""A fraction that is displayed in percent, such as a reinforcement ratio, strain or drift."""
NUMBER = _register_quantity_type("plain number", {"": 1.0}, "", "", "")

INPUT_QUANTITY_TYPES = (LENGTH, AREA, STRESS, PRESSURE, FORCE, MOMENT, ANGLE, RATIO)


def format_number(value: float, digits: int = 4) -> str:
    """Format ``value`` to ``digits`` significant digits.

    A value below 1e12 with at least ``digits`` integer digits is formatted as an integer with thousands separators.
    """
    return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e12 else f"{value + 0.0:.{digits}g}"
