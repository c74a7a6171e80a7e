"""The manual as `./dev docs` builds it. `./dev test docs` runs these."""

import ast
import re
from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from harness import ROOT

SITE = ROOT / "build/docs/site"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.links, self.anchors = set(), {""}
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        for name, value in attributes:
            if name in ("href", "src") and tag != "use":
                self.links.add(value)
            elif name in ("id", "name"):
                self.anchors.add(value)


@cache
def page_at(path):
    return Page(path.read_text())


def broken_links(path):
    for link in page_at(path).links:
        address = urlsplit(link)
        target = (path.parent / unquote(address.path)).resolve() if address.path else path
        if address.scheme:
            continue
        if not target.is_file() or (address.fragment and address.fragment not in page_at(target).anchors):
            yield link


def test_no_link_is_broken():
    pages = [path for path in SITE.rglob("*.html") if path.parent.name != "examples" and path.stem != "404"]
    assert len(pages) > 100
    assert [(path.name, link) for path in pages for link in broken_links(path)] == []


def test_a_broken_link_is_found(tmp_path):
    (tmp_path / "a.html").write_text('<a id="here" href="#here"></a><a href="#there"></a><img src="b.png">')
    assert set(broken_links(tmp_path / "a.html")) == {"#there", "b.png"}


def without_comments(paths):
    return re.sub(r"//.*|/\*[\s\S]*?\*/", "", "".join(path.read_text() for path in paths))


def test_each_function_of_the_headers_is_in_the_reference():
    headers = [path for top in ("kernel", "io", "io/c") for path in (ROOT / top / "include").rglob("*.h")]
    code = re.sub(r" private:.*?\n};", "", without_comments(headers), flags=re.S)
    # A declaration, or the head of a definition, in a namespace or one level into a class.
    functions = set(re.findall(r"^(?:  )?(?!return)\w[\w:<>,&* ]*(?<!operator)[ &*](\w+)\(", code, re.M))
    assert {"resolve_all", "union_of", "netbody_open", "volume"} < functions
    pages = "".join(path.read_text() for path in SITE.glob("reference/cpp/*.html"))
    assert functions - set(re.findall(r'class="memtitle">.*?</span>(\w+)\(\)', pages)) == set()


def test_each_name_of_the_python_package_is_in_the_reference():
    nodes = [
        node for path in ROOT.glob("io/python/netbody/*.py") for node in ast.parse(path.read_text()).body
    ]
    (public,) = (node.value for node in nodes if ast.unparse(node).startswith("__all__"))
    names = {name for name in ast.literal_eval(public) if name != "__version__"}
    for owner in (node for node in nodes if isinstance(node, ast.ClassDef) and node.name in names):
        methods = (one.name for one in owner.body if isinstance(one, ast.FunctionDef))
        names |= {f"{owner.name}.{name}" for name in methods if not name.startswith("_")}
    assert "Model.records" in names
    assert {f"netbody.{name}" for name in names} - page_at(SITE / "reference/python.html").anchors == set()


@pytest.mark.parametrize(
    ("pattern", "least"), [(r"^export (?:\w+ )+(\w+)\(", 3), (r"^  (?:static )?(\w+)\(", 15)]
)
def test_each_function_of_the_types_is_in_the_reference(pattern, least):
    names = set(re.findall(pattern, without_comments([ROOT / "io/js/package/index.d.ts"]), re.M))
    assert len(names) >= least
    pages = list(SITE.glob("reference/javascript/*/*.html"))
    described = {path.stem.lower() for path in pages}.union(*(page_at(path).anchors for path in pages))
    assert {name.lower() for name in names} - described == set()
