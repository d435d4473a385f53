"""What the commands show of prices, capacities and delays."""
import csv
import io
import json

from support import EXAMPLES, NSFNET, Case


def fan(**details):
    """A and B reach D directly, or through M. B is far away. At 5 us a km, 200 km take 1 ms."""
    lengths = {"AD": 200, "BD": 1000, "AM": 20, "BM": 20, "MD": 1200}
    return {"nodes": [{"name": name} for name in "ABMD"],
            "spans": [{"a": a, "b": b, "length": length, **details} for (a, b), length in zip(lengths, lengths.values())],
            "demands": [{"source": source, "destination": "D", "units": 3} for source in "AB"]}


class LimitOutputs(Case):
    def rows(self, what):
        return self.answer("export", self.out, what)["rows"]

    def test_the_duplex_cost_is_that_of_the_larger_loads(self):
        summary = self.answer("plan", EXAMPLES / "island.json", "-o", self.out)
        links = self.rows("links")
        expected = sum(2 * max(out["cost"], back["cost"]) for out, back in zip(links[::2], links[1::2]))
        self.assertGreater(expected, summary["cost"])
        self.assertAlmostEqual(summary["duplex_cost"], expected)
        self.assertAlmostEqual(self.answer("verify", self.out)["duplex_cost"], expected)

    def test_coupled_costs_are_what_is_paid(self):
        summary = self.answer("plan", self.save("fan.json", fan(price=7)), "--duplex", "--module", 4, "--cost", "price",
                              "-o", self.out)
        self.assertEqual(summary["destinations"], [])
        self.assertEqual(summary["duplex_cost"], summary["cost"])
        self.assertEqual(sum(7 * row["paid_units"] for row in self.rows("links")), summary["cost"])
        self.assertEqual(sum(row["cost"] for row in self.rows("links")), summary["cost"])

    def test_loads_are_set_against_capacities(self):
        network = self.save("fan.json", fan(capacity=10))
        spans = self.answer("plan", network, "--capacity", "file", "-o", self.out)["spans"]
        links = self.rows("links")
        for span, out, back in zip(spans, links[::2], links[1::2], strict=True):
            self.assertEqual(span["load"], max(out["units"], back["units"]))
            self.assertAlmostEqual(span["use"], span["load"] / 10)
            self.assertAlmostEqual(span["worth"], 0)
        self.assertIn("Busiest spans", self.hitless("plan", network, "--capacity", "file").stdout)

    def test_a_refusal_is_one_object(self):
        network = self.save("fan.json", fan())
        full = self.answer("plan", network, "--capacity", 2, code=3)
        self.assertEqual((full["refused"], full["proved"]), ("capacity", True))
        self.assertGreaterEqual(sum(row["units"] for row in full["additions"]), full["least_units"])
        self.assertTrue(full["bottlenecks"])
        late = self.answer("plan", network, "--max-delay", 2, code=3)
        self.assertEqual({row["source"] for row in late["demands"]}, {"A", "B"})
        self.assertGreater(min(row["best_ms"] for row in late["demands"]), 2)

    def test_limits_that_are_not_asked_for_are_checked(self):
        network = fan(capacity=2)
        network["demands"][0]["max_delay_ms"] = 2
        warnings = self.hitless("plan", self.save("fan.json", network), "-o", self.out).stderr
        for flag in ("--capacity", "--max-delay"):
            self.assertIn(f"plan with {flag} file", warnings)
            self.assertTrue(self.answer("verify", self.out, flag, "file", code=1)["faults"])
            self.assertTrue(self.answer("verify", self.out, flag, 100)["valid"])
        for words in (["--duplex"], ["--module", 3], ["--cost", "hops"]):
            self.hitless("verify", self.out, *words, code=2)

    def test_the_bound_takes_prices_only(self):
        network = self.save("fan.json", fan(price=1))
        self.assertEqual(self.answer("bound", network, "--cost", "price")["working_cost"], 6)
        self.assertEqual(self.answer("bound", network)["working_cost"], 3 * 200 + 3 * 240)
        self.assertIn("--duplex", self.hitless("bound", network, "--duplex", code=2).stderr)

    def test_a_comparison_under_limits(self):
        network = self.save("fan.json", fan())
        rows = {row["scheme"]: row for row in self.answer("compare", network, "--capacity", 3, "--duplex")["schemes"]}
        self.assertEqual(set(rows), {"aps", "sdc", "ldc", "cpp", "sbpp"})
        self.assertIsNone(rows["aps"]["cost"])
        self.assertIn("aps plan", rows["aps"]["refusal"])
        self.assertEqual(rows["sdc"]["cost"], self.answer("plan", network, "--capacity", 3, "--duplex")["cost"])
        self.assertIn("There is no nsdc row", self.hitless("compare", network, "--capacity", 1, code=3).stdout)
        table = self.hitless("compare", network, "--capacity", 3, "--schemes", "sdc", "--csv").stdout
        self.assertEqual([(bool(row["cost"]), bool(row["refusal"])) for row in csv.DictReader(io.StringIO(table))],
                         [(False, True), (True, False)])
        self.hitless("compare", network, "--duplex", "--schemes", "cdc", code=2)

    def test_each_signal_gets_the_delay_of_its_own_slowest_route(self):
        for scheme in ("sdc", "ldc"):
            self.hitless("plan", NSFNET, "--destinations", "Seattle", "--scheme", scheme, "-o", self.out)
            slowest: dict[tuple[int, int], float] = {}
            for row in self.rows("routes"):
                key = (row["group"], row["signal"])
                slowest[key] = max(slowest.get(key, 0), row["length"] / 200)
            signals = self.answer("simulate", self.out, "--join-us", 0)["signals"]
            decoders = [row for row in self.answer("export", self.out, "nodes", "--join-us", 0)["rows"]
                        if row["action"] == "decode"]
            self.assertEqual(len(signals), len(slowest))
            self.assertGreater(max(row["offset_ms"] for row in signals), 1)
            for row in signals:
                self.assertAlmostEqual(row["delay_ms"], slowest[row["group"], row["signal"]])
                self.assertAlmostEqual(row["offset_ms"], decoders[row["group"]]["offset_ms"][row["signal"]], places=5)

    def test_delays_are_shown_beside_those_of_1_plus_1_and_the_shortest_path(self):
        for scheme in ("sdc", "cpp"):
            self.hitless("plan", self.save("fan.json", fan()), "--scheme", scheme, "-o", self.out)
            demands = json.loads(self.hitless("verify", self.out, "--json").stdout)["analysis"]["demands"]
            signals = self.answer("simulate", self.out)["signals"]
            for row, shortest, pair in zip(demands, (1, 1.2), (5.2, 5), strict=True):
                self.assertAlmostEqual(row["shortest_delay_ms"], shortest)
                self.assertAlmostEqual(row["aps_delay_ms"], pair + 0.001)
                measured = max(one["delay_ms"] for one in signals if one["source"] == row["source"])
                self.assertAlmostEqual(row["signal_delay_ms"], measured)
