"""The long form of the tests of emitted code, for ci/emitted.

usage: long_run.py FOLDER COUNT [NAME...]
Each stock predicate and each formula of the corpus gets COUNT hard cases in four builds of C, and a tenth of them in
JavaScript. The cases take longest, so they are kept in FOLDER. Without names, more random formulas follow.
"""
import itertools
import subprocess
import sys
import unittest
from pathlib import Path

from emit_test import EmitPerturbedTest, EmitRandomTest
from emitted import CORPUS, NATIVE, PERTURB, SANITIZED, Emitted, stock
from prove_test import ProveFilterTest
from runtime_test import RuntimeTest

folder, count, names = Path(sys.argv[1]).resolve(), int(sys.argv[2]), sys.argv[3:]
BUILDS = [f"{compiler} {flags}" for compiler in ("gcc", "clang-19") for flags in (NATIVE, SANITIZED)]
subjects = {**{subject[0]: subject for subject in stock()},
            **{path.stem: ["--formula", path] for path in sorted((CORPUS / "formulas").glob("*.txt"))}}

for name in names or subjects:
    path = folder / f"{name}.{count}.jsonl"
    if not path.exists():
        with open(path.with_suffix(".part"), "w") as file:
            subprocess.run([PERTURB, "cases", *subjects[name], "--count", str(count)], stdout=file, check=True)
        path.with_suffix(".part").rename(path)
    (folder / name).mkdir(exist_ok=True)
    emitted, asked, zeros = Emitted(folder / name, [subjects[name]], BUILDS), 0, 0
    with open(path) as file:
        while lines := list(itertools.islice(file, 100000)):
            expected = [int(line[line.rindex(":") + 1:-2]) for line in lines]
            emitted.require(0, lines, expected, most_for_node=(len(lines) + 9) // 10)
            asked, zeros = asked + len(lines), zeros + expected.count(0)
    assert asked == count
    print(f"{name}: passed {asked} cases, of which {zeros} are zeros", flush=True)

if not names:
    tests = EmitPerturbedTest, EmitRandomTest, ProveFilterTest, RuntimeTest
    for test in tests:
        test.seed, test.count = 2, 15 * test.count
    suite = unittest.TestSuite(map(unittest.defaultTestLoader.loadTestsFromTestCase, tests))
    sys.exit(not unittest.TextTestRunner().run(suite).wasSuccessful())
