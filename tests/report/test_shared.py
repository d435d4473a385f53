"""Coded path protection and shared backups, in the report and the exports."""
import json
from collections import Counter

from page_case import PageCase
from test_failures import network, three_ways


def ladder():
    """Three rungs, of which two have traffic, and a bridge to z."""
    spans = [("ab", 10), ("cd", 10), ("ef", 11), ("ae", 1), ("ce", 1), ("bf", 1), ("df", 1), ("bz", 5)]
    return network(spans, [("ab", 2), ("ba", 2), ("cd", 2), ("dc", 2), ("bz", 1)], [])


class Shared(PageCase):
    def plan(self, scheme, content=None, *words):
        path = self.folder / f"{scheme}.json"
        self.hitless("plan", self.save("network.json", content or ladder()), "--scheme", scheme, *words, "-o", path)
        if scheme == "sbpp" and content is None:
            # Other plans cost as little, so the one that the tests describe is put in.
            backups = {"a": (0, [3, 2, 5]), "b": (0, [5, 2, 3]), "c": (1, [4, 2, 6]), "d": (1, [6, 2, 4])}
            routes = [{"from": end, "spans": [rung], "backup": backup, "units": 2}
                      for end, (rung, backup) in backups.items()]
            path.write_text(json.dumps({**json.loads(path.read_text()), "routes": routes}))
        return path

    def rows(self, plan, what):
        return self.answer("export", plan, what)["rows"]

    def test_a_tree_recovers_one_cut_and_not_two(self):
        self.show(self.plan("cpp"), address="#cut=0")
        fates = {frozenset(ends[0] + ends[-1]): fate for _, ends, fate in self.cells("#connections")}
        self.assertEqual(fates, {frozenset("ab"): "the tree", frozenset("cd"): "its route"})
        self.assertEqual(len(self.cells("#sums")), 2)
        for _, needs, gets in self.cells("#sums"):
            self.assertEqual(gets.split(" = ")[1], needs)
        self.assertIn("with 4 units. Of those units, 4 can be recovered", self.find("#outcome").text)
        self.click_span(1, shift=True)
        self.assertTrue(self.find("#lost").text.startswith("8 units lost though still connected"))
        self.click_span(7)
        self.assertIn("1 unit exposed", self.find("#outcome").text)

    def test_backups_share_spare_capacity(self):
        plan = self.plan("sbpp")
        self.show(plan, address="#cut=0")
        worst = self.answer("verify", plan)["analysis"]["recovery_ms"]["backup_worst"]
        self.assertIn(f"{worst:.3g} ms", self.find("#cards").text)
        self.assertEqual(sorted([route.split(": ")[1], *rest] for route, *rest in self.cells("#moves")),
                         [[ends, "2", f"moves in {worst:.3g}\xa0ms"] for ends in ("a → b", "b → a")])
        self.assertIn(["e → f", "2", "2"], self.cells("#spare"))
        self.find("#moves button").click()
        self.assertEqual([row[2] for row in self.cells("#paths")], ["✕ cut", "13"])
        self.click_span(1, shift=True)
        self.assertIn(["2", "✕ 4"], [row[1:] for row in self.cells("#spare")])
        self.assertTrue(self.find("#lost").text.startswith("4 units lost"))

    def test_the_duties_load_the_links_as_planned(self):
        for scheme, spare in ("cpp", ("xor", "copy")), ("sbpp", ()):
            plan = self.plan(scheme)
            sent = Counter()
            for row in self.rows(plan, "nodes"):
                if row["out_span"] is not None and row["action"] not in ("switch", "connect"):
                    sent[row["node"], row["out_span"], row["action"] in spare] += row["copies"]
            for link in self.rows(plan, "links"):
                self.assertEqual(link["working_units"], sent[link["from"], link["span"], False])
                self.assertEqual(link["spare_units"],
                                 sent[link["from"], link["span"], True] if spare else 2 * (2 <= link["span"] < 7))
            ways = [(row["kind"], "".join(row["nodes"])) for row in self.rows(plan, "routes") if row["source"] == "d"]
            self.assertEqual(ways, [("working", "dc"), ("tree" if spare else "backup", "dfec")])

    def test_following_the_duties_recovers_each_cut_connection(self):
        rows = [row for row in self.rows(self.plan("cpp"), "nodes") if row["stream"] is not None]
        rows.sort(key=lambda row: row["stream"])
        for cut in 0, 1:
            streams, recovered = {}, []
            for row in rows:
                held = set(row["carries"] if row["action"] == "mix" and row["in_spans"] != [cut] else row["signals"])
                for stream in row["in_streams"]:
                    held ^= streams[stream]
                streams[row["stream"]] = held
                if row["action"] == "recover" and held == set(row["carries"]):
                    recovered.append(row["node"])
            self.assertEqual(sorted(recovered), list(("ab", "cd")[cut]))

    def test_groups_beside_trees_and_backups(self):
        content = three_ways()
        content["demands"].append({"source": "a", "destination": "t", "units": 1})
        for scheme in "cpp", "sbpp":
            plan = self.plan(scheme, content, "--protect", "risks")
            self.assertTrue(json.loads(plan.read_text())["destinations"])
            self.assertEqual({row["kind"] for row in self.rows(plan, "routes") if row["source"] == "s"}, {"coded"})
            self.show(plan, address="#risk=0")
            self.assertIn("1+1 group", self.find("#outcome").text)
            self.assertEqual(self.find("#outcome").get_attribute("class"), "")
