"""The harness, on its quick experiments. BUILD names the folder of the programs."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]


class Harness(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def harness(self, *words, code=0):
        command = [sys.executable, "-B", ROOT / "bench/harness/main.py", "--build", os.environ["BUILD"], "--repeats", "1",
                   "--output", self.folder, *words]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, code, done.stderr)
        return json.loads((self.folder / "results.json").read_text()) if code == 0 else done.stderr

    def test_the_tables_hold_what_theory_says(self):
        results = self.harness("--only", "bounds", "granularity", "france")
        self.assertEqual(len(results["bounds"]), 14)
        for row in results["bounds"]:
            self.assertTrue(row["papers_bound"] - 1e-3 <= row["cut_bound"] <= row["cdc"] + 1e-3, row)
        coarse, _, fine = (row["percent_above_lp"] for row in results["granularity"])
        self.assertTrue(0 <= fine < coarse)
        *degrees, whole = results["france"]
        self.assertEqual(sum(row["destinations"] for row in degrees), 43)
        self.assertEqual(degrees[0]["sdc_scap"], degrees[0]["aps_scap"])
        self.assertLess(whole["sdc_scap"], whole["aps_scap"])

    def test_a_folder_is_raced_against_the_baseline(self):
        networks, baseline = self.folder / "networks", self.folder / "baseline.py"
        networks.mkdir()
        odd = "$x$ <&>.json"
        shutil.copy(ROOT / "examples/two-sources.json", networks / odd)
        shutil.copy(ROOT / "examples/island.json", networks)
        (networks / "junk.json").write_text("{")
        for value, verdict in ((15, "same LP values"), (16, "DIFFERENT LP values")):
            baseline.write_text(f"print({json.dumps({'destination': 'D', 'lp': value, 'solver_seconds': 2})!r})")
            raced, bridged, junk = self.harness("--only", "networks", "--networks", networks, "--baseline", baseline,
                                                "--limit", "100")["networks"]
            self.assertEqual((raced["cost"], raced["baseline"], raced["baseline_seconds"]), (15, verdict, 2))
        self.assertIn("bridge", bridged["baseline"])
        self.assertIn("junk.json", junk["refused"])
        self.assertIn(odd, ElementTree.parse(self.folder / "networks.svg").getroot().itertext())

    def test_the_live_planner_stays_between_a_fresh_plan_and_one_plus_one(self):
        networks = self.folder / "networks"
        networks.mkdir()
        shutil.copy(ROOT / "examples/island.json", networks)
        row, = self.harness("--only", "live", "--networks", networks, "--calls", "500")["live"]
        self.assertTrue(-0.01 <= row["forecast_percent"] < row["forecast_aps_percent"], row)
        self.assertLess(abs(row["replanned_percent"]), 0.02)

    def test_a_missing_folder_is_named(self):
        self.assertIn("nowhere is not a folder", self.harness("--networks", self.folder / "nowhere", code=2))
