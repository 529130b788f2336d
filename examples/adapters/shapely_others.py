"""perturb verify SUBJECT --against 'python3 shapely_others.py SUBJECT', for Shapely 2.1 or later."""
import json
import sys
from typing import Any

import shapely
from shapely.geometry import mapping


def region(polygons: Any) -> Any:
    return shapely.MultiPolygon([(rings[0], rings[1:]) for rings in polygons])


def indices(ring: Any, points: Any) -> list[int]:
    index = {tuple(point): i for i, point in enumerate(points)}
    return [index[corner] for corner in ring]


def triangles(parts: Any, points: Any) -> list[list[int]]:
    corners = [tuple(corner) for part in parts.geoms for corner in part.exterior.coords[:3]]
    flat = indices(corners, points)
    return [flat[i:i + 3] for i in range(0, len(flat), 3)]


def answer(subject: str, q: Any) -> Any:
    if subject == "delaunay":
        return triangles(shapely.delaunay_triangles(shapely.MultiPoint(q["points"])), q["points"])
    if subject == "triangulate":
        return triangles(shapely.constrained_delaunay_triangles(region([q["polygon"]])), sum(q["polygon"], []))
    if subject == "hull":
        return indices(map(tuple, shapely.get_coordinates(shapely.MultiPoint(q["points"]).convex_hull)), q["points"])
    if subject == "locate":
        polygon, point = region([q["polygon"]]), shapely.Point(q["point"])
        return 1 if polygon.contains(point) else 0 if polygon.intersects(point) else -1
    if subject == "segments":
        return shapely.get_coordinates(shapely.LineString(q["a"]) & shapely.LineString(q["b"])).tolist()
    if subject == "offset":
        parts = shapely.get_parts(region(q["polygons"]).buffer(q["by"]))
        return [mapping(part)["coordinates"] for part in parts if not part.is_empty]
    return bool(region(q["polygons"]).is_valid)


for line in sys.stdin:
    print(json.dumps(answer(sys.argv[1], json.loads(line))), flush=True)
