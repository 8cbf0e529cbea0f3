"""Evobook's benchmarks.

./lab bench [WORKLOAD...]          time for a step in a kernel, side by side with the peers
    --slow                         also the peers whose rounds take many seconds
    --write                        put the tables into docs/performance.md
./lab bench ours [WORKLOAD...]     the same for Evobook alone
./lab bench growth                 time and memory at ten times the work; the gain from workers
./lab bench journal                the cost of an evaluation in a journal, up to a million rows
./lab bench notebook               time to the first frame, and the cost of a live chart
./lab bench explorer               its size with 100,000 evaluations, and the time for a brush
./lab bench parts [JMH OPTION...]  the primitives, with JMH
./lab bench quality SUITE [ARG...] search quality over many seeds, with the peers (--ours: without)
./lab bench spark                  the cost of a step on Spark, with two workers on loopback
"""

import os
import subprocess
import sys
import venv
from dataclasses import replace
from pathlib import Path

import speed
from evobook import jdk, launch
from notebook_costs import measure_notebook
from workloads import TIMED_SECONDS, WARM_UP_SECONDS, WORKLOADS, Workload

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PEERS = ROOT / "build" / "peers"
MAINS = {"parts": "org.openjdk.jmh.Main", "journal": f"{speed.PACKAGE}.JournalCost"}
# These settings of some machines would slow NumPy unfairly.
PEER_ENVIRONMENT = {
    k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")
}
ENVIRONMENT = {**launch.environment(), "DJL_OFFLINE": "true"}


def class_path() -> str:
    target = HERE / "target"
    return os.pathsep.join([str(target / "classes"), (target / "classpath.txt").read_text()])


def java(main: str, *arguments: str) -> list[str]:
    """A command that runs a class of this module with the kernel's own JVM options."""
    found = jdk.find()
    return [found.java, *launch.jvm_options(found), "-cp", class_path(), main, *arguments]


def peers_python() -> Path:
    python, stamp, wanted = PEERS / "bin" / "python", PEERS / "installed", HERE / "peers.txt"
    if not stamp.exists() or stamp.read_text() != wanted.read_text():
        print(f"Installing the peers into {PEERS} (about 7 GB) ...", file=sys.stderr)
        if not python.exists():
            venv.create(PEERS, with_pip=True)
        subprocess.run([python, "-m", "pip", "install", "--quiet", "-r", wanted], check=True)
        stamp.write_text(wanted.read_text())
    return python


def in_jvm(main: str, *arguments: str) -> speed.Timing:
    command = java(f"{speed.PACKAGE}.{main}", *arguments, str(WARM_UP_SECONDS), str(TIMED_SECONDS))
    return speed.in_process(command, ENVIRONMENT)


def on_peer(peer: str, work: Workload) -> speed.Timing:
    if peer in speed.JVM_PEERS:
        return in_jvm("JvmPeers", work.words())
    command = [str(peers_python()), str(HERE / "peer.py"), peer, work.name]
    return speed.in_process(command, PEER_ENVIRONMENT)


def compare(arguments: list[str]) -> None:
    if set(arguments) - {*WORKLOADS, "ours", "--slow", "--write"}:
        sys.exit(f"{__doc__}\nWorkloads: {', '.join(WORKLOADS)}")
    works = [WORKLOADS[name] for name in arguments if name in WORKLOADS] or [*WORKLOADS.values()]
    peers = None if "ours" in arguments else on_peer
    speed.compare(works, peers, "--slow" in arguments, "--write" in arguments)


def growth() -> None:
    print("| Searcher | Ten times the | Time | Peak memory |\n|---|---|--:|--:|")
    for searcher, function in (("snes", "sphere"), ("nsga", "zdt1")):
        base = Workload("", searcher, function, 100, 500, bits=64, steps=100)
        larger = {
            "length": replace(base, length=10 * base.length),
            "popsize": replace(base, popsize=10 * base.popsize),
            "steps": replace(base, steps=10 * base.steps),
        }
        before = in_jvm("Speed", "plain", base.words())
        for size, work in larger.items():
            after = in_jvm("Speed", "plain", work.words())
            factor = after.micros / before.micros * work.steps / base.steps
            memory = after.megabytes / before.megabytes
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
    if command in MAINS:
        sys.exit(
            subprocess.run(java(MAINS[command], *rest), env=ENVIRONMENT, check=False).returncode
        )
    if command == "quality":
        return quality(rest)
    if command == "growth":
        return growth()
    return compare(arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
