"""perturb verify delaunay --against 'python3 scipy_delaunay.py'"""
import json
import sys

from scipy.spatial import Delaunay, QhullError

for line in sys.stdin:
    points = json.loads(line)["points"]
    try:
        triangles = Delaunay(points).simplices.tolist() if len(points) >= 3 else []
    except QhullError:  # That is how it says that the points are collinear.
        triangles = []
    print(json.dumps(triangles), flush=True)
