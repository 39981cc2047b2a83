import csv
import json
import os
import sys
from importlib import metadata
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pytest
from helpers import MARKER_SCENE, between, run, write
from numpy.testing import assert_allclose
from PIL import Image, ImageSequence
from scipy.spatial.transform import Rotation

from spacesim.files import drift_results
from spacesim.files.keys import read_controls

FLIGHT = 'scene = "s.toml"\n[[step]]\nturn = [0, 20, 0]\nseconds = 1\n'
PATH = """1305031098.6659 5e6 1 2 0.6132 0.5962 -0.3311 -0.3986
1305031099.6758 5e6 2 2 -0.5 -0.7 0.3 0.4
"""


@pytest.fixture(autouse=True)
def files(elsewhere):
    write("s.toml", MARKER_SCENE)
    write("f.toml", FLIGHT)
    write("p.txt", PATH)


def column(image):
    red = np.asarray(image.convert("RGB"))[..., 0].astype(float)
    return np.average(np.arange(red.shape[1]) + 0.5, weights=red.sum(axis=0))


@pytest.mark.parametrize(("at", "degrees"), [((), 20), (("--at", 0), 0), (("--at", 0.504), 10.08)])
def test_render_draws_the_end_or_the_time_asked_for(cli, at, degrees):
    assert (
        cli("render", "f.toml", "-o", "a.png", "--size", "800x300", "--fps", 9, "--no-hud", *at)[0]
        == 0
    )
    angle, half = np.radians(degrees), np.arcsin(1 / 5)
    middle = (np.tan(angle + half) + np.tan(angle - half)) / 2
    assert column(Image.open("a.png")) == pytest.approx(400 + 150 * np.sqrt(3) * middle, abs=0.1)


def test_render_has_a_hud_unless_told_and_takes_a_path(cli):
    cli("render", "p.txt", "-o", "a.png", "--size", "320x180")
    cli("render", "p.txt", "-o", "b.png", "--size", "320x180", "--no-hud")
    assert Image.open("a.png").tobytes() != Image.open("b.png").tobytes()


@pytest.mark.parametrize("ending", ["gif", "webp"])
def test_an_animation_keeps_its_rate_exactly(cli, ending):
    assert (
        cli("render", "f.toml", "-o", f"a.{ending}", "--size", "160x90", "--fps", 24, "--no-hud")[0]
        == 0
    )
    frames = [
        (column(f), f.info["duration"]) for f in ImageSequence.Iterator(Image.open(f"a.{ending}"))
    ]
    assert Image.open(f"a.{ending}").info["loop"] == 0, "it repeats for ever"
    columns, durations = zip(*frames, strict=True)
    assert len(frames) == 24 and sum(durations) == 1000 and columns[-1] > columns[0] + 20


@pytest.mark.parametrize(("size", "even"), [("160x90", (160, 90)), ("65x49", (66, 50))])
def test_mp4_has_the_rate_and_count_asked_for_in_a_form_that_players_take(cli, size, even):
    status, _, errors = cli("render", "f.toml", "-o", "a.mp4", "--size", size, "--fps", 25)
    about, *frames = imageio_ffmpeg.read_frames("a.mp4")
    assert (status, about["size"], about["fps"], len(frames)) == (0, even, 25, 25)
    assert about["pix_fmt"].startswith("yuv420p") and ("padded" in errors) == (size == "65x49")


@pytest.mark.parametrize(("ending", "status"), [("gif", 2), ("webp", 0), ("mp4", 0)])
@pytest.mark.slow
def test_a_long_still_flight_gives_a_video_or_a_message(cli, ending, status):
    write("f.toml", 'scene = "s.toml"\nsize = [32, 18]\n[[step]]\nseconds = 700')
    result = cli("render", "f.toml", "-o", f"a.{ending}", "--fps", 0.1, "--no-hud")
    assert result[0] == status and Path(f"a.{ending}").exists() == (status == 0)
    assert ("stands still for 700 s" in result[2]) == (status == 2)


def test_trace_gives_a_path_back_with_no_opengl():
    assert run("trace", "p.txt", "-o", "a.tum", PYOPENGL_PLATFORM="none").returncode == 0
    given, written = np.loadtxt("p.txt"), np.loadtxt("a.tum")
    assert (written[:, :4] == given[:, :4]).all()
    assert (
        between(Rotation.from_quat(written[:, 4:]), Rotation.from_quat(given[:, 4:])).max() < 1e-15
    )


def test_trace_resamples_a_path_and_follows_a_flight(cli):
    cli("trace", "p.txt", "-o", "a.tum", "--fps", 10, "--interpolation", "nlerp")
    assert_allclose(np.loadtxt("a.tum")[:, 0] - 1305031098.6659, np.arange(11) / 10, atol=1e-6)
    cli("trace", "f.toml", "-o", "b.tum")
    rows = np.loadtxt("b.tum")
    assert_allclose(rows[:, 0], np.arange(121) / 120)
    ahead = Rotation.from_quat(rows[-1, 4:]).apply((0, 0, 1))
    assert_allclose(ahead, (-np.sin(np.radians(20)), 0, -np.cos(np.radians(20))), atol=1e-6)


def test_drift_prints_a_table_and_writes_csv_and_a_plot(cli):
    status, table, _ = cli(
        "drift", "--steps", 9000, "--precision", "float16", "--csv", "a.csv", "--plot", "a.png"
    )
    assert status == 0 and "9,000" in table and "matrix, axis normalised" in table
    with Path("a.csv").open() as file:
        rows = {(int(row["steps"]), row["camera"]): row for row in csv.DictReader(file)}
    assert (
        float(rows[1000, "matrix"]["drift"]) > 0.1 > 0.01 > float(rows[9000, "quaternion"]["drift"])
    )
    assert Image.open("a.png").width > 900
    printed = next(line for line in table.splitlines() if line.lstrip().startswith("9,000"))
    assert f"{float(rows[9000, 'quaternion']['heading_deg']):.3g}°" in printed


@pytest.mark.xdist_group("screen")
def test_bench_reports_its_figures_with_no_display():
    result = run("bench", "f.toml", "--size", "64x36", "--json", DISPLAY=None)
    figures = json.loads(result.stdout)
    assert 0 < figures["frame_ms_median"] <= figures["frame_ms_p99"]
    assert figures["python_ms_median"] > 0 and figures["first_frame_s"] > 0
    assert figures["renderer"] and "edges" in figures["quality"] and figures["frames"] == 60


def test_the_version_is_known_in_a_checkout_that_is_not_installed(cli, monkeypatch):
    def not_installed(name):
        raise metadata.PackageNotFoundError(name)

    monkeypatch.setattr(metadata, "version", not_installed)
    status, output, _ = cli("--version")
    assert status == 0 and output.startswith("spacesim, version 1.")


def test_the_printed_keys_are_a_key_file_of_the_defaults(cli):
    assert read_controls(write("k.toml", cli("keys")[1])) == read_controls()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("rendr", "unknown command 'rendr'; did you mean 'render'?"),
        ("--scene sistem", "unknown scene 'sistem'; did you mean 'system'?"),
        ("--camera matix", "did you mean 'matrix'?"),
        ("--keys f.toml", "f.toml: this is a flight, not a key file"),
        ("play s.toml", "s.toml: this is a scene, not a flight; use --scene"),
        ("--scene f.toml", "f.toml: this is a flight, not a scene; give it to `play`"),
        ("--scene p.txt", "p.txt: this is a path, not a scene"),
        ("--scene s", "did you mean 's.toml'?"),
        ("play p", "did you mean 'p.txt'?"),
        ("drift --csv a.png --plot ./a.png", "two outputs cannot go into one file"),
        ("--record no/r.toml", "no/r.toml: cannot write it"),
        ("--record r.txt", "must end in .toml"),
        ("--scene s.toml --record s.toml", "that is the input"),
        ("play drfit", "unknown flight 'drfit'; did you mean 'drift'?"),
        ("play none.toml", "none.toml: there is no such file"),
        ("play .", "cannot read it"),
        ("render -o a.jpg", "must end in .png"),
        ("render -o no/a.png", "no/a.png: cannot write it"),
        ("render -o a.png --size 9000x10", "limit of 8192"),
        ("render -o a.png --size big", "not a size"),
        ("render f.toml -o a.png --at 2", "past its end at 1 s"),
        ("render f.toml -o a.mp4 --fps nan", "finite"),
        ("render f.toml -o a.gif --fps 60", "lower --fps"),
        ("render tour -o a.webp", "write .mp4"),
        ("drift --plot a.bmp", "must end in .png"),
        ("drift --csv no/a.csv", "cannot write it"),
    ],
)
def test_what_the_user_can_mend_exits_with_2_and_writes_nothing(cli, arguments, message):
    status, output, errors = cli(*arguments.split())
    assert (status, output) == (2, "") and message.replace("no/", f"no{os.sep}") in errors
    assert sorted(path.name for path in Path().iterdir()) == ["f.toml", "p.txt", "s.toml"]


def test_a_missing_extra_is_named_with_its_command(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "imageio_ffmpeg", None)
    monkeypatch.setattr(drift_results, "find_spec", lambda _: None)
    assert 'pip install -e ".[video]"' in cli("render", "f.toml", "-o", "a.mp4")[2]
    assert 'pip install -e ".[plot]"' in cli("drift", "--plot", "a.png")[2]


@pytest.mark.x11
@pytest.mark.parametrize(
    ("arguments", "changes", "message"),
    [
        ("fly", {"DISPLAY": None}, "spacesim render"),
        (
            "render -o a.png",
            {"__EGL_VENDOR_LIBRARY_FILENAMES": "no", "DISPLAY": None},
            "apt install",
        ),
        (
            "render -o a.png",
            {"PYOPENGL_PLATFORM": "osmesa", "DISPLAY": None},  # a hidden window would serve
            "without PYOPENGL_PLATFORM=osmesa",
        ),
        (
            "render -o a.png",
            {"MESA_GL_VERSION_OVERRIDE": "1.4", "LIBGL_ALWAYS_SOFTWARE": "1"},
            "apt install",
        ),
    ],
)
def test_no_display_and_no_opengl_are_explained(arguments, changes, message):
    result = run(*arguments.split(), **changes)
    assert result.returncode == 2 and message in result.stderr and "Traceback" not in result.stderr


def test_the_help_has_each_commands_own_summary_and_imports_none_of_them():
    from spacesim.cli import COMMANDS, spacesim

    result = run("--help", PYTHONPROFILEIMPORTTIME="1")
    assert "numpy" not in result.stderr and " click" in result.stderr
    for name, summary in COMMANDS.items():
        assert spacesim.get_command(None, name).get_short_help_str(100) == summary
        assert summary in result.stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            ["trace", "far/f.toml", "-o", "a.tum"],
            "f.toml, line 1, scene: the scene's name is empty",
        ),
        (["render", "--scene", "", "-o", "a.png"], "the scene's name is empty"),
        (["render", "--scene", "far/s.toml", "-o", "a.png"], "file: the file's name is empty"),
        (["check", ""], "the flight's name is empty"),
        (["trace", "tour", "-o", ""], "'--output': the name is empty"),
        (["fly", "--keys", ""], "'--keys': the name is empty"),
    ],
)
def test_an_empty_name_is_not_taken_for_the_current_folder(cli, arguments, words):
    write("far/f.toml", 'scene = ""')
    write("far/s.toml", '[[body]]\nkind = "model"\nfile = ""')
    status, _, errors = cli(*arguments)
    assert status == 2 and words in errors


def test_render_gives_no_hint_for_a_model_without_stray_points(cli):
    np.savetxt("a.xyz", np.random.default_rng(0).uniform(-1, 1, (600, 3)))
    status, _, errors = cli("render", "--scene", "a.xyz", "--size", "32x18", "-o", "a.png")
    assert status == 0 and "stray" not in errors
