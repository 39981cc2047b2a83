"""No baseline is replaced by a picture from another renderer or from another flight."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, write
from PIL import Image

from spacesim.embed import snapshot
from spacesim.errors import UserError
from spacesim.testing import assert_flight, check_flights

FLIGHT = 'scene = "empty"\nsize = [40, 30]\n[[step]]\nshot = "a"\n[[step]]\nshot = "b"\n'


def grey(shot):
    return np.full((30, 40), 0.5)


def baselines():
    pictures = (path for path in Path().rglob("*.png") if len(path.suffixes) == 1)
    return {path: path.read_bytes() for path in pictures}


def strip_notes():
    for path in baselines():
        Image.fromarray(np.asarray(Image.open(path))).save(path)


@pytest.fixture(autouse=True)
def flight(elsewhere, monkeypatch):
    monkeypatch.setattr("spacesim.testing.pytest_plugin.run.runs", [])  # as in a plain script
    write("f.toml", FLIGHT)


@pytest.mark.parametrize("flag", ["--accept", "--update"])
@pytest.mark.parametrize("draw", [grey, lambda shot: snapshot(shot.camera, "empty", (20, 20))])
def test_our_renderer_does_not_replace_what_a_draw_function_drew(cli, flag, draw):
    assert_flight("f.toml", update=True, draw=draw)
    before = baselines()
    status, _, said = cli("check", "f.toml", flag)
    assert status == 2 and "a.png: your own `draw` function drew" in said
    assert baselines() == before
    assert cli("check", "f.toml", flag, "--variant", "stars")[0] == 0, "as the message advises"


@pytest.mark.parametrize(("release", "name"), [("2747caa", "attached"), ("684e315", "recorded")])
def test_that_holds_for_the_baselines_of_earlier_releases(cli, release, name):
    stored = ROOT / "tests" / "compat" / release
    shutil.copytree(stored / "drawn", "drawn")
    before = baselines()
    assert cli("check", stored / f"{name}.toml", "--baselines", "drawn", "--update")[0] == 2
    assert baselines() == before


def test_a_new_shot_of_ours_does_not_join_a_users_baselines(cli):
    assert_flight("f.toml", update=True, draw=grey)
    write("f.toml", FLIGHT + '[[step]]\nshot = "c"')
    assert cli("check", "f.toml", "--accept", "--shot", "c")[0] == 2
    assert not Path("baselines/f/c.png").exists()


def test_our_own_baselines_are_renewed_even_if_they_have_no_notes(cli):
    write("s.toml", 'sky = "none"')
    write("f.toml", FLIGHT.replace("empty", "s.toml"))
    cli("check", "f.toml", "--update")
    strip_notes()
    assert cli("check", "f.toml", "--update")[0] == 0


def test_a_draw_function_does_not_replace_what_our_renderer_drew():
    assert_flight("f.toml", update=True)
    before = baselines()
    with pytest.raises(UserError, match="spacesim's renderer drew this baseline"):
        assert_flight("f.toml", accept=True, draw=grey)
    assert baselines() == before
    assert_flight("f.toml", accept=True, draw=grey, variant="mine")


def test_a_plain_check_says_whose_the_baselines_are_and_offers_no_command_that_fails(cli):
    assert_flight("f.toml", update=True, draw=grey)
    status, _, said = cli("check", "f.toml", "--report", "r.html")
    assert status == 1 and "The baseline was drawn by your own `draw` function" in said
    page = Path("r.html").read_text(encoding="utf-8")
    assert "your own renderer" in page and "<code>" not in page


def test_a_flight_does_not_replace_the_baselines_of_another_with_its_name():
    write("far/f.toml", FLIGHT)
    assert_flight("f.toml", "shared", update=True, draw=grey)
    with pytest.raises(UserError, match="this is a baseline of"):
        assert_flight("far/f.toml", "shared", update=True, draw=grey)
    Path("f.toml").unlink()  # so the flight has only moved
    assert_flight("far/f.toml", "shared", update=True, draw=grey)


@pytest.mark.parametrize(("root", "noted"), [(None, True), (None, False), ("shots", True)])
def test_the_baselines_of_a_flight_that_is_gone_are_named_and_kept(root, noted, caplog):
    for name in ("gone.toml", "kept.toml"):
        write(name, FLIGHT)
    for variant in (None, "dark"):
        check_flights(["f.toml", "gone.toml", "kept.toml"], root, True, draw=grey, variant=variant)
    if not noted:
        strip_notes()
    before = baselines()
    Path("gone.toml").unlink()
    assert_flight("f.toml", root, draw=grey)
    named = [Path(message.partition(": the flight")[0]).name for message in caplog.messages]
    assert named == ["gone", "gone@dark"] and baselines() == before


def test_a_check_that_could_compare_nothing_says_so(caplog):
    with pytest.raises(UserError, match="nothing to check"):
        check_flights([])
    assert_flight("f.toml", update=True, draw=grey, tolerance=5)
    assert "lets every pixel differ" in caplog.text


def test_an_error_replaces_the_report_of_an_earlier_run(cli):
    cli("check", "f.toml", "--update", "--report", "r.html")
    write("baselines/f/b.png", "damaged")
    assert cli("check", "f.toml", "--report", "r.html")[0] == 2
    page = Path("r.html").read_text(encoding="utf-8")
    assert "1 error, 1 passed" in page and "b.png: cannot read it" in page
