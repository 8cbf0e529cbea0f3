"""Renews docs/images/explorer.png from the first example in docs/explorer.md."""

import re
import tempfile
from pathlib import Path

from browser import chromium
from session import ROOT, start


def main() -> None:
    document = (ROOT / "docs" / "explorer.md").read_text(encoding="utf-8")
    example = re.findall(r"```java\n(.*?)\n```", document, re.DOTALL)[0]
    with tempfile.TemporaryDirectory() as folder, chromium() as page:
        with start(Path(folder)) as kernel:
            kernel.run(f'{example}.save("page.html");')
        page.set_viewport_size({"width": 1240, "height": 1100})
        page.goto((Path(folder) / "page.html").as_uri())
        # What would a shorter wing cost?
        page.get_by_label("Add a filter").select_option("span")
        page.get_by_label("Most span").fill("4.2")
        page.get_by_label("Most span").press("Enter")
        page.get_by_label("Horizontal axis").select_option("chord")
        page.get_by_label("Vertical axis").select_option("stall (m/s)")
        page.get_by_label("Selected rows").press("Home")
        page.get_by_role("heading", name="Scatter").click()
        page.locator(".explorer").screenshot(path=ROOT / "docs" / "images" / "explorer.png")


if __name__ == "__main__":
    main()
