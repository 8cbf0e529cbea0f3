"""The tour and the tutorials of every released commit run on today's kernel."""

import re
import subprocess
from pathlib import Path

import pytest
from session import ROOT
from test_documents import run_notebook, run_page

RELEASED = re.sub("#.*", "", (ROOT / ".ci" / "released").read_text()).split()


def git(*arguments: str) -> str:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True, text=True)
    if done.returncode != 0:
        pytest.skip("needs a clone with the released commits", allow_module_level=True)
    return done.stdout


NOTEBOOKS = [
    (commit, name)
    for commit in RELEASED
    for name in git("ls-tree", "--name-only", f"{commit}:notebooks").split()
    if name.endswith(".ipynb")
]


@pytest.mark.parametrize("commit", RELEASED)
def test_released_tour(commit: str, tmp_path: Path) -> None:
    run_page(git("show", f"{commit}:docs/tour.md"), tmp_path)


@pytest.mark.parametrize(("commit", "name"), NOTEBOOKS)
def test_released_tutorial(
    commit: str, name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    folder = tmp_path / "released"
    folder.mkdir()
    git("archive", "--output", str(tmp_path / "released.tar"), f"{commit}:notebooks")
    subprocess.run(["tar", "-xf", tmp_path / "released.tar", "-C", folder], check=True)
    run_notebook(folder / name, tmp_path, monkeypatch)
