"""The HTML report, used as a person would in headless Chromium that can reach no host."""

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
    page.open(pierced, "--per-feature")
    page.click_view()
    assert not page.find("#details").is_displayed(), "the click passes through the opening"
    page.click_text("Gross")
    page.click_view()
    assert page.cells("#table [aria-selected=true]") == [
        ["Pierced", "Wall", "ok", "1", "3.000", "2.750", "26.50"]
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
    assert page.find("#details h2").text == "Porch ok"

    page.click_text("Net m³")
    assert page.cells()[0][0] == "Ground slab"
    page.find("#search").send_keys("brick 300 south")
    assert [row[0] for row in page.cells()] == ["South wall"]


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
    assert [(row[0], row[2]) for row in page.cells()] == [
        ("Broken", "failed"),
        ("Missed", "check"),
        ("Fine", "ok"),
    ]
    assert page.cells("tfoot tr")[0][5] == "*6.000"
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
    assert page.cells()[-1][0] == "Wall 499"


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
    assert "no density for Wool" in page.find("header").text
    page.click_text("By material")
    assert page.cells() == [
        ["Brick", "1", "1.800", "1.650", "11.00", "2,970"],
        ["Wool", "1", "1.200", "1.100", "11.00", "\N{EN DASH}"],
    ]
    page.click_text("By type")
    assert page.cells() == [["Wall: (none)", "1", "3.000", "2.750", "11.00", "\N{EN DASH}"]]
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
    assert page.cells()[-1] == ["IfcWall", "2", "1", "3.000", "2.750", "27.50", "26.50"]


def test_junctions_have_totals_and_details(page: Page) -> None:
    page.open(JUNCTION, "--junctions")
    page.click_text("Junctions")
    assert page.cells("tfoot tr") == [["Total of material", "6.800", "2.00", "32.72", "20.00", "20.00"]]
    page.click_text("IfcWall")
    page.find("#table .row").click()
    assert page.cells("#junctions tr")[1] == ["Own m³", "2.800"]
    assert page.cells("#neighbours tr")[1:] == [["#29", "0.200", "1.000"]]
