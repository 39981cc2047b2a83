import tempfile
from pathlib import Path

import pytest
from helpers import MARKER_SCENE, write
from PIL import Image, features

from spacesim.errors import UserError
from spacesim.files.pictures import write_png
from spacesim.testing import assert_flight, baselines, compare_images, render_shots

FLIGHT = 'scene = "s.toml"\nsize = [160, 90]\n'
FLIGHT += '[[step]]\nshot = "a"\n[[step]]\nturn = [0, 9, 0]\nshot = "б"\n'


@pytest.fixture(autouse=True)
def flight(elsewhere):
    write("t/s.toml", MARKER_SCENE)
    write("t/f.toml", FLIGHT)


def files(folder="t/baselines/f"):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_missing_baseline_fails_and_update_writes_it(cli):
    status, _, errors = cli("check", "t/f.toml")
    assert status == 1 and "f/a: there is no baseline" in errors and "--update" in errors
    assert cli("check", "t/f.toml", "--update")[0] == cli("check", "t/f.toml")[0] == 0
    assert set(files()) == {"a.png", "б.png"}


def test_a_difference_is_named_sized_and_left_to_look_at(cli):
    cli("check", "t/f.toml", "--update", "--baselines", "b")
    write("t/f.toml", FLIGHT.replace("9, 0]", "9.5, 0]"))
    status, output, errors = cli("check", "t/f.toml", "--baselines", "b")
    assert (
        status == 1
        and "ok     f/a" in output
        and "FAILED f/б" in errors
        and "pixels differ" in errors
    )
    assert set(files("b/f")) == {"a.png", "б.png", "б.actual.png", "б.diff.png"}
    assert compare_images("b/f/б.actual.png", render_shots("t/f.toml")["б"]).pixels == 0
    assert Image.open("b/f/б.diff.png").getextrema()[0] == (0, 255)
    with pytest.raises(AssertionError, match="FAILED f/б"):
        assert_flight("t/f.toml", "b")


@pytest.mark.parametrize("fault", ["a later shot", "a later flight"])
def test_update_changes_nothing_unless_all_shots_rendered(cli, monkeypatch, fault):
    cli("check", "t/f.toml", "--update")
    before, real = files(), baselines.draw_shots
    write("t/s.toml", MARKER_SCENE.replace("ff0000", "0000ff"))
    write("t/g.toml", FLIGHT + "fault" * (fault == "a later flight"))

    def failing(*arguments):
        yield next(real(*arguments))
        raise UserError("the driver gave up")

    if fault == "a later shot":
        monkeypatch.setattr(baselines, "draw_shots", failing)
    assert cli("check", "t/f.toml", "t/g.toml", "--update")[0] == 2
    assert files() == before and not Path("t/baselines/g").exists()


def test_a_flight_with_no_shot_and_a_broken_baseline_are_errors(cli):
    assert "nothing to check" in cli("check", write("e.toml", ""))[2]
    write("t/baselines/f/a.png", "not a picture")
    status, _, errors = cli("check", "t/f.toml")
    assert status == 2 and "a.png: cannot read it as a picture" in errors


@pytest.mark.parametrize("name", ["tolerance", "mean_tolerance"])
def test_a_negative_tolerance_is_not_blamed_on_the_baseline(name):
    write("t/baselines/f/a.png", "never read")
    with pytest.raises(ValueError, match="tolerances cannot be negative"):
        assert_flight("t/f.toml", **{name: -1})


def test_what_the_comparison_lets_pass():
    grey = Image.new("RGB", (200, 100), (100, 100, 100))
    speck = grey.copy()
    speck.putpixel((5, 5), (140, 100, 100))
    assert compare_images(speck, grey).matches
    speck.paste((255, 100, 100), (9, 9, 11, 11))
    assert compare_images(speck, grey).pixels == 9 and not compare_images(speck, grey).matches
    assert not compare_images(Image.new("RGB", (200, 100), (103, 103, 103)), grey).matches
    assert (
        str(compare_images(grey.crop((0, 0, 9, 9)), grey))
        == "the picture is 9x9 and the baseline 200x100"
    )
    with pytest.raises(TypeError):
        bool(compare_images(speck, grey))


def test_a_baseline_notes_what_drew_it_and_a_failure_says_when_that_has_changed(cli):
    cli("check", "t/f.toml", "--update")
    with Image.open(path := Path("t/baselines/f/a.png")) as stored:
        image = stored.copy()
    assert image.info["FreeType"] == features.version("freetype2")
    assert "OpenGL" in image.info["Renderer"]
    image.info["Renderer"] = "Another GPU"
    write_png(path, image)
    assert cli("check", "t/f.toml")[0] == 0
    write("t/s.toml", MARKER_SCENE.replace("ff0000", "0000ff"))
    other, same = cli("check", "t/f.toml")[2].splitlines()
    assert 'the baseline was drawn by "Another GPU"' in other and "FreeType" not in other
    assert "drawn by" not in same


def test_a_picture_of_another_size_never_matches():
    small, large = Image.new("RGB", (9, 9)), Image.new("RGB", (9, 10))
    assert not compare_images(small, large).matches and not compare_images(large, small).matches


def test_a_failure_is_told_even_where_its_pictures_cannot_go_beside_the_baseline(cli, monkeypatch):
    cli("check", "t/f.toml", "--update")
    write("t/s.toml", MARKER_SCENE.replace("ff0000", "0000ff"))
    Path("t/baselines/f/a.actual.png").mkdir()  # which stops root too
    monkeypatch.setattr(tempfile, "tempdir", str(Path.cwd()))
    status, _, errors = cli("check", "t/f.toml")
    (elsewhere,) = Path.cwd().glob("spacesim-*/a.diff.png")
    assert status == 1 and "pixels differ" in errors and str(elsewhere) in errors


def test_two_flights_of_one_name_cannot_share_baselines(cli):
    write("u/f.toml", FLIGHT.replace("s.toml", "../t/s.toml"))
    status, _, errors = cli("check", "t/f.toml", "u/f.toml", "--baselines", "b", "--update")
    assert status == 2 and "another flight of this name" in errors


def test_a_pass_clears_away_the_pictures_of_an_earlier_failure(cli):
    cli("check", "t/f.toml", "--update")
    write("t/baselines/f/a.diff.png", "old")
    assert cli("check", "t/f.toml")[0] == 0 and set(files()) == {"a.png", "б.png"}
