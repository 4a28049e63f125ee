"""The base model of all member types, and the metadata recorded when a member is read."""

from collections.abc import Hashable, Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, NamedTuple

from pydantic import Field, PrivateAttr

from rccheck.core.diagnostics import KeyPath, Notice, SourceLocation, UncheckedInput, Waiver
from rccheck.core.messages import Message
from rccheck.core.units import LENGTH, UNIT_SYSTEMS, UnitSystem
from rccheck.model.base import ChoiceParser, FieldValidationError, StrictModel, Text, raise_validation_errors
from rccheck.model.design_options import DEFAULT_DESIGN_OPTIONS, DesignOptions
from rccheck.model.force_table import NO_LOADS, ForceTable, list_rows
from rccheck.model.loads import DEMAND_KEYS, LoadInput, Measured
from rccheck.model.materials import Concrete
from rccheck.model.options import Options
from rccheck.model.placement import Placement
from rccheck.model.quantity import Count, Span, describe_units
from rccheck.model.waivers import WaiverParser, Waivers

FORMAT_VERSION = 1
NOMINAL = "nominal"
"""The value of ``code`` that asks for unfactored strengths."""

Compression = Literal["positive", "negative"]
UNIT_SYSTEM_PARSER = ChoiceParser("system of units", UNIT_SYSTEMS)


_DEFAULT_OPTIONS = Options.model_construct()


if TYPE_CHECKING:
    type Loads = ForceTable
else:  # The field declares the input. ``pipeline.validation`` validates that separately, and stores a table.
    Loads = tuple[LoadInput, ...]


class InputAmbiguity(NamedTuple):
    """An input value that has more than one plausible interpretation."""

    message: str
    """The text that names the key, gives both interpretations, and shows an unambiguous form."""
    effect: Literal["unchecked", "notice"]
    """The effect on results that depend on the value. A notice leaves them unchanged."""
    alternative: tuple[KeyPath, object] | None = None
    """The key path of the ambiguous value, and its value under the other interpretation.

    If None, every result is assumed to depend on the ambiguity.
    """


class CoverageGap(NamedTuple):
    """Input that no check accounts for, or that contradicts itself. It is reported as an unchecked result."""

    cause: str
    """The end of the check ID, which is ``coverage.CAUSE``."""
    reason: Message
    """The text that names the input, and the key or flag that settles it."""
    check: str | None = None
    """The ID of the only check that the gap concerns. A run that leaves that check out has no such gap."""


class ReadSummary(NamedTuple):
    """What reading the input files reported that is not specific to one member."""

    notices: tuple[Notice, ...]
    unchecked_inputs: tuple[UncheckedInput, ...]
    waivers: tuple[Waiver, ...]


class MemberProvenance(NamedTuple):
    """A member's source location, and the assumptions made while reading it."""

    location: SourceLocation
    assumptions: tuple[str, ...] = ()
    ambiguities: tuple[InputAmbiguity, ...] = ()
    storey: str = ""
    """The name of the member's storey in a building model or an export; empty if unknown."""
    actions: ForceTable = NO_LOADS
    """The unfactored actions that the design code combined into the member's loads."""
    has_exported_loads: bool = False
    """Whether any load comes from an analysis program's export, to which the ``compression`` option does not apply."""
    definition_key: str = ""
    """A text that is equal for members that differ only in their names and loads; empty if unknown."""
    coverage_gaps: tuple[CoverageGap, ...] = ()
    uncombined_loads: ForceTable = NO_LOADS
    """The unfactored cases that no combination is shown to include."""
    span_peak_loads: ForceTable = NO_LOADS
    """An estimate of the peak moments that lie between an export's stations."""
    read_summary: ReadSummary | None = None
    """The summary of the ``rccheck.load`` call that read the member, which ``rccheck.check`` adds to its report.

    It is None for a member that was read in any other way.
    """
    has_seismic_case: bool = False
    """Whether the export that the loads come from defines a seismic load case."""
    lacks_factored_loads: bool = False
    """Whether the member has only service loads, although its input calls for strength checks."""
    placement: Placement | None = None
    """None for a typed member that no export instantiates."""

    def get_context_key(self) -> Hashable:
        """Return a key that is equal for members that can share a check context, or None."""
        flags = self.has_exported_loads, self.has_seismic_case
        return self.definition_key and (self.definition_key, self.ambiguities, flags)

    @property
    def notices(self) -> list[str]:
        """The messages of the ambiguities whose effect is ``notice``."""
        return [ambiguity.message for ambiguity in self.ambiguities if ambiguity.effect == "notice"]

    @property
    def warnings(self) -> tuple[str, ...]:
        """All assumption and ambiguity messages, for commands that produce no check results to attach them to."""
        return *self.assumptions, *(ambiguity.message for ambiguity in self.ambiguities)


class CodeOptions(StrictModel):
    """A design code by its name. Each code adds its own options."""

    name: Text = Field(description="The code.")


class Member(StrictModel):
    """A validated member, in N, mm and MPa, with compression positive."""

    demand_keys: ClassVar[tuple[str, ...]] = ()
    """The load keys for which this member type has a check."""

    version: Count = Field(FORMAT_VERSION, description="Version of the file format.")
    name: Text = Field("", description="The member's name. The file's stem if absent.")
    type: str
    units: Annotated[UnitSystem, UNIT_SYSTEM_PARSER] = Field(
        "SI",
        description=(
            "The units of unitless numbers. SI: mm, MPa, kN, kN·m. kgf: cm, kgf/cm², tf, tf·m. US: in, psi, kip, "
            "kip·ft."
        ),
    )
    compression: Annotated[Compression, ChoiceParser("sign", ("positive", "negative"))] = Field(
        "positive", description="The sign of a compressive N in this member's loads."
    )
    code: CodeOptions | None = Field(
        None, description="The design code: its name, or a mapping of its name and options. None if absent."
    )
    concrete: Concrete = Field(description="The concrete.")
    shear_span: Span | None = Field(
        None, description=f"From the critical section to the point of zero moment, {describe_units(LENGTH)}."
    )
    loads: Loads = Field((), description="Factored load cases, or the path of a CSV or xlsx table.")  # type: ignore[assignment]
    measured: Measured | None = Field(None, description="Test results, for `rccheck accuracy`.")
    waive: Annotated[Waivers, WaiverParser()] = Field(
        (), description="Check IDs or patterns, each with the reason that its failed or unchecked results are accepted."
    )
    design: DesignOptions = Field(
        default_factory=lambda: DEFAULT_DESIGN_OPTIONS, description="Options of `rccheck design`."
    )
    notes: Text | None = Field(None, description="Free text, printed on the calculation sheet.")

    _provenance: MemberProvenance = PrivateAttr(default_factory=lambda: MemberProvenance(SourceLocation("")))
    _is_nominal: bool = PrivateAttr(False)

    @property
    def is_nominal(self) -> bool:
        """Whether ``code`` was given as ``nominal``, which asks for unfactored strengths and leaves ``code`` None."""
        return self._is_nominal

    def get_check_options(self, key: str) -> Options:
        """Return the options under ``checks.<key>``, or the default options if the member has no such entry."""
        return getattr(getattr(self, "checks", None), key, None) or _DEFAULT_OPTIONS

    def get_code_exclusion_reason(self) -> Message | None:
        """Return the reason that no design code covers this member, or None if codes apply."""
        return None

    @property
    def variant(self) -> str | None:
        """The name of the member's subtype if that subtype has its own checks, otherwise None."""
        return None

    def find_type_ambiguities(self) -> Iterable[InputAmbiguity | CoverageGap]:
        """Return the ambiguities in keys that are specific to this member type."""
        return ()

    def find_load_ambiguities(self) -> Iterable[InputAmbiguity]:
        """Return the ambiguities that depend on the member's loads."""
        return ()

    def find_load_gaps(self) -> Iterable[CoverageGap]:
        """Return the contradictions between the member's keys and its loads."""
        return ()

    def iter_unused_key_notices(self, key: str, *, code_name: str) -> Iterator[InputAmbiguity]:
        """Yield a notice if ``key`` is set but ``code_name``, the only code that reads it, is not selected."""
        if getattr(self, key) and not (self.code and self.code.name == code_name):
            yield InputAmbiguity(Message("{key} is not used: only {code} reads it", key=key, code=code_name), "notice")

    def get_depth_and_area(self) -> tuple[float, float]:
        """Return the depth that governs the size effect (mm) and the gross area (mm²)."""
        raise NotImplementedError

    def validate_loads(self, loads: ForceTable) -> ForceTable:
        """Return ``loads`` as they are checked, or raise ``FieldValidationError`` if they do not suit the member."""
        if (is_action := loads.is_action).any():
            if not self.code:
                message = "an unfactored action needs a code to combine it: add code or --code, or give factored loads"
                raise FieldValidationError(message, "loads", list_rows(is_action)[0], "kind")
            message = "applies only to a combination, and a load with a kind is an action"
            raise_validation_errors(
                FieldValidationError(message, "loads", index, key)
                for key in ("duration", "service")
                for index in list_rows(is_action & loads.get_labels(key).astype(bool))
            )
        type_name = self.type.replace("_", " ")
        raise_validation_errors(
            FieldValidationError(
                f"a {type_name} has no check for {key}; it takes {', '.join(self.demand_keys) or 'no loads'}",
                "loads",
                index,
                key,
            )
            for key in DEMAND_KEYS
            if key not in self.demand_keys
            for index in list_rows(loads.has_demand(key))
        )
        return loads
