from pathlib import Path

import pytest

from searough.climate.site_file import load_site

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    """The folder of real records beside the checkout."""
    if not SHARED_DATA.is_dir():
        pytest.skip("the real records are not at ../shared/data")
    return SHARED_DATA


@pytest.fixture(scope="session")
def real_record(shared_data):
    """Read a real record by name, once per test run."""
    from functools import cache

    from searough.records.read import read_record

    return cache(lambda name: read_record(shared_data / "records" / name))


@pytest.fixture(scope="session")
def north_sea():
    return load_site("northern-north-sea")
