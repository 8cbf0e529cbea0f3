"""The tutorials' array code runs when a GPU is visible. The core's tests write the agent."""

import re
import shutil
from pathlib import Path

import nbformat
import pytest
from session import ROOT, start

AGENT = ROOT / "library/core/target/agent/pretend-gpus.jar"
ARRAY_CODE = re.compile(r"NDManager|NDArray|\.vectorized\(|onAuxDevice")


def code_of(notebook: Path) -> list[str]:
    """Its cells, as far as the last one that names an array."""
    content = nbformat.read(notebook, as_version=4)
    cells = [cell.source for cell in content.cells if cell.cell_type == "code"]
    last = max((i for i, cell in enumerate(cells) if ARRAY_CODE.search(cell)), default=-2)
    # The cell after it is the first to use what it made.
    return cells[: last + 2]


NOTEBOOKS = [notebook for notebook in sorted(ROOT.glob("notebooks/*.ipynb")) if code_of(notebook)]


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)
def test_array_code_runs_beside_a_gpu(notebook: Path, tmp_path: Path) -> None:
    folder = shutil.copytree(notebook.parent, tmp_path / "notebooks")
    with start(folder, env={"EVOBOOK_JVM_OPTS": f"-javaagent:{AGENT}"}) as session:
        session.run("TestFunctions.sphere(1).build().manager();")
        assert session.number("ai.djl.engine.Engine.getInstance().getGpuCount()") == 2
        for cell in code_of(notebook):
            session.run(cell)
