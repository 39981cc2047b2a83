"""The site, as Sphinx builds it and as a browser with no network shows it."""

import re
import shutil
import subprocess
import sys
from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from helpers import ROOT, environment
from pages import DOCS, PAGES, PUBLIC

from spacesim.cli import COMMANDS

pytestmark = [pytest.mark.slow, pytest.mark.posix, pytest.mark.xdist_group("site")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    command = [sys.executable, "-m", "sphinx", "-q", "-W", "-c", DOCS, ROOT, folder]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return folder


@cache
def attributes(file):
    """The name and the value of every attribute in a file of HTML."""
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda _, pairs: found.extend(pairs)
    parser.feed(file.read_text(encoding="utf-8"))
    return found


@cache
def ids(file):
    return {value for name, value in attributes(file) if name == "id"}


def test_each_public_name_and_each_command_has_an_entry(site):
    entries = set().union(*map(ids, site.glob("docs/reference/*.html")))
    assert set(PUBLIC) - {entry.rpartition(".")[2] for entry in entries} == set()
    assert {f"spacesim-{name}" for name in COMMANDS} - entries == set()
    assert {"spacesim.FlyController.speed", "spacesim.Trajectory.pose"} <= entries  # inherited


def test_no_sentence_of_the_reference_is_taken_for_a_type_and_no_default_is_an_address(site):
    """Sphinx takes the words before a colon for a type, in a property or under "Returns"."""
    for file in site.glob("docs/reference/*.html"):
        assert not re.search(r">(Type|Return type)<|0x[0-9a-f]{6}", file.read_text("utf-8")), file


def test_each_link_leads_somewhere(site):
    for file in [*site.glob("*.html"), *site.glob("docs/**/*.html")]:
        for name, value in attributes(file):
            if name in ("href", "src") and not (link := urlsplit(value)).scheme:
                target = (file.parent / unquote(link.path)).resolve() if link.path else file
                assert target.is_file(), (file, value)
                assert not link.fragment or link.fragment in ids(target), (file, value)


def test_it_fits_a_phone_and_searches_with_no_network(site, need):
    from playwright.sync_api import sync_playwright

    need("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab, requests = browser.new_page(viewport={"width": 375, "height": 700}, offline=True), []
        tab.on("request", lambda request: requests.append(request.url))
        for page in PAGES:
            tab.goto((site / page.relative_to(ROOT)).with_suffix(".html").as_uri())
            assert tab.evaluate("document.documentElement.scrollWidth") <= 375, page.name
        tab.goto(f"{(site / 'search.html').as_uri()}?q=slerp")
        tab.wait_for_selector("#search-results a[href*='rotations.html#spacesim.slerp']")
    assert {urlsplit(url).scheme for url in requests} == {"file"}


def test_search_finds_a_conversion_and_a_button_copies_code_without_its_prompts(site, need):
    from playwright.sync_api import sync_playwright

    need("chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(offline=True, permissions=["clipboard-read", "clipboard-write"])
        tab.goto(f"{(site / 'search.html').as_uri()}?q=convert+euler+angles+to+quaternion")
        tab.wait_for_selector("#search-results a[href*='reference/rotations.html']")
        tab.click("#search-results a[href*='docs/library.html']")
        tab.locator("#convert-a-rotation .copybtn").first.click(force=True)
        copied = tab.evaluate("navigator.clipboard.readText()")
    assert copied.startswith('q = Quaternion.from_euler("ZYX"') and "array(" not in copied
