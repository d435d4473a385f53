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
        self.printed = done.stdout
        return json.loads((self.folder / "results.json").read_text()) if code == 0 else done.stderr

    def inputs(self, **examples):
        """A folder that holds these examples, each under a new name."""
        folder = self.folder / "inputs"
        folder.mkdir()
        for name, example in examples.items():
            shutil.copy(ROOT / "examples" / example, folder / (name + Path(example).suffix))
        return folder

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
        words = ["--only", "networks", "--networks", networks, "--baseline", baseline, "--limit", "100"]
        script = "print('{\"destination\": \"D\", \"lp\": %d, \"solver_seconds\": 2}')"
        baseline.write_text(script % 16)
        self.assertIn("LP values differ from ours on " + odd, self.harness(*words, code=1))
        baseline.write_text(script % 15)
        raced, bridged, junk = self.harness(*words)["networks"]
        self.assertEqual((raced["cost"], raced["baseline"], raced["baseline_seconds"]), (15, "same LP values", 2))
        self.assertIn("Not run: junk.json: ", self.printed)
        self.assertIn("bridge", bridged["baseline"])
        self.assertIn("junk.json", junk["refused"])
        self.assertIn(odd, ElementTree.parse(self.folder / "networks.svg").getroot().itertext())

    def test_the_textbook_baseline_finds_our_lp_values(self):
        networks = self.inputs(pair="two-sources.json", wheel="wheel.txt")
        spans = [("A", "D", 1), ("A", "D", 2), ("A", "B", 0), ("B", "D", 4), ("B", "C", 1), ("C", "A", 1), ("C", "D", 9)]
        (networks / "parallel.json").write_text(json.dumps({
            "nodes": [{"name": name} for name in "ABCD"],
            "spans": [{"a": a, "b": b, "length": length} for a, b, length in spans],
            "demands": [{"source": s, "destination": d, "units": 3} for s in "ABCD" for d in "ABCD" if s != d]}))
        for row in self.harness("--only", "networks", "--networks", networks, "--limit", "300")["networks"]:
            self.assertEqual((row["baseline"], row["baseline_destinations"]), ("same LP values", row["destinations"]))
            self.assertGreater(row["saving"], 0)

    def test_sndlib_counts_each_network_once_in_aligned_tables(self):
        folder = self.inputs(wheel="wheel.txt", other="wheel.txt", unwanted="wheel.txt", LICENCE="README.md")
        (folder / "wheel.xml").write_text("<")
        rows = self.harness("--only", "sndlib", "--sndlib", folder, "--schemes", "sdc", "cdc",
                            "--pick", "wheel", "other", "LICENCE")["sndlib"]
        self.assertEqual([(row["scheme"], row["network"]) for row in rows],
                         [("sdc", "other"), ("sdc", "wheel"), ("cdc", "other"), ("cdc", "wheel")])
        _, runs, summary, _ = self.printed.split("\n\n")
        self.assertEqual(len({len(line) for line in runs.splitlines()}), 1, runs)
        self.assertRegex(summary, r"Scheme +Networks proved .*\nsdc +2 .*\ncdc +2 ")

    def test_named_cases_are_found_or_reported(self):
        folder = self.inputs(cost266="two-sources.json", mesh43="two-sources.json", gt2="cover.mps")
        results = self.harness("--only", "pcycles", "codes", "speedup", "miplib", "startup",
                               "--networks", folder, "--miplib", folder)
        self.assertEqual([row.get("cost") for row in results["pcycles"]], [15, 25, None, None])
        self.assertEqual([row.get("cost") for row in results["codes"]], [15, None, 15, 15, None])
        self.assertGreater(results["speedup"][0]["speed_up"], 0)
        self.assertEqual(results["miplib"][0]["status"], "optimal")
        self.assertIn("has no file named stein45", self.printed)
        self.assertIn("N9 of giul39: it needs --sndlib FOLDER", self.printed)

    def test_more_protection_costs_more_and_larger_groups_cost_less(self):
        results = self.harness("--only", "protection", "linear", "groups", "--networks", self.inputs(island="island.json"),
                               "--schemes", "aps", "pcycle")
        costs = {row["case"]: row["relative_cost"] for row in results["protection"] if row["scheme"] == "aps"}
        self.assertTrue(1 == costs["island, spans"] < costs["island, pairs"])
        self.assertIn("Not run: island, nodes, pcycle: ", self.printed)
        self.assertLessEqual(results["groups"][-1]["cost"], results["groups"][0]["cost"])
        self.assertGreater(results["linear"][0]["mean_group_size"], 1)

    def test_the_simplex_agrees_with_its_rivals_on_our_own_lps(self):
        rows = self.harness("--only", "simplex", "--schemes", "sdc", "--pick", "nsfnet")["simplex"]
        self.assertLessEqual({"nsfnet-bound-cuts", "nsfnet-sdc-master"}, {row["model"] for row in rows})
        for row in rows:
            self.assertGreater(row["ours_over_glpk"], 0)

    def test_the_benchmarks_page_names_every_experiment(self):
        usage = subprocess.run([sys.executable, "-B", ROOT / "bench/harness/main.py", "--help"], capture_output=True,
                               text=True, check=True).stdout
        page = (ROOT / "docs/benchmarks.md").read_text()
        for line in usage.split("\nexperiments:\n")[1].splitlines():
            self.assertRegex(page, rf"(?m)^#+ .*`{line.split()[0]}`")

    def test_the_live_planner_stays_between_a_fresh_plan_and_one_plus_one(self):
        networks = self.folder / "networks"
        networks.mkdir()
        shutil.copy(ROOT / "examples/island.json", networks)
        row, = self.harness("--only", "live", "--networks", networks, "--calls", "500")["live"]
        self.assertTrue(-0.01 <= row["forecast_percent"] < row["forecast_aps_percent"], row)
        self.assertLess(abs(row["replanned_percent"]), 0.02)

    def test_blocking_is_measured_on_both_sides_of_one_percent(self):
        plain, coded = self.harness("--only", "blocking", "--schemes", "sdc", "--calls", "2000")["blocking"]
        for row in (plain, coded):
            first, last = row["curve"][0], row["curve"][-1]
            self.assertTrue(first["blocking"] <= 0.01 < last["blocking"], row)
            self.assertTrue(first["erlangs"] <= row["erlangs_at_one_percent"] < last["erlangs"], row)
        self.assertAlmostEqual(coded["more_traffic"], coded["erlangs_at_one_percent"] / plain["erlangs_at_one_percent"] - 1)

    def test_the_duplex_saving_stands_beside_the_plain_one(self):
        row, = self.harness("--only", "duplex", "--schemes", "sdc", "--pick", "nsfnet")["duplex"]
        self.assertTrue(0 < row["duplex_saving"] < 0.5 and 0 < row["saving"] < 0.5, row)
        self.assertNotEqual(row["duplex_saving"], row["saving"])

    def test_a_missing_folder_is_named(self):
        self.assertIn("nowhere is not a folder", self.harness("--networks", self.folder / "nowhere", code=2))
        self.assertIn("needs --sndlib", self.harness("--only", "sndlib", code=2))
