import math
import sys
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[3] / "bench"))
from compare import RUNGS, faults, median_interval
from results import Result


def result(*by_rung):
    return Result("w", 1, "perturb", 1, {"signs": sum(by_rung), "constructions": 0, **dict(zip(RUNGS, by_rung))})


class Gate(unittest.TestCase):
    def test_interval_is_the_sign_tests(self):
        # Of 31 fair coins, at most 7 come up heads with chance 0.0017, and at most 8 with chance 0.0053.
        self.assertEqual(median_interval(list(range(31))), (7, 23))
        self.assertEqual(median_interval(list(range(9))), (0, 8))
        self.assertEqual(median_interval([1] * 8), (0, math.inf))

    def test_only_a_sure_slowdown_counts(self):
        same = result(1000, 0, 0, 0, 0)
        self.assertEqual(faults(same, same, 1.04, 0.05), [])
        self.assertEqual(faults(same, same, 1.06, 0.05), ["slower"])

    def test_a_disabled_filter_counts_and_a_better_one_does_not(self):
        good, bad = result(1000, 0, 0, 0, 0), result(0, 1000, 0, 0, 0)
        self.assertEqual(faults(good, bad, 1, 0.05), ["signs past the filter 0 -> 1000"])
        self.assertEqual(faults(bad, good, 1, 0.05), [])


if __name__ == "__main__":
    unittest.main()
