"""Runs clang-tidy and Clang's warnings on many files at the cost of a few.

usage: tidy.py BUILD_FOLDER JOBS FILE...

Most of clang-tidy's time goes into the standard headers, so the files of a top folder are joined into one.
A file that does not compile after the others, because a private name clashes, waits for the next batch.
The warnings are found against libc++, and clang-tidy reads libstdc++, so that all code compiles with both.
"""
import json
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

INCLUDE = re.compile(r'#include (?:"(.*?)"|<.*?>)')
MAIN = re.compile(r"^int main\(", re.MULTILINE)
DIAGNOSTIC_START = re.compile(r"^(?=(?:In file included from .*\n)*\S+ (?:fatal )?error: )", re.MULTILINE)


class Batch:
    """Source files joined into one, and the way back from its lines to theirs."""

    def __init__(self, files: list[Path], path: Path) -> None:
        self.path = path
        self.place = re.compile(re.escape(str(path)) + r":(\d+)")
        self.origins: list[tuple[Path, int]] = []
        lines: list[str] = []
        for file in files:
            earlier = {line for line in lines if INCLUDE.match(line)}
            source = file.read_text().splitlines() if file.suffix == ".cpp" else [f'#include "{file}"']
            for number, line in enumerate(source, 1):
                include = INCLUDE.match(line)
                if include and include[1] and (file.parent / include[1]).exists():
                    line = f'#include "{(file.parent / include[1]).resolve()}"'
                lines.append("" if line in earlier else line)
                self.origins.append((file, number))
        path.write_text("\n".join(lines) + "\n")

    def run(self, command: list[str]) -> str:
        """The command's complaints, or nothing if it succeeds."""
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        return done.stdout + done.stderr + f"{command[0]} failed\n" if done.returncode else ""

    def culprits(self, complaints: str) -> set[Path]:
        """For each error, the last of the files that it mentions."""
        mentions = (self.place.findall(error) for error in DIAGNOSTIC_START.split(complaints))
        return {self.origins[max(map(int, lines)) - 1][0] for lines in mentions if lines}

    def restore(self, complaints: str) -> str:
        return self.place.sub(lambda place: "%s:%d" % self.origins[int(place[1]) - 1], complaints)


def lint(files: list[Path], flags: list[str], path: Path) -> str:
    """The complaints about the files, up to the first that does not compile."""
    complaints = ""
    while files:
        programs = [file for file in files if MAIN.search(file.read_text())]
        chosen = [file for file in files if file not in programs[1:]]
        while True:
            batch = Batch(chosen, path)
            errors = batch.run(["clang++-19", "-stdlib=libc++", "-fsyntax-only", "-ferror-limit=0", *flags, str(path)])
            if not errors or len(chosen) == 1:
                break
            culprits = batch.culprits(errors) - {chosen[0]}
            chosen = [file for file in chosen if file not in culprits] if culprits else chosen[:1]
        tidy = ["clang-tidy-19", "--quiet", "--config-file=.clang-tidy", str(path), "--", *flags, "-w",
                "-fdelayed-template-parsing"]  # Leaves out the templates that nothing uses.
        if errors:  # One in a header would otherwise come again for every file.
            return complaints + batch.restore(errors)
        complaints += batch.restore(batch.run(tidy))
        files = [file for file in files if file not in chosen]
    return complaints


def read_build(folder: Path) -> tuple[list[str], dict[Path, list[str]]]:
    """The include paths and macros of all targets together, and the warning options of each file."""
    shared = {"-std": "-std=c++20"}
    warnings = {}
    for entry in json.loads((folder / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        for word in words:
            if word.startswith(("-I", "-isystem", "-D")) and word != "-DNDEBUG":
                shared.setdefault(word.split("=")[0], word)
        # A test may compile a source file a second time, without warnings.
        if options := [word for word in words if word.startswith("-W")]:
            warnings[Path(entry["file"]).resolve()] = options
    return list(shared.values()), warnings


def main(build: str, jobs: str, *names: str) -> int:
    flags, warnings = read_build(Path(build))
    # The headers of CGAL or Boost.Geometry alone would take as long as everything else. Debian has no Clipper2
    # or earcut.hpp.
    unread = re.compile("#include <(CGAL/|boost/|clipper2/|mapbox/earcut)")
    paths = [Path(name) for name in names if not unread.search(Path(name).read_text())]
    # A header is read through the sources of its top folder, unless there are none.
    with_sources = {path.parts[0] for path in paths if path.suffix == ".cpp"}
    groups: dict[tuple[str, ...], list[Path]] = {}
    for path in paths:
        if path.suffix == ".cpp" or path.parts[0] not in with_sources:
            folder = Path(*path.parts[:3 if "tests" in path.parts else 1])  # Suites of tests clash with each other.
            groups.setdefault((str(folder), *warnings.get(path.resolve(), ["-w"])), []).append(path.resolve())

    longest_first = sorted(groups.items(), key=lambda group: -len(group[1]))
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(int(jobs)) as pool:
        tasks = [pool.submit(lint, files, [*flags, *key[1:], "-Werror"], Path(scratch, f"{number}.cpp"))
                 for number, (key, files) in enumerate(longest_first)]
        complaints = "".join(task.result() for task in tasks)
    print(complaints, end="")
    return 1 if complaints else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
