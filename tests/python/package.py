"""The package, against the program that HITLESS names. test_install runs this from the installed wheel."""
import html
import json
import os
import pickle
import signal
import subprocess
import tempfile
import threading
import time
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import hitless
import networkx
import numpy
import pandas

ROOT = Path(__file__).resolve().parents[2]
SMALL, NSFNET, ISLAND = (ROOT / "examples" / f"{name}.json" for name in ("two-sources", "nsfnet", "island"))


def command(*words, **options):
    for name, value in options.items():
        text = ",".join(value) if isinstance(value, list) else value
        words += ("--" + name.replace("_", "-"),) + (() if value is True else (text,))
    done = subprocess.run([os.environ["HITLESS"], "--json", *map(str, words)], capture_output=True, text=True)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)


def timeless(value):
    if isinstance(value, dict):
        return {key: timeless(item) for key, item in value.items() if key not in ("seconds", "notes")}
    return list(map(timeless, value)) if isinstance(value, list) else value


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.folder / "plan.json"
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", hitless.HitlessWarning)


class Commands(Case):
    def test_keywords_give_the_command_lines_plan(self):
        risks = self.folder / "risks.csv"
        risks.write_text("risk,from,to\nduct,S1,R\nduct,S2,D\n")
        cases = [{"scheme": scheme} for scheme in "aps sdc nsdc cdc ldc cpp pcycle sbpp".split()] + [
            {"protect": ["nodes", "pairs"]}, {"risks": risks}, {"capacity": 2}, {"cost": "hops"},
            {"duplex": True, "module": 2}, {"max_delay": 0.5, "us_per_km": 4}, {"max_group": 1},
            {"method": "two-step", "threads": 1, "memory_limit": "500M", "gap": 0, "exact": True, "strict": True},
            {"gravity": 20, "seed": 3, "unit": 2, "capacity": 41, "bidirectional": True, "destinations": ["D", "R"]}]
        network = hitless.load(SMALL)
        for options in cases:
            summary = command("plan", SMALL, output=self.file, **options)
            for source in (SMALL, network):
                with self.subTest(options=options, source=source):
                    plan = hitless.plan(source, **options)
                    self.assertEqual(plan.to_json(), self.file.read_text())
                    self.assertEqual(timeless(plan.summary), timeless(summary))
        for options in ({"risks": risks}, {"cost": "hops"}, {"capacity": 2}, {"length": "hops"}):
            loaded = hitless.load(SMALL, **options)
            self.assertEqual(hitless.plan(loaded).to_json(), hitless.plan(SMALL, **options).to_json())

    def test_results_are_the_command_lines(self):
        hitless.plan(SMALL).save(self.file)
        for name, source, options in [
                ("compare", SMALL, {"schemes": ["sdc", "cpp"], "by": "degree"}), ("bound", SMALL, {"max_cut": 3}),
                ("verify", self.file, {"cut_rate": 5, "repair_hours": 3}), ("verify", self.file, {"capacity": 0}),
                ("simulate", self.file, {"fail": "S1-D", "frames": 8, "explain": True}), ("simulate", self.file, {}),
                ("lp", ROOT / "examples/cover.mps", {})]:
            with self.subTest(name=name, options=options):
                result = getattr(hitless, name)(source, **options)
                self.assertEqual(timeless(result), timeless(command(name, source, **options)))

    def test_a_fault_makes_a_result_false(self):
        plan = hitless.plan(SMALL)
        self.assertTrue(hitless.verify(plan) and hitless.simulate(plan))
        self.assertFalse(hitless.simulate(plan, fail=[[0, 4]]))
        self.file.write_text(json.dumps({**plan.to_dict(), "cost": 14}))
        self.assertFalse(hitless.verify(self.file))
        self.assertRaises(hitless.InputError, hitless.load_plan(self.file).table, "links")

    def test_replan(self):
        old = hitless.plan(SMALL)
        old.save(self.file)
        new = hitless.replan(old, gravity=12, keep=True)
        command("replan", self.file, gravity=12, keep=True, output=self.folder / "new.json", changes=self.folder / "change")
        self.assertEqual(new.to_json(), (self.folder / "new.json").read_text())
        self.assertEqual(new.change, json.loads((self.folder / "change").read_text()))

    def test_a_plan_survives_its_file_and_pickle(self):
        plan = hitless.plan(pickle.loads(pickle.dumps(hitless.load(SMALL))))
        plan.save(self.file)
        for copy in (plan, hitless.load_plan(self.file), pickle.loads(pickle.dumps(plan))):
            self.assertEqual((copy.scheme, copy.cost, copy.lower_bound, copy.working_cost), ("sdc", 15, 15, 8))
            self.assertAlmostEqual(copy.saving, 2 / 17)
        self.assertNotIn("ending", hitless.load_plan(self.file).summary)

    def test_tables_and_pages(self):
        plan = hitless.plan(NSFNET, gravity=30)
        links = pandas.DataFrame(plan.table("links"))
        self.assertAlmostEqual((links.units * links.length).sum(), plan.cost, places=3)
        plan.export(self.folder / "links.csv", "links")
        self.assertEqual(list(pandas.read_csv(self.folder / "links.csv").units), list(links.units))
        plan.export(self.folder / "map.geojson")
        self.assertEqual(json.loads((self.folder / "map.geojson").read_text())["type"], "FeatureCollection")
        self.assertEqual(html.unescape(plan._repr_html_().split('srcdoc="')[1].split('"')[0]), hitless.report(plan))
        self.assertIn("sdc 2", hitless.report([plan, plan]))

    def test_it_is_typed(self):
        self.assertLessEqual({"py.typed", "_core.pyi"}, set(os.listdir(Path(hitless.__file__).parent)))


class Errors(Case):
    def test_bad_input_names_its_cause(self):
        network = hitless.load(SMALL)
        for options, cause in [
                ({"scheme": "xor"}, "xor"), ({"sceme": "sdc"}, "no option sceme"), ({"threads": "two"}, "threads cannot be"),
                ({"threads": 2 ** 40}, "threads"), ({"protect": "ducts"}, "ducts"), ({"capacity": -1}, "capacity"),
                ({"length": "hops"}, "give it to load"), ({"max_group": 0}, "`max_group`"), ({"method": 1}, "two-step"),
                ({"strict": "no"}, "strict"), ({"us_per_km": 4}, "needs max_delay"), ({"risks": 3}, "file name"),
                ({"progress": 3}, "function"), ({"cost": "euros"}, "give this cost to load")]:
            with self.subTest(options), self.assertRaisesRegex(hitless.InputError, cause):
                hitless.plan(network, **options)
        self.assertRaisesRegex(hitless.InputError, "missing.gml", hitless.load, "missing.gml")
        self.assertRaises(hitless.InputError, hitless.parse, b"\xff\x00")
        self.assertRaises(hitless.InputError, hitless.plan(network).save, self.folder / "no/plan.json")

    def test_refusals_have_their_details(self):
        with self.assertRaises(hitless.CapacityError) as caught:
            hitless.plan(SMALL, capacity=0)
        self.assertEqual(caught.exception.additions, command("plan", SMALL, capacity=0)["additions"])
        self.assertTrue(pickle.loads(pickle.dumps(caught.exception)).proved)
        with self.assertRaises(hitless.DelayError) as caught:
            hitless.plan(SMALL, max_delay=0.021)
        self.assertEqual([late["source"] for late in caught.exception.demands], ["S1"])

    def test_a_files_delay_limits_apply_only_if_asked_for(self):
        fields = json.loads(SMALL.read_text())
        fields["demands"][0]["max_delay_ms"] = 0.021
        network = hitless.parse(json.dumps(fields))
        self.assertEqual(hitless.plan(network).cost, 15)
        self.assertRaises(hitless.DelayError, hitless.plan, network, max_delay="file")

    def test_a_bridge_warns_or_is_refused(self):
        with self.assertWarnsRegex(hitless.HitlessWarning, "bridge.*`strict`") as caught:
            hitless.plan(ISLAND)
        self.assertEqual(caught.filename, __file__)
        self.assertRaises(hitless.UnprotectableError, hitless.plan, ISLAND, strict=True)


class Graphs(Case):
    def test_there_and_back(self):
        for path in (SMALL, NSFNET, ROOT / "examples/tutorial.xlsx"):
            network = hitless.load(path)
            back = hitless.from_networkx(network.to_networkx())
            self.assertEqual(back.nodes, network.nodes)
            self.assertCountEqual(back.demands, network.demands)
            self.assertCountEqual(*([({s.pop("a"), s.pop("b")}, s) for s in n.spans] for n in (back, network)))
            self.assertCountEqual(*([(risk["name"], len(risk["spans"])) for risk in n.risks] for n in (back, network)))

    def test_any_nodes_numbers_and_kinds_of_graph(self):
        graph = networkx.MultiGraph()
        graph.add_node(2, name="other", pos=numpy.array([1.0, 2.0]))
        graph.add_edges_from([(2, (0, "é"), {"weight": numpy.int64(3)}), (2, (0, "é"), {"weight": numpy.float32(4)})])
        plan = hitless.plan(hitless.from_networkx(graph, demands={(2, (0, "é")): numpy.int64(2)}, length="weight"))
        self.assertEqual((plan.cost, list(plan.to_networkx())), (14, ["2", "(0, 'é')"]))
        self.assertEqual(plan.to_networkx()["2"]["(0, 'é')"][1]["units"], 2)
        self.assertEqual(len(hitless.from_networkx(networkx.cycle_graph(4).to_directed(), gravity=5).spans), 4)
        for demands in ({(2, 9): 1}, {(2, (0, "é")): -1}, {2: 1}, [(2, (0, "é"), "1")]):
            self.assertRaises(hitless.InputError, hitless.from_networkx, graph, demands)
        self.assertRaises(hitless.InputError, hitless.from_networkx, networkx.Graph([(1, "1")]))


class Planners(Case):
    def test_circuits(self):
        planner = hitless.Planner(SMALL, capacity=3)
        change = planner.admit("S1", "D", id=7)
        self.assertEqual((change.circuit, planner.cost, 7 in planner), ("7", 15 + change.cost, True))
        self.assertCountEqual(planner.circuit(7).rides[0]["routes"], [[0], [2, 4]])
        self.assertRaises(hitless.CapacityError, planner.admit, "S1", "D", 9)
        for call, *words in [(planner.release, "8"), (planner.admit, "X", "D"), (planner.admit, "S1", "D", 1.5)]:
            self.assertRaises(hitless.InputError, call, *words)
        self.assertEqual(planner.circuits, ["7"])
        planner.release(7)
        planner.release_units("S2", "D")
        self.assertEqual(planner.expect({("S1", "D"): 2}), "solved")
        planner.replan({("S1", "D"): 2, ("S2", "D"): 2})
        self.assertEqual(planner.cost, 30)

    def test_threads_take_turns(self):
        planner = hitless.Planner(SMALL)
        with ThreadPoolExecutor(4) as pool:
            ids = list(pool.map(lambda _: planner.admit("S2", "D").circuit, range(100)))
        self.assertEqual((len(set(ids)), set(planner.circuits)), (100, set(ids)))
        self.assertTrue(hitless.verify(planner.plan()))


class LongRuns(Case):
    SEARCH = {"scheme": "cdc", "exact": True, "threads": 1}

    def setUp(self):
        super().setUp()
        self.network = hitless.from_networkx(networkx.random_regular_graph(6, 150, seed=1), gravity=20000)

    def test_ctrl_c_from_a_thread_that_runs_meanwhile(self):
        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        for call, options in ((hitless.plan, self.SEARCH), (hitless.Planner, self.SEARCH), (hitless.bound, {"threads": 1})):
            with self.subTest(call.__name__):
                timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
                self.addCleanup(timer.cancel)
                start = time.monotonic()
                with self.assertRaises(KeyboardInterrupt):
                    timer.start()
                    call(self.network, time_limit=60, **options)
                self.assertLess(time.monotonic() - start, 30)

    def test_the_callbacks_exception_ends_the_search(self):
        def enough(progress):
            raise LookupError(progress)

        with self.assertRaises(LookupError) as caught:
            hitless.plan(self.network, progress=enough, time_limit=60, **self.SEARCH)
        self.assertLess(caught.exception.args[0].seconds, 30)
