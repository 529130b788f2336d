"""verify --against, verify --formula and cases."""
import json
import os
import shlex
import signal
import subprocess
import sys
import time
import unittest
from fractions import Fraction
from xml.etree import ElementTree

from command import CORPUS, PERTURB, Command

DIAMETRAL = CORPUS / "formulas/diametral.txt"
EXACT = """from fractions import Fraction
a, b, c = ([Fraction(x) for x in site] for site in q["sites"])
value = (a[0] - c[0]) * (b[1] - c[1]) - (a[1] - c[1]) * (b[0] - c[0])
answer = (value > 0) - (value < 0)
"""
MESH = f"""import subprocess
text = "".join(f"{{x}} {{y}}\\n" for x, y in q["points"])
rows = subprocess.run([{PERTURB!r}, "delaunay", "-"], input=text, capture_output=True, text=True).stdout
answer = [[int(i) for i in row.split()] for row in rows.splitlines()]
"""


def is_alive(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


class Against(Command):
    def adapter(self, body, start=""):
        lines = "".join(f"    {line}\n" for line in body.splitlines())
        self.save("adapter.py", f"import json, os, sys, time\n{start}\nfor line in sys.stdin:\n    q = json.loads(line)\n"
                                f"{lines}    print(json.dumps(answer), flush=True)\n")
        return f"{shlex.quote(sys.executable)} -S adapter.py"

    def judge(self, line, command, status):
        # A sanitizer on a busy machine must not look like a hang.
        timeout = [] if "--timeout" in line else ["--timeout", "30"]
        done = subprocess.run([PERTURB, "verify", *line.split(), *timeout, "--against", command], cwd=self.folder,
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def cases(self, line):
        return [json.loads(row) for row in self.call("cases " + line).stdout.splitlines()]


class AgainstVerdictsTest(Against):
    def test_a_right_sign_passes_and_doubles_do_not(self):
        self.assertIn("600 cases", self.judge("orient2d --count 600", self.adapter(EXACT), 0))
        naive = self.adapter(EXACT.replace("Fraction(x)", "float(x)"))
        report = self.judge("orient2d --count 600 --magnitudes 1 1e9 --save out --json r.json", naive, 1)
        self.assertIn("it passes with: --integers --magnitudes 1 ", report)
        self.assertEqual(json.loads(self.read("r.json"))["reports"][0]["failures"][0]["question"],
                         json.loads(self.read("out/question.json")))
        self.assertNotEqual(self.read("out/answer.json"), self.read("out/expected.json"))
        self.judge("orient2d --count 600 --integers --magnitudes 1 1e6", naive, 0)

    def test_a_wrong_triangulation_is_saved_with_its_picture(self):
        self.judge("delaunay --count 30", self.adapter(MESH), 0)
        lossy = self.adapter(MESH + "answer = answer[:4]")
        self.assertRegex(self.judge("delaunay --save a/b", lossy, 1), "missing point|wrong region")
        self.assertLessEqual(len(json.loads(self.read("a/b/question.json"))["points"]), 8)
        self.assertEqual([len(json.loads(self.read(f"a/b/{name}.json"))) > 4 for name in ("answer", "expected")], [False, True])
        self.assertTrue(ElementTree.fromstring(self.read("a/b/picture.svg")).findall(".//{*}path"))
        self.assertIn("waived: ", self.judge("delaunay --count 30 --waive missing-point,wrong-region", lossy, 0))

    def test_the_answers_of_cases_pass(self):
        for subject in "delaunay", "triangulate", "polygons", "arcs", "incircle", f"--formula {DIAMETRAL}":
            with self.subTest(subject):
                self.save("cases.jsonl", self.call(f"cases {subject} --count 60 --magnitudes 2 1e6").stdout)
                start = "known = {json.dumps(q): a for q in map(json.loads, open('cases.jsonl')) for a in [q.pop('answer')]}"
                self.judge(f"{subject} --count 60 --magnitudes 2 1e6", self.adapter("answer = known[json.dumps(q)]", start), 0)

    def test_cases_are_exact_hard_and_in_the_domain(self):
        cases = self.cases(f"--formula {DIAMETRAL} --count 400 --seed 3")
        for case in cases:
            a, b, p = ([Fraction(x) for x in site] for site in case["sites"])
            value = sum((a[i] - p[i]) * (p[i] - b[i]) for i in (0, 1))
            self.assertEqual(case["answer"], (value > 0) - (value < 0))
        self.assertGreater([case["answer"] for case in cases].count(0), 40)
        self.assertNotEqual(cases, self.cases(f"--formula {DIAMETRAL} --count 400"))
        for case in self.cases("polygons --integers --magnitudes 1 99"):
            for ring in sum(case["a"] + case["b"], []):
                self.assertTrue(ring[0] == ring[-1] and all(type(x) is int and abs(x) < 100 for x in sum(ring, [])))

    def test_a_formula_is_verified_and_explained(self):
        self.assertIn("diametral (predicate): passed", self.call(f"verify --formula {DIAMETRAL} --count 300").stdout)
        text = self.call(f"explain --formula {DIAMETRAL} -2 0 2 0 0 2").stdout
        self.assertRegex(text, r"p \(id 2\) = \(0, 2\)[\s\S]*decided at level 1")
        self.save("zero.txt", "sites a:1\na[0] - a[0]")
        self.assertIn("identically zero", self.call("verify --formula zero.txt", status=1).stdout)

    def test_bad_usage(self):
        self.save("bad.txt", "sites a:2\na[0] +* 1")
        for line, cause in [("verify --against true", "name one SUBJECT"), ("verify delaunay arcs --against true", "one subject"),
                            ("verify skeleton --against true", "no subject is named"), ("verify --floats", "--against or --formula"),
                            ("verify x_less --against true --tolerance 1", "for algorithms"),
                            ("verify delaunay --against true --tolerance 1", "judged exactly"),
                            ("verify arcs --against true --waive all", "--waive must be"), ("cases", "name one SUBJECT"),
                            ("cases arcs --magnitudes 2 1", "magnitudes"), ("cases arcs --floats --integers", "excludes"),
                            ("verify --formula bad.txt", "bad.txt:2: column 7: expected"), ("explain", "PREDICATE or --formula")]:
            with self.subTest(line):
                self.refused(line, cause)


class AgainstMishapsTest(Against):
    SPAWN = ("import subprocess\n"
             "pids = [os.getpid(), *(subprocess.Popen(['sleep', '600'], start_new_session=s).pid for s in {False, sys.platform == 'linux'})]\n"
             "with open('pids', 'a') as file: print(*pids, file=file)")

    def assert_all_ended(self):
        self.assertEqual([pid for pid in map(int, self.read("pids").split()) if is_alive(pid)], [])

    def test_each_is_a_finding_with_its_input(self):
        for defect, deed in [("crash", "print('why', file=sys.stderr); os.abort()"), ("crash", "sys.exit(0)"), ("hang", "time.sleep(600)"),
                             ("invalid output", "print('undefined', flush=True); continue"), ("hang", "print('log', flush=True); time.sleep(600)"),
                             ("crash", "print('log', flush=True); time.sleep(0.1); sys.exit(3)")]:
            with self.subTest(deed):
                command = self.adapter(EXACT + f"if value == 0 and a == b: {deed}", self.SPAWN)
                report = json.loads(self.judge(f"orient2d --integers --magnitudes 1 30 --json - --timeout {30 if defect == 'crash' else 1}",
                                               command, 1).rpartition("perturb:")[0])
                (failure,) = report["reports"][0]["failures"]
                self.assertEqual(failure["defect"], defect)
                self.assertEqual(*failure["question"]["sites"][:2])
                self.assertEqual("why" in failure["details"], "why" in deed)
                self.assert_all_ended()

    def test_one_that_never_speaks_is_not_a_finding(self):
        for command, cause in [("no-such-program", "not found"), ("true", "exited with status 0"), ("cat", "expected a list"),
                               ("yes", "it last said"), ("yes []", "more answers"), ("yes | tr -d '\\n'", "longer than"), ("sleep 600", "flush")]:
            with self.subTest(command):
                self.assertIn(cause, self.judge("delaunay --timeout 0.1", command, 2))

    def test_the_shells_own_children_are_left_alone(self):
        line = f"{shlex.quote(PERTURB)} verify orient2d --count 50 --against {shlex.quote(self.adapter(EXACT, self.SPAWN))}"
        subprocess.run(["bash", "-c", f"exec {line} > >(cat > log; echo end >> log)"], cwd=self.folder, capture_output=True, check=True)
        self.assertRegex(self.read("log"), r"(?s)orient2d .* passed.*end")
        self.assert_all_ended()

    def test_a_signal_ends_the_children_too(self):
        command = self.adapter("time.sleep(600)", self.SPAWN)
        process = subprocess.Popen([PERTURB, "verify", "delaunay", "--timeout", "600", "--against", command], cwd=self.folder)
        while not ((self.folder / "pids").exists() and self.read("pids")):
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        process.terminate()
        self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assert_all_ended()


class AgainstLogsTest(Against):
    def test_logs_are_passed_over(self):
        chatty = EXACT + "print('[INFO] 3 sites', '', '{\"level\": 1}', '[12:00] caf\\udce9', sep='\\n')"
        self.judge("orient2d --count 300", self.adapter(chatty, "sys.stdout.reconfigure(errors='surrogateescape'); print('loaded')"), 0)
        self.judge("orient2d --count 8", self.adapter(EXACT + "print('thinking', flush=True); time.sleep(0.2)"), 0)
        self.judge("orient2d --count 8 --timeout 1", self.adapter(EXACT, "print('loading', flush=True); time.sleep(1.5)"), 0)
        later = EXACT + "print('queued', flush=True); threading.Timer(0.1, lambda a=answer: print(a, flush=True)).start(); continue"
        self.judge("orient2d --count 8", self.adapter(later, "import threading; threading._shutdown = lambda: os._exit(0)"), 0)

    def test_a_log_that_looks_like_an_answer_is_named_and_not_blamed(self):
        for pause in 0, 1.5:
            for stray in f"if n == 40: print(7, flush=True); time.sleep({pause})", f"if a == b: print(7, flush=True); time.sleep({pause})":
                with self.subTest(stray):
                    command = self.adapter(EXACT + "n += 1\n" + stray, "n = 0")
                    self.assertIn("more answers than there were questions", self.judge("orient2d --count 300", command, 2))

    def test_a_log_without_a_newline_is_named_and_not_blamed(self):
        for stray in "print('[debug] tie ', end='')", "if a == b: print('...', end='')":
            with self.subTest(stray):
                self.assertIn("must end with a newline", self.judge("orient2d --count 300 --timeout 0.5", self.adapter(EXACT + stray), 2))

    def test_a_program_may_judge_itself(self):
        self.judge("polygons --self-judged --count 60", self.adapter("answer = True"), 0)
        picky = self.adapter("n = len(q['points'])\nanswer = n < 4 or f'{n} are too many'")
        self.assertIn("4 are too many", self.judge("delaunay --self-judged --save out", picky, 1))
        self.assertEqual(json.loads(self.read("out/question.json")), {"points": [[0, 0]] * 4})
        self.assertIn("flat", self.judge("orient2d --self-judged", self.adapter(EXACT + "answer = value != 0 or 'flat'"), 1))
        self.assertIn("expected true, or a string", self.judge("orient2d --self-judged --timeout 0.1", self.adapter(EXACT), 2))

    def test_reports_are_well_formed_whatever_the_name(self):
        name = os.fsdecode(b"caf\xe9.txt")
        self.save(name, DIAMETRAL.read_text())
        self.call(f"verify --formula {name} --count 20 --json r.json --junit r.xml", stdout=subprocess.DEVNULL)
        self.assertEqual(json.loads(self.read("r.json"))["reports"][0]["name"], "caf\ufffd")
        self.assertEqual(ElementTree.fromstring(self.read("r.xml"))[0].get("errors"), "0")


class AgainstSignalsTest(Against):
    def interrupt(self, number, body):
        """The adapter says when, and then waits."""
        self.save("r.json", '{"passed": true}')
        command = self.adapter(body.replace("NOW", "open('now', 'w').close(); time.sleep(600)"), "wrong = 0")
        process = subprocess.Popen([PERTURB, *"verify orient2d --timeout 600 --save out --json r.json --junit r.xml --against".split(), command],
                                   cwd=self.folder, stdout=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
        while not (self.folder / "now").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)
        self.assertFalse(json.loads(self.read("r.json"))["passed"])
        (self.folder / "now").unlink()
        process.send_signal(number)
        printed = process.communicate()[0]
        self.assertEqual(process.returncode, -number)
        (report,) = json.loads(self.read("r.json"))["reports"]
        self.assertTrue(report["interrupted"] and not report["passed"] and report["cases"] > 0)
        return printed, report, ElementTree.fromstring(self.read("r.xml"))[0]

    def test_while_searching(self):
        printed, report, suite = self.interrupt(signal.SIGINT, EXACT + "wrong += 1\nif wrong == 20: NOW")
        self.assertEqual((report["failures"], suite.get("errors"), "INTERRUPTED" in printed), ([], "1", True))

    def test_while_shrinking(self):
        for number in signal.SIGINT, signal.SIGTERM:
            printed, report, suite = self.interrupt(number, EXACT + "if value == 0: answer = 1; wrong += 1\nif wrong == 3: NOW")
            self.assertEqual(report["failures"][0]["question"], json.loads(self.read("out/question.json")))
            self.assertEqual((self.read("out/answer.json"), self.read("out/expected.json")), ("1\n", "0\n"))
            self.assertEqual((suite.get("failures"), "the candidate is wrong" in printed), ("1", True))


if __name__ == "__main__":
    unittest.main()
