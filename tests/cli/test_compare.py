"""`compare`, and the summaries of the schemes that share capacity between destinations."""
import csv

from support import EXAMPLES, Case

ISLAND = EXAMPLES / "island.json"
TIMES = ["outage_ms", "mean_delay_ms", "max_delay_ms"]


def ring(*demands):
    """Four spans of 100 km."""
    return {"nodes": [{"name": name} for name in "ABCD"],
            "spans": [{"a": a, "b": b, "length": 100} for a, b in ("AB", "BC", "CD", "DA")],
            "demands": [{"source": a, "destination": b, "units": units} for (a, b), units in demands]}


class Comparing(Case):
    def rows(self, *words):
        return {row["scheme"]: row for row in self.answer("compare", *words)["schemes"]}

    def test_the_times_on_a_ring(self):
        rows = self.rows(self.save("ring.json", ring(("AB", 3), ("BA", 3), ("AC", 1), ("CA", 1))))
        for name, expected in zip(TIMES, (0, 1.376, 1.501)):
            self.assertAlmostEqual(rows["aps"][name], expected)
            self.assertNotIn(name, rows["bound"])
        del rows["bound"]
        self.assertEqual([scheme for scheme, row in rows.items() if row["outage_ms"] > 0], ["pcycle", "sbpp"])

    def test_each_row_agrees_with_the_analysis_of_its_plan(self):
        for scheme in "aps", "pcycle", "sdc", "cpp", "sbpp":
            row = self.rows(ISLAND, "--schemes", scheme)[scheme]
            self.assertEqual(row["cost"], self.answer("plan", ISLAND, "--scheme", scheme, "-o", self.out)["cost"])
            demands = self.answer("export", self.out, "demands")["rows"]
            self.assertAlmostEqual(row["max_delay_ms"], max(one["delay_ms"] for one in demands))
            self.assertAlmostEqual(row["mean_delay_ms"] * sum(one["units"] for one in demands),
                                   sum(one["delay_ms"] * one["units"] for one in demands))

    def test_it_ends_with_the_cheapest_hitless_scheme(self):
        answer = self.answer("compare", ISLAND)
        hitless = [row for row in answer["schemes"] if row.get("outage_ms") == 0]
        self.assertEqual(answer["cheapest_hitless"], min(hitless, key=lambda row: row["cost"])["scheme"])
        lines = self.hitless("compare", ISLAND).stdout.splitlines()
        self.assertIn(f"cheapest hitless scheme found here is {answer['cheapest_hitless']} ", lines[-1])
        self.assertLessEqual(max(map(len, lines)), 110)
        self.assertEqual(self.answer("compare", ISLAND, "--schemes", "sbpp")["cheapest_hitless"], "aps")

    def test_csv_keeps_the_times_in_their_columns(self):
        rows = list(csv.reader(self.hitless("compare", ISLAND, "--csv").stdout.splitlines()))
        self.assertEqual((rows[0][-7:-4], rows[-1][-7:-4]), (TIMES, [""] * 3))
        self.assertEqual(list(map(float, rows[1][-7:-4])), [self.rows(ISLAND)["aps"][name] for name in TIMES])

    def test_schemes_are_picked_and_refused(self):
        self.assertEqual(list(self.rows(ISLAND, "--schemes", "sbpp, CDC,cdc", "--max-group", 2)), ["aps", "cdc", "sbpp"])
        self.assertEqual(self.rows(ISLAND, "--schemes", "cdc")["cdc"]["cost"], self.rows(ISLAND)["cdc"]["cost"])
        self.assertIn("sbpp", self.rows(ISLAND, "--pricing", "search"))
        for words, reason in ((("sdc,x",), "some of aps"), (("",), "some of aps"),
                              (("cpp", "--protect", "pairs"), "two cuts"),
                              (("pcycle", "--protect", "nodes"), "--protect"), (("sbpp", "--max-group", 2), "--max-group"),
                              (("cpp", "--pricing", "search"), "--pricing")):
            self.assertIn(reason, self.hitless("compare", ISLAND, "--schemes", *words, code=2).stderr)
        self.assertRegex(self.hitless("compare", ISLAND, "--protect", "pairs").stdout, "no cpp row.*\n.*no sbpp row")


class SharedSummaries(Case):
    def test_uneven_traffic_is_rounded_up_and_told(self):
        uneven = self.save("uneven.json", ring(("AB", 1), ("BA", 3), ("AC", 1), ("CD", 2), ("DC", 2)))
        even = self.save("even.json", ring(("AB", 3), ("BA", 3)))
        for words in ("plan", "--scheme", "cpp"), ("compare",):
            self.assertEqual(self.answer(*words, uneven)["rounded_up"], {"pairs": 2, "units": 3, "two_way_aps_cost": 4800})
            self.assertRegex(self.hitless(*words, uneven).stderr, "2 pairs.*3 units.*4,800")
            self.assertNotIn("uneven", self.hitless(*words, even).stderr)
        self.assertNotIn("rounded_up", self.answer("compare", uneven, "--schemes", "sdc"))

    def test_the_summary_counts_trees_or_routes(self):
        network = self.save("ring.json", ring(("AB", 3), ("BA", 3)))
        for scheme, figures, words in (("cpp", {"trees": 1, "mean_group_size": 1}, "1 tree, with 1.0 connections"),
                                       ("sbpp", {"routes": 2, "dedicated_units": 0}, "2 routes, whose backups")):
            answer = self.answer("plan", network, "--scheme", scheme)
            self.assertEqual(answer, {**answer, **figures, "cost": 2400, "destinations": []})
            self.assertIn(words, self.hitless("plan", network, "--scheme", scheme).stdout)

    def test_units_with_no_two_safe_routes_are_counted(self):
        network = {"nodes": [{"name": "A"}, {"name": "B"}], "spans": [{"a": "A", "b": "B", "length": 1}] * 3,
                   "demands": [{"source": a, "destination": b, "units": 2} for a, b in ("AB", "BA")],
                   "risks": [{"name": f"duct {i}", "spans": [i, (i + 1) % 3]} for i in range(3)]}
        for scheme in "cpp", "sbpp":
            words = "plan", self.save("ducts.json", network), "--scheme", scheme, "--protect", "risks"
            self.assertEqual(self.answer(*words)["dedicated_units"], 4)
            self.assertIn("4 units 1+1 on more than two routes", self.hitless(*words).stdout)
        self.assertEqual(self.answer("compare", words[1], "--protect", "risks")["cheapest_hitless"], "aps")
