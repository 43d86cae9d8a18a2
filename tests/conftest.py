import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture
def reference_data():
    folder = os.environ.get("ALPHALOC_REFERENCE_DATA")
    if not folder:
        pytest.skip("ALPHALOC_REFERENCE_DATA does not name a folder of public recordings")
    return Path(folder)


@pytest.fixture
def browser():
    """A Playwright page in the system's Chromium, offline. A script error in it fails the test."""
    from playwright.sync_api import sync_playwright

    program = shutil.which("google-chrome") or shutil.which("chromium")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not installed")
    errors = []
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program)
        page = chromium.new_page(offline=True, viewport={"width": 1366, "height": 768})
        page.on("pageerror", lambda error: errors.append(error))
        yield page
        chromium.close()
    assert not errors
