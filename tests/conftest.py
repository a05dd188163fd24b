import os
import tempfile

import pytest
import support
from hypothesis import HealthCheck, settings

settings.register_profile(
    "colc", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("colc")


def pytest_configure(config):
    """Give the run a build cache of its own. The workers of pytest-xdist inherit it."""
    if not hasattr(config, "workerinput"):
        scratch = tempfile.TemporaryDirectory(prefix="colc-tests-")
        config.add_cleanup(scratch.cleanup)
        os.environ["COLC_CACHE"] = os.path.join(scratch.name, "cache")
        # Tests start hundreds of processes, each of which would compile colc again.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@pytest.fixture(scope="session")
def corpus():
    """The folder of other people's programs and grammars that COLC_CORPUS names."""
    if support.CORPUS is None:
        pytest.skip("COLC_CORPUS names no folder")
    return support.CORPUS
