"""Confirms a saved finding in rationals, with none of perturb's code.

usage: confirm.py FOLDER SUBJECT TOLERANCE COMMAND

It puts the saved question to the command again, and looks for a fault of its own in the answer. It exits 0 if
it finds one.
"""
import json
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, pairwise, product
from pathlib import Path
from typing import Any

Point = tuple[Fraction, ...]
Ring = list[Point]
Edge = tuple[Point, Point]


def exact(points: list[list[float]]) -> Ring:
    return [tuple(Fraction(float(x)) for x in point) for point in points]


def determinant(rows: list[list[Fraction]]) -> Fraction:
    minors = ([row[:i] + row[i + 1:] for row in rows[1:]] for i in range(len(rows)))
    return sum(((-1) ** i * rows[0][i] * determinant(m) for i, m in enumerate(minors)), Fraction()) if rows else Fraction(1)


def orientation(*sites: Point) -> Fraction:
    """With one site more than a simplex has, the points are lifted: incircle and insphere."""
    rows = [[x - y for x, y in zip(site, sites[-1])] for site in sites[:-1]]
    return determinant([row + [sum((x * x for x in row), Fraction())] * (len(rows) - len(row)) for row in rows])


def edges(rings: list[Ring]) -> list[Edge]:
    return [(p, q) for ring in rings for p, q in pairwise(ring + ring[:1]) if p != q]


def inside(point: Point, ring: Ring) -> bool:
    return sum((p[1] > point[1]) != (q[1] > point[1]) and (orientation(p, q, point) > 0) == (q[1] > p[1])
               for p, q in edges([ring])) % 2 == 1


def cover(point: Point, polygons: list[list[Ring]]) -> int:
    return sum(inside(point, rings[0]) - sum(inside(point, hole) for hole in rings[1:]) for rings in polygons if rings)


def distance_squared(point: Point, edge: Edge) -> Fraction:
    (x, y), (u, v) = ([a - b for a, b in zip(end, edge[0])] for end in (point, edge[1]))
    t = min(max((x * u + y * v) / (u * u + v * v), Fraction(0)), Fraction(1))
    return (x - t * u) ** 2 + (y - t * v) ** 2


def samples(lines: list[Edge]) -> Iterator[Point]:
    """Points inside every trapezoid of the arrangement."""
    stops = {end[0] for edge in lines for end in edge}
    for (p, q), (r, s) in combinations(lines, 2):
        if (before := orientation(r, s, p)) != (after := orientation(r, s, q)):
            stops.add(p[0] + (q[0] - p[0]) * before / (before - after))
    for left, right in pairwise(sorted(stops)):
        for x in (left + (right - left) * k / 16 for k in (8, 2, 14, 5, 11, 1, 15)):
            heights = {p[1] + (q[1] - p[1]) * (x - p[0]) / (q[0] - p[0]) for p, q in lines if (p[0] < x) != (q[0] < x)}
            yield from ((x, low + (high - low) * k / 16) for low, high in pairwise(sorted(heights)) for k in (8, 1, 15))


def show(point: Point) -> str:
    return str(tuple(map(float, point)))


def fault_in_polygons(question: Any, answer: Any, tolerance: Fraction) -> str:
    a, b, result = ([[exact(ring) for ring in rings] for rings in shape] for shape in (question["a"], question["b"], answer))
    given, made = edges(sum(a + b, [])), edges(sum(result, []))
    for point in samples(given + made):
        p, q = cover(point, a), cover(point, b)
        wanted = {"union": p | q, "intersection": p & q, "difference": p & ~q, "xor": p ^ q}[question["op"]]
        stray_hole = any(cover(point, [rings]) < 0 for rings in result)
        if (cover(point, result) != wanted or stray_hole) and all(distance_squared(point, e) > tolerance**2 for e in given):
            return f"{show(point)} is " + ("in a hole outside its shell" if stray_hole else f"covered {cover(point, result)} times, not {wanted}")
    for (start, end), other in combinations(made, 2):
        shared = {p for p in (start, end, *other) if distance_squared(p, (start, end)) == distance_squared(p, other) == 0}
        if len(shared) > 1:
            return f"two edges share the stretch from {show(min(shared))} to {show(max(shared))}"
    for rings in result:
        groups: list[set[Point]] = []  # the vertices of rings that touch
        for vertices in (set(ring) for ring in rings):
            if closing := [vertices & group for group in groups if len(vertices & group) > 1]:
                return f"rings that touch enclose a part of their polygon, at {show(min(closing[0]))}"
            groups = [g for g in groups if not g & vertices] + [vertices.union(*(g for g in groups if g & vertices))]
    return ""


def fault_in_triangles(question: Any, answer: Any) -> str:
    rings = [exact(ring) for ring in question.get("polygon") or [question["points"]]]
    points = [point for ring in rings for point in ring]
    if any(not 0 <= i < len(points) for corners in answer for i in corners):
        return "a triangle names no point"
    triangles = [[points[i] for i in corners] for corners in answer]
    if flat := [corners for corners, t in zip(answer, triangles) if orientation(*t) == 0]:
        return f"the triangle {flat[0]} is flat"
    if len({orientation(*t) > 0 for t in triangles}) > 1:
        return "the triangles run both ways"
    possible = [list(t) for t in combinations(set(points), 3) if orientation(*t) != 0]
    if "points" in question:
        if possible and (missing := set(points) - set(sum(triangles, []))):
            return f"{show(min(missing))} is in no triangle"
        if lacked := [edge for edge in question.get("edges", []) if not any(set(edge) <= set(t) for t in answer)]:
            return f"no triangle has the edge {lacked[0]}"
        for corners, t in zip(answer, triangles if not question.get("edges") else []):
            if held := [p for p in points if orientation(*t, p) * orientation(*t) > 0]:
                return f"{show(held[0])} is inside the circle of {corners}"
    for point in samples(edges(triangles + rings) if "polygon" in question else list(combinations(set(points), 2))):
        wanted = cover(point, [rings]) if "polygon" in question else int(any(inside(point, t) for t in possible))
        if (count := sum(inside(point, t) for t in triangles)) != wanted:
            return f"{show(point)} is covered {count} times, not {wanted}"
    return ""


def fault_in_hull(question: Any, answer: Any) -> str:
    points = exact(question["points"])
    turns = {orientation(p, q, r) for p, q in edges([[points[i] for i in answer]]) for r in points}
    return "points lie on both sides of its edges" if turns and min(turns) < 0 < max(turns) else ""


def fault_in_cells(question: Any, answer: Any, tolerance: Fraction) -> str:
    points = exact(question["points"])
    for i, (p, cell) in enumerate(zip(points, answer)):
        if not inside(p, exact(cell)):
            return f"the point {i} is not in its cell"
        for corner, q in product(exact(cell), points):
            beyond = sum((c - (x + y) / 2) * (y - x) for c, x, y in zip(corner, p, q))
            if beyond > 0 and beyond**2 > tolerance**2 * sum((y - x) ** 2 for x, y in zip(p, q)):
                return f"{show(corner)}, of the cell {i}, is nearer to {show(q)}"
    return ""


def fault_in_offset(question: Any, answer: Any, tolerance: Fraction) -> str:
    region, result = ([[exact(ring) for ring in rings] for rings in shape] for shape in (question["polygons"], answer))
    by, given = Fraction(question["by"]), edges(sum(region, []))
    for point in samples(given + edges(sum(result, []))):
        square = min(distance_squared(point, edge) for edge in given) * (-1 if cover(point, region) else 1)
        low, high = (x * abs(x) for x in (by - tolerance, by + tolerance))
        if not low <= square <= high and cover(point, result) != (square < low):
            return f"{show(point)} is covered {cover(point, result)} times"
    return ""


def fault_in_place(question: Any, answer: int) -> str:
    rings, (point,) = [exact(ring) for ring in question["polygon"]], exact([question["point"]])
    place = 0 if any(distance_squared(point, edge) == 0 for edge in edges(rings)) else 2 * cover(point, [rings]) - 1
    return "" if place == answer else f"it says {answer}, and the place is {place}"


def shared_points(a: Edge, b: Edge) -> int:
    """2 stands for a stretch."""
    if ends := {p for p in (*a, *b) if distance_squared(p, a) == distance_squared(p, b) == 0}:
        return len(ends)
    return int(all(orientation(*s, t[0]) * orientation(*s, t[1]) < 0 for s, t in ((a, b), (b, a))))


def fault_in_validity(question: Any, answer: bool) -> str:
    """Of a single ring."""
    rings = [exact(ring) for rings in question["polygons"] for ring in rings]
    sides = edges(rings)
    simple = len(sides) > 2 and all(shared_points(sides[i], sides[j]) == (j - i in (1, len(sides) - 1))
                                    for i, j in combinations(range(len(sides)), 2))
    return f"the ring is {'' if simple else 'not '}simple" if len(rings) == 1 and simple != answer else ""


def find_fault(folder: str, subject: str, tolerance: str, command: str) -> str:
    line = Path(folder, "question.json").read_text()
    try:
        done = subprocess.run(f"exec {command}", shell=True, input=line, capture_output=True, text=True, timeout=20, check=False)
    except subprocess.TimeoutExpired:
        return "no answer within 20 s"
    if not done.stdout:
        return f"no answer, and the exit status {done.returncode}"
    question, answer = json.loads(line), json.loads(done.stdout)
    if rounded := {"polygons": fault_in_polygons, "voronoi": fault_in_cells, "offset": fault_in_offset}.get(subject):
        return rounded(question, answer, Fraction(tolerance))
    if subject == "segments":
        a, b = exact(question["a"]), exact(question["b"])
        count = shared_points((a[0], a[1]), (b[0], b[1]))
        return "" if count == len(answer) else f"it gives {len(answer)} points, not {count}"
    if "sites" not in question:
        exactly = {"hull": fault_in_hull, "locate": fault_in_place, "valid": fault_in_validity}
        return exactly.get(subject, fault_in_triangles)(question, answer)
    truth = orientation(*exact(question["sites"]))
    agree = answer == answer and (answer > 0, answer < 0) == (truth > 0, truth < 0)
    return "" if agree else f"it says {answer}, and the sign is {(truth > 0) - (truth < 0)}"


if __name__ == "__main__":
    fault = find_fault(*sys.argv[1:])
    print(f"confirmed: {fault}" if fault else "NOT confirmed")
    sys.exit(0 if fault else 1)
