"""simulate and export, on plans of linear codes."""
import json

from linear_plans import chain_plan, stream
from support import Case


class LinearOperations(Case):
    def parity_plan(self):
        return self.save("parity.json", chain_plan([3], 2, [
            stream(0, [0], [0], weights=[1]), stream(0, [1], [1], weights=[1]), stream(0, [2], [0, 1], weights=[1, 2])]))

    def test_explain_shows_the_weighted_sums(self):
        words = "simulate", self.parity_plan(), "--fail", 1, "--explain"
        self.assertIn("signal 1 from n0 = 142 * stream 0 + 142 * stream 2", self.hitless(*words).stdout)
        recovery, = self.answer(*words)["cuts"][0]["recoveries"]
        self.assertEqual((recovery["stream_weights"], recovery["signal_weights"]), ([[1], [], [1, 2]], [[1], [142, 142]]))

    def test_the_nodes_table_gives_the_weights(self):
        rows = self.answer("export", self.parity_plan(), "nodes")["rows"]
        self.assertEqual([(row["action"], row["weights"], row["coefficients"]) for row in rows],
                         [("send", [1], [1]), ("send", [1], [1]), ("sum", [1, 2], [1, 2]), ("decode", [], [])])

    def test_a_wrong_weight_loses_frames(self):
        streams = [stream(0, [span], [0, 1], weights=[1, weight]) for span, weight in enumerate((1, 2, 3))]
        self.assertEqual(self.answer("simulate", self.save("right.json", chain_plan([3], 2, streams)))["lost"], 0)
        streams[2]["weights"] = [1, 2]
        found = self.answer("simulate", self.save("wrong.json", chain_plan([3], 2, streams)), code=1)
        self.assertEqual([(cut["lost"] > 0, cut["wrong"]) for cut in found["cuts"]], [(True, 0), (False, 0), (False, 0)])

    def test_weights_that_cancel_while_a_cut_has_hit_only_some_streams_lose_frames(self):
        """Streams 0 and 1 share span 2. The slower loses a frame that the other has delivered, and 1 + 2 + 3 is 0."""
        streams = [stream(0, spans, [0], weights=[1]) for spans in ([0, 2], [1, 2], [0, 3], [1, 3])]
        streams += [stream(2, [span], merges=[0, 1, 2, 3], weights=[1, 4, 2, 3]) for span in (4, 5)]
        plan = chain_plan([2, 2, 2], 1, streams)
        plan["network"]["spans"][1]["length"] += 100
        for part in (plan, *plan["destinations"]):
            part["cost"] += 200
        found = self.answer("simulate", self.save("cancelling.json", plan), "--fail", 2, code=1)
        self.assertEqual((found["faults"], found["lost"] > 0), ([], True))

    def test_a_few_routes_cover_the_spans_of_very_many(self):
        for links, paths, listed in ((3, 8, 8), (30, 2**30, 2), (80, 10**15, 2)):
            streams = [stream(0, [side], [0]) for side in (0, 1)]
            streams += [stream(i, [2 * i + side], merges=[2 * i - 2, 2 * i - 1]) for i in range(1, links) for side in (0, 1)]
            plan = self.save("ladder.json", chain_plan([2] * links, 1, streams))
            rows = self.answer("export", plan, "routes")["rows"]
            self.assertEqual([row["paths"] for row in rows], [paths] * listed)
            self.assertEqual(len({json.dumps(row["spans"]) for row in rows}), listed)
            self.assertEqual({span for row in rows for span in row["spans"]}, set(range(2 * links)))
            self.assertEqual(self.answer("simulate", plan, "--frames", 4)["lost"], 0)
