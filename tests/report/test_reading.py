"""What a planner reads off the page: units, routes, traffic, a crowded map and the chart."""
import json
import random

from page_case import EXAMPLES, NSFNET, PageCase
from test_shared import ladder

BOXES = """return [...document.querySelectorAll(arguments[0])].map(one => one.getBoundingClientRect())
    .map(box => [box.left, box.top, box.right, box.bottom])"""


def crowded():
    """A ring with chords, of which all but one node are in one corner of the map."""
    draw = random.Random(1)
    names = [f"Town {i}" for i in range(16)]
    places = [(draw.uniform(0, 6), draw.uniform(0, 6)) for _ in names[1:]] + [(100, 40)]
    return {"nodes": [{"name": name, "x": x, "y": y} for name, (x, y) in zip(names, places)],
            "spans": [{"a": name, "b": names[i - step], "length": 10} for i, name in enumerate(names) for step in (1, 2, 5)],
            "demands": [{"source": name, "destination": names[0], "units": 1} for name in names[1:]]}


class Reading(PageCase):
    def check_apart(self, selector, least):
        boxes = self.browser.execute_script(BOXES, selector)
        self.assertGreaterEqual(len(boxes), least)
        for i, a in enumerate(boxes):
            for b in boxes[:i]:
                self.assertFalse(a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3], (a, b))

    def test_costs_have_the_unit_of_their_network(self):
        priced = ladder()
        for span in priced["spans"]:
            span["price"] = 7
        for network, words, unit in ((NSFNET, [], "unit-km"), (NSFNET, ["--length", "hops"], "unit-hops"),
                                     (self.save("priced.json", priced), ["--cost", "price"], "price units")):
            self.hitless("plan", network, "--scheme", "aps", *words, "-o", self.out)
            self.show(self.out)
            self.assertIn(f"Cost, {unit}", self.find("#cards").text)
            self.assertEqual(self.find("#hops").is_displayed(), unit == "unit-hops")

    def test_a_comparison_is_in_prices_only_if_they_apply(self):
        network = ladder()
        for span in network["spans"]:
            span["price"] = 7
        for words, unit in (([], "unit-km"), (["--cost", "price"], "price units")):
            page = self.folder / f"{len(words)}.html"
            self.hitless("compare", self.save("priced.json", network), "--schemes", "sdc", *words, "-o", page)
            self.browser.get(page.as_uri())
            self.assertIn(f"Cost, {unit}", self.find("#comparison").text)

    def test_a_streams_route_lists_its_nodes(self):
        self.open(NSFNET, "aps", address="#destination=0&group=0")
        streams = json.loads(self.plans[0].read_text())["destinations"][0]["groups"][0]["streams"]
        self.assertEqual([row[1].count("→") for row in self.cells("#streams")], [len(one["spans"]) for one in streams])
        self.assertGreater(max(len(one["spans"]) for one in streams), 1)

    def test_free_slots_are_not_traffic(self):
        network = ladder()
        network["demands"] = [{"source": "a", "destination": "b", "units": 2}]
        self.hitless("plan", self.save("one-way.json", network), "--scheme", "cpp", "-o", self.out)
        self.show(self.out, address="#cut=0")
        self.assertIn("2 units · 2 free slots", self.find("#subtitle").text)
        self.assertIn("with 2 units and 2 free slots. Of those units, 2 can be", self.find("#outcome").text)
        self.assertEqual(self.browser.execute_script("""const plan = {...plans[0], demands: [[0, 1, 1]]};
            return trafficOn(plan, [[0, 1, 1]])"""), [0, 1])

    def test_marks_and_names_keep_apart_on_a_crowded_map(self):
        self.open(self.save("crowded.json", crowded()), "sdc", address="#destination=0")
        self.assertTrue(self.browser.find_elements("css selector", "#map .pin"))
        self.check_apart("#map .marks > g, #map .labels text", 8)

    def test_the_chart_puts_each_scheme_at_its_figures(self):
        page = self.folder / "schemes.html"
        name = "</script><b>two</b>"
        network = self.save("named.json", {**json.loads((EXAMPLES / "two-sources.json").read_text()), "name": name})
        rows = [row for row in self.answer("compare", network, "-o", page)["schemes"] if row["scheme"] != "bound"]
        self.browser.get(page.as_uri())
        self.assertEqual(self.find("#title").text, name)
        self.assertEqual([row[0] for row in self.cells("#comparison")], [row["scheme"] for row in rows])
        self.check_apart("#chart text.main", 4)
        for plot, field in (("stop", "outage_ms"), ("delay", "max_signal_delay_ms")):
            labels = self.browser.find_elements("css selector", f"[data-plot={plot}] .main")
            self.assertCountEqual(", ".join(label.text for label in labels).split(", "), [row["scheme"] for row in rows])
            boxes = self.browser.execute_script(BOXES, f"[data-plot={plot}] .dot")
            for axis, values in enumerate(([row[field] for row in rows], [-row["saving"] for row in rows])):
                places = [box[axis] + box[axis + 2] for box in boxes]
                for place, value in zip(places, values, strict=True):
                    self.assertAlmostEqual((place - min(places)) / (max(places) - min(places)) * (max(values) - min(values)),
                                           value - min(values), delta=0.01 * (max(values) - min(values)))
