"""What the notebook adds to a search: the wait for the first chart, and a live chart's cost."""

import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

from evobook import rehearsal
from jupyter_client.manager import start_new_kernel

STARTS = 9
LIVE_RUNS = 11
RUN_SECONDS = 10
PROBLEM = "var problem = TestFunctions.rastrigin(100).seed(1).build();"
SEARCHER = "Snes.on(problem).popsize(100).build()"


def seconds_until(client: Any, code: str, start: float) -> float:
    reply = client.execute_interactive(code, output_hook=lambda _: None, timeout=600)["content"]
    if reply["status"] != "ok":
        raise RuntimeError(reply["evalue"])
    return time.perf_counter() - start


def seconds_for(client: Any, code: str) -> float:
    return seconds_until(client, code, time.perf_counter())


def from_no_kernel(kernel: str, code: str) -> float:
    """The seconds until a new kernel has finished its first cell."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        manager, client = start_new_kernel(
            kernel_name=kernel, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        try:
            return seconds_until(client, code, start)
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


def measure_start() -> None:
    """The two kernels take turns, and the first pair only warms the disk's cache."""
    rehearsal.prepare()
    readme = (Path(__file__).resolve().parents[2] / "README.md").read_text()
    example = readme.partition("```java\n")[2].partition("```")[0]
    pairs = [
        (from_no_kernel("java", "1 + 1"), from_no_kernel("evobook", example))
        for _ in range(STARTS + 1)
    ][1:]
    print("Seconds to a bare JJava kernel's first cell:", summary([b for b, _ in pairs], ".2f"))
    print("Seconds to the README's finished chart:", summary([o for _, o in pairs], ".2f"))
    print("Their ratio:", summary([ours / bare for bare, ours in pairs], ".2f"), flush=True)


def live_costs() -> list[float]:
    manager, client = start_new_kernel(kernel_name="evobook", stderr=subprocess.DEVNULL)
    try:
        seconds_for(client, f"{PROBLEM} live({SEARCHER}).run(20_000);")
        steps = round(1.1 * RUN_SECONDS * 10_000 / seconds_for(client, f"{SEARCHER}.run(10_000);"))
        # Each live run is held against the plain runs on either side of it, which cancels drift.
        plain = [seconds_for(client, f"{SEARCHER}.run({steps});")]
        costs = []
        for _ in range(LIVE_RUNS):
            live = seconds_for(client, f"live({SEARCHER}).run({steps});")
            plain.append(seconds_for(client, f"{SEARCHER}.run({steps});"))
            costs.append(live / statistics.mean(plain[-2:]) - 1)
        return costs
    finally:
        manager.shutdown_kernel(now=True)


def summary(values: list[float], form: str) -> str:
    return f"{statistics.median(values):{form}} ({min(values):{form}} to {max(values):{form}})"


def measure_notebook() -> None:
    measure_start()
    print(f"A live chart's cost in a run of {RUN_SECONDS} s:", summary(live_costs(), ".1%"))


if __name__ == "__main__":
    measure_start()
