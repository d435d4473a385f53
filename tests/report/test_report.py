"""The report, in a browser."""
import json

from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from page_case import EXAMPLES, NSFNET, PageCase, chain_plan, stream


def neck():
    """Two sources behind a cut of two spans, where the best coherent group copies a stream."""
    spans = [("A", "B", 1), ("A", "X", 1), ("B", "X", 1), ("A", "Y", 1), ("B", "Y", 1), ("X", "P", 1), ("Y", "Q", 1),
             ("P", "D", 20), ("Q", "D", 20), ("P", "M", 1), ("Q", "M", 1), ("M", "D", 20)]
    return {"nodes": [{"name": name} for name in "ABXYPQMD"], "spans": [{"a": a, "b": b, "length": n} for a, b, n in spans],
            "demands": [{"source": source, "destination": "D", "units": 2} for source in "AB"]}


class Report(PageCase):
    def library(self, *spans, code=0):
        return self.answer("simulate", self.plans[0], "--fail", ",".join(map(str, spans)), "--explain", code=code)["cuts"][0]

    def check_shown(self, cut):
        """The group on the page is one that the cut hits, and is recovered as the library does it."""
        shown = Select(self.find("#destination")).first_selected_option.text, int(self.find("#group").get_property("value"))
        recovery, = (one for one in cut["recoveries"] if (one["destination"], one["group"]) == shown)
        self.assertEqual([row[2] for row in self.cells("#signals")],
                         [" ⊕ ".join(f"S{stream}" for stream in streams) or "✕ lost" for streams in recovery["signals"]])
        self.assertEqual([row[3] for row in self.cells("#streams")],
                         [" ⊕ ".join(chr(97 + signal) for signal in held) or "✕ dead" for held in recovery["streams"]])
        self.assertTrue(self.browser.find_elements("css selector", ".stream.dead"))
        self.assertIn(f"hits {len(cut['recoveries'])} group", self.find("#outcome").text)

    def test_clicking_a_span_shows_the_librarys_recovery(self):
        self.open(NSFNET, "nsdc")
        for span in (0, 7, 13):
            self.click_span(span)
            cut = self.library(span)
            self.assertIn("Every one is recovered", self.find("#outcome").text)
            for _ in range(4):
                self.check_shown(cut)
                self.find("#next").click()
        self.click_span(0, shift=True)
        cut = self.library(13, 0, code=1)
        self.check_shown(cut)
        self.assertIn(f"{cut['units_lost']:,} units lost though still connected", self.find("#lost").text)
        self.assertIn("--protect pairs", self.find("#lost").text)
        self.find("#mend").click()
        self.assertEqual(self.browser.find_elements("css selector", ".stream.dead"), [])

    def test_every_group_agrees_with_the_library_under_one_cut_and_two(self):
        for network, scheme in ((NSFNET, "nsdc"), (self.save("neck.json", neck()), "cdc"), (NSFNET, "ldc")):
            self.open(network, scheme)
            words = [word for a in range(12) for b in range(a + 1) for word in ("--fail", f"{a},{b}")]
            cuts = self.answer("simulate", self.plans[0], *words, "--explain", "--frames", 4, code=1)["cuts"]
            shown = self.browser.execute_script("""return arguments[0].map(cut => hitsOf(plans[0], cut)
                .sort((a, b) => a.destination - b.destination || a.group - b.group)
                .map(hit => Object.values(recover(plans[0].destinations[hit.destination].groups[hit.group], cut))))""",
                                                [cut["spans"] for cut in cuts])
            keys = "streams", "signals", "stream_weights", "signal_weights"
            expected = [[[one[key] for key in keys if key in one] for one in cut["recoveries"]] for cut in cuts]
            self.assertTrue(shown == expected)

    def test_a_group_of_16_is_drawn_by_link_and_one_signal_can_be_traced(self):
        streams = [stream(0, [signal // 4], [signal], weights=[1]) for signal in range(16)]
        streams += [stream(0, [4], [*range(k, 16, 4)], weights=[1, 2, 3, 4]) for k in range(4)]
        streams += [stream(0, [5], [*range(16)], weights=[*range(1, 17)])]
        page = self.folder / "large.html"
        self.hitless("report", self.save("large.json", chain_plan([6], 16, streams)), "-o", page)
        self.browser.get(page.as_uri() + "#destination=0&cut=1")
        self.assertEqual(len(self.browser.find_elements("css selector", "#map .stream")), 6)
        self.assertIn("a–p", self.find("#map").text)
        self.assertFalse(self.find("#stream-list").get_property("open"))
        self.find("#trace-4").click()
        self.assertEqual([row[0] for row in self.cells("#streams")], ["S4", "S16", "S20"])
        self.assertEqual(self.cells("#signals")[4][2], "142·S0 + 143·S8 + 2·S12 + 142·S16")
        self.assertEqual(self.find("#streams tr:last-child td:last-child").text, "16 signals")
        self.browser.refresh()
        self.assertEqual(len(self.browser.find_elements("css selector", "#map .stream")), 3)
        self.find("#trace-4").click()
        self.assertEqual(len(self.cells("#streams")), 21)

    def test_the_keyboard_cuts_and_mends(self):
        self.open(NSFNET, "sdc")
        self.find("#map").send_keys(Keys.ARROW_LEFT, Keys.ARROW_LEFT, Keys.ENTER)
        self.check_shown(self.library(self.find("#span").get_property("value")))
        self.find("#map").send_keys(Keys.ESCAPE)
        self.assertIn("Click a span", self.find("#outcome").text)

    def test_a_bridge_is_marked_and_its_cut_exposes_its_traffic(self):
        self.open(EXAMPLES / "island.json", "sdc", address="#cut=6&group=x&destination=99")
        self.assertEqual(len(self.browser.find_elements("css selector", ".span.bridge")), 1)
        self.assertRegex(self.find("#exposed").text, "^7 units exposed.*Nothing can protect a bridge")
        self.assertIn("Exposed traffic\n35.0%\n7 units can be cut off, by 1 bridge", self.find("#cards").text)
        self.assertIn("laid out", self.find("#placing").text)

    def test_plans_stand_side_by_side_and_tables_sort_and_filter(self):
        self.open(NSFNET, "sdc", "aps", "pcycle")
        costs = [json.loads(path.read_text())["cost"] for path in self.plans]
        self.assertEqual([row[3] for row in self.cells("#comparison")], [f"{cost:,}" for cost in costs])
        self.assertEqual(len(self.browser.find_elements("css selector", "#chart .dot")), 6)
        self.find("#details th:nth-child(3) button").click()
        sorted_costs = [int(row[2].replace(",", "")) for row in self.cells("#details")]
        self.assertEqual((len(sorted_costs), sorted_costs), (14, sorted(sorted_costs, reverse=True)))
        self.find("#filter").send_keys("seat")
        self.assertEqual([row[0] for row in self.cells("#details")], ["Seattle"])
        Select(self.find("#plan")).select_by_visible_text("pcycle")
        self.click_span(0)
        self.assertIn("goes round by", self.find("#outcome").text)

    def test_names_stay_text_and_nothing_is_fetched(self):
        name = '</script><!--<img src=x onerror="document.title=1"> /* SCRIPT */ \\'
        network = json.loads((EXAMPLES / "two-sources.json").read_text().replace('"S1"', json.dumps(name)))
        self.open(self.save("odd.json", {**network, "name": name}), "sdc", address="#destination=0")
        self.assertEqual(self.find("#title").text, name)
        self.assertIn(name, [row[1] for row in self.cells("#signals")])
        self.assertEqual(self.browser.find_elements("css selector", "img, [src], [href]"), [])

    def test_a_link_that_names_no_destination_clears_it(self):
        self.open(EXAMPLES / "island.json", "sdc", address="#destination=0")
        self.browser.execute_script("location.hash = '#plan=0&destination=-1&group=-1&cut='; followAddress()")
        self.assertIn("destination=-1", self.browser.current_url)

    def test_a_plan_with_no_traffic_opens(self):
        self.open(self.save("idle.json", {"nodes": [{"name": "A"}], "spans": []}), "sdc")
        self.assertIn("1 node", self.find("#subtitle").text)

    def test_text_has_contrast_in_light_and_dark(self):
        def lightness(colour):
            channels = [int(colour[i:i + 2], 16) / 255 for i in (1, 3, 5)]
            return 0.05 + sum(w * ((c + 0.055) / 1.055) ** 2.4 for w, c in zip((0.2126, 0.7152, 0.0722), channels))

        self.open(NSFNET, "sdc")
        panels = set()
        for _ in range(2):
            panel, *inks = (self.browser.execute_script(
                "return getComputedStyle(document.body).getPropertyValue(arguments[0]).trim()", "--" + name)
                for name in ("panel", "ink", "quiet", "accent", "alarm"))
            for ink in inks:
                darker, lighter = sorted((lightness(ink), lightness(panel)))
                self.assertGreater(lighter / darker, 4.5)
            panels.add(panel)
            self.find("#theme").click()
        self.assertEqual(len(panels), 2)
