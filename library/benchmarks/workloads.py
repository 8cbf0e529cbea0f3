"""The workloads that every library runs, and the way in which all are timed."""

from dataclasses import dataclass

CENTER = 3.0
DEVIATION = 1.0
LEARNING_RATE = 0.1
SBX_ETA = 15.0
MUTATION_ETA = 20.0

# A JVM's warm-up starts with the loading of classes. A Python peer gets one round.
WARM_UP_SECONDS = 3.0
# Rounds are timed until this much has passed, and their median is taken.
TIMED_SECONDS = 1.5


@dataclass(frozen=True)
class Workload:
    name: str
    searcher: str
    function: str
    length: int
    popsize: int
    bits: int
    steps: int
    peers: tuple[str, ...] = ()
    # Their rounds take many seconds, so they run only when asked for.
    slow_peers: tuple[str, ...] = ()

    def words(self) -> str:
        sizes = (self.length, self.popsize, self.bits, self.steps)
        return " ".join([self.searcher, self.function, *map(str, sizes)])


_TENSOR = ("EvoTorch", "evosax")
_CMA = (*_TENSOR, "pycma", "fcmaes", "pagmo", "Hipparchus")
_NSGA = ("pymoo", "pagmo", "MOEA Framework")

WORKLOADS = {
    workload.name: workload
    for workload in (
        Workload("snes-small", "snes", "rastrigin", 10, 20, 64, 500, _TENSOR),
        Workload("snes-medium", "snes", "rastrigin", 100, 1000, 32, 200, _TENSOR),
        Workload("pgpe-large", "pgpe", "sphere", 10_000, 1000, 32, 10, _TENSOR),
        Workload("cma-small", "cma", "rosenbrock", 10, 10, 64, 200, _CMA),
        Workload("cma-medium", "cma", "rosenbrock", 100, 17, 64, 300, _CMA),
        # Long enough for at least two decompositions in every library.
        Workload("cma-large", "cma", "rosenbrock", 1000, 24, 64, 170, ("pycma",), _TENSOR),
        Workload("nsga-small", "nsga", "zdt1", 30, 100, 64, 50, ("EvoTorch", *_NSGA)),
        Workload("nsga-large", "nsga", "zdt1", 30, 5000, 64, 2, _NSGA, ("EvoTorch",)),
    )
}
