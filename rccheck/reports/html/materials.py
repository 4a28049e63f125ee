"""The distinct materials of a run, which the report lists once."""

from collections import Counter
from typing import NamedTuple

from pydantic import BaseModel

from rccheck.codes.base import AllowableStress
from rccheck.model.materials import Concrete, Steel
from rccheck.reports.html.inputs import InputValue, iter_input_groups
from rccheck.reports.overview import ListedMember
lazy from rccheck.pipeline.design_codes import get_member_code

KeyedInputs = list[tuple[str, list[InputValue]]]


class MaterialEntry(NamedTuple):
    name: str
    is_steel: bool
    values: list[InputValue]
    members: set[int]
    """The members that are checked by strength, and so use ``values``."""
    allowable_stresses: dict[AllowableStress, None]


class MaterialTable:
    """The distinct concretes and steels, named by grade or strength and numbered if names collide."""

    def __init__(self) -> None:
        self._entries: dict[tuple[tuple[str, str], ...], MaterialEntry] = {}
        self._base_name_counts: Counter[str] = Counter()
        self._definitions: dict[object, tuple[KeyedInputs, list[MaterialEntry]]] = {}

    def register_member(self, listed: ListedMember) -> KeyedInputs:
        """Record the materials of ``listed``. Return its explicit inputs, in which each material is its name."""
        if (key := listed.definition_key) not in self._definitions:
            self._definitions[key] = self._collect_inputs(listed)
        inputs, entries = self._definitions[key]
        for entry in entries:
            entry.members.add(listed.number)
        return inputs

    def _collect_inputs(self, listed: ListedMember) -> tuple[KeyedInputs, list[MaterialEntry]]:
        iter_stresses = get_member_code(listed.member).iter_allowable_stresses if listed.member.code else None
        values_by_path: dict[str, list[InputValue]] = {}
        models: dict[str, BaseModel] = {}
        entries = []
        for path, model, values in iter_input_groups(listed.member, "", listed.system):
            models[path] = model
            if isinstance(model, Concrete | Steel):
                (parent_path, _, key), entry = path.rpartition("."), self._get_entry(model, values)
                values_by_path.setdefault(parent_path, []).append(InputValue(key, entry.name, is_default=False))
                if stresses := iter_stresses and dict.fromkeys(iter_stresses(model, models[parent_path])):
                    entry.allowable_stresses.update(stresses)
                else:
                    entries.append(entry)
            elif path != "code":
                values_by_path[path] = [value for value in values if not value.is_default and value.key != "units"]
        return [(path, values) for path, values in values_by_path.items() if values], entries

    def _get_entry(self, model: Concrete | Steel, values: list[InputValue]) -> MaterialEntry:
        key = tuple((value.key, value.text) for value in values)
        if key not in self._entries:
            base_name = values[0].text
            self._base_name_counts[base_name] += 1
            count = self._base_name_counts[base_name]
            name = base_name if count == 1 else f"{base_name} ({count})"
            self._entries[key] = MaterialEntry(name, isinstance(model, Steel), values, set(), {})
        return self._entries[key]

    def list_entries(self) -> list[MaterialEntry]:
        return sorted(self._entries.values(), key=lambda entry: (entry.is_steel, entry.name))
