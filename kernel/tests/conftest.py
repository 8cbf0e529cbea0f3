import os
from collections.abc import Iterator

import pytest
from session import Session, start

os.environ.update(DJL_OFFLINE="true", OPT_OUT_TRACKING="true")


@pytest.fixture(scope="session")
def kernel(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Session]:
    """One kernel for all tests that need no fresh one: each declares the names that it uses."""
    with start(tmp_path_factory.mktemp("kernel")) as session:
        yield session
