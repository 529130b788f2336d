// Times an emitted predicate beside that of robust-predicates, on a file of doubles.
// usage: node race.mjs NAME SITES SIZE < FILE, beside ours.mjs, which exports `ours`.
import { readFileSync } from "node:fs";
import * as peers from "robust-predicates";
import { ours } from "./ours.mjs";

const name = process.argv[2], [count, size] = process.argv.slice(3).map(Number);
const numbers = new Float64Array(new Uint8Array(readFileSync(0)).buffer), points = [];
for (let i = 0; i < numbers.length; i += size) {
  const point = size === 2 ? [0.5, 0.5] : [0.5, 0.5, 0.5]; // Every array then has the same layout.
  for (let axis = 0; axis < size; ++axis) point[axis] = numbers[i + axis];
  points.push(point);
}

// Each side gets a loop of its own with plain arguments, as a user would write it.
const sites = [..."abcde"].slice(0, count);
const loop = (f, result) => new Function("f", `return (points, signs) => {
  for (let i = 0, j = 0; j < points.length; ++i) {
    const ${sites.map((site) => `${site} = points[j++]`)};
    ${result}
  }
}`)(f);
const coordinates = sites.flatMap((site) => [0, 1, 2].slice(0, size).map((axis) => `${site}[${axis}]`));
const loops = [loop(ours, `signs[i] = f(${sites});`),
               loop(peers[name], `const value = f(${coordinates}); signs[i] = (value > 0) - (value < 0);`)];

const signs = loops.map(() => new Int32Array(points.length / count)), best = [Infinity, Infinity];
const microseconds = () => process.cpuUsage().user + process.cpuUsage().system;
for (let round = 0; round < 80; ++round) {
  const side = round % 2, start = microseconds();
  let calls = 0;
  for (; microseconds() - start < 5000; calls += signs[side].length) loops[side](points, signs[side]);
  best[side] = Math.min(best[side], 1000 * (microseconds() - start) / calls);
}
const way = name === "orient2d" || name === "insphere" ? -1 : 1; // The peer has these the other way round.
if (signs[0].some((sign, i) => sign !== way * signs[1][i])) throw new Error("the signs differ");
console.log(`${best[0].toFixed(1)} ns | ${best[1].toFixed(1)} ns | ${(best[1] / best[0]).toFixed(2)}`);
