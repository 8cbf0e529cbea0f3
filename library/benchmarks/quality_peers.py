"""The peers' side of the search-quality suites. It runs in the peers' own environment.

The arguments are those of `./lab bench quality`, and the rows have the form of the Java suites'.
"""

import importlib
import math
import statistics
import sys
from collections.abc import Callable
from functools import partial
from typing import Any

np = importlib.import_module("numpy")

# A function of a population, with one solution in each row.
Function = Callable[[Any], Any]


def sphere(x: Any) -> Any:
    return (x * x).sum(1)


def ellipsoid(x: Any) -> Any:
    return (x * x) @ np.logspace(0, 6, x.shape[1])


def mirrored_ellipsoid(x: Any) -> Any:
    normal = np.arange(1.0, x.shape[1] + 1)
    return ellipsoid(x - 2 * np.outer(x @ normal, normal) / (normal @ normal))


def rosenbrock(x: Any) -> Any:
    return (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(1)


def rastrigin(x: Any) -> Any:
    return (x * x + 10 - 10 * np.cos(2 * np.pi * x)).sum(1)


def report(task: str, peer: str, run: Callable[[int], float], seeds: int, form: str) -> None:
    figures = sorted(run(seed) for seed in range(1, seeds + 1))
    shown = (statistics.median(figures), figures[0], figures[-1])
    median, low, high = (format(figure, form) for figure in shown)
    finite = sum(map(math.isfinite, figures))
    print(f"| {peer}, {task} | {median} ({low} to {high}); {finite} of {seeds} seeds |", flush=True)


def pycma(
    function: Function, length: int, target: float, decoding: bool, seed: int, ipop: bool = False
) -> float:
    """The evaluations to the target from center 3, or infinity."""
    cma = importlib.import_module("cma")
    popsize, spent = 4 + int(3 * math.log(length)), 0
    budget = 300_000 if ipop else 1_000_000
    for restart in range(10 if ipop else 1):
        options = {"seed": seed + 1000 * restart, "verbose": -9, "popsize": popsize << restart}
        if decoding:
            options["CMA_diagonal_decoding"] = 1
        strategy = cma.CMAEvolutionStrategy([3.0] * length, 2 if ipop else 1, options)
        while not strategy.stop() and spent < budget:
            population = strategy.ask()
            evals = function(np.asarray(population))
            spent += len(evals)
            if evals.min() <= target:
                return spent
            strategy.tell(population, evals.tolist())
    return math.inf


def cma_cases(cases: list[tuple[Function, int, float]], seeds: int, both: bool = True) -> None:
    for function, length, target in cases:
        for decoding in (False, True) if both else (False,):
            peer = "pycma with diagonal decoding" if decoding else "pycma"
            run = partial(pycma, function, length, target, decoding)
            report(f"{function.__name__} {length}, to {target:.0e}", peer, run, seeds, ",.0f")


def evotorch(searcher: str, function: Function, seed: int) -> float:
    torch = importlib.import_module("torch")
    core = importlib.import_module("evotorch")
    importlib.import_module("logging").getLogger("evotorch").setLevel("ERROR")
    # num_actors stays unset, so Ray is not started.
    problem = core.Problem(
        "min",
        lambda x: torch.from_numpy(function(x.numpy())),
        solution_length=10,
        dtype=torch.float64,
        eval_dtype=torch.float64,
        vectorized=True,
        initial_bounds=(-1, 1),
        seed=seed,
    )
    make = getattr(importlib.import_module("evotorch.algorithms"), searcher)
    search = make(problem, center_init=[3.0] * 10, stdev_init=1.0)
    spent = 0
    while spent < 100_000:
        search.step()
        spent += len(search.population)
        if search.population.evals.min() <= 1e-8:
            return spent
    return math.inf


def nes() -> None:
    cases = [("SNES", sphere), ("SNES", ellipsoid), ("XNES", sphere), ("XNES", mirrored_ellipsoid)]
    for searcher, function in cases:
        run = partial(evotorch, searcher, function)
        report(f"{searcher}, {function.__name__} 10, to 1e-08", "EvoTorch", run, 11, ",.0f")


def restarts() -> None:
    run = partial(pycma, rastrigin, 10, 1e-8, False, ipop=True)
    report("IPOP, rastrigin 10, within 300,000 evaluations", "pycma", run, 11, ",.0f")


def spring(x: Any) -> tuple[Any, list[Any]]:
    wire, diameter, coils = x.T
    shear = (4 * diameter - wire) * diameter / (12566 * (diameter - wire) * wire**3)
    return (coils + 2) * diameter * wire**2, [
        1 - diameter**3 * coils / (71785 * wire**4),
        shear + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (diameter**2 * coils),
        (wire + diameter) / 1.5 - 1,
    ]


def vessel(x: Any) -> tuple[Any, list[Any]]:
    shell, head, radius, length = x.T
    cost = 0.6224 * shell * radius * length + 1.7781 * head * radius**2
    return cost + shell**2 * (3.1661 * length + 19.84 * radius), [
        0.0193 * radius - shell,
        0.00954 * radius - head,
        1_296_000 - np.pi * radius**2 * (length + 4 * radius / 3),
    ]


def pymoo(name: str) -> Any:
    module, _, member = name.rpartition(".")
    return getattr(importlib.import_module(f"pymoo.{module}"), member)


def pymoo_design(design: Function, lower: list[float], upper: list[float], seed: int) -> float:
    def evaluate(x: Any, out: dict[str, Any], *_: Any, **__: Any) -> None:
        out["F"], constraints = design(x)
        out["G"] = np.column_stack(constraints)

    count = len(design(np.array([upper]))[1])
    problem = pymoo("core.problem.Problem")(
        n_var=len(lower), n_ieq_constr=count, xl=np.array(lower), xu=np.array(upper)
    )
    problem._evaluate = evaluate
    algorithm = pymoo("algorithms.soo.nonconvex.de.DE")()
    found = pymoo("optimize.minimize")(problem, algorithm, ("n_eval", 50_000), seed=seed).F
    return math.inf if found is None else float(found[0])


def population() -> None:
    minimize, problem = pymoo("optimize.minimize"), pymoo("problems.get_problem")
    directions = pymoo("util.ref_dirs.get_reference_directions")("das-dennis", 3, n_partitions=12)

    def zdt1(seed: int) -> float:
        algorithm = pymoo("algorithms.moo.nsga2.NSGA2")(pop_size=100)
        front = minimize(problem("zdt1"), algorithm, ("n_eval", 25_000), seed=seed).F
        return float(pymoo("indicators.hv.HV")(ref_point=np.array([11, 11]))(front))

    def dtlz2(seed: int) -> float:
        algorithm = pymoo("algorithms.moo.nsga3.NSGA3")(directions, pop_size=92)
        front = minimize(problem("dtlz2", n_var=12), algorithm, ("n_gen", 250), seed=seed).F
        known = directions / np.linalg.norm(directions, axis=1, keepdims=True)
        return float(pymoo("indicators.igd.IGD")(known)(front))

    report("NSGA-II, ZDT1, 25,000 evaluations: hypervolume", "pymoo", zdt1, 11, ".4f")
    report("NSGA-III, DTLZ2, 250 steps: IGD", "pymoo", dtlz2, 11, ".5f")
    run = partial(pymoo_design, spring, [0.05, 0.25, 2], [2, 1.3, 15])
    report("DE, tension spring, 50,000 evaluations", "pymoo", run, 7, ".6f")
    run = partial(pymoo_design, vessel, [0, 0, 10, 10], [99, 99, 200, 200])
    report("DE, pressure vessel, 50,000 evaluations", "pymoo", run, 7, ".1f")


def pyribs(kind: str, seed: int) -> float:
    """The coverage, in percent, of the sphere linear projection benchmark."""
    archives, emitters, schedulers = (
        importlib.import_module(f"ribs.{name}") for name in ("archives", "emitters", "schedulers")
    )
    edge, optimum, start = 5.12, 0.4 * 5.12, np.zeros(100)
    grid = partial(
        archives.GridArchive, solution_dim=100, dims=[100, 100], ranges=[(-256, 256)] * 2, seed=seed
    )
    elites = grid()
    if kind == "cma-mae":
        soft = grid(learning_rate=0.01, threshold_min=0.0)
        options = {"ranker": "imp", "selection_rule": "mu", "restart_rule": "basic"}
        runs = [
            emitters.EvolutionStrategyEmitter(
                soft, x0=start, sigma0=0.5, batch_size=36, seed=100 * seed + run, **options
            )
            for run in range(15)
        ]
        scheduler = schedulers.Scheduler(soft, runs, result_archive=elites)
    else:
        line = 0.2 if kind == "line" else 0.0
        emitter = emitters.IsoLineEmitter(
            elites, x0=start, iso_sigma=0.5, line_sigma=line, batch_size=540, seed=seed
        )
        scheduler = schedulers.Scheduler(elites, [emitter])
    for _ in range(10_000):
        x = scheduler.ask()
        inside = np.abs(x) <= edge
        parts = np.where(inside, x, edge / np.where(inside, 1, x))
        fitness = 100 * (1 - sphere(x - optimum) / (100 * (edge + optimum) ** 2))
        scheduler.tell(fitness, parts.reshape(-1, 2, 50).sum(2))
    return float(100 * elites.stats.coverage)


def diversity(kind: str) -> None:
    report(f"{kind}: coverage in percent", "pyribs", partial(pyribs, kind), 1, ".1f")


def true_yield(x: dict[str, Any]) -> float:
    """The reaction of BayesianQuality.java."""
    catalysts = {"Pd": (92, 95), "Ni": (80, 120), "Cu": (70, 70), "Fe": (55, 110)}
    peak, best_heat = catalysts[x["catalyst"]]
    heat = (x["heat"] - best_heat) / 45
    dose = math.log10(x["dose"] / 0.02) / 1.5
    hours = (x["hours"] - 8) / 9 + heat / 2
    return peak * math.exp(-(heat**2) - dose**2 - hours**2 - ((x["pH"] - 6.5) / 4) ** 2)


def optuna_lost_yield(sampler: str, seed: int) -> float:
    optuna = importlib.import_module("optuna")
    optuna.logging.set_verbosity(optuna.logging.CRITICAL)
    noise = np.random.default_rng(seed)

    def measure(trial: Any) -> float:
        trial.suggest_float("heat", 20, 160)
        trial.suggest_float("dose", 1e-4, 1, log=True)
        trial.suggest_int("hours", 1, 24)
        trial.suggest_float("pH", 2, 12, step=0.5)
        trial.suggest_categorical("catalyst", ["Ni", "Cu", "Pd", "Fe"])
        return true_yield(trial.params) + float(noise.normal(0, 2))

    chosen = getattr(optuna.samplers, f"{sampler}Sampler")(seed=seed)
    study = optuna.create_study(direction="maximize", sampler=chosen)
    study.optimize(measure, n_trials=60)
    return 92 - true_yield(study.best_params)


def noisy_reaction() -> None:
    for sampler in ("TPE", "GP"):
        run = partial(optuna_lost_yield, sampler)
        report("noisy mixed reaction: true yield lost", f"Optuna {sampler}", run, 31, ".1f")


SMOOTH: list[Function] = [sphere, ellipsoid, mirrored_ellipsoid, rosenbrock]
PARTS: dict[str, dict[str, Callable[[], None]]] = {
    "Distribution": {
        "cma": partial(
            cma_cases, [(f, 10, 1e-8) for f in SMOOTH] + [(mirrored_ellipsoid, 30, 1e-8)], 11
        ),
        "nes": nes,
        "restarts": restarts,
        "cma-100": partial(cma_cases, [(f, 100, 1e-8) for f in SMOOTH], 1),
        "cma-1000": partial(cma_cases, [(sphere, 1000, 1e-8), (rosenbrock, 1000, 1e5)], 1, False),
    },
    "Bayesian": {"noisy": noisy_reaction},
    "Diversity": {kind: partial(diversity, kind) for kind in ("map-elites", "line", "cma-mae")},
}
ONLY_WHEN_NAMED = ("cma-100", "cma-1000")


def main(suite: str, named: list[str]) -> None:
    if suite == "Population":
        population()
    for name, part in PARTS.get(suite, {}).items():
        if name in named or (not named and name not in ONLY_WHEN_NAMED):
            part()


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2:])
