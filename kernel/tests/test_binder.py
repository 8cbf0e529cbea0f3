"""Binder's configuration, as repo2docker reads it."""

import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import repo2docker
from session import BINDER_HEAP, ROOT


def test_repo2docker_plans_the_build_as_an_ordinary_user(tmp_path: Path) -> None:
    shutil.copytree(ROOT / "binder", tmp_path / "binder")
    options = ["--no-build", "--user-id=1000", "--user-name=jovyan"]
    command = [sys.executable, "-m", "repo2docker", *options, str(tmp_path)]
    dockerfile = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    before, _, after = dockerfile.partition("RUN ./binder/postBuild")
    assert "openjdk-17-jdk-headless" in before
    assert before.rpartition("\nUSER ")[2].startswith("${NB_USER}")
    assert "binder/start" in after


def test_start_sizes_the_heap_and_runs_the_server() -> None:
    env = {name: value for name, value in os.environ.items() if name != "EVOBOOK_JVM_OPTS"}
    command = [str(ROOT / "binder" / "start"), "printenv", "EVOBOOK_JVM_OPTS"]
    assert BINDER_HEAP in subprocess.check_output(command, env=env, text=True).split()


@pytest.mark.parametrize(("limit", "threads"), [("1.0", "1"), ("0.5", "1"), ("4", "4")])
def test_start_holds_the_threads_to_the_limit_on_cpus(limit: str, threads: str) -> None:
    command = [str(ROOT / "binder" / "start"), "printenv", "OMP_NUM_THREADS"]
    env = {"PATH": os.environ["PATH"], "CPU_LIMIT": limit}
    assert subprocess.check_output(command, env=env, text=True).strip() == threads


def test_the_install_leaves_the_jupyter_of_the_base_image_alone() -> None:
    """The image's notebook package accepts only the JupyterLab that it came with."""
    locks = Path(repo2docker.__file__).parent / "buildpacks" / "conda"
    python = (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-")
    image = (locks / f"environment.py-{python}-linux-64.lock").read_text()
    packages = set(re.findall(r"/([\w-]+?)-\d[^/]*$", image, re.MULTILINE))
    assert {"jupyterlab", "notebook", "nbclient", "nbconvert-core"} <= packages
    assert re.search(r"pip install [^\n]* \.\n", (ROOT / "binder" / "postBuild").read_text())
    always = [need for need in importlib.metadata.requires("evobook") or [] if "extra" not in need]
    assert always and not {need.partition("=")[0] for need in always} & packages
