"""Clicks through the explorer in the real JupyterLab, during a run too, and as a saved page."""

import csv
import io
import re
import statistics
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlparse
from xml.etree import ElementTree

import nbformat
import pytest
from browser import chromium, command, jupyterlab, open_notebook
from playwright.sync_api import Locator, Page, expect
from session import PATIENCE

MARKUP = "<img src=x onerror=boom()></script>$a$"
LONG_NAME = "the thickness of the coat on the lower flange"
CELLS = [
    f"""Supplier<ProblemBuilder> design = () -> Problem.simulate(s -> {{
        double a = s.value("a"), b = s.value("b");
        if (a > 0.9) throw new IllegalStateException("{MARKUP}");
        return Map.of("cost", a * a + b, "heat", 0.02 / b, "wear", Math.pow(1 - a, 3) + b,
            "{MARKUP}", s.value("{LONG_NAME}"));
    }}).variables(Variable.real("a", 0, 1), Variable.log("b", 0.01, 1),
            Variable.choice("metal", "tin", "=1+1"), Variable.real("{LONG_NAME}", 0, 1))
        .minimize("cost").constraint("heat", "<=", 1).onFailure(OnFailure.SCORE_WORST).seed(1);
    var de = DifferentialEvolution.on(design.get().build()).popsize(30).budget(600).build();
    de.run();
    var nsga = Nsga2.on(design.get().minimize("wear").build()).popsize(30).budget(600).build();
    nsga.run();
    explore(nsga).save("front.html");
    var map = MapElites.on(design.get().build()).feature("b", 6)
        .feature("twice", Fitness.plain(x -> 2 * x[0]), 0, 2, 5).build();
    map.run(5);
    explore(map).save("map.html");
    var study = Study.on(TestFunctions.rosenbrock(2).build()).runs(5).maxEvaluations(200)
        .add("SNES", p -> Snes.on(p).popsize(10).build())
        .add("CMA", p -> CmaEs.on(p).build()).run();
    explore(study).save("study.html");
    explore(de)""",
    "explore(de.evaluations().slice(0, 30))",
    """var running = DifferentialEvolution.on(design.get().build()).popsize(20).build();
    running.beforeStepHook().add(s -> LockSupport.parkNanos(100_000_000));
    live(running).withExplorer().runUntil(s -> false)""",
]
expect.set_options(timeout=PATIENCE * 250)

Row = dict[str, str]


@pytest.fixture(scope="module")
def folder(tmp_path_factory: pytest.TempPathFactory) -> Path:
    return tmp_path_factory.mktemp("explorer")


@pytest.fixture(scope="module")
def lab(folder: Path) -> Iterator[Page]:
    """A notebook whose first two cells have run."""
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in CELLS])
    notebook.metadata.kernelspec = {"name": "evobook", "display_name": "Evobook (Java)"}
    nbformat.write(notebook, folder / "explore.ipynb")
    hosts, errors = set(), []
    with chromium() as page, jupyterlab(folder) as url:
        page.set_viewport_size({"width": 1400, "height": 1500})
        page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        page.on("request", lambda request: hosts.add(urlparse(request.url).hostname))
        open_notebook(page, url.format("explore.ipynb"))
        page.on("pageerror", lambda error: errors.append(error))
        for index in range(2):
            command(page, "notebook:run-cell-and-select-next")
            page.locator(".explorer").nth(index).wait_for()
        yield page
    assert hosts <= {"127.0.0.1", None}
    assert not errors


@pytest.fixture
def explorer(lab: Page) -> Iterator[Locator]:
    first = lab.locator(".explorer").first
    first.scroll_into_view_if_needed()
    yield first
    for name in ["Clear selection", "Reset zoom"]:
        first.get_by_role("button", name=name).evaluate("button => button.click()")
    expect(first.locator(".tally")).to_have_text("600 solutions")


@pytest.fixture
def offline(lab: Page) -> Iterator[Page]:
    """A browser with no Jupyter and no network, for saved pages."""
    browser = lab.context.browser
    assert browser
    errors: list[object] = []
    with browser.new_context(offline=True, viewport={"width": 1100, "height": 1300}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        yield page
    assert not errors


def show(page: Page, file: Path) -> Locator:
    page.goto(file.as_uri())
    expect(page.locator(".tally")).not_to_be_empty()
    return page.locator(".explorer")


def kernel_says(lab: Page, code: str) -> str:
    """The value of an expression in the notebook's kernel, or its error."""
    answer: str = lab.evaluate(
        """async code => {
          const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
          const request = kernel.requestExecute({ code });
          let text = '';
          request.onIOPub = ({ content }) => {
            text += content.data?.['text/plain'] ?? content.traceback?.join() ?? '';
          };
          await request.done;
          return text;
        }""",
        code,
    )
    return answer


def point(chart: Locator, x: float, y: float) -> tuple[float, float]:
    """The position at these shares of an element's width and height."""
    chart.scroll_into_view_if_needed()
    box = chart.bounding_box()
    assert box
    return box["x"] + x * box["width"], box["y"] + y * box["height"]


def drag(chart: Locator, start: tuple[float, float], end: tuple[float, float]) -> None:
    first, last = point(chart, *start), point(chart, *end)
    chart.page.mouse.move(*first)
    chart.page.mouse.down()
    chart.page.mouse.move(*last, steps=2)
    chart.page.mouse.up()
    settle(chart)


def settle(view: Locator) -> None:
    view.evaluate("() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))")


def saved(explorer: Locator, button: str) -> str:
    settle(explorer)
    with explorer.page.expect_download() as download:
        explorer.get_by_role("button", name=button).click()
    return download.value.path().read_text(encoding="utf-8")


def selection(explorer: Locator) -> list[Row]:
    return list(csv.DictReader(io.StringIO(saved(explorer, "Save CSV"))))


def limits(explorer: Locator, name: str) -> tuple[float, float]:
    low, high = (
        explorer.get_by_label(f"{end} {name}", exact=True).input_value()
        for end in ["Least", "Most"]
    )
    return float(low or "-inf"), float(high or "inf")


def enter(field: Locator, value: float) -> None:
    field.fill(str(value))
    field.press("Enter")
    settle(field)


def detail(explorer: Locator, name: str) -> list[str]:
    settle(explorer)
    heading = explorer.page.get_by_role("rowheader", name=name, exact=True)
    return explorer.locator(".detail tr").filter(has=heading).locator("td").all_inner_texts()


def number(text: str) -> float:
    return float(text.replace("\N{MINUS SIGN}", "-").replace(",", ""))


def test_the_step_is_a_filter_that_plays_and_leaves_other_explorers_alone(
    lab: Page, explorer: Locator
) -> None:
    slider = explorer.get_by_label("Step", exact=True)
    slider.fill("3")
    slider.press("ArrowRight")
    expect(explorer.locator("output")).to_contain_text("up to step 5 of")
    assert {row["step"] for row in selection(explorer)} == set("12345")
    explorer.get_by_label("only this step").check()
    assert {row["step"] for row in selection(explorer)} == {"5"}
    explorer.get_by_label("only this step").uncheck()
    expect(lab.locator(".explorer .tally").nth(1)).to_have_text("30 solutions")
    slider.fill("16")
    explorer.get_by_role("button", name="Play").click()
    expect(explorer.locator(".tally")).to_have_text("600 solutions")


def test_brushes_combine_and_the_selection_leaves_as_csv_and_as_java(
    lab: Page, explorer: Locator
) -> None:
    everything = selection(explorer)
    drag(explorer.get_by_label("Scatter", exact=True), (0.2, 0.1), (0.7, 0.75))
    axis = explorer.locator(".column", has=lab.locator("text.name", has_text=LONG_NAME))
    drag(axis.locator(".overlay"), (0.5, 0.2), (0.5, 0.7))
    ranges = {name: limits(explorer, name) for name in ["a", "b", LONG_NAME]}
    inside = [r for r in everything if all(a <= float(r[n]) <= b for n, (a, b) in ranges.items())]
    assert 0 < len(inside) < 300
    assert selection(explorer) == inside
    expect(explorer.locator(".tally")).to_have_text(f"{len(inside)} of 600 solutions selected")

    explorer.get_by_role("button", name="Copy as Java").click()
    expect(explorer.get_by_text("Copied.")).to_be_visible()
    copied = lab.evaluate("navigator.clipboard.readText()")
    values = kernel_says(lab, f'Arrays.toString({copied}.values().get(":, 0").toDoubleArray())')
    assert sorted(map(float, values.strip("[]").split(","))) == sorted(
        float(row["a"]) for row in inside
    )


def test_failed_and_infeasible_solutions_are_marked_in_a_saved_view(explorer: Locator) -> None:
    rows = selection(explorer)
    failed = sum(float(row["a"]) > 0.9 for row in rows)
    assert failed
    expect(explorer.get_by_role("button", name=f"failed {failed}")).to_be_visible()
    picture = ElementTree.fromstring(saved(explorer, "Save Scatter as SVG"))
    assert {"a", "b", "0.1", "best"} <= set(picture.itertext())
    dots = picture.findall("{*}svg[1]/*")
    assert sum(d.tag.endswith("path") and d.get("stroke") == "#d1242f" for d in dots) > failed / 2
    assert any(d.tag.endswith("circle") and d.get("fill") == "none" for d in dots)

    explorer.get_by_role("button", name=re.compile("^feasible")).click()
    assert {row["state"] for row in selection(explorer)} == {"infeasible", "failed"}


def test_a_clicked_solution_stands_beside_the_best(lab: Page, explorer: Locator) -> None:
    best, *_, worst = (row for row in selection(explorer) if row["state"] == "feasible")
    explorer.get_by_label("Add a filter").select_option("id")
    for end in ["Least", "Most"]:
        enter(explorer.get_by_label(f"{end} id"), int(worst["id"]))
    dot = ElementTree.fromstring(saved(explorer, "Save Scatter as SVG")).findall("{*}svg[1]/*")[-1]
    x, y = point(explorer.get_by_label("Scatter", exact=True), 0, 0)
    lab.mouse.move(x + float(dot.attrib["cx"]), y + float(dot.attrib["cy"]))
    expect(explorer.get_by_role("tooltip")).to_contain_text(f"id {worst['id']}")
    lab.mouse.down()
    lab.mouse.up()
    costs = [float(worst["cost"]), float(best["cost"])]
    shown = [number(text) for text in detail(explorer, "cost")]
    assert shown == pytest.approx([*costs, costs[0] - costs[1]], rel=5e-3)
    assert costs[1] == float(kernel_says(lab, "de.best().eval()"))
    explorer.get_by_role("button", name="Close").click()


def test_zooming_changes_the_axes_until_it_is_reset(explorer: Locator) -> None:
    explorer.get_by_label("What a drag does").select_option("zoom")
    for name in ["Progress", "Scatter"]:
        chart = explorer.get_by_label(name, exact=True)
        before = chart.locator(".tick").all_text_contents()
        drag(chart, (0.4, 0.3), (0.6, 0.5))
        expect(chart.locator(".tick")).not_to_have_text(before)
        explorer.get_by_role("button", name="Reset zoom").click()
        expect(chart.locator(".tick")).to_have_text(before)
    explorer.get_by_label("What a drag does").select_option("select")


def test_the_keyboard_moves_and_hides_axes_and_walks_the_rows(lab: Page, explorer: Locator) -> None:
    def order() -> list[str]:
        settle(explorer)
        names = explorer.locator(".column .name:visible").all()
        return [n.text_content() or "" for n in sorted(names, key=lambda n: point(n, 0.5, 0)[0])]

    assert order()[:4] == ["a", "b (log)", "metal", LONG_NAME]
    explorer.get_by_label("Axis metal:").press("ArrowLeft")
    explorer.get_by_label("Axis a:").press("Delete")
    assert order()[:3] == ["metal", "b (log)", LONG_NAME]
    drag(explorer.get_by_label("Axis metal:"), (0.5, 0.5), (4, 0.5))
    assert order()[0] == "b (log)"

    second = selection(explorer)[1]
    explorer.get_by_label("Selected rows").focus()
    for key in ["ArrowDown", "ArrowDown", "d", "d"]:  # JupyterLab would delete the cell
        lab.keyboard.press(key)
    assert detail(explorer, "id")[0] == second["id"]
    expect(lab.locator(".jp-CodeCell")).to_have_count(len(CELLS))


def test_names_stay_text_and_any_column_colours_sorts_and_plots(explorer: Locator) -> None:
    explorer.get_by_label("Colour by").select_option("metal")
    expect(explorer.locator(".keys button").first).to_contain_text("tin")
    explorer.get_by_label("Vertical axis").select_option(MARKUP)
    expect(explorer.locator(".scatter .name").last).to_have_text(MARKUP)
    explorer.locator(".solutions").get_by_role("button", name=MARKUP).click()
    rows = selection(explorer)
    values = [float(row[MARKUP]) for row in rows if row[MARKUP]]
    assert values == sorted(values)
    assert {row["metal"] for row in rows} == {"tin", "'=1+1"}
    assert MARKUP in rows[-1]["failure"]
    expect(explorer.locator("img, script")).to_have_count(0)


def test_weights_limits_and_the_knee_agree_with_the_library(
    lab: Page, offline: Page, folder: Path
) -> None:
    def library(choice: str) -> str:
        return kernel_says(lab, f"Tradeoffs.of(nsga.evaluations()){choice}.toBatch().id(0)")

    explorer = show(offline, folder / "front.html")
    explorer.get_by_role("button", name="Show the knee").click()
    picks = detail(explorer, "id")[:2]
    assert picks == [library(".knee().get()"), library(".pick()")]
    explorer.get_by_label("Weight of wear").fill("0.25")
    picks.append(detail(explorer, "id")[1])
    assert picks[-1] == library('.weight("wear", 0.25).pick()')
    explorer.get_by_label("Add a filter").select_option("wear")
    enter(explorer.get_by_label("Most wear"), 0.1)
    picks.append(detail(explorer, "id")[1])
    assert picks[-1] == library('.weight("wear", 0.25).limit("wear", "<=", 0.1).pick()')
    assert len(set(picks[1:])) == 3


def test_a_cell_of_the_map_shows_its_elite(lab: Page, offline: Page, folder: Path) -> None:
    def elite(b: float, twice: float) -> str:
        return kernel_says(lab, f"map.eliteAt({b}, {twice}).get().toBatch().id(0)")

    explorer = show(offline, folder / "map.html")
    offline.mouse.click(*point(explorer.locator(".map .axis"), 3.5 / 6, 1 - 1.5 / 5))
    assert detail(explorer, "id")[0] == elite(0.15, 0.6)
    explorer.get_by_label("Map", exact=True).press("ArrowUp")
    assert detail(explorer, "id")[0] == elite(0.15, 1.0)


def test_runs_are_compared_at_a_dragged_budget_and_target(offline: Page, folder: Path) -> None:
    explorer = show(offline, folder / "study.html")
    finals = sorted(float(r["value"]) for r in selection(explorer) if r["searcher"] == "SNES")
    cells = explorer.locator(".runs tbody tr", has_text="SNES").locator("td")
    assert number(cells.first.inner_text()) == pytest.approx(statistics.median(finals), rel=1e-3)
    band = [number(end) for end in cells.nth(1).inner_text().split(" to ")]
    assert band == pytest.approx([finals[1], finals[3]], rel=1e-3)
    enter(explorer.get_by_label("Target", exact=True), (finals[1] + finals[2]) / 2)
    expect(cells.nth(2)).to_have_text("2 of 5")

    area = explorer.locator(".runs .axis")
    offline.mouse.move(*point(explorer.locator(".target .cursor"), 0.5, 0.5))
    offline.mouse.down()
    offline.mouse.move(*point(area, 0.5, 0.01))
    offline.mouse.up()
    expect(cells.nth(2)).to_have_text("5 of 5")
    drag(area, (0.98, 0.5), (0.1, 0.5))
    assert int(explorer.get_by_label("Budget", exact=True).input_value()) < 50
    assert number(cells.first.inner_text()) > statistics.median(finals)


def test_it_follows_the_dark_theme(lab: Page, explorer: Locator) -> None:
    expect(explorer).to_have_css("background-color", "rgb(255, 255, 255)")
    command(lab, "apputils:change-theme", theme="JupyterLab Dark")
    expect(explorer).to_have_css("background-color", "rgb(17, 17, 17)")
    expect(lab.locator("#jupyterlab-splash")).to_have_count(0)
    picture = saved(explorer, "Save Scatter as SVG")
    assert 'fill="rgb(17, 17, 17)"' in picture
    assert "#ff7b72" in picture


def test_points_arrive_during_a_run_and_the_selection_stays(lab: Page, folder: Path) -> None:
    def total() -> int:
        return int(number(re.findall(r"([\d,]+) solutions", tally.inner_text())[0]))

    def await_more() -> None:
        expect(tally).not_to_contain_text(f"{total():,} solutions")

    lab.evaluate("jupyterapp.shell.currentWidget.content.activeCellIndex = 2")
    command(lab, "notebook:run-cell")
    explorer = lab.locator(".explorer").nth(2)
    tally = explorer.locator(".tally")
    expect(tally).to_contain_text("solutions")
    await_more()
    scatter = explorer.get_by_label("Scatter", exact=True)
    explorer.get_by_label("What a drag does").select_option("zoom")
    drag(scatter, (0.15, 0.05), (0.9, 0.8))
    ticks = scatter.locator(".tick").all_text_contents()
    explorer.get_by_label("What a drag does").select_option("select")
    lab.mouse.move(*point(scatter, 0.15, 0.1))
    lab.mouse.down()
    await_more()
    lab.mouse.move(*point(scatter, 0.7, 0.8), steps=2)
    lab.mouse.up()
    chosen = limits(explorer, "a")
    await_more()

    command(lab, "notebook:interrupt-kernel")
    lab.get_by_text("Interrupted. Every variable is kept").wait_for()
    made = int(kernel_says(lab, "running.evaluations().size()"))
    expect(tally).to_contain_text(f"of {made:,} solutions selected")
    assert limits(explorer, "a") == chosen
    expect(scatter.locator(".tick")).to_have_text(ticks)

    lab.evaluate("() => jupyterapp.commands.execute('docmanager:save')")
    outputs = nbformat.read(folder / "explore.ipynb", as_version=4).cells[2].outputs
    line, page = (o.data["text/html"] for o in outputs if o.output_type == "display_data")
    assert "<script" not in line
    (folder / "kept.html").write_text(page, encoding="utf-8")
    assert lab.context.browser
    with lab.context.browser.new_context(offline=True) as context:
        kept = show(context.new_page(), folder / "kept.html")
        expect(kept.locator(".tally")).to_have_text(f"{made:,} solutions")


def test_an_untrusted_notebook_shows_the_static_chart(lab: Page, folder: Path) -> None:
    lab.evaluate("() => jupyterapp.commands.execute('docmanager:save')")
    notebook = nbformat.read(folder / "explore.ipynb", as_version=4)
    notebook.cells = notebook.cells[:1]  # no longer what was signed
    nbformat.write(notebook, folder / "untrusted.ipynb")
    lab.evaluate(
        """() => { window.jupyterapp.commands.execute('docmanager:open',
            { path: 'untrusted.ipynb', kernelPreference: { shouldStart: false } }); }"""
    )
    picture = lab.locator("img[alt='Chart of DE']:visible")
    picture.wait_for()
    assert picture.evaluate("image => image.decode().then(() => image.naturalWidth)") > 300
    expect(lab.locator(".explorer:visible")).to_have_count(0)
