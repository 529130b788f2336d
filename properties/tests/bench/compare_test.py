import json
import math
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
BENCH = Path(__file__).resolve().parents[3] / "bench"
sys.path.insert(0, str(BENCH))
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


class Report(unittest.TestCase):
    def test_takes_the_fastest_run_and_peer_with_or_without_checks(self):
        times = [("perturb", 3), ("perturb", 2), ("slow", 9), ("fast", 5)]
        for checks, cell in (({"check_ratio": 7}, "7"), ({}, "")):
            rows = [{"run_name": f"table/w/1/{library}", "run_type": "iteration", "cpu_time": time,
                     "peak_bytes": 4e6, **checks} for library, time in times]
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder) / "table.json"
                path.write_text(json.dumps({"benchmarks": rows}))
                table = subprocess.check_output([sys.executable, "-B", BENCH / "report.py", path], text=True)
            self.assertEqual(table.splitlines()[2], f"| w | 1 | 2 | 4 | fast 5, slow 9 | 2.5 | {cell} |")


if __name__ == "__main__":
    unittest.main()
