// perturb verify delaunay --against 'node delaunator.mjs'
import { createInterface } from "node:readline";
import Delaunator from "delaunator";

for await (const line of createInterface({ input: process.stdin })) {
  const { points } = JSON.parse(line);
  const flat = points.length < 3 ? [] : Delaunator.from(points).triangles;
  const triangles = [];
  for (let i = 0; i < flat.length; i += 3) triangles.push([flat[i], flat[i + 1], flat[i + 2]]);
  console.log(JSON.stringify(triangles));
}
