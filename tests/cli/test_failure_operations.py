"""simulate, the analysis and the exports, under risks, node failures and pairs of cuts."""
import json
from collections import Counter

from support import Case

SCHEMES = ("aps", "sdc", "nsdc", "cdc", "ldc")


def three_ways():
    """Each two of the three ways from s to t share a duct. x hangs on two spans that share another."""
    ends = ("sa", "sb", "sc", "at", "bt", "ct", "xa", "xb")
    risks = (("north", [0, 1]), ("east, old", [1, 2]), ("a", [0, 2]), ("spur", [6, 7]))
    return {"nodes": [{"name": name, "lon": i, "lat": i % 2} for i, name in enumerate("sabctx")],
            "spans": [{"a": a, "b": b, "length": 100 + 10 * i} for i, (a, b) in enumerate(ends)],
            "demands": [{"source": "s", "destination": "t", "units": 1}],
            "risks": [{"name": name, "spans": spans} for name, spans in risks]}


class FailureOperations(Case):
    def plan(self, *options, network=None, spur=0):
        network = network or three_ways()
        if spur:
            network["demands"].append({"source": "x", "destination": "t", "units": spur})
        self.hitless("plan", self.save("network.json", network), *options, "-o", self.out)

    def rows(self, what):
        return self.answer("export", self.out, what)["rows"]

    def fail_at_once(self, what, code=0):
        return self.answer("simulate", self.out, "--fail", what, code=code)["cuts"][0]

    def test_three_routes_are_simulated_and_exported_under_every_scheme(self):
        for scheme in SCHEMES:
            self.plan("--scheme", scheme, "--protect", "risks,nodes,pairs")
            found = self.answer("simulate", self.out)
            self.assertEqual((found["hitless"], found["lost"], len(found["cuts"])), (True, 0, 8 + 4 + 6))
            self.assertEqual(found["pairs"]["trials"], 3)
            self.assertEqual([cut["nodes"] for cut in found["cuts"] if cut["exposed"]], [["s"], ["t"]])
            self.assertEqual({row["nodes"][1] for row in self.rows("routes")}, set("abc"))
            sent = Counter((row["out_span"], row["node"]) for row in self.rows("nodes") if row["action"] != "decode")
            self.assertEqual(sent, {(row["span"], row["from"]): row["units"] for row in self.rows("links") if row["units"]})
            self.assertAlmostEqual(self.rows("demands")[0]["differential_ms"], 0.2)

    def test_copies_that_meet_again_are_chosen_between(self):
        network = three_ways()
        network["spans"][3:6] = [{"a": a, "b": b, "length": length} for a, b, length in
                                 (("a", "t", 500), ("b", "t", 500), ("c", "b", 1))]
        self.plan("--scheme", "aps", "--protect", "risks", network=network)
        self.assertIn(("b", "choose"), [(row["node"], row["action"]) for row in self.rows("nodes")])
        self.assertTrue(self.answer("simulate", self.out)["hitless"])

    def test_what_a_failure_cuts_off_is_exposed_and_not_lost(self):
        self.plan("--scheme", "aps", "--protect", "risks", spur=2)
        for what in ("risk:spur", "spur", "risk:#3", "6,7", "x", "node:x"):
            cut = self.fail_at_once(what)
            self.assertEqual((cut["spans"], cut["lost"], cut["units_exposed"]), ([6, 7], 0, 2))
        text = self.hitless("simulate", self.out, "--fail", "spur", "--explain").stdout
        self.assertIn("from x is exposed", text)
        self.assertRegex(text, r'risk "spur" .* hitless')
        self.assertIn("8 spans and 4 risks in turn", self.hitless("simulate", self.out).stdout)

    def test_a_plan_for_single_spans_is_tried_on_more_only_when_asked(self):
        self.plan("--scheme", "aps", spur=2)
        self.assertEqual(len(self.answer("simulate", self.out)["cuts"]), 8)
        self.assertEqual(self.fail_at_once("north", code=1)["units_lost"], 1)
        self.assertEqual(self.fail_at_once("spur")["units_exposed"], 2)
        self.assertEqual(self.fail_at_once("6,7", code=1)["units_lost"], 2)

    def test_names_may_hold_commas_and_must_be_unambiguous(self):
        network = three_ways()
        network["risks"].append({"name": "north", "spans": [3]})
        self.plan("--protect", "risks", network=network)
        cut = self.fail_at_once("risk:east, old, x-a, node:c")
        self.assertEqual((cut["risks"], cut["nodes"], cut["spans"]), (["east, old"], ["c"], [1, 2, 6, 5]))
        self.assertEqual(self.fail_at_once("risk:a")["spans"], [0, 2])
        for what, hint in (("a", "node:a"), ("risk:north", "risk:#4"), ("risk:s", "risk:s"), ("node:", "node:"),
                           ("spur,", "--fail"), (",spur", "--fail")):
            self.assertIn(hint, self.hitless("simulate", self.out, "--fail", what, code=2).stderr)

    def test_availability_counts_risks_and_says_what_it_leaves_out(self):
        def analysis(*options):
            return self.answer("verify", self.out, *options)["analysis"]

        self.plan("--scheme", "aps")
        self.assertGreater(analysis()["unavailability"], 1e-4)
        self.assertLess(analysis("--risk-rate", 0)["unavailability"], 1e-5)
        self.assertIn("--risk-rate", self.hitless("verify", self.out, "--risk-rate", -1, code=2).stderr)
        self.plan("--scheme", "aps", "--protect", "pairs")
        self.assertEqual(analysis("--risk-rate", 0)["unavailability"], 0)
        self.assertGreater(analysis("--risk-rate", 0)["neglected"], 0)
        self.assertRegex(self.hitless("verify", self.out).stdout, "(?s)counts 4 risks.*three or more failures")

    def test_exports_list_the_risks_and_what_they_cost(self):
        self.plan("--scheme", "aps", spur=2)
        rows = self.rows("risks")
        self.assertEqual([row["node"] for row in rows[:6]], list("sabctx"))
        self.assertEqual([(row["risk"], row["transit_units"], row["exposed_units"], row["protected"]) for row in rows[6:]],
                         [("north", 1, 0, False), ("east, old", 0, 0, False), ("a", 0, 0, False), ("spur", 2, 2, False)])
        self.assertEqual(self.rows("links")[0]["risks"], ["north", "a"])
        self.assertEqual(self.answer("export", self.out, "map")["features"][6]["properties"]["risks"], ["north", "a"])
        self.plan("--scheme", "aps", "--protect", "pairs", spur=2)
        self.assertEqual(json.loads(self.out.read_text())["protect"], ["spans", "pairs"])
        self.assertEqual([(row["spans"], row["exposed_units"]) for row in self.rows("risks") if row["kind"] == "pair"],
                         [([6, 7], 2)])
