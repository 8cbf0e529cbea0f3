"""Every sample in the manual and the Javadoc, and every tutorial, runs."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from session import BINDER_HEAP, ROOT, start

JAVA_BLOCK = re.compile(r"^```java\n(.*?)^```", re.MULTILINE | re.DOTALL)
EXAMPLE = re.compile(r"^ \* <pre>\{@code\n(.*?)^ \* }</pre>", re.MULTILINE | re.DOTALL)
PAGES = [
    page
    for page in sorted([*ROOT.glob("README.md"), *ROOT.glob("docs/*.md")])
    if JAVA_BLOCK.search(page.read_text())
]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))


def run_page(text: str, folder: Path) -> None:
    with start(folder) as session:
        for block in JAVA_BLOCK.findall(text):
            cell = session.attempt(block)
            assert not cell.error, f"{block}\n{cell.error}"
            assert "Out of date" not in cell.stream("stderr"), f"{block}\n{cell.stream('stderr')}"
            assert not any("could not be drawn" in f["text/plain"] for f in cell.frames[-1:])


def run_notebook(notebook: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("EVOBOOK_JVM_OPTS", BINDER_HEAP)
    copy = shutil.copytree(notebook.parent, tmp_path / "notebooks") / notebook.name
    subprocess.run([sys.executable, "-m", "evobook", "run", copy], cwd=tmp_path, check=True)

    for version in (notebook, tmp_path / "build" / notebook.name):
        content = nbformat.read(version, as_version=4)
        assert content.metadata.kernelspec.name == "evobook"
        outputs = [output for cell in content.cells for output in cell.get("outputs", [])]
        assert outputs, f"{version} has no outputs"
        assert not re.search("Out of date|could not be drawn|SLF4J|WARNING", str(outputs))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page: Path, tmp_path: Path) -> None:
    run_page(page.read_text(), tmp_path)


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)
def test_notebook(notebook: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    run_notebook(notebook, tmp_path, monkeypatch)


def test_every_public_class_has_an_example_that_runs(tmp_path: Path) -> None:
    sources = [
        file
        for module in ("core", "report")
        for file in sorted(ROOT.glob(f"library/{module}/src/main/java/**/*.java"))
        if "internal" not in file.parts and re.search(r"^public ", file.read_text(), re.MULTILINE)
    ]
    examples = {file.stem: EXAMPLE.search(file.read_text()) for file in sources}
    assert len(examples) > 50
    assert [name for name, example in examples.items() if not example] == []
    with start(tmp_path) as session:
        errors = {
            name: session.attempt(re.sub(r"(?m)^ \* ?", "", example[1])).error
            for name, example in examples.items()
            if example
        }
    assert {name: error for name, error in errors.items() if error} == {}
