"""Binder's configuration, as repo2docker reads it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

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
