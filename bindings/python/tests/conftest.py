import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def rpald():
    """The folder of results from the R package pald, which lies beside the checkout."""
    folder = Path(__file__).resolve().parents[4] / "shared/data/rpald"
    if not folder.is_dir():
        give_up = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        give_up(f"{folder} is absent")
    return folder
