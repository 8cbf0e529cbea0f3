"""Records the trajectories beside this file. Run it here, with gymnasium 1.4.0 installed.

An episode is a line with its start state, then a line a step: the action, the reward,
whether the episode terminated, and the observation.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

Controller = Callable[[int, list[float]], float]


def record(name: str, controllers: list[Controller]) -> None:
    environment: Any = import_module("gymnasium").make(name)
    numpy: Any = import_module("numpy")
    lines = []
    for seed, controller in enumerate(controllers):
        observation, _ = environment.reset(seed=seed)
        lines.append("start " + " ".join(repr(float(x)) for x in environment.unwrapped.state))
        over, step = False, 0
        while not over and step < 200:
            action = controller(step, observation.tolist())
            given = numpy.array([action]) if name.startswith("Pendulum") else int(action)
            observation, reward, terminated, truncated, _ = environment.step(given)
            numbers = " ".join(str(x) for x in observation)
            lines.append(f"{action} {float(reward):.12g} {int(terminated)} {numbers}")
            over, step = terminated or truncated, step + 1
    Path(f"{name}.txt").write_text("\n".join(lines) + "\n")


# The pole falls to either side; then it stays up while the cart leaves the track.
record(
    "CartPole-v1",
    [
        lambda step, _: int(step % 3 == 0),
        lambda step, _: int(step % 4 != 0),
        lambda _, seen: int(seen[2] + 0.3 * seen[3] > 0.08),
    ],
)
# Too much torque, pumped in until the speed limit is reached; then a weak wobble.
record(
    "Pendulum-v1",
    [lambda _, seen: 3.0 if seen[2] > 0 else -3.0, lambda step, _: (step % 9 - 4) / 4],
)
