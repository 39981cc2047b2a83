import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from helpers import MARKER_SCENE, ROOT, scipy, write
from PIL import Image
from watched_app import command, read_progress

from spacesim.files.flights import open_flight
from spacesim.resources import user_folder
from spacesim.testing import render_shots

pytestmark = pytest.mark.x11

# What each key does, in the camera's own frame: a move along x, y, z, or a turn about them.
KEYS = {
    **{"w": (0, 0, -1, 0, 0, 0), "s": (0, 0, 1, 0, 0, 0), "a": (-1, 0, 0, 0, 0, 0)},
    **{"d": (1, 0, 0, 0, 0, 0), "r": (0, 1, 0, 0, 0, 0), "f": (0, -1, 0, 0, 0, 0)},
    **{"Up": (0, 0, 0, 1, 0, 0), "Down": (0, 0, 0, -1, 0, 0), "Left": (0, 0, 0, 0, 1, 0)},
    **{"Right": (0, 0, 0, 0, -1, 0), "q": (0, 0, 0, 0, 0, 1), "e": (0, 0, 0, 0, 0, -1)},
}
W, A, Q, EQUALS, BACKQUOTE = 25, 38, 24, 21, 49  # X11's keycodes for those places


def tap(key, seconds=0):
    """A tick has the key held, and a later one has not."""
    return f" keydown {key} flown {seconds} keyup {key} handled "


def test_each_key_flies_the_right_way_and_the_recording_replays_exactly(desktop):
    desktop.fly()
    for key in KEYS:  # I changes nothing in free flight, and marks the recording
        desktop.do(f"key i handled keydown {key} flown 0.2 keyup {key} handled")
        desktop.do("key i key BackSpace")
    desktop.do("keydown space handled keyup space")
    desktop.do("key c keydown w keydown Left keydown q keydown shift handled")
    output = desktop.end("keyup w keyup Left keyup q keyup shift key Escape")
    assert desktop.assert_replay_ends_as(output).lab.selected == "matrix"
    assert "boost forward roll_left yaw_left" in desktop.holds()

    player, poses = open_flight(scene="s.toml").playable.player(), []
    for step in desktop.steps():
        if step.press == "interpolation":
            poses.append(
                (np.array(player.sim.ship.motion.position), scipy(player.sim.ship.orientation))
            )
        player.perform(step)
    for key, (start, before), (end, after) in zip(KEYS, poses[::2], poses[1::2], strict=True):
        change = np.array([*before.apply(end - start), *(before * after.inv()).as_rotvec()])
        assert change @ KEYS[key] > 0.9 * np.linalg.norm(change) > 0, key


def test_f12_saves_the_picture_and_makes_a_test(desktop, cli):
    desktop.fly()
    desktop.do("key F2" + tap("Left") + "flown 0.4 key F12 key F12 handled")
    desktop.end()
    saved = sorted(Path().glob("spacesim-*.png"))
    shots = render_shots("r.toml")
    assert len(saved) == 2 and list(shots) == ["shot-1", "shot-2"]
    assert Image.open(saved[0]).tobytes() == shots["shot-1"].tobytes()
    assert cli("check", "r.toml", "--update")[0] == cli("check", "r.toml")[0] == 0


def test_no_key_sticks_or_is_swallowed_when_focus_is_lost(desktop):
    desktop.fly()
    root = desktop.tool("xdotool", "search", "--maxdepth", "0", "").split()[0]
    desktop.do(f"keydown w handled windowfocus {root} handled keyup w handled")
    desktop.focus()
    desktop.end("handled" + tap("w") + "key alt+Tab handled key Escape")
    assert desktop.holds() == ["forward", "", "forward", ""]


def test_shift_and_caps_lock_between_press_and_release(desktop):
    write("k.toml", '[keys]\nup = "="\nfaster = []')
    desktop.fly("--keys", "k.toml")
    desktop.do(
        f"keydown {EQUALS} handled keydown shift handled keyup {EQUALS} handled keyup shift handled"
    )
    desktop.do(f"keydown {W} handled key Caps_Lock keyup {W} handled" + tap(W) + "key Caps_Lock")
    desktop.end()
    assert desktop.holds() == ["up", "boost up", "boost", "", "forward", "", "forward", ""]


def test_tab_does_not_stick_though_shift_renames_it(desktop):
    desktop.fly()
    desktop.end("keydown 23 handled" + tap(50) + "keydown 50 keyup 23 keyup 50 handled key Escape")
    assert desktop.holds()[:3] == ["soak", "boost soak", "soak"] and desktop.holds()[-1] == ""


@pytest.mark.parametrize(
    ("layout", "preset"),
    [("fr", "auto"), ("de", "auto"), ("ru", "auto"), ("fr", "azerty"), ("de", "qwertz")],
)
@pytest.mark.slow
def test_keys_keep_their_places_on_other_layouts(desktop, layout, preset):
    desktop.do("key shift")  # X11 gives the layout to the device that last sent a key
    desktop.tool("setxkbmap", layout)
    desktop.fly("--keys", write("k.toml", f'layout = "{preset}"\n[keys]\ndown = "Z"'))
    desktop.end(tap(W) + tap(A) + tap(Q) + tap(52) + "key Escape")
    assert desktop.holds()[::2] == ["forward", "left", "roll_left", "down"]


def test_mouse_look_the_wheel_and_giving_the_mouse_back(desktop):
    desktop.fly("--keys", write("k.toml", "[mouse]\nsensitivity = 0.5\ninvert_pitch = true"))
    desktop.do(
        f"mousemove --window {desktop.window} 50 50 handled mousemove_relative 9 9 click 1 handled"
    )
    desktop.do(
        "mousemove_relative 20 0 handled " * 3 + "mousemove_relative 0 30 handled click 4 click 4"
    )
    desktop.do("handled key Escape handled mousemove_relative 9 9 handled")
    assert desktop.process.poll() is None
    sim = desktop.assert_replay_ends_as(desktop.end())
    assert np.sum([step.turn for step in desktop.steps()], axis=0) == pytest.approx([15, -30, 0])
    assert sim.ship.controls.cruise == pytest.approx(4)


def test_resizing_and_full_screen_keep_the_picture_centred_and_round(desktop):
    def marker_fits(width, height):
        rows, columns = np.nonzero((desktop.screen() == (255, 0, 0)).all(axis=2))
        place = desktop.tool("xdotool", "getwindowgeometry", "--shell", desktop.window).split()
        left, top = (int(line[2:]) for line in place[1:3])
        across = height / np.tan(np.pi / 6) * np.tan(np.arcsin(0.2))
        found = len(rows) and [
            np.ptp(columns),
            np.ptp(rows),
            columns.mean() - left,
            rows.mean() - top,
        ]
        return np.allclose(found, [across - 1.5, across - 1.5, width / 2, height / 2], atol=2.5)

    desktop.fly()
    desktop.do("key F2")
    for size in ((600, 150), (1, 1), (200, 400)):
        desktop.do(f"windowsize {desktop.window} {size[0]} {size[1]} handled")
        desktop.wait_for(
            lambda size=size: size == (1, 1) or marker_fits(*size), f"a picture of {size}"
        )
    desktop.do("key F11 handled")
    desktop.focus()
    desktop.wait_for(lambda: marker_fits(800, 600), "the full screen")
    assert "Icon (64 x 64)" in desktop.tool("xprop", "-id", desktop.window)
    desktop.end()


@pytest.mark.parametrize(("stop", "go"), [("key F3", "key F3"), ("windowunmap {}", "windowmap {}")])
@pytest.mark.slow
def test_a_paused_or_hidden_flight_stands_still(desktop, stop, go):
    desktop.fly()
    desktop.do(stop.format(desktop.window))
    desktop.wait_for(lambda: read_progress().stands_still, "the flight to stand still")
    before = read_progress().ticks
    desktop.wait_until_handled(frames=5)
    assert read_progress().ticks == before
    desktop.do(go.format(desktop.window))
    desktop.focus()
    desktop.wait_for(lambda: read_progress().ticks > before, "the flight to go on")
    desktop.end()


@pytest.mark.parametrize("how", ["SIGINT", "SIGTERM", "SIGHUP", "the close button"])
@pytest.mark.slow
def test_the_recording_and_the_waypoints_survive(desktop, how):
    desktop.fly()
    desktop.do("key b" + tap("w") + "key b handled")
    if how == "the close button":
        desktop.ask_to_close()
    else:
        desktop.process.send_signal(getattr(signal, how))
    output = desktop.end("")
    sim = desktop.assert_replay_ends_as(output)
    (tour,) = Path().glob("tour-*.tum")
    loaded = open_flight(str(tour))
    assert tour.name in output and loaded.scene_files[0] == Path("s.toml")
    assert loaded.playable.trajectory.positions.tolist() == [
        list(w.position) for w in sim.tours.waypoints
    ]


@pytest.mark.slow
def test_the_recording_survives_sigkill(desktop):
    desktop.fly()
    desktop.do(tap("w"))
    desktop.wait_for(lambda: desktop.holds() == ["forward", ""], "the recording to be written")
    desktop.process.kill()
    desktop.end("", -signal.SIGKILL)
    assert desktop.holds() == ["forward", ""]


@pytest.mark.slow
def test_the_recording_survives_an_error_in_the_app(desktop):
    desktop.fly(code="from spacesim.flight.lab.lab import Lab; Lab._toggle_split = None")
    output = desktop.end(tap("w") + "key l", status=1)
    assert desktop.assert_replay_ends_as(output).ship.motion.position[2] < 0


@pytest.mark.slow
def test_a_renamed_recording_goes_on_and_a_saved_tour_is_not_saved_twice(desktop):
    desktop.fly()
    desktop.do("key b")
    desktop.wait_for(lambda: any(user_folder("data").glob("*.tum")), "the copy of the waypoint")
    desktop.do("key F5 handled")
    Path("r.toml").rename("kept.toml")
    output = desktop.end(tap("w", 1.1) + "key Escape")
    Path("kept.toml").rename("r.toml")
    assert (
        desktop.assert_replay_ends_as(output).ship.motion.position[2] < 0 and "kept.toml" in output
    )
    assert len(list(Path().glob("*.tum"))) == 1 and not any(user_folder("data").iterdir())


@pytest.mark.slow
def test_a_failed_write_leaves_the_flight_running_and_is_told_once(desktop):
    write(user_folder("data"), "a file where the folder should be")
    desktop.fly()
    output = desktop.end("key b" + tap("w", 1.1) + "key b handled key Escape")
    assert desktop.errors.count("cannot write it") == 1
    assert len(desktop.assert_replay_ends_as(output).tours.waypoints) == 2
    assert len(list(Path().glob("*.tum"))) == 1


@pytest.mark.parametrize("how", ["SIGKILL", "the X server ends", "windowkill"])
@pytest.mark.slow
def test_waypoints_survive_a_sudden_death_and_the_next_launch_says_where(own_desktop, desktop, how):
    doomed = own_desktop("800x600")
    doomed.fly()
    doomed.do("key b" + tap("w") + "key b handled")
    if how == "windowkill":
        doomed.do(f"windowkill {doomed.window}")
    else:
        (doomed.process if how == "SIGKILL" else doomed.server).kill()
    output, errors = doomed.process.communicate(timeout=30)
    assert "Traceback" not in errors
    if how == "SIGKILL":
        desktop.fly()
        output = desktop.end()
    tour = open_flight(output.partition(" are in ")[2].splitlines()[0])
    assert len(tour.playable.trajectory.times) == 2 and tour.scene_files[0].samefile("s.toml")


@pytest.mark.slow
def test_a_window_that_is_destroyed_ends_the_flight(desktop):
    desktop.fly()
    desktop.assert_replay_ends_as(desktop.end(tap("w") + f"windowclose {desktop.window}"))


@pytest.mark.slow
def test_a_closed_terminal_costs_no_screenshot_and_no_tour(desktop):
    desktop.fly()
    desktop.process.stdout.close()
    desktop.process.stderr.close()
    desktop.do("key F12 key b handled key m handled key b")
    desktop.wait_for(lambda: len(list(user_folder("data").glob("*.tum"))) == 2, "both tours")
    desktop.process.send_signal(signal.SIGHUP)
    assert desktop.process.wait(30) == 0
    desktop.process = None
    assert [len(list(Path().glob(name))) for name in ("tour-*.tum", "spacesim-*.png")] == [2, 1]


@pytest.mark.slow
def test_play_ends_by_itself_on_opengl_2_1_unless_the_pilot_takes_over(desktop):
    desktop.environment |= {"MESA_GL_VERSION_OVERRIDE": "2.1", "MESA_GLSL_VERSION_OVERRIDE": "120"}
    write("s.toml", MARKER_SCENE)
    desktop.start("play", write("p.txt", "0 0 0 0 0 0 0 1\n0.5 1 0 0 0 1 0 1"), "--size", "320x200")
    desktop.end("")
    write("f.toml", 'scene = "s.toml"\n[[step]]\nseconds = 2')
    desktop.start("play", "f.toml", "--size", "320x200", command=command())
    desktop.focus()
    desktop.wait_for(lambda: desktop.screen().any(), "the first frame")
    desktop.do(tap("w") + "flown 2")
    assert desktop.process.poll() is None
    desktop.end()


def test_a_display_with_no_usable_opengl_is_explained(desktop):
    desktop.environment["MESA_GL_VERSION_OVERRIDE"] = "1.4"
    desktop.start()
    desktop.end("", status=2)
    assert "apt install" in desktop.errors and "Traceback" not in desktop.errors


@pytest.mark.parametrize(
    ("screen", "dpi", "size"),
    [
        ("1920x1080", "96.0", (1280, 720)),
        ("1920x1080", "115.2", (1536, 864)),
        ("3840x2160", "192", (2560, 1440)),
        ("1920x1080", "192", (1728, 972)),
    ],
)
@pytest.mark.slow
def test_the_window_fits_the_desktops_scale_and_keeps_its_size(own_desktop, screen, dpi, size):
    desktop = own_desktop(screen)
    desktop.set_dpi(dpi)
    desktop.start("--scene", write("s.toml", MARKER_SCENE), "--record", "r.toml", command=command())
    for expected in (size, tuple(map(int, screen.split("x"))), size):
        desktop.wait_for(
            lambda expected=expected: desktop.focus() or desktop.size() == expected, f"{expected}"
        )
        desktop.do("handled key F11")
    desktop.process.terminate()
    desktop.end("")
    assert open_flight("r.toml").playable.flight.size == (1280, 720)


def test_a_size_that_is_given_is_in_pixels_on_any_screen(own_desktop):
    desktop = own_desktop("800x600")
    desktop.set_dpi(192)
    desktop.fly()
    assert desktop.size() == (320, 200)
    desktop.end("key F12 handled key Escape")
    assert Image.open(next(Path().glob("spacesim-*.png"))).size == (320, 200)


def test_with_no_egl_pictures_are_drawn_through_the_display(desktop):
    desktop.environment["__EGL_VENDOR_LIBRARY_FILENAMES"] = "none.json"
    desktop.start("check", ROOT / "tests" / "screenshot_flights" / "bodies.toml")
    assert "4 of 4 match" in desktop.end("")


def test_a_display_with_no_glx_is_explained(own_desktop):
    desktop = own_desktop("800x600", "-extension", "GLX")
    desktop.start()
    desktop.end("", status=2)
    assert "no GLX" in desktop.errors and "driver" not in desktop.errors


def test_a_bug_in_opening_the_window_is_not_blamed_on_the_driver(desktop):
    code = "import spacesim.desktop.system as s; s.System.keep_vsync = 0; import spacesim.__main__"
    desktop.start(
        command=[sys.executable, "-c", "import pyglet; pyglet.options.shadow_window = 0;" + code]
    )
    desktop.end("", status=1)
    assert "TypeError" in desktop.errors and "driver" not in desktop.errors


@pytest.mark.slow
def test_the_views_the_method_and_a_lesson_leave_the_recording_whole(desktop):
    desktop.fly()
    desktop.do("key x key j" + tap("w") + "key F3 handled" + tap("Left") + "key F3 key F4")
    desktop.do(
        "handled key 1 flown 0.5 key F12 handled key Escape handled key x key y key z key F6"
    )
    desktop.do("mousemove 100 100 click 1 handled mousemove_relative 30 0 handled key Escape")
    sim = desktop.assert_replay_ends_as(desktop.end("handled key Escape"))
    steps = desktop.steps()
    presses = [step.press for step in steps if step.press]
    assert presses == ["view", "method", "view", "mistake", "to_lock", "sky_grid"]
    assert [step.turn for step in steps if any(step.turn)] == [(0, 30, 0)]
    assert any(step.orbit[1] for step in steps) and not any(step.shot for step in steps)
    assert sim.views.view == "overview" and len(list(Path().glob("spacesim-*.png"))) == 1


@pytest.mark.parametrize("layout", ["us", pytest.param("fr", marks=pytest.mark.slow)])
def test_the_menu_takes_text_in_the_users_layout_and_a_real_click_selects(desktop, layout):
    desktop.tool("setxkbmap", layout)
    desktop.fly()
    desktop.do(f"mousemove --window {desktop.window} 160 100 click 1")
    desktop.do(f"keydown {W} handled key {BACKQUOTE} keyup {W}")
    for text, keys in (("view chaze", "Return F10"), ("8/12/2026 17:46x", "BackSpace Down Return")):
        desktop.tool("xdotool", "type", "--delay", "1", text)
        desktop.do(f"key {keys}")
    desktop.wait_for(lambda: "solar_system" in Path("r.toml").read_text(), "the date")
    desktop.wait_for(lambda: desktop.steps()[-1].seconds, "a tick after the menu has closed")
    sim = desktop.assert_replay_ends_as(desktop.end())
    steps = [step for step in desktop.steps() if not step.seconds]
    chosen = [step.select or step.view or step.date for step in steps]
    assert chosen == [1, "chase", "2026-08-12T17:46:00Z"]
    assert desktop.holds() == ["forward", ""] and sim.date_clock.time_rate == 1


def test_a_bare_model_opens_in_orbit_and_a_real_mouse_goes_round_it(desktop):
    write("m.obj", "v -1 -1 0\nv 1 -1 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\nf 1 2 4\n")
    desktop.fly("--scene", "m.obj", "--up", "y")
    desktop.do(f"mousemove --window {desktop.window} 100 100")
    for button in (1, 3):
        desktop.do(f"mousedown {button} mousemove_relative 40 10 handled mouseup {button}")
    desktop.do("click 4 flown 0.1")
    sim = desktop.assert_replay_ends_as(desktop.end())  # one Esc, since nothing was captured
    assert sim.flight.mode == "orbit" and open_flight(scene="m.obj").playable.flight.mode == "free"
    steps = desktop.steps()
    assert sum(step.turn[1] for step in steps) == pytest.approx(-180 * 40 / 200)
    assert sum(step.pan[0] for step in steps) == pytest.approx(-40 / 200)
    assert any(step.dolly < 1 for step in steps)


@pytest.mark.slow
def test_play_opens_at_a_shot_and_stands_still_until_the_pilot_flies(desktop):
    def red():
        return (desktop.screen() == (255, 0, 0)).all(axis=2).sum()

    write("s.toml", MARKER_SCENE)
    steps = 'hold = ["back"]\nseconds = 2\nshot = "far"\n[[step]]\nturn = [0, 90, 0]'
    write(
        "f.toml", f'scene = "s.toml"\nsize = [640, 480]\n[[step]]\nseconds = 60\n[[step]]\n{steps}'
    )
    expected = (np.asarray(render_shots("f.toml")["far"]) == (255, 0, 0)).all(axis=2).sum()
    desktop.start("play", "f.toml", "--shot", "far", "--size", "640x480", command=command())
    desktop.focus()
    desktop.wait_for(red, "the marker")
    desktop.wait_until_flown(0.5)
    assert red() == pytest.approx(expected, rel=0.06)
    desktop.do("keydown w")
    desktop.wait_for(lambda: red() > 1.5 * expected, "the ship to fly")
    desktop.end("keyup w key Escape")
