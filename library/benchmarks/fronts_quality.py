"""The distance of NSGA-II's and NSGA-III's results from two true fronts, beside pymoo's.

./lab bench quality Fronts

Each figure is the inverted generational distance after 25,000 evaluations, over 11 seeds, with
each objective scaled to the true front's extent.
"""

import importlib
from collections.abc import Callable
from typing import Any

import bridge

np = importlib.import_module("numpy")

EVALUATIONS = 25_000
SEEDS = range(1, 12)

# From solutions, one a row, to their objectives.
Objectives = Callable[[Any], Any]


def pymoo(name: str) -> Any:
    module, member = name.rsplit(".", 1)
    return getattr(importlib.import_module(f"pymoo.{module}"), member)


def inner_zdt1(x: Any) -> Any:
    """ZDT1 with its optimum at 0.35, so that clipping to a bound does not find it."""
    distance = 1 + 9 * np.abs(x[:, 1:] - 0.35).mean(axis=1)
    return np.column_stack([x[:, 0], distance - np.sqrt(x[:, 0] * distance)])


def dtlz7(x: Any) -> Any:
    distance = 2 + 9 * x[:, 2:].mean(axis=1)
    dips = (x[:, :2] * (1 + np.sin(3 * np.pi * x[:, :2]))).sum(axis=1)
    return np.column_stack([x[:, :2], 3 * distance - dips])


def dtlz7_front() -> Any:
    """A grid over the four patches. Along each axis, a point counts if it dips deepest so far."""
    axis = np.linspace(0, 1, 151)
    dips = axis * (1 + np.sin(3 * np.pi * axis))
    leading = axis[dips >= np.maximum.accumulate(dips)]
    return dtlz7(np.array([[a, b, 0] for a in leading for b in leading]))


def ours(searcher: str, function: Objectives, length: int, count: int, seed: int) -> Any:
    senses = bridge.jpype.JClass("java.util.Collections")
    unused = bridge.java("problem.Fitness").plainVector(lambda _: 1 / 0)
    builder = bridge.java("problem.Problem").of(
        senses.nCopies(count, bridge.java("ranking.Sense").MIN), unused
    )
    with builder.solutionLength(length).bounds(0.0, 1.0).seed(seed).build() as problem:
        search = bridge.java(f"search.population.{searcher}").on(problem).build()
        while search.status().number("evaluations") < EVALUATIONS:
            batch = search.ask()
            evals = function(np.array(batch.toDoubleArray()))
            batch.setEvals(bridge.doubles(evals))
            search.tell(batch)
        return function(np.array(search.population().paretoFront().toDoubleArray()))


def peer(searcher: str, function: Objectives, length: int, count: int, seed: int) -> Any:
    def evaluate(_: Any, x: Any, out: dict[str, Any], *__: Any, **___: Any) -> None:
        out["F"] = function(x)

    kind = type("Vectorized", (pymoo("core.problem.Problem"),), {"_evaluate": evaluate})
    if searcher == "Nsga2":
        algorithm = pymoo("algorithms.moo.nsga2.NSGA2")(pop_size=100)
    else:
        lattice = pymoo("util.ref_dirs.get_reference_directions")
        directions = lattice("das-dennis", count, n_partitions=12)
        algorithm = pymoo("algorithms.moo.nsga3.NSGA3")(directions, pop_size=92)
    problem = kind(n_var=length, n_obj=count, xl=0, xu=1)
    found = pymoo("optimize.minimize")(problem, algorithm, ("n_eval", EVALUATIONS), seed=seed)
    return found.pop.get("F")


def igd(points: Any, front: Any) -> float:
    gaps = (front[:, None] - points[None]) / np.ptp(front, axis=0)
    return float(np.linalg.norm(gaps, axis=2).min(axis=1).mean())


def main() -> None:
    bridge.java("problem.Problem")
    line = np.linspace(0, 1, 1000)
    cases = [
        ("ZDT1, inner optimum", "Nsga2", inner_zdt1, 30, np.column_stack([line, 1 - line**0.5])),
        ("DTLZ7", "Nsga3", dtlz7, 22, dtlz7_front()),
    ]
    for name, searcher, function, length, front in cases:
        for library, solve in [("Evobook", ours), ("pymoo", peer)]:
            runs = (solve(searcher, function, length, front.shape[1], seed) for seed in SEEDS)
            low, median, high = np.percentile([igd(run, front) for run in runs], [0, 50, 100])
            figures = f"{median:.4f} ({low:.4f} to {high:.4f})"
            print(f"| {searcher}, {name}: IGD | {library} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
