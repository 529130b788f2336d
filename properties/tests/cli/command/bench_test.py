"""perturb bench, on programs whose times are stated or differ by so much that noise cannot matter."""
import json
import shlex
import subprocess
import sys
import unittest
from xml.etree import ElementTree

from adoption_test import OWN, Campaign
from command import PERTURB

BENCHMARK = """import json, re, sys
factor, signs = float(sys.argv[1]), float(sys.argv[2])
flags = dict((word[12:] + "=").split("=")[:2] for word in sys.argv[3:] if word.startswith("--benchmark_"))
names = [name for name in ("sort<int*>/8", "only" + sys.argv[2]) if re.search(flags["filter"], name)]
if "list_tests" in flags:
    sys.exit(print(*names, sep="\\n"))
print("a log")
timed = {"cpu_time": 5 * abs(factor), "time_unit": "us", "signs": signs}  # A factor of 0 fails all, and a negative one the sort.
row = lambda name: timed if factor > 0 or (factor < 0 and "only" in name) else {"error_message": "a wrong result"}
spread = {"aggregate_name": "cv", "cpu_time": 0.01, "always_0": float("nan")}
json.dump({"benchmarks": [{"name": name, **line} for name in names for line in (row(name), spread)]}, open(flags["out"], "w"))
"""


class BenchTest(Campaign):
    def bench(self, line, status, against, baseline=None):
        done = subprocess.run([PERTURB, "bench", *line.split(), "--json", "times.json", "--against", against,
                               *(["--baseline", baseline] if baseline else [])], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return {row["name"]: row for row in json.loads(self.read("times.json"))["series"]} if status < 2 else done.stderr

    def test_names_the_family_on_which_a_program_turns_quadratic(self):
        program = self.program("hull", 'n = len(q["points"])\n'
                                       'time.sleep((n / 256) ** 3 if len(set(map(tuple, q["points"]))) < n / 4 else 0.02)')
        series = self.bench("hull --size 256 --timeout 60 --picture times.svg", 1, program)
        self.assertEqual([name for name, row in series.items() if not row["passed"]], ["mostly repeats"])
        self.assertEqual([sample["size"] for sample in series["general"]["samples"]], [64, 128, 256])
        self.assertEqual(len(ElementTree.fromstring(self.read("times.svg")).findall("{*}polyline")), len(series))

    def test_only_the_slower_of_two_fails(self):
        quick, slow = f"{OWN} locate", f"{OWN} locate 200"
        self.assertEqual(self.bench("locate --size 64 --rounds 15", 1, slow, quick)["combs"]["ratio"]["rounds"], 15)
        self.bench("locate --size 64 --rounds 15", 0, quick, slow)

    def test_wrong_answers_are_not_timed(self):
        wrong = self.program("hull", "return []")
        self.assertIn("missing point", self.bench("hull --size 64", 1, wrong)["general"]["faults"][0])
        self.assertEqual(self.bench("hull --size 64", 1, wrong, wrong)["all"]["faults"], ["nothing was timed"])
        self.assertIn("one size", self.bench("segments", 2, wrong))

    def test_two_programs_of_google_benchmark(self):
        self.save("bench.py", BENCHMARK)
        program = f"{shlex.quote(sys.executable)} -S bench.py "
        series = self.bench("--rounds 9 --counts signs", 0, program + "1.04 1040", program + "1 1000")
        self.assertAlmostEqual(series["sort<int*>/8"]["samples"][0]["seconds"], 5.2e-6)
        self.assertEqual((series["only1040"]["notes"], series["only1000"]["notes"]), (["the baseline lacks it"], ["only the baseline has it"]))
        self.assertEqual(self.bench("--rounds 9 --counts signs+other", 1, program + "1.06 1100", program + "1 1000")["sort<int*>/8"]["faults"],
                         ["signs+other rose from 1000 to 1100", "it is slower than the baseline"])
        for count in ("inf", "nan"):
            self.assertIn("rose", self.bench("--rounds 9 --counts signs", 1, f"{program}1 {count}", program + "1 1")["sort<int*>/8"]["faults"][0])
        self.assertIn("no benchmark has the counter", self.bench("--counts typo", 2, program + "1 1", program + "1 1"))
        self.assertIn("no benchmark has the counter", self.bench("--counts typo", 2, program + "1 1", program + "-1 1"))
        self.assertEqual(self.bench("--counts signs", 1, program + "0 1", program + "1 2")["sort<int*>/8"]["faults"], ["a wrong result"])
        self.assertEqual(self.bench("--counts signs", 1, program + "1 1", program + "0 2")["sort<int*>/8"]["notes"],
                         ["the baseline fails: a wrong result"])
        self.assertIn("exited with status 127", self.bench("", 2, "./absent", program + "1 1"))


if __name__ == "__main__":
    unittest.main()
