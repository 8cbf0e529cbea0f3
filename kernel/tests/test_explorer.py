"""Clicks through the explorer in the real JupyterLab, and as a saved page."""

from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlparse

import nbformat
import pytest
from browser import chromium, command, jupyterlab, open_notebook
from playwright.sync_api import Locator, Page, expect

MARKUP = "<img src=x onerror=boom()></script>$a$"
CELLS = [
    f"""var snes = Snes.on(Problem.minimize(Fitness.plain(x -> x[0] * x[0] + x[1] * x[1]))
        .variables("a", "b", "{MARKUP}").initialBounds(3, 4).seed(1).build()).popsize(30).build();
    snes.run(40);
    explore(snes).save("page.html");
    explore(snes)""",
    "explore(snes)",
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("explorer")


@pytest.fixture(scope="module")
def lab(folder: Path) -> Iterator[Page]:
    """Two explorers in a notebook whose kernel is gone."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
    notebook.metadata.kernelspec = {"name": "evobook", "display_name": "Evobook (Java)"}
    nbformat.write(notebook, folder / "explore.ipynb")
    hosts, errors = set(), []
    with chromium() as page, jupyterlab(folder) as url:
        page.set_viewport_size({"width": 1400, "height": 2200})
        page.on("request", lambda request: hosts.add(urlparse(request.url).hostname))
        open_notebook(page, url.format("explore.ipynb"))
        page.on("pageerror", lambda error: errors.append(error))
        command(page, "notebook:run-all-cells")
        page.locator(".explorer").nth(1).wait_for()
        page.evaluate("() => window.jupyterapp.commands.execute('docmanager:save')")
        command(page, "kernelmenu:shutdown")
        page.get_by_text("No Kernel").first.wait_for()
        yield page
    assert hosts <= {"127.0.0.1", None}
    assert not errors


@pytest.fixture(scope="module", params=["Light", "Dark"])
def themed(lab: Page, request: pytest.FixtureRequest) -> Locator:
    light = request.param == "Light"
    command(lab, "apputils:change-theme", theme=f"JupyterLab {request.param}")
    lab.wait_for_selector(f"body[data-jp-theme-light='{str(light).lower()}']", state="attached")
    expect(lab.locator("#jupyterlab-splash")).to_have_count(0, timeout=60_000)
    first = lab.locator(".explorer").first
    expect(first).to_have_css(
        "background-color", "rgb(255, 255, 255)" if light else "rgb(17, 17, 17)"
    )
    return first


@pytest.fixture
def explorer(themed: Locator) -> Locator:
    themed.get_by_label("Step", exact=True).fill("4")
    return themed


def point(chart: Locator, x: float, y: float) -> tuple[float, float]:
    """The position at these shares of an element's width and height."""
    box = chart.bounding_box()
    assert box
    return box["x"] + x * box["width"], box["y"] + y * box["height"]


def drag(chart: Locator, start: tuple[float, float], end: tuple[float, float]) -> None:
    chart.page.mouse.move(*point(chart, *start))
    chart.page.mouse.down()
    chart.page.mouse.move(*point(chart, *end), steps=2)
    chart.page.mouse.up()


def column(explorer: Locator, number: int) -> list[float]:
    cells = explorer.locator(f"td:nth-child({number})")
    return [float(title) for title in cells.evaluate_all("cells => cells.map(c => c.title)")]


def test_playing_one_explorer_leaves_the_other_alone(explorer: Locator) -> None:
    readout = explorer.locator("output")
    expect(readout).to_have_text("step 5 · 150 evaluations")
    explorer.get_by_label("Step", exact=True).press("ArrowRight")
    expect(readout).to_contain_text("step 6 ")
    explorer.page.mouse.click(*point(explorer.get_by_label("Convergence"), 0.9, 0.4))
    expect(readout).to_contain_text("step 3")
    explorer.get_by_role("button", name="Play").click()
    expect(readout).to_contain_text("step 40 ", timeout=60_000)
    explorer.get_by_label("Step", exact=True).fill("0")
    expect(explorer.page.locator(".explorer output").nth(1)).to_contain_text("step 40 ")


def test_a_selection_shows_in_every_view(explorer: Locator) -> None:
    for name, start, end in [
        ("Population", (0.55, 0.02), (0.99, 0.85)),
        ("Parallel coordinates", (0.04, 0.1), (0.04, 0.5)),
    ]:
        drag(explorer.get_by_label(name), start, end)
        selected = explorer.locator(".scatter circle.selected").count()
        assert 0 < selected < 30
        expect(explorer.locator(".parallel path.selected")).to_have_count(selected)
        expect(explorer.locator(".tally")).to_have_text(f"{selected} of 30 selected")
        least_selected = min(column(explorer, 2))
        explorer.get_by_role("button", name="Clear selection").click()
        expect(explorer.locator(".faded")).to_have_count(0)
        assert min(column(explorer, 2)) < least_selected


def test_hovering_gives_the_values_and_marks_the_solution_everywhere(explorer: Locator) -> None:
    explorer.page.mouse.move(*point(explorer.locator("circle.best"), 0.5, 0.5))
    shown = explorer.get_by_role("tooltip").locator("span").all_inner_texts()
    assert shown[::2] == ["a", "b", "eval"]
    a, b, fitness = (float(text.replace("\N{MINUS SIGN}", "-")) for text in shown[1::2])
    assert fitness == pytest.approx(a * a + b * b, rel=1e-8)
    expect(explorer.locator("tr.best.hovered")).to_have_count(1)
    expect(explorer.locator(".parallel .ring")).to_have_count(1)


def test_zooming_changes_the_axes_until_it_is_reset(explorer: Locator) -> None:
    explorer.get_by_label("What a drag does").select_option("zoom")
    for name in ["Convergence", "Population"]:
        chart = explorer.get_by_label(name)
        before = chart.locator(".tick").all_text_contents()
        drag(chart, (0.4, 0.3), (0.6, 0.5))
        assert chart.locator(".tick").all_text_contents() != before
        explorer.get_by_role("button", name="Reset zoom").click()
        assert chart.locator(".tick").all_text_contents() == before
    explorer.get_by_label("What a drag does").select_option("select")


def test_a_saved_page_sorts_scrolls_and_keeps_names_as_text(lab: Page, folder: Path) -> None:
    browser = lab.context.browser
    assert browser
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.goto((folder / "page.html").as_uri())
        explorer = page.locator(".explorer")
        assert column(explorer, 5) == sorted(column(explorer, 5))
        explorer.get_by_role("button", name=MARKUP).click()
        lowest = column(explorer, 4)
        assert lowest == sorted(lowest)
        explorer.get_by_role("button", name=MARKUP).click()
        explorer.locator(".solutions .scroller").evaluate("table => table.scrollTop = 1e4")
        expect(explorer.locator("td:nth-child(4)").last).to_have_attribute("title", str(lowest[0]))
        explorer.get_by_label("Vertical axis").select_option("eval")
        expect(explorer.locator(".scatter .name").last).to_have_text("eval")
        expect(explorer.locator("img")).to_have_count(0)


def test_an_untrusted_notebook_shows_the_static_chart(lab: Page, folder: Path) -> None:
    notebook = nbformat.read(folder / "explore.ipynb", as_version=4)
    notebook.cells = notebook.cells[:1]  # no longer what was signed
    nbformat.write(notebook, folder / "untrusted.ipynb")
    lab.evaluate(
        """() => { window.jupyterapp.commands.execute('docmanager:open',
            { path: 'untrusted.ipynb', kernelPreference: { shouldStart: false } }); }"""
    )
    picture = lab.locator("img[alt='Chart of SNES']:visible")
    picture.wait_for()
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 300
    expect(lab.locator(".explorer:visible")).to_have_count(0)
