"""Emitted code is compiled and run, and its answers are compared with those of the harness and of the library."""
import json
import math
import random
import re
import shlex
import subprocess
import unittest

from emitted import (CORPUS, NATIVE, PERTURB, PORTABLE, SANITIZED, Command, Emitted, cases, question, random_formula, run,
                     sign_in_decimals, stock)

MODES = ["up", "down", "zero", "flush"]
# Unoptimised, since it takes several times as long to instrument optimised code.
CHECKED = f"clang-19 {SANITIZED} -O0"


class EmitStockTest(Command):
    def test_the_harness_passes_every_stock_predicate_and_example(self):
        subjects = stock() + [["--formula", path] for path in sorted((CORPUS / "formulas").glob("*.txt"))]
        emitted = Emitted(self.folder, subjects, [f"gcc {NATIVE}", CHECKED])
        for i, subject in enumerate(subjects):
            with self.subTest(subject):
                # The other builds must repeat what the harness has passed.
                command = shlex.join(map(str, emitted.commands(i)[f"gcc {NATIVE}"]))
                run(PERTURB, "verify", *subject, "--count", 1000, "--against", f"tee asked | FLUSH=1 {command}", cwd=self.folder)
                asked = self.read("asked").splitlines(True)
                self.assertGreater(len(asked), 900)
                emitted.require(i, asked, list(map(int, run(*shlex.split(command), stdin="".join(asked)).split())), MODES)

    def test_the_harness_catches_a_bound_that_is_too_small(self):
        self.call("emit orient2d --language js -o right.mjs")
        wrong, count = re.subn(r" \* 2 \* m0\)", " / 32 * m0)", self.read("right.mjs"))
        self.assertEqual(count, 1)
        self.save("p0.mjs", wrong)
        command = shlex.join(map(str, Emitted(self.folder / ".", [], []).commands(0)["node"]))
        self.assertIn("is wrong", self.call(f"verify orient2d --magnitudes 1e-9 1e9 --count 3000 --against {shlex.quote(command)}", status=1).stdout)


class EmitRandomTest(Command):
    seed, count, builds = 1, 12, [f"clang-19 {NATIVE}", f"gcc -O0 {PORTABLE}"]

    def test_random_formulas_on_hard_inputs_and_where_they_are_undefined(self):
        rng = random.Random(self.seed)
        texts = [random_formula(rng, i % 3 == 0) for i in range(self.count)]
        for i, text in enumerate(texts):
            self.save(f"{i}.txt", text)
        subjects = [["--formula", self.folder / f"{i}.txt"] for i in range(self.count)]
        emitted, seen = Emitted(self.folder, subjects, self.builds), set()
        for i, text in enumerate(texts):
            questions, expected = cases(subjects[i], 300, self.seed)
            for number in range(100):
                sites = [[rng.randint(-2, 2) * rng.choice([1, 1, 0.1]) for _ in range(size)] for size in emitted.sizes[i]]
                expected.append(sign_in_decimals(text, sites))
                seen.add(expected[-1])
                if number % 4 == 0:
                    site = rng.choice(sites)
                    site[rng.randrange(len(site))], expected[-1] = rng.choice([math.inf, -math.inf, math.nan]), 2
                questions.append(question(sites))
            emitted.require(i, questions, expected, MODES)
        self.assertEqual(seen, {-1, 0, 1, 2})


class EmitPerturbedTest(Command):
    seed, count, builds = 1, 4, ["gcc -O1", f"{CHECKED} {PORTABLE}"]

    def test_signs_of_the_corpus(self):
        rows = [line.split("\t") for line in (CORPUS / "signs/signs.tsv").read_text().splitlines()[1:]]
        self.assertEqual({row[2] for row in rows}, set("0123"))
        names = sorted({row[0] for row in rows})
        emitted = Emitted(self.folder, [[name] for name in names], self.builds, perturbed=True)
        for i, name in enumerate(names):
            asked = [([site.split() for site in sites.split(";")], int(sign)) for known, sign, _, sites in rows if known == name]
            questions = [question([list(map(float, x)) for _, *x in sites], [site[0] for site in sites]) for sites, _ in asked]
            emitted.require(i, questions, [sign for _, sign in asked], MODES)

    def test_the_library_agrees_on_ties_and_on_which_have_no_sign(self):
        rng = random.Random(self.seed)
        for i in range(self.count):
            self.save(f"{i}.txt", random_formula(rng, True))
        self.save("wide.txt", "sites a:9 b:7\n(a[8] - b[6]) * (a[5] - b[5]) + (a[3] - b[4])^2\n")
        subjects = [["insphere"], *(["--formula", path] for path in sorted(self.folder.glob("*.txt")))]
        emitted, seen = Emitted(self.folder, subjects, self.builds, perturbed=True), set()
        colliding = [11400284221264272765, 15677237724728023524, 11031427981339354371, 15011229876628606481]
        for i, subject in enumerate(subjects):
            questions, expected = [], []
            for line in cases(subject, 30, self.seed)[0]:
                sites = rng.choice([json.loads(line)["sites"], [[0] * size for size in emitted.sizes[i]]])
                ids = [rng.choice([0, rng.getrandbits(64), rng.getrandbits(64), rng.choice(colliding)]) for _ in sites]
                done = subprocess.run([PERTURB, "explain", *subject, "--ids", ",".join(map(str, ids)), "--",
                                       *(repr(x) for site in sites for x in site)], capture_output=True, text=True)
                sign = re.search(r"^sign (\S+), decided at level (\d)", done.stdout, re.M)
                refusal = re.search("two positions|identically zero", done.stdout + done.stderr)
                if refusal and refusal[0] == "two positions" and json.loads(line)["answer"] != 0:
                    continue  # `explain` refuses this even where `sign` has no need of the ids.
                seen.add(sign[2] if sign else refusal[0])
                questions.append(question(sites, ids))
                expected.append(int(sign[1]) if sign else 2)
            emitted.require(i, questions, expected)
        self.assertLessEqual({"0", "1", "two positions", "identically zero"}, seen)


class EmitUsageTest(Command):
    def compile(self, text, flags, compiler="gcc -std=c99"):
        self.save("main.c", text)
        return subprocess.run([*compiler.split(), *flags.split(), "main.c"], cwd=self.folder, capture_output=True, text=True)

    def test_fast_math_is_refused(self):
        self.call("emit orient2d --language c -o p.h")
        for compiler in "gcc", "clang-19":
            for flag in "-ffast-math", "-Ofast", "-ffinite-math-only":
                self.assertIn("-fno-fast-math", self.compile('#include "p.h"\n', f"-fsyntax-only {flag}", compiler).stderr)
        self.assertNotEqual(self.compile('#include "p.h"\n', "-fsyntax-only -funsafe-math-optimizations").returncode, 0)
        self.assertNotEqual(self.compile('#include "p.h"\n', "-fsyntax-only -fno-honor-nans", "clang-19").returncode, 0)

    def test_headers_share_a_program_but_not_a_name(self):
        self.call("emit orient2d --language c --name f -o one.h")
        self.call("emit x_less --language c --name g --perturbed -o two.h")
        self.call("emit closer --language c --name f -o clash.h")
        both = '#include "one.h"\n#include "two.h"\nstatic const double p[] = {1, 1};\n'
        self.save("other.c", both + "int other(void) { return f(p, p, p); }\n")
        main = both + "int other(void);\nint main(void) { const uint64_t ids[] = {0, 1}; return other() + (g(ids, p, p) == 0); }\n"
        for compiler in "gcc -std=c99", "g++ -std=c++17 -xc++":
            done = self.compile(main, "-Wall -Wextra -Wpedantic -Werror other.c -o main", compiler)
            self.assertEqual(done.returncode, 0, done.stderr)
            run(self.folder / "main")
        self.assertIn("redefinition", self.compile('#include "one.h"\n#include "clash.h"\n', "-fsyntax-only").stderr)

    def test_names_and_comments_stay_text(self):
        long = "s" * 120
        self.save("a-b é.txt", "# */ #error /* ??/\n# ends in \\\n# \u2028throw 1 \u202e</script>${x}`\n"
                  f"sites int:1 new:1 t0:1 NAN:1 ids:1 x0:1 site_x0:1 {long}:1\n"
                  f"value = int[0] - new[0] + t0[0] * NAN[0]\nvalue + ids[0] * x0[0] * site_x0[0] * {long}[0]\n")
        emitted = Emitted(self.folder, [["--formula", self.folder / "a-b é.txt"]], ["gcc -O0", "clang-19 -O0"])
        emitted.require(0, [question([[x], [4]] + [[1]] * 6) for x in (1, 2, 3)], [-1, 0, 1])
        text = self.call("emit --formula 'a-b é.txt' --language js").stdout
        self.assertIn("export function a_b__(site_int, site_new,", text)
        self.assertIn("value = int[0] - new[0] + t0[0] * NAN[0]", text[:text.index("*/")])
        self.assertNotRegex(text, "</script|\u202e")

    def test_odd_formulas(self):
        """Constants, coordinates that are ignored, a filter that is off, and a quotient that only restricts the domain."""
        formulas = {"0": 0, "-7": -1, "a[1]": -1, "0 * a[0] + 1": 1, "1 + 0 / (a[0] - 2)": 2, "[1, sqrt(a[1])][0]": 2,
                    "9007199254740993 - 4503599627370496 * a[0]": 1, "sqrt(2) * sqrt(a[0]) - 2": 0,
                    "a[0]" + " * 4611686018427387904" * 16 + " + a[1]" * 9: 1}
        for i, formula in enumerate(formulas):
            self.save(f"{i}.txt", f"sites a:2\n{formula}\n")
        emitted = Emitted(self.folder, [["--formula", self.folder / f"{i}.txt"] for i in range(len(formulas))], ["gcc -O0"])
        for i, sign in enumerate(formulas.values()):
            emitted.require(i, [question([site]) for site in ([2, -1], [math.nan, -1], [2, math.inf])], [sign, 2, 2])

    def test_a_site_that_no_shortcut_reads_draws_no_warning(self):
        self.save("f.txt", "sites a:1 b:1\n(a[0] + 4611686018427387904) * b[0]\n")
        emitted = Emitted(self.folder, [["--formula", self.folder / "f.txt"]], ["gcc -O0"])
        emitted.require(0, [question([[1], [y]]) for y in (-1, 0, 1)], [-1, 0, 1])

    def test_javascript_is_reentrant(self):
        self.call("emit orient2d --language js -o p.mjs")
        self.save("main.mjs", """import { orient2d } from "./p.mjs";
            const inner = () => orient2d([0.1, 0.1], [0.3, 0.3], [0.7, 0.7]);
            const calling = (p) => new Proxy(p, { get: (target, i) => (inner(), target[i]) });
            console.log(orient2d(...[[0.5, 0.5 + 2 ** -53], [12, 12], [24, 24]].map(calling)), inner());""")
        self.assertEqual(run("node", self.folder / "main.mjs"), "1 0\n")

    def test_refusals(self):
        self.save("root.txt", "sites a:1\nsqrt(a[0]) - 1\n")
        self.save("3.txt", "sites a:1\na[0]\n")
        self.refused("emit orient2d", "--language is required")
        self.refused("emit orient2d --language rust", "c or js")
        self.refused("emit --language c", "name one PREDICATE")
        self.refused("emit orient2d --formula root.txt --language c", "name one PREDICATE")
        self.refused("emit delaunay --language c", "no predicate is named")
        self.refused("emit --formula root.txt --language c --perturbed", "is for a polynomial")
        self.refused("emit --formula root.txt --language c -o ./root.txt", "would replace the formula")
        self.refused("emit --formula 3.txt --language c", "choose another with --name")
        for language, names in {"c": "int class sqrtf perturb_add _x", "js": "new Math abs pairAdd store TINY exactStage formula"}.items():
            for name in [*names.split(), "'a b'", "'f();g'", "''"]:
                self.refused(f"emit orient2d --language {language} --name {name}", "cannot be named")

    def test_no_other_program_is_needed(self):
        self.assertIn("int incircle(", self.call("emit incircle --language c", env={"PATH": str(self.folder)}).stdout)


if __name__ == "__main__":
    unittest.main()
