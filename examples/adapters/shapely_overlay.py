"""perturb verify polygons --against 'python3 shapely_overlay.py'"""
import json
import sys

from shapely.geometry import MultiPolygon, mapping

for line in sys.stdin:
    question = json.loads(line)
    a, b = (MultiPolygon([(rings[0], rings[1:]) for rings in question[name]]) for name in "ab")
    result = getattr(a, question["op"].replace("xor", "symmetric_difference"))(b)
    parts = getattr(result, "geoms", [result])  # Lines and points where the operands touch are left out.
    print(json.dumps([mapping(p)["coordinates"] for p in parts if p.geom_type == "Polygon"]), flush=True)
