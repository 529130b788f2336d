"""ezdxf writes random drawings, and must find the same edges in what we make of them.

usage: ezdxf_test.py PATH/TO/formats_recode
"""
import io
import math
import random
import subprocess
import sys
import unittest
from collections.abc import Iterable, Iterator
from typing import Any

import ezdxf.filemanagement
from ezdxf.math import Matrix44, Vec3

Edge = tuple[Vec3, Vec3, Vec3]  # start, middle, end, in world coordinates
PROGRAM = sys.argv.pop(1)


def mirror(rng: random.Random) -> dict[str, Any]:
    return {"extrusion": (0, 0, rng.choice([1, -1]))}


def spot(rng: random.Random) -> Vec3:
    return Vec3(rng.uniform(-50, 50), rng.uniform(-50, 50))


def draw(layout: Any, rng: random.Random, version: str) -> None:
    """A circle, closed polylines, and a contour of loose lines and arcs in any order."""
    def corners() -> list[tuple[float, float, float]]:
        return [(*spot(rng).vec2, rng.choice([0, rng.uniform(-2, 2)])) for _ in range(4)]

    layout.add_circle(spot(rng), rng.uniform(1, 9), mirror(rng))
    layout.add_polyline2d(corners(), format="xyb", close=True, dxfattribs=mirror(rng))
    if version != "R12":
        layout.add_lwpolyline(corners(), format="xyb", close=True, dxfattribs=mirror(rng))
    loose = layout.add_polyline2d(corners(), format="xyb", close=True, dxfattribs=mirror(rng))
    pieces = list(loose.virtual_entities())
    layout.delete_entity(loose)
    for piece in rng.sample(pieces, len(pieces)):
        layout.add_entity(piece)


def insert(layout: Any, name: str, rng: random.Random) -> None:
    scale = rng.uniform(0.5, 2)
    layout.add_blockref(name, spot(rng), {
        "xscale": rng.choice([scale, -scale]), "yscale": rng.choice([scale, -scale]), "zscale": scale,
        "rotation": rng.uniform(-400, 400), **mirror(rng),
    }).grid((rng.randint(1, 2), rng.randint(1, 2)), (rng.uniform(5, 9), rng.uniform(-9, -5)))


def edges(entities: Iterable[Any], matrix: Matrix44) -> Iterator[Edge]:
    for entity in entities:
        kind = entity.dxftype()
        if kind == "INSERT":
            for copy in entity.multi_insert():
                yield from edges(entity.block(), copy.matrix44() * matrix)
        elif kind in ("POLYLINE", "LWPOLYLINE"):
            yield from edges(entity.virtual_entities(), matrix)
        elif kind == "LINE":
            start, end = matrix.transform_vertices([entity.dxf.start, entity.dxf.end])
            yield start, start.lerp(end), end
        else:
            first = entity.dxf.start_angle if kind == "ARC" else 0
            sweep = (entity.dxf.end_angle - first) % 360 if kind == "ARC" else 360
            parts = 2 if sweep > 270 else 1
            angles = [first + sweep * i / (2 * parts) for i in range(2 * parts + 1)]
            points = list(matrix.transform_vertices(entity.vertices(angles)))
            yield from zip(points[::2], points[1::2], points[2::2])


def distance(a: Edge, b: Edge) -> float:
    return min(max(math.dist(p.xyz, q.xyz) for p, q in zip(a, c)) for c in (b, b[::-1]))


class RoundTrip(unittest.TestCase):
    def recode(self, document: Any) -> Any:
        text = io.StringIO()
        document.write(text)
        done = subprocess.run([PROGRAM], input=text.getvalue(), capture_output=True, text=True, check=False)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        result: Any = ezdxf.filemanagement.read(io.StringIO(done.stdout))
        audit = result.audit()
        self.assertEqual([problem.message for problem in audit.errors + audit.fixes], [])
        self.assertTrue(all(e.dxftype() == "LWPOLYLINE" and e.closed for e in result.modelspace()))
        return result

    def test_empty_drawing_keeps_its_units(self) -> None:
        result = self.recode(ezdxf.filemanagement.new(units=1))
        self.assertEqual((result.units, len(result.modelspace())), (1, 0))

    def test_same_edges(self) -> None:
        for seed, version in enumerate(["R12", "R2000", "R2007", "R2018"] * 2):
            with self.subTest(seed=seed, version=version):
                rng = random.Random(seed)
                document: Any = ezdxf.filemanagement.new(version)
                inner, outer = (document.blocks.new(name, spot(rng)) for name in ("Inner", "Outer"))
                for layout in inner, outer, document.modelspace():
                    draw(layout, rng, version)
                insert(outer, "Inner", rng)
                insert(document.modelspace(), "Outer", rng)

                expected = list(edges(document.modelspace(), Matrix44()))
                found = list(edges(self.recode(document).modelspace(), Matrix44()))
                self.assertEqual(len(found), len(expected))
                for edge in expected:
                    near = [other for other in found if abs(other[1].x - edge[1].x) < 1e-9]
                    self.assertLess(min((distance(edge, other) for other in near), default=math.inf), 1e-9)


if __name__ == "__main__":
    unittest.main()
