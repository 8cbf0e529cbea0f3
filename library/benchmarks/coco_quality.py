"""The share of COCO's targets that Evobook and its peers reach within a budget.

./lab bench quality Coco [TABLE...] [--ours] [--solvers NAME...] [--instances FIRST-LAST]

A table is named like bbob-5 or mixint-10. There is one seeded run for each function, instance and
budget. The error of a point is its fitness above the optimum plus the sum of its violations.
"""

import argparse
import contextlib
import importlib
import tempfile
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import bridge

np = importlib.import_module("numpy")

TARGETS = np.logspace(2, -8, 51)
CONSTRAINED = "1,3,4,7,9,10,13,15,16,19,21,22,25,27,28,31,33,34,37,39,40,43,45,46"
# lq-CMA-ES in Python takes hours beyond this many evaluations for each variable.
LONGEST_SURROGATE_RUN = 100


class EnoughError(Exception):
    """Ends a peer's run."""


class Attempt:
    """One run on a COCO problem, with the least error after each evaluation."""

    def __init__(self, problem: Any, optimum: float, budget: int) -> None:
        self.problem, self.optimum, self.budget = problem, optimum, budget
        self.lower, self.upper = problem.lower_bounds, problem.upper_bounds
        self.integers: int = problem.number_of_integer_variables
        self.constraints: int = problem.number_of_constraints
        self.seed: int = 100 * problem.id_function + problem.id_instance
        self.random = np.random.default_rng(self.seed)
        self.errors = [np.inf]
        self.known: dict[bytes, tuple[float, Any]] = {}

    def done(self) -> bool:
        return len(self.errors) > self.budget or bool(self.errors[-1] <= TARGETS[-1])

    def evaluate(self, x: Any) -> tuple[float, Any]:
        fitness = self.problem(x)
        values = self.problem.constraint(x) if self.constraints else []
        error = max(0, fitness - self.optimum) + sum(max(0, value) for value in values)
        self.errors.append(min(self.errors[-1], error))
        return fitness, values

    def for_peer(self, x: Any) -> tuple[float, Any]:
        """A peer that asks for the fitness and the constraints separately pays once."""
        if self.done():
            raise EnoughError
        key = np.asarray(x).tobytes()
        if not self.constraints or key not in self.known:
            self.known[key] = self.evaluate(np.array(x))
        return self.known[key]

    def fitness(self, x: Any) -> float:
        return self.for_peer(x)[0]

    def start(self) -> Any:
        margin = (self.upper - self.lower) / 10
        return self.random.uniform(self.lower + margin, self.upper - margin)

    def share(self, evaluations: int) -> float:
        return float(np.mean(self.errors[min(evaluations, len(self.errors) - 1)] <= TARGETS))


def evobook(searcher: str, run: Attempt, **options: Any) -> None:
    comparisons = ["<="] * run.constraints
    problem = bridge.problem(
        run.evaluate, run.lower, run.upper, comparisons, run.integers, run.seed
    )
    bridge.search(searcher, problem, run.budget, run.done, **options)


def pycma(driver: str, run: Attempt) -> None:
    """IPOP as its authors run it on COCO: bounded only where there are integers."""
    options = {"seed": run.seed, "verbose": -9}
    whole = {
        "integer_variables": list(range(run.integers)),
        "bounds": [run.lower, run.upper],
        "CMA_stds": (run.upper - run.lower) / 10,
    }
    minimize = getattr(importlib.import_module("cma"), driver)
    minimize(run.fitness, run.start, 2, options | whole if run.integers else options, restarts=9)


def slsqp(run: Attempt) -> None:
    minimize = importlib.import_module("scipy.optimize").minimize
    slack = {"type": "ineq", "fun": lambda x: -run.for_peer(x)[1]}
    while True:
        minimize(
            run.fitness,
            run.start(),
            method="SLSQP",
            bounds=np.column_stack([run.lower, run.upper]),
            constraints=[slack] if run.constraints else [],
            options={"ftol": 1e-11, "maxiter": 1000},
        )


def optuna_gp(run: Attempt) -> None:
    optuna = importlib.import_module("optuna")
    optuna.logging.set_verbosity(optuna.logging.CRITICAL)
    ranges = list(enumerate(zip(run.lower, run.upper, strict=True)))
    optuna.create_study(sampler=optuna.samplers.GPSampler(seed=run.seed)).optimize(
        lambda trial: run.fitness([trial.suggest_float(f"x{i}", *ends) for i, ends in ranges])
    )


OURS: dict[str, Callable[[Attempt], None]] = {
    "Bayesian": partial(evobook, "bayesian.Bayesian"),
    "AutoSearch": partial(evobook, "auto.AutoSearch"),
    "LocalSearch": partial(evobook, "local.LocalSearch"),
    "surrogate": partial(evobook, "distribution.CmaEs", restarts="ipop", surrogate=True),
    "CmaEs": partial(evobook, "distribution.CmaEs", restarts="ipop"),
    "DE": partial(evobook, "population.DifferentialEvolution"),
}
PEERS: dict[str, Callable[[Attempt], None]] = {
    "pycma": partial(pycma, "fmin2"),
    "lq-CMA-ES": partial(pycma, "fmin_lq_surr2"),
    "SLSQP": slsqp,
    "Optuna-GP": optuna_gp,
}


@dataclass(frozen=True)
class Table:
    suite: str
    length: int
    instances: str
    budgets: list[int]
    peers: list[str]
    functions: str = "1-24"
    ours: str = "AutoSearch"


TABLES = {
    "bbob-5": Table("bbob", 5, "1-3", [20, 100, 1000, 5000], ["pycma", "lq-CMA-ES", "SLSQP"]),
    "bbob-10": Table("bbob", 10, "1-2", [20, 100, 1000], ["pycma", "lq-CMA-ES", "SLSQP"]),
    "bayesian-5": Table("bbob", 5, "1-2", [20], ["Optuna-GP"], ours="Bayesian"),
    "mixint-5": Table("bbob-mixint", 5, "1-2", [200, 2000], ["pycma"]),
    "mixint-10": Table("bbob-mixint", 10, "1", [200, 2000], ["pycma"]),
    "constrained-5": Table("bbob-constrained", 5, "1", [200, 2000], ["SLSQP"], CONSTRAINED),
}


def optimum_of(problem: Any) -> float:
    # cocoex gives the best solution away only by writing it to a file.
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        problem._best_parameter("print")
        return float(problem(np.loadtxt("._bbob_problem_best_parameter.txt")))


def shares(solver: str, problem: Any, budgets: list[int]) -> list[float]:
    """Evobook plans by its budget, so each is a new run. A peer's one run serves them all."""
    optimum = optimum_of(problem)
    if solver in OURS:
        runs = [Attempt(problem, optimum, budget) for budget in budgets]
        for run in runs:
            OURS[solver](run)
        return [run.share(run.budget) for run in runs]
    run = Attempt(problem, optimum, max(budgets))
    with contextlib.suppress(EnoughError):
        PEERS[solver](run)
    return [run.share(budget) for budget in budgets]


def measure(table: Table, solver: str, by_function: bool) -> None:
    limit = LONGEST_SURROGATE_RUN if solver == "lq-CMA-ES" else np.inf
    budgets = [budget * table.length for budget in table.budgets if budget <= limit]
    suite = importlib.import_module("cocoex").Suite(
        table.suite,
        f"instances:{table.instances}",
        f"dimensions:{table.length} function_indices:{table.functions}",
    )
    found: dict[int, list[list[float]]] = {}
    for problem in suite if budgets else []:
        found.setdefault(problem.id_function, []).append(shares(solver, problem, budgets))
    rows = {f"{solver}, f{number}": runs for number, runs in found.items() if by_function}
    rows[solver] = [run for runs in found.values() for run in runs]
    for name, runs in rows.items():
        cells = " | ".join(f"{share:.3f}" for share in np.mean(runs, axis=0)) if runs else ""
        print(f"| {name} | {cells} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("tables", nargs="*", help=", ".join(TABLES))
    parser.add_argument("--ours", action="store_true")
    parser.add_argument("--solvers", nargs="+", choices=[*OURS, *PEERS])
    parser.add_argument("--instances")
    parser.add_argument("--length", type=int)
    parser.add_argument("--budgets", nargs="+", type=int, help="evaluations for each variable")
    parser.add_argument("--functions", help="such as 1-5,8")
    parser.add_argument("--by-function", action="store_true")
    given = parser.parse_args()
    if set(given.tables) - set(TABLES):
        parser.error(f"the tables are {', '.join(TABLES)}")
    warnings.simplefilter("ignore")
    changes = {key: getattr(given, key) for key in ("instances", "length", "budgets", "functions")}
    for name in given.tables or TABLES:
        table = replace(TABLES[name], **{key: value for key, value in changes.items() if value})
        columns = " | ".join(f"{budget} x {table.length}" for budget in table.budgets)
        print(f"\n| {table.suite}, instances {table.instances} | {columns} |")
        for solver in given.solvers or [table.ours, *([] if given.ours else table.peers)]:
            measure(table, solver, given.by_function)


if __name__ == "__main__":
    main()
