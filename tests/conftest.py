import os
from pathlib import Path

import pytest


@pytest.fixture
def reference_data():
    folder = os.environ.get("ALPHALOC_REFERENCE_DATA")
    if not folder:
        pytest.skip("ALPHALOC_REFERENCE_DATA does not name a folder of public recordings")
    return Path(folder)
