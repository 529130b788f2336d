// perturb verify SUBJECT --against 'node others.mjs SUBJECT'
import { createInterface } from "node:readline";
import Constrainautor from "@kninnug/constrainautor";
import { booleanValid } from "@turf/boolean-valid";
import { Delaunay } from "d3-delaunay";
import Delaunator from "delaunator";
import inside from "point-in-polygon-hao";

const answer = {
  constrained({ points, edges }) {
    if (points.length < 3) return [];
    const mesh = Delaunator.from(points), flat = mesh.triangles;
    if (flat.length > 0) new Constrainautor(mesh, edges);
    return Array.from({ length: flat.length / 3 }, (_, t) => [flat[3 * t], flat[3 * t + 1], flat[3 * t + 2]]);
  },
  voronoi({ points, box }) {
    const diagram = Delaunay.from(points).voronoi(box);
    return points.map((_, i) => diagram.cellPolygon(i) ?? []);
  },
  locate({ polygon, point }) {
    const place = inside(point, polygon.map((ring) => [...ring, ring[0]]));
    return place === false ? -1 : Number(place);
  },
  valid: ({ polygons }) => polygons.length === 0 || booleanValid({ type: "MultiPolygon", coordinates: polygons }),
}[process.argv[2]];

for await (const line of createInterface({ input: process.stdin })) console.log(JSON.stringify(answer(JSON.parse(line))));
