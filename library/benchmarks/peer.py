"""Times one workload on one peer, in the peers' own environment: peer.py PEER WORKLOAD."""

import importlib
import json
import math
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

from workloads import (
    CENTER,
    DEVIATION,
    LEARNING_RATE,
    MUTATION_ETA,
    SBX_ETA,
    TIMED_SECONDS,
    WARM_UP_SECONDS,
    WORKLOADS,
    Workload,
)

# Given a seed, a peer sets up a searcher and evaluates its first population. The result makes the
# steps that are timed, and gives the best fitness.
Round = Callable[[], float]
Prepare = Callable[[int], Round]

SEEDS = 5


def fitness(name: str, xp: Any) -> Callable[[Any], Any]:
    """The vectorized function, in the array module xp: NumPy, JAX or torch."""

    def zdt1(x: Any) -> Any:
        g = 1 + 9 * x[:, 1:].mean(1)
        return xp.stack([x[:, 0], g * (1 - xp.sqrt(x[:, 0] / g))], 1)

    functions: dict[str, Callable[[Any], Any]] = {
        "sphere": lambda x: (x * x).sum(1),
        "rastrigin": lambda x: (x * x - 10 * xp.cos(2 * math.pi * x)).sum(1) + 10 * x.shape[1],
        "rosenbrock": lambda x: (100 * (x[:, 1:] - x[:, :-1] ** 2) ** 2 + (1 - x[:, :-1]) ** 2).sum(
            1
        ),
        "zdt1": zdt1,
    }
    return functions[name]


def evotorch(work: Workload) -> Prepare:
    torch = importlib.import_module("torch")
    core = importlib.import_module("evotorch")
    algorithms = importlib.import_module("evotorch.algorithms")
    operators = importlib.import_module("evotorch.operators")
    importlib.import_module("logging").getLogger("evotorch").setLevel("ERROR")
    dtype = torch.float32 if work.bits == 32 else torch.float64
    several = work.searcher == "nsga"

    def prepare(seed: int) -> Round:
        # num_actors stays unset, so Ray is not started.
        problem = core.Problem(
            ["min", "min"] if several else "min",
            fitness(work.function, torch),
            solution_length=work.length,
            dtype=dtype,
            eval_dtype=dtype,
            vectorized=True,
            seed=seed,
            **({"bounds": (0.0, 1.0)} if several else {"initial_bounds": (-1.0, 1.0)}),
        )
        start = {
            "popsize": work.popsize,
            "center_init": torch.full((work.length,), CENTER, dtype=dtype),
            "stdev_init": DEVIATION,
        }
        if work.searcher == "snes":
            searcher = algorithms.SNES(problem, **start)
        elif work.searcher == "cma":
            searcher = algorithms.CMAES(problem, **start)
        elif work.searcher == "pgpe":
            searcher = algorithms.PGPE(
                problem,
                center_learning_rate=LEARNING_RATE,
                stdev_learning_rate=LEARNING_RATE,
                **start,
            )
        else:
            variation = [
                operators.SimulatedBinaryCrossOver(problem, tournament_size=2, eta=SBX_ETA),
                operators.PolynomialMutation(
                    problem, eta=MUTATION_ETA, mutation_probability=1 / work.length
                ),
            ]
            searcher = algorithms.GeneticAlgorithm(
                problem, operators=variation, popsize=work.popsize, re_evaluate=False
            )

        searcher.step()

        def run() -> float:
            searcher.run(work.steps)
            return float(searcher.population.evals.sum(1).min())

        return run

    return prepare


def evosax(work: Workload) -> Prepare:
    """The whole round is one compiled loop: evosax's best case, with no hooks."""
    jax = importlib.import_module("jax")
    jax.config.update("jax_enable_x64", work.bits == 64)
    algorithms = importlib.import_module("evosax.algorithms")
    center = jax.numpy.full(work.length, CENTER)
    function = fitness(work.function, jax.numpy)
    if work.searcher == "pgpe":
        clipup = importlib.import_module("evosax.core.optimizer").clipup
        optimizer = clipup(learning_rate=LEARNING_RATE, max_velocity=2 * LEARNING_RATE)
        strategy = algorithms.PGPE(work.popsize, center, optimizer=optimizer)
        options = strategy.default_params.replace(std_init=DEVIATION, std_lr=LEARNING_RATE)
    else:
        strategy = (algorithms.SNES if work.searcher == "snes" else algorithms.CMA_ES)(
            work.popsize, center
        )
        options = strategy.default_params.replace(std_init=DEVIATION)

    def step(state: Any, key: Any) -> tuple[Any, Any]:
        ask_key, tell_key = jax.random.split(key)
        population, state = strategy.ask(ask_key, state, options)
        evals = function(population)
        state, _ = strategy.tell(tell_key, population, evals, state, options)
        return state, evals.min()

    loop = jax.jit(lambda state, keys: jax.lax.scan(step, state, keys))

    def prepare(seed: int) -> Round:
        state = strategy.init(jax.random.key(seed), center, options)
        keys = jax.block_until_ready(jax.random.split(jax.random.key(seed), work.steps))
        return lambda: float(jax.device_get(loop(state, keys)[1])[-1])

    return prepare


def ask_and_tell(work: Workload, ask: Callable[[], Any], tell: Callable[[Any, Any], Any]) -> Round:
    numpy = importlib.import_module("numpy")
    function = fitness(work.function, numpy)

    def run(steps: int = work.steps) -> float:
        for _ in range(steps):
            population = ask()
            evals = function(numpy.asarray(population))
            tell(population, evals)
        return float(evals.min())

    run(1)
    return run


def pycma(work: Workload) -> Prepare:
    cma = importlib.import_module("cma")

    def prepare(seed: int) -> Round:
        options = {"popsize": work.popsize, "seed": seed, "verbose": -9}
        strategy = cma.CMAEvolutionStrategy([CENTER] * work.length, DEVIATION, options)
        return ask_and_tell(work, strategy.ask, lambda x, evals: strategy.tell(x, evals.tolist()))

    return prepare


def fcmaes(work: Workload) -> Prepare:
    numpy = importlib.import_module("numpy")
    native = importlib.import_module("fcmaes.cmaescpp")

    def prepare(seed: int) -> Round:
        strategy = native.ACMA_C(
            work.length,
            x0=numpy.full(work.length, CENTER),
            input_sigma=DEVIATION,
            popsize=work.popsize,
            rg=numpy.random.default_rng(seed),
        )
        return ask_and_tell(work, strategy.ask, lambda _, evals: strategy.tell(evals))

    return prepare


def pagmo(work: Workload) -> Prepare:
    """The loop and the function are both pagmo's own, in C++."""
    numpy = importlib.import_module("numpy")
    pygmo = importlib.import_module("pygmo")

    def prepare(seed: int) -> Round:
        if work.searcher == "nsga":
            population = pygmo.population(pygmo.zdt(1, work.length), work.popsize, seed=seed)
            method = pygmo.nsga2(work.steps, 0.9, SBX_ETA, 1 / work.length, MUTATION_ETA, seed)
        else:
            population = pygmo.population(pygmo.rosenbrock(work.length))
            shape = (work.popsize, work.length)
            for solution in numpy.random.default_rng(seed).normal(CENTER, DEVIATION, shape):
                population.push_back(solution)
            lower, upper = population.problem.get_bounds()
            share = DEVIATION / (upper[0] - lower[0])
            method = pygmo.cmaes(work.steps, sigma0=share, ftol=0, xtol=0, seed=seed)
        algorithm = pygmo.algorithm(method)

        def run() -> float:
            last = algorithm.evolve(population)
            assert last.problem.get_fevals() == (work.steps + 1) * work.popsize
            return float(last.get_f().sum(1).min())

        return run

    return prepare


def pymoo(work: Workload) -> Prepare:
    nsga2 = importlib.import_module("pymoo.algorithms.moo.nsga2")
    problem = importlib.import_module("pymoo.problems").get_problem(
        work.function, n_var=work.length
    )

    def prepare(seed: int) -> Round:
        algorithm = nsga2.NSGA2(
            pop_size=work.popsize,
            crossover=nsga2.SBX(eta=SBX_ETA, prob=0.9),
            mutation=nsga2.PM(eta=MUTATION_ETA),
            eliminate_duplicates=False,
        )
        algorithm.setup(problem, termination=("n_gen", 10 * work.steps), seed=seed)
        algorithm.next()

        def run() -> float:
            for _ in range(work.steps):
                algorithm.next()
            return float(algorithm.pop.get("F").sum(1).min())

        return run

    return prepare


def main() -> None:
    warnings.simplefilter("ignore")
    peers = {peer.__name__: peer for peer in (evotorch, evosax, pycma, fcmaes, pagmo, pymoo)}
    work = WORKLOADS[sys.argv[2]]
    prepare = peers[sys.argv[1].lower()](work)

    def timed(seed: int) -> tuple[float, float]:
        run = prepare(seed)
        start = time.perf_counter()
        best = run()
        return time.perf_counter() - start, best

    rounds = [timed(1)]
    # A round longer than any warm-up stands as it is, unless it includes evosax's compiler.
    if rounds[0][0] < WARM_UP_SECONDS or sys.argv[1] == "evosax":
        rounds.clear()
        end = time.perf_counter() + TIMED_SECONDS
        while time.perf_counter() < end:
            rounds.append(timed(1 + len(rounds) % SEEDS))
    micros = [seconds * 1e6 / work.steps for seconds, _ in rounds]
    evals = [best for _, best in rounds]
    print(json.dumps({"micros": micros, "evals": evals}))


if __name__ == "__main__":
    main()
