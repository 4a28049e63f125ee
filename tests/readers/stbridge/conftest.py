import pytest
from stb_models import ModelDirectory


@pytest.fixture
def model_directory(tmp_path):
    return ModelDirectory(tmp_path)
