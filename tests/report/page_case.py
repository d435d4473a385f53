"""What the report's tests share."""
import sys
from pathlib import Path

from selenium.webdriver import ActionChains, Keys

from browser import open_browser

sys.path.append(str(Path(__file__).resolve().parents[1] / "cli"))
from support import EXAMPLES, NSFNET, Case  # noqa: E402, F401
from linear_plans import chain_plan, stream  # noqa: E402, F401


class PageCase(Case):
    @classmethod
    def setUpClass(cls):
        cls.browser = open_browser()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def open(self, network, *schemes, address=""):
        self.plans = [self.folder / f"{scheme}.json" for scheme in schemes]
        for scheme, path in zip(schemes, self.plans):
            self.hitless("plan", network, "--scheme", scheme, "-o", path)
        self.show(*self.plans, address=address)

    def show(self, *plans, address=""):
        page = self.folder / f"{len(list(self.folder.iterdir()))}.html"
        self.hitless("report", *plans, "-o", page)
        self.browser.get(page.as_uri() + address)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def cells(self, table):
        return self.browser.execute_script("return [...document.querySelectorAll(arguments[0] + ' tbody tr')]"
                                           ".map(row => [...row.cells].map(cell => cell.textContent))", table)

    def click_span(self, span, shift=False):
        self.click(f'[data-span="{span}"]', shift)

    def click(self, selector, shift=False):
        actions = ActionChains(self.browser, duration=0).move_to_element(self.find(selector))
        (actions.key_down(Keys.SHIFT).click().key_up(Keys.SHIFT) if shift else actions.click()).perform()
