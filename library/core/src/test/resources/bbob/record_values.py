"""Records what COCO's own functions return: python record_values.py > values.txt.

A line holds a function, a length, an instance, the optimum, and the values at BbobTest's points.
For two variables it ends with the optimal solution and the value a little beside it.
"""

import math
from importlib import import_module
from typing import Any

cocoex: Any = import_module("cocoex")

CASES = [(2, 1), (2, 80), (3, 7), (5, 2), (10, 15), (20, 1), (40, 3)]

print(f"# cocoex {cocoex.__version__}")
for function in range(1, 25):
    # Rosenbrock is scaled above 64 variables, where COCO cannot make the rotated functions.
    for length, instance in [*CASES, (80, 1)] if function == 8 else CASES:
        problem = cocoex.BareProblem("bbob", function, length, instance)
        points = [
            [reach * math.sin(reach + 2.4 * i) for i in range(length)] for reach in (0.3, 2, 5, 7)
        ]
        numbers = [problem.best_value(), *map(problem, points)]
        if length == 2:
            best = problem.best_parameter()
            numbers += [*best, problem(best * 0.999)]
        print(function, length, instance, *(f"{number:.15g}" for number in numbers))
