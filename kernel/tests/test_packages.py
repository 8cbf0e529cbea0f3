"""Each way to install, from an empty folder outside the checkout and with no network."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from session import ROOT, assert_searches_live, start

WHEELS = Path(sys.prefix, "wheels")  # ./lab test puts JJava and the build back end here
OFFLINE = ["--quiet", "--no-index", f"--find-links={WHEELS}"]


def call(*command: str | Path, cwd: Path) -> subprocess.CompletedProcess[str]:
    result = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result


@pytest.fixture(scope="module")
def sources(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """A copy of the checkout, so that no build here disturbs the jars that other tests run."""
    copy = tmp_path_factory.mktemp("packages") / "the sources"
    unwanted = shutil.ignore_patterns(".git", ".venv", "target", "build", ".*_cache")
    shutil.copytree(ROOT, copy, ignore=unwanted)
    with (copy / ".mvn" / "maven.config").open("a") as config:
        config.write("\n--offline\n")
    return copy


def assert_installs(requirement: str, folder: Path) -> None:
    prefix = folder / "my environment [1]"
    call(sys.executable, "-m", "venv", "--without-pip", prefix, cwd=folder)
    pip = [sys.executable, "-m", "pip", "--python", str(prefix / "bin" / "python")]
    call(*pip, "install", *OFFLINE, requirement, cwd=folder)
    report = call(prefix / "bin" / "evobook", "doctor", cwd=folder).stdout
    assert re.search(f"Jars +{re.escape(str(prefix))}", report)
    with start(folder, prefix=prefix) as session:
        assert_searches_live(session)
    shutil.rmtree(prefix)


def test_wheel(sources: Path, tmp_path: Path) -> None:
    call(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--no-deps", sources, cwd=tmp_path)
    (wheel,) = tmp_path.glob("evobook-*.whl")
    assert re.fullmatch(r"evobook-[\d.]+-py3-none-(linux|macosx)_\w+\.whl", wheel.name)
    assert_installs(str(wheel), tmp_path)


def test_git_url(sources: Path, tmp_path: Path) -> None:
    if shutil.which("git") is None:
        pytest.skip("needs git")
    author = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    call("git", "init", cwd=sources)
    call("git", "add", "--all", cwd=sources)
    call("git", *author, "commit", "--no-gpg-sign", "--no-verify", "--message=All", cwd=sources)
    assert_installs(f"git+{sources.as_uri()}", tmp_path)


def private_repository(folder: Path) -> Path:
    """Links to all of Maven's cache but Evobook, so that an install leaves the cache alone."""
    cache = Path.home() / ".m2" / "repository"
    (folder / "dev").mkdir(parents=True)
    for entry in [*cache.iterdir(), *cache.glob("dev/*")]:
        if entry not in (cache / "dev", cache / "dev" / "evobook"):
            (folder / entry.relative_to(cache)).symlink_to(entry)
    return folder


def test_maven_project(sources: Path, tmp_path: Path) -> None:
    repository = private_repository(tmp_path / "repository")
    maven = ["mvn", "--batch-mode", "--quiet", f"-Dmaven.repo.local={repository}"]
    call(*maven, "-Dmaven.test.skip", "-pl", "library/report", "-am", "install", cwd=sources)
    for module, page in (("core", "problem/Problem"), ("report", "live/Live")):
        for kind, extension in (("sources", "java"), ("javadoc", "html")):
            (jar,) = repository.glob(f"dev/evobook/evobook-{module}/*/*-{kind}.jar")
            assert f"dev/evobook/{page}.{extension}" in zipfile.ZipFile(jar).namelist()

    project = shutil.copytree(Path(__file__).parent / "consumer", tmp_path / "my project")
    goals = ["compile", "dependency:build-classpath", "-Dmdep.outputFile=path.txt"]
    call(*maven, "--offline", *goals, cwd=project)
    path = (project / "path.txt").read_text()
    names = " ".join(Path(jar).name for jar in path.split(os.pathsep))
    assert not re.search("jupyter|jjava|jeromq|junit|assertj|jqwik|archunit|slf4j-nop|spark", names)
    result = call("java", "-cp", f"target/classes{os.pathsep}{path}", "Search", cwd=project)
    assert float(result.stdout) < 1e-6
    assert "step 200 of 200" in result.stderr
    assert (project / "convergence.pdf").read_bytes().rstrip().endswith(b"%%EOF")
