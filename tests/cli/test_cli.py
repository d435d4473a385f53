"""The command line, as a user meets it."""
import csv
import json
import os
import pty
import re
import resource
import signal
import subprocess
from pathlib import Path

from support import EXAMPLES, HITLESS, NSFNET, Case, torus


class Plan(Case):
    def test_the_summary_has_the_headline_figures(self):
        lines = self.hitless("plan", EXAMPLES / "two-sources.json").stdout.splitlines()
        self.assertIn("Destination Cost SCaP Saving Bound Gap Proved".split(), [line.split() for line in lines])
        self.assertIn("Total 15 87.5% 11.8% 15 0.000% optimal".split(), [line.split() for line in lines])

    def test_the_json_summary_agrees_with_the_file_and_verify_accepts_it(self):
        summary = self.answer("plan", NSFNET, "-o", self.out, "--scheme", "sdc", "--method", "cg")
        plan = json.loads(self.out.read_text())
        for key in ("cost", "working_cost", "lower_bound"):
            self.assertEqual(summary[key], plan[key])
        self.assertTrue(summary["lp_proven"])
        self.assertTrue(self.answer("verify", self.out)["valid"])

    def test_verify_exits_1_on_a_fault_and_2_on_what_is_no_plan(self):
        self.hitless("plan", NSFNET, "-o", self.out)
        plan = json.loads(self.out.read_text())
        plan["destinations"][0]["groups"][0]["streams"][0]["spans"].pop()
        self.assertIn("group 0", self.hitless("verify", self.save("bad.json", plan), code=1).stdout)
        self.assertIn("not a plan", self.hitless("verify", NSFNET, code=2).stderr)

    def test_a_bridge_warns_and_strict_refuses_it(self):
        self.assertIn("1 bridge", self.hitless("plan", EXAMPLES / "island.json").stderr)
        done = self.hitless("plan", EXAMPLES / "island.json", "--strict", "-o", self.out, code=3)
        self.assertIn("Landing", done.stderr)
        self.assertFalse(self.out.exists())

    def test_a_demand_with_no_route_is_bad_input(self):
        network = self.save("apart.json", {"nodes": [{"name": "A"}, {"name": "B"}], "spans": [],
                                           "demands": [{"source": "A", "destination": "B", "units": 1}]})
        self.assertRegex(self.hitless("plan", network, code=2).stderr, 'apart.json.*"A" to "B" has no route')

    def test_a_time_limit_ends_an_endless_search_with_a_valid_plan(self):
        network = self.save("torus.json", torus(7))
        summary = self.answer("plan", network, "--gravity", "9e4", "--exact", "--time-limit", 0.5, "-o", self.out)
        self.assertEqual((summary["ending"], summary["lp_proven"]), ("time_limit", False))
        self.assertLessEqual(summary["cost"], summary["aps_cost"])
        self.hitless("verify", self.out)

    def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_plan(self):
        network = self.save("torus.json", torus(7))
        ours, theirs = pty.openpty()
        command = [HITLESS, "plan", network, "--gravity", "90000", "--exact", "--json", "-o", self.out]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs) as process:
            os.close(theirs)
            shown = b""
            while b"/49 done" not in shown:
                shown += os.read(ours, 1000)
            process.send_signal(signal.SIGINT)
            summary = json.loads(process.communicate(timeout=200)[0])
        os.close(ours)
        self.assertEqual((process.returncode, summary["ending"]), (0, "interrupted"))
        self.hitless("verify", self.out)

    def test_names_cannot_steer_the_terminal(self):
        network = json.loads((EXAMPLES / "two-sources.json").read_text().replace('"D"', r'"\u001b[2J{}%s"'))
        self.assertIn(r"\x1b[2J{}%s", self.hitless("plan", self.save("odd.json", network)).stdout)


class Schemes(Case):
    def test_each_scheme_costs_no_more_than_the_last_and_no_less_than_the_bounds(self):
        costs = []
        for scheme in ("sdc", "nsdc", "cdc"):
            costs.append(self.answer("plan", NSFNET, "--scheme", scheme, "-o", self.out)["cost"])
            self.assertEqual(self.answer("verify", self.out)["scheme"], scheme)
        bound = self.answer("bound", NSFNET)
        self.assertAlmostEqual(bound["lower_bound"], sum(part["lower_bound"] for part in bound["destinations"]), 3)
        costs += [bound["lower_bound"], self.answer("bound", NSFNET, "--max-cut", 3)["lower_bound"]]
        self.assertEqual(costs, sorted(costs, reverse=True))
        self.assertIn("Total", self.hitless("bound", NSFNET).stdout)


class Traffic(Case):
    def demands(self, network, *options):
        return [tuple(demand.values()) for demand in self.answer("convert", network, *options)["demands"]]

    def test_options_apply_in_order(self):
        found = self.demands(EXAMPLES / "wheel.txt", "--unit", 5, "--bidirectional", "--destinations", "East, North")
        self.assertEqual(found, [("Hub", "North", 3), ("Hub", "North", 3), ("Hub", "East", 2)])

    def test_demands_come_from_another_file_or_from_gravity(self):
        file = self.save("demands.json", {"demands": [{"source": "Ithaca", "destination": "Houston", "units": 4}]})
        self.assertEqual(self.demands(NSFNET, "--demands", file), [("Ithaca", "Houston", 4)])
        self.assertEqual(sum(units for _, _, units in self.demands(NSFNET, "--gravity", 777)), 777)
        done = self.hitless("convert", EXAMPLES / "island.json", "--demands", file, code=2)
        self.assertIn("demands.json: demands[0]", done.stderr)

    def test_a_destination_may_have_a_comma_in_its_name(self):
        network = self.save("comma.json", json.loads(NSFNET.read_text().replace("Houston", "Houston, TX")))
        found = self.demands(network, "--destinations", "Atlanta,Houston, TX,Seattle")
        self.assertEqual({destination for _, destination, _ in found}, {"Atlanta", "Houston, TX", "Seattle"})


class Files(Case):
    def test_a_failed_write_leaves_the_old_file_and_nothing_else(self):
        def small_disk():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        self.out.write_text("old")
        self.assertIn("out.json: cannot write", self.hitless("plan", NSFNET, "-o", self.out, code=2,
                                                             preexec_fn=small_disk).stderr)
        self.assertEqual(self.out.read_text(), "old")
        self.assertEqual(list(self.folder.iterdir()), [self.out])

    def test_an_output_follows_a_link_and_keeps_its_mode(self):
        self.out.touch(mode=0o600)
        link = self.folder / "link.json"
        link.symlink_to(self.out)
        self.hitless("convert", NSFNET, "-o", link)
        self.assertEqual(self.out.read_text(), NSFNET.read_text())
        self.assertEqual(self.out.stat().st_mode & 0o777, 0o600)

    def test_a_plan_does_not_replace_its_input(self):
        self.out.write_text(NSFNET.read_text())
        self.hitless("plan", self.out, "-o", self.out, code=2)
        self.assertEqual(self.out.read_text(), NSFNET.read_text())


class Usage(Case):
    def test_advice_names_flags_and_works_when_followed(self):
        file = self.folder / "links.csv"
        for text, advice in (("A,12,B\nB,7,C\nC,30,A\n", "--ends 1,3"),
                             ('from,to,km\nA,B,"1,234"\nB,C,"2,345"\nC,A,"3,456"\n', "--decimal comma"),
                             ('from,to,12" cost\nA,B,1\nB,C,2\nC,A,3\n', "--length hops"),
                             ("from,to,length,distance\nA,B,1,2\nB,C,2,3\nC,A,3,4\n", "--length distance")):
            with self.subTest(advice):
                file.write_text(text)
                said = self.hitless("convert", file, code=2).stderr
                self.assertIn(advice, said)
                self.assertNotRegex(said, "`|::")
                self.hitless("convert", file, *advice.split())
        said = self.hitless("plan", NSFNET, "--method", "two-step", "--scheme", "cdc", code=2).stderr
        self.assertIn("--method two-step is for", said)
        self.assertIn("--max-cut must", self.hitless("bound", NSFNET, "--max-cut", 1, code=2).stderr)

    def test_names_that_look_like_options_are_not_rewritten(self):
        for name in ("Options::gap", "`Options::gap`", "a `LoadOptions::unit = 1` b"):
            self.assertIn(f"error: {name}: cannot read", self.hitless("plan", name, code=2).stderr)
            network = self.save("twice.json", {"nodes": [{"name": name}] * 2, "spans": []})
            self.assertIn(f'"{name}"', self.hitless("plan", network, code=2).stderr)

    def test_bad_usage_exits_2_and_names_the_cause(self):
        for words, cause in ((["--gap", "nan"], "--gap"), (["--gap", "-1"], "--gap"), (["--threads", "1.5"], "--threads"),
                             (["--memory-limit", "lots"], "--memory-limit"), (["--max-group", "0"], "--max-group"),
                             (["--gravity", "0"], "--gravity"), (["--unit", "0"], "--unit"), (["--seed", "-1"], "--seed"),
                             (["--scheme", "xor"], "--scheme"), (["--colour"], "--colour"),
                             (["--destinations", "Huston"], 'the nearest is "Houston"'),
                             (["--gravity", "5", "--demands", NSFNET], "cannot both"),
                             (["--format", "sndlib"], "line 1"), (["-o", self.folder], "directory"),
                             (["-o", self.folder / "no" / "plan.json"], "No such file")):
            with self.subTest(words):
                done = self.hitless("plan", NSFNET, *words, code=2)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertIn("missing.json: cannot read", self.hitless("plan", "missing.json", code=2).stderr)
        self.assertIn("verify", self.hitless(code=2).stderr)

    def test_help_and_version(self):
        self.assertIn("--time-limit", self.hitless("plan", "--help").stdout)
        self.assertRegex(self.hitless("--version").stdout, r"hitless \d+\.\d+\.\d+")

    def test_the_manual_page_has_every_command_and_option(self):
        page = (Path(HITLESS).parent / "cli/hitless.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  ([a-z]+)  ", self.hitless("--help").stdout, re.MULTILINE)
        self.assertIn("replan", commands)
        for command in commands:
            self.assertIn(f".B hitless {command}", page)
            for option in re.findall(r"--[a-z-]+", self.hitless(command, "--help").stdout):
                self.assertRegex(page, option + r"\b")

    def test_lp_solves_a_model_or_says_that_it_stopped(self):
        solved = self.answer("lp", EXAMPLES / "cover.mps")
        self.assertEqual((solved["status"], solved["objective"]), ("optimal", 5))
        stopped = self.answer("lp", EXAMPLES / "cover.mps", "--time-limit", 0)
        self.assertEqual((stopped["status"], stopped["objective"]), ("limit", None))


class Baselines(Case):
    def test_a_pcycle_plan_verifies_until_a_cycle_is_lost(self):
        self.hitless("plan", EXAMPLES / "island.json", "--scheme", "pcycle", "-o", self.out)
        self.assertTrue(self.answer("verify", self.out)["valid"])
        plan = json.loads(self.out.read_text())
        plan["cycles"].pop()
        self.assertIn("are restored", " ".join(self.answer("verify", self.save("less.json", plan), code=1)["faults"]))

    def test_the_exported_mip_has_the_plans_optimum(self):
        model = self.folder / "block.mps"
        summary = self.answer("plan", EXAMPLES / "two-sources.json", "--method", "single-block", "--export-mps", model)
        self.assertEqual((summary["cost"], self.answer("lp", model)["objective"]), (15, 15))

    def test_a_method_refuses_a_scheme_that_it_lacks(self):
        for method, scheme in (("two-step", "cdc"), ("single-block", "nsdc"), ("two-step", "pcycle")):
            self.assertIn(method, self.hitless("plan", NSFNET, "--method", method, "--scheme", scheme, code=2).stderr)

    def test_compare_gives_the_same_figures_as_csv_and_keeps_names_as_text(self):
        network = json.loads((EXAMPLES / "two-sources.json").read_text().replace('"D"', '"=1,D"'))
        path = self.save("odd.json", network)
        costs = {row["scheme"]: row["cost"] for row in self.answer("compare", path)["schemes"]}
        self.assertEqual([costs[scheme] for scheme in ("aps", "sdc", "nsdc", "cdc", "bound")], [17, 15, 15, 15, 15])
        rows = list(csv.DictReader(self.hitless("compare", path, "--csv", "--by", "destination").stdout.splitlines()))
        self.assertEqual({row["scheme"]: float(row["cost"]) for row in rows[-9:]}, costs)
        self.assertEqual(rows[0]["destination"], "'=1,D")

    def test_no_traffic_compares_as_nothing(self):
        path = self.save("idle.json", {**json.loads(NSFNET.read_text()), "demands": []})
        self.assertEqual([row["cost"] for row in self.answer("compare", path, "--by", "degree")["schemes"]], [0] * 9)
