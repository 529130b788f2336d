"""Uses the project from outside its tree, in each way that docs/install.md offers.

PERTURB_BUILD names a finished build, and CXX and CXXFLAGS are those that it used.
"""
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ["PERTURB_BUILD"])
FLAGS = shlex.split(os.environ["CXXFLAGS"])
ANSWERS = "collinear points turn -1\na square has 2 triangles\ntwo squares unite to 4 corners\n"
JOINED = ["-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0"]  # which builds sooner
ONLY_GMP = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
            for name in ("rapidcheck", "GTest", "CLI11", "nlohmann_json", "benchmark")]


class Outside(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="perturb-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.prefix = self.folder / "prefix"

    def call(self, *command, **environment):
        done = subprocess.run(command, cwd=self.folder, env=os.environ | environment, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, f"{command}\n{done.stdout}{done.stderr}")
        return done.stdout

    def install(self):
        """Moves the tree afterwards, so that no absolute path in it can work."""
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        (self.folder / "first").rename(self.prefix)

    def configure(self, *options):
        shutil.copytree(ROOT / "examples/consumer", self.folder / "consumer")
        self.call("cmake", "-S", "consumer", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                  f"-DCMAKE_PREFIX_PATH={self.prefix}", *options)

    def consumer_command(self):
        """The command that compiles the consumer, which must have gained no flag but the standard."""
        entries = json.loads((self.folder / "build/compile_commands.json").read_text())
        (entry,) = (entry for entry in entries if entry["file"].endswith("consumer/main.cpp"))
        allowed = ("-I", "-isystem", "-std=", "-o", "-c", "-DPERTURB_CHECKED", *FLAGS)
        words = shlex.split(entry["command"])
        self.assertEqual([word for word in words if word.startswith("-") and not word.startswith(allowed)], [])
        return words

    def run_with_pkg_config(self, package, source):
        (libraries,) = (path.parent for path in self.prefix.glob("**/pkgconfig"))
        flags = self.call("pkg-config", "--cflags", "--libs", package, PKG_CONFIG_PATH=str(libraries / "pkgconfig"))
        self.call(os.environ["CXX"], *FLAGS, source, *shlex.split(flags), "-o", "program")
        return self.call("./program", LD_LIBRARY_PATH=str(libraries))


class InstalledTest(Outside):
    def test_find_package_needs_only_gmp(self):
        self.install()
        self.configure(*ONLY_GMP)
        self.consumer_command()
        self.call("cmake", "--build", "build")
        self.assertEqual(self.call("build/consumer"), ANSWERS)

    def test_pkg_config(self):
        self.install()
        self.assertEqual(self.run_with_pkg_config("perturb", ROOT / "examples/consumer/main.cpp"), ANSWERS)

    def test_the_command_carries_its_corpus(self):
        self.install()
        (report,) = json.loads(self.call("prefix/bin/perturb", "verify", "polygons_corpus", "--json", "-"))["reports"]
        self.assertEqual(report["cases"], len(list(ROOT.glob("corpus/polygons/*.a.*"))))

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "needs Debian's tools")
    def test_debian_package(self):
        self.call("cpack", "-G", "DEB", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("*.deb")
        depends = {part.split()[0] for part in self.call("dpkg-deb", "-f", package, "Depends").split(",")}
        self.assertLessEqual({"libgmp-dev", "libgmp10", "libstdc++6"}, depends)
        self.assertEqual([name for name in depends if re.search("cgal|geos|clipping|gtest", name)], [])
        self.call("dpkg-deb", "-x", package, "root")
        self.assertRegex(self.call("root/usr/bin/perturb", "--version"), r"^perturb \d")
        self.configure(f"-DCMAKE_PREFIX_PATH={self.folder / 'root/usr'}")


class SubprojectTest(Outside):
    def test_fetch_content(self):
        # A repository of the working tree's library folders alone, which shows that no others are needed.
        for name in "cmake", "lib", "algorithms":
            shutil.copytree(ROOT / name, self.folder / "origin" / name)
        shutil.copy(ROOT / "CMakeLists.txt", self.folder / "origin")
        git = ("git", "-C", "origin", "-c", "user.name=test", "-c", "user.email=test@localhost")
        for command in ("init", "-b", "main"), ("add", "."), ("commit", "--no-gpg-sign", "-m", "Test"):
            self.call(*git, *command)
        self.configure(f"-DPERTURB_URL=file://{self.folder}/origin", *ONLY_GMP)
        self.consumer_command()
        # The algorithms would take minutes to compile again, so this links the core alone.
        (self.folder / "consumer/sign.cpp").write_text(
            "#include <perturb/perturb.hpp>\n"
            "int main() { return perturb::sign(perturb::x_less, perturb::Site<2>{0}, perturb::Site<2>{1}) + 1; }\n")
        with open(self.folder / "consumer/CMakeLists.txt", "a") as lists:
            lists.write("add_executable(sign sign.cpp)\ntarget_link_libraries(sign PRIVATE perturb::core)\n")
        self.call("cmake", "build", *JOINED)
        self.call("cmake", "--build", "build", "--target", "sign")
        self.call("build/sign")

    def test_add_subdirectory(self):
        """FetchContent ends in add_subdirectory, so this need not build the libraries again."""
        self.configure(f"-DPERTURB_FOLDER={ROOT}", *ONLY_GMP)
        self.call(*self.consumer_command(), "-fsyntax-only")
        self.assertEqual(list(self.folder.glob("build/**/CTestTestfile.cmake")), [])
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (self.folder / "build/CMakeCache.txt").read_text())

    def test_after_a_package_with_its_own_find_gmp(self):
        """CGAL leaves such a module on the path. It sets variables, and defines no target."""
        (self.folder / "modules").mkdir()
        (self.folder / "modules/FindGMP.cmake").write_text("set(GMP_FOUND TRUE)\nset(GMP_LIBRARIES gmp)\n")
        self.configure(f"-DPERTURB_FOLDER={ROOT}", f"-DCMAKE_MODULE_PATH={self.folder}/modules", "-G", "Ninja")
        self.assertIn("libgmp", self.call("ninja", "-C", "build", "-t", "commands", "consumer"))


class PortabilityTargetTest(Outside):
    def test_is_in_the_solution_but_not_built_unasked(self):
        """Visual Studio's generator leaves out the targets of a folder that is excluded from all."""
        (self.folder / "ask.cmake").write_text("""function(report)
              get_target_property(folder portability SOURCE_DIR)
              get_directory_property(excluded DIRECTORY ${folder} EXCLUDE_FROM_ALL)
              message(STATUS "folder excluded: <${excluded}>")
            endfunction()
            cmake_language(DEFER CALL report)""")
        printed = self.call("cmake", "-S", ROOT, "-B", "build", "-G", "Ninja", "-DPERTURB_BUILD_VERIFY=OFF",
                            "-DPERTURB_BUILD_CLI=OFF", f"-DCMAKE_PROJECT_INCLUDE={self.folder}/ask.cmake")
        self.assertRegex(printed, "folder excluded: <(FALSE)?>")
        self.assertNotIn("digests", self.call("ninja", "-C", "build", "-t", "commands", "all"))
        self.assertIn("digests", self.call("ninja", "-C", "build", "-t", "commands", "portability"))


class SharedFastMathTest(Outside):
    def test_installed_shared_libraries_built_under_fast_math(self):
        """Unoptimised, so that the libraries call whichever copy of an inline function the loader picks."""
        fast = "-DCMAKE_CXX_FLAGS=-ffast-math"
        self.call("cmake", "-S", ROOT, "-B", "shared", fast, "-DCMAKE_BUILD_TYPE=None", "-DBUILD_SHARED_LIBS=ON",
                  "-DPERTURB_BUILD_VERIFY=OFF", "-DPERTURB_BUILD_CLI=OFF", *JOINED)
        self.call("cmake", "--build", "shared")
        self.call("cmake", "--install", "shared", "--prefix", self.folder / "first")
        shutil.rmtree(self.folder / "shared")
        (self.folder / "first").rename(self.prefix)
        (self.folder / "CMakeLists.txt").write_text(
            "cmake_minimum_required(VERSION 3.25)\nproject(caller CXX)\nfind_package(perturb REQUIRED)\n"
            f'add_executable(caller "{ROOT}/properties/tests/portability/fast_math_caller.cpp")\n'
            "target_link_libraries(caller PRIVATE perturb::algorithms)\n")
        self.call("cmake", "-B", "build", fast, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "build")
        self.call("build/caller")
        # A program that names only this library leaves it to find the core.
        (algorithms,) = self.prefix.glob("**/libperturb_algorithms." + ("dylib" if sys.platform == "darwin" else "so"))
        self.call(sys.executable, "-c", f"import ctypes; ctypes.CDLL('{algorithms}')")


class Random123Test(Outside):
    """FetchContent is given a local folder, so nothing is downloaded."""

    def setUp(self):
        super().setUp()
        installed = re.search("RANDOM123_INCLUDE_DIR:PATH=(.*)", (BUILD / "CMakeCache.txt").read_text())[1]
        if not Path(installed).is_dir():
            installed = BUILD / "_deps/random123-src/include"
        self.copy = self.folder / "copy"
        shutil.copytree(Path(installed) / "Random123", self.copy / "include/Random123")

    def expect_copy_used(self, *options):
        printed = self.call("cmake", "-S", ROOT, "-B", "build", "-DPERTURB_BUILD_VERIFY=OFF", "-DPERTURB_BUILD_CLI=OFF",
                            "-DFETCHCONTENT_FULLY_DISCONNECTED=ON", *options)
        entries = json.loads((self.folder / "build/compile_commands.json").read_text())
        (command,) = (entry["command"] for entry in entries if entry["file"].endswith("sites.cpp"))
        self.assertIn(f"{self.copy}/include", command)
        return printed

    def test_is_fetched_if_it_is_not_installed(self):
        gmp = re.search("GMP_INCLUDE_DIR:PATH=.*", (BUILD / "CMakeCache.txt").read_text())[0]
        printed = self.expect_copy_used(f"-D{gmp}", f"-DCMAKE_FIND_ROOT_PATH={self.prefix}",
                                        "-DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY",
                                        f"-DFETCHCONTENT_SOURCE_DIR_RANDOM123={self.copy}")
        self.assertIn("set RANDOM123_INCLUDE_DIR", printed)

    def test_a_local_copy_can_be_named(self):
        self.assertNotIn("fetched", self.expect_copy_used(f"-DRANDOM123_INCLUDE_DIR={self.copy}/include"))


class FuzzerTest(Outside):
    @unittest.skipUnless(shutil.which("clang++-19"), "needs Clang")
    def test_sees_into_the_libraries_under_test_and_names_the_rest(self):
        (self.folder / "inner").mkdir()
        (self.folder / "inner/CMakeLists.txt").write_text("add_definitions(-DPAST=4)\nadd_library(inner OBJECT inner.cpp)")
        (self.folder / "inner/inner.cpp").write_text("""int past(const char* s) {
            int* volatile four = new int[4]();
            const int value = s[0] == 'g' && s[1] == 'e' && s[2] == 'o' && s[3] == 'm' ? four[PAST] : 0;
            return delete[] four, value; }""")
        (self.folder / "outer.cpp").write_text("int past(const char*);\nint outer(const char* s) { return past(s) + OWN; }")
        (self.folder / "fuzz.cpp").write_text("""int outer(const char*);
            extern "C" int LLVMFuzzerTestOneInput(const char* s, unsigned long n) { return n >= 4 && outer(s), 0; }""")
        (self.folder / "CMakeLists.txt").write_text(f"""cmake_minimum_required(VERSION 3.25)
            project(user CXX)
            include({ROOT}/properties/verify/mains/Verification.cmake)
            add_subdirectory(inner)
            add_library(outer outer.cpp)
            add_library(mine::outer ALIAS outer)
            target_compile_definitions(outer PRIVATE OWN=0)
            target_link_libraries(outer PRIVATE inner)
            add_executable(mine_fuzz fuzz.cpp)
            target_link_options(mine_fuzz PRIVATE -fsanitize=fuzzer,address,undefined)
            perturb_link_instrumented(mine_fuzz mine::outer m gmp)""")
        build = self.folder / "build"
        done = subprocess.run(["cmake", "-S", self.folder, "-B", build, "-G", "Ninja", "-DCMAKE_CXX_COMPILER=clang++-19"],
                              capture_output=True, text=True, check=True)
        self.assertIn("mine_fuzz gets no coverage feedback and no ASan from gmp, which", " ".join(done.stderr.split()))
        subprocess.run(["cmake", "--build", build], capture_output=True, check=True)
        done = subprocess.run([build / "mine_fuzz", "-seed=1", "-runs=2000000"], cwd=build, capture_output=True, text=True)
        self.assertIn("heap-buffer-overflow", done.stderr)


class DocsTest(Outside):
    """Compiles and runs the cpp blocks of README.md and docs/. docs/install.md gives the convention."""

    BLOCK = re.compile(r"^(?:<!-- from (\S+) -->\n+)? *```(?:cpp|c\+\+)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)

    def test_code_blocks(self):
        programs, includes, bodies = [], ["#include <cassert>", "#include <iostream>", "#include <vector>"], []
        for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
            text, body = page.read_text(), []
            for block in self.BLOCK.finditer(text):
                origin, code = block.groups()
                line = text.count("\n", 0, block.start(2)) + 1
                place = f'#line {line} "{page}"\n'
                if origin:
                    self.assertTrue(code.split() and " ".join(code.split()) in " ".join((ROOT / origin).read_text().split()),
                                    f"{page}:{line} is not an excerpt of {origin}")
                elif "int main" in code:
                    programs.append(place + code)
                else:
                    includes += re.findall(r"^#include.*", code, re.MULTILINE)
                    body.append(place + re.sub(r"^#include.*", "", code, flags=re.MULTILINE))
            if body:
                bodies.append("[] {\n" + "".join(body) + "}();")
        self.assertTrue(programs or bodies)
        self.install()
        for program in [*programs, "\n".join([*includes, "int main() {", *bodies, "}"])]:
            (self.folder / "docs.cpp").write_text(program)
            self.run_with_pkg_config("perturb-verify", "docs.cpp")


if __name__ == "__main__":
    unittest.main()
