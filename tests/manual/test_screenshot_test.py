"""Tutorial 3, from an empty folder to a failure in a fresh clone, as CI would have it."""

import re
import shutil
from contextlib import chdir
from io import BytesIO
from pathlib import Path

import pytest
from following import follow, run
from pages import page, shows_picture
from PIL import Image

NAME = "tutorials/screenshot-test"


def both_baselines():
    sheet = Image.new("RGB", (1288, 360), "white")
    for left, shot in ((0, "front"), (648, "above")):
        sheet.paste(Image.open(f"baselines/ring/{shot}.png"), (left, 0))
    return sheet


def the_report():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page(viewport={"width": 1400, "height": 640})
        tab.goto(Path("report.html").absolute().as_uri())
        return Image.open(BytesIO(tab.screenshot()))


def status_in_ci(folder):
    """Run the workflow's test in a fresh clone, with the renderer as it is now."""
    command = re.findall(r"- run: (.*)", Path(".github/workflows/test.yml").read_text())[-1]
    assert run(f"git clone . {folder.as_posix()}").returncode == 0
    shutil.copy("renderer.py", folder)
    with chdir(folder):
        return run(command).returncode, Path("report.html").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.posix
def test_a_reader_who_follows_it_sees_what_it_says(need, tmp_path_factory):
    need("git")
    statuses = []

    def on_command(line):
        result = run(line)
        statuses.append(result.returncode)
        if line == "pytest --spacesim-update":
            shows_picture(page(NAME), "test-baselines", both_baselines)
        elif line == "pytest --spacesim-accept":
            shows_picture(page(NAME), "test-accepted", both_baselines)
        elif line.startswith("git commit"):
            assert status_in_ci(tmp_path_factory.mktemp("green"))[0] == 0
        elif "--spacesim-report" in line:
            shows_picture(page(NAME), "test-report", the_report)
            assert "ring/above" not in result.stdout
            status, report = status_in_ci(tmp_path_factory.mktemp("red"))
            assert status == 1 and "drawn differently" in report
        return result.stdout

    follow(NAME, on_command)
    assert statuses == [0, 0, 0, 0, 0, 1, 0, 0, 0, 0]
