"""Runs Evobook's searchers on functions that are written in Python, through JPype."""

import importlib
import os
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

np = importlib.import_module("numpy")
jpype = importlib.import_module("jpype")

# From a solution to its fitness and the values of its constraints.
Model = Callable[[Any], tuple[float, Sequence[float]]]


@cache
def java(name: str) -> Any:
    """The class of this name below dev.evobook."""
    if not jpype.isJVMStarted():
        class_path = os.environ["EVOBOOK_CLASSPATH"].split(os.pathsep)
        jpype.startJVM("-XX:+UseSerialGC", classpath=class_path)
    return jpype.JClass(f"dev.evobook.{name}")


def doubles(values: Any) -> Any:
    return jpype.JArray.of(np.asarray(values, dtype=float))


def problem(
    model: Model, lower: Any, upper: Any, comparisons: list[str], integers: int, seed: int
) -> Any:
    """A bounded problem whose first variables are whole, and whose constraints compare with 0."""
    names = [f"g{i}" for i in range(len(comparisons))]
    problems = java("problem.Problem")
    new_map, keys = jpype.JClass("java.util.HashMap"), [*map(jpype.JString, ["f", *names])]

    def simulate(solution: Any) -> Any:
        fitness, values = model(np.array(memoryview(solution.toDoubleArray())))
        outputs = new_map()
        for key, value in zip(keys, [fitness, *values], strict=True):
            outputs.put(key, float(value))
        return outputs

    builder = problems.simulate(simulate).minimize("f")
    builder.bounds(doubles(lower), doubles(upper)).seed(seed)
    if integers:
        builder.integers(*range(integers))
    for name, comparison in zip(names, comparisons, strict=True):
        builder.constraint(name, comparison, 0.0)
    return builder.build()


def search(searcher: str, on: Any, budget: int, done: Callable[[], bool], **options: Any) -> Any:
    builder = java(f"search.{searcher}").on(on).budget(budget)
    for option, value in options.items():
        getattr(builder, option)(value)
    with on:
        made = builder.build()
        made.runUntil(lambda _: done())
    return made
