"""Plants each fault of mutants.toml in a scratch copy, and reports what caught it and how fast."""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from random_mutants import Hunt
from scratch import ROOT, Scratch, require

SECONDS = 60


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    old: str
    new: str
    tests: str  # a test program and its arguments
    fuzzer: str

    def applied(self) -> str:
        text = (ROOT / self.file).read_text()
        if text.count(self.old) != 1 or self.old == self.new:
            sys.exit(f"the mutant {self.name} no longer applies to exactly one place in {self.file}")
        return text.replace(self.old, self.new)


def build(scratch: Scratch, mutants: list[Mutant]) -> None:
    require(scratch.build(*sorted({name for m in mutants for name in (m.tests.split()[0], f"fuzz_{m.fuzzer}")})))


def failure_of(scratch: Scratch, command: list[str], limit: float) -> tuple[str, float] | None:
    """The output and running time of a program that fails in time. One that hangs has caught nothing."""
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        try:
            done = subprocess.run([str(scratch.folder / command[0]), *command[1:]], cwd=folder, timeout=limit,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace",
                                  check=False)
        except subprocess.TimeoutExpired:
            return None
    return (done.stdout, time.monotonic() - start) if done.returncode != 0 else None


def by_property(scratch: Scratch, tests: str, limit: float = SECONDS) -> str | None:
    command = tests.split()
    failure = failure_of(scratch, command + (["--gtest_fail_fast"] if command[0].endswith("_test") else []), limit)
    if failure is None:
        return None
    # A test that crashes the program is the last to have started.
    names = re.findall(r"\[ +FAILED +\] (\S+)", failure[0]) or re.findall(r"\[ RUN +\] (\S+)", failure[0])[-1:]
    return f"{names[0] if names else command[-1]} in {failure[1]:.1f} s"


def by_fuzzer(scratch: Scratch, name: str, limit: float = SECONDS) -> str | None:
    """From an empty corpus. An input on which it hangs is a finding."""
    failure = failure_of(scratch, [f"fuzz_{name}", "-seed=1", "-max_len=256", "-timeout=15",
                                   "-entropic_scale_per_exec_time=1"], limit)
    return f"{name} in {failure[1]:.1f} s" if failure else None


def hunt(mutants: list[Mutant], jobs: int) -> bool:
    scratch = Scratch("chosen", jobs)
    scratch.prepare("-O1 -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp", {}, "-DPERTURB_BUILD_FUZZERS=ON")
    build(scratch, mutants)
    with ThreadPoolExecutor(jobs) as pool:
        controls = [pool.submit(by_property, scratch, tests, 900) for tests in {m.tests for m in mutants}]
        controls += [pool.submit(by_fuzzer, scratch, name, 3) for name in {m.fuzzer for m in mutants}]
        for control in controls:
            if control.result():
                sys.exit(f"this fails without any mutant: {control.result()}")

        print(f"{'mutant':32} {'property':72} fuzzer", flush=True)
        caught = fuzzed = 0
        for mutant in mutants:
            scratch.write(mutant.file, mutant.applied().encode())
            build(scratch, [mutant])
            runs = pool.submit(by_property, scratch, mutant.tests), pool.submit(by_fuzzer, scratch, mutant.fuzzer)
            test, fuzzer = (run.result() for run in runs)
            scratch.write(mutant.file, (ROOT / mutant.file).read_bytes())
            print(f"{mutant.name:32} {test or '-':72} {fuzzer or ('-' if test else 'SURVIVED')}", flush=True)
            caught += bool(test or fuzzer)
            fuzzed += bool(fuzzer)
    print(f"{caught} of {len(mutants)} caught, {fuzzed} by a fuzzer from an empty corpus")
    return caught == len(mutants)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="only these mutants; with --random, their numbers")
    parser.add_argument("--random", type=int, metavar="N", help="swap N operators drawn at random instead")
    parser.add_argument("--seed", type=int, default=0, help="of that draw")
    parser.add_argument("--list", action="store_true", help="only check that they apply, and name them")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    if options.random is not None:
        if not all(name.isdigit() and int(name) < options.random for name in options.names):
            parser.error(f"random mutants are numbered from 0 to {options.random - 1}")
        drawn = Hunt(options.random, options.seed, options.jobs)
        if options.list:
            print("\n".join(f"{number:4} {swap}" for number, swap in enumerate(drawn.swaps)))
        return 0 if options.list or drawn.run([int(name) for name in options.names]) else 1
    table = tomllib.loads((ROOT / "fuzz/mutants.toml").read_text())
    if unknown := set(options.names) - set(table):
        parser.error(f"no such mutant: {', '.join(sorted(unknown))}")
    mutants = [Mutant(name, **table[name]) for name in options.names or table]
    for mutant in mutants:
        mutant.applied()
    if options.list:
        print("\n".join(f"{mutant.name:32} {mutant.file}" for mutant in mutants))
        return 0
    return 0 if hunt(mutants, options.jobs) else 1


if __name__ == "__main__":
    sys.exit(main())
