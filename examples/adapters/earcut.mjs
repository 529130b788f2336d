// perturb verify triangulate --against 'node earcut.mjs'
import { createInterface } from "node:readline";
import earcut, { flatten } from "earcut";

for await (const line of createInterface({ input: process.stdin })) {
  const { vertices, holes } = flatten(JSON.parse(line).polygon);
  const flat = earcut(vertices, holes);
  const triangles = [];
  for (let i = 0; i < flat.length; i += 3) triangles.push(flat.slice(i, i + 3));
  console.log(JSON.stringify(triangles));
}
