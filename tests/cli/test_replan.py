"""hitless replan."""
import json

from support import EXAMPLES, NSFNET, Case


class Replan(Case):
    def setUp(self):
        super().setUp()
        self.old = self.folder / "old.json"
        self.hitless("plan", NSFNET, "-o", self.old)
        demands = json.loads(NSFNET.read_text())["demands"]
        for demand in demands:
            demand["units"] += 7 * (demand["destination"] == "Houston")
        self.more = self.save("more.json", {"demands": demands})

    def parts(self, path):
        return {part["node"]: part["groups"] for part in json.loads(path.read_text())["destinations"]}

    def test_only_the_changed_destination_moves_and_it_costs_what_a_fresh_plan_does(self):
        summary = self.answer("replan", self.old, "--demands", self.more, "-o", self.out, "--gap", 0, "--exact")
        self.hitless("verify", self.out)
        old, new = self.parts(self.old), self.parts(self.out)
        self.assertEqual([node for node in old if old[node] != new[node]], ["Houston"])
        fresh = self.answer("plan", NSFNET, "--demands", self.more, "--destinations", "Houston", "--gap", 0, "--exact")
        self.assertIn(fresh["cost"], [part["cost"] for part in summary["destinations"]])
        self.assertEqual(summary["change"]["destinations"], 1)

    def test_a_plan_keeps_its_limits_and_refuses_what_does_not_fit(self):
        network = json.loads(NSFNET.read_text())
        network["demands"] = [{"source": network["demands"][0]["source"], "destination": "Houston", "units": 2}]
        for span in network["spans"]:
            span["capacity"] = 4
        self.hitless("plan", self.save("small.json", network), "--capacity", "--duplex", "-o", self.old)
        for words in ([], ["--keep"]):
            network["demands"][0]["units"] = 5
            more = self.save("more.json", {"demands": network["demands"]})
            summary = self.answer("replan", self.old, "--demands", more, "-o", self.out, *words)
            self.hitless("verify", self.out)
            self.assertEqual(json.loads(self.out.read_text())["limits"], {"capacity": True, "duplex": True})
            self.assertGreater(summary["cost"], summary["change"]["old_cost"])
            network["demands"][0]["units"] = 50
            self.hitless("replan", self.old, "--demands", self.save("more.json", {"demands": network["demands"]}),
                         *words, code=3)

    def test_circuits_are_kept_and_their_traffic_cannot_be_dropped(self):
        old = EXAMPLES.parent / "tests/data/plan-1-circuits.json"
        demands = [{**demand, "units": demand["units"] + 3} for demand in json.loads(old.read_text())["network"]["demands"]]
        more = self.save("more.json", {"demands": demands})
        for words in ([], ["--keep"]):
            self.hitless("replan", old, "--demands", more, "-o", self.out, *words)
            self.hitless("replan", self.out, "--demands", more, "-o", self.old)
            self.assertEqual([circuit["id"] for circuit in json.loads(self.old.read_text())["circuits"]], ["bank", "school"])
        fewer = self.save("fewer.json", {"demands": demands[:1]})
        self.assertIn("circuits hold", self.hitless("replan", old, "--demands", fewer, code=2).stderr)

    def test_keep_frees_nothing_when_traffic_grows(self):
        changes = self.folder / "changes.json"
        summary = self.answer("replan", self.old, "--demands", self.more, "--keep", "-o", self.out, "--changes", changes)
        self.hitless("verify", self.out)
        change = json.loads(changes.read_text())
        self.assertEqual(change["version"], 1)
        self.assertLessEqual({step["kind"] for step in change["steps"]}, {"open", "graft"})
        self.assertEqual([step["freed"] for step in change["steps"] if step["freed"]], [])
        spans = json.loads(NSFNET.read_text())["spans"]
        added = sum(step["copies"] * spans[link["span"]]["length"] for step in change["steps"] for link in step["added"])
        self.assertEqual(added, summary["cost"] - summary["change"]["old_cost"])

    def test_a_linear_plan_is_replanned_or_kept_and_its_change_has_weights(self):
        self.hitless("plan", NSFNET, "--scheme", "ldc", "-o", self.old)
        changes = self.folder / "changes.json"
        fresh = self.answer("plan", NSFNET, "--scheme", "ldc", "--demands", self.more)
        for words in ([], ["--keep"]):
            summary = self.answer("replan", self.old, "--demands", self.more, "-o", self.out,
                                  "--changes", changes, *words)
            self.hitless("verify", self.out)
            self.assertEqual((summary["scheme"], summary["change"]["destinations"]), ("ldc", 1))
            self.assertLessEqual(summary["lower_bound"], fresh["cost"])
            self.assertLess(summary["cost"], 1.005 * fresh["cost"])
            change = json.loads(changes.read_text())
            self.assertEqual(change["version"], 2)
            self.assertTrue(any("weights" in design["streams"][0] for design in change["designs"]))
        self.assertEqual([step["freed"] for step in change["steps"] if step["freed"]], [])

    def test_risks_and_protection_are_kept_and_three_routes_make_a_change_version_2(self):
        spans = [{"a": "A", "b": "B", "length": length} for length in (1, 2, 4)]
        risks = [{"name": f"duct {i}", "spans": pair} for i, pair in enumerate(([0, 1], [1, 2], [0, 2]))]
        network = self.save("ducts.json", {"nodes": [{"name": "A"}, {"name": "B"}], "spans": spans, "risks": risks,
                                           "demands": [{"source": "A", "destination": "B", "units": 1}]})
        self.hitless("plan", network, "--protect", "risks", "-o", self.old)
        back = self.save("back.json", {"demands": [{"source": "B", "destination": "A", "units": 3}]})
        changes = self.folder / "changes.json"
        for words in ([], ["--keep"]):
            self.hitless("replan", self.old, "--demands", back, "-o", self.out, "--changes", changes, *words)
            self.hitless("verify", self.out)
            plan = json.loads(self.out.read_text())
            self.assertEqual((plan["protect"], plan["cost"], plan["lower_bound"]), (["spans", "risks"], 21, 21))
            self.assertEqual([risk["spans"] for risk in plan["network"]["risks"]], [risk["spans"] for risk in risks])
            self.assertEqual(json.loads(changes.read_text())["version"], 2)

    def test_strict_refuses_traffic_that_the_plans_failures_cut_off(self):
        self.hitless("plan", NSFNET, "--scheme", "aps", "--protect", "pairs", "--destinations", "Houston", "-o", self.old)
        refusal = self.hitless("replan", self.old, "--demands", self.more, "--strict", code=3)
        self.assertIn("the loss of spans", refusal.stderr)

    def test_no_traffic_leaves_nothing(self):
        none = self.save("none.json", {"demands": []})
        self.assertEqual(self.answer("replan", self.old, "--demands", none, "--keep")["cost"], 0)

    def test_spare_copies_are_closed_even_when_traffic_is_kept(self):
        plan = json.loads(self.old.read_text())
        plan["network"]["demands"] = [demand for demand in plan["network"]["demands"] if demand["units"] % 2 == 0]
        plan["working_cost"] = self.answer("plan", self.save("fewer.json", plan["network"]))["working_cost"]
        none = self.save("none.json", {"demands": []})
        self.assertEqual(self.answer("replan", self.save("spare.json", plan), "--demands", none, "--keep")["cost"], 0)

    def test_what_was_never_solved_is_not_called_solved(self):
        self.assertEqual(self.answer("replan", self.old, "--demands", self.more, "--gap", "0.01")["ending"], "solved")
        self.hitless("plan", NSFNET, "--time-limit", "0", "-o", self.old)
        self.assertEqual(self.answer("replan", self.old, "--demands", self.more, "--gap", "0.01")["ending"], "budget")

    def small_plan(self, scheme):
        """Plans one unit on four parallel spans, and returns a file of more traffic."""
        spans = [{"a": "A", "b": "B", "length": length} for length in (4, 5, 6, 7)]
        demands = [{"source": "A", "destination": "B", "units": 1}]
        network = self.save("small.json", {"nodes": [{"name": "A"}, {"name": "B"}], "spans": spans, "demands": demands})
        self.hitless("plan", network, "--scheme", scheme, "-o", self.old)
        return self.save("back.json", {"demands": demands + [{"source": "B", "destination": "A", "units": 2}]})

    def test_a_cpp_plan_takes_the_way_back_free_and_grafts_the_rest(self):
        more, changes = self.small_plan("cpp"), self.folder / "changes.json"
        summary = self.answer("replan", self.old, "--demands", more, "--keep", "-o", self.out, "--changes", changes)
        self.hitless("verify", self.out)
        change = json.loads(changes.read_text())
        self.assertEqual((change["version"], change["cost"], summary["cost"]), (2, 12, 30))
        self.assertEqual([step["kind"] for step in change["steps"]], ["fill", "graft"])
        self.assertEqual([len(design["connections"]) for design in change["designs"]], [1, 1, 2])
        self.assertEqual(self.answer("replan", self.old, "--demands", more)["cost"], 30)

    def test_an_sbpp_plan_is_planned_afresh_and_cannot_be_kept(self):
        more = self.small_plan("sbpp")
        self.assertEqual(self.answer("replan", self.old, "--demands", more)["scheme"], "sbpp")
        self.assertIn("sbpp", self.hitless("replan", self.old, "--demands", more, "--keep", code=2).stderr)

    def test_a_pcycle_plan_is_planned_afresh_and_cannot_be_kept(self):
        self.hitless("plan", NSFNET, "--scheme", "pcycle", "-o", self.old)
        self.assertEqual(self.answer("replan", self.old, "--demands", self.more)["scheme"], "pcycle")
        self.assertIn("p-cycle", self.hitless("replan", self.old, "--demands", self.more, "--keep", code=2).stderr)

    def test_bad_input_writes_nothing(self):
        broken = json.loads(self.old.read_text())
        broken["destinations"].pop()
        for plan, words, cause in ((self.old, [], "--demands"), (NSFNET, ["--gravity", 9], "not a plan"),
                                   (self.save("broken.json", broken), ["--gravity", 9], "broken.json: the plan is not"),
                                   (self.old, ["--gravity", 9, "--changes", self.out], "two outputs")):
            self.assertIn(cause, self.hitless("replan", plan, *words, "-o", self.out, code=2).stderr)
            self.assertFalse(self.out.exists())
