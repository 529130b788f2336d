"""A copy of the project in which faults can be planted and built."""

import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


class Scratch:
    """Neither ASan nor the checked ladder helps here: the assertions must do."""

    def __init__(self, name: str, jobs: int) -> None:
        self.source = ROOT / "build-mutants" / name / "source"
        self.folder = self.source.with_name("build")
        self.jobs = jobs

    def write(self, name: str, content: bytes) -> None:
        path = self.source / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)

    def prepare(self, flags: str, changed: dict[str, str], *options: str) -> None:
        """Brings the copy up to date, with these files in place of the project's."""
        listing = subprocess.check_output(["git", "ls-files", "-zco", "--exclude-standard"], cwd=ROOT, text=True)
        names = {name for name in listing.split("\0") if (ROOT / name).is_file()}
        for name in names:
            self.write(name, changed[name].encode() if name in changed else (ROOT / name).read_bytes())
        for path in self.source.rglob("*"):
            if path.is_file() and str(path.relative_to(self.source)) not in names:
                path.unlink()
        require(complaints("cmake", "-S", self.source, "-B", self.folder, "-G", "Ninja",
                           "-DCMAKE_CXX_COMPILER=clang++-19", "-DCMAKE_BUILD_TYPE=None", f"-DCMAKE_CXX_FLAGS={flags}",
                           f"-DCMAKE_CXX_COMPILER_LAUNCHER={shutil.which('ccache') or ''}",
                           "-DPERTURB_USE_PEERS=OFF", "-DPERTURB_BUILD_TESTS=ON", *options))

    def build(self, *arguments: str) -> str:
        """The complaints, if it fails."""
        return complaints("ninja", "-C", self.folder, "-j", str(self.jobs), *arguments)


def complaints(*command: str | Path) -> str:
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    return done.stdout + f"{command[0]} failed" if done.returncode != 0 else ""


def require(complaint: str) -> None:
    if complaint:
        sys.exit(complaint)
