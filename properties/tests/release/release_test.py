"""What release 0.1.0 promised. Later releases add files beside these, and change none of them.

PERTURB_BUILD names a finished build, and CXX and CXXFLAGS are those that it used.
"""
import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(os.environ["PERTURB_BUILD"])
# The order of triangles and of their corners is not promised.
PRELUDE = "sorted_triangles() { while read -r t; do printf '%s\\n' $t | sort | xargs; done | sort; }\n"


class Release(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="perturb-"))
        self.addCleanup(shutil.rmtree, self.folder)

    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True,
                              env=os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"})
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}{done.stderr}")
        return done.stdout


class ReleasedProgramTest(Release):
    def test_builds_and_passes(self):
        self.call("cmake", "--install", BUILD, "--prefix", "prefix")
        self.call("cmake", "-S", HERE / "program", "-B", "build", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix")
        self.call("cmake", "--build", "build")
        self.call("ctest", "--test-dir", "build", "--output-on-failure", "--no-tests=error")


class ReleasedCommandTest(Release):
    def test_command_lines_print_what_they_did(self):
        shutil.copytree(HERE / "corpus", self.folder, dirs_exist_ok=True)
        for entry in ("\n" + (HERE / "commands.txt").read_text()).split("\n$ ")[1:]:
            line, _, printed = entry.partition("\n")
            with self.subTest(line):
                self.assertEqual(self.call("bash", "-c", PRELUDE + line).strip(), printed.strip())

    def test_checks_keep_their_names(self):
        self.assertLessEqual(set((HERE / "checks.txt").read_text().split()),
                             set(self.call("perturb", "verify", "--list").split()))

    def test_reports_keep_their_keys_and_types(self):
        def compare(old, new, path):
            number = (int, float)
            self.assertTrue(type(old) is type(new) or (type(old) in number and type(new) in number), path)
            if isinstance(old, dict):
                for key in old:
                    self.assertIn(key, new, path)
                    compare(old[key], new[key], f"{path}.{key}")
            if isinstance(old, list) and old and new:
                compare(old[0], new[0], f"{path}[0]")

        now = json.loads(self.call("perturb", "verify", "x_less", "--json", "-"))
        compare(json.loads((HERE / "report.json").read_text()), now, "report")


if __name__ == "__main__":
    unittest.main()
