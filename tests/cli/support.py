"""What the command line's tests share. HITLESS names the program."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

HITLESS = os.environ["HITLESS"]
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
NSFNET = EXAMPLES / "nsfnet.json"


def torus(side):
    """A network far too wide to prove, with diagonals."""
    def name(x, y):
        return f"{x % side}.{y % side}"

    cells = [(x, y) for x in range(side) for y in range(side)]
    return {"nodes": [{"name": name(x, y)} for x, y in cells],
            "spans": [{"a": name(x, y), "b": name(x + dx, y + dy), "length": 10 + (7 * x + 3 * y + dx) % 9}
                      for x, y in cells for dx, dy in ((0, 1), (1, 0), (1, 1))]}


class Case(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.out = self.folder / "out.json"

    def hitless(self, *words, code=0, **options):
        done = subprocess.run([HITLESS, *map(str, words)], capture_output=True, text=True, timeout=200, **options)
        self.assertEqual(done.returncode, code, done.stderr)
        return done

    def answer(self, *words, code=0):
        return json.loads(self.hitless(*words, "--json", code=code).stdout)

    def save(self, name, content):
        path = self.folder / name
        path.write_text(json.dumps(content))
        return path
