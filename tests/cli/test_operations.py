"""verify's analysis, simulate and export."""
import csv
import json
import zipfile
from collections import Counter
from xml.etree import ElementTree

from support import EXAMPLES, NSFNET, Case


class Operations(Case):
    def plan(self, network, *options):
        self.hitless("plan", network, *options, "-o", self.out)
        return json.loads(self.out.read_text())

    def rows(self, what):
        return self.answer("export", self.out, what)["rows"]

    def test_verify_analyses_under_the_given_assumptions_and_says_what_is_guaranteed(self):
        self.plan(EXAMPLES / "island.json")
        text = self.hitless("verify", self.out, "--by", "bridge").stdout
        self.assertIn("single span failures only", text)
        self.assertIn(["Harbour-Landing", "6", "7"], [line.split() for line in text.splitlines()])
        slow, fast = (self.answer("verify", self.out, "--join-us", 0, "--us-per-km", pace)["analysis"] for pace in (10, 5))
        self.assertAlmostEqual(slow["demands"][0]["delay_ms"], 2 * fast["demands"][0]["delay_ms"])
        self.assertEqual(self.answer("verify", self.out, "--cut-rate", 0)["analysis"]["unavailability"], 0)
        self.assertIn("--cut-rate", self.hitless("verify", self.out, "--cut-rate", -1, code=2).stderr)

    def test_simulate_exits_1_just_when_a_frame_is_lost_or_the_plan_is_broken(self):
        plan = self.plan(NSFNET, "--scheme", "nsdc")
        found = self.answer("simulate", self.out)
        self.assertEqual((found["lost"], found["wrong"], len(found["cuts"])), (0, 0, 21))
        self.assertTrue(all(cut["destroyed"] > 0 for cut in found["cuts"]))
        at_seattle = [str(i) for i, span in enumerate(plan["network"]["spans"]) if "Seattle" in span.values()]
        one, all_ = self.answer("simulate", self.out, "--fail", "Palo Alto-Seattle", "--fail", ",".join(at_seattle),
                                code=1)["cuts"]
        self.assertEqual((one["lost"], all_["wrong"]), (0, 0))
        self.assertGreater(all_["lost"], 0)
        self.assertIn("= stream", self.hitless("simulate", self.out, "--fail", "0", "--explain").stdout)
        for words in (["--fail", "21"], ["--fail", "Seattle-Nowhere"], ["--fail", ""], ["--frames", "1"]):
            self.assertIn(words[0], self.hitless("simulate", self.out, *words, code=2).stderr)
        plan["destinations"][0]["groups"][0]["streams"][0]["spans"] = [99]
        self.assertIn("no span 99", self.hitless("simulate", self.save("broken.json", plan), code=1).stdout)

    def test_links_add_up_to_the_cost_and_to_what_the_nodes_send(self):
        plan = self.plan(EXAMPLES / "island.json", "--scheme", "cdc")
        links, sent = self.rows("links"), Counter()
        self.assertEqual(sum(row["cost"] for row in links), plan["cost"])
        duties = self.rows("nodes")
        for row in duties:
            if row["action"] != "decode":
                sent[row["out_span"], row["node"]] += row["copies"]
        self.assertEqual(sent, {(row["span"], row["from"]): row["units"] for row in links if row["units"]})
        self.assertLessEqual({"send", "xor", "forward", "decode", "bridge"}, {row["action"] for row in duties})
        self.assertEqual(sum(row["cost"] for row in self.rows("links")), self.plan(EXAMPLES / "island.json")["cost"])

    def test_routes_lead_each_demand_across_the_bridge(self):
        for scheme, kind in (("sdc", "coded"), ("pcycle", "working")):
            self.plan(EXAMPLES / "island.json", "--scheme", scheme)
            rows = [row for row in self.rows("routes") if row["source"] == "Light"]
            self.assertEqual(list(dict.fromkeys((row["kind"], row["from"], row["to"]) for row in rows)),
                             [(kind, "Light", "Landing"), ("bridge", "Landing", "Harbour"), (kind, "Harbour", "Ridge")])
            self.assertEqual(sum(row["copies"] for row in rows if row["from"] == "Light"), 6 if scheme == "sdc" else 3)

    def test_names_stay_text_in_a_spreadsheet(self):
        text = (EXAMPLES / "two-sources.json").read_text().replace('"S1"', '"=cmd(),\\"é\\""').replace('"D"', '"@x"')
        self.plan(self.save("odd.json", json.loads(text)))
        for what in ("links", "routes", "nodes", "demands", "risks"):
            path = self.folder / "table.csv"
            self.hitless("export", self.out, what, "-o", path)
            self.assertTrue(path.read_bytes().startswith(b"\xef\xbb\xbf"))
            header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
            self.assertEqual({len(row) for row in rows}, {len(header)})
            cells = [cell for row in rows for cell in row]
            self.assertIn("'=cmd(),\"é\"", cells)
            self.assertEqual([cell for cell in cells if cell.startswith(("=", "@"))], [])

    def test_a_workbook_has_every_table(self):
        path = self.folder / "plan.XLSX"
        for scheme, duties in (("sdc", ["nodes"]), ("pcycle", [])):
            self.plan(EXAMPLES / "tutorial.xlsx", "--scheme", scheme)
            self.hitless("export", self.out, "-o", path)
            with zipfile.ZipFile(path) as book:
                parts = {name: ElementTree.fromstring(book.read(name)) for name in book.namelist()}
            titles = [sheet.attrib["name"] for sheet in parts["xl/workbook.xml"].findall(".//{*}sheet")]
            self.assertEqual(titles, ["links", "routes", *duties, "demands", "risks"])
            for number, title in enumerate(titles, 1):
                header, *rows = parts[f"xl/worksheets/sheet{number}.xml"].findall(".//{*}row")
                expected = self.rows(title)
                self.assertEqual((list(header.itertext()), len(rows)), (list(expected[0]), len(expected)))
        self.assertIn("every table", self.hitless("export", self.out, "map", "-o", path, code=2).stderr)
        self.assertIn("WHAT is required", self.hitless("export", self.out, code=2).stderr)

    def test_a_table_of_sites_gives_a_map(self):
        links = self.folder / "links.csv"
        links.write_text("from,to\nParis,London\nLondon,Berlin\nBerlin,Paris\n")
        self.plan(links, "--nodes", EXAMPLES / "tutorial.xlsx", "--gravity", 9)
        self.assertEqual(self.answer("export", self.out, "map")["features"][0]["geometry"]["coordinates"], [2.35, 48.86])

    def test_geojson_splits_a_span_at_the_180th_meridian(self):
        nodes = [{"name": "A", "lon": 170, "lat": 0}, {"name": "B", "lon": -170, "lat": 10}, {"name": "C"}]
        spans = [{"a": a, "b": b, "length": 1} for a, b in ("AB", "BC", "CA")]
        self.plan(self.save("sea.json", {"nodes": nodes, "spans": spans}), "--gravity", 9)
        shapes = [feature["geometry"] for feature in self.answer("export", self.out, "map")["features"]]
        self.assertEqual(shapes[2:], [None, {"type": "MultiLineString",
                                             "coordinates": [[[170, 0], [180, 5]], [[-180, 5], [-170, 10]]]}, None, None])
        self.plan(EXAMPLES / "island.json")
        self.assertIn("longitude", self.hitless("export", self.out, "map", code=2).stderr)

    def test_a_report_needs_valid_plans_and_replaces_none(self):
        plan = self.plan(NSFNET)
        self.assertIn("replace an input", self.hitless("report", self.out, "-o", self.out, code=2).stderr)
        plan["cost"] += 100
        page = self.folder / "report.html"
        self.assertIn("bad.json", self.hitless("report", self.out, self.save("bad.json", plan), "-o", page, code=2).stderr)
        self.assertFalse(page.exists())
