"""Evobook's benchmarks.

./lab bench [WORKLOAD...]          time for a step, side by side with the peers
./lab bench ours [WORKLOAD...]     the same for Evobook alone
./lab bench growth                 time and memory at ten times the work; the gain from workers
./lab bench notebook               time to the first frame, and the cost of a live chart
./lab bench spark                  the cost of a step on a cluster
./lab bench parts [JMH OPTION...]  the primitives, with JMH
./lab bench quality SUITE [ARG...] evaluations to a target, over many seeds
./lab bench spark                  the cost of a step on Spark, with two workers on loopback
"""

import json
import os
import statistics
import subprocess
import sys
import venv
from dataclasses import dataclass
from pathlib import Path

from evobook import jdk, launch
from notebook_costs import measure_notebook
from workloads import WORKLOADS, Workload

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PEERS = ROOT / "build" / "peers"
FORMS = ("plain", "vectorized")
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

    @property
    def median(self) -> float:
        return statistics.median(self.micros)


def java(main: str, *arguments: str) -> list[str]:
    """A command that runs a class of this module with the kernel's own JVM options."""
    target = HERE / "target"
    class_path = os.pathsep.join([str(target / "classes"), (target / "classpath.txt").read_text()])
    found = jdk.find()
    return [found.java, *launch.jvm_options(found), "-cp", class_path, main, *arguments]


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
    return Timing(result["micros"], result["evals"], usage.ru_maxrss * unit / 1e6)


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


def row(work: Workload, library: str, timing: Timing, ratios: str = " | ") -> None:
    spread = f"{min(timing.micros):,.0f} to {max(timing.micros):,.0f}"
    print(
        f"| {work.name} | {library} | {timing.median:,.1f} | {spread} "
        f"| {statistics.median(timing.evals):.3g} | {timing.peak_megabytes:,.0f} | {ratios} |",
        flush=True,
    )


def compare(names: list[str], python: Path | None) -> None:
    print(
        "| Workload | Library | µs a step | Range | Fitness | Peak MB "
        "| Faster form, times as fast | Vectorized form |"
    )
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for work in (WORKLOADS[name] for name in names or WORKLOADS):
        forms = {form: ours(form, work) for form in FORMS}
        for form, timing in forms.items():
            row(work, f"Evobook, {form}", timing)
        floor = ours(f"floor-{min(FORMS, key=lambda form: forms[form].median)}", work)
        print(f"| {work.name} | floor | {floor.median:,.1f} | | | | | |", flush=True)
        for peer, target in work.targets.items() if python else ():
            theirs = timed([str(python), str(HERE / "peer.py"), peer, work.name], PEER_ENVIRONMENT)
            row(work, peer, theirs, verdict(peer, target, theirs, forms))


def growth() -> None:
    print("| Searcher | Ten times the | Time | Peak memory |\n|---|---|--:|--:|")
    for searcher, function in (("snes", "sphere"), ("nsga", "zdt1")):
        sizes = {"length": 100, "popsize": 500, "steps": 100}
        base = ours("plain", Workload("", searcher, function, bits=64, targets={}, **sizes))
        for size, value in sizes.items():
            larger = ours(
                "plain",
                Workload(
                    "", searcher, function, bits=64, targets={}, **{**sizes, size: 10 * value}
                ),
            )
            time = larger.median / base.median * (10 if size == "steps" else 1)
            memory = larger.peak_megabytes / base.peak_megabytes
            print(
                f"| {searcher} | {size} | {time:.1f} x | {memory:.1f} x |",
                flush=True,
            )
    subprocess.run(java("dev.evobook.benchmark.speed.WorkerGain"), env=ENVIRONMENT, check=True)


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
    if command in ("parts", "quality"):
        entry = (
            "org.openjdk.jmh.Main"
            if command == "parts"
            else "dev.evobook.benchmark.quality.Quality"
        )
        sys.exit(subprocess.run(java(entry, *rest), env=ENVIRONMENT, check=False).returncode)
    if command == "growth":
        return growth()
    return compare(named, None if command == "ours" else peers_python())


if __name__ == "__main__":
    main(sys.argv[1:])
