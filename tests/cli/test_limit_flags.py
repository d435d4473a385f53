"""How the flags for prices and limits reach a plan, and how they are refused."""
import json

from support import Case


class LimitFlags(Case):
    def setUp(self):
        super().setUp()
        self.links = self.folder / "links.csv"
        self.links.write_text("from,to,km,Capacity (Gbit/s),Lease\nA,B,100,450,7\nB,C,100,450,2\nC,A,100,990,3\n")
        demands = self.folder / "demands.csv"
        demands.write_text("from,to,Gbit/s,Max delay (us)\nA,B,200,1500\n")
        self.input = (self.links, "--demands", demands, "--unit", 100)

    def planned(self, *flags):
        self.hitless("plan", *self.input, *flags, "-o", self.out)
        return json.loads(self.out.read_text())

    def test_a_files_limits_are_kept_but_do_not_apply(self):
        plan = self.planned()
        self.assertEqual((plan["version"], plan["cost"], plan.get("limits")), (1, 600, None))
        self.assertEqual([span["capacity"] for span in plan["network"]["spans"]], [4, 4, 9])
        self.assertEqual(plan["network"]["demands"][0]["max_delay_ms"], 1.5)

    def test_each_flag_reaches_the_plan(self):
        plan = self.planned("--capacity", 399, "--duplex", "--module", 3, "--cost", "lease")
        self.assertEqual(plan["limits"], {"capacity": True, "duplex": True, "module": 3})
        self.assertEqual([(span["capacity"], span["price"]) for span in plan["network"]["spans"]], [(3, 7), (3, 2), (3, 3)])
        self.assertEqual(plan["cost"], 2 * 3 * (7 + 2 + 3))
        self.assertEqual(self.planned("--max-delay", "file")["limits"], {"demand_delays": True})
        self.assertEqual(self.planned("--max-delay", 9, "--us-per-km", 4)["limits"], {"max_delay_ms": 9, "us_per_km": 4})

    def replan(self, gbits, microseconds, unit=100):
        demands = self.folder / "next.csv"
        demands.write_text(f"from,to,Gbit/s,Max delay (us)\nA,B,{gbits},{microseconds}\n")
        return "replan", self.out, "--demands", demands, "--unit", unit, "-o", self.folder / "next.json"

    def replanned(self, *traffic):
        self.hitless(*self.replan(*traffic))
        self.hitless("verify", self.folder / "next.json")
        return json.loads((self.folder / "next.json").read_text())["network"]

    def test_a_replan_keeps_new_delay_limits_and_rescaled_capacities(self):
        for flags in ((), ("--capacity", "file"), ("--max-delay", "file")):
            self.planned(*flags)
            network = self.replanned(400, 1200, 50)
            self.assertEqual([span["capacity"] for span in network["spans"]], [8, 8, 18])
            self.assertEqual(network["demands"][0]["max_delay_ms"], 1.2)

    def test_a_replan_is_held_to_them(self):
        self.planned("--capacity", "file", "--max-delay", "file")
        self.assertEqual(self.answer(*self.replan(200, 900), code=3)["refused"], "delay")
        self.assertEqual(self.answer(*self.replan(500, 1500), code=3)["refused"], "capacity")
        self.assertEqual(self.answer(*self.replan(600, 1500, 200), code=3)["refused"], "capacity")
        self.assertIn("--keep and --changes are not for", self.hitless(*self.replan(200, 1200), "--keep", code=2).stderr)

    def test_a_replan_drops_the_delay_limits_with_their_demands(self):
        self.planned("--max-delay", "file")
        self.hitless("replan", self.out, "--gravity", 6, "-o", self.folder / "next.json")
        self.assertNotIn("max_delay_ms", (self.folder / "next.json").read_text())

    def test_refusals_name_flags(self):
        for flags, words in ((("--module", 0), "--module must be"), (("--capacity", "lots"), "expected file or a number"),
                             (("--max-delay", "file"), "--max-delay file is asked for"),
                             (("--us-per-km", 4), "requires --max-delay"), (("--cost", "rent"), "--cost can be hops"),
                             (("--scheme", "nsdc", "--duplex"), "nsdc cannot take --duplex:")):
            self.assertIn(words, self.hitless("plan", self.links, "--gravity", 6, *flags, code=2).stderr)
