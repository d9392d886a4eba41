import os
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[3]


@pytest.fixture(scope="session")
def rpald():
    """The folder of results from the R package pald on small inputs of our own."""
    return CHECKOUT / "testdata/rpald"


@pytest.fixture(scope="session")
def shared_rpald():
    """The folder of its results on published data, which lies beside the checkout."""
    folder = CHECKOUT.parent / "shared/data/rpald"
    if not folder.is_dir():
        give_up = pytest.fail if os.environ.get("PALD_TEST_NEED_SHARED") == "1" else pytest.skip
        give_up(f"{folder} is absent")
    return folder


@pytest.fixture
def run(tmp_path):
    """Runs a script in a process of its own, and returns what that printed."""

    def run_script(script):
        command = [sys.executable, "-Wignore::DeprecationWarning", "-c", script]
        result = subprocess.run(
            command, capture_output=True, text=True, timeout=60, check=False, cwd=tmp_path
        )
        assert (result.returncode, result.stderr) == (0, "")
        return result.stdout

    return run_script
