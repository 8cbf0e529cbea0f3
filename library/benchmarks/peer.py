"""Times one workload on one peer, in the peers' own environment: peer.py PEER WORKLOAD."""

import importlib
import json
import math
import sys
import time
import warnings
from collections.abc import Callable
from typing import Any

from workloads import CENTER, DEVIATION, LEARNING_RATE, MUTATION_ETA, SBX_ETA, WORKLOADS, Workload

# Given a seed, a peer sets up a searcher. The result makes the steps and gives the best fitness.
Round = Callable[[], float]
Prepare = Callable[[int], Round]

ROUNDS = 5
# A peer whose round is slower than this gets three rounds.
SLOW_ROUND_SECONDS = 5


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


def pycma(work: Workload) -> Prepare:
    numpy = importlib.import_module("numpy")
    cma = importlib.import_module("cma")
    function = fitness(work.function, numpy)

    def prepare(seed: int) -> Round:
        options = {"popsize": work.popsize, "seed": seed, "verbose": -9}
        strategy = cma.CMAEvolutionStrategy([CENTER] * work.length, DEVIATION, options)

        def run() -> float:
            for _ in range(work.steps):
                population = strategy.ask()
                evals = function(numpy.asarray(population))
                strategy.tell(population, evals.tolist())
            return float(evals.min())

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
        # The random first population is no step of NSGA-II, in any library.
        algorithm.next()

        def run() -> float:
            for _ in range(work.steps):
                algorithm.next()
            return float(algorithm.pop.get("F").sum(1).min())

        return run

    return prepare


def main() -> None:
    warnings.simplefilter("ignore")
    peers = {"evotorch": evotorch, "evosax": evosax, "pycma": pycma, "pymoo": pymoo}
    work = WORKLOADS[sys.argv[2]]
    prepare = peers[sys.argv[1]](work)
    prepare(ROUNDS + 1)()
    micros: list[float] = []
    evals: list[float] = []
    for seed in range(1, ROUNDS + 1):
        run = prepare(seed)
        start = time.perf_counter()
        evals.append(run())
        seconds = time.perf_counter() - start
        micros.append(seconds * 1e6 / work.steps)
        if seed >= 3 and seconds > SLOW_ROUND_SECONDS:
            break
    print(json.dumps({"micros": micros, "evals": evals}))


if __name__ == "__main__":
    main()
