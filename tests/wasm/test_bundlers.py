"""The packed package in Chromium, under each bundler, by the recipes of docs/javascript.md."""

import contextlib
import functools
import re
import shutil
import subprocess
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from browser import chromium
from harness import HOUSE, ROOT, Ifc
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from tutorial import follow

MODULES = ROOT / "build/node/node_modules"
RECIPES = (ROOT / "docs/javascript.md").read_text()


def recipe(name):
    """The code block that starts with this comment."""
    return re.search(rf"```js\n(// {name}.*?)```", RECIPES, re.DOTALL)[1]


@pytest.fixture(scope="module")
def browser():
    with chromium() as chrome:
        yield chrome


@pytest.fixture
def project(installed, tmp_path):
    shutil.copytree(installed / "node_modules", tmp_path / "node_modules")
    (tmp_path / "package.json").write_text('{"type": "module"}')
    (tmp_path / "index.html").write_text(
        '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>'
    )
    model = Ifc().wall().save(tmp_path / "a.ifc").read_text()
    (tmp_path / "use.js").write_text(f"""
        import {{ open }} from 'netbody';
        export const use = () => open(new TextEncoder().encode(`{model}`))
          .then((model) => model.records()[0].NetVolume, (error) => error.message)
          .then((text) => document.title = text);""")
    return tmp_path


def start_with(project, lines):
    (project / "main.js").write_text(f"import {{ use }} from './use.js';\n{lines}\nuse();")


def title_at(browser, address):
    browser.get(address)
    return WebDriverWait(browser, 60, 0.05).until(lambda _: browser.title)


@contextlib.contextmanager
def vite(project, version):
    words = ["node", MODULES / f"vite{version}/bin/vite.js", "--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(
        words, cwd=project, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            lines = (re.sub(r"\x1b\[\d+m", "", line) for line in server.stdout)
            yield next(found[0] for line in lines if (found := re.search(r"http://127\.0\.0\.1:\d+", line)))
        finally:
            server.kill()


def title_of_folder(browser, folder):
    with ThreadingHTTPServer(
        ("127.0.0.1", 0), functools.partial(SimpleHTTPRequestHandler, directory=folder)
    ) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            return title_at(browser, f"http://127.0.0.1:{server.server_port}")
        finally:
            server.shutdown()


@pytest.mark.parametrize(("version", "lines"), [(7, recipe("Vite")), (8, recipe("Vite")), (8, "")])
def test_vite_serves_and_builds_it(browser, project, version, lines):
    start_with(project, lines)
    with vite(project, version) as address:
        assert title_at(browser, address) == "3"
    subprocess.run(["node", MODULES / f"vite{version}/bin/vite.js", "build"], cwd=project, check=True)
    assert title_of_folder(browser, project / "dist") == "3"


def test_an_answer_that_is_no_module_is_named(browser, project):
    start_with(project, "")
    with vite(project, 7) as address:
        assert re.match(
            rf"{address}/\S+/netbody\.wasm is no WebAssembly module.*init\(\)", title_at(browser, address)
        )


def test_esbuild(browser, project):
    start_with(project, recipe("esbuild"))
    options = re.search(r"esbuild main\.js (.*)", RECIPES)[1].split()
    subprocess.run([MODULES / ".bin/esbuild", "main.js", *options], cwd=project, check=True)
    shutil.copy(project / "index.html", project / "dist")
    assert title_of_folder(browser, project / "dist") == "3"


def test_webpack(browser, project):
    start_with(project, "")
    script = f"""require('{MODULES / "webpack"}')({{ mode: 'production', entry: './main.js' }},
        (error, stats) => process.exit(error || stats.hasErrors() ? 1 : 0))"""
    subprocess.run(["node", "--input-type=commonjs", "--eval", script], cwd=project, check=True)
    shutil.copy(project / "index.html", project / "dist")
    assert title_of_folder(browser, project / "dist") == "3"


def test_the_tutorial_draws_the_house_and_picks_a_wall(browser, project):
    shutil.copytree(MODULES / "three", project / "node_modules/three")
    (project / "public").mkdir()
    shutil.copy(HOUSE, project / "public")
    follow("viewer", project)
    with vite(project, 8) as address:
        browser.get(address)
        label = (By.ID, "label")
        WebDriverWait(browser, 60, 0.05).until(
            lambda _: browser.find_element(*label).text == "Click an element"
        )
        canvas = browser.find_element(By.TAG_NAME, "canvas")
        ActionChains(browser, duration=0).move_to_element_with_offset(canvas, -32, 155).click().perform()
        (ROOT / "build-wasm/screenshots").mkdir(exist_ok=True)
        browser.save_screenshot(ROOT / "build-wasm/screenshots/tutorial.png")
        volume = 0.3 * (9 * 2.8 - 2 * 1.4 * 1.3 - 1 * 2.2)
        assert browser.find_element(*label).text == f"South wall: {volume:.3f} m³"
