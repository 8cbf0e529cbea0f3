"""Opens a notebook in the JupyterLab that ./lab starts, in headless Chromium."""

import os
import secrets
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import Page, sync_playwright
from session import PATIENCE, ROOT

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextmanager
def jupyterlab(folder: Path) -> Iterator[str]:
    """Serves the folder, and gives a URL with {} for the notebook's name."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    token = secrets.token_hex()
    options = [
        "--no-browser",
        f"--port={port}",
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.user_settings_dir={folder / '.settings'}",
        f"--LabApp.workspaces_dir={folder / '.workspaces'}",
        "--LabApp.expose_app_in_browser=True",
    ]
    server = subprocess.Popen([ROOT / "lab", *options], env={**os.environ, "JUPYTER_TOKEN": token})
    try:
        deadline = time.monotonic() + PATIENCE
        while not _listens(port):
            assert server.poll() is None and time.monotonic() < deadline
            time.sleep(0.2)
        yield f"http://127.0.0.1:{port}/lab/tree/{{}}?token={token}"
    finally:
        server.terminate()
        server.wait(PATIENCE)


def _listens(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def chromium() -> Iterator[Page]:
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        pytest.skip("needs chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        page = browser.new_page(viewport={"width": 1200, "height": 1500})
        page.set_default_timeout(PATIENCE * 1000)
        yield page
        browser.close()


def open_notebook(page: Page, url: str) -> None:
    page.goto(url)
    page.get_by_text("Evobook (Java) | Idle").wait_for()


def command(page: Page, name: str, **arguments: str) -> None:
    """Starts a command of JupyterLab's menus, without waiting for its end."""
    page.evaluate("([n, a]) => { window.jupyterapp.commands.execute(n, a); }", [name, arguments])
