"""The explorer of 100,000 evaluations: its size, and how long a brush takes to redraw it."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from jupyter_client.manager import start_new_kernel
from notebook_costs import seconds_for, summary
from playwright.sync_api import Locator, Page, sync_playwright

MOVES = 25
SEARCHES = {
    "2 variables": "Snes.on(TestFunctions.rastrigin(2).seed(1).build())",
    "12 variables": "Snes.on(TestFunctions.rastrigin(12).seed(1).build())",
    "30 variables, 2 objectives": "Nsga2.on(TestFunctions.zdt1(30).seed(1).build())",
}
QUIET = ["--disable-background-networking", "--disable-component-update"]

# From the pointer's move to the start of the frame after the one that shows it.
STOPWATCH = """() => addEventListener("mousemove", () => {
  const start = performance.now();
  window.redrawn = new Promise(done =>
    requestAnimationFrame(() => requestAnimationFrame(() => done(performance.now() - start))));
}, true)"""


def write_page(search: str, file: Path) -> None:
    manager, client = start_new_kernel(
        kernel_name="evobook", stderr=subprocess.DEVNULL, cwd=file.parent
    )
    try:
        seconds_for(client, f"var s = {search}.popsize(500).budget(100_000).build(); s.run(200);")
        seconds_for(client, f'explore(s).save("{file.name}");')
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def brush(page: Page, area: Locator) -> list[float]:
    """Drags from one corner to the other, so that the selection grows to nearly all rows."""
    box = area.bounding_box()
    assert box
    times = []
    for move in range(MOVES + 1):
        share = 0.02 + 0.96 * move / MOVES
        page.mouse.move(box["x"] + share * box["width"], box["y"] + share * box["height"])
        if move == 0:
            page.mouse.down()
        times.append(page.evaluate("window.redrawn"))
    page.mouse.up()
    page.get_by_role("button", name="Clear selection").click()
    return times[1:]


def measure_explorer() -> None:
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        sys.exit("This benchmark needs chromium.")
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=QUIET)
        for name, search in SEARCHES.items():
            file = Path(folder) / "page.html"
            write_page(search, file)
            page = browser.new_page(viewport={"width": 1200, "height": 1200})
            page.goto(file.as_uri())
            shown = page.locator(".tally", has_text="solutions").inner_text()
            page.evaluate(STOPWATCH)
            times = brush(page, page.locator(".scatter .overlay"))
            times += brush(page, page.locator(".column .overlay").first)
            size = file.stat().st_size / 1e6
            print(
                f"{name}: {size:.2f} MB, {shown}; ms a redraw:", summary(times, ".0f"), flush=True
            )
            page.close()


if __name__ == "__main__":
    measure_explorer()
