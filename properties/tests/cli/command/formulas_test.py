"""explain, cases and reduce on formulas with quotients and roots."""
import json
import os
import re
import shutil
import unittest
from fractions import Fraction

from command import CORPUS, Command

FORMULAS = CORPUS / "formulas"


def sign(x):
    return (x > 0) - (x < 0)


def follow(text, sites):
    """Runs a printed procedure, which is nearly Python, on sites by name."""
    values, signs = dict(sites), {"root": lambda a, b, n: a if a == b or n > 0 else b if n < 0 else 0}
    for name, formula in re.findall(r"(?m)^  (\w+) = (.*)$", re.sub(r"([+-])\n +", r"\1 ", text).replace("^", "**")):
        if name[0] in "xP":
            values[name] = sum(eval(term, values) for term in re.split(r" (?=[+-])", formula))
            signs[name] = sign(values[name])
        else:
            signs[name] = eval(formula, signs)
    return signs["sign"]


class FormulasTest(Command):
    def test_explain_shows_the_value_and_the_bounds(self):
        text = self.call(f"explain --formula {FORMULAS}/nested-root.txt 0x1.8p+1 -0x1p+2 2").stdout
        self.assertRegex(text, r"z \(id 0\) = \(3, -4\)[\s\S]*value +0\n +by filter +0 \+- \d.*e-1\d\n +by interval +0 \+-")
        self.assertRegex(text, r"\n  exact +0\n[\s\S]*decided at level 1")
        self.assertIn("value        ~-0.09868411346780996", self.call(f"explain --formula {FORMULAS}/nested-root.txt 1 1 1").stdout)
        self.assertIn("value        ~1*2^-2148", self.call("explain orient2d 5e-324 0 0 5e-324 0 0").stdout)
        self.refused("explain x_less 0 0 0x1p+9999 0", "finite")
        self.refused("explain x_less 0 0 0x1q 0", "finite")

    def test_explain_answers_just_where_the_formula_is_defined(self):
        self.save("f.txt", "sites a:2\nsqrt(a[1]) + 1 / a[0]")
        self.refused("explain --formula f.txt 0 1", "divisor is zero")
        self.refused("explain --formula f.txt 1 -1", "radicand is negative")
        self.assertRegex(self.call("explain --formula f.txt 1 0").stdout, r"exact +\+1\n[\s\S]*moved sites have no sign")

    def test_a_formula_that_is_undefined_everywhere_is_refused(self):
        for formula in "1 / (a[0] - a[0])", "sqrt(-1 - dot(a, a))", "a[0] / (sqrt(2) * sqrt(8) - 4)", "1 / sqrt(a[0]) + sqrt(-a[0])":
            self.save("f.txt", f"sites a:2\n{formula}")
            for verb in "verify", "cases", "reduce", "emit --language c":
                self.refused(f"{verb} --formula f.txt", "undefined everywhere")

    def test_a_small_domain_is_found(self):
        self.save("f.txt", "sites a:2\nv = a - [5000, -70000]\nsqrt(1 - dot(v, v)) - v[0]")
        rows = [json.loads(line) for line in self.call("cases --formula f.txt --count 60").stdout.splitlines()]
        for row in rows:
            x, y = Fraction(row["sites"][0][0]) - 5000, Fraction(row["sites"][0][1]) + 70000
            self.assertLessEqual(x * x + y * y, 1)
            self.assertEqual(row["answer"], 1 if x < 0 else sign(1 - 2 * x * x - y * y))
        self.assertGreater(len({json.dumps(row) for row in rows}), 30)

    def test_laws_are_checked(self):
        self.save("true.txt", (FORMULAS / "shorter-path.txt").read_text() + "antisymmetric(p, q)\ntranslation_invariant()")
        self.assertRegex(self.call("verify --formula true.txt --count 200").stdout, r"antisymmetric\(2, 3\) \d\d\d")
        self.save("false.txt", (FORMULAS / "shorter-path.txt").read_text() + "symmetric(a, p)")
        self.assertIn("symmetric(0, 2) does not hold", self.call("verify --formula false.txt", status=1).stdout)

    def test_reduce_reaches_the_least_degree_with_a_right_procedure(self):
        self.save("ratios.txt", "sites a:2 b:2\nsqrt(a[0] / a[1]) / b[0] - sqrt(b[1] / (a[1] - 1)) / sqrt(a[0]^2)")
        degrees = {"crossing-side": 4, "four-circles": 12, "nested-root": 4, "shorter-path": 8, "three-circles": 8, "volume": 3}
        for path, degree in [(FORMULAS / f"{name}.txt", degree) for name, degree in degrees.items()] + [(self.folder / "ratios.txt", 4)]:
            with self.subTest(path.name):
                text = self.call(f"reduce --formula {path}").stdout
                self.assertEqual(text.splitlines()[-1], f"degree {degree}")
                names = re.findall(r"(\w+):\d", path.read_text())
                for line in self.call(f"cases --formula {path} --count 12 --integers --magnitudes 1 9").stdout.splitlines():
                    row = json.loads(line)
                    self.assertEqual(follow(text, zip(names, [list(map(int, site)) for site in row["sites"]])), row["answer"])

    def with_singular(self, script):
        self.save("bin/Singular", f"#!/bin/sh\n{script}\n")
        (self.folder / "bin/Singular").chmod(0o755)
        return os.environ | {"PATH": f"{self.folder}/bin:{os.environ['PATH']}"}

    def test_reduce_prints_nothing_that_fails_its_check(self):
        lying = self.with_singular(f"{shutil.which('Singular')} \"$@\" | sed -u 's/4\\*x/3*x/'")
        done = self.call(f"reduce --formula {FORMULAS}/nested-root.txt", status=1, env=lying)
        self.assertFalse(done.stdout)
        self.assertIn("fails its check", done.stderr)

    def test_reduce_says_why_it_cannot(self):
        line = f"reduce --formula {FORMULAS}/volume.txt"
        self.refused(line, "package singular-ui", env=os.environ | {"PATH": "/nowhere"})
        self.refused(line + " --seconds 0.1", "stopped after 0.1 s", env=self.with_singular("sleep 100"))
        self.refused(line, "exited", env=self.with_singular("exit 3"))
        self.save("zero.txt", "sites a:2\nsqrt(a[0])^2 - a[0]")
        self.refused("reduce --formula zero.txt", "identically zero")
        self.refused("reduce", "--formula is required")


if __name__ == "__main__":
    unittest.main()
