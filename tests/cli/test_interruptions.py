"""A video that is interrupted, or whose encoder fails, leaves nothing behind."""

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import MARKER_SCENE, environment, write

from spacesim.desktop.signals import ENDING
from spacesim.files import pictures

FLIGHT = 'scene = "s.toml"\nsize = [64, 48]\n[[step]]\nseconds = 600\n'


@pytest.fixture(autouse=True)
def files(elsewhere):
    write("s.toml", MARKER_SCENE)
    write("f.toml", FLIGHT)


def names():
    return sorted(path.name for path in Path().iterdir())


def test_every_signal_that_asks_for_an_end_is_among_those_handled():
    own = signal.SIGBREAK if sys.platform == "win32" else signal.SIGHUP
    assert set(ENDING) == {signal.SIGINT, signal.SIGTERM, own}


@pytest.mark.parametrize("number", ENDING, ids=lambda number: number.name)
def test_a_signal_in_mid_video(number):
    code = f"""if True:
        import pathlib, signal, threading, time
        from spacesim.cli import main
        def interrupt():  # once ffmpeg is writing
            while not any(path.stat().st_size for path in pathlib.Path().glob("*.mp4")):
                time.sleep(0.05)
            signal.raise_signal({int(number)})
        threading.Timer(2, interrupt).start()
        main("render f.toml -o a.mp4 --no-hud".split())
    """
    command = [sys.executable, "-c", code]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True)
    assert result.returncode == 128 + number and "Traceback" not in result.stderr
    assert names() == ["f.toml", "s.toml"]


def test_the_encoders_own_complaint_is_passed_on(cli, monkeypatch):
    monkeypatch.setattr(pictures, "_ffmpeg", lambda: sys.executable)  # which refuses ffmpeg's flags
    status, _, errors = cli("render", "f.toml", "-o", "a.mp4")
    assert status == 2 and "ffmpeg failed: Unknown option: -y" in errors
    assert names() == ["f.toml", "s.toml"]


@pytest.mark.slow
@pytest.mark.posix
def test_the_test_of_a_hang_up_passes_under_nohup():
    test = f"{__file__}::test_a_signal_in_mid_video[SIGHUP]"
    command = ["nohup", sys.executable, "-m", "pytest", "-p", "no:cacheprovider", test]
    result = subprocess.run(command, env=environment(), capture_output=True, text=True, timeout=120)
    assert "1 passed" in result.stdout
