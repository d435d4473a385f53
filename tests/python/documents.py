"""Runs the code of the tutorial and of the Python page. test_install runs this from the installed wheel."""
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import hitless
from package import ROOT, Case


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", (ROOT / "docs" / page).read_text(), re.DOTALL)


class Documents(Case):
    def follow(self, name, *words):
        """Runs it in a folder that looks like the top of the checkout."""
        folder = self.folder / name
        (folder / "build").mkdir(parents=True)
        (folder / "build/hitless").symlink_to(Path(os.environ["HITLESS"]).resolve())
        (folder / "examples").symlink_to(ROOT / "examples")
        done = subprocess.run(words, cwd=folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def test_the_tutorial(self):
        shell = self.follow("shell", "sh", "-ec", "".join(blocks("tutorial.md", "sh")))
        python = self.follow("python", sys.executable, "-c", *blocks("tutorial.md", "python"))
        rows = re.findall(r"(?m)^\| ([a-z]+) \| (.+) \|$", (ROOT / "docs/tutorial.md").read_text())
        self.assertEqual(len(rows), 5)
        for scheme, cells in rows[:4]:
            self.assertRegex(shell, f"(?m)^{scheme} .*" + " .*".join(map(re.escape, cells.split(" | "))))
        self.assertRegex(shell, r"(?m)^sbpp +8\d,\d+ (.* ms){3}")  # It ends at its budget, so any change may move it.
        self.assertEqual(python, "ldc costs 111,640, and saves 12.8%\n")
        self.assertEqual((self.folder / "shell/plan.json").read_text(), (self.folder / "python/plan.json").read_text())
        for route in ("shell", "python"):
            self.assertIn("Channel", (self.folder / route / "report.html").read_text())
            self.assertTrue(zipfile.is_zipfile(self.folder / route / "plan.xlsx"))

    def test_the_python_page(self):
        first, graph, controller = blocks("python.md", "python")
        self.follow("first", sys.executable, "-c", first)
        self.assertTrue(hitless.verify(self.folder / "first/plan.json"))
        self.assertRegex(self.follow("graph", sys.executable, "-c", graph), r"^[1-9]\d+\S* units on links")
        self.assertLessEqual(len(controller.splitlines()), 10)
        output = self.follow("controller", sys.executable, "-c", controller + "print(planner.circuits)")
        self.assertRegex(output, r"\[\[\d.*\]\]\n\['order-18'\]\n$")
