"""The page that tries netbody and the three.js example, served from this machine to Chromium.

Screenshots go to build-wasm/screenshots.
"""

import csv
import functools
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from browser import chromium
from harness import ROOT, layered_wall, many_walls
from PIL import Image, ImageChops
from selenium.webdriver import Keys
from selenium.webdriver.common.actions.action_builder import ActionBuilder
from selenium.webdriver.common.actions.pointer_input import PointerInput
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

BUILD = ROOT / "build-wasm"


class Site:
    def __init__(self, browser, address, requests):
        self.browser, self.address, self.requests = browser, address, requests

    def find(self, selector):
        return self.until(lambda: self.browser.find_element(By.CSS_SELECTOR, selector))

    def until(self, condition):
        return WebDriverWait(self.browser, 60, 0.05).until(lambda _: condition())

    def drop(self, path):
        script = """const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([arguments[0]], arguments[1]));
            document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));"""
        self.browser.execute_script(script, path.read_text(), path.name)

    def in_report(self, selector="#table .row"):
        """The text of something in the report, once the page is idle."""
        self.find("body:has(#report) #progress[hidden]")
        self.browser.switch_to.frame(self.find("#report"))
        text = self.browser.find_element(By.CSS_SELECTOR, selector).get_property("textContent")
        self.browser.switch_to.default_content()
        return text

    def screenshot(self, name):
        path = BUILD / "screenshots" / f"{name}.png"
        path.parent.mkdir(exist_ok=True)
        self.browser.save_screenshot(path)
        return Image.open(path).convert("RGB")


@pytest.fixture
def site(tmp_path):
    requests = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            requests.append((self.command, self.path))

    with (
        ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Handler, directory=BUILD / "site")) as server,
        chromium() as browser,
    ):
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
        )
        address = f"http://127.0.0.1:{server.server_port}"
        yield Site(browser, address, requests)
        server.shutdown()
        assert browser.get_log("browser") == []


def test_a_dropped_file_gets_its_report_and_its_downloads(site, tmp_path):
    site.browser.get(site.address)
    site.screenshot("welcome")
    site.find("#takeoff").click()
    site.drop(layered_wall().save(tmp_path / "wall.ifc"))
    assert "2.750" in site.in_report()
    for kind, name in (("csv", "wall.csv"), ("ifc", "wall-measured.ifc"), ("html", "wall.html")):
        site.find(f"[data-format={kind}]").click()
        site.until((tmp_path / name).exists)
    (row,) = csv.DictReader((tmp_path / "wall.csv").read_text("utf-8-sig").splitlines())
    assert (row["NetVolume"], row["base.NetSideArea"]) == ("2.75", "11")
    assert "Qto_WallBaseQuantities" in (tmp_path / "wall-measured.ifc").read_text()
    # Nothing left the browser: it only fetched files of the site.
    assert {method for method, _ in site.requests} == {"GET"}
    assert all((BUILD / "site" / path[1:]).exists() for _, path in site.requests)
    site.browser.get((tmp_path / "wall.html").as_uri())
    assert "2.750" in site.find("#table .row").text


def test_a_bad_file_is_explained_and_the_next_shows_its_progress(site, tmp_path):
    site.browser.get(site.address)
    (tmp_path / "letter.ifc").write_text("Dear reader")
    site.find("#file").send_keys(str(tmp_path / "letter.ifc"))
    assert site.find("#status.error").text.startswith("letter.ifc: ")
    site.browser.execute_script("""const bar = document.getElementById('progress');
        window.shares = [];
        new MutationObserver(() => shares.push(bar.value)).observe(bar, { attributeFilter: ['value'] });""")
    site.find("#file").send_keys(str(many_walls(tmp_path / "many.ifc", 2000)))
    assert "Wall" in site.in_report()
    assert any(0 < share < 1 for share in site.browser.execute_script("return shares"))


def test_back_leaves_the_page_whatever_reports_it_has_shown(site, tmp_path):
    site.browser.get(f"{site.address}/viewer.html")
    site.browser.get(site.address)
    for name in ("First", "Second"):
        site.drop(layered_wall(name).save(tmp_path / "wall.ifc"))
        assert name in site.in_report()
    site.find("#takeoff").click()
    assert "Billed" in site.in_report("thead")
    site.browser.back()
    assert site.browser.current_url.endswith("viewer.html")


def test_a_takeoff_takes_densities(site, tmp_path):
    site.browser.get(site.address)
    site.find("#takeoff").click()
    assert site.find("#choose-densities").is_displayed()
    site.drop(layered_wall().save(tmp_path / "wall.ifc"))
    assert "no density for Wool" in site.in_report("#notes")
    (tmp_path / "densities.csv").write_text("Wool,30\n")
    site.find("#densities").send_keys(str(tmp_path / "densities.csv"))
    site.until(lambda: "densities.csv" in site.find("#choose-densities").text)
    assert "no density" not in site.in_report("#notes")
    site.find("[data-format=csv]").click()
    site.until((tmp_path / "wall.csv").exists)
    (row,) = csv.DictReader((tmp_path / "wall.csv").read_text("utf-8-sig").splitlines())
    assert float(row["base.NetWeight"]) == pytest.approx(1.65 * 1800 + 1.1 * 30)


def test_a_wrong_file_leaves_the_report_as_it_is(site, tmp_path):
    site.browser.get(site.address)
    site.drop(layered_wall().save(tmp_path / "wall.ifc"))
    assert "Layered" in site.in_report()
    (tmp_path / "letter.ifc").write_text("Dear reader")
    site.drop(tmp_path / "letter.ifc")
    assert site.find("#status.error").text.startswith("letter.ifc: ")
    assert "Layered" in site.in_report()
    site.find("[data-format=csv]").click()
    site.until((tmp_path / "wall.csv").exists)


def test_the_bar_stays_until_the_report_is_filled(site, tmp_path):
    site.browser.get(site.address)
    site.browser.execute_script("""const bar = document.getElementById('progress');
        new MutationObserver(() => {
          const report = document.getElementById('report')?.contentDocument;
          if (bar.hidden) window.rows = report.querySelectorAll('.row').length;
        }).observe(bar, { attributeFilter: ['hidden'] });""")
    site.drop(many_walls(tmp_path / "many.ifc", 500))
    assert site.until(lambda: site.browser.execute_script("return [window.rows].find(Number.isInteger)")) > 10


@pytest.mark.parametrize(("width", "height"), [(960, 700), (390, 740)])
def test_the_page_leaves_room_for_the_report_in_a_small_window(site, width, height):
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500}
    site.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    site.browser.get(site.address)
    site.find("#example").send_keys(Keys.ENTER)
    assert site.in_report()
    assert site.find("#report").size["height"] > 0.7 * height
    assert site.find("html").get_property("scrollWidth") <= width


def test_the_example_house_is_drawn(site):
    site.browser.get(site.address)
    site.find("#example").click()
    assert site.in_report()
    site.until(lambda: len(site.screenshot("house").crop((100, 250, 500, 550)).getcolors(1 << 24)) > 100)


def test_the_three_js_example_has_a_tree_and_a_section(site):
    site.browser.get(f"{site.address}/viewer.html")
    site.find("canvas")
    whole = site.screenshot("viewer-whole")
    site.find("#height").send_keys(Keys.HOME, *[Keys.PAGE_UP] * 2)
    assert ImageChops.difference(whole, site.screenshot("viewer-section")).crop((400, 0, 1200, 600)).getbbox()
    site.browser.find_element(By.XPATH, "//button[.='Ground floor']").click()
    assert site.find("#picked").text == "IfcBuildingStorey Ground floor"


@pytest.mark.parametrize("pointer", ["mouse", "touch"])
def test_the_three_js_example_colours_the_reveals_and_picks_them_after_a_resize(site, pointer):
    assert len((ROOT / "examples/viewer.html").read_text().splitlines()) < 120
    site.browser.get(f"{site.address}/viewer.html")
    site.find("canvas")
    site.browser.set_window_size(1000, 900)
    site.until(lambda: site.find("canvas").size["width"] <= 1000)
    picture = site.screenshot("viewer")

    def is_orange(x, y):
        red, green, blue = picture.getpixel((x, y))
        return red > 130 and red > 1.8 * green > 4 * blue

    x, y = next(
        (x, y)
        for y in range(1, picture.height - 1)
        for x in range(1, picture.width - 1)
        if all(is_orange(x + i, y + j) for i in (-1, 0, 1) for j in (-1, 0, 1))
    )
    actions = ActionBuilder(site.browser, mouse=PointerInput(pointer, pointer), duration=0)
    actions.pointer_action.move_to_location(x, y).pointer_down().pointer_up()
    actions.perform()
    assert site.find("#picked").text.startswith("IfcOpeningElement")
