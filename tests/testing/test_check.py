import tempfile
from pathlib import Path

import pytest
from helpers import MARKER_SCENE, write
from PIL import Image, features

from spacesim.errors import UserError
from spacesim.files.pictures import write_png
from spacesim.testing import assert_flight, check_flights, checking, compare_images, render_shots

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
@pytest.mark.parametrize("flag", ["--update", "--accept"])
def test_nothing_is_written_unless_all_shots_rendered(cli, monkeypatch, fault, flag):
    cli("check", "t/f.toml", "--update")
    before, real = files(), checking.draw_shots
    write("t/s.toml", MARKER_SCENE.replace("ff0000", "0000ff"))
    write("t/g.toml", FLIGHT + "fault" * (fault == "a later flight"))

    def failing(*arguments):
        yield next(real(*arguments))
        raise UserError("the driver gave up")

    if fault == "a later shot":
        monkeypatch.setattr(checking, "draw_shots", failing)
    assert cli("check", "t/f.toml", "t/g.toml", flag)[0] == 2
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


def recolour():
    write("t/s.toml", MARKER_SCENE.replace("ff0000", "0000ff"))


def test_accept_writes_only_what_fails_or_is_missing(cli):
    cli("check", "t/f.toml", "--update")
    Image.open(kept := "t/baselines/f/a.png").save(kept, compress_level=0)
    before = files()
    write("t/f.toml", FLIGHT.replace("9, 0]", "12, 0]") + '[[step]]\nshot = "new"')
    assert cli("check", "t/f.toml")[0] == 1
    status, output, _ = cli("check", "t/f.toml", "--accept")
    assert status == 0 and "1 of 3 match, and 2 written" in output
    assert set(files()) == {"a.png", "б.png", "new.png"} and cli("check", "t/f.toml")[0] == 0
    assert files()["a.png"] == before["a.png"] and files()["б.png"] != before["б.png"]


def test_one_shot_can_be_accepted_by_itself(cli):
    cli("check", "t/f.toml", "--update")
    recolour()
    assert cli("check", "t/f.toml", "--accept", "--shot", "б")[0] == 0
    assert [outcome.passed for outcome in check_flights(["t/f.toml"])] == [False, True]
    status, _, errors = cli("check", "t/f.toml", "--accept", "--shot", "c")
    assert status == 2 and "unknown shot 'c'" in errors


CAUSES = {
    "moved": ("turn = [0, 9, 0]", "position = [0.3, 0.4, 0]\nturn = [0, 11, 0]"),
    "zoomed": ("turn =", "fov = 50\nturn ="),
    "resized": ("turn =", "size = [160, 100]\nturn ="),
}


@pytest.mark.parametrize(
    ("change", "told"),
    [
        ("moved", "The camera is elsewhere: moved by 0.5, and turned by 2°"),
        ("zoomed", "The camera's field of view is 50°, and was 60°"),
        ("resized", "The size differs"),
        (None, "The camera is where it was, so the same view is drawn differently"),
    ],
)
def test_a_failure_names_its_baseline_its_one_cause_and_the_way_to_a_report(cli, change, told):
    cli("check", "t/f.toml", "--update")
    write("t/f.toml", FLIGHT.replace(*CAUSES[change])) if change else recolour()
    _, output, errors = cli("check", "t/f.toml")
    _, cause, baseline, _ = errors.splitlines()[-1].split(". ")
    assert (cause, baseline) == (told, f"The baseline is {Path('t/baselines/f/б.png')}")
    assert "--report report.html" in output


@pytest.mark.parametrize("note", [None, "Nikon", '{"position": 1}', "[]"])
def test_a_baseline_with_no_note_of_ours_is_compared_and_no_cause_is_made_up(cli, note):
    cli("check", "t/f.toml", "--update")
    with Image.open(path := Path("t/baselines/f/a.png")) as stored:
        image = stored.copy()
    image.info = {"Camera": note} if note else {}
    write_png(path, image)
    assert cli("check", "t/f.toml")[0] == 0
    recolour()
    assert "camera" not in cli("check", "t/f.toml")[2].splitlines()[0]


def test_the_baseline_of_a_renamed_shot_is_named_and_kept(cli):
    cli("check", "t/f.toml", "--update")
    write("t/f.toml", FLIGHT.replace('"a"', '"c"'))
    for flags in ([], ["--accept"], ["--update"], ["--shot", "c"]):
        errors = cli("check", "t/f.toml", *flags)[2]
        assert errors.count("has no such shot") == errors.count("a.png: f.toml has no") == 1
    assert "a.png" in files()


@pytest.mark.parametrize("flags", ["--tolerance 0.5", "--variant blue --accept"])
def test_a_flag_lets_another_picture_pass_and_leaves_the_baselines_alone(cli, flags):
    cli("check", "t/f.toml", "--update")
    before = files()
    recolour()
    assert cli("check", "t/f.toml", *flags.split())[0] == 0 and files() == before


@pytest.mark.parametrize(
    "flags", ["--update --accept", "--tolerance 2", "--variant ../x", "--report t/f.toml"]
)
def test_wrong_flags_are_refused_before_any_work(cli, flags):
    assert cli("check", "t/f.toml", *flags.split())[0] == 2 and not Path("t/baselines").exists()


def test_a_step_leaves_out_the_rectangles_that_it_ignores(cli):
    cli("check", "t/f.toml", "--update")
    recolour()
    write("t/f.toml", FLIGHT + "ignore = [[60, 10, 60, 70], [0, 0, 5, 5]]")
    assert [outcome.passed for outcome in check_flights(["t/f.toml"])] == [False, True]
    write("t/f.toml", FLIGHT + "ignore = [[0, 0, 999, 999]]")
    assert "covers the whole picture" in cli("check", "t/f.toml")[2]
    write("t/f.toml", FLIGHT + "[[step]]\nignore = [[0, 0, 9, 9]]")
    assert "step 3" in cli("check", "t/f.toml")[2]


def test_render_draws_a_shot_as_check_does_or_at_any_size(cli):
    write("t/f.toml", FLIGHT + "size = [80, 60]\n[[step]]\nturn = [0, 90, 0]\nseconds = 1")
    assert cli("render", "t/f.toml", "--shot", "б", "-o", "a.png")[0] == 0
    assert Image.open("a.png").tobytes() == render_shots("t/f.toml")["б"].tobytes()
    assert cli("render", "t/f.toml", "--shot", "б", "--size", "30x20", "-o", "b.png")[0] == 0
    assert Image.open("b.png").size == (30, 20)
    for wrong in (["--shot", "c"], ["--shot", "a", "--at", "0"]):
        assert cli("render", "t/f.toml", *wrong, "-o", "c.png")[0] == 2


def test_two_updates_try_a_folder_under_different_names(monkeypatch):
    """Under xdist they run at once, and one would find the other's trial file in its way."""
    tried = []
    monkeypatch.setattr(checking, "check_writable", tried.append)
    Path("t/baselines/f").mkdir(parents=True)
    for _ in range(2):
        check_flights(["t/f.toml"], update=True)
    assert tried[0].parent == tried[1].parent and tried[0] != tried[1]
