"""The real JupyterLab, as ./lab starts it."""

import re
from pathlib import Path
from urllib.parse import urlparse

import nbformat
from browser import chromium, command, jupyterlab, open_notebook
from playwright.sync_api import Page
from session import SPHERE

CELLS = [
    f"""var snes = Snes.on({SPHERE}).build();
    snes.step();
    snes.population()""",
    # 4.5 MB, which Jupyter would cut short if it came at once
    'for (int i = 1; i <= 1_500; i++) System.out.println("x".repeat(3_000) + " " + i);',
    """snes.beforeStepHook().add(s -> LockSupport.parkNanos(20_000_000));
    live(snes).runUntil(s -> false)""",
]
CHART = "img[alt='Chart of the search']"


def brightness(page: Page, selector: str) -> float:
    color = page.locator(selector).first.evaluate("element => getComputedStyle(element).color")
    return sum(map(float, re.findall(r"[\d.]+", color)[:3])) / (3 * 255)


def test_the_chart_changes_during_a_run_and_stays_in_the_saved_notebook(tmp_path: Path) -> None:
    path = tmp_path / "watch.ipynb"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
    notebook.metadata.kernelspec = {"name": "evobook", "display_name": "Evobook (Java)"}
    nbformat.write(notebook, path)
    hosts = set()
    with chromium() as page, jupyterlab(tmp_path) as url:
        page.on("request", lambda request: hosts.add(urlparse(request.url).hostname))
        anonymous = page.request.get(url.partition("/lab/")[0] + "/api/contents")
        assert anonymous.status == 403

        open_notebook(page, url.format(path.name))
        command(page, "notebook:run-cell-and-select-next")
        best = ".jp-OutputArea-output td:text-is('best')"
        assert brightness(page, best) < 0.3
        command(page, "apputils:change-theme", theme="JupyterLab Dark")
        page.wait_for_selector("body[data-jp-theme-light='false']", state="attached")
        page.wait_for_selector("#jupyterlab-splash", state="detached")
        assert brightness(page, best) > 0.7

        command(page, "notebook:run-all-below")
        page.get_by_text("Evobook (Java) | Busy").wait_for()
        first = page.locator(CHART).get_attribute("src")
        page.wait_for_function(
            "([chart, first]) => ![undefined, first].includes(document.querySelector(chart)?.src)",
            arg=[CHART, first],
        )
        command(page, "notebook:interrupt-kernel")
        page.get_by_text("Interrupted. Every variable is kept").wait_for()
        page.evaluate("() => window.jupyterapp.commands.execute('docmanager:save')")

    assert hosts <= {"127.0.0.1", None}
    _, flood, live = nbformat.read(path, as_version=4).cells
    printed = "".join(output.text for output in flood.outputs)
    assert [line.split()[1] for line in printed.splitlines()] == [str(i) for i in range(1, 1_501)]
    (chart,) = (output for output in live.outputs if output.output_type == "display_data")
    assert "image/png" in chart.data
    assert "interrupted" in chart.data["text/plain"]
