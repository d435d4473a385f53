"""Prices and limits on the page."""
from page_case import EXAMPLES, PageCase


class Limits(PageCase):
    def test_the_page_shows_limits_loads_and_prices(self):
        summary = self.answer("plan", EXAMPLES / "two-sources.json", "--duplex", "--capacity", 4, "--cost", "hops",
                              "-o", self.out)
        self.show(self.out)
        self.assertIn("costs are by price, not length; spans are paid for duplex", self.find("#promise").text)
        self.assertIn(f"1+1 costs {summary['aps_cost']:g}", self.find("#cards").text)
        self.assertEqual(len(self.browser.find_elements("css selector", ".span.full")),
                         sum(span["use"] >= 0.95 for span in summary["spans"]))
        self.find("#tabs button:nth-child(2)").click()
        for row, span in zip(self.cells("#details"), summary["spans"], strict=True):
            self.assertIn(f"{100 * span['use']:.1f}%", row)
