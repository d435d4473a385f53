"""The library as other projects meet it, all outside the checkout. BUILD names the build folder."""
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD"])
EXAMPLE = ROOT / "examples/embedding"


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_ok(self, *words, code=0, cwd=None, stdin=None, **environment):
        done = subprocess.run(list(map(str, words)), capture_output=True, text=True, cwd=cwd or self.folder, input=stdin,
                              env={**os.environ, **{name: str(value) for name, value in environment.items()}})
        self.assertEqual(done.returncode, code, done.stdout[-3000:] + done.stderr[-3000:])
        return done.stdout if code == 0 else done.stderr

    def check_example(self, *program, **environment):
        network = ROOT / "examples/two-sources.json"
        output = self.run_ok(*program, network, "S1", "D", **environment)
        planned, admitted, released = map(float, re.findall(r"cost (\S+)", output))
        self.assertEqual((planned, released), (15, 15))
        self.assertGreater(admitted, 15)
        self.assertIn("one more unit on span", output)
        self.assertIn('no node is named "X"', self.run_ok(*program, network, "X", "D", code=1, **environment))

    def build_example(self, *settings):
        self.run_ok("cmake", "-G", "Ninja", "-S", shutil.copytree(EXAMPLE, self.folder / "source"), "-B", "app", *settings)
        self.run_ok("cmake", "--build", "app")
        self.check_example(self.folder / "app/provision_cpp")
        self.check_example(self.folder / "app/provision_c")
        self.check_controller(self.folder / "app/controller")

    def check_controller(self, program):
        plan = Path(shutil.copy(ROOT / "tests/data/plan-1-circuits.json", self.folder))
        self.assertIn('"circuit": "shop"', self.run_ok(program, plan, stdin="add shop Mill Cove\ndrop bank\n"))
        self.run_ok(program, plan, stdin="drop shop\n")
        self.assertEqual(re.findall(r'"id": "(\w+)"', plan.read_text()), ["school"])
        self.assertIn('no circuit "shop"', self.run_ok(program, plan, stdin="drop shop\n", code=1))


class Installed(Case):
    def setUp(self):
        super().setUp()
        self.run_ok("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved")
        self.libraries = next(self.prefix.rglob("libhitless.so")).parent

    def targets_of_the_build_script(self):
        """Runs scripts/build against stand-ins for the tools that it calls, so that nothing is built or installed."""
        for tool, body in (("cmake", 'echo "$@"'), ("dpkg-query", "echo installed")):
            (self.folder / tool).write_text(f"#!/bin/sh\n{body}\n")
            (self.folder / tool).chmod(0o755)
        return self.run_ok(ROOT / "scripts/build", PATH=f"{self.folder}:{os.environ['PATH']}").split("--target")[1].split()

    def test_the_build_script_makes_all_that_is_installed(self):
        """This build folder holds every target, so installing from it cannot show that."""
        named = re.findall(f'"{re.escape(str(BUILD))}/([^"]+)"', (BUILD / "cmake_install.cmake").read_text())
        linked = re.findall(r"(?m)^(\S+): \w+_(?:LINKER|SYMLINK)_", self.run_ok("ninja", "-t", "targets", "all", cwd=BUILD))
        needed = set(named) & set(linked)
        self.assertLessEqual({"hitless", "libhitless.so"}, needed)
        commands = self.run_ok("ninja", "-t", "commands", *self.targets_of_the_build_script(), cwd=BUILD)
        self.assertEqual(needed - set(commands.split()), set())

    def test_find_package(self):
        self.build_example(f"-DCMAKE_PREFIX_PATH={self.prefix}")

    def test_pkg_config_and_strict_c(self):
        flags = self.run_ok("pkg-config", "--cflags", "--libs", "hitless", PKG_CONFIG_PATH=self.libraries / "pkgconfig")
        self.run_ok("cc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", EXAMPLE / "provision.c", *flags.split())
        self.check_example("./a.out", LD_LIBRARY_PATH=self.libraries)

    def test_python(self):
        self.check_example(sys.executable, EXAMPLE / "provision.py", LD_LIBRARY_PATH=self.libraries)

    def test_the_headers_need_only_the_standard_library(self):
        for header in (self.prefix / "include/hitless").iterdir():
            for name in re.findall(r"#include (\S+)", header.read_text()):
                self.assertRegex(name, r'^("hitless/\w+\.h"|<[a-z_]+>|<std(def|int)\.h>)$')

    def test_the_library_cannot_print_or_exit(self):
        needed = set(re.findall(r"U (\w+)", self.run_ok("nm", "-D", self.libraries / "libhitless.so")))
        self.assertIn("memcpy", needed)
        self.assertEqual(needed & {"exit", "_exit", "stdout", "stderr", "printf", "puts", "_ZSt4cout", "_ZSt4cerr"}, set())

    def test_the_program_and_its_manual(self):
        version = self.run_ok("pkg-config", "--modversion", "hitless", PKG_CONFIG_PATH=self.libraries / "pkgconfig")
        self.assertEqual(self.run_ok(self.prefix / "bin/hitless", "--version"), "hitless " + version)
        self.assertIn(version.strip(), (self.prefix / "share/man/man1/hitless.1").read_text())


class Debian(Case):
    def test_the_package_names_its_needs_and_runs_when_unpacked(self):
        self.run_ok("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        package, = self.folder.glob("hitless_*.deb")
        for library in ("libtbb", "libisal"):
            self.assertIn(library, self.run_ok("dpkg-deb", "--field", package, "Depends"))
        self.run_ok("dpkg-deb", "--extract", package, "root")
        self.assertEqual((self.folder / "root/usr/share/doc/hitless/copyright").read_text(),
                         (ROOT / "cmake/copyright").read_text())
        self.assertIn("Total", self.run_ok("root/usr/bin/hitless", "plan", "root/usr/share/doc/hitless/examples/wheel.txt"))


class Fetched(Case):
    def test_fetch_content_from_a_git_url(self):
        origin = shutil.copytree(ROOT, self.folder / "origin", ignore=shutil.ignore_patterns(".git", "build", "build-*"))
        for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "All"]):
            self.run_ok("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd=origin)
        self.build_example(f"-DHITLESS_GIT={origin.as_uri()}", "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_UNITY_BUILD_BATCH_SIZE=0")
        self.assertEqual(list((self.folder / "app").rglob("hitless_tests*")), [])
