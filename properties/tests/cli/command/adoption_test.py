"""The options of a campaign, on other programs."""
import itertools
import json
import os
import shlex
import subprocess
import sys
import unittest

from command import CORPUS, PERTURB, Command

OWN = os.environ["PERTURB_ADAPTER"]
SUBJECTS = "delaunay triangulate polygons arcs constrained voronoi offset hull hull3 locate segments valid".split()
TURN = """from fractions import Fraction
def turn(a, b, c):
    a, b, c = ([Fraction(x) for x in p] for p in (a, b, c))
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
def on(p, a, b):
    return turn(a, b, p) == 0 and min(a, b) <= p <= max(a, b)
def edges(ring):
    return zip(ring, ring[1:] + ring[:1])
"""
exec(TURN)


class Campaign(Command):
    def program(self, subject, body="", name="adapter.py"):
        """Our own answer is `right()`. Each question is added to asked.jsonl."""
        self.save(name, f"""import json, os, subprocess, sys, time
{TURN}
own = subprocess.Popen([{OWN!r}, {subject!r}], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
def right():
    print(json.dumps(q), file=own.stdin, flush=True)
    return json.loads(own.stdout.readline())
def answer():
{"".join(f"    {line}{chr(10)}" for line in body.splitlines())}    return right()
for line in sys.stdin:
    q = json.loads(line)
    with open("asked.jsonl", "a") as log:
        log.write(line)
    print(json.dumps(answer()), flush=True)
""")
        return f"{shlex.quote(sys.executable)} -S {name}"

    def verify(self, line, program, status=0, *more):
        self.save("asked.jsonl", "")
        done = subprocess.run([PERTURB, "verify", *line.split(), "--timeout", "30", "--against", program, *more],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done.stdout + done.stderr

    def asked(self):
        return [json.loads(line) for line in self.read("asked.jsonl").splitlines()]

    def cases(self, line):
        return [json.loads(row) for row in self.call("cases " + line).stdout.splitlines()]


FILLS_HOLES = 'del q["polygon"][1:]'
THROWS = 'assert len(q["polygon"][0]) != 5\n'


class SubjectsTest(Campaign):
    def test_a_right_program_passes_each(self):
        for subject in SUBJECTS:
            self.assertIn("40 cases", self.verify(f"{subject} --count 40", f"{OWN} {subject}"))

    def test_the_judges_agree_with_programs_in_rationals(self):
        self.verify("locate --count 300 --size 40", self.program("locate", """p = q["point"]
sides = [edge for ring in q["polygon"] for edge in edges(ring)]
if any(on(p, a, b) for a, b in sides): return 0
return 1 if sum((a[1] > p[1]) != (b[1] > p[1]) and (turn(a, b, p) > 0) == (b[1] > a[1]) for a, b in sides) % 2 else -1"""))
        self.verify("segments --count 1000", self.program("segments", """a, b = q["a"], q["b"]
shared = sorted({tuple(p) for p in a + b if on(p, *a) and on(p, *b)})
s, t = turn(*b, a[0]), turn(*b, a[1])
if shared or s * t >= 0 or turn(*a, b[0]) * turn(*a, b[1]) >= 0: return shared
return [[float((Fraction(y) * s - Fraction(x) * t) / (s - t)) for x, y in zip(*a)]]"""))

    def test_inputs_keep_to_their_size_and_reach_it_at_once(self):
        for subject, size_of in (("voronoi", lambda q: len(q["points"])), ("locate", lambda q: sum(map(len, q["polygon"])))):
            for size in (9, 700):
                sizes = [size_of(q) for q in self.cases(f"{subject} --size {size} --count 60")]
                self.assertEqual((sizes[0], max(sizes)), (size, size))
        self.assertIn("from 4 to 1000000", self.verify("hull --size 1000001", "false", 2))

    def test_what_is_left_out_is_absent_and_otherwise_present(self):
        def touches(q):
            return any(on(p, a, b) for r, s in itertools.permutations(q["polygon"], 2) for p in r for a, b in edges(s))
        for subject, kind, has in (
                ("triangulate", "holes", lambda q: len(q["polygon"]) > 1),
                ("triangulate", "touching", touches),
                ("triangulate", "collinear", lambda q: any(turn(r[i - 2], r[i - 1], r[i]) == 0 for r in q["polygon"] for i in range(len(r)))),
                ("hull", "collinear", lambda q: any(turn(*three) == 0 for three in itertools.combinations(q["points"][:9], 3))),
                ("hull3", "repeats", lambda q: len(set(map(tuple, q["points"]))) < len(q["points"]))):
            line = f"{subject} --size 20 --count 80"
            self.assertTrue(any(map(has, self.cases(line))), kind)
            self.assertFalse(any(map(has, self.cases(f"{line} --without {kind}"))), kind)

    def test_loose_rings_name_their_rule(self):
        questions = self.cases("polygons --fill evenodd --count 20")
        self.assertEqual({(q["fill"], len(p)) for q in questions for p in q["a"] + q["b"]}, {("evenodd", 1)})
        self.assertIn("for the subject polygons", self.verify("hull --fill evenodd", "false", 2))


class OptionsTest(Campaign):
    def test_only_what_a_change_adds_is_a_finding(self):
        old, new = self.program("triangulate", FILLS_HOLES, "old.py"), self.program("triangulate", THROWS + FILLS_HOLES)
        self.assertIn("baseline fails too", self.verify("triangulate --count 60", old, 0, "--baseline", old))
        self.assertIn("crash", self.verify("triangulate --size 6 --save out", new, 1, "--baseline", old))
        self.assertEqual([len(ring) for ring in json.loads(self.read("out/question.json"))["polygon"]], [5])
        self.assertIn("the baseline: the command does not speak", self.verify("triangulate", new, 2, "--baseline", "false"))

    def test_all_findings_are_saved_apart_and_each_prints_its_replay(self):
        faulty = self.program("triangulate", 'if len(q["polygon"][0]) == 5: return right() + [[0, 0, 0]]\n' + FILLS_HOLES)
        for more in ([], ["--save", "it's kept"]):
            report = self.verify("triangulate --count 60 --size 12 --all", faulty, 1, *more)
            commands = [line[8:] for line in report.splitlines() if line.startswith("replay: ")]
            self.assertEqual([subprocess.run(c, shell=True, cwd=self.folder, capture_output=True).returncode for c in commands], [1, 1])
        saved = sorted(self.folder.glob("it's kept/*/question.json"))
        self.assertEqual([path.parent.name.rpartition("-")[0] for path in saved], ["flat-triangle", "wrong-region"])
        self.verify("triangulate", self.program("triangulate"), 0, "--replay", "it's kept")
        self.assertEqual(self.asked(), [json.loads(path.read_text()) for path in saved])

    def test_a_replay_reads_files_as_people_save_them_and_names_bad_ones(self):
        (self.folder / "kept").mkdir()
        self.assertIn("no question.json", self.verify("hull --replay kept", "false", 2))
        path, text = self.folder / "kept/question.json", '{\r\n "points": [[0, 0], [1, 0], [0, 1]]\r\n}\r\n'
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            path.write_bytes(text.encode(encoding))
            self.assertIn("1 case;", self.verify("hull --replay kept", f"{OWN} hull"))
        self.assertIn("cannot start", self.verify("hull --replay kept", "./absent", 2))
        for subject, text in (("hull", "{"), ("hull", '{"polygon": []}'), ("triangulate", '{"polygon": [[[0, 0], [1, 1], [2, 2]]]}')):
            path.write_text(text)
            self.assertIn("kept/question.json: ", self.verify(f"{subject} --replay kept", "false", 2))

    def test_own_files_are_asked_about_and_bad_ones_named(self):
        self.save("mine.wkt", "POLYGON ((0 0, 0 7, 3 2, 9 8, 9 0, 0 0))")
        self.verify("triangulate --count 30 --from mine.wkt", self.program("triangulate"))
        shells = [sorted(q["polygon"][0]) for q in self.asked()[1:]]
        self.assertEqual(shells[0], [[0, 0], [0, 7], [3, 2], [9, 0], [9, 8]])
        self.assertGreater(len({str(shell) for shell in shells}), 15)
        for subject in set(SUBJECTS) - {"hull3"}:
            self.verify(f"{subject} --count 12 --from mine.wkt {CORPUS}/arcs/board.b.dxf", f"{OWN} {subject}")
        self.save("high.csv", "x,y,z\n0,0,0\n1,0,0\n0,1,0\n0,0,1\n")
        self.assertEqual(self.cases("hull3 --count 1 --from high.csv")[0]["points"], [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
        self.save("cut.wkt", "POLYGON ((0 0, 1")
        self.save("tie.wkt", "POLYGON ((0 0, 4 4, 4 0, 0 4, 0 0))")
        for name in ("cut.wkt", "tie.wkt", "absent.wkt", "high.csv"):
            self.assertIn(name, self.verify(f"triangulate --from mine.wkt {name}", "false", 2))

    def test_invalid_input_may_be_refused_and_valid_input_may_not(self):
        short = 'if min(map(len, q["polygon"])) < 3: '
        for reaction, status in (('return {"error": "too short"}', 0), ("return None", 0), ("sys.exit(3)", 1)):
            self.verify("triangulate --count 100 --size 12 --invalid", self.program("triangulate", short + reaction), status)
        picky = self.program("triangulate", 'if len(q["polygon"]) > 1: return {"error": "holes"}')
        self.assertIn("refused a valid input", self.verify("triangulate --size 12 --invalid", picky, 1))

    def test_signs_have_a_baseline_jobs_and_a_replay_too(self):
        exact = self.program("hull", 'value = turn(*q["sites"])\nreturn (value > 0) - (value < 0)', "exact.py")
        never_zero = self.program("hull", 'return 1 if turn(*q["sites"]) > 0 else -1')
        line = "orient2d --count 200 --integers --magnitudes 1 9 --jobs 2"
        self.assertIn("baseline fails too", self.verify(line, never_zero, 0, "--baseline", never_zero))
        self.verify(line + " --save out", never_zero, 1, "--baseline", exact)
        self.verify("orient2d --replay out", never_zero, 1)
        self.verify("orient2d --replay out", exact)
        self.assertEqual(self.asked(), [json.loads(self.read("out/question.json"))])
        self.assertIn("out/question.json: expected", self.verify("incircle --replay out", exact, 2))

    def test_jobs_are_copies_that_report_as_one_would(self):
        program = self.program("triangulate", 'open(f"{os.getpid()}.pid", "w")\n' + FILLS_HOLES)
        one, three = (self.verify(f"triangulate --count 90 --size 30 --waive wrong-region --jobs {n}", program).splitlines()[1:] for n in (1, 3))
        self.assertEqual(one, three)
        self.assertEqual(len(list(self.folder.glob("*.pid"))), 1 + 1 + 3)  # The first of the second run only greets.
        self.assertIn("wrong region", self.verify("triangulate --size 12 --jobs 2", program, 1))
        twice = self.program("hull", 'if len(q["points"]) == 7: print("[]\\n[]")')
        self.assertIn("more answers", self.verify("hull --jobs 2", twice, 2))


if __name__ == "__main__":
    unittest.main()
