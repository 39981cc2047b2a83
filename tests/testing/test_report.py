"""The report: its boxes and commands, and then the page in a real Chromium."""

import html
import shlex
import shutil
import subprocess
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
import tomli_w
from helpers import wait_for, write
from PIL import Image

from spacesim.command_lines import command_line, for_powershell
from spacesim.testing.baselines.folders import flights_to_check
from spacesim.testing.checking import Settings, check
from spacesim.testing.report.collector import Collector
from spacesim.testing.report.page import write_report
from spacesim.testing.report.regions import MOST, regions

MARKUP = """</p></script><img src="x" onerror="document.title='run'"> & "it's" $name"""
AWKWARD = "-it's $HOME; `id` & co"
GREY, RED, GREEN = (90, 90, 90), (255, 0, 0), (0, 255, 0)


def test_each_region_has_a_tight_box_and_the_largest_comes_first():
    differs = np.zeros((360, 640), bool)
    assert regions(differs) == []
    differs[359, 639] = differs[105, 200] = differs[100:150, 20:25] = differs[145:150, 20:300] = (
        True
    )
    assert regions(differs) == [(20, 100, 280, 50), (639, 359, 1, 1)]
    differs[::45, ::45] = True
    covered = np.zeros_like(differs)
    for x, y, width, height in (boxes := regions(differs)):
        covered[y : y + height, x : x + width] = True
    assert 20 < len(boxes) <= MOST and covered[differs].all()


@pytest.mark.posix
def test_a_shell_takes_a_name_in_a_command_as_text():
    line = command_line("printf", "%s", AWKWARD + MARKUP)
    assert subprocess.check_output(["sh", "-c", line], text=True) == AWKWARD + MARKUP


def test_powershell_gets_single_quotes():
    words = ["--accept", "a/b.toml", "--shot=it's $a", "l’eau"]
    quoted = ["--accept", "a/b.toml", "'--shot=it''s $a'", "'l’’eau'"]
    assert list(map(for_powershell, words)) == quoted


@pytest.mark.posix
@pytest.mark.parametrize("folder", ["my shots", None])
def test_the_command_in_a_report_accepts_that_shot_and_no_other(cli, folder):
    steps = [{"shot": AWKWARD}, {"shot": "other"}]
    write("-f.toml", tomli_w.dumps({"scene": "empty", "size": [16, 9], "step": steps}))
    flags = "--variant", "v", "--report", "r.html", *(["--baselines", folder] if folder else [])
    assert cli("check", "./-f.toml", *flags)[0] == 1
    line = Path("r.html").read_text().split("<code>")[1].split("</code>")[0]
    assert cli(*shlex.split(html.unescape(line))[1:])[0] == 0
    written = {path.name for path in Path(folder or "baselines", "-f@v").iterdir()}
    assert written == {f"{AWKWARD}.png", "other.actual.png"}


def make_report():
    """Of a pass, a failure of two specks, and a worse one in which green has become red."""

    def draw(shot, changed):
        image = Image.new("RGB", (640, 360), GREY)
        if shot.name == AWKWARD:
            image.paste(RED if changed else GREEN, (0, 100, 640, 260))
        elif shot.name == "specks" and changed:
            image.paste(RED, (500, 300, 508, 308))
            image.putpixel((100, 50), RED)
        return image

    steps = [{"shot": "same"}, {"shot": "specks"}, {"shot": AWKWARD, "caption": MARKUP}]
    write("f.toml", tomli_w.dumps({"step": steps}))
    for writes, changed in (("all", False), ("none", True)):
        settings = Settings(writes, draw=lambda shot, changed=changed: draw(shot, changed))
        collector = Collector(settings, reporting=True)
        check(flights_to_check(["f.toml"], None, None), settings, collector)
    write_report(Path("r.html"), collector.entries, [MARKUP])
    return Path("r.html").absolute().as_uri()


@pytest.fixture(scope="module")
def browser(need):
    need("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    """It must ask for nothing but itself, and meet no error."""
    context = browser.new_context(offline=True, permissions=["clipboard-read", "clipboard-write"])
    page, requests, errors = context.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda message: errors.append(message.text))  # such as a blocked request
    page.goto(address := make_report())
    yield page
    context.close()
    assert [url for url in requests if not url.startswith("data:")] == [address] and not errors


def seen(page):
    """The current failure's actual picture, as it is on the screen."""
    box = page.locator(".current .actual").bounding_box()
    return np.asarray(Image.open(BytesIO(page.screenshot(clip=box))).convert("RGB"))


def share(picture, colour):
    return (picture[len(picture) // 2] == colour).all(axis=1).mean()


def press(page, keys):
    for key in keys.split():
        page.keyboard.press(key)


@pytest.mark.x11
@pytest.mark.xdist_group("browser")
class TestInChromium:
    def test_the_worst_comes_first_passes_are_folded_and_text_stays_text(self, page):
        assert page.title() == "2 failed, 1 passed · spacesim"
        assert page.locator("h2 .name").all_inner_texts() == [f"f/{AWKWARD}", "f/specks"]
        assert page.locator(".caption").first.inner_text() == MARKUP
        assert page.locator(".warnings li").inner_text() == MARKUP
        assert "limit 23" in page.locator("dl").first.inner_text()
        assert not page.locator("details img").is_visible()
        page.click("summary")
        assert page.locator("details img").is_visible()

    def test_the_slider_follows_the_mouse_and_the_arrows(self, page):
        page.click("text=Slider")
        figure = page.locator(".current .actual")
        figure.scroll_into_view_if_needed()
        box = figure.bounding_box()
        page.mouse.click(box["x"] + box["width"] / 4, box["y"] + 50)
        assert share(seen(page), GREEN) == pytest.approx(0.25, abs=0.01)
        press(page, "ArrowRight ArrowRight")
        assert share(seen(page), RED) == pytest.approx(0.65, abs=0.01)

    def test_the_blink_shows_one_picture_and_then_the_other(self, page):
        press(page, "k 3 b")
        shown = set()
        wait_for(lambda: shown.add(round(share(seen(page), RED), 1)) or len(shown) > 1, "a blink")
        assert shown == {0, 1}

    def test_the_keys_go_to_a_region_and_show_a_single_pixel(self, page):
        press(page, "j 2 r r b 1 + + + + + + +")
        assert page.locator(".current .name").inner_text() == "f/specks"
        rows, columns = np.nonzero((seen(page) == RED).all(axis=2))
        assert len(rows) == pytest.approx(32 * 32, rel=0.07)  # and so its edges are sharp
        box = page.locator(".current .actual").bounding_box()
        page.mouse.move(box["x"] + columns.mean(), box["y"] + rows.mean())
        assert page.inner_text(".current output") == "100, 50: baseline 90 90 90, actual 255 0 0"
        press(page, "0 k")
        assert page.locator(".current .name").inner_text() == f"f/{AWKWARD}"

    def test_a_key_copies_each_command(self, page):
        for key, words in (("a", ["check", "--accept"]), ("v", ["play"])):
            press(page, key)
            page.wait_for_selector(f".current .commands div:has-text('{words[0]}') >> text=Copied")
            copied = shlex.split(page.evaluate("navigator.clipboard.readText()"))
            assert copied == ["spacesim", words[0], "f.toml", f"--shot={AWKWARD}", *words[1:]]

    def test_it_fits_a_narrow_window(self, page):
        page.set_viewport_size({"width": 340, "height": 700})
        for view in "123":
            press(page, view)
            assert page.evaluate("document.documentElement.scrollWidth") <= 340
            assert page.locator(".current .actual").bounding_box()["width"] > 280

    @pytest.mark.parametrize("size", [(1024, 4), (2, 900)])
    def test_a_long_thin_picture_can_be_seen_in_each_view(self, browser, size):
        write("f.toml", '[[step]]\nshot = "a"')
        for writes, colour in (("all", GREEN), ("none", RED)):
            settings = Settings(writes, draw=lambda _, c=colour: Image.new("RGB", size, c))
            collector = Collector(settings, reporting=True)
            check(flights_to_check(["f.toml"], None, None), settings, collector)
        write_report(Path("r.html"), collector.entries, [])
        with browser.new_page() as page:
            page.goto(Path("r.html").absolute().as_uri())
            assert "stretched" in page.inner_text("article")
            for view in "21":
                press(page, view)
                box = page.locator(".current .actual").bounding_box()
                assert min(box["width"], box["height"]) > 60
            assert share(seen(page), RED) > 0.9
