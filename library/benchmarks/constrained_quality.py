"""pymoo's constrained problems G1 to G24, with the seeds 1 to 3.

./lab bench quality Constrained [--ours] [NUMBER...]

A run succeeds once a point is feasible, with equalities met to 1e-4, and no more than 1e-4 above
the best known fitness.
"""

import contextlib
import importlib
import statistics
import sys
import warnings
from collections.abc import Callable
from functools import cache, partial
from typing import Any

import bridge
from coco_quality import EnoughError

np = importlib.import_module("numpy")

BUDGET = 100_000
TOLERANCE = 1e-4


class Attempt:
    def __init__(self, number: int) -> None:
        self.problem = importlib.import_module("pymoo.problems").get_problem(f"g{number}")
        self.target = float(np.min(self.problem.pareto_front())) + TOLERANCE
        self.inequalities: int = self.problem.n_ieq_constr
        self.equalities: int = self.problem.n_eq_constr
        self.spent, self.solved = 0, False

    def done(self) -> bool:
        return self.solved or self.spent >= BUDGET

    def evaluate(self, x: Any) -> tuple[float, Any]:
        # The public method takes several times as long as the formulas.
        out: dict[str, Any] = {"G": [], "H": []}
        self.problem._evaluate(x[None], out)
        f, g, h = (np.ravel(out[key]) for key in "FGH")
        if not self.done():
            self.spent += 1
            self.solved = f[0] <= self.target and all(g <= 0) and all(abs(h) <= TOLERANCE)
        return float(f[0]), np.concatenate([g, h])


def evobook(searcher: str, run: Attempt, seed: int) -> None:
    comparisons = ["<="] * run.inequalities + ["=="] * run.equalities
    problem = bridge.problem(run.evaluate, run.problem.xl, run.problem.xu, comparisons, 0, seed)
    bridge.search(searcher, problem, BUDGET, run.done)


def slsqp(run: Attempt, seed: int) -> None:
    """With restarts. It aims 1e-9 inside the inequalities, or rounding would often fail it."""

    @cache
    def at(*x: float) -> tuple[float, Any]:
        if run.done():
            raise EnoughError
        return run.evaluate(np.array(x))

    split, random = run.inequalities, np.random.default_rng(seed)
    constraints = [
        {"type": "ineq", "fun": lambda x: -at(*x)[1][:split] - 1e-9},
        {"type": "eq", "fun": lambda x: at(*x)[1][split:]},
    ]
    with contextlib.suppress(EnoughError):
        while True:
            importlib.import_module("scipy.optimize").minimize(
                lambda x: at(*x)[0],
                random.uniform(run.problem.xl, run.problem.xu),
                method="SLSQP",
                bounds=np.column_stack([run.problem.xl, run.problem.xu]),
                constraints=constraints,
                options={"ftol": 1e-11, "maxiter": 1000},
            )


def measure(name: str, solve: Callable[[Attempt, int], None], numbers: list[int]) -> None:
    groups: dict[str, list[Attempt]] = {}
    for number in numbers:
        runs = [Attempt(number) for _ in range(3)]
        for seed, run in enumerate(runs, 1):
            solve(run, seed)
        counts = ", ".join(f"{run.spent:,}" if run.solved else "missed" for run in runs)
        print(f"| {name}, G{number} | {counts} |", flush=True)
        kind = "with equalities" if runs[0].equalities else "inequalities only"
        groups.setdefault(kind, []).extend(runs)
    for kind, runs in groups.items():
        spent = [run.spent for run in runs if run.solved]
        median = f", in a median of {statistics.median(spent):,.0f} evaluations" if spent else ""
        print(f"| {name}, {kind} | {len(spent)} of {len(runs)}{median} |", flush=True)


def main(arguments: list[str]) -> None:
    warnings.simplefilter("ignore")
    numbers = [int(word) for word in arguments if word != "--ours"] or list(range(1, 25))
    measure("AutoSearch", partial(evobook, "auto.AutoSearch"), numbers)
    if "--ours" not in arguments:
        measure("SLSQP", slsqp, numbers)


if __name__ == "__main__":
    main(sys.argv[1:])
