"""The workloads that every library runs, and what Evobook must reach on each."""

from dataclasses import dataclass

CENTER = 3.0
DEVIATION = 1.0
LEARNING_RATE = 0.1
SBX_ETA = 15.0
MUTATION_ETA = 20.0


@dataclass(frozen=True)
class Workload:
    name: str
    searcher: str
    function: str
    length: int
    popsize: int
    bits: int
    steps: int
    # For each peer, how many times as fast Evobook must be; 0 where there is no target.
    targets: dict[str, float]

    def arguments(self) -> list[str]:
        sizes = (self.length, self.popsize, self.bits, self.steps)
        return [self.searcher, self.function, *map(str, sizes)]


_SMALL = {"evotorch": 10, "evosax": 1 / 3}
_EVERY_CMA = {"evotorch": 2.0, "evosax": 2.0, "pycma": 2.0}

WORKLOADS = {
    workload.name: workload
    for workload in (
        Workload("snes-small", "snes", "rastrigin", 10, 20, 64, 500, _SMALL),
        Workload(
            "snes-medium", "snes", "rastrigin", 100, 1000, 32, 200, {"evotorch": 3, "evosax": 3}
        ),
        Workload(
            "pgpe-large", "pgpe", "sphere", 10_000, 1000, 32, 10, {"evotorch": 5, "evosax": 2}
        ),
        Workload("cma-small", "cma", "rosenbrock", 10, 10, 64, 200, {**_SMALL, "pycma": 0}),
        Workload("cma-medium", "cma", "rosenbrock", 100, 17, 64, 300, _EVERY_CMA),
        # Long enough for at least two decompositions in every library.
        Workload("cma-large", "cma", "rosenbrock", 1000, 24, 64, 170, _EVERY_CMA),
        Workload("nsga-small", "nsga", "zdt1", 30, 100, 64, 50, {"evotorch": 0, "pymoo": 15}),
        Workload("nsga-large", "nsga", "zdt1", 30, 5000, 64, 2, {"evotorch": 0, "pymoo": 30}),
    )
}
