"""No command writes over what it has read, and none minds whether it can print."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import MARKER_SCENE, SPACESIM, environment, run, write

from spacesim.cli import trace
from spacesim.files.keys import controls_in_force, read_controls, user_key_file
from spacesim.files.recording import Recorder
from spacesim.flight.steps import Flight
from spacesim.testing import compare_images

FLIGHT = 'scene = "{}"\nsize = [32, 18]\n[[step]]\nseconds = 0.1\nshot = "a"\n'


@pytest.fixture(autouse=True)
def files(elsewhere):
    write("s.toml", MARKER_SCENE)
    write("g.toml", FLIGHT.format("s.toml"))
    write("p.png", "# spacesim scene: s.toml\n0 0 0 0 0 0 0 1\n")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "arguments",
    [
        "trace g.toml -o s.toml",
        "trace G.toml -o g.toml",
        "trace g.toml -o sub/../g.toml",
        "trace g.toml -o hard.txt",
        pytest.param("trace g.toml -o soft.txt", marks=pytest.mark.posix),
        "trace p.png -o s.toml",
        "trace tour --scene s.toml -o s.toml",
        "render p.png -o p.png",
        "--keys k.toml --record k.toml",
        "--record {keys}",
        "check h.toml --update",
    ],
)
def test_no_command_writes_over_a_file_that_it_read(cli, arguments):
    Path("sub").mkdir()
    os.link("s.toml", "hard.txt")
    if "soft" in arguments:
        Path("soft.txt").symlink_to("s.toml")
    for path in (Path("k.toml"), user_key_file()):
        write(path, "# mine")
    write("h.toml", FLIGHT.format(write("baselines/h/a.png", MARKER_SCENE).as_posix()))
    before = contents()
    status, _, errors = cli(*(word.format(keys=user_key_file()) for word in arguments.split()))
    assert status == 2 and "that is the input" in errors
    assert contents() == before and user_key_file().read_text() == "# mine"


def test_what_one_command_read_the_next_may_write(cli):
    assert cli("trace", "p.png", "-o", "a.tum")[0] == cli("trace", "a.tum", "-o", "p.png")[0] == 0


@pytest.mark.parametrize("arguments", ["--record r.toml", "trace g.toml -o r.toml"])
def test_a_recording_in_progress_is_not_written_over(arguments):
    recorder = Recorder(Path("r.toml"), Flight())
    before = contents()
    result = run(*arguments.split())
    assert result.returncode == 2 and "another program is recording" in result.stderr
    assert contents() == before
    recorder.close()


def status_with_output(output, *arguments):
    command = [*SPACESIM, *arguments]
    return subprocess.run(command, env=environment(), stdout=output, stderr=output).returncode


def test_a_closed_pipe_changes_neither_the_work_nor_the_status():
    reading, writing = os.pipe()
    os.close(reading)
    assert status_with_output(writing, "check", "g.toml") == 1
    assert status_with_output(writing, "check", "g.toml", "--update") == 0
    assert status_with_output(writing, "check", "g.toml") == 0
    assert status_with_output(writing, "play", "none.toml") == 2
    os.close(writing)


@pytest.mark.x11
def test_a_full_disk_under_standard_output_is_told_and_the_files_are_written():
    command = [*SPACESIM, "drift", "--steps", "10", "--csv", "a.csv"]
    with Path("/dev/full").open("w") as full:
        result = subprocess.run(command, env=environment(), stdout=full, stderr=subprocess.PIPE)
    assert result.stderr == b"spacesim: cannot write to standard output: No space left on device\n"
    assert result.returncode == 0 and Path("a.csv").exists()


def test_a_program_with_no_terminal_at_all(cli, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        patch.setattr(sys, "stderr", None)
        status = cli("drift", "--steps", 10, "--csv", "a.csv")[0]
    assert status == 0 and Path("a.csv").exists()


def test_a_name_that_the_terminal_cannot_show_is_spelt_out():
    result = run("play", "луна.toml", PYTHONIOENCODING="ascii")
    assert result.returncode == 2 and "\\u043b" in result.stderr


def test_an_unreadable_home_folder_leaves_the_default_keys(monkeypatch, caplog):
    def refuse(path):
        raise PermissionError(13, "Permission denied", str(path))

    defaults, exists = read_controls(), Path.exists
    monkeypatch.setattr(Path, "exists", lambda p: refuse(p) if p == user_key_file() else exists(p))
    assert controls_in_force(None) == defaults and "Permission denied" in caplog.text


@pytest.mark.parametrize(
    ("error", "message"),
    [(OSError(5, "Input/output error", "a"), "a: Input/output"), (MemoryError(), "enough memory")],
)
def test_the_machines_state_gets_a_message_and_a_bug_a_traceback(cli, monkeypatch, error, message):
    def fail(**_):
        raise error

    monkeypatch.setattr(trace, "open_flight", fail)
    status, _, errors = cli("trace", "g.toml", "-o", "a.tum")
    assert status == 2 and message in errors
    monkeypatch.setattr(trace, "open_flight", None)
    with pytest.raises(TypeError):
        cli("trace", "g.toml", "-o", "a.tum")


def test_a_quick_render_shows_the_same_view_with_its_textures_and_plainer_edges(cli):
    for quality in ("low", "high", "auto"):
        assert (
            cli("render", "--size", "320x180", "--quality", quality, "-o", f"{quality}.png")[0] == 0
        )
    assert compare_images("auto.png", "high.png", 0, 0, threshold=0).matches
    difference = compare_images("low.png", "high.png", tolerance=0.05, mean_tolerance=3)
    assert difference.matches and difference.pixels > 20
