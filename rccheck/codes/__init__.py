"""Design codes. Each is a subpackage that defines ``NAMES`` in ``__init__`` and ``CODE`` in ``code``."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import cast

lazy from rccheck.codes.base import DesignCode
lazy from rccheck.model.base import match_choice
lazy from rccheck.model.member import NOMINAL


def get_code_packages() -> dict[str, str]:
    """Map each code name and alias to its package. A code's canonical name precedes its aliases."""
    return _discover_code_packages(tuple(__path__))


@cache
def _discover_code_packages(directories: tuple[str, ...]) -> dict[str, str]:
    packages = [f"{__name__}.{module_info.name}" for module_info in iter_modules(directories) if module_info.ispkg]
    return {name: package for package in packages for name in getattr(import_module(package), "NAMES", ())}


def get_code(name: str, member_type: str | None = None) -> DesignCode:
    """Return the code ``name`` as it applies to ``member_type``, whose checks are then registered."""
    package = get_code_packages()[name]
    code = cast("DesignCode", import_module(f"{package}.code").CODE)
    if member_type not in code.separate_types:
        return code
    return cast("DesignCode", import_module(f"{package}.{member_type}.code").CODE)


def resolve_code_name(text: str) -> str:
    """Return the canonical name of the code ``text``, or ``nominal``. Raise ``ValueError`` if it is unknown."""
    name = match_choice(text, (*get_code_packages(), NOMINAL), "code")
    return name if name == NOMINAL else get_code(name).name


def get_all_codes() -> list[DesignCode]:
    return [get_code(name) for name in {package: name for name, package in get_code_packages().items()}.values()]
