"""Validation of a raw member, producing a model or input errors with source locations."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from pydantic import ValidationError

from rccheck.core.diagnostics import InputDiagnostic, InputError, KeyPath, format_key_path
from rccheck.core.messages import Message
from rccheck.core.normalization import is_dash, normalize_key, normalize_name, suggest_typo_correction
from rccheck.core.number_parsing import is_unitless, split_dimensions
from rccheck.core.units import UnitSystem
from rccheck.members import TYPES, get_member_type
from rccheck.model.action_coverage import (
    find_action_name_gaps,
    find_missing_shear_gaps,
    find_short_term_action_gaps,
    find_station_gaps,
)
from rccheck.model.ambiguities import MIN_SPAN_DEPTH_RATIOS, find_ambiguities
from rccheck.model.base import (
    ChoiceParser,
    FieldValidationError,
    MultipleValidationError,
    ScalarParser,
    StrictModel,
    Text,
    raise_validation_errors,
)
from rccheck.model.force_table import NO_LOADS, ForceTable
from rccheck.model.linked_values import LinkedValue
from rccheck.model.loads import AXIAL_KEYS, LoadInput
from rccheck.model.member import (
    FORMAT_VERSION,
    NOMINAL,
    UNIT_SYSTEM_PARSER,
    CodeOptions,
    Compression,
    CoverageGap,
    InputAmbiguity,
    Member,
    MemberProvenance,
)
from rccheck.model.presets import collect_preset_warnings
from rccheck.model.quantity import CountParser
from rccheck.model.validation_errors import convert_validation_error
from rccheck.readers.keys import find_key
from rccheck.readers.raw_member import RawMember
lazy from rccheck.pipeline import design_codes
lazy from rccheck.pipeline.catalogue import find_unmatched_waivers


class _MemberDefinition(NamedTuple):
    """A validated member apart from its name and loads, which the members that have the same keys share."""

    member: Member
    preset_warnings: list[Message]
    ambiguities: tuple[InputAmbiguity, ...]
    coverage_gaps: tuple[CoverageGap, ...]


class _LoadList(StrictModel):
    """The keys that are validated for each member separately."""

    name: Text = ""
    loads: tuple[LoadInput, ...] = ()


class MemberBuilder:
    """Validator of raw members, which validates what several have in common only once.

    ``compression`` is the sign of a compressive N in the run's load table, and the default for members that do not
    specify it.
    """

    def __init__(self, compression: Compression = "positive") -> None:
        self._compression = compression
        self._definitions: dict[str, _MemberDefinition] = {}

    def try_build_member(self, raw: RawMember) -> Member | InputError:
        try:
            return self.build_member(raw)
        except InputError as error:
            return InputError(error.problems)

    def build_member(self, raw: RawMember) -> Member:
        """Validate ``raw`` and return the member. Raise ``InputError`` with every error found."""
        try:
            return self._build_member(raw)
        except FieldValidationError as error:
            errors = error.errors if isinstance(error, MultipleValidationError) else [error]
            raise _build_input_error(raw, list(errors)) from None

    def _build_member(self, raw: RawMember) -> Member:
        own_data = {key: value for key, value in raw.data.items() if normalize_name(key) in _LoadList.model_fields}
        data = {key: value for key, value in raw.data.items() if key not in own_data}
        errors: list[FieldValidationError] = []
        if definition := self._definitions.get(definition_key := repr(data)):
            units = definition.member.units
        else:
            model, units = _resolve_model_and_units(data)
            if definition := _validate_definition(model, units, data, errors):
                self._definitions[definition_key] = definition
        own_values = _validate_model(_LoadList, own_data, units, errors)
        raise_validation_errors(errors)
        assert definition
        assert own_values
        member, exported_loads = definition.member, raw.extract_loads()
        input_loads = self._normalize_axial_signs(member, ForceTable.from_inputs(own_values.loads), raw)
        coverage_gaps = [*find_action_name_gaps(input_loads), *find_short_term_action_gaps(input_loads)]
        input_loads = member.validate_loads(ForceTable.concatenate([input_loads, exported_loads]))
        loads, actions = input_loads.assign_unique_names(), NO_LOADS
        if member.code:
            actions = loads.select_rows(loads.is_action)
            coverage_gaps += (*find_station_gaps(input_loads), *find_missing_shear_gaps(actions))
            loads = design_codes.build_load_combinations(member, input_loads, loads)
        linked_values = raw.linked_values
        needs_gravity_shear = member.type == "beam" and getattr(member.code, "system", None)
        if needs_gravity_shear and (gravity_shear := raw.extract_gravity_shear()) is not None:
            linked_values = linked_values | {LinkedValue.GRAVITY_SHEAR: gravity_shear}
        loads = replace(loads, linked_values=linked_values) if linked_values else loads
        member = member.model_copy(update={"name": own_values.name.strip() or raw.default_name, "loads": loads})
        member._provenance = MemberProvenance(
            raw.locate(()),
            (*raw.assumptions, *definition.preset_warnings),
            (
                *definition.ambiguities,
                *member.find_load_ambiguities(),
                *(InputAmbiguity(reason, "unchecked") for reason in raw.unreadable_parts),
            ),
            raw.storey,
            actions,
            bool(exported_loads),
            definition_key,
            (*coverage_gaps, *definition.coverage_gaps, *raw.coverage_gaps, *self._iter_sign_conflicts(member, raw)),
            placement=raw.placement,
            uncombined_loads=self.build_member(raw.uncombined).loads if raw.uncombined else NO_LOADS,
            span_peak_loads=self.build_member(raw.span_peak).loads if raw.span_peak else NO_LOADS,
            has_seismic_case=raw.has_seismic_case,
            lacks_factored_loads=_lacks_factored_loads(member, raw),
        )
        return member

    def _get_compression(self, member: Member) -> Compression:
        return member.compression if "compression" in member.model_fields_set else self._compression

    def _iter_sign_conflicts(self, member: Member, raw: RawMember) -> Iterator[CoverageGap]:
        for sign, title in raw.sign_statements:
            if sign != self._get_compression(member) and member.loads.is_nonzero("N").any():
                message = Message(
                    "the title '{text}' contradicts the sign of N that is in use: give --compression {sign}, or "
                    "correct the title",
                    text=title,
                    sign=sign,
                )
                yield CoverageGap("input", message)

    def _normalize_axial_signs(self, member: Member, loads: ForceTable, raw: RawMember) -> ForceTable:
        """Return the typed ``loads`` of ``member`` with compression positive."""
        compression = self._get_compression(member)
        if (
            compression != self._compression
            and raw.global_load_count
            and any(loads.is_nonzero(key)[-raw.global_load_count :].any() for key in AXIAL_KEYS)
        ):
            message = (
                f"the member has compression {compression}, but the run's load table is read with compression "
                f"{self._compression}: add --compression {compression} if that holds for the table too, or make the "
                "signs agree"
            )
            raise FieldValidationError(message, "compression")
        return loads if compression == "positive" else loads.negate_axial_forces()


def _lacks_factored_loads(member: Member, raw: RawMember) -> bool:
    """Return whether ``member`` has only service loads, which come from ``--loads`` or have a shear or torsion.

    Service checks take only N and M, so a member file with only those forces is a serviceability check. The service
    loads of a footing size its base.
    """
    loads = member.loads
    if member.type == "footing" or raw.has_unselected_cases or not (loads and loads.get_labels("service").all()):
        return False
    return bool(raw.global_load_count) or any(loads.is_nonzero(key).any() for key in ("V", "V_cross", "T"))


def build_member(raw: RawMember, compression: Compression = "positive") -> Member:
    return MemberBuilder(compression).build_member(raw)


def _validate_model[Model: StrictModel](
    model: type[Model], data: dict[str, Any], units: str, errors: list[FieldValidationError]
) -> Model | None:
    """Return ``data`` as a ``model``, or append its errors to ``errors`` and return None."""
    try:
        return model.model_validate(data, context={"units": units})
    except ValidationError as error:
        errors += convert_validation_error(error, model)
        return None


def _validate_definition(
    model: type[Member], units: str, data: dict[str, Any], errors: list[FieldValidationError]
) -> _MemberDefinition | None:
    """Validate ``data``, which has no name or loads. If it is invalid, append to ``errors`` and return None.

    The ``code`` entry is validated separately, because the model of its options depends on the code's name.
    """
    code_key = find_key(data, "code")
    code_entry = data[code_key] if code_key else None
    is_nominal = isinstance(code_entry, str) and normalize_name(code_entry) == NOMINAL
    code, code_errors = (None, []) if code_entry is None or is_nominal else _validate_code(code_entry, {"units": units})
    errors += code_errors
    member = _validate_model(model, {key: value for key, value in data.items() if key != code_key}, units, errors)
    errors += find_unmatched_waivers(member.waive) if member and member.waive else ()
    if member is None or errors:
        return None
    member = member.model_copy(update={"code": code, "loads": NO_LOADS} if code else {"loads": NO_LOADS})
    member._is_nominal = is_nominal
    unitless_keys = [
        normalize_name(key)
        for key, value in data.items()
        if normalize_name(key) in MIN_SPAN_DEPTH_RATIOS and is_unitless(str(value))
    ]
    findings = find_ambiguities(member, unitless_keys)
    return _MemberDefinition(
        member,
        collect_preset_warnings(member),
        tuple(item for item in findings if isinstance(item, InputAmbiguity)),
        tuple(item for item in findings if isinstance(item, CoverageGap)),
    )


def _validate_code(code_entry: Any, context: dict[str, Any]) -> tuple[CodeOptions | None, list[FieldValidationError]]:
    try:
        code, options = design_codes.parse_code_entry(code_entry)
    except FieldValidationError as field_error:
        return None, [field_error]
    try:
        return code.options.model_validate(options, context=context), []
    except ValidationError as error:
        return None, [
            FieldValidationError(str(diagnostic), "code", *diagnostic.path, is_key_error=diagnostic.is_key_error)
            for diagnostic in convert_validation_error(error, code.options)
        ]


def expand_shorthands(data: dict[str, Any]) -> dict[str, Any]:
    """Return a copy of the member ``data`` with shorthands expanded, so that nested keys can be edited.

    String values of ``section`` and ``concrete``, such as ``400×700`` and ``Fc24``, become mappings, and a dash becomes
    None.
    """
    expanded: dict[str, Any] = {}
    for key, value in data.items():
        if isinstance(value, dict):
            value = expand_shorthands(value)
        elif normalize_name(key) == "section" and isinstance(value, str) and (dimensions := split_dimensions(value)):
            value = dict(zip(("b", "D"), dimensions, strict=True))
        elif normalize_name(key) == "plan" and isinstance(value, str) and (dimensions := split_dimensions(value)):
            value = dict(zip(("width", "length"), dimensions, strict=True))
        elif normalize_name(key) == "concrete" and isinstance(value, str):
            value = {"fc": value}
        expanded[key] = None if is_dash(value) and normalize_name(key) != "name" else value
    return expanded


def _restore_key_aliases(data: Any, path: KeyPath) -> KeyPath:
    """Return ``path`` with the key aliases that ``data`` uses, such as ``inner`` for ``bottom``."""
    if not path:
        return ()
    key = path[0]
    if isinstance(key, int):
        child = data[key] if isinstance(data, list) and key < len(data) else None
    elif isinstance(data, dict) and (source_key := key if key in data else find_key(data, normalize_key(key))):
        key, child = key if normalize_name(source_key) == normalize_name(key) else source_key, data[source_key]
    else:
        child = None
    return key, *_restore_key_aliases(child, path[1:])


def _build_input_error(raw: RawMember, diagnostics: list[FieldValidationError]) -> InputError:
    errors = []
    for error in diagnostics:
        path, message = error.path, str(error)
        location = raw.locate(path, key=error.is_key_error)
        if location.cell and message.startswith("unknown key"):
            message = message.replace("unknown key", "unknown key (start a header with # to make it a comment)")
        errors.append(InputDiagnostic(location, format_key_path(_restore_key_aliases(raw.data, path)) or None, message))
    return InputError(errors)


def _resolve_model_and_units(data: dict[str, Any]) -> tuple[type[Member], UnitSystem]:
    """Return the model class and unit system, from the ``version``, ``type`` and ``units`` keys of ``data``."""
    entries = {normalize_name(key): value for key, value in data.items() if value is not None}

    def parse_key(key: str, parser: ScalarParser, default: Any) -> Any:
        try:
            return parser.validate_value(entries[key], None) if key in entries else default
        except FieldValidationError as error:
            raise FieldValidationError(str(error), key) from None

    if (version := parse_key("version", CountParser(), FORMAT_VERSION)) > FORMAT_VERSION:
        raise FieldValidationError(
            f"the file has format {version}, and this release reads up to {FORMAT_VERSION}: upgrade rccheck", "version"
        )
    if "type" not in entries:
        if misspelt_key := suggest_typo_correction("type", data):
            raise FieldValidationError("unknown key; did you mean 'type'?", misspelt_key)
        raise FieldValidationError(f"is missing; expected one of {', '.join(TYPES)}", "type")
    member_type = get_member_type(parse_key("type", ChoiceParser("type", TYPES.keys), None))
    return member_type.model, parse_key("units", UNIT_SYSTEM_PARSER, "SI")
