"""The HTML report, used as a person would in headless Chromium that can reach no host."""

import csv
import json
import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

import pytest
from browser import chromium
from harness import HOUSE, JUNCTION, PROPERTIES, QUANTITIES, Ifc, layered_wall, many_walls, run
from PIL import Image
from selenium.webdriver import ActionChains, Chrome, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait


class Page:
    def __init__(self, browser: Chrome, path: Path) -> None:
        self.browser, self.path = browser, path

    def open(self, *words: object, status: int = 0) -> None:
        run(*words, "-o", self.path, status=status)
        self.browser.get(self.path.as_uri())
        self.settle()

    def settle(self) -> None:
        self.browser.execute_async_script("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))")

    def find(self, selector: str) -> WebElement:
        self.settle()
        return self.browser.find_element(By.CSS_SELECTOR, selector)

    def click_text(self, text: str) -> None:
        self.settle()
        target = self.browser.find_element(By.XPATH, f"//main//*[not(self::option)][text()='{text}']")
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", target)
        target.click()

    def cells(self, rows: str = "#table .row") -> list[list[str]]:
        self.settle()
        script = """return [...document.querySelectorAll(arguments[0])]
            .map((row) => [...row.cells].map((cell) => cell.textContent))"""
        return self.browser.execute_script(script, rows)

    def names(self) -> list[str]:
        return [row[0] for row in self.cells()]

    def headline(self) -> dict[str, str]:
        words = self.find("#headline").text.splitlines()
        return dict(zip(words[::2], words[1::2], strict=True))

    def search(self, text: str) -> list[str]:
        self.find("#search").send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, text)
        return self.names()

    def press(self, *keys: str) -> None:
        ActionChains(self.browser, duration=0).send_keys(*keys).perform()

    def tab_to(self, text: str) -> None:
        """Moves the focus to what has this text or id, by the keyboard."""
        for _ in range(40):
            self.press(Keys.TAB)
            focused = self.browser.switch_to.active_element
            if text in (focused.text, focused.get_attribute("id")):
                return
        pytest.fail(f"the keyboard does not reach {text}")

    def click_view(self) -> None:
        ActionChains(self.browser, duration=0).click(self.find("canvas")).perform()

    def centre_colour(self) -> tuple[int, int, int]:
        picture = Image.open(BytesIO(self.find("canvas").screenshot_as_png)).convert("RGB")
        return picture.getpixel((picture.width // 2, picture.height // 2))


@pytest.fixture(scope="module")
def browser() -> Iterator[Chrome]:
    with chromium() as chrome:
        yield chrome


@pytest.fixture
def page(browser: Chrome, tmp_path: Path) -> Iterator[Page]:
    yield Page(browser, tmp_path / "report.html")
    assert browser.get_log("browser") == []


@pytest.fixture
def pierced(tmp_path: Path) -> Path:
    """A wall at map coordinates, whose opening lies in the middle of the view."""
    ifc = Ifc()
    return ifc.wall("Pierced", (5e5, 5e6, 0), openings=(ifc.window(1.5),)).save(tmp_path / "wall.ifc")


def test_picking_in_the_view_selects_the_row_and_shows_its_values(page: Page, pierced: Path) -> None:
    page.open(pierced)
    page.click_view()
    assert not page.find("#details").is_displayed(), "the click passes through the opening"
    page.click_text("Gross")
    page.click_view()
    assert page.cells("#table [aria-selected=true]") == [
        ["Pierced", "Wall", "(no storey)", "ok", "3.000", "0.250", "2.750", "26.50"]
    ]
    assert page.cells("#quantities tr")[1:] == [
        ["Volume m³", "3.0000", "2.7500"],
        ["Surface m²", "27.5000", "26.5000"],
        ["Genus", "0", "1"],
    ]
    assert page.cells("#features tr")[1][1:] == ["0.2500", "cut"]


def test_the_view_draws_the_gross_body_the_cutters_and_the_selection(page: Page, pierced: Path) -> None:
    page.open(pierced)
    red, green, blue = page.centre_colour()
    assert blue > red > 200, "the background"
    page.click_text("Cutters")
    red, green, blue = page.centre_colour()
    assert red > green + 40, "a red ghost"
    page.click_text("Cutters")
    page.click_text("Gross")
    red, green, blue = page.centre_colour()
    assert red > blue > red - 40, "a cream wall"
    page.click_text("Pierced")
    red, green, blue = page.centre_colour()
    assert blue > red + 100, "a blue selection"


def test_the_example_can_be_explored(page: Page) -> None:
    page.open(HOUSE)
    page.click_text("Ground slab")
    page.click_text("Isolate")
    page.click_view()
    assert page.find("#details h2").text == "Ground slab ok"
    assert page.cells("#quantities tr")[1] == ["Volume m³", "20.7360", "20.7360"]  # 9.6 x 7.2 x 0.3
    page.find("#scroller").send_keys(Keys.ARROW_DOWN)
    assert page.find("#details h2").text == f"{page.names()[page.names().index('Ground slab') + 1]} ok"

    page.click_text("Net m³")
    assert page.cells()[0][0] == "Ground slab"
    assert page.search("south wall") == ["South wall", "Upper south wall"]


def test_totals_follow_the_filters_and_lead_to_their_elements(page: Page) -> None:
    page.open(HOUSE)
    Select(page.find("#filter-class")).select_by_value("IfcWall")
    page.click_text("By storey")
    ground, upper = page.cells()
    gross = 2 * (9 + 7.2) * 0.3 * 2.8 + 5.4 * 0.12 * 2.6
    assert (ground[:4], upper[:3]) == (["Ground floor", "5", "5", f"{gross:.3f}"], ["Upper floor", "4", "4"])
    page.click_text("Upper floor")
    assert [row[0] for row in page.cells()] == [
        "Upper south wall",
        "East gable",
        "Upper north wall",
        "West gable",
    ]
    page.click_text("By class")
    assert [row[:2] for row in page.cells()] == [["IfcWall", "4"]]


def test_what_needs_attention_comes_first(page: Page, tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall("Fine").wall("Missed", openings=(ifc.window(x=10),)).broken_wall()
    page.open(ifc.save(tmp_path / "walls.ifc"), tmp_path / "absent.ifc", "--check", status=2)
    assert [(row[0], row[3]) for row in page.cells()] == [
        ("Broken", "failed"),
        ("Missed", "check"),
        ("Fine", "ok"),
    ]
    assert page.cells("tfoot tr")[0][6] == "*6.000"
    assert page.headline()["Net volume"] == "*6.00 m³"
    assert "absent.ifc: " in page.find("header .note").text
    page.click_text("Broken")
    assert "#99999999" in page.find("#details .note").text
    page.click_text("Findings")
    page.find("#table .row").click()
    assert page.find("#details h2").text == "Missed ok"


def test_a_long_table_scrolls_to_its_end(page: Page, tmp_path: Path) -> None:
    page.open(many_walls(tmp_path / "walls.ifc", 500))
    assert len(page.cells()) < 250
    page.browser.execute_script("arguments[0].scrollTop = 1e9", page.find("#scroller"))
    assert page.cells()[-1][0] == "Wall 0", "it has the smallest opening"


def test_names_stay_text(page: Page, tmp_path: Path) -> None:
    name = "<!--<script></script><b id=markup>&amp;"
    page.open(Ifc().wall(name).save(tmp_path / "<b id=markup>.ifc"))
    page.click_text(name)
    assert page.find("#details h2").text == f"{name} ok"
    assert page.find("h1").text == "<b id=markup>.ifc"
    assert page.browser.find_elements(By.ID, "markup") == []
    assert "three.js authors. The MIT License" in page.path.read_text()


def test_a_takeoff_adds_totals_by_material_and_by_type(page: Page, tmp_path: Path) -> None:
    model = layered_wall().save(tmp_path / "wall.ifc")
    page.open(model)
    assert not page.find("[data-tab=material]").is_displayed()
    page.open(model, "--takeoff")
    assert "no density" not in page.find("header").text, "the note waits to be opened"
    page.find("#notes summary").click()
    assert "no density for Wool" in page.find("header").text
    page.click_text("By material")
    assert page.cells() == [
        ["Brick", "1", "1.800", "1.650", "11.00", "2,970"],
        ["Wool", "1", "1.200", "1.100", "11.00", "\N{EN DASH}"],
    ]
    assert page.cells("tfoot tr")[0][4] == "11.00", "the wall's side counts once"
    page.click_text("By type")
    assert page.cells() == [["Wall: (none)", "1", "3.000", "2.750", "11.00", "\N{EN DASH}", "4.00"]]
    page.click_text("Elements")
    page.click_text("Layered")
    assert ["NetSideArea m²", "11.000"] in page.cells("#base tr")


def test_an_area_is_marked_if_a_class_in_its_total_has_none(page: Page) -> None:
    page.open(PROPERTIES, "--takeoff")
    page.click_text("By material")
    assert [row[:5] for row in page.cells()] == [
        ["Brick", "3", "5.500", "5.250", "*17.00"],
        ["Oak", "1", "0.300", "0.300", "\N{EN DASH}"],
    ]


def test_a_wall_of_parts_and_a_space_are_no_material_and_no_blank(page: Page) -> None:
    page.open(PROPERTIES, "--takeoff")
    before, text, after = re.split(
        r'(?<=application/json">)(.*?)(?=</script>)', page.path.read_text(), flags=re.S
    )
    data = json.loads(text)
    _, inner, joist, plinth = data["results"]["models"][0]["elements"]
    inner |= {"of_parts": True, "base": {"NetSideArea": 6}} | dict.fromkeys(QUANTITIES)
    joist |= {"class": "IfcDoor", "base": {"Area": 2}}
    plinth |= {"class": "IfcSpace", "base": {"NetFloorArea": 1}}
    data["supertypes"] |= {"IfcDoor": [], "IfcSpace": []}
    page.path.write_text(before + json.dumps(data) + after)
    page.browser.refresh()
    page.click_text("By material")
    assert [row[:5] for row in page.cells()] == [
        ["Brick", "1", "3.000", "2.750", "11.00"],
        ["Oak", "1", "0.300", "0.300", "2.00"],
    ]
    page.click_text("By type")
    assert page.cells()[-1][:5] == ["Wall: Brick 250", "2", "3.000", "2.750", "17.00"]
    page.click_text("By class")
    assert page.cells()[-1] == ["IfcWall", "2", "1", "3.000", "0.250", "2.750", "17.00"]


def test_junctions_have_totals_and_details(page: Page) -> None:
    page.open(JUNCTION, "--junctions")
    page.click_text("Junctions")
    assert page.cells("tfoot tr") == [["Total of material", "6.800", "2.00", "32.72", "20.00", "20.00"]]
    page.click_text("IfcWall")
    page.find("#table .row").click()
    assert page.cells("#junctions tr")[1] == ["Own m³", "2.800"]
    assert page.cells("#neighbours tr")[1:] == [["#29 Slab", "0.200", "1.000"]]


@pytest.fixture
def walls(tmp_path: Path) -> Path:
    """Three walls that lose 0.25, 0.5625 and 0 m3. The second is of a subtype; the third's opening misses."""
    ifc = Ifc()
    ifc.wall("Alpha", openings=(ifc.window(),)).wall("Beta", (0, 2, 0), openings=(ifc.window(side=1.5),))
    ifc.wall("Gamma", (0, 4, 0), openings=(ifc.window(x=10),))
    ifc.lines = [line.replace("WALL(", "WALLSTANDARDCASE(") if "Beta" in line else line for line in ifc.lines]
    return ifc.save(tmp_path / "house.ifc")


def openings_in(path: Path) -> list[str]:
    return re.findall(r"IFCOPENINGELEMENT\('(\w+)'", path.read_text())


def test_a_voided_wall_shows_what_each_opening_takes(page: Page, walls: Path) -> None:
    page.open(walls, "--takeoff")
    page.click_text("Beta")
    heading, opening = page.cells("#features tr")
    assert heading == ["Feature", "Size m", "Area m²", "Takes m³", "Outcome"]
    assert opening[1:] == ["1.50 \N{MULTIPLICATION SIGN} 1.50", "2.250", "0.5625", "cut"]


def test_the_elements_that_lose_most_come_first(page: Page, walls: Path) -> None:
    page.open(walls)
    assert [(row[0], row[5]) for row in page.cells()] == [
        ("Beta", "0.563"),
        ("Alpha", "0.250"),
        ("Gamma", "0.000"),
    ]
    page.click_text("Deducted m³")
    assert page.names() == ["Gamma", "Alpha", "Beta"]


def test_a_class_takes_its_subtypes_along(page: Page, walls: Path) -> None:
    page.open(walls)
    Select(page.find("#filter-class")).select_by_value("IfcWallStandardCase")
    assert page.names() == ["Beta"]
    Select(page.find("#filter-class")).select_by_value("IfcWall")
    assert len(page.names()) == 3
    page.click_text("By class")
    assert [row[:2] for row in page.cells()] == [["IfcWall", "3"]]


def test_a_search_looks_at_what_the_row_shows_and_at_openings(page: Page, walls: Path) -> None:
    page.open(walls, "--check", status=1)
    assert "miss" in page.path.read_text(), "Gamma has a finding with this word"
    assert page.search("house") == page.search("miss") == []
    assert page.search("standardcase") == ["Beta"]
    assert page.search(openings_in(walls)[0]) == ["Alpha"]
    assert page.headline() == {
        "Elements": "1 of 3",
        "Need attention": "0",
        "Gross volume": "3.00 m³",
        "Deducted": "0.25 m³",
        "Net volume": "2.75 m³",
    }
    page.open(PROPERTIES, "--takeoff")
    assert page.search("oak") == []
    assert len(page.search("material:oak")) == 1


def test_findings_follow_the_filters_name_their_element_and_show_in_full(page: Page, walls: Path) -> None:
    page.open(walls, "--check", status=1)
    page.click_text("Findings")
    assert page.search("alpha") == []
    assert page.search("gamma") == ["Gamma"]
    message = page.find("#table .row td:last-child")
    assert message.get_property("scrollWidth") <= message.get_property("clientWidth")
    assert message.value_of_css_property("white-space") == "normal"


def test_filters_and_totals_agree_after_back(page: Page, walls: Path, tmp_path: Path) -> None:
    page.open(walls)
    page.search("alpha")
    (tmp_path / "other.html").write_text("<p>Elsewhere")
    page.browser.get((tmp_path / "other.html").as_uri())
    page.browser.back()
    assert page.find("#search").get_property("value") == "alpha"
    assert page.names() == ["Alpha"]
    assert page.cells("tfoot tr")[0][6] == "2.750"
    assert page.headline()["Net volume"] == "2.75 m³"


def test_each_area_is_named_for_what_it_is(page: Page, pierced: Path) -> None:
    page.open(pierced)
    assert (page.cells("thead tr")[0][-1], page.cells()[0][-1]) == ("Surface m²", "26.50")
    page.open(pierced, "--takeoff")
    assert (page.cells("thead tr")[0][-1], page.cells()[0][-1]) == ("Billed m²", "11.00")


def test_the_filtered_rows_are_exported(page: Page, walls: Path, tmp_path: Path) -> None:
    page.browser.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    page.open(walls)
    page.search("beta")
    page.click_text("Export")
    saved = tmp_path / "house-elements.csv"
    WebDriverWait(page.browser, 60, 0.05).until(lambda _: saved.exists())
    (row,) = csv.DictReader(saved.read_text("utf-8-sig").splitlines())
    assert (row["Name"], row["Status"], row["Deducted m³"], row["Net m³"]) == (
        "Beta",
        "ok",
        "0.5625",
        "2.4375",
    )


def test_an_interior_wall_is_brought_into_sight(page: Page, tmp_path: Path) -> None:
    ifc = Ifc()
    ifc.wall("Inner").wall("Cover", body=ifc.body(ifc.block((8, 8, 0.2), (-2, -4, 3))))
    for at, size in (((-2, -4, 0), (8, 0.2, 3)), ((-2, 3.8, 0), (8, 0.2, 3)), ((5.8, -4, 0), (0.2, 8, 3))):
        ifc.wall("Outer", body=ifc.body(ifc.block(size, at)))
    page.open(ifc.save(tmp_path / "room.ifc"))

    def selection_shows() -> bool:
        picture = Image.open(BytesIO(page.find("canvas").screenshot_as_png)).convert("RGB")
        below_the_buttons = picture.crop((0, 100, picture.width, picture.height))
        return sum(n for n, (red, _, blue) in below_the_buttons.getcolors(1 << 24) if blue > red + 60) > 500

    page.click_text("Inner")
    assert not selection_shows()
    page.find("#section").send_keys(*[Keys.PAGE_DOWN] * 3)
    assert selection_shows()
    page.find("#section").send_keys(Keys.END)
    assert not selection_shows()
    page.click_text("Fit")
    assert page.find("#fade").get_attribute("aria-pressed") == "true"
    assert selection_shows()


def test_terms_are_explained_and_a_clean_check_says_so(page: Page, pierced: Path) -> None:
    page.open(pierced, "--check")
    assert "checked, with no finding" in page.find("#subtitle").text
    page.click_text("Findings")
    assert page.find("#table .empty").text == "The check ran, and found nothing."
    page.click_text("Terms")
    terms = dict(page.cells())
    assert all(terms[word] for word in ("ok", "repaired", "empty", "open", "partial", "failed", "Genus"))
    page.click_text("Elements")
    assert page.find("#table .badge").get_attribute("title") == terms["ok"]


@pytest.mark.parametrize(("width", "height"), [(960, 700), (390, 740)])
def test_the_table_can_be_read_in_a_small_window(page: Page, width: int, height: int) -> None:
    size = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": width < 500}
    page.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    try:
        page.open(HOUSE, "--takeoff")
        page.click_text("South wall")
        assert page.find("#details").is_displayed()
        assert page.find("#scroller").size["height"] >= 8 * page.find("#table .row").size["height"]
        assert page.find("#table .row td").size["width"] >= 90, "there is room for the name"
        assert page.find("header").size["height"] < height / 3
        assert page.find("html").get_property("scrollWidth") <= width
    finally:
        page.browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})


@pytest.mark.parametrize("title", ["Deducted m³", "Net m³"])
def test_the_mark_of_the_order_does_not_cut_its_heading_short(page: Page, title: str) -> None:
    page.open(HOUSE)
    page.click_text(title)
    heading = page.find("#table th[aria-sort]")
    assert heading.text == title
    assert heading.get_property("scrollWidth") <= heading.get_property("clientWidth")


def test_the_keyboard_alone_sorts_and_opens_a_finding_and_shows_where_it_is(page: Page, walls: Path) -> None:
    page.open(walls, "--check", status=1)
    page.tab_to("Name")
    assert page.browser.switch_to.active_element.value_of_css_property("outline-style") != "none"
    page.press(Keys.ENTER)
    assert page.names() == ["Alpha", "Beta", "Gamma"]
    page.press(Keys.ENTER)
    assert page.names() == ["Gamma", "Beta", "Alpha"]
    page.tab_to("Findings")
    page.press(Keys.ENTER)
    page.tab_to("scroller")
    page.press(Keys.ARROW_DOWN, Keys.ENTER)
    assert page.find("#details h2").text == "Gamma ok"
