"""Evobook's benchmarks.

./lab bench [WORKLOAD...]          time for a step, side by side with the peers
./lab bench ours [WORKLOAD...]     the same for Evobook alone
./lab bench growth                 time and memory at ten times the work; the gain from workers
./lab bench notebook               time to the first frame, and the cost of a live chart
./lab bench parts [JMH OPTION...]  the primitives, with JMH
./lab bench quality SUITE [ARG...] search quality over many seeds, with the peers (--ours: without)
./lab bench spark                  the cost of a step on Spark, with two workers on loopback
"""

import json
import os
import statistics
import subprocess
import sys
import time
import venv
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from evobook import jdk, launch
from notebook_costs import measure_notebook
from workloads import WORKLOADS, Workload

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PEERS = ROOT / "build" / "peers"
TURNS = 3
SLOW_TURN_SECONDS = 40
# From this many values in a population on, a plain function is also timed on workers.
SHARED_VALUES = 100_000
# These settings of some machines would slow NumPy unfairly.
PEER_ENVIRONMENT = {
    k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
}
ENVIRONMENT = {**launch.environment(), "DJL_OFFLINE": "true"}


@dataclass(frozen=True)
class Timing:
    micros: list[float]
    evals: list[float]
    peak_megabytes: float
    # The mean of the first seconds, while the JIT is at work. Peers have none.
    early: list[float]

    @property
    def median(self) -> float:
        return statistics.median(self.micros)


def class_path() -> str:
    target = HERE / "target"
    return os.pathsep.join([str(target / "classes"), (target / "classpath.txt").read_text()])


def java(main: str, *arguments: str) -> list[str]:
    """A command that runs a class of this module with the kernel's own JVM options."""
    found = jdk.find()
    return [found.java, *launch.jvm_options(found), "-cp", class_path(), main, *arguments]


def timed(command: list[str], environment: dict[str, str]) -> Timing:
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, env=environment, text=True
    )
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{' '.join(command[-8:])} failed:\n{output}")
    result = json.loads(output.splitlines()[-1])
    unit = 1 if sys.platform == "darwin" else 1024
    early = [result["early"]] if "early" in result else []
    return Timing(result["micros"], result["evals"], usage.ru_maxrss * unit / 1e6, early)


def ours(form: str, work: Workload) -> Timing:
    return timed(java("dev.evobook.benchmark.speed.Speed", form, *work.arguments()), ENVIRONMENT)


def peers_python() -> Path:
    python, stamp, wanted = PEERS / "bin" / "python", PEERS / "installed", HERE / "peers.txt"
    if not stamp.exists() or stamp.read_text() != wanted.read_text():
        print(f"Installing the peers into {PEERS} (about 7 GB) ...", file=sys.stderr)
        venv.create(PEERS, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", wanted], check=True)
        stamp.write_text(wanted.read_text())
    return python


def verdict(peer: str, target: float, theirs: Timing, forms: dict[str, Timing]) -> str:
    best = theirs.median / min(timing.median for timing in forms.values())
    vectorized = theirs.median / forms["vectorized"].median
    cells = [f"{best:.1f}", f"{vectorized:.1f}"]
    # The vectorized form must reach half of each target, except against a compiled loop.
    for index, (ratio, needed) in enumerate(
        [(best, target), (vectorized, 0 if peer == "evosax" else target / 2)]
    ):
        if needed:
            cells[index] += f" ({'≥' if ratio >= needed else 'MISSED'} {needed:.2g})"
    return " | ".join(cells)


def in_turns(runs: dict[str, Callable[[], Timing]]) -> dict[str, Timing]:
    """Runs all of them one after another, several times, so that drift falls on each alike."""
    turns: dict[str, list[Timing]] = {name: [] for name in runs}
    slow: set[str] = set()
    for _ in range(TURNS):
        for name in [name for name in runs if name not in slow]:
            start = time.monotonic()
            turns[name].append(runs[name]())
            if time.monotonic() - start > SLOW_TURN_SECONDS:
                slow.add(name)
    return {
        name: Timing(
            [timing.median for timing in timings] if len(timings) > 1 else timings[0].micros,
            timings[0].evals,
            max(timing.peak_megabytes for timing in timings),
            [micros for timing in timings for micros in timing.early],
        )
        for name, timings in turns.items()
    }


def row(work: Workload, library: str, timing: Timing, ratios: str = " | ") -> None:
    spread = f"{min(timing.micros):,.0f} to {max(timing.micros):,.0f}"
    early = f"{statistics.median(timing.early):,.0f}" if timing.early else ""
    print(
        f"| {work.name} | {library} | {timing.median:,.1f} | {spread} | {early} "
        f"| {statistics.median(timing.evals):.3g} | {timing.peak_megabytes:,.0f} | {ratios} |",
        flush=True,
    )


def compare(work: Workload, python: Path | None) -> None:
    shared = ["workers"] if work.length * work.popsize >= SHARED_VALUES else []
    names = ["plain", *shared, "vectorized"]
    runs: dict[str, Callable[[], Timing]] = {form: partial(ours, form, work) for form in names}
    peers = work.targets if python else {}
    for peer in peers:
        command = [str(python), str(HERE / "peer.py"), peer, work.name]
        runs[peer] = partial(timed, command, PEER_ENVIRONMENT)
    timings = in_turns(runs)
    forms = {form: timings[form] for form in names}
    floor = ours(f"floor-{min(names, key=lambda form: forms[form].median)}", work)
    for form, timing in forms.items():
        row(work, f"Evobook, {form}", timing)
    print(f"| {work.name} | floor | {floor.median:,.1f} | | | | | | |", flush=True)
    for peer, target in peers.items():
        row(work, peer, timings[peer], verdict(peer, target, timings[peer], forms))


def compare_all(names: list[str], python: Path | None) -> None:
    print(
        "| Workload | Library | µs a step | Range | First 6 s | Fitness | Peak MB "
        "| Fastest form, times as fast | Vectorized form |"
    )
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in names or WORKLOADS:
        compare(WORKLOADS[name], python)


def growth() -> None:
    print("| Searcher | Ten times the | Time | Peak memory |\n|---|---|--:|--:|")
    for searcher, function in (("snes", "sphere"), ("nsga", "zdt1")):
        base = Workload("", searcher, function, 100, 500, bits=64, steps=100, targets={})
        larger = {
            "length": replace(base, length=10 * base.length),
            "popsize": replace(base, popsize=10 * base.popsize),
            "steps": replace(base, steps=10 * base.steps),
        }
        works = {"base": base, **larger}
        timings = in_turns({size: partial(ours, "plain", work) for size, work in works.items()})
        for size, work in larger.items():
            factor = timings[size].median / timings["base"].median * work.steps / base.steps
            memory = timings[size].peak_megabytes / timings["base"].peak_megabytes
            print(f"| {searcher} | {size} | {factor:.1f} x | {memory:.1f} x |", flush=True)
    subprocess.run(java("dev.evobook.benchmark.speed.WorkerGain"), env=ENVIRONMENT, check=True)


def quality(arguments: list[str]) -> None:
    """Runs a suite, and then the peers on the same tasks."""
    suite = [argument for argument in arguments if argument != "--ours"]
    if not suite:
        sys.exit(__doc__)
    script = HERE / f"{suite[0].lower()}_quality.py"
    if script.exists():
        # Its functions are written in Python, so Evobook runs there too, beside the peers.
        bridged = PEER_ENVIRONMENT | {"EVOBOOK_CLASSPATH": class_path(), "DJL_OFFLINE": "true"}
        subprocess.run([peers_python(), script, *arguments[1:]], env=bridged, check=True)
        return
    own = java("dev.evobook.benchmark.quality.Quality", *suite)
    subprocess.run(own, env=ENVIRONMENT, check=True)
    if "--ours" not in arguments:
        peers = [str(peers_python()), str(HERE / "quality_peers.py"), *suite]
        subprocess.run(peers, env=PEER_ENVIRONMENT, check=True)


def main(arguments: list[str]) -> None:
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    named = (
        rest
        if command == "ours"
        else []
        if command in ("growth", "notebook", "parts", "quality")
        else arguments
    )
    if set(named) - set(WORKLOADS):
        sys.exit(f"{__doc__}\nWorkloads: {', '.join(WORKLOADS)}")
    if command == "notebook":
        return measure_notebook()
    build = [
        "mvn",
        "-B",
        "-q",
        "-Dquick",
        "-Dmaven.test.skip",
        "-pl",
        "library/benchmarks",
        "-am",
        "package",
    ]
    subprocess.run(build, cwd=ROOT, stdout=sys.stderr, check=True)
    if command == "parts":
        jmh = java("org.openjdk.jmh.Main", *rest)
        sys.exit(subprocess.run(jmh, env=ENVIRONMENT, check=False).returncode)
    if command == "quality":
        return quality(rest)
    if command == "growth":
        return growth()
    return compare_all(named, None if command == "ours" else peers_python())


if __name__ == "__main__":
    main(sys.argv[1:])
