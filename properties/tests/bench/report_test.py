import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.dont_write_bytecode = True
BENCH = Path(__file__).resolve().parents[3] / "bench"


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
