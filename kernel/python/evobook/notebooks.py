"""Opens JupyterLab, or executes a notebook with no browser."""

import importlib.util
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from evobook import SetupError, jars, launch

KERNEL_NAME = "evobook"

# As `python -m jupyterlab`, but no file beside the notebooks can stand in for a module.
START_LAB = (
    "import sys; sys.path[:] = filter(None, sys.path);"
    " from jupyterlab.labapp import main; sys.exit(main())"
)


def open_lab(arguments: list[str]) -> int:
    _require("jupyterlab")
    command = [sys.executable, "-c", START_LAB, *arguments]
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in arguments:
        command.append("--allow-root")
    # Defaults in a file, since Jupyter refuses an option that is on its command line twice.
    folders = [os.environ.get("JUPYTER_CONFIG_PATH"), str(jars.PACKAGE / "jupyter")]
    config_path = os.pathsep.join(filter(None, folders))
    return launch.hand_over(command, {**os.environ, "JUPYTER_CONFIG_PATH": config_path})


def run(path: Path, output: Path) -> int:
    """Executes the notebook in its own folder. The results are written even if a cell fails."""
    _require("nbclient", "nbconvert")
    import nbformat
    from nbclient import NotebookClient
    from nbclient.exceptions import CellExecutionError
    from nbconvert import HTMLExporter

    try:
        notebook = nbformat.read(path, as_version=4)
    except OSError as error:
        raise SetupError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise SetupError(f"{path} is not a Jupyter notebook.") from error
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.update(outputs=[], execution_count=None)
    client = NotebookClient(
        notebook,
        kernel_name=KERNEL_NAME,
        startup_timeout=180,
        record_timing=False,
        coalesce_streams=True,
        shutdown_kernel="immediate",
        resources={"metadata": {"path": str(path.resolve().parent)}},
    )
    failure = None
    with tempfile.TemporaryFile("w+", errors="replace") as log:
        try:
            client.execute(stderr=log)
        except CellExecutionError:
            failure = _failure(notebook)
        except RuntimeError as error:
            log.seek(0)
            failure = f"{log.read()}{error}"

    output.mkdir(parents=True, exist_ok=True)
    executed, page = output / f"{path.stem}.ipynb", output / f"{path.stem}.html"
    nbformat.write(notebook, executed)
    exporter = HTMLExporter(template_file=str(jars.PACKAGE / "jupyter" / "offline.html.j2"))
    html, _ = exporter.from_notebook_node(notebook, {"metadata": {"name": path.stem}})
    page.write_text(html, encoding="utf-8")
    print(f"Notebook: {executed}\nHTML:     {page}")
    if failure:
        print(failure, file=sys.stderr)
    return 1 if failure else 0


def _failure(notebook: Any) -> str:
    """The failed cell with its error as the notebook shows it, less the colours."""
    cell = [cell for cell in notebook.cells if cell.get("execution_count")][-1]
    lines = [line for output in cell.outputs for line in output.get("traceback", [])]
    text = "\n".join([f"Cell [{cell.execution_count}] failed:", cell.source, *lines])
    return re.sub(r"\x1b\[[\d;]*m", "", text)


def _require(*modules: str) -> None:
    for module in modules:
        if importlib.util.find_spec(module) is None:
            raise SetupError(f"This needs {module}. Install it with: pip install jupyterlab")
