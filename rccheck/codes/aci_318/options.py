"""ACI 318-19 options and load combinations."""

from collections.abc import Iterator
from typing import Annotated, ClassVar, Literal, get_args

from pydantic import Field

from rccheck.codes.base import CombinationRule, SeismicCodeOptions
from rccheck.core.arithmetic import clamp
from rccheck.core.units import LENGTH, NUMBER
from rccheck.model.base import ChoiceParser, Flag
from rccheck.model.loads import ActionKind, Load
from rccheck.model.perimeter_rule import PerimeterRule
from rccheck.model.quantity import Length, QuantityParser, describe_units

SYMBOLS: dict[ActionKind, str] = {"dead": "D", "live": "L", "roof": "Lr", "snow": "S", "wind": "W", "seismic": "E"}
_DEFAULT_SUSTAINED_RATIO = 0.6
_ROOF_ACTIONS: tuple[ActionKind, ...] = ("roof", "snow")

AciSystem = Literal["ordinary", "intermediate", "special"]


class AciOptions(SeismicCodeOptions):
    """ACI 318-19."""

    perimeter_rule: ClassVar = PerimeterRule(0.5, "square", 0.5, "chamfered", opening_thicknesses=4)
    favourable_dead_factor: ClassVar = 0.9

    system: Annotated[AciSystem, ChoiceParser("seismic system", get_args(AciSystem))] | None = Field(
        None, description="The seismic force-resisting system, whose chapter 18 rules then apply whatever the loads."
    )
    overstrength: Annotated[float, QuantityParser(NUMBER, low=1, high=5)] = Field(
        3.0, description="Ω0, which limits the design shear of ordinary and intermediate columns; no unit."
    )
    sustained: Annotated[float, QuantityParser(NUMBER, "not negative", high=1)] | None = Field(
        None,
        description="βdns, the sustained fraction of a column's factored axial force, from 0 to 1; no unit. If absent, "
        "the dead actions' fraction of each combination, or 0.6 for a factored load.",
    )
    min_cover: Length | None = Field(
        None, description=f"The minimum clear cover, in place of the code's default, {describe_units(LENGTH)}."
    )
    half_live: Flag = Field(False, description="true uses 0.5 L in the combinations that allow it (5.3.3).")
    sds: Annotated[float, QuantityParser(NUMBER, "not negative", high=3)] = Field(
        0.0, description="SDS of ASCE 7, for the vertical seismic effect 0.2 SDS D; no unit."
    )
    redundancy: Annotated[float, QuantityParser(NUMBER, low=1, high=1.5)] = Field(
        1.0, description="ρ of ASCE 7, which multiplies the seismic actions: 1 or 1.3; no unit."
    )

    def calculate_sustained_ratio(self, load: Load) -> float:
        """Return βdns of the compressive ``load``."""
        if self.sustained is not None:
            return self.sustained
        if not load.is_combination:
            return _DEFAULT_SUSTAINED_RATIO
        return clamp(load.calculate_contribution("N", "dead") / load.N, 0.0, 1.0)


def iter_combination_rules(options: AciOptions) -> Iterator[CombinationRule]:
    """Yield the load combination rules of Table 5.3.1, with the seismic load effect of ASCE 7, 12.4.2.

    Each rule requires its leading variable action, because without that action the combination cannot govern.
    """
    live_factor = 0.5 if options.half_live else 1.0
    yield CombinationRule(((1.4, "dead"),))
    for roof in _ROOF_ACTIONS:
        yield CombinationRule(((1.2, "dead"), (1.6, "live"), (0.5, roof)), (roof,), ("live",))
    for roof in _ROOF_ACTIONS:
        yield CombinationRule(((1.2, "dead"), (1.6, roof), (live_factor, "live")), ("live",), (roof,))
        yield CombinationRule(((1.2, "dead"), (1.6, roof), (0.5, "wind")), ("wind",), (roof,))
    for roof in _ROOF_ACTIONS:
        yield CombinationRule(
            ((1.2, "dead"), (1, "wind"), (live_factor, "live"), (0.5, roof)), ("live", roof), ("wind",)
        )
    vertical_factor, seismic_factor = 0.2 * options.sds, options.redundancy
    yield CombinationRule(
        ((1.2 + vertical_factor, "dead"), (seismic_factor, "seismic"), (live_factor, "live"), (0.2, "snow")),
        ("live", "snow"),
        ("seismic",),
    )
    yield CombinationRule(((0.9, "dead"), (1, "wind")), required_actions=("wind",))
    yield CombinationRule(((0.9 - vertical_factor, "dead"), (seismic_factor, "seismic")), required_actions=("seismic",))
    for roof in _ROOF_ACTIONS:  # For deflection.
        yield CombinationRule(((1, "dead"), (1, "live"), (1, roof)), ("live", roof), is_service=True)
