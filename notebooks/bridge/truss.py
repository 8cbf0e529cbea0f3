"""A small finite-element solver for a footbridge of two Warren trusses.

It reads the input deck that its argument names, prints its results and writes members.csv. The
bars are pin-jointed round tubes. It is a model for teaching, not for building.
"""

import math
import sys

SPAN, GRAVITY = 24.0, 9.81
DECK, CROWD = 1500.0, 5000.0  # N on each metre of one truss
JOINT_COST = 120.0
BEAM_COST = 12.0  # of a metre of deck beam, for each metre that it spans between two joints
# Young's modulus, strength, density, and the cost of a kilogram
MATERIALS = {
    "S235": (210e9, 235e6, 7850, 2.0),
    "S355": (210e9, 355e6, 7850, 2.3),
    "aluminium": (70e9, 240e6, 2700, 7.5),
}


def solve(matrix: list[list[float]], loads: list[float]) -> list[float]:
    """Gaussian elimination. The stiffness matrix is positive definite, so it needs no pivoting."""
    rows = [[*row, load] for row, load in zip(matrix, loads, strict=True)]
    for i, pivot in enumerate(rows):
        for row in rows[i + 1 :]:
            if row[i]:
                factor = row[i] / pivot[i]
                row[:] = [a - factor * b for a, b in zip(row, pivot, strict=True)]
    moves = [0.0] * len(rows)
    for i in reversed(range(len(rows))):
        known = sum(rows[i][j] * moves[j] for j in range(i + 1, len(rows)))
        moves[i] = (rows[i][-1] - known) / rows[i][i]
    return moves


class Bar:
    ends: tuple[float, ...]
    axis: dict[int, float]
    length: float
    area: float
    stiffness: float

    def __init__(self, first: int, second: int, diameter: float) -> None:
        (x1, y1), (x2, y2) = nodes[first], nodes[second]
        self.ends = (x1, y1, x2, y2)
        self.length = math.hypot(x2 - x1, y2 - y1)
        c, s = (x2 - x1) / self.length, (y2 - y1) / self.length
        self.axis = {2 * first: -c, 2 * first + 1: -s, 2 * second: c, 2 * second + 1: s}
        bore = diameter - 2 * wall
        if bore < 0:
            sys.exit(
                f"ERROR: a tube of {diameter * 1e3:g} mm cannot have a wall of {wall * 1e3:g} mm"
            )
        self.area = math.pi / 4 * (diameter**2 - bore**2)
        self.stiffness = modulus * self.area / self.length
        self.buckling = math.pi**3 / 64 * modulus * (diameter**4 - bore**4) / self.length**2

    def use(self, moves: list[float]) -> float:
        """The force as a share of what the bar can bear, in yield and buckling together."""
        force = self.stiffness * sum(part * moves[i] for i, part in self.axis.items())
        return abs(force) / (strength * self.area) + max(0.0, -force) / self.buckling


with open(sys.argv[1]) as file:
    deck = {line.split()[0]: line.split()[1] for line in file if line.strip()}
modulus, strength, density, price = MATERIALS[deck["MATERIAL"]]
bays, height = int(deck["BAYS"]), float(deck["HEIGHT"])
chord, web, wall = (float(deck[name]) / 1e3 for name in ("CHORD", "WEB", "WALL"))

# The nodes zigzag: the even ones carry the deck, and the odd ones are on top.
nodes = [(i * SPAN / (2 * bays), height * (i % 2)) for i in range(2 * bays + 1)]
bars = [Bar(i, i + 1, web) for i in range(2 * bays)]
bars += [Bar(i, i + 2, chord) for i in range(2 * bays - 1)]
mass = sum(density * bar.area * bar.length for bar in bars)

size = 2 * len(nodes)
stiffness = [[0.0] * size for _ in range(size)]
for bar in bars:
    for i, a in bar.axis.items():
        for j, b in bar.axis.items():
            stiffness[i][j] += bar.stiffness * a * b
for support in (0, 1, size - 1):
    stiffness[support][support] *= 1e12
on_deck = range(5, size - 1, 4)
unit = solve(stiffness, [-SPAN / bays if i in on_deck else 0.0 for i in range(size)])  # of 1 N/m

dead = DECK + mass * GRAVITY / SPAN
uses = [bar.use(unit) * (1.35 * dead + 1.5 * CROWD) for bar in bars]
rayleigh = sum(-unit[i] for i in on_deck) / sum(unit[i] ** 2 for i in on_deck)
with open("members.csv", "w") as file:
    print("x1,y1,x2,y2,use", file=file)
    for bar, use in zip(bars, uses, strict=True):
        print(*bar.ends, use, sep=",", file=file)

cost = price * mass + JOINT_COST * len(nodes) + BEAM_COST * SPAN * SPAN / bays
print(f"Solved {len(bars)} bars between {len(nodes)} nodes.")
print("cost =", round(2 * cost, 2), "EUR")
print("mass =", round(2 * mass, 1), "kg")
print("use =", round(max(uses), 5))
print("sag =", round(-min(unit) * CROWD * 1e3, 3), "mm")
print("frequency =", round(math.sqrt(rayleigh * GRAVITY / dead) / (2 * math.pi), 4), "Hz")
