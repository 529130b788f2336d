"""Writes the inputs of the benchmark of emitted code: for each predicate and family, a file of doubles.

usage: inputs.py FOLDER
"""
import array
import math
import random
import sys
from collections.abc import Callable
from pathlib import Path

CALLS = 20000
# The number of sites, and of coordinates in each.
SHAPES = {"orient2d": (3, 2), "incircle": (4, 2), "orient3d": (4, 3), "insphere": (5, 3)}

Sites = list[list[float]]


def general(rng: random.Random, count: int, size: int) -> Sites:
    return [[rng.random() for _ in range(size)] for _ in range(count)]


def nearly_degenerate(rng: random.Random, count: int, size: int) -> Sites:
    """On one line or plane, or one circle or sphere, but for rounding."""
    origin, *others = general(rng, size, size)
    radius = rng.uniform(0.1, 1)
    sites = []
    for _ in range(count):
        if count == size + 1:
            shares = [rng.random() for _ in others]
            offset = [sum(t * (p[c] - origin[c]) for t, p in zip(shares, others)) for c in range(size)]
        else:
            direction = [rng.gauss(0, 1) for _ in range(size)]
            offset = [radius * x / math.hypot(*direction) for x in direction]
        sites.append([x + dx for x, dx in zip(origin, offset)])
    return sites


def lattice(rng: random.Random, count: int, size: int, step: float = 1) -> Sites:
    """Distinct neighbours in a grid, from a block of three points to a side, so that ties are common."""
    corner = [rng.randrange(1000) for _ in range(size)]
    return [[(corner[c] + cell // 3**c % 3) * step for c in range(size)] for cell in rng.sample(range(3**size), count)]


def determinant(rows: Sites) -> float:
    if len(rows) == 1:
        return rows[0][0]
    return float(sum((-1)**i * row[0] * determinant([r[1:] for r in rows if r is not row]) for i, row in enumerate(rows)))


def lattice_ties(rng: random.Random, count: int, size: int) -> Sites:
    while True:
        *others, last = sites = lattice(rng, count, size)
        rows = [[x - y for x, y in zip(site, last)] for site in others]
        if determinant([(row + [sum(x * x for x in row)])[:count - 1] for row in rows]) == 0:
            return sites


FAMILIES: dict[str, Callable[[random.Random, int, int], Sites]] = {
    "random": general,
    "nearly-degenerate": nearly_degenerate,
    "lattice": lattice,
    "lattice-ties": lattice_ties,
    "decimal-lattice": lambda rng, count, size: lattice(rng, count, size, 0.1),
}

if __name__ == "__main__":
    for name, shape in SHAPES.items():
        for family, draw in FAMILIES.items():
            source = random.Random(0)
            numbers = array.array("d", (x for _ in range(CALLS) for site in draw(source, *shape) for x in site))
            (Path(sys.argv[1]) / f"{name}.{family}").write_bytes(numbers.tobytes())
