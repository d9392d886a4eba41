import os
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
