// usage: node adapter.mjs MODULE
// Answers questions with the module's one export, as adapter.c does: 2 stands for NaN.
import { createInterface } from "node:readline";

const [predicate] = Object.values(await import(process.argv[2]));
for await (const line of createInterface({ input: process.stdin })) {
  const { ids, sites } = JSON.parse(line.replace(/-?Infinity|NaN/g, '"$&"'));
  const points = sites.map((site) => site.map(Number));
  const sign = ids ? predicate(ids.map(BigInt), ...points) : predicate(...points);
  if (![-1, 0, 1, NaN].some((allowed) => Object.is(sign, allowed))) throw new Error(`not a sign: ${sign}`);
  process.stdout.write(`${Number.isNaN(sign) ? 2 : sign}\n`);
}
