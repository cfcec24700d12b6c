import os
import shutil
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def site():
    """The folder of the built book."""
    folder = Path(__file__).parents[1] / "_build/html"
    assert folder.exists(), "run make book first"
    return folder


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])
