"""Gappa accepts the true bounds and rejects smaller ones, and what refutes a bound is checked in rationals."""
import json
import random
import re
import subprocess
import unittest
from fractions import Fraction

from emitted import Command, random_formula, stock


class Proofs(Command):
    def gappa_accepts(self, script):
        done = subprocess.run(["gappa"], input=script, capture_output=True, text=True)
        self.assertRegex(done.stderr, r"\A(\Z|Error: some properties were not satisfied:\n.*bound.*\n\Z)")
        return done.returncode == 0

    def require_proof(self, subject, name):
        """The script has the constants of the emitted filter, and is rejected with an eighth of its bound."""
        self.assertIn("proved: ", self.call(f"prove {subject} --save proof").stdout)
        script, code = self.read(f"proof/{name}.gappa"), self.call(f"emit {subject} --language c --name f").stdout
        smaller, count = re.subn(r"^factor = (.*);", r"factor = \1 / 8;", script, flags=re.M)
        self.assertEqual(count, 1)
        self.assertFalse(self.gappa_accepts(smaller))
        scripts = "".join(path.read_text() for path in self.folder.glob(f"proof/{name}.*"))
        proved = [*re.search(r"\| <= 1 /\\ m\d+ in \[(\S+), (\S+)\]", scripts).groups(), re.search(r"^factor = (.*);", script, re.M)[1]]
        emitted = re.search(r"size\d = .*?(0x[^)]+)\).*if \(largest < (\S+) && \S+ > (\S+) \*", code, re.S).groups()
        self.assertEqual([int(n) * 2.0**int(e) for n, e in (x.split("b") for x in proved)], list(map(float.fromhex, emitted)))


class ProveFilterTest(Proofs):
    seed, count = 1, 2

    def test_stock_predicates(self):
        for [name] in stock():
            with self.subTest(name):
                self.require_proof(name, name)

    def test_random_polynomials(self):
        rng = random.Random(self.seed)
        for i in range(self.count):
            self.save(f"r{i}.txt", text := random_formula(rng, True))
            with self.subTest(text):
                self.assertIn("proved: ", self.call(f"prove --formula r{i}.txt").stdout)
                self.assertIn("proved: ", self.call(f"prove --formula r{i}.txt --bound 1e-13").stdout)

    def test_a_long_proof_has_several_scripts(self):
        self.save("long.txt", "sites a:1 b:1\n-((a[0] - b[0])^16 - 9007199254740993 * a[0])\n")
        self.require_proof("--formula long.txt", "long")
        self.assertTrue((self.folder / "proof/long.2.gappa").exists())


class ProveBoundTest(Proofs):
    def test_sound_constants_are_proved(self):
        for name, bound in ("orient2d", 4.6e-16), ("incircle", 1.5e-15), ("orient2d", (3 + 16 * 2**-53) * 2**-53):
            said = self.call(f"prove {name} --bound {bound}").stdout
            self.assertRegex(said, rf"(?s)\A{name}: proved: .*coordinates that are 0 or have magnitudes from 2\^-\d+ to 2\^\d+")

    def test_unsound_constants_are_refuted(self):
        def orient2d(number, a, b, c):
            left, right = (number(a[0]) - number(c[0])) * (number(b[1]) - number(c[1])), (number(a[1]) - number(c[1])) * (number(b[0]) - number(c[0]))
            return left - right, abs(left) + abs(right)

        def incircle(number, *sites):
            *others, d = sites
            value = permanent = 0
            for i, p in enumerate(others):
                x, y = number(p[0]) - number(d[0]), number(p[1]) - number(d[1])
                minor, size = orient2d(number, others[i - 2], others[i - 1], d)
                value, permanent = value + (x * x + y * y) * minor, permanent + (x * x + y * y) * size
            return value, permanent

        for formula, bound in (orient2d, 1.2e-16), (incircle, 1e-16):
            self.assertIn("refuted: ", self.call(f"prove {formula.__name__} --bound {bound} --save found", status=1).stdout)
            sites = json.loads(self.read("found/question.json"))["sites"]
            value, permanent = formula(float, *sites)
            self.assertGreater(abs(value), bound * permanent)
            self.assertLessEqual(Fraction(value) * formula(Fraction, *sites)[0], 0)

    def test_neither_gives_the_least_constant(self):
        """No constant is too small for a square, whose sign is always right. The proof does not see that."""
        self.save("square.txt", "sites a:1 b:1\n(a[0] - b[0])^2\n")
        said = self.call("prove --formula square.txt --bound 1e-20 --save proof", status=2).stdout
        least = float(re.search(r"neither proved nor refuted(?s:.*)least constant that can be proved is (\S+)", said)[1])
        self.assertAlmostEqual(least * 2**53, 2)
        self.call(f"prove --formula square.txt --bound {least}")
        self.assertTrue(self.gappa_accepts(script := self.read("proof/square.gappa")))
        self.assertFalse(self.gappa_accepts(re.sub(r"^factor = (.*);", r"factor = \1 * 0.9999999999999995;", script, flags=re.M)))

    def test_gappa_has_the_last_word(self):
        path = {"PATH": str(self.folder)}
        self.refused("prove orient2d", "package gappa", env=path)
        self.refused("prove orient2d --bound 1e-16", "package gappa", env=path)
        for body in "exit 1", "echo 'Warning: not trivially equal' >&2":
            self.save("gappa", f"#!/bin/sh\n{body}\n")
            (self.folder / "gappa").chmod(0o755)
            self.refused("prove orient2d", "Gappa does not accept the proof", env=path)

    def test_refusals(self):
        self.refused("prove --formula -", "is for a polynomial", "sites a:1\nsqrt(a[0])\n")
        self.refused("prove --formula -", "is a constant", "sites a:1\n0 * a[0]\n")
        self.refused("prove orient2d --bound 0", "must be positive")
        self.refused("prove orient2d --save a.wkt", "a.wkt")
        self.refused("prove", "name one PREDICATE")


if __name__ == "__main__":
    unittest.main()
