"""The run-times by themselves: each operation's radius holds the result for the extreme values of its operands."""
import itertools
import math
import random
import unittest
from fractions import Fraction

from emitted import HERE, NATIVE, PORTABLE, STRICT, Command, run

RUNTIME = HERE.parents[3] / "cli/compiler/runtime"
OPERATIONS = ["add", "subtract", "multiply", "divide", "sqrt"]

# Both read an operation's number and two pairs, and write the resulting pair, and the ball for their high parts.
IN_C = """#include <stdio.h>
#include "balls.h"
#include "pairs.h"
#define APPLY(T, a, b) (op == 0 ? T##_add(a, b) : op == 1 ? T##_subtract(a, b) : op == 2 ? T##_multiply(a, b) : \\
                        op == 3 ? T##_divide(a, b) : T##_sqrt(a))
int main(void) {
  perturb_pair a, b;
  for (int op; scanf("%d%lf%lf%lf%lf%lf%lf", &op, &a.high, &a.low, &a.radius, &b.high, &b.low, &b.radius) == 7;) {
    const perturb_ball c = {a.high, a.radius}, d = {b.high, b.radius}, ball = APPLY(perturb_ball, c, d);
    const perturb_pair pair = APPLY(perturb_pair, a, b);
    printf("%.17g %.17g %.17g %.17g %.17g\\n", pair.high, pair.low, pair.radius, ball.centre, ball.radius);
  }
  return 0;
}
"""
IN_JAVASCRIPT = f"""import {{ readFileSync }} from "node:fs";
import * as balls from "{RUNTIME.as_uri()}/balls.mjs";
import * as pairs from "{RUNTIME.as_uri()}/pairs.mjs";
import {{ store }} from "{RUNTIME.as_uri()}/doubles.mjs";
console.log(readFileSync(0, "utf8").trim().split("\\n").map((line) => {{
  const [op, ...x] = line.split(" ").map(Number), name = {[name.title() for name in OPERATIONS]}[op];
  store.set([...x, x[0], x[2], 0, x[3], x[5]], 3);
  pairs["pair" + name](15, 3, 6);
  balls["ball" + name](18, 9, 12);
  return store.slice(15, 20).join(" ");
}}).join("\\n"));
"""


def random_pair(rng, exponent):
    def number(power):
        return math.ldexp(rng.choice([rng.uniform(-1, 1), rng.uniform(-1, 1), 0.5, 2**-53 - 1, 0.75]), min(power, 1024))
    high = rng.choice([number(exponent)] * 15 + [0.0])
    low, radius = (rng.choice([0.0, number(exponent - rng.choice([0, 2, 30, 53, 53, 53, 105, 105, 600]))]) for _ in range(2))
    return high, low, abs(radius)


def holds(operation, operands, centre, radius):
    """Each operation is monotone in each operand where it is defined, so the corners decide."""
    low, high = centre - Fraction(radius), centre + Fraction(radius)
    ranges = [(middle - Fraction(doubt), middle + Fraction(doubt)) for middle, doubt in operands]
    if operation == "sqrt":
        return all(x >= 0 and high >= 0 and max(low, 0)**2 <= x <= high**2 for x in ranges[0])
    if operation == "divide" and ranges[1][0] <= 0 <= ranges[1][1]:
        return False
    return all(low <= (x + y if operation == "add" else x - y if operation == "subtract" else x * y if operation == "multiply"
                       else x / y) <= high for x, y in itertools.product(*ranges))


class RuntimeTest(Command):
    seed, count = 1, 3000

    def test_every_radius_holds_the_exact_result(self):
        rng, rows = random.Random(self.seed), []
        for i in range(self.count):
            exponent = rng.choice([0, 0, 0, 0, 510, -450, -520, 1024, -1020, -1060])
            other = rng.choice([exponent, exponent, exponent - 50, 0, -exponent])
            rows.append((i % 5, random_pair(rng, exponent), random_pair(rng, other)))
        self.save("main.c", IN_C)
        self.save("main.mjs", IN_JAVASCRIPT)
        commands = [["node", self.folder / "main.mjs"]]
        for number, build in enumerate([f"gcc {NATIVE}", f"clang-19 {NATIVE} -U__FMA__", f"gcc {NATIVE} -U__FMA__ {PORTABLE}",
                                        "clang-19 -O2 -funsafe-math-optimizations"]):
            commands.append([self.folder / f"main{number}"])
            run(*f"{build} -std=c99 {STRICT} -c".split(), "-I", RUNTIME, "main.c", cwd=self.folder)
            run("gcc", "main.o", "-lm", "-o", *commands[-1], cwd=self.folder)
        for command in commands:
            lines, known = run(*command, stdin="".join(" ".join(map(repr, (op, *a, *b))) + "\n" for op, a, b in rows)).splitlines(), 0
            for (op, *operands), line in zip(rows, lines, strict=True):
                numbers = list(map(float, line.split()))
                for *centre, radius in numbers[:3], numbers[3:]:
                    if all(map(math.isfinite, [*centre, radius])):
                        given = [(sum(map(Fraction, pair[:len(centre)])), pair[2]) for pair in operands]
                        self.assertTrue(holds(OPERATIONS[op], given, sum(map(Fraction, centre)), radius),
                                        f"{command}: {OPERATIONS[op]} of {operands} gave {centre} +- {radius}")
                        known += 1
            self.assertGreater(known, len(rows))


if __name__ == "__main__":
    unittest.main()
