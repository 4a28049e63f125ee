"""The ``project`` mapping of a member file, which fills a report's title block."""

from typing import Any

from rccheck.core.diagnostics import InputDiagnostic
from rccheck.core.normalization import normalize_key, suggest_name
from rccheck.readers.keys import find_key, get_value
from rccheck.readers.source import FileContents
from rccheck.readers.yaml.locations import YamlLocator

PROJECT_KEYS = {
    "name": "The project's name.",
    "number": "The project's number.",
    "client": "The client.",
    "prepared_by": "The engineer who prepared the calculation.",
    "checked_by": "The engineer who checked it.",
    "date": "The date of issue.",
    "revision": "The revision.",
}
"""The description of each key."""


def has_project(root: Any) -> bool:
    """Return whether the document ``root`` is only a title block, and not another program's configuration."""
    project = get_value(root, "project") if isinstance(root, dict) and len(root) == 1 else None
    return isinstance(project, dict) and bool(project) and set(map(normalize_key, project)) <= PROJECT_KEYS.keys()


def add_project(root: dict[str, Any], locate: YamlLocator, contents: FileContents) -> None:
    project_key = find_key(root, "project") or "project"
    project = root.get(project_key) or {}
    if not isinstance(project, dict):
        message = f"expected a mapping of {', '.join(PROJECT_KEYS)}"
        contents.errors.append(InputDiagnostic(locate((project_key,)), project_key, message))
        return
    for key, value in project.items():
        if normalize_key(key) not in PROJECT_KEYS:
            suggestion = suggest_name(key, PROJECT_KEYS)
            hint = f"did you mean '{suggestion}'?" if suggestion else f"expected one of {', '.join(PROJECT_KEYS)}"
            message = f"unknown key; {hint}"
        elif isinstance(value, dict | list):
            message = "expected text: put it in quotes"
        else:
            contents.project += [(normalize_key(key), value.strip())] if value and value.strip() else []
            continue
        contents.errors.append(InputDiagnostic(locate((project_key, key), key=True), f"{project_key}.{key}", message))
