"""The time for a step: Evobook in a real kernel, beside the peers."""

import json
import math
import os
import re
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from jupyter_client.manager import start_new_kernel
from workloads import TIMED_SECONDS, WARM_UP_SECONDS, WORKLOADS, Workload

HERE = Path(__file__).resolve().parent
PAGE = HERE.parent.parent / "docs" / "performance.md"
PACKAGE = "dev.evobook.benchmark.speed"
FORMS = ("plain", "vectorized", "per solution")
# A difference of a few percent needs more rounds than a ratio does.
RECORD_SECONDS = 5
JVM_PEERS = ("Hipparchus", "MOEA Framework")


@dataclass(frozen=True)
class Timing:
    micros: float
    fitness: float
    megabytes: float
    record_cost: float = math.nan


# Times a workload on a library that has a process of its own.
Runner = Callable[[str, Workload], Timing]


def timing_of(output: str, megabytes: float) -> Timing:
    result = json.loads(output.splitlines()[-1])
    return Timing(statistics.median(result["micros"]), result["evals"][0], megabytes)


def in_process(command: list[str], environment: dict[str, str]) -> Timing:
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment, text=True
    )
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command[-4:])} failed:\n{output}")
    return timing_of(output, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def peak_megabytes(pid: int) -> float:
    status = Path(f"/proc/{pid}/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return int(found[1]) * 1024 / 1e6 if found else math.nan


def printed(client: Any, expression: str) -> str:
    text: list[str] = []
    reply = client.execute_interactive(
        f"System.out.println({expression});",
        output_hook=lambda message: text.append(message["content"].get("text", "")),
        timeout=600,
    )["content"]
    if reply["status"] != "ok":
        sys.exit(f"{expression} failed: {reply['evalue']}")
    return "".join(text)


def usual_form(work: Workload) -> str:
    """The form that is expected to be the fastest, in which the record weighs most."""
    return "vectorized" if work.bits == 32 else "plain"


def in_kernel(form: str, work: Workload) -> Timing:
    """A new kernel for each figure, so that none profits from the code that another compiled."""
    environment = {**os.environ, "JJAVA_CLASSPATH": str(HERE / "target" / "classes")}
    manager: Any
    manager, client = start_new_kernel(
        kernel_name="evobook", env=environment, stderr=subprocess.DEVNULL
    )
    try:
        call = f'"{form}", "{work.words()}", {WARM_UP_SECONDS}, {TIMED_SECONDS}'
        output = printed(client, f"{PACKAGE}.Speed.measure({call})")
        timing = timing_of(output, peak_megabytes(manager.provisioner.pid))
        if form != usual_form(work):
            return timing
        call = f'"{form}", "{work.words()}", {RECORD_SECONDS}'
        cost = printed(client, f"{PACKAGE}.Speed.recordCost({call})")
        return replace(timing, record_cost=float(cost))
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def table(header: list[str], rows: list[list[str]]) -> str:
    rule = "|---|" + "--:|" * (len(header) - 1)
    head, *body = ("| " + " | ".join(cells) + " |" for cells in [header, *rows])
    return "\n".join([head, rule, *body])


def micros(timing: Timing | None) -> str:
    return f"{timing.micros:,.0f}" if timing else ""


def report(results: dict[str, dict[str, Timing]]) -> str:
    peers = list(dict.fromkeys(n for found in results.values() for n in found if n not in FORMS))
    ours, theirs, costs = [], [], []
    for name, found in results.items():
        usual = found[usual_form(WORKLOADS[name])]
        leader = min(found.keys() - FORMS, key=lambda peer: found[peer].micros, default="")
        peer = found.get(leader)
        cells = [
            micros(found[form]) + (f" ({peer.micros / found[form].micros:.1f} x)" if peer else "")
            for form in FORMS
        ]
        ours.append([name, *cells, f"{leader} {micros(peer)}"])
        theirs.append([name, *(micros(found.get(peer_name)) for peer_name in peers)])
        costs.append(
            [
                name,
                f"{usual.fitness:.3g}",
                f"{peer.fitness:.3g}" if peer else "",
                f"{usual.megabytes:,.0f}",
                f"{peer.megabytes:,.0f}" if peer else "",
                f"{usual.record_cost:.0%}",
            ]
        )
    beside = ["Fitness", "The fastest peer's", "Peak MB", "The fastest peer's", "The record's cost"]
    return "\n\n".join(
        [
            table(["µs a step", *(form.capitalize() for form in FORMS), "Fastest peer"], ours),
            table(["µs a step", *peers], theirs),
            table(["Workload", *beside], costs),
        ]
    )


def compare(works: list[Workload], peer: Runner | None, slow: bool, write: bool) -> None:
    """The libraries of one workload run together, since a machine's speed drifts."""
    results: dict[str, dict[str, Timing]] = {}
    for work in works:
        runs: dict[str, Runner] = dict.fromkeys(FORMS, in_kernel)
        if peer:
            runs |= dict.fromkeys([*work.peers, *(work.slow_peers if slow else ())], peer)
        found = results[work.name] = {}
        for name, run in runs.items():
            found[name] = run(name, work)
            print(f"{work.name}, {name}: {micros(found[name])} µs", file=sys.stderr, flush=True)
    tables = report(results)
    print(tables)
    if write:
        between = re.compile(r"(?<=<!-- measured -->).*(?=<!-- end -->)", re.DOTALL)
        PAGE.write_text(between.sub(lambda _: f"\n\n{tables}\n\n", PAGE.read_text()))
