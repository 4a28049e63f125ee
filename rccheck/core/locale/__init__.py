"""Selection of the report language. Each translation is a gettext catalogue in a subdirectory of this package."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
lazy from gettext import GNUTranslations

from rccheck.core.messages import ACTIVE_CATALOGUE, ENGLISH

DOMAIN = "rccheck"
LOCALE_DIRECTORY = Path(__file__).parent


def list_languages() -> list[str]:
    return [ENGLISH, *sorted(path.parents[1].name for path in LOCALE_DIRECTORY.glob(f"*/LC_MESSAGES/{DOMAIN}.mo"))]


@contextmanager
def use_language(language: str) -> Iterator[None]:
    """Make ``translate`` use ``language`` inside the ``with`` block, regardless of the system locale."""
    catalogue = None
    if language != ENGLISH:
        with (LOCALE_DIRECTORY / language / "LC_MESSAGES" / f"{DOMAIN}.mo").open("rb") as file:
            catalogue = GNUTranslations(file)
    token = ACTIVE_CATALOGUE.set(catalogue)
    try:
        yield
    finally:
        ACTIVE_CATALOGUE.reset(token)
