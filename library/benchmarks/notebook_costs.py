"""What the notebook adds to a search: the wait for the first frame, and a live chart's cost."""

import statistics
import subprocess
import time
from typing import Any

from jupyter_client.manager import start_new_kernel

STARTS = 5
LIVE_RUNS = 11
RUN_SECONDS = 10
PROBLEM = "var problem = TestFunctions.rastrigin(100).seed(1).build();"
SEARCHER = "Snes.on(problem).popsize(100).build()"


def run_cell(client: Any, code: str) -> tuple[float, float]:
    """The moments at which the first picture came and at which the cell ended."""
    frames: list[float] = []

    def note(message: dict[str, Any]) -> None:
        if "image/png" in message["content"].get("data", {}):
            frames.append(time.perf_counter())

    reply = client.execute_interactive(code, output_hook=note, timeout=600)["content"]
    if reply["status"] != "ok":
        raise RuntimeError(reply["evalue"])
    return (frames or [float("nan")])[0], time.perf_counter()


def seconds_for(client: Any, code: str) -> float:
    start = time.perf_counter()
    return run_cell(client, code)[1] - start


def first_frame() -> float:
    start = time.perf_counter()
    manager, client = start_new_kernel(kernel_name="evobook", stderr=subprocess.DEVNULL)
    try:
        return run_cell(client, f"{PROBLEM} live({SEARCHER}).run(10);")[0] - start
    finally:
        manager.shutdown_kernel(now=True)


def live_costs() -> list[float]:
    manager, client = start_new_kernel(kernel_name="evobook", stderr=subprocess.DEVNULL)
    try:
        run_cell(client, f"{PROBLEM} live({SEARCHER}).run(20_000);")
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
    waits = [first_frame() for _ in range(STARTS + 1)][1:]
    print("Seconds from starting the kernel to the first frame:", summary(waits, ".1f"), flush=True)
    print(f"A live chart's cost in a run of {RUN_SECONDS} s:", summary(live_costs(), ".1%"))
