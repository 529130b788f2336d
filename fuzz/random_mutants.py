"""Swaps operators that nobody chose, one at a time, and reports which test caught each.

A build for each would take hours. So all that can be are built into one program, each behind a switch that an
environment variable sets, and run against just the tests that reach them. The rest are built one by one.
"""

import json
import os
import random
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path

from scratch import ROOT, Scratch, require
from swaps import Swap, swaps_in

# Those that are quickest to build again come first.
PROGRAMS = ["same_signs_plain", "digests", "verify_stock", "core_test", "algorithms_test", "ceilings_test",
            "interface_test", "perturb_replay"]
# An index out of bounds fails here as it does in the sanitizer suite.
BOUNDS = "-D_GLIBCXX_ASSERTIONS -fsanitize=array-bounds -fsanitize-trap=array-bounds"
SWITCH = """#include <stdio.h>
#include <stdlib.h>
inline const long perturb_chosen_mutant = getenv("PERTURB_MUTANT") ? atol(getenv("PERTURB_MUTANT")) : -1;
inline bool perturb_reached[1 << 16];
inline bool perturb_mutant(long number) {
  if (!perturb_reached[number]) perturb_reached[number] = true, fprintf(stderr, "\\nreached mutant %ld\\n", number);
  return number == perturb_chosen_mutant;
}
"""


@dataclass
class Test:
    name: str
    command: list[str]
    folder: str
    seconds: float = 90
    reached: frozenset[int] = frozenset()

    def passes(self, mutant: int) -> bool:
        """One that takes far more processor time than it should has failed too. Without a mutant, this times it."""
        limits = ["prlimit", "--as=6000000000", "--core=0", f"--cpu={int(10 + 8 * self.seconds)}"]
        with tempfile.TemporaryFile() as errors:
            child = subprocess.Popen(limits + self.command, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=errors,
                                     env=os.environ | {"PERTURB_MUTANT": str(mutant)})
            _, child.returncode, usage = os.wait4(child.pid, 0)
            if mutant < 0:
                errors.seek(0)
                self.reached = frozenset(map(int, re.findall(rb"reached mutant (\d+)", errors.read())))
                self.seconds = usage.ru_utime + usage.ru_stime
        return child.returncode == 0


class Hunt:
    def __init__(self, count: int, seed: int, jobs: int) -> None:
        names = sorted(str(path.relative_to(ROOT)) for top in ("lib", "algorithms") for path in ROOT.glob(f"{top}/**/*pp"))
        self.texts = {name: (ROOT / name).read_text() for name in names}
        swaps = [swap for name, text in self.texts.items() for swap in swaps_in(name, text)]
        if not 0 < count <= len(swaps):
            sys.exit(f"there are {len(swaps)} operators to choose from")
        self.swaps = random.Random(seed).sample(swaps, count)
        self.scratch = Scratch("random", jobs)
        self.switched: dict[int, Swap] = {}
        for number, swap in enumerate(self.swaps):
            if not swap.constant and not any(self.overlap(swap, other) for other in self.switched.values()):
                self.switched[number] = swap

    @staticmethod
    def overlap(a: Swap, b: Swap) -> bool:
        return a.file == b.file and a.start < b.end and b.start < a.end

    def source(self, file: str, plain: Swap | None = None) -> str:
        text = self.texts[file]
        edits = [swap.switched(text, f"perturb_mutant({number})") for number, swap in self.switched.items()
                 if swap.file == file and not (plain and self.overlap(swap, plain))]
        for start, end, new in sorted(edits + ([plain.plain()] if plain else []), reverse=True):
            text = text[:start] + new + text[end:]
        return text

    def build_switches(self) -> None:
        """Takes out those that do not compile: on the line of an error, or failing that in its file."""
        header = self.scratch.source.with_name("switch.hpp")
        header.parent.mkdir(parents=True, exist_ok=True)
        if not header.exists() or header.read_text() != SWITCH:
            header.write_text(SWITCH)
        while True:
            self.scratch.prepare(f"-O1 -w {BOUNDS} -include {header}", {file: self.source(file) for file in self.texts},
                                 "-DCMAKE_UNITY_BUILD=ON")
            errors = self.scratch.build("-k", "4", *PROGRAMS)
            if not errors:
                return
            places = re.findall(r"source/(\S+?):(\d+):\d+: (?:fatal )?error", errors.replace("/./", "/"))
            in_file = {n for n, swap in self.switched.items() if swap.file in {file for file, _ in places}}
            on_line = {n for n in in_file for file, line in places
                       if file == self.swaps[n].file and abs(int(line) - self.swaps[n].line) <= 3}
            require("" if in_file else errors)
            for number in on_line or in_file:
                del self.switched[number]

    def list_tests(self) -> list[Test]:
        listing = subprocess.check_output(["ctest", "--test-dir", self.scratch.folder, "--show-only=json-v1"])
        tests = []
        for entry in json.loads(listing)["tests"]:
            if Path(entry.get("command", [""])[0]).name in PROGRAMS and not re.match(r"Replay\.(read|known)", entry["name"]):
                properties = {item["name"]: item["value"] for item in entry["properties"]}
                tests.append(Test(entry["name"], entry["command"], properties["WORKING_DIRECTORY"]))
        return tests

    def rebuild_and_try(self, number: int, tests: list[Test], pool: ThreadPoolExecutor) -> str:
        swap = self.swaps[number]
        self.scratch.write(swap.file, self.source(swap.file, swap).encode())
        try:
            for program in PROGRAMS:
                if self.scratch.build(program):
                    return "the compiler"
                own = [test for test in tests if Path(test.command[0]).name == program]
                for test, passed in zip(own, pool.map(Test.passes, own, repeat(len(self.swaps)))):
                    if not passed:
                        return test.name
            return ""
        finally:
            self.scratch.write(swap.file, self.source(swap.file).encode())

    def run(self, chosen: list[int]) -> bool:
        self.build_switches()
        tests = self.list_tests()
        catchers: list[str] = []

        def report(number: int, catcher: str) -> None:
            print(f"{number:4} {str(self.swaps[number]):72} {catcher or 'SURVIVED'}", flush=True)
            catchers.append(catcher)

        def switch_and_try(number: int) -> str:
            return next((test.name for test in tests if number in test.reached and not test.passes(number)), "")

        with ThreadPoolExecutor(self.scratch.jobs) as pool:
            for test, passed in zip(tests, pool.map(Test.passes, tests, repeat(-1))):
                require("" if passed else f"this fails without any mutant: {test.name}")
            tests.sort(key=lambda test: test.seconds)
            numbers = chosen or range(len(self.swaps))
            quick = [number for number in numbers if number in self.switched]
            for number, catcher in zip(quick, pool.map(switch_and_try, quick)):
                report(number, catcher)
            for number in sorted(set(numbers) - set(quick), key=lambda number: self.swaps[number].file):
                report(number, self.rebuild_and_try(number, tests, pool))
        print(f"{sum(map(bool, catchers))} of {len(catchers)} caught, {catchers.count('the compiler')} by the compiler")
        return all(catchers)
