// perturb verify incircle --against 'node robust-predicates.mjs incircle'
import { createInterface } from "node:readline";
import * as predicates from "robust-predicates";

const name = process.argv[2];
const way = name === "orient2d" || name === "insphere" ? -1 : 1; // The library has these the other way round.
for await (const line of createInterface({ input: process.stdin })) {
  console.log(String(way * predicates[name](...JSON.parse(line).sites.flat())));
}
