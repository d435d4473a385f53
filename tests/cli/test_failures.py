"""What the commands say of risks, nodes and pairs, and of the traffic that they cut off."""
import json

from support import EXAMPLES, NSFNET, Case

ISLAND = EXAMPLES / "island.json"


def network(spans, demands, risks=()):
    return {"nodes": [{"name": name} for name in sorted({end for a, b, _ in spans for end in (a, b)})],
            "spans": [{"a": a, "b": b, "length": length} for a, b, length in spans],
            "demands": [{"source": a, "destination": b, "units": units} for a, b, units in demands],
            "risks": [{"name": name, "spans": members} for name, members in risks]}


def ducted(*risks):
    """Two short ways from s to t, and a long one."""
    return network([("s", "a", 1), ("a", "t", 1), ("s", "b", 1), ("b", "t", 1), ("s", "t", 50)], [("s", "t", 4)], risks)


class UnprotectedRisks(Case):
    def setUp(self):
        super().setUp()
        self.network = self.save("ducted.json", ducted(("harmless", [0]), ("duct `Options::gap`", [0, 2])))

    def test_plan_verify_and_replan_warn_with_the_units_at_stake(self):
        demands = self.folder / "demands.csv"
        demands.write_text("source,destination,units\ns,t,4\n")
        for scheme in "aps", "sdc", "ldc", "pcycle":
            for words in (("plan", self.network, "--scheme", scheme, "-o", self.out), ("verify", self.out),
                          ("replan", self.out, "--demands", demands)):
                with self.subTest(scheme=scheme, command=words[0]):
                    done = self.hitless(*words, "--json")
                    self.assertRegex(done.stderr, '1 of .* 2 risks.*"duct .Options::gap.*4 units.*--protect risks')
                    answer = json.loads(done.stdout)
                    self.assertEqual(answer["protect"], ["spans"])
                    self.assertEqual(answer["at_risk"]["risks"], [{"risk": 1, "name": "duct `Options::gap`", "units": 4}])
        self.assertRegex(self.hitless("verify", self.out, "--by", "risk").stdout, r"duct \S+ +4  100.0%")

    def test_no_warning_if_no_risk_loses_traffic(self):
        self.assertNotIn("warning", self.hitless("plan", self.save("safe.json", ducted(("harmless", [0, 1])))).stderr)
        done = self.hitless("plan", self.network, "--protect", "risks")
        self.assertNotIn("warning", done.stderr)
        self.assertIn("Protected against every single span failure and 2 risks.", done.stdout)

    def test_bound_and_compare_say_what_they_protect(self):
        for command in "bound", "compare":
            self.assertRegex(self.hitless(command, self.network).stderr, "2 risks unprotected.*--protect risks")
            done = self.hitless(command, self.network, "--protect", "risks,nodes")
            self.assertNotIn("unprotected", done.stderr)
            self.assertIn("every single span failure, 2 risks and every node failure.", done.stdout)
            self.assertTrue(done.stdout.endswith(".\n"))
            self.assertEqual(self.answer(command, self.network, "--protect", "pairs")["protect"], ["spans", "pairs"])
        self.assertIn("no pcycle row", done.stdout)
        self.assertIn("between destinations: cpp, sbpp.", done.stdout)

    def test_protecting_risks_that_are_not_there_warns(self):
        for words in ("plan", ISLAND, "-o", self.out), ("bound", ISLAND), ("compare", ISLAND), ("verify", self.out):
            self.assertIn("has no risks", self.hitless(*words, "--protect", "risks").stderr)


class HoldingAPlanToMore(Case):
    def test_faults_name_the_failure(self):
        file = self.save("ducted.json", ducted(("duct", [0, 2])))
        for scheme in "aps", "pcycle":
            self.hitless("plan", file, "--scheme", scheme, "-o", self.out)
            self.assertIn('risk "duct"', self.hitless("verify", self.out, "--protect", "risks", code=1).stdout)
            self.assertRegex(self.answer("verify", self.out, "--protect", "pairs", code=1)["faults"][0], r"spans \d and \d")

    def test_the_guarantee_follows_what_was_checked(self):
        self.hitless("plan", self.save("ducted.json", ducted()), "--scheme", "aps", "-o", self.out)
        self.assertIn("single span failures only", self.answer("verify", self.out)["guarantee"])
        answer = self.answer("verify", self.out, "--protect", "nodes")
        self.assertEqual((answer["claimed"], answer["protect"]), (["spans"], ["spans", "nodes"]))
        self.assertIn("and every node failure", answer["guarantee"])

    def test_risks_from_a_file(self):
        file = self.save("ducted.json", ducted())
        self.hitless("plan", file, "--scheme", "aps", "-o", self.out)
        risks = self.folder / "risks.csv"
        risks.write_text("risk,from,to\nriver,s,a\nriver,s,b\n")
        self.assertIn('risk "river"', self.hitless("verify", self.out, "--risks", risks, code=1).stdout)
        self.assertIn("replace an input", self.hitless("plan", file, "--risks", risks, "-o", risks, code=2).stderr)
        risks.write_text("risk,from,to\nroad,s,a\nroad,a,t\n")
        self.assertIn("failure and 1 risk.", self.hitless("verify", self.out, "--risks", risks).stdout)


class ExposedTraffic(Case):
    def test_a_bridge(self):
        self.assertIn("Exposed: 7 units (35.0%) can be cut off, by span 6 (Harbour-Landing)",
                      self.hitless("plan", ISLAND, "-o", self.out).stdout)
        exposed = self.answer("verify", self.out)["exposed"]
        self.assertEqual(exposed, self.answer("plan", ISLAND)["exposed"])
        self.assertEqual((exposed["units"], exposed["share"], exposed["truncated"]), (7, 0.35, False))
        self.assertEqual(exposed["failures"], [{"kind": "span", "spans": [6], "units": 7}])
        self.assertEqual(exposed["demands"][0], {"source": "Market", "destination": "Cove", "units": 4, "failures": 1,
                                                 "first": {"kind": "span", "spans": [6]}})

    def test_nodes_by_failure_and_by_demand(self):
        self.assertIn("can be cut off", self.hitless("plan", ISLAND, "--protect", "nodes", "-o", self.out).stderr)
        self.assertRegex(self.hitless("verify", self.out, "--by", "failure").stdout, r'node "Landing" +7  35.0%')
        self.assertRegex(self.hitless("verify", self.out, "--by", "exposed").stdout, r"Light to Ridge +3 +3  span 6")

    def test_strict_refuses_what_a_protected_risk_cuts_off(self):
        file = self.save("ducted.json", ducted(("site", [0, 2, 4])))
        self.assertNotIn("warning", self.hitless("plan", file, "--strict").stderr)
        self.assertIn('risk "site"', self.hitless("plan", file, "--protect", "risks", "--strict", code=3).stderr)
        self.assertEqual(self.answer("plan", file, "--protect", "risks")["exposed"]["failures"],
                         [{"kind": "risk", "risk": 0, "name": "site", "units": 4}])

    def test_nothing_is_said_if_nothing_is_exposed(self):
        self.assertNotIn("Exposed", self.hitless("plan", NSFNET, "--scheme", "aps", "-o", self.out).stdout)
        self.assertIn("No failure", self.hitless("verify", self.out, "--by", "failure").stdout)

    def test_long_lists_are_cut_and_say_so(self):
        ring = network([(f"n{i}", f"n{(i + 1) % 70}", 1) for i in range(70)], [("n0", "n35", 1)])
        exposed = self.answer("plan", self.save("ring.json", ring), "--scheme", "aps", "--protect", "pairs",
                              "-o", self.out)["exposed"]
        self.assertEqual((exposed["failure_count"], len(exposed["failures"]), exposed["truncated"]), (1225, 1000, True))
        self.assertIn("the worst 1,000 of 1,225 failures", self.hitless("verify", self.out, "--by", "failure").stdout)
