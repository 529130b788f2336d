// perturb verify polygons --against 'node polygon-clipping.mjs'
import { createInterface } from "node:readline";
import clipping from "polygon-clipping";

for await (const line of createInterface({ input: process.stdin })) {
  const { op, a, b } = JSON.parse(line);
  console.log(JSON.stringify(clipping[op](a, b)));
}
