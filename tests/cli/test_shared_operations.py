"""verify and simulate on cpp and sbpp plans, and cuts of one direction."""
import json

from support import EXAMPLES, Case

SPANS = [("A", "B"), ("C", "D"), ("E", "F"), ("A", "E"), ("B", "F"), ("C", "E"), ("D", "F")]
LADDER = {"nodes": [{"name": name} for name in "ABCDEFG"],
          "spans": [{"a": a, "b": b, "length": 200} for a, b in [*SPANS, ("D", "G")]],
          "demands": [{"source": a, "destination": b, "units": 2} for a, b in ("AB", "BA", "CG", "GC")],
          "risks": [{"name": "duct", "spans": [0, 1]}]}


class SharedOperations(Case):
    def plan(self, scheme, *more, network=LADDER):
        self.hitless("plan", self.save("ladder.json", network), "--scheme", scheme, *more, "-o", self.out)
        return self.out

    def direct_backups(self, *more, network=LADDER):
        """Several sbpp plans cost the least. In this one every route is a single span."""
        plan = json.loads(self.plan("sbpp", *more, network=network).read_text())
        plan["routes"] = [{"from": start, "spans": [span], "backup": backup, "units": 2} for start, span, backup in
                          (("A", 0, [3, 2, 4]), ("B", 0, [4, 2, 3]), ("C", 1, [5, 2, 6]), ("D", 1, [6, 2, 5]))]
        return self.save("out.json", plan)

    def test_cpp_is_hitless_under_every_cut_of_either_kind(self):
        result = self.answer("simulate", self.plan("cpp"))
        self.assertTrue(result["hitless"])
        self.assertEqual([len(cut["links"]) for cut in result["cuts"]], [0] * 7 + [1] * 14)
        self.assertTrue(all(cut["destroyed"] > 0 for cut in result["cuts"]))
        self.assertIn("7 spans and each of their directions in turn", self.hitless("simulate", self.out).stdout)

    def test_explains_a_cut_of_one_direction(self):
        text = self.hitless("simulate", self.plan("cpp"), "--fail", "link:A-B", "--explain").stdout
        for part in ("Cut 0 A to B only", "A to B = tree ^ own signal\n", "B to A = route\n"):
            self.assertIn(part, text)
        one_way, both = self.answer("simulate", self.out, "--fail", "link:B-#0", "--fail", "A-B", "--explain")["cuts"]
        self.assertEqual((one_way["spans"], one_way["links"]), ([], [{"span": 0, "from": "B"}]))
        self.assertEqual(sorted(both["recoveries"][0]["ends"]), ["route", "route", "tree", "tree"])
        self.assertIn("no direction", self.hitless("simulate", self.out, "--fail", "link:A-D", code=2).stderr)

    def test_two_routes_of_one_tree_are_lost_but_never_wrong(self):
        result = self.answer("simulate", self.plan("cpp"), "--fail", "link:A-B,link:D-C", code=1)
        self.assertEqual((result["units_lost"], result["wrong"]), (4, 0))

    def test_a_bridge_cut_one_way_exposes_that_direction(self):
        result = self.answer("simulate", self.plan("cpp", "--protect", "nodes"), "--fail", "link:G-D")
        self.assertEqual((result["units_exposed"], result["lost"]), (2, 0))

    def test_groups_feel_only_the_direction_that_they_use(self):
        self.hitless("plan", EXAMPLES / "two-sources.json", "-o", self.out)
        used, unused = self.answer("simulate", self.out, "--fail", "link:S1-D", "--fail", "link:D-S1", "--explain")["cuts"]
        self.assertGreater(used["destroyed"], 0)
        self.assertEqual((len(used["recoveries"]), unused["recoveries"], unused["trials"]), (1, [], 0))

    def test_plans_for_risks_hold_and_others_do_not(self):
        for scheme, fault in (("cpp", "is lost when"), ("sbpp", "no spare capacity")):
            with self.subTest(scheme):
                plan = self.plan("cpp") if scheme == "cpp" else self.direct_backups()
                self.assertIn(fault, self.answer("verify", plan, "--protect", "risks", code=1)["faults"][0])
                self.assertIn("two cuts can take", self.hitless("verify", self.out, "--protect", "pairs", code=2).stderr)
                self.assertTrue(self.answer("verify", self.plan(scheme, "--protect", "risks,nodes"))["valid"])
        self.assertTrue(self.answer("simulate", self.plan("cpp", "--protect", "risks,nodes"))["hitless"])

    def test_added_risks_do_not_add_spare_capacity(self):
        self.direct_backups("--protect", "risks", network={**LADDER, "risks": [{"name": "spur", "spans": [7]}]})
        ducts = self.folder / "ducts.csv"
        ducts.write_text("risk,a,b\nduct,A,B\nduct,C,D\n")
        self.assertIn("no spare capacity", self.answer("verify", self.out, "--risks", ducts, code=1)["faults"][0])

    def test_sbpp_has_a_recovery_time_and_no_simulation(self):
        self.assertIn("these shared backups 28.6 ms", self.hitless("verify", self.direct_backups()).stdout)
        self.assertIn("no frames to code", self.hitless("simulate", self.out, code=2).stderr)
