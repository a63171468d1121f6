import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path, monkeypatch):
    """Keep each test away from the user's own materials, settings and recovery files."""
    monkeypatch.setenv("CONSTRUCTAL_HOME", str(tmp_path / "home"))


def pytest_addoption(parser):
    parser.addoption("--share", metavar="K/N", help="run every Nth of the selected tests, starting from the Kth")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if share := config.getoption("--share"):
        start, step = map(int, share.split("/"))
        items[:] = items[start % step :: step]
