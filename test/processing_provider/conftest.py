import pytest


@pytest.fixture(autouse=True)
def _with_plugin(plugin):
    """Every test in this folder runs algorithms."""
