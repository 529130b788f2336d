"""The command's usage, and what becomes of its output."""
import os
import pty
import re
import resource
import subprocess
import time
import unittest

from command import PERTURB, SQUARE, Command, area, box


class CommandUsageTest(Command):
    def test_the_examples_in_the_help_are_valid(self):
        self.assertRegex(self.call("--version").stdout, r"^perturb \d+\.\d+\.\d+\n$")
        self.save("mine.txt", "sites a:1 b:1\na[0] - b[0]")
        for verb in "", "verify", "cases", "explain", "prove", "emit", "delaunay", "xor", "offset":
            examples = re.findall(r"^  perturb (.*?)(?:  .*)?$", self.call(f"{verb} --help").stdout, re.MULTILINE)
            self.assertTrue(examples)
            for example in examples:
                if example.startswith("verify"):
                    self.call(example + " --list")
                elif example.startswith(("explain", "cases", "prove", "emit")):
                    self.call(example)
                else:
                    self.refused(example, "No such file")

    def test_bad_usage(self):
        for line, cause in [("", "verb is required"), ("unite a.wkt", "unite"), ("union", "A is required"),
                            ("union a.wkt b.wkt a.wkt", "not expected"), ("union - -", "only one operand"),
                            ("union a.wkt --fill odd", "--fill must be"), ("union a.wkt --grid 0", "positive"),
                            ("union a.wkt --jitter nan", "finite"), ("union a.wkt -o out.obj", "shapes are written"),
                            ("union a.wkt b.wkt --max-crossings 1", "--max-crossings raises"),
                            ("union a.wkt --fill evenodd --at-least 2", "--at-least needs"),
                            ("verify orient", "no check is named"), ("verify --seed -1", "whole number"),
                            ("verify --corpus nowhere", "no files"), ("explain orient4d", "there are closer"),
                            ("explain orient2d 0 0 1 1", "takes 6 numbers"), ("explain x_less 0 0 inf 0", "finite"),
                            ("explain x_less 0 0 0 0 --ids 1", "takes 2 ids"),
                            ("explain x_less 0 0 0 0 --ids 1,1", "identically zero")]:
            with self.subTest(line):
                self.refused(line, cause)

    def test_bad_input_names_file_line_and_cause(self):
        self.refused("delaunay -", 'standard input:2: "NaN"', "0 0\nNaN 1\n2 2\n")
        self.save("cut.wkt", box(0, 0, 1, 1) + "POLYGON ((0 0, 1")
        self.refused("union a.wkt cut.wkt", "cut.wkt:2: the file is cut off")


class CommandThreadsTest(Command):
    def test_any_number_gives_the_same_text(self):
        self.save("many.wkt", "".join(box(x, y, x + 1.5, y + 0.7) for x, y in ((i * 0.37 % 60, i * 0.0213) for i in range(3000))))
        self.save("p.xy", SQUARE)
        for line in "union many.wkt", "offset a.wkt --by=1", "delaunay p.xy", "voronoi p.xy", "triangulate a.wkt":
            self.assertEqual(self.call(f"{line} --threads 3").stdout, self.call(f"{line} --threads 1").stdout)
            self.refused(f"{line} --threads 0", "--threads")


class CommandOutputTest(Command):
    def test_a_failure_leaves_the_old_file(self):
        self.save("out.wkt", "old")
        self.refused("union - -o out.wkt", "cut off", "POLYGON ((")
        self.refused("union a.wkt -o out.wkt", "out.wkt: cannot write",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
        self.assertEqual(self.read("out.wkt"), "old")
        self.assertEqual(sorted(os.listdir(self.folder)), ["a.wkt", "b.wkt", "out.wkt"])

    def test_an_input_may_be_the_output(self):
        self.call("union a.wkt b.wkt -o a.wkt")
        self.assertEqual(area(self.read("a.wkt")), 12)

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs a device that is always full")
    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            for line in "union a.wkt", "triangulate a.wkt", "verify signs", "explain x_less 0 0 0 0", "--help":
                self.refused(line, "No space left", stdout=full)

    def shown_on(self, reader, writer):
        """Standard error of a run that its input keeps waiting for longer than progress holds back."""
        process = subprocess.Popen([PERTURB, "delaunay", "-"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                                   stderr=writer, env=os.environ | {"TERM": "xterm"})
        process.stdin.write(b"\n" * 200_000)  # More than a pipe holds, so it has started once this returns.
        process.stdin.flush()
        time.sleep(0.4)
        process.communicate(SQUARE.encode())
        os.write(writer, b"end")
        shown = b""
        while not shown.endswith(b"end"):
            shown += os.read(reader, 4096)
        os.close(reader), os.close(writer)
        return shown[:-3].decode()

    def test_progress_shows_only_on_a_terminal(self):
        self.assertRegex(self.shown_on(*pty.openpty()), r"triangulating.*\r\x1b\[Kperturb: 4 points, 2 triangles")
        self.assertEqual(self.shown_on(*os.pipe()), "")


if __name__ == "__main__":
    unittest.main()
