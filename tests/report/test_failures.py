"""Risks, failed nodes and exposed traffic in the report."""
import json

from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from page_case import EXAMPLES, NSFNET, PageCase, chain_plan, stream

SCHEMES = "aps", "sdc", "nsdc", "cdc", "ldc"


def network(spans, demands, risks):
    """Nodes have one letter. Spans and demands are their ends and a number."""
    return {"nodes": [{"name": name} for name in sorted({name for ends, _ in spans for name in ends})],
            "spans": [{"a": a, "b": b, "length": length} for (a, b), length in spans],
            "demands": [{"source": a, "destination": b, "units": units} for (a, b), units in demands], "risks": risks}


def town(duct="street"):
    """Both cheap routes from s share a duct and the node m. Another duct holds both spans of x."""
    spans = [("sm", 1), ("sm", 2), ("mt", 1), ("mt", 2), ("st", 30), ("xt", 1), ("xt", 2)]
    return network(spans, [("st", 5), ("mt", 3), ("xt", 2)],
                   [{"name": duct, "spans": [0, 1]}, {"name": "gate", "spans": [5, 6]}])


def three_ways():
    """Any two of the three ways out of s share a duct."""
    return network([(ends, 10) for ends in ("sa", "sb", "sc", "at", "bt", "ct")], [("st", 4)],
                   [{"name": f"duct {i}", "spans": [i, (i + 1) % 3]} for i in range(3)])


class Failures(PageCase):
    def plan(self, name, content, *words):
        path = self.folder / f"{name}.json"
        self.hitless("plan", self.save("network.json", content), *words, "-o", path)
        return path

    def text(self, selector):
        return "".join(found.text for found in self.browser.find_elements("css selector", selector))

    def harms(self):
        return [line.text.split(":")[0] for line in self.browser.find_elements("css selector", "#outcome p")]

    def table(self, title):
        self.browser.find_element("xpath", f"//*[@id='tabs']/button[.='{title}']").click()
        return self.cells("#details")

    def test_an_unprotected_duct_is_announced_and_loses_connected_traffic(self):
        self.show(self.plan("bare", town(), "--scheme", "aps"))
        self.assertIn("Protected against the loss of any one span.", self.text("#promise"))
        self.assertIn("2 shared risks that this plan does not protect", self.text("#unprotected"))
        self.click_span(1)
        self.assertIn("Every one is recovered", self.text("#outcome"))
        self.find("#shared button").send_keys(Keys.ENTER)
        self.assertEqual(self.harms(), ["5 units lost though still connected"])
        self.assertIn("s → t. The plan does not claim this failure: --protect risks", self.text("#lost"))
        self.assertEqual(self.cells("#signals"), [["a", "s", "✕ lost"]])
        self.assertEqual([[row[0], *row[2:]] for row in self.table("Risks")],
                         [["street", "0", "0", "5"], ["gate", "0", "2", "0"]])
        self.assertEqual([row[-1] for row in self.table("Spans")], ["street", "street", "", "", "", "gate", "gate"])

    def test_a_protected_duct_is_survived_or_exposes_what_it_cuts_off(self):
        self.show(self.plan("safe", town(), "--protect", "risks"), address="#risk=0")
        self.assertIn("any one of the 2 shared risks", self.text("#promise"))
        self.assertEqual(self.text("#unprotected"), "")
        self.assertIn("Exposed traffic\n20.0%", self.text("#cards"))
        self.assertIn("Every one is recovered", self.text("#outcome"))
        Select(self.find("#risk")).select_by_visible_text("gate (2 spans)")
        self.browser.refresh()
        self.assertEqual(self.harms(), ["2 units exposed"])
        self.assertIn(["x", "✕ cut off"], [row[1:] for row in self.cells("#signals")])
        self.assertEqual(self.table("Exposed"), [["Risk gate", "2", "20.0%"]])

    def test_a_click_fails_a_node(self):
        self.show(self.plan("bare", town(), "--scheme", "aps"), self.plan("safe", town(), "--protect", "nodes"))
        self.click('[data-node="0"]')
        self.assertEqual(self.harms(), ["5 units lost though still connected", "3 units down with their own node"])
        self.assertIn("--protect nodes", self.text("#lost"))
        Select(self.find("#plan")).select_by_visible_text("safe")
        self.assertEqual(self.harms(), ["3 units down with their own node"])
        self.click_span(4, shift=True)
        self.assertEqual(self.harms(), ["5 units exposed", "3 units down with their own node"])
        self.find("#mend").click()
        self.assertEqual((self.harms(), self.find("#node").get_property("value")), ([], "-1"))

    def test_plans_that_differ_in_protection_have_their_own_baselines_and_risks(self):
        other = {**town(), "risks": town()["risks"][1:]}
        self.show(self.plan("bare", town()), self.plan("safe", town(), "--protect", "risks"),
                  self.plan("other", other, "--protect", "risks"), address="#plan=1&risk=1")
        self.assertEqual([row[5:7] for row in self.cells("#comparison")],
                         [["spans", "45"], ["spans, 2 risks", "175"], ["spans, 1 risk", "45"]])
        self.assertIn("not like for like", self.text("#comparison"))
        self.assertIn("Cost in bare (protects spans), unit-", self.text("#details"))
        Select(self.find("#plan")).select_by_visible_text("other")
        self.assertIn("Risk gate", self.text("#outcome"))
        self.assertIn("risk=0", self.browser.current_url)

    def test_three_routes_are_drawn_under_every_scheme(self):
        self.show(*(self.plan(scheme, three_ways(), "--scheme", scheme, "--protect", "risks") for scheme in SCHEMES),
                  address="#risk=0")
        for scheme in SCHEMES:
            Select(self.find("#plan")).select_by_visible_text(scheme)
            self.assertIn("Every one is recovered", self.text("#outcome"))
            self.assertEqual(len(self.browser.find_elements("css selector", ".overlay .cross.halo")), 2)
            self.assertTrue(self.browser.find_elements("css selector", ".stream:not(.dead)"))
            if scheme != "ldc":
                self.assertIn("sends the signal on 3 routes", self.text("#code"))

    def test_copies_that_meet_and_part_are_explained(self):
        streams = [stream(0, [span], [0]) for span in range(3)]
        streams += [stream(1, [span], merges=[0, 1, 2]) for span in range(3, 6)]
        plan = {**chain_plan([3, 3], 1, streams), "scheme": "sdc", "protect": ["spans", "pairs"]}
        self.show(self.save("copies.json", plan), address="#cut=0,3")
        self.assertIn("Copies meet at n1, where one is kept. It is copied again at n1. "
                      "The destination needs any one of S3, S4, S5.", self.text("#code"))
        self.assertEqual(self.cells("#streams")[4][2:], ["S0 or S1 or S2", "a"])
        self.assertEqual(self.cells("#signals")[0][2], "S4")
        self.assertTrue(self.find("#copy-key").is_displayed())

    def test_a_leg_of_traffic_that_is_cut_off_is_not_also_lost(self):
        spans = [("ab", 1), ("ab", 1), ("ab", 9), ("bc", 1), ("cd", 1), ("cd", 1), ("cd", 9)]
        self.show(self.plan("chain", network(spans, [("ad", 4)], []), "--scheme", "aps"))
        for cut, harm in (("0,1,3", "4 units exposed"), ("0,1,4,5", "4 units lost though still connected")):
            self.browser.execute_script("location.hash = arguments[0]; followAddress()", f"#cut={cut}")
            self.assertEqual(self.harms(), [harm])

    def test_the_page_agrees_with_the_library_on_every_claimed_failure(self):
        content = json.loads(NSFNET.read_text())
        names = [node["name"] for node in content["nodes"]]
        content["risks"] = [{"name": f"r{i}", "spans": [i, i + 1, i + 2], "nodes": [names[i]] * (i % 2)} for i in range(12)]
        words = "--scheme", "ldc", "--protect", "risks,nodes", "--destinations", ",".join(names[:2])
        self.show(self.plan("all", content, *words))
        rows = self.browser.execute_script("""const [plan] = plans;
            return ['risks', 'nodes'].flatMap(kind => plan[kind].map((_, item) => {
              const failure = failureOf(kind, item);
              const known = plan.exposures.find(one => String(one[kind]) === String(item)) || {units: 0};
              const lost = hitsOf(plan, cutOf(plan, failure)).filter(hit => hit.lost > 0).length;
              return [lost, unitsOf(splitDemands(plan, failure).exposed), known.units];
            }))""")
        self.assertEqual(rows, [[0, units, units] for _, _, units in rows])
        self.assertTrue(any(units for _, _, units in rows))

    def test_cycles_promise_nothing_for_a_node(self):
        self.open(EXAMPLES / "island.json", "pcycle", address="#node=1")
        self.assertIn("Cycles promise nothing", self.text("#outcome"))
        self.assertNotIn("goes round", self.text("#outcome"))

    def test_a_risks_name_stays_text(self):
        name = '</script><img src=x onerror="document.title=1"> /* SCRIPT */ \\'
        self.show(self.plan("odd", town(name)), address="#cut=0")
        self.assertEqual(self.text("#shared button"), name)
        self.find("#shared button").click()
        self.assertIn(name, self.text("#outcome"))
        self.assertEqual(self.table("Risks")[0][0], name)
        self.assertEqual(self.browser.find_elements("css selector", "img, [src], [href]"), [])
