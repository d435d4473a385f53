"""Installs the package by each route into an environment of its own, with the module of the build folder BUILD."""
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
REUSE = ["--no-build-isolation", "--config-settings", f"build-dir={Path(os.environ['BUILD']).resolve()}"]
SMOKE = "import hitless, sys; print(hitless.plan(sys.argv[1]).cost, hitless.__file__.startswith(sys.prefix))"


class Install(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.python = self.folder / "env/bin/python"

    def run_ok(self, *words, code=0, cwd=None):
        environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        done = subprocess.run(list(map(str, words)), capture_output=True, text=True, cwd=cwd or self.folder,
                              env={**environment, "PYTHONDONTWRITEBYTECODE": "1"})
        self.assertEqual(done.returncode, code, done.stdout[-3000:] + done.stderr[-9000:])
        return done.stdout if code == 0 else done.stdout + done.stderr

    def make_environment(self, *options):
        """It borrows pip, which takes longer to install than all the rest of a test."""
        self.run_ok(sys.executable, "-m", "venv", "--without-pip", *options, "env")

    def pip(self, command, *words, code=0):
        return self.run_ok(sys.executable, "-m", "pip", "--python", self.python, "--isolated", "--disable-pip-version-check",
                           command, "--no-index", "--no-cache-dir", *words, code=code)

    def check_installed(self):
        self.assertEqual(self.run_ok(self.python, "-c", SMOKE, ROOT / "examples/two-sources.json"), "15.0 True\n")

    def test_from_the_checkout(self):
        self.make_environment()
        self.pip("install", *REUSE, ROOT)
        self.check_installed()

    def test_from_a_git_url_of_the_source_archive(self):
        self.run_ok(sys.executable, "-c", f"import hitless_build; hitless_build.build_sdist({str(self.folder)!r})",
                    cwd=ROOT / "python/backend")
        with tarfile.open(next(self.folder.glob("*.tar.gz"))) as archive:
            archive.extractall(self.folder / "source")
        origin = next((self.folder / "source").iterdir())
        self.assertTrue((origin / "include/hitless/hitless.h").exists() and (origin / "engine/CMakeLists.txt").exists())
        shutil.rmtree(origin / "tests")
        for words in (["init", "-b", "main"], ["add", "."], ["commit", "-m", "All"]):
            self.run_ok("git", "-c", "user.name=test", "-c", "user.email=test@localhost", *words, cwd=origin)
        self.make_environment()
        self.pip("install", *REUSE, f"git+{origin.as_uri()}")
        self.check_installed()

    def test_a_folder_with_no_module_is_refused(self):
        self.make_environment()
        output = self.pip("install", "--no-build-isolation", "--config-settings", f"build-dir={self.folder}", ROOT, code=1)
        self.assertIn("build the target hitless_python", output)

    def test_the_installed_wheel_passes_the_packages_tests(self):
        self.make_environment("--system-site-packages")  # For NetworkX and pandas.
        self.pip("wheel", *REUSE, ROOT)
        self.pip("install", "--ignore-installed", next(self.folder.glob("hitless-*.whl")))
        self.check_installed()
        self.run_ok(self.python, "-m", "unittest", "package", "documents", cwd=HERE)
