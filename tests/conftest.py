from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from rccheck import codes

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_directory():
    """The directory of reference data next to the checkout, which is not part of the project."""
    directory = Path(__file__).resolve().parents[2] / "shared"
    if not (directory / "labdata").is_dir():
        pytest.skip("the reference data is not beside this checkout")
    return directory


@pytest.fixture
def toy_code(monkeypatch):
    """A toy design code, registered by adding its directory to the ``codes`` package path."""
    monkeypatch.setattr(codes, "__path__", [*codes.__path__, str(Path(__file__).parent / "extension_points" / "codes")])
