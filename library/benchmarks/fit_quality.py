"""NIST's hardest sets for nonlinear regression, from their first starting values.

./lab bench quality Fit FOLDER [--ours]

The folder holds NIST's .dat files, which are not shipped. A figure is the number of evaluations,
differences included, until the sum of squares is within 1e-6 of the certified one, relatively.
"""

import importlib
import math
import re
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import bridge

np = importlib.import_module("numpy")

BUDGET = 20_000
MODELS: dict[str, Callable[[Any, Any], Any]] = {
    "MGH09": lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * np.exp(b[1] / (x + b[2])),
    "Thurber": lambda b, x: np.polyval(b[3::-1], x) / (1 + x * np.polyval(b[:3:-1], x)),
    "BoxBOD": lambda b, x: b[0] * (1 - np.exp(-b[1] * x)),
    "Rat43": lambda b, x: b[0] / (1 + np.exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Eckerle4": lambda b, x: b[0] / b[1] * np.exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
}


class Attempt:
    def __init__(self, file: Path) -> None:
        text = file.read_text()
        variables = np.loadtxt(re.findall(r"^ *b\d+ *=(.*)$", text, re.MULTILINE))
        self.start, _, self.certified, self.deviations = variables.T
        self.least = float(re.findall(r"Residual Sum of Squares: *(\S+)", text)[0])
        self.y, self.x = np.loadtxt(text.rpartition("Data:")[2].splitlines()[1:]).T
        self.model = MODELS[file.stem]
        self.spent, self.needed = 0, math.inf

    def residuals(self, b: Any) -> Any:
        residuals = self.model(b, self.x) - self.y
        self.spent += 1
        if residuals @ residuals <= self.least * (1 + 1e-6):
            self.needed = min(self.needed, self.spent)
        return residuals


def evobook(searcher: str, run: Attempt, reach: float) -> str:
    """The bounds lie `reach` times as far from 0 as the start or the answer, on both sides."""
    limits = reach * np.maximum(abs(run.start), abs(run.certified))
    variables = [
        bridge.java("variable.Variable").real(f"b{i}", -limit, limit).start(start)
        for i, (limit, start) in enumerate(zip(limits, run.start, strict=True))
    ]
    builder = bridge.java("problem.Problem").leastSquares(
        lambda solution: bridge.doubles(run.residuals(np.array(solution.toDoubleArray())))
    )
    with builder.variables(*variables).seed(1).build() as problem:
        search = bridge.java(f"search.{searcher}").on(problem).budget(BUDGET).build()
        search.runUntil(lambda _: run.spent >= min(BUDGET, run.needed + 100))
        fit = bridge.java("search.local.Fit").of(search)
        errors = np.array([fit.standardError(variable.name()) for variable in variables])
    digits = -np.log10(np.max(abs(errors / run.deviations - 1)))
    return f"{run.needed:,.0f} ({digits:.1f} digits)"


def scipy(run: Attempt) -> str:
    solve = importlib.import_module("scipy.optimize").least_squares
    solve(run.residuals, run.start, xtol=1e-15, ftol=1e-15, gtol=1e-15, max_nfev=BUDGET)
    return f"{run.needed:,.0f}"


def main(folder: Path, with_peers: bool) -> None:
    warnings.simplefilter("ignore")
    files = [folder / f"{name}.dat" for name in MODELS]
    print(f"| Evaluations (digits of the standard errors) | {' | '.join(MODELS)} |")
    for searcher in ("local.LocalSearch", "auto.AutoSearch"):
        for reach in (math.inf, 1000, 2):
            cells = " | ".join(evobook(searcher, Attempt(file), reach) for file in files)
            print(f"| {searcher.partition('.')[2]}, bounds at {reach} | {cells} |", flush=True)
    if with_peers:
        print(f"| SciPy | {' | '.join(scipy(Attempt(file)) for file in files)} |")


if __name__ == "__main__":
    paths = [word for word in sys.argv[1:] if word != "--ours"]
    if len(paths) != 1:
        sys.exit(__doc__)
    main(Path(paths[0]), "--ours" not in sys.argv)
